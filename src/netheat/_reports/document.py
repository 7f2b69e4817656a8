"""The document model. A text in it is a Message, a number, a date, or a user's own string."""

import datetime
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, fields
from decimal import Decimal
from typing import Any

from netheat._i18n import Message, Translator

BLANK = "_" * 14  # a line to fill in by hand, inside a sentence
DASH = "—"
_TEXTS = {"text", "left", "right", "header", "rows", "pairs"}
# What a line must not break inside: a document's designation. Python and typst both read it.
UNBROKEN = (
    r"(?:ГОСТ|GOST|СТ РК|ST RK|ASTM|ISO|ИСО|ТУ|СТО|MIL-DTL|IP)(?: (?:Р|R|АСТМ|ASTM|ISO|ИСО))?"
    r"[ -](?:[DД] ?)?\d+(?:[-.]\d+)*"
)
_TALL = 12  # lines of a row that may go on over a page
_LETTERS_ACROSS = 70


@dataclass(frozen=True)
class Masthead:
    left: Sequence[object]  # the first line of each side is bold
    right: Sequence[object]
    pairs: Sequence[tuple[object, object]]  # labels and values, below the left side
    logo: bytes = b""  # a PNG


@dataclass(frozen=True)
class Paragraph:
    text: object
    style: str = "plain"  # or "title", "heading", "strong", "centred" or "formula"


@dataclass(frozen=True)
class Details:
    """Labels and values, `across` pairs to a line. An empty value is a line to fill in."""

    pairs: Sequence[tuple[object, object]]
    across: int = 1


@dataclass(frozen=True)
class Grid:
    header: Sequence[object]
    rows: Sequence[Sequence[object]]
    widths: Sequence[float]  # in proportion
    align: str  # a letter for each column: l, c or r
    strong: int = -1  # the column in bold


@dataclass(frozen=True)
class Signatures:
    rows: Sequence[tuple[object, object]]  # role and name; the room to sign goes between


Block = Masthead | Paragraph | Details | Grid | Signatures


@dataclass(frozen=True)
class Document:
    title: object  # also stands at the foot of every page
    blocks: Sequence[Block]
    date: datetime.date | None = None
    # The type is 12 pt, or as much smaller, down to this, as saves a page of a short document.
    least_size: float = 12


class Wording:
    """Renders texts in one language, or in several."""

    def __init__(self, translators: Sequence[Translator]) -> None:
        self.translators = translators

    def __call__(self, item: object, one_line: int = 45) -> str:
        """Versions shorter than `one_line` share a line."""
        if isinstance(item, Decimal | datetime.date):
            return self.translators[0](item)
        versions = list(dict.fromkeys(translate(item) for translate in self.translators))
        return _printable((" / " if max(map(len, versions)) < one_line else "\n").join(versions))

    def nested(self, item: object) -> Any:
        return (
            [self.nested(each) for each in item] if isinstance(item, list | tuple) else self(item)
        )


def _printable(text: str) -> str:
    """Control characters are not allowed in DOCX, and have no glyph in a PDF."""
    if text.isprintable():
        return text
    text = text.replace("\r\n", "\n").replace("\t", " ")
    return "".join(
        c for c in text if c == "\n" or unicodedata.category(c) not in ("Cc", "Cf", "Cs", "Cn")
    )


def in_words(document: Document, *translators: Translator) -> dict[str, Any]:
    """The document as plain data, which is what each renderer takes."""
    word = Wording(translators)
    blocks = [
        {"kind": type(block).__name__.lower()}
        | {
            each.name: word.nested(getattr(block, each.name))
            if each.name in _TEXTS
            else getattr(block, each.name)
            for each in fields(block)
        }
        for block in document.blocks
    ]
    for block, source in zip(blocks, document.blocks, strict=True):
        if isinstance(source, Paragraph) and source.style == "title":
            block["text"] = word(source.text, one_line=0)
    _mark_page_breaks(blocks)
    return {
        "lang": translators[0].lang,
        "title": word(document.title),
        "sheet": word(Message("Page {page} of {pages}", page="{page}", pages="{pages}")),
        "least_size": document.least_size,
        "unbroken": UNBROKEN,
        "blocks": blocks,
    }


def _mark_page_breaks(blocks: list[dict[str, Any]]) -> None:
    """`keep` holds a paragraph on the page of what follows it. `tall` rows may be split."""
    for at, block in enumerate(blocks):
        if block["kind"] == "paragraph":
            block["keep"] = block["style"] in ("title", "heading") or block["text"].endswith(":")
        elif block["kind"] == "grid":
            letters = [_LETTERS_ACROSS * each / sum(block["widths"]) for each in block["widths"]]
            block["tall"] = [
                any(
                    cell.count("\n") + len(cell) / across > _TALL
                    for cell, across in zip(row, letters, strict=True)
                )
                for row in block["rows"]
            ]
        elif block["kind"] == "signatures":  # they take some of the text that they sign along
            for before in reversed(blocks[max(at - 3, 0) : at]):
                if before["kind"] != "paragraph":
                    break
                before["keep"] = True
