import csv
import datetime
import io
import tempfile
from decimal import Decimal
from pathlib import Path

import openpyxl
import polars as pl
import pytest
from books import converted
from given import CLEAN, CLEAN_RESULTS, EXAMPLE, HEADER, ROW
from python_calamine import CalamineWorkbook

from netheat._i18n import Message, Translator
from netheat._reading import ceilings
from netheat._writing.writers import Field, Rows
from netheat._writing.xlsx import XlsxWriter, table_sheet

TEXTS = [
    "=1+1",
    "007",
    "<r><t>x</t></r>",
    "a & b",
    " padded ",
    "two\nlines",
    "bell\x07",
    "_x000D_",
    "_x0041_x0042_",
    "lot_x1000",
    "Қ😀",
]


def write(fields, columns, marked=(), more=lambda writer: None):
    frame = pl.DataFrame({str(index): column for index, column in enumerate(columns)})
    rows = pl.int_range(frame.height, eager=True)
    book = XlsxWriter(fields, Translator("en"))
    with Path("out.xlsx").open("wb") as file, book.into(file):
        book.write(book.encode(Rows(frame, (rows < 0).to_numpy(), rows.is_in(marked).to_numpy())))
        more(book)
    return openpyxl.load_workbook("out.xlsx")


def shown(cells):
    return [(cell.value, cell.number_format) for cell in cells]


def test_large_numbers_of_a_workbook_stay_numbers(cli):
    costs = [1e9, 123456789012.5, 999999999999999, 1e15, 1.5e20, -2e10, 1.5e-30]
    book = openpyxl.Workbook()
    for row in [[*EXAMPLE, "litres"], *([*EXAMPLE.values(), cost] for cost in costs)]:
        book.active.append(row)
    book.save("in.xlsx")
    cli("screen", "in.xlsx", "-o", "out.xlsx")
    assert [cell.value for cell in openpyxl.load_workbook("out.xlsx").active["G"]][1:] == costs


def test_a_further_table():
    writer = XlsxWriter([Field("a")], Translator("en"))
    frames = [pl.DataFrame({"group": [name], "heat": [43.2]}) for name in ("=A", "B")]
    with Path("out.xlsx").open("wb") as file, writer.into(file):
        fields = [Field("group"), Field("heat", "si_result")]
        writer.add_table(Message("Summary"), fields, 2, frames.copy)
    sheet = openpyxl.load_workbook("out.xlsx")["Summary"]
    assert list(sheet.values) == [("group", "heat"), ("=A", 43.2), ("B", 43.2)]
    assert (sheet["A2"].data_type, sheet["B3"].number_format) == ("s", "0.000")


def test_output_for_people(screen, cli):
    screen(CLEAN + "C,x,,,,,\n", "-o", "out.xlsx", "--lang", "ru")
    sheet = openpyxl.load_workbook("out.xlsx").worksheets[0]
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", "A1:N4")
    assert (sheet.print_title_rows, sheet.page_setup.orientation) == ("$1:$1", "landscape")
    assert (sheet["I1"].value, sheet["I1"].font.b) == ("Низшая теплота сгорания", True)
    assert shown([sheet["I2"], sheet["G2"], sheet["B4"]]) == [
        (43.378, "0.000"),
        (0.1, "0.00"),
        ("x", "@"),
    ]
    assert sheet.column_dimensions["N"].width > 50 > sheet.column_dimensions["A"].width
    assert {cell.fill.fgColor.rgb for cell in sheet[4]} == {"FFFBD9D7"}
    assert sheet["A3"].fill.patternType is None
    assert cli("screen", "out.xlsx").column() == [*CLEAN_RESULTS, ""]


def test_text_stays_text():
    sheet = write([Field("<&>")], [TEXTS]).active
    assert {cell.data_type for cell in sheet["A"]} == {"s"}
    rows = CalamineWorkbook.from_path("out.xlsx").get_sheet_by_index(0).to_python()
    assert [text for (text,) in rows] == ["<&>", *TEXTS]


def test_libreoffice_shows_the_same():
    size = len(TEXTS)
    fields = [Field("text"), Field("sulfur", "input"), Field("net_heat", "result")]
    write(fields, [TEXTS, ["0,10"] * size, [43.2] * size], marked=[1])
    path = converted("out.xlsx", "csv", ":Text - txt - csv (StarCalc):44,34,76")
    rows = list(csv.reader(io.StringIO(path.read_text(encoding="utf-8"))))[1:]
    assert [row[0] for row in rows] == TEXTS
    assert {cell.replace(",", ".") for row in rows for cell in row[1:]} == {"0.10", "43.200"}


def test_typed_columns_keep_their_values(cli):
    moment = datetime.datetime(2026, 3, 5, 14, 30)
    own = {
        "density": pl.Series([805.1], dtype=pl.Float32),
        "sulfur": pl.Series([Decimal("0.10")], dtype=pl.Decimal(5, 2)),
        "at": pl.Series([moment]),
        "zoned": pl.Series([moment]).dt.replace_time_zone("Asia/Almaty"),
        "day": pl.Series([moment.date()]),
        "long": pl.Series([2**60]),
        "wide": pl.Series([Decimal("1234567890.123456789")]),
        "odd": pl.Series([float("inf")]),
    }
    pl.DataFrame(
        own | {name: [EXAMPLE[name]] for name in EXAMPLE if name not in own}
    ).write_parquet("in.parquet")
    cli("screen", "in.parquet", "-o", "out.xlsx")
    assert shown(openpyxl.load_workbook("out.xlsx").worksheets[0][2][: len(own)]) == [
        (805.1, "General"),
        (0.1, "0.00"),
        (moment, "yyyy-mm-dd hh:mm:ss"),
        (moment, "yyyy-mm-dd hh:mm:ss"),
        (datetime.datetime(2026, 3, 5), "yyyy-mm-dd"),
        (str(2**60), "@"),
        ("1234567890.123456789", "@"),
        ("inf", "@"),
    ]


@pytest.mark.parametrize(
    ("typed", "order", "expected"),
    [
        ("03/04/2026", [], "03/04/2026"),
        ("03/04/2026", ["--date-order=dmy"], datetime.datetime(2026, 4, 3)),
        ("03/04/2026", ["--date-order=mdy"], datetime.datetime(2026, 3, 4)),
        ("03.04.2026", ["--date-order=mdy"], datetime.datetime(2026, 3, 4)),
        ("2026-03-04 10:15:00", [], datetime.datetime(2026, 3, 4, 10, 15)),
    ],
)
def test_the_order_of_dates(screen, typed, order, expected):
    screen(f"Test date,{HEADER}{typed},{ROW}", "-o", "out.xlsx", *order)
    assert openpyxl.load_workbook("out.xlsx").worksheets[0]["A2"].value == expected


def test_what_may_be_a_thousand_stays_as_typed():
    kinds = ("input", "input_in_thousands", "reported")
    sheet = write([Field(kind, kind) for kind in kinds], [["1,200", "43,250"]] * 3).active
    assert list(sheet.values)[1:] == [(1.2, "1,200", "1,200"), (43.25, "43,250", 43.25)]


def test_rows_take_the_gravest_colour():
    fields = [
        Field("flags", "code", tints={"borderline": "yellow"}),
        Field("verdict", "code", tints={"fail": "amber"}),
    ]
    flags = [None, "other borderline", "borderline", "borderline"]
    sheet = write(fields, [flags, ["pass", "pass", "fail", "fail"]], marked=[3]).active
    colours = [cell.fill.fgColor.rgb for cell in sheet["A"][1:]]
    assert colours == ["00000000", "FFFFF6C8", "FFFCE4C0", "FFFBD9D7"]


def test_further_sheets():
    def add(book):
        rows = [["Heading"], [Message("pass"), Decimal("0.10"), 3, datetime.date(2026, 3, 5)]]
        book.add_sheet(Message("Sample"), [*rows, [], [None, "=1 < 2"]], first=True)
        book.add_sheet(Message("Remarks"), [])

    book = write([Field("a")], [["x"]], more=add)
    assert book.sheetnames == ["Sample", "Results", "Remarks"]
    notes = book["Sample"]
    assert (notes["A1"].font.b, notes["B4"].value, notes["B4"].data_type) == (True, "=1 < 2", "s")
    assert shown(notes[2]) == [
        ("pass", "General"),
        (0.1, "0.00"),
        (3, "General"),
        (datetime.datetime(2026, 3, 5), "yyyy-mm-dd"),
    ]
    assert book["Results"].print_title_rows == "$1:$1"


def test_rows_go_on_from_slice_to_slice(monkeypatch):
    monkeypatch.setattr(table_sheet, "_CELLS_AT_ONCE", 10)
    sheet = write([Field("n")], [list(range(25))]).active
    assert [cell.value for cell in sheet["A"]] == ["n", *range(25)]


def test_an_overfull_sheet_is_refused(screen, monkeypatch):
    monkeypatch.setattr(ceilings, "MOST_EXCEL_ROWS", 1)
    assert screen(CLEAN, "-o", "out.xlsx").refused("Excel sheet holds")
    assert [path.name for path in Path().iterdir()] == ["in.csv"]


def test_no_temporary_folder_is_needed(screen, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(Path("absent").absolute()))
    assert screen(CLEAN, "-o", "out.xlsx").status == 0
