"""A cell is read as its sheet shows it, with all its stored digits, in every format."""

import datetime
from decimal import Context, Decimal
from pathlib import Path

import numpy as np
import pytest
import xlsxwriter
from books import NAMES, VALUES, converted, pack, save, xlsx_parts
from hypothesis import given
from hypothesis import strategies as st

from netheat._reading.formats.workbook.digits import decimals
from netheat._reading.options import ReadOptions
from netheat._reading.shown import read_workbook

# The stored value, its format, the text that it means, and what is shown if that is shorter.
CASES = [
    (0.15000000000000002, "General", "0.15"),
    (786.2666666666667, "General", "786.266666666667", "786.2666667"),
    (786.267, "0.0", "786.267", "786.3"),
    (786.25, "0.0", "786.25", "786.3"),
    (805, "0.0", "805.0"),
    (7, "000", "007"),
    (0.001, "0.00%", "0.10%"),
    (0.001234, "0.00%", "0.1234%", "0.12%"),
    (0.1, '0.00" %"', "0.10 %"),
    (0.1, r"0.00\%", "0.10%"),
    (3, '0" ppm"', "3 ppm"),
    (805.12, '0.0" кг/м3"', "805.12 кг/м3", "805.1 кг/м3"),
    (0.002, '[<0.0001]"trace";0.00%', "0.20%"),
    (0.00001, '[<0.0001]"trace";0.00%', "trace"),
    (0.008, '[<0.01]"<0.01";0.00', "<0.01"),
    (0.004, r"[<0.01]\<0.0\1;0.00", "<0.01"),
    (0.01, '"<"0.00', "<0.01"),
    (-0.02, '0.00;"<"0.00', "<0.02"),
    (47, r"\-0", "-47"),
    (-5.5, "0.0;(0.0)", "-5.5"),
    (-5.5, "0.0;[Red]0.0", "-5.5"),
    (-5.5, "0.0;-0.0", "-5.5"),
    (0, '0.0;-0.0;"отс."', "отс."),
    (0, "0.0;-0.0;;@", None),
    (0, '_-* #,##0.00_-;-* #,##0.00_-;_-* "-"??_-;_-@_-', "0"),
    (0, '0.0;-0.0;"-"', "-"),
    (125, '0"."0', "12.5"),
    (12.5, '_-* #,##0.00_-;-* #,##0.00_-;_-* "-"??_-;_-@_-', "12.50"),
    (12.5, ";;;", "12.5"),
    (43120, "#,##0", "43120"),
    (43120.5, r"#\ ##0.0", "43120.5"),
    (805, "0.000,", "0.805"),
    (0.00012, "0.0E+00", "0.00012"),
    (41, '"ТС-"000"/26"', "ТС-041/26"),
    (26041, r"00\-0000", "02-6041"),
    ("412", '"№ "@', "№ 412"),
    (datetime.date(2026, 1, 5), "d-mmm", "2026-01-05"),
    (datetime.datetime(2026, 1, 5, 9, 30), "dd.mm.yyyy hh:mm", "2026-01-05 09:30:00"),
    (True, "General", "TRUE"),
    ("a\nb  & <c>", "General", "a\nb  & <c>"),
]
RICH = [
    (("8", "raised", "1"), "8¹"),
    (("0,04", "raised", "2)"), "0,04²)"),
    (("8", "lowered", "1"), "8₁"),
    (("кг/м", "raised", "3"), "кг/м3"),
    (("T", "lowered", "10"), "T10"),
]


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    path = tmp_path_factory.mktemp("shown") / "book.xlsx"
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Данные")
        sheet.write_row(0, 0, [*NAMES, "remark"])
        for row in range(1, len(CASES) + len(RICH) + 2):
            sheet.write_row(row, 0, VALUES)
        for row, (value, code, *_) in enumerate(CASES, 1):
            sheet.write(row, 7, value, book.add_format({"num_format": code}))
        for row, ((first, position, second), _) in enumerate(RICH, len(CASES) + 1):
            font = book.add_format({"font_script": 1 if position == "raised" else 2})
            sheet.write_rich_string(row, 7, first, font, second)
        sheet.write_formula(row + 1, 7, "=1/0", None, "#DIV/0!")
        sheet.write_comment(1, 7, "A comment, 12")
        sheet.set_row(2, options={"hidden": True})
        sheet.set_column(3, 3, options={"hidden": True})
        book.add_worksheet("Old").hide()
    return path


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_cells_mean_what_they_show(original, kind, cli):
    path = original if kind == "xlsx" else converted(original, kind)
    (table,) = read_workbook(path, ReadOptions())
    texts = table.head[:, -1].to_list()
    assert texts == [*(case[2] for case in CASES), *(text for _, text in RICH), "#DIV/0!"]
    # LibreOffice shows every digit of a number that has no format.
    cases = [case for case in CASES if case[2] and not (kind == "ods" and case[1] == "General")]
    assert [table.shown(case[2]) for case in cases] == [case[-1] for case in cases]
    notices = cli("screen", path).err
    assert "line 3: hidden, but read" in notices
    assert "hidden columns are read: D" in notices
    assert kind == "ods" or "numbers that their format hides are read" in notices
    assert "hidden sheets are not read: “Old”" in notices


@given(
    st.floats(-1e12, 1e12) | st.floats(allow_nan=False, allow_infinity=False), st.integers(-3, 2)
)
def test_numbers_have_fifteen_digits(value, shift):
    text = decimals(np.array([value]), shift, 1, 0).removesuffix("\0")
    assert Decimal(text) == Context(15).create_decimal(value).scaleb(shift)


def test_the_shown_meaning_reaches_the_result(cli):
    book = save(Data=[NAMES, *[VALUES] * 3])
    for row, (value, code) in enumerate([(0.001, "0.00%"), (1000, '0" ppm"'), (5, "d-mmm")], 2):
        book.active.cell(row, 7, value).number_format = code
    book.save("in.xlsx")
    outcome = cli("screen", "in.xlsx")
    assert outcome.column() == ["43.378", "43.378", ""]
    assert "a date" in outcome.rows[2]["problem"]


def test_a_real_number_is_never_a_thousand(cli):
    save(Data=[[*NAMES[:-1], "Sulfur, ppm"], ["A", "12,5", "805,0", 203, 233, 245, 1.234]])
    assert cli("screen", "in.xlsx").column() == ["43.411"]


def test_names_keep_their_point_in_russian(cli):
    save(Data=[NAMES, [101.2, *VALUES[1:]]])
    assert "\n101.2;12,5;805;" in cli("screen", "in.xlsx", "--lang", "ru").out


@pytest.mark.parametrize(
    ("settings", "day"), [("", "2026-03-03"), ('<workbookPr date1904="1"/>', "2030-03-04")]
)
def test_both_calendars(settings, day):
    dated = [[f'<c s="0"><v>{serial}</v></c>', *VALUES[1:]] for serial in (46084, 0.5, -1, 1e300)]
    parts = xlsx_parts(*dated, settings=settings)
    parts["xl/sheet.xml"] = parts["xl/sheet.xml"].replace("<c>", '<c s="1">')
    parts["xl/styles.xml"] = '<s><cellXfs><xf numFmtId="14"/></cellXfs></s>'
    (table,) = read_workbook(Path(pack("in.xlsx", parts)), ReadOptions())
    assert table.head[:, 0].to_list() == [day, "12:00:00", "#####", "#####"]
