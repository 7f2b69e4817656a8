"""A sheet with a header and any number of rows, made a few at a time."""

import io
from collections.abc import Callable, Iterable, Iterator, Sequence

import polars as pl

from netheat._i18n import Message, Translator
from netheat._writing.writers import Field
from netheat._writing.xlsx import styles
from netheat._writing.xlsx.cells import cells_of, cells_xml
from netheat._writing.xlsx.package import Worksheet
from netheat._writing.xlsx.plain_rows import row_xml

_CELLS_AT_ONCE = 150_000
_ROWS_MEASURED = 1000
_WIDEST = 60
_HEADER_HEIGHT = 64


def table_sheet(
    title: Message,
    fields: Sequence[Field],
    height: int,
    frames: Callable[[], Iterable[pl.DataFrame]],
    most_bytes: int,
    translate: Translator,
) -> Worksheet:
    """After its fields, a frame says which rows' results are whole, and each row's colour."""
    titles = [translate(field.label or field.name) for field in fields]

    def rows() -> Iterator[bytes | memoryview]:
        yield row_xml(1, titles, styles.HEADER, translate, _HEADER_HEIGHT)
        first = 2
        for frame in frames():
            for part in frame.iter_slices(max(_CELLS_AT_ONCE // frame.width, 1000)):
                yield _rows_xml(part, fields, first)
                first += part.height

    return Worksheet(
        translate(title), _widths(titles, frames()), height + 1, rows(), True, most_bytes
    )


def _widths(titles: list[str], frames: Iterable[pl.DataFrame]) -> list[int]:
    """A title takes three lines at most, and none of its words is broken."""
    widths = [max([len(title) // 3 + 3, *map(len, title.split())]) + 2 for title in titles]
    left = _ROWS_MEASURED
    for frame in frames:
        lengths = frame.head(left).select(pl.all().cast(pl.String).str.len_chars().max())
        widths = list(map(max, widths, lengths.fill_null(0).row(0)))
        if (left := left - frame.height) <= 0:
            break
    return [min(width, _WIDEST) + 2 for width in widths]


def _rows_xml(frame: pl.DataFrame, fields: Sequence[Field], first: int) -> memoryview:
    *columns, whole, offsets = frame
    numbers = pl.int_range(first, first + frame.height, eager=True).cast(pl.String)
    cells = [
        cells_xml(cells_of(column, field, whole), index, numbers, offsets)
        for index, (column, field) in enumerate(zip(columns, fields, strict=True))
    ]
    start = [pl.lit('<row r="'), pl.lit(numbers), pl.lit('">')]
    xml = pl.select(pl.concat_str(*start, *cells, pl.lit("</row>"), ignore_nulls=True))
    buffer = io.BytesIO()
    xml.write_csv(buffer, include_header=False, quote_style="never")
    return buffer.getbuffer()
