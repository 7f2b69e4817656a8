"""DOCX, as it shows with its tracked changes accepted."""

import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import docx
from docx.oxml.ns import qn

from netheat._errors import NetheatError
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

_MOST_BYTES = 128 << 20  # unpacked, with pictures
_MOST_XML = 16 << 20
_SIGNS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# Characters of the Symbol font.
_SYMBOLS = {"B0": "°", "2D": "-", "3C": "<", "3E": ">", "A3": "≤", "B3": "≥", "B1": "±", "72": "ρ"}
_LEFT_OUT = {"del", "moveFrom", "Fallback", "pPr", "sdtPr"}


def read_word(path: Path, options: ReadOptions) -> list[Table]:
    try:
        with zipfile.ZipFile(path) as archive:
            members = archive.infolist()
        check_size(sum(each.file_size for each in members), _MOST_BYTES)
        texts = (each for each in members if "/media/" not in each.filename)
        check_size(sum(each.file_size for each in texts), _MOST_XML)
        document: Any = docx.Document(str(path))
        headers = [
            each.target_part.element
            for each in document.part.rels.values()
            if each.reltype.endswith("/header")
        ]
        blocks = [block for part in (*headers, document.element.body) for block in _blocks(part, 0)]
    except (NetheatError, PermissionError):
        raise
    except Exception:  # of zip, of XML or of a missing part
        raise NetheatError(DAMAGED) from None
    return document_tables(blocks, "DOCX", options)


def _name(element: Any) -> str:
    return str(element.tag).rpartition("}")[2]


def _within(parent: Any, *names: str) -> Iterator[Any]:
    """The nearest such elements, through content controls and other wrappers."""
    for child in parent:
        if _name(child) in names:
            yield child
        elif _name(child) not in _LEFT_OUT:
            yield from _within(child, *names)


def _property(element: Any, group: str, name: str) -> str | None:
    """None if it is absent, and "" if it has no value."""
    found = element.find(f"{qn(f'w:{group}')}/{qn(f'w:{name}')}")
    return None if found is None else str(found.get(qn("w:val"), ""))


def _blocks(parent: Any, depth: int) -> Iterator[Block]:
    check_nesting(depth)
    for element in _within(parent, "p", "tbl"):
        if _name(element) == "tbl":
            yield _table(element, depth + 1)
            continue
        yield "".join(map(_run_text, _within(element, "r")))
        for text_box in _within(element, "txbxContent"):
            yield from _blocks(text_box, depth + 1)


def _run_text(run: Any) -> str:
    if any(
        _property(run, "rPr", name) not in (None, "0", "false", "off")
        for name in ("vanish", "strike", "dstrike")
    ):
        return ""
    text = "".join(map(_characters, run))
    lifted = _property(run, "rPr", "vertAlign") == "superscript" or (
        _property(run, "rPr", "rStyle") in ("FootnoteReference", "EndnoteReference")
    )
    return raised(text) if lifted else text


def _characters(element: Any) -> str:
    if _name(element) == "sym":
        return _SYMBOLS.get(element.get(qn("w:char"), "")[-2:].upper(), "\ufffd")
    return element.text or "" if _name(element) == "t" else _SIGNS.get(_name(element), "")


def _table(table: Any, depth: int) -> Rows:
    rows: Rows = []
    above: dict[int, Box] = {}  # by column
    for row in _within(table, "tr"):
        if _property(row, "trPr", "del") is not None:
            continue
        column = int(_property(row, "trPr", "gridBefore") or 0)
        rows.append([Box(across=column)] if column > 0 else [])
        for cell in _within(row, "tc"):
            box = Box(
                list(_blocks(cell, depth)), max(int(_property(cell, "tcPr", "gridSpan") or 1), 1)
            )
            if _property(cell, "tcPr", "vMerge") in ("", "continue") and column in above:
                above[column].down += 1
            else:
                rows[-1].append(box)
                above[column] = box
            column += box.across
    return rows
