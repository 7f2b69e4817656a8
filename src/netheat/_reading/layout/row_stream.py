"""Rewrites a table row by row, where a row depends on those above it, in bounded memory."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np
import polars as pl

from netheat._reading.table import Table, as_text, text_frame
from netheat._tables.batch import LAST_ROWS, Batch

_ROWS_PER_BATCH = 10_000


class Row(NamedTuple):
    cells: list[str]
    line: int = 0
    ragged: int = 0  # as in Batch
    surplus: str = ""
    progress: float = 0


Step = Callable[[Iterable[Row]], Iterator[Row]]


def cells_of(frame: pl.DataFrame) -> Iterator[list[str]]:
    return map(
        list, zip(*(as_text(column).fill_null("").to_list() for column in frame), strict=True)
    )


def rewritten(table: Table, step: Step) -> Table:
    width = len(table.columns)

    def batches() -> Iterator[Callable[[], Batch]]:
        held: list[Row] = []
        for row in step(_rows(table)):
            held.append(row)
            if len(held) == _ROWS_PER_BATCH + LAST_ROWS:
                yield partial(_batch, held[:-LAST_ROWS], width, min(row.progress, 0.999))
                held = held[-LAST_ROWS:]
        yield partial(_batch, held, width, 1.0)

    head = _batch(list(islice(step(_rows(table)), 1000)), width, 1.0).frame
    return replace(table, head=head, batches=batches)


def _rows(table: Table) -> Iterator[Row]:
    for load in table.batches():
        batch = load()
        ragged = [0] * batch.height if batch.ragged is None else batch.ragged.tolist()
        surplus = [""] * batch.height if batch.surplus is None else batch.surplus.to_list()
        for parts in zip(cells_of(batch.frame), batch.lines.tolist(), ragged, surplus, strict=True):
            yield Row(*parts, batch.progress)


def _batch(rows: Sequence[Row], width: int, progress: float) -> Batch:
    frame = text_frame([row.cells for row in rows], range(width))
    batch = Batch(frame, np.array([row.line for row in rows], np.int64), progress=progress)
    if any(row.ragged for row in rows):
        batch.ragged = np.array([row.ragged for row in rows], np.int32)
        batch.surplus = pl.Series([row.surplus for row in rows], dtype=pl.String)
    return batch
