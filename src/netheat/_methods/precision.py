"""Repeatability r, reproducibility R, and the expanded uncertainty U.

Neither standard gives an uncertainty, so its derivation from R and its coverage factor are ours.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np

from netheat._errors import NetheatError, check_choice
from netheat._i18n import Message, quoted
from netheat._methods import containers
from netheat._methods.arrays import Mask, as_floats
from netheat._methods.constants import FORMULAS, MEGAJOULES_IN, MJ_KG, Formula
from netheat._methods.reference import to_decimal

FROM_R = "R"
COVERAGE_FACTOR = 2
R_IN_DEVIATIONS = Decimal("2.77")  # 1.96 √2: R is the 95 % limit of a difference of two results
STANDARDS = tuple(dict.fromkeys(formula.standard for formula in FORMULAS.values()))
_PLAUSIBLE = Decimal("0.001"), Decimal(1)  # MJ/kg; all jet fuels lie within about 1 of each other

Stated = str | float | Decimal  # "R", or a number in MJ/kg
UncertaintyChoice = Stated | Mapping[str, Stated]  # for both standards, or for each
Uncertainties = Mapping[str, Decimal | str]  # by standard: MJ/kg, or FROM_R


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


class Uncertainty(NamedTuple):
    value: Decimal  # in the result's unit, and rounded as it is
    from_r: bool


def choose_uncertainties(choice: UncertaintyChoice | None) -> Uncertainties:
    if choice is None:
        return {}
    if not isinstance(choice, Mapping):
        return dict.fromkeys(STANDARDS, _checked("uncertainty", choice))
    for standard in choice:
        check_choice("uncertainty", standard, STANDARDS)
    return {
        standard: _checked(f"uncertainty.{standard}", stated)
        for standard, stated in choice.items()
        if str(stated).strip()
    }


def _checked(name: str, stated: Stated) -> Decimal | str:
    """A small r is the repeatability, which is no uncertainty, so the case matters."""
    text, (least, most) = str(stated).strip().replace(",", "."), _PLAUSIBLE
    if text == FROM_R:
        return FROM_R
    if re.fullmatch(r"[0-9]*\.?[0-9]+", text) and least <= Decimal(text) <= most:
        return Decimal(text)
    raise NetheatError(
        Message(
            "{name} cannot be {text}; give R, or a number from {low} to {high} in MJ/kg",
            name=name,
            text=quoted(str(stated)),
            low=least,
            high=most,
        )
    )


def uncertainty_of(formula: Formula, stated: Decimal | str) -> Uncertainty:
    if isinstance(stated, str):
        exact = COVERAGE_FACTOR * Fraction(formula.reproducibility) / Fraction(R_IN_DEVIATIONS)
    else:
        exact = Fraction(stated) / Fraction(MEGAJOULES_IN[formula.unit])
    last_place = Decimal(1).scaleb(-formula.places)
    return Uncertainty(max(to_decimal(exact, formula.places), last_place), stated == FROM_R)
