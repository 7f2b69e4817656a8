"""A few rows given cell by cell: a table's header, or a sheet of notes."""

import datetime
import math
from collections.abc import Collection, Sequence
from decimal import Decimal

import polars as pl

from netheat._i18n import Translator
from netheat._reading.ceilings import LONGEST_CELL
from netheat._tables.places import column_letters
from netheat._writing.xlsx import styles
from netheat._writing.xlsx.cells import DAY_ZERO, escaped
from netheat._writing.xlsx.package import Worksheet

_WIDEST = 100
_LINE_HEIGHT, _TALLEST = 15, 409  # points


def plain_sheet(
    title: str, rows: Sequence[Sequence[object]], bold: Collection[int], translate: Translator
) -> Worksheet:
    """Long text wraps. A heading that is alone in its row runs on, and widens no column."""
    widths = [10] * max([1, *map(len, rows)])
    pieces = []
    for index, row in enumerate(rows):
        style = styles.PROSE
        if index in bold:
            style = styles.HEADER if len(row) > 1 else styles.HEADING
        texts = [] if style == styles.HEADING else [translate(cell) for cell in row]
        for column, text in enumerate(texts):
            widths[column] = max(widths[column], min(len(text) + 2, _WIDEST))
        height = min(_LINE_HEIGHT * max([1, *map(_count_lines, texts)]), _TALLEST)
        pieces.append(row_xml(index + 1, row, style, translate, height))
    return Worksheet(title, widths, max(len(rows), 1), pieces)


def _count_lines(text: str) -> int:
    """Generously, since a line breaks between words and Cyrillic letters are wide."""
    return sum(len(line) // (_WIDEST * 4 // 5) + 1 for line in text.split("\n"))


def row_xml(
    number: int, row: Sequence[object], text_style: int, translate: Translator, height: int
) -> bytes:
    texts = escaped(pl.Series([translate(cell)[:LONGEST_CELL] for cell in row], dtype=pl.String))
    cells = []
    for index, (cell, text) in enumerate(zip(row, texts, strict=True)):
        start = f'<c r="{column_letters(index)}{number}"'
        if stored := _as_number(cell):
            cells.append(f'{start} s="{stored[1]}"><v>{stored[0]}</v></c>')
        elif cell is not None:
            content = f'<is><t xml:space="preserve">{text}</t></is>'
            cells.append(f'{start} s="{text_style}" t="inlineStr">{content}</c>')
    return f'<row r="{number}" ht="{height}" customHeight="1">{"".join(cells)}</row>'.encode()


def _as_number(cell: object) -> tuple[object, int] | None:
    """The stored value, and its style."""
    if isinstance(cell, datetime.date):
        return cell.toordinal() - DAY_ZERO.toordinal(), styles.DATE
    if not isinstance(cell, int | float | Decimal) or not math.isfinite(cell):
        return None
    if isinstance(cell, Decimal):
        places = min(max(-int(cell.as_tuple().exponent), 0), styles.MOST_PLACES)
        return f"{cell:f}", styles.PLACES + places
    return float(cell), styles.GENERAL
