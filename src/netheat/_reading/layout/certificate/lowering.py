"""Lowers a certificate to fields: a table with a row for each of its samples."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np
import polars as pl

from netheat._errors import NetheatError
from netheat._i18n import Message, joined, located, quoted
from netheat._methods.catalog import POINTS
from netheat._notices import Notices, line
from netheat._questions import Question
from netheat._reading import ceilings
from netheat._reading.cells.statuses import Standing, standing
from netheat._reading.fields import Aspect, Beside, ColumnRef, Field, Note
from netheat._reading.formats.grid import STROKE, STRUCK_TEXT, Sheet
from netheat._reading.layout.certificate.breaks import details_in
from netheat._reading.layout.certificate.cells import is_placed, position_of
from netheat._reading.layout.certificate.notes import Remark, remarks_around, tied
from netheat._reading.layout.certificate.results_table import ResultsTable
from netheat._reading.layout.certificate.search import Certificate
from netheat._reading.layout.certificate.value_columns import SampleColumns
from netheat._reading.layout.roles import ASPECTS, Role
from netheat._reading.layout.samples_in_rows import filled, is_complete, is_number
from netheat._reading.layout.title_block import NAMES, title_details, with_unlabelled
from netheat._reading.layout.title_labels import is_label
from netheat._reading.options import ReadOptions
from netheat._reading.ragged import ragged_row
from netheat._reading.table import HIDDEN, Column, Grid, Table, in_memory, named_apart
from netheat._reading.words.details import detail_columns, detail_role, names_a_sample
from netheat._reading.words.headers import Heading, read_heading
from netheat._reading.words.marks import Kind, Mark, read_mark

_NO_RESULTS = Message("there is no column of results; call the column of measured values Result")
_DESCRIBING = (Role.UNIT, Role.METHOD, Role.CONDITIONS, Role.MARK, Role.RETEST, Role.SIGN)


def too_long(most: int) -> NetheatError:
    return NetheatError(
        Message(
            "the samples seem to be in columns, but there are more than {most} rows; "
            "give one sample a row, with one column for each input",
            most=most,
        )
    )


def transpose(certificate: Certificate, sheet: Sheet, options: ReadOptions) -> Table:
    _check(certificate, sheet)
    tables, first = certificate.tables, certificate.tables[0]
    details = _details(certificate)
    names, naming_row = _names(first, details)
    made = _Fields(sheet, options, [each for table in tables for each in remarks_around(table)])
    made.add(Column("sample", Heading(), header=""), [each or certificate.name for each in names])
    notices, given = (
        _notices(certificate, sheet),
        frozenset().union(*(each.inputs for each in tables)),
    )
    for table in tables:
        for number, each in table.properties.items():
            # A blank result is worth a column only where it is why there is no net heat.
            lacks = not is_complete(given) and each.column.heading.input not in (
                None,
                *given,
            )
            if (lacks or not each.absent) and (table is not first or number != naming_row):
                made.add_property(table, number)
            elif STROKE in "".join(table.grid[number]):
                notices.choice(STRUCK_TEXT, [made.line(table.grid[number])])
    own = {detail_role(each.name) for each in made.columns} | {"sample"}
    constants = {role: text for role, text in details.items() if role not in own}
    for role, text in constants.items():
        made.add(Column(role, read_heading(role), header=""), [text] * len(names))
    frame = made.frame()
    places = [position_of(_in_column(first, min(each.marks)))[1] + 1 for each in first.samples]
    return Table(
        named_apart(made.columns),
        frame,
        in_memory(frame, np.array(places, np.int64)),
        Message("{format}, samples in columns", format=sheet.description),
        notices,
        transposed=True,
        constants=len(constants),
        fields=made.fields,
        notes=made.untied(),
        places=sheet.places,
    )


def _in_column(table: ResultsTable, index: int) -> Iterator[str]:
    return (table.grid[row][index] for row in table.properties)


class _Fields:
    """The columns of a table in the making, and the fields that stand in them."""

    def __init__(self, sheet: Sheet, options: ReadOptions, remarks: list[Remark]) -> None:
        self.columns: list[Column] = []
        self.fields: list[Field] = []
        self._sheet, self._options, self._remarks = sheet, options, remarks
        self._cells: list[Sequence[str] | Sequence[int]] = []
        self._hidden: dict[tuple[str, ...] | tuple[int, ...], ColumnRef] = {}
        self._inputs: dict[object, ColumnRef] = {}
        self._tied: set[Remark] = set()
        self._merged = {
            (top, at): left
            for (top, left), (_, right) in sheet.merged
            for at in range(left + 1, right + 1)
        }

    def add(self, column: Column, cells: Sequence[str] | Sequence[int]) -> ColumnRef:
        self.columns.append(column)
        self._cells.append(cells)
        return len(self.columns) - 1

    def frame(self) -> pl.DataFrame:
        return pl.DataFrame(
            pl.Series(str(at), cells, pl.Int64)
            if isinstance(cells[0], int)
            else pl.Series(str(at), [str(cell) or None for cell in cells], pl.String)
            for at, cells in enumerate(self._cells)
        )

    def line(self, cells: Sequence[str]) -> int:
        return int(self._sheet.lines[position_of(cells)[0]])

    def untied(self) -> list[Note]:
        rest = (each for each in self._remarks if each not in self._tied)
        return [Note(each.text, int(self._sheet.lines[each.row])) for each in rest]

    def _hide(self, cells: tuple[str, ...] | tuple[int, ...]) -> ColumnRef:
        if cells not in self._hidden:
            self._hidden[cells] = self.add(HIDDEN, cells)
        return self._hidden[cells]

    def add_property(self, table: ResultsTable, number: int) -> None:
        row, own = table.grid[number], table.properties[number]
        role = own.column.heading.role
        # An input's row that comes again is another result of it, unless the user chooses one.
        column, context = own.column, own.column.context
        key = column.name, column.heading, context * (column.heading.input in POINTS)
        shown = None if column.heading.input in self._options.columns else self._inputs.get(key)
        values = [_values(each) for each in table.samples]
        kinds = list(dict.fromkeys(chain(*values)))
        has_supplier = any(mark and mark.kind == Kind.SUPPLIER for mark, _ in kinds)
        for mark, attempt in kinds:
            indexes = [each.get((mark, attempt)) for each in values]
            cells = tuple("" if at is None else self._value(table, row, at) for at in indexes)
            if shown is not None and not (any(cells) or (has_supplier and role)):
                continue
            beside = [*self._beside(table, row, cells, is_input=bool(role))]
            beside += [Beside(Aspect.ATTEMPT, str(attempt + 1))] * bool(attempt)
            at = self.add(own.column if shown is None else HIDDEN, cells)
            shown = at if shown is None else shown
            field = Field(shown, at, tuple(beside), own.label, mark)
            self.fields.append(self._placed(field, [position_of([cell, *row]) for cell in cells]))
        if role and shown is not None:
            self._inputs[key] = shown

    def _value(self, table: ResultsTable, row: list[str], index: int) -> str:
        """One number merged across several samples belongs to each."""
        if row[index] or not self._merged:
            return row[index]
        top, column = position_of([row[index]])
        others = (row[at] for each in table.samples for at in each.marks)
        first = (top, self._merged.get((top, column)))
        return next(
            (cell for cell in others if position_of([cell]) == first and is_number(cell)),
            row[index],
        )

    def _placed(self, field: Field, positions: Sequence[tuple[int, int]]) -> Field:
        lines = tuple(int(self._sheet.lines[row]) for row, _ in positions)
        columns = tuple(column for _, column in positions)
        return replace(
            field,
            line=lines[0],
            column=columns[0],
            lines=self._hide(lines) if len(set(lines)) > 1 else None,
            columns=self._hide(columns) if len(set(columns)) > 1 else None,
        )

    def _beside(
        self, table: ResultsTable, row: list[str], values: Sequence[str], *, is_input: bool
    ) -> Iterator[Beside]:
        found: dict[tuple[Aspect, str, int], list[str]] = {}
        for position, (sample, value) in enumerate(zip(table.samples, values, strict=True)):
            texts = [
                (
                    ASPECTS.get(table.columns[at].role, Aspect.REMARK),
                    table.columns[at].title,
                    row[at],
                )
                for at in sample.beside
                if row[at] and table.columns[at].role != Role.MARK
            ]
            if is_input:
                units = (row[at] for at, each in table.columns.items() if each.role == Role.UNIT)
                citing = [
                    *row[table.label : table.label + 1],
                    value,
                    *units,
                    *(text for *_, text in texts),
                ]
                notes = tied(self._remarks, citing, row[0] * bool(table.label))
                self._tied.update(notes)
                texts += [(Aspect.REMARK, "", each.text) for each in notes]
            for at, (aspect, title, text) in enumerate(texts):
                says_nothing = aspect in (Aspect.STATUS, Aspect.REMARK) and (
                    standing(text, title, self._options.status) == Standing.LIVE
                )
                if not says_nothing:
                    found.setdefault((aspect, title, at), [""] * len(values))[position] = str(text)
        for (aspect, title, _), cells in found.items():
            yield Beside(
                aspect, cells[0] if len(set(cells)) == 1 else self._hide(tuple(cells)), title
            )


def _values(sample: SampleColumns) -> dict[tuple[Mark | None, int], int]:
    """By mark and attempt, the columns of a sample's values."""
    found = {(mark if len(sample.marks) > 1 else None, 0): at for at, mark in sample.marks.items()}
    return found | {(None, attempt): at for attempt, at in enumerate(sample.retests, 1)}


def _check(certificate: Certificate, sheet: Sheet) -> None:
    if len(certificate.unread) > ceilings.MOST_PROPERTIES:
        raise too_long(ceilings.MOST_PROPERTIES)
    if certificate.unread:
        cause = Message(
            "the table that starts here cannot be read; put it in a file or sheet of its own"
        )
        raise NetheatError(
            located(line(sheet.lines[position_of(chain(*certificate.unread))[0]]), cause)
        )
    for table in certificate.tables:
        if sheet.delimited:
            _refuse_ragged(table, sheet)
        if not table.samples:
            cause = Message(
                "there is no column of results; these hold limits or remarks: {names}. "
                "Call the column of measured values Result",
                names=joined(map(quoted, _set_aside(table))),
            )
            raise NetheatError(Question("no-results", cause if _set_aside(table) else _NO_RESULTS))


def _refuse_ragged(table: ResultsTable, sheet: Sheet) -> None:
    """A cell too many or too few would hand one sample's value to its neighbour."""
    inputs = [
        at for at, each in table.properties.items() if each.column.heading.input and not each.absent
    ]
    header, rows = (
        [position_of(table.grid[at])[0] for at in each] for each in (table.header_rows, inputs)
    )
    if not rows:
        return
    grid = sheet.grid
    first, width = grid[(header or rows)[0]], max(len(grid[row]) for row in header or rows[:1])
    trailing = len({len(grid[row]) for row in rows}) == 1
    for row in rows:
        count = len(grid[row])
        if not (
            filled(first)[-1] < count <= width
            or (trailing and filled(grid[row])[-1] < width < count)
        ):
            raise NetheatError(located(line(sheet.lines[row]), ragged_row(count, width)))


def _set_aside(table: ResultsTable) -> list[str]:
    """The titles of the columns that hold limits and remarks."""
    taken = {index for sample in table.samples for index in sample.marks}
    return [
        column.title
        for index, column in table.columns.items()
        if column.title and index > table.label and index not in taken
        if column.role not in (*_DESCRIBING, Role.STATUS)
    ]


def _around(table: ResultsTable) -> Grid:
    """The rows that are no part of the table. One sample's details may stand among its results."""
    grid, alone = table.grid, len(table.samples) == 1
    inputs = [at for at, each in table.properties.items() if each.column.heading.role]
    numbered = [at for at in table.properties if any(map(is_number, grid[at][table.label + 1 :]))]
    last = max(inputs, default=0)
    while table.header_rows and any(last < at <= last + 6 for at in numbered):
        last = max(at for at in numbered if at <= last + 6)
    body = range((table.header_rows or inputs or [0])[0], last + 1)

    def is_outside(at: int, row: list[str]) -> bool:
        if at in table.header_rows:
            return alone and names_a_sample(row[table.label])
        if at not in table.properties:
            return True
        return alone and at not in inputs and (at not in body or bool(details_in(row)))

    step = -1 if table.mirrored else 1
    return [row[::step] if is_outside(at, row) else [] for at, row in enumerate(grid)]


def _details(certificate: Certificate) -> dict[str, str]:
    first, around = certificate.tables[0], list(map(_around, certificate.tables))
    top = min((at for at, each in first.properties.items() if each.column.heading.role), default=0)
    shared = title_details(certificate.shared)
    details = {role: shared[role] for role in shared if role in ("fuel", "customer", "supplier")}
    details |= title_details(list(chain(*around)))
    return with_unlabelled(details, [*certificate.shared, *around[0][:top]])


def _names(table: ResultsTable, details: dict[str, str]) -> tuple[list[str], int | None]:
    """The samples' names, and the row among the properties that gives nothing else."""
    grid, samples = table.grid, table.samples
    names, row = [sample.name for sample in samples], None
    labels = {
        at: grid[at][table.label] or each.column.name for at, each in table.properties.items()
    }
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


def _notices(certificate: Certificate, sheet: Sheet) -> Notices:
    notices = Notices()
    for caption in certificate.left_out:
        notices.choice(
            Message("the lab's own results are used, not the supplier's")
            if read_mark(caption)
            else Message(
                "the table {name} is about another product, and is left out", name=quoted(caption)
            )
        )
    for table in certificate.tables:
        for sample in table.samples:
            if (first := table.columns[min(sample.marks)]).role == Role.TYPICAL:
                typical = Message(
                    "the values under {name} are typical ones, not a sample's",
                    name=quoted(first.title),
                )
                notices.choice(typical)
        if titles := _set_aside(table):
            names = joined(map(quoted, titles))
            notices.add(Message("columns that are not samples, skipped: {names}", names=names))
        for number, row in enumerate(table.grid):
            in_table = number in table.properties or number in table.header_rows
            if any(map(is_placed, row)) and any(row) and not in_table and not details_in(row):
                notices.skipped(row, sheet.lines[position_of(row)[0]])
    return notices
