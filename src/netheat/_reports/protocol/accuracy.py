"""What a report says of how far its result can be trusted: r, R, U and the check of parallels."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from netheat._i18n import Message, joined
from netheat._methods.flags import Flag
from netheat._methods.precision import COVERAGE_FACTOR, R_IN_DEVIATIONS
from netheat._reports.document import DASH
from netheat._screening.repeatability import before_sulfur, spread
from netheat._screening.sample import Sample, amount


def _each(values: Sequence[Decimal | None]) -> Message:
    return joined((DASH if value is None else value for value in values), "; ")


def _of_determinations(sample: Sample) -> Message:
    return _each([sample.in_unit(each.net_heat) for each in sample.determinations])


def net_heat_figure(sample: Sample) -> object:
    """In the sample's unit. Determinations that disagree have no one result, so each is given."""
    if sample.flags & Flag.BEYOND_REPEATABILITY and sample.determinations:
        return _of_determinations(sample)
    return sample.in_unit(sample.net_heat)


def volumetric_figure(sample: Sample) -> object:
    if sample.flags & Flag.BEYOND_REPEATABILITY and sample.determinations and sample.volumetric:
        return _each([each.volumetric for each in sample.determinations])
    return sample.volumetric


def result_figure(sample: Sample) -> object:
    """With its U."""
    if sample.uncertainty is None:
        return net_heat_figure(sample)
    return joined([net_heat_figure(sample), sample.in_unit(sample.uncertainty.value)], " ±\u00a0")


def stated_result(sample: Sample) -> Message:
    """With its U and its unit."""
    figure = result_figure(sample)
    return amount(joined(["(", figure, ")"], "") if sample.uncertainty else figure, sample.unit)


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


def passed_check(sample: Sample, with_results: bool = True) -> Message | None:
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
    results = amount(_of_determinations(sample), sample.unit)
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
