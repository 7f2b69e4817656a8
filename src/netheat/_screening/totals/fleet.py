"""The aggregates behind the summary. They grow with groups and months, and not with rows."""

import datetime
from collections import Counter
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._errors import NetheatError
from netheat._i18n import Message, quoted
from netheat._methods.arrays import Floats, Mask
from netheat._methods.constants import BTU_LB, FORMULAS, MJ_KG, POSSIBLE
from netheat._methods.flags import Flag
from netheat._questions import Question, Setting, questions_in
from netheat._reading.cells.cell import is_empty
from netheat._reading.cells.dates import DATES, read_date
from netheat._reading.cells.numbers import distinct
from netheat._reading.resolve.binding import Role, find_column
from netheat._reading.table import as_text
from netheat._screening.estimate import KINDS
from netheat._screening.screener import Screened, Screener
from netheat._screening.totals.clues import enter_clues, to_megajoules
from netheat._screening.totals.ledger import PER_MJ, Entries, Integers, Ledger
from netheat._tables.batch import Batch

RANGE_BINS = 200
UNDATED = 0  # as a day or a month
_MOST_GROUPS = 10_000
_ROWS_LISTED = 15
_LISTED_OF_A_GROUP = 3
_UNREADABLE_DATE = Question(
    "date-order",
    Message("the date is unreadable or has two readings, and is left out of the trend"),
    Setting("date_order", "dmy", meaning=Message("the day first")),
    Setting("date_order", "mdy", meaning=Message("the month first")),
)


def concerns_dates(notice: Message) -> bool:
    """Only a summary has a use for dates, so without one such a notice is noise."""
    return any(each.code in ("date-order", "date-column") for each in questions_in(notice))


class Cell(NamedTuple):
    group: str | None  # None where the fleet has no groups
    limit: int  # its position among the known ones; -1 if there is none
    month: int  # 12 × year + month − 1


class ListedRow(NamedTuple):
    rank: float
    source: str
    line: int
    sample: str
    group: str | None
    unit: str
    net_heat: float
    margin: float
    difference: float
    flags: int
    problem: str


@dataclass
class Fleet:
    cells: Ledger[Cell] = field(default_factory=Ledger)
    days: Ledger[tuple[str, int]] = field(default_factory=Ledger)  # by unit and ordinal day
    # By the formula's key and the input's place in Formula.fitted, over the possible range.
    ranges: dict[tuple[str, int], Integers] = field(default_factory=dict)
    listed: dict[str, list[ListedRow]] = field(default_factory=dict)

    def merge(self, other: "Fleet") -> None:
        _check_groups(len({cell.group for cell in (*self.cells.places, *other.cells.places)}))
        self.cells.merge(other.cells)
        self.days.merge(other.days)
        for key, histogram in other.ranges.items():
            self.ranges[key] = self.ranges.get(key, 0) + histogram
        for name, rows in other.listed.items():
            self.listed[name] = _worst(self.listed.get(name, []) + rows)


def _check_groups(count: int) -> None:
    if count > _MOST_GROUPS:
        raise NetheatError(
            Question(
                "too-many-groups",
                Message("there are more than {most} groups", most=_MOST_GROUPS),
                Setting("group_by", meaning=Message("a column with fewer values")),
            )
        )


def _worst(rows: list[ListedRow]) -> list[ListedRow]:
    taken, worst = Counter[str | None](), []
    for row in sorted(rows, key=lambda row: row.rank):
        taken[row.group] += 1
        if row.group is None or taken[row.group] <= _LISTED_OF_A_GROUP:
            worst.append(row)
    return worst[:_ROWS_LISTED]


def range_form(key: str, place: int) -> str:
    return FORMULAS[key].inputs[(0, 1, 3)[place]].replace("t10", "volatility")


class FleetCounter:
    """Aggregates one table's batches."""

    def __init__(self, screener: Screener, source: str, group_by: str | None) -> None:
        others = screener.binding.others
        self._source, self._order = source, screener.options.reading.date_order
        self._sample = others.get("sample", others.get("batch"))
        self._date = next((others[role] for role in DATES if role in others), None)
        self._notes = []
        if self._date is None and (found := _columns_of_dates(screener)):
            self._date, name = found[0], quoted(screener.table.columns[found[0]].name)
            taken = Message("the summary takes its dates from {name}", name=name)
            other = Setting("columns", key="sampled", meaning=Message("for another column"))
            self._notes = [Question("date-column", taken, other)]
        self._group = find_column(screener.table.columns, group_by) if group_by else None

    def count(self, screened: Screened, problems: pl.Series) -> Fleet:
        estimates, verdicts = screened.estimates, screened.verdicts
        groups, group_of = self._groups(screened.batch)
        days, months = self._dates(screened)
        limits = verdicts.positions if verdicts else np.full(len(days), -1)
        keys, places = _keys(group_of, limits, months)
        entries = Entries([Cell(groups[group], *rest) for group, *rest in keys], places)

        size, usable = to_megajoules(estimates), ~estimates.flagged(Flag.UNUSABLE)
        heat = np.rint(estimates.net_heat * size * PER_MJ)
        extent = {"sum": heat, "least": heat, "greatest": heat}
        entries.add("rows", np.ones(len(days), bool), first=days, last=days)
        entries.add("usable", usable, **extent)
        entries.add("in_btu", estimates.in_btu)
        entries.add("borderline", estimates.flagged(Flag.BORDERLINE))
        entries.add("disagree", estimates.flagged(Flag.DISAGREES))
        margin = verdicts.margin * size if verdicts else np.full(len(days), np.nan)
        entries.add("failed", margin < 0)
        entries.add("judged", ~np.isnan(margin), least=margin * PER_MJ)
        trusted = enter_clues(entries, estimates, screened.audit, days, margin)
        entries.add("trusted", trusted, sum=heat, squares=heat**2, least=heat, days=days)

        keys, places = _keys(estimates.in_btu.astype(np.intp), days.astype(np.intp))
        by_day = Entries([(BTU_LB if btu else MJ_KG, day) for btu, day in keys], places)
        by_day.add("usable", usable, **extent)
        listed = self._listed(screened, problems, groups, group_of)
        return Fleet(entries.ledger, by_day.ledger, _ranges(screened), listed)

    def _groups(self, batch: Batch) -> tuple[list[str | None], NDArray[np.intp]]:
        if self._group is None:
            return [None], np.zeros(batch.height, np.intp)
        texts, which = distinct(batch.column(self._group))
        names = [" ".join(text.split())[:200] for text in texts]
        places = {name: place for place, name in enumerate(dict.fromkeys(names))}
        _check_groups(len(places))
        return list(places), np.array([places[name] for name in names], np.intp)[which]

    def _dates(self, screened: Screened) -> tuple[Floats, NDArray[np.intp]]:
        """Each row's day and month."""
        batch = screened.batch
        if self._date is None or not batch.height:
            return np.full(batch.height, float(UNDATED)), np.full(batch.height, UNDATED)
        dates = as_text(batch.column(self._date))
        if dates.str.contains(":", literal=True).any():
            dates = dates.str.replace(r"[ T]+\d\d?:\d\d.*", "")
        texts, which = distinct(dates)
        days, months, unread = np.array([_day(text, self._order) for text in texts]).T[:, which]
        for note in self._notes:
            screened.notices.add(note)
        screened.notices.add(_UNREADABLE_DATE, batch.lines[unread != 0])
        return days.astype(np.float64), months

    def _listed(
        self,
        screened: Screened,
        problems: pl.Series,
        groups: list[str | None],
        group_of: NDArray[np.intp],
    ) -> dict[str, list[ListedRow]]:
        estimates, batch = screened.estimates, screened.batch
        nothing, size = np.full(batch.height, np.nan), to_megajoules(estimates)
        margin = screened.verdicts.margin if screened.verdicts else nothing
        difference = screened.audit.difference if screened.audit else nothing
        unusable, listed = estimates.flagged(Flag.UNUSABLE), {}
        for name, rank, chosen in (
            ("lowest", (margin if screened.verdicts else estimates.net_heat) * size, ~unusable),
            ("disagreeing", -np.abs(difference) * size, estimates.flagged(Flag.DISAGREES)),
            ("unusable", np.zeros(batch.height), unusable),
        ):
            rows = _lowest(rank, chosen, None if self._group is None else group_of)
            samples = [""] * len(rows)
            if self._sample is not None:
                samples = as_text(batch.take(rows).column(self._sample)).fill_null("").to_list()
            listed[name] = [
                ListedRow(
                    float(rank[row]),
                    self._source,
                    int(batch.lines[row]),
                    sample[:200],
                    groups[group_of[row]],
                    estimates.formula(row).unit,
                    float(estimates.net_heat[row]),
                    float(margin[row]),
                    float(difference[row]),
                    int(estimates.flags[row]),
                    (problems[row] or "")[:500],
                )
                for row, sample in zip(rows.tolist(), samples, strict=True)
            ]
        return listed


def _keys(*parts: NDArray[np.intp]) -> tuple[list[list[int]], NDArray[np.intp]]:
    """The different combinations of these numbers, and which of them each row has."""
    if not len(parts[0]):
        return [], parts[0]
    lows = [part.min() for part in parts]
    shape = [part.max() - low + 1 for part, low in zip(parts, lows, strict=True)]
    codes = np.ravel_multi_index([part - low for part, low in zip(parts, lows, strict=True)], shape)
    seen, places = np.unique(codes, return_inverse=True)
    return (np.transpose(np.unravel_index(seen, shape)) + lows).tolist(), places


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
def _day(text: str, order: str | None) -> tuple[int, int, bool]:
    """The day, the month, and whether a date is stated but cannot be read."""
    date = read_date(text, order)
    return (
        (date.toordinal(), month_of(date), False)
        if date
        else (UNDATED, UNDATED, not is_empty(text))
    )


def month_of(date: datetime.date) -> int:
    return 12 * date.year + date.month - 1


def first_day(month: int) -> datetime.date:
    return datetime.date(month // 12, month % 12 + 1, 1)


def _lowest(rank: Floats, chosen: Mask, groups: NDArray[np.intp] | None) -> NDArray[np.intp]:
    rows, lowest = np.flatnonzero(chosen & ~np.isnan(rank)), list[int]()
    while len(rows) and len(lowest) < _ROWS_LISTED:
        at = rank[rows].argmin()
        lowest.append(rows[at])
        rows = np.delete(rows, at)
        if (
            groups is not None
            and (groups[lowest] == groups[lowest[-1]]).sum() == _LISTED_OF_A_GROUP
        ):
            rows = rows[groups[rows] != groups[lowest[-1]]]
    return np.array(lowest, np.intp)


def _ranges(screened: Screened) -> dict[tuple[str, int], NDArray[np.int64]]:
    estimates, ranges = screened.estimates, dict[tuple[str, int], NDArray[np.int64]]()
    usable = ~estimates.flagged(Flag.UNUSABLE)
    for kind, name in enumerate(KINDS):
        rows = usable & (estimates.kinds == kind)
        if not rows.any():
            continue
        formula, key = FORMULAS[name], name.removesuffix("-hplc").replace("B", "A")
        composition, density, _, *temperatures = (values[rows] for values in estimates.inputs)
        point = (composition * float(formula.aromatics_factor), density, sum(temperatures) / 3)
        for place in range(len(formula.fitted)):
            low, high = map(float, POSSIBLE[range_form(key, place)])
            histogram = np.histogram(point[place], RANGE_BINS, (low, high))[0]
            ranges[key, place] = ranges.get((key, place), 0) + histogram
    return ranges
