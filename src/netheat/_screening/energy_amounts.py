"""Reads a column of quantities or of money, in which thousands are often set apart."""

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._i18n import Message, located
from netheat._methods.arrays import Floats
from netheat._notices import Notices
from netheat._reading.cells.cell import (
    CAUSES,
    READ_AS_THOUSANDS,
    Fault,
    decimal_marks,
    missing_numbers,
)
from netheat._reading.cells.numbers import distinct
from netheat._reading.options import ReadOptions
from netheat._reading.resolve.binding import Binding
from netheat._reading.resolve.obstacles import column_named
from netheat._reading.table import Table
from netheat._tables.batch import Batch
from netheat._tables.typed_columns import as_text

# What stands before the digits, the digits, and what stands after them. A sign is no affix.
_PARTS = r"^\s*\+?([\p{L}\p{Sc}]*)\s*([\d.,][\d.,'’\s]*(?:[eE][-+]?\d+)?)([\p{L}\p{Sc}].*)?\s*$"


def _read_with(digits: pl.Series, mark: str) -> Floats:
    """NaN where the digits make no number with this decimal mark."""
    apart = rf"[\s'’{'.' if mark == ',' else ','}]"
    shape = rf"^(?:[1-9]\d{{0,2}}(?:{apart}\d{{3}})+|\d*)(?:[{mark}]\d*)?(?:[eE].*)?$"
    plain = digits.str.replace_all(apart, "").str.replace(",", ".", literal=True)
    values = plain.cast(pl.Float64, strict=False).to_numpy()
    return np.where(digits.str.contains(shape).fill_null(False).to_numpy(), values, np.nan)


class AmountColumn:
    def __init__(self, table: Table, index: int, binding: Binding, reading: ReadOptions) -> None:
        self.name, self._index = table.columns[index].name, index
        self._missing = missing_numbers(tuple(reading.missing))
        self._is_numeric = table.head.dtypes[index].is_numeric() or index in table.number_columns
        self._literal = table.literal
        self._head = as_text(table.head.to_series(index)).drop_nulls()
        own = decimal_marks(set(self._head) - self._literal)
        self._mark = reading.decimal_mark or (
            own.pop() if len(own) == 1 else binding.notation.decimal_mark
        )

    def first_affix(self) -> str:
        return next(filter(None, _split(self._head)[1]), "")

    def remark(self, notices: Notices, text: Message, lines: NDArray[np.int64] | None) -> None:
        if lines is None or len(lines):
            notices.choice(located(column_named(self.name), text), lines)

    def read(self, batch: Batch, notices: Notices) -> tuple[Floats, list[str], NDArray[np.intp]]:
        """The numbers, the different words or signs beside them, and which of those each has."""
        which = np.zeros(batch.height, np.intp)
        values = batch.plain(self._index)
        if values is None:
            column = batch.column(self._index)
            column = column if column.dtype == pl.Float64 else as_text(column)
            values = column.cast(pl.Float64, strict=False).to_numpy()
        values = np.where(np.isfinite(values), values, np.nan)
        may_be_thousands = (values >= 1) & (values < 1000) & (not self._is_numeric)
        rows = np.flatnonzero((np.isnan(values) & batch.filled(self._index)) | may_be_thousands)
        affixes = [""]
        if len(rows):
            part = batch.take(rows)
            digits, beside = _split(as_text(part.column(self._index)))
            values[rows] = self._numbers(digits, part.lines, notices)
            found, places = distinct(beside)
            affixes, which[rows] = ["", *found], places + 1
        return np.where(np.isin(values, self._missing), np.nan, values), affixes, which

    def _numbers(self, digits: pl.Series, lines: NDArray[np.int64], notices: Notices) -> Floats:
        by_mark = {mark: _read_with(digits, mark) for mark in ".,"}
        values = np.where(np.isnan(by_mark["."]), by_mark[","], by_mark["."])
        two = np.abs(by_mark["."] - by_mark[","]) > 0
        if self._literal:
            two[two] = [text not in self._literal for text in digits.filter(two)]
        if self._mark is None:
            self.remark(notices, CAUSES[Fault.TWO_READINGS], lines[two])
            return np.where(two, np.nan, values)
        values = np.where(two, by_mark[self._mark], values)
        self.remark(notices, READ_AS_THOUSANDS, lines[two & (values >= 1000)])
        return values


def _split(texts: pl.Series) -> tuple[pl.Series, pl.Series]:
    before, digits, after = texts.str.extract_groups(_PARTS).struct.unnest()
    return digits.str.strip_chars(), (before.fill_null("") + after.fill_null("")).str.strip_chars()
