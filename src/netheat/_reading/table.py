"""A table as every reader delivers it: one sample a row, in batches."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import pairwise

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._i18n import Message
from netheat._notices import Notices
from netheat._reading.fields import Field, Note
from netheat._reading.words.headers import Heading, read_heading
from netheat._tables.batch import LAST_ROWS
from netheat._tables.batch import Batch as Batch
from netheat._tables.batch import by_position as by_position
from netheat._tables.places import Places
from netheat._tables.typed_columns import as_text as as_text

BATCH_ROWS = 25_000

# Rows of cell texts; an empty cell is "".
Grid = list[list[str]]


@dataclass(frozen=True)
class Column:
    name: str
    heading: Heading
    context: str = ""  # the heading above it
    method: str = ""  # as typed in a certificate's column of methods
    sub: str = ""  # what tells it from the others under one heading: "1", "ср.", "по паспорту"
    header: str | None = None  # as the file has it, where `name` had to be made up
    cells: tuple[str, ...] = ()  # in each row of a journal's header
    at: int | None = None  # its index in the sheet's grid, where that is not its position
    hidden: bool = False  # it only serves a field, and is no column of the output

    @property
    def label(self) -> tuple[str, ...]:
        return (self.name,) if self.context in self.name else (self.context, self.name)


HIDDEN = Column("", Heading(), header="", hidden=True)


@dataclass
class Table:
    columns: list[Column]
    head: pl.DataFrame  # the first rows
    # Yields at least one batch, each as a call, so that other threads can do the parsing.
    batches: Callable[[], Iterator[Callable[[], Batch]]]
    description: Message
    notices: Notices = field(default_factory=Notices)
    decimal_hint: str | None = None  # what the format or delimiter suggests
    literal: frozenset[str] = frozenset()  # cell texts that were real numbers
    typed_by_hand: bool = False  # may hold signatures, totals and empty rows
    number_columns: frozenset[int] = frozenset()  # of a workbook: those with real numbers only
    transposed: bool = False  # `lines` count columns
    width: int = 0  # cells in the header of delimited text, empty columns included
    part: str = ""  # which sheet or certificate of its file this is
    constants: int = 0  # how many of the last columns are not the file's, but hold for every row
    shown: Callable[[str], str] = str  # from a cell's text to what its sheet shows
    # A column that no field is shown in is its own field, with nothing beside it.
    fields: list[Field] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    places: Places = field(default_factory=Places)


def unique_names(names: Sequence[str]) -> list[str]:
    names = [name or f"column_{number}" for number, name in enumerate(names, 1)]
    taken, seen = set(names), Counter[str]()
    result = []
    for name in names:
        seen[name] += 1
        unique = name
        while seen[name] > 1 and unique in taken:
            unique = f"{name}_{seen[name]}"
            seen[name] += unique in taken
        taken.add(unique)
        result.append(unique)
    return result


def named_apart(columns: Sequence[Column]) -> list[Column]:
    shown = iter(unique_names([column.name for column in columns if not column.hidden]))
    names = [column.name if column.hidden else next(shown) for column in columns]
    return [
        column
        if name == column.name
        else replace(
            column, name=name, header=column.name if column.header is None else column.header
        )
        for column, name in zip(columns, names, strict=True)
    ]


def plain_columns(names: Sequence[str]) -> list[Column]:
    return named_apart([Column(name, read_heading(name)) for name in names])


def text_frame(rows: Grid, indexes: Iterable[int]) -> pl.DataFrame:
    return by_position(
        pl.Series(
            [row[index] or None if index < len(row) else None for row in rows], dtype=pl.String
        )
        for index in indexes
    )


def in_memory(
    frame: pl.DataFrame, lines: NDArray[np.int64]
) -> Callable[[], Iterator[Callable[[], Batch]]]:
    def batches() -> Iterator[Callable[[], Batch]]:
        yield lambda: Batch(frame, lines)

    return batches


def in_slices(whole: Batch) -> Callable[[], Iterator[Callable[[], Batch]]]:
    edges = [0, *range(BATCH_ROWS, whole.height - LAST_ROWS, BATCH_ROWS), whole.height]

    def part(start: int, stop: int) -> Batch:
        return replace(whole.take(np.arange(start, stop)), progress=(stop + 1) / (edges[-1] + 1))

    return lambda: (partial(part, start, stop) for start, stop in pairwise(edges))


def with_constants(table: Table, values: Mapping[str, str]) -> Table:
    """The table, with a further column for each value that holds for all its rows."""
    if not values:
        return table

    def extended(frame: pl.DataFrame) -> pl.DataFrame:
        added = (
            pl.repeat(text or None, frame.height, dtype=pl.String, eager=True)
            for text in values.values()
        )
        return by_position([*frame, *added])

    def extend(load: Callable[[], Batch]) -> Batch:
        batch = load()
        return replace(batch, cells=extended(batch.frame))

    added = [Column(name, read_heading(name), header="") for name in values]
    return replace(
        table,
        columns=named_apart([*table.columns, *added]),
        head=extended(table.head),
        constants=table.constants + len(values),
        batches=lambda: (partial(extend, load) for load in table.batches()),
    )
