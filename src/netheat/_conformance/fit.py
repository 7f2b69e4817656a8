"""Holds one formula's answers against a model of a calculator.

A variant is a property of the whole calculator. One set of them must give every answer: were each
answer free to choose its own, a typo could pass as one variant here and another there.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations

from netheat._conformance.calculator import Calculator, Values
from netheat._conformance.cases import Case
from netheat._conformance.variants import Variant, bearing_on

# Spreadsheets keep about 15 digits, so a stored number may carry this much noise.
NOISE = Fraction(1, 10**9)
_RELATIVE_NOISE = Fraction(1, 10**13)
# Of a last place: an unrounded answer may be saved to few digits.
_UNROUNDED_NOISE = Fraction(1, 200)

Variants = frozenset[Variant]


@dataclass(frozen=True, eq=False)
class Answer:
    """What was given for one case, by output. None is a text that is no number."""

    case: Case
    values: Mapping[str, Fraction | None]
    slack: Fraction = Fraction(0)  # only ever to diagnose

    @property
    def bearing(self) -> Variants:
        return bearing_on(self.case)

    def noise(self, calculator: Calculator, value: Fraction) -> Fraction:
        if "not-rounded" in calculator.mistakes:
            return self.slack + _UNROUNDED_NOISE / Fraction(10) ** self.case.formula.places
        return self.slack + max(NOISE, abs(value) * _RELATIVE_NOISE)

    def wrong_outputs(self, calculator: Calculator) -> list[str]:
        def differing(values: Values) -> list[str]:
            return [
                name
                for name, given in self.values.items()
                if given is None or abs(given - values[name]) > self.noise(calculator, given)
            ]

        return min(map(differing, calculator.answers(self.case)), key=len)

    def sets_that_fit(self, calculator: Calculator, sets: Sequence[Variants]) -> list[Variants]:
        fits = {
            own: not self.wrong_outputs(replace(calculator, variants=own))
            for own in {each & self.bearing for each in sets}
        }
        return [each for each in sets if fits[each & self.bearing]]


def variant_sets(answers: Collection[Answer]) -> list[Variants]:
    """Every combination of the variants that bear on these answers, the smallest first."""
    variants = sorted({each for answer in answers for each in answer.bearing}, key=str)
    sizes = range(len(variants) + 1)
    return [frozenset(each) for size in sizes for each in combinations(variants, size)]


def fitted(
    answers: Iterable[Answer], calculator: Calculator, sets: Sequence[Variants]
) -> Calculator | None:
    """The calculator with the fewest variants under which it gives every answer."""
    for answer in answers:
        if not (sets := answer.sets_that_fit(calculator, sets)):
            return None
    return replace(calculator, variants=sets[0])


def best_fit(
    answers: Sequence[Answer], calculator: Calculator, sets: Sequence[Variants]
) -> tuple[Calculator, list[Answer]]:
    """The calculator with the variants under which it gives most answers, and the others.

    Variants that would spoil an answer which is right without them are not its variants.
    """
    fitting = {answer: set(answer.sets_that_fit(calculator, sets)) for answer in answers}
    missed = {each: [answer for answer in answers if each not in fitting[answer]] for each in sets}
    plainly = set(missed[frozenset()])
    harmless = (each for each in sets if plainly.issuperset(missed[each]))
    best = min(harmless, key=lambda each: len(missed[each]))
    return replace(calculator, variants=best), missed[best]


def with_plainest_ties(answers: Sequence[Answer], calculator: Calculator, rule: str) -> Calculator:
    """For answers that it gives with ties either way: the stated rule if that will do."""

    def candidates() -> Iterator[Calculator]:
        for ties in dict.fromkeys((rule, "half-up", "half-even")):
            candidate = replace(calculator, ties=ties)
            if not any(answer.wrong_outputs(candidate) for answer in answers):
                yield candidate

    return next(candidates(), calculator)
