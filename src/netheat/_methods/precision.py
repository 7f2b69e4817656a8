"""Repeatability and reproducibility."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any, Literal

import numpy as np

from netheat._methods import containers
from netheat._methods.arrays import Mask, as_floats
from netheat._methods.constants import FORMULAS, MJ_KG, Formula


@dataclass(frozen=True)
class Precision:
    """The differences between two results that are exceeded one time in twenty.

    Attributes:
        repeatability: r, for one operator.
        reproducibility: R, between laboratories.
        unit: The unit of both.
    """

    repeatability: float
    reproducibility: float
    unit: str


def formula_of(method: str, unit: str) -> Formula:
    for formula in FORMULAS.values():
        if (formula.method, formula.unit) == (method, unit):
            return formula
    known = sorted({(formula.method, formula.unit) for formula in FORMULAS.values()})
    raise ValueError(f"method and unit must be one of {known}, not {(method, unit)}")


def precision(*, method: str, unit: str = MJ_KG) -> Precision:
    """r and R of "d3338" (§9.1), "d4529" or "d4529-b" (§8.1).

    They follow from the precision of the inputs, and leave out the correlation's own error.

    >>> precision(method="d3338")
    Precision(repeatability=0.021, reproducibility=0.046, unit='MJ/kg')
    """
    formula = formula_of(method, unit)
    return Precision(float(formula.repeatability), float(formula.reproducibility), unit)


def agree(
    first: Any, second: Any, /, *, method: str, within: Literal["r", "R"] = "R", unit: str = MJ_KG
) -> Any:
    """Whether two results differ by no more than r or R, in exact decimals. NaN never agrees.

    >>> agree(43.378, 43.399, method="d3338", within="r")
    True
    """
    if within not in ("r", "R"):
        raise ValueError(f'within must be "r" or "R", not {within!r}')
    formula = formula_of(method, unit)
    limit = formula.repeatability if within == "r" else formula.reproducibility
    return containers.apply(partial(_agree, limit), (first, second), {"agree": np.bool_})[0]


def _agree(limit: Decimal, first: Any, second: Any) -> list[Mask]:
    a, b = np.broadcast_arrays(as_floats("first", first), as_floats("second", second))
    with np.errstate(invalid="ignore"):
        excess = np.abs(a - b) - float(limit)
        doubtful = np.isfinite(excess) & (np.abs(excess) <= 2.0**-48 * (np.abs(a) + np.abs(b)))
    agreed = np.array(excess <= 0)
    for at in np.flatnonzero(doubtful):
        agreed.flat[at] = abs(Fraction(str(a.flat[at])) - Fraction(str(b.flat[at]))) <= limit
    return [agreed]
