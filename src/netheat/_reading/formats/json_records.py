"""JSON: an object a line, or an array of objects, bare or under one key."""

import json
import re
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import polars as pl

from netheat._errors import NetheatError
from netheat._files.encoding import Encoding, blocks, detect_encoding
from netheat._files.stream import Stream
from netheat._i18n import Message, joined, located, quoted
from netheat._notices import line
from netheat._reading import ceilings
from netheat._reading.formats.json_document import Document, Lines, is_document
from netheat._reading.layout.sheet import finish
from netheat._reading.options import ReadOptions
from netheat._reading.table import Table, plain_columns, with_constants
from netheat._reading.words.headers import read_heading
from netheat._tables.batch import Batch, by_position

Schema = dict[str, pl.DataType]
_FAILURES = (pl.exceptions.PolarsError, pl.exceptions.PanicException)
_LARGEST_EXACT = 2**53
_MOST_BRACKETS = 64
_ALL_BUT_OPENINGS = bytes(set(range(256)) - set(b"{[\n"))


def read_json(stream: Stream, options: ReadOptions) -> list[Table]:
    """A first pass finds every key, since one may first appear in the last record."""
    encoding = detect_encoding(stream, options.encoding)
    document = Document(stream, encoding) if is_document(stream, encoding) else None
    parts = document.as_lines if document else partial(_whole_lines, stream, encoding)
    schema, exact = _schema(parts())

    def batch(text: bytes, first: int, progress: float) -> Batch:
        frame = _parse_exactly(text, first, schema) if exact else _parse(text, first, schema)
        lines = np.arange(first, first + frame.height)
        if frame.height != text.rstrip().count(b"\n") + 1:
            lines = first + np.flatnonzero([bool(each.strip()) for each in text.split(b"\n")])
        return Batch(by_position(frame), lines, progress=progress)

    def batches() -> Iterator[Callable[[], Batch]]:
        return (partial(batch, *part) for part in parts())

    head = next(batches())().frame.head(1000)
    description = Message("JSON") if document else Message("JSON Lines")
    table = Table(plain_columns(list(schema)), head, batches, description, decimal_hint=".")
    return [finish(_with_outer_keys(table, document) if document else table, None, options)]


def _with_outer_keys(table: Table, document: Document) -> Table:
    """A known key beside the array, such as a unit, holds for every record."""
    values = {
        key: value for key, value in document.beside.items() if value and read_heading(key).role
    }
    if others := [quoted(key) for key in document.beside if key not in values]:
        table.notices.add(Message("keys not read: {names}", names=joined(others[:10])))
    return with_constants(table, values) if values else table


def _schema(parts: Iterator[Lines]) -> tuple[Schema, bool]:
    """Each key's type, and whether some numbers must be kept just as they are written."""
    kinds: Schema = {}
    fractional, huge = set(), set()
    for text, first, _ in parts:
        for column in _parse(text, first, None):
            kinds[column.name] = _common(kinds.get(column.name, column.dtype), column.dtype)
            if column.dtype.is_float():
                fractional.add(column.name)
            if (
                column.dtype.is_numeric()
                and (column.cast(pl.Float64).abs() >= _LARGEST_EXACT).any()
            ):
                huge.add(column.name)
        ceilings.check_columns(len(kinds))
    names = {name for at, name in enumerate(kinds) if _is_name(name, first=at == 0)}
    exact = fractional & (huge | names)
    return {
        name: kind if kind.is_numeric() and name not in exact else pl.String()
        for name, kind in kinds.items()
    }, bool(exact)


def _is_name(key: str, *, first: bool) -> bool:
    """Whether a key's numbers are names, so that 41 is not 41.0, nor 41.10 the same as 41.1."""
    words = r"(?<![a-z])(id|no|nr|num|number|code|lot|batch|sample|tank|ref)(?![a-z])|№|номер|проб"
    spaced = re.sub("(?<=[a-z])(?=[A-Z])", " ", key).lower()
    return not read_heading(key).role and (first or re.search(words, spaced) is not None)


def _common(first: pl.DataType, second: pl.DataType) -> pl.DataType:
    if first == second or pl.Null in (first, second):
        return second if first == pl.Null else first
    if first.is_integer() and second.is_integer():
        return pl.Int128()
    return pl.Float64() if first.is_numeric() and second.is_numeric() else pl.String()


def _whole_lines(stream: Stream, encoding: Encoding) -> Iterator[Lines]:
    rest, number = b"", 1
    for block, share in blocks(stream, encoding):
        data = rest + (
            block.decode(encoding.name, "replace").encode() if encoding.code_page else block
        )
        if b"\n" not in data.rstrip():
            data = data.replace(b"\r", b"\n")
        cut = len(data.rstrip(b"\0\x1a")) if share == 1 else data.rfind(b"\n") + 1
        yield data[:cut], number, share
        rest, number = data[cut:], number + data.count(b"\n", 0, cut)
        if len(rest) > ceilings.LONGEST_LINE:
            raise NetheatError(located(line(number), ceilings.LONG_LINE))


def _parse(text: bytes, first: int, schema: Schema | None) -> pl.DataFrame:
    if not text.strip():
        return pl.DataFrame(schema=schema)
    if _may_be_deep(text):
        return _parse_exactly(text, first, schema)
    try:
        return pl.read_ndjson(text, schema=schema, infer_schema_length=None)
    except _FAILURES:
        return _parse_exactly(text, first, schema)


def _may_be_deep(text: bytes) -> bool:
    """polars hangs or overflows its stack on a value nested some hundreds deep."""
    return b"{" * _MOST_BRACKETS in text.translate(bytes.maketrans(b"[", b"{"), _ALL_BUT_OPENINGS)


def _parse_exactly(text: bytes, first: int, schema: Schema | None) -> pl.DataFrame:
    """Python's parser keeps a number's digits, names a faulty line, and takes NaN."""
    decoder = json.JSONDecoder(
        parse_float=_Number, parse_int=_Number, parse_constant=lambda _: None, strict=False
    )
    records = []
    for number, each in enumerate(text.decode().split("\n"), first):
        try:
            if each.strip():
                records.append({key: _flat(value) for key, value in decoder.decode(each).items()})
        except (ValueError, AttributeError, RecursionError):
            cause = Message("not a JSON object; JSON Lines needs one whole object on each line")
            raise NetheatError(located(line(number), cause)) from None
    names = schema or dict.fromkeys(key for record in records for key in record)
    frame = pl.DataFrame(
        [pl.Series(name, [record.get(name) for record in records], pl.String) for name in names]
    )
    return pl.DataFrame([column.cast(schema[column.name]) for column in frame]) if schema else frame


class _Number(str):
    """A number as it is written."""


def _flat(value: object) -> str | None:
    if value is None or isinstance(value, str):
        # An escape may give half a surrogate pair, which is no text.
        return value and (value if value.isascii() else value.encode(errors="replace").decode())
    return _written(value)


def _written(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_written(key)}: {_written(value[key])}" for key in value) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_written, value)) + "]"
    return value if isinstance(value, _Number) else json.dumps(value, ensure_ascii=False)
