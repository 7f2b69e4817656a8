"""From a grid of cells held in memory, whatever its format, to its tables of samples."""

from dataclasses import replace
from itertools import pairwise

from netheat._reading.formats.grid import Sheet
from netheat._reading.layout.dittos import without_dittos
from netheat._reading.layout.orientation import find_layout
from netheat._reading.layout.parallel_rows import without_parallels
from netheat._reading.layout.row_tables import table_of_rows
from netheat._reading.layout.samples_in_rows import RowLayout
from netheat._reading.layout.title_block import NAMES, title_details
from netheat._reading.options import ReadOptions
from netheat._reading.table import Grid, Table, with_constants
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
    layout = find_layout(grid, options.expected_headers)
    if layout is None:
        return []
    if not isinstance(layout, RowLayout):
        from netheat._reading.layout.certificate.lowering import certificate_tables

        return _named(certificate_tables(sheet, layout, options))
    starts = [0]
    if layout.title and sheet.rest is None:
        from netheat._reading.layout.certificate.breaks import protocol_starts

        starts = protocol_starts(grid, layout)
    if len(starts) == 1:
        return [finish(table_of_rows(sheet, layout), layout, options)]
    parts = [sheet.rows(start, stop) for start, stop in pairwise([*starts, len(grid)])]
    return _named([table for part in parts for table in tables_of(part, options)])


def _named(tables: list[Table]) -> list[Table]:
    """Names several tables by their samples if those tell them apart, and else by number."""
    names = [
        each.head[0, 0] if each.transposed and each.head.height == 1 else "" for each in tables
    ]
    if not all(names) or len(set(names)) < len(names):
        names = [f"#{number}" for number in range(1, len(tables) + 1)]
    for table, name in zip(tables, names, strict=True) if len(tables) > 1 else ():
        table.part = name
    return tables


def finish(table: Table, layout: RowLayout | None, options: ReadOptions) -> Table:
    """From a file's rows as they stand to one sample a row. Typed formats have no `layout`."""
    if wide := _pivoted(table, options):
        table = wide
    else:
        table = without_parallels(without_dittos(table) if table.typed_by_hand else table)
    return with_constants(table, _from_title(table, layout.title) if layout else {})


def _pivoted(table: Table, options: ReadOptions) -> Table | None:
    if sum(bool(each.heading.input and not each.heading.vague) for each in table.columns) > 1:
        return None  # it is not long, and the code for that need not be loaded
    from netheat._reading.layout.long.header import long_columns
    from netheat._reading.layout.long.pivot import pivot

    columns = long_columns(table, options)
    return pivot(without_dittos(table), columns, options) if columns else None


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
