"""Why a column cannot be used as it stands, and what would settle that."""

import enum

from netheat._i18n import Message, quoted
from netheat._questions import Question, Setting


class Obstacle(enum.Enum):
    BY_MASS = "aromatics-by-mass"
    MASS_OR_VOLUME = "mass-or-volume"
    FIA_OR_HPLC = "fia-or-hplc"
    NO_TEMPERATURE = "density-temperature"
    OTHER_TEMPERATURE = "density-at-other-temperature"
    UNCLEAR_UNIT = "unit"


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
        "only a density at 15 °C, 20 °C or 60 °F can be used; convert it first"
    ),
    Obstacle.UNCLEAR_UNIT: Message("its unit is unclear or not supported"),
}


def column_named(name: str) -> Message:
    return Message("column {name}", name=quoted(name))


def explain(obstacle: Obstacle, name: str, role: str) -> Question:
    answers = {
        Obstacle.MASS_OR_VOLUME: [
            Setting("columns", name, "aromatics", Message("if the values are by volume"))
        ],
        Obstacle.FIA_OR_HPLC: [
            Setting("columns", name, "aromatics", Message("by FIA")),
            Setting("columns", name, "aromatics_hplc", Message("by HPLC")),
        ],
        Obstacle.NO_TEMPERATURE: [Setting("density_at", 15), Setting("density_at", 20)],
        Obstacle.UNCLEAR_UNIT: [Setting("unit", key=role)],
    }.get(obstacle, [])
    return Question(obstacle.value, _CAUSES[obstacle], *answers, place=column_named(name))
