"""Parquet and JSON Lines: files whose cells have types, and that have no titles or signatures."""

import json
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import polars as pl

from netheat._errors import NetheatError
from netheat._files.encoding import Encoding, blocks, detect_encoding
from netheat._files.stream import Stream
from netheat._i18n import Message, located
from netheat._notices import line
from netheat._reading import ceilings
from netheat._reading.options import ReadOptions
from netheat._reading.table import BATCH_ROWS, Batch, Table, by_position, plain_columns

DAMAGED = Message("the file is damaged or cut short; copy or export it again")
_FAILURES = (pl.exceptions.PolarsError, pl.exceptions.PanicException)


def read_parquet(path: Path) -> Table:
    scan = pl.scan_parquet(path, glob=False, hive_partitioning=False)
    try:
        head, rows = scan.head(1000).collect(), scan.select(pl.len()).collect().item()
    except _FAILURES:
        raise NetheatError(DAMAGED) from None
    ceilings.check_columns(head.width)

    def batch(start: int, size: int) -> Batch:
        try:
            frame = by_position(scan.slice(start, size).collect())
        except _FAILURES:
            raise NetheatError(DAMAGED) from None
        stop = start + frame.height
        return Batch(frame, np.arange(start + 1, stop + 1), progress=stop / rows if rows else 1)

    def batches() -> Iterator[Callable[[], Batch]]:
        size = max(2 * BATCH_ROWS * 10 // max(head.width, 10), 1000)
        return (partial(batch, start, size) for start in range(0, max(rows, 1), size))

    return Table(plain_columns(head.columns), by_position(head), batches, Message("Parquet"))


def read_json_lines(path: Path, options: ReadOptions) -> Table:
    """A first pass finds every key, since one may first appear on the last line."""
    encoding = detect_encoding(path, options.encoding)
    schema: dict[str, pl.DataType] = {}
    for text, first, _ in _whole_lines(path, encoding):
        for name, kind in _parse(text, first, None).schema.items():
            schema[name] = _common(schema.get(name, kind), kind)
        ceilings.check_columns(len(schema))
    schema = {name: kind if kind.is_numeric() else pl.String() for name, kind in schema.items()}

    def batch(text: bytes, first: int, progress: float) -> Batch:
        frame = _parse(text, first, schema)
        lines = np.arange(first, first + frame.height)
        if frame.height != text.rstrip().count(b"\n") + 1:
            lines = first + np.flatnonzero([bool(each.strip()) for each in text.split(b"\n")])
        return Batch(by_position(frame), lines, progress=progress)

    def batches() -> Iterator[Callable[[], Batch]]:
        return (partial(batch, *part) for part in _whole_lines(path, encoding))

    head = next(batches())().frame.head(1000)
    return Table(
        plain_columns(list(schema)), head, batches, Message("JSON Lines"), decimal_hint="."
    )


def _common(first: pl.DataType, second: pl.DataType) -> pl.DataType:
    if first == second or pl.Null in (first, second):
        return second if first == pl.Null else first
    return pl.Float64() if first.is_numeric() and second.is_numeric() else pl.String()


def _whole_lines(path: Path, encoding: Encoding) -> Iterator[tuple[bytes, int, float]]:
    rest, number = b"", 1
    for block, share in blocks(Stream.of_file(path), encoding):
        data = rest + (
            block.decode(encoding.name, "replace").encode() if encoding.code_page else block
        )
        if b"\n" not in data.rstrip():
            data = data.replace(b"\r", b"\n")
        cut = len(data) if share == 1 else data.rfind(b"\n") + 1
        yield data[:cut], number, share
        rest, number = data[cut:], number + data.count(b"\n", 0, cut)
        if len(rest) > ceilings.LONGEST_LINE:
            raise NetheatError(located(line(number), ceilings.LONG_LINE))


def _parse(text: bytes, first: int, schema: dict[str, pl.DataType] | None) -> pl.DataFrame:
    if not text.strip():
        return pl.DataFrame(schema=schema)
    try:
        return pl.read_ndjson(text, schema=schema, infer_schema_length=None)
    except _FAILURES:
        pass
    # Python's parser names the line at fault, and takes the NaN that Python's writer emits.
    records = []
    for number, each in enumerate(text.split(b"\n"), first):
        try:
            if each.strip():
                record = json.loads(each, parse_constant=lambda _: None)
                records.append({key: _flat(value) for key, value in record.items()})
        except (ValueError, AttributeError, RecursionError):
            cause = Message("not a JSON object; JSON Lines needs one whole object on each line")
            raise NetheatError(located(line(number), cause)) from None
    names = schema or dict.fromkeys(key for record in records for key in record)
    frame = pl.DataFrame(
        [pl.Series(name, [record.get(name) for record in records], pl.String) for name in names]
    )
    return pl.DataFrame([column.cast(schema[column.name]) for column in frame]) if schema else frame


def _flat(value: object) -> str | None:
    return (
        value if value is None or isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    )
