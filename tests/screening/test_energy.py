import json
import math
import random
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import dask.dataframe as dd
import openpyxl
import pandas as pd
import polars as pl
import pytest
from given import HEADER, ROW

import netheat

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
LITRES = {"L": 1, "m3": 1000, "US gal": Fraction("3.785411784")}
KILOGRAMS = {"kg": 1, "t": 1000, "lb": Fraction("0.45359237")}


def three_places(value, rounding="half-up"):
    steps = (
        round(value * 1000)
        if rounding == "half-even"
        else math.floor(value * 1000 + Fraction(1, 2))
    )
    return f"{steps // 1000}.{steps % 1000:03}"


def deliveries(heading, *cells, delimiter=","):
    """The standard's example, 43.378 MJ/kg at 805.0 kg/m³, with further columns."""
    lines = [f"{HEADER.strip()},{heading}", *(f"{ROW.strip()}," for _ in cells)]
    if delimiter == ";":
        lines = [
            lines[0].replace(",", ";", 7),
            *(each.replace(",", ";").replace(".", ",") for each in lines[1:]),
        ]
    return "".join(f"{line}{cell}\n" for line, cell in zip(lines, ["", *cells], strict=True))


@pytest.mark.parametrize("rounding", ["half-up", "half-even"])
@pytest.mark.parametrize("unit", [*LITRES, *KILOGRAMS])
def test_every_figure_is_exact(screen, unit, rounding):
    draw = random.Random(1)
    rows = [
        f"{draw.randint(45, 70)},{draw.choice(['750', '812.5', '800', '795.5'])},"
        f"{draw.choice([0.5, 2.5, 125, 500, 20500, 1234.56])},{draw.randint(1, 10**7) / 100}\n"
        for _ in range(400)
    ]
    options = ["--quantity", "q", "--unit", f"quantity={unit}", "--cost", "c"]
    outcome = screen(
        "aniline_point,density,q,c\n" + "".join(rows), *options, "--rounding", rounding
    )
    ties = 0
    for row in outcome.rows:
        heat, density, amount, cost = (
            Fraction(row[name]) for name in ("net_heat", "density", "q", "c")
        )
        mass = amount * (KILOGRAMS.get(unit) or LITRES[unit] * density / 1000)
        exact = heat * density / 1000, heat * mass / 1000, cost * 1000 / (heat * mass)
        found = [row[name] for name in ("energy_density", "energy_gj", "cost_per_gj")]
        assert found == [three_places(each, rounding) for each in exact], row
        ties += sum((each * 1000).denominator == 2 for each in exact)
    assert ties >= 9


def test_energy_density_has_the_sulfur_correction_and_volumetric_has_not(screen):
    (row,) = screen("aniline_point,density,sulfur\n58.5,795.5,0.12\n", "--energy").rows
    assert (row["volumetric"], row["energy_density"]) == ("34.455", "34.444")  # 43.298 × 0.7955
    assert "energy_gj" not in row


def test_inch_pound_rows_are_converted(screen):
    content = (
        "aromatics,api_gravity,t10_f,t50_f,t90_f,sulfur,lb\n12.5,44.2,398,451,473,0.10,10000\n"
    )
    (row,) = screen(content, "--quantity", "lb").rows
    # 18649 Btu/lb is 43.377574 MJ/kg, and 44.2 °API is 805.0 kg/m³.
    assert (row["net_heat"], row["energy_density"], row["energy_gj"]) == (
        "18649",
        "34.919",
        "196.757",
    )


@pytest.mark.parametrize(
    ("heading", "energy"),
    [
        *(
            (each, "34.919")
            for each in ("volume_l", "Litres", "Qty (L @ 15°C)", "Объем, л", "Volume / L")
        ),
        *((each, "34919.290") for each in ("Volume, m³", "Объём при 15 °С, м3", "куб. м")),
        *((each, "132.184") for each in ("Uplift, US gal", "USG", "gallons")),
        *((each, "43.378") for each in ("mass_kg", "Масса, кг")),
        *((each, "43378.000") for each in ("Tonnes", "Масса, т", "Qty MT")),
        ("Weight (lbs)", "19.676"),
    ],
)
def test_the_unit_in_a_heading(screen, heading, energy):
    outcome = screen(deliveries(f'"{heading}"', 1000), "--quantity", heading)
    assert outcome.column("energy_gj") == [energy]


@pytest.mark.parametrize(
    "heading",
    [
        "Quantity",
        "tons",
        "bbl",
        "kL",
        "1000 L",
        "Объем, тыс. л",
        "Imp gal",
        "L at 20 °C",
        "kg or L",
        "L/h",
    ],
)
def test_a_quantity_with_no_plain_unit_is_a_question(screen, heading):
    content = deliveries(f'"{heading}"', 1000)
    assert screen(content, "--quantity", heading).refused(heading, "--unit quantity=L")
    answered = screen(content, "--quantity", heading, "--unit", "quantity=kg")
    assert answered.column("energy_gj") == ["43.378"]


def test_costs_that_cannot_be_used(screen):
    content = deliveries("kg,Price per kg", "1000,0.9")
    assert screen(content, "--cost", "Price per kg").refused("--quantity")
    assert screen(content, "--quantity", "kg", "--cost", "#9").refused("total cost")
    assert screen(content, "--quantity", "kg", "--unit", "quantity=bbl").refused("bbl")


def test_a_bad_quantity_is_counted_and_keeps_the_net_heat(screen):
    cells = ["1000,500", ",500", "-5,500", "lots,500", "1e99,500", "5 bbl,500", "0,500", "1000,-1"]
    outcome = screen(deliveries("kg,paid", *cells), "--quantity", "kg", "--cost", "paid")
    assert outcome.column() == ["43.378"] * 8
    assert outcome.column("energy_density") == ["34.919"] * 8
    assert outcome.column("energy_gj") == ["43.378", "", "", "", "", "", "0.000", "43.378"]
    assert outcome.column("cost_per_gj") == ["11.527", *[""] * 7]
    assert (outcome.status, "Without a quantity: 5." in outcome.err) == (0, True)
    assert "lines 3, 4, 5, 6, 7" in outcome.err


@pytest.mark.parametrize(
    ("delimiter", "cell", "energy"),
    [
        (",", '"12,500"', "542.225"),
        (",", "12.500", "0.542"),
        (",", '"1,012,500.0"', "43920.225"),
        (",", "12.5 t", "542.225"),
        (",", "1000 L", "34.919"),
        (",", '"12,50,0"', ""),
        (";", "12,500", "0.542"),
        (";", "12.500", "542.225"),
        (";", "12\u00a0500,0", "542.225"),
        (";", "12,5 т", "542.225"),
    ],
)
def test_thousands_and_a_cell_s_own_unit(screen, delimiter, cell, energy):
    outcome = screen(deliveries("kg", cell, delimiter=delimiter), "--quantity", "kg")
    assert outcome.column("energy_gj") == [energy]


def test_a_mark_with_two_readings_gives_no_number(screen):
    content = "aniline_point\tdensity\tkg\n60\t800\t12,500\n"
    outcome = screen(content, "--quantity", "kg")
    assert (outcome.column("energy_gj"), "--decimal" in outcome.err) == ([""], True)
    assert screen(content, "--quantity", "kg", "--decimal", "point").column("energy_gj") != [""]


def test_money_in_another_currency_is_left_out(screen):
    cells = ['1000,"$1,000.00"', "1000,1000", "1000,€1000", "1000,1k", "1000,(1000)"]
    outcome = screen(deliveries("kg,paid", *cells), "--quantity", "kg", "--cost", "paid")
    assert outcome.column("cost_per_gj") == ["23.053", "23.053", "", "", ""]


def test_a_workbook_s_numbers_have_no_thousands(cli):
    book = openpyxl.Workbook()
    book.active.append([*HEADER.strip().split(","), "Масса, т"])
    for tonnes in (12.345, "нет"):
        book.active.append(["A", "12,5", "805,0", 203, 233, 245, "0,10", tonnes])
    book.save("in.xlsx")
    assert cli("screen", "in.xlsx", "--quantity", "Масса").column("energy_gj") == ["535.501", ""]


@pytest.fixture
def fleet():
    """Q has no March, one row with no date, and one with no quantity."""
    draw = random.Random(2)
    rows = pl.DataFrame(
        {
            "supplier": supplier,
            "port": draw.choice("XY"),
            "date": f"2025-{month:02}-{draw.randint(1, 28):02}" if month else None,
            "aniline_point": draw.randint(500, 650) / 10,
            "density": draw.randint(7800, 8200) / 10,
            "litres": draw.randint(500, 90_000),
            "paid": draw.randint(40_000, 6_000_000) / 100,
        }
        for supplier, months in (("P", [1, 2, 3, 4] * 9), ("Q", [1, 2, 4] * 9 + [0]))
        for month in months
    )
    rows[40, "litres"] = rows[41, "paid"] = None
    rows.write_csv("in.csv")
    return rows


ARGUMENTS = {"quantity": "litres", "cost": "paid", "group_by": "supplier"}
OPTIONS = [f"--{name.replace('_', '-')}={value}" for name, value in ARGUMENTS.items()]


def worth(rows):
    """Of the rows that have a quantity."""
    names = ("net_heat", "density", "litres", "energy_gj")
    given = [
        [Fraction(str(row[name])) for name in names] + [row["paid"]]
        for row in rows.drop_nulls("litres").to_dicts()
    ]
    litres = sum(row[2] for row in given)
    mass = sum(row[1] * row[2] / 1000 for row in given)
    energies = [heat * density * volume / 1000 for heat, density, volume, *_ in given]
    paid = [
        (Fraction(str(row[4])), each) for row, each in zip(given, energies, strict=True) if row[4]
    ]
    cost, bought = map(sum, zip(*paid, strict=True))
    exact = {
        "quantity": litres,
        "energy_gj": sum(row[3] for row in given),
        "net_heat": sum(energies) / mass,
        "energy_density": sum(energies) / litres,
        "cost": cost,
        "cost_per_gj": cost / bought * 1000,
    }
    return {name: float(three_places(value)) for name, value in exact.items()}


def test_the_scorecard_and_the_months(cli, fleet):
    cli("screen", "in.csv", "-o", "out.xlsx", "--summary", "s.json", *OPTIONS)
    summary = json.loads(Path("s.json").read_text(encoding="utf-8"))
    rows = netheat.screen(fleet, quantity="litres").with_columns(month=pl.col("date").str.head(7))
    assert [each["quantity_unit"] for each in summary["groups"]] == ["L", "L"]
    for each in summary["groups"]:
        assert worth(rows.filter(supplier=each["group"])).items() <= each.items()
    months = {(each["group"], each["month"]): each for each in summary["months"]}
    assert len(months) == 8
    for key, own in rows.group_by("supplier", "month"):
        assert {**worth(own), "rows": own.height}.items() <= months[key].items()
    before, after = (months["Q", month]["energy_density"] for month in ("2025-01", "2025-02"))
    assert months["Q", "2025-02"]["energy_density_change"] == round(after - before, 3)
    assert [months["Q", each]["net_heat_change"] for each in ("2025-01", "2025-04")] == [None] * 2

    book = openpyxl.load_workbook("out.xlsx")
    assert book.sheetnames == ["Results", "Summary", "Months"]
    titles, *lines = book["Months"].values
    table = [dict(zip(titles, line, strict=True)) for line in lines]
    assert [(row["supplier"], row["Month"], row["Energy, GJ"]) for row in table] == [
        (*key, each["energy_gj"]) for key, each in months.items()
    ]
    cells = {cell for row in book["Summary"].values for cell in row}
    assert {each["cost_per_gj"] for each in summary["groups"]} <= cells


def test_a_group_is_each_combination(cli, fleet):
    cli("screen", "in.csv", "-o", "out.xlsx", "--summary", "s.json", *OPTIONS, "--group-by", "port")
    summary = json.loads(Path("s.json").read_text(encoding="utf-8"))
    assert summary["group_by"] == ["supplier", "port"]
    sizes = {(*each["keys"].values(), each["rows"]) for each in summary["groups"]}
    assert sizes == set(fleet.group_by("supplier", "port").len().rows())
    assert next(openpyxl.load_workbook("out.xlsx")["Months"].values)[:3] == (
        "supplier",
        "port",
        "Month",
    )
    alike = fleet.head(2).with_columns(
        supplier=pl.Series(["A / B", "A"]), port=pl.Series(["C", "B / C"])
    )
    groups = netheat.summary(alike, group_by=["supplier", "port"]).groups
    assert sorted(groups.select("supplier", "port").rows()) == [("A", "B / C"), ("A / B", "C")]


def test_every_kind_of_data_gives_the_same(cli, fleet):
    cli("screen", "in.csv", "-o", "out.csv", "--summary", "s.json", *OPTIONS)
    expected = json.loads(Path("s.json").read_text(encoding="utf-8"))
    for data in ("in.csv", [Path("in.csv")], fleet, fleet.lazy(), fleet.reverse().iter_slices(7)):
        summary = netheat.summary(data, **ARGUMENTS)
        assert summary.groups.to_dicts() == sorted(
            expected["groups"], key=lambda each: each["rank"]
        )
        assert summary.months.to_dicts() == expected["months"]
    assert "By mass and by volume" in summary._repr_html_()
    spread = dd.from_pandas(pd.read_csv("in.csv"), npartitions=3)
    months = netheat.summary(spread, **ARGUMENTS).months
    pd.testing.assert_frame_equal(months, pd.DataFrame(expected["months"]))
    energy = netheat.screen(spread, quantity="litres").compute()["energy_gj"]
    pd.testing.assert_series_equal(energy, pd.read_csv("out.csv")["energy_gj"])


def test_files_in_different_units_are_added_up_in_tonnes(cli):
    Path("a.csv").write_text(deliveries("Uplift kg", 1000), encoding="utf-8")
    Path("b.csv").write_text(deliveries("Uplift L", 1000), encoding="utf-8")
    groups = netheat.summary(["a.csv", "b.csv"], quantity="Uplift").groups
    assert groups.select("quantity", "quantity_unit", "energy_gj").row(0) == (1.805, "t", 78.297)


def test_a_plain_run_loads_no_summary():
    Path("in.csv").write_text(HEADER + ROW, encoding="utf-8")
    code = (
        "import sys; from netheat._cli.main import run; run(['screen', 'in.csv', '-o', 'out.csv']);"
        "print(*sys.modules)"
    )
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert "totals.tally" in loaded.stdout
    for name in ("_reports.summary", "_screening.findings", "_screening.energy", "totals.ledger"):
        assert name not in loaded.stdout
