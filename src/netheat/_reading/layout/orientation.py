"""Decides whether a grid has its samples in rows or in columns."""

from collections.abc import Sequence

from netheat._reading.layout.long.header import find_long_layout
from netheat._reading.layout.samples_in_columns import ColumnLayout, find_columns_layout
from netheat._reading.layout.samples_in_rows import RowLayout, find_rows_layout, is_complete
from netheat._reading.layout.stacked import unstacked
from netheat._reading.table import Grid

Layout = RowLayout | ColumnLayout


def find_layout(grid: Grid, expected: Sequence[str]) -> Layout | None:
    """The reading that gives more inputs. None if the grid is empty."""
    rows = find_rows_layout(grid, expected)
    if rows is None or rows.is_plainly_complete:
        return rows
    if long := find_long_layout(grid, expected):
        return long
    columns = find_columns_layout(unstacked(grid, range(len(grid)))[0], expected)
    return (
        columns
        if columns
        and (is_complete(columns.inputs), columns.rank) > (is_complete(rows.inputs), rows.rank)
        else rows
    )
