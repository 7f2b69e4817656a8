"""A result's warnings and conversions, in sentences."""

from netheat._i18n import Message, joined, located
from netheat._methods.catalog import LABELS, TEMPERATURES, UNIT_NAMES, UNITS
from netheat._methods.constants import SULFUR_USUAL, Formula
from netheat._methods.flags import Flag
from netheat._screening.sample import Measured, Sample
from netheat._screening.verdict import MOST_SULFUR


def flag_remarks(flags: int, formula: Formula) -> list[Message]:
    """Warnings, then notes. The sulfur basis is stated with the result, and is not among them."""
    spans = [
        Message(
            "{symbol} from {low} to {high} {unit}",
            symbol=symbol,
            low=low,
            high=high,
            unit=UNITS[form],
        )
        for symbol, (low, high), form in zip(
            symbols(formula), formula.fitted, formula.inputs[:2] + formula.inputs[3:], strict=False
        )
    ]
    low, high = formula.precision_range or (0, 0)
    sentences = {
        Flag.MISSING_INPUT: Message("A required input is missing."),
        Flag.IMPOSSIBLE_INPUT: Message(
            "An input is impossible, or the distillation temperatures are out of order."
        ),
        Flag.OUTSIDE_TABLE: Message(
            "The inputs are outside table 1, and procedure B does not extrapolate."
        ),
        Flag.OUTSIDE_DATA: Message(
            "An input is outside the data behind the method ({spans}; sulfur up to {sulfur} %).",
            spans=joined(spans, "; "),
            sulfur=SULFUR_USUAL,
        ),
        Flag.BEYOND_2_SD: Message(
            "An input is more than two standard deviations from the mean of the method's data "
            "(§5.1); the estimate is unreliable."
        ),
        Flag.PRECISION_UNDEFINED: Message(
            "The result is outside {low} to {high} {unit}, where the method's "
            "precision is established (§1.1).",
            low=low,
            high=high,
            unit=UNIT_NAMES[formula.unit],
        ),
        Flag.MISPRINTED_CELL: Message(
            "The interpolation uses a cell of table 1 that is misprinted; it is taken as printed."
        ),
        Flag.BEYOND_1_SD: Message(
            "An input is more than one standard deviation from the mean of the method's "
            "data (§5.1); this is usual."
        ),
    }
    if flags & Flag.BEYOND_2_SD:
        del sentences[Flag.BEYOND_1_SD]
    return [sentence for flag, sentence in sentences.items() if flags & flag]


def symbols(formula: Formula) -> tuple[str, ...]:
    """The standard's letters for composition, density and mean temperature."""
    if formula.method != "d3338":
        return "A", "ρ"
    return ("A", "G", "V") if formula.inputs[1] == "api_gravity" else ("A", "D", "T")


def borderline_remark(sample: Sample) -> Message | None:
    if not (sample.flags & Flag.BORDERLINE and sample.verdict):
        return None
    if sample.verdict.near:
        return Message(
            "The result is within 0.59 R of the limit, where a single result proves "
            "nothing either way (ISO 4259)."
        )
    return Message(
        "Sulfur is unknown; at up to {sulfur} % it could bring the result below the limit.",
        sulfur=MOST_SULFUR,
    )


def conversion_remark(sample: Sample, measured: Measured) -> Message | None:
    target = sample.target_form(measured)
    if target == measured.form:
        return None
    if measured.input == "aromatics":
        return Message("Aromatics by HPLC are multiplied by 25/26.5 (§6.1.2).")
    if measured.input in TEMPERATURES:
        return Message("Temperatures are converted to {unit} without rounding.", unit=UNITS[target])
    return Message(
        "{label} is converted to {unit} by table 54B of ASTM D1250, and rounded to 0.1.",
        label=LABELS[measured.form],
        unit=Message("density at 15 °C") if target == "density" else UNITS[target],
    )


def input_remarks(sample: Sample) -> list[Message]:
    remarks = []
    for measured in sample.measured:
        label, unit = LABELS[measured.form], UNITS[measured.form]
        if measured.written_in:
            scaled = Message(
                "converted from {old} to {unit}.", old=UNIT_NAMES[measured.written_in], unit=unit
            )
            remarks.append(located(label, scaled))
        if measured.censored:
            bound = Message(
                "given as less than {value} {unit}; that bound is used.",
                value=measured.value,
                unit=unit,
            )
            remarks.append(located(label, bound))
        if remark := conversion_remark(sample, measured):
            remarks.append(remark)
    return list(dict.fromkeys(remarks))
