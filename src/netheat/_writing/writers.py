"""Writes batches as CSV, JSON Lines or Parquet.

`encode` may run on any thread. `write` then takes its results in order.
"""

import codecs
import io
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._i18n import Message, Translator
from netheat._methods.arrays import Floats, Mask
from netheat._tables.batch import by_position
from netheat._tables.text_cells import TextCells
from netheat._tables.typed_columns import as_text
from netheat._writing.csv_lines import Codes, Piece, Results, Scanned, Strings, lines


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


class ScannedColumn(NamedTuple):
    """A column of a text file that has not been made into strings."""

    cells: TextCells
    number: int

    @property
    def place(self) -> int:
        return self.cells.places[self.number]


@dataclass(frozen=True)
class Coded:
    """A column of a few different texts. A code that has no text is empty."""

    texts: Mapping[int, str]
    codes: NDArray[Any]  # below 65,536

    def alias(self, name: str) -> pl.Series:
        """As `polars.Series.alias`."""
        count = int(self.codes.max(initial=0)) + 1
        texts = pl.Series(name, list(map(self.texts.get, range(count))), pl.String)
        return texts.gather(self.codes.astype(np.int64))


@dataclass(frozen=True)
class Numbers:
    """A column of results. NaN is empty."""

    values: Floats

    def alias(self, name: str) -> pl.Series:
        """As `polars.Series.alias`."""
        return pl.Series(name, self.values, nan_to_null=True)


Added = pl.Series | Coded | Numbers
Column = Added | ScannedColumn


@dataclass
class Rows:
    """A batch for output. Columns are in the order of the fields."""

    columns: Iterable[Column]
    whole: Mask  # rows whose results are whole numbers
    marked: Mask  # rows with a problem

    @cached_property
    def frame(self) -> pl.DataFrame:
        return by_position(
            each.cells.column(each.number) if isinstance(each, ScannedColumn) else each.alias("")
            for each in self.columns
        )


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


def own_text(column: pl.Series, mark: str) -> pl.Series:
    """A file's own column as text, its numbers with this decimal mark."""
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


class CsvWriter(Writer):
    """Comma and point, or what Excel expects where the comma is decimal."""

    def delimiter(self) -> str:
        return ";" if self.translate.decimal_mark == "," else ","

    def start(self) -> None:
        if self.translate.decimal_mark == ",":
            self.file.write(codecs.BOM_UTF8)
        names = [Strings(self.delimiter(), pl.Series([each.name])) for each in self.fields]
        self.write(lines(names, 1))

    def encode(self, rows: Rows) -> memoryview:
        delimiter, mark = self.delimiter(), self.translate.decimal_mark
        pieces: list[Piece] = []
        run: list[ScannedColumn] = []  # neighbours in their file too, so they go as one piece
        for column, each in zip(rows.columns, self.fields, strict=True):
            # The results come last, so every run ends.
            if run and not (
                isinstance(column, ScannedColumn) and column.place == run[-1].place + 1
            ):
                pieces.append(Scanned(delimiter, run[0].cells, run[0].place, run[-1].place + 1))
                run = []
            if isinstance(column, ScannedColumn):
                run.append(column)
            elif isinstance(column, Coded):
                pieces.append(Codes(delimiter, column.texts, column.codes))
            elif isinstance(column, Numbers):
                whole = rows.whole & (each.kind == "result")
                pieces.append(Results(delimiter, column.values, whole, mark))
            else:
                pieces.append(Strings(delimiter, own_text(column, mark)))
        return lines(pieces, len(rows.whole))


class TsvWriter(CsvWriter):
    def delimiter(self) -> str:
        return "\t"


class JsonLinesWriter(Writer):
    def encode(self, rows: Rows) -> memoryview:
        buffer = io.BytesIO()
        columns = [as_text(each) if "Binary" in str(each.dtype) else each for each in rows.frame]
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
