"""What `verify` says of a copy that has been through other hands."""

import io
import json
import random
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import docx
import pypdf
import pytest
from books import converted
from pypdf import generic
from register.journals import HEADER, A
from reports.documents import FULL

from netheat._methods import constants
from netheat._reports.register.recompute import differences
from netheat._reports.register.sealing import carried_by

ELSEWHERE = ["--register", "none.sqlite"]
PDF, DOCX = Path("out/1_A.pdf"), Path("out/1_A.docx")


def both(lab, path):
    """With the register, and as a customer who has none."""
    return lab.verify(path)[0], lab.verify(path, *ELSEWHERE)[0]


@pytest.mark.parametrize("path", [PDF, DOCX])
def test_a_customer_recomputes_it_without_the_register(lab, path):
    lab.issue(HEADER + A, "--format", path.suffix[1:], "--lang", "ru+en")
    assert lab.verify(path) == ("genuine", True, 0)
    assert lab.verify(path, *ELSEWHERE) == ("unregistered", True, 1)
    assert not Path("none.sqlite").exists()


def test_the_record_tells_the_customer_no_more_than_the_document(lab):
    form = docx.Document()
    form.add_paragraph("{{ sample }} {{ net_heat }}")
    form.save("form.docx")
    journal = HEADER.replace("\n", ",price\n") + A.replace("\n", ",98765\n")
    lab.issue(journal, "--template", "form.docx", "--spec", "43.5")
    record = json.dumps(carried_by(DOCX.read_bytes()).record)
    assert "43.378" in record
    assert not re.search(r"98765|in\.csv|Aero|43\.5|fail", record)


def annotated(subtype, box, signed=True):
    """The PDF with an update appended, as a signing program leaves it."""
    writer = pypdf.PdfWriter(PDF, incremental=True)
    name = generic.NameObject
    mark = {name("/Subtype"): name(subtype), name("/Rect"): generic.RectangleObject(box)}
    if signed:
        value = generic.DictionaryObject({name("/Type"): name("/Sig")})
        mark |= {name("/FT"): name("/Sig"), name("/V"): value}
    fields = generic.ArrayObject([writer.add_annotation(0, mark).indirect_reference] * signed)
    writer.root_object[name("/AcroForm")] = generic.DictionaryObject({name("/Fields"): fields})
    writer.write("copy.pdf")
    assert Path("copy.pdf").read_bytes().startswith(PDF.read_bytes())
    return "copy.pdf"


def test_a_signature_alters_nothing_unless_it_covers_a_figure(lab):
    lab.issue(HEADER + A)
    for box in ([0, 0, 0, 0], [300, 40, 560, 110]):
        assert both(lab, annotated("/Widget", box)) == ("genuine", "unregistered")
    assert both(lab, annotated("/Widget", [400, 100, 590, 700])) == ("altered", "altered")
    assert both(lab, annotated("/FreeText", [9, 9, 40, 40], False)) == ("altered", "altered")


@pytest.mark.parametrize("appended", [True, False])
@pytest.mark.parametrize(
    "change",
    [
        lambda page: page.replace(b"TJ", b"TJ [(\x00\x02)] TJ", 1),  # one more letter
        lambda page: page + b"\n1 g 450 300 100 200 re f\n",  # white over the figures
        lambda page: b"1 0 0 1 300 0 cm\n" + page,  # the figures moved off the sheet
    ],
)
def test_a_changed_page_is_altered(lab, change, appended):
    lab.issue(HEADER + A)
    writer = pypdf.PdfWriter(PDF, incremental=appended)
    (stream := generic.StreamObject()).set_data(change(writer.pages[0].get_contents().get_data()))
    writer.pages[0][generic.NameObject("/Contents")] = writer._add_object(stream)
    writer.write("copy.pdf")
    assert lab.verify("copy.pdf") == ("altered", False, 1)
    assert not appended or lab.verify("copy.pdf", *ELSEWHERE)[0] == "altered"


def repacked(change):
    with zipfile.ZipFile(DOCX) as old, zipfile.ZipFile("copy.docx", "w") as new:
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return "copy.docx"


def test_a_changed_digit_in_word_is_altered(lab):
    lab.issue(HEADER + A, "--format", "docx")
    assert both(lab, repacked(lambda name, xml: xml)) == ("genuine", "unregistered")
    hidden = b"43.37</w:t></w:r><w:r><w:rPr><w:vanish/></w:rPr><w:t>8"
    for parts, new in (
        ("word/", b"43.478"),
        ("custom", b"43.478"),
        ("", b"43.478"),
        ("word/", hidden),
    ):

        def change(name, xml, parts=parts, new=new):
            return xml.replace(b"43.378", new) if name.startswith(parts) else xml

        assert both(lab, repacked(change)) == ("altered", "altered")


def test_a_word_file_that_lost_its_record_is_known_by_its_check_code(lab):
    lab.issue(HEADER + A, "--format", "docx")
    stripped = repacked(lambda name, xml: b"<a/>" if b"urn:netheat" in xml else xml)
    assert both(lab, stripped) == ("genuine", "unregistered")


def test_a_word_file_that_was_only_saved_again_is_genuine(lab):
    lab.issue(HEADER + A, "--format", "docx", "--lang", "ru", "--explain", *FULL[:2])
    saved = converted(DOCX, "docx", ":MS Word 2007 XML", "saved")
    assert saved.read_bytes() != DOCX.read_bytes()
    assert lab.verify(saved) == ("genuine", True, 0)
    assert lab.verify(saved, *ELSEWHERE) == ("unregistered", True, 1)


def test_another_labs_report_of_the_same_number_is_unregistered(lab):
    lab.issue(HEADER + A.replace("805.0", "806.0"))
    PDF.unlink()
    lab.issue(HEADER + A, "--register", "theirs.sqlite")
    assert lab.verify(PDF) == ("unregistered", True, 1)


def test_corrupt_and_foreign_files_get_a_plain_answer(lab):
    lab.issue(HEADER + A)
    lab.cli("register", "get", "1", "-o", DOCX)
    lab.cli("report", "in.csv", "-o", "plain.pdf")
    lab.cli("register", "list", "-o", "list.docx")
    locked, chance = pypdf.PdfWriter(clone_from=PDF), random.Random(0)
    locked.encrypt("secret")
    locked.write(buffer := io.BytesIO())
    files = [b"", b"PK", b"%PDF-1.7", chance.randbytes(999), buffer.getvalue()]
    files += [Path(name).read_bytes() for name in ("plain.pdf", "list.docx", "in.csv")]
    files += [each.read_bytes()[:9000] for each in (PDF, DOCX)]
    for content in files:
        Path("file").write_bytes(content)
        assert lab.verify("file") == ("unregistered", False, 1)
    for path in [PDF, DOCX] * 15:
        content = bytearray(path.read_bytes())
        at = chance.randrange(len(content))
        content[at : at + 40] = chance.randbytes(40)
        Path("file").write_bytes(content)
        assert lab.cli("verify", "file").status in (0, 1)
    assert lab.cli("verify", "absent.pdf").refused("no such file")


@pytest.mark.parametrize(
    ("journal", "args"),
    [
        ("aniline point °F,density at 20 °C,sulfur\n137,791.5,<0.01", ["--method", "d4529-b"]),
        ("aromatics_hplc,api gravity,volatility_f\n13.3,44.2,441", ["--uncertainty", "R"]),
        ("aromatics,density,t10,t50,t90\n12.5,805,203,233,245", ["--units", "inch-pound"]),
        ("aniline_point,density_observed,density_temperature\n58,791.5,29", []),
        (
            "aniline point 1,aniline point 2,aniline point 3,density\n58.1,58.2,58.2,795",
            ["--spec", "43.3", "--decision-rule", "guarded"],
        ),
    ],
)
def test_every_kind_of_input_recomputes_and_no_figure_can_be_changed(lab, journal, args):
    lab.issue(journal, *args)
    (path,) = Path("out").iterdir()
    assert lab.verify(path) == ("genuine", True, 0)
    text = json.dumps(carried_by(path.read_bytes()).record)
    figures = list(re.finditer(r'(?<=": ")[\d./]+(?=")', text[text.index('"measured"') :]))
    assert len(figures) >= 6
    for figure in figures:
        at = text.index('"measured"') + figure.start()
        assert differences(json.loads(f"{text[:at]}1{text[at:]}")) or "guard" in text[at - 15 : at]


def test_a_version_that_computes_otherwise_is_caught(lab, monkeypatch):
    lab.issue(HEADER + A)
    assert lab.cli("verify", "--all").status == 0
    monkeypatch.setitem(constants.D3338_SI.coefficients, "1", constants.Decimal("35.9946"))
    assert lab.verify(PDF) == ("genuine", False, 1)
    outcome = lab.cli("verify", "--all", "-o", "check.docx")
    assert outcome.status == 1
    assert "the record has 43.378, and this version gives 43.379" in outcome.out
    assert Path("check.docx").exists()


@pytest.mark.skipif(not shutil.which("verapdf"), reason="needs veraPDF")
def test_verapdf_passes_both_kinds_of_pdf(lab):
    lab.issue(HEADER + A, "--lang", "ru+en", *FULL[:2])
    lab.cli("report", "in.csv", "-o", "report.pdf", *FULL)
    command = [shutil.which("verapdf"), "--format", "text", PDF, "report.pdf"]
    lines = subprocess.run(command, capture_output=True, text=True, check=False).stdout.splitlines()
    assert [(line[:4], line[-2:]) for line in lines] == [("PASS", "3b"), ("PASS", "2b")]
