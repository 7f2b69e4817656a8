"""Certificates as Word, PDF and HTML. Their values are those of the worked example of D3338."""

import io
import itertools
import json
import zlib
from pathlib import Path

import docx
import pytest
import typst
from PIL import Image

HEADER = ["№", "Наименование показателя", "Метод испытания", "Норма", "Фактически"]
ROWS = [
    ["1", "Плотность при 15 °С, кг/м³", "ГОСТ Р 51069", "не менее 775", "805,0"],
    ["2", "Фракционный состав:", "ГОСТ 2177", "", ""],
    ["", "температура начала перегонки, °С", "", "не выше 190", "181"],
    ["", "10 % отгоняется при температуре, °С", "", "205", "203"],
    ["", "50 % отгоняется при температуре, °С", "", "", "233"],
    ["", "90 % отгоняется при температуре, °С", "", "250", "245"],
    ["3", "Массовая доля меркаптановой серы, %", "ГОСТ 17323", "0,003", "0,0012"],
    ["4", "Объемная доля ароматических углеводородов, %", "ГОСТ 31872", "25", "12,5"],
    ["5", "Массовая доля общей серы, %", "ГОСТ Р 51947", "0,20", "0,10"],
]
RESULT = ["43.378"]


def pdf(source):
    Path("in.pdf").write_bytes(typst.compile(source.encode(), ignore_system_fonts=True))
    return "in.pdf"


def table(rows=ROWS, header=HEADER, style="", label="62mm"):
    def cells(row):
        return ", ".join(json.dumps(cell, ensure_ascii=False) for cell in row)

    return (
        f"#table(columns: (8mm, {label}, 32mm, 28mm, 26mm), {style} table.header({cells(header)}), "
        f"{', '.join(map(cells, rows))})\n"
    )


TITLE = "= Паспорт № 412\nТопливо для реактивных двигателей, отобранное из резервуара по акту\n\n"
PAGES = '#set page(height: 75mm, margin: 12mm, numbering: "1")\n'


@pytest.mark.parametrize(
    ("stroke", "align", "label", "page"),
    list(
        itertools.product(
            ["", "stroke: none,", "stroke: (x: none),", "stroke: (y: none),"],
            ["top", "(x, y) => if x > 2 { right + bottom } else { left }", "center + horizon"],
            ["80mm", "44mm"],
            ["", PAGES],
        )
    ),
)
def test_a_pdf_ruled_or_not(cli, stroke, align, label, page):
    source = page + "#set table.cell(breakable: false)\n" + TITLE
    source += table(style=f"{stroke} align: {align},", label=label) + "\nНачальник лаборатории"
    assert cli("screen", pdf(source)).column() == RESULT


def test_a_pdf_with_values_stacked_in_one_cell(cli):
    stacked = [
        "2",
        "\n".join(row[1] for row in ROWS[1:6]),
        "ГОСТ 2177",
        "",
        " \n181\n203\n233\n245",
    ]
    source = table([ROWS[0], stacked, *ROWS[6:]], label="80mm")
    assert cli("screen", pdf(source)).column() == RESULT


@pytest.mark.parametrize("stroke", ["", "stroke: none,"])
def test_a_certificate_on_each_page(cli, stroke):
    second = table([*ROWS[:-1], [*ROWS[-1][:-1], "0,00"]], style=stroke)
    source = f"{TITLE}{table(style=stroke)}#pagebreak()\n{TITLE.replace('412', '413')}{second}"
    assert cli("screen", pdf(source)).column() == [*RESULT, "43.411"]


@pytest.mark.parametrize("stroke", ["", "stroke: none,"])
def test_a_journal_over_several_pages(cli, stroke):
    rows = "".join(f'"K-{number}", "58.5", "795.5",' for number in range(30))
    header = '"Sample", "Aniline point, °C", "Density at 15 °C"'
    outcome = cli(
        "screen", pdf(f"{PAGES}#table(columns: 3, {stroke} table.header({header}), {rows})")
    )
    assert outcome.column() == ["43.312"] * 30


def test_a_raised_digit_and_a_watermark_in_a_pdf(cli):
    source = '#set page(foreground: rotate(40deg, text(60pt, "77 COPY 77")))\n'
    source += "#set super(typographic: false)\n"
    outcome = cli("screen", pdf(source + table().replace('"12,5"', "[8#super[1]]")))
    assert "8¹" in outcome.out


@pytest.mark.parametrize("angle", [0, 40])
@pytest.mark.parametrize(("words", "voided"), [("НЕ ДЕЙСТВИТЕЛЕН", True), ("SAMPLE", False)])
def test_a_stamp_may_void_a_pdf(cli, angle, words, voided):
    stamp = f'#set page(foreground: rotate({angle}deg, text(40pt, silver, "{words}")))\n'
    [row] = cli("screen", pdf(stamp + table())).rows
    assert (row["net_heat"] == "", words in row["problem"]) == (voided, voided)


@pytest.mark.parametrize("align", ["top", "bottom"])
def test_wrapped_rows_that_only_a_gap_sets_apart(cli, align):
    rows = [
        ("Показатель", "Норма", "Результат"),
        ("Анилиновая точка,\\ °С", "—", "58,5"),
        ("Плотность при\\ 15 °С, кг/м3", "не менее\\ 775", "795,5"),
        ("Вязкость при\\ 20 °С, мм2/с", "не менее\\ 1,3", "1,41"),
        ("Массовая доля\\ серы, %", "не более\\ 0,20", "0,12"),
    ]
    cells = ", ".join(f"[{cell}]" for row in rows for cell in row)
    settings = f"columns: (50mm, 35mm, 30mm), stroke: none, inset: 9pt, align: {align}"
    assert cli("screen", pdf(f"#table({settings}, {cells})")).column() == ["43.298"]


def test_columns_that_cannot_be_told_apart(cli):
    lines = [
        "Aniline point #h(60mm) 58.5",
        "Flash point #h(40mm) 38 #h(20mm) 41",
        "Density at 15 °C #h(30mm) 775 #h(4mm) 795.5 #h(4mm) 840 #h(30mm) kg/m3",
        "Freezing point #h(75mm) 47",
    ]
    outcome = cli("screen", pdf("\n\n".join(lines)))
    assert outcome.refused("cannot be told apart", "spreadsheet")


def test_what_cannot_be_read_is_named(cli):
    Image.new("L", (2, 2)).save("page.png")
    assert cli("screen", "page.png").refused("scan", "type its values")
    Path("scan.typ").write_text('#image("page.png", width: 100%)')
    typst.compile("scan.typ", "scan.pdf")
    assert cli("screen", "scan.pdf").refused("scan", "type its values")
    Path("cut.pdf").write_bytes(Path(pdf(table())).read_bytes()[:900])
    assert cli("screen", "cut.pdf").refused("damaged")
    Path("a.doc").write_bytes(b"{\\rtf1 text}")
    assert cli("screen", "a.doc").refused("RTF", "DOCX")
    Path("a.doc").write_bytes(b"\xd0\xcf\x11\xe0" + "WordDocument\0".encode("utf-16-le"))
    assert cli("screen", "a.doc").refused(".doc)", "DOCX")


def test_the_limits_of_documents(cli):
    assert cli("screen", pdf("#for n in range(201) [a #pagebreak()]")).refused("200 pages")
    twice = zlib.compress(zlib.compress(bytes(20 << 20)))
    Path("in.pdf").write_bytes(b"%PDF-1.4\n1 0 obj<<>>stream\n" + twice + b"endstream")
    assert cli("screen", "in.pdf").refused("16 MB")
    Path("in.xls").write_text("<table><tr><td>" * 30)
    assert cli("screen", "in.xls").refused("nested")
    Path("in.xls").write_text("<table>" + "<tr><td colspan=16000>" * 200 + "</table>")
    assert cli("screen", "in.xls").refused("cells")


def word_table(parent):
    grid = parent.add_table(len(ROWS) + 1, len(HEADER))
    for row, texts in zip(grid.rows, [HEADER, *ROWS], strict=True):
        for cell, text in zip(row.cells, texts, strict=True):
            cell.text = text
    grid.cell(2, 2).merge(grid.cell(6, 2))
    grid.cell(2, 3).merge(grid.cell(2, 4))
    return grid


@pytest.mark.parametrize("nested", [False, True])
def test_a_word_table(cli, nested):
    document = docx.Document()
    document.add_paragraph("Паспорт № 412")
    grid = word_table(document.add_table(1, 2).cell(0, 1) if nested else document)
    paragraph = grid.cell(1, 4).paragraphs[0]
    paragraph.add_run("1").font.hidden = True
    paragraph.add_run("9").font.strike = True
    document.save("in.docx")
    assert cli("screen", "in.docx").column() == RESULT
    grid.cell(8, 4).paragraphs[0].add_run("1").font.superscript = True
    document.save("in.docx")
    assert "12,5¹" in cli("screen", "in.docx").out


def test_a_word_document_with_no_table(cli):
    document, content = docx.Document(), io.BytesIO()
    document.add_paragraph("Паспорт № 412")
    document.save(content)
    Path("in.docx").write_bytes(content.getvalue())
    assert cli("screen", "in.docx").refused("no table")


@pytest.mark.parametrize("encoding", ["utf-8", "cp1251", "utf-16"])
def test_html_with_tags_left_open(cli, encoding):
    rows = "".join(
        "<TR>" + "".join(f"<TD><font>{cell or '&nbsp;'}" for cell in row) for row in [HEADER, *ROWS]
    )
    rows = rows.replace("³", "<sup>3</sup>").replace(
        "805,0", "<span style='display: none'>1</span>805,0"
    )
    page = (
        f"<meta charset=windows-1251><style>td {{}}</style><script>1</script><table>{rows}</table>"
    )
    Path("in.xls").write_text(page, encoding=encoding)
    assert cli("screen", "in.xls").column() == RESULT
    Path("in.xls").write_text(page[:-9], encoding=encoding)
    assert cli("screen", "in.xls").refused("cut short")


def test_html_spans(cli):
    Path("in.html").write_text(
        "<table><tr><th rowspan=2>Sample<th rowspan=2>Aromatics<th colspan=3>Distillation, °C"
        "<th rowspan=2>Density<tr><th>10 %<th>50 %<th>90 %"
        "<tr><td>A<td>12.5<td>203<td>233<td>245<td>805.0</table>",
        encoding="utf-8",
    )
    assert cli("screen", "in.html").column() == ["43.411"]


def test_a_document_about_something_else(cli):
    rows = "".join(f"<tr><td>Chapter {number}<td>{7 * number}" for number in range(20))
    Path("in.html").write_text(f"<table>{rows}</table>", encoding="utf-8")
    assert cli("screen", "in.html").err.strip().endswith("in.html: the document holds no fuel data")
