"""The user's own word on which column is which, from options or from a file."""

from dataclasses import dataclass, field
from pathlib import Path

from netheat._errors import NetheatError, unknown
from netheat._files.settings import NUMBER, TABLE, TEXT, check_keys, load_settings
from netheat._i18n import Message, quoted
from netheat._methods.catalog import INPUT_OF, TEST_OF
from netheat._reading.meaning.vocabulary import section

TESTS = (*dict.fromkeys(TEST_OF.values()), "reported")


def roles() -> list[str]:
    return [*INPUT_OF, "reported", *(f"{test}_method" for test in TESTS), *section("details")]


@dataclass(frozen=True)
class ColumnMap:
    columns: dict[str, str] = field(default_factory=dict)  # an empty header turns a role off
    units: dict[str, str] = field(default_factory=dict)
    density_at: int | None = None
    decimal_mark: str | None = None

    def __post_init__(self) -> None:
        for names, known in ((self.columns, roles()), (self.units, [*INPUT_OF, "reported"])):
            for name in names:
                if name not in known:
                    raise NetheatError(
                        unknown(Message("unknown input {name}", name=quoted(name)), name, known)
                    )
        if self.density_at not in (None, 15, 20):
            raise NetheatError(Message("{name} must be {kind}", name="density_at", kind="15 | 20"))

    def over(self, stored: "ColumnMap") -> "ColumnMap":
        return ColumnMap(
            stored.columns | self.columns,
            stored.units | self.units,
            self.density_at or stored.density_at,
            self.decimal_mark or stored.decimal_mark,
        )


def load_column_map(path: Path) -> ColumnMap:
    settings = load_settings(path, {"columns": TABLE, "units": TABLE, "density_at": NUMBER})
    columns, units = settings.get("columns", {}), settings.get("units", {})
    for part in (columns, units):
        check_keys(part, dict.fromkeys([*roles(), *part], TEXT))
    return ColumnMap(columns, units, settings.get("density_at"))
