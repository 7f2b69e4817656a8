"""What a user can choose about screening."""

from dataclasses import dataclass, field

from netheat._errors import NetheatError, check_choice
from netheat._i18n import Message, Translator
from netheat._questions import Question, Setting
from netheat._reading.options import ColumnMap
from netheat._screening.estimate import METHOD_CHOICES, UNIT_SYSTEMS
from netheat._screening.limits import Limits


@dataclass(frozen=True)
class Options:
    method: str = "auto"
    units: str = "auto"
    rounding: str = "half-up"
    column_map: ColumnMap = field(default_factory=ColumnMap)
    limits: Limits | None = None
    spec_column: str | None = None
    cross_check: bool = False
    translate: Translator = field(default_factory=lambda: Translator("en"))

    def __post_init__(self) -> None:
        check_choices(self.method, self.units, self.rounding)

    @property
    def lang(self) -> str:
        return self.translate.lang


def check_choices(method: str, units: str, rounding: str) -> None:
    check_choice("method", method, METHOD_CHOICES)
    check_choice("units", units, UNIT_SYSTEMS)
    check_choice("rounding", rounding, ("half-up", "half-even"))
    if units == "inch-pound" and method.startswith("d4529"):
        cause = Message("D4529 has no inch-pound form")
        raise NetheatError(
            Question("unit-system", cause, Setting("units", "si"), Setting("method", "d3338"))
        )
