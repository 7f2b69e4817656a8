"""Opens a workbook of any format, and gives its sheets as they show."""

import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from string import ascii_uppercase
from typing import NamedTuple

from netheat._errors import NetheatError
from netheat._files.encoding import lookup_encoding
from netheat._i18n import Message, joined, quoted
from netheat._notices import Notices
from netheat._reading import ceilings
from netheat._reading.formats.grid import STRUCK_TEXT, Sheet
from netheat._reading.formats.refusals import BINARY, DAMAGED
from netheat._reading.formats.workbook.archive import Archive
from netheat._reading.formats.workbook.book import (
    PROTECTED,
    Book,
    Budget,
    Worksheet,
)
from netheat._reading.formats.workbook.cells import Cells, Numbers
from netheat._reading.formats.workbook.ods import is_ods, open_ods
from netheat._reading.formats.workbook.walker import Mark
from netheat._reading.formats.workbook.xlsx import main_part, open_xlsx
from netheat._reading.formats.workbook.xml2003 import open_xml2003
from netheat._tables.places import BookPlaces, column_letters

_HEAD_ROWS = 2000  # that the layout gets cell by cell; the rest go as columns
_CORNER = (200, 200)  # of an oversized sheet, searched for fuel data
_COLUMNS_NAMED = 10


class Shown(NamedTuple):
    sheet: Sheet
    numbers: Numbers
    size: tuple[int, int]  # its rows and columns; of too many, `sheet` has only a corner


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except (NetheatError, PermissionError, MemoryError):
        raise
    except Exception as error:  # zip, XML and xlrd each have errors of their own
        raise NetheatError(PROTECTED if "encrypted" in str(error) else DAMAGED) from None


@contextmanager
def opened(path: Path, encoding: str | None) -> Iterator[Book]:
    encoding = encoding and lookup_encoding(encoding)
    ceilings.check_workbook(path.stat().st_size)
    with path.open("rb") as file:
        start = file.peek(2)[:2]
        with _damage_reported():
            if start == b"PK":
                book = _open_zipped(Archive(zipfile.ZipFile(file)))
            elif start == b"\xd0\xcf":
                from netheat._reading.formats.workbook.xls import open_xls

                book = open_xls(file.read(), encoding)
            else:
                book = open_xml2003(file, encoding)
        if len({sheet.name for sheet in book.sheets}) < len(book.sheets):
            raise NetheatError(DAMAGED)
        yield book


def _open_zipped(archive: Archive) -> Book:
    archive.check_size()
    if main := main_part(archive):
        return open_xlsx(archive, main)
    if is_ods(archive):
        return open_ods(archive)
    if "xl/workbook.bin" in archive:
        raise NetheatError(Message("this is a binary workbook (xlsb); open it and save it as xlsx"))
    raise NetheatError(BINARY)


def shown(book: Book, sheet: Worksheet, budget: Budget) -> Shown | None:
    """None for an empty sheet."""
    with _damage_reported():
        cells = Cells(sheet.pieces(), book, budget)
        comments = [(int(cell.lstrip(ascii_uppercase)), x) for cell, x in sheet.comments().items()]
    size = len(cells.rows), len(cells.columns)
    if not size[0]:
        return None
    if size[0] * size[1] > ceilings.MOST_SHEET_CELLS:
        cells.crop(*_CORNER)
    budget.spend(cells.count_empty())
    merged = cells.merged()
    frame = cells.frame(merged, _HEAD_ROWS)
    grid = Sheet(
        [[cell or "" for cell in row] for row in frame.head(_HEAD_ROWS).iter_rows()],
        Message("{format}, sheet {name}", format=book.format, name=quoted(sheet.name)),
        (cells.rows + 1).tolist(),
        [((top, left), (bottom, right)) for top, left, bottom, right in merged],
        rest=frame.slice(_HEAD_ROWS) if frame.height > _HEAD_ROWS else None,
        places=BookPlaces(sheet.name, cells.columns.tolist()),
        notices=_notices(book, cells),
        comments=comments,
    )
    return Shown(grid, cells.numbers(), size)


def _notices(book: Book, cells: Cells) -> Notices:
    notices = Notices()
    if book.may_strike:
        notices.choice(
            Message("cells that conditional formatting strikes out are read all the same")
        )
    if cells.has_hidden_numbers:
        notices.choice(Message("numbers that their format hides are read all the same"))
    if len(cells.struck_rows):
        notices.choice(STRUCK_TEXT, cells.rows[cells.struck_rows] + 1)
    notices.add(Message("hidden, but read"), cells.hidden(Mark.HIDDEN_ROW) + 1)
    if columns := cells.hidden(Mark.HIDDEN_COLUMNS).tolist():
        names = [*map(column_letters, columns[:_COLUMNS_NAMED])]
        names += ["…"] * (len(columns) > _COLUMNS_NAMED)
        notices.add(Message("hidden columns are read: {names}", names=joined(names)))
    return notices
