"""DOCX, as it shows with its tracked changes accepted."""

import email
import email.policy
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import IO, Any, NamedTuple

from lxml import etree

from netheat._errors import NetheatError
from netheat._files.encoding import code_page_of
from netheat._i18n import Message, quoted
from netheat._notices import Notices
from netheat._reading.formats.documents.flow import (
    PICTURE,
    Block,
    Box,
    Rows,
    check_cells,
    check_nesting,
    check_size,
    mention_comment,
    sheet_of,
    text_of,
)
from netheat._reading.formats.documents.word_styles import (
    OFF,
    Numbering,
    Properties,
    W,
    is_on,
    name_of,
    parsed,
    properties,
    styles_of,
)
from netheat._reading.formats.grid import ILLEGIBLE, Sheet, lowered, raised, struck
from netheat._reading.formats.refusals import DAMAGED
from netheat._reading.formats.workbook.archive import Archive

_MOST_BYTES = 128 << 20  # unpacked, with pictures
_MOST_XML = 16 << 20
_ID = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
_SIGNS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# The Symbol font has its own characters where others have these, or at U+F000 above them.
_SYMBOLS = dict(zip("£³±°-<>r´»¸×", "≤≥±°-<>ρ×≈÷·", strict=True))
_SYMBOLS |= {each: each for each in "0123456789.,%()=+/ "}
_LEFT_OUT = {"del", "moveFrom", "rt", "sdtPr", "pPr", "rPr", "tcPr", "trPr", "tblPr", "tblGrid"}
_PLAIN_GROUNDS = ("auto", "none", "")
_IN_RUNS = (
    *("t", "sym", "fldChar", "drawing", "pict", "object", *_SIGNS),
    *("footnoteReference", "endnoteReference", "commentReference"),
)
_PARTS = ("firstRow", "lastRow", "firstCol", "lastCol")
_FORMULA_SIGNS = {"den": "/", "rad": "√"}


def read_word(path: Path) -> Sheet:
    notices = Notices()
    try:
        with path.open("rb") as file:
            blocks = _Document(file, notices, [0, 0]).blocks(0)
    except (NetheatError, PermissionError, MemoryError):
        raise
    except Exception:  # of zip, of XML or of a missing part
        raise NetheatError(DAMAGED) from None
    return sheet_of(blocks, "DOCX", notices)


class _Setting(NamedTuple):
    """What a paragraph stands in."""

    depth: int = 0
    table: tuple[str | None, ...] = ()  # its style, and the parts of it that the cell lies in
    ground: str = "FFFFFF"  # a colour, or any other word where that is not known


def _within(parent: Any, *names: str) -> Iterator[Any]:
    """The nearest such elements, through content controls and other wrappers."""
    for child in parent:
        name = name_of(child)
        if name in names:
            yield child
        elif name == "AlternateContent" and len(child):
            known = re.match(r"wp|w1[45]|a14|v", child[0].get("Requires", ""))
            yield from _within(child[0 if known else -1], *names)
        elif name not in _LEFT_OUT:
            yield from _within(child, *names)


class _Document:
    def __init__(self, file: IO[bytes], notices: Notices, sizes: list[int]) -> None:
        """`sizes` count the unpacked bytes and those of text, over embedded documents too."""
        zipped = zipfile.ZipFile(file)
        for each in zipped.infolist():
            sizes[0] += each.file_size
            sizes[1] += each.file_size * ("media/" not in each.filename)
        check_size(sizes[0], _MOST_BYTES)
        check_size(sizes[1], _MOST_XML)
        self._archive, self._notices, self._sizes = Archive(zipped), notices, sizes
        self._main = self._archive.part("", "officeDocument", "word/document.xml") or ""
        self._styles = styles_of(self._archive.whole(self._archive.part(self._main, "styles")))
        self._fields: list[bool] = []  # those that are open: whether each has reached its result
        self._notes: list[tuple[str, str, str]] = []  # yet to be set out: kind, id and mark
        self._marks = 0
        self._parts: dict[str, Any] = {}

    def _part(self, kind: str) -> Any:
        if kind not in self._parts:
            self._parts[kind] = parsed(self._archive.whole(self._archive.part(self._main, kind)))
        return self._parts[kind]

    def _linked(self, element: Any) -> bytes:
        link = self._archive.relations(self._main).get(element.get(_ID))
        return self._archive.whole(link.part if link else None)

    @cached_property
    def _numbering(self) -> Numbering:
        return Numbering(self._part("numbering"))

    def blocks(self, depth: int) -> list[Block]:
        xml = self._archive.whole(self._main)
        check_cells(xml.count(b":tc/>") + xml.count(b":p/>"))  # only empty ones can be so many
        root = self._filled(parsed(xml))
        body = root.find(W + "body")
        setting = _Setting(depth, (), "FFFFFF" if root.find(W + "background") is None else "page")
        headers, footers = (
            [block for part in self._margins(body, kind) for block in self._blocks(part, setting)]
            for kind in ("header", "footer")
        )
        blocks = [*headers, *self._blocks(body, setting, notes=True)]
        return blocks + [" ".join(line.split()) for line in text_of(footers).split("\n")]

    def _margins(self, body: Any, kind: str) -> Iterator[Any]:
        """The headers, or footers, that some page shows."""
        even = self._part("settings").find(W + "evenAndOddHeaders")
        has_even = even is not None and even.get(W + "val") not in OFF
        sections = [
            each for each in body.iter(W + "sectPr") if name_of(each.getparent()) != "sectPrChange"
        ]
        breaks = (f"{W}lastRenderedPageBreak", f"{W}pageBreakBefore", f'{W}br[@{W}type="page"]')
        several = (
            len(sections) > 1
            or any(body.find(f".//{each}") is not None for each in breaks)
            or sum(1 for _ in body.iter(W + "tr")) > 60
        )
        given, shown = dict[str, Any](), dict[str, Any]()
        for section in sections:
            given |= {
                each.get(W + "type"): each for each in section.iterfind(f"{W}{kind}Reference")
            }
            title = section.find(W + "titlePg")
            used = ["first" if title is not None and title.get(W + "val") not in OFF else "default"]
            used += ["default", *["even"] * has_even] * several
            shown |= {given[each].get(_ID): given[each] for each in used if each in given}
        for reference in shown.values():
            part = self._filled(parsed(self._linked(reference)))
            for each in list(part.iter(W + "p")) if kind == "footer" else ():
                if re.search(rb"\bPAGE\b", etree.tostring(each)):  # is no remark, and no row
                    each.clear()
            yield part

    def _filled(self, root: Any) -> Any:
        """A content control shows the data that it is bound to. A placeholder is no text."""
        for control in root.iter(W + "sdtPr"):
            content = control.getparent().find(W + "sdtContent")
            own = properties(control.getparent(), "sdtPr")
            value = self._bound(control.find(W + "dataBinding")) if "text" in own else None
            if content is not None and (value is not None or is_on(own, "showingPlcHdr")):
                for at, text in enumerate(content.iter(W + "t")):
                    text.text = "" if at else value
        return root

    def _bound(self, binding: Any) -> str | None:
        if binding is None:
            return None
        names = dict(
            re.findall(r"xmlns:(\w+)=['\"]([^'\"]+)", binding.get(W + "prefixMappings", ""))
        )
        path, store = binding.get(W + "xpath", ""), binding.get(W + "storeItemID", "").upper()
        if not re.fullmatch(r"(/@?[\w:.-]+(\[\d+\])?)+", path):
            return None
        whole, related = self._archive.whole, self._archive.relations(self._main).values()
        for part in (each.part for each in related if each.kind == "customXml"):
            if store.encode() in whole(self._archive.part(part, "customXmlProps")).upper():
                with suppress(etree.XPathError):
                    for found in parsed(whole(part)).xpath(path, namespaces=names):
                        return str(found if isinstance(found, str) else found.text or "")
        return None

    def _blocks(self, parent: Any, setting: _Setting, notes: bool = False) -> Iterator[Block]:
        """With `notes`, a footnote follows the paragraph or the table that refers to it."""
        check_nesting(setting.depth)
        inner = setting._replace(depth=setting.depth + 1)
        for element in _within(parent, "p", "tbl", "altChunk"):
            if name_of(element) == "tbl":
                yield self._table(element, inner)
            elif name_of(element) == "altChunk":
                yield from self._chunk(self._linked(element), inner.depth)
            else:
                yield from self._paragraph(element, setting)
            waiting, self._notes = (self._notes, []) if notes else ([], self._notes)
            for kind, name, mark in waiting:
                for note in self._part(f"{kind}s"):
                    if note.get(W + "id") == name:
                        text = " ".join(text_of(list(self._blocks(note, inner))).split())
                        if kind == "comment":
                            mention_comment(text, self._notices)
                        else:
                            yield f"{mark} {text}"

    def _chunk(self, content: bytes, depth: int) -> list[Block]:
        """A file that Word takes into the document when it opens it."""
        from netheat._reading.formats.documents.web_page import web_blocks

        if content.startswith(b"PK"):
            return _Document(io.BytesIO(content), self._notices, self._sizes).blocks(depth)
        if content.startswith(b"{\\rtf") or b"<pkg:package" in content[:500]:
            raise NetheatError(
                Message("a part of the document is in another format; open it in Word and save it")
            )
        if re.match(rb"(?is)\s*[\w-]+:.{0,2000}?content-type:", content):
            page: Any = email.message_from_bytes(content, policy=email.policy.default)
            content = page.get_body(("html", "plain")).get_payload(decode=True)
        try:
            text = content.decode("utf-16" if content[:2] == b"\xff\xfe" else "utf-8-sig")
        except UnicodeDecodeError:
            text = content.decode(code_page_of(content), "replace")
        return web_blocks(text, self._notices) if re.match(r"\s*<", text) else [text]

    def _paragraph(self, paragraph: Any, setting: _Setting) -> Iterator[Block]:
        own = properties(paragraph, "pPr")
        style = own.get("pStyle")
        own = self._styles.of("paragraph", style, "pPr") | own
        if own.get("shd", "") not in _PLAIN_GROUNDS:
            setting = setting._replace(ground=own["shd"])
        text, level, boxes = "", None, list[Any]()
        if own.get("numId", "0") != "0":
            mark = self._styles.run(setting.table, style, None)
            mark = mark | properties(paragraph.find(W + "pPr"), "rPr")
            if "del" not in mark:
                text = _as_shown(self._numbering.next(own), mark, setting.ground)
        for run, signs, script in _runs(paragraph):
            direct = properties(run, "rPr")
            look = self._styles.run(setting.table, style, direct.get("rStyle")) | direct
            part = "".join(self._characters(each, look, boxes) for each in _within(run, *_IN_RUNS))
            if look.get("rFonts") == "Symbol":
                part = "".join(_SYMBOLS.get(each, each) for each in part)
            if not _as_shown(part, look, setting.ground):
                continue
            height = _half_points(look.get("position", "0"))
            rise = 0 if level is None else height - level
            script = script or look.get("vertAlign", "")[:3]
            if script == "sup" or rise >= 3:
                part = raised(part)
            elif script == "sub" or (rise <= -3 and height < 0):
                part = lowered(part, text)
            elif part.strip():
                level = height
            text += signs + _as_shown(part, look, setting.ground)
        yield text
        for box in boxes:
            blocks = list(self._blocks(box, _Setting(setting.depth + 1, (), "shape")))
            if re.fullmatch(r"[\d\s.,<>%-]*\d\W*", words := text_of(blocks)):
                cause = Message("a text box may lie over a value: {text}", text=quoted(words))
                self._notices.choice(cause)
            yield from blocks

    def _characters(self, element: Any, look: Properties, boxes: list[Any]) -> str:
        name = name_of(element)
        if name == "fldChar":
            return self._field(element)
        if not all(self._fields) or is_on(look, "vanish"):
            return ""
        if name == "t":
            text: str = element.text or ""
            return text if text.isascii() else re.sub("[\uf020-\uf0ff]", _symbol, text)
        if name == "sym":
            code = chr(int(element.get(W + "char", "0"), 16) & 0xFF)
            return _SYMBOLS.get(code, ILLEGIBLE)
        if name.endswith("Reference"):
            numbered = (
                name != "commentReference" and element.get(W + "customMarkFollows", "0") in OFF
            )
            self._marks += numbered
            mark = raised(str(self._marks)) * numbered
            self._notes.append((name.removesuffix("Reference"), element.get(W + "id"), mark))
            return mark
        if name in _SIGNS:
            return _SIGNS[name]
        boxes += (own := list(_within(element, "txbxContent")))
        return PICTURE * (not own and next(_within(element, "blip", "imagedata"), None) is not None)

    def _field(self, element: Any) -> str:
        """A drop-down or a check box has no result among the runs."""
        kind = element.get(W + "fldCharType")
        if kind != "begin":
            self._fields[-1:] = [True] * (kind == "separate")
            return ""
        shown, form = all(self._fields), element.find(W + "ffData")
        self._fields.append(False)
        if form is None or not shown:
            return ""
        if entries := [each.get(W + "val", "") for each in form.iter(W + "listEntry")]:
            own = properties(form, "ddList")
            return "".join(entries[int(own.get("result") or own.get("default") or 0) :][:1])
        if own := properties(form, "checkBox"):
            return "☒" if is_on(own, "checked" if "checked" in own else "default") else "☐"
        return ""

    def _table(self, table: Any, setting: _Setting) -> Rows:
        own, rows = properties(table, "tblPr"), Rows()
        style, look = own.get("tblStyle"), table.find(f"{W}tblPr/{W}tblLook")
        ground = "style" if self._styles.shades(style) else setting.ground
        ground = ground if own.get("shd", "") in _PLAIN_GROUNDS else own["shd"]
        above: dict[int, Box] = {}  # by column
        found = [(row, properties(row, "trPr")) for row in _within(table, "tr")]
        found = [each for each in found if "del" not in each[1]]
        for number, (row, of_row) in enumerate(found):
            column = int(of_row.get("gridBefore") or 0)
            boxes, cells = [Box(across=column)] if column > 0 else [], list(_within(row, "tc"))
            for at, cell in enumerate(cells):
                edges = (not number, number == len(found) - 1, not at, at == len(cells) - 1)
                parts = (part for part, edge in zip(_PARTS, edges, strict=True) if edge)
                of_cell = properties(cell, "tcPr")
                inner = _Setting(
                    setting.depth,
                    (style, *(part for part in parts if _stands_out(look, part))),
                    ground if of_cell.get("shd", "") in _PLAIN_GROUNDS else of_cell["shd"],
                )
                box = Box(
                    list(self._blocks(cell, inner)), max(int(of_cell.get("gridSpan") or 1), 1)
                )
                if of_cell.get("vMerge") in ("", "continue") and column in above:
                    above[column].down += 1
                elif of_cell.get("hMerge") in ("", "continue") and boxes:
                    boxes[-1].across += box.across
                else:
                    boxes.append(box)
                    above[column] = box
                column += box.across
            rows.append(boxes)
        return rows


def _stands_out(look: Any, part: str) -> bool:
    """Whether a table takes its style's special look for this part."""
    if look is None:
        return part.startswith("first")
    bit = int(look.get(W + "val", "0"), 16) & 0x20 << _PARTS.index(part)
    return look.get(W + part.replace("Col", "Column"), str(bit)) not in OFF


def _runs(parent: Any, script: str = "") -> Iterator[tuple[Any, str, str]]:
    """Each with the signs that an equation draws before it, and "sup" or "sub" if it is so set."""
    for each in _within(parent, "r", "sup", "sub", *_FORMULA_SIGNS):
        if (name := name_of(each)) == "r":
            yield each, "", script
            continue
        sign = _FORMULA_SIGNS.get(name, "")
        for run, signs, inner in _runs(each, script if sign else name):
            yield run, sign + signs, inner
            sign = ""


def _as_shown(text: str, look: Properties, ground: str) -> str:
    for name in ("shd", "highlight"):
        ground = ground if look.get(name, "") in _PLAIN_GROUNDS else look[name]
    ground = {"white": "FFFFFF", "black": "000000"}.get(ground, ground)
    unseen = look.get("color", "").upper() == ground.upper() or _half_points(look.get("sz")) < 3
    if unseen or is_on(look, "vanish"):
        return ""
    return struck(text) if is_on(look, "strike") or is_on(look, "dstrike") else text


def _half_points(text: str | None) -> float:
    """A strict file may give points."""
    found = re.match(r"(-?[\d.]+)(pt)?", text or "20")
    return float(found[1]) * (2 if found[2] else 1) if found else 0


def _symbol(match: re.Match[str]) -> str:
    return _SYMBOLS.get(chr(ord(match[0]) & 0xFF), match[0])
