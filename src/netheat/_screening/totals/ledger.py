"""Whole-number totals by key. Any split of the rows, in any order, adds up to the same ledger.

A large fleet has a third of a million keys and 150 columns, so each column is kept in the narrowest
type that holds it.
"""

import ctypes
import math
import mmap
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from netheat._errors import NetheatError
from netheat._i18n import Message
from netheat._methods.arrays import Floats, Mask

Integers = NDArray[np.int64]
Stored = NDArray[Any]

# Net heat is counted in 0.0001 MJ/kg, whatever its unit. That keeps whole Btu/lb apart.
PER_MJ = 10_000
_NONE = 2**62
_TYPES = [np.iinfo(each) for each in (np.int8, np.int16, np.int32, np.int64)]
_MANY_KEYS = 100_000
_KEYS_AT_ONCE = 1 << 13
_MOST_BINS, _LEAST_BINS, _BINS_IN_ALL = 256, 16, 1 << 21


def _rule(name: str) -> tuple[np.ufunc, int]:
    """How a column adds up, by the last word of its name, and what it holds for no rows."""
    if name.endswith(("least", "first")):
        return np.minimum, _NONE
    return (np.maximum, -_NONE) if name.endswith(("greatest", "last")) else (np.add, 0)


def _mark(dtype: Any, empty: int) -> int:
    """What stands for `empty` in a narrow type."""
    return int(np.sign(empty)) << (8 * int(np.dtype(dtype).itemsize) - 2)


def _wide(stored: Stored, empty: int) -> Integers:
    wide = stored.astype(np.int64)
    return np.where(stored == _mark(stored.dtype, empty), empty, wide) if empty else wide


def _narrow(wide: Integers, empty: int, at_least: Any = np.int8) -> Stored:
    present = wide[wide != empty] if empty else wide
    size = max(int(present.max(initial=0)), -int(present.min(initial=0))) * (2 if empty else 1)
    _check_size(size)
    dtype = np.promote_types(next(each.dtype for each in _TYPES if size < each.max), at_least)
    return (np.where(wide == empty, _mark(dtype, empty), wide) if empty else wide).astype(dtype)


def _blank(shape: tuple[int, ...], dtype: Any, empty: int) -> Stored:
    """A large column has pages of its own, since on the heap it would leave a hole as it grows."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    pages = mmap.mmap(-1, size, access=mmap.ACCESS_COPY) if size > 1 << 16 else bytearray(size)
    column = np.frombuffer(pages, dtype).reshape(shape)
    if empty:
        column[:] = _mark(dtype, empty)
    return column


def _return_free_memory() -> None:
    """glibc keeps what each thread has freed, which beside a large ledger is too much."""
    if sys.platform == "linux":
        with suppress(OSError, AttributeError):
            ctypes.CDLL(None).malloc_trim(0)


def _check_size(size: float) -> None:
    if size >= _NONE:
        cause = Message("the totals are too large to add up; check the quantities and the costs")
        raise NetheatError(cause)


def _bins(keys: int) -> int:
    """A histogram is the coarser, the more keys there are. Halving it loses no additivity."""
    return min(max(_BINS_IN_ALL >> max(keys - 1, 0).bit_length(), _LEAST_BINS), _MOST_BINS)


def _folded(stored: Stored, bins: int) -> Stored:
    if stored.ndim == 1 or stored.shape[1] == bins:
        return stored
    parts = stored.reshape(len(stored), stored.shape[1] // bins, bins)
    starts = range(0, max(len(parts), 1), _KEYS_AT_ONCE)
    return np.concatenate([_narrow(parts[at : at + _KEYS_AT_ONCE].sum(1), 0) for at in starts])


@dataclass
class Ledger:
    keys: Integers = field(default_factory=lambda: np.zeros(0, np.int64))  # in order
    columns: dict[str, Stored] = field(default_factory=dict)

    def merge(self, other: "Ledger", keys: Integers | None = None) -> None:
        """`keys` stand for the other's, if given. The other's arrays may become this one's."""
        keys = other.keys if keys is None else keys
        if not len(self.keys) and (np.diff(keys) > 0).all():
            self.keys, self.columns = keys, other.columns
            return
        for name, theirs in other.columns.items():
            if name not in self.columns:
                shape = len(self.keys), *[_bins(len(self.keys))][: theirs.ndim - 1]
                self.columns[name] = _blank(shape, np.int8, _rule(name)[1])
        self._add_keys(np.sort(keys[~np.isin(keys, self.keys, assume_unique=True)]))
        places = np.searchsorted(self.keys, keys)
        for name, theirs in other.columns.items():
            for start in range(0, len(keys), _KEYS_AT_ONCE):
                part = slice(start, start + _KEYS_AT_ONCE)
                self._combine(name, places[part], _folded(theirs[part], _bins(len(self.keys))))
        if len(self.keys) > _MANY_KEYS:
            _return_free_memory()

    def _add_keys(self, new: Integers) -> None:
        if not len(new):
            return
        at = np.searchsorted(self.keys, new)
        old = np.flatnonzero(np.insert(np.ones(len(self.keys), bool), at, False))
        self.keys = np.insert(self.keys, at, new)
        for name, stored in self.columns.items():
            ours = _folded(stored, _bins(len(self.keys)))
            shape = len(self.keys), *ours.shape[1:]
            self.columns[name] = _blank(shape, ours.dtype, _rule(name)[1])
            self.columns[name][old] = ours

    def _combine(self, name: str, places: NDArray[np.intp], theirs: Stored) -> None:
        (combine, empty), ours = _rule(name), self.columns[name]
        total = _narrow(
            combine(_wide(ours[places], empty), _wide(theirs, empty)), empty, ours.dtype
        )
        if total.dtype != ours.dtype:
            self.columns[name] = _blank(ours.shape, total.dtype, 0)
            self.columns[name][:] = (
                _narrow(_wide(ours, empty), empty, total.dtype) if empty else ours
            )
        self.columns[name][places] = total

    def between(self, low: int, high: int) -> slice:
        return slice(*np.searchsorted(self.keys, [low, high]))

    def series(self, places: slice, period_of: Callable[[Integers], Integers]) -> "Series":
        """The totals at these places, added up by the period of each one's key."""
        periods = period_of(self.keys[places])
        if (np.diff(periods) > 0).all():
            return Series(periods, self.columns, places)
        order = np.argsort(periods)
        distinct, starts = np.unique(periods[order], return_index=True)
        return Series(distinct, self.columns, order + (places.start or 0), starts)


@dataclass
class Series:
    """Some of a ledger, by period in order. A column that was never entered holds no rows."""

    periods: Integers
    _columns: dict[str, Stored]
    _places: slice | NDArray[np.intp]
    _starts: NDArray[np.intp] | None = None  # of the places that share a period, if any do
    _known: dict[str, Floats] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Floats:
        """A least or greatest of no rows is infinite."""
        if name not in self._known:
            self._known[name] = self._totals(name)
        return self._known[name]

    def _totals(self, name: str) -> Floats:
        combine, empty = _rule(name)
        nothing = np.inf * empty if empty else 0.0
        if name not in self._columns:
            return np.full(len(self.periods), nothing)
        stored = self._columns[name][self._places]
        totals: Floats = stored.astype(np.float64)
        if empty:
            totals[stored == _mark(stored.dtype, empty)] = nothing
        return totals if self._starts is None else combine.reduceat(totals, self._starts)


class Entries:
    """Enters one batch, whose rows have these keys."""

    def __init__(self, keys: Integers) -> None:
        distinct, self._places = np.unique(keys, return_inverse=True)
        self.ledger, self._size = Ledger(distinct), len(distinct)

    def add(self, prefix: str, rows: Mask, **columns: Floats) -> None:
        """Counts `rows` as `prefix`, and enters their rounded values as `prefix`_NAME."""
        chosen = slice(None) if rows.all() else np.flatnonzero(rows)
        places = self._places[chosen]
        if not len(places):
            return
        self.ledger.columns[prefix] = _narrow(np.bincount(places, minlength=self._size), 0)
        for name, values in columns.items():
            combine, empty = _rule(name)
            totals, own = np.full(self._size, empty), np.rint(values[chosen])
            _check_size(abs(own.sum()))
            combine.at(totals, places, own.astype(np.int64))
            self.ledger.columns[f"{prefix}_{name}"] = _narrow(totals, empty)

    def add_histogram(self, name: str, rows: Mask, hashes: Integers, weights: Integers) -> None:
        """Adds each row's weight to the bin that the last bits of its hash name."""
        bins = _bins(self._size)
        slots, which = np.unique((self._places * bins + hashes % bins)[rows], return_inverse=True)
        totals = _narrow(np.bincount(which, weights[rows]).astype(np.int64), 0)
        histogram = np.zeros(self._size * bins, totals.dtype)
        histogram[slots] = totals
        self.ledger.columns[name] = histogram.reshape(self._size, bins)
