"""What the three formats have in common: a book of sheets of stored cells."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._errors import NetheatError
from netheat._i18n import Message
from netheat._reading import ceilings
from netheat._reading.formats.workbook.number_formats import NumberFormat, parse_format

MOST_FORMATS = 4096  # different number formats
MOST_AREAS = 4_000_000  # merged ranges and hidden rows of a sheet
DAYS_TO_1904 = 1462
PROTECTED = Message("the workbook is protected by a password; save a copy without one")
TOO_LARGE = Message(
    "the workbook has more than {cells} million cells, {size} MB of text, {areas} million merged "
    "ranges or {formats} number formats; save the sheet as CSV",
    cells=ceilings.MOST_SHEET_CELLS // 10**6,
    size=ceilings.MOST_WORKBOOK_BYTES >> 20,
    areas=MOST_AREAS // 10**6,
    formats=MOST_FORMATS,
)


@dataclass
class Piece:
    """Some of a sheet's cells and marked areas. Places count from 0."""

    values: pl.DataFrame  # the index of a format, and a text or else a number
    cells: NDArray[np.int32]  # three rows: each cell's row, its column and the index of its value
    # Each is a Mark, and the top, left, bottom and right of the cells that have it.
    areas: NDArray[np.int32]


@dataclass
class Worksheet:
    name: str
    hidden: bool
    pieces: Callable[[], Iterable[Piece]]
    comments: Callable[[], dict[str, str]] = dict  # by cell, as D2


class Formats:
    """A book's different number formats, each under an index. General has 0."""

    def __init__(self) -> None:
        self._indexes = {NumberFormat(): 0}
        self._by_code: dict[tuple[str, bool], int] = {}

    def __iter__(self) -> Iterator[NumberFormat]:
        return iter(self._indexes)

    def index(self, number_format: NumberFormat) -> int:
        if len(self._indexes) > MOST_FORMATS:
            raise NetheatError(TOO_LARGE)
        return self._indexes.setdefault(number_format, len(self._indexes))

    def index_of_code(self, code: str, struck: bool = False) -> int:
        if (code, struck) not in self._by_code:
            parsed = replace(parse_format(code or "General"), struck=struck)
            self._by_code[code, struck] = self.index(parsed)
        return self._by_code[code, struck]


@dataclass
class Book:
    format: Message | str
    sheets: list[Worksheet]
    formats: Formats
    first_day: int = 0  # DAYS_TO_1904 where dates count from that year
    may_strike: bool = False  # by conditional formatting


@dataclass
class Budget:
    """What the sheets of one book have taken. A shared string counts each time it is used."""

    cells: int = 0
    size: int = 0

    def spend(self, cells: int, size: int = 0) -> None:
        self.cells, self.size = self.cells + cells, self.size + size
        if self.cells > ceilings.MOST_SHEET_CELLS or self.size > ceilings.MOST_WORKBOOK_BYTES:
            raise NetheatError(TOO_LARGE)
