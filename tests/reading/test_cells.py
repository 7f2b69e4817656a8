import math
from decimal import Decimal

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from netheat._reading.cells.cell import Fault, Notation, read_cell, read_net_heat
from netheat._reading.cells.dates import read_date
from netheat._reading.cells.numbers import plain_numbers
from netheat._reading.formats.text.scanner import Scanner
from netheat._tables.columns import numbers


def read(text, form="sulfur", unit="%", mark=None):
    return read_cell(text, form, unit, Notation(mark))


@pytest.mark.parametrize(
    ("text", "form", "unit", "value"),
    [
        ("0,10", "sulfur", "%", "0.10"),
        (",5", "sulfur", "%", "0.5"),
        ("1E-4", "sulfur", "%", "0.0001"),
        ("228ppm", "sulfur", "%", "0.0228"),
        ("1\u00a0200 мг/кг", "sulfur", "%", "0.12"),
        ("1,200.5", "sulfur", "mg/kg", "0.12005"),
        ("1.200,5", "sulfur", "mg/kg", "0.12005"),
        ("0,12 % масс.", "sulfur", "mg/kg", "0.12"),
        ("0.12 wt%", "sulfur", "%", "0.12"),
        ("1,000", "sulfur", "%", "1"),
        ("12,5 ± 0,3 %", "aromatics", "%", "12.5"),
        ("'12,5", "aromatics", "%", "12.5"),
        ("12.5 % v/v", "aromatics", "%", "12.5"),
        ("0.7953", "density", "g/cm3", "795.3"),
        ("0,7953", "density", "kg/m3", "795.3"),
        ("0,7953 г/см³", "density", "kg/m3", "795.3"),
        ("795,3 кг/м3", "density", "g/cm3", "795.3"),
        ("\u22125,5 °С", "aniline_point", "C", "-5.5"),
        ("минус 5", "aniline_point", "C", "-5"),
        ("203ºC", "t10", "C", "203"),
        ("203°", "t10", "C", "203"),
        ("0,0011", "sulfur", "fraction", "0.11"),
        ("0,172 д. ед.", "aromatics", "%", "17.2"),
        ("6.70 lb/gal", "density_60f", "kg/m3", "802.8371"),
        ("\u202d789.9\u202c", "density", "kg/m3", "789.9"),
        ("44.2 °API", "api_gravity", "API", "44.2"),
    ],
)
def test_values(text, form, unit, value):
    assert read(text, form, unit)[:4] == (form, Decimal(value), False, Fault.NONE)


def test_a_cell_in_fahrenheit_changes_its_form():
    assert read("398 °F", "t10", "C")[:2] == ("t10_f", 398)


@pytest.mark.parametrize(
    "text", ["<0,01", "< 0.01", "менее 0,01", "Менее 0,01 %", "≤0,01", "<100 ppm", "ND (<0.01)"]
)
def test_bounds(text):
    assert read(text)[1:3] == (Decimal("0.01"), True)


@pytest.mark.parametrize(
    "text",
    ["", " ", "—", "-", "н/д", "N/A", "NaN", "не опр.", "NT", "N/R", "TBD", "Pending", "н/о"],
)
def test_empty(text):
    assert read(text)[1:4] == (None, False, Fault.NONE)


@pytest.mark.parametrize(
    ("text", "form", "fault"),
    [
        ("0,1О", "sulfur", Fault.TEXT),
        ("¹0,1", "sulfur", Fault.TEXT),
        ("10²", "sulfur", Fault.TEXT),
        ("5·10⁻³", "sulfur", Fault.TEXT),
        (">0,3", "sulfur", Fault.BOUND),
        ("ND", "density", Fault.BOUND),
        ("791,5 (2)", "density", Fault.TEXT),
        ("0,1 при 20 °С", "sulfur", Fault.TEXT),
        ("0,30 max", "sulfur", Fault.TEXT),
        ("не более 0,2", "sulfur", Fault.TEXT),
        ("0,1-0,2", "sulfur", Fault.TEXT),
        ("0 1", "sulfur", Fault.TEXT),
        ("следы", "sulfur", Fault.TEXT),
        ("12.май", "sulfur", Fault.DATE),
        ("May-12", "sulfur", Fault.DATE),
        ("12.05.2026", "sulfur", Fault.DATE),
        ("#N/A", "sulfur", Fault.ERROR),
        ("#ДЕЛ/0!", "sulfur", Fault.ERROR),
        ("5 mg/l", "sulfur", Fault.UNIT),
        ("17 % масс.", "aromatics", Fault.UNIT),
        ("<800", "density", Fault.BOUND),
    ],
)
def test_faults(text, form, fault):
    assert read(text, form, "kg/m3" if form == "density" else "%")[1:4] == (None, False, fault)


@pytest.mark.parametrize(
    "text", ["отсутствие", "Отс.", "не обн.", "ND", "n.d.", "BDL", "<LOQ", "< ПО"]
)
def test_not_detected_is_zero_and_flagged(text):
    assert read(text)[1:3] == (0, True)


@pytest.mark.parametrize("text", ["0,1*", "0,1**", "0,1¹", "0,1 ²)", "0,1 %¹"])
def test_a_footnote_mark_is_dropped_with_a_remark(text):
    cell = read(text)
    assert cell.value == Decimal("0.1")
    assert "footnote" in cell.remark.key


@pytest.mark.parametrize(
    ("text", "degrees"),
    [
        ("791,5 при 29 °С", 29),
        ("791,5 кг/м³ (при t = 29,5 °С)", 29.5),
        ("0.7915 @ 29C", 29),
        ("791.5 (29 °C)", 29),
        ("791,5/29 °С", 29),
        ("791.5 kg/m3 at 86 °F", 30),
        ("791,5 при минус 5", -5),
        ("791.5 -5°C", -5),
    ],
)
def test_a_density_with_its_temperature(text, degrees):
    cell = read(text, "density", "kg/m3")
    assert (cell.form, cell.value, cell.temperature) == ("density_observed", 791.5, degrees)


def test_a_thousand_or_one():
    assert read("1,000", unit="mg/kg", mark=".").value == Decimal("0.1")
    assert read("1,000", unit="mg/kg", mark=",").value == Decimal("0.0001")
    assert read("1,000", unit="mg/kg").fault == Fault.TWO_READINGS
    assert read("228,000", unit="mg/kg").value == Decimal("0.0228")


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("43,250", "MJ/kg", ("43.250", "MJ/kg")),
        ("43,250", "kJ/kg", ("43250", "kJ/kg")),
        ("43 250", None, ("43250", "kJ/kg")),
        ("18,649", None, ("18649", "Btu/lb")),
        ("10330 ккал/кг", "MJ/kg", ("10330", "kcal/kg")),
    ],
)
def test_net_heat_on_a_certificate(text, unit, expected):
    value, found = read_net_heat(text, unit)
    assert (str(value), found) == expected


@given(
    st.decimals(0, 50_000, places=2),
    st.sampled_from(
        [(".", ""), (",", ""), (".", ","), (",", "."), (",", "\u00a0"), (",", "\u202f")]
    ),
    st.sampled_from(["", " ppm", "мг/кг", " mg/kg "]),
)
def test_any_spelling_of_a_number_reads_back(value, marks, unit):
    text = f"{value:,f}".translate({ord("."): marks[0], ord(","): marks[1]}) + unit
    assert read(text, unit="mg/kg").value == value / 10_000


@given(st.text() | st.text("0123456789.,e-+< %"))
def test_any_text_is_a_value_a_fault_or_empty(text):
    cell = read(text)
    assert cell.value is None or (cell.value.is_finite() and not cell.fault)


@given(st.from_regex(r"[-+ ]?[0-9.,]{1,18}(e-?[0-9])? ?", fullmatch=True))
def test_the_bulk_readers_agree_with_the_cell_reader(text):
    cells, starts, *_ = Scanner(ord(";"), None, 100, 1, False).scan(text.encode(), 1, True, 1)
    (scanned,) = numbers(cells, starts, 0, 0)
    for value in (scanned, plain_numbers(pl.Series([text]))[0]):
        assert math.isnan(value) or value == float(read(text).value)


@pytest.mark.parametrize(
    ("text", "order", "date"),
    [
        ("05.03.2026 14:30", None, "2026-03-05"),
        ("2026-03-05T10:00", None, "2026-03-05"),
        ("5 марта 2026 г.", None, "2026-03-05"),
        ("Mar 5, 2026", None, "2026-03-05"),
        ("03/05/26", "mdy", "2026-03-05"),
        ("46084", None, "2026-03-03"),
        ("46084,35", None, "2026-03-03"),
        ("03,03,2026", None, "2026-03-03"),
        ("20260303", None, "2026-03-03"),
        ("03.03.2026 08-30", None, "2026-03-03"),
        ("412", None, "None"),
        ("03/05/2026", None, "None"),
        ("31.02.2026", None, "None"),
    ],
)
def test_dates(text, order, date):
    assert str(read_date(text, order)) == date
