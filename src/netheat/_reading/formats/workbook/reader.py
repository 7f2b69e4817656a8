"""Opens a workbook of any format, picks its sheets, and hands each to the layout."""

import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from netheat._errors import NetheatError
from netheat._files.encoding import lookup_encoding
from netheat._i18n import Message, joined, quoted
from netheat._reading import ceilings
from netheat._reading.formats.refusals import BINARY, DAMAGED
from netheat._reading.formats.workbook.archive import Archive
from netheat._reading.formats.workbook.book import (
    PROTECTED,
    Book,
    Budget,
    Worksheet,
)
from netheat._reading.formats.workbook.cells import Cells
from netheat._reading.formats.workbook.ods import is_ods, open_ods
from netheat._reading.formats.workbook.walker import Mark
from netheat._reading.formats.workbook.xlsx import main_part, open_xlsx
from netheat._reading.formats.workbook.xml2003 import open_xml2003
from netheat._reading.layout.sheet import Sheet, tables_of
from netheat._reading.options import ReadOptions
from netheat._reading.sheets import fuel_tables, inputs_in
from netheat._reading.table import Table
from netheat._tables.places import BookPlaces, column_letters

_HEAD_ROWS = 2000  # that the layout gets cell by cell; the rest go as columns
_CORNER = (200, 200)  # of an oversized sheet, searched for fuel data
_COLUMNS_NAMED = 10


def read_workbook(path: Path, options: ReadOptions) -> list[Table]:
    with _opened(path, options) as book:
        chosen, hidden = _candidates(book.sheets, next(iter(options.sheet), None))
        read = partial(_read_sheet, book, Budget(), options)
        return fuel_tables({sheet.name: partial(read, sheet) for sheet in chosen}, options, hidden)


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except (NetheatError, PermissionError, MemoryError):
        raise
    except Exception as error:  # zip, XML and xlrd each have errors of their own
        raise NetheatError(PROTECTED if "encrypted" in str(error) else DAMAGED) from None


@contextmanager
def _opened(path: Path, options: ReadOptions) -> Iterator[Book]:
    encoding = options.encoding and lookup_encoding(options.encoding)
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


def _candidates(sheets: list[Worksheet], wanted: str | None) -> tuple[list[Worksheet], list[str]]:
    """The sheets to look through, and the names of those passed over for being hidden."""
    if wanted is None:
        hidden = [sheet.name for sheet in sheets if sheet.hidden]
        return [sheet for sheet in sheets if not sheet.hidden], hidden
    matches = [each for each in sheets if each.name.strip().casefold() == wanted.strip().casefold()]
    if not matches and wanted.isdecimal() and 1 <= int(wanted) <= len(sheets):
        matches = [sheets[int(wanted) - 1]]
    if not matches:
        raise NetheatError(
            Message(
                "there is no sheet {name}; the sheets are {names}",
                name=quoted(wanted),
                names=joined(quoted(sheet.name) for sheet in sheets),
            )
        )
    return [each for each in matches if each.name == wanted] or matches[:1], []


def _read_sheet(book: Book, budget: Budget, options: ReadOptions, sheet: Worksheet) -> list[Table]:
    with _damage_reported():
        cells = Cells(sheet.pieces(), book, budget)
    description = Message("{format}, sheet {name}", format=book.format, name=quoted(sheet.name))
    height, width = len(cells.rows), len(cells.columns)
    if height * width > ceilings.MOST_SHEET_CELLS:
        cells.crop(*_CORNER)
        if any(
            inputs_in(table, options)
            for table in _tables(cells, sheet.name, description, budget, options)
        ):
            ceilings.check_sheet(height, width)
        return []
    tables, numbers = _tables(cells, sheet.name, description, budget, options), cells.numbers()
    for table in tables:
        table.literal, table.shown = numbers.with_a_point, numbers.shown
        table.number_columns = numbers.columns_in(table.head)
    if tables:
        _mention_hidden(cells, tables[0])
    return tables


def _tables(
    cells: Cells, name: str, description: Message, budget: Budget, options: ReadOptions
) -> list[Table]:
    if not len(cells.rows):
        return []
    budget.spend(cells.count_empty())
    merged = cells.merged()
    frame = cells.frame(merged, _HEAD_ROWS)
    sheet = Sheet(
        [list(row) for row in frame.head(_HEAD_ROWS).fill_null("").iter_rows()],
        description,
        (cells.rows + 1).tolist(),
        [((top, left), (bottom, right)) for top, left, bottom, right in merged],
        rest=frame.slice(_HEAD_ROWS) if frame.height > _HEAD_ROWS else None,
        places=BookPlaces(name, cells.columns.tolist()),
    )
    return tables_of(sheet, options)


def _mention_hidden(cells: Cells, table: Table) -> None:
    table.notices.add(Message("hidden, but read"), cells.hidden(Mark.HIDDEN_ROW) + 1)
    if columns := cells.hidden(Mark.HIDDEN_COLUMNS).tolist():
        names = [*map(column_letters, columns[:_COLUMNS_NAMED])]
        names += ["…"] * (len(columns) > _COLUMNS_NAMED)
        table.notices.add(Message("hidden columns are read: {names}", names=joined(names)))
