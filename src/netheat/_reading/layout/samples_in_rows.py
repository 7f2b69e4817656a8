"""Finds the header of a table that has one sample a row."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from netheat._methods.catalog import missing_inputs
from netheat._notices import Notices
from netheat._reading.meaning.cells import is_empty, parse_number
from netheat._reading.meaning.designations import designations
from netheat._reading.meaning.headers import is_bare, read_heading
from netheat._reading.meaning.vocabulary import fold, pattern, says, split_units
from netheat._reading.table import Column, Grid, unique_names

_ROWS_SEARCHED = 100
_MOST_HEADER_ROWS = 5


@dataclass(frozen=True)
class RowLayout:
    columns: list[Column]
    named: int  # columns up to the last that has a header
    header_rows: list[int]
    first_data_row: int
    inputs: frozenset[str]

    def skipped(self, grid: Grid, lines: Sequence[int]) -> Notices:
        notices = Notices()
        for index in range(self.first_data_row):
            if index not in self.header_rows:
                notices.skipped(grid[index], lines[index])
        return notices


def inputs_of(columns: Sequence[Column], expected: Sequence[str]) -> frozenset[str]:
    """The inputs that these columns give, and the expected headers among them."""
    names = {fold(column.name) for column in columns}
    found = {column.heading.input for column in columns} | (names & set(map(fold, expected)))
    return frozenset(name for name in found if name)


def is_complete(inputs: frozenset[str]) -> bool:
    return not missing_inputs(inputs)


@lru_cache(maxsize=65536)
def is_number(text: str) -> bool:
    return parse_number(text) is not None


def filled(row: Sequence[str]) -> list[int]:
    return [index for index, cell in enumerate(row) if cell.strip()]


def find_rows_layout(grid: Grid, expected: Sequence[str]) -> RowLayout | None:
    """The first header that serves a method, else the one with most inputs. None if empty."""
    rows = [index for index, row in enumerate(grid) if filled(row)][:_ROWS_SEARCHED]
    wanted = set(map(fold, expected))
    best = None
    for position, index in enumerate(rows):
        cells = [cell for cell in grid[index] if cell.strip()]
        numbers = _count_numbers(cells)
        if len(cells) < 2 or numbers > len(cells) // 2:
            continue
        if sum(bool(read_heading(cell).input) or fold(cell) in wanted for cell in cells) <= numbers:
            continue
        layout = _grow(grid, rows, position, expected)
        if best is None or len(layout.inputs) > len(best.inputs):
            best = layout
        if is_complete(best.inputs):
            break
    if best is None and rows:
        widest = max(rows[:20], key=lambda index: len(filled(grid[index])))
        return _layout(grid, [widest], widest + 1, expected)
    return best


def _count_numbers(cells: Sequence[str]) -> int:
    """Numbers in a row, not counting a run of shares such as 10 %, 50 %, 90 %."""
    numbers = [cell for cell in cells if is_number(cell)]
    shares = [re.fullmatch(r"(\d{1,2}|100)(?:[.,]0+)? ?(?:%.*)?", fold(cell)) for cell in numbers]
    if all(shares) and len({share[1] for share in shares if share} & {"10", "50", "90"}) > 1:
        return 0
    return len(numbers)


def _grow(grid: Grid, rows: list[int], position: int, expected: Sequence[str]) -> RowLayout:
    header = [rows[position]]
    for above in reversed(rows[max(position - 2, 0) : position]):
        if not _heads_groups(grid[above], grid[header[0]]):
            break
        header.insert(0, above)
    end = header[-1] + 1
    first_column = min(filled(grid[index])[0] for index in header)
    for below in rows[position + 1 : position + _MOST_HEADER_ROWS]:
        cells = [cell.strip() for cell in grid[below] if cell.strip()]
        if not (numbers_the_columns(cells) or is_limit_label(cells[0])):
            repeats = cells == [cell.strip() for cell in grid[header[-1]] if cell.strip()]
            # A bare 10, 50 and 90 are data, unless the header so far lacks its distillation.
            if "50" in cells and is_complete(_layout(grid, header, end, expected).inputs):
                break
            if (
                repeats
                or _count_numbers(cells)
                or not any(map(_qualifies, grid[below][first_column + 1 :]))
            ):
                break
            header.append(below)
        end = below + 1
    return _layout(grid, header, end, expected)


def is_limit_label(text: str) -> bool:
    return pattern("rows", "limit").fullmatch(fold(text).rstrip(":")) is not None


def numbers_the_columns(row: list[str]) -> bool:
    cells = [cell for cell in row if cell]
    return len(cells) > 2 and cells == [str(number) for number in range(1, len(cells) + 1)]


def _qualifies(cell: str) -> bool:
    """Whether a cell reads as part of a header."""
    folded = fold(cell)
    if is_empty(cell):
        return False
    if read_heading(cell).role or says("result", folded) or re.fullmatch("10|50|90", folded):
        return True
    stated = (
        split_units(folded)[0]
        or designations(cell)
        or says("limit", folded)
        or says("bound", folded)
    )
    return bool(stated) and is_bare(folded)


def _heads_groups(above: list[str], header: list[str]) -> bool:
    """Whether a row holds headings over groups of columns, and is not a title."""
    places, beneath = filled(above), filled(header)
    if (
        _count_numbers(above)
        or above[places[0]].strip().endswith(":")
        or len(above) > len(header) + 1
    ):
        return False
    if len(places) == 1 and places[0] <= beneath[0]:
        return (
            says("distillation", fold(above[places[0]])) and read_heading(header[beneath[0]]).bare
        )
    for place in places:
        folded = fold(above[place])
        if says("distillation", folded) or _qualifies(above[place]) or split_units(folded)[0]:
            return True
    return len(places) > 1 and places[0] < beneath[0]


def _layout(grid: Grid, header_rows: list[int], end: int, expected: Sequence[str]) -> RowLayout:
    width = max(len(grid[index]) for index in header_rows)
    rows = [grid[index] + [""] * (width - len(grid[index])) for index in header_rows]
    spanning = [""] * len(rows)
    names, contexts, headings = [], [], []
    for cells in zip(*rows, strict=True):
        parts = list(dict.fromkeys(cell for cell in cells if cell.strip()))
        top = next((level for level, cell in enumerate(cells) if cell.strip()), 0)
        # A heading spans to its right for as long as columns start beneath it.
        spanning[top:] = cells[top:]
        context = " ".join(cell.strip() for cell in spanning[:top] if cell.strip())
        own = parts[0] if len(parts) == 1 else " ".join(part.strip() for part in parts)
        heading = read_heading(own, context)
        stands_alone = heading.role and not heading.bare and heading == read_heading(own)
        names.append(
            own if stands_alone or not (context and is_bare(fold(own))) else f"{context} {own}"
        )
        contexts.append(context)
        headings.append(heading)
    columns = list(map(Column, unique_names(names), headings, contexts))
    named = max(index for index, name in enumerate(names) if name) + 1
    return RowLayout(columns, named, header_rows, end, inputs_of(columns, expected))
