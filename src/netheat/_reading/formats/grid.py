"""What a format hands to the layout code."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import polars as pl

from netheat._i18n import Message
from netheat._reading.table import Grid

Place = tuple[int, int]  # row and column


@dataclass
class Sheet:
    grid: Grid
    description: Message  # of the format
    lines: Sequence[int] = ()  # each row's number, if they are not 1, 2, 3
    merged: Sequence[tuple[Place, Place]] = ()  # first and last cell; the first holds the text
    delimited: bool = False  # a row with too few or too many cells is then a fault
    rest: pl.DataFrame | None = None  # of a large sheet, the rows below `grid`, as text

    def rows(self, start: int, stop: int) -> "Sheet":
        merged = [
            ((top - start, left), (bottom - start, right))
            for (top, left), (bottom, right) in self.merged
            if start <= top < stop
        ]
        return replace(
            self, grid=self.grid[start:stop], lines=self.lines[start:stop], merged=merged
        )
