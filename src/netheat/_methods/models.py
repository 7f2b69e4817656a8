"""Lays a formula's constants out as the kernel's nh_model."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from netheat._kernel.core import EXACT_SCALE, Model
from netheat._methods import table
from netheat._methods.constants import BTU_LB, MJ_KG, POSSIBLE, SULFUR_USUAL, Formula, Range

# The kernel's formula number and order of terms. D3338 is two bilinear forms in A and T.
_LAYOUTS = {
    ("d3338", MJ_KG): (0, ("1/D", "A/D", "T/D", "A*T/D", "1", "A", "T", "A*T")),
    ("d3338", BTU_LB): (1, ("G", "A*G", "G*V", "A*G*V", "1", "A", "", "")),
    ("d4529", MJ_KG): (2, ("1", "A", "1/D", "A/D", "A*A", "1/D/D", "", "")),
    ("d4529-b", MJ_KG): (3, ("",) * 8),
}
_NO_RANGE = Range(Decimal(0), Decimal(0))


def build_model(formula: Formula) -> Model:
    return Model(model_fields(formula))


def model_fields(formula: Formula) -> dict[str, Any]:
    number, terms = _LAYOUTS[formula.method, formula.unit]
    scale = 10**formula.places

    def constant(value: Decimal | int) -> dict[str, Any]:
        top, bottom = value.as_integer_ratio()
        exact, lost = divmod(top * scale * EXACT_SCALE, bottom)
        if lost:
            raise ValueError(f"{value} has more decimals than the kernel holds exactly")
        return {"value": exact / EXACT_SCALE, "exact": exact}

    def box(ranges: Sequence[Range]) -> list[tuple[float, float]]:
        """Edges for the values that the kernel compares: aromatics as given, and a sum of three."""
        factors = (1 / formula.aromatics_factor, Fraction(1), Fraction(3))
        return [
            (float(Fraction(low) * factor), float(Fraction(high) * factor))
            for (low, high), factor in zip([*ranges, *[_NO_RANGE] * 3], factors, strict=False)
        ]

    possible = [POSSIBLE[formula.inputs[slot]] for slot in (0, 1, -1)]
    fitted, two_sd = box(formula.fitted), box(formula.within_deviations(2))
    usual = [
        (max(a[0], b[0]), min(a[1], b[1]))
        for a, b in zip(fitted, two_sd if formula.spread else fitted, strict=True)
    ]
    cells = {node: constant(cell)["exact"] for node, cell in formula.cells.items()}
    precision = formula.precision_range or _NO_RANGE
    return {
        "formula": number,
        "term": [constant(formula.coefficients.get(term, 0)) for term in terms],
        "sulfur": constant(formula.coefficients["S"]),
        "aromatics_factor": float(formula.aromatics_factor),
        "aromatics_numerator": formula.aromatics_factor.numerator,
        "aromatics_denominator": formula.aromatics_factor.denominator,
        "possible": _box(possible),
        "fitted": _box(fitted),
        "one_sd": _box(box(formula.within_deviations(1))),
        "two_sd": _box(two_sd),
        "usual": _box(usual),
        "sulfur_possible": float(POSSIBLE["sulfur"].high),
        "sulfur_usual": float(SULFUR_USUAL),
        "precision": {
            "low": constant(precision.low)["value"],
            "high": constant(precision.high)["value"],
        },
        "cell": [cells.get(node, 0) for node in table.CELLS],
        "patch": [_patch(cells, *node) if cells else [0] * 4 for node in table.CELLS],
        "misprint": [
            _box([(x - table.STEP, x + table.STEP) for x in (column, row, 0)])
            for row, column in table.MISPRINTED
        ],
    }


def _box(ranges: Sequence[tuple[Any, Any]]) -> dict[str, dict[str, float]]:
    names = ("composition", "density", "temperature")
    return {
        name: {"low": float(low), "high": float(high)}
        for name, (low, high) in zip(names, ranges, strict=True)
    }


def _patch(cells: dict[tuple[int, int], int], row: int, column: int) -> list[float]:
    """A cell, its slopes down and across, and their twist. Past the last node it is flat."""
    below = min(row + table.STEP, table.DENSITIES[-1])
    right = min(column + table.STEP, table.ANILINE_POINTS[-1])
    cell = cells[row, column]
    down, across = cells[below, column] - cell, cells[row, right] - cell
    twist = cells[below, right] - cell - down - across
    step = EXACT_SCALE * table.STEP
    return [cell / EXACT_SCALE, down / step, across / step, twist / (step * table.STEP)]
