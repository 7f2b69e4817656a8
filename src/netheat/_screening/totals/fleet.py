"""The aggregates behind the summary page. Their size does not grow with the number of rows."""

import datetime
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._errors import NetheatError
from netheat._i18n import Message
from netheat._methods.arrays import Floats, Mask
from netheat._methods.constants import BTU_LB, FORMULAS, MJ_KG, MJ_PER_BTU, POSSIBLE
from netheat._methods.flags import Flag
from netheat._questions import Question, Setting
from netheat._reading.meaning.binding import find_column
from netheat._reading.meaning.cells import is_empty
from netheat._reading.meaning.dates import DATES, read_date
from netheat._reading.meaning.numbers import distinct
from netheat._reading.table import as_text
from netheat._screening.estimate import KINDS
from netheat._screening.screener import Screened, Screener
from netheat._screening.verdict import last_places

EPOCH = datetime.date(2020, 1, 1)
RANGE_BINS = 200
_MOST_GROUPS = 10_000
_ROWS_LISTED = 15
_UNDATED = Question(
    "date-order",
    Message("the date is unreadable or has two readings, and is left out of the trend"),
    Setting("date_order", "dmy", meaning=Message("the day first")),
    Setting("date_order", "mdy", meaning=Message("the month first")),
)


class ListedRow(NamedTuple):
    rank: float
    source: str
    line: int
    sample: str
    group: str
    unit: str
    net_heat: float
    margin: float
    difference: float
    flags: int
    problem: str


@dataclass
class Fleet:
    # Sums by the keys below; q is the result in last places, and d the day.
    sums: dict[str, pl.DataFrame] = field(default_factory=dict)
    # By the formula's key and the input's place in Formula.fitted, over the possible range.
    ranges: dict[tuple[str, int], NDArray[np.int64]] = field(default_factory=dict)
    listed: dict[str, list[ListedRow]] = field(default_factory=dict)

    def merge(self, other: "Fleet") -> None:
        for name, frame in other.sums.items():
            both = pl.concat([self.sums.get(name, frame.clear()), frame])
            self.sums[name] = both.group_by(_KEYS[name]).agg(
                pl.exclude("least", "greatest").sum(),
                pl.col("least").min(),
                pl.col("greatest").max(),
            )
        if "groups" in self.sums and self.sums["groups"].height > _MOST_GROUPS:
            raise NetheatError(
                Question(
                    "too-many-groups",
                    Message("there are more than {most} groups", most=_MOST_GROUPS),
                    Setting("group_by", meaning=Message("a column with fewer values")),
                )
            )
        for key, histogram in other.ranges.items():
            self.ranges[key] = self.ranges.get(key, 0) + histogram
        for name, rows in other.listed.items():
            self.listed[name] = sorted(self.listed.get(name, []) + rows, key=lambda row: row.rank)[
                :_ROWS_LISTED
            ]


_KEYS = {
    "days": ["unit", "d"],
    "groups": ["unit", "group"],
    "group_months": ["unit", "group", "month"],
}


def range_form(key: str, place: int) -> str:
    return FORMULAS[key].inputs[(0, 1, 3)[place]].replace("t10", "volatility")


class FleetCounter:
    """Aggregates one table's batches."""

    def __init__(self, screener: Screener, source: str, group_by: str | None) -> None:
        others = screener.binding.others
        self._source, self._order, self._sample = (
            source,
            screener.options.reading.date_order,
            others.get("sample"),
        )
        self._date = next((others[role] for role in DATES if role in others), None)
        self._group = find_column(screener.table.columns, group_by) if group_by else None

    def count(self, screened: Screened, problems: pl.Series) -> Fleet:
        estimates, frame = screened.estimates, screened.batch.frame
        nothing = np.full(frame.height, np.nan)
        margin = screened.verdicts.margin if screened.verdicts else nothing
        difference = nothing if screened.difference is None else screened.difference
        groups = self._texts(frame, self._group).str.strip_chars().str.head(200)
        rows = pl.DataFrame(
            {
                "unit": pl.Series([MJ_KG, BTU_LB]).gather(estimates.in_btu.astype(np.uint32)),
                "group": groups,
                "q": pl.Series(last_places(estimates), nan_to_null=True).cast(pl.Int64),
                "d": pl.Series(self._days(screened), nan_to_null=True).cast(pl.Int64),
                "failed": screened.verdicts.failed if screened.verdicts else False,
                "borderline": estimates.flagged(Flag.BORDERLINE),
                "disagree": estimates.flagged(Flag.DISAGREES),
            }
        )
        fleet = Fleet(_sums(rows, self._group is not None), _ranges(screened))

        unusable = estimates.flagged(Flag.UNUSABLE)
        to_mj = np.where(estimates.in_btu, float(MJ_PER_BTU), 1)
        samples = self._texts(frame, self._sample)
        for name, rank, chosen in (
            ("lowest", (margin if screened.verdicts else estimates.net_heat) * to_mj, ~unusable),
            ("disagreeing", -np.abs(difference) * to_mj, estimates.flagged(Flag.DISAGREES)),
            ("unusable", np.zeros(frame.height), unusable),
        ):
            fleet.listed[name] = [
                ListedRow(
                    float(rank[row]),
                    self._source,
                    int(screened.batch.lines[row]),
                    samples[row][:200],
                    groups[row],
                    estimates.formula(row).unit,
                    float(estimates.net_heat[row]),
                    float(margin[row]),
                    float(difference[row]),
                    int(estimates.flags[row]),
                    (problems[row] or "")[:500],
                )
                for row in _lowest(rank, chosen)
            ]
        return fleet

    @staticmethod
    def _texts(frame: pl.DataFrame, column: int | None) -> pl.Series:
        if column is None:
            return pl.repeat("", frame.height, eager=True)
        return as_text(frame[:, column]).fill_null("")

    def _days(self, screened: Screened) -> Floats:
        dates = self._texts(screened.batch.frame, self._date).str.replace(r"[ T]+\d\d?:\d\d.*", "")
        texts, which = distinct(dates)
        days: Floats = np.array([_day(text, self._order) for text in texts])[which]
        stated = np.array([not is_empty(text) for text in texts], bool)[which]
        screened.notices.add(_UNDATED, screened.batch.lines[stated & np.isnan(days)])
        return days


@lru_cache(maxsize=65536)
def _day(text: str, order: str | None) -> float:
    date = read_date(text, order)
    return (date - EPOCH).days if date else np.nan


def _lowest(rank: Floats, chosen: Mask) -> list[int]:
    rows = np.flatnonzero(chosen & ~np.isnan(rank))
    if len(rows) > _ROWS_LISTED:
        rows = rows[rank[rows] <= np.partition(rank[rows], _ROWS_LISTED)[_ROWS_LISTED]]
    lowest: list[int] = rows[np.argsort(rank[rows], kind="stable")[:_ROWS_LISTED]].tolist()
    return lowest


def _sums(rows: pl.DataFrame, grouped: bool) -> dict[str, pl.DataFrame]:
    q, d = pl.col("q"), pl.col("d")
    common = [
        q.count().cast(pl.Int64).alias("n"),
        q.sum(),
        q.min().alias("least"),
        q.max().alias("greatest"),
    ]
    dated = rows.drop_nulls(["q", "d"])
    sums = {"days": dated.group_by(_KEYS["days"]).agg(common)}
    if grouped:
        month = (d + (EPOCH - datetime.date(1970, 1, 1)).days).cast(pl.Date).dt.month_start()
        sums["group_months"] = (
            dated.with_columns(month=month).group_by(_KEYS["group_months"]).agg(common)
        )
        day = pl.when(q.is_not_null()).then(d)
        sums["groups"] = rows.group_by(_KEYS["groups"]).agg(
            *common,
            pl.col("failed", "borderline", "disagree").cast(pl.Int64).sum(),
            rows=pl.len().cast(pl.Int64),
            dated=day.count().cast(pl.Int64),
            dated_q=pl.when(d.is_not_null()).then(q).sum(),
            sum_d=day.sum(),
            sum_dd=(day * day).sum(),
            sum_dq=(day * q).sum(),
        )
    order = pl.exclude("least", "greatest"), "least", "greatest"
    return {name: frame.select(*order) for name, frame in sums.items()}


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
