"""The counts and the spread of a run. They are integers, so any split of the work adds up alike."""

from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from netheat._i18n import Message
from netheat._methods.catalog import UNIT_NAMES
from netheat._methods.constants import BTU_LB, MJ_KG, PLACES
from netheat._methods.flags import Flag
from netheat._screening.screener import Screened
from netheat._screening.totals.counts import COUNTS, marked
from netheat._screening.verdict import last_places

if TYPE_CHECKING:  # a run with no summary does not load it
    from netheat._screening.totals.fleet import Fleet

COUNT_LABELS = {name: count.label for name, count in COUNTS.items()}
_SET_ASIDE = Message("By another method, and so not compared")
_RESULT_BINS = 1 << 16  # above every possible result, in last places


class Spread(NamedTuple):
    least: Decimal
    median: Decimal
    mean: Decimal
    greatest: Decimal
    deviation: Decimal


def in_unit(steps: Any, unit: str) -> Decimal:
    return Decimal(int(np.floor(steps + 0.5))).scaleb(-PLACES[unit])


@dataclass
class Tally:
    counts: Counter[str] = field(default_factory=Counter)
    histograms: dict[str, NDArray[np.int64]] = field(default_factory=dict)  # by unit
    limits: set[int] = field(default_factory=set)  # positions of the limits that were applied

    @classmethod
    def of(cls, screened: Screened) -> "Tally":
        estimates, tally = screened.estimates, cls()
        usable, in_btu = ~estimates.flagged(Flag.UNUSABLE), estimates.in_btu
        for name in COUNTS:
            if (rows := marked(name, screened)) is not None:
                tally.counts[name] = int(np.count_nonzero(rows))
        if screened.audit:
            tally.counts["set_aside"] = int(np.count_nonzero(screened.audit.set_aside))
        if verdicts := screened.verdicts:
            applied = np.bincount(verdicts.positions[usable] + 1)[1:]
            tally.limits = set(np.flatnonzero(applied).tolist())
        steps = last_places(estimates)
        for unit, rows in ((MJ_KG, usable & ~in_btu), (BTU_LB, usable & in_btu)):
            if rows.any():
                tally.histograms[unit] = np.bincount(
                    steps[rows].astype(np.intp), minlength=_RESULT_BINS
                )
        return tally

    def merge(self, other: "Tally") -> None:
        self.counts.update(other.counts)
        self.limits |= other.limits
        for unit, histogram in other.histograms.items():
            self.histograms[unit] = self.histograms.get(unit, 0) + histogram

    def shown_counts(self) -> list[tuple[Message, int]]:
        shown = [(COUNT_LABELS[name], self.counts[name]) for name in COUNTS if self.shows(name)]
        if set_aside := self.counts["set_aside"]:
            shown.append((_SET_ASIDE, set_aside))
        return shown

    def shows(self, name: str) -> bool:
        return bool(self.counts[name]) if COUNTS[name].rare else name in self.counts

    def spread(self, unit: str) -> Spread:
        steps = np.flatnonzero(self.histograms[unit])
        counts = self.histograms[unit][steps]
        total = int(counts.sum())
        middle = steps[np.searchsorted(np.cumsum(counts), [(total + 1) // 2, total // 2 + 1])]
        mean = int(steps @ counts) / total
        deviation = np.sqrt(((steps - mean) ** 2) @ counts / max(total - 1, 1))
        return Spread(
            *(
                in_unit(value, unit)
                for value in (steps[0], middle.mean(), mean, steps[-1], deviation)
            )
        )

    def spread_lines(self) -> list[Message]:
        return [
            Message(
                "Net heat, {unit}: from {least} to {greatest}, median {median}, mean {mean}, "
                "standard deviation {deviation}",
                unit=UNIT_NAMES[unit],
                **self.spread(unit)._asdict(),
            )
            for unit in PLACES
            if unit in self.histograms
        ]


@dataclass
class Totals:
    tally: Tally = field(default_factory=Tally)
    fleet: "Fleet | None" = None

    def merge(self, other: "Totals") -> None:
        """`other` is used up."""
        self.tally.merge(other.tally)
        if self.fleet and other.fleet:
            self.fleet.merge(other.fleet)
        self.fleet = self.fleet or other.fleet
