import datetime
import shutil
import subprocess
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
import xlwt
from given import HEADER

from netheat._reading import ceilings

NAMES = HEADER.strip().split(",")
VALUES = ["A", 12.5, 805, 203, 233, 245, 0.1]


def save(name="in.xlsx", **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(name)
    return book


def write_traps():
    with xlsxwriter.Workbook("in.xlsx") as book:
        sheet = book.add_worksheet()
        for row, cells in enumerate([NAMES, *[VALUES] * 5], 2):
            sheet.write_row(row, 1, cells)
        sheet.write(3, 1, 7, book.add_format({"num_format": "000"}))
        sheet.write(3, 7, 0.001, book.add_format({"num_format": "0.00%"}))
        sheet.write(4, 7, 0.1, book.add_format({"num_format": '0.00" %"'}))
        sheet.write_formula(5, 7, "=1/0", None, "#DIV/0!")
        sheet.write(6, 7, datetime.date(2026, 1, 5), book.add_format({"num_format": "d-mmm"}))
        sheet.write_boolean(7, 7, True)


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_cells_are_read_as_they_show(cli, tmp_path, kind):
    write_traps()
    if kind != "xlsx":
        if not shutil.which("soffice"):
            pytest.skip("needs LibreOffice")
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        subprocess.run(
            ["soffice", profile, "--headless", "--convert-to", kind, "in.xlsx"],
            check=True,
            capture_output=True,
        )
    outcome = cli("screen", f"in.{kind}")
    assert outcome.column()[:4] == ["43.378", "43.378", "", ""]
    assert outcome.rows[0]["sample"] == "007"
    assert "spreadsheet error" in outcome.rows[2]["problem"]
    assert "a date" in outcome.rows[3]["problem"]
    assert outcome.column()[4] == ""


def test_xls_without_libreoffice(cli):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Лист1")
    for row, cells in enumerate([NAMES, VALUES[:-1]]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    sheet.write(1, 6, 0.001, xlwt.easyxf(num_format_str="0.00%"))
    book.save("in.xls")
    assert cli("screen", "in.xls").column() == ["43.378"]


def test_a_formula_that_was_never_calculated(cli):
    save(Data=[NAMES, [*VALUES[:-1], "=0.05*2"]])
    assert "no stored value" in cli("screen", "in.xlsx").rows[0]["problem"]


def test_a_real_number_is_never_a_thousand(cli):
    save(Data=[[*NAMES[:-1], "Sulfur, ppm"], ["A", "12,5", "805,0", 203, 233, 245, 1.234]])
    assert cli("screen", "in.xlsx").column() == ["43.411"]


def test_merged_cells(cli):
    book = save(
        Data=[
            ["Title"],
            [*NAMES[:3], "Distillation, °C", None, None, "sulfur"],
            [None] * 3 + [0.1, 0.5, 0.9],
            VALUES,
            ["B", *VALUES[1:-1]],
        ]
    )
    for span in ("A1:G1", "A2:A3", "B2:B3", "C2:C3", "D2:F2", "G2:G3", "G4:G5"):
        book.active.merge_cells(span)
    for cell in book.active["D3:F3"][0]:
        cell.number_format = "0%"
    book.save("in.xlsx")
    assert cli("screen", "in.xlsx").column() == ["43.378", "43.378"]


def test_sheets_are_found_or_named(cli):
    save(Cover=[["Journal"]], March=[NAMES, VALUES])
    outcome = cli("screen", "in.xlsx")
    assert outcome.column() == ["43.378"]
    assert "sheets not read: “Cover”" in outcome.err
    save(March=[NAMES, VALUES], April=[NAMES, VALUES[:-1]])
    assert cli("screen", "in.xlsx").column("source") == ["in.xlsx [March]", "in.xlsx [April]"]
    assert cli("screen", "in.xlsx", "--sheet", "april", "--sheet", "1").column() == [
        "43.411",
        "43.378",
    ]
    assert cli("screen", "in.xlsx", "--sheet", "May").refused("May", "March")


def test_bounds(cli, monkeypatch):
    book = save(Data=[NAMES, VALUES])
    book.active["XFD1048576"] = 1
    book.save("far.xlsx")
    assert cli("screen", "far.xlsx").refused("stray cells")
    monkeypatch.setattr(ceilings, "MOST_EXCEL_ROWS", 0)
    assert cli("screen", "in.xlsx", "-o", "out.xlsx").refused("Excel sheet holds")
    assert not Path("out.xlsx").exists()
    with zipfile.ZipFile("in.xlsx", "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(2 << 20))
    monkeypatch.setattr(ceilings, "MOST_WORKBOOK_BYTES", 1 << 20)
    assert cli("screen", "in.xlsx").refused("unpacks")
