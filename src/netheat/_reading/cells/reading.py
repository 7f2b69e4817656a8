"""One column's numbers, ready for a method."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from netheat._methods.arrays import Floats, Mask
from netheat._methods.constants import POSSIBLE
from netheat._reading.cells.cell import SHIFTS, Cell, Fault

SCALED_UNITS = ("", *sorted({unit for each in SHIFTS.values() for unit in each if each[unit]}))
_BY_ROW = ("values", "faults", "censored", "scaled_from", "has_unit", "averaged", "temperature")


@dataclass
class Reading:
    """Values in one form's unit; NaN where a cell is empty, faulty or of another form."""

    form: str
    column: int
    values: Floats
    faults: NDArray[np.uint8]
    censored: Mask
    scaled_from: NDArray[np.uint8]  # into SCALED_UNITS
    has_unit: Mask  # the cell states its own
    averaged: NDArray[np.uint8]  # of how many determinations we took the mean; 0 if of none
    temperature: Floats | None = None  # of an observed density, in °C
    beside: tuple[int, ...] = ()  # other columns that went into the values
    # Where a row has parallels: its first, second and so on, also beside a stated mean.
    determinations: tuple["Reading", ...] = ()

    @classmethod
    def of(cls, form: str, column: int, values: Floats) -> "Reading":
        size = len(values)
        return cls(
            form,
            column,
            values,
            faults=np.zeros(size, np.uint8),
            censored=np.zeros(size, bool),
            scaled_from=np.zeros(size, np.uint8),
            has_unit=np.zeros(size, bool),
            averaged=np.zeros(size, np.uint8),
            temperature=np.full(size, np.nan) if form == "density_observed" else None,
        )

    @classmethod
    def of_cells(cls, form: str, column: int, cells: Sequence[Cell]) -> "Reading":
        own = [cell if cell.form == form else Cell(form) for cell in cells]
        reading = cls.of(form, column, np.array([cell.value for cell in own], float))
        reading.faults[:] = [cell.fault for cell in own]
        reading.censored[:] = [cell.censored for cell in own]
        reading.scaled_from[:] = [SCALED_UNITS.index(cell.written_in) for cell in own]
        reading.has_unit[:] = [cell.has_unit for cell in own]
        if reading.temperature is not None:
            reading.temperature = np.array([cell.temperature for cell in own], float)
        return reading

    @property
    def present(self) -> Mask:
        present: Mask = ~np.isnan(self.values) | (self.faults != 0)
        return present

    def take(self, rows: NDArray[np.intp] | Mask) -> "Reading":
        arrays = {name: array[rows] for name, array in self._arrays().items()}
        parts = tuple(each.take(rows) for each in self.determinations)
        return replace(self, determinations=parts, **arrays)

    def only(self, rows: Mask) -> "Reading":
        """Empty in the other rows."""
        kept = Reading.of(self.form, self.column, np.full(len(rows), np.nan))
        kept.put(rows, self.take(rows))
        parts = tuple(each.only(rows) for each in self.determinations)
        return replace(kept, beside=self.beside, determinations=parts)

    def determination(self, number: int) -> "Reading":
        """Counted from 0. A row that has no such determination keeps its one value."""
        if number >= len(self.determinations):
            return self
        part, whole = self.determinations[number], self.only(self.present)
        whole.put(given := ~np.isnan(part.values), part.take(given))
        return replace(whole, determinations=())

    def put(self, rows: NDArray[np.intp] | Mask, other: "Reading") -> None:
        for name, array in self._arrays().items():
            array[rows] = getattr(other, name)

    def _arrays(self) -> dict[str, Any]:
        return {name: array for name in _BY_ROW if (array := getattr(self, name)) is not None}

    def observed_at(self, temperature: Floats | float) -> None:
        """For the densities whose own cells give no temperature. One that has none is faulty."""
        assert self.temperature is not None
        degrees = np.where(np.isnan(self.temperature), temperature, self.temperature)
        low, high = map(float, POSSIBLE["density_temperature"])
        given = ~np.isnan(self.values)
        self.faults[given & np.isnan(degrees)] = Fault.NO_TEMPERATURE
        self.faults[given & ((degrees < low) | (degrees > high))] = Fault.FAR_TEMPERATURE
        self.temperature = degrees
