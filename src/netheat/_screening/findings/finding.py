"""A finding, and the months that it concerns."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import numpy as np

from netheat._i18n import Message, joined
from netheat._methods.arrays import Floats, Mask
from netheat._methods.constants import BTU_LB, MJ_KG, MJ_PER_BTU, PLACES
from netheat._screening.totals.dates import UNDATED, day_in, month_of
from netheat._screening.totals.groups import Group
from netheat._screening.totals.ledger import PER_MJ, Series

# Worst first.
TITLES = {
    "drift-to-limit": Message("Drift to the limit"),
    "step": Message("Change of level"),
    "copied-values": Message("Copied values"),
    "sulfur-in-ppm": Message("Sulfur in mg/kg"),
    "sulfur-not-corrected": Message("No sulfur correction"),
    "density-at-20": Message("Density at 20 °C"),
    "reported-in-other-unit": Message("Net heat in another unit"),
    "offset": Message("Steady difference"),
}
LEAST_ROWS = 12
LEAST_SHARE = 0.01  # of the rows in the months concerned; less is stray typing errors
_CHANGE = 10  # the gain in log-likelihood that shows a change of rate


@dataclass(frozen=True)
class Period:
    since: datetime.date | None = None
    until: datetime.date | None = None
    to_the_day: bool = True

    @classmethod
    def of(cls, series: Series, name: str, months: Mask, *, to_the_day: bool = True) -> "Period":
        """From the first to the last of the rows counted as `name`."""
        dated = months & (series.periods != UNDATED) & (series[name] > 0)
        if not dated.any():
            return cls()
        since, until = (
            day_in(int(series.periods[dated][at]), int(series[f"{name}_{end}"][dated][at]))
            for at, end in ((0, "first"), (-1, "last"))
        )
        return cls(since, until, to_the_day)

    def words(self, rows: object) -> Message:
        if self.since is None or self.until is None:
            return Message("rows: {rows}", rows=rows)
        since, until = (
            day if self.to_the_day else month_words(month_of(day))
            for day in (self.since, self.until)
        )
        return Message("rows: {rows}, from {since} to {until}", rows=rows, since=since, until=until)


@dataclass(frozen=True)
class Finding:
    code: str
    rows: int
    period: Period
    what: Message  # a clause, with the size
    ask: Message  # a clause too
    size: Decimal | None = None  # in `unit`: a mean difference, a step, or a slope a year
    unit: str | None = None
    details: dict[str, Any] = field(default_factory=dict)
    estimated: bool = False  # `rows` is not an exact count
    harmless: bool = False  # a fact to know, and no fault
    group: Group = ()

    @property
    def rank(self) -> tuple[int, int, Group]:
        gravity = len(TITLES) if self.harmless else list(TITLES).index(self.code)
        return gravity, -self.rows, self.group

    @property
    def message(self) -> Message:
        rows = Message("about {count}", count=self.rows) if self.estimated else self.rows
        return Message(
            "{who}: {what} ({extent}); {ask}.",
            who=group_words(self.group),
            what=self.what,
            extent=self.period.words(rows),
            ask=self.ask,
        )


def group_words(group: Group) -> object:
    names = ["".join(filter(str.isprintable, name)) for name in group]
    if not any(names):
        return Message("Rows with no group") if group else Message("All rows")
    return " / ".join(name or "—" for name in names)


def signed(value: Decimal) -> object:
    return joined(["+", value], "") if value > 0 else value


def month_words(month: int) -> Message:
    day = day_in(month)
    return Message("{year}-{month}", year=day.year, month=f"{day.month:02}")


def unit_of(series: Series) -> str:
    return BTU_LB if series["in_btu"].sum() * 2 > series["rows"].sum() else MJ_KG


def amount(counted: float, unit: str) -> Decimal:
    """A ledger's number as a result in this unit is printed."""
    size = float(MJ_PER_BTU) if unit == BTU_LB else 1
    steps = counted / PER_MJ / size * 10 ** PLACES[unit]
    return Decimal(int(np.floor(steps + 0.5))).scaleb(-PLACES[unit])


def outnumbers(count: Any, other: Any, times: float) -> bool:
    """By so many times, and beyond chance: 12 against 0 is just enough."""
    return bool(count >= times * other and count - other > 3.4 * np.sqrt(count + other))


def months_of(hits: Floats, trials: Floats, holds: Callable[[Mask], bool]) -> Mask:
    """The runs of months that are rich in hits, and of which `holds` is true."""
    found, left = np.zeros(len(hits), bool), trials > 0
    while hits[left].sum() >= LEAST_ROWS:
        run = left & _richest_run(hits * left, trials * left)
        if hits[run].sum() < LEAST_SHARE * trials[run].sum() or not holds(run):
            break
        found, left = found | run, left & ~run
    return found


def _richest_run(hits: Floats, trials: Floats) -> Mask:
    """Where the rate of hits is clearly at least twice the rest's; else everywhere."""

    def likelihood(part: Any, whole: Any) -> Any:
        sides = part, whole - part
        return sum(each * np.log(np.maximum(each, 1) / np.maximum(whole, 1)) for each in sides)

    starts, ends = np.triu_indices(len(hits) + 1, 1)
    totals = [np.concatenate([[0], np.cumsum(each)]) for each in (hits, trials)]
    inside = [each[ends] - each[starts] for each in totals]
    outside = [each[-1] - part for each, part in zip(totals, inside, strict=True)]
    gain = likelihood(*inside) + likelihood(*outside) - likelihood(hits.sum(), trials.sum())
    gain *= inside[0] * outside[1] >= 2 * outside[0] * inside[1]
    best, at = gain.argmax(), np.arange(len(hits))
    if gain[best] < _CHANGE:
        return np.ones(len(hits), bool)
    # The month of a change is only partly affected, so it may have been left outside.
    run, wider = ((at >= starts[best] - by) & (at < ends[best] + by) for by in (0, 1))
    usual = hits[~wider].sum() / max(trials[~wider].sum(), 1) * trials
    months: Mask = run | (wider & (hits > usual + 4 * np.sqrt(usual)))
    return months
