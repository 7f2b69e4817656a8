"""Picks the writer for an output."""

from collections.abc import Callable, Sequence
from pathlib import Path

from netheat._errors import NetheatError
from netheat._i18n import Message, Translator, joined, located
from netheat._writing.terminal_table import TerminalWriter
from netheat._writing.writers import (
    CsvWriter,
    Field,
    JsonLinesWriter,
    ParquetWriter,
    TsvWriter,
    Writer,
)


def _xlsx_writer(fields: Sequence[Field], translate: Translator) -> Writer:
    from netheat._writing.xlsx import XlsxWriter  # a run to CSV does not wait for it

    return XlsxWriter(fields, translate)


WRITERS: dict[str, Callable[[Sequence[Field], Translator], Writer]] = {
    "csv": CsvWriter,
    "tsv": TsvWriter,
    "jsonl": JsonLinesWriter,
    "parquet": ParquetWriter,
    "xlsx": _xlsx_writer,
    "table": TerminalWriter,
}
FILE_FORMATS = ("csv", "tsv", "jsonl", "parquet", "xlsx")


def format_of(path: Path, known: Sequence[str] = FILE_FORMATS) -> str:
    name = path.suffix.lower().lstrip(".").replace("ndjson", "jsonl")
    if name not in known:
        cause = Message(
            "the extension picks the format; use one of {names}",
            names=joined(f".{each}" for each in known),
        )
        raise NetheatError(located(str(path), cause))
    return name


def make_writer(name: str, fields: Sequence[Field], lang: str) -> Writer:
    return WRITERS[name](fields, Translator(lang))
