"""The sheet of results, and any further sheets.

Batches wait in memory, compressed, until the last has come. So too many rows are refused before
any time goes into XML, and no temporary file ever holds the lab's data.
"""

import io
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import polars as pl

from netheat._errors import NetheatError
from netheat._i18n import Message
from netheat._reading import ceilings
from netheat._reading.table import as_text, by_position
from netheat._writing.writers import Field, Rows, Writer, in_words
from netheat._writing.xlsx import styles
from netheat._writing.xlsx.cells import cells_of, cells_xml
from netheat._writing.xlsx.package import Worksheet, write_package
from netheat._writing.xlsx.plain_rows import plain_sheet, row_xml

_CELLS_AT_ONCE = 400_000
_ROWS_MEASURED = 1000
_WIDEST = 60
_HEADER_HEIGHT = 64
_MOST_MARKUP = 110  # bytes of XML around a cell's value


class Packed(NamedTuple):
    """A batch's columns, followed by `whole` and the rows' colours, in Arrow's format."""

    data: bytes
    height: int
    most_bytes: int  # of its XML


class XlsxWriter(Writer):
    title = Message("Results")

    def start(self) -> None:
        ceilings.check_columns(len(self.fields))
        self._batches: list[Packed] = []
        self._height = 0
        self._before: list[Worksheet] = []
        self._after: list[Worksheet] = []

    def add_sheet(
        self,
        title: Message,
        rows: Sequence[Sequence[object]],
        bold: Collection[int] = (0,),
        first: bool = False,
    ) -> None:
        """Cells are texts, messages, numbers, dates or None. A Decimal shows its own places."""
        sheet = plain_sheet(self.translate(title), rows, bold, self.translate)
        (self._before if first else self._after).append(sheet)

    def encode(self, rows: Rows) -> Packed:
        columns = list(map(self._for_people, rows.frame, self.fields))
        lengths = [each.str.len_bytes() for each in columns if each.dtype == pl.String]
        # An escape takes up to seven bytes.
        most_bytes = rows.frame.height * len(columns) * _MOST_MARKUP
        most_bytes += 7 * sum(int(each.cast(pl.Int64).sum()) for each in lengths)
        buffer = io.BytesIO()
        frame = by_position([*columns, pl.Series(rows.whole), self._colours(rows)])
        frame.write_ipc(buffer, compression="lz4")
        return Packed(buffer.getvalue(), frame.height, most_bytes)

    def _for_people(self, column: pl.Series, field: Field) -> pl.Series:
        if column.dtype.is_numeric() or isinstance(column.dtype, pl.Date | pl.Datetime):
            return column
        text = in_words(column, field, self.translate) if field.words else as_text(column)
        if (text.str.len_chars() > ceilings.LONGEST_CELL).any():
            raise NetheatError(ceilings.LONG_CELL)
        return text

    def _colours(self, rows: Rows) -> pl.Series:
        offsets = np.zeros(rows.frame.height, np.int32)
        for colour, offset in reversed(styles.OFFSETS.items()):
            for column, field in zip(rows.frame, self.fields, strict=True):
                for code in [code for code, tint in field.tints.items() if tint == colour]:
                    has_code = as_text(column).str.split(" ").list.contains(code)
                    offsets[has_code.fill_null(False).to_numpy()] = offset
        offsets[rows.marked] = styles.OFFSETS["red"]
        return pl.Series(offsets)

    def write(self, encoded: Packed) -> None:
        self._height += encoded.height
        ceilings.check_excel_rows(self._height)
        self._batches.append(encoded)

    def finish(self) -> None:
        titles = [self.translate(field.label or field.name) for field in self.fields]
        results = Worksheet(
            self.translate(self.title),
            self._widths(titles),
            self._height + 1,
            self._rows_xml(titles),
            is_table=True,
            most_bytes=sum(each.most_bytes for each in self._batches),
        )
        date_format = self.translate(Message("yyyy-MM-dd")).lower()
        sheets = [*self._before, results, *self._after]
        write_package(self.file, sheets, styles.styles_xml(date_format))

    def _frames(self) -> Iterator[pl.DataFrame]:
        for batch in self._batches:
            frame = pl.read_ipc(io.BytesIO(batch.data))
            yield from frame.iter_slices(_CELLS_AT_ONCE // frame.width)

    def _widths(self, titles: list[str]) -> list[int]:
        """A title takes three lines at most, and none of its words is broken."""
        widths = [max([len(title) // 3 + 3, *map(len, title.split())]) + 2 for title in titles]
        left = _ROWS_MEASURED
        for frame in self._frames():
            lengths = frame.head(left).select(pl.all().cast(pl.String).str.len_chars().max())
            widths = list(map(max, widths, lengths.fill_null(0).row(0)))
            if (left := left - frame.height) <= 0:
                break
        return [min(width, _WIDEST) + 2 for width in widths]

    def _rows_xml(self, titles: list[str]) -> Iterator[bytes | memoryview]:
        yield row_xml(1, titles, styles.HEADER, self.translate, _HEADER_HEIGHT)
        first = 2
        for frame in self._frames():
            *columns, whole, offsets = frame
            numbers = pl.int_range(first, first + frame.height, eager=True).cast(pl.String)
            cells = [
                cells_xml(cells_of(column, field, whole), index, numbers, offsets)
                for index, (column, field) in enumerate(zip(columns, self.fields, strict=True))
            ]
            start = [pl.lit('<row r="'), pl.lit(numbers), pl.lit('">')]
            xml = pl.select(pl.concat_str(*start, *cells, pl.lit("</row>"), ignore_nulls=True))
            buffer = io.BytesIO()
            xml.write_csv(buffer, include_header=False, quote_style="never")
            yield buffer.getbuffer()
            first += frame.height
