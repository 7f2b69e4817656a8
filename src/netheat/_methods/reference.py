"""The methods in exact fractions, as the standards write them. The kernel is held to this."""

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from netheat._methods import table
from netheat._methods.constants import BTU_LB, POSSIBLE, SULFUR_USUAL, Formula, Range
from netheat._methods.flags import Flag

# In the order of Formula.inputs; None where there is no value.
Inputs = Sequence[Fraction | None]


class Working(NamedTuple):
    """A result with the unrounded values that led to it."""

    net_heat: Fraction
    sulfur_free: Fraction
    volumetric: Fraction | None
    exact_net_heat: Fraction
    exact_sulfur_free: Fraction
    exact_volumetric: Fraction | None


def as_typed(value: object) -> Fraction | None:
    """The shortest decimal that prints a finite float of any width; None for NaN."""
    return None if value is None or value != value else Fraction(str(value))


def round_to(value: Fraction, places: int, rounding: str = "half-up") -> Fraction:
    if rounding == "none":
        return value
    if rounding == "half-even":
        return round(value, places)
    steps = math.floor(abs(value) * 10**places + Fraction(1, 2))
    return Fraction(steps if value >= 0 else -steps, 10**places)


def to_decimal(value: Fraction, places: int) -> Decimal:
    """Rounded half up, with trailing zeros kept."""
    return Decimal(f"{round_to(value, places) * 10**places}e-{places}")


def compute(formula: Formula, inputs: Inputs, rounding: str = "half-up") -> Working:
    """The result for usable inputs."""
    composition, density, sulfur, *temperatures = (value or Fraction(0) for value in inputs)
    c = {term: Fraction(value) for term, value in formula.coefficients.items()}

    if formula.method == "d3338":
        a = composition * formula.aromatics_factor  # §6.1.2
        t = sum(temperatures, Fraction(0)) / 3  # §6.3
        equation = _d3338_inch_pound if formula.unit == BTU_LB else _d3338_si
        qp = equation(c, a, density, t)
        sulfur_free = round_to(qp, formula.places, rounding)  # §7.1.1, §7.2.1
        q = sulfur_free * (1 - sulfur / 100) + c["S"] * sulfur  # formula (3)
        return Working(round_to(q, formula.places, rounding), sulfur_free, None, q, qp, None)

    if formula.cells:
        left, right = bracket(table.ANILINE_POINTS, composition)
        at_left, at_right = (down_column(formula, density, column) for column in (left, right))
        qp = at_left + (at_right - at_left) * (composition - left) / table.STEP  # §6.1.2
    else:
        qp = _d4529(c, composition, density)
    q = qp - c["S"] * sulfur  # formula (2)
    volumetric = qp * density / 1000  # formula (3)
    rounded = [round_to(value, formula.places, rounding) for value in (q, qp, volumetric)]  # §7.1
    return Working(rounded[0], rounded[1], rounded[2], q, qp, volumetric)


def _d3338_si(c: dict[str, Fraction], a: Fraction, d: Fraction, t: Fraction) -> Fraction:
    """Formula (2)."""
    bracketed = c["1/D"] + c["A/D"] * a + c["T/D"] * t + c["A*T/D"] * a * t
    return bracketed / d + c["A"] * a + c["T"] * t + c["A*T"] * a * t + c["1"]


def _d3338_inch_pound(c: dict[str, Fraction], a: Fraction, g: Fraction, v: Fraction) -> Fraction:
    """Formula (1)."""
    products = c["G*V"] * g * v + c["A*G"] * a * g + c["A*G*V"] * a * g * v
    return c["G"] * g + c["A"] * a + products + c["1"]


def _d4529(c: dict[str, Fraction], a: Fraction, d: Fraction) -> Fraction:
    """Formula (1)."""
    return (
        c["1"] + c["A"] * a + c["1/D"] / d + c["A/D"] * a / d + c["A*A"] * a**2 + c["1/D/D"] / d**2
    )


def bracket(nodes: range, value: Fraction) -> tuple[int, int]:
    """The neighbouring rows or columns of table 1 that enclose a value."""
    below = nodes[min((value - nodes[0]) // table.STEP, len(nodes) - 2)]
    return below, below + table.STEP


def down_column(formula: Formula, density: Fraction, column: int) -> Fraction:
    """One column of table 1, interpolated to a density."""
    upper, lower = bracket(table.DENSITIES, density)
    first, second = (Fraction(formula.cells[row, column]) for row in (upper, lower))
    return first + (second - first) * (density - upper) / table.STEP


def unusable_flags(formula: Formula, inputs: Inputs) -> Flag:
    flags = Flag(0)
    for name, value in zip(formula.inputs, inputs, strict=True):
        if value is None:
            flags |= Flag(0) if name == "sulfur" else Flag.MISSING_INPUT
        elif not POSSIBLE[name].holds(value):
            flags |= Flag.IMPOSSIBLE_INPUT
    for lighter, heavier in pairwise(inputs[3:]):
        if lighter is not None and heavier is not None and lighter > heavier:
            flags |= Flag.IMPOSSIBLE_INPUT
    if not flags and formula.cells and not _inside(formula.fitted, _point(formula, inputs)):
        return Flag.OUTSIDE_TABLE
    return flags


def range_flags(formula: Formula, inputs: Inputs, net_heat: Fraction) -> Flag:
    """The warnings and notes on a usable result."""
    point, sulfur = _point(formula, inputs), inputs[2]
    leans_on_misprint = any(
        abs(point[0] - column) < table.STEP and abs(point[1] - row) < table.STEP
        for row, column in table.MISPRINTED
    )
    precision = formula.precision_range
    raised = {
        Flag.OUTSIDE_DATA: not _inside(formula.fitted, point) or (sulfur or 0) > SULFUR_USUAL,
        Flag.BEYOND_1_SD: not _inside(formula.within_deviations(1), point),
        Flag.BEYOND_2_SD: not _inside(formula.within_deviations(2), point),
        Flag.PRECISION_UNDEFINED: precision is not None and not precision.holds(net_heat),
        Flag.MISPRINTED_CELL: bool(formula.cells) and leans_on_misprint,
        Flag.SULFUR_UNKNOWN: sulfur is None,
    }
    return Flag(sum(flag for flag, holds in raised.items() if holds))


def _point(formula: Formula, inputs: Inputs) -> tuple[Fraction, ...]:
    composition, density, _, *temperatures = (value or Fraction(0) for value in inputs)
    return composition * formula.aromatics_factor, density, sum(temperatures, Fraction(0)) / 3


def _inside(ranges: Sequence[Range], point: Sequence[Fraction]) -> bool:
    return all(limits.holds(value) for limits, value in zip(ranges, point, strict=False))
