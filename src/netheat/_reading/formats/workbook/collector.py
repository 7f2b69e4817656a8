"""Gathers the cells of the formats that are read one cell at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from netheat._errors import NetheatError
from netheat._reading import ceilings
from netheat._reading.formats.workbook.book import MOST_AREAS, TOO_LARGE, Budget, Piece
from netheat._reading.formats.workbook.texts import joined_runs
from netheat._reading.formats.workbook.walker import Mark

_MOST_ROWS = 1 << 24  # as in LibreOffice
_CELLS_AT_ONCE = 100_000
_SCHEMA = {
    "row": pl.Int32,
    "column": pl.Int32,
    "format": pl.Int32,
    "text": pl.String,
    "number": pl.Float64,
    "rows": pl.Int32,
    "columns": pl.Int32,
}
_Cell = tuple[int, int, int, str | None, float | None, int, int]


@dataclass
class Collector:
    """Of one sheet. Places count from 0."""

    budget: Budget = field(default_factory=Budget)
    _frames: list[pl.DataFrame] = field(default_factory=list)
    _cells: list[_Cell] = field(default_factory=list)
    _areas: list[int] = field(default_factory=list)

    def add(
        self, top: int, left: int, value: str | float, index: int, rows: int = 1, columns: int = 1
    ) -> None:
        """`index` is that of the format. The value is repeated over `rows` and `columns`."""
        if value == "":
            return
        if not 0 <= top <= _MOST_ROWS - rows or left < 0:
            raise ValueError("a cell outside the sheet")
        ceilings.check_columns(left + columns)
        text, number = (value, None) if isinstance(value, str) else (None, value)
        self.budget.spend(rows * columns, rows * columns * len(text or ""))
        self._cells.append((top, left, index, text, number, rows, columns))
        if len(self._cells) >= _CELLS_AT_ONCE:
            self._flush()

    def mark(self, mark: Mark, top: int, left: int, rows: int = 1, columns: int = 1) -> None:
        if len(self._areas) > 5 * MOST_AREAS:
            raise NetheatError(TOO_LARGE)
        sides = (top, left, top + rows - 1, left + columns - 1)
        self._areas += [mark, *(min(each, _MOST_ROWS) for each in sides)]

    def pieces(self) -> Iterator[Piece]:
        """Repeats are spelt out only here, once the whole book is known to be within bounds."""
        self._flush()
        areas = np.array(self._areas, np.int32).reshape(-1, 5)
        for frame in self._frames:
            cells = frame.select("row", "column", "rows", "columns").with_row_index()
            for place, count in (("row", "rows"), ("column", "columns")):
                places = pl.int_ranges(place, pl.col(place) + pl.col(count), dtype=pl.Int32)
                cells = cells.with_columns(places).explode(place).drop(count)
            spelt_out = cells.select("row", "column", pl.col("index").cast(pl.Int32)).to_numpy().T
            yield Piece(frame.select("format", "text", "number"), spelt_out, areas)
            areas = areas[:0]

    def _flush(self) -> None:
        self._frames.append(pl.DataFrame(self._cells, _SCHEMA, orient="row"))
        self._cells = []


class RichText:
    """One cell's text as it arrives, in runs that may be raised, lowered or struck."""

    def __init__(self) -> None:
        self.positions: list[int] = []  # of the open elements; with none, text is not the cell's
        self._runs: list[tuple[str, int]] = []
        self._length = 0

    def __bool__(self) -> bool:
        return bool(self._runs)

    def add(self, text: str) -> None:
        if self.positions:
            self._runs.append((text, self.positions[-1]))
            self._length += len(text)
            if self._length > ceilings.LONGEST_CELL:
                raise NetheatError(ceilings.LONG_CELL)

    def take(self) -> str | None:
        """None if nothing was added, not even an empty text."""
        text = joined_runs(self._runs) if self._runs else None
        self._runs, self._length = [], 0
        return text
