"""Finds the fewest mistakes that explain one formula's answers, the right ones included."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from itertools import combinations
from statistics import median

from netheat._conformance.calculator import HPLC, Calculator
from netheat._conformance.fit import NOISE, Answer, best_fit, fitted, variant_sets
from netheat._conformance.mistakes import MISTAKES, OF_CONVERSION, typos
from netheat._conformance.variants import PRINTED_HPLC_FACTOR
from netheat._i18n import Message, joined
from netheat._methods.catalog import UNIT_NAMES
from netheat._methods.mistakes import other_units
from netheat._methods.reference import Term, constant_of

_CELL_ERRORS = [Decimal(count).scaleb(-places) for count in range(-9, 10) for places in range(5)]
# Tables for density differ. At 20 °C they stay within this share of ours, in their effect.
_OTHER_TABLES = Fraction(2, 5)


@dataclass(frozen=True)
class Cause:
    code: str
    words: Message
    cells: Sequence[Term] = ()


@dataclass(frozen=True)
class Diagnosis:
    causes: list[Cause] = field(default_factory=list)
    calculator: Calculator | None = None  # that gives every answer, if there is one


UNKNOWN = Cause(
    "unknown",
    Message("Some answers fit no known mistake. Compare one with the working that netheat shows."),
)
_OTHER_TABLE = Cause(
    "other-density-table",
    Message(
        "Density is converted to 15 °C otherwise than by table 54B of ASTM D1250. Neither standard "
        "names a table: if yours is another, validate it apart and leave these rows empty."
    ),
)
_VARIANT_IN_PART = Cause(
    "variant-in-part",
    Message(
        "A permitted variant, such as rounded inputs, seems to be used in some cases and not in "
        "others. Treat every case alike."
    ),
)


def diagnose(answers: Sequence[Answer], output: str) -> Diagnosis:
    """For one output. Each answer has a number for it."""
    given = {each.case.id: each.values[output] or Fraction(0) for each in answers}
    unit, size = _unit_of(answers, output)
    search = _Search([Answer(x.case, {output: given[x.case.id] * size}) for x in answers], output)
    if unit is None:
        return search.explain()
    cause = Cause("unit", Message("The answers are in another unit, {unit}.", unit=unit))
    # Only a power of ten converts back exactly, so that further mistakes can be seen.
    return Diagnosis([cause, *(search.explain().causes if size == Fraction(1, 1000) else [])])


def _unit_of(answers: Sequence[Answer], output: str) -> tuple[Message | None, Fraction]:
    """The unit that the answers' size points to, if not the right one, and its size in that."""
    right = Calculator("half-up")
    ratio = median((x.values[output] or 0) / next(right.answers(x.case))[output] for x in answers)
    others = other_units(answers[0].case.formula.unit)
    sizes = {UNIT_NAMES[unit]: Fraction(size) for unit, size in others.items()}
    if output == "volumetric":
        sizes = {Message("MJ/m³"): Fraction(1, 1000)}
    found = (each for each in sizes.items() if abs(ratio * each[1] - 1) < Fraction(1, 100))
    return next(found, (None, Fraction(1)))


def _places(value: Fraction) -> int:
    return next((n for n in range(-2, 9) if abs(round(value, n) - value) <= NOISE), 9)


class _Search:
    def __init__(self, answers: Sequence[Answer], output: str) -> None:
        self.output, self.formula = output, answers[0].case.formula
        places = max(_places(each.values[output] or Fraction(0)) for each in answers)
        self.right = Calculator("float-ties", places=places)
        self.sets = variant_sets(answers)
        _, wrong = best_fit(answers, self.right, self.sets)
        self.wrong = set(wrong)
        # A false guess is soonest refuted by a wrong answer that no variant bears on.
        self.answers = sorted(answers, key=lambda x: (x not in self.wrong, len(x.bearing)))
        converted = [each.case.converted for each in answers]
        self.mistakes = [
            name
            for name, mistake in MISTAKES.items()
            if answers[0].case.scope in mistake.scopes
            and (name != "places" or places - self.formula.places in (-3, -2, -1, 1, 2))
            and (name != "volumetric-corrected" or output == "volumetric")
            and (name not in OF_CONVERSION or any(converted))
            and (name != "density-at-20" or not all(converted))
        ]

    def explain(self) -> Diagnosis:
        steps = (
            (self._mistakes_alone, 0),
            (self._mistakes_alone, 1),
            (self._with_a_typo, 0),
            (self._mistakes_alone, 2),
            (self._with_a_typo, 1),
            (self._mistakes_alone, 3),
        )
        found = (
            each for step, count in steps for guess in self._guesses(count) for each in step(guess)
        )
        return next(found, None) or Diagnosis(self._nearly())

    def _guesses(self, count: int) -> Iterator[Calculator]:
        return (replace(self.right, mistakes=each) for each in combinations(self.mistakes, count))

    def _mistakes_alone(self, guess: Calculator) -> Iterator[Diagnosis]:
        if calculator := fitted(self.answers, guess, self.sets):
            yield Diagnosis(_named(guess), calculator)

    def _with_a_typo(self, guess: Calculator) -> Iterator[Diagnosis]:
        missed = (each for each in self.answers if not each.sets_that_fit(guess, self.sets))
        pivot = next(missed, self.answers[0])
        constants = dict(self.formula.coefficients)
        constants |= {HPLC: PRINTED_HPLC_FACTOR} if pivot.case.by_hplc else {}
        suspects, calculators = [], []
        for term, value in constants.items():
            if fits := self._fitting(guess, term, typos(value), pivot):
                likeliest = joined(sorted(fits, key=lambda slip: abs(slip - value))[:3], "; ")
                suspects.append(
                    Message("{right} (perhaps typed as {typos})", right=value, typos=likeliest)
                )
                typed = (replace(guess, typo=(term, slip)) for slip in fits)
                calculators += [x for each in typed if (x := fitted(self.answers, each, self.sets))]
        if suspects:
            words = Message(
                "One coefficient seems mistyped. Check {suspects}.", suspects=joined(suspects, "; ")
            )
            plainest = min(calculators, key=lambda each: len(each.variants))
            yield Diagnosis([*_named(guess), Cause("coefficient", words)], plainest)

    def _fitting(
        self, guess: Calculator, term: Term, slips: Sequence[Decimal], pivot: Answer
    ) -> list[Decimal]:
        """Those of the sorted slips that give every answer. A result moves one way with a term."""
        own_sets, given = {each & pivot.bearing for each in self.sets}, pivot.values[self.output]
        assert given is not None

        def results(slip: Decimal) -> list[Fraction]:
            typed = (replace(guess, variants=each, typo=(term, slip)) for each in own_sets)
            return [values[self.output] for each in typed for values in each.answers(pivot.case)]

        slips = slips[::-1] if results(slips[0])[0] > results(slips[-1])[0] else slips
        noise = pivot.noise(guess, given)
        start = bisect_left(slips, given - noise, key=lambda slip: max(results(slip)))
        end = bisect_right(slips, given + noise, start, key=lambda slip: min(results(slip)))
        answers = [pivot, *self.answers]
        return [
            slip
            for slip in slips[start:end]
            if fitted(answers, replace(guess, typo=(term, slip)), self.sets)
        ]

    def _nearly(self) -> list[Cause]:
        """No account is exact. A mistake that gives most of the wrong answers is worth naming."""
        missed = {
            guess: best_fit(self.answers, guess, self.sets)[1]
            for guess in (self.right, *self._guesses(1))
        }
        # A mistake may give one or two answers by chance.
        best = min(missed, key=lambda guess: len(missed[guess]) + 2 * len(guess.mistakes))
        few = 3 * len(missed[best]) <= len(self.answers)
        if self.wrong and self._by_another_table():
            return [_OTHER_TABLE]
        if self.formula.cells and few and (causes := self._wrong_cells(best, missed[best])):
            return [*_named(best), *causes]
        if all(each.sets_that_fit(self.right, self.sets) for each in self.wrong):
            return [_VARIANT_IN_PART]
        at_20 = replace(self.right, mistakes=("density-at-20",))
        if at_20 in missed:
            loose = [replace(each, slack=self._slack(at_20, each)) for each in self.answers]
            if len(best_fit(loose, at_20, self.sets[:1])[1]) <= len(loose) // 6:
                return _named(at_20)
        return [*(_named(best) if 2 * len(missed[best]) <= len(self.wrong) else []), UNKNOWN]

    def _by_another_table(self) -> bool:
        """Only converted densities give wrong answers, each by a small part of the conversion."""
        guess = replace(self.right, mistakes=("not-converted",))
        loose = [replace(each, slack=self._slack(guess, each)) for each in self.wrong]
        return all(x.case.converted and not x.wrong_outputs(self.right) for x in loose)

    def _slack(self, guess: Calculator, answer: Answer) -> Fraction:
        wrong, right = (next(x.answers(answer.case))[self.output] for x in (guess, self.right))
        return abs(wrong - right) * _OTHER_TABLES + Fraction(1, 1000)

    def _wrong_cells(self, guess: Calculator, missed: Sequence[Answer]) -> list[Cause]:
        """A case on a node of the table depends on that cell alone."""
        if cells := {cell for x in missed if len(x.case.terms) == 1 for cell in x.case.terms}:
            words = Message("Table 1 is mistyped at {cells}.", cells=self._listed(cells))
            explained = all(each.case.terms & cells for each in missed)
            return [Cause("cell", words, sorted(cells)), *[UNKNOWN] * (not explained)]
        # The slip is too small to show on its node, or the suite has no case there.
        for cell in set.intersection(*(each.case.terms for each in missed)):
            right = constant_of(self.formula, cell)
            slips = sorted({*typos(right), *(right + error for error in _CELL_ERRORS)})
            cells |= {cell} if self._fitting(guess, cell, slips, missed[0]) else set()
        words = Message(
            "One cell of table 1 is mistyped. Check {cells}.", cells=self._listed(cells)
        )
        return [Cause("cell", words, sorted(cells))] if cells else []

    def _listed(self, cells: set[Term]) -> Message:
        named = (
            Message(
                "density {density} kg/m³, aniline point {aniline_point} °C (should be {right})",
                density=cell[0],
                aniline_point=cell[1],
                right=constant_of(self.formula, cell),
            )
            for cell in sorted(cells)
        )
        return joined(named, "; ")


def _named(guess: Calculator) -> list[Cause]:
    return [Cause(name, MISTAKES[name].words) for name in guess.mistakes]
