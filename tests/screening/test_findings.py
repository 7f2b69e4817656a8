import datetime
import json
import runpy
from pathlib import Path

import dask.dataframe as dd
import openpyxl
import pandas as pd
import polars as pl
import pytest

import netheat

fleets = runpy.run_path(str(Path(__file__).parents[2] / "tools/fleets.py"))
Supplier, fleet, FAULTS, HABITS = (
    fleets[name] for name in ("Supplier", "fleet", "FAULTS", "HABITS")
)
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
OPTIONS = ("--spec", "42.8", "--group-by", "supplier")


def findings(rows, **more):
    return netheat.findings(rows, **{"group_by": "supplier", "spec": 42.8, **more})


def faulty(method="d3338", **habits):
    return fleet([Supplier(kind, kind, **habits) for kind in FAULTS], method, seed=1)


def named(found):
    return sorted((each["group"], each["code"]) for each in found)


@pytest.fixture(scope="module")
def rows():
    return faulty(begins=0.3).drop("planted")


@pytest.mark.parametrize("method", fleets["METHODS"])
@pytest.mark.parametrize(
    "habits", [{}, {"begins": 0.4}, {"share": 0.5}, {"places": 2, "cycle": 0.03}], ids=str
)
def test_each_fault_is_named_with_its_rows_and_its_start(method, habits):
    rows = faulty(method, rows=3000, **habits)
    found = findings(rows.drop("planted"))
    assert named(found) == sorted(zip(FAULTS, FAULTS, strict=True))
    for each in found:
        planted = rows.filter(supplier=each["group"])
        if each["code"] != "drift-to-limit":
            planted = planted.filter("planted")
            since = datetime.date.fromisoformat(each["since"])
            assert abs((since - planted["date"].min()).days) <= 31, each
            assert each["rows"] == pytest.approx(planted.height, rel=0.1), each


@pytest.mark.parametrize("method", fleets["METHODS"])
@pytest.mark.parametrize("places", [1, 2, 3])
def test_honest_suppliers_are_not_accused(method, places):
    suppliers = [Supplier(kind, kind, places=places) for kind in HABITS]
    found = named(findings(fleet(suppliers, method, seed=places).drop("planted")))
    assert set(found) <= {("new crude", "step")}  # a fact, and a true one


def test_one_decimal_still_shows_a_mistake():
    found = named(findings(faulty(places=1, rows=4000).drop("planted")))
    assert {(code, code) for code in FAULTS[:2]} <= set(found)


@pytest.mark.parametrize("code", FAULTS)
def test_a_fleet_with_no_groups(rows, code):
    found = findings(rows.filter(supplier=code), group_by=None)
    assert named(found) == [(None, code)]


@pytest.mark.parametrize(
    ("dropped", "lost"),
    [
        ("date", {"drift-to-limit"}),
        ("Net heat, MJ/kg", {*FAULTS[:3], "offset"}),
    ],
)
def test_what_needs_no_date_or_certificate(dropped, lost):
    found = findings(faulty().drop("planted", dropped))
    assert named(found) == sorted((code, code) for code in set(FAULTS) - lost)


@pytest.mark.parametrize("form", [None, "%d.%m.%Y", "%d %b %Y %H:%M"])
def test_dates_under_an_unknown_heading(rows, form):
    dates = pl.col("date").cast(pl.Datetime).dt.to_string(form) if form else pl.col("date")
    renamed = rows.select(
        pl.lit(43120).alias("Tonnes"), pl.exclude("date"), dates.alias("Delivery date")
    )
    with pytest.warns(UserWarning, match="takes its dates from “Delivery date”"):
        assert findings(renamed) == findings(rows)


@pytest.fixture
def plain():
    x = fleet([Supplier("A")]).drop("planted", "Net heat, MJ/kg")
    inputs = {name: x[name].to_numpy() for name in ("aromatics", "t10", "t50", "t90")}

    def certified(density=0, sulfur=1, offset=0, places=3):
        used = x["density"].to_numpy() + density, x["sulfur"].to_numpy() * sulfur
        return x.with_columns(
            reported=(fleets["net_heat"]("d3338", inputs, *used) + offset).round(places)
        )

    return certified


@pytest.mark.parametrize(
    ("mistake", "codes"),
    [
        ({"density": -3.6}, ["density-at-20"]),
        ({"density": 3.6, "sulfur": 0}, ["density-at-20", "sulfur-not-corrected"]),
        ({"offset": -0.038}, ["offset"]),  # as large as the density's effect, but constant
        ({"offset": 0.085, "places": 2}, ["offset"]),  # 43.20 is no result printed as 43.2
        ({"offset": -0.085, "places": 2}, ["offset"]),
        ({"offset": 2.9}, ["offset"]),  # the gross heat
        ({"offset": 0.005}, []),
    ],
    ids=str,
)
def test_look_alikes(plain, mistake, codes):
    assert sorted(each["code"] for each in findings(plain(**mistake))) == codes


def test_another_method_or_a_sour_fuel_is_no_mistake(plain):
    assert findings(plain(offset=0.1).with_columns(reported_method=pl.lit("D4809"))) == []
    assert findings(plain(sulfur=20).with_columns(pl.col("sulfur") * 20)) == []
    unknown = pl.when(pl.col("sample") % 5 == 0).then(999).otherwise("sulfur")
    assert findings(plain().with_columns(sulfur=unknown).drop("reported")) == []


def test_any_order_or_split_gives_the_same(rows, cli):
    whole = findings(rows)
    shuffled = rows.sample(fraction=1, shuffle=True, seed=1)
    Path("parts").mkdir()
    for number, part in enumerate(shuffled.iter_slices(3100)):
        part.write_csv(f"parts/{number}.csv")
    cli("screen", "parts", "-o", "out.csv", "--summary", "s.json", *OPTIONS)
    assert json.loads(Path("s.json").read_text(encoding="utf-8"))["findings"] == whole
    as_pandas = pd.concat(map(pd.read_csv, Path("parts").iterdir()), ignore_index=True)
    others = ("parts", pl.scan_csv("parts/*"), as_pandas, dd.from_pandas(as_pandas, npartitions=3))
    for other in others:
        assert findings(other) == whole


def test_the_terminal_and_the_workbook_say_the_same(rows, cli):
    rows.write_csv("in.csv")
    sentences = [each["message"] for each in findings(rows, lang="ru")]
    outcome = cli("screen", "in.csv", "-o", "out.xlsx", "--lang", "ru", *OPTIONS)
    assert outcome.err.splitlines()[-7:] == [f"- {each}" for each in sentences]
    book = openpyxl.load_workbook("out.xlsx", read_only=True)
    assert [row[0] for row in book["Сводка"].values if row][1:8] == sentences
    book.close()


def test_findings_leave_the_status_and_a_plain_run_alone(plain, cli):
    plain(density=3.6).write_csv("in.csv")
    outcome = cli("screen", "in.csv", "-o", "out.csv")
    assert (outcome.status, "at 20 °C" in outcome.err.splitlines()[-1]) == (0, True)
    plain().with_columns(date=pl.lit("01/02/2026")).write_csv("in.csv")
    err = cli("screen", "in.csv", "-o", "out.csv").err
    assert "findings" not in err.lower()
    assert "two readings" not in err
