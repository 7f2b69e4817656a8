"""What a layout hands to the resolver: where each value stands, and what stands beside it."""

import enum
from dataclasses import dataclass, replace
from typing import NamedTuple

from netheat._reading.words.marks import Mark

ColumnRef = int  # a position among a table's columns, hidden ones included


class Aspect(enum.Enum):
    # Of these two, an empty cell says that the heading holds, and "?" that nothing is known.
    UNIT = enum.auto()
    TEMPERATURE = enum.auto()  # at which a density was observed
    METHOD = enum.auto()
    SIGN = enum.auto()  # "<", "≥", or a code such as U or ND
    STATUS = enum.auto()
    REMARK = enum.auto()  # a comment in the value's row, or a footnote tied to it by its mark
    MARK = enum.auto()  # which determination it is, or whose: "2", "ср.", "по паспорту"
    ATTEMPT = enum.auto()  # the number or the time of a retest


class Beside(NamedTuple):
    """As the file has it: one text for all the samples, or a column."""

    aspect: Aspect
    cells: str | ColumnRef
    title: str = ""  # of the file's column, which gives "N" or "85" its sense


@dataclass(frozen=True)
class Field:
    """At most one value for each sample.

    Parallels, retests and the supplier's figure are further fields with the same `shown`.
    """

    shown: ColumnRef  # the output column: its heading says what is measured
    cells: ColumnRef  # `shown` itself for the first field, and a hidden column for the others
    beside: tuple[Beside, ...] = ()
    label: tuple[str, ...] = ()  # as the file words it, the outermost heading first
    mark: Mark | None = None  # where a heading gives it for all the samples
    raw: bool = False  # as it was entered: it counts only where the field before it is empty
    # Its place, as `Places.at` takes it. `line` is else the sample's own, in `Batch.lines`.
    line: int | None = None
    column: int | None = None
    # Hidden columns of integers, where the place differs from sample to sample.
    lines: ColumnRef | None = None
    columns: ColumnRef | None = None

    def about(self, aspect: Aspect) -> list[Beside]:
        return [each for each in self.beside if each.aspect == aspect]

    def moved(self, position: dict[ColumnRef, ColumnRef]) -> "Field":
        """In a table whose columns stand elsewhere."""
        return replace(
            self,
            shown=position[self.shown],
            cells=position[self.cells],
            beside=tuple(
                each if isinstance(each.cells, str) else each._replace(cells=position[each.cells])
                for each in self.beside
            ),
            lines=None if self.lines is None else position[self.lines],
            columns=None if self.columns is None else position[self.columns],
        )


class Note(NamedTuple):
    """A line of text around a table, or between its rows, that is tied to no one field."""

    text: str
    line: int = 0
    among_rows: bool = False  # a journal has samples below it
    above: int = 0  # the line of the sample right above it, if it is among rows; or its own
