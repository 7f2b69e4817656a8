"""The text of a column of any type."""

import uuid
from datetime import date

import polars as pl


def as_text(column: pl.Series) -> pl.Series:
    """Any column as strings. Floats print as their shortest decimals."""
    kind = column.dtype
    if kind == pl.String:
        return column
    if isinstance(kind, pl.BaseExtension):
        return as_text(column.ext.storage())
    if has_far_dates(column):
        far = _is_far(column)
        near = column.clone().scatter(far.arg_true(), None)
        return column.to_physical().cast(pl.String).zip_with(far, as_text(near))
    if kind.is_nested() or kind in (pl.Binary, pl.Object, pl.Duration):
        cells = [None if cell is None else cell_text(cell) for cell in column.to_list()]
        return pl.Series(column.name, cells, dtype=pl.String)
    return column.cast(pl.String)


def has_far_dates(column: pl.Series) -> bool:
    """A database's "infinity" is past any calendar, and polars panics as it prints one."""
    return column.dtype in (pl.Date, pl.Datetime) and _is_far(column).any()


def _is_far(column: pl.Series) -> pl.Series:
    unit = column.dtype.time_unit if isinstance(column.dtype, pl.Datetime) else None
    per_day = {None: 1, "ms": 864e5, "us": 864e8, "ns": 864e11}[unit]
    days = column.to_physical() / per_day + date(1970, 1, 1).toordinal()
    return ((days < 1) | (days >= date.max.toordinal() + 1)).fill_null(False)


def cell_text(cell: object) -> str:
    """Bytes are the text that they spell, else a UUID if there are 16, else hexadecimal."""
    if not isinstance(cell, bytes):
        return str(cell)
    text = cell.rstrip(b"\0").decode(errors="replace")
    if "\ufffd" not in text and text.isprintable() and text:
        return text
    return str(uuid.UUID(bytes=cell)) if len(cell) == 16 else cell.hex()
