"""Why a column cannot be used as it stands, and what would settle that."""

from netheat._i18n import Message, quoted
from netheat._methods.catalog import OWN_UNIT, UNIT_NAMES, UNITS
from netheat._questions import Question, Setting
from netheat._reading.words.obstacles import Obstacle as Obstacle

_CAUSES = {
    Obstacle.BY_MASS: Message(
        "aromatics are given by mass, but the method takes % by volume, and one cannot be "
        "converted to the other; give the volume fraction (ASTM D1319 or D6379)"
    ),
    Obstacle.MASS_OR_VOLUME: Message("the header allows both % by volume and % by mass"),
    Obstacle.FIA_OR_HPLC: Message("the method named is both FIA and HPLC"),
    Obstacle.NO_TEMPERATURE: Message(
        "the density has no temperature, and 20 °C taken as 15 °C shifts a result by 0.04 MJ/kg"
    ),
    Obstacle.OTHER_TEMPERATURE: Message(
        "only a density at one temperature from −20 to 50 °C, or a gravity at 60 °F, can be used; "
        "convert it first"
    ),
    Obstacle.UNCLEAR_UNIT: Message("its unit is unclear"),
    Obstacle.OTHER_UNIT: Message("its unit is not one that can be converted"),
}


_USUAL_UNITS = {
    "% by mass": ("% by mass", "mg/kg", "fraction"),
    "% by volume": ("% by volume", "fraction"),
    "kg/m3": ("kg/m3", "g/cm3"),
    **dict.fromkeys("CF", ("C", "F")),
}
# Spellings that any shell takes as they are.
_TYPED = {"% by mass": "percent", "% by volume": "percent", "mg/kg": "ppm"}


def column_named(name: str) -> Message:
    return Message("column {name}", name=quoted(name))


def in_unit(name: str, unit: str) -> Setting:
    return Setting(
        "unit",
        _TYPED.get(unit, unit),
        name,
        Message("if the values are in {unit}", unit=UNIT_NAMES[unit]),
    )


def at_temperature(degrees: int | None) -> Setting:
    if degrees is None:
        return Setting("density_at", meaning=Message("if all the values are at one temperature"))
    meaning = Message(
        "if the values are at {temperature} °C, or reduced to it", temperature=degrees
    )
    return Setting("density_at", degrees, meaning=meaning)


WITHOUT_SULFUR = Setting("columns", "", "sulfur", Message("to calculate without sulfur"))


def explain(obstacle: Obstacle, role: str, place: Message, reference: str) -> Question:
    """`reference` is what finds the column in a setting."""
    answers = {
        Obstacle.MASS_OR_VOLUME: [
            Setting("columns", reference, role, Message("if the values are by volume"))
        ],
        Obstacle.FIA_OR_HPLC: [
            Setting("columns", reference, "aromatics", Message("by FIA")),
            Setting("columns", reference, "aromatics_hplc", Message("by HPLC")),
        ],
        Obstacle.NO_TEMPERATURE: [
            at_temperature(degrees) for degrees in (*(15, 20) * (role != "density_observed"), None)
        ],
        Obstacle.UNCLEAR_UNIT: [
            in_unit(role, unit) for unit in _USUAL_UNITS.get(OWN_UNIT[role], ())
        ],
        Obstacle.OTHER_UNIT: [WITHOUT_SULFUR] * (role == "sulfur"),
    }.get(obstacle, [])
    by_hand = (
        Message("convert the values to {unit}", unit=UNITS[role])
        if obstacle == Obstacle.OTHER_UNIT
        else None
    )
    return Question(obstacle.value, _CAUSES[obstacle], *answers, place=place, by_hand=by_hand)
