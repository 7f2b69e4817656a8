"""Finds the header of a table that has one sample a row."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache

from netheat._methods.catalog import missing_inputs
from netheat._notices import Notices
from netheat._reading.cells.cell import is_empty, parse_number
from netheat._reading.cells.temperatures import read_temperature
from netheat._reading.fields import Note
from netheat._reading.layout.header_columns import columns_of, is_row_of_marks
from netheat._reading.table import Column, Grid
from netheat._reading.words.designations import designations
from netheat._reading.words.headers import is_bare, read_heading
from netheat._reading.words.marks import read_mark
from netheat._reading.words.phrases import is_one_of, says, starts_with
from netheat._reading.words.tokens import fold
from netheat._reading.words.units import split_units

_ROWS_SEARCHED = 100
_MOST_HEADER_ROWS = 5
# Its commas may have parted it into cells.
_OPENS_A_NOTE = re.compile(r"\s*(?:[*†¹²³⁴-⁹]|[^\W\d]+:|(?:[^\W\d]+ ){2})")


@dataclass(frozen=True)
class RowLayout:
    columns: list[Column]
    named: int  # columns up to the last that has a header
    header_rows: list[int]
    first_data_row: int
    inputs: frozenset[str]
    title: Grid  # the rows above the header

    @property
    def rank(self) -> tuple[int, int]:
        return rank_of(self.columns, self.inputs)

    @property
    def is_plainly_complete(self) -> bool:
        return is_complete(self.inputs) and self.rank[0] > 1

    def skipped(self, grid: Grid, lines: Sequence[int]) -> Notices:
        notices = Notices()
        for index in range(self.first_data_row):
            if index not in self.header_rows:
                notices.skipped(grid[index], lines[index])
        return notices

    def notes(self, grid: Grid, lines: Sequence[int], *, goes_on: bool = False) -> list[Note]:
        """The lines of text above the table, among its rows, and below it unless it `goes_on`."""
        notes = [Note(" ".join(filter(None, row)), lines[at]) for at, row in enumerate(self.title)]
        waiting, above = list[Note](), 0
        for row, line in zip(
            grid[self.first_data_row :], lines[self.first_data_row :], strict=False
        ):
            cells = list(dict.fromkeys(filter(None, row)))
            if any(map(is_number, cells)):
                notes += [each._replace(among_rows=True) for each in waiting]
                waiting, above = [], line
            elif len(cells) == 1 or (cells and _OPENS_A_NOTE.match(cells[0])):
                waiting.append(Note(", ".join(cells), line, above=above))
        return notes + [each._replace(among_rows=goes_on) for each in waiting]


def inputs_of(columns: Sequence[Column], expected: Sequence[str]) -> frozenset[str]:
    """The inputs that these columns give, and the expected headers among them."""
    names = {fold(column.name) for column in columns}
    found = {column.heading.input for column in columns} | (names & set(map(fold, expected)))
    return frozenset(name for name in found if name)


def rank_of(columns: Collection[Column], inputs: frozenset[str]) -> tuple[int, int]:
    """Inputs that are named count before those known by a code or a method's number."""
    vague = {each.heading.input for each in columns if each.heading.vague}
    plain = {each.heading.input for each in columns if not each.heading.vague}
    return len(inputs - (vague - plain)), len(inputs)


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
        if best is None or layout.rank > best.rank:
            best = layout
        if best.is_plainly_complete:
            break
    if best is None and rows:
        widest = max(rows[:20], key=lambda index: len(filled(grid[index])))
        return layout_of(grid, [widest], widest + 1, expected)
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
    for below in rows[position + 1 : position + _MOST_HEADER_ROWS]:
        cells = [cell.strip() for cell in grid[below] if cell.strip()]
        if _divides_headings(grid[below], [grid[index] for index in header]) or _gives_conditions(
            cells
        ):
            header.append(below)
        elif not (numbers_the_columns(cells) or is_limit_label(cells[0]) or _are_limits(cells)):
            if not _goes_on(grid, header, below, expected):
                break
            header.append(below)
        end = below + 1
    return layout_of(grid, header, end, expected)


def _divides_headings(row: list[str], header: Grid) -> bool:
    """Whether a row tells apart columns that have one heading, as 1 | 2 | ср. does."""
    titles = [
        " ".join(cells[at] for cells in header if at < len(cells)).strip() for at in range(len(row))
    ]
    places = filled(row)
    divided = [
        at
        for at in places
        if at - 1 in places and titles[at] in ("", titles[at - 1]) and any(titles[:at])
    ]
    if is_row_of_marks(row):
        return bool(divided) and all(read_mark(cell) for cell in row if is_number(cell))
    # A first sample of nothing but words has a name, or fills columns that have their own heading.
    return (
        any(read_heading(titles[at - 1]).input for at in divided)
        and not any(is_number(row[at]) or is_empty(row[at]) for at in places)
        and (places[0] > 0 or row[0].strip() == titles[0])
    )


def _goes_on(grid: Grid, header: list[int], below: int, expected: Sequence[str]) -> bool:
    """Whether a row adds units, methods or shares to the header above it."""
    cells = [cell.strip() for cell in grid[below] if cell.strip()]
    if cells == [cell.strip() for cell in grid[header[-1]] if cell.strip()]:
        return False
    # A bare 10, 50 and 90 are data, unless the header so far lacks its distillation.
    if "50" in cells and is_complete(layout_of(grid, header, below, expected).inputs):
        return False
    first_column = min(filled(grid[index])[0] for index in header)
    return not _count_numbers(cells) and any(map(_qualifies, grid[below][first_column + 1 :]))


def _gives_conditions(cells: list[str]) -> bool:
    label, *rest = cells
    return (
        says("conditions", fold(label))
        and bool(rest)
        and all(is_empty(text) or read_temperature(text, worded=True) is not None for text in rest)
    )


def _are_limits(cells: list[str]) -> bool:
    bounds = [says("bound", fold(cell)) for cell in cells if not is_empty(cell)]
    return len(bounds) > 2 and all(bounds)


def is_limit_label(text: str) -> bool:
    return is_one_of("rows.limit", text) or starts_with("rows.limit_begins", text)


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
            says("quantity.distillation", fold(above[places[0]]))
            and read_heading(header[beneath[0]]).bare
        )
    for place in places:
        folded = fold(above[place])
        if (
            says("quantity.distillation", folded)
            or _qualifies(above[place])
            or split_units(folded)[0]
        ):
            return True
    return len(places) > 1 and (places[0] < beneath[0] or is_row_of_marks(above))


def layout_of(grid: Grid, header_rows: list[int], end: int, expected: Sequence[str]) -> RowLayout:
    columns = columns_of([grid[index] for index in header_rows])
    named = max(filled(grid[index])[-1] for index in header_rows) + 1
    return RowLayout(
        columns, named, header_rows, end, inputs_of(columns, expected), grid[: header_rows[0]]
    )
