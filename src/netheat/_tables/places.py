"""Where a value stands in its file."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from netheat._i18n import Message, joined, quoted


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


class Area(NamedTuple):
    """Of a PDF page, in points from its top left corner once its text is upright."""

    page: int  # from 1
    left: float
    top: float
    right: float
    bottom: float
    turns: int = 0  # the quarter turns, clockwise, that this takes


@dataclass(frozen=True)
class Place:
    """One cell. `line` and `column` find it in its `Sheet` again; `name` is for people."""

    line: int  # as in `Sheet.lines` and `Batch.lines`
    column: int  # of the sheet's grid, from 0
    name: Message
    sheet: str = ""  # of a workbook
    area: Area | None = None


@dataclass(frozen=True)
class Places:
    """Gives the place of any cell of one sheet. These are of text: a line and a column."""

    # The texts of a line, for showing a place among its neighbours; None if they are not kept.
    row: Callable[[int], Sequence[str]] | None = field(default=None, kw_only=True, compare=False)

    def at(self, line: int, column: int) -> Place:
        return Place(line, column, _in_text(line, column))

    def pattern(self, line: object, column: int) -> Message | None:
        """The name, with anything for its line, so that a whole column can be named at once.

        None where the cells of a column are not named alike; such a sheet is a short one.
        """
        return _in_text(line, column)


def _in_text(line: object, column: int) -> Message:
    return Message("line {line}, column {column}", line=line, column=column + 1)


@dataclass(frozen=True)
class RecordPlaces(Places):
    """Of a format whose columns have names and no order to speak of."""

    names: Sequence[str]

    def at(self, line: int, column: int) -> Place:
        return Place(line, column, self.pattern(line, column))

    def pattern(self, line: object, column: int) -> Message:
        name = self.names[column] if column < len(self.names) else ""
        return Message("record {line}, {name}", line=line, name=quoted(name))


@dataclass(frozen=True)
class BookPlaces(Places):
    """As a spreadsheet names them, with the sheet first."""

    sheet: str
    columns: Sequence[int]  # the sheet's own index of each of the grid's, which closes wide gaps

    def at(self, line: int, column: int) -> Place:
        return Place(line, column, self.pattern(line, column), self.sheet)

    def pattern(self, line: object, column: int) -> Message:
        own = self.columns[column] if column < len(self.columns) else column
        return joined([self.sheet, "!", column_letters(own), line], "")


@dataclass(frozen=True)
class DocumentPlaces(Places):
    """A table's row and cell, or a paragraph; in a PDF, a page and a box."""

    rows: Mapping[int, tuple[int, int]] = field(default_factory=dict)  # by line: table and row
    areas: Mapping[tuple[int, int], Area] = field(default_factory=dict)  # by line and column
    pdf: Path | None = None  # to draw its pages from

    def at(self, line: int, column: int) -> Place:
        if area := self.areas.get((line, column)):
            box = " ".join(f"{side:.0f}" for side in area[1:5])
            name = Message("page {page}, box {box}", page=area.page, box=box)
        elif line in self.rows:
            table, row = self.rows[line]
            name = Message(
                "table {table}, row {row}, cell {cell}", table=table, row=row, cell=column + 1
            )
        else:
            name = Message("line {number}", number=line)
        return Place(line, column, name, area=area)

    def pattern(self, line: object, column: int) -> None:
        return None
