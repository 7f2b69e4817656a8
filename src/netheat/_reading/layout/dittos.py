"""Writes out the ditto marks of a hand-kept table."""

from collections.abc import Iterable, Iterator

import polars as pl

from netheat._i18n import Message
from netheat._reading.layout.row_stream import Row, rewritten
from netheat._reading.meaning.vocabulary import section
from netheat._reading.table import Table


def without_dittos(table: Table) -> Table:
    """In the details of a sample only: a result is measured, and never the same by default."""
    ditto = rf"(?i)^\s*(?:{'|'.join(section('rows')['ditto'])})\s*$"
    details = [
        at
        for at, column in enumerate(table.columns)
        if not column.heading.input and table.head.dtypes[at] == pl.String
    ]
    cells = pl.concat([pl.Series(dtype=pl.String), *(table.head[:, at] for at in details)])
    marks = set(cells.filter(cells.str.contains(ditto)))
    if not marks:
        return table

    def step(rows: Iterable[Row]) -> Iterator[Row]:
        above = dict.fromkeys(details, "")
        for row in rows:
            # A divider or a ragged row is not what the next row repeats.
            for at in details if not row.ragged and sum(map(bool, row.cells)) > 1 else ():
                if row.cells[at] in marks and above[at]:
                    row.cells[at] = above[at]
                above[at] = row.cells[at]
            yield row

    table.notices.add(Message("ditto marks in the details of samples are read as the cell above"))
    return rewritten(table, step)
