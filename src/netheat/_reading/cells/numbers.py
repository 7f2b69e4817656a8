"""Reads whole columns of plain numbers in bulk, and finds the other spellings in them."""

from collections.abc import Callable
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._i18n import Message
from netheat._methods.arrays import Floats, Mask
from netheat._tables.batch import Batch
from netheat._tables.typed_columns import as_text

# A remark on how some rows of a column were read.
Remarks = list[tuple[int, Message, Mask]]


def distinct(column: pl.Series) -> tuple[list[str], NDArray[np.intp]]:
    """A column's different texts in order of appearance, and which of them each row has."""
    text = as_text(column).fill_null("")
    texts = text.unique(maintain_order=True)
    return texts.to_list(), text.cast(pl.Enum(texts)).to_physical().to_numpy().astype(np.intp)


def by_text(column: pl.Series, function: Callable[[str], object], dtype: Any) -> NDArray[Any]:
    """A function of each row's text, called once for each different one."""
    texts, which = distinct(column)
    return np.array([function(text) for text in texts], dtype)[which]


def spread_remarks(
    column: int,
    said: list[Message | None],
    which: NDArray[np.intp],
    rows: NDArray[np.intp],
    size: int,
) -> Remarks:
    """From a remark on each distinct text of some rows, to the rows that each remark concerns."""
    remarks = []
    for remark in dict.fromkeys(filter(None, said)):
        marked = np.zeros(size, bool)
        marked[rows] = np.array([each == remark for each in said])[which]
        remarks.append((column, remark, marked))
    return remarks


def plain_numbers(text: pl.Series, shift: int = 0) -> Floats:
    """NaN where a cell is not digits with one mark. Scaling the text by `shift` is exact."""
    if shift:
        text = text + f"e{shift}"
    if "," not in "".join(text.head(50).drop_nulls()):
        values = text.cast(pl.Float64, strict=False)
        if values.null_count() == text.null_count():
            return values.to_numpy()
    text = text.str.replace_all(",", ".", literal=True)
    values = text.cast(pl.Float64, strict=False)
    if (values.null_count() - text.null_count()) * 20 > len(text):
        values = text.str.replace_all(r"^\s+|\s+(e|$)", "$1").cast(pl.Float64, strict=False)
    return values.to_numpy()


def numbers_in(batch: Batch, index: int, shift: int = 0) -> Floats:
    """Times ten to the `shift`, exactly."""
    values = batch.plain(index, shift)
    if values is None:
        column = batch.column(index)
        if not shift and (column.dtype == pl.Float64 or column.dtype.is_integer()):
            return column.cast(pl.Float64).to_numpy()
        return plain_numbers(
            as_text(column.fill_nan(None) if column.dtype.is_float() else column), shift
        )
    # The scanner leaves out exponents and very long numbers, which some programs write throughout.
    unread = np.isnan(values)
    many = batch.height // 20
    if np.count_nonzero(unread) > many and np.count_nonzero(unread & batch.filled(index)) > many:
        return plain_numbers(batch.column(index), shift)
    return values
