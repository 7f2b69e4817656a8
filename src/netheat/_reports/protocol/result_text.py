"""One result in words."""

from dataclasses import replace

from netheat._i18n import Message, Translator, located
from netheat._methods.catalog import METHOD_NAMES
from netheat._methods.evaluate import Result
from netheat._methods.flags import Flag
from netheat._methods.precision import formula_of
from netheat._reports.protocol.accuracy import (
    precision_sentence,
    stated_result,
    uncertainty_sentence,
)
from netheat._reports.protocol.conformity import (
    borderline_remark,
    conditional_remark,
    decision_rule,
    norm_phrase,
)
from netheat._reports.protocol.input_remarks import input_remarks
from netheat._reports.protocol.remarks import flag_remarks, spread_note
from netheat._screening.sample import Sample, amount, result_decimal, sulfur_basis
from netheat._screening.verdict import VERDICTS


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


def result_lines(sample: Sample, heat_unit: str | None = None) -> list[Message]:
    sample = replace(sample, heat_unit=heat_unit or sample.heat_unit)
    formula, flags = sample.formula, sample.flags
    method = Message("Method: {name}", name=METHOD_NAMES[formula.method])
    if sample.net_heat is None:
        return [Message("There is no result."), method, *flag_remarks(sample)]
    lines = [
        Message(
            "Net heat of combustion: {value}, {basis}",
            value=stated_result(sample),
            basis=sulfur_basis(flags),
        )
    ]
    if not flags & Flag.SULFUR_UNKNOWN:
        lines.append(
            Message(
                "Before the sulfur correction: {value}",
                value=sample.amount(sample.sulfur_free),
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
        lines.append(precision_sentence(sample))
    lines += filter(None, [uncertainty_sentence(sample)])
    if verdict := sample.verdict:
        lines.append(located(norm_phrase(sample, verdict.limit), VERDICTS[verdict.code]))
        lines += filter(None, [conditional_remark(sample), verdict.band and decision_rule(sample)])
        lines += verdict.limit.caveats()
    warnings = [*flag_remarks(sample), *filter(None, [borderline_remark(sample)])]
    notes = [*input_remarks(sample), *filter(None, [spread_note(sample)])]
    return (
        lines
        + [Message("Warning: {text}", text=each) for each in warnings]
        + [Message("Note: {text}", text=each) for each in notes]
    )
