"""From a grid of cells held in memory, whatever its format, to its tables of samples."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from netheat._i18n import Message
from netheat._notices import Notices
from netheat._reading import ceilings
from netheat._reading.batch import Batch
from netheat._reading.layout.certificates import MOST_ROWS, certificate_tables, too_long
from netheat._reading.layout.dittos import without_dittos
from netheat._reading.layout.long.header import long_columns
from netheat._reading.layout.long.pivot import pivot
from netheat._reading.layout.orientation import find_layout
from netheat._reading.layout.parallel_rows import without_parallels
from netheat._reading.layout.samples_in_columns import ColumnLayout
from netheat._reading.layout.samples_in_rows import RowLayout, filled, is_number
from netheat._reading.layout.stacked import unstacked
from netheat._reading.layout.title_block import title_details
from netheat._reading.meaning.details import detail_columns, detail_role
from netheat._reading.options import ReadOptions
from netheat._reading.ragged import Shape
from netheat._reading.table import (
    Column,
    Grid,
    Table,
    by_position,
    in_slices,
    text_frame,
    with_constants,
)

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
        table = pivot(without_dittos(table), columns, options)
    else:
        table = without_parallels(without_dittos(table) if table.typed_by_hand else table)
    return with_constants(table, _from_title(table, layout.title) if layout else {})


def _from_title(table: Table, title: Grid) -> dict[str, str]:
    """The details above a table that its columns lack. One name cannot serve several samples."""
    details = title_details(title)
    given = detail_columns({at: column.name for at, column in enumerate(table.columns)})
    if "number" not in details:
        details.pop("date", None)  # that of the printout
    has_names = "sample" in given and detail_role(table.columns[given["sample"]].name) == "sample"
    inputs = [at for at, column in enumerate(table.columns) if column.heading.input]
    several = any(table.head[:, at].count() > 1 for at in inputs)
    # These would stand in for the samples' names.
    left_out = {
        *given,
        *(("sample", "number", "batch", "tank") if several and not has_names else ()),
    }
    return {role: text for role, text in details.items() if role not in left_out}


def _samples_in_rows(sheet: Sheet, layout: RowLayout) -> Table:
    used, rest = sheet.grid[layout.header_rows[0] :], sheet.rest
    kept = [
        index
        for index in range(len(layout.columns))
        if any(index < len(row) and row[index].strip() for row in used)
        or (rest is not None and rest[:, index].count())
    ]
    notices = layout.skipped(sheet.grid, sheet.lines)
    _blank_dividers(sheet, layout, notices)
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
        notices,
        typed_by_hand=True,
        width=len(layout.columns) if sheet.delimited else 0,
    )


def _blank_dividers(sheet: Sheet, layout: RowLayout, notices: Notices) -> None:
    """A text alone in its row, merged across the inputs, heads the samples below it."""
    inputs = [at for at, column in enumerate(layout.columns) if column.heading.input]
    for (top, left), (bottom, right) in sheet.merged:
        alone = layout.first_data_row <= top == bottom < len(sheet.grid) and filled(
            sheet.grid[top]
        ) == [left]
        if alone and sum(left <= at <= right for at in inputs) > 1:
            notices.skipped(sheet.grid[top], sheet.lines[top])
            sheet.grid[top] = []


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
