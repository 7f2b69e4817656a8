"""Fills the {{ fields }} of a Word file, and leaves all else as it is.

A field is only ever a name to look up, and its value only ever text, so a form can run no code.
"""

import re
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from copy import deepcopy
from itertools import count
from pathlib import Path
from typing import Any

from docx.opc.oxml import serialize_part_xml
from docx.oxml import parse_xml
from docx.oxml.ns import qn

from netheat._errors import NetheatError
from netheat._i18n import Message, quoted
from netheat._reports.render.word import TEXT_PARTS, packed, text_nodes, unpacked

Values = Callable[[str], str]

_FIELD = re.compile(r"\{\{([^{}]*)\}\}")
_NOT_A_FIELD = re.compile(r"\{\{|\{%")
_PLAIN_DOCUMENT = b"wordprocessingml.document.main+xml"  # so neither a template nor macros
_PARAGRAPH, _ROW, _TEXT = qn("w:p"), qn("w:tr"), qn("w:t")
# What marks one place in a document, and so stays in the first of a repeated row.
_ANCHORS = "bookmarkStart bookmarkEnd commentRangeStart commentRangeEnd commentReference"
_LINKS = "./*/*[local-name() = 'dataBinding' or local-name() = 'showingPlcHdr']"
_NUMBERED = {"w:id": "w:val", "wp:docPr": "id", "w:ins": "w:id", "w:del": "w:id"}


class WordForm:
    def __init__(self, path: Path) -> None:
        try:
            self._files = unpacked(path)
            self._parts = {
                name: parse_xml(content)
                for name, content in self._files.items()
                if TEXT_PARTS.fullmatch(name)
            }
        except (zipfile.BadZipFile, zlib.error, SyntaxError, EOFError, RuntimeError):
            self._files = {}
        if _PLAIN_DOCUMENT not in self._files.get("[Content_Types].xml", b""):
            raise NetheatError(
                Message("a form must be a Word document with no macros; save it as .docx")
            )
        for part in self._parts.values():
            for nodes in _paragraphs(part):
                _check_syntax("".join(node.text or "" for node in nodes))
            _unbind(part)

    def fields(self) -> list[str]:
        return list(dict.fromkeys(name for part in self._parts.values() for name in _names(part)))

    def filled(
        self, common: Values, each: Sequence[Values], repeats: Callable[[Collection[str]], bool]
    ) -> bytes:
        """A table row whose fields `repeats` accepts is written once for each of `each`."""
        parts = {name: deepcopy(part) for name, part in self._parts.items()}
        for part in parts.values():
            _fill(part, common, each, repeats)
        _renumber(list(parts.values()))
        return packed(self._files | {name: serialize_part_xml(parts[name]) for name in parts})


def _check_syntax(text: str) -> None:
    rest = _FIELD.sub(" ", text)
    if stray := _NOT_A_FIELD.search(rest):
        raise NetheatError(
            Message(
                "{text} is not a field; a form takes only names in double braces, as {example}",
                text=quoted(rest[stray.start() :], 40),
                example="{{ net_heat }}",
            )
        )


def _paragraphs(element: Any) -> Iterator[list[Any]]:
    """The text nodes of each paragraph. A text box inside one has paragraphs of its own."""
    for paragraph in list(element.iter(_PARAGRAPH)):
        nodes = paragraph.iter(_TEXT)
        yield [node for node in nodes if next(node.iterancestors(_PARAGRAPH)) is paragraph]


def _found(nodes: list[Any]) -> list[re.Match[str]]:
    return list(_FIELD.finditer("".join(node.text or "" for node in nodes)))


def _name(match: re.Match[str]) -> str:
    return " ".join(match[1].split())


def _names(element: Any) -> list[str]:
    return [_name(match) for nodes in _paragraphs(element) for match in _found(nodes)]


def _fill(
    part: Any, common: Values, each: Sequence[Values], repeats: Callable[[Collection[str]], bool]
) -> None:
    """Each paragraph is filled once, so a value that looks like a field stays as it is."""
    innermost = [row for row in part.iter(_ROW) if row.find(f".//{_ROW}") is None]
    repeated = {row for row in innermost if repeats(_names(row))}
    for nodes in _paragraphs(part):
        if nodes and repeated.isdisjoint(nodes[0].iterancestors(_ROW)):
            _replace(nodes, common)
    for row in repeated:
        for number, values in enumerate(each):
            copy = deepcopy(row)
            if number:
                _drop_identity(copy)
            for nodes in _paragraphs(copy):
                _replace(nodes, values)
            row.addprevious(copy)
        row.getparent().remove(row)


def _drop_identity(row: Any) -> None:
    for mark in list(row.iter(*(qn(f"w:{name}") for name in _ANCHORS.split()))):
        mark.getparent().remove(mark)
    for element in row.iter(_ROW, _PARAGRAPH):
        element.attrib.pop(qn("w14:paraId"), None)


def _renumber(parts: list[Any]) -> None:
    """A content control, a picture or a tracked change of a repeated row needs its own id."""
    for tag, name in _NUMBERED.items():
        attribute = qn(name) if ":" in name else name
        elements = [element for part in parts for element in part.iter(qn(tag))]
        taken, seen = {element.get(attribute) for element in elements}, set()
        free = (str(number) for number in count(1_000_000) if str(number) not in taken)
        for element in elements:
            if element.get(attribute) in seen:
                element.set(attribute, next(free))
            seen.add(element.get(attribute))


def _unbind(part: Any) -> None:
    """Word would put a document property, with its braces, back in place of a filled field."""
    for control in part.iter(qn("w:sdt")):
        if _holds_field(control.iter(_TEXT)):
            for link in control.xpath(_LINKS):
                link.getparent().remove(link)
    for simple in list(part.iter(qn("w:fldSimple"))):
        if _holds_field(simple.iter(_TEXT)):
            _dissolve(simple)
    opened: list[list[Any]] = []  # the nodes so far of each field of Word's own that has begun
    for node in list(part.iter(_TEXT, qn("w:fldChar"), qn("w:instrText"))):
        kind = node.get(qn("w:fldCharType"))
        if kind == "begin":
            opened.append([])
        if opened:
            opened[-1].append(node)
        if kind == "end" and opened:
            nodes = opened.pop()
            if _holds_field(each for each in nodes if each.tag == _TEXT):
                for code in (each for each in nodes if each.tag != _TEXT):
                    code.getparent().remove(code)


def _holds_field(nodes: Iterable[Any]) -> bool:
    return bool(_found(list(nodes)))


def _dissolve(wrapper: Any) -> None:
    for child in list(wrapper):
        wrapper.addprevious(child)
    wrapper.getparent().remove(wrapper)


def _replace(nodes: list[Any], values: Values) -> None:
    """Word may split a field over runs. The value takes the look of the run where it starts."""
    found = _found(nodes)
    owners = [node for node in nodes for _ in node.text or ""] if found else []
    letters = [letter for node in nodes for letter in node.text or ""] if found else []
    for match in found:
        letters[match.start() : match.end()] = [values(_name(match))] + [""] * (len(match[0]) - 1)
    texts: dict[Any, list[str]] = {}
    for node, letter in zip(owners, letters, strict=True):
        texts.setdefault(node, []).append(letter)
    for node, pieces in texts.items():
        for new in text_nodes("".join(pieces)):
            node.addprevious(new)
        node.getparent().remove(node)
