"""The usual mistakes of a home-made calculator, each as the answer that it would give."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from netheat._conformance.cases import Case
from netheat._i18n import Message
from netheat._methods.constants import BTU_LB, FORMULAS, MJ_PER_BTU, Formula
from netheat._methods.reference import compute, round_to
from netheat._questions import Question, Setting

MISTAKES = {
    "first-rounding-skipped": Message(
        "The sulfur-free value is not rounded before the sulfur correction. D3338 §7 rounds twice."
    ),
    "early-rounding": Message(
        "The sulfur-free value is rounded before the sulfur correction. D4529 rounds only once."
    ),
    "mean-rounded": Message("The mean temperature is rounded to a whole degree. Use it unrounded."),
    "mean-rounded-tenths": Message(
        "The mean temperature is rounded to a tenth of a degree. Use it unrounded."
    ),
    "hplc-missing": Message(
        "The HPLC factor is missing. Multiply such aromatics by 25/26.5 (D3338 §6.1.2)."
    ),
    "hplc-rounded": Message(
        "The HPLC factor is taken as 0.9434. The standard allows that; these cases use 25/26.5."
    ),
    "sulfur-ignored": Message("Sulfur is ignored. Apply the sulfur correction."),
    "other-sulfur": Message(
        "The other method's sulfur correction is used. D3338 and D4529 each have their own."
    ),
    "other-procedure": Message(
        "Procedures A and B are confused. A is the formula, and B interpolates table 1."
    ),
    **{
        rule: Question(
            "rounding", cause, Setting("rounding", rule, meaning=Message("if that is your rule"))
        )
        for rule, cause in (
            ("half-even", Message("Ties are rounded half to even")),
            ("half-up", Message("Ties are rounded half up")),
        )
    },
    "not-rounded": Message(
        "The result is not rounded. Round the value itself, not only its display."
    ),
    "truncated": Message("The result is cut off, not rounded."),
}
FLOAT_TIES = Message(
    "Only exact ties are wrong: binary floating point puts them just beside the half. "
    "Use decimal arithmetic, or round to 9 places first."
)


def mistaken_answer(
    case: Case, mistakes: Collection[str], rounding: str, formula: Formula | None = None
) -> Fraction:
    formula, inputs = formula or case.formula, case.exact_inputs
    places, is_d3338 = formula.places, case.method == "d3338"
    rounding = next((rule for rule in ("half-even", "half-up") if rule in mistakes), rounding)
    if "other-procedure" in mistakes and not is_d3338:
        in_table = all(
            span.holds(value or Fraction(0))
            for span, value in zip(formula.fitted, inputs, strict=False)
        )
        formula = FORMULAS["B" if case.method == "d4529" and in_table else "A"]
    if "aromatics_hplc" in case.inputs:
        factors = {"hplc-missing": Fraction(1), "hplc-rounded": Fraction("0.9434")}
        factor = next(
            (factors[name] for name in factors if name in mistakes), formula.aromatics_factor
        )
        formula = replace(formula, aromatics_factor=factor)
    for name, digits in (("mean-rounded", 0), ("mean-rounded-tenths", 1)):
        if name in mistakes and "t10" in "".join(case.inputs):
            inputs[3:] = [round_to(sum(filter(None, inputs[3:]), Fraction(0)) / 3, digits)] * 3

    value = compute(formula, inputs).exact_sulfur_free
    if ("first-rounding-skipped" not in mistakes) if is_d3338 else ("early-rounding" in mistakes):
        value = (
            _cut(value, places) if "truncated" in mistakes else round_to(value, places, rounding)
        )
    sulfur = Fraction(0) if "sulfur-ignored" in mistakes else inputs[2] or Fraction(0)
    constant = Fraction(formula.coefficients["S"])
    if "other-sulfur" in mistakes:
        constant = Fraction(FORMULAS["A" if is_d3338 else "si"].coefficients["S"])
        constant /= Fraction(MJ_PER_BTU) if formula.unit == BTU_LB else 1
    if is_d3338 != ("other-sulfur" in mistakes):
        value = value * (1 - sulfur / 100) + constant * sulfur
    else:
        value -= constant * sulfur
    if "not-rounded" in mistakes:
        return value
    return _cut(value, places) if "truncated" in mistakes else round_to(value, places, rounding)


def _cut(value: Fraction, places: int) -> Fraction:
    return Fraction(int(value * 10**places), 10**places)


def is_tie(case: Case) -> bool:
    working = compute(case.formula, case.exact_inputs)
    steps = [working.exact_net_heat, *[working.exact_sulfur_free] * (case.method == "d3338")]
    return any(value * 10**case.formula.places % 1 == Fraction(1, 2) for value in steps)


def typos(value: Decimal) -> Iterator[Decimal]:
    """One slip: a digit changed, dropped, doubled or swapped; the sign; a short copy."""
    text = f"{abs(value):f}"
    slips = []
    for at, digit in enumerate(text):
        before, after = text[:at], text[at + 1 :]
        slips += [before + after[:1] + digit + after[1:]]
        if digit != ".":
            slips += [before + other + after for other in (*"0123456789", "", digit * 2)]
            slips += (
                [f"{round(abs(value), len(before.partition('.')[2])):f}", before]
                if "." in before
                else []
            )
    candidates = [Decimal(slip).copy_sign(value) for slip in slips if slip.strip(".")]
    return (
        each
        for each in dict.fromkeys([*candidates, -value, value * 10, value / 10])
        if each != value
    )
