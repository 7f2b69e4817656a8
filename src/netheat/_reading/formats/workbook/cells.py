"""A sheet's cells as texts, and their arrangement as a grid."""

import re
from collections.abc import Iterable, Iterator
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import cached_property
from mmap import mmap

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._errors import NetheatError
from netheat._reading import ceilings
from netheat._reading.formats.grid import STROKE, without_struck
from netheat._reading.formats.refusals import DAMAGED
from netheat._reading.formats.workbook.book import MOST_AREAS, TOO_LARGE, Book, Budget, Piece
from netheat._reading.formats.workbook.texts import ALL_PLACES, hides_numbers, meant_texts
from netheat._reading.formats.workbook.walker import Mark

_WIDEST_GAP = 100  # empty rows or columns; a wider gap is closed up to one
_GENERAL_DIGITS = 10  # that a cell with no format shows at most
_VALUES_AT_ONCE = 100_000
_SCHEMA = {"index": pl.get_index_type(), "text": pl.String, "places": pl.Int8}


class Numbers:
    """The texts of the cells that hold real numbers, with the places that each shows."""

    def __init__(self, cells: pl.DataFrame) -> None:
        self._frame = cells.drop_nulls("places").group_by("text").agg(pl.col("places").max())

    @cached_property
    def _fractions(self) -> pl.DataFrame:
        return self._frame.filter(pl.col("text").str.contains(".", literal=True))

    @cached_property
    def with_a_point(self) -> frozenset[str]:
        return frozenset(self._fractions["text"].to_list())

    @cached_property
    def _places(self) -> dict[str, int]:
        return dict(self._fractions.iter_rows())

    def columns_in(self, frame: pl.DataFrame) -> frozenset[int]:
        """Those that hold real numbers only."""
        texts = frame.select(pl.all().cast(pl.String)).unpivot()
        others = texts.drop_nulls().join(self._frame, left_on="value", right_on="text", how="anti")
        worded = set(others["variable"].unique())
        return frozenset(at for at, name in enumerate(frame.columns) if name not in worded)

    def shown(self, text: str) -> str:
        """Rounded as the sheet shows it; to the most places, if it stands in several formats."""
        number = re.search(r"(\d+)\.(\d+)", text)
        if number is None or (places := self._places.get(text)) is None:
            return text
        general = places == ALL_PLACES
        if general:
            places = max(_GENERAL_DIGITS - len(number[1]), 0)
        if len(number[2]) <= places:
            return text
        context = Context(len(number[0]), ROUND_HALF_UP)
        rounded = context.quantize(Decimal(number[0]), Decimal(1).scaleb(-places))
        return text.replace(number[0], f"{context.normalize(rounded) if general else rounded:f}", 1)


class Cells:
    """`rows` and `columns` are the sheet's own indexes of those that the grid has."""

    def __init__(self, pieces: Iterable[Piece], book: Book, budget: Budget) -> None:
        self._cells: list[NDArray[np.int32]] = []  # as in Piece, by indexes among all the values
        self._areas = np.empty((0, 5), np.int32)
        frames = [pl.DataFrame(schema=_SCHEMA)]
        self.has_hidden_numbers = False
        for values in self._gathered(pieces, budget):
            self.has_hidden_numbers |= hides_numbers(values, list(book.formats))
            texts = meant_texts(values, list(book.formats), book.first_day)
            frames.append(pl.concat([frames[0], *texts]).sort("index"))
        self._values = pl.concat(frames).drop("index")
        if not (filled := (self._values["text"] != "").to_numpy()).all():
            self._cells = [cells[:, filled[cells[2]]] for cells in self._cells]
        self._used = [_used(cells[axis] for cells in self._cells) for axis in (0, 1)]
        self.rows, self.columns = map(_with_short_gaps, self._used)
        self.struck_rows = np.empty(0, np.intp)  # of the grid: those with any struck text

    def _gathered(self, pieces: Iterable[Piece], budget: Budget) -> Iterator[pl.DataFrame]:
        """Keeps the cells and the areas, and gives the values, of several pieces at a time."""
        waiting, areas, count = list[pl.DataFrame](), [self._areas], 0
        for piece in pieces:
            areas.append(piece.areas)
            if sum(map(len, areas)) > MOST_AREAS:
                raise NetheatError(TOO_LARGE)
            budget.spend(piece.cells.shape[1], _size(piece.values["text"], piece.cells[2]))
            # Memory of its own goes back to the system once the grid is made; the heap's does not.
            own = np.ndarray(piece.cells.shape, np.int32, mmap(-1, piece.cells.nbytes + 1))
            self._cells.append(np.add(piece.cells, [[0], [0], [count]], out=own))
            waiting.append(piece.values.with_row_index(offset=count))
            count += piece.values.height
            if sum(map(len, waiting)) > _VALUES_AT_ONCE:
                yield pl.concat(waiting)
                waiting = []
        if waiting:
            yield pl.concat(waiting)
        self._areas = np.concatenate(areas)

    def numbers(self) -> Numbers:
        return Numbers(self._values)

    def count_empty(self) -> int:
        count = sum(cells.shape[1] for cells in self._cells)
        return max(len(self.rows) * len(self.columns) - count, 0)

    def hidden(self, mark: Mark) -> NDArray[np.intp]:
        """The hidden rows, or columns, that hold anything."""
        axis = int(mark == Mark.HIDDEN_COLUMNS)
        used, areas = self._used[axis], self._areas[self._areas[:, 0] == mark]
        begun = np.searchsorted(np.sort(areas[:, 1 + axis]), used, "right")
        ended = np.searchsorted(np.sort(areas[:, 3 + axis]), used, "left")
        return used[begun > ended]

    def crop(self, height: int, width: int) -> None:
        self.rows, self.columns = self.rows[:height], self.columns[:width]
        self._cells = [
            cells[:, (cells[0] <= self.rows[-1]) & (cells[1] <= self.columns[-1])]
            for cells in self._cells
        ]

    def merged(self) -> list[list[int]]:
        """Top, left, bottom and right in the grid, of the ranges that begin within it."""
        top, left, bottom, right = self._areas[self._areas[:, 0] == Mark.MERGED, 1:].T
        sides = np.column_stack(
            [
                np.searchsorted(self.rows, top),
                np.searchsorted(self.columns, left),
                np.searchsorted(self.rows, bottom, "right") - 1,
                np.searchsorted(self.columns, right, "right") - 1,
            ]
        )
        sizes = (sides[:, 2:] - sides[:, :2] + 1).clip(0).prod(axis=1)
        if sizes.sum() > 10 * len(self.rows) * len(self.columns):
            raise NetheatError(DAMAGED)  # they overlap, many times over
        merged: list[list[int]] = sides[sizes > 1].tolist()
        return merged

    def frame(self, merged: list[list[int]], filled_from: int) -> pl.DataFrame:
        """Once only. A merged range has its first cell, copied down from `filled_from` on."""
        count = self._values.height
        which = np.full((len(self.columns), len(self.rows)), count, np.uint32)
        row_ranks, column_ranks = _ranks(self.rows), _ranks(self.columns)
        while self._cells:
            rows, columns, values = self._cells.pop(0)
            which[column_ranks.take(columns), row_ranks.take(rows)] = values
        for top, left, bottom, right in merged:
            first = which[left, top]
            which[left : right + 1, top : bottom + 1] = count
            which[left, top] = which[left, max(top, filled_from) : bottom + 1] = first
        texts = self._without_struck(self._values["text"].extend_constant(None, 1), which).rechunk()
        return pl.DataFrame({str(index): texts.gather(each) for index, each in enumerate(which)})

    def _without_struck(self, texts: pl.Series, which: NDArray[np.uint32]) -> pl.Series:
        """Points each cell that loses struck text to a further text."""
        marked = texts.str.contains(STROKE, literal=True).fill_null(False).to_numpy()
        if not marked.any():
            return texts
        self.struck_rows = np.flatnonzero(marked[which].any(axis=0))
        indexes = which[:, self.struck_rows].T
        rows = np.array(texts.gather(indexes.ravel()).fill_null("").to_list(), object)
        left = [cell or None for row in rows.reshape(indexes.shape) for cell in without_struck(row)]
        which[:, self.struck_rows] = len(texts) + np.arange(len(left)).reshape(indexes.shape).T
        return pl.concat([texts, pl.Series(left, dtype=pl.String)])


def _size(texts: pl.Series, used: NDArray[np.int32]) -> int:
    sizes = texts.str.len_bytes().fill_null(0).to_numpy()
    if sizes.max(initial=0) > ceilings.LONGEST_CELL and (
        (texts.str.len_chars() > ceilings.LONGEST_CELL).any()
    ):
        raise NetheatError(ceilings.LONG_CELL)
    return int(sizes.take(used).sum(dtype=np.int64))


def _used(pieces: Iterable[NDArray[np.int32]]) -> NDArray[np.intp]:
    seen = np.zeros(0, bool)
    for places in pieces:
        if (size := places.max(initial=0) + 1) > len(seen):
            seen = np.pad(seen, (0, size - len(seen)))
        seen[places] = True
    return np.flatnonzero(seen)


def _with_short_gaps(used: NDArray[np.intp]) -> NDArray[np.intp]:
    """So a stray cell far from the table costs one row and one column."""
    steps = np.diff(used, prepend=-1)
    steps[steps > _WIDEST_GAP + 1] = 2
    kept: NDArray[np.intp] = np.repeat(used - np.cumsum(steps) + 1, steps) + np.arange(steps.sum())
    return kept


def _ranks(kept: NDArray[np.intp]) -> NDArray[np.int32]:
    ranks = np.zeros(kept[-1] + 1, np.int32)
    ranks[kept] = np.arange(len(kept))
    return ranks
