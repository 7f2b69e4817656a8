"""From a table's fields to one value for each input of each sample, whatever the layout."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from netheat._i18n import Message
from netheat._methods.arrays import Mask
from netheat._notices import Notices
from netheat._reading.cells.cell import Fault
from netheat._reading.cells.numbers import Remarks
from netheat._reading.cells.reading import Reading
from netheat._reading.fields import Aspect, Field
from netheat._reading.formats.grid import STROKE, STRUCK_ROW
from netheat._reading.options import ReadOptions
from netheat._reading.resolve.binding import bind
from netheat._reading.resolve.counting import count
from netheat._reading.resolve.other_rows import sample_rows
from netheat._reading.resolve.problem import Problem, kept
from netheat._reading.resolve.shown import Fields
from netheat._reading.resolve.standing import ask_of_results, lines_of, tell_of_dropped
from netheat._reading.resolve.survey import InputColumn
from netheat._reading.resolve.values import by_technique, one_value, read_field
from netheat._reading.table import Table
from netheat._reading.words.marks import Kind, Mark
from netheat._tables.batch import Batch, by_position


class Origin(NamedTuple):
    """A field, and the rows whose value it gives, alone or in a mean."""

    field: Field
    rows: Mask


@dataclass
class Resolved:
    """Columns are those of `batch`, in which an input is known by its first."""

    batch: Batch  # as the output shows it
    whole: Batch  # as the layout gave it, with the hidden columns last
    readings: list[Reading] = field(default_factory=list)
    origins: dict[int, list[Origin]] = field(default_factory=dict)
    remarks: Remarks = field(default_factory=list)  # on how cells were read
    choices: list[Problem] = field(default_factory=list)  # among several values
    doubts: list[Problem] = field(default_factory=list)  # which make a result suspect
    withheld: list[Problem] = field(default_factory=list)  # which leave a row without one
    notices: Notices = field(default_factory=Notices)

    def keep(self, rows: Mask) -> "Resolved":
        batch = self.batch.keep(rows)
        return Resolved(
            batch,
            batch if self.whole is self.batch else self.whole.keep(rows),
            [each.take(rows) for each in self.readings],
            {
                column: [Origin(each, own[rows]) for each, own in origins]
                for column, origins in self.origins.items()
            },
            [(column, remark, own[rows]) for column, remark, own in self.remarks],
            kept(self.choices, rows),
            kept(self.doubts, rows),
            kept(self.withheld, rows),
            self.notices,
        )


class Resolver:
    def __init__(
        self, table: Table, options: ReadOptions, method: str, *, every_input: bool = False
    ) -> None:
        self._options, self._fields = options, Fields(table, options)
        self.table = self._fields.table
        self.binding = bind(self.table, options, method, every_input=every_input)
        self._with_status = [
            each
            for group in self._fields.by_column.values()
            for each in group
            if each.about(Aspect.STATUS) or each.about(Aspect.REMARK)
        ]
        self._with_status += [
            Field(taken.index, taken.index, taken.beside)
            for taken in self.binding.inputs
            if taken.statuses is not None
        ]
        # The first rows, with any that are no samples. A question among them is asked now.
        self.head = self._read(self._fields.head).readings

    def resolve(self, batch: Batch) -> Resolved:
        """`batch` is one of the table's own."""
        found = self._read(self._fields.arranged(batch))
        if self.table.typed_by_hand:
            keep = sample_rows(found.batch, found.readings, self.table, self.binding, found.notices)
            found = found if keep.all() else found.keep(keep)
        tell_of_dropped(found.whole, self._with_status, self._options, found.notices)
        self._withhold(found)
        for rows, columns, cause in found.choices:
            self._tell(found, rows, columns[0], cause)
        return found

    def _tell(self, found: Resolved, rows: Mask, column: int, cause: Message) -> None:
        """A choice that one row in a long table calls for is told with its line."""
        first = found.origins[column][0].field
        if rows.any():
            lines = None if first.lines is None else np.sort(lines_of(found.whole, first)[rows])
            found.notices.choice(cause, lines)

    def _read(self, whole: Batch) -> Resolved:
        found = Resolved(whole, whole)
        readings = [self._read_input(taken, found) for taken in self.binding.inputs]
        apart = {
            taken.index: np.logical_or.reduce([each.faults == Fault.APART for each in forms])
            for taken, forms in zip(self.binding.inputs, readings, strict=True)
            if taken.index in self._fields.by_column
        }
        found.batch = self._fields.shown(whole, apart)
        methods = self.binding.others.get("aromatics_method")
        for taken, forms in zip(self.binding.inputs, readings, strict=True):
            by_method = taken.input == "aromatics" and methods is not None
            found.readings += (
                by_technique(forms[0], found.batch.column(methods or 0)) if by_method else forms
            )
        return found

    def _fields_of(self, taken: InputColumn) -> Iterator[tuple[InputColumn, Field]]:
        """Of all its columns, each with what the table's other columns say of it."""
        columns = [
            (each, Mark(Kind.DETERMINATION, at)) for at, each in enumerate(taken.parallels, 1)
        ]
        mean = [(taken, Mark(Kind.MEAN))] * taken.is_stated_mean
        for column, mark in [*mean, *columns] or [(taken, None)]:
            for each in self._fields.of(column.index):
                stays = mark is None or (each.mark and each.mark.kind == Kind.SUPPLIER)
                beside = (*each.beside, *column.beside)
                yield column, replace(each, beside=beside, mark=each.mark if stays else mark)

    def _read_input(self, taken: InputColumn, found: Resolved) -> list[Reading]:
        whole, pairs = found.whole, list(self._fields_of(taken))
        fields = [each for _, each in pairs]
        said: list[Remarks] = [[] for _ in fields]
        read = [
            read_field(whole, each, column, self.binding, remarks)
            for (column, each), remarks in zip(pairs, said, strict=True)
        ]
        given = np.array(
            [np.logical_or.reduce([each.present for each in forms.values()]) for forms in read]
        )
        for each, rows in zip(fields, given, strict=True):
            if each.shown in self._fields.by_column:
                ask_of_results(whole, each, rows, self._options)
        counts = count(whole, fields, given, self._options, has_own=self._fields.has_own)
        found.origins[taken.index] = list(map(Origin, fields, counts.counted))
        found.choices += [Problem(rows, (taken.index,), cause) for cause, rows in counts.told]
        for remarks, counted in zip(said, counts.counted, strict=True):
            found.remarks += [(at, remark, rows & counted) for at, remark, rows in remarks]
        if len(fields) == 1 and np.array_equal(given, counts.counted):
            return list(read[0].values())
        return one_value(read, counts)

    def _withhold(self, found: Resolved) -> None:
        """Leaves unread the rows that are void or struck out, or whose cells may be shifted."""
        batch, inputs = found.batch, tuple(taken.index for taken in self.binding.inputs)
        for withholds, problem in self.binding.statuses.judge(batch, inputs):
            (found.withheld if withholds else found.doubts).append(problem)
        faults = [each.faults == Fault.STRUCK for each in found.readings if each.faults.any()]
        if faults and (struck := np.logical_or.reduce(faults)).any():
            found.withheld.append(Problem(struck, (), STRUCK_ROW))
            found.batch = self._with_names_unstruck(batch)
        unread = [each.rows for each in found.withheld]
        unread += [] if batch.ragged is None else [batch.ragged != 0]
        if unread:
            read = ~np.logical_or.reduce(unread)
            found.readings = [each.only(read) for each in found.readings]

    def _with_names_unstruck(self, batch: Batch) -> Batch:
        """So that the sample can be found, and be told why it has no result."""
        named = self.binding.others.get("sample")
        cells = (
            each.str.replace_all(STROKE, "") if at == named else each
            for at, each in enumerate(batch.frame)
        )
        return replace(batch, cells=by_position(cells))
