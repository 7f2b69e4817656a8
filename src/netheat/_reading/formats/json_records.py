"""JSON: an object a line, or an array of objects, bare or under one key."""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

import polars as pl

from netheat._files.encoding import detect_encoding
from netheat._files.stream import Stream
from netheat._i18n import Message
from netheat._reading import ceilings
from netheat._reading.formats.json_document import Document, Naming, is_document
from netheat._reading.formats.json_lines import (
    Numbers,
    Part,
    Parts,
    decoded,
    not_an_object,
    numbered,
    whole_lines,
    written,
)
from netheat._reading.formats.json_text import Keys, Kind
from netheat._reading.formats.records import HEAD_ROWS, Records, rows_per_batch
from netheat._tables.batch import Batch, by_position

Schema = dict[str, pl.DataType]
_FAILURES = (pl.exceptions.PolarsError, pl.exceptions.PanicException)
_MOST_BRACKETS = 64
_ALL_BUT_OPENINGS = bytes(set(range(256)) - set(b"{[\n"))


def open_json(
    stream: Stream, stated: str | None, naming: Naming
) -> tuple[Parts, Message, dict[str, str | None]]:
    """The records as lines, the form that they had, and the keys beside their array."""
    encoding = detect_encoding(stream, stated)
    if is_document(stream, encoding, naming):
        document = Document(stream, encoding, naming)
        return lambda: map(numbered, document.as_lines()), Message("JSON"), document.beside
    return lambda: map(numbered, whole_lines(stream, encoding)), Message("JSON Lines"), {}


def read_json(parts: Parts, description: Message, measured: Callable[[str], bool]) -> Records:
    """A first pass finds every key, since one may first appear in the last record."""
    schema, exact = _schema(parts(), measured)
    parse = _parse_exactly if exact else _parse

    def batch(part: Part) -> Batch:
        frame = parse(part.text, part.numbers, schema)
        return Batch(by_position(frame), part.numbers, progress=part.share)

    def batches(rows: int = rows_per_batch(len(schema))) -> Iterator[Callable[[], Batch]]:
        return (partial(batch, each) for part in parts() for each in part.split(rows))

    head = next(batches(min(HEAD_ROWS, rows_per_batch(len(schema)))))().frame
    return Records(list(schema), head, batches, description, decimal_hint=".")


def _schema(parts: Iterator[Part], measured: Callable[[str], bool]) -> tuple[Schema, bool]:
    """Each key's type, and whether some numbers must be kept just as they are written."""
    keys, kinds = Keys(ceilings.MOST_COLUMNS), dict[str, int]()
    for part in parts:
        keys.note(part.text)
        ceilings.check_columns(len(keys.names))
    for key, kind in zip(keys.names, keys.kinds, strict=True):
        with suppress(ValueError):  # the parser names the line
            name = json.loads(key, strict=False)
            name.encode()
            kinds[name] = kinds.get(name, 0) | kind
    exact = {
        name
        for at, (name, kind) in enumerate(kinds.items())
        if kind & Kind.FRACTION
        if kind & Kind.INEXACT or ((at == 0 or _names_the_row(name)) and not measured(name))
    }
    schema = {name: pl.String() if name in exact else _type(kinds[name]) for name in kinds}
    return schema, bool(exact)


def _names_the_row(key: str) -> bool:
    """Its numbers are names, so that 41 is not 41.0, nor 41.10 the same as 41.1."""
    words = r"(?<![a-z])(id|no|nr|num|number|code|lot|batch|sample|tank|ref)(?![a-z])|№|номер|проб"
    return re.search(words, re.sub("(?<=[a-z])(?=[A-Z])", " ", key).lower()) is not None


def _type(kind: int) -> pl.DataType:
    if not kind or kind & Kind.OTHER:
        return pl.String()
    if kind & Kind.FRACTION:
        return pl.Float64()
    return pl.Int128() if kind & Kind.WIDE else pl.Int64()


def _parse(text: bytes, numbers: Numbers, schema: Schema) -> pl.DataFrame:
    if schema and len(numbers) and not _may_be_deep(text):
        with suppress(*_FAILURES):
            frame = pl.read_ndjson(text, schema=schema)
            if frame.height == len(numbers):
                return frame
    return _parse_exactly(text, numbers, schema)


def _may_be_deep(text: bytes) -> bool:
    """polars hangs or overflows its stack on a value nested some hundreds deep."""
    return b"{" * _MOST_BRACKETS in text.translate(bytes.maketrans(b"[", b"{"), _ALL_BUT_OPENINGS)


def _parse_exactly(text: bytes, numbers: Numbers, schema: Schema) -> pl.DataFrame:
    """Python's parser keeps a number's digits, names a faulty line, and takes NaN."""
    columns: dict[str, list[str | None]] = {name: [None] * len(numbers) for name in schema}
    for row, (record, number) in enumerate(zip(decoded(text, numbers), numbers, strict=True)):
        for key, value in record.items():
            if key not in columns:
                raise not_an_object(number)
            columns[key][row] = _flat(value)
    return pl.DataFrame(
        [pl.Series(name, cells, pl.String).cast(schema[name]) for name, cells in columns.items()]
    )


def _flat(value: object) -> str | None:
    if value is None or isinstance(value, str):
        # An escape may give half a surrogate pair, which is no text.
        return value and (value if value.isascii() else value.encode(errors="replace").decode())
    return written(value)
