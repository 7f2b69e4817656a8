"""Walks a JSON document in bounded memory, and gives its records as JSON Lines."""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from netheat._errors import NetheatError
from netheat._files.encoding import Encoding, utf8_blocks
from netheat._files.stream import Stream
from netheat._i18n import Message, located, quoted
from netheat._notices import line
from netheat._reading import ceilings
from netheat._reading.formats.json_text import objects_as_lines, value_end

Lines = tuple[bytes, int, float]  # whole lines, the number of the first, and the share read
# The inputs that a key or a text names. It comes from above, since a format knows no words.
Naming = Callable[[str], str | None]

_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, strict=False)
_BLANKS = re.compile(rb"[\s\0\x1a]*")
_OBJECTS = re.compile(rb"\[\s*\{")
_ONE_LINE = bytes.maketrans(b"\r\n", b"  ")
NOT_AN_ARRAY = Message(
    "this is not an array of JSON objects, or it is cut short; export the file again"
)


def is_document(stream: Stream, encoding: Encoding, naming: Naming) -> bool:
    """JSON Lines has a whole object on its first line, and that is a record or has others below."""
    start = next(utf8_blocks(stream, encoding))[0].strip(b" \t\r\n\0")
    first, *rest = re.split(b"[\r\n]", start, maxsplit=1)
    if first.startswith(b"{") and value_end(first, 0) == len(first.rstrip()):
        return not (rest or _inputs(first, naming) > 1)
    return True


def _inputs(record: bytes, naming: Naming) -> int:
    with suppress(ValueError, RecursionError):
        return sum(bool(naming(key)) for key in _DECODER.decode(record.decode()))
    return 0


class Document:
    def __init__(self, stream: Stream, encoding: Encoding, naming: Naming) -> None:
        self._stream, self._encoding, self._naming = stream, encoding, naming
        self.beside: dict[str, Any] = {}  # the other keys, where the array stands under one
        text = _Text(utf8_blocks(stream, encoding))
        self._key = self._key_of_array(text) if text.peek() == b"{" else None

    def _key_of_array(self, text: "_Text") -> str | None:
        """The one whose objects have inputs, else the largest. None if this object is a record."""
        values, sizes, with_inputs = dict[str, Any](), dict[str, int](), []
        for key in text.members():
            ceilings.check_columns(len(values))
            if not text.has_objects():
                value = text.decoded()
                values[key] = value if isinstance(value, str) else None
                continue
            runs = text.objects()
            first = next(runs)
            values[key], sizes[key] = None, len(first) + sum(map(len, runs))
            if any(_inputs(each, self._naming) > 1 for each in first.split(b"\n", 100)[:100]):
                with_inputs.append(key)
        if len(with_inputs) > 1:
            raise both_hold_samples(*with_inputs[:2])
        if not sizes or (not with_inputs and sum(bool(self._naming(key)) for key in values) > 1):
            return None
        chosen = with_inputs[0] if with_inputs else max(sizes, key=sizes.__getitem__)
        self.beside = {key: value for key, value in values.items() if key != chosen}
        if text.peek():
            if with_inputs:
                raise text.fault()
            self.beside = {}
            return None  # one of several objects, each a record
        return chosen

    def as_lines(self) -> Iterator[Lines]:
        """Records are numbered from 1, since a whole array may stand on one line."""
        text = _Text(utf8_blocks(self._stream, self._encoding))
        first, share, held = 1, 0.0, list[bytes]()
        for run in self._runs(text):
            if held and text.share > share:
                part, held = b"".join(held), []
                yield part, first, min(share, 0.999)
                first += part.count(b"\n")
            held.append(run)
            share = text.share
        yield b"".join(held), first, 1

    def _runs(self, text: "_Text") -> Iterator[bytes]:
        if self._key is None:
            while start := text.peek():
                yield from text.objects() if start == b"[" else [text.record()]
            return
        for key in text.members():
            if text.has_objects():
                yield from (run for run in text.objects() if key == self._key)
            else:
                text.value()


def both_hold_samples(first: str, second: str) -> NetheatError:
    return NetheatError(
        Message(
            "both {first} and {second} hold samples; put each in a file of its own",
            first=quoted(first),
            second=quoted(second),
        )
    )


class _Text:
    """A place in a text that arrives in blocks."""

    def __init__(self, blocks: Iterator[tuple[bytes, float]]) -> None:
        self._blocks, self._text, self._at, self._line = blocks, b"", 0, 1
        self.share = 0.0

    def _read_on(self) -> bool:
        if self.share == 1:
            return False
        block, self.share = next(self._blocks)
        self._line += self._text.count(b"\n", 0, self._at)
        self._text, self._at = self._text[self._at :] + block, 0
        return True

    def fault(self, cause: Message = NOT_AN_ARRAY, at: int | None = None) -> NetheatError:
        above = self._text.count(b"\n", 0, self._at if at is None else at)
        return NetheatError(located(line(self._line + above), cause))

    def peek(self) -> bytes:
        """The next character that is not blank, or nothing at the end."""
        while True:
            blanks = _BLANKS.match(self._text, self._at)
            assert blanks
            self._at = blanks.end()
            if self._at < len(self._text) or not self._read_on():
                return self._text[self._at : self._at + 1]

    def expect(self, character: bytes) -> None:
        if self.peek() != character:
            raise self.fault()
        self._at += 1

    def has_objects(self) -> bool:
        while (
            self.peek() == b"[" and _BLANKS.fullmatch(self._text, self._at + 1) and self._read_on()
        ):
            pass
        return _OBJECTS.match(self._text, self._at) is not None

    def value(self) -> bytes:
        """The next value, as it is written."""
        self.peek()
        while True:
            end = value_end(self._text, self._at)
            if (len(self._text) if end < 0 else end) - self._at > ceilings.LONGEST_LINE:
                raise self.fault(ceilings.LONG_RECORD)
            if end >= 0:
                start, self._at = self._at, end
                return self._text[start:end]
            if not self._read_on():
                raise self.fault(at=len(self._text))

    def decoded(self) -> Any:
        written = self.value()
        try:
            return _DECODER.decode(written.decode())
        except (ValueError, RecursionError):
            raise self.fault() from None

    def record(self) -> bytes:
        if self.peek() != b"{":
            raise self.fault()
        return self.value().translate(_ONE_LINE) + b"\n"

    def items(self, opening: bytes, closing: bytes) -> Iterator[None]:
        """Yields before each item of an array or object, which the caller must then read."""
        self.expect(opening)
        while self.peek() != closing:
            yield
            if self.peek() != closing:
                self.expect(b",")
        self._at += 1

    def members(self) -> Iterator[str]:
        """Yields each key of an object; the caller must then read its value."""
        for _ in self.items(b"{", b"}"):
            if self.peek() != b'"':
                raise self.fault()
            key = self.decoded()
            self.expect(b":")
            yield key

    def objects(self) -> Iterator[bytes]:
        """An array's objects, a line each, in runs of as many as have been read."""
        for _ in self.items(b"[", b"]"):
            run, self._at = objects_as_lines(self._text, self._at, ceilings.LONGEST_LINE)
            yield run + self.record() if self.peek() != b"]" else run
