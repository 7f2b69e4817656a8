"""A lab corrects its journal by striking out."""

from pathlib import Path

import pytest
import xlsxwriter
from books import NAMES, VALUES, converted, pack, xlsx_parts

WITH_SULFUR, NO_SULFUR = "43.378", "43.411"


def write_journal(name):
    with xlsxwriter.Workbook(name) as book:
        sheet, out = book.add_worksheet(), book.add_format({"font_strikeout": True})
        plain = book.add_format({"bold": True})
        sheet.write_row(0, 0, NAMES)
        for row, sample in enumerate("ABCDEF", 1):
            sheet.write_row(row, 0, [sample, *VALUES[1:]], out if sample == "B" else None)
        sheet.write_rich_string(1, 6, "0.", out, "9", "1")
        sheet.write(3, 6, 0.1, out)
        sheet.write_rich_string(4, 6, out, "0.25", plain, " 0.1", out)
        sheet.write_string(5, 6, "0.1", out)
    return name


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_digits_cells_and_rows(cli, kind):
    path = write_journal("in.xlsx")
    outcome = cli("screen", path if kind == "xlsx" else str(converted(path, kind)))
    assert outcome.column() == [WITH_SULFUR, "", NO_SULFUR, WITH_SULFUR, NO_SULFUR, WITH_SULFUR]
    assert outcome.column("problem")[1] == "the row is struck out"
    assert "lines 2, 3, 4, 5, 6: struck-out text is not read" in outcome.err


def test_xml_spreadsheet(cli):
    def row(cells, style=""):
        data = (f"<Cell {style}><Data Type='String'>{each}</Data></Cell>" for each in cells)
        return f"<Row>{''.join(data)}</Row>"

    rows = row(NAMES) + row([*VALUES[:-1], "0.<S>9</S>1"]) + row(VALUES, "StyleID='out'")
    Path("in.xls").write_text(
        '<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Styles><Style ID="out">'
        f'<Font StrikeThrough="1"/></Style></Styles><Worksheet Name="A"><Table>{rows}</Table>'
        "</Worksheet></Workbook>",
        encoding="utf-8",
    )
    assert cli("screen", "in.xls").column() == [WITH_SULFUR, ""]


def alternates(choice, fallback):
    return (
        f'<mc:AlternateContent><mc:Choice Requires="hs">{choice}</mc:Choice>'
        f"<mc:Fallback>{fallback}</mc:Fallback></mc:AlternateContent>"
    )


@pytest.mark.parametrize(
    ("style", "value", "expected"),
    [
        ('numFmtId="10"', 0.001, WITH_SULFUR),
        ('fontId="1"', 0.1, NO_SULFUR),
        ('fontId="2"', 0.1, WITH_SULFUR),
        ('borderId="1"', 0.1, NO_SULFUR),
    ],
)
def test_styles_among_alternate_content(cli, style, value, expected):
    parts = xlsx_parts([*VALUES[:-1], f'<c s="2"><v>{value}</v></c>'])
    parts["xl/styles.xml"] = (
        f"<styleSheet><fonts>{alternates('<font/>', '<font/>')}<font><strike/></font>"
        '<font><strike val="0"/></font></fonts><borders><border><diagonal/></border>'
        '<border diagonalUp="1"><diagonal style="thin"/></border></borders>'
        f"<cellXfs><xf/>{alternates('<xf/>', '<xf/>')}<xf {style}/></cellXfs></styleSheet>"
    )
    assert cli("screen", pack("in.xlsx", parts)).column() == [expected]


def test_a_rule_that_strikes_is_told(cli):
    parts = xlsx_parts(VALUES)
    parts["xl/styles.xml"] = "<s><dxfs><dxf><font><strike/></font></dxf></dxfs></s>"
    assert "conditional formatting" in cli("screen", pack("in.xlsx", parts)).err


def test_a_sheet_that_asks_for_recalculation(cli):
    parts = xlsx_parts([*VALUES[:-1], "<c><f>H2</f><v>0</v></c>"], settings='<calcPr calcId="1"/>')
    asks = '</sheetData><sheetCalcPr fullCalcOnLoad="1"/>'
    parts["xl/sheet.xml"] = parts["xl/sheet.xml"].replace("</sheetData>", asks)
    assert "never calculated" in cli("screen", pack("in.xlsx", parts)).column("problem")[0]
