"""The expanded uncertainty U of a result: the lab's own figure, or one derived from R.

Neither standard gives an uncertainty, so both the derivation and the coverage factor are ours.
"""

import re
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from netheat._errors import NetheatError, check_choice
from netheat._i18n import Message, quoted
from netheat._methods.constants import FORMULAS, MEGAJOULES_IN, Formula
from netheat._methods.reference import to_decimal

FROM_R = "R"
COVERAGE_FACTOR = 2
R_IN_DEVIATIONS = Decimal("2.77")  # 1.96 √2: R is the 95 % limit of a difference of two results
STANDARDS = tuple(dict.fromkeys(formula.standard for formula in FORMULAS.values()))
_PLAUSIBLE = Decimal("0.001"), Decimal(1)  # MJ/kg; all jet fuels lie within about 1 of each other

Stated = str | float | Decimal  # "R", or a number in MJ/kg
UncertaintyChoice = Stated | Mapping[str, Stated]  # for both standards, or for each
Uncertainties = Mapping[str, Decimal | str]  # by standard: MJ/kg, or FROM_R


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
