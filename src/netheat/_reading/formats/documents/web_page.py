"""HTML, which 1С and web systems often name .xls.

The parser of the standard library builds no tree, so tags that are never closed lose no rows.
"""

import re
from contextlib import suppress
from html.parser import HTMLParser
from pathlib import Path

from netheat._errors import NetheatError
from netheat._files.encoding import detect_encoding, undecodable
from netheat._reading.formats.documents.flow import (
    Block,
    Box,
    Rows,
    check_nesting,
    check_size,
    document_tables,
    raised,
)
from netheat._reading.formats.refusals import DAMAGED
from netheat._reading.options import ReadOptions
from netheat._reading.table import Table

_MOST_BYTES = 32 << 20
_UNSEEN = {"script", "style", "title", "xml", "template", "del", "s", "strike"}
_BREAKS = {"p", "div", "br", "li", "hr", "caption", "dt", "dd", *(f"h{n}" for n in range(1, 7))}
_INLINE = {"span", "font", "a", "b", "i", "sup", "small"}
_CHARSET = re.compile(rb"""<meta[^>]+charset\s*=\s*["']?([\w-]+)""", re.IGNORECASE)


def read_web_page(path: Path, options: ReadOptions) -> list[Table]:
    check_size(path.stat().st_size, _MOST_BYTES)
    page = _Page()
    page.feed(_decoded(path, options.encoding))
    page.close()
    if page.tables:  # one is still open
        raise NetheatError(DAMAGED)
    return document_tables(page.blocks, "HTML", options)


def _decoded(path: Path, stated: str | None) -> str:
    """A page's own word on its encoding is often wrong, so it only picks among code pages."""
    data, encoding = path.read_bytes(), detect_encoding(path, stated)
    declared = _CHARSET.search(data[:4096])
    if declared and encoding.code_page and not stated:
        with suppress(NetheatError):
            own = detect_encoding(path, declared[1].decode())
            encoding = (
                own if own.code_page and own.name not in ("cp1252", "iso8859-1") else encoding
            )
    try:
        return data[encoding.skip :].decode(encoding.name)
    except UnicodeDecodeError as error:
        raise undecodable(encoding, data.count(b"\n", 0, error.start) + 1) from None


def _span(text: str | None) -> int:
    digits = re.match(r"\s*([0-9]{1,6})", text or "")
    return max(int(digits[1]), 1) if digits else 1


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.blocks: list[Block] = []
        self.tables: list[Rows] = []  # those that are open
        self._targets = [self.blocks]  # where text goes, inside each open table
        self._text: list[str] = []
        self._marks: list[tuple[str, str]] = []  # open inline tags: "unseen", "raised" or ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        if tag in _BREAKS or tag in ("table", "tr", "td", "th"):
            self._end_paragraph()
        if tag == "table":
            self.tables.append([])
            self._targets.append(self._targets[-1])
            check_nesting(len(self.tables))
        elif tag == "tr" and self.tables:
            self.tables[-1].append([])
        elif tag in ("td", "th") and self.tables:
            box = Box([], _span(attributes.get("colspan")), _span(attributes.get("rowspan")))
            if not self.tables[-1]:
                self.tables[-1].append([])
            self.tables[-1][-1].append(box)
            self._targets[-1], self._marks = box.blocks, []
        elif tag in _UNSEEN or tag in _INLINE:
            style = (attributes.get("style") or "").lower().replace(" ", "")
            unseen = tag in _UNSEEN or "display:none" in style
            lifted = tag == "sup" or "vertical-align:super" in style
            self._marks[100:] = [(tag, "unseen" if unseen else "raised" if lifted else "")]

    def handle_endtag(self, tag: str) -> None:
        if tag in _BREAKS or tag in ("table", "td", "th"):
            self._end_paragraph()
        if tag == "table" and self.tables:
            self._targets.pop()
            self._targets[-1].append(self.tables.pop())
        if opened := [at for at, (name, _) in enumerate(self._marks) if name == tag]:
            del self._marks[opened[-1] :]

    def handle_data(self, data: str) -> None:
        marks = {mark for _, mark in self._marks}
        if "unseen" not in marks:
            self._text.append(raised(data) if "raised" in marks else data)

    def close(self) -> None:
        super().close()
        self._end_paragraph()

    def _end_paragraph(self) -> None:
        if text := " ".join("".join(self._text).split()):
            self._targets[-1].append(text)
        self._text = []
