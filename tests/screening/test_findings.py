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
    assert findings(fleet(suppliers, method, seed=places).drop("planted")) == []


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


def changes(*suppliers, method="d3338", **more):
    rows = fleet(suppliers, method, seed=3).drop("planted")
    return findings(rows, **more)


@pytest.mark.parametrize("method", fleets["METHODS"])
def test_a_step_is_named_with_its_month_and_sizes(method):
    seasons = [{}, {"cycle": 0.05}, {"grade": 0.1}, {"rows": 200}, {"days": 1095, "grade": 0.1}]
    suppliers = [
        Supplier(str(number), "new crude", begins=440 / more.get("days", 730), step=-0.28, **more)
        for number, more in enumerate(seasons)
    ]
    rows = fleet(suppliers, method, seed=3).drop("planted")
    found = findings(rows)
    assert named(found) == [(each.name, "step") for each in suppliers]
    screened = netheat.screen(rows, spec=42.8, energy=True)
    for each in found:
        assert each["since"] == "2024-03-01"
        assert each["size"] * (0.002326 if method == "inch-pound" else 1) == pytest.approx(
            -0.28, rel=0.1
        )
        since = screened.filter(pl.col("date") >= datetime.date(2024, 3, 1), supplier=each["group"])
        assert each["margin"] == since["margin"].min()
        assert each["failed"] == (since["verdict"] == "fail").sum() > 0
        assert "ask what has changed" in each["message"]
    level = screened.filter(supplier="0").group_by(pl.col("date") >= datetime.date(2024, 3, 16))
    before, after = level.agg(pl.col("energy_density").mean()).sort("date")["energy_density"]
    (plain,) = (each for each in found if each["group"] == "0")
    assert plain["size_by_volume"] == pytest.approx(after - before, abs=0.01)


def test_a_change_of_product_is_a_fact_and_comes_last():
    found = changes(Supplier("A", "new crude", begins=0.5, step=0.2), Supplier("B", "offset"))
    assert [each["code"] for each in found] == ["offset", "step"]
    assert found[1]["size"] > 0 > found[1]["size_by_volume"]
    assert found[1]["message"].endswith("a change of product, which is no fault.")


def test_a_step_by_volume_alone():
    rows = fleet([Supplier("A")], "d4529").drop("planted", "Net heat, MJ/kg")
    late = pl.col("date") >= datetime.date(2024, 2, 1)
    denser = rows.with_columns(pl.col("density") + 10 * late, pl.col("aniline_point") + 5 * late)
    (found,) = findings(denser, spec=None)
    assert (found["since"], found["margin"]) == ("2024-02-01", None)
    assert abs(found["size"]) < 0.03
    assert found["size_by_volume"] == pytest.approx(0.43, abs=0.03)


def test_two_steps_are_both_named():
    rows = fleet([Supplier("A", days=1095)]).drop("planted", "Net heat, MJ/kg")
    since = [datetime.date(2023, 9, 1), datetime.date(2025, 2, 1)]
    stairs = rows.with_columns(
        pl.col("density") + sum(8 * (pl.col("date") >= day) for day in since)
    )
    assert sorted((each["since"], each["code"]) for each in findings(stairs)) == [
        (day.isoformat(), "step") for day in since
    ]


@pytest.mark.parametrize("days", [365, 540, 730, 1095])
def test_a_season_is_no_step(days):
    starts = [datetime.date(2023, month, 1) for month in (1, 4, 7, 10)]
    suppliers = [
        Supplier(f"{kind} {start}", kind, rows=600, days=days, start=start, grade=grade)
        for kind, grade in (("winter grade", 0.15), ("yearly cycle", 0))
        for start in starts
    ]
    assert changes(*suppliers) == []


def test_within_a_year_only_a_large_step_is_told_and_with_a_caution():
    short = {"days": 240, "begins": 0.5, "start": datetime.date(2023, 6, 1)}
    (found,) = changes(
        *(Supplier(str(size), "new crude", step=size, **short) for size in (-0.1, -0.28))
    )
    assert (found["group"], "seasonal grade" in found["message"]) == ("-0.28", True)


@pytest.mark.parametrize("habits", [{}, {"begins": 0.5}, {"share": 0.4}, {"rows": 160}], ids=str)
def test_a_certificate_copied_for_a_quarter(habits):
    rows = fleet([Supplier("A", "quarterly copies", **habits)], seed=4)
    (found,) = findings(rows.drop("planted"))
    copied = rows.filter("planted")
    assert found["code"] == "copied-values"
    assert found["rows"] == pytest.approx(copied.height, rel=0.1)
    assert abs((datetime.date.fromisoformat(found["since"]) - copied["date"].min()).days) <= 31


def test_a_certificate_for_each_named_tank_is_left_alone():
    rows = fleet([Supplier("A", "named tanks")], seed=4).drop("planted")
    assert findings(rows) == []
    assert named(findings(rows.drop("tank"))) == [("A", "copied-values")]
    assert named(findings(rows.with_columns(tank=1))) == [("A", "copied-values")]


def test_copies_in_the_coarsest_sketch(monkeypatch):
    monkeypatch.setattr("netheat._screening.totals.ledger._BINS_IN_ALL", 1)
    kinds = (
        "quarterly copies",
        "copied-values",
        "plain",
        "coarse inputs",
        "tank certificates",
        "tanks of a month",
    )
    found = changes(*(Supplier(kind, kind, rows=800) for kind in kinds))
    assert named(found) == [(kind, "copied-values") for kind in sorted(kinds[:2])]
