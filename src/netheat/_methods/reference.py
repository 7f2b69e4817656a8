"""The methods in exact fractions, as the standards write them. The kernel is held to this."""

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from netheat._methods import table
from netheat._methods.constants import BTU_LB, POSSIBLE, SULFUR_USUAL, Formula, Range
from netheat._methods.flags import Flag

# In the order of Formula.inputs; None where there is no value.
Inputs = Sequence[Fraction | None]
# Composition, density and mean temperature, as they enter a formula.
Point = tuple[Fraction, Fraction, Fraction]
# A coefficient by the product that it multiplies, or a cell by its density and aniline point.
Term = str | tuple[int, int]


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
    point, sulfur = point_of(formula, inputs), inputs[2] or Fraction(0)
    qp, constant = sulfur_free(formula, terms(formula, point)), Fraction(formula.coefficients["S"])
    if formula.method == "d3338":
        first = round_to(qp, formula.places, rounding)  # §7.1.1, §7.2.1
        q = first * (1 - sulfur / 100) + constant * sulfur  # formula (3)
        return Working(round_to(q, formula.places, rounding), first, None, q, qp, None)

    q = qp - constant * sulfur  # formula (2)
    volumetric = qp * point[1] / 1000  # formula (3)
    rounded = [round_to(value, formula.places, rounding) for value in (q, qp, volumetric)]  # §7.1
    return Working(rounded[0], rounded[1], rounded[2], q, qp, volumetric)


def point_of(formula: Formula, inputs: Inputs) -> Point:
    """D3338 takes aromatics by HPLC times a factor (§6.1.2), and the mean temperature (§6.3)."""
    composition, density, _, *temperatures = (value or Fraction(0) for value in inputs)
    return composition * formula.aromatics_factor, density, sum(temperatures, Fraction(0)) / 3


def terms(formula: Formula, point: Point) -> dict[Term, Fraction]:
    """What each coefficient, or each cell of table 1, is multiplied by at a point."""
    a, d, t = point
    one = Fraction(1)
    if formula.cells:  # D4529 §6.1.2: linear in each direction
        weights: dict[Term, Fraction] = {
            (row, column): (1 - abs(d - row) / table.STEP) * (1 - abs(a - column) / table.STEP)
            for row in bracket(table.DENSITIES, d)
            for column in bracket(table.ANILINE_POINTS, a)
        }
        return {cell: weight for cell, weight in weights.items() if weight}
    if formula.method != "d3338":  # D4529 formula (1)
        return {"1": one, "A": a, "1/D": 1 / d, "A/D": a / d, "A*A": a * a, "1/D/D": 1 / d**2}
    if formula.unit == BTU_LB:  # D3338 formula (1); d is the API gravity
        return {"G": d, "A": a, "G*V": d * t, "A*G": a * d, "A*G*V": a * d * t, "1": one}
    over_density: dict[Term, Fraction] = {"1/D": 1 / d, "A/D": a / d, "T/D": t / d}
    return over_density | {"A*T/D": a * t / d, "A": a, "T": t, "A*T": a * t, "1": one}  # (2)


def constant_of(formula: Formula, term: Term) -> Decimal:
    return formula.coefficients[term] if isinstance(term, str) else formula.cells[term]


def sulfur_free(formula: Formula, factors: Mapping[Term, Fraction]) -> Fraction:
    """Qp, unrounded."""
    products = (Fraction(constant_of(formula, term)) * value for term, value in factors.items())
    return sum(products, Fraction(0))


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
    if not flags and formula.cells and not _inside(formula.fitted, point_of(formula, inputs)):
        return Flag.OUTSIDE_TABLE
    return flags


def range_flags(formula: Formula, inputs: Inputs, net_heat: Fraction) -> Flag:
    """The warnings and notes on a usable result."""
    point, sulfur = point_of(formula, inputs), inputs[2]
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


def _inside(ranges: Sequence[Range], point: Sequence[Fraction]) -> bool:
    return all(limits.holds(value) for limits, value in zip(ranges, point, strict=False))
