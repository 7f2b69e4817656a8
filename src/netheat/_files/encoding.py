"""Finds a text file's encoding, and reads it in blocks that the scanner takes."""

import codecs
import re
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from pathlib import Path

from netheat._errors import NetheatError
from netheat._files.stream import Stream
from netheat._i18n import Message, quoted
from netheat._notices import line
from netheat._questions import Question, Setting

BLOCK = 4 << 20
_CACHED = 1 << 16  # few enough bytes to stay in the processor's cache
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_ONE_BYTE = ("cp125", "cp866", "kz1048", "koi8", "iso8859", "mac-", "ptcp154")
_CONSONANTS = "бвгджзклмнпрстфхцчш"
# Where kz1048 has Kazakh letters. In all that Russian uses it equals cp1251.
_KAZAKH = re.compile(rb"[\x8d-\x8e\x9d-\x9e\xa3\xa5\xaa\xaf\xb4\xba\xbc-\xbf]")
# Its ұ is the ў of cp1251, which Belarusian writes after a vowel, and Kazakh never does.
_SHORT_U = re.compile(rb"[\xa1\xa2]")
_AFTER_CONSONANT = re.compile(f"[{_CONSONANTS}{_CONSONANTS.upper()}][ұҰ]".encode("kz1048"))


@dataclass(frozen=True)
class Encoding:
    name: str
    skip: int = 0  # bytes of a byte-order mark

    @property
    def code_page(self) -> str | None:
        """The one-byte table that the scanner applies itself."""
        return self.name if self.name.startswith(_ONE_BYTE) else None


def detect_encoding(source: Stream | Path, stated: str | None) -> Encoding:
    """A byte-order mark, then strict UTF-8, then the code page that makes words of the bytes."""
    with (Stream.of_file(source) if isinstance(source, Path) else source).open() as (file, _):
        block = file.read(BLOCK)
        for mark, name in _MARKS:
            if block.startswith(mark):
                return Encoding(name, len(mark))
        if stated:
            return Encoding(lookup_encoding(stated))
        if wide := _unmarked_utf16(block[:4096].rstrip(b"\0")):
            return Encoding(wide)
        while block and block.isascii():
            block = file.read(_CACHED)
        block += file.read(max(BLOCK - len(block), 0) + (1 << 16))
    try:
        codecs.getincrementaldecoder("utf-8")().decode(block)
    except UnicodeDecodeError as error:
        # Damaged UTF-8 must not pass for a code page: reading it will name the bad line.
        text = block[: error.start + (1 << 16)].decode("utf-8", "replace")
        damaged = text.count("\ufffd")
        if len(re.sub("[\0-\x7f]", "", text)) - damaged <= 2 * damaged:
            return Encoding(code_page_of(block))
    return Encoding("utf-8")


def lookup_encoding(name: str) -> str:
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


def code_page_of(block: bytes) -> str:
    """Accented Latin letters stand among plain ones; Cyrillic letters stand with each other."""
    first = re.search(rb"[\x80-\xff]", block)
    sample = block[max(first.start() - 1, 0) if first else 0 :][: 1 << 18]
    letters = len(re.findall(rb"[\xc0-\xff\xb9]", sample))
    latin = len(re.findall(rb"(?<=[A-Za-z])[\xc0-\xff]|[\xc0-\xff](?=[A-Za-z])", sample))
    if len(re.findall(rb"[\xa1-\xaf]{2}", sample)) * 6 > letters:
        return "cp866"
    if letters <= 2 * latin:
        return "cp1252"
    if _KAZAKH.search(block) or _AFTER_CONSONANT.search(block):
        return "kz1048"
    # Kazakh letters may yet come further down a large file.
    return "kz1048" if len(block) >= BLOCK and not _SHORT_U.search(block) else "cp1251"


def settings_text(data: bytes) -> str:
    """A file from a text editor. Windows saves cp1251, so a ў alone does not make it Kazakh."""
    encoding = detect_encoding(Stream.of_bytes(data), None)
    name = "cp1251" if encoding.name == "kz1048" and not _KAZAKH.search(data) else encoding.name
    return data[encoding.skip :].decode(name, "replace")


def undecodable(encoding: Encoding, number: int) -> NetheatError:
    cause = Message("the text is not valid {encoding}", encoding=encoding.name)
    by_hand = Message("save the file as UTF-8")
    return NetheatError(
        Question("encoding", cause, Setting("encoding"), place=line(number), by_hand=by_hand)
    )


def blocks(stream: Stream, encoding: Encoding) -> Generator[tuple[bytes, float], None, None]:
    """Blocks in UTF-8 or the code page, each with the share read. The last has the share 1."""
    decoder = None if encoding.code_page else codecs.getincrementaldecoder(encoding.name)()
    with stream.open() as (file, share):
        position = len(file.read(encoding.skip))
        following = file.read(BLOCK)
        while True:
            block, following = following, file.read(BLOCK)
            position += len(block)
            plain = encoding.name == "utf-8" and block.isascii()
            if decoder and not (plain and not decoder.getstate()[0]):
                try:
                    text = decoder.decode(block, not following)
                except UnicodeDecodeError as error:
                    bad_byte = position - len(error.object) + error.start
                    raise undecodable(encoding, _line_at(stream, encoding, bad_byte)) from None
                block = block if encoding.name == "utf-8" else text.encode()
            yield block, min(share(), 0.999) if following else 1.0
            if not following:
                return


def utf8_blocks(stream: Stream, encoding: Encoding) -> Iterator[tuple[bytes, float]]:
    for block, share in blocks(stream, encoding):
        page = encoding.code_page
        yield block.decode(page, "replace").encode() if page else block, share


def _line_at(stream: Stream, encoding: Encoding, position: int) -> int:
    decoder = codecs.getincrementaldecoder(encoding.name)("replace")
    with stream.open() as (file, _):
        steps = range(0, position, BLOCK)
        return 1 + sum(
            decoder.decode(file.read(min(BLOCK, position - at))).count("\n") for at in steps
        )
