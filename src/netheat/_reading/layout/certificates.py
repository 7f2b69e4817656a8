"""Makes a table of each certificate in a grid."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, pairwise

import numpy as np

from netheat._errors import NetheatError
from netheat._i18n import Message, joined, located, quoted
from netheat._notices import Notices, line
from netheat._reading import ceilings
from netheat._reading.layout.certificate_breaks import certificate_starts, side_by_side
from netheat._reading.layout.parallels import notices_of, settle
from netheat._reading.layout.samples_in_columns import ColumnLayout, find_columns_layout, ragged_row
from netheat._reading.layout.samples_in_rows import filled, inputs_of, is_complete
from netheat._reading.layout.title_block import title_details, with_fuel
from netheat._reading.layout.value_columns import Holds
from netheat._reading.meaning.cells import is_empty
from netheat._reading.meaning.details import detail_columns, detail_role, names_a_sample
from netheat._reading.meaning.headers import read_heading
from netheat._reading.meaning.marks import Kind, Mark
from netheat._reading.table import (
    Column,
    Grid,
    Table,
    by_position,
    in_memory,
    named_apart,
    text_frame,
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
    grid: Grid,
    lines: Sequence[int],
    description: Message,
    expected: Sequence[str],
    *,
    delimited: bool,
) -> list[Table]:
    description = Message("{format}, samples in columns", format=description)
    grid, lines = side_by_side(grid, lines)
    starts = certificate_starts(grid)
    stops = dict(pairwise([*chain(*starts), len(grid)]))
    tables: list[Table] = []
    first_lines = []
    for certificate in starts:
        names = None
        for start in certificate:
            rows, numbers = grid[start : stops[start]], lines[start : stops[start]]
            layout = _layout(rows, numbers, expected, delimited=delimited)
            table = _table(layout, numbers, description)
            if names == (names := [sample.name for sample in layout.samples]):
                tables[-1] = _joined(tables[-1], table)
            else:
                tables.append(table)
                first_lines.append(numbers[0])
    if len(tables) > 1:
        _name_parts(tables, first_lines)
    return _with_inputs_of_others(tables, expected)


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


def _table(layout: ColumnLayout, lines: Sequence[int], description: Message) -> Table:
    if not layout.samples:
        raise NetheatError(
            Message(
                "there is no column of results; these hold limits or remarks: {names}. "
                "Call the column of measured values Result",
                names=joined(map(quoted, layout.set_aside)),
            )
        )
    grid, details = layout.grid, _details(layout)
    names, naming_row = _names(layout, details)
    properties = {row: column for row, column in layout.properties.items() if row != naming_row}
    columns = named_apart([Column("sample", read_heading(""), header=""), *properties.values()])
    rows = [
        [name, *(_value(grid[row], sample.marks) for row in properties)]
        for name, sample in zip(names, layout.samples, strict=True)
    ]
    frame = text_frame(rows, range(len(columns)))
    places = np.array([layout.place(min(sample.marks)) + 1 for sample in layout.samples], np.int64)
    notices = _notices(layout, lines)
    table = Table(columns, frame, in_memory(frame, places), description, notices, transposed=True)
    given = {"sample", *(detail_role(column.name) for column in properties.values())}
    return with_constants(
        table, {role: text for role, text in details.items() if role not in given}
    )


def _value(row: list[str], marks: dict[int, Mark | None]) -> str:
    if len(marks) == 1:
        return row[min(marks)]
    return settle((mark, row[index]) for index, mark in marks.items())


def _details(layout: ColumnLayout) -> dict[str, str]:
    """What the lines around the table say. One sample's details may stand among its results."""
    grid, alone = layout.grid, len(layout.samples) == 1
    inputs = [row for row, column in layout.properties.items() if column.heading.role]
    header = [
        row for row in layout.header_rows if not (alone and names_a_sample(grid[row][layout.label]))
    ]
    table = {*header, *(inputs if alone else layout.properties)}
    rows = [
        [] if at in table else row[:: -1 if layout.mirrored else 1] for at, row in enumerate(grid)
    ]
    return with_fuel(title_details(rows), rows[: min(header or inputs, default=0)])


def _names(layout: ColumnLayout, details: dict[str, str]) -> tuple[list[str], int | None]:
    """The samples' names, and the row among the properties that gives them, if one does."""
    grid, samples = layout.grid, layout.samples
    names, row = [sample.name for sample in samples], None
    if not any(names):
        row = detail_columns({at: grid[at][layout.label] for at in layout.properties}).get("sample")
    if row is not None:
        names = [next(filter(None, (grid[row][at] for at in each.marks)), "") for each in samples]
    if len(samples) == 1:
        known = [details.get("sample"), names[0], *map(details.get, ("number", "batch", "tank"))]
        names = [next(filter(None, known), "")]
    # The number, batch or tank that stands in for a name remains a detail too.
    return names, row if row is not None and detail_role(grid[row][layout.label]) in (
        None,
        "sample",
    ) else None


def _notices(layout: ColumnLayout, lines: Sequence[int]) -> Notices:
    notices = Notices()
    inputs = [layout.grid[row] for row, column in layout.properties.items() if column.heading.input]
    for sample in layout.samples:
        for row in inputs if len(sample.marks) > 1 else ():
            given = [
                mark
                for at, mark in sample.marks.items()
                if not is_empty(row[at]) or not mark or mark.kind == Kind.OWN
            ]
            for notice in notices_of(given):
                notices.choice(notice)
        if (first := layout.columns[min(sample.marks)]).holds == Holds.TYPICAL:
            typical = Message(
                "the values under {name} are typical ones, not a sample's", name=quoted(first.title)
            )
            notices.choice(typical)
    if layout.set_aside:
        titles = joined(map(quoted, layout.set_aside))
        notices.add(Message("columns that are not samples, skipped: {names}", names=titles))
    for number, row in enumerate(layout.grid):
        in_table = number in layout.properties or number in layout.header_rows
        if any(row) and not in_table and not title_details([row]):
            notices.skipped(row, lines[number])
    return notices


def _name_parts(tables: list[Table], first_lines: list[int]) -> None:
    """By each certificate's sample if that tells them apart, and else by its place."""
    names = [table.head[0, 0] if table.head.height == 1 else None for table in tables]
    distinct = all(names) and len(set(names)) == len(names)
    for table, name, first in zip(tables, names, first_lines, strict=True):
        table.part = str(name) if distinct else f"A{first}"


def _with_inputs_of_others(tables: list[Table], expected: Sequence[str]) -> list[Table]:
    """A certificate that lacks an input is an unusable sample beside the others, not a lost one."""
    inputs = [inputs_of(table.columns, expected) for table in tables]
    model = next(
        (table for table, own in zip(tables, inputs, strict=True) if is_complete(own)), tables[0]
    )
    return [
        table
        if is_complete(own)
        else with_constants(
            table, {c.name: "" for c in model.columns if c.heading.input not in (None, *own)}
        )
        for table, own in zip(tables, inputs, strict=True)
    ]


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
