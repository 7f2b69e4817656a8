"""From a grid of cells held in memory, whatever its format, to its tables of samples."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from netheat._i18n import Message
from netheat._reading import ceilings
from netheat._reading.batch import Batch
from netheat._reading.layout.certificates import MOST_ROWS, certificate_tables, too_long
from netheat._reading.layout.long.header import long_columns
from netheat._reading.layout.long.pivot import pivot
from netheat._reading.layout.orientation import find_layout
from netheat._reading.layout.samples_in_columns import ColumnLayout
from netheat._reading.layout.samples_in_rows import RowLayout, is_number
from netheat._reading.layout.stacked import unstacked
from netheat._reading.options import ReadOptions
from netheat._reading.ragged import Shape
from netheat._reading.table import Column, Grid, Table, by_position, in_slices, text_frame

Place = tuple[int, int]  # row and column


@dataclass
class Sheet:
    grid: Grid
    description: Message  # of the format
    lines: Sequence[int] = ()  # each row's number, if they are not 1, 2, 3
    merged: Sequence[tuple[Place, Place]] = ()  # first and last cell; the first holds the text
    delimited: bool = False  # a row with too few or too many cells is then a fault
    rest: pl.DataFrame | None = None  # of a large sheet, the rows below `grid`, as text


def tables_of(sheet: Sheet, options: ReadOptions) -> list[Table]:
    """None for an empty sheet. A table is given even if it lacks inputs."""
    grid = sheet.grid
    if not len(sheet.lines):
        height = len(grid) + (0 if sheet.rest is None else sheet.rest.height)
        sheet = replace(sheet, lines=range(1, height + 1))
    for (top, left), (bottom, _) in sheet.merged:
        for cells in grid[top + 1 : bottom + 1]:
            if left < min(len(cells), len(grid[top])):
                cells[left] = grid[top][left]
    layout = find_layout(grid[: ceilings.MOST_PROPERTIES + 1], options.expected_headers)
    if layout is None:
        return []
    if isinstance(layout, RowLayout):
        return [finish(_samples_in_rows(sheet, layout), layout, options)]
    return _certificates(sheet, layout, options)


def _certificates(sheet: Sheet, layout: ColumnLayout, options: ReadOptions) -> list[Table]:
    if len(sheet.lines) > MOST_ROWS:
        raise too_long(MOST_ROWS)
    rest = [] if sheet.rest is None else map(list, sheet.rest.fill_null("").iter_rows())
    grid = [*sheet.grid, *rest]
    _share_merged_values(grid, sheet.merged, layout)
    grid, lines = unstacked(grid, sheet.lines)
    return certificate_tables(
        grid, lines, sheet.description, options.expected_headers, delimited=sheet.delimited
    )


def finish(table: Table, layout: RowLayout | None, options: ReadOptions) -> Table:
    """From a file's rows as they stand to one sample a row. Typed formats have no `layout`."""
    if columns := long_columns(table, options):
        table = pivot(table, columns, options)
    return table


def _samples_in_rows(sheet: Sheet, layout: RowLayout) -> Table:
    used, rest = sheet.grid[layout.header_rows[0] :], sheet.rest
    kept = [
        index
        for index in range(len(layout.columns))
        if any(index < len(row) and row[index].strip() for row in used)
        or (rest is not None and rest[:, index].count())
    ]
    rows = sheet.grid[layout.first_data_row :]
    frame = text_frame(rows, kept)
    if rest is not None:
        frame = frame.vstack(by_position(rest[:, index] for index in kept))
    columns = _under_merged_headings(sheet, layout)
    batch = Batch(frame, np.array(sheet.lines[layout.first_data_row :], np.int64))
    if sheet.delimited:
        headings = [column.heading for column in layout.columns]
        batch = Shape.of(headings, layout.named, rows, kept).mark_rows(batch, rows)
    return Table(
        [columns[index] for index in kept],
        frame.head(1000),
        in_slices(batch),
        sheet.description,
        layout.skipped(sheet.grid, sheet.lines),
        typed_by_hand=True,
        width=len(layout.columns) if sheet.delimited else 0,
    )


def _under_merged_headings(sheet: Sheet, layout: RowLayout) -> list[Column]:
    """A merged heading also covers columns that have no cell of their own in the header."""
    columns, header = list(layout.columns), [sheet.grid[row] for row in layout.header_rows]
    for (top, left), (_, right) in sheet.merged:
        if top in layout.header_rows:
            for index in range(left + 1, min(right + 1, len(columns))):
                if not any(row[index].strip() for row in header if index < len(row)):
                    first = columns[index - 1]
                    columns[index] = replace(
                        first,
                        name=columns[index].name,
                        header="",
                        context=first.context or first.name,
                    )
    return columns


def _share_merged_values(
    grid: Grid, merged: Sequence[tuple[Place, Place]], layout: ColumnLayout
) -> None:
    """One value merged across several samples belongs to each."""
    valued = {layout.place(index) for sample in layout.samples for index in sample.marks}
    for (top, left), (_, right) in merged:
        row = grid[top] if top < len(grid) else []
        if left in valued and left < len(row) and is_number(row[left]):
            for column in valued.intersection(range(left, min(right + 1, len(row)))):
                row[column] = row[left]
