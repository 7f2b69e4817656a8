"""Streams the records of delimited text."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from netheat._errors import NetheatError
from netheat._files.encoding import blocks
from netheat._files.stream import Stream
from netheat._i18n import located
from netheat._notices import line
from netheat._reading import ceilings
from netheat._reading.formats.text.dialect import Dialect
from netheat._tables.batch import LAST_ROWS
from netheat._tables.text_cells import TextCells

# A text within both is held whole, and may have any layout that a sheet may.
SHEET_BYTES = 4 << 20
SHEET_ROWS = 5000
_CELLS_PER_BATCH = 500_000  # more take memory where every row has a problem; fewer take time
_MOST_BYTES_HELD = 32 << 20


@dataclass(frozen=True)
class Scanned:
    cells: TextCells
    lines: NDArray[np.int64]
    counts: NDArray[np.int32]
    progress: float


def scan(stream: Stream, dialect: Dialect, skip: int, places: Sequence[int]) -> Iterator[Scanned]:
    """The records after the first `skip`, in at least one part."""
    return _with_long_last(_scan(stream, dialect, skip, places))


def _scan(stream: Stream, dialect: Dialect, skip: int, places: Sequence[int]) -> Iterator[Scanned]:
    scanner, rest, most = dialect.scanner(), b"", _CELLS_PER_BATCH // len(places)
    for block, share in blocks(stream, dialect.encoding):
        ceilings.check_line(len(rest), block, scanner.line)
        data = memoryview(rest + block)
        while True:
            text, starts, bare, lines, counts, used = scanner.scan(
                data, len(places), share == 1, min(skip, most) or most
            )
            if error := dialect.error(scanner):
                raise error
            data = data[used:]
            if skip:
                skip -= len(lines)
            elif len(lines) or share == 1:
                cells = TextCells(text, starts, bare, dialect.delimiter, places)
                yield Scanned(cells, lines, counts, min(share, 0.999))
            if not used:
                break
        rest = bytes(data)
        if len(rest) > ceilings.LONGEST_LINE:
            raise NetheatError(located(line(scanner.line), ceilings.LONG_LINE))


def _with_long_last(parts: Iterator[Scanned]) -> Iterator[Scanned]:
    """A footer is told by the rows above it, so the last batch must not be the footer alone."""
    held: deque[Scanned] = deque()
    for part in parts:
        held.append(part)
        while len(held) > 1 and (
            sum(len(each.lines) for each in held) - len(held[0].lines) >= LAST_ROWS
            or sum(len(each.cells.text) for each in held) > _MOST_BYTES_HELD
        ):
            yield held.popleft()
    yield Scanned(
        TextCells.joined([each.cells for each in held]),
        np.concatenate([each.lines for each in held]),
        np.concatenate([each.counts for each in held]),
        1.0,
    )
