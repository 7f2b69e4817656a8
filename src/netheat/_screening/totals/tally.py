"""The counts and the spread of a run. They are integers, so any split of the work adds up alike."""

from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from netheat._i18n import Message
from netheat._methods.catalog import UNIT_NAMES
from netheat._methods.constants import BTU_LB, MJ_KG, PLACES
from netheat._methods.flags import Flag
from netheat._screening.screener import Screened
from netheat._screening.totals.fleet import Fleet
from netheat._screening.verdict import last_places

COUNT_LABELS = {
    "rows": Message("Rows"),
    "unusable": Message("Unusable"),
    "failed": Message("Failed"),
    "borderline": Message("Borderline"),
    "unjudged": Message("Without a limit"),
    "disagree": Message("Disagree with the certificate"),
    "warnings": Message("With warnings"),
}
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
        marked = {"unusable": ~usable, "warnings": estimates.flagged(Flag.WARNINGS)}
        if verdicts := screened.verdicts:
            marked["failed"] = verdicts.failed
            marked["borderline"] = estimates.flagged(Flag.BORDERLINE)
            marked["unjudged"] = usable & (verdicts.positions < 0)
            tally.limits = set(
                np.flatnonzero(np.bincount(verdicts.positions[usable] + 1)[1:]).tolist()
            )
        if screened.difference is not None:
            marked["disagree"] = estimates.flagged(Flag.DISAGREES)
        tally.counts.update(
            {name: int(np.count_nonzero(rows)) for name, rows in marked.items()}, rows=len(usable)
        )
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
        names = [
            name
            for name in COUNT_LABELS
            if name in self.counts and (self.counts[name] or name != "unjudged")
        ]
        return [(COUNT_LABELS[name], self.counts[name]) for name in names]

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
    fleet: Fleet = field(default_factory=Fleet)

    def merge(self, other: "Totals") -> None:
        self.tally.merge(other.tally)
        self.fleet.merge(other.fleet)
