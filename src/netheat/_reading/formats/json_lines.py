"""Records of JSON, one a line, in parts of bounded size."""

import json
from collections.abc import Callable, Iterator
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from netheat._errors import NetheatError
from netheat._files.encoding import Encoding, utf8_blocks
from netheat._files.stream import Stream
from netheat._i18n import Message, located
from netheat._notices import line
from netheat._reading import ceilings
from netheat._reading.formats.json_document import Lines

Numbers = NDArray[np.int64]
_DEEPEST = 200  # levels within a value
_TOO_DEEP = Message("a value is nested too deeply; leave it out of the export")


class Part(NamedTuple):
    text: bytes  # with no blank line
    numbers: Numbers  # by which a message names each line
    share: float  # of the file that is read; 1 in the last part only

    def split(self, rows: int) -> Iterator["Part"]:
        if len(self.numbers) <= rows:
            yield self
            return
        lines = self.text.split(b"\n")
        for start in range(0, len(self.numbers), rows):
            share = self.share if start + rows >= len(self.numbers) else min(self.share, 0.999)
            text = b"\n".join(lines[start : start + rows])
            yield Part(text, self.numbers[start : start + rows], share)


Parts = Callable[[], Iterator[Part]]


class _Number(str):
    """A number as it is written."""


_DECODER = json.JSONDecoder(
    parse_float=_Number, parse_int=_Number, parse_constant=lambda _: None, strict=False
)


def whole_lines(stream: Stream, encoding: Encoding) -> Iterator[Lines]:
    rest, number = b"", 1
    for block, share in utf8_blocks(stream, encoding):
        ceilings.check_line(len(rest), block, number)
        data = rest + block
        if b"\n" not in data.rstrip():
            data = data.replace(b"\r", b"\n")
        cut = len(data.rstrip(b"\0\x1a")) if share == 1 else data.rfind(b"\n") + 1
        if cut or share == 1:
            yield data[:cut], number, share
        rest, number = data[cut:], number + data.count(b"\n", 0, cut)


def numbered(whole: Lines) -> Part:
    text, first, share = whole
    lines = text.rstrip().split(b"\n")
    filled = np.fromiter(map(bool, map(bytes.strip, lines)), bool, len(lines))
    text = text.rstrip() if filled.all() else b"\n".join(compress(lines, filled))
    return Part(text, first + np.flatnonzero(filled), share)


def not_an_object(number: int) -> NetheatError:
    cause = Message("not a JSON object; JSON Lines needs one whole object on each line")
    return NetheatError(located(line(int(number)), cause))


def decoded(text: bytes, numbers: Numbers) -> Iterator[dict[str, Any]]:
    """Numbers keep their digits."""
    for each, number in zip(text.split(b"\n"), numbers, strict=False):
        try:
            record = _DECODER.decode(each.decode())
        except ValueError:
            raise not_an_object(number) from None
        except RecursionError:
            raise NetheatError(located(line(int(number)), _TOO_DEEP)) from None
        if each.count(b"{") + each.count(b"[") > _DEEPEST and _is_deep(record):
            raise NetheatError(located(line(int(number)), _TOO_DEEP))
        if not isinstance(record, dict):
            raise not_an_object(number)
        yield record


def _is_deep(record: object) -> bool:
    level = [record]
    for _ in range(_DEEPEST + 2):
        nested = (each for each in level if isinstance(each, dict | list))
        level = [one for each in nested for one in (each.values() if type(each) is dict else each)]
    return bool(level)


def written(value: object) -> str:
    """A decoded value as JSON again."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{written(key)}: {written(value[key])}" for key in value) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(written, value)) + "]"
    return value if isinstance(value, _Number) else json.dumps(value, ensure_ascii=False)
