import oracle
import pytest
from given import HEADER


def suspects(outcome):
    return ["suspect_input" in flags for flags in outcome.column("flags")]


@pytest.mark.parametrize(
    ("row", "answer", "result"),
    [
        ("A,12.5,805.0,203,233,245,3", "sulfur=ppm", "43.411"),
        ("A,0.125,805.0,203,233,245,0.10", "aromatics=fraction", "43.378"),
        ("A,12,715,158,212,239,0", "distillation=F", None),
    ],
)
def test_a_column_that_fits_another_unit(screen, row, answer, result):
    doubted, settled = screen(HEADER + row), screen(HEADER + row, "--unit", answer)
    assert (doubted.status, suspects(doubted), suspects(settled)) == (0, [True], [False])
    assert f"--unit {answer}" in doubted.err
    avgas = {"aromatics": 12, "density": 715, "t10": 70, "t50": 100, "t90": 115}
    assert settled.column() == [
        result or f"{float(oracle.results('d3338', avgas)['net_heat']):.3f}"
    ]


def test_a_stated_unit_settles_it(screen):
    row = "A,12.5,805.0,203,233,245,3"
    assert suspects(screen(HEADER.replace("sulfur", "sulfur %") + row)) == [False]
    assert suspects(screen(HEADER + row, "--unit", "sulfur=percent")) == [False]


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ((0.5, 0.2, 2, 0.6), [True] * 4),
        ((0.1, 1.1, 0.12), [False, True, False]),
        ((0.4, 0.5), [False] * 2),
    ],
)
def test_a_column_is_judged_by_most_of_its_rows(screen, values, expected):
    rows = "".join(f"A,12.5,805.0,203,233,245,{value}\n" for value in values)
    assert suspects(screen(HEADER + rows)) == expected


@pytest.mark.parametrize("row", ["805,0,233,245", "805,20.3,233,245", "705,203,233,245"])
def test_what_no_fuel_does(screen, row):
    assert suspects(screen(f"{HEADER}A,12.5,{row},0.1")) == [True]


@pytest.mark.parametrize(
    "name", ["calorimeter", "certificates", "kerosene-cuts", "pure-hydrocarbons"]
)
def test_no_real_fuel_is_suspect(cli, name):
    assert set(suspects(cli("screen", oracle.ROOT / f"docs/field/{name}.csv"))) == {False}
