"""PDFs that hold text. A scan is refused."""

import logging
import re
import zlib
from collections.abc import Iterator, Sequence
from itertools import dropwhile
from pathlib import Path
from typing import Any

import pdfplumber

from netheat._errors import NetheatError
from netheat._i18n import Message, joined
from netheat._reading.cells.cell import parse_number
from netheat._reading.formats.documents.flow import Block, Box, Rows, check_size, document_tables
from netheat._reading.formats.refusals import DAMAGED
from netheat._reading.layout.samples_in_rows import numbers_the_columns
from netheat._reading.options import ReadOptions
from netheat._reading.printed.lines import Character, Line, lines_of
from netheat._reading.printed.ruled import (
    edges_of,
    inside,
    is_level,
    ruled_rows,
    ruled_tables,
)
from netheat._reading.printed.unruled import Passage, unruled_blocks
from netheat._reading.table import Table

_MOST_BYTES = 64 << 20
_MOST_UNPACKED = 16 << 20  # without pictures
_MOST_PAGES = 200
_MOST_MARKS = 30_000  # characters and lines on a page
_STREAM = re.compile(rb"stream\r?\n")
_FURNITURE = re.compile(
    r"(?i)\W*((стр(аница|\.)?|лист|page|p\.)\s*)?\d+(\s*(из|of|/)\s*\d+)?\W*|\W*(продолжение|окончание|.*\bcontinued)\b.*"
)
_NEXT_STEP = Message("type its values in, or ask for the original file")

# Its warnings are about fonts and colours, and would be printed in English.
logging.getLogger("pdfminer").addHandler(logging.NullHandler())


def read_pdf(path: Path, options: ReadOptions) -> list[Table]:
    check_size(path.stat().st_size, _MOST_BYTES)
    _check_unpacked(path.read_bytes())
    reader = _Pages()
    try:
        with pdfplumber.open(path) as document:
            if len(document.pages) > _MOST_PAGES:
                raise NetheatError(
                    Message("the PDF has more than {most} pages; split it", most=_MOST_PAGES)
                )
            for page in document.pages:
                reader.read(page)
                page.close()
    except NetheatError:
        raise
    except Exception as error:  # pdfminer has many kinds
        locked = re.search("Password|Encrypt", repr(error))
        protected = Message("the PDF is protected by a password; save a copy without one")
        raise NetheatError(protected if locked else DAMAGED) from None
    blocks = list(reader.blocks())
    if not blocks:
        cause = Message("the PDF is a scan, or its text cannot be copied")
        raise NetheatError(joined([cause, _NEXT_STEP], "; "))
    tables = document_tables(blocks, "PDF", options)
    if reader.pictured:
        tables[0].notices.add(
            Message(
                "pages that are pictures: {numbers}; any text over them was read, so check it "
                "against the page",
                numbers=joined(reader.pictured),
            )
        )
    return tables


def _check_unpacked(data: bytes) -> None:
    """pdfminer unpacks a stream whole, however large."""
    total, view = 0, memoryview(data)
    for start in (match.end() for match in _STREAM.finditer(data)):
        if b"/Image" in data[max(start - 500, 0) : start].rpartition(b" obj")[2].replace(
            b"/ImageB", b""
        ):
            continue
        packed = view[start : max(data.find(b"endstream", start), start)]
        while packed and packed[0] == ord("x"):  # the mark of zlib, which may be applied again
            try:
                packed = memoryview(zlib.decompressobj().decompress(packed, _MOST_UNPACKED + 1))
            except zlib.error:
                break
            total += len(packed)
            check_size(total, _MOST_UNPACKED)


class _Pages:
    def __init__(self) -> None:
        self.pictured: list[int] = []
        self._pages: list[list[tuple[Passage, Rows]]] = []  # each ruled table, and the lines above
        self._edges: list[float] = []

    def read(self, page: Any) -> None:
        if sum(map(len, page.objects.values())) > _MOST_MARKS:
            cause = Message("page {number} is too intricate for a table", number=page.page_number)
            raise NetheatError(joined([cause, _NEXT_STEP], "; "))
        characters = list(_legible(page.dedupe_chars().chars))
        area = sum(image["width"] * image["height"] for image in page.images)
        legible = sum(each["text"] == "\ufffd" for each in characters) * 2 < len(characters)
        if area > 0.7 * page.width * page.height or (not legible and (page.images or characters)):
            self.pictured.append(page.page_number)
        if legible:
            self._pages.append(list(self._parts(page, characters)))

    def _parts(self, page: Any, characters: list[Character]) -> Iterator[tuple[Passage, Rows]]:
        tables = sorted(ruled_tables(page, characters), key=lambda table: table.bbox[1])
        free = (each for each in characters if not any(inside(each, t.bbox) for t in tables))
        lines = lines_of(filter(is_level, free))
        lines = [line for line in lines if not _is_furniture(line, lines)]
        for table in tables:
            self._edges = edges_of(table, self._edges)
            count = sum(line.top < table.bbox[1] for line in lines)
            yield lines[:count], ruled_rows(table, self._edges, characters)
            lines = lines[count:]
        yield lines, []

    def blocks(self) -> Iterator[Block]:
        passages = iter(unruled_blocks([lines for page in self._pages for lines, _ in page]))
        seen: set[str] = set()
        for page in self._pages:
            blocks = [block for _, rows in page for block in (*next(passages), rows) if block]
            yield from _without_repeats(blocks, seen)
            for block in blocks:
                seen.update(
                    [block] if isinstance(block, str) else [*map(str, block), *map(_label, block)]
                )


def _is_furniture(line: Line, lines: Passage) -> bool:
    """A page's number, or a word that the table is continued."""
    return line in (*lines[:2], lines[-1]) and _FURNITURE.fullmatch(line.text) is not None


def _without_repeats(blocks: list[Block], seen: set[str]) -> list[Block]:
    """A table that goes on loses its repeated header. A new title or the same rows start afresh."""
    for at, block in enumerate(blocks):
        if not isinstance(block, str):
            fresh = list(dropwhile(lambda row: _is_header(row) and str(row) in seen, block))
            return [fresh, *blocks[at + 1 :]] if fresh and _label(fresh[0]) not in seen else blocks
        if block not in seen:
            break
    return blocks


def _texts(row: Sequence[Box]) -> list[str]:
    return [str(block) for box in row for block in box.blocks if block]


def _is_header(row: Sequence[Box]) -> bool:
    texts = _texts(row)
    return numbers_the_columns(texts) or not any(map(parse_number, texts[1:]))


def _label(row: Sequence[Box]) -> str:
    return max(_texts(row), key=lambda text: sum(map(str.isalpha, text)), default="")


def _legible(characters: Sequence[Character]) -> Iterator[Character]:
    """Not a slanting watermark, nor the guesses that Tesseract lays over a scan."""
    for each in characters:
        along, across = map(abs, each["matrix"][:2])
        slanting = min(along, across) > 0.02 * max(along, across)
        if each["text"].strip() and not slanting and "GlyphLess" not in each["fontname"]:
            yield each | {"text": "\ufffd"} if each["text"].startswith("(cid:") else each
