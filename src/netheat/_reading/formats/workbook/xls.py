"""Excel 2003 and earlier, through xlrd. Its records are scanned for what xlrd leaves out."""

import codecs
import io
import struct
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from typing import Any

import xlrd

from netheat._errors import NetheatError
from netheat._files.encoding import code_page_of
from netheat._i18n import Message
from netheat._reading.formats.workbook.book import (
    DAYS_TO_1904,
    PROTECTED,
    Book,
    Formats,
    Piece,
    Worksheet,
)
from netheat._reading.formats.workbook.collector import Collector
from netheat._reading.formats.workbook.number_formats import BUILT_IN
from netheat._reading.formats.workbook.texts import joined_runs
from netheat._reading.formats.workbook.walker import UNCALCULATED, Mark, Run

# Records of [MS-XLS].
_FORMULA, _SHARED_FORMULA, _LABEL, _RICH_LABEL, _END = 0x06, 0x4BC, 0x204, 0xD6, 0x0A
_UNCALCULATED_SHEET, _CALCULATE_ON_LOAD = 0x5E, 0x02
_EMPTY_RESULT, _EMPTY_TEXT_TOKEN = (b"\x03", b"\xff\xff"), b"\x17\x00"
_FIRST_WITH_UNICODE = 80
# What a program writes that does not know the language of its text, and the Cyrillic pages.
_DOUBTFUL_PAGES = (None, 0, 367, 437, 850, 866, 1200, 1251, 1252, 10000, 32768, 32769)


@dataclass
class _Records:
    """Of one sheet."""

    labels: bytearray = field(default_factory=bytearray)
    uncalculated: set[tuple[int, int]] = field(default_factory=set)


def open_xls(content: bytes, encoding: str | None) -> Book:
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise NetheatError(PROTECTED)
    # Latin-1 keeps the bytes of text that is not Unicode, until their code page is known.
    book = xlrd.open_workbook(
        file_contents=content,
        logfile=io.StringIO(),
        encoding_override="latin-1",
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
    )
    records = [_scan(book, index) for index in range(book.nsheets)]
    page = None
    if book.biff_version < _FIRST_WITH_UNICODE:
        text = b" ".join(each.labels for each in records)
        page = encoding or _code_page(book.codepage, text)

    def decoded(text: str) -> str:
        return text.encode("latin-1").decode(page, "replace") if page else text

    formats = Formats()
    codes = {key: decoded(each.format_str or "") for key, each in book.format_map.items()}
    codes |= {key: code for key, code in BUILT_IN.items() if not codes.get(key)}
    fonts = [Run.STRUCK if each.struck_out else each.escapement for each in book.font_list]
    styles = {}
    for index, style in enumerate(book.xf_list):
        struck = fonts[style.font_index : style.font_index + 1] == [Run.STRUCK]
        crossed = style.border.diag_line_style and (style.border.diag_up or style.border.diag_down)
        code = codes.get(style.format_key, "")
        styles[index] = formats.index_of_code(code, struck or bool(crossed)), struck
    sheets = [
        Worksheet(
            decoded(name),
            bool(book._sheet_visibility[index]),
            partial(_pieces, book, index, styles, fonts, decoded, records[index].uncalculated),
        )
        for index, name in enumerate(book.sheet_names())
    ]
    description = Message("{format}, {encoding}", format="xls", encoding=page) if page else "xls"
    return Book(description, sheets, formats, DAYS_TO_1904 * book.datemode)


def _code_page(stated: int | None, text: bytes) -> str:
    if stated not in _DOUBTFUL_PAGES:
        try:
            return codecs.lookup(xlrd.book.encoding_from_codepage.get(stated, f"cp{stated}")).name
        except LookupError:
            pass
    return code_page_of(text)


def _records(book: Any, index: int) -> Iterator[tuple[int, bytes]]:
    """Up to the sheet's end, or that of a chart within it; its cells come before both."""
    # Before Excel 5 a file is one sheet, which xlrd has read and let go of.
    stream, at = book.mem or b"", book._sh_abs_posn[index] if book._sh_abs_posn else 0
    while at + 4 <= len(stream):
        code, size = struct.unpack_from("<HH", stream, at)
        if code == _END:
            return
        at += 4 + size
        if code in (_FORMULA, _SHARED_FORMULA, _LABEL, _RICH_LABEL, _UNCALCULATED_SHEET):
            yield code, stream[at - size : at]


def _scan(book: Any, index: int) -> _Records:
    """A writer that cannot calculate stores 0 and asks for a calculation, or stores "" in all."""
    found, blank, calculated, asks = _Records(), set(), False, False
    for code, data in _records(book, index):
        asks |= code == _UNCALCULATED_SHEET
        if code in (_LABEL, _RICH_LABEL):
            found.labels += data[8 : 8 + int.from_bytes(data[6:8], "little")] + b" "
        elif code == _FORMULA and len(data) >= 20:
            row, column, _, result, flags = struct.unpack_from("<HHH8sH", data)
            if (result[:1], result[6:]) == _EMPTY_RESULT:
                blank.add((row, column))
            elif (asks or flags & _CALCULATE_ON_LOAD) and not any(result):
                found.uncalculated.add((row, column))
            else:
                calculated = True
        if code in (_FORMULA, _SHARED_FORMULA):
            calculated |= _EMPTY_TEXT_TOKEN in data[22 if code == _FORMULA else 10 :]
    if not calculated:
        found.uncalculated |= blank
    return found


def _pieces(
    book: Any,
    index: int,
    styles: dict[int, tuple[int, bool]],  # each one's format, and whether its font is struck
    fonts: list[int],  # each one's Run
    decoded: Callable[[str], str],
    uncalculated: set[tuple[int, int]],
) -> Iterator[Piece]:
    sheet, cells = book.sheet_by_index(index), Collector()
    for row in range(sheet.nrows):
        values = sheet.row_values(row)
        for column, kind in enumerate(sheet.row_types(row)):
            if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                continue
            value = values[column]
            style, struck = styles.get(sheet.cell_xf_index(row, column), (0, False))
            if (row, column) in uncalculated:
                value, style = UNCALCULATED, 0
            elif kind == xlrd.XL_CELL_TEXT:
                runs = sheet.rich_text_runlist_map.get((row, column), ())
                starts = [(at, fonts[font]) for at, font in runs if font < len(fonts)]
                value = _rich(value, [(0, Run.STRUCK * struck), *starts], decoded)
            elif kind == xlrd.XL_CELL_BOOLEAN:
                value, style = "TRUE" if value else "FALSE", 0
            elif kind == xlrd.XL_CELL_ERROR:
                value, style = xlrd.error_text_from_code.get(value, "#"), 0
            cells.add(row, column, value, style)
    _mark_areas(sheet, cells)
    book.unload_sheet(index)
    return cells.pieces()


def _rich(text: str, starts: list[tuple[int, int]], decoded: Callable[[str], str]) -> str:
    return joined_runs(
        (decoded(text[start:stop]), position)
        for (start, position), (stop, _) in pairwise([*starts, (len(text), 0)])
    )


def _mark_areas(sheet: Any, cells: Collector) -> None:
    for top, below, left, beyond in sheet.merged_cells:
        cells.mark(Mark.MERGED, top, left, below - top, beyond - left)
    for row, each in sheet.rowinfo_map.items():
        if each.hidden:
            cells.mark(Mark.HIDDEN_ROW, row, 0)
    for column, each in sheet.colinfo_map.items():
        if each.hidden or not each.width:
            cells.mark(Mark.HIDDEN_COLUMNS, 0, column)
