"""CSV and TSV of any dialect, streamed."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._errors import NetheatError
from netheat._files.encoding import Encoding, blocks, detect_encoding, undecodable
from netheat._files.stream import Stream
from netheat._i18n import Message, located
from netheat._notices import line
from netheat._reading import ceilings
from netheat._reading.formats.sheets import EMPTY
from netheat._reading.formats.text.scanner import Damage, Scanner
from netheat._reading.layout.orientation import Layout, find_layout
from netheat._reading.layout.samples_in_rows import RowLayout, filled
from netheat._reading.layout.sheet import Sheet, tables_of
from netheat._reading.options import ReadOptions
from netheat._reading.table import Batch, Grid, Table, by_position, text_frame

BINARY = Message("this is not a table; give CSV, TSV, xlsx, xls, ods, Parquet or JSON Lines")

# The comma comes last: it also stands inside the headers and numbers of the others.
_DELIMITERS = {
    "\t": Message("tab"),
    ";": Message("semicolon"),
    "|": Message("vertical bar"),
    ",": Message("comma"),
}
_CELL_END, _RECORD_END = "\x1f", "\x1e"
_CELLS_PER_BATCH = 800_000
_DAMAGE = {
    Damage.OPEN_QUOTE: Message(
        "a quote is never closed; the file is cut short, or the quote is stray"
    ),
    Damage.LONG_CELL: ceilings.LONG_CELL,
    Damage.BINARY: BINARY,
}


@dataclass
class _Head:
    """The start of the file under one delimiter."""

    delimiter: str
    grid: Grid
    lines: list[int]
    whole: bool
    error: NetheatError | None
    layout: Layout | None

    @property
    def rank(self) -> tuple[int, int]:
        return len(self.layout.inputs) if self.layout else -1, max(map(len, self.grid), default=0)


def read_delimited(path: Path, options: ReadOptions) -> list[Table]:
    encoding = detect_encoding(path, options.encoding)
    block, share = next(blocks(Stream.of_file(path), encoding))
    declared = re.match(rb'"?sep=([\t -~])"?[,;\t]*(?:\r|\n|$)', block, re.IGNORECASE)
    heads = []
    for delimiter in [declared[1].decode()] if declared else _DELIMITERS:
        if delimiter == "," or declared or delimiter.encode() in block:
            heads.append(
                _read_head(block, share == 1, delimiter, encoding, options, bool(declared))
            )
            if heads[-1].rank[0] >= 2:
                break
    head = max(heads, key=lambda each: each.rank)
    if head.error:
        raise head.error
    if head.layout is None:
        raise NetheatError(EMPTY if head.whole else ceilings.LONG_LINE)

    description = Message(
        "{encoding}, delimiter: {delimiter}",
        encoding=encoding.name,
        delimiter=_DELIMITERS.get(head.delimiter, head.delimiter),
    )
    if isinstance(head.layout, RowLayout):
        tables = [_streamed(path, encoding, head, head.layout, description)]
    elif head.whole or len(head.grid) > ceilings.MOST_PROPERTIES:
        tables = tables_of(Sheet(head.grid, description, head.lines, delimited=True), options)
    else:
        raise NetheatError(
            Message("a table with samples in columns must be under 4 MB; give one sample a row")
        )
    for table in tables:
        table.decimal_hint = "." if head.delimiter == "," else None
    return tables


def _scanner(delimiter: str, encoding: Encoding) -> Scanner:
    bytes_per_letter = 1 if encoding.code_page else 2
    return Scanner(ord(delimiter), encoding.code_page, ceilings.LONGEST_CELL * bytes_per_letter)


def _error(scanner: Scanner, encoding: Encoding) -> NetheatError | None:
    if scanner.damage == Damage.UNDEFINED_BYTE:
        return undecodable(encoding, scanner.line)
    return (
        NetheatError(located(line(scanner.line), _DAMAGE[scanner.damage]))
        if scanner.damage
        else None
    )


def _read_head(
    block: bytes,
    last: bool,
    delimiter: str,
    encoding: Encoding,
    options: ReadOptions,
    declared: bool,
) -> _Head:
    scanner = _scanner(delimiter, encoding)
    text, lines, counts, _, used = scanner.scan(block, 0, last, ceilings.MOST_PROPERTIES + 1)
    ceilings.check_columns(int(counts.max(initial=0)))
    grid = [record.split(_CELL_END) for record in text.decode().split(_RECORD_END)[:-1]]
    if declared:
        grid[0] = []
    error = _error(scanner, encoding)
    layout = find_layout(grid, options.expected_headers)
    return _Head(delimiter, grid, lines.tolist(), last and used == len(block), error, layout)


def _streamed(
    path: Path, encoding: Encoding, head: _Head, layout: RowLayout, description: Message
) -> Table:
    rows = head.grid[layout.first_data_row :]
    width = len(layout.columns)
    kept = [
        index
        for index, column in enumerate(layout.columns)
        if not head.whole
        or any(index in filled(head.grid[row]) for row in layout.header_rows)
        or any(index < len(row) and row[index].strip() for row in rows)
    ]
    # Some programs end every data row, but not the header, with a delimiter.
    wide = [row for row in rows if len(filled(row)) > 1 and len(row) >= layout.named]
    trailing = wide and all(
        len(row) == len(wide[0]) > width and filled(row)[-1] < width for row in wide
    )
    shape = _Shape(width, layout.named, len(wide[0]) if trailing else width, kept, head.delimiter)

    def batches() -> Iterator[Callable[[], Batch]]:
        scanner = _scanner(head.delimiter, encoding)
        skip, rest = layout.first_data_row, b""
        for block, share in blocks(Stream.of_file(path), encoding):
            data = memoryview(rest + block)
            if skip:
                data, skip = data[scanner.scan(data, 0, share == 1, skip)[-1] :], 0
            while True:
                most = min(_CELLS_PER_BATCH // width, len(data)) + 1
                text, lines, counts, numbers, used = scanner.scan(data, width, share == 1, most)
                if error := _error(scanner, encoding):
                    raise error
                data = data[used:]
                more = len(lines) == most and len(data) > 0
                progress = min(share, 0.999) if more else share
                found = Batch(
                    pl.DataFrame(),
                    lines,
                    progress=progress,
                    numbers=list(numbers),
                )
                yield partial(shape.complete, found, text, counts)
                if not more:
                    break
            rest = bytes(data)
            if len(rest) > ceilings.LONGEST_LINE:
                raise NetheatError(located(line(scanner.line), ceilings.LONG_LINE))

    return Table(
        [layout.columns[index] for index in kept],
        text_frame(rows, kept),
        batches,
        description,
        layout.skipped(head.grid, head.lines),
        typed_by_hand=True,
        width=width,
    )


@dataclass(frozen=True)
class _Shape:
    """How many cells a sound row has."""

    width: int
    fewest: int
    with_trailing: int
    kept: list[int]
    delimiter: str

    def complete(self, batch: Batch, text: bytes, counts: NDArray[np.int32]) -> Batch:
        frame = pl.read_csv(
            text,
            has_header=False,
            separator=_CELL_END,
            eol_char=_RECORD_END,
            quote_char=None,
            schema=dict.fromkeys(map(str, range(self.width + 1)), pl.String),
        ).slice(1)
        if frame.height != len(counts):
            raise RuntimeError(f"scanned {len(counts)} records, but parsed {frame.height}")
        columns = frame.get_columns()
        batch = Batch(
            by_position(columns[index] for index in self.kept),
            batch.lines,
            progress=batch.progress,
            numbers=[batch.numbers[index] for index in self.kept],
        )
        ragged = (counts < self.fewest) | (counts > self.width)
        if ragged.any():
            surplus = columns[-1].fill_null("")
            blank = (surplus.str.strip_chars(f"{self.delimiter} ") == "").to_numpy()
            ragged &= ~(blank & (counts == self.with_trailing))
            batch.ragged, batch.surplus = np.where(ragged, counts, np.int32(0)), surplus
        return batch
