"""The permitted variants: ways to follow the standards that can change a last place."""

import math
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from netheat._conformance.cases import Case
from netheat._i18n import Message
from netheat._methods.catalog import INPUT_OF, TEST_OF
from netheat._methods.editions import editions
from netheat._methods.reference import Term

VARIANTS = {
    "hplc-rounded": Message("The HPLC factor is 0.9434, as D3338 §6.1.2 prints it beside 25/26.5"),
    "mean-rounded-tenths": Message(
        "The mean temperature is rounded to 0.1 degree, as in the example of D3338 §7.2.1"
    ),
    "inputs-rounded": Message("Inputs are rounded to the precision that the standard states"),
    "misprints-corrected": Message("Confirmed misprints of table 1 are corrected"),
    "half-even": Message("Ties are rounded half to even"),
    "half-up": Message("Ties are rounded half up"),
    "float-ties": Message("Exact ties go either way, as they do in binary floating point"),
}
TIE_RULES = ("half-up", "half-even", "float-ties")
PRINTED_HPLC_FACTOR = Decimal("0.9434")


class Variant(NamedTuple):
    code: str
    of: Term = ""  # an input's test or "volatility", or a cell: each is varied apart


HPLC_ROUNDED, MEAN_IN_TENTHS = Variant("hplc-rounded"), Variant("mean-rounded-tenths")


@cache
def corrected_cells() -> dict[Term, Decimal]:
    return {
        node: Decimal(cell.misprint.correct)
        for edition in editions().values()
        for node, cell in edition.cells.items()
        if cell.misprint and cell.misprint.confirmed
    }


@cache
def _precision(standard: str, test: str) -> Fraction:
    first = next(each for each in editions().values() if each.method == standard)
    return Fraction(first.input_precision[test])


def nearest(value: Fraction, step: Fraction) -> list[Fraction]:
    """The nearest multiple of a step, or both at a tie."""
    steps, half = value / step, Fraction(1, 2)
    return [each * step for each in sorted({math.ceil(steps - half), math.floor(steps + half)})]


def as_measured(case: Case, name: str, value: Fraction) -> list[Fraction]:
    """An input at the precision that the standard states."""
    return nearest(value, _precision(case.formula.standard, TEST_OF[INPUT_OF[name]]))


def input_rounded(case: Case, name: str) -> Variant:
    """A boiling point is no distillation, so a calculator may round the one and not the other."""
    test = TEST_OF[INPUT_OF[name]]
    is_boiling = test == "distillation" and name not in case.inputs
    return Variant("inputs-rounded", "volatility" if is_boiling else test)


@cache
def bearing_on(case: Case) -> frozenset[Variant]:
    """The variants, ties aside, that can change the answer to a case."""
    found = {
        input_rounded(case, name)
        for name, value in zip(case.formula.inputs, case.exact_inputs, strict=True)
        if value and as_measured(case, name, value) != [value]
    }
    found |= {Variant("misprints-corrected", cell) for cell in case.terms & set(corrected_cells())}
    temperatures = [value or Fraction(0) for value in case.exact_inputs[3:]]
    if sum(temperatures) * 10 % 3 or any(value % 1 for value in temperatures):
        found.add(MEAN_IN_TENTHS)
    return frozenset(found | {HPLC_ROUNDED} if case.by_hplc else found)
