"""What was understood of a file: each input, its column, its unit and any conversion."""

from netheat._i18n import Message, joined
from netheat._methods.catalog import INPUT_OF, LABELS, OWN_UNIT, TEMPERATURES, UNIT_NAMES
from netheat._methods.constants import MJ_KG
from netheat._reading.meaning.binding import InputColumn
from netheat._reading.meaning.cells import SHIFTS
from netheat._screening.screener import Screener


def understanding(screener: Screener) -> list[list[object]]:
    """Rows of a table, the header first."""
    binding, names = screener.binding, screener.names
    forms = {taken.form for taken in binding.inputs}
    in_btu = screener.options.units == "inch-pound" or (
        screener.options.units == "auto"
        and {"api_gravity"} == forms & {"api_gravity", "density"}
        and bool(forms & {"aromatics", "aromatics_hplc"})
        and ("volatility_f" in forms or forms >= {"t10_f", "t50_f", "t90_f"})
    )
    rows: list[list[object]] = [
        [Message("Input"), Message("Column"), Message("Unit"), Message("Conversion")]
    ]
    if "sample" in binding.others and not screener.table.transposed:
        rows.append([Message("Sample"), names[binding.others["sample"]], "", ""])
    for taken in binding.inputs:
        conversions = joined(
            _conversions(taken, in_btu and INPUT_OF[taken.form] != "aniline_point")
        )
        rows.append([LABELS[taken.form], names[taken.index], UNIT_NAMES[taken.unit], conversions])
    if "sulfur" not in forms:
        rows.append([LABELS["sulfur"], "—", "", Message("none given: results are sulfur-free")])
    if reported := binding.reported:
        unit = UNIT_NAMES[reported.heading.unit or MJ_KG]
        rows.append([Message("Reported net heat"), names[reported.index], unit, ""])
    if "aromatics_method" in binding.others:
        column = names[binding.others["aromatics_method"]]
        rows.append(
            [Message("Aromatics method"), column, "", Message("× 25/26.5 where it names HPLC")]
        )
    return rows


def _conversions(taken: InputColumn, in_btu: bool) -> list[Message]:
    form, name = taken.form, INPUT_OF[taken.form]
    steps = []
    if SHIFTS[form][taken.unit]:
        steps.append(Message("to {unit}", unit=UNIT_NAMES[OWN_UNIT[form]]))
    if form == "aromatics_hplc":
        steps.append(Message("× 25/26.5"))
    elif name == "density" and form != ("api_gravity" if in_btu else "density"):
        steps.append(
            Message("to {unit}", unit=UNIT_NAMES["API"])
            if in_btu
            else Message("to density at 15 °C")
        )
    elif name in TEMPERATURES and (form != name) != in_btu:
        steps.append(Message("to {unit}", unit=UNIT_NAMES["F" if in_btu else "C"]))
    return steps
