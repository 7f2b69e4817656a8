import zipfile
from pathlib import Path

import docx
import openpyxl
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from given import CLEAN, EXAMPLE, HEADER, ROW, options
from reports.documents import FULL, NEWER, text_of

import netheat


def form(*paragraphs, row=()):
    """A paragraph given as a list is split over runs, of which the second is bold."""
    file = docx.Document()
    for pieces in paragraphs:
        paragraph = file.add_paragraph()
        for at, piece in enumerate([pieces] if isinstance(pieces, str) else pieces):
            paragraph.add_run(piece).bold = at == 1
    if row:
        table = file.add_table(3, len(row))
        table.cell(0, 0).text, table.cell(2, 0).text = "head", "foot {{ unit }}"
        for cell, text in zip(table.rows[1].cells, row, strict=True):
            cell.text = text
    file.save("form.docx")
    return file


@pytest.fixture
def fill(report):
    return lambda content, *args, name="out.docx": report(
        content, "--template", "form.docx", *args, name=name
    )


def test_a_split_field_keeps_the_look_of_its_start(fill):
    form(["Q = ", "{", "{ net_", "heat }", "} {{unit}}", ", {{ basis }}."])
    assert fill(HEADER + ROW, "--lang", "ru", "--heat-unit", "kJ/kg").status == 0
    runs = docx.Document("out.docx").paragraphs[0].runs
    assert [(run.text, run.bold) for run in runs if run.text] == [
        ("Q = ", False),
        ("43378", True),
        (" кДж/кг", False),
        (", скорректирован с учетом содержания серы.", False),
    ]


def test_headers_footers_and_text_boxes(fill):
    file = form("{{ sam")
    file.sections[0].header.paragraphs[0].text = "{{ lab_name }}"
    file.sections[0].footer.paragraphs[0].text = "{{ number }} {{ date }}"
    box = (
        f'<w:pict {nsdecls("w")} xmlns:v="urn:schemas-microsoft-com:vml"><v:shape><v:textbox>'
        "<w:txbxContent><w:p><w:r><w:t>{{ net_heat }}</w:t></w:r></w:p></w:txbxContent>"
        "</v:textbox></v:shape></w:pict>"
    )
    file.paragraphs[0].add_run().element.append(parse_xml(box))
    file.paragraphs[0].add_run("ple }}")
    file.save("form.docx")
    assert fill(HEADER + ROW, *FULL).text == "A 43378 118 2026-03-05"
    assert docx.Document("out.docx").sections[0].header.paragraphs[0].text == "Laboratory of A&B"
    with zipfile.ZipFile("form.docx") as before, zipfile.ZipFile("out.docx") as after:
        assert before.read("word/styles.xml") == after.read("word/styles.xml")


def test_a_table_of_many(fill):
    form("{{ remarks }}", row=["{{ row }}", "{{ sample }}", "{{ net_heat }}", "{{ verdict }}"])
    outcome = fill(CLEAN + "bad,x,805,203,233,245,0\n", "--spec", "43")
    rows = [[cell.text for cell in row.cells] for row in docx.Document("out.docx").tables[0].rows]
    assert rows[1:] == [
        ["1", "A", "43.378", "conforms"],
        ["2", "B", "42.851", "does not conform"],
        ["3", "bad", "—", "—"],
        ["foot MJ/kg", "", "", ""],
    ]
    assert "No. 3. There is no result: aromatics = “x”: not a number head" in outcome.text
    assert outcome.status == 1


def test_a_form_for_one_sample_takes_many_only_in_a_folder(fill):
    form("{{ number }}: {{ net_heat }}")
    assert fill(CLEAN).refused("form.docx", "“net_heat”", "--sample", "folder")
    assert not Path("out.docx").exists()
    fill(CLEAN, "--number", "7", name="each/")
    assert [text_of(path) for path in sorted(Path("each").iterdir())] == [
        "7-1: 43.378",
        "7-2: 42.851",
    ]


def test_other_columns_and_own_lines(cli):
    book = openpyxl.Workbook()
    book.active.append(["№ пробы", "Вязкость,\nмм²/с", "unit", "aniline_point", "density"])
    book.active.append([101.2, 1.3849, "АВТ-6", 58.5, 795.5])
    book.active["B2"].number_format = "0.00"
    book.save("in.xlsx")
    form("{{ № пробы }}; {{ вязкость, мм²/с }}; {{ column:unit }}; {{ unit }}; {{ Пломба }}")
    arguments = ["--template", "form.docx", "--lang", "ru", "--detail", "Пломба=цела"]
    cli("report", "in.xlsx", "-o", "out.docx", *arguments)
    assert text_of("out.docx") == "101.2; 1,38; АВТ-6; МДж/кг; цела"


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("{{ net_haet }}", ["“net_haet”", "did you mean “net_heat”"]),
        ("{{ 7*7 }}", ["unknown field “7*7”"]),
        ("{{ sample.upper() }}", ["unknown field"]),
        ("{% for x in y %}", ["“{% for x in y %}” is not a field"]),
        ("{{ net_heat }", ["is not a field"]),
        ("plain", ["no fields"]),
    ],
)
def test_only_names_are_fields(fill, text, told):
    form(text)
    assert fill(HEADER + ROW).refused("form.docx", *told)


def test_what_is_not_a_form(fill):
    assert fill(CLEAN).refused("form.docx", "no such file")
    Path("form.docx").write_text("text")
    assert fill(CLEAN).refused("form.docx", "save it as .docx")
    form("{{ net_heat }}")
    assert fill(CLEAN, name="out.pdf").refused(".docx")
    assert fill(CLEAN, name="form.docx").refused("another name")


def test_text_stays_text(fill):
    form("{{ customer }} {{ net_heat }}", row=["{{ sample }}", "{{ customer }}"])
    typed = "{{ net_heat }} <w:p> &amp; {% x %}"
    assert fill(HEADER + ROW, "--customer", typed + "\x07").text.count(typed) == 2


def test_warnings_with_no_place_are_told(fill):
    content = HEADER.replace("sample", "fuel") + "ТС-1,12.5,805,203,233,245,<0.01\n"
    form("{{ verdict }} {{ batch }}")
    told = fill(content, "--spec", NEWER / "limits.toml").err
    assert "no place for this: ТУ 00.00 is taken to name other methods" in told
    assert "less than 0.01" in told
    assert "show a dash: batch" in told
    form("{{ verdict }} {{ remarks }}")
    outcome = fill(content, "--spec", NEWER / "limits.toml")
    assert "no place" not in outcome.err
    assert "less than 0.01" in outcome.text
    assert "other methods" in outcome.text


@pytest.mark.parametrize("lang", ["en", "ru"])
def test_the_starter_form_works_and_lists_only_real_fields(cli, fill, lang):
    assert cli("lab", "-o", "form.docx", "--lang", lang).status == 0
    names = [row.cells[0].text for row in docx.Document("form.docx").tables[-1].rows[1:]]
    text = fill(CLEAN, *FULL).text
    assert ("43378" in text, "42851" in text, "{{" in text) == (True, True, False)
    form(*(f"{name}={{{{ {name} }}}};" for name in names))
    text = fill(HEADER + ROW, *FULL, "--spec", "jet-a").text
    for pair in ("sulfur_free=43411;", "margin=578;", "limit=42800;", "density=805.0;"):
        assert pair in text


def test_calc_and_python_fill_forms_too(cli):
    form("{{ sample }} {{ net_heat }} {{ tested_by }}")
    chosen = {"sample_name": "S", "heat_unit": "kJ/kg", "template": "form.docx"}
    cli("calc", *options(EXAMPLE | chosen), "-o", "calc.docx", "--tested-by", "T")
    netheat.write_report(EXAMPLE, "python.docx", signatories={"tested_by": "T"}, **chosen)
    assert text_of("calc.docx") == text_of("python.docx") == "S 43378 T"
