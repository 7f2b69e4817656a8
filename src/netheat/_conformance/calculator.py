"""A model of someone's calculator: what it would answer, with given variants and mistakes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import product

from netheat._conformance.cases import Case
from netheat._conformance.mistakes import MISTAKES, OF_CONVERSION
from netheat._conformance.variants import (
    HPLC_ROUNDED,
    MEAN_IN_TENTHS,
    PRINTED_HPLC_FACTOR,
    Variant,
    as_measured,
    corrected_cells,
    input_rounded,
    nearest,
)
from netheat._methods.constants import FORMULAS, MEGAJOULES_IN
from netheat._methods.reference import Point, Term, constant_of, round_to, sulfur_free, terms

Values = dict[str, Fraction]  # by output
HPLC = "HPLC"  # the term of that factor, which may be mistyped as any coefficient may


@dataclass(frozen=True)
class Calculator:
    ties: str  # one of TIE_RULES
    variants: frozenset[Variant] = frozenset()
    mistakes: tuple[str, ...] = ()
    typo: tuple[Term, Decimal] | None = None
    places: int = 0  # of its answers, if it makes the mistake "places"

    def answers(self, case: Case) -> Iterator[Values]:
        """Several, where a tie or a mistake can go more than one way."""
        for composition, density, sulfur, *temperatures in product(*self._entered(case)):
            point = self._composition(case, composition), density, self._mean(temperatures)
            exact = self._sulfur_free(case, point)
            for first in self._first_rounding(case, exact):
                for net_heat in self._corrected(case, first, sulfur):
                    steps = {"net_heat": net_heat, "sulfur_free": first}
                    if case.method != "d3338":
                        by_mass = net_heat if "volumetric-corrected" in self.mistakes else first
                        steps["volumetric"] = by_mass * density / 1000
                    for values in product(*(self._reported(case, x) for x in steps.values())):
                        yield dict(zip(steps, values, strict=True))

    def _typed(self, term: Term, right: Decimal | Fraction) -> Fraction:
        return Fraction(self.typo[1] if self.typo and self.typo[0] == term else right)

    def _entered(self, case: Case) -> Iterator[list[Fraction]]:
        changes = [change for name in self.mistakes for change in MISTAKES[name].changes]
        for name, stated in zip(case.formula.inputs, case.exact_inputs, strict=True):
            values = [stated or Fraction(0)]
            if name == "density" and case.converted:
                for mistake in OF_CONVERSION.keys() & self.mistakes:
                    values = [OF_CONVERSION[mistake](Fraction(case.inputs["density_20"]), *values)]
            if self.variants and input_rounded(case, name) in self.variants:
                values = as_measured(case, name, values[0])
            for changed, change in changes:
                if changed == name:
                    values = [each for value in values for each in change(value)]
            yield values

    def _composition(self, case: Case, value: Fraction) -> Fraction:
        if not case.by_hplc or "hplc-missing" in self.mistakes:
            return value
        printed = HPLC_ROUNDED in self.variants
        value *= self._typed(
            HPLC, PRINTED_HPLC_FACTOR if printed else case.formula.aromatics_factor
        )
        return round_to(value, 1) if "hplc-product-rounded" in self.mistakes else value

    def _mean(self, temperatures: list[Fraction]) -> Fraction:
        mean = sum(temperatures, Fraction(0)) / 3
        if "t50-for-mean" in self.mistakes:
            mean = temperatures[1]
        if "mean-rounded" in self.mistakes:
            return round_to(mean, 0)
        return round_to(mean, 1) if MEAN_IN_TENTHS in self.variants else mean

    def _sulfur_free(self, case: Case, point: Point) -> Fraction:
        scope = case.scope
        if "other-procedure" in self.mistakes:
            scope = "B" if scope == "A" and _in_table(point) else "A"
        value, factors = _evaluated(scope, point)
        typed = {of: corrected_cells()[of] for _, of in self.variants if of in corrected_cells()}
        for term, number in (typed | dict(filter(None, [self.typo]))).items():
            if term in factors:
                value += Fraction(number - constant_of(FORMULAS[scope], term)) * factors[term]
        return value

    def _first_rounding(self, case: Case, value: Fraction) -> list[Fraction]:
        usual = case.method == "d3338"
        if (
            "first-rounding-skipped" in self.mistakes
            if usual
            else "early-rounding" not in self.mistakes
        ):
            return [value]
        also = self._rounded(value, self.places) if "places" in self.mistakes else []
        return self._rounded(value, case.formula.places) + also

    def _corrected(self, case: Case, value: Fraction, sulfur: Fraction) -> list[Fraction]:
        as_d3338, constant = (
            case.method == "d3338",
            self._typed("S", case.formula.coefficients["S"]),
        )
        if "other-sulfur" in self.mistakes:
            other = FORMULAS["A" if as_d3338 else "si"].coefficients["S"]
            constant = Fraction(other) / Fraction(MEGAJOULES_IN[case.formula.unit])
            as_d3338 = not as_d3338
        if not as_d3338:
            return [value - constant * sulfur]
        # Formula (3) has sulfur twice, and a calculator may take it as a fraction only once.
        seconds = [sulfur, sulfur / 100] if "sulfur-as-fraction" in self.mistakes else [sulfur]
        return [value * (1 - sulfur / 100) + constant * second for second in seconds]

    def _reported(self, case: Case, value: Fraction) -> list[Fraction]:
        if "not-rounded" in self.mistakes:
            return [value]
        usual = self._rounded(value, case.formula.places)
        if "places" not in self.mistakes:
            return usual
        sources = {value, *usual} if self.places < case.formula.places else {value}
        return [each for source in sources for each in self._rounded(source, self.places)]

    def _rounded(self, value: Fraction, places: int) -> list[Fraction]:
        step = Fraction(10) ** -places
        if "truncated" in self.mistakes:
            return [math.trunc(value / step) * step]
        if self.ties == "float-ties":
            return nearest(value, step)
        return [round_to(value / step, 0, self.ties) * step]


def _in_table(point: Point) -> bool:
    return all(span.holds(value) for span, value in zip(FORMULAS["B"].fitted, point, strict=False))


@lru_cache(maxsize=8192)
def _evaluated(scope: str, point: Point) -> tuple[Fraction, dict[Term, Fraction]]:
    """A mistake may lead off the table. Procedure A then stands for whatever is done there."""
    formula = FORMULAS["A" if scope == "B" and not _in_table(point) else scope]
    factors = terms(formula, point)
    return sulfur_free(formula, factors), factors if formula is FORMULAS[scope] else {}
