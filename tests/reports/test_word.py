"""What Word makes of our files."""

import time
import zipfile
from pathlib import Path

import docx
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from reports.documents import FULL, pages_of, text_of

JOURNAL = "sample,aniline point,density\nA1,58.5,795.2\nA2,59,795\nA3,60,794\n"
KAZAKH = ["--edition", "st-rk-astm-d4529-2011", "--lang", "ru"]
RUN = "<w:r><w:t>{}</w:t></w:r>".format
MARK = '<w:r><w:fldChar w:fldCharType="{}"/></w:r>'.format


def form_of(*cells):
    form = docx.Document()
    for cell, xml in zip(form.add_table(1, len(cells)).rows[0].cells, cells, strict=True):
        cell._tc.append(parse_xml(f"<w:p {nsdecls('w', 'wp')}>{xml}</w:p>"))
    form.save("form.docx")
    return ["--template", "form.docx"]


def body():
    return docx.Document("out.docx").element.body


def test_a_long_designation_breaks_only_between_its_words(report):
    report(JOURNAL, "--sample", "A1", "--spec", "42.8", *KAZAKH, *FULL, name="out.docx")
    text = pages_of("out.docx")[0].extract_text().replace("\u2011", "-")
    assert text.count("4529") == text.count("4529-2011") > 2


def test_a_designation_in_a_form_has_no_hyphen_to_break_at(report):
    report(JOURNAL, *form_of(RUN("{{ method }}")), *KAZAKH, name="out.docx")
    assert body().xpath("//w:t[contains(., '4529')]/following-sibling::w:noBreakHyphen")


@pytest.mark.parametrize(
    "bound",
    [
        '<w:sdt><w:sdtPr><w:dataBinding w:xpath="/a" w:storeItemID="{{1}}"/></w:sdtPr>'
        "<w:sdtContent>{}</w:sdtContent></w:sdt>",
        '<w:fldSimple w:instr="TITLE">{}</w:fldSimple>',
        f"{MARK('begin')}<w:r><w:instrText>TITLE</w:instrText></w:r>{MARK('separate')}"
        f"{{}}{MARK('end')}",
    ],
)
def test_a_filled_field_is_no_longer_bound_to_a_property(report, bound):
    form = form_of(bound.format(RUN("No. {{ number }}")), bound.format(RUN("The lab's own")))
    report(JOURNAL, *form, "--number", "118", name="out.docx")
    filled, own = body().xpath("//w:tc")
    links = ".//w:dataBinding | .//w:fldSimple | .//w:fldChar | .//w:instrText"
    assert "".join(filled.xpath(".//w:t/text()")) == "No. 118"
    assert not filled.xpath(links)
    assert own.xpath(links)


def test_repeated_rows_repeat_no_id(report):
    control = '<w:sdt><w:sdtPr><w:id w:val="77"/></w:sdtPr><w:sdtContent>{}</w:sdtContent></w:sdt>'
    form = form_of(
        control.format(RUN("{{ sample }}")),
        f'<w:commentRangeStart w:id="0"/>{RUN("{{ net_heat }}")}<w:commentRangeEnd w:id="0"/>'
        '<w:r><w:commentReference w:id="0"/></w:r>'
        '<w:r><w:drawing><wp:inline><wp:docPr id="1" name="a"/></wp:inline></w:drawing></w:r>',
    )
    report(JOURNAL, *form, name="out.docx")
    for ids in ("//w:sdtPr/w:id/@w:val", "//wp:docPr/@id"):
        assert len(set(body().xpath(ids))) == 3
    assert len(body().xpath("//w:commentReference | //w:commentRangeStart")) == 2


def test_the_time_of_day_leaves_no_trace(report, monkeypatch):
    report(JOURNAL, *FULL, name="out.docx")
    later = time.time() + 4000
    monkeypatch.setattr(zipfile.time, "time", lambda: later)
    report(JOURNAL, *FULL, name="later.docx")
    assert "A3" in text_of("later.docx")
    assert Path("out.docx").read_bytes() == Path("later.docx").read_bytes()
