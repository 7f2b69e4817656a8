"""Turns one certificate into a table with a row for each of its samples."""

from collections.abc import Sequence

import numpy as np

from netheat._errors import NetheatError
from netheat._i18n import Message, joined, quoted
from netheat._notices import Notices
from netheat._questions import Question
from netheat._reading.cells.cell import is_empty
from netheat._reading.layout.long.retests import Result, choose
from netheat._reading.layout.long.values import DROPPED_NOTICE, is_dropped
from netheat._reading.layout.parallels import notices_of, settle
from netheat._reading.layout.samples_in_columns import ColumnLayout
from netheat._reading.layout.title_block import NAMES, title_details, with_unlabelled
from netheat._reading.layout.title_labels import is_label
from netheat._reading.layout.value_columns import Holds, SampleColumns
from netheat._reading.options import ReadOptions
from netheat._reading.table import Column, Table, in_memory, named_apart, text_frame, with_constants
from netheat._reading.words.details import detail_columns, detail_role, names_a_sample
from netheat._reading.words.headers import read_heading
from netheat._reading.words.marks import Kind

_NO_RESULTS = Message("there is no column of results; call the column of measured values Result")


def transpose(
    layout: ColumnLayout,
    lines: Sequence[int],
    description: Message,
    options: ReadOptions,
    name: str = "",
) -> Table:
    """`name` is for a sample that the certificate leaves without one."""
    if not layout.samples:
        if not layout.set_aside:
            raise NetheatError(Question("no-results", _NO_RESULTS))
        cause = Message(
            "there is no column of results; these hold limits or remarks: {names}. "
            "Call the column of measured values Result",
            names=joined(map(quoted, layout.set_aside)),
        )
        raise NetheatError(Question("no-results", cause))
    details, notices = _details(layout), _notices(layout, lines)
    names, naming_row = _names(layout, details)
    dropped = _dropped(layout)
    notices.choice(DROPPED_NOTICE, [lines[row] for row in dropped])
    live = {column.heading.role for row, column in layout.properties.items() if row not in dropped}
    properties = {
        row: column
        for row, column in layout.properties.items()
        if row != naming_row and not (row in dropped and column.heading.role in live)
    }
    rows = [
        [
            own or name,
            *(
                "" if row in dropped else _value(layout, row, sample, options, notices)
                for row in properties
            ),
        ]
        for own, sample in zip(names, layout.samples, strict=True)
    ]
    columns = named_apart([Column("sample", read_heading(""), header=""), *properties.values()])
    frame = text_frame(rows, range(len(columns)))
    places = np.array([layout.place(min(sample.marks)) + 1 for sample in layout.samples], np.int64)
    table = Table(columns, frame, in_memory(frame, places), description, notices, transposed=True)
    given = {"sample", *(detail_role(column.name) for column in properties.values())}
    return with_constants(
        table, {role: text for role, text in details.items() if role not in given}
    )


def _dropped(layout: ColumnLayout) -> list[int]:
    """The rows of inputs whose status is "Cancelled" or the like."""
    valued = {layout.label, *(index for sample in layout.samples for index in sample.marks)}
    return [
        row
        for row, column in layout.properties.items()
        if column.heading.role
        and any(is_dropped(cell) for at, cell in enumerate(layout.grid[row]) if at not in valued)
    ]


def _value(
    layout: ColumnLayout, number: int, sample: SampleColumns, options: ReadOptions, notices: Notices
) -> str:
    row, first = layout.grid[number], min(sample.marks)
    is_input = layout.properties[number].heading.input is not None
    value = row[first]
    if len(sample.marks) > 1:
        value = settle((mark, row[at]) for at, mark in sample.marks.items())
        used = [
            mark
            for at, mark in sample.marks.items()
            if not is_empty(row[at]) or not mark or mark.kind == Kind.OWN
        ]
        for notice in notices_of(used) if is_input else ():
            notices.choice(notice)
    if row[first - 1] in ("<", ">") and value:  # a qualifier in a column of its own
        value = row[first - 1] + value
    retests = [
        row[at] for at, column in layout.columns.items() if column.holds == Holds.RETEST and row[at]
    ]
    if retests and len(layout.samples) == 1:
        results = tuple(Result(text, "", None) for text in (value, *retests))
        value, _, told = choose(results, options.retest, tuple(options.missing), None)
        if told and is_input:
            notices.choice(told)
    return value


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
    return with_unlabelled(title_details(rows), rows[: min(inputs, default=0)])


def _names(layout: ColumnLayout, details: dict[str, str]) -> tuple[list[str], int | None]:
    """The samples' names, and the row among the properties that gives nothing else."""
    grid, samples = layout.grid, layout.samples
    names, row = [sample.name for sample in samples], None
    labels = {at: grid[at][layout.label] or each.name for at, each in layout.properties.items()}
    if not any(names):
        row = detail_columns(labels).get("sample")
    # A number, batch or tank only stands in for a name, and remains a detail.
    stands_in = row is not None and detail_role(labels[row]) not in (None, "sample")
    if row is not None and not (stands_in and len(samples) == 1):
        names = [next(filter(None, (grid[row][at] for at in each.marks)), "") for each in samples]
    if len(samples) == 1:
        own = "" if is_label(names[0]) else names[0]  # a column headed only «Проба»
        known = [details.get("sample"), own, *map(details.get, NAMES)]
        names = [next(filter(None, known), "")]
    return names, None if stands_in else row


def _notices(layout: ColumnLayout, lines: Sequence[int]) -> Notices:
    notices = Notices()
    for sample in layout.samples:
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
