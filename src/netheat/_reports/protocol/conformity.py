"""Whether a report may draw a conclusion, and the words for it."""

from collections.abc import Iterator

from netheat._i18n import Message, joined, quoted
from netheat._methods.constants import BTU_LB, MJ_KG
from netheat._methods.flags import Flag
from netheat._reports.document import DASH
from netheat._screening.limits import Limit
from netheat._screening.sample import Sample, amount
from netheat._screening.verdict import MOST_SULFUR

VERDICT_WORDS = {
    "pass": Message("conforms"),
    "fail": Message("does not conform"),
    "conditional-pass": Message("conditionally conforms"),
    "conditional-fail": Message("conditionally does not conform"),
}
SIMPLE_RULE = Message(
    "Decision rule: simple acceptance; the rounded result is compared with the norm, with no "
    "guard band."
)


def guarded_rule(band: object) -> Message:
    """`band` is U with its unit."""
    return Message(
        "Decision rule: a guard band of U = {band}. A rounded result at least U above the norm "
        "conforms. One from the norm up to that conditionally conforms. One at most U below the "
        "norm conditionally does not conform, and a lower one does not conform.",
        band=band,
    )


def decision_rule(sample: Sample) -> Message | None:
    if sample.verdict is None:
        return None
    band = sample.verdict.band
    return guarded_rule(sample.amount(band.value)) if band else SIMPLE_RULE


def conditional_remark(sample: Sample) -> Message | None:
    if not (sample.verdict and sample.verdict.conditional):
        return None
    if sample.passes:
        return Message(
            "The result meets the norm, but by less than U, so the true value may be below it."
        )
    return Message(
        "The result is below the norm, but by no more than U, so the true value may meet it."
    )


def verdict_word(sample: Sample) -> object:
    return VERDICT_WORDS[sample.verdict.code] if sample.verdict else DASH


def withhold_if_unsafe(sample: Sample) -> None:
    """Screening gives the verdict that it is asked for. A signed report needs more."""
    if sample.net_heat is not None and (reason := _obstacle(sample)):
        sample.withheld = Message("Conformity was not assessed: {reason}.", reason=reason)
        sample.verdict, sample.flags = None, sample.flags & ~Flag.BORDERLINE


def _obstacle(sample: Sample) -> Message | None:
    limit, fuel = sample.limit, str(sample.details.get("fuel", ""))
    if sample.flags & Flag.BEYOND_REPEATABILITY:
        return Message("the parallel determinations do not agree")
    if limit and not limit.covers(fuel):
        return Message(
            "the norm of {document} is for {names}, and the fuel is {fuel}",
            document=limit.document,
            names=joined(limit.names[:3]),
            fuel=quoted(fuel),
        )
    if limit is None or limit.standing == "unconfirmed":
        return Message("there is no confirmed norm for this fuel")
    return Message("an input is in doubt") if sample.flags & Flag.SUSPECT_INPUT else None


def norm_phrase(sample: Sample, limit: Limit) -> Message:
    value = sample.amount(limit.least(sample.formula.unit))
    if limit.is_converted(sample.formula.unit):
        value = Message(
            "{value}, which the program converts to {converted}",
            value=amount(limit.minimum, MJ_KG),
            converted=amount(limit.minimum_btu, BTU_LB),
        )
    if not limit.document:
        return Message("Norm given by the laboratory, not less than {value}", value=value)
    return Message(
        "Norm of {document}, not less than {value}", document=limit.document, value=value
    )


def requirement(sample: Sample) -> Message | None:
    return joined([norm_phrase(sample, sample.limit), "."], "") if sample.limit else None


def caveats(sample: Sample) -> Iterator[Message]:
    """Why there is no conclusion, or else what qualifies it."""
    yield from filter(
        None, [sample.withheld, conditional_remark(sample), borderline_remark(sample)]
    )
    if limit := sample.limit:
        yield from limit.caveats()
        if limit.standing == "secondary":
            yield Message(
                "The norm is taken from a secondary source, not from {document} itself.",
                document=limit.document,
            )


def borderline_remark(sample: Sample) -> Message | None:
    if not (sample.flags & Flag.BORDERLINE and sample.verdict):
        return None
    if sample.verdict.near and sample.verdict.conditional:
        return None  # the verdict says so itself
    if sample.verdict.near:
        return Message(
            "The result is within 0.59 R of the limit, where a single result proves "
            "nothing either way (ISO 4259)."
        )
    return Message(
        "Sulfur is unknown; at up to {sulfur} % it could bring the result below the limit.",
        sulfur=MOST_SULFUR,
    )


def conclusion(sample: Sample) -> Message | None:
    if sample.limit is None:
        return None
    if not sample.limit.document:
        return Message(
            "Conclusion: the sample {verdict} to the given norm in net heat of combustion. No "
            "other property was assessed.",
            verdict=verdict_word(sample),
        )
    return Message(
        "Conclusion: the sample {verdict} to {document} in net heat of combustion. No "
        "other property was assessed.",
        verdict=verdict_word(sample),
        document=sample.limit.document,
    )
