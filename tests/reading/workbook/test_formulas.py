"""A formula is never calculated here, so its stored value must be a real one."""

import pytest
import xlwt
from books import NAMES, VALUES, converted, ods_parts, pack, save, xlsx_parts

STALE = '<calcPr fullCalcOnLoad="1"/>'
NO_SULFUR = "43.411"


@pytest.mark.parametrize(
    ("cell", "settings", "expected"),
    [
        ("<c><f>H2</f></c>", "", ""),
        ("<c><f>H2</f><v/></c>", "", ""),
        ('<c t="str"><f>H2</f></c>', "", ""),
        ("<c><f>H2</f><v>0</v></c>", STALE, ""),
        ('<c><f t="shared" si="0"/><v>0</v></c>', STALE, ""),
        ('<c t="e"><f>H2</f><v>#SPILL!</v></c>', "", ""),
        ("<c><f>H2</f><v>0</v></c>", '<calcPr calcId="191029"/>', NO_SULFUR),
        ("<c><f>H2</f><v>0</v></c>", '<calcPr iterateCount="100"/>', NO_SULFUR),
        ("<c><f>H2</f><v>0</v></c><c><f>1</f><v>1</v></c>", "", NO_SULFUR),
        ("<c><f>H2</f><v>0</v></c>", "", ""),
        ("<c><f>H2</f><v>0</v></c>", '<calcPr calcId="0"/>', ""),
        ("<c><v>0</v></c>", STALE, NO_SULFUR),
        ("<c><f>H2</f><v>0.1</v></c>", STALE, "43.378"),
        ('<c t="str"><f>H2</f><v></v></c>', "", NO_SULFUR),
    ],
)
def test_xlsx(cli, cell, settings, expected):
    outcome = cli("screen", pack("in.xlsx", xlsx_parts([*VALUES[:-1], cell], settings=settings)))
    assert outcome.column() == [expected]
    assert ("formula" in outcome.rows[0]["problem"]) == (not expected)


def test_every_cell_of_an_array_formula(cli):
    first = '<c><f t="array" ref="G2:G3">H2:H3</f><v>0</v></c>'
    rows = [[*VALUES[:-1], cell] for cell in (first, 0, 0)]
    pack("in.xlsx", xlsx_parts(*rows, settings=STALE))
    assert cli("screen", "in.xlsx").column() == ["", "", NO_SULFUR]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ('<table:table-cell table:formula="of:=H2"><text:p/></table:table-cell>', NO_SULFUR),
        ('<table:table-cell table:formula="of:=H2"/>', ""),
        ('<table-cell table:formula="of:=H2" office:value-type="float" office:value="0"/>', ""),
    ],
)
def test_ods(cli, cell, expected):
    assert cli("screen", pack("in.ods", ods_parts([*VALUES[:-1], cell]))).column() == [expected]


def test_xls_from_a_program_that_cannot_calculate(cli):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Лист1")
    for row, cells in enumerate([NAMES, [*VALUES[:-1], xlwt.Formula("0.05*2")], VALUES]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    book.save("in.xls")
    assert cli("screen", "in.xls").column() == ["", "43.378"]


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_once_saved_by_a_spreadsheet(cli, kind):
    formulas = ["=0.05*2", "=1-1", '=IF(H2="","",H2)']
    save(Data=[NAMES, *([*VALUES[:-1], formula] for formula in formulas)])
    assert cli("screen", "in.xlsx").column() == [""] * 3
    assert cli("screen", converted("in.xlsx", kind)).column() == ["43.378", NO_SULFUR, NO_SULFUR]
