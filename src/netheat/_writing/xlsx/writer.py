"""The sheet of results, and any further sheets.

Batches wait in memory, compressed, until the last has come. So too many rows are refused before
any time goes into XML, and no temporary file ever holds the lab's data.
"""

import io
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import polars as pl

from netheat._errors import NetheatError
from netheat._i18n import Message
from netheat._reading import ceilings
from netheat._tables.batch import by_position
from netheat._tables.typed_columns import as_text
from netheat._writing.writers import Field, Rows, Writer, in_words
from netheat._writing.xlsx import styles
from netheat._writing.xlsx.package import Worksheet, write_package
from netheat._writing.xlsx.plain_rows import plain_sheet
from netheat._writing.xlsx.table_sheet import table_sheet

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

    def add_table(
        self,
        title: Message,
        fields: Sequence[Field],
        height: int,
        frames: Callable[[], Iterable[pl.DataFrame]],
    ) -> None:
        """A further sheet like that of the results. Its frames are made as it is written."""
        ceilings.check_excel_rows(height)

        def plain() -> Iterator[pl.DataFrame]:
            for frame in frames():
                whole = pl.repeat(False, frame.height, eager=True)
                columns = map(self._for_people, frame, fields)
                yield by_position([*columns, whole, whole.cast(pl.Int32)])

        most_bytes = height * len(fields) * _MOST_MARKUP
        self._after.append(table_sheet(title, fields, height, plain, most_bytes, self.translate))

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
        most_bytes = sum(each.most_bytes for each in self._batches)
        results = table_sheet(
            self.title, self.fields, self._height, self._frames, most_bytes, self.translate
        )
        date_format = self.translate(Message("yyyy-MM-dd")).lower()
        sheets = [*self._before, results, *self._after]
        write_package(self.file, sheets, styles.styles_xml(date_format))

    def _frames(self) -> Iterator[pl.DataFrame]:
        return (pl.read_ipc(io.BytesIO(batch.data)) for batch in self._batches)
