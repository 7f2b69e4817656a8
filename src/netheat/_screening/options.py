"""What a user can choose about screening."""

from dataclasses import dataclass, field

from netheat._i18n import Message, NetheatError
from netheat._reading.options import ColumnMap
from netheat._screening.estimate import METHODS, UNIT_SYSTEMS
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
    lang: str = "en"

    def __post_init__(self) -> None:
        check_choices(self.method, self.units, self.rounding)


def check_choices(method: str, units: str, rounding: str) -> None:
    choices = {
        "method": (method, METHODS),
        "units": (units, UNIT_SYSTEMS),
        "rounding": (rounding, ("half-up", "half-even")),
    }
    for name, (value, known) in choices.items():
        if value not in known:
            raise NetheatError(Message("{name} must be {kind}", name=name, kind=" | ".join(known)))
    if units == "inch-pound" and method.startswith("d4529"):
        raise NetheatError(
            Message("D4529 has no inch-pound form; drop --units, or use --method d3338")
        )
