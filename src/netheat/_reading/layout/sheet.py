"""From a grid of cells held in memory, whatever its format, to its tables of samples."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from netheat._i18n import Message
from netheat._reading import ceilings
from netheat._reading.layout.orientation import find_layout
from netheat._reading.layout.samples_in_columns import ColumnLayout, transpose
from netheat._reading.layout.samples_in_rows import RowLayout, is_number
from netheat._reading.options import ReadOptions
from netheat._reading.table import Grid, Table, in_memory, text_frame

Place = tuple[int, int]  # row and column


@dataclass
class Sheet:
    grid: Grid
    description: Message  # of the format
    lines: Sequence[int] = ()  # each row's number, if they are not 1, 2, 3
    merged: Sequence[tuple[Place, Place]] = ()  # first and last cell; the first holds the text
    delimited: bool = False  # a row with too few or too many cells is then a fault


def tables_of(sheet: Sheet, options: ReadOptions) -> list[Table]:
    """None for an empty sheet. A table is given even if it lacks inputs."""
    grid, lines = sheet.grid, sheet.lines or range(1, len(sheet.grid) + 1)
    for (top, left), (bottom, _) in sheet.merged:
        for cells in grid[top + 1 : bottom + 1]:
            if left < min(len(cells), len(grid[top])):
                cells[left] = grid[top][left]
    layout = find_layout(grid[: ceilings.MOST_PROPERTIES + 1], options.expected_headers)
    if layout is None:
        return []
    if isinstance(layout, RowLayout):
        return [_samples_in_rows(sheet, lines, layout)]
    _share_merged_values(sheet, layout)
    return [transpose(grid, lines, layout, sheet.description, delimited=sheet.delimited)]


def _samples_in_rows(sheet: Sheet, lines: Sequence[int], layout: RowLayout) -> Table:
    used = sheet.grid[layout.header_rows[0] :]
    kept = [
        index
        for index in range(len(layout.columns))
        if any(index < len(row) and row[index].strip() for row in used)
    ]
    frame = text_frame(sheet.grid[layout.first_data_row :], kept)
    return Table(
        [layout.columns[index] for index in kept],
        frame.head(1000),
        in_memory(frame, np.array(lines[layout.first_data_row :], np.int64)),
        sheet.description,
        layout.skipped(sheet.grid, lines),
        typed_by_hand=True,
    )


def _share_merged_values(sheet: Sheet, layout: ColumnLayout) -> None:
    """One value merged across several samples belongs to each."""
    for (top, left), (_, right) in sheet.merged:
        if top in layout.properties and left in layout.samples and is_number(sheet.grid[top][left]):
            row = sheet.grid[top]
            for column in layout.samples.keys() & range(left, min(right + 1, len(row))):
                row[column] = row[left]
