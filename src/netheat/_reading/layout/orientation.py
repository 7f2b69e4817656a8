"""Decides whether a grid has its samples in rows or in columns.

Most files have a plain header, so the code for other layouts is loaded only when needed.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Union

from netheat._reading import ceilings
from netheat._reading.layout.samples_in_rows import RowLayout, find_rows_layout, is_complete
from netheat._reading.table import Grid

if TYPE_CHECKING:
    from netheat._reading.layout.certificate.search import Certificates

Layout = Union[RowLayout, "Certificates"]


def find_layout(grid: Grid, expected: Sequence[str]) -> Layout | None:
    """The reading of its first rows that gives more inputs. None if the grid is empty."""
    grid = grid[: ceilings.MOST_PROPERTIES]
    rows = find_rows_layout(grid, expected)
    if rows is None or rows.is_plainly_complete:
        return rows
    from netheat._reading.layout.certificate.search import Certificates
    from netheat._reading.layout.long.header import find_long_layout

    if long := find_long_layout(grid, expected):
        return long
    columns = Certificates(grid, expected)
    better = (is_complete(columns.inputs), columns.rank) > (is_complete(rows.inputs), rows.rank)
    return columns if better else rows
