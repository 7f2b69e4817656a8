"""The columns of a header of one row or several."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from netheat._reading.meaning.headers import is_bare, read_heading
from netheat._reading.meaning.marks import read_mark
from netheat._reading.meaning.vocabulary import fold, split_units
from netheat._reading.table import Column, Grid, named_apart


def stacks(rows: Grid) -> Iterator[tuple[list[str], int]]:
    """Each column's cells from the top down, and the level at which its own begin.

    A heading spans to its right for as long as columns start beneath it.
    """
    width = max(map(len, rows))
    spanning = [""] * len(rows)
    for cells in zip(*(row + [""] * (width - len(row)) for row in rows), strict=True):
        top = next((level for level, cell in enumerate(cells) if cell.strip()), 0)
        spanning[top:] = cells[top:]
        yield list(spanning), top


def is_row_of_marks(row: Sequence[str]) -> bool:
    """Whether a row reads 1 | 2 | ср., or по паспорту | фактически, beside other headings."""
    marks = [read_mark(cell) for cell in row if cell.strip()]
    known = [mark for mark in marks if mark]
    if any(not mark.bare for mark in known):
        return len(set(known)) > 1
    numbers = [mark.number for mark in known]
    in_runs = all(after in (1, before + 1) for before, after in pairwise([0, *numbers]))
    return in_runs and 2 in numbers and not (row[0].strip() and numbers.count(1) == 1)


def columns_of(rows: Grid) -> list[Column]:
    marked = [len(rows) > 1 and is_row_of_marks(row) for row in rows]
    columns: list[Column] = []
    for cells, top in stacks(rows):
        marks = [level for level, cell in enumerate(cells) if marked[level] and read_mark(cell)]
        plain = ["" if level in marks else cell for level, cell in enumerate(cells)]
        if marks and any(map(str.strip, plain)):
            columns.append(_marked(plain, top, " ".join(cells[at].strip() for at in marks)))
        else:
            columns.append(_column(cells, top))
    _share_headings(columns, list(stacks(rows)))
    return named_apart(columns)


def _column(cells: list[str], top: int) -> Column:
    parts = list(dict.fromkeys(cell for cell in cells[top:] if cell.strip()))
    context = " ".join(cell.strip() for cell in cells[:top] if cell.strip())
    own = parts[0] if len(parts) == 1 else " ".join(part.strip() for part in parts)
    heading = read_heading(own, context)
    stands_alone = heading.role and not heading.bare and heading == read_heading(own)
    name = own if stands_alone or not (context and is_bare(fold(own))) else f"{context} {own}"
    return Column(name, heading, context)


def _marked(cells: list[str], top: int, mark: str) -> Column:
    """The column that `cells` would make by themselves, told from its like by `mark`."""
    lowest = max(level for level, cell in enumerate(cells) if cell.strip())
    alone = _column(cells, min(top, lowest))
    context = " ".join(dict.fromkeys(cell.strip() for cell in cells if cell.strip()))
    heading = read_heading(f"{context} {mark}") if split_units(fold(mark))[0] else alone.heading
    return Column(f"{alone.name} {mark}", heading, context, sub=mark)


def _share_headings(columns: list[Column], stacked: list[tuple[list[str], int]]) -> None:
    """An input's heading over "ареометр | плотномер" makes an input of both."""
    first = ""
    for index, (cells, top) in enumerate(stacked):
        parts = [cell.strip() for cell in cells if cell.strip()]
        column, own = columns[index], parts[-1] if len(parts) > 1 else ""
        if not top:
            first = own
        elif _is_unknown(first) and _is_unknown(own) and not column.sub:
            name = f"{column.context} {own}"
            heading = read_heading(name)
            if heading.input and not split_units(fold(own))[0] & {"C", "F"}:
                columns[index] = Column(name, heading, column.context, sub=own)
                if not stacked[index - 1][1]:
                    columns[index - 1] = replace(columns[index - 1], sub=first)


def _is_unknown(text: str) -> bool:
    return bool(text) and not is_bare(fold(text)) and not read_heading(text).role
