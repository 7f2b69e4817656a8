"""HTML, which 1С and web systems often name .xls."""

import re
from collections.abc import Iterator
from contextlib import suppress
from html.parser import HTMLParser
from itertools import islice, repeat
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, SubElement

from netheat._errors import NetheatError
from netheat._files.encoding import detect_encoding, undecodable
from netheat._i18n import Message
from netheat._notices import Notices
from netheat._reading import ceilings
from netheat._reading.formats.documents.flow import (
    MOST_CELLS,
    PICTURE,
    Block,
    Box,
    Rows,
    check_cells,
    check_nesting,
    check_size,
    sheet_of,
)
from netheat._reading.formats.documents.web_styles import (
    Look,
    Rules,
    Style,
    content_of,
    is_blank,
    is_gone,
)
from netheat._reading.formats.grid import Sheet, lowered, raised, struck
from netheat._reading.formats.refusals import DAMAGED

_MOST_BYTES = 32 << 20
_DEEPEST = 200  # deeper elements stand side by side, as in a browser
_CHARSET = re.compile(rb"""<meta[^>]+charset\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
_CELLS, _GROUPS = ("td", "th"), ("thead", "tbody", "tfoot")
_PICTURES = ("img", "svg", "canvas", "object", "embed", "iframe")
_VOID = {"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "wbr"}
_CLOSE_THEIR_LIKE = {"p", "li", "dt", "dd", "option"}
_OUTSIDE_STYLES = Message(
    "the page's style sheet is in another file, and may hide, strike or raise some figures; "
    "check the values against the page"
)


def read_web_page(path: Path, encoding: str | None) -> Sheet:
    check_size(path.stat().st_size, _MOST_BYTES)
    notices = Notices()
    return sheet_of(web_blocks(_decoded(path, encoding), notices), "HTML", notices)


def web_blocks(text: str, notices: Notices) -> list[Block]:
    for tags in ("t[dh]", "p|br|div|li"):
        found = re.finditer(rf"<(?:{tags})[\s/>]", text, re.IGNORECASE)
        check_cells(sum(1 for _ in islice(found, MOST_CELLS + 1)))
    tree = _Tree()
    tree.feed(text)
    tree.close()
    if any(each.tag == "table" for each in tree.open):
        raise NetheatError(DAMAGED)
    root = tree.open[0]
    linked = re.search(r"(?i)<link[^>]{1,300}stylesheet|@import", text) is not None
    page = _Page(Rules(root), linked, notices)
    page.walk(root, page.rules.wrapped(root), Look(ground=None) if linked else Look())
    return page.blocks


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


class _Tree(HTMLParser):
    """Closes tags as a browser does, so that those which are left open lose no rows."""

    def __init__(self) -> None:
        super().__init__()
        self.open = [SubElement(html := Element("html"), "body")]
        self.open.insert(0, html)
        self._cells = 0

    def _find(self, tags: tuple[str, ...], stops: tuple[str, ...] = ("table",)) -> int:
        """The depth of the nearest that is open, or 0."""
        for depth in range(len(self.open) - 1, 1, -1):
            if self.open[depth].tag in tags:
                return depth
            if self.open[depth].tag in stops:
                break
        return 0

    def _return_to(self, tags: tuple[str, ...], implied: str) -> None:
        if not self._find(tags):
            self.handle_starttag(implied, [])
        del self.open[self._find(tags) + 1 :]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value or "" for name, value in reversed(attrs)}
        if tag in ("html", "body"):
            self.open[tag == "body"].attrib |= attributes
        if tag in ("html", "head", "body"):
            return
        if tag in (*_CELLS, "tr", *_GROUPS):
            if not (table := self._find(("table",))):
                return
            if tag in _CELLS:
                self._cells += _span(attributes.get("colspan"))
                check_cells(self._cells)
                self._return_to(("tr",), "tr")
            elif tag == "tr":
                self._return_to(_GROUPS, "tbody")
            else:
                del self.open[table + 1 :]
        elif tag == "table":
            self.handle_endtag("p")
            check_nesting(1 + sum(each.tag == "table" for each in self.open))
        elif (tag in _CLOSE_THEIR_LIKE and self.open[-1].tag == tag) or len(self.open) > _DEEPEST:
            self.open.pop()
        element = SubElement(self.open[-1], tag, attributes)
        if tag not in _VOID:
            self.open.append(element)

    def handle_endtag(self, tag: str) -> None:
        of_table = tag in (*_CELLS, "tr", *_GROUPS, "table")
        if depth := self._find((tag,), ("table",) if of_table else ("table", *_CELLS)):
            del self.open[depth:]

    def handle_data(self, data: str) -> None:
        parent = self.open[-1]
        before = (parent[-1].tail if len(parent) else parent.text) or ""
        if len(before) > 4 * ceilings.LONGEST_CELL and parent.tag not in ("script", "style"):
            raise NetheatError(ceilings.LONG_CELL)
        if len(parent):
            parent[-1].tail = before + data
        else:
            parent.text = before + data


class _Page:
    def __init__(self, rules: Rules, linked: bool, notices: Notices) -> None:
        self.rules, self._linked, self._notices = rules, linked, notices
        self.blocks: list[Block] = []  # where text goes now: the page's, or a cell's
        self._rows: Rows = []  # of the innermost table
        self._text: list[str] = []
        self._base: int | None = None

    def walk(self, element: Element, wrapper: Any, look: Look, blank: bool = False) -> None:
        tag, styles = element.tag, self.rules.styles(element, wrapper)
        style, of_table = styles[None], tag in (*_CELLS, "tr", *_GROUPS, "table")
        if style and is_gone(style):
            if of_table and tag not in _CELLS and re.search(r"\d", "".join(element.itertext())):
                self._notices.choice(Message("rows that the page hides are not read"))
            return
        apart = of_table or tag == "html" or style.get("display") in ("block", "flex", "list-item")
        if style:
            look = look.under(style, not apart)
            blank = blank or is_blank({"display": "table", **style} if of_table else style)
        if apart:
            self._end_paragraph()
        elif self._linked and "class" in element.attrib and (element.text or "").isdigit():
            neighbours = "".join(self._text[-1:])[-1:] + (element.tail or "")[:1]
            if any(map(str.isdigit, neighbours)):
                self._notices.choice(_OUTSIDE_STYLES)

        blocks, rows = self.blocks, self._rows
        if tag == "table":
            self._rows = []
        elif tag == "tr":
            rows.append([])
        elif tag in _CELLS:
            rows[-1].append(Box([], _span(element.get("colspan")), _span(element.get("rowspan"))))
            self.blocks = rows[-1][-1].blocks
        self._generated(styles.get("before"), look, blank)
        self._content(element, wrapper, look, blank)
        self._generated(styles.get("after"), look, blank)
        if apart:
            self._end_paragraph()
        if tag == "table":
            blocks.append(self._rows)
        self.blocks, self._rows = blocks, rows

    def _content(self, element: Element, wrapper: Any, look: Look, blank: bool) -> None:
        if (text := _text_of_control(element)) is not None:
            self._add(text, look, blank)
            return
        folded = element.tag in ("details", "dialog") and "open" not in element.attrib
        self._add(element.text, look, blank or folded)
        children: Iterator[Any] = wrapper.iter_children() if wrapper else repeat(None)
        for child, inner in zip(element, children, strict=False):
            if not folded or child.tag == "summary":
                self.walk(child, inner, look, blank)
                self._add(child.tail, look, blank or folded)

    def _generated(self, style: Style | None, look: Look, blank: bool) -> None:
        if style and not is_gone(style):
            self._add(content_of(style), look.under(style, True), blank or is_blank(style))

    def _add(self, text: str | None, look: Look, blank: bool) -> None:
        if text and not blank and look.shows:
            if self._base is None and text.strip():
                self._base = look.level  # a shift that a whole paragraph has is no mark
            if abs(look.level) > 1 or look.level not in (0, self._base):
                text = raised(text) if look.level > 0 else lowered(text, "".join(self._text[-1:]))
            self._text.append(struck(text) if look.struck and text != PICTURE else text)

    def _end_paragraph(self) -> None:
        if self._text and (text := " ".join("".join(self._text).split())):
            self.blocks.append(text)
        self._text, self._base = [], None


def _text_of_control(element: Element) -> str | None:
    """None for an element that shows its own content."""
    if element.tag in _PICTURES:
        speck = any(re.fullmatch(r"\d(px)?", element.get(side, "")) for side in ("width", "height"))
        return "" if speck else PICTURE
    if element.tag == "select":
        options = list(element.iter("option"))
        chosen = [each for each in options if "selected" in each.attrib][-1:] or options[:1]
        return "".join(each.get("label") or "".join(each.itertext()) for each in chosen)
    if element.tag != "input":
        return None
    kind = element.get("type", "").lower()
    if kind in ("checkbox", "radio"):
        return "☒" if "checked" in element.attrib else "☐"
    silent = kind in ("hidden", "password", "submit", "button", "reset", "image", "range")
    return "" if silent else element.get("value", "")
