"""The columns of a header of one row or several."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from netheat._reading.table import Column, Grid, named_apart
from netheat._reading.words.details import detail_role
from netheat._reading.words.headers import is_bare, read_heading, subject
from netheat._reading.words.marks import Kind, Mark, read_mark
from netheat._reading.words.phrases import says, without
from netheat._reading.words.tokens import fold
from netheat._reading.words.units import split_units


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
    _complete_from_the_left(columns)
    return named_apart(
        [
            replace(column, cells=tuple("".join(row[at : at + 1]) for row in rows))
            for at, column in enumerate(columns)
        ]
    )


def _column(cells: list[str], top: int) -> Column:
    parts = list(dict.fromkeys(cell for cell in cells[top:] if cell.strip()))
    context = " ".join(cell.strip() for cell in cells[:top] if cell.strip())
    own = parts[0] if len(parts) == 1 else " ".join(part.strip() for part in parts)
    heading = read_heading(own, context)
    stands_alone = heading.role and not heading.bare and heading == read_heading(own)
    name = own if stands_alone or not (context and is_bare(fold(own))) else f"{context} {own}"
    # "Method" and "Unit" under "Sample" are the labels of their rows.
    labelled = len(parts) > 1 and detail_role(parts[0]) and all(map(_labels_a_row, parts[1:]))
    return Column(name, heading, context, header=parts[0] if labelled else None)


def _labels_a_row(text: str) -> bool:
    return any(says(word, fold(text)) for word in ("method", "unit", "conditions"))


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


def _complete_from_the_left(columns: list[Column]) -> None:
    """ "Mean" after two determinations, and "reduced to 20 °C" after a density, name no input."""
    for index, column in enumerate(columns[1:], 1):
        before, folded = columns[max(index - 2, 0) : index], fold(column.name)
        last = before[-1]
        if column.heading.input:
            continue
        if index > 1 and last.heading.input and before[0].heading.role == last.heading.role:
            # An unknown word under their heading is checked by its values.
            under = last.sub and column.context == last.context and not _has_mean(before)
            if read_mark(folded) == Mark(Kind.MEAN) and not column.context:
                columns[index] = replace(column, heading=last.heading, sub=column.name)
            elif under and len(folded) > 1 and not says("other.any", folded):
                columns[index] = replace(column, heading=last.heading)
        bare = not subject(without("reduced", folded))
        if (
            bare
            and says("reduced", folded)
            and any(each.heading.input == "density" for each in before)
        ):
            heading = read_heading(f"density {column.name}")
            columns[index] = column if heading.timeless else replace(column, heading=heading)


def _has_mean(columns: list[Column]) -> bool:
    return any(read_mark(column.sub) == Mark(Kind.MEAN) for column in columns)


def _is_unknown(text: str) -> bool:
    return bool(text) and not is_bare(fold(text)) and not read_heading(text).role
