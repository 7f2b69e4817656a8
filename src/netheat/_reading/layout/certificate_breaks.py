"""Finds where one certificate ends and the next begins, down one sheet or document."""

import re
from collections.abc import Sequence
from itertools import pairwise, takewhile

from netheat._reading.layout.samples_in_rows import RowLayout, filled, is_number
from netheat._reading.layout.title_block import NAMES, title_details
from netheat._reading.layout.title_labels import label_role
from netheat._reading.table import Grid
from netheat._reading.words.designations import designations
from netheat._reading.words.headers import read_heading
from netheat._reading.words.marks import Kind, read_mark
from netheat._reading.words.vocabulary import fold, pattern, says

_ROWS_SEARCHED = 100


def side_by_side(grid: Grid, lines: Sequence[int]) -> tuple[Grid, list[int]]:
    """Moves a table that stands right of another, under the same header, below it."""
    for row in grid[:_ROWS_SEARCHED]:
        cells = [fold(cell) for cell in row]
        first = next((at for at, cell in enumerate(cells) if says("property", cell)), None)
        if first is None or not is_header(row):
            continue
        again = [
            at for at in range(first + 2, len(cells)) if cells[at] == cells[first] != cells[at - 1]
        ]
        cuts = [0, *(at - bool(says("ordinal", cells[at - 1])) for at in again), None]
        if again:
            return [each[start:stop] for start, stop in pairwise(cuts) for each in grid], [
                *lines
            ] * (len(cuts) - 1)
    return grid, list(lines)


def without_other_tables(grid: Grid) -> tuple[Grid, list[int]]:
    """Blanks a list of instruments, and the supplier's table where the lab's own stands too.

    Also gives the rows that held the supplier's results.
    """
    captions = {
        at: mark.kind
        for at, row in enumerate(grid)
        if len(filled(row)) == 1 and has_header(grid[at + 1 : at + 3])
        if (mark := read_mark("".join(row))) and not label_role("".join(row))
    }
    supplied, listed = list[int](), list[int]()
    for at, row in enumerate(grid):
        if captions.get(at) == Kind.SUPPLIER and Kind.OWN in captions.values():
            first = next((to for to in range(at, len(grid)) if _input_in(grid[to])), at)
            below = takewhile(lambda to: not _opening(grid[to]), range(first, len(grid)))
            supplied += range(at, max((to for to in below if _input_in(grid[to])), default=at) + 1)
        elif _lists_instruments(row):
            listed += takewhile(
                lambda to: len(filled(grid[to])) > 1 and not is_header(grid[to]),
                range(at + 1, len(grid)),
            )
    blank = {*supplied, *listed}
    return [[] if at in blank else row for at, row in enumerate(grid)], supplied


def _lists_instruments(row: list[str]) -> bool:
    cells = [fold(cell) for cell in row if cell.strip()]
    return (
        len(cells) > 2
        and any(map(pattern("layout", "other_table").search, cells))
        and not any(is_number(cell) or says("result", cell) for cell in cells)
    )


def certificate_starts(grid: Grid) -> list[list[int]]:
    """For each certificate, its first row, and that of each further table with another header."""
    inputs = {at: role for at, row in enumerate(grid) if (role := _input_in(row))}
    if not inputs:
        return [[0]]
    top = grid[: min(inputs)]
    openings = {_opening(row) for row in top} - {None}
    over_opening = list(takewhile(lambda row: not _opening(row), top))
    pages = [0]
    for before, after in pairwise(inputs):
        found = [at for at in range(before + 1, after) if _opening(grid[at]) in openings]
        if found:
            pages.append(_above(grid, over_opening, before, found[0]))

    starts: list[list[int]] = []
    seen, names, header = set[str](), dict[str, str](), list[str]()
    for start, stop in pairwise([*pages, len(grid)]):
        own = {at: inputs[at] for at in range(start, stop) if at in inputs}
        above = grid[start : min(own)]
        own_names = {role: text for role, text in title_details(above).items() if role in NAMES}
        own_names |= {"code": code} if (code := code_among(above)) else {}
        own_header = next(
            (_titles(row) for row in above if is_header(row) and _opening(row) in openings), header
        )
        other_sample = any(names.get(role, text) != text for role, text in own_names.items())
        if not starts or seen & set(own.values()) or other_sample:
            starts.append([start])
            seen, names = set(), {}
        elif own_header != header:
            starts[-1].append(start)
        seen, names, header = seen | set(own.values()), own_names | names, own_header
    return starts


def protocol_starts(grid: Grid, layout: RowLayout) -> list[int]:
    """For samples in rows: where the header comes again under a title block of its own."""
    first, starts = layout.header_rows[0], [0]
    details = title_details(layout.title)
    again = (
        [at for at in range(layout.first_data_row, len(grid)) if grid[at] == grid[first]]
        if details
        else []
    )
    for before, at in pairwise([first, *again]):
        start = _above(grid, layout.title, before, at)
        if title_details(grid[start:at]) not in ({}, details):
            starts.append(start)
            details = title_details(grid[start:at])
    return starts


def _input_in(row: list[str]) -> str | None:
    """The input that a row gives a number for."""
    words = [cell for cell in row if cell.strip() and not is_number(cell)]
    if len(words) == sum(bool(cell.strip()) for cell in row):
        return None
    named = [heading for heading in map(read_heading, words) if heading.input]
    return next(
        (heading.role for heading in named if not (heading.vague and heading.methods)), None
    )


def _opening(row: list[str]) -> str | None:
    """Whether a row is a certificate's title, the header of its table, or its sample's name."""
    cells = [fold(cell) for cell in row if cell.strip()]
    labels = [cell for cell in cells if says("property", cell) and ":" not in cell]
    if labels and len(cells) > 1 and not any(map(is_number, cells)):
        # «Показатель прозрачности | прозрачное» is none, unless the first table starts so too.
        titled = any(
            says(word, cell)
            for word in ("result", "method", "unit", "limit")
            for cell in cells
            if cell != labels[0]
        )
        return "header" if titled else f"header {labels[0]}"
    if is_title(row):
        return "title"
    if code_among([row]):
        return "code"
    return "name" if title_details([row]).keys() & NAMES else None


def is_title(row: list[str]) -> bool:
    return any(label_role(re.split(r"[\d:]", cell)[0]) == "number" for cell in row if cell)


def is_header(row: list[str]) -> bool:
    return (_opening(row) or "").startswith("header")


def has_header(grid: Grid) -> bool:
    return any(map(is_header, takewhile(lambda row: not _input_in(row), grid)))


def code_among(grid: Grid) -> str:
    """The first row that holds nothing but a code such as J-101, which may name a sample."""
    texts = (" ".join(row).strip() for row in grid)
    codes = (
        text for text in texts if re.fullmatch(r"[^\W\d]{0,4}-?\d{3}[\w/-]*|[^\W\d]{1,4}-\d+", text)
    )
    return next((code for code in codes if not designations(code)), "")


def _titles(header: list[str]) -> list[str]:
    return [
        "" if says("property", fold(cell)) else fold(cell)
        for cell in header[: max(at for at, cell in enumerate(header) if cell.strip()) + 1]
    ]


def _above(grid: Grid, model: Grid, limit: int, opening: int) -> int:
    """Goes up from an opening, over rows like those that stand above the first one."""
    expected = [word for word in map(_first_word, model) if word]
    start = opening
    for at in range(opening - 1, limit, -1):
        word = _first_word(grid[at])
        if word and word not in expected:
            break
        if word:
            expected.remove(word)
            start = at
    return start


def _first_word(row: list[str]) -> str:
    words = " ".join(row).split()
    return re.sub(r"\d+", "0", words[0]) if words else ""
