"""Records as the scanner leaves them: one text, and where each cell starts in it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._methods.arrays import Floats, Mask
from netheat._tables.columns import Strings, numbers

CELL_END, RECORD_END = "\x1f", "\x1e"


@dataclass(frozen=True)
class TextCells:
    """`Scanner.scan` describes the arrays."""

    text: NDArray[np.uint8]
    starts: NDArray[np.uint32]
    bare: NDArray[np.uint8]
    delimiter: str
    places: Sequence[int]  # of the table's columns among a record's cells

    @classmethod
    def joined(cls, parts: Sequence["TextCells"]) -> "TextCells":
        offsets = np.cumsum([0, *(len(part.text) for part in parts)], dtype=np.uint32)
        return replace(
            parts[0],
            text=np.concatenate([part.text for part in parts]),
            starts=np.concatenate([part.starts + offsets[at] for at, part in enumerate(parts)]),
            bare=np.concatenate([part.bare for part in parts]),
        )

    @property
    def width(self) -> int:
        return len(self.places)

    def column(self, index: int) -> pl.Series:
        return self._strings(self.places[index])

    def surplus(self) -> pl.Series:
        return self._strings(self.starts.shape[1] - 2).str.replace_all(CELL_END, "|", literal=True)

    def _strings(self, place: int) -> pl.Series:
        return pl.Series(Strings(self.text, self.starts, place))

    def plain(self, index: int, shift: int) -> Floats:
        return numbers(self.text, self.starts, self.places[index], shift)

    def filled(self, index: int) -> Mask:
        place = self.places[index]
        return self.starts[:, place + 1] - self.starts[:, place] > 1

    def take(self, rows: NDArray[np.intp]) -> "TextCells":
        return replace(self, starts=self.starts.take(rows, axis=0), bare=self.bare[rows])
