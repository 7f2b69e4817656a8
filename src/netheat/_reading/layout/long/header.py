"""Recognises a long table, in a grid or among a table's columns."""

from collections.abc import Sequence
from dataclasses import replace

from netheat._errors import NetheatError
from netheat._i18n import Message, quoted
from netheat._methods.catalog import INPUT_OF
from netheat._reading.layout.long.columns import LongColumns, find_columns
from netheat._reading.layout.roles import Role
from netheat._reading.layout.samples_in_rows import RowLayout, filled, is_number, layout_of
from netheat._reading.options import ReadOptions
from netheat._reading.table import Column, Grid, Table, as_text
from netheat._reading.words.details import DETAIL_ROLES
from netheat._reading.words.headers import read_heading
from netheat._reading.words.marks import read_mark
from netheat._reading.words.phrases import says
from netheat._reading.words.tokens import fold

_ROWS_SEARCHED = 30
_MOST_COLUMNS = 200


def find_long_layout(grid: Grid, expected: Sequence[str]) -> RowLayout | None:
    """The header is a row that says "result", or else the first row of three words or more."""
    rows = [
        at
        for at, row in enumerate(grid[:_ROWS_SEARCHED])
        if 2 < len(filled(row)) <= _MOST_COLUMNS
        if not any(is_number(cell) or cell.rstrip().endswith(":") for cell in row)
    ]
    headed = [at for at in rows if any(says("result long.value", cell) for cell in grid[at])]
    for at in headed[:2] or rows[:1]:
        header = [at, at + 1] if _goes_on(grid[at], grid[at + 1 : at + 2]) else [at]
        layout = layout_of(grid, header, header[-1] + 1, expected)
        names = [column.name for column in layout.columns]
        body = [row for row in grid[header[-1] + 1 :] if filled(row)][:1000]
        cells = [
            [row[index] if index < len(row) else "" for row in body] for index in range(len(names))
        ]
        if not _gives_inputs(layout.columns) and (
            found := find_columns(names, cells, _expected(names, expected))
        ):
            labels = {read_heading(text).input for text in set(cells[found.label])}
            return replace(layout, inputs=frozenset(filter(None, labels)))
    return None


def _goes_on(header: list[str], below: Grid) -> bool:
    """Whether «норма | факт» or «1 | 2 | ср.» stands under a heading."""
    own = [
        cell
        for row in below
        for cell, above in zip(row, header, strict=False)
        if cell.strip() not in ("", above.strip())
    ]
    return len(own) > 1 and all(read_mark(cell) or says("limit", cell) for cell in own)


def _expected(names: Sequence[str], expected: Sequence[str]) -> dict[int, str]:
    """A header that the user names for any role is taken, for now, as the sample's."""
    return {at: "sample" for at, name in enumerate(names) if fold(name) in map(fold, expected)}


def _gives_inputs(columns: Sequence[Column]) -> bool:
    return sum(bool(column.heading.input and not column.heading.vague) for column in columns) > 1


def long_columns(table: Table, options: ReadOptions) -> LongColumns | None:
    """None unless the table has one measurement a row."""
    names = [column.name for column in table.columns]
    wanted = {fold(header): role for role, header in options.columns.items()}
    wanted |= {
        fold(name): wanted[f"#{at}"] for at, name in enumerate(names, 1) if f"#{at}" in wanted
    }
    named = {at: wanted[fold(name)] for at, name in enumerate(names) if fold(name) in wanted}
    if (
        _gives_inputs(table.columns)
        or len(names) > _MOST_COLUMNS
        or INPUT_OF.keys() & named.values()
    ):
        return None
    cells = [as_text(column).fill_null("").to_list() for column in table.head]
    return find_columns(
        names, cells, {at: role for at, role in named.items() if role in DETAIL_ROLES}
    )


def refuse_long(table: Table, options: ReadOptions) -> None:
    """For a frame, whose every row must come back with a result of its own."""
    if columns := long_columns(table, options):
        index, on, values = (
            table.columns[at].name
            for at in (columns.sample, columns.label, columns.all(Role.RESULT)[0])
        )
        raise NetheatError(
            Message(
                "this frame has one measurement a row, and a result belongs to a whole sample; "
                "pivot it (samples in {index}, properties in {on}, values in {values}), "
                "or save it and screen the file",
                index=quoted(index),
                on=quoted(on),
                values=quoted(values),
            )
        )
