"""Finds where one certificate ends and the next begins, down one sheet or document."""

import re
from dataclasses import dataclass, field
from itertools import pairwise, takewhile

from netheat._methods.catalog import INPUT_OF, POINTS
from netheat._reading.layout.certificate.properties import is_other_product
from netheat._reading.layout.certificate.rows import (
    code_among,
    has_header,
    input_in,
    is_header,
    opening_of,
)
from netheat._reading.layout.samples_in_rows import RowLayout, filled, is_number
from netheat._reading.layout.title_block import NAMES, title_details
from netheat._reading.layout.title_labels import label_role
from netheat._reading.table import Grid
from netheat._reading.words.marks import Kind, read_mark
from netheat._reading.words.phrases import says
from netheat._reading.words.tokens import fold

_ROWS_SEARCHED = 100
_CAPTIONS = "layout.caption layout.retest layout.this_fuel simulated"


@dataclass
class Page:
    """A table with the lines around it: rows `start` to `stop`."""

    start: int
    stop: int
    roles: set[str]  # of the inputs that it gives
    above: Grid  # the rows over its first input
    group: str = ""  # the row that heads it under a header that other samples share
    header: list[str] = field(default_factory=list)

    @property
    def captions(self) -> list[str]:
        """The two lines over its header, and the row that heads its group."""
        over = (
            takewhile(lambda row: not is_header(row), self.above) if has_header(self.above) else ()
        )
        texts = ["".join(row) for row in over if len(filled(row)) == 1]
        return [*texts[-2:], *filter(None, [self.group])]


def side_by_side(grid: Grid) -> Grid:
    """Moves a table that stands right of another, under the same header, below it."""
    for row in grid[:_ROWS_SEARCHED]:
        if not is_header(row):
            continue
        cells = [fold(cell) for cell in row]
        first = next(at for at, cell in enumerate(cells) if says("property", cell))
        again = [
            at for at in range(first + 2, len(cells)) if cells[at] == cells[first] != cells[at - 1]
        ]
        cuts = [0, *(at - bool(says("ordinal", cells[at - 1])) for at in again), None]
        if again:
            return [each[start:stop] for start, stop in pairwise(cuts) for each in grid]
    return grid


def without_instruments(grid: Grid) -> Grid:
    """A list of instruments may name properties beside its serial numbers."""
    listed = {
        to
        for at, row in enumerate(grid)
        if _lists_instruments(row)
        for to in takewhile(
            lambda to: len(filled(grid[to])) > 1 and not is_header(grid[to]),
            range(at + 1, len(grid)),
        )
    }
    return [[] if at in listed else row for at, row in enumerate(grid)]


def _lists_instruments(row: list[str]) -> bool:
    cells = [cell for cell in row if cell]
    return (
        len(cells) > 2
        and not any(map(is_number, cells))
        and any(says("layout.other_table", cell) for cell in cells)
        and not any(says("result", cell) for cell in cells)
    )


def find_pages(grid: Grid) -> list[Page]:
    """A page starts at a header, or at a title or name such as stands above the first one."""
    inputs = {at: role for at, row in enumerate(grid) if (role := input_in(row))}
    if not inputs:
        return [Page(0, len(grid), set(), [])]
    top, groups = grid[: min(inputs)], _group_rows(grid, inputs)
    gaps = [range(before + 1, after) for before, after in pairwise(inputs) if after > before + 1]
    openings = ({opening_of(row) for row in top} | {"header"}) - {None}
    over_opening = list(takewhile(lambda row: not opening_of(row), top))
    starts = [0]
    for gap in gaps:
        found = (at for at in gap if at in groups or opening_of(grid[at]) in openings)
        if (at := next(found, None)) is not None:
            starts.append(_captioned(grid, _above(grid, over_opening, gap.start - 1, at), gap))
    pages = []
    for start, stop in pairwise([*starts, len(grid)]):
        own = [at for at in range(start, stop) if at in inputs]
        above = grid[start : own[0]]
        group = [" ".join(filter(None, grid[at])) for at in range(start, own[0]) if at in groups]
        header = next(
            (_titles(row) for row in above if opening_of(row) in openings and is_header(row)), []
        )
        pages.append(
            Page(start, stop, {inputs[at] for at in own}, above, "".join(group[-1:]), header)
        )
    return pages


def _captioned(grid: Grid, start: int, gap: range) -> int:
    """The line over a header is its caption if it says whose, or of what, the results are."""
    above = [at for at in range(gap.start, start) if any(grid[at])]
    for at in reversed(above[-2:]) if is_header(grid[start]) else ():
        text = "".join(grid[at])
        if len(filled(grid[at])) > 1:
            break
        is_short = len(text) < 100 and not says("aside", text)
        if _whose(text) or is_other_product(text) or (is_short and says(_CAPTIONS, text)):
            return at
    return start


def _whose(caption: str) -> Kind | None:
    mark = read_mark(caption)
    return mark.kind if mark and not label_role(caption) else None


def _group_rows(grid: Grid, inputs: dict[int, str]) -> set[int]:
    """The rows that each head one sample's results, as in a report grouped by document."""
    first = min(inputs)
    body = max((at + 1 for at in range(first) if is_header(grid[at])), default=0)
    texts = {
        at: " ".join(filter(None, row)) for at, row in enumerate(grid[body:], body) if any(row)
    }
    valued = {at for at in texts if any(map(is_number, grid[at][filled(grid[at])[0] + 1 :]))}
    follows = {at: _label(grid[below]) for at, below in pairwise(texts)}
    bare = [at for at in follows if at not in valued and not is_header(grid[at])]
    heads = [
        at
        for at in bare
        if at < min(valued, default=0) and not says("quantity.distillation", texts[at])
    ]
    for head in reversed(heads[-3:]):
        others = [at for at in bare if at > first and texts[at] != texts[head]]
        shape = re.sub(r"\d+", "0", texts[head])
        twins = [at for at in others if body and re.sub(r"\d+", "0", texts[at]) == shape]
        # Rows that are less alike must prove themselves: the same inputs follow each.
        word = _first_word(grid[head])
        akin = [
            at for at in others if follows[at] == follows[head] or _first_word(grid[at]) == word
        ]
        runs = [
            {role for at, role in inputs.items() if start < at < stop}
            for start, stop in pairwise([head, *akin[:20], akin[20] if akin[20:] else len(grid)])
        ]
        if body and any(len(one & other) > 1 for one, other in pairwise(runs)):
            return {head, *akin}
        if twins and not says("layout.part layout.caption", texts[head]):
            return {head, *twins}
    return set()


def _label(row: list[str]) -> str:
    return next((cell for cell in row if cell and not is_number(cell)), "")


def set_aside(pages: list[Page]) -> dict[int, str]:
    """By position, the pages that hold no results of a sample's own, with their captions.

    These are the supplier's table beside the lab's, and one about another product.
    """
    whose = [{_whose(text): text for text in page.captions} for page in pages]
    other = {
        at: caption
        for at, page in enumerate(pages)
        for caption in (*page.captions, *(cell for cell in page.header if says("property", cell)))
        if is_other_product(caption)
    }
    # Under a title of its own, another product is a sample of its own.
    titled = {at for at in other if _names(pages[at]) not in ({}, _names(pages[at - 1])) and at}
    titled |= {0} if pages[1:] and _names(pages[1]) not in ({}, _names(pages[0])) else set()
    found = {at: other[at] for at in other.keys() - titled} if len(other) < len(pages) else {}
    if any(Kind.OWN in each for each in whose):
        found |= {at: each[Kind.SUPPLIER] for at, each in enumerate(whose) if Kind.SUPPLIER in each}
    return found


def _names(page: Page) -> dict[str, str]:
    names = {role: text for role, text in title_details(page.above).items() if role in NAMES}
    return names | ({"code": code} if (code := page.group or code_among(page.above)) else {})


def by_certificate(pages: list[Page]) -> list[list[Page]]:
    """A new one starts where an input comes again, or another sample is named."""
    found: list[list[Page]] = []
    seen, names = set[str](), dict[str, str]()
    for page in pages:
        own = _names(page) if pages[1:] else {}
        other_sample = any(names.get(role, text) != text for role, text in own.items())
        # A second distillation, by another method, is the same sample's.
        only_distilled = {INPUT_OF[role] for role in page.roles} <= set(POINTS)
        again = seen & page.roles and not (only_distilled and seen - page.roles)
        retested = any(says("layout.retest", caption) for caption in page.captions)
        if not found or (again and not retested) or other_sample:
            found.append([])
            seen, names = set(), {}
        found[-1].append(page)
        seen, names = seen | page.roles, own | names
    return found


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


def _titles(header: list[str]) -> list[str]:
    return header[: filled(header)[-1] + 1]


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
