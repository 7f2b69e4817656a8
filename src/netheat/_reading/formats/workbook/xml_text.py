"""XML, streamed within bounds. No DTD is read, and nothing is fetched."""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from typing import IO
from xml.parsers import expat

PIECE = 4 << 20
LONGEST_TOKEN = 16 << 20
_DEEPEST = 200
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["'](?!(?i:utf-?(?:8|16)))([\w-]+)""")

Attributes = dict[str, str]


def in_utf8(file: IO[bytes], stated: str | None = None) -> Iterator[bytes]:
    piece = file.read(PIECE)
    declared = _DECLARED.match(piece)
    encoding = stated or (declared and declared[1].decode())
    if piece.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    if encoding:
        "a".encode(encoding)  # refuses a codec that is not for text
    decoder = codecs.getincrementaldecoder(encoding)() if encoding else None
    while piece:
        yield decoder.decode(piece).encode() if decoder else piece
        piece = file.read(PIECE)


def walk(
    pieces: Iterable[bytes],
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] = lambda tag: None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Tags lose their prefixes."""
    depth = fed = 0

    def opened(tag: str, attributes: Attributes) -> None:
        nonlocal depth
        if (depth := depth + 1) > _DEEPEST:
            raise ValueError("nested too deeply")
        start(tag[tag.find(":") + 1 :], attributes)

    def closed(tag: str) -> None:
        nonlocal depth
        depth -= 1
        end(tag[tag.find(":") + 1 :])

    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = opened, closed
    parser.CharacterDataHandler, parser.EntityDeclHandler = text, _refuse_entity
    for piece in pieces:
        parser.Parse(piece if fed else piece.lstrip())
        if (fed := fed + len(piece)) - parser.CurrentByteIndex > 2 * LONGEST_TOKEN:
            raise ValueError("a token without end")
    if fed:
        parser.Parse(b"", True)


def _refuse_entity(*declaration: object) -> None:
    raise ValueError("an entity of a DTD")
