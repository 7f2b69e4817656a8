"""Makes one sample of the rows that are its parallel determinations and their mean."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal

from netheat._reading.cells.cell import parse_number
from netheat._reading.formats.grid import STROKE
from netheat._reading.layout.roles import holds_marks
from netheat._reading.layout.row_groups import Group, Row, cells_of, grouped
from netheat._reading.table import Column, Table, as_text
from netheat._reading.words.details import detail_columns, detail_role
from netheat._reading.words.marks import Kind, Mark, read_mark
from netheat._reading.words.phrases import is_one_of, says
from netheat._reading.words.tokens import fold

_MOST_UNNUMBERED = 4  # more rows under one name are that tank's history
_MOST_MARKS = 20
_NAME_AND_MARK = re.compile(r"(.*?\w)\s*(?:[/(,-]|\s)\s*(\d|[^\W\d][\w. ]*)\)?")


@dataclass(frozen=True)
class _Entry:
    row: Row
    name: str  # without its mark
    mark: Mark | None
    sure: bool  # whether it can be nothing but a part of its sample


@dataclass(frozen=True)
class _Parallels:
    marks: int | None  # the column of 1, 2, ср.
    name: int | None
    details: list[int]  # the other columns that a sample's rows share
    inputs: list[int]
    serial: list[int]  # those of which the first row's cell is kept
    columns: list[Column]

    def step(self, rows: Iterable[Row]) -> Iterator[Group]:
        for group in self.groups(rows):
            row = group[0].row
            yield self._joined(group) if len(group) > 1 else Group(row, {Mark(Kind.OWN): row})

    @property
    def valued(self) -> list[int]:
        shared = {self.name, self.marks, *self.details, *self.serial}
        return [at for at in range(len(self.columns)) if at not in shared]

    def groups(self, rows: Iterable[Row]) -> Iterator[list[_Entry]]:
        run: list[_Entry] = []
        for entry in map(self._entry, rows):
            if run and run[0].mark and self._is_spread(entry, run[0]):
                continue
            if any(STROKE in entry.row.cells[at] for at in self.inputs):
                yield [entry]  # it is no part of the sample, whose other rows go on
                continue
            if run and not self._goes_on(run, entry):
                yield from _confirmed(run)
                run = []
            run.append(entry)
        yield from _confirmed(run)

    def _is_spread(self, entry: _Entry, first: _Entry) -> bool:
        """Whether a row gives how far a sample's determinations differ."""
        label = "" if self.marks is None else entry.row.cells[self.marks]
        return entry.name in ("", first.name) and _is_spread(label)

    def _entry(self, row: Row) -> _Entry:
        name = "" if self.name is None else row.cells[self.name].strip()
        if self.marks is not None and (mark := self._mark(row.cells[self.marks])):
            # With no names, runs 1 and 2 may be two samples.
            return _Entry(row, name, mark, self.name is not None or not mark.bare)
        if (mark := read_mark(name)) and not mark.bare:
            return _Entry(row, "", mark, False)
        if (parts := _NAME_AND_MARK.fullmatch(name[:100])) and (mark := read_mark(parts[2])):
            return _Entry(row, parts[1], mark, not mark.bare and mark.kind != Kind.MEAN)
        return _Entry(row, name, None, False)

    def _mark(self, text: str) -> Mark | None:
        assert self.marks is not None
        return read_mark(_spelled_out(text, self.columns[self.marks].name))

    def _goes_on(self, run: list[_Entry], entry: _Entry) -> bool:
        first, cells = run[0], entry.row.cells
        if entry.row.ragged or first.row.ragged or not any(cells) or not any(first.row.cells):
            return False
        if entry.name not in ("", first.name) or any(
            cells[at] not in ("", first.row.cells[at]) for at in self.details
        ):
            return False
        marks = [each.mark for each in run]
        if entry.mark is None:
            return not any(marks) and any(cells[at] for at in self.inputs) and len(run) < 1000
        if entry.mark[:2] in (mark[:2] for mark in marks if mark):
            return False
        if entry.mark.kind == Kind.MEAN:
            # The average of the whole journal may follow the last sample's determinations.
            return (entry.sure and bool(entry.name)) or self._lies_among(cells, run)
        return all(mark and (mark.kind != entry.mark.kind or mark < entry.mark) for mark in marks)

    def _lies_among(self, mean: list[str], run: list[_Entry]) -> bool:
        for at in self.inputs:
            stated, numbers = (
                parse_number(mean[at]),
                [parse_number(each.row.cells[at]) for each in run],
            )
            values = [number.readings[0] for number in numbers if number]
            if stated and values:
                half = Decimal("0.5").scaleb(int(stated.readings[0].as_tuple().exponent))
                if not min(values) - half <= stated.readings[0] <= max(values) + half:
                    return False
        return True

    def _joined(self, group: list[_Entry]) -> Group:
        cells = []
        for at, column in enumerate(zip(*(each.row.cells for each in group), strict=True)):
            texts = list(filter(None, column))
            cells.append(" | ".join(texts) if at == self.marks else "".join(texts[:1]))
        if self.name is not None:
            cells[self.name] = group[0].name
        marks = [
            each.mark._replace(bare=False) if each.mark else Mark(Kind.DETERMINATION, number)
            for number, each in enumerate(group, 1)
        ]
        parts = {mark: each.row for mark, each in zip(marks, group, strict=True)}
        return Group(group[0].row._replace(cells=cells), parts)


def _is_spread(label: str) -> bool:
    return is_one_of("marks.spread", label)


def _spelled_out(text: str, title: str) -> str:
    """Some cells are marks only in a column of marks: "Final", or "A" under "Replicate"."""
    if is_one_of("marks.outcome", text):
        return "mean"
    lettered = text.strip() in ("A", "B", "C") and read_mark(f"{title} 1")
    return f"replicate {text}" if lettered else text


def _confirmed(run: list[_Entry]) -> list[list[_Entry]]:
    """Rows that only share a name are one sample if their mean follows."""
    has_mean = any(each.mark and each.mark.kind == Kind.MEAN for each in run)
    named = bool(run and run[0].name)
    if run and (
        all(each.sure for each in run)
        or (has_mean and named and 2 < len(run) <= _MOST_UNNUMBERED + 1)
    ):
        return [run]
    return [[each] for each in run]


def without_parallels(table: Table) -> Table:
    parallels = _find(table)
    if parallels is None:
        return table
    samples = list(parallels.groups(map(Row, cells_of(table.head))))
    groups = [each for each in samples if len(each) > 1]
    if len(groups) == 1 and _may_be_a_footer(groups[0], samples):
        return table
    return grouped(table, parallels.step, parallels.valued) if groups else table


def _may_be_a_footer(group: list[_Entry], samples: list[list[_Entry]]) -> bool:
    """A journal's one "Average" is not the mean of its last rows, though they share a name."""
    unmarked = not any(each.mark for each in group[:-1]) and not group[-1].name
    return unmarked and any(each[0].name for each in samples[: samples.index(group)])


def _find(table: Table) -> _Parallels | None:
    inputs = [at for at, column in enumerate(table.columns) if column.heading.input]
    others = {
        at: column.header or column.name
        for at, column in enumerate(table.columns)
        if not column.heading.role
    }
    name = detail_columns(others).get("sample")
    details = [at for at, header in others.items() if detail_role(header) and at != name]
    serial = [at for at, header in others.items() if says("ordinal", fold(header))]
    if name is not None and detail_role(others[name]) == "sample":
        # One sample's determinations are made at different times.
        serial += [at for at in details if detail_role(others[at]) == "tested"]
        details = [at for at in details if at not in serial]

    def texts(at: int) -> list[str]:
        return [text for text in as_text(table.head[:, at]).unique() if text]

    few = {
        at: [_spelled_out(text, others[at]) for text in each if not _is_spread(text)]
        for at in others
        if at not in (name, *details) and len(each := texts(at)) <= _MOST_MARKS
    }
    marks = next((at for at, each in few.items() if holds_marks(fold(others[at]), each)), None)
    if marks is None and (name is None or not any(map(_ends_in_word_mark, texts(name)))):
        return None
    return _Parallels(marks, name, details, inputs, serial, table.columns)


def _ends_in_word_mark(name: str) -> bool:
    if name[-1].isdigit() and " " not in name:
        return False
    parts = _NAME_AND_MARK.fullmatch(name[:100])
    return any(
        mark and not mark.bare
        for mark in map(read_mark, [name, *(parts.groups()[1:] if parts else ())])
    )
