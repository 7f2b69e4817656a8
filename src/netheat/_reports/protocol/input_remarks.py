"""What was done to the inputs, in sentences."""

from collections.abc import Iterator

from netheat._i18n import Message, joined, located, quoted
from netheat._methods.catalog import TEMPERATURES, UNIT_NAMES, UNITS
from netheat._methods.constants import BTU_LB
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
