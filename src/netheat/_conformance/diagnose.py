"""Finds the fewest mistakes that explain one formula's answers, the right ones included."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from itertools import combinations
from statistics import median

from netheat._conformance.calculator import Calculator
from netheat._conformance.fit import NOISE, Answer, best_fit, fitted, variant_sets
from netheat._conformance.mistakes import MISTAKES, typos
from netheat._i18n import Message, joined
from netheat._methods.catalog import UNIT_NAMES
from netheat._methods.mistakes import other_units
from netheat._methods.reference import Term, constant_of

_MOST_CELLS = 50  # two columns; more than that is not a slip
_CELL_SLIPS = [Decimal(count).scaleb(-4) for count in range(-9, 10) if count]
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
    Message("Some answers fit no known mistake. Compare one with `netheat calc --explain`."),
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
        self.mistakes = [
            name
            for name, mistake in MISTAKES.items()
            if answers[0].case.scope in mistake.scopes
            and (name != "places" or 0 != places - self.formula.places <= 2)
            and (name != "volumetric-corrected" or output == "volumetric")
        ]

    def explain(self) -> Diagnosis:
        steps = (
            (self._mistakes_alone, 0),
            (self._mistakes_alone, 1),
            (self._with_a_typo, 0),
            (self._mistakes_alone, 2),
            (self._with_a_typo, 1),
            (self._mistakes_alone, 3),
            (self._with_wrong_cells, 0),
            (self._with_wrong_cells, 1),
        )
        found = (
            each for step, count in steps for guess in self._guesses(count) for each in step(guess)
        )
        return next(found, None) or self._nearly()

    def _guesses(self, count: int) -> Iterator[Calculator]:
        return (replace(self.right, mistakes=each) for each in combinations(self.mistakes, count))

    def _mistakes_alone(self, guess: Calculator) -> Iterator[Diagnosis]:
        if calculator := fitted(self.answers, guess, self.sets):
            yield Diagnosis(_named(guess), calculator)

    def _with_a_typo(self, guess: Calculator) -> Iterator[Diagnosis]:
        missed = (each for each in self.answers if not each.sets_that_fit(guess, self.sets))
        pivot = next(missed, self.answers[0])
        suspects = [
            Message("{right} (perhaps typed as {typos})", right=value, typos=joined(fits[:3], "; "))
            for term, value in self.formula.coefficients.items()
            if (fits := self._fitting(guess, term, typos(value), pivot))
        ]
        if suspects:
            words = Message(
                "One coefficient seems mistyped. Check {suspects}.", suspects=joined(suspects, "; ")
            )
            yield Diagnosis([*_named(guess), Cause("coefficient", words)])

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
        fits = (
            x
            for x in slips[start:end]
            if fitted(answers, replace(guess, typo=(term, x)), self.sets)
        )
        return sorted(fits, key=lambda slip: abs(slip - constant_of(self.formula, term)))

    def _with_wrong_cells(self, guess: Calculator) -> Iterator[Diagnosis]:
        """A case on a node of the table depends on that cell alone."""
        if not self.formula.cells:
            return
        _, missed = best_fit(self.answers, guess, self.sets)
        cells = set[Term]().union(*(x.case.terms for x in missed if len(x.case.terms) == 1))
        rest = [each for each in missed if not each.case.terms & cells]
        if not rest and len(cells) <= _MOST_CELLS and not self._is_bettered(guess, missed):
            words = Message("Table 1 is mistyped at {cells}.", cells=self._listed(cells))
        elif not cells and (cells := self._cells_that_fit(guess, rest)):
            words = Message(
                "One cell of table 1 is mistyped. Check {cells}.", cells=self._listed(cells)
            )
        else:
            return
        yield Diagnosis([*_named(guess), Cause("cell", words, sorted(cells))])

    def _is_bettered(self, guess: Calculator, missed: Sequence[Answer]) -> bool:
        """A mistake that spoils many nodes must not be taken for many wrong cells."""
        others = (other for other in self._guesses(1) if other != guess)
        return len(missed) > 12 and any(
            len(best_fit(missed, other, self.sets)[1]) < len(missed) / 2
            and len(best_fit(self.answers, other, self.sets)[1]) < len(missed)
            for other in others
        )

    def _cells_that_fit(self, guess: Calculator, missed: Sequence[Answer]) -> set[Term]:
        """For a slip too small to show on its node, or for a suite that has no case there."""

        def slips(cell: Decimal) -> list[Decimal]:
            return sorted(
                {*typos(cell), *(cell + each * 10**n for each in _CELL_SLIPS for n in range(5))}
            )

        shared = set.intersection(*(each.case.terms for each in missed)) if missed else set()
        return {
            cell
            for cell in shared
            if self._fitting(guess, cell, slips(constant_of(self.formula, cell)), missed[0])
        }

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

    def _nearly(self) -> Diagnosis:
        """No account is exact. A mistake that gives most of the wrong answers is worth naming."""
        at_20 = replace(self.right, mistakes=("density-at-20",))
        if "density-at-20" in self.mistakes:
            loose = [replace(each, slack=self._slack(at_20, each)) for each in self.answers]
            if len(best_fit(loose, at_20, self.sets[:1])[1]) <= len(loose) // 6:
                return Diagnosis(_named(at_20))
        misses = {x: len(best_fit(self.answers, x, self.sets)[1]) for x in self._guesses(1)}
        best = min(misses, key=lambda guess: misses[guess])
        return Diagnosis([*(_named(best) if 2 * misses[best] <= len(self.wrong) else []), UNKNOWN])

    def _slack(self, guess: Calculator, answer: Answer) -> Fraction:
        wrong, right = (next(x.answers(answer.case))[self.output] for x in (guess, self.right))
        return abs(wrong - right) * _OTHER_TABLES + Fraction(1, 1000)


def _named(guess: Calculator) -> list[Cause]:
    return [Cause(name, MISTAKES[name].words) for name in guess.mistakes]
