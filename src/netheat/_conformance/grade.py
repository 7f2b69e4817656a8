"""Marks a lab's answers against the whole suite, and concludes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from netheat._conformance.answers import AnswerSheet
from netheat._conformance.calculator import Calculator
from netheat._conformance.cases import OUTPUTS, Case, suite
from netheat._conformance.diagnose import UNKNOWN, Cause, Diagnosis, diagnose
from netheat._conformance.fit import NOISE, Answer, best_fit, variant_sets, with_plainest_ties
from netheat._conformance.instructions import rounding_advice
from netheat._conformance.variants import TIE_RULES, VARIANTS
from netheat._errors import NetheatError
from netheat._i18n import Message, joined
from netheat._methods.constants import FORMULAS, Formula
from netheat._methods.reference import Term, to_decimal
from netheat._questions import Question, Setting

_MOST_FITTED = 300  # of a lab's many samples, so many tell its variants and mistakes
_NO_NUMBER = Cause(
    "not-a-number",
    Message(
        "Some answers are not numbers in the case's unit. "
        "Leave empty the rows of a formula that you do not use."
    ),
)


@dataclass(frozen=True)
class Criterion:
    rounding: str = "half-up"
    strict: bool = False  # permitted variants fail
    no_hplc: bool = False  # the lab declares that it never uses aromatics by HPLC


class Value(NamedTuple):
    expected: Decimal
    text: str | None  # as typed; None if it is missing
    number: Fraction | None
    status: str  # "right", "variant", "wrong" or "missing"

    @property
    def difference(self) -> Decimal | None:
        """To the places expected, and to more if it has them."""
        if self.number is None:
            return None
        gap, least = self.number - Fraction(self.expected), -int(self.expected.as_tuple().exponent)
        exact = (n for n in range(least, least + 3) if abs(round(gap, n) - gap) <= NOISE)
        return to_decimal(gap, next(exact, least + 3))


class Mark(NamedTuple):
    case: Case
    values: dict[str, Value]  # by output

    @property
    def status(self) -> str:
        statuses = {each.status for each in self.values.values()}
        return next(each for each in ("wrong", "missing", "variant", "right") if each in statuses)


class VariantUsed(NamedTuple):
    code: str
    of: list[Term]
    effects: dict[str, Decimal]  # the largest on these cases, by output

    @property
    def effect(self) -> Decimal:
        """On a heat per unit of mass."""
        return max(size for name, size in self.effects.items() if name != "volumetric")


@dataclass(frozen=True)
class Part:
    """One formula that was attempted, with every case of it."""

    scope: str
    converted: bool  # the cases for the conversion from 20 °C
    outputs: list[str]
    marks: list[Mark]
    variants: list[VariantUsed]
    causes: list[tuple[str, Cause]]  # with the output that shows each

    @property
    def formula(self) -> Formula:
        return FORMULAS[self.scope]

    def having(self, *statuses: str) -> list[Mark]:
        return [mark for mark in self.marks if mark.status in statuses]


@dataclass(frozen=True)
class Grade:
    suite: int | None  # None for the lab's own samples
    criterion: Criterion
    parts: list[Part]
    ungraded: Sequence[Message] = ()  # own samples that have an answer, but no sure result

    def having(self, *statuses: str) -> list[Mark]:
        return [mark for part in self.parts for mark in part.having(*statuses)]

    @property
    def conclusion(self) -> str:
        if self.having("wrong"):
            return "fail"
        return "incomplete" if self.having("missing") or self.ungraded else "pass"


def grade_answers(sheet: AnswerSheet, criterion: Criterion) -> Grade:
    by_part: dict[tuple[str, bool], list[Case]] = {}
    for case in suite(sheet.suite).values() if sheet.own is None else sheet.own:
        if not (case.by_hplc and criterion.no_hplc):
            by_part.setdefault(case.part, []).append(case)
    parts = [
        _part(cases, sheet, criterion)
        for cases in by_part.values()
        if any(case.id in sheet.answers for case in cases)
    ]
    if not parts and sheet.ungraded:
        raise NetheatError(sheet.ungraded[0])
    if not parts:
        raise NetheatError(
            Message("there are no answers; fill the answer column with the net heat to report")
        )
    return Grade(sheet.suite if sheet.own is None else None, criterion, parts, sheet.ungraded)


def _part(cases: Sequence[Case], sheet: AnswerSheet, criterion: Criterion) -> Part:
    answers = [sheet.answers[case.id] for case in cases if case.id in sheet.answers]
    given = {"net_heat"}.union(*(each.values for each in answers))
    outputs = [name for name in OUTPUTS.values() if name in given]
    exact = Calculator(criterion.rounding)
    inexact_in = {each.case.id: each.wrong_outputs(exact) for each in answers}
    if len(answers) > _MOST_FITTED:
        half = _MOST_FITTED // 2
        wrong = [each for each in answers if inexact_in[each.case.id]]
        right = [each for each in answers if not inexact_in[each.case.id]]
        answers = wrong[:: -(-len(wrong) // half) or 1] + right[:: -(-len(right) // half) or 1]

    @cache
    def diagnosis(output: str) -> Diagnosis:
        numbers = [Answer(x.case, {output: x.values.get(output)}) for x in answers]
        numbers = [each for each in numbers if each.values[output] is not None]
        found = diagnose(numbers, output) if numbers else Diagnosis()
        calculator = found.calculator and with_plainest_ties(numbers, found.calculator, exact.ties)
        return replace(found, calculator=calculator)

    accepted = exact if criterion.strict else _permitted(answers, exact, diagnosis)

    def mark(case: Case) -> Mark:
        answer, expected = sheet.answers.get(case.id, Answer(case, {})), next(exact.answers(case))
        statuses = dict.fromkeys(answer.values, "right")
        inexact = inexact_in[case.id] if answer.values else []
        unexcused = inexact and answer.wrong_outputs(accepted)
        statuses |= dict.fromkeys(inexact, "variant")
        if unexcused:  # a value that is just as expected is never the one to blame
            statuses |= dict.fromkeys(set(inexact) & set(unexcused) or inexact, "wrong")
        values = {
            name: Value(
                to_decimal(expected[name], case.formula.places),
                sheet.texts.get(case.id, {}).get(name),
                answer.values.get(name),
                statuses.get(name, "missing"),
            )
            for name in outputs
        }
        return Mark(case, values)

    marks = list(map(mark, cases))
    variants = list(_variants_used(accepted, [each.case for each in answers], outputs, exact.ties))
    causes = list(_causes(marks, outputs, criterion, diagnosis))
    return Part(*cases[0].part, outputs, marks, variants, causes)


def _permitted(
    answers: Sequence[Answer], exact: Calculator, diagnosis: Callable[[str], Diagnosis]
) -> Calculator:
    """A right calculator with the lab's variants. Beside a fault, some fit only by chance."""
    calculator, missed = best_fit(answers, Calculator("float-ties"), variant_sets(answers))
    if missed and (found := diagnosis("net_heat")).causes:
        if found.calculator:
            return Calculator(found.calculator.ties, found.calculator.variants)
        if 3 * len(missed) > len(answers):
            return exact
    return with_plainest_ties([x for x in answers if x not in missed], calculator, exact.ties)


def _variants_used(
    calculator: Calculator, cases: Sequence[Case], outputs: Sequence[str], rule: str
) -> Iterator[VariantUsed]:
    for code in _codes(calculator, rule):
        own = {each for each in calculator.variants if each.code == code}
        without = replace(calculator, variants=calculator.variants - own)
        without = without if own else replace(without, ties=rule)
        pairs = [
            (values, list(without.answers(case)))
            for case in cases
            for values in calculator.answers(case)
        ]
        effects = {
            name: max(min(abs(one[name] - x[name]) for x in others) for one, others in pairs)
            for name in outputs
        }
        yield VariantUsed(
            code,
            sorted((each.of for each in own if each.of), key=str),
            {name: to_decimal(size, cases[0].formula.places) for name, size in effects.items()},
        )


def _codes(calculator: Calculator, rule: str) -> list[str]:
    codes = {each.code for each in calculator.variants} | ({calculator.ties} - {rule})
    return [code for code in VARIANTS if code in codes]


def _causes(
    marks: Sequence[Mark],
    outputs: Sequence[str],
    criterion: Criterion,
    diagnosis: Callable[[str], Diagnosis],
) -> Iterator[tuple[str, Cause]]:
    """A fault in the net heat is most likely that of the other outputs too."""
    faulty = [x for x in outputs if any(mark.values[x].status == "wrong" for mark in marks)]
    for output in ["net_heat"] if "net_heat" in faulty else faulty:
        values = (mark.values[output] for mark in marks)
        wrong = {each.number is None for each in values if each.status == "wrong"}
        if False in wrong:
            yield from ((output, cause) for cause in _explained(diagnosis(output), criterion))
        if True in wrong:
            yield output, _NO_NUMBER


def _explained(diagnosis: Diagnosis, criterion: Criterion) -> list[Cause]:
    calculator = diagnosis.calculator
    codes = _codes(calculator, criterion.rounding) if criterion.strict and calculator else []
    return [*diagnosis.causes, *(Cause(code, _as_fault(code)) for code in codes)] or [UNKNOWN]


def _as_fault(code: str) -> Message:
    """A permitted variant, where none is permitted."""
    if code == "float-ties":
        return joined([joined([VARIANTS[code], "."], ""), *rounding_advice()], " ")
    if code in TIE_RULES:
        meaning = Message("if that is your rule")
        return Question("rounding", VARIANTS[code], Setting("rounding", code, meaning=meaning))
    return Message("{variant}. A strict check does not permit that.", variant=VARIANTS[code])
