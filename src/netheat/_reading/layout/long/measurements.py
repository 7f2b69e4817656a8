"""Reads a long table into memory, as compactly as a million samples need."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._errors import NetheatError
from netheat._i18n import Message, located
from netheat._methods.arrays import Mask
from netheat._notices import Notices, line
from netheat._reading.layout.long.roles import LongColumns, Role
from netheat._reading.layout.long.values import qualified, status_of, value_of
from netheat._reading.layout.samples_in_columns import ragged_row
from netheat._reading.options import ReadOptions
from netheat._reading.table import Table, as_text
from netheat._reading.words.details import detail_role
from netheat._tables.batch import Batch

MOST_MEASUREMENTS = 6_000_000
SEPARATOR = "\x1f"
DESCRIBING = (Role.PROPERTY, Role.UNIT, Role.METHOD, Role.CONDITIONS)
_TIME = r"[ T]\d\d?:\d\d.*$"

Codes = NDArray[np.uint32]


@dataclass(frozen=True)
class Categories:
    """A column of few different texts. Code 0 is the empty cell."""

    codes: Codes
    texts: pl.Series

    @classmethod
    def of(cls, categorical: pl.Series) -> "Categories":
        codes = (categorical.to_physical() + 1).fill_null(0).to_numpy()
        rows = np.full(int(codes.max(initial=0)) + 1, -1, np.int64)
        rows[codes] = np.arange(len(codes), dtype=np.uint32)
        some_row = pl.Series(rows).replace(-1, None)
        return cls(codes, categorical.gather(some_row).cast(pl.String))

    def take(self, rows: NDArray[np.integer] | Mask) -> "Categories":
        return Categories(self.codes[rows], self.texts)

    def changed(self, texts: pl.Series) -> "Categories":
        """With other texts, of which several may be alike."""
        recoded = Categories.of(texts.cast(pl.Categorical(pl.Categories.random())))
        return recoded.take(self.codes)

    def days(self) -> "Categories":
        return self.changed(self.texts.str.replace(_TIME, ""))

    def cells(self) -> pl.Series:
        return self.texts.gather(self.codes)

    @property
    def listed(self) -> list[str]:
        texts: list[str] = self.texts.fill_null("").to_list()
        return texts


@dataclass
class Measurements:
    """Row by row."""

    lines: Codes
    values: pl.Series
    what: Categories  # the cells that describe the property, joined; empty where none names it
    status: Categories  # empty for a live result
    marks: Categories
    details: dict[int, Categories]  # by column
    times: pl.Series | None = None  # only where a retest is to be chosen by them

    def keep(self, rows: Mask) -> "Measurements":
        return Measurements(
            self.lines[rows],
            self.values.filter(rows),
            self.what.take(rows),
            self.status.take(rows),
            self.marks.take(rows),
            details={index: each.take(rows) for index, each in self.details.items()},
            times=None if self.times is None else self.times.filter(rows),
        )


def read_measurements(
    table: Table, columns: LongColumns, options: ReadOptions, notices: Notices
) -> Measurements:
    count = 0
    category = cache(lambda _: pl.Categorical(pl.Categories.random()))
    parts: dict[str, list[pl.Series]] = {}
    for load in table.batches():
        batch = load()
        count += batch.height
        if count > MOST_MEASUREMENTS * min(1, 2 * batch.progress + 0.05):
            raise NetheatError(
                Message(
                    "a table with one measurement a row may have at most {most} rows; "
                    "export it in parts, each with whole samples",
                    most=MOST_MEASUREMENTS,
                )
            )
        cells = _cells(batch, table, columns, options)
        _account_for_others(batch, cells["what"], table, notices)
        for name, column in cells.items():
            plain = name in ("values", "times")
            parts.setdefault(name, []).append(column if plain else column.cast(category(name)))
        parts.setdefault("lines", []).append(pl.Series(batch.lines, dtype=pl.UInt32))

    def whole(name: str) -> pl.Series:
        return pl.concat(parts.pop(name), rechunk=True)

    return Measurements(
        whole("lines").to_numpy(),
        whole("values"),
        Categories.of(whole("what")),
        Categories.of(whole("status")),
        Categories.of(whole("marks")),
        details={int(name): Categories.of(whole(name)) for name in list(parts) if name.isdecimal()},
        times=whole("times") if "times" in parts else None,
    )


def _time_column(table: Table, columns: LongColumns) -> int | None:
    """The column that puts retests in order."""
    dates = [
        at for at in columns.all(Role.DATE) if detail_role(table.columns[at].name) != "received"
    ]
    dates.sort(key=lambda at: detail_role(table.columns[at].name) != "tested")
    return next(iter(columns.all(Role.ATTEMPT) + dates), None)


def _cells(
    batch: Batch, table: Table, columns: LongColumns, options: ReadOptions
) -> dict[str, pl.Series]:
    @cache
    def text(index: int) -> pl.Series:
        column = batch.column(index)
        column = as_text(
            column.fill_nan(None) if column.dtype.is_float() else column
        ).str.strip_chars()
        return column.set(column == "", None)

    def headed(*roles: Role) -> list[tuple[str, pl.Series]]:
        return [(table.columns[index].name, text(index)) for index in columns.all(*roles)]

    nothing = pl.repeat(None, batch.height, dtype=pl.String, eager=True)
    values = value_of(headed(Role.VALUE))
    for _, qualifiers in headed(Role.QUALIFIER):
        values = qualified(values, qualifiers)
    named = pl.any_horizontal(
        (cells != name).fill_null(False) for name, cells in headed(Role.PROPERTY)
    )
    what = pl.concat_str(
        [cells.fill_null("") for _, cells in headed(*DESCRIBING)], separator=SEPARATOR
    )
    statuses = [status_of(name, cells, options.status) for name, cells in headed(Role.STATUS)]
    statuses += [status_of(None, cells, {}) for _, cells in headed(Role.REMARK)]
    found = {
        "values": values,
        "what": pl.select(pl.when(named).then(what)).to_series(),
        "status": pl.select(pl.min_horizontal(nothing, *statuses)).to_series(),
        "marks": next((cells for _, cells in headed(Role.MARK)), nothing),
    }
    found |= {str(at): text(at) for at in columns.all(Role.SAMPLE, Role.IDENTITY, Role.UNKNOWN)}
    for at in columns.all(Role.DATE):
        # The time of each test tells no samples apart, and would fill the memory.
        of_test = at in columns.serial or detail_role(table.columns[at].name) == "tested"
        found[str(at)] = text(at).str.replace(_TIME, "") if of_test else text(at)
    if options.retest in ("first", "last") and (index := _time_column(table, columns)) is not None:
        found["times"] = text(index)
    return found


def _account_for_others(batch: Batch, what: pl.Series, table: Table, notices: Notices) -> None:
    """A ragged row may hold a result of any sample, so none could be trusted."""
    measured = what.is_not_null().to_numpy()
    if batch.ragged is not None and len(broken := np.flatnonzero(measured & (batch.ragged > 0))):
        cause = ragged_row(int(batch.ragged[broken[0]]), table.width)
        raise NetheatError(located(line(int(batch.lines[broken[0]])), cause))
    others = batch.keep(~measured)
    for cells, number in zip(
        zip(*map(as_text, others.frame), strict=True), others.lines, strict=True
    ):
        notices.skipped(cells, number)
