"""What a format hands to the layout code."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING

from netheat._i18n import Message
from netheat._notices import Notices
from netheat._tables.places import Places

if TYPE_CHECKING:  # the marks are also needed where a single sample is calculated
    import polars as pl

Grid = list[list[str]]  # an empty cell is ""
Position = tuple[int, int]  # row and column in a grid

# Raised and struck text is marked in the text itself, so that no later step can lose the mark.
STROKE = "\u0336"  # follows each character of a struck cell, which is then no number and no label
STRUCK_ROW = Message("the row is struck out")
ILLEGIBLE = "\ufffd"  # stands for what shows but cannot be read
STRUCK_TEXT = Message("struck-out text is not read")
_STRUCK = re.compile(f".{STROKE}(?:\\s*.{STROKE})*")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_RAISED = str.maketrans("0123456789+-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻")


@dataclass
class Sheet:
    """Cells as they show.

    Struck text is left out, except in a row that is mostly struck: its cells keep their text,
    with a STROKE after each character.
    """

    grid: Grid
    description: Message  # of the format
    lines: Sequence[int] = ()  # each row's number, if they are not 1, 2, 3
    merged: Sequence[tuple[Position, Position]] = ()  # first and last cell; the first has the text
    delimited: bool = False  # a row with too few or too many cells is then a fault
    rest: "pl.DataFrame | None" = None  # of a large sheet, the rows below `grid`, as text
    places: Places = field(default_factory=Places)
    tables: Sequence[range] = ()  # of a document: the lines of each of its tables
    notices: Notices = field(default_factory=Notices)  # of what the format left out or doubts

    def __post_init__(self) -> None:
        if self.places.row is None:
            self.places = replace(self.places, row=partial(_row, self.grid, self.lines, self.rest))

    comments: Sequence[tuple[int, str]] = ()  # on its cells, each with its line

    def rows(self, start: int, stop: int) -> "Sheet":
        merged = [
            ((top - start, left), (bottom - start, right))
            for (top, left), (bottom, right) in self.merged
            if start <= top < stop
        ]
        return replace(
            self, grid=self.grid[start:stop], lines=self.lines[start:stop], merged=merged
        )


def _row(grid: Grid, lines: Sequence[int], rest: "pl.DataFrame | None", line: int) -> list[str]:
    lines = lines if len(lines) else range(1, len(grid) + 1)
    at = bisect_left(lines, line)
    if at == len(lines) or lines[at] != line:
        return []
    if at < len(grid) or rest is None:
        return grid[at]
    return [cell or "" for cell in rest.row(at - len(grid))]


def raised(text: str) -> str:
    """A raised digit must not join the number before it."""
    return text.translate(_RAISED)


def lowered(text: str, before: str) -> str:
    """Nor must a lowered one. The 10 of T10 stays as it is."""
    return text if before[-1:].isalpha() else text.translate(_LOWERED)


def struck(text: str) -> str:
    return "".join(each if each.isspace() else each + STROKE for each in unstruck(text))


def unstruck(text: str) -> str:
    return text.replace(STROKE, "")


def without_struck(cells: Sequence[str]) -> list[str]:
    """Of one row. If most of its cells are struck out whole, these keep their text."""
    left = [_STRUCK.sub("", cell).strip() if STROKE in cell else cell for cell in cells]
    filled = sum(map(bool, cells))
    if filled > 1 and 2 * sum(map(bool, left)) < filled:
        return [live or cell for live, cell in zip(left, cells, strict=True)]
    return left
