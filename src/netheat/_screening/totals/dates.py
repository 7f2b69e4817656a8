"""The date of each row, as the numbers that totals are kept by."""

import datetime
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import polars as pl

from netheat._i18n import Message, quoted
from netheat._methods.arrays import Floats
from netheat._questions import Question, Setting
from netheat._reading.cells.cell import is_empty
from netheat._reading.cells.dates import DATES, read_date
from netheat._reading.cells.numbers import distinct
from netheat._reading.resolve.binding import Role
from netheat._screening.screener import Screened, Screener
from netheat._screening.totals.ledger import Integers
from netheat._tables.typed_columns import as_text

UNDATED = 0  # as a day or a month
_UNREADABLE = Question(
    "date-order",
    Message("the date is unreadable or has two readings, and is left out of the trend"),
    Setting("date_order", "dmy", meaning=Message("the day first")),
    Setting("date_order", "mdy", meaning=Message("the month first")),
)


class Dates(NamedTuple):
    ordinals: Integers
    months: Integers  # as `month_of` counts them
    days: Floats  # of the month


def month_of(date: datetime.date) -> int:
    return 12 * date.year + date.month - 1


def day_in(month: int, day: int = 1) -> datetime.date:
    return datetime.date(month // 12, month % 12 + 1, day)


class DateColumn:
    def __init__(self, screener: Screener) -> None:
        others = screener.binding.others
        self._order = screener.options.reading.date_order
        self._index = next((others[role] for role in DATES if role in others), None)
        self._note = None
        if self._index is None and (found := _columns_of_dates(screener)):
            self._index, name = found[0], quoted(screener.table.columns[found[0]].name)
            taken = Message("the summary takes its dates from {name}", name=name)
            other = Setting("columns", key="sampled", meaning=Message("for another column"))
            self._note = Question("date-column", taken, other)

    def read(self, screened: Screened) -> Dates:
        batch = screened.batch
        if self._index is None or not batch.height:
            none = np.full(batch.height, UNDATED)
            return Dates(none, none, none.astype(np.float64))
        dates = as_text(batch.column(self._index))
        if dates.str.contains(":", literal=True).any():
            dates = dates.str.replace(r"[ T]+\d\d?:\d\d.*", "")
        texts, which = distinct(dates)
        read = np.array([_day(text, self._order) for text in texts])
        ordinals, months, days, unread = read.T[:, which]
        if self._note:
            screened.notices.add(self._note)
        screened.notices.add(_UNREADABLE, batch.lines[unread != 0])
        return Dates(ordinals, months, days.astype(np.float64))


def _columns_of_dates(screener: Screener) -> list[int]:
    """Under a heading that the reader does not know, such as "Shipped"."""

    def holds_dates(column: pl.Series) -> bool:
        texts = as_text(column).drop_nulls().head(20)
        # A bare number may be anything, and not only a spreadsheet's count of days.
        spelt = texts.filter(~texts.str.contains(r"^\s*\d*[.,]?\d*\s*$"))
        dates = sum(any(read_date(text, order) for order in ("dmy", "mdy")) for text in spelt)
        return 2 * dates > len(texts)

    head, roles = screener.table.head, screener.binding.roles
    return [
        at for at, role in enumerate(roles) if role is not Role.INPUT and holds_dates(head[:, at])
    ]


@lru_cache(maxsize=65536)
def _day(text: str, order: str | None) -> tuple[int, int, int, bool]:
    """A row's `Dates`, and whether a date is stated but cannot be read."""
    if date := read_date(text, order):
        return date.toordinal(), month_of(date), date.day, False
    return UNDATED, UNDATED, UNDATED, not is_empty(text)
