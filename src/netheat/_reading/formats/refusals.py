"""Refusals that several formats share."""

from collections.abc import Sequence

from netheat._errors import NetheatError
from netheat._i18n import Message, joined, quoted

DAMAGED = Message("the file is damaged or cut short; copy or export it again")
BINARY = Message(
    "this is not a table; give CSV, a workbook, DOCX, PDF, Parquet or JSON, "
    "as it is or in a zip or gzip"
)


def sheet_named(names: Sequence[str], wanted: str) -> str:
    """By its name in any case, or by its number."""
    matches = [each for each in names if each.strip().casefold() == wanted.strip().casefold()]
    if not matches and wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        matches = [names[int(wanted) - 1]]
    if not matches:
        raise NetheatError(
            Message(
                "there is no sheet {name}; the sheets are {names}",
                name=quoted(wanted),
                names=joined(map(quoted, names)),
            )
        )
    return wanted if wanted in matches else matches[0]
