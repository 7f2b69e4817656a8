import math
from fractions import Fraction as F
from itertools import product

import numpy as np
import pytest
from given import EXAMPLE

import netheat
from netheat import Flag
from netheat._methods import reference
from netheat._methods.constants import FORMULAS, POSSIBLE
from netheat._methods.evaluate import evaluate

ONE, TWO, OUTSIDE = Flag.BEYOND_1_SD, Flag.BEYOND_1_SD | Flag.BEYOND_2_SD, Flag.OUTSIDE_DATA
ORDINARY = {
    "si": (12.5, 805, 0.1, 203, 233, 245),
    "inch-pound": (12.5, 44.2, 0.1, 398, 451, 473),
    "A": (58.5, 795.5, 0.12),
    "B": (58.5, 795.5, 0.12),
}


@pytest.mark.parametrize(
    ("change", "flags"),
    [
        ({}, 0),
        ({"density": 837.3}, 0),
        ({"density": 837.31}, ONE),
        ({"density": 721.3}, 0),
        ({"density": 895.3}, ONE),
        ({"density": 895.4}, TWO),
        ({"density": 899.7}, TWO | OUTSIDE),
        ({"aromatics": 37.4}, 0),
        ({"aromatics": -0.0}, 0),
        ({"aromatics": 61.4}, TWO),
        ({"t10": 206.93}, 0),
        ({"t10": 206.931}, ONE),
        ({"t10": 206.93000000000004}, ONE),
        ({"t10": 270.1, "t50": 282.2, "t90": 294.3}, ONE),
        ({"t10": 270.1, "t50": 282.2, "t90": 294.4}, ONE | OUTSIDE),
        ({"sulfur": 0.5}, 0),
        ({"sulfur": 0.51}, OUTSIDE),
        ({"sulfur": math.nan}, Flag.SULFUR_UNKNOWN),
        ({"density": 666, "aromatics": 0}, ONE | Flag.PRECISION_UNDEFINED),
        ({"t50": math.nan}, Flag.MISSING_INPUT),
        ({"t50": 246}, Flag.IMPOSSIBLE_INPUT),
        ({"t50": -203}, Flag.IMPOSSIBLE_INPUT),
        ({"sulfur": -0.01}, Flag.IMPOSSIBLE_INPUT),
        ({"sulfur": math.inf}, Flag.IMPOSSIBLE_INPUT),
        ({"density": 0}, Flag.IMPOSSIBLE_INPUT),
        ({"density": 0.805, "t10": math.nan}, Flag.IMPOSSIBLE_INPUT | Flag.MISSING_INPUT),
    ],
)
def test_d3338_edges(every_path, change, flags):
    columns = {name: np.full(200, float(value)) for name, value in EXAMPLE.items()}
    for name, value in change.items():
        columns[name][70] = value
    result = netheat.d3338(**columns)
    assert result.flags[70] == flags
    assert math.isnan(result.net_heat[70]) == bool(flags & Flag.UNUSABLE)
    assert set(np.delete(result.net_heat, 70)) == {43.378}
    assert not np.delete(result.flags, 70).any()


@pytest.mark.parametrize(
    ("aniline_point", "density", "by_formula", "by_table"),
    [
        (20, 650, 0, 0),
        (80, 890, 0, 0),
        (80.01, 800, OUTSIDE, Flag.OUTSIDE_TABLE),
        (50, 649.9, OUTSIDE, Flag.OUTSIDE_TABLE),
        (60, 720, 0, Flag.MISPRINTED_CELL),
        (50.1, 729.9, 0, Flag.MISPRINTED_CELL),
        (50, 725, 0, 0),
        (55, 730, 0, 0),
        (131, 800, Flag.IMPOSSIBLE_INPUT, Flag.IMPOSSIBLE_INPUT),
    ],
)
def test_d4529_edges(every_path, aniline_point, density, by_formula, by_table):
    inputs = {"aniline_point": [aniline_point] * 70, "density": density, "sulfur": 0}
    assert set(netheat.d4529(**inputs).flags.tolist()) == {by_formula}
    assert set(netheat.d4529(**inputs, procedure="B").flags.tolist()) == {by_table}


@pytest.mark.parametrize("key", FORMULAS)
def test_flags_match_the_reference_at_every_edge(every_path, key):
    formula, ordinary = FORMULAS[key], ORDINARY[key.removesuffix("-hplc")]
    rows = []
    for slot, name in enumerate(formula.inputs):
        edges = [F(edge) for edge in (*POSSIBLE[name], "0.5")]
        for ranges in (formula.fitted, formula.within_deviations(1), formula.within_deviations(2)):
            if ranges and slot != 2:
                edges += [
                    F(edge) / (formula.aromatics_factor if slot == 0 else 1)
                    for edge in ranges[min(slot, 2)]
                ]
        for value in [np.nextafter(float(e), to) for e in edges for to in (-1e9, float(e), 1e9)] + [
            math.nan
        ]:
            rows.append([value if at == slot else each for at, each in enumerate(ordinary)])
            rows.append(
                [
                    value if at == slot or (slot > 2 < at) else each
                    for at, each in enumerate(ordinary)
                ]
            )
    columns = np.tile(np.array(ordinary, float), (67 * len(rows), 1))
    columns[::67] = rows
    found = evaluate(key, tuple(columns.T.copy()), "half-up", None, False).flags[::67]
    for row, flags in zip(rows, found, strict=True):
        inputs = [reference.as_typed(value) for value in row]
        expected = reference.unusable_flags(formula, inputs) or reference.range_flags(
            formula, inputs, reference.compute(formula, inputs).net_heat
        )
        assert flags == expected, row


def test_bit_values_never_change():
    assert [(flag.name, flag.value) for flag in Flag] == [
        ("MISSING_INPUT", 1),
        ("IMPOSSIBLE_INPUT", 2),
        ("OUTSIDE_TABLE", 4),
        ("OUTSIDE_DATA", 8),
        ("BEYOND_2_SD", 16),
        ("PRECISION_UNDEFINED", 32),
        ("MISPRINTED_CELL", 64),
        ("BEYOND_1_SD", 128),
        ("SULFUR_UNKNOWN", 256),
        ("CENSORED_INPUT", 512),
        ("BORDERLINE", 1024),
        ("DISAGREES", 2048),
        ("SUSPECT_INPUT", 4096),
        ("BEYOND_REPEATABILITY", 8192),
    ]
    assert not (Flag.UNUSABLE | Flag.WARNINGS) & (Flag.BEYOND_1_SD | Flag.SULFUR_UNKNOWN)


@pytest.mark.parametrize("key", FORMULAS)
def test_strips_agree_with_single_rows_within_a_few_words_of_every_edge(every_path, key):
    """A strip compares the high 32 bits of a double, which stand for about a millionth of it."""
    formula, ordinary = FORMULAS[key], ORDINARY[key.removesuffix("-hplc")]
    boxes = (formula.fitted, formula.within_deviations(1), formula.within_deviations(2))
    edges = [(2, 0.5)] + [
        (slot, float(F(edge) / (formula.aromatics_factor if slot == 0 else 1)))
        for box in boxes
        for slot, span in zip((0, 1, slice(3, 6)), box or (), strict=False)
        for edge in span
    ]
    shifts = np.linspace(-3e-6, 3e-6, 61)
    rows = np.tile(np.array(ordinary, float), (17 * len(edges) * len(shifts), 1))
    changed = rows[::17]
    for row, ((slot, edge), shift) in zip(changed, product(edges, shifts), strict=True):
        row[slot] = edge * (1 + shift)
    found = evaluate(key, tuple(rows.T.copy()), "half-up", None, False).flags[::17]
    alone = [evaluate(key, tuple(row), "half-up", None, False).flags for row in changed.tolist()]
    assert found.tolist() == alone
