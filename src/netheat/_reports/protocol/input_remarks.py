"""What was done to the inputs, and where they depart from the edition that a report cites."""

from collections.abc import Iterator, Mapping

from netheat._i18n import Message, joined, located, quoted
from netheat._methods.catalog import TEMPERATURES, UNIT_NAMES, UNITS
from netheat._methods.constants import BTU_LB
from netheat._methods.editions import Edition
from netheat._reading.meaning.designations import designations
from netheat._reading.meaning.vocabulary import fold
from netheat._screening.fuels import grade_key, is_aviation_fuel
from netheat._screening.input_methods import unlisted
from netheat._screening.limits import built_in
from netheat._screening.sample import Measured, Sample


def input_remarks(sample: Sample) -> list[Message]:
    remarks = []
    for measured in sample.measured:
        remarks += [located(measured.label, each) for each in _as_given(measured)]
        if sample.target_form(measured) != measured.form:
            remarks.append(_conversion(sample, measured))
    return list(dict.fromkeys(remarks))


def _as_given(measured: Measured) -> Iterator[Message]:
    unit = UNITS[measured.form]
    if measured.written_in:
        yield Message(
            "converted from {old} to {unit}.", old=UNIT_NAMES[measured.written_in], unit=unit
        )
    if measured.words:
        yield Message("given as {text}, and taken as 0.", text=quoted(measured.words))
    elif measured.censored:
        yield Message(
            "given as less than {value} {unit}; that bound is used.",
            value=measured.value,
            unit=unit,
        )
    if measured.averaged:
        yield Message("the mean of {count} parallel determinations.", count=measured.averaged)


def _conversion(sample: Sample, measured: Measured) -> Message:
    target = sample.target_form(measured)
    if measured.input in TEMPERATURES:
        return Message("Temperatures are converted to {unit} without rounding.", unit=UNITS[target])
    if measured.input == "aromatics":
        remark = Message("Aromatics by HPLC are multiplied by 25/26.5 (§6.1.2).")
        beyond = Message("The clause names only the SI formula; the program extends it.")
        return joined([remark, beyond], " ") if sample.formula.unit == BTU_LB else remark
    if target == "density":
        remark = Message(
            "{label} is converted to 15 °C by the formula of table 54B of ASTM D1250, and rounded "
            "to 0.1 kg/m³.",
            label=measured.label,
        )
    elif measured.form in ("relative_density", "density_60f"):
        remark = Message("{label} is converted to °API, and rounded to 0.1.", label=measured.label)
    else:
        remark = Message(
            "{label} is converted to 60 °F by the formula of table 54B of ASTM D1250, then to "
            "°API, and rounded to 0.1.",
            label=measured.label,
        )
    glass = Message("No correction for the expansion of the hydrometer's glass is applied.")
    return remark if measured.temperature is None else joined([remark, glass], " ")


def method_remarks(
    sample: Sample, edition: Edition, verifications: Mapping[str, str]
) -> Iterator[Message]:
    """`verifications` are the lab's own records, by method."""
    records = {name: record for each, record in verifications.items() for name in _names(each)}
    for measured in sample.measured:
        stated = designations(measured.method) or tuple(filter(None, [measured.method]))
        admitted = edition.admitted(measured.test)
        if remark := unlisted(measured.test, stated, admitted, edition.designation):
            verified = [
                Message("The laboratory has verified its use: {record}.", record=record.rstrip("."))
                for name in _names(measured.method)
                if (record := records.get(name))
            ]
            yield joined([joined([remark, "."], ""), *verified[:1]], " ")


def _names(method: str) -> tuple[str, ...]:
    return designations(method) or (fold(method),)


def scope_remark(fuel: str, edition: Edition) -> Message | None:
    """D3338 is for any aviation fuel (§1.1), and D4529 only for those that it lists."""
    listed = edition.fuels
    known = [limit for limit in built_in() if limit.is_named(fuel)]
    documents = {*designations(fuel), *(limit.document for limit in known)}
    if (
        not grade_key(fuel)
        or (edition.method == "d3338" and is_aviation_fuel(fuel))
        or grade_key(fuel) in map(grade_key, listed.grades)
        or documents.intersection(listed.specifications)
    ):
        return None
    return Message(
        "The fuel {fuel} is not among the aviation fuels named in the scope of {edition}.",
        fuel=quoted(fuel),
        edition=edition.designation,
    )
