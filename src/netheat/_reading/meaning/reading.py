"""One column's numbers, ready for a method."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from netheat._methods.arrays import Floats, Mask
from netheat._reading.meaning.cells import Cell


@dataclass
class Reading:
    """Values in one form's unit; NaN where a cell is empty, faulty or of another form."""

    form: str
    column: int
    values: Floats
    faults: NDArray[np.uint8]
    censored: Mask

    @classmethod
    def of(cls, form: str, column: int, values: Floats) -> "Reading":
        return cls(
            form, column, values, np.zeros(len(values), np.uint8), np.zeros(len(values), bool)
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
        )

    @property
    def present(self) -> Mask:
        present: Mask = ~np.isnan(self.values) | (self.faults != 0)
        return present

    def take(self, rows: NDArray[np.intp] | Mask) -> "Reading":
        return Reading(
            self.form, self.column, self.values[rows], self.faults[rows], self.censored[rows]
        )

    def put(self, rows: NDArray[np.intp] | Mask, other: "Reading") -> None:
        self.values[rows], self.faults[rows], self.censored[rows] = (
            other.values,
            other.faults,
            other.censored,
        )
