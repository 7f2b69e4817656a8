"""What a report says of how far its result can be trusted: r, R, U and the check of parallels."""

from collections.abc import Iterator
from decimal import Decimal

from netheat._i18n import Message, joined
from netheat._methods.flags import Flag
from netheat._methods.precision import COVERAGE_FACTOR, R_IN_DEVIATIONS
from netheat._reports.document import DASH
from netheat._screening.repeatability import before_sulfur, spread
from netheat._screening.sample import Sample, amount


def figure(sample: Sample, name: str = "net_heat") -> object:
    """One of the results, as printed. Determinations that disagree have none in common, so each
    has its own."""
    if sample.flags & Flag.BEYOND_REPEATABILITY and sample.determinations and getattr(sample, name):
        return _of_each(sample, name)
    return _printed(sample, name, getattr(sample, name))


def _of_each(sample: Sample, name: str) -> Message:
    values = (_printed(sample, name, getattr(each, name)) for each in sample.determinations)
    return joined((value or DASH for value in values), "; ")


def _printed(sample: Sample, name: str, value: Decimal | None) -> Decimal | None:
    return value if name == "volumetric" else sample.in_unit(value)


def result_figure(sample: Sample) -> object:
    """With its U."""
    if sample.uncertainty is None:
        return figure(sample)
    return joined([figure(sample), sample.in_unit(sample.uncertainty.value)], " ±\u00a0")


def stated_result(sample: Sample) -> Message:
    """With its U and its unit."""
    value = result_figure(sample)
    return amount(joined(["(", value, ")"], "") if sample.uncertainty else value, sample.unit)


def precision_sentence(sample: Sample) -> Message:
    formula = sample.formula
    return Message(
        "Repeatability r = {r}; reproducibility R = {R}.",
        r=_on_basis_of_r(sample, formula.repeatability),
        R=sample.amount(formula.reproducibility),
    )


def _on_basis_of_r(sample: Sample, value: Decimal) -> Message:
    if not before_sulfur(sample.formula):
        return sample.amount(value)
    return Message("{name} ({label})", name=sample.amount(value), label=Message("sulfur-free"))


def uncertainty_sentence(sample: Sample) -> Message | None:
    if sample.uncertainty is None:
        return None
    origin = Message("It is the laboratory's own estimate.")
    if sample.uncertainty.from_r:
        origin = Message(
            "The standard gives no uncertainty: the program derives U from the reproducibility, as "
            "{factor} R / {divisor}, so it covers the scatter of the inputs between laboratories.",
            factor=COVERAGE_FACTOR,
            divisor=R_IN_DEVIATIONS,
        )
    value = Message(
        "Expanded uncertainty U = {value}, with a coverage factor k = {factor} (about 95 %).",
        value=sample.amount(sample.uncertainty.value),
        factor=COVERAGE_FACTOR,
    )
    bias = Message("U leaves out the bias of the correlation against a calorimeter.")
    return joined([value, origin, bias], " ")


def passed_check(sample: Sample, with_results: bool) -> Message | None:
    """Of parallel determinations that agree. With no results, the sentence suits many samples."""
    if not sample.determinations or sample.flags & Flag.BEYOND_REPEATABILITY:
        return None
    passed = Message(
        "The repeatability check passed: the results of the parallel determinations differ by no "
        "more than r."
    )
    results = [_results(sample)] if with_results else []
    return joined([passed, *results, *_manner(sample)], " ")


def failed_check(sample: Sample) -> Message | None:
    if not sample.flags & Flag.BEYOND_REPEATABILITY:
        return None
    failed = Message(
        "The repeatability check failed: the results of the parallel determinations do not agree "
        "within r = {r}.",
        r=sample.amount(sample.formula.repeatability),
    )
    if not sample.determinations:
        return failed
    mean = Message(
        "Their mean inputs give {value}, which is not accepted as the result; the test should be "
        "repeated.",
        value=sample.amount(sample.net_heat),
    )
    return joined([failed, _results(sample), *_manner(sample), mean], " ")


def _results(sample: Sample) -> Message:
    results = amount(_of_each(sample, "net_heat"), sample.unit)
    difference = spread(sample.formula, sample.determinations)
    if difference is None:
        return Message("Results: {results}; a dash marks inputs that give none.", results=results)
    return Message(
        "Results: {results}; the difference is {difference}.",
        results=results,
        difference=_on_basis_of_r(sample, difference),
    )


def _manner(sample: Sample) -> Iterator[Message]:
    if len(sample.determinations) > 2:
        yield Message(
            "The standard gives r for two results; of more, the highest and the lowest are "
            "compared."
        )
    if sample.shares_inputs:
        yield Message("An input that was not measured again is the same in each determination.")
