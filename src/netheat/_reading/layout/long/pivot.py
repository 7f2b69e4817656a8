"""From one measurement a row to one sample a row.

The parts of the table are read twice: to learn its columns and fields, and then to fill them.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import polars as pl

from netheat._errors import NetheatError
from netheat._i18n import Message, quoted
from netheat._notices import Notices
from netheat._questions import Question, Setting
from netheat._reading.cells.statuses import DROPPED, Standing, standing, voids
from netheat._reading.fields import Note
from netheat._reading.layout.long import samples
from netheat._reading.layout.long.columns import LongColumns
from netheat._reading.layout.long.measurements import CHECK, cells, measurements, where
from netheat._reading.layout.long.parts import whole_samples
from netheat._reading.layout.long.properties import Properties
from netheat._reading.layout.long.slots import MOST_RESULTS, Slots, with_turns
from netheat._reading.layout.roles import Role
from netheat._reading.options import ReadOptions
from netheat._reading.table import Table, named_apart, with_constants
from netheat._reading.words.marks import Kind, read_mark
from netheat._tables.batch import Batch, by_position

_CELLS_PER_BATCH = 700_000
_HEAD_ROWS = 1000


def pivot(table: Table, columns: LongColumns, options: ReadOptions) -> Table:
    long = _Long(table, columns, options)
    head = long.head()
    wide = replace(
        table,
        columns=named_apart([*(table.columns[at] for at in long.details), *long.slots.columns]),
        fields=long.slots.fields,
        head=head,
        batches=long.batches,
        description=Message("{format}, one measurement a row", format=table.description),
        notices=long.notices,
        notes=long.notes,
        typed_by_hand=False,
        number_columns=frozenset(),
    )
    if table.head.dtypes[columns.all(Role.RESULT)[0]].is_numeric():
        wide.decimal_hint = "."
    # The table of one sample is a certificate too, and every certificate has this column.
    if len(head) == 1 and "sample" not in columns.titles:
        return with_constants(wide, {"sample": head[0, long.details.index(columns.sample)] or ""})
    return wide


class _Long:
    def __init__(self, table: Table, columns: LongColumns, options: ReadOptions) -> None:
        self._table, self._columns, self._options = table, columns, options
        self._properties = Properties(columns, options.columns.values())
        self._notes = {each.line: each for each in table.notes}
        self._among_rows: dict[int, Note] = {}
        self._key: Sequence[pl.Expr] = ()
        self._parts = whole_samples(self._rows, self._find_key)
        self.slots = Slots(table, columns, self._properties)
        self._changing, self._samples, self._first = set[int](), 0, list[pl.DataFrame]()
        for part in self._parts():
            self._survey(self._prepared(part))
        of_samples = columns.all(Role.SAMPLE, Role.IDENTITY, Role.DATE, Role.UNKNOWN)
        of_tests = self._changing.intersection(columns.all(Role.UNKNOWN))
        self.details = [at for at in of_samples if at not in of_tests]
        self.notes = list((self._notes | self._among_rows).values())
        self.notices.merge(table.notices)
        self.slots.lay_out(len(self.details), self.notices)

    def _rows(self) -> Iterator[pl.DataFrame]:
        self.notices = Notices()  # each pass tells of the same rows
        return measurements(self._table, self._columns, self.notices, self._notes)

    def _find_key(self, first: pl.DataFrame) -> Sequence[pl.Expr]:
        self._key = samples.sample_key(self._with_evidence(first), self._columns)
        return self._key

    def _with_evidence(self, rows: pl.DataFrame) -> pl.DataFrame:
        """With `sense` for an input, and `counts` where that is the laboratory's live result."""
        spellings = {what: self._properties.spelling(what) for what in rows["what"].unique()}
        senses = {
            what: each.heading.role or (each.label if each.named else None)
            for what, each in spellings.items()
        }
        sense = pl.col("what").replace_strict(senses, return_dtype=pl.String)
        counts = [pl.col("valued"), pl.col("sense").is_not_null(), pl.col(CHECK).is_null()]
        for at in self._columns.all(Role.STATUS):
            of = partial(standing, title=self._columns.titles[at], chosen=self._options.status)
            known = {text: of(text) for text in rows[str(at)].drop_nulls().unique()}
            dropped = [text for text in known if known[text] in DROPPED]
            counts.append(~cells(at).is_in(dropped).fill_null(False))
            # A live status is as good as none, and then needs no column for each property.
            live = [text for text in known if known[text] == Standing.LIVE]
            rows = rows.with_columns(pl.when(~cells(at).is_in(live)).then(cells(at)))
        counts += [~where(rows[str(at)], voids) for at in self._columns.all(Role.REMARK)]
        counts += [~where(rows[str(at)], _is_suppliers) for at in self._columns.all(Role.MARK)]
        return rows.with_columns(sense=sense).with_columns(counts=pl.all_horizontal(counts))

    def _prepared(self, part: pl.DataFrame) -> pl.DataFrame:
        rows = samples.with_samples(self._with_evidence(part), self._columns, self._key)
        for at in self._columns.all(Role.UNKNOWN):
            # A blank or a spike under a sample's name. A sample that is nothing else stays one.
            if rows[str(at)].n_unique() in range(2, 50):
                check = where(rows[str(at)], lambda text: standing(text) in DROPPED)
                check &= ~check.all().over("sample") if rows.select(check.any()).item() else False
                rows = rows.with_columns(
                    pl.when(check).then(cells(at)).otherwise(CHECK).alias(CHECK),
                    pl.when(~check).then(cells(at)),
                    counts=pl.col("counts") & ~check,
                )
        self._properties.learn(rows)
        return with_turns(rows, self._properties)

    def _survey(self, rows: pl.DataFrame) -> None:
        columns = self._columns
        for index in samples.changing_details(rows, columns):
            self._changing.add(index)
            if columns.roles[index] == Role.UNKNOWN and "sample" not in self._options.columns:
                samples.check_unknown(rows, columns, index)
        if len(crowded := rows.filter("counts", pl.col("turn") >= MOST_RESULTS)):
            raise NetheatError(self._too_many(crowded))
        self.slots.learn(rows)
        first_lines = rows["line"].gather(rows["first"])
        for number in self._notes:
            if 0 < (below := rows["line"].search_sorted(number)) < len(rows):
                above = first_lines[below - 1]
                self._among_rows[number] = self._notes[number]._replace(
                    among_rows=True, above=above
                )
        self._first = self._first or [
            rows.filter(pl.col("sample") < _HEAD_ROWS) if self._key else rows
        ]
        self._samples += rows["sample"].n_unique()

    def _too_many(self, rows: pl.DataFrame) -> Question:
        cause = Message(
            "sample {sample} has more than {most} results for {name}",
            sample=quoted(rows[str(self._columns.sample)][0]),
            most=MOST_RESULTS,
            name=quoted(self._properties.spelling(rows["what"][0]).label),
        )
        answers = (
            Setting("columns", title, "sample", Message("if it tells samples apart"))
            for title, role in zip(self._columns.titles, self._columns.roles, strict=True)
            if role in (Role.UNKNOWN, Role.DATE)
        )
        by_hand = Message("give each sample a name of its own")
        return Question("varying-column", cause, *answers, by_hand=by_hand)

    def head(self) -> pl.DataFrame:
        rows = self._first.pop()
        if not self._key:
            self._first.append(rows)  # it is the whole table
        return next(self._loads(rows.filter(pl.col("sample") < _HEAD_ROWS), 0))().frame

    def batches(self) -> Iterator[Callable[[], Batch]]:
        done = 0
        for rows in self._first or map(self._prepared, self._parts()):
            yield from self._loads(rows, done)
            done += rows["sample"].n_unique()

    def _loads(self, rows: pl.DataFrame, done: int) -> Iterator[Callable[[], Batch]]:
        details = samples.details_of_samples(
            rows, self._columns, self.details, self._changing, self._options.date_order
        )
        results = self.slots.results(rows)
        size = max(_CELLS_PER_BATCH // (len(self.details) + len(self.slots.columns)), _HEAD_ROWS)

        def load(start: int) -> Batch:
            own = details[start : start + size]
            made = self.slots.cells(results, start, len(own))
            return Batch(
                by_position([*(own[str(at)] for at in self.details), *made]),
                own["line"].to_numpy().astype(np.int64),
                progress=(done + start + len(own) + 1) / (self._samples + 1),
            )

        return (partial(load, start) for start in range(0, len(details) or 1, size))


def _is_suppliers(text: str) -> bool:
    return (mark := read_mark(text)) is not None and mark.kind == Kind.SUPPLIER
