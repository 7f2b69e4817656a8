"""Makes a table of each certificate in a grid."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, pairwise

from netheat._errors import NetheatError
from netheat._i18n import Message, located
from netheat._notices import line
from netheat._reading import ceilings
from netheat._reading.layout.certificate_breaks import (
    certificate_starts,
    code_among,
    has_header,
    side_by_side,
    without_other_tables,
)
from netheat._reading.layout.parallels import OWN_RESULT
from netheat._reading.layout.samples_in_columns import ColumnLayout, find_columns_layout, ragged_row
from netheat._reading.layout.samples_in_rows import filled, inputs_of, is_complete
from netheat._reading.layout.transposition import transpose
from netheat._reading.options import ReadOptions
from netheat._reading.table import (
    Grid,
    Table,
    by_position,
    in_memory,
    named_apart,
    with_constants,
)

MOST_ROWS = 50_000  # of all the certificates on a sheet


def too_long(most: int) -> NetheatError:
    return NetheatError(
        Message(
            "the samples seem to be in columns, but there are more than {most} rows; "
            "give one sample a row, with one column for each input",
            most=most,
        )
    )


def certificate_tables(
    grid: Grid, lines: Sequence[int], description: Message, options: ReadOptions, *, delimited: bool
) -> list[Table]:
    description = Message("{format}, samples in columns", format=description)
    grid, lines = side_by_side(grid, lines)
    grid, supplied = without_other_tables(grid)
    starts, expected = certificate_starts(grid), options.expected_headers
    stops = dict(pairwise([*chain(*starts), len(grid)]))
    found: list[Table] = []
    header: list[int] = []
    for certificate in starts:
        names = None
        for start in certificate:
            rows = list(range(start, stops[start]))
            # One header may serve every sample below it.
            rows = rows if has_header(grid[start : stops[start]]) else header + rows
            numbers = [lines[row] for row in rows]
            layout = _layout([grid[row] for row in rows], numbers, expected, delimited=delimited)
            header = [rows[at] for at in layout.header_rows]
            header = header if has_header([grid[row] for row in header]) else []
            name = code_among(layout.grid) if len(starts) > 1 else ""
            table = transpose(layout, numbers, description, options, name)
            if names == (names := [sample.name for sample in layout.samples]):
                found[-1] = _joined(found[-1], table)
            else:
                found.append(table)
    if supplied:
        found[0].notices.choice(OWN_RESULT)
    return _with_inputs_of_others(name_parts(found), expected)


def _layout(
    grid: Grid, lines: Sequence[int], expected: Sequence[str], *, delimited: bool
) -> ColumnLayout:
    if len(grid) > ceilings.MOST_PROPERTIES:
        raise too_long(ceilings.MOST_PROPERTIES)
    layout = find_columns_layout(grid, expected)
    if layout is None:
        cause = Message(
            "the table that starts here cannot be read; put it in a file or sheet of its own"
        )
        raise NetheatError(located(line(lines[0]), cause))
    if delimited:
        _refuse_ragged(grid, lines, layout)
    return layout


def _joined(first: Table, second: Table) -> Table:
    """Two tables of one certificate."""
    made = {column.name for column in first.columns if column.header == ""}
    added = [at for at, column in enumerate(second.columns) if column.name not in made]
    frame = by_position([*first.head, *(second.head[:, at] for at in added)])
    first.notices.merge(second.notices)
    return replace(
        first,
        columns=named_apart([*first.columns, *(second.columns[at] for at in added)]),
        head=frame,
        batches=in_memory(frame, next(first.batches())().lines),
    )


def name_parts(tables: list[Table]) -> list[Table]:
    """Names several tables by their samples if those tell them apart, and else by number."""
    names = [
        each.head[0, 0] if each.transposed and each.head.height == 1 else "" for each in tables
    ]
    if not all(names) or len(set(names)) < len(names):
        names = [f"#{number}" for number in range(1, len(tables) + 1)]
    for table, name in zip(tables, names, strict=True) if len(tables) > 1 else ():
        table.part = name
    return tables


def _with_inputs_of_others(tables: list[Table], expected: Sequence[str]) -> list[Table]:
    """A certificate that lacks an input is an unusable sample beside the others, not a lost one."""
    known = {column.heading.input: column.name for table in tables for column in table.columns}
    completed = []
    for table in tables:
        own = inputs_of(table.columns, expected)
        lacking = {name: "" for kind, name in known.items() if kind and kind not in own}
        completed.append(table if is_complete(own) else with_constants(table, lacking))
    return completed


def _refuse_ragged(grid: Grid, lines: Sequence[int], layout: ColumnLayout) -> None:
    """A cell too many or too few would hand one sample's value to its neighbour."""
    rows = [row for row, column in layout.properties.items() if column.heading.input]
    if not rows:
        return
    first = grid[(layout.header_rows or rows)[0]]
    width = max(len(grid[row]) for row in layout.header_rows or rows[:1])
    trailing = len({len(grid[row]) for row in rows}) == 1
    for row in rows:
        cells = grid[row]
        fits = filled(first)[-1] < len(cells) <= width or (
            trailing and filled(cells)[-1] < width < len(cells)
        )
        if not fits:
            raise NetheatError(located(line(lines[row]), ragged_row(len(cells), width)))
