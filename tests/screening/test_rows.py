"""Method choice, precedence and conversions, row by row."""

from fractions import Fraction as F

import oracle
import pandas as pd
import polars as pl
import pytest
from given import CLEAN, CLEAN_RESULTS, EXAMPLE, HEADER, ROW

import netheat


def one(options=None, **cells):
    frame = pl.DataFrame({name: [str(value)] for name, value in cells.items()})
    return netheat.screen(frame, **options or {}).row(0, named=True)


INCH_POUND = {
    "aromatics": 12.5,
    "api_gravity": 44.2,
    "t10_f": 398,
    "t50_f": 451,
    "t90_f": 473,
    "sulfur": 0.1,
}


def test_auto_takes_d3338_where_it_can(screen):
    text = (
        HEADER.replace("\n", ",aniline_point\n")
        + "A,12.5,805,203,233,245,0.1,x\nB,12.5,795.5,,233,245,0.12,58.5\n"
    )
    outcome = screen(text)
    assert (outcome.column("method"), outcome.column()) == (
        ["d3338", "d4529"],
        ["43.378", "43.298"],
    )
    assert screen(text, "--method", "d4529-b").column("volumetric") == ["", "34.454"]


@pytest.mark.parametrize(
    "loser",
    [
        {"aromatics_hplc": 30},
        {"density_20": 700},
        {"api_gravity": 70},
        {"volatility": 100},
        {"t10_f": 100},
    ],
)
def test_the_form_that_needs_no_conversion_wins(loser):
    assert one(**EXAMPLE, **loser)["net_heat"] == 43.378


def test_a_faulty_cell_is_not_passed_over_for_another_form():
    assert (
        one(**EXAMPLE | {"aromatics": "x", "aromatics_hplc": 13.25, "aniline_point": 60})[
            "net_heat"
        ]
        is None
    )


def test_unit_systems():
    assert [one(**INCH_POUND)[name] for name in ("net_heat", "unit")] == [18649, "Btu/lb"]
    mean = (F(398 + 451 + 473, 3) - 32) * F(5, 9)
    in_si = oracle.results(
        "d3338", {"aromatics": 12.5, "density": 805, "volatility": mean, "sulfur": 0.1}
    )
    assert one({"units": "si"}, **INCH_POUND)["net_heat"] == float(in_si["net_heat"])
    assert one(**INCH_POUND, density=805)["net_heat"] == float(in_si["net_heat"])
    in_btu = oracle.results("d3338", INCH_POUND | {"t10_f": 397.4, "t50_f": 451.4, "t90_f": 473})
    assert one({"units": "inch-pound"}, **EXAMPLE)["net_heat"] == in_btu["net_heat"]
    mixed = {name: value for name, value in EXAMPLE.items() if name != "density"}
    assert (
        one(**mixed, api_gravity=44.2)["net_heat"]
        == one(**mixed, density_60f=804.6)["net_heat"]
        == 43.378
    )


def test_both_units_in_one_file(screen):
    outcome = screen(
        "aromatics,density,api_gravity,t10,t50,t90\n12.5,805,,203,233,245\n12.5,,44.2,39"
        "8 F,451 F,473 F\n"
    )
    assert (outcome.column(), outcome.column("unit")) == (["43.411", "18663"], ["MJ/kg", "Btu/lb"])


@pytest.mark.parametrize("rounding", ["half-up", "half-even"])
def test_ties_survive_the_conversion_from_fahrenheit(rounding):
    grid = [(degrees, density) for degrees in range(68, 177) for density in range(650, 891, 10)]
    frame = pl.DataFrame(grid, schema=["aniline_point_f", "density"], orient="row")
    found = netheat.screen(frame, method="d4529-b", rounding=rounding)["net_heat"].to_list()
    inputs = [
        {"aniline_point": F(5 * (degrees - 32), 9), "density": density} for degrees, density in grid
    ]
    assert any(
        each["aniline_point"].denominator > 1
        and not oracle.tie_distance("d4529-b", each, "net_heat")
        for each in inputs
    )
    assert found == [
        float(oracle.results("d4529-b", each, rounding)["net_heat"]) for each in inputs
    ]


@pytest.mark.parametrize(
    ("change", "problem"),
    [
        ({"density": ""}, "density: no value"),
        ({"aromatics": 125}, "aromatics = “125”: outside the possible range, 0 to 100"),
        ({"sulfur": "0,1О"}, "sulfur = “0,1О”: not a number"),
        ({"sulfur": "inf"}, "sulfur = “inf”: not a number"),
        ({"t10": 250}, "t10 = “250”, t50 = “233”, t90 = “245”: the 10, 50 and 90"),
        ({"density": "", "density_20": 1200}, "density_20 = “1200”: outside"),
        ({"t10": "", "t10_f": 31}, "t10_f = “31”: outside the possible range, 32 to 752"),
    ],
)
def test_problems(change, problem):
    row = one(**EXAMPLE | change)
    assert (row["net_heat"], row["unit"]) == (None, None)
    assert row["problem"].startswith(problem)


def test_outside_table_1():
    assert (
        "aniline_point = “81”: outside table 1"
        in one({"method": "d4529-b"}, aniline_point=81, density=800)["problem"]
    )


def test_a_bound_is_used_and_flagged():
    row = one(**EXAMPLE | {"sulfur": "менее 0,10"})
    assert (row["net_heat"], row["flags"]) == (43.378, "censored_input")


def test_cross_check():
    row = one({"cross_check": True, "method": "d3338"}, **EXAMPLE, aniline_point=60)
    other = oracle.results("d4529", {"aniline_point": 60, "density": 805, "sulfur": 0.1})[
        "net_heat"
    ]
    assert (row["net_heat_d3338"], row["net_heat_d4529"], row["method_gap"]) == (
        43.378,
        float(other),
        float(F("43.378") - other),
    )


def test_frames_come_back_in_kind(screen):
    frame = pl.read_csv(CLEAN.encode())
    eager = netheat.screen(frame, spec="jet-a1")
    assert eager.columns == list(screen(CLEAN, "--spec", "jet-a1").rows[0])
    lazy = netheat.screen(frame.lazy(), spec="jet-a1")
    assert isinstance(lazy, pl.LazyFrame)
    assert lazy.collect(engine="streaming").equals(eager)
    assert lazy.filter(pl.col("net_heat") < 43).select("sample").collect().item() == "B"
    assert netheat.screen(frame.clear()).height == 0


def test_pandas_with_mixed_cells():
    frame = pd.DataFrame(
        {
            "aniline_point": 58.5,
            "density": [795.5, "795,5", None],
            "sulfur": pd.array([0.12, None, 0], "Float32"),
            7: 0,
        },
        index=[5, 5, 2],
    )
    result = netheat.screen(frame)
    assert result["net_heat"].tolist()[:2] == [43.298, 43.312]
    assert (result.index.tolist(), result["problem"].iloc[2]) == ([5, 5, 2], "density: no value")
    assert list(frame.columns) == list(result.columns[:4])


def test_python_callers_get_notices_and_refusals():
    with pytest.warns(UserWarning, match="unconfirmed|other methods"):
        netheat.screen(pl.read_csv(CLEAN.encode()), spec="ts-1")
    with pytest.raises(netheat.NetheatError, match="density"):
        netheat.screen(pl.DataFrame({"aniline_point": [60]}))


def test_rows_keep_their_order_across_batches(screen, monkeypatch):
    monkeypatch.setattr("netheat._reading.formats.delimited._CELLS_PER_BATCH", 700)
    outcome = screen(
        HEADER
        + "".join(f"{n}{ROW[1:]}" for n in range(3000))
        + CLEAN.split("\n", 1)[1]
        + "Signed ____\n"
    )
    assert outcome.column("sample") == [*map(str, range(3000)), "A", "B"]
    assert outcome.column()[-2:] == CLEAN_RESULTS


def test_each_row_gets_its_own_problem_among_many():
    densities = [f"x{n}" if n % 7 else "805" for n in range(25_000)]
    result = netheat.screen(
        pl.DataFrame({"density": densities}).with_columns(aniline_point=pl.lit(60))
    )
    quoted = result["problem"].str.extract("“(.*?)”").to_list()
    assert quoted == [None if each == "805" else each for each in densities]
