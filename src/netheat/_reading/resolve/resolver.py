"""From a table's fields to one value for each input of each sample, whatever the layout."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._i18n import Message
from netheat._methods.arrays import Mask
from netheat._notices import Notices
from netheat._questions import Question
from netheat._reading.cells.cell import Fault
from netheat._reading.cells.numbers import Remarks
from netheat._reading.cells.reading import Reading
from netheat._reading.cells.statuses import Standing
from netheat._reading.fields import Aspect, Field
from netheat._reading.formats.grid import STROKE, STRUCK_ROW
from netheat._reading.options import ReadOptions
from netheat._reading.resolve.binding import bind
from netheat._reading.resolve.counting import count
from netheat._reading.resolve.notes import Notes, applied
from netheat._reading.resolve.other_rows import lines_of_text, sample_rows
from netheat._reading.resolve.problem import Problem, kept, united
from netheat._reading.resolve.remarks import worth_reading
from netheat._reading.resolve.shown import Fields
from netheat._reading.resolve.standing import ask_of_results, status_question, tell_of_dropped
from netheat._reading.resolve.survey import InputColumn
from netheat._reading.resolve.texts import column_text
from netheat._reading.resolve.values import (
    Forms,
    by_technique,
    one_value,
    overlaid,
    present,
    read_field,
)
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
    applied: list[Problem] = field(default_factory=list)  # remarks that changed how one is read
    doubts: list[Problem] = field(default_factory=list)  # which make a result suspect
    withheld: list[Problem] = field(default_factory=list)  # which leave a row without one
    notices: Notices = field(default_factory=Notices)
    temperatures: dict[int, Field] = field(default_factory=dict)  # of observed densities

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
            kept(self.applied, rows),
            kept(self.doubts, rows),
            kept(self.withheld, rows),
            self.notices,
            self.temperatures,
        )


class Resolver:
    def __init__(
        self, table: Table, options: ReadOptions, method: str, *, every_input: bool = False
    ) -> None:
        self._options, self._fields = options, Fields(table, options)
        self._notes = Notes(self._fields.table, self._fields.by_column, options)
        self.table = replace(self._fields.table, columns=self._notes.columns)
        self.binding = bind(self.table, options, method, every_input=every_input)
        self._inputs = {
            part.index for taken in self.binding.inputs for part in (taken, *taken.parallels)
        }
        self._with_status = [
            each
            for group in self._fields.by_column.values()
            for each in group
            if each.about(Aspect.STATUS) or each.about(Aspect.REMARK)
        ]
        self._with_status += [
            Field(taken.index, taken.index, taken.beside)
            for taken in self.binding.inputs
            if taken.comments
        ]
        # The first rows, with any that are no samples. A question among them is asked now.
        self.head = self._read(self._fields.head).readings

    def resolve(self, batch: Batch) -> Resolved:
        """`batch` is one of the table's own."""
        found = self._read(self._fields.arranged(batch))
        if self.table.typed_by_hand:
            keep = sample_rows(found.batch, found.readings, self.table, self.binding, found.notices)
            self._notes.refuse_late(lines_of_text(found.batch, keep), self.binding.inputs)
            found = found if keep.all() else found.keep(keep)
        tell_of_dropped(found.whole, self._with_status, self._options, found.notices)
        self._withhold(found)
        _tell_of_choices(found)
        found.doubts = united(found.doubts)
        return found

    def _read(self, whole: Batch) -> Resolved:
        whole = self._fields.settled(whole, self._fields.by_column.keys() - self._inputs)
        found = Resolved(whole, whole)
        remarks = [worth_reading(column_text(whole, at)) for at in self.binding.remarks]
        remarks = [each for each in remarks if each.count()]
        readings = [self._read_input(taken, found, remarks) for taken in self.binding.inputs]
        apart = {
            taken.index: np.logical_or.reduce([each.faults == Fault.APART for each in forms])
            for taken, forms in zip(self.binding.inputs, readings, strict=True)
            if taken.index in self._fields.by_column
        }
        found.batch = self._fields.shown(self._fields.settled(whole, self._inputs, apart))
        methods = self.binding.others.get("aromatics_method")
        for taken, forms in zip(self.binding.inputs, readings, strict=True):
            by_method = taken.input == "aromatics" and methods is not None
            for each in forms:
                found.readings += (
                    by_technique(each, found.batch.column(methods or 0)) if by_method else [each]
                )
        return found

    def _fields_of(self, taken: InputColumn) -> Iterator[tuple[InputColumn, Field]]:
        """Of all its columns, each with what the table's other columns say of it."""
        columns = [
            (each, Mark(Kind.DETERMINATION, at)) for at, each in enumerate(taken.parallels, 1)
        ]
        mean = [(taken, Mark(Kind.MEAN))] * taken.is_stated_mean
        marked: list[tuple[InputColumn, Mark | None]] = [*mean, *columns]
        for column, mark in marked or [(taken, None)]:
            for each in self._fields.of(column.index):
                stays = (
                    mark is None
                    or taken.repeated
                    or (each.mark and each.mark.kind == Kind.SUPPLIER)
                )
                beside = (*each.beside, *column.beside)
                yield (
                    self._with_own_temperatures(column, each),
                    replace(each, beside=beside, mark=each.mark if stays else mark),
                )

    def _with_own_temperatures(self, column: InputColumn, each: Field) -> InputColumn:
        """Each determination of a density is made at a temperature of its own."""
        if column.temperatures is None or each.mark is None:
            return column
        own = (one.cells for one in self._fields.of(column.temperatures) if one.mark == each.mark)
        return replace(column, own_temperatures=next(own, None))

    def _read_input(
        self, taken: InputColumn, found: Resolved, remarks: list[pl.Series]
    ) -> list[Reading]:
        whole, pairs = found.whole, list(self._fields_of(taken))
        fields = [each for _, each in pairs]
        said = [Resolved(whole, whole) for _ in fields]  # of each field, whether or not it counts
        read = [
            self._read_remarked(own, each, column, taken, remarks)
            for (column, each), own in zip(pairs, said, strict=True)
        ]
        if len(fields) == 1 and not fields[0].beside:
            given = np.ones((1, whole.height), bool)  # with nothing to choose, an empty cell counts
        else:
            given = np.array(list(map(present, read)))
        for each, rows in zip(fields, given, strict=True):
            in_journal = each.shown not in self._fields.by_column
            if not (in_journal and whole.progress == 0):  # the first rows have no line numbers
                ask_of_results(whole, each, rows, self._options, only_held=in_journal)
        counts = count(whole, fields, given, self._options, has_own=self._fields.has_own)
        found.origins[taken.index] = list(map(Origin, fields, counts.counted))
        if doubt := self.binding.doubts.get(taken.index):
            found.doubts.append(Problem(np.ones(whole.height, bool), (taken.index,), doubt))
        if taken.temperatures is not None:
            found.temperatures[taken.index] = self._fields.of(taken.temperatures)[0]
        found.choices += [Problem(rows, (taken.index,), cause) for cause, rows in counts.told]
        for own, counted in zip(said, counts.counted, strict=True):
            found.remarks += [
                (at, remark, rows & (counted | (remark == STRUCK_ROW)))
                for at, remark, rows in own.remarks
            ]
            found.applied += [each._replace(rows=each.rows & counted) for each in own.applied]
            found.doubts += [each._replace(rows=each.rows & counted) for each in own.doubts]
        if len(fields) == 1 and counts.counted is given:
            return list(read[0].values())
        return one_value(read, counts)

    def _read_remarked(
        self,
        found: Resolved,
        each: Field,
        column: InputColumn,
        taken: InputColumn,
        remarks: list[pl.Series],
    ) -> Forms:
        """A field, as its heading says and then as any remark on it does."""
        whole, binding, about = found.whole, self.binding, (taken.index,)
        forms = read_field(whole, each, column, binding, found.remarks)
        struck = forms[column.form].faults == Fault.STRUCK
        if not self.table.typed_by_hand and each.lines is not None and struck.any():
            # The row of one measurement, and not of a sample.
            forms = {form: reading.only(~struck) for form, reading in forms.items()}
            found.remarks.append((column.index, STRUCK_ROW, struck))
        if text := self._notes.completed.get(column.index):
            found.applied.append(Problem(np.ones(whole.height, bool), about, applied(text)))
        named = binding.others.get("sample")
        for remark in self._notes.on(whole, each, column, remarks, named):
            rows = remark.rows & present(forms)
            if heading := remark.effect.heading:
                meant = replace(column, heading=heading, temperatures=None)
                forms = overlaid(forms, read_field(whole, each, meant, binding, []), rows)
                found.applied.append(Problem(rows, about, remark.applied))
            if remark.effect.doubtful or remark.effect.figures or remark.effect.quoted:
                values = np.fmax.reduce([reading.values for reading in forms.values()])
                rows = rows & remark.doubted(taken.input, values)
                found.doubts.append(Problem(rows, about, remark.question))
        return forms

    def _withhold(self, found: Resolved) -> None:
        """Leaves unread the rows that are void or struck out, or whose cells may be shifted."""
        batch, inputs = found.batch, tuple(taken.index for taken in self.binding.inputs)
        for withholds, problem in self.binding.statuses.judge(batch, inputs):
            (found.withheld if withholds else found.doubts).append(problem)
        if stamp := self._notes.voided:
            everywhere = np.ones(batch.height, bool)
            found.withheld.append(Problem(everywhere, (), status_question(stamp, Standing.VOID)))
        faults = [each.faults == Fault.STRUCK for each in found.readings if each.faults.any()]
        if faults and (struck := np.logical_or.reduce(faults)).any():
            found.withheld.append(Problem(struck, (), Question("status", STRUCK_ROW)))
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


def _tell_of_choices(found: Resolved) -> None:
    """With their lines, where a sample's values stand on several."""
    lines: dict[Message, list[NDArray[np.int64]]] = {}
    for rows, (column,), cause in found.choices:
        if rows.any():
            first = found.origins[column][0].field
            own = lines.setdefault(cause, [])
            own += [] if first.lines is None else [found.whole.lines[rows]]
    for cause, own in lines.items():
        found.notices.choice(cause, np.unique(np.concatenate(own)) if own else None)
