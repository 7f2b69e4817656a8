"""Walks a JSON document in bounded memory, and gives its records as JSON Lines."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

from netheat._errors import NetheatError
from netheat._files.encoding import Encoding, text_blocks
from netheat._files.stream import Stream
from netheat._i18n import Message, located, quoted
from netheat._notices import line
from netheat._reading import ceilings
from netheat._reading.words.headers import read_heading

Lines = tuple[bytes, int, float]  # whole lines, the number of the first, and the share read

_LETTERS_PER_BATCH = 4 << 20
_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, strict=False)
_BLANKS = re.compile(r"[\s\0\x1a]*")
_OBJECTS = re.compile(r"\[\s*\{")


def is_document(stream: Stream, encoding: Encoding) -> bool:
    """JSON Lines has a whole object on its first line, and that is a record or has others below."""
    first, *rest = re.split(
        "[\r\n]", next(text_blocks(stream, encoding))[0].strip(" \t\r\n\0"), maxsplit=1
    )
    with suppress(ValueError, RecursionError):
        value = _DECODER.decode(first)
        return not (isinstance(value, dict) and (rest or _inputs(value) > 1))
    return True


def _inputs(record: dict[str, Any]) -> int:
    return sum(bool(read_heading(key).input) for key in record)


class Document:
    def __init__(self, stream: Stream, encoding: Encoding) -> None:
        self._stream, self._encoding = stream, encoding
        self.beside: dict[str, Any] = {}  # the other keys, where the array stands under one
        text = _Text(text_blocks(stream, encoding))
        self._key = self._key_of_array(text) if text.peek() == "{" else None

    def _key_of_array(self, text: "_Text") -> str | None:
        """The one whose objects have inputs, else the longest. None if this object is a record."""
        values, sizes, with_inputs = dict[str, Any](), dict[str, int](), []
        for key in text.members():
            ceilings.check_columns(len(values))
            if not text.has_objects():
                value = text.value(object)[0]
                values[key] = value if isinstance(value, str) else None
                continue
            objects = text.objects()
            inputs = [_inputs(record) for record, _ in islice(objects, 100)]
            values[key], sizes[key] = None, len(inputs) + sum(1 for _ in objects)
            with_inputs += [key] * (max(inputs) > 1)
        if len(with_inputs) > 1:
            raise NetheatError(
                Message(
                    "both {first} and {second} hold samples; put each in a file of its own",
                    first=quoted(with_inputs[0]),
                    second=quoted(with_inputs[1]),
                )
            )
        if not sizes or (not with_inputs and _inputs(values) > 1):
            return None
        chosen = with_inputs[0] if with_inputs else max(sizes, key=sizes.__getitem__)
        self.beside = {key: value for key, value in values.items() if key != chosen}
        if text.peek():
            raise text.fault()
        return chosen

    def as_lines(self) -> Iterator[Lines]:
        """Records are numbered from 1, since a whole array may stand on one line."""
        text = _Text(text_blocks(self._stream, self._encoding))
        records, first = self._records(text), 1
        while True:
            part, size = [], 0
            while size < _LETTERS_PER_BATCH and (record := next(records, None)):
                part.append(record)
                size += len(record)
            last = size < _LETTERS_PER_BATCH
            data = "\n".join(each.replace("\n", " ").replace("\r", " ") for each in part)
            yield data.encode(), first, 1 if last else min(text.share, 0.999)
            if last:
                return
            first += len(part)

    def _records(self, text: "_Text") -> Iterator[str]:
        if self._key is None:
            while start := text.peek():
                objects = text.objects() if start == "[" else [text.value(dict)]
                yield from (written for _, written in objects)
            return
        for key in text.members():
            if text.has_objects():
                yield from (written for _, written in text.objects() if key == self._key)
            else:
                text.value(object)


class _Text:
    """A place in a text that arrives in blocks."""

    def __init__(self, blocks: Iterator[tuple[str, float]]) -> None:
        self._blocks, self._text, self._at, self._line = blocks, "", 0, 1
        self.share = 0.0

    def _read_on(self) -> bool:
        if self.share == 1 or len(self._text) - self._at > ceilings.LONGEST_LINE:
            return False
        block, self.share = next(self._blocks)
        self._line += self._text.count("\n", 0, self._at)
        self._text, self._at = self._text[self._at :] + block, 0
        return True

    def fault(self, at: int | None = None) -> NetheatError:
        at = self._at if at is None else at
        cause = Message(
            "this is not an array of JSON objects, or it is cut short; export the file again"
        )
        return NetheatError(located(line(self._line + self._text.count("\n", 0, at)), cause))

    def peek(self) -> str:
        """The next character that is not blank, or nothing at the end."""
        while True:
            blanks = _BLANKS.match(self._text, self._at)
            assert blanks
            self._at = blanks.end()
            if self._at < len(self._text) or not self._read_on():
                return self._text[self._at : self._at + 1]

    def expect(self, character: str) -> None:
        if self.peek() != character:
            raise self.fault()
        self._at += 1

    def has_objects(self) -> bool:
        while (
            self.peek() == "[" and _BLANKS.fullmatch(self._text, self._at + 1) and self._read_on()
        ):
            pass
        return _OBJECTS.match(self._text, self._at) is not None

    def value(self, kind: type) -> tuple[Any, str]:
        """The next value, and its text."""
        self.peek()
        while True:
            try:
                value, end = _DECODER.raw_decode(self._text, self._at)
            except json.JSONDecodeError as error:
                if not self._read_on():
                    raise self.fault(error.pos) from None
                continue
            except RecursionError:
                raise self.fault() from None
            if not isinstance(value, kind):
                raise self.fault()
            # A number at the very end of a block may go on in the next.
            if end + 2 < len(self._text) or not self._read_on():
                start, self._at = self._at, end
                return value, self._text[start:end]

    def items(self, opening: str, closing: str) -> Iterator[None]:
        """Yields before each item of an array or object, which the caller must then read."""
        self.expect(opening)
        while self.peek() != closing:
            yield
            if self.peek() != closing:
                self.expect(",")
        self._at += 1

    def members(self) -> Iterator[str]:
        """Yields each key of an object; the caller must then read its value."""
        for _ in self.items("{", "}"):
            key = self.value(str)[0]
            self.expect(":")
            yield key

    def objects(self) -> Iterator[tuple[dict[str, Any], str]]:
        return (self.value(dict) for _ in self.items("[", "]"))
