"""The kernel against independent fractions, on every instruction set."""

from fractions import Fraction as F
from functools import cache

import numpy as np
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st

import netheat
from netheat._methods import evaluate, reference
from netheat._methods.constants import FORMULAS, POSSIBLE

ROUNDINGS = ("half-up", "half-even")
USUAL = {
    "aromatics": (5, 30),
    "aromatics_hplc": (5, 30),
    "density": (735, 845),
    "api_gravity": (37, 60),
    "aniline_point": (45, 69),
    "t10": (150, 190),
    "t50": (190, 225),
    "t90": (225, 275),
    "t10_f": (300, 370),
    "t50_f": (370, 440),
    "t90_f": (440, 530),
    "sulfur": (0, 0.4),
}
# Found by search; each row is in the order of Formula.inputs.
NEAR_TIES = [
    (
        "si",
        "sulfur_free",
        [
            (13.276, 797.934, 0.0373, 163.123, 223.891, 233.761),
            (28.8, 822.813, 0.1905, 170.802, 193.924, 249.084),
        ],
    ),
    (
        "si-hplc",
        "sulfur_free",
        [
            (26.868, 790.212, 0.0726, 166.152, 199.662, 270.453),
            (7.012, 749.62, 0.376, 160.221, 209.976, 242.864),
        ],
    ),
    (
        "inch-pound",
        "sulfur_free",
        [
            (23.576, 48.91, 0.2683, 357.189, 408.879, 444.861),
            (24.796, 46.127, 0.2598, 341.348, 410.682, 504.712),
        ],
    ),
    (
        "inch-pound-hplc",
        "sulfur_free",
        [
            (10.999, 55.516, 0.0187, 351.896, 401.284, 487.918),
            (18.835, 50.222, 0.195, 346.028, 439.97, 468.022),
        ],
    ),
    ("A", "net_heat", [(59.683, 788.519, 0.3286), (67.562, 753.733, 0.0744)]),
    ("A", "volumetric", [(55.054, 748.39, 0.3427), (68.549, 821.947, 0.0554)]),
    ("B", "volumetric", [(27.5, 800.0, 0)]),
    ("si", "sulfur_free", [(25.0, 750.0, 0, 150, 187.5, 225)]),
]


def call(key, columns, **settings):
    if key in ("A", "B"):
        return netheat.d4529(**columns, procedure=key, **settings)
    return (netheat.d3338 if key.startswith("si") else netheat.d3338_inch_pound)(
        **columns, **settings
    )


def fuels(key, count, places=1, seed=0):
    random = np.random.default_rng(seed)
    return {
        name: random.uniform(*USUAL[name], count).round(places + (name == "sulfur"))
        for name in FORMULAS[key].inputs
    }


def rows_of(columns):
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def assert_exact(key, rows, rounding):
    """Each row alone among ordinary fuels, as the branch-free loop meets it, and then packed."""
    expected = [oracle.results(FORMULAS[key].method, row, rounding) for row in rows]
    spread = fuels(key, 131 * len(rows))
    for name, values in spread.items():
        values[::131] = [row[name] for row in rows]
    packed = {name: values[::131].copy() for name, values in spread.items()}
    for columns, step in ((spread, 131), (packed, 1)):
        result = call(key, columns, rounding=rounding)
        for name in expected[0]:
            assert getattr(result, name)[::step].tolist() == [
                float(each[name]) for each in expected
            ]


@cache
def closest_to_ties(key, step):
    """Of many fuels at lab precision, those that come closest to a tie at one step."""
    columns = fuels(key, 1_500_000, seed=1)
    if key == "B":
        columns |= {name: (columns[name] * 2).round() / 2 for name in ("density", "aniline_point")}
    if key.startswith("inch"):
        columns["sulfur"] = (columns["sulfur"] * 20).round() / 20
    value = getattr(call(key, columns, rounding="none"), step)
    if step == "net_heat" and key not in ("A", "B"):
        sulfur, constant = columns["sulfur"], float(FORMULAS[key].coefficients["S"])
        value = call(key, columns).sulfur_free * (1 - sulfur / 100) + constant * sulfur
    distance = np.abs(value * 10 ** FORMULAS[key].places % 1 - 0.5)
    chosen = np.argsort(distance)[:40]
    return rows_of({name: values[chosen] for name, values in columns.items()})


STEPS = [
    (key, step)
    for key in FORMULAS
    for step in ("sulfur_free", "net_heat", "volumetric")[: 3 if key in ("A", "B") else 2]
]


@pytest.mark.parametrize("rounding", ROUNDINGS)
@pytest.mark.parametrize(("key", "step"), STEPS)
def test_ties_and_their_neighbours(every_path, key, step, rounding):
    rows = closest_to_ties(key, step)
    name = "sulfur" if step == "net_heat" else FORMULAS[key].inputs[0]
    nudged = [row | {name: np.nextafter(row[name], to)} for row in rows[:10] for to in (0, 1000)]
    assert_exact(key, rows + nudged, rounding)


@pytest.mark.parametrize(
    ("key", "step"),
    [("si", "net_heat"), ("inch-pound", "net_heat"), ("B", "sulfur_free"), ("B", "net_heat")],
)
def test_the_search_finds_exact_ties(key, step):
    distances = [
        oracle.tie_distance(FORMULAS[key].method, row, step) for row in closest_to_ties(key, step)
    ]
    assert distances.count(0) >= 10


@pytest.mark.parametrize(("key", "step"), STEPS)
def test_doubles_on_either_side_of_a_tie(every_path, key, step):
    """Bisection on one input finds the two doubles between which a result steps."""
    rows = []
    for row in rows_of(fuels(key, 3, seed=2)):
        name = "sulfur" if step == "net_heat" else FORMULAS[key].inputs[1]
        low, high = row[name], row[name] + (0.05 if step == "net_heat" else 0.5)
        start = oracle.results(FORMULAS[key].method, row)[step]
        while low < (middle := (low + high) / 2) < high:
            same = oracle.results(FORMULAS[key].method, row | {name: middle})[step] == start
            low, high = (middle, high) if same else (low, middle)
        assert abs(oracle.tie_distance(FORMULAS[key].method, row | {name: low}, step)) < 1e-10
        rows += [row | {name: low}, row | {name: high}]
    assert_exact(key, rows, "half-up")


def test_the_integer_step_agrees_with_fractions_beside_a_tie(every_path, monkeypatch):
    """Three-decimal inputs within the margin of doubt, with the reference switched off."""
    monkeypatch.setattr(evaluate, "_settle", None)
    for key, step, rows in NEAR_TIES:
        rows = [dict(zip(FORMULAS[key].inputs, row, strict=True)) for row in rows]
        distances = [oracle.tie_distance(FORMULAS[key].method, row, step) for row in rows]
        assert max(map(abs, distances)) < F(1, 2**29)
        assert min(distances) < 0 < max(distances) or 0 in distances
        for rounding in ROUNDINGS:
            assert_exact(key, rows, rounding)


@pytest.mark.parametrize("places", [0, 1, 3, 15])
@pytest.mark.parametrize("key", FORMULAS)
def test_random_fuels(every_path, key, places):
    columns = fuels(key, 200, places, seed=places)
    result = call(key, columns)
    for at, row in enumerate(rows_of(columns)):
        for name, value in oracle.results(FORMULAS[key].method, row).items():
            assert getattr(result, name)[at] == float(value)


def test_the_least_double_breaks_a_tie():
    tie = {"aniline_point": 70, "density": 800, "procedure": "B"}
    assert netheat.d4529(**tie, sulfur=0).net_heat == 43.499
    assert netheat.d4529(**tie, sulfur=5e-324).net_heat == 43.498


def anywhere(name):
    low, high = map(float, POSSIBLE[name])
    return st.floats(low, high) | st.integers(int(low * 10) + 1, int(high * 10) - 1).map(
        lambda n: n / 10
    )


@pytest.mark.parametrize("key", [key for key in FORMULAS if key != "B"])
@given(data=st.data())
def test_any_possible_input_is_exact_and_within_the_error_bound(key, data):
    formula = FORMULAS[key]
    values = [data.draw(anywhere(name)) for name in formula.inputs]
    values[3:] = sorted(values[3:])
    row = dict(zip(formula.inputs, values, strict=True))
    expected = oracle.results(formula.method, row)["net_heat"]
    assert call(key, row).net_heat == float(expected)
    assert reference.compute(formula, [F(str(value)) for value in values]).net_heat == expected
    error = (
        F(call(key, row, rounding="none").net_heat)
        - oracle.results(formula.method, row, "none")["net_heat"]
    )
    assert abs(error) * 10**formula.places < F(1, 2**30)


@pytest.mark.parametrize("rounding", ["half-up", "none"])
@pytest.mark.parametrize("key", FORMULAS)
def test_every_path_gives_the_bits_of_a_scalar_call(every_path, key, rounding):
    columns = fuels(key, 700, 2)
    result = call(key, columns, rounding=rounding)
    one_by_one = [call(key, row, rounding=rounding) for row in rows_of(columns)]
    assert result.net_heat.tolist() == [each.net_heat for each in one_by_one]
    assert result.flags.tolist() == [each.flags for each in one_by_one]


def test_thousandths_are_the_nearest_doubles(every_path):
    """The vector paths multiply where the portable one divides."""
    result = netheat.d4529(
        aniline_point=np.linspace(-30, 130, 400)[:, None], density=np.linspace(500, 1200, 2000)
    )
    for values in (result.net_heat, result.volumetric):
        assert np.array_equal(values, np.rint(values * 1000) / 1000)
