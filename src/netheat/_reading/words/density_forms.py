"""Which form of density a header names."""

import re
from typing import NamedTuple

from netheat._methods.constants import POSSIBLE
from netheat._reading.cells.temperatures import AT_60F, stated_temperatures
from netheat._reading.resolve.obstacles import Obstacle
from netheat._reading.words.designations import designations
from netheat._reading.words.vocabulary import pattern, says

_STANDARD = {15: "density", 20: "density_20", AT_60F: "density_60f"}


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


def density_form(topic: str, texts: tuple[str, str], units: set[str], own: str) -> DensityForm:
    """`texts` are the header `own` and the heading above it, both without their methods."""
    text = texts[0]
    observed = says("observed", text) and not says("reduced", text)
    stated = _temperatures(text) or ([] if observed else _temperatures(texts[1]))
    if topic == "api_gravity":
        return _UNUSABLE if observed and not stated else DensityForm(topic)
    if len(stated) > 1:
        return _UNUSABLE
    relative = topic == "relative_density" or re.search(r"60 ?°?f? ?/ ?60", text)
    if relative and not units & {"kg/m3", "g/cm3"}:
        if stated == [AT_60F] or not (stated or observed or re.search("[а-я]", text)):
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
    by_astm = not re.search("[а-я]", own) and any(
        name.startswith(("ASTM", "IP", "ISO")) for name in designations(own)
    )
    at_15 = says("english_density", text) or by_astm
    return DensityForm("density", None if at_15 else Obstacle.NO_TEMPERATURE, timeless=True)


def _temperatures(text: str) -> list[float]:
    """Of "measured at 23 °C, corrected to 15 °C", the latter."""
    reduced = pattern("words", "reduced").search(text)
    return (stated_temperatures(text[reduced.end() :]) if reduced else []) or stated_temperatures(
        text
    )
