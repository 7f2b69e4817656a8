"""A document's paragraphs and tables, set out as one grid, as they would be in a spreadsheet."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from netheat._errors import NetheatError
from netheat._i18n import Message, located, quoted
from netheat._notices import Notices
from netheat._reading import ceilings
from netheat._reading.formats.grid import (
    ILLEGIBLE,
    STROKE,
    STRUCK_TEXT,
    Grid,
    Position,
    Sheet,
    without_struck,
)
from netheat._tables.places import Area, DocumentPlaces

MOST_NESTING = 20
MOST_CELLS = 2_000_000
PICTURE = "\ufffc"  # in a text, where a picture or an embedded object stands


@dataclass(slots=True)
class Box:
    """A cell of a document's table."""

    blocks: list["Block"] = field(default_factory=list)
    across: int = 1
    down: int = 1
    area: Area | None = None


Rows = list[list[Box]]
Block = str | tuple[Box, ...] | Rows  # a paragraph, a line whose parts stand apart, or a table


def check_size(size: int, most: int) -> None:
    if size > most:
        raise NetheatError(
            Message(
                "the document holds more than {most} MB; save its table as xlsx or CSV",
                most=most >> 20,
            )
        )


def check_cells(count: int) -> None:
    if count > MOST_CELLS:
        raise NetheatError(
            Message(
                "the document holds more than {most} cells; save its table as xlsx or CSV",
                most=MOST_CELLS,
            )
        )


def check_nesting(depth: int) -> None:
    if depth > MOST_NESTING:
        raise NetheatError(
            Message(
                "tables are nested more than {most} deep; copy the results to a spreadsheet",
                most=MOST_NESTING,
            )
        )


def mention_comment(text: str, notices: Notices) -> None:
    """One with a figure in it may correct a value."""
    if re.search(r"\d", text):
        notices.choice(Message("a comment is not applied: {text}", text=quoted(text)))


def sheet_of(
    blocks: Sequence[Block], kind: str, notices: Notices, pdf: Path | None = None
) -> Sheet:
    flow = _Flow(notices, pdf)
    flow.add(blocks)
    flow.settle_pictures()
    return Sheet(
        flow.grid,
        Message("{format} document", format=kind),
        range(1, len(flow.grid) + 1),
        flow.merged,
        places=flow.places,
        tables=flow.tables,
        notices=notices,
    )


def text_of(blocks: Sequence[Block]) -> str:
    parts = (
        block
        if isinstance(block, str)
        else "\n".join(text_of(box.blocks) for row in _rows(block) for box in row)
        for block in blocks
    )
    return "\n".join(" ".join(line.split()) for part in parts for line in part.split("\n")).strip()


def _rows(block: tuple[Box, ...] | Rows) -> Sequence[Sequence[Box]]:
    return block if isinstance(block, list) else [block]


def _is_table(block: Block) -> bool:
    """A table of one column of text only stacks lines."""
    return isinstance(block, list) and any(
        len(row) > 1 or any(map(_is_table, box.blocks)) for row in block for box in row
    )


class _Flow:
    def __init__(self, notices: Notices, pdf: Path | None) -> None:
        self.grid: Grid = []
        self.merged: list[tuple[Position, Position]] = []
        self.tables: list[range] = []
        self._rows: dict[int, tuple[int, int]] = {}
        self._areas: dict[tuple[int, int], Area] = {}
        self.places = DocumentPlaces(self._rows, self._areas, pdf)
        self._pictures: list[Position] = []
        self._notices, self._cells = notices, 0

    def add(self, blocks: Sequence[Block]) -> None:
        for block in blocks:
            if isinstance(block, list):
                self._table(block)
            elif isinstance(block, tuple):
                self._line(block)
            else:
                for line in filter(str.strip, block.replace(PICTURE, "").split("\n")):
                    self._line([Box([cell]) for cell in re.split(r"\t+", line.strip())])

    def _line(self, boxes: Sequence[Box]) -> None:
        self._append([self._cell(box, at) for at, box in enumerate(boxes)])

    def _table(self, rows: Rows) -> None:
        covered: dict[int, int] = {}  # by column, the last row of the box that reaches down it
        for number, row in enumerate(rows):
            if any(_is_table(block) for box in row for block in box.blocks):
                self.add([block for box in row for block in box.blocks])  # it lays out the page
                continue
            cells: list[str] = []
            for box in row:
                while covered.get(len(cells), -1) >= number:
                    cells.append("")
                top, left, down = len(self.grid), len(cells), min(box.down, len(rows) - number)
                ceilings.check_columns(left + box.across)
                cells += [self._cell(box, left), *[""] * (box.across - 1)]
                if down * box.across > 1:
                    self.merged.append(((top, left), (top + down - 1, len(cells) - 1)))
                    covered |= dict.fromkeys(range(left, len(cells)), number + down - 1)
            reach = max((at + 1 for at, last in covered.items() if last >= number), default=0)
            self._append(cells + [""] * (reach - len(cells)))
            line = len(self.grid)
            goes_on = number and self._rows.get(line - 1, (0, 0))[1] == number
            self.tables.append(range(self.tables.pop().start if goes_on else line, line + 1))
            self._rows[line] = len(self.tables), number + 1

    def _cell(self, box: Box, column: int) -> str:
        text = text_of(box.blocks)
        if len(text) > ceilings.LONGEST_CELL:
            raise NetheatError(ceilings.LONG_CELL)
        if box.area:
            self._areas[len(self.grid) + 1, column] = box.area
        if PICTURE in text:
            self._pictures.append((len(self.grid), column))
        return text.replace(PICTURE, "").strip()

    def _append(self, cells: list[str]) -> None:
        self._cells += len(cells)
        check_cells(self._cells)
        if any(STROKE in cell for cell in cells):
            self._notices.choice(STRUCK_TEXT, [len(self.grid) + 1])
            cells = without_struck(cells)
        self.grid.append(cells)

    def settle_pictures(self) -> None:
        """A picture next to numbers, above or below it, may be a number too."""
        for row, column in self._pictures:
            table = self._rows.get(row + 1, (0, 0))[0]
            lines = self.tables[table - 1] if table else range(0)
            near = [self.grid[at - 1] for at in range(row - 3, row + 6) if at in lines]
            if sum(re.match(r"\W?\d", "".join(each[column:][:1])) is not None for each in near) > 1:
                self.grid[row][column] += ILLEGIBLE
                place = self.places.at(row + 1, column).name
                self._notices.choice(located(place, Message("a picture, which cannot be read")))
