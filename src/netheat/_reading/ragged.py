"""Rows of delimited text with too few or too many cells. Theirs may be shifted."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._i18n import Message
from netheat._reading.words.headers import Heading
from netheat._tables.batch import Batch

_NUMBER = r"^\W*\d[\d.,\s]*\W*$"


def ragged_row(found: object, expected: int) -> Message:
    return Message(
        "cells in the row: {found}, in the header: {expected}; look for a "
        "missing or stray delimiter",
        found=found,
        expected=expected,
    )


@dataclass(frozen=True)
class Shape:
    """How many cells a sound row has."""

    width: int
    named: int  # cells up to the last that has a header
    with_trailing: int  # some programs end every data row, but not the header, with a delimiter
    # Others leave out empty remarks at the end: cells up to the last column of numbers.
    without_remarks: int
    kept: Sequence[int]  # the places of a batch's columns

    @classmethod
    def of(
        cls,
        headings: Sequence[Heading],
        named: int,
        rows: Sequence[Sequence[str]],
        kept: Sequence[int],
    ) -> "Shape":
        """From a header and the first rows under it."""
        width = len(headings)
        rows = [row for row in rows[:1000] if len(row) - row.count("") > 1]
        wide = [row for row in rows if len(row) >= named]
        trailing = wide and all(
            len(row) == len(wide[0]) > width and not "".join(row[width:]).strip() for row in wide
        )

        def holds_numbers(index: int) -> bool:
            cells = pl.Series([row[index] for row in wide], dtype=pl.String)
            return bool(headings[index].input) or cells.str.contains(_NUMBER).any()

        # A file that is cut short has one short row too: its last.
        fewest = named
        if any(len(row) < named for row in rows[:-1]):
            fewest = next((at + 1 for at in reversed(range(named)) if holds_numbers(at)), named)
        return cls(width, named, len(wide[0]) if trailing else width, fewest, kept)

    def odd(self, counts: NDArray[np.int32]) -> NDArray[np.bool_]:
        return (counts < self.named) | (counts > self.width)

    def mark(self, batch: Batch, counts: NDArray[np.int32], surplus: pl.Series) -> Batch:
        """`surplus` is each row's text past the header's last cell."""
        surplus = surplus.fill_null("")
        ragged = self.odd(counts)
        if (trailing := counts == self.with_trailing).any():
            ragged &= ~(trailing & ~surplus.str.contains(r"[^\s,;|]").to_numpy())
        short = np.flatnonzero((counts >= self.without_remarks) & (counts < self.named))
        if len(short) and self.without_remarks - 1 in self.kept:
            # Had a cell dropped out further left, a remark would stand in the last number's place.
            last = batch.take(short).column(self.kept.index(self.without_remarks - 1))
            ragged[short] = ~last.str.contains(_NUMBER).fill_null(False).to_numpy()
        if not ragged.any():
            return batch
        return replace(batch, ragged=np.where(ragged, counts, np.int32(0)), surplus=surplus)

    def mark_rows(self, batch: Batch, rows: Sequence[Sequence[str]]) -> Batch:
        """For a batch that was made of these rows."""
        counts = np.array([len(row) for row in rows], np.int32)
        surplus = pl.Series(["|".join(row[self.width :]) for row in rows], dtype=pl.String)
        return self.mark(batch, counts, surplus)
