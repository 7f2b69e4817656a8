"""One result in words."""

from decimal import Decimal

from netheat._i18n import Message, Translator
from netheat._methods.catalog import METHOD_NAMES, UNIT_NAMES
from netheat._methods.constants import Formula
from netheat._methods.evaluate import Result
from netheat._methods.flags import Flag
from netheat._methods.precision import formula_of
from netheat._reports.protocol.remarks import borderline_remark, flag_remarks, input_remarks
from netheat._screening.sample import Sample, result_decimal, sulfur_basis


def format_result(result: Result, *, lang: str = "en") -> str:
    """One result as lines of text in "en" or "ru": value, sulfur basis, method and warnings.

    >>> from netheat import d4529
    >>> print(format_result(d4529(aniline_point=58.5, density=795.5, sulfur=0.12)).splitlines()[0])
    Net heat of combustion: 43.298 MJ/kg, corrected for sulfur
    """
    if not isinstance(result.net_heat, float):
        raise TypeError("format_result takes the result of a call on scalars")
    formula = formula_of(result.method, result.unit)
    sample = Sample(formula, "", Flag(result.flags))
    if not sample.flags & Flag.UNUSABLE:
        sample.net_heat, sample.sulfur_free, sample.volumetric = (
            None if value is None else result_decimal(value, formula.places)
            for value in (result.net_heat, result.sulfur_free, result.volumetric)
        )
    return "\n".join(map(Translator(lang), result_lines(sample)))


def amount(value: Decimal | None, unit: str) -> Message:
    return Message("{value} {unit}", value=value, unit=UNIT_NAMES[unit])


def precision_sentence(formula: Formula) -> Message:
    return Message(
        "Repeatability r = {r}; reproducibility R = {R}.",
        r=amount(formula.repeatability, formula.unit),
        R=amount(formula.reproducibility, formula.unit),
    )


def result_lines(sample: Sample) -> list[Message]:
    formula, flags = sample.formula, sample.flags
    method = Message("Method: {name}", name=METHOD_NAMES[formula.method])
    if sample.net_heat is None:
        return [Message("There is no result."), method, *flag_remarks(flags, formula)]
    lines = [
        Message(
            "Net heat of combustion: {value}, {basis}",
            value=amount(sample.net_heat, formula.unit),
            basis=sulfur_basis(flags),
        )
    ]
    if not flags & Flag.SULFUR_UNKNOWN:
        lines.append(
            Message(
                "Before the sulfur correction: {value}",
                value=amount(sample.sulfur_free, formula.unit),
            )
        )
    if sample.volumetric is not None:
        lines.append(
            Message(
                "Volumetric net heat: {value}, sulfur-free",
                value=amount(sample.volumetric, "MJ/dm3"),
            )
        )
    lines.append(method)
    if not flags & Flag.PRECISION_UNDEFINED:
        lines.append(precision_sentence(formula))
    if sample.limit:
        lines.append(
            Message(
                "Limit of {document}, not less than {value}: {verdict}",
                document=sample.limit.document,
                value=amount(sample.limit.least(formula.unit), formula.unit),
                verdict=Message("pass") if sample.passes else Message("fail"),
            )
        )
    warnings = [
        *flag_remarks(flags & Flag.WARNINGS, formula),
        *filter(None, [borderline_remark(sample)]),
    ]
    notes = [
        *input_remarks(sample),
        *([] if flags & Flag.BEYOND_2_SD else flag_remarks(flags & Flag.BEYOND_1_SD, formula)),
    ]
    return (
        lines
        + [Message("Warning: {text}", text=each) for each in warnings]
        + [Message("Note: {text}", text=each) for each in notes]
    )
