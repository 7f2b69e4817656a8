"""One column's numbers, ready for a method."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from netheat._methods.arrays import Floats, Mask
from netheat._reading.meaning.cells import SHIFTS, Cell

SCALED_UNITS = ("", *sorted({unit for each in SHIFTS.values() for unit in each if each[unit]}))
_BY_ROW = ("values", "faults", "censored", "scaled_from")


@dataclass
class Reading:
    """Values in one form's unit; NaN where a cell is empty, faulty or of another form."""

    form: str
    column: int
    values: Floats
    faults: NDArray[np.uint8]
    censored: Mask
    scaled_from: NDArray[np.uint8]  # into SCALED_UNITS

    @classmethod
    def of(cls, form: str, column: int, values: Floats) -> "Reading":
        size = len(values)
        return cls(
            form,
            column,
            values,
            np.zeros(size, np.uint8),
            np.zeros(size, bool),
            np.zeros(size, np.uint8),
        )

    @classmethod
    def of_cells(cls, form: str, column: int, cells: Sequence[Cell]) -> "Reading":
        own = [cell if cell.form == form else Cell(form) for cell in cells]
        return cls(
            form,
            column,
            np.array([np.nan if cell.value is None else float(cell.value) for cell in own]),
            np.array([cell.fault for cell in own], np.uint8),
            np.array([cell.censored for cell in own], bool),
            np.array([SCALED_UNITS.index(cell.written_in) for cell in own], np.uint8),
        )

    @property
    def present(self) -> Mask:
        present: Mask = ~np.isnan(self.values) | (self.faults != 0)
        return present

    def take(self, rows: NDArray[np.intp] | Mask) -> "Reading":
        return replace(self, **{name: getattr(self, name)[rows] for name in _BY_ROW})

    def put(self, rows: NDArray[np.intp] | Mask, other: "Reading") -> None:
        for name in _BY_ROW:
            getattr(self, name)[rows] = getattr(other, name)
