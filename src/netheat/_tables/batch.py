"""Some rows of a table. A column of text is made only when someone asks for it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Protocol

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._methods.arrays import Floats, Mask

# In a table typed by hand, the last batch has at least so many rows, or is the only one.
LAST_ROWS = 200


class Cells(Protocol):
    """Cells that are not yet polars columns."""

    @property
    def width(self) -> int: ...

    def column(self, index: int) -> pl.Series: ...

    def plain(self, index: int, shift: int) -> Floats: ...

    def filled(self, index: int) -> Mask: ...

    def take(self, rows: NDArray[np.intp]) -> "Cells": ...


@dataclass
class Batch:
    """Cells as typed. Columns are named by position, since any text can be a header."""

    cells: pl.DataFrame | Cells
    lines: NDArray[np.int64]
    # Where some rows are ragged: each row's cell count, 0 if it is sound, and its surplus text.
    ragged: NDArray[np.int32] | None = None
    surplus: pl.Series | None = None
    progress: float = 1.0  # the share of the source that is read, and 1 in the last batch only
    numbers: Sequence[Floats] = ()  # by column, as `plain` gives them
    _columns: dict[int, pl.Series] = field(default_factory=dict, init=False, repr=False)

    @property
    def height(self) -> int:
        return len(self.lines)

    @property
    def width(self) -> int:
        return self.cells.width

    def column(self, index: int) -> pl.Series:
        if isinstance(self.cells, pl.DataFrame):
            return self.cells.to_series(index)
        if index not in self._columns:
            self._columns[index] = self.cells.column(index).alias(str(index))
        return self._columns[index]

    @cached_property
    def frame(self) -> pl.DataFrame:
        """Every column. For a few rows, `take` them first."""
        if isinstance(self.cells, pl.DataFrame):
            return self.cells
        return by_position(map(self.column, range(self.width)))

    def plain(self, index: int, shift: int = 0) -> Floats | None:
        """Cells of digits and one mark times 10 ** shift, NaN for the rest; None if not at hand."""
        return None if isinstance(self.cells, pl.DataFrame) else self.cells.plain(index, shift)

    def filled(self, index: int) -> Mask:
        if isinstance(self.cells, pl.DataFrame):
            return self.column(index).is_not_null().to_numpy()
        return self.cells.filled(index)

    def take(self, rows: NDArray[np.intp]) -> "Batch":
        return Batch(
            self.cells[pl.Series(rows)]
            if isinstance(self.cells, pl.DataFrame)
            else self.cells.take(rows),
            self.lines[rows],
            None if self.ragged is None else self.ragged[rows],
            None if self.surplus is None else self.surplus.gather(rows),
            self.progress,
        )

    def keep(self, rows: Mask) -> "Batch":
        return self.take(np.flatnonzero(rows))

    def row(self, index: int) -> tuple[str | None, ...]:
        return self.take(np.array([index])).frame.row(0)


def by_position(columns: Iterable[pl.Series]) -> pl.DataFrame:
    return pl.DataFrame([column.alias(str(index)) for index, column in enumerate(columns)])
