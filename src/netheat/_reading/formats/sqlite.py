"""The tables and views of a SQLite file, which is opened read-only."""

import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import quote

import numpy as np
import polars as pl

from netheat._errors import NetheatError
from netheat._i18n import Message, quoted
from netheat._reading.formats.records import HEAD_ROWS, Records, rows_per_batch
from netheat._reading.formats.refusals import DAMAGED
from netheat._tables.batch import Batch, by_position
from netheat._tables.typed_columns import cell_text

_LARGEST_EXACT = 2**53
_COLUMNS_AT_ONCE = 500


@contextmanager
def _connected(path: Path) -> Iterator[sqlite3.Connection]:
    # An empty authority, so that a Windows share is a path too.
    address = "file:///" + quote(path.as_posix().removeprefix("/"), safe="/:") + "?mode=ro"
    try:
        with closing(sqlite3.connect(address, uri=True, check_same_thread=False)) as database:
            database.text_factory = partial(str, encoding="utf-8", errors="replace")
            database.execute("pragma trusted_schema = off")
            yield database
    except sqlite3.OperationalError as error:
        cause = Message(
            "the database cannot be read ({text}); close the program that writes it, "
            "or export the table",
            text=quoted(str(error)),
        )
        raise NetheatError(cause) from None
    except sqlite3.Error:
        raise NetheatError(DAMAGED) from None


def table_kinds(path: Path) -> dict[str, str]:
    """By name: "table" or "view"."""
    query = """select name, type from sqlite_master
        where type in ('table', 'view') and name not like 'sqlite!_%' escape '!'"""
    with _connected(path) as database:
        return dict(database.execute(query))


def read_table(path: Path, name: str, *, whole: bool = True) -> Records:
    """Unless `whole`, it is only the first rows, to tell what the table is about."""
    query = f"select * from {_quoted(name)}" + ("" if whole else f" limit {HEAD_ROWS}")
    with _connected(path) as database:
        cursor = database.execute(query)
        names, first = [each[0] for each in cursor.description], cursor.fetchmany(HEAD_ROWS)
        count, types = _survey(database, query, names)

    def batch(rows: Sequence[Any], start: int, progress: float) -> Batch:
        lines = np.arange(start + 1, start + len(rows) + 1)
        return Batch(_frame(rows, types), lines, progress=progress)

    def batches() -> Iterator[Callable[[], Batch]]:
        size, start = rows_per_batch(len(names) * 4), 0  # a cell is a Python object on the way
        with _connected(path) as database:
            cursor = database.execute(query)
            rows = cursor.fetchmany(size)
            while following := cursor.fetchmany(size):
                yield partial(batch, rows, start, min(start / max(count, 1), 0.999))
                start, rows = start + len(rows), following
        yield partial(batch, rows, start, 1)

    description = Message("SQLite, table {name}", name=quoted(name))
    return Records(names, _frame(first, types), batches, description, decimal_hint=".")


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _survey(
    database: sqlite3.Connection, query: str, names: Sequence[str]
) -> tuple[int, list[pl.DataType]]:
    """The count of rows, and each column's type: any cell of SQLite may hold any."""
    types: list[pl.DataType] = []
    for start in range(0, len(names), _COLUMNS_AT_ONCE):
        parts = (
            f"min({name}), max({name}), max(typeof({name}) = 'real')"
            for name in map(_quoted, names[start : start + _COLUMNS_AT_ONCE])
        )
        count, *found = database.execute(
            f"select count(*), {', '.join(parts)} from ({query})"
        ).fetchone()
        types += map(_type, found[::3], found[1::3], found[2::3])
    return count, types


def _type(least: Any, most: Any, fractional: int | None) -> pl.DataType:
    """Texts and blobs sort after numbers."""
    if not isinstance(most, int | float) or (fractional and max(-least, most) > _LARGEST_EXACT):
        return pl.String()
    return pl.Float64() if fractional else pl.Int64()


def _frame(rows: Sequence[Any], types: Sequence[pl.DataType]) -> pl.DataFrame:
    columns = zip(*rows, strict=True) if rows else [()] * len(types)
    return by_position(map(_column, columns, types))


def _column(cells: Sequence[Any], kind: pl.DataType) -> pl.Series:
    if kind == pl.String:
        cells = [each if each is None or type(each) is str else cell_text(each) for each in cells]
    try:
        return pl.Series(values=cells, dtype=kind)
    except TypeError:
        raise NetheatError(Message("the table changed while it was read; run again")) from None
