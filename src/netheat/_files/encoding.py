"""Finds a text file's encoding, and reads it in blocks that the scanner takes."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from netheat._errors import NetheatError
from netheat._i18n import Message, quoted
from netheat._notices import line
from netheat._questions import Question, Setting

BLOCK = 4 << 20
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_ONE_BYTE = ("cp125", "cp866", "kz1048", "koi8", "iso8859", "mac-", "ptcp154")
# Where kz1048 has Kazakh letters. In all that Russian uses it equals cp1251.
_KAZAKH = re.compile(rb"[\x8d-\x8e\x9d-\x9e\xa1-\xa3\xa5\xaa\xaf\xb4\xba\xbc-\xbf]")


@dataclass(frozen=True)
class Encoding:
    name: str
    skip: int = 0  # bytes of a byte-order mark

    @property
    def code_page(self) -> str | None:
        """The one-byte table that the scanner applies itself."""
        return self.name if self.name.startswith(_ONE_BYTE) else None


def detect_encoding(path: Path, stated: str | None) -> Encoding:
    """A byte-order mark, then strict UTF-8, then the code page that makes words of the bytes."""
    with path.open("rb") as file:
        block = file.read(BLOCK)
        for mark, name in _MARKS:
            if block.startswith(mark):
                return Encoding(name, len(mark))
        if stated:
            return Encoding(_lookup(stated))
        if wide := _unmarked_utf16(block[:4096]):
            return Encoding(wide)
        while block and block.isascii():
            block = file.read(BLOCK)
        block += file.read(1 << 16)
    try:
        codecs.getincrementaldecoder("utf-8")().decode(block)
    except UnicodeDecodeError as error:
        # Damaged UTF-8 must not pass for a code page: reading it will name the bad line.
        text = block[: error.start + (1 << 16)].decode("utf-8", "replace")
        damaged = text.count("\ufffd")
        if len(re.sub("[\0-\x7f]", "", text)) - damaged <= 2 * damaged:
            return Encoding(_code_page(block))
    return Encoding("utf-8")


def _lookup(name: str) -> str:
    try:
        b"".decode(name) + "a".encode(name).decode(name)
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        message = Message(
            "unknown encoding {name}; try utf-8, cp1251, kz1048 or cp1252", name=quoted(name)
        )
        raise NetheatError(message) from None


def _unmarked_utf16(start: bytes) -> str | None:
    for name, high in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high and high.count(0) + high.count(4) > 0.9 * len(high) and b"\0\0\0" not in start:
            return name
    return None


def _code_page(block: bytes) -> str:
    """Accented Latin letters stand among plain ones; Cyrillic letters stand with each other."""
    first = re.search(rb"[\x80-\xff]", block)
    sample = block[max(first.start() - 1, 0) if first else 0 :][: 1 << 18]
    letters = len(re.findall(rb"[\xc0-\xff\xb9]", sample))
    latin = len(re.findall(rb"(?<=[A-Za-z])[\xc0-\xff]|[\xc0-\xff](?=[A-Za-z])", sample))
    if len(re.findall(rb"[\xa1-\xaf]{2}", sample)) * 6 > letters:
        return "cp866"
    if letters <= 2 * latin:
        return "cp1252"
    return "kz1048" if _KAZAKH.search(block) or len(block) >= BLOCK else "cp1251"


def undecodable(encoding: Encoding, number: int) -> NetheatError:
    cause = Message("the text is not valid {encoding}", encoding=encoding.name)
    by_hand = Message("save the file as UTF-8")
    return NetheatError(
        Question("encoding", cause, Setting("encoding"), place=line(number), by_hand=by_hand)
    )


def blocks(path: Path, encoding: Encoding) -> Iterator[tuple[bytes, float]]:
    """Blocks in UTF-8 or the code page, each with the share read. The last has the share 1."""
    decoder = None if encoding.code_page else codecs.getincrementaldecoder(encoding.name)()
    size = path.stat().st_size
    with path.open("rb") as file:
        file.seek(encoding.skip)
        while True:
            block = file.read(BLOCK)
            position = file.tell()
            last = position >= size or not block
            plain = encoding.name == "utf-8" and block.isascii()
            if decoder and not (plain and not decoder.getstate()[0]):
                try:
                    text = decoder.decode(block, last)
                except UnicodeDecodeError as error:
                    bad_byte = position - len(error.object) + error.start
                    raise undecodable(encoding, _line_at(path, encoding, bad_byte)) from None
                block = block if encoding.name == "utf-8" else text.encode()
            yield block, 1.0 if last else position / size
            if last:
                return


def _line_at(path: Path, encoding: Encoding, position: int) -> int:
    decoder = codecs.getincrementaldecoder(encoding.name)("replace")
    with path.open("rb") as file:
        steps = range(0, position, BLOCK)
        return 1 + sum(
            decoder.decode(file.read(min(BLOCK, position - at))).count("\n") for at in steps
        )
