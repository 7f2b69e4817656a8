"""Makes a table of a sheet that has its samples in rows."""

from dataclasses import replace

import numpy as np

from netheat._notices import Notices
from netheat._reading.formats.grid import Sheet
from netheat._reading.layout.samples_in_rows import RowLayout, filled
from netheat._reading.ragged import Shape
from netheat._reading.table import Column, Table, by_position, in_slices, text_frame
from netheat._tables.batch import Batch


def table_of_rows(sheet: Sheet, layout: RowLayout) -> Table:
    used, rest = sheet.grid[layout.header_rows[0] :], sheet.rest
    kept = [
        index
        for index in range(len(layout.columns))
        if any(index < len(row) and row[index].strip() for row in used)
        or (rest is not None and rest[:, index].count())
    ]
    notices = layout.skipped(sheet.grid, sheet.lines)
    notes = layout.notes(sheet.grid, sheet.lines, goes_on=rest is not None)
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
        [replace(columns[index], at=index) for index in kept],
        frame.head(1000),
        in_slices(batch),
        sheet.description,
        notices,
        typed_by_hand=True,
        width=len(layout.columns) if sheet.delimited else 0,
        notes=notes,
        places=sheet.places,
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
