"""The totals behind the summary. They grow with groups and months, and not with rows."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from netheat._screening.totals.groups import Group, check_groups
from netheat._screening.totals.ledger import Integers, Ledger, Series
from netheat._screening.totals.ranges import Ranges
from netheat._screening.totals.worst_rows import ListedRow, worst_of

# A cell's key holds its group's number, its limit's position plus 1, and its month.
_PER_LIMIT = 1 << 20
_PER_GROUP = _PER_LIMIT << 20
BTU_DAYS = 1 << 30  # is added to the days of results in Btu/lb


def cell_keys(groups: NDArray[np.intp], limits: NDArray[np.intp], months: Integers) -> Integers:
    return groups.astype(np.int64) * _PER_GROUP + (limits + 1) * _PER_LIMIT + months


def month_in(keys: Integers) -> Integers:
    return keys % _PER_LIMIT


def group_in(keys: Integers) -> Integers:
    return keys // _PER_GROUP


@dataclass
class Fleet:
    groups: dict[Group, int] = field(default_factory=dict)  # their numbers, from 0 in order
    cells: Ledger = field(default_factory=Ledger)
    days: Ledger = field(default_factory=Ledger)  # by ordinal day
    calorimeter: Ledger = field(default_factory=Ledger)  # by ordinal day
    ranges: Ranges = field(default_factory=dict)
    listed: dict[str, list[ListedRow]] = field(default_factory=dict)
    quantity_units: set[str] = field(default_factory=set)

    def merge(self, other: "Fleet") -> None:
        """`other` is used up."""
        numbers = [self.groups.setdefault(group, len(self.groups)) for group in other.groups]
        check_groups(len(self.groups))
        theirs, rest = np.divmod(other.cells.keys, _PER_GROUP)
        self.cells.merge(other.cells, np.array(numbers, np.int64)[theirs] * _PER_GROUP + rest)
        self.days.merge(other.days)
        self.calorimeter.merge(other.calorimeter)
        self.quantity_units |= other.quantity_units
        for key, histogram in other.ranges.items():
            self.ranges[key] = self.ranges.get(key, 0) + histogram
        for name, rows in other.listed.items():
            self.listed[name] = worst_of(self.listed.get(name, []) + rows)

    def places(self, group: Group) -> slice:
        """Of a group's cells."""
        low = self.groups[group] * _PER_GROUP
        return self.cells.between(low, low + _PER_GROUP)

    def by_month(self, group: Group) -> Series:
        return self.cells.series(self.places(group), month_in)

    def by_limit(self, group: Group) -> dict[int, Series]:
        """By the limit's position among the known ones, which is -1 for rows that have none."""
        firsts = np.unique(self.cells.keys[self.places(group)] // _PER_LIMIT) * _PER_LIMIT
        return {
            low % _PER_GROUP // _PER_LIMIT - 1: self.cells.series(
                self.cells.between(low, low + _PER_LIMIT), month_in
            )
            for low in firsts.tolist()
        }

    def count_months(self) -> int:
        """Of all the groups together."""
        return len(np.unique(group_in(self.cells.keys) * _PER_LIMIT + month_in(self.cells.keys)))

    def span(self) -> tuple[int, int] | None:
        """The first and the last month, if any row is dated."""
        months = month_in(self.cells.keys)
        return (int(months[months > 0].min()), int(months.max())) if months.any() else None
