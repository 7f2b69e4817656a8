"""Lowers a long table's results to fields: a sample's first result of a property, its second."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from netheat._i18n import Message, quoted
from netheat._notices import Notices
from netheat._reading.fields import Aspect, Beside, ColumnRef, Field
from netheat._reading.layout.long.columns import VALUES, LongColumns
from netheat._reading.layout.long.measurements import CHECK
from netheat._reading.layout.long.properties import Properties, Property
from netheat._reading.layout.roles import ASPECTS, Role, split_mark
from netheat._reading.table import HIDDEN, Column, Table
from netheat._reading.words.details import detail_role
from netheat._reading.words.marks import Kind, Mark
from netheat._reading.words.phrases import says

MOST_RESULTS = 100  # of one property of one sample

_SLOT = pl.col("property") * MOST_RESULTS + pl.col("turn")
_KEPT = pl.col("valued") & (pl.col("turn") < MOST_RESULTS)


def with_turns(rows: pl.DataFrame, properties: Properties) -> pl.DataFrame:
    """With each row's `property`, and its `turn`: how many results of it the sample has had."""
    place = rows["what"].replace_strict(properties.place, return_dtype=pl.Int64).cast(pl.Int64)
    pairs = rows["sample"].cast(pl.Int64) * len(properties.found) + place
    key = np.where(rows["valued"], pairs, -1)
    order, turn = np.argsort(key, kind="stable"), np.arange(len(key))
    starts = np.diff(key[order], prepend=-2) != 0
    turn[order] = turn - np.maximum.accumulate(turn * starts)
    return rows.with_columns(property=place, turn=turn)


class Slots:
    """A slot is a property and a turn."""

    def __init__(self, table: Table, columns: LongColumns, properties: Properties) -> None:
        self.columns: list[Column] = []
        self.fields: list[Field] = []
        self._table, self._long, self._properties = table, columns, properties
        self._filled: dict[int, set[str]] = {}  # by slot, the columns that some row of it fills
        self._sources: list[tuple[int, str]] = []  # for each of `columns`: its slot, and a column
        self._spelt: dict[Aspect, dict[str, str | None]] = {}
        self._offset = 0
        # The reported value comes before the raw one.
        self._values = sorted(columns.all(*VALUES), key=lambda at: not self._is_final(at))
        dates = {at: detail_role(columns.titles[at]) for at in columns.all(Role.DATE)}
        times = [at for at in dates if dates[at] != "received"]
        times.sort(key=lambda at: dates[at] != "tested")
        self._aspects = {str(at): ASPECTS[columns.roles[at]] for at in columns.all(*ASPECTS)}
        self._aspects |= {
            str(at): Aspect.ATTEMPT for at in times[:1] if not columns.all(Role.ATTEMPT)
        }
        self._aspects[CHECK] = Aspect.STATUS

    def _is_final(self, index: int) -> bool:
        return says("long.final", self._long.titles[index])

    def learn(self, rows: pl.DataFrame) -> None:
        names = [*map(str, self._values), *self._aspects]
        counts = rows.filter(_KEPT).group_by(slot=_SLOT).agg(pl.col(names).count())
        for slot, *filled in counts.iter_rows():
            own = self._filled.setdefault(slot, set())
            own.update(name for name, count in zip(names, filled, strict=True) if count)

    def lay_out(self, offset: int, notices: Notices) -> None:
        """Makes the columns and fields, to follow `offset` other columns."""
        self._offset = offset
        for place, each in enumerate(self._properties.found):
            first = place * MOST_RESULTS
            slots = [at for at in range(first + 1, first + MOST_RESULTS) if at in self._filled]
            shown, spelt = self._add(each.column, first, str(self._values[0])), each.beside()
            for aspect, texts in spelt.items():
                self._spelt.setdefault(aspect, {}).update(texts)
            for slot in (first, *slots):
                beside = [
                    Beside(aspect, self._add(self._column(each, aspect, slot), slot, aspect.name))
                    for aspect in spelt
                ]
                beside += self._beside(slot, repeats=bool(slots))
                self._add_fields(each, slot, shown, tuple(beside), repeats=bool(slots))
        if len(self._values) > 1 and self._is_final(self._values[0]):
            name = quoted(self._long.titles[self._values[0]])
            notices.choice(
                Message("the values are those of column {name}, where it has one", name=name)
            )

    @staticmethod
    def _column(each: Property, aspect: Aspect, slot: int) -> Column:
        is_shown = aspect == Aspect.METHOD and slot % MOST_RESULTS == 0
        return (is_shown and each.method_column) or HIDDEN

    def _add(self, column: Column, slot: int, source: str) -> ColumnRef:
        self.columns.append(column)
        self._sources.append((slot, source))
        return self._offset + len(self.columns) - 1

    def _beside(self, slot: int, *, repeats: bool) -> Iterator[Beside]:
        for name, aspect in self._aspects.items():
            if name in self._filled.get(slot, ()) and (repeats or aspect != Aspect.ATTEMPT):
                title = "" if name == CHECK else self._long.titles[int(name)]
                yield Beside(aspect, self._add(HIDDEN, slot, name), title)

    def _add_fields(
        self, of: Property, slot: int, shown: int, beside: tuple[Beside, ...], *, repeats: bool
    ) -> None:
        head, filled, first = self._values[0], self._filled.get(slot, set()), of.first
        values = [at for at in self._values if at == head or str(at) in filled]
        if not (
            first.heading.topic
            or first.heading.role
            or first.named
            or repeats
            or beside
            or values[1:]
        ):
            return  # most properties are only copied
        marks = {at: split_mark([self._long.titles[at]])[0] for at in values if values[1:]}
        if self._is_final(head) and any(marks.values()):
            marks[head] = marks[head] or Mark(Kind.MEAN)
        lines = self._add(HIDDEN, slot, "line")
        for at in values:
            is_shown, own = at == head and slot % MOST_RESULTS == 0, self._table.columns[at].at
            retest = self._long.roles[at] == Role.RETEST
            self.fields.append(
                Field(
                    shown,
                    shown if is_shown else self._add(HIDDEN, slot, str(at)),
                    beside,
                    tuple(filter(None, (first.context, first.label))),
                    marks.get(at),
                    raw=at != head and self._is_final(head) and not (marks[at] or retest),
                    column=at if own is None else own,
                    lines=lines,
                )
            )

    def results(self, rows: pl.DataFrame) -> pl.DataFrame:
        """What `cells` takes: the rows with a value, by sample."""
        spelt = (
            pl.col("what")
            .replace_strict(texts, default=None, return_dtype=pl.String)
            .alias(at.name)
            for at, texts in self._spelt.items()
        )
        needed = {name for _, name in self._sources}
        rows = rows.filter(_KEPT).with_columns(spelt, slot=_SLOT)
        return rows.select("sample", "slot", *needed).sort("sample")

    def cells(self, results: pl.DataFrame, start: int, count: int) -> list[pl.Series]:
        """The columns, for `count` samples. Those from one source are gathered all at once."""
        low, high = np.searchsorted(
            results["sample"].to_numpy(), np.array([start, start + count], np.uint32)
        )
        rows = pl.concat([results[int(low) : int(high)], results.clear(1)], rechunk=True)
        slots = np.unique([slot for slot, _ in self._sources])
        found = np.full((len(slots), count), len(rows) - 1, np.uint32)
        own = rows[:-1]
        found[np.searchsorted(slots, own["slot"]), own["sample"].to_numpy() - start] = np.arange(
            len(own)
        )
        made: dict[tuple[int, str], pl.Series] = {}
        for name in rows.columns[2:]:
            wanted = [slot for slot, source in self._sources if source == name]
            gathered = rows[name].gather(found[np.searchsorted(slots, wanted)].ravel())
            made |= {
                (slot, name): gathered.slice(at * count, count) for at, slot in enumerate(wanted)
            }
        return [made[source] for source in self._sources]
