"""Whole-number totals by key. Any split of the rows, in any order, adds up to the same ledger."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from netheat._methods.arrays import Floats, Mask

Key = TypeVar("Key", bound=Hashable)
Integers = NDArray[np.int64]

# Net heat is counted in 0.0001 MJ/kg, whatever its unit. That keeps whole Btu/lb apart.
PER_MJ = 10_000
_NONE = 2**62


def _rule(name: str) -> tuple[np.ufunc, int]:
    """How a column adds up, by the last word of its name, and what it holds for no rows."""
    if name.endswith(("least", "first")):
        return np.minimum, _NONE
    return (np.maximum, -_NONE) if name.endswith(("greatest", "last")) else (np.add, 0)


@dataclass
class Ledger(Generic[Key]):
    places: dict[Key, int] = field(default_factory=dict)  # along the first axis of each column
    columns: dict[str, NDArray[Any]] = field(default_factory=dict)

    def merge(self, other: "Ledger[Key]") -> None:
        places = [self.places.setdefault(key, len(self.places)) for key in other.places]
        for name, theirs in other.columns.items():
            self.columns.setdefault(name, theirs[:0])
        for name, ours in self.columns.items():
            combine, empty = _rule(name)
            if more := len(self.places) - len(ours):
                added = np.full((more, *ours.shape[1:]), empty, ours.dtype)
                ours = self.columns[name] = np.concatenate([ours, added])
            if name in other.columns:
                ours[places] = combine(ours[places], other.columns[name])

    def series(self, keys: Sequence[Key], periods: Sequence[int]) -> "Series":
        """The keys' totals, added up by each one's period."""
        order = np.argsort(periods)
        distinct, starts = np.unique(np.array(periods, np.int64)[order], return_index=True)
        places = np.array([self.places[key] for key in keys], np.intp)[order]
        return Series(distinct, self.columns, places, starts)


@dataclass
class Series:
    """Some of a ledger, by period in order. A column that was never entered holds no rows."""

    periods: Integers
    _columns: dict[str, NDArray[Any]]
    _places: NDArray[np.intp]
    _starts: NDArray[np.intp]

    def __getitem__(self, name: str) -> Floats:
        """A least or greatest of no rows is infinite."""
        combine, empty = _rule(name)
        totals = np.full(len(self.periods), empty)
        if name in self._columns:
            totals = combine.reduceat(self._columns[name][self._places], self._starts)
        return np.where(totals == empty, np.inf * empty if empty else 0.0, totals)


class Entries:
    """Enters one batch. `places` gives each row's key."""

    def __init__(self, keys: Sequence[Hashable], places: NDArray[np.intp]) -> None:
        self.ledger: Ledger[Any] = Ledger({key: place for place, key in enumerate(keys)})
        self._places, self._size = places, len(keys)

    def add(self, prefix: str, rows: Mask, **columns: Floats) -> None:
        """Counts `rows` as `prefix`, and enters their rounded values as `prefix`_NAME."""
        chosen = slice(None) if rows.all() else np.flatnonzero(rows)
        places = self._places[chosen]
        if not len(places):
            return
        self.ledger.columns[prefix] = np.bincount(places, minlength=self._size)
        for name, values in columns.items():
            combine, empty = _rule(name)
            totals = self.ledger.columns[f"{prefix}_{name}"] = np.full(self._size, empty)
            combine.at(totals, places, np.rint(values[chosen]).astype(np.int64))

    def add_histogram(self, name: str, rows: Mask, bins: NDArray[np.intp], width: int) -> None:
        counts = np.zeros(self._size * width, np.uint32)
        np.add.at(counts, (self._places * width + bins)[rows], np.uint32(1))
        self.ledger.columns[name] = counts.reshape(self._size, width)
