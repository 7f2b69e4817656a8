"""From a grid of cells held in memory, whatever its format, to its tables of samples."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from netheat._reading import ceilings
from netheat._reading.formats.grid import Place as Place
from netheat._reading.formats.grid import Sheet as Sheet
from netheat._reading.layout.certificate_breaks import protocol_starts
from netheat._reading.layout.certificates import MOST_ROWS, certificate_tables, name_parts, too_long
from netheat._reading.layout.dittos import without_dittos
from netheat._reading.layout.long.header import long_columns
from netheat._reading.layout.long.pivot import pivot
from netheat._reading.layout.orientation import find_layout
from netheat._reading.layout.parallel_rows import without_parallels
from netheat._reading.layout.row_tables import table_of_rows
from netheat._reading.layout.samples_in_columns import ColumnLayout
from netheat._reading.layout.samples_in_rows import RowLayout, is_number
from netheat._reading.layout.stacked import unstacked
from netheat._reading.layout.title_block import NAMES, title_details
from netheat._reading.options import ReadOptions
from netheat._reading.table import (
    Grid,
    Table,
    with_constants,
)
from netheat._reading.words.details import detail_columns, detail_role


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
    if isinstance(layout, ColumnLayout):
        return _certificates(sheet, layout, options)
    starts = protocol_starts(grid, layout) if sheet.rest is None else [0]
    if len(starts) == 1:
        return [finish(table_of_rows(sheet, layout), layout, options)]
    parts = [sheet.rows(start, stop) for start, stop in pairwise([*starts, len(grid)])]
    return name_parts([table for part in parts for table in tables_of(part, options)])


def _certificates(sheet: Sheet, layout: ColumnLayout, options: ReadOptions) -> list[Table]:
    if len(sheet.lines) > MOST_ROWS:
        raise too_long(MOST_ROWS)
    rest = [] if sheet.rest is None else map(list, sheet.rest.fill_null("").iter_rows())
    grid = [*sheet.grid, *rest]
    _share_merged_values(grid, sheet.merged, layout)
    grid, lines = unstacked(grid, sheet.lines)
    return certificate_tables(grid, lines, sheet.description, options, delimited=sheet.delimited)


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
    several = any(table.head[:, at].str.contains(r"^\W*\d").sum() > 1 for at in inputs)
    # These would stand in for the samples' names.
    left_out = {*given, *(NAMES if several and not has_names else ())}
    return {role: text for role, text in details.items() if role not in left_out}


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
