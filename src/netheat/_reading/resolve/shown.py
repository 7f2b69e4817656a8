"""The output's own columns: for each property of a sample, one cell from all its fields."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Context, Decimal
from functools import lru_cache

import numpy as np
import polars as pl

from netheat._methods.arrays import Mask
from netheat._reading.cells.cell import TWO_READINGS, parse_number
from netheat._reading.cells.numbers import distinct
from netheat._reading.fields import Aspect, Field
from netheat._reading.options import ReadOptions
from netheat._reading.resolve.counting import Count, count, dropped
from netheat._reading.resolve.texts import cells_beside, field_text, is_given
from netheat._reading.table import Table
from netheat._reading.words.marks import Kind, read_mark
from netheat._tables.batch import Batch, by_position

_FIGURE = re.compile(r"[-+−]?\d(?:[\d.,]|\s(?=\d))*(?:\s?±\s?[\d.,]+)?")
_SPREADSHEET_DIGITS = Context(prec=15)
_MOST_SHOWN = 10


class Fields:
    """A table's fields, in batches that have the hidden columns last."""

    def __init__(self, table: Table, options: ReadOptions) -> None:
        self._options = options
        self._order = sorted(range(len(table.columns)), key=lambda at: table.columns[at].hidden)
        self._columns = [each for each in table.columns if not each.hidden]
        self._hides = len(self._columns) < len(table.columns)
        position = {old: new for new, old in enumerate(self._order)}
        self.by_column: dict[int, list[Field]] = {}
        for each in table.fields:
            self.by_column.setdefault(position[each.shown], []).append(each.moved(position))
        self.head = self.arranged(Batch(table.head, np.arange(table.head.height), progress=0))
        self.has_own = self._marks_own_results()
        # What is shown of the table. Its batches are still the layout's.
        self.table = replace(
            table,
            columns=self._columns,
            head=self.shown(self.settled(self.head, list(self.by_column))).frame,
            number_columns=frozenset(position[at] for at in table.number_columns),
            fields=[],
        )

    def _marks_own_results(self) -> bool:
        fields = (each for group in self.by_column.values() for each in group)
        marks = {beside for each in fields for beside in each.about(Aspect.MARK)}
        texts = {text for each in marks for text in distinct(cells_beside(self.head, each))[0]}
        return any(mark and mark.kind != Kind.SUPPLIER for mark in map(read_mark, texts))

    def of(self, column: int) -> list[Field]:
        """A column that the layout says nothing of is its own field."""
        own, at = self._columns[column], self._columns[column].at
        alone = Field(column, column, label=own.label, column=column if at is None else at)
        return self.by_column.get(column) or [alone]

    def arranged(self, batch: Batch) -> Batch:
        if not self._hides:
            return batch
        return replace(batch, cells=by_position(map(batch.column, self._order)))

    def settled(
        self, whole: Batch, columns: Iterable[int], apart: Mapping[int, Mask] | None = None
    ) -> Batch:
        """With the cells that count in these columns. Determinations `apart` have no mean."""
        changed: dict[int, pl.Series] = {}
        for column in columns:
            fields = self.by_column.get(column, [])
            if fields and (fields[1:] or fields[0].beside or fields[0].cells != column):
                changed |= self._settled(whole, fields, (apart or {}).get(column))
        if not changed:
            return whole
        cells = (changed.get(at, column) for at, column in enumerate(whole.frame))
        return replace(whole, cells=by_position(cells))

    def shown(self, whole: Batch) -> Batch:
        return replace(whole, cells=whole.frame[:, : len(self._columns)]) if self._hides else whole

    def _settled(
        self, whole: Batch, fields: Sequence[Field], apart: Mask | None
    ) -> dict[int, pl.Series]:
        """The property's column, and that of its method."""
        texts = [field_text(whole, each) for each in fields]
        given = np.array([is_given(each, tuple(self._options.missing)) for each in texts])
        found = count(whole, fields, given, self._options, has_own=self.has_own)
        sources = found.counted.argmax(axis=0) * whole.height + np.arange(whole.height)
        text = pl.concat(texts).gather(sources)
        # "Not tested" is shown as it was typed, and a result that does not count is not.
        unused = ~found.counted.any(axis=0) & (given[0] | dropped(whole, fields[0], self._options))
        text = text.set(pl.Series(unused), None)
        if len(rows := np.flatnonzero(found.counted.sum(axis=0) > 1)):
            text = text.scatter(rows, _several(texts, found, rows.tolist(), apart))
        settled = {fields[0].shown: text}
        methods = [beside for each in fields for beside in each.about(Aspect.METHOD)[:1]]
        if len(methods) == len(fields) and isinstance(first := methods[0].cells, int):
            settled[first] = pl.concat(cells_beside(whole, at) for at in methods).gather(sources)
        return settled


def _several(
    texts: Sequence[pl.Series], found: Count, rows: list[int], apart: Mask | None
) -> list[str]:
    shown = []
    for row, cells in zip(rows, zip(*(each[rows] for each in texts), strict=True), strict=True):
        own = tuple(cells[at] for at in np.flatnonzero(found.counted[:, row]))
        sign = " ≠ " if found.differ[row] else " ≉ " if apart is not None and apart[row] else ""
        mean = None if sign else _written_mean(own)
        shown.append(mean or (sign or " | ").join(list(dict.fromkeys(own))[:_MOST_SHOWN]))
    return shown


@lru_cache(maxsize=65536)
def _written_mean(texts: tuple[str, ...]) -> str | None:
    """Written as the values are. None unless they are all alike, or all numbers in one unit."""
    if len(set(texts)) == 1:
        return texts[0]
    numbers = [number for text in texts if (number := parse_number(text)) and not number.censored]
    if len(numbers) < len(texts) or len({(each.units, each.temperature) for each in numbers}) > 1:
        return None
    total = sum((number.readings[0] for number in numbers), Decimal())
    figure = f"{_SPREADSHEET_DIGITS.divide(total, len(numbers)):f}"
    # 1,200 ppm may be a thousand and more. Its mean must leave that as open as it was.
    doubtful = [len(number.readings) > 1 and number.readings[0] < 10 for number in numbers]
    keeps_doubt = re.fullmatch(TWO_READINGS, figure) is not None
    if any(doubtful) and not (all(doubtful) and keeps_doubt):
        return None
    figure += "0" * (keeps_doubt and any(len(number.readings) == 1 for number in numbers))
    if any(number.mark == "," for number in numbers):
        figure = figure.replace(".", ",")
    described = numbers[0].units or numbers[0].temperature is not None
    unit = _FIGURE.split(texts[0], maxsplit=1)[-1].strip() if described else ""
    return f"{figure} {unit}".strip()
