"""CSV and TSV of any dialect. A small file is read as a sheet, and a large one is streamed."""

import re
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from netheat._errors import NetheatError
from netheat._files.encoding import blocks, detect_encoding
from netheat._files.stream import Stream
from netheat._i18n import Message, located
from netheat._notices import line
from netheat._reading import ceilings
from netheat._reading.formats.refusals import BINARY
from netheat._reading.formats.text.dialect import Dialect, Head, find_head
from netheat._reading.layout.samples_in_rows import RowLayout
from netheat._reading.layout.sheet import Sheet, finish, tables_of
from netheat._reading.options import ReadOptions
from netheat._reading.ragged import Shape
from netheat._reading.sheets import EMPTY
from netheat._reading.table import Table, text_frame
from netheat._tables.batch import LAST_ROWS, Batch
from netheat._tables.text_cells import TextCells

# A text within both is held whole, and may have any layout that a sheet may.
SHEET_BYTES = 4 << 20
SHEET_ROWS = 5000
_ROWS_OF_CERTIFICATES = 50_000
_CELLS_PER_BATCH = 500_000  # more take memory where every row has a problem; fewer take time
_MOST_BYTES_HELD = 32 << 20


def read_delimited(stream: Stream, options: ReadOptions) -> list[Table]:
    encoding = detect_encoding(stream, options.encoding)
    start, share = b"", 0.0
    with closing(blocks(stream, encoding)) as more:
        while share < 1 and len(start) < SHEET_BYTES:
            block, share = next(more)
            start += block
    head = find_head(start, share == 1, encoding, options)
    if head.inputs < 1 and re.search(rb"[\0-\x08]", start[:4096].rstrip(b"\0")):
        raise NetheatError(BINARY)
    if head.records.error:
        raise head.records.error
    if head.layout is None:
        raise NetheatError(EMPTY if head.records.whole else ceilings.LONG_LINE)

    dialect, records = head.dialect, head.records
    if share == 1 and not records.whole:
        most = SHEET_ROWS if isinstance(head.layout, RowLayout) else _ROWS_OF_CERTIFICATES
        records = dialect.records(start, True, most)
    if records.error:
        raise records.error
    if records.whole:
        sheet = Sheet(records.grid, dialect.description, records.lines, delimited=True)
        tables = tables_of(sheet, options)
    elif isinstance(head.layout, RowLayout):
        tables = [finish(_streamed(stream, head, head.layout), head.layout, options)]
    else:
        raise NetheatError(
            Message(
                "a table with samples in columns must be under 4 MB and {most} lines; "
                "give one sample a row",
                most=_ROWS_OF_CERTIFICATES,
            )
        )
    for table in tables:
        table.decimal_hint = "." if dialect.delimiter == "," else None
    return tables


def _streamed(stream: Stream, head: Head, layout: RowLayout) -> Table:
    grid = head.records.grid
    rows, places = grid[layout.first_data_row :], range(len(layout.columns))
    shape = Shape.of([column.heading for column in layout.columns], layout.named, rows, places)

    def batches() -> Iterator[Callable[[], Batch]]:
        scanned = _scan(stream, head.dialect, layout.first_data_row, places)
        return (partial(each.batch, shape) for each in _with_long_last(scanned))

    return Table(
        list(layout.columns),
        text_frame(rows, places),
        batches,
        head.dialect.description,
        layout.skipped(grid, head.records.lines),
        typed_by_hand=True,
        width=len(places),
    )


@dataclass(frozen=True)
class _Scanned:
    cells: TextCells
    lines: NDArray[np.int64]
    counts: NDArray[np.int32]
    progress: float

    def batch(self, shape: Shape) -> Batch:
        batch = Batch(self.cells, self.lines, progress=self.progress)
        if shape.odd(self.counts).any():
            return shape.mark(batch, self.counts, self.cells.surplus())
        return batch


def _scan(stream: Stream, dialect: Dialect, skip: int, places: Sequence[int]) -> Iterator[_Scanned]:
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
                yield _Scanned(cells, lines, counts, min(share, 0.999))
            if not used:
                break
        rest = bytes(data)
        if len(rest) > ceilings.LONGEST_LINE:
            raise NetheatError(located(line(scanner.line), ceilings.LONG_LINE))


def _with_long_last(parts: Iterator[_Scanned]) -> Iterator[_Scanned]:
    """A footer is told by the rows above it, so the last batch must not be the footer alone."""
    held: deque[_Scanned] = deque()
    for part in parts:
        held.append(part)
        while len(held) > 1 and (
            sum(len(each.lines) for each in held) - len(held[0].lines) >= LAST_ROWS
            or sum(len(each.cells.text) for each in held) > _MOST_BYTES_HELD
        ):
            yield held.popleft()
    yield _Scanned(
        TextCells.joined([each.cells for each in held]),
        np.concatenate([each.lines for each in held]),
        np.concatenate([each.counts for each in held]),
        1.0,
    )
