"""Lowers a certificate to fields: a table with a row for each of its samples."""

from collections.abc import Iterator, Sequence
from itertools import chain, filterfalse, zip_longest

import numpy as np
import polars as pl

from netheat._i18n import Message, joined, quoted
from netheat._methods.catalog import POINTS
from netheat._notices import Notices
from netheat._reading import ceilings
from netheat._reading.cells.statuses import Standing, standing
from netheat._reading.fields import Aspect, Beside, ColumnRef, Field, Note
from netheat._reading.formats.grid import STROKE, STRUCK_TEXT, Sheet
from netheat._reading.layout.certificate.cells import is_placed, position_of
from netheat._reading.layout.certificate.details import read_details, read_names
from netheat._reading.layout.certificate.notes import Remarks, remarks_of
from netheat._reading.layout.certificate.refusals import check, too_long
from netheat._reading.layout.certificate.results_table import ResultsTable
from netheat._reading.layout.certificate.rows import details_in
from netheat._reading.layout.certificate.search import Certificate, Certificates
from netheat._reading.layout.roles import ASPECTS, Role
from netheat._reading.layout.samples_in_rows import inputs_of, is_complete, is_number
from netheat._reading.layout.title_block import NAMES
from netheat._reading.options import ReadOptions
from netheat._reading.table import HIDDEN, Column, Table, in_memory, named_apart, with_constants
from netheat._reading.words.details import detail_role
from netheat._reading.words.headers import Heading, read_heading
from netheat._reading.words.marks import Kind, read_mark

_MOST_ROWS = 50_000  # of all the certificates on a sheet

Cells = tuple[str, ...] | tuple[int, ...]  # one for each sample


def certificate_tables(sheet: Sheet, found: Certificates, options: ReadOptions) -> list[Table]:
    if len(sheet.lines) > _MOST_ROWS:
        raise too_long(_MOST_ROWS)
    if len(sheet.lines) > ceilings.MOST_PROPERTIES:  # only so many were looked at
        rest = [] if sheet.rest is None else map(list, sheet.rest.fill_null("").iter_rows())
        found = Certificates([*sheet.grid, *rest], options.expected_headers)
    # A table of nothing but limits may follow the results.
    first, *others = found
    certificates = [first, *filterfalse(_is_only_limits, others)]
    for each in certificates:
        check(each, sheet)
    pairs = zip(certificates, remarks_of(certificates), strict=True)
    tables = [_Lowering(sheet, options, remarks).table(each) for each, remarks in pairs]
    # A certificate that lacks an input is an unusable sample beside the others, not a lost one.
    known = {column.heading.input: column.name for table in tables for column in table.columns}
    for at, table in enumerate(tables):
        if not is_complete(own := inputs_of(table.columns, options.expected_headers)):
            lacking = {name: "" for kind, name in known.items() if kind and kind not in own}
            tables[at] = with_constants(table, lacking)
    return tables


def _is_only_limits(certificate: Certificate) -> bool:
    roles = {each.role for table in certificate.tables for each in table.columns.values()}
    has_results = certificate.unread or any(table.samples for table in certificate.tables)
    return Role.LIMIT in roles and not (has_results or read_details(certificate).keys() & NAMES)


class _Lowering:
    def __init__(self, sheet: Sheet, options: ReadOptions, remarks: Remarks) -> None:
        self._sheet, self._options, self._remarks = sheet, options, remarks
        self._columns: list[Column] = []
        self._cells: list[pl.Series] = []
        self._fields: list[Field] = []
        self._inputs: dict[object, ColumnRef] = {}
        self._notices = Notices()

    def table(self, certificate: Certificate) -> Table:
        first, details = certificate.tables[0], read_details(certificate)
        names, naming_row = read_names(first, details)
        self._add(
            Column("sample", Heading(), header=""),
            tuple(each or certificate.name for each in names),
        )
        given = frozenset().union(*(each.inputs for each in certificate.tables))
        for table in certificate.tables:
            for at, each in table.properties.items():
                # A blank result is worth a column only where it is why there is no net heat.
                lacks = each.column.heading.input not in (None, *given) and not is_complete(given)
                if (lacks or not each.absent) and (table is not first or at != naming_row):
                    self._add_property(table, at)
                elif STROKE in "".join(table.grid[at]):
                    self._notices.choice(STRUCK_TEXT, [self._line(table.grid[at])])
            self._tell_of(table)
        for caption in certificate.left_out:
            self._notices.choice(_left_out(caption))
        own = {"sample", *(detail_role(each.name) for each in self._columns)}
        constants = [role for role in details if role not in own]
        for role in constants:
            self._add(Column(role, read_heading(role), header=""), (details[role],) * len(names))
        frame, row = pl.DataFrame(self._cells), first.grid[min(first.rows_of_inputs, default=0)]
        places = [position_of([row[min(each.marks)]])[1] + 1 for each in first.samples]
        return Table(
            named_apart(self._columns),
            frame,
            in_memory(frame, np.array(places, np.int64)),
            Message("{format}, samples in columns", format=self._sheet.description),
            self._notices,
            transposed=True,
            constants=len(constants),
            fields=self._fields,
            notes=[Note(each.text, self._sheet.lines[each.row]) for each in self._remarks.untied()],
            places=self._sheet.places,
        )

    def _line(self, cells: Sequence[str]) -> int:
        return int(self._sheet.lines[position_of(cells)[0]])

    def _add(self, column: Column, cells: Cells) -> ColumnRef:
        name, texts = str(len(self._columns)), [str(cell) or None for cell in cells]
        are_places = isinstance(cells[0], int)
        self._cells.append(
            pl.Series(name, cells) if are_places else pl.Series(name, texts, pl.String)
        )
        self._columns.append(column)
        return len(self._columns) - 1

    def _varying(self, cells: Cells) -> ColumnRef | None:
        return self._add(HIDDEN, cells) if len(set(cells)) > 1 else None

    def _add_property(self, table: ResultsTable, number: int) -> None:
        row, (column, label, _) = table.grid[number], table.properties[number]
        # An input's row that comes again is another result of it, unless the user chooses one.
        key = column.name, column.heading, column.context * (column.heading.input in POINTS)
        shown = None if column.heading.input in self._options.columns else self._inputs.get(key)
        values = [each.values for each in table.samples]
        kinds = list(dict.fromkeys(chain(*values)))
        # Beside the supplier's figure, the lab's own counts even where it has none.
        both = any(mark and mark.kind == Kind.SUPPLIER for mark, _ in kinds) and column.heading.role
        for mark, attempt in kinds:
            cells = tuple(self._value(table, row, each.get((mark, attempt))) for each in values)
            if shown is not None and not (any(cells) or both):
                continue
            beside = [*self._beside(table, number, cells)]
            beside += [Beside(Aspect.ATTEMPT, str(attempt + 1))] * bool(attempt)
            at = self._add(column if shown is None else HIDDEN, cells)
            shown = at if shown is None else shown
            lines = tuple(self._line([cell, *row]) for cell in cells)
            columns = tuple(position_of([cell, *row])[1] for cell in cells)
            place = lines[0], columns[0], self._varying(lines), self._varying(columns)
            self._fields.append(Field(shown, at, tuple(beside), label, mark, False, *place))
        if column.heading.role and shown is not None:
            self._inputs[key] = shown

    def _value(self, table: ResultsTable, row: list[str], index: int | None) -> str:
        """One number merged across several samples belongs to each."""
        if index is None or row[index] or len(table.samples) == 1:
            return "" if index is None else row[index]
        top, column = position_of([row[index]])
        firsts = [
            at for at, last in self._sheet.merged if at[0] == top and at[1] < column <= last[1]
        ]
        others = (row[at] for each in table.samples for at in each.marks if is_number(row[at]))
        return next((cell for cell in others if position_of([cell]) in firsts), row[index])

    def _beside(self, table: ResultsTable, number: int, values: Sequence[str]) -> Iterator[Beside]:
        row, chosen = table.grid[number], self._options.status
        for at in sorted({at for each in table.samples for at in each.beside if row[at]}):
            aspect, title = (
                ASPECTS.get(table.columns[at].role, Aspect.REMARK),
                table.columns[at].title,
            )
            if aspect == Aspect.MARK:
                continue  # it is in the property's name
            if (
                aspect in (Aspect.SIGN, Aspect.ATTEMPT)
                or standing(row[at], title, chosen) != Standing.LIVE
            ):
                yield self._aspect(
                    aspect, [row[at] * (at in each.beside) for each in table.samples], title
                )
        cited = (self._remarks.cited(table, number, value) for value in values)
        for texts in zip_longest(*cited, fillvalue=""):
            yield self._aspect(Aspect.REMARK, texts, "")

    def _aspect(self, aspect: Aspect, texts: Sequence[str], title: str) -> Beside:
        column = self._varying(tuple(texts))
        return Beside(aspect, str(texts[0]) if column is None else column, title)

    def _tell_of(self, table: ResultsTable) -> None:
        for sample in table.samples:
            if (first := table.columns[min(sample.marks)]).role == Role.TYPICAL:
                name = quoted(first.title)
                self._notices.choice(
                    Message("the values under {name} are typical ones, not a sample's", name=name)
                )
        if table.set_aside:
            names = joined(map(quoted, table.set_aside))
            self._notices.add(
                Message("columns that are not samples, skipped: {names}", names=names)
            )
        used = {*table.properties, *table.header_rows}
        for at, row in enumerate(table.grid):
            is_left = at not in used and any(row) and any(map(is_placed, row))
            if is_left and not (details_in(row) or self._remarks.is_tied(position_of(row)[0])):
                self._notices.skipped(row, self._line(row))


def _left_out(caption: str) -> Message:
    if read_mark(caption):
        return Message("the lab's own results are used, not the supplier's")
    return Message(
        "the table {name} is about another product, and is left out", name=quoted(caption)
    )
