"""Compares each result with the net heat that its certificate states."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._i18n import Message
from netheat._methods.arrays import Floats, Mask
from netheat._methods.catalog import UNIT_NAMES
from netheat._methods.constants import FORMULAS, MJ_KG
from netheat._methods.flags import Flag
from netheat._reading.cells.cell import MEGAJOULES_IN, is_empty, read_net_heat
from netheat._reading.cells.numbers import (
    Remarks,
    distinct,
    plain_numbers,
    spread_remarks,
)
from netheat._reading.resolve.binding import Binding
from netheat._reading.resolve.values import cell_texts
from netheat._reading.table import Table, as_text
from netheat._reading.words.designations import designations
from netheat._reading.words.phrases import says
from netheat._screening.estimate import Estimates
from netheat._screening.verdict import last_places
from netheat._tables.batch import Batch

# Everything is counted in 1e-12 MJ/kg. Printed values in any of the units, and halves of their
# last places, are whole numbers of that, and small enough for doubles to hold exactly.
_PER_MJ = 10**12
UNITS = list(MEGAJOULES_IN)
_SCALES = np.array([float(size * _PER_MJ) for size in MEGAJOULES_IN.values()])
_STEPS = np.array(
    [float(MEGAJOULES_IN[each.unit] * _PER_MJ / 10**each.places) for each in FORMULAS.values()]
)
_LIMITS = _STEPS * [float(each.reproducibility * 10**each.places) for each in FORMULAS.values()]
_IS_D3338 = np.array([each.method == "d3338" for each in FORMULAS.values()])
_D3338, _D4529 = {"ASTM D3338", "ГОСТ 34194"}, {"ASTM D4529", "ГОСТ 34240"}
_IN_A_BOMB = {"ASTM D4809", "ASTM D240", "IP 12", "ГОСТ 21261"}
_PLAIN = (32 * _PER_MJ, 50 * _PER_MJ)  # a number of this size has no other reading
_UNREADABLE = Message("the certificate's net heat is unreadable, and is not checked")


@dataclass
class Audit:
    difference: Floats  # result minus reported, in the result's unit and places
    gap: Floats  # the same in MJ/kg, unrounded
    reported: Floats  # in MJ/kg
    comparable: Mask  # the certificate names no other method
    set_aside: Mask  # it has a value by another method, and the row has a result
    calorimetric: Mask  # of those, the ones that were measured in a bomb
    half_place: Floats  # of the value's last digit that is not 0, in MJ/kg; at most 0.5
    true_unit: NDArray[np.int8]  # into UNITS, where the value fits only another unit; else -1


class _Cell(NamedTuple):
    value: float = np.nan
    unit: int = 0
    places: int = 0
    true_unit: int = -1
    remark: Message | None = None


class Auditor:
    def __init__(self, table: Table, binding: Binding) -> None:
        assert binding.reported is not None
        self._head, self._binding, self._taken = table.head, binding, binding.reported
        name = table.columns[self._taken.index].name
        in_words = name if says("calorimeter", name) else ""
        self._heading = " ".join(self._taken.heading.methods) or in_words

    def audit(self, estimates: Estimates, batch: Batch, remarks: Remarks) -> Audit:
        """Also raises DISAGREES."""
        values, units, true_unit = self._read(batch, remarks)
        scales, steps = _SCALES.take(units), _STEPS.take(estimates.kinds)
        reported = np.rint(values * scales)
        gap = last_places(estimates) * steps - reported
        own_place = _last_place(values, scales)
        # One supplier may print a single decimal in a column where others print three.
        allowed = np.maximum(
            _LIMITS.take(estimates.kinds) + self._column_place(own_place, units) / 2,
            np.minimum(own_place, _PER_MJ / 10) / 2,
        )
        comparable, measured = self._methods(estimates, batch)
        set_aside = ~comparable & ~np.isnan(gap)
        estimates.raise_flag(Flag.DISAGREES, comparable & (np.abs(gap) > allowed))
        rounded = np.copysign(np.floor(np.abs(gap) / steps + 0.5), gap) + 0.0
        difference = rounded / np.where(estimates.in_btu, 1, 1000)
        half_place = own_place / 2 / _PER_MJ
        return Audit(
            difference,
            gap / _PER_MJ,
            reported / _PER_MJ,
            comparable,
            set_aside,
            set_aside & measured,
            half_place,
            true_unit,
        )

    def _read(
        self, batch: Batch, remarks: Remarks
    ) -> tuple[Floats, NDArray[np.int8], NDArray[np.int8]]:
        """Each value as printed, its unit, and its true unit."""
        index, unit = self._taken.index, self._taken.heading.unit
        units = np.full(batch.height, UNITS.index(unit or MJ_KG), np.int8)
        true_unit = np.full(batch.height, -1, np.int8)
        values = self._plain_numbers(batch)
        sizes = values * _SCALES.take(units)
        values = np.where((sizes >= _PLAIN[0]) & (sizes < _PLAIN[1]), values, np.nan)
        rows = np.flatnonzero(np.isnan(values) & batch.filled(index))
        if len(rows):
            texts, which = distinct(self._texts(batch.take(rows)))
            cells = [_read_cell(text, unit) for text in texts]
            values[rows], units[rows], _, true_unit[rows] = np.array(
                [cell[:4] for cell in cells]
            ).T[:, which]
            said = [cell.remark for cell in cells]
            remarks += spread_remarks(index, said, which, rows, batch.height)
        return values, units, true_unit

    def _plain_numbers(self, batch: Batch) -> Floats:
        if "reported_unit" in self._binding.others:
            return np.full(batch.height, np.nan)
        scanned = batch.plain(self._taken.index)
        if scanned is not None:
            return scanned
        column = batch.column(self._taken.index)
        return column.to_numpy() if column.dtype == pl.Float64 else plain_numbers(as_text(column))

    def _texts(self, batch: Batch) -> pl.Series:
        column = cell_texts(batch, self._taken, self._binding)
        return as_text(column.fill_nan(None) if column.dtype.is_float() else column)

    def _column_place(self, own_place: Floats, units: NDArray[np.int8]) -> Floats:
        """A workbook or a frame drops trailing zeros, so the finest place stands for them all."""
        finest = _SCALES.copy()
        np.minimum.at(finest, units, own_place)
        if self._head[:, self._taken.index].dtype.is_float():
            finest[0] = min(finest[0], _PER_MJ / 10)
        if (finest.take(units) > _PER_MJ / 1000).any():
            finest = np.minimum(finest, self._printed_places)
        place: Floats = finest.take(units)
        return place

    @cached_property
    def _printed_places(self) -> Floats:
        """By unit, the finest place that the table's first rows print, zeros included."""
        finest = _SCALES.copy()
        if self._head[:, self._taken.index].dtype.is_float():
            return finest
        head = Batch(self._head, np.arange(self._head.height))
        for text in self._texts(head).drop_nulls().unique():
            cell = _read_cell(text, self._taken.heading.unit)
            if _PLAIN[0] <= cell.value * _SCALES[cell.unit] < _PLAIN[1]:
                finest[cell.unit] = min(finest[cell.unit], _SCALES[cell.unit] / 10**cell.places)
        return finest

    def _methods(self, estimates: Estimates, batch: Batch) -> tuple[Mask, Mask]:
        """The rows whose certificates may be compared, and those that name a calorimeter."""
        texts, which = [""], np.zeros(batch.height, np.intp)
        if "reported_method" in self._binding.others:
            texts, which = distinct(batch.column(self._binding.others["reported_method"]))
        named = [_method_named(self._heading if is_empty(text) else text) for text in texts]
        kinds = np.array(named, bool).reshape(-1, 3)
        d3338, d4529, measured = (kinds[:, at].take(which) for at in range(3))
        return np.where(_IS_D3338.take(estimates.kinds), d3338, d4529), measured


def _last_place(values: Floats, scales: Floats) -> Floats:
    """Of the last digit that is not 0, and at most 1 MJ/kg. A value of no fuel's size has that."""
    sizes = values * scales
    sound = (sizes >= _PLAIN[0]) & (sizes < _PLAIN[1])
    place = np.where(sound, scales / 10**5, _PER_MJ)
    for digits in range(4, -3, -1):
        size = scales / 10**digits if digits >= 0 else scales * 10**-digits
        ends_here = sound & (size <= _PER_MJ) & (np.round(values, digits) == values)
        place = np.where(ends_here, size, place)
    return place


@lru_cache(maxsize=4096)
def _method_named(method: str) -> tuple[bool, bool, bool]:
    """Whether it may be D3338, whether it may be D4529, and whether it is a calorimeter's."""
    named = set(designations(re.sub(r"^\s*(?=\d{3,4}\b)", "D", method)))
    measured = bool(named & _IN_A_BOMB) or says("calorimeter", method)
    unstated = not (named or measured)
    return bool(named & _D3338) or unstated, bool(named & _D4529) or unstated, measured


@lru_cache(maxsize=65536)
def _read_cell(text: str, unit: str | None) -> _Cell:
    read = read_net_heat(text, unit)
    if read is None or not abs(read[0]) < 10**6:
        return _Cell(remark=None if is_empty(text) else _UNREADABLE)
    value, found = read
    by_size = read_net_heat(text, None) or read
    fits = _PLAIN[0] <= by_size[0] * MEGAJOULES_IN[by_size[1]] * _PER_MJ < _PLAIN[1]
    misplaced = fits and by_size[0] * MEGAJOULES_IN[by_size[1]] != value * MEGAJOULES_IN[found]
    inferred = unit is None and found != MJ_KG and not re.search(r"[^\W\d]", text)
    remark = Message(
        "no unit is stated; by its size the value is in {unit}", unit=UNIT_NAMES[found]
    )
    return _Cell(
        float(value),
        UNITS.index(found),
        min(max(-int(value.as_tuple().exponent), 0), 5),
        UNITS.index(by_size[1]) if misplaced else -1,
        remark if inferred else None,
    )
