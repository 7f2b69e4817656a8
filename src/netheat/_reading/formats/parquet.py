"""Parquet. It is decoded by arro3, since polars panics on types that it does not have."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

import numpy as np
import polars as pl
from arro3.core import Array, ChunkedArray, DataType, RecordBatch
from arro3.io import read_parquet as record_batches

from netheat._errors import NetheatError
from netheat._i18n import Message
from netheat._reading import ceilings
from netheat._reading.formats.records import HEAD_ROWS, Records, rows_per_batch
from netheat._reading.formats.refusals import DAMAGED
from netheat._tables.batch import Batch, by_position


def read_parquet(path: Path) -> Records:
    with _decoding():
        reader = record_batches(path, batch_size=HEAD_ROWS)
        schema = reader.schema
        ceilings.check_columns(len(schema))
        first = next(iter(reader), None)
        head = _empty(schema.types) if first is None else _frame(first)
    rows = 0 if any(map(_is_foreign, schema.types)) else _count_rows(path)

    def batch(records: RecordBatch | None, start: int, progress: float) -> Batch:
        with _decoding():
            frame = head if records is None else _frame(records)
        return Batch(frame, np.arange(start + 1, start + frame.height + 1), progress=progress)

    def batches() -> Iterator[Callable[[], Batch]]:
        with _decoding():
            parts = iter(record_batches(path, batch_size=rows_per_batch(head.width)))
            start, records = 0, next(parts, None)
        while records is not None:
            with _decoding():
                following = next(parts, None)
            if following is None:
                break
            yield partial(batch, records, start, min(start / rows, 0.999) if rows else 0)
            start, records = start + records.num_rows, following
        yield partial(batch, records, start, 1)

    return Records(schema.names, head, batches, Message("Parquet"))


@contextmanager
def _decoding() -> Iterator[None]:
    """arro3 raises a bare Exception, and a panic of Rust is not even that."""
    try:
        yield
    except (NetheatError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException:
        raise NetheatError(DAMAGED) from None


def _count_rows(path: Path) -> int:
    """For the share that is done, which arro3 does not tell; 0 if it is not known."""
    with suppress(pl.exceptions.PolarsError, pl.exceptions.PanicException):
        scan = pl.scan_parquet(path, glob=False, hive_partitioning=False)
        return int(scan.select(pl.len()).collect().item())
    return 0


def _empty(kinds: Iterable[DataType]) -> pl.DataFrame:
    own = (DataType.string() if _is_foreign(kind) else kind for kind in kinds)
    return by_position(pl.Series(ChunkedArray([], type=kind)) for kind in own)


def _frame(records: RecordBatch) -> pl.DataFrame:
    return by_position(map(_column, records.columns))


def _column(array: Array) -> pl.Series:
    kind = array.type
    if not _is_foreign(kind):
        column = pl.Series(array)
        return column.ext.storage() if isinstance(column.dtype, pl.BaseExtension) else column
    if DataType.is_timestamp(kind) and not (kind.tz or "").startswith(("+", "-")):
        return pl.Series(array.cast(DataType.timestamp(kind.time_unit or "ns", tz="UTC")))
    if DataType.is_decimal256(kind):
        return pl.Series(array.cast(DataType.string())).str.replace(r"(\.\d+?)0+$", "$1")
    with suppress(Exception):
        return pl.Series(array.cast(DataType.string()))
    texts = [None if cell is None else str(cell) for cell in array.to_pylist()]
    return pl.Series(texts, dtype=pl.String)


def _is_foreign(kind: DataType) -> bool:
    """Whether polars lacks this type, or one within it."""
    lacking = (
        DataType.is_decimal256,
        DataType.is_interval,
        DataType.is_list_view,
        DataType.is_large_list_view,
    )
    if any(test(kind) for test in lacking):
        return True
    if DataType.is_timestamp(kind) and kind.tz:
        try:
            pl.Series(dtype=pl.Datetime).dt.convert_time_zone(kind.tz)
        except pl.exceptions.PolarsError:
            return True
    if DataType.is_struct(kind):
        return any(_is_foreign(field.type) for field in kind.fields)
    return kind.value_type is not None and _is_foreign(kind.value_type)
