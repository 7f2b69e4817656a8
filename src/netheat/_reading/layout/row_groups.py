"""Makes one row of each group of rows, in bounded memory: a field for each part of the group."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, islice, product
from typing import NamedTuple

import numpy as np
import polars as pl

from netheat._reading.fields import Field
from netheat._reading.table import HIDDEN, Table, as_text, text_frame
from netheat._reading.words.marks import Kind, Mark
from netheat._tables.batch import LAST_ROWS, Batch, by_position

_ROWS_PER_BATCH = 10_000
_HEAD = 1000
_ALL_PARTS = (
    *(Mark(kind) for kind in (Kind.OWN, Kind.MEAN, Kind.SUPPLIER)),
    *(Mark(Kind.DETERMINATION, number) for number in range(1, 7)),
)


class Row(NamedTuple):
    cells: list[str]
    line: int = 0
    ragged: int = 0  # as in Batch
    surplus: str = ""
    progress: float = 0


class Group(NamedTuple):
    row: Row  # with what its parts share
    parts: Mapping[Mark, Row]


def cells_of(frame: pl.DataFrame) -> Iterator[list[str]]:
    return map(
        list, zip(*(as_text(column).fill_null("").to_list() for column in frame), strict=True)
    )


def grouped(
    table: Table, groups_of: Callable[[Iterable[Row]], Iterator[Group]], valued: Sequence[int]
) -> Table:
    """`valued` are the columns in which each part has a value of its own."""
    width, first = len(table.columns), list(islice(groups_of(_rows(table)), _HEAD))
    seen = {mark for group in first for mark in group.parts}
    marks = [mark for mark in _ALL_PARTS if mark in seen or len(first) == _HEAD]
    make = partial(_batch, width=width, marks=marks, valued=valued)

    def batches() -> Iterator[Callable[[], Batch]]:
        held: list[Group] = []
        for group in groups_of(_rows(table)):
            held.append(group)
            if len(held) == _ROWS_PER_BATCH + LAST_ROWS:
                yield partial(make, held[:-LAST_ROWS], min(group.row.progress, 0.999))
                held = held[-LAST_ROWS:]
        yield partial(make, held, 1.0)

    fields = [
        Field(
            at,
            width + len(marks) + position,
            label=table.columns[at].label,
            mark=mark,
            column=at if table.columns[at].at is None else table.columns[at].at,
            lines=width + part,
        )
        for position, ((part, mark), at) in enumerate(product(enumerate(marks), valued))
    ]
    columns = [*table.columns, *[HIDDEN] * (len(marks) + len(fields))]
    return replace(
        table, columns=columns, fields=fields, head=make(first, 1.0).frame, batches=batches
    )


def _rows(table: Table) -> Iterator[Row]:
    for load in table.batches():
        batch = load()
        ragged = [0] * batch.height if batch.ragged is None else batch.ragged.tolist()
        surplus = [""] * batch.height if batch.surplus is None else batch.surplus.to_list()
        for parts in zip(cells_of(batch.frame), batch.lines.tolist(), ragged, surplus, strict=True):
            yield Row(*parts, batch.progress)


def _batch(
    groups: Sequence[Group],
    progress: float,
    *,
    width: int,
    marks: Sequence[Mark],
    valued: Sequence[int],
) -> Batch:
    rows = [group.row for group in groups]
    parts = [[group.parts.get(mark, Row([])) for group in groups] for mark in marks]
    columns = chain(
        text_frame([row.cells for row in rows], range(width)),
        (pl.Series([row.line for row in each], dtype=pl.Int64) for each in parts),
        *(text_frame([row.cells for row in each], valued) for each in parts),
    )
    lines = np.array([row.line for row in rows], np.int64)
    batch = Batch(by_position(columns), lines, progress=progress)
    if any(row.ragged for row in rows):
        batch.ragged = np.array([row.ragged for row in rows], np.int32)
        batch.surplus = pl.Series([row.surplus for row in rows], dtype=pl.String)
    return batch
