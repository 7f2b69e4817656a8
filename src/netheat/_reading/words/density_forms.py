"""Which form of density a header names."""

import re
from typing import NamedTuple

from netheat._methods.constants import POSSIBLE
from netheat._reading.words.figures import AT_60F, temperatures
from netheat._reading.words.label import Label
from netheat._reading.words.obstacles import Obstacle
from netheat._reading.words.phrases import says

_STANDARD = {15: "density", 20: "density_20", AT_60F: "density_60f"}
_CYRILLIC = re.compile("[а-я]")


class DensityForm(NamedTuple):
    form: str
    obstacle: Obstacle | None = None
    timeless: bool = False
    temperature: float | None = None


_UNUSABLE = DensityForm("density", Obstacle.OTHER_TEMPERATURE)


def density_at(degrees: float) -> DensityForm:
    if degrees in _STANDARD:
        return DensityForm(_STANDARD[degrees])
    low, high = POSSIBLE["density_temperature"]
    return (
        DensityForm("density_observed", temperature=degrees)
        if low <= degrees <= high
        else _UNUSABLE
    )


def density_form(topic: str, own: Label, above: Label, units: set[str]) -> DensityForm:
    text, stated = own.text, _temperatures(own)
    observed = says("observed", text) or (not stated and says("at_its_temperature", text))
    observed &= not says("reduced", text)
    stated = stated or ([] if observed else _temperatures(above))
    if topic == "api_gravity":
        return _UNUSABLE if observed and not stated else DensityForm(topic)
    if len(stated) > 1:
        return _UNUSABLE
    relative = topic == "relative_density" or re.search(r"60 ?°?f? ?/ ?60", text)
    if relative and not units & {"kg/m3", "g/cm3"}:
        if stated == [AT_60F] or not (stated or observed or _CYRILLIC.search(text)):
            return DensityForm("relative_density")
        against_4 = re.search(r"/ ?4(?!\d)", text)
        usual = stated in ([15], [20]) and not re.search(r"(15|20) ?°?c? ?/ ?\1", text)
        if not (against_4 or usual or not (stated or observed)):
            return _UNUSABLE
    if stated:
        return density_at(stated[0])
    if observed:
        return DensityForm("density_observed", Obstacle.NO_TEMPERATURE, timeless=True)
    if "lb/gal" in units:
        return DensityForm("density_60f", timeless=True)
    # In English, and by the methods of ASTM, IP and ISO, a density is at 15 °C.
    by_astm = not _CYRILLIC.search(own.typed.lower()) and any(
        name.startswith(("ASTM", "IP", "ISO")) for name in own.methods
    )
    english = says("english_density", text) and not says("local_density", text)
    obstacle = None if english or by_astm else Obstacle.NO_TEMPERATURE
    return DensityForm("density", obstacle, timeless=True)


def _temperatures(label: Label) -> list[float]:
    """Of "measured at 23 °C, corrected to 15 °C", the latter."""
    terms = label.terms("density")
    found = temperatures(terms, of_density=True)
    reduced = next((at for at, term in enumerate(terms) if says("reduced", term.key)), 0)
    return list(dict.fromkeys([found[at] for at in found if at > reduced > 0] or found.values()))
