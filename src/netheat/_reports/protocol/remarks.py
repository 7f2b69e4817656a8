"""A result's warnings, in sentences. Each says whether it is the standard's rule or our own."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from netheat._i18n import Message, joined, located
from netheat._methods.catalog import LABELS, TEST_LABELS, UNITS
from netheat._methods.constants import BTU_LB, SULFUR_USUAL, Formula, Range
from netheat._methods.flags import Flag
from netheat._reports.protocol.accuracy import failed_check
from netheat._screening.sample import Sample

_PLAIN = {
    Flag.MISSING_INPUT: Message("A required input is missing."),
    Flag.IMPOSSIBLE_INPUT: Message(
        "An input is impossible, or the distillation temperatures are out of order."
    ),
    Flag.OUTSIDE_TABLE: Message(
        "The inputs are outside table 1, and procedure B does not extrapolate."
    ),
    Flag.MISPRINTED_CELL: Message(
        "The interpolation uses a cell of table 1 that differs from formula (1), most likely by "
        "a misprint; it is taken as printed."
    ),
}
_MUCH_SULFUR = Message(
    "Sulfur is above {most} %, which is unusual for an aviation fuel. This is the program's own "
    "check; the standard sets no range for sulfur.",
    most=SULFUR_USUAL,
)


def symbols(formula: Formula) -> tuple[str, ...]:
    """The standard's letters for composition, density and mean temperature."""
    if formula.method != "d3338":
        return "A", "ρ"
    return ("A", "G", "V") if formula.inputs[1] == "api_gravity" else ("A", "D", "T")


def flag_remarks(sample: Sample) -> Iterator[Message]:
    """The sulfur basis is stated with the result, and is not among them."""
    flags, formula = sample.flags, sample.formula
    yield from (sentence for flag, sentence in _PLAIN.items() if flags & flag)
    if flags & Flag.SUSPECT_INPUT:
        doubt = Message("By the program's own check an input is in doubt")
        yield joined([joined([doubt, *sample.doubts], ". "), "."], "")
    yield from filter(None, [failed_check(sample)])
    if flags & Flag.OUTSIDE_DATA:
        yield from _outside_data(sample)
    if flags & Flag.BEYOND_2_SD:
        yield Message(
            "{inputs}: more than two standard deviations from the mean in table 1; §5.1 calls "
            "the correlation useful within two.",
            inputs=_named(_outside(sample, formula.within_deviations(2))),
        )
    if flags & Flag.PRECISION_UNDEFINED and formula.precision_range:
        low, high = formula.precision_range
        outside = Message(
            "The result is outside {low} to {high}, where the method's precision is "
            "established (§1.1).",
            low=sample.in_unit(low),
            high=sample.amount(high),
        )
        corrected = Message(
            "The lower bound is the program's conversion of that clause's 17280 Btu/lb; "
            "GOST 34194-2017 prints 40.10 MJ/kg."
        )
        yield outside if formula.unit == BTU_LB else joined([outside, corrected], " ")


def spread_note(sample: Sample) -> Message | None:
    """True of most jet fuels, so a report leaves it out."""
    if sample.flags & (Flag.BEYOND_1_SD | Flag.BEYOND_2_SD) != Flag.BEYOND_1_SD:
        return None
    return Message(
        "{inputs}: between one and two standard deviations from the mean in table 1, which §5.1 "
        "allows.",
        inputs=_named(_outside(sample, sample.formula.within_deviations(1))),
    )


def _outside_data(sample: Sample) -> Iterator[Message]:
    formula, outside = sample.formula, _outside(sample, sample.formula.fitted)
    if not sample.inputs:  # a bare Result does not say which it is
        yield Message(
            "An input is outside the range that the method covers, or sulfur is above {most} %, "
            "which is the program's own check.",
            most=SULFUR_USUAL,
        )
    for place, label in outside.items():
        (low, high), form = formula.fitted[place], formula.inputs[(0, 1, 3)[place]]
        span = Message("from {low} to {high} {unit}", low=low, high=high, unit=UNITS[form])
        if formula.method != "d3338":
            remark = Message(
                "outside table 1, which runs {span}. This is the program's own check; the "
                "standard states no range for procedure A.",
                span=span,
            )
        elif place and formula.unit != BTU_LB:
            remark = Message(
                "outside the data behind the correlation, which run {span} (the range of note 3, "
                "converted to SI by the program).",
                span=span,
            )
        else:
            remark = Message(
                "outside the data behind the correlation, which run {span} (note 3).", span=span
            )
        yield located(label, remark)
    if sample.inputs and (sample.inputs[2] or 0) > SULFUR_USUAL:
        yield _MUCH_SULFUR


def _outside(sample: Sample, ranges: Sequence[Range]) -> dict[int, Message]:
    """By place in `ranges`, the names of the inputs that lie outside them."""
    if not sample.inputs:
        return {}
    first, density, _, *temperatures = (each or Fraction(0) for each in sample.inputs)
    values = first * sample.formula.aromatics_factor, density, sum(temperatures, Fraction(0)) / 3
    labels = (
        LABELS[sample.formula.inputs[0]],
        TEST_LABELS["density"],
        Message("Mean distillation temperature"),
    )
    return {at: labels[at] for at, span in enumerate(ranges) if not span.holds(values[at])}


def _named(outside: dict[int, Message]) -> Message:
    return joined(outside.values(), "; ") if outside else Message("One of the inputs")
