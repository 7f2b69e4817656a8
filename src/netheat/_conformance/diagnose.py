"""Finds the fewest mistakes that explain a calculator's answers, the right ones included."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from itertools import combinations

from netheat._conformance.cases import Case
from netheat._conformance.mistakes import FLOAT_TIES, MISTAKES, is_tie, mistaken_answer, typos
from netheat._i18n import Message, joined

# Spreadsheets keep about 15 digits, so a stored answer may carry this much noise.
NOISE = Fraction(1, 10**9)
_UNROUNDED_NOISE = Fraction(
    1, 200
)  # of a last place: an unrounded answer may be saved to few digits

Answers = Sequence[tuple[Case, Fraction]]


@dataclass(frozen=True)
class Cause:
    code: str
    words: Message


def diagnose(answers: Answers, rounding: str) -> list[Cause]:
    """`answers` are for one formula, and at least one is wrong."""
    ties = {case.id for case, _ in answers if is_tie(case)}
    step = Fraction(1, 10 ** answers[0][0].formula.places)

    def misses(
        mistakes: Sequence[str], typo: dict[str, Decimal] | None = None
    ) -> Iterator[tuple[Case, bool]]:
        """The answers that these mistakes do not give, and whether floating point could be why."""
        noise = step * _UNROUNDED_NOISE if "not-rounded" in mistakes else NOISE
        for case, answer in answers:
            formula = replace(
                case.formula, coefficients={**case.formula.coefficients, **(typo or {})}
            )
            gap = abs(mistaken_answer(case, mistakes, rounding, formula) - answer)
            if gap > noise:
                yield case, case.id in ties and gap <= step + NOISE

    def explain(mistakes: Sequence[str]) -> list[Cause]:
        return [Cause(name, MISTAKES[name]) for name in mistakes]

    float_ties = Cause("float-ties", FLOAT_TIES)
    for count in (1, 2, 3):
        for mistakes in combinations(MISTAKES, count):
            if not any(misses(mistakes)):
                return explain(mistakes)
        for mistakes in combinations(MISTAKES, count - 1):
            if all(at_tie for _, at_tie in misses(mistakes)):
                return [*explain(mistakes), float_ties]
        if count == 1:
            fitting = {
                term: fits
                for term, value in answers[0][0].formula.coefficients.items()
                if (
                    fits := [
                        typo
                        for typo in typos(value)
                        if all(at_tie for _, at_tie in misses((), {term: typo}))
                    ]
                )
            }
            if fitting:
                return [Cause("coefficient", _mistyped(answers[0][0], fitting))]

    # No account is exact; a fault that gives most of the wrong answers is still worth naming.
    wrong = len(list(misses(())))
    best = min(MISTAKES, key=lambda name: len(list(misses([name]))))
    unknown = Cause(
        "unknown",
        Message("Some answers fit no known mistake. Compare one with `netheat calc --explain`."),
    )
    return [*explain([best] if 2 * len(list(misses([best]))) <= wrong else []), unknown]


def _mistyped(case: Case, fitting: dict[str, list[Decimal]]) -> Message:
    suspects = [
        Message(
            "{right} (perhaps typed as {typos})",
            right=case.formula.coefficients[term],
            typos=joined(fits[:3], "; "),
        )
        for term, fits in fitting.items()
    ]
    return Message(
        "One coefficient seems mistyped. Check {suspects}.", suspects=joined(suspects, "; ")
    )
