"""Writes batches as CSV, JSON Lines or Parquet.

`encode` may run on any thread. `write` then takes its results in order.
"""

import codecs
import io
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import polars as pl

from netheat._i18n import Message, Translator
from netheat._methods.arrays import Mask
from netheat._reading.table import as_text

_FORMULA_STARTS = r"^\s*[=+\-@]|^[\t\r]"
_NUMBER = r"^\s*[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?\s*$|^-$"


@dataclass(frozen=True)
class Field:
    """An output column."""

    name: str
    # "text", "code", "date", "input", "input_in_thousands" (where 1,000 may be a thousand),
    # "reported", "result" (in the row's unit) or "si_result".
    kind: str = "text"
    label: Message | None = None  # in a workbook
    brief: Message | None = None  # on the terminal, which shows only the fields that have one
    words: dict[str, Message] = field(default_factory=dict)  # for people, by code
    tints: dict[str, str] = field(default_factory=dict)  # in a workbook, a row's colour by code
    date_order: str | None = None  # of a date


@dataclass
class Rows:
    """A batch for output. Frame columns are in the order of the fields."""

    frame: pl.DataFrame
    whole: Mask  # rows whose results are whole numbers
    marked: Mask  # rows with a problem
    harmless: frozenset[int] = frozenset()  # columns in which nothing can pass for a formula


class Writer:
    def __init__(self, fields: Sequence[Field], translate: Translator) -> None:
        self.fields, self.translate = fields, translate

    @contextmanager
    def into(self, file: BinaryIO) -> Iterator[None]:
        """`write` may be called inside this block."""
        self.file = file
        with ExitStack() as self.cleanup:
            self.start()
            yield
            self.finish()

    def start(self) -> None:
        """Write what comes before the rows."""

    def encode(self, rows: Rows) -> Any:
        return rows

    def write(self, encoded: Any) -> None:
        self.file.write(encoded)

    def finish(self) -> None:
        """Write what comes after the rows."""

    def named(self, frame: pl.DataFrame) -> pl.DataFrame:
        return pl.DataFrame(
            [column.alias(each.name) for column, each in zip(frame, self.fields, strict=True)]
        )

    def scratch(self) -> Path:
        return Path(self.cleanup.enter_context(tempfile.TemporaryDirectory(prefix="netheat-")))


def fixed_places(column: pl.Series, whole: Mask | None, mark: str) -> pl.Series:
    """Results as text with trailing zeros. There are few different ones; each is spelt once."""
    if column.null_count() == len(column):
        return column.cast(pl.String)
    values = column.to_numpy()
    if whole is not None and whole.any():
        integers = column.cast(pl.Int64, strict=False).cast(pl.String)
        rest = pl.Series(np.where(whole, np.nan, values), nan_to_null=True)
        return integers.zip_with(pl.Series(whole), fixed_places(rest, None, mark))
    steps = np.rint(values * 1000)
    low, high = np.nanmin(steps) // 1000 * 1000, np.nanmax(steps) // 1000 * 1000 + 1000
    if high - low > 30_000:
        return _thousandths(pl.Series(steps, nan_to_null=True).cast(pl.Int64, strict=False), mark)
    positions = np.fmin(steps - low, high - low).astype(np.int64)  # NaN takes the last place
    return _spellings(int(low), int(high), mark).gather(positions)


@lru_cache(maxsize=16)
def _spellings(low: int, high: int, mark: str) -> pl.Series:
    return _thousandths(pl.Series([*range(low, high), None]), mark)


def _thousandths(steps: pl.Series, mark: str) -> pl.Series:
    size = pl.first().abs()
    sign = pl.when(pl.first() < 0).then(pl.lit("-")).otherwise(pl.lit(""))
    text = pl.concat_str(
        sign, size // 1000, pl.lit(mark), (size % 1000).cast(pl.String).str.zfill(3)
    )
    return steps.to_frame().select(text).to_series()


def spelt_out(column: pl.Series, field: Field, whole: Mask, mark: str) -> pl.Series:
    """Any output column as text."""
    if field.kind.endswith("result"):
        return fixed_places(column, whole if field.kind == "result" else None, mark)
    if mark != "." and (column.dtype.is_float() or column.dtype.is_decimal()):
        return as_text(column).str.replace(".", mark, literal=True)
    return as_text(column)


def in_words(column: pl.Series, field: Field, translate: Translator) -> pl.Series:
    codes = column.drop_nulls().unique().to_list()
    words = {
        code: "; ".join(translate(field.words.get(each, each)) for each in code.split())
        for code in codes
    }
    return column.replace(words) if words else column


def _guarded(column: pl.Series) -> pl.Series:
    """An apostrophe keeps a spreadsheet from running a text as a formula."""
    if column.null_count() == len(column):
        return column
    risky = column.str.contains(_FORMULA_STARTS)
    if not risky.any():
        return column
    return ("'" + column).zip_with((risky & ~column.str.contains(_NUMBER)).fill_null(False), column)


class CsvWriter(Writer):
    """Comma and point, or what Excel expects where the comma is decimal."""

    def delimiter(self) -> str:
        return ";" if self.translate.decimal_mark == "," else ","

    def start(self) -> None:
        if self.translate.decimal_mark == ",":
            self.file.write(codecs.BOM_UTF8)
        names = _guarded(pl.Series([each.name for each in self.fields]))
        self.write(self._text([pl.Series([name]) for name in names]))

    def encode(self, rows: Rows) -> memoryview:
        columns = []
        for index, (column, each) in enumerate(zip(rows.frame, self.fields, strict=True)):
            safe = each.kind == "code" or index in rows.harmless or column.dtype.is_numeric()
            text = spelt_out(column, each, rows.whole, self.translate.decimal_mark)
            columns.append(text if safe else _guarded(text))
        return self._text(columns)

    def _text(self, columns: list[pl.Series]) -> memoryview:
        buffer = io.BytesIO()
        frame = pl.DataFrame([column.alias(str(index)) for index, column in enumerate(columns)])
        frame.write_csv(buffer, include_header=False, separator=self.delimiter())
        return buffer.getbuffer()


class TsvWriter(CsvWriter):
    def delimiter(self) -> str:
        return "\t"


class JsonLinesWriter(Writer):
    def encode(self, rows: Rows) -> memoryview:
        buffer = io.BytesIO()
        columns = [as_text(each) if each.dtype == pl.Binary else each for each in rows.frame]
        self.named(pl.DataFrame(columns)).write_ndjson(buffer)
        return buffer.getbuffer()


class ParquetWriter(Writer):
    """polars cannot append to a Parquet file, so batches are spooled and then streamed into one."""

    def start(self) -> None:
        self._folder = self.scratch()
        self._parts: list[Path] = []

    def encode(self, rows: Rows) -> memoryview:
        buffer = io.BytesIO()
        self.named(rows.frame).write_parquet(buffer, compression="lz4", statistics=False)
        return buffer.getbuffer()

    def write(self, encoded: memoryview) -> None:
        self._parts.append(self._folder / f"{len(self._parts)}.parquet")
        self._parts[-1].write_bytes(encoded)

    def finish(self) -> None:
        try:
            pl.scan_parquet(self._parts, glob=False, hive_partitioning=False).sink_parquet(
                self.file
            )
        except pl.exceptions.PolarsError as error:
            raise OSError(str(error)) from error
