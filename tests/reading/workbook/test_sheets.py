import pytest
from books import NAMES, VALUES, save

from netheat._reading import ceilings
from netheat._reading.formats.workbook import reader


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


def test_rows_below_the_head_are_read_alike(cli, monkeypatch):
    book = save(Data=[NAMES, *([f"S{row}", *VALUES[1:]] for row in range(12))])
    for span in ("G4:G7", "G10:G11"):
        book.active.merge_cells(span)
    book.save("in.xlsx")
    whole = cli("screen", "in.xlsx")
    monkeypatch.setattr(reader, "_HEAD_ROWS", 5)
    assert cli("screen", "in.xlsx") == whole
    assert whole.column() == ["43.378"] * 12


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


@pytest.mark.parametrize("header", ["P1", "#3"])
def test_a_named_column_counts_on_every_sheet(cli, header):
    rows = [[*NAMES[:2], "P1", *NAMES[3:]], VALUES]
    save(March=rows, April=rows)
    assert cli("screen", "in.xlsx", "--column", f"density={header}").column() == ["43.378"] * 2


def test_a_sheet_that_lacks_an_input_is_named_with_it(cli):
    save(March=[NAMES, VALUES], April=[NAMES[:5], VALUES[:5]])
    (notice,) = [line for line in cli("screen", "in.xlsx").err.splitlines() if "April" in line]
    assert "holds fuel data but is NOT read" in notice
    assert "90" in notice


def test_a_hidden_sheet_is_read_when_asked_for(cli):
    book = save(Cover=[["Journal"]], Data=[NAMES, VALUES])
    book["Data"].sheet_state = "hidden"
    book.save("in.xlsx")
    assert cli("screen", "in.xlsx").refused("no visible sheet", "--sheet Data")
    assert cli("screen", "in.xlsx", "--sheet", "Data").column() == ["43.378"]


def test_a_stray_far_cell_costs_nothing(cli):
    book = save(Notes=[["Note"]], Data=[NAMES, VALUES])
    book["Notes"]["XFD1048576"] = 1
    book["Data"]["C500000"] = "x"
    book.save("in.xlsx")
    outcome = cli("screen", "in.xlsx")
    assert outcome.column()[0] == "43.378"
    assert outcome.status != 2


def test_only_a_sheet_with_fuel_data_is_refused_for_its_size(cli, monkeypatch):
    monkeypatch.setattr(ceilings, "MOST_SHEET_CELLS", 1000)
    monkeypatch.setattr(reader, "_CORNER", (10, 10))
    book = save(Notes=[["Note"]], Data=[NAMES, VALUES])
    book["Notes"]["AZ90"] = 1
    book.save("in.xlsx")
    assert cli("screen", "in.xlsx").column() == ["43.378"]
    book["Data"]["AZ90"] = 1
    book.save("in.xlsx")
    assert cli("screen", "in.xlsx").refused("Data", "stray cells")


def test_a_sheet_of_limits_is_passed_over(cli):
    limits = [["Property", "Min", "Max"], ["Density, kg/m3", 775, 840], ["Sulfur, %", None, 0.3]]
    save(Spec=limits, Data=[NAMES, VALUES])
    outcome = cli("screen", "in.xlsx")
    assert outcome.column() == ["43.378"]
    assert "sheets not read: “Spec”" in outcome.err
    save(Spec=limits, Cover=[["Journal"]])
    assert cli("screen", "in.xlsx").refused("Spec", "no column of results")


def test_plain_russian_headings_are_not_called_garbled(cli):
    save(Data=[["№ пробы", "Дата отбора", "aromatics"], ["1", "", 12.5]]).save("in.xlsx")
    outcome = cli("screen", "in.xlsx")
    assert outcome.refused("no column was found")
    assert "garbled" not in outcome.err
