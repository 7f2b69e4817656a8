"""Reads the ditto marks of a hand-kept table."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import polars as pl

from netheat._i18n import Message
from netheat._reading.table import Table
from netheat._reading.words.phrases import as_pattern
from netheat._tables.batch import Batch, by_position

_MARK = r'[-–— ]*(?:["«»“”„〃″]{1,2}|//|\\\\|,,)[-–— ]*'


def _is_ditto(cells: pl.Series) -> pl.Series:
    ditto = rf"(?i)^\s*(?:{_MARK}|{as_pattern('rows.ditto')})\s*$"
    return cells.str.contains(ditto).fill_null(False)


def _read(batch: Batch, above: dict[int, str | None]) -> Batch:
    """`above` holds each column's last text, from one batch to the next."""
    # A divider or a ragged row is not what the next row repeats.
    counts = np.sum([batch.filled(at) for at in range(batch.width)], axis=0)
    sound = pl.Series((counts > 1) & (True if batch.ragged is None else batch.ragged == 0))
    meant = list(batch.frame)
    for at, last in above.items():
        cells = batch.column(at)
        marks = _is_ditto(cells)
        texts = pl.select(pl.when(sound & ~marks).then(cells.fill_null(""))).to_series()
        texts = pl.concat([pl.Series([last], dtype=pl.String), texts]).forward_fill()
        above[at], texts = texts[-1], texts[1:].fill_null("")
        meant[at] = texts.zip_with(sound & marks & (texts != ""), cells)
    return replace(batch, cells=by_position(meant))


def without_dittos(table: Table) -> Table:
    """In the details of a sample only: a result is measured, and never the same by default."""
    texts = [
        at
        for at, column in enumerate(table.columns)
        if not column.heading.input and table.head.dtypes[at] == pl.String
    ]
    if not (texts and _is_ditto(pl.concat([table.head[:, at] for at in texts])).any()):
        return table

    def batches() -> Iterator[Callable[[], Batch]]:
        above: dict[int, str | None] = dict.fromkeys(texts)
        for load in table.batches():
            yield partial(replace, _read(load(), above))

    head = _read(Batch(table.head, np.arange(table.head.height)), dict.fromkeys(texts))
    table.notices.add(Message("ditto marks in the details of samples are read as the cell above"))
    return replace(table, head=head.frame, batches=batches)
