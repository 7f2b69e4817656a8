"""The user's own word on how to read a table, from a door or from a column map."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from numbers import Real
from pathlib import Path

from netheat._errors import NetheatError, check_choice, unknown
from netheat._files.os_errors import blamed_on
from netheat._files.settings import NUMBER, TABLE, TEXT, check_keys, load_settings
from netheat._i18n import Message, quoted
from netheat._methods.catalog import GLOSSARY, TEST_OF
from netheat._methods.constants import POSSIBLE
from netheat._reading.cells.temperatures import read_temperature
from netheat._reading.words.details import DETAIL_ROLES

TESTS = (*dict.fromkeys(TEST_OF.values()), "reported")
DECIMAL_MARKS = {"comma": ",", "point": "."}
DATE_ORDERS = ("dmy", "mdy")
RETESTS = ("first", "last", "mean")


def roles() -> list[str]:
    about = [*(f"{test}_method" for test in TESTS), "sulfur_qualifier", "aromatics_qualifier"]
    return [*GLOSSARY, "reported", *about, *DETAIL_ROLES]


@dataclass(frozen=True)
class ReadOptions:
    """Each field has the name of its Python argument, which is also that of its `Setting`."""

    columns: Mapping[str, str] = field(default_factory=dict)  # an empty header turns a role off
    unit: Mapping[str, str] = field(default_factory=dict)
    density_at: float | None = None
    decimal: str | None = None
    date_order: str | None = None
    encoding: str | None = None
    missing: Sequence[str] = ()  # texts and numbers that mean "not tested"
    retest: str | None = None
    status: Mapping[str, str] = field(default_factory=dict)  # what to do with results that have it
    sheet: Sequence[str] = ()
    headers: Sequence[str] = ()  # that the caller expects, beside those in `columns`
    # Roles in `columns` that hold whatever the heading says of temperature, scale or method.
    overruled: Mapping[str, bool] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for names, known in (
            (self.columns, roles()),
            (self.unit, [*GLOSSARY, "distillation", "reported", "quantity"]),
        ):
            for name in names:
                if name not in known:
                    raise NetheatError(
                        unknown(Message("unknown input {name}", name=quoted(name)), name, known)
                    )
        low, high = POSSIBLE["density_temperature"]
        typed: object = self.density_at
        if isinstance(typed, str) and (read := read_temperature(typed)) is not None:
            object.__setattr__(self, "density_at", read)
        degrees = self.density_at
        if degrees is not None and not (
            isinstance(degrees, Real) and float(low) <= degrees <= float(high)
        ):
            kind = Message("a temperature from {low} to {high} °C", low=low, high=high)
            raise NetheatError(Message("{name} must be {kind}", name="density_at", kind=kind))
        check_choice("decimal", self.decimal, (None, *DECIMAL_MARKS))
        check_choice("date_order", self.date_order, (None, *DATE_ORDERS))
        check_choice("retest", self.retest, (None, *RETESTS))
        for action in self.status.values():
            check_choice("status", action, ("keep", "drop"))
        given: object = self.missing
        several = given if isinstance(given, list | tuple | set) else [given]
        object.__setattr__(self, "missing", tuple(map(str, several)))

    @property
    def decimal_mark(self) -> str | None:
        return DECIMAL_MARKS.get(self.decimal or "")

    @property
    def expected_headers(self) -> tuple[str, ...]:
        """Named by the user, so they mark the header row."""
        return (*self.columns.values(), *self.headers)

    def over(self, stored: "ReadOptions") -> "ReadOptions":
        return replace(
            self,
            columns={**stored.columns, **self.columns},
            unit={**stored.unit, **self.unit},
            density_at=stored.density_at if self.density_at is None else self.density_at,
        )


def load_column_map(path: Path) -> ReadOptions:
    with blamed_on(str(path)):
        settings = load_settings(path, {"columns": TABLE, "units": TABLE, "density_at": NUMBER})
        columns, units = settings.get("columns", {}), settings.get("units", {})
        for part in (columns, units):
            check_keys(part, dict.fromkeys([*roles(), *part], TEXT))
        return ReadOptions(columns, units, settings.get("density_at"))
