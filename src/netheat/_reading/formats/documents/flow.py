"""A document's paragraphs and tables, set out as one grid, as they would be in a spreadsheet."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from netheat._errors import NetheatError
from netheat._i18n import Message
from netheat._reading import ceilings
from netheat._reading.formats.grid import Position, Sheet
from netheat._reading.formats.grid import raised as raised
from netheat._reading.layout.sheet import tables_of
from netheat._reading.layout.stacked import unstacked
from netheat._reading.options import ReadOptions
from netheat._reading.table import Grid, Table
from netheat._tables.places import DocumentPlaces

MOST_NESTING = 20
_MOST_CELLS = 2_000_000


@dataclass
class Box:
    """A cell of a document's table."""

    blocks: list["Block"] = field(default_factory=list)
    across: int = 1
    down: int = 1


Rows = list[list[Box]]
Block = str | Rows  # a paragraph, or a table


def check_size(size: int, most: int) -> None:
    if size > most:
        raise NetheatError(
            Message(
                "the document holds more than {most} MB; save its table as xlsx or CSV",
                most=most >> 20,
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


def document_tables(blocks: Sequence[Block], kind: str, options: ReadOptions) -> list[Table]:
    flow = _Flow()
    flow.add(blocks)
    sheet = Sheet(
        flow.grid,
        Message("{format} document", format=kind),
        merged=flow.merged,
        places=DocumentPlaces(flow.rows),
        tables=flow.tables,
    )
    has_cells = any(len(row) > 1 for row in flow.grid) or any(
        len(row) > 1 for row in unstacked(flow.grid, range(len(flow.grid)))[0]
    )
    tables = tables_of(sheet, options) if has_cells else []
    if not tables:
        raise NetheatError(
            Message(
                "the document holds no table; if the table is a picture, type its values in, or "
                "ask for the original file"
            )
        )
    return tables


def _is_table(block: Block) -> bool:
    """A table of one column of text only stacks lines."""
    return not isinstance(block, str) and any(
        len(row) > 1 or any(map(_is_table, box.blocks)) for row in block for box in row
    )


def _text(blocks: Sequence[Block]) -> str:
    parts = (
        block
        if isinstance(block, str)
        else _text([b for row in block for box in row for b in box.blocks])
        for block in blocks
    )
    return "\n".join(" ".join(line.split()) for part in parts for line in part.split("\n")).strip()


class _Flow:
    def __init__(self) -> None:
        self.grid: Grid = []
        self.merged: list[tuple[Position, Position]] = []
        self.tables: list[range] = []
        self.rows: dict[int, tuple[int, int]] = {}
        self._cells = 0

    def add(self, blocks: Sequence[Block]) -> None:
        for block in blocks:
            if isinstance(block, str):
                for line in filter(str.strip, block.split("\n")):
                    self._append([_text([cell]) for cell in re.split(r"\t+", line.strip())])
            else:
                self._table(block)

    def _table(self, rows: Rows) -> None:
        covered: dict[int, int] = {}  # by column, the last row of the box that reaches down it
        for number, row in enumerate(rows):
            if any(_is_table(block) for box in row for block in box.blocks):
                self.add(
                    [block for box in row for block in box.blocks]
                )  # it only lays out the page
                continue
            cells: list[str] = []
            for box in row:
                while covered.get(len(cells), -1) >= number:
                    cells.append("")
                top, left, down = len(self.grid), len(cells), min(box.down, len(rows) - number)
                ceilings.check_columns(left + box.across)
                cells += [_text(box.blocks), *[""] * (box.across - 1)]
                if down * box.across > 1:
                    self.merged.append(((top, left), (top + down - 1, len(cells) - 1)))
                    covered |= dict.fromkeys(range(left, len(cells)), number + down - 1)
            reach = max((at + 1 for at, last in covered.items() if last >= number), default=0)
            self._append(cells + [""] * (reach - len(cells)))
            line = len(self.grid)
            goes_on = number and self.rows.get(line - 1, (0, 0))[1] == number
            self.tables.append(range(self.tables.pop().start if goes_on else line, line + 1))
            self.rows[line] = len(self.tables), number + 1

    def _append(self, cells: list[str]) -> None:
        self._cells += len(cells)
        if self._cells > _MOST_CELLS:
            raise NetheatError(
                Message(
                    "the document holds more than {most} cells; save its table as xlsx or CSV",
                    most=_MOST_CELLS,
                )
            )
        if any(len(cell) > ceilings.LONGEST_CELL for cell in cells):
            raise NetheatError(ceilings.LONG_CELL)
        self.grid.append(cells)
