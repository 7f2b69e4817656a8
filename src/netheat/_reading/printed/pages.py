"""Joins the pages of a PDF into one run of paragraphs and tables. A scan is refused."""

import re
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import dropwhile
from pathlib import Path

from netheat._errors import NetheatError
from netheat._i18n import Message, joined
from netheat._notices import Notices
from netheat._reading.cells.cell import parse_number
from netheat._reading.cells.statuses import voids
from netheat._reading.formats.documents.flow import Block, Box, Rows, check_size, sheet_of, text_of
from netheat._reading.formats.documents.pdf import MOST_BYTES, pages_of
from netheat._reading.formats.documents.pdf_ink import NEXT_STEP
from netheat._reading.formats.documents.pdf_page import Page, holds
from netheat._reading.formats.grid import ILLEGIBLE, Sheet, unstruck
from netheat._reading.layout.samples_in_rows import numbers_the_columns
from netheat._reading.printed.lines import Line, lines_of
from netheat._reading.printed.ruled import edges_of, ruled_rows, ruled_tables
from netheat._reading.printed.unruled import Passage, unruled_blocks

_FURNITURE = re.compile(
    r"(?i)\W*((стр(аница|\.)?|лист|page|p\.)\s*)?\d+(\s*(из|of|/)\s*\d+)?\W*|\W*(продолжение|окончание|.*\bcontinued)\b.*"
)


def read_pdf(path: Path) -> Sheet:
    check_size(path.stat().st_size, MOST_BYTES)
    notices, reader = Notices(), _Pages()
    with closing(pages_of(path.read_bytes(), notices)) as pages:
        for page in pages:
            reader.read(page)
    blocks = list(reader.blocks())
    if not blocks:
        cause = Message("the PDF is a scan, or its text cannot be copied")
        raise NetheatError(joined([cause, NEXT_STEP], "; "))
    if reader.pictured:
        notices.add(
            Message(
                "pages that are pictures: {numbers}; only text that is drawn over them was read",
                numbers=joined(reader.pictured),
            )
        )
    if reader.hiding:
        notices.choice(
            Message(
                "pages that store figures which do not show: {numbers}; only what shows was read",
                numbers=joined(reader.hiding),
            )
        )
    return sheet_of(blocks, "PDF", notices, path)


class _Pages:
    def __init__(self) -> None:
        self.pictured: list[int] = []
        self.hiding: list[int] = []
        # Of each page, each ruled table and the lines above it.
        self._pages: list[tuple[Page, list[Block], list[tuple[Passage, Rows]]]] = []
        self._edges: list[float] = []

    def read(self, page: Page) -> None:
        legible = sum(each.text == ILLEGIBLE for each in page.glyphs) * 2 < len(page.glyphs)
        if page.is_picture or (not legible and (page.pictures or page.glyphs)):
            self.pictured.append(page.number)
        elif page.hides_figures:
            self.hiding.append(page.number)
        if legible:
            around: list[Block] = [each.text for each in _without_furniture(lines_of(page.upright))]
            around += [page.stamp.strip()] * voids(page.stamp)
            bare = Page(page.number, turns=page.turns)  # so that its characters are let go of
            self._pages.append((bare, around, list(self._parts(page))))

    def _parts(self, page: Page) -> Iterator[tuple[Passage, Rows]]:
        tables = ruled_tables(page)
        free = (each for each in page.glyphs if not any(holds(t.box, each.box) for t in tables))
        lines = _without_furniture(lines_of(each for each in free if not each.turns))
        for table in tables:
            self._edges = edges_of(table, self._edges)
            count = sum(line.top < table.box[1] for line in lines)
            yield lines[:count], ruled_rows(table, self._edges, page)
            lines = lines[count:]
        yield lines, []

    def blocks(self) -> Iterator[Block]:
        passages = [(lines, page) for page, _, parts in self._pages for lines, _ in parts]
        unruled, seen = iter(unruled_blocks(passages)), set[object]()
        for _, blocks, parts in self._pages:
            blocks += [block for _, rows in parts for block in (*next(unruled), rows) if block]
            yield from _without_repeats(blocks, seen)
            for block in blocks:
                if isinstance(block, list):
                    seen.update(map(_texts, block), map(_label, block))
                else:
                    seen.add(text_of([block]))


def _without_furniture(lines: list[Line]) -> list[Line]:
    """A page's number, or a word that the table is continued."""
    edges = (*lines[:2], *lines[-1:])
    return [line for line in lines if not (line in edges and _FURNITURE.fullmatch(line.text))]


def _without_repeats(blocks: list[Block], seen: set[object]) -> list[Block]:
    """A table that goes on loses its repeated header. A new title or the same rows start afresh."""
    for at, block in enumerate(blocks):
        if isinstance(block, list):
            fresh = list(dropwhile(lambda row: _is_header(row) and _texts(row) in seen, block))
            return [fresh, *blocks[at + 1 :]] if fresh and _label(fresh[0]) not in seen else blocks
        if text_of([block]) not in seen:
            break
    return blocks


def _texts(row: Sequence[Box]) -> tuple[str, ...]:
    return tuple(text_of(box.blocks) for box in row)


def _is_header(row: Sequence[Box]) -> bool:
    texts = [unstruck(text) for text in _texts(row) if text]
    return numbers_the_columns(texts) or not any(map(parse_number, texts[1:]))


def _label(row: Sequence[Box]) -> str:
    return max(_texts(row), key=lambda text: sum(map(str.isalpha, text)), default="")
