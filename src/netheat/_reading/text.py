"""Makes tables of CSV and TSV. A small file is read as a sheet, and a large one is streamed."""

import re
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import partial

from netheat._errors import NetheatError
from netheat._files.encoding import Encoding, blocks, detect_encoding
from netheat._files.stream import Stream
from netheat._i18n import Message
from netheat._reading import ceilings
from netheat._reading.formats import delimited
from netheat._reading.formats.grid import Sheet
from netheat._reading.formats.refusals import BINARY
from netheat._reading.formats.text.dialect import Dialect, Lines, dialects, measured
from netheat._reading.layout.orientation import Layout, find_layout
from netheat._reading.layout.samples_in_rows import RowLayout
from netheat._reading.layout.sheet import finish, tables_of
from netheat._reading.options import ReadOptions
from netheat._reading.ragged import Shape
from netheat._reading.sheets import EMPTY
from netheat._reading.table import Table, text_frame
from netheat._tables.batch import Batch

_ROWS_OF_CERTIFICATES = 50_000


@dataclass(frozen=True)
class _Head:
    """The start of a file in one dialect."""

    dialect: Dialect
    records: Lines
    layout: Layout | None

    @property
    def inputs(self) -> int:
        return len(self.layout.inputs) if self.layout else -1


def _find_head(start: bytes, last: bool, encoding: Encoding, options: ReadOptions) -> _Head:
    heads = []
    for dialect in dialects(start, encoding):
        records = dialect.records(start, last, ceilings.MOST_PROPERTIES + 1)
        if b'"' in start or not last:
            dialect = measured(dialect, records.grid)
            records = dialect.records(start, last, ceilings.MOST_PROPERTIES + 1)
        heads.append(_Head(dialect, records, find_layout(records.grid, options.expected_headers)))
        if heads[-1].inputs >= 2:
            break
    return max(heads, key=lambda head: (head.inputs, max(map(len, head.records.grid), default=0)))


def read_delimited(stream: Stream, options: ReadOptions) -> list[Table]:
    encoding = detect_encoding(stream, options.encoding)
    start, share = b"", 0.0
    with closing(blocks(stream, encoding)) as more:
        while share < 1 and len(start) < delimited.SHEET_BYTES:
            block, share = next(more)
            start += block
    head = _find_head(start, share == 1, encoding, options)
    if head.inputs < 1 and re.search(rb"[\0-\x08]", start[:4096].rstrip(b"\0")):
        raise NetheatError(BINARY)
    if head.records.error:
        raise head.records.error
    if head.layout is None:
        raise NetheatError(EMPTY if head.records.whole else ceilings.LONG_LINE)

    dialect, records = head.dialect, head.records
    if share == 1 and not records.whole:
        most = delimited.SHEET_ROWS if isinstance(head.layout, RowLayout) else _ROWS_OF_CERTIFICATES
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


def _streamed(stream: Stream, head: _Head, layout: RowLayout) -> Table:
    grid = head.records.grid
    rows, places = grid[layout.first_data_row :], range(len(layout.columns))
    shape = Shape.of([column.heading for column in layout.columns], layout.named, rows, places)

    def batches() -> Iterator[Callable[[], Batch]]:
        scanned = delimited.scan(stream, head.dialect, layout.first_data_row, places)
        return (partial(_batch, each, shape) for each in scanned)

    return Table(
        list(layout.columns),
        text_frame(rows, places),
        batches,
        head.dialect.description,
        layout.skipped(grid, head.records.lines),
        notes=layout.notes(grid, head.records.lines, goes_on=True),
        typed_by_hand=True,
        width=len(places),
    )


def _batch(part: delimited.Scanned, shape: Shape) -> Batch:
    batch = Batch(part.cells, part.lines, progress=part.progress)
    if shape.odd(part.counts).any():
        return shape.mark(batch, part.counts, part.cells.surplus())
    return batch
