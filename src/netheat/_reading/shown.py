"""Makes tables of the sheets that documents and workbooks show. A reader is loaded when needed."""

import math
import re
from collections.abc import Callable
from functools import partial
from itertools import islice
from pathlib import Path

from netheat._errors import NetheatError
from netheat._i18n import Message
from netheat._reading import ceilings
from netheat._reading.fields import Note
from netheat._reading.formats.documents.kinds import document_kind
from netheat._reading.formats.grid import Sheet
from netheat._reading.formats.refusals import sheet_named
from netheat._reading.layout.certificate.stacked import taken_apart
from netheat._reading.layout.sheet import tables_of
from netheat._reading.options import ReadOptions
from netheat._reading.sheets import fuel_tables, inputs_in
from netheat._reading.table import Table
from netheat._reading.words.headers import read_heading

_MOST_COMMENTS = 1000

_DENSITY = re.compile(r"[78]\d\d([.,]\d+)?|0[.,][78]\d\d+")
_FEW_TEXTS = 10  # a title and a signature
_MOST_SEARCHED = 3000


def document_reader(path: Path, start: bytes) -> Callable[[Path, ReadOptions], list[Table]] | None:
    kind = document_kind(path, start)
    return partial(_read_document, kind) if kind else None


def _read_document(kind: str, path: Path, options: ReadOptions) -> list[Table]:
    if kind == "PDF":
        from netheat._reading.printed.pages import read_pdf

        sheet = read_pdf(path)
    elif kind == "DOCX":
        from netheat._reading.formats.documents.word import read_word

        sheet = read_word(path)
    else:
        from netheat._reading.formats.documents.web_page import read_web_page

        sheet = read_web_page(path, options.encoding)
    grid = sheet.grid
    has_cells = any(len(row) > 1 for row in grid) or any(len(row) > 1 for row in taken_apart(grid))
    if any(map(any, grid)) and not options.columns and not _may_hold_fuel_data(sheet):
        raise NetheatError(Message("the document holds no fuel data"))
    tables = _tables(sheet, options) if has_cells else []
    if not tables:
        raise NetheatError(
            Message(
                "the document holds no table; if the table is a picture, type its values in, or "
                "ask for the original file"
            )
        )
    return tables


def _may_hold_fuel_data(sheet: Sheet) -> bool:
    """It has a picture in place of a table, a density under any heading, or an input's name."""
    cells = dict.fromkeys(line for row in sheet.grid for cell in row for line in cell.split("\n"))
    if len(cells) < _FEW_TEXTS or any(map(_DENSITY.fullmatch, cells)):
        return True
    return any(read_heading(cell).input for cell in islice(cells, _MOST_SEARCHED))


def read_workbook(path: Path, options: ReadOptions) -> list[Table]:
    from netheat._reading.formats.workbook.book import Budget, Worksheet
    from netheat._reading.formats.workbook.reader import opened, shown

    def read(worksheet: Worksheet) -> list[Table]:
        if (found := shown(book, worksheet, budget)) is None:
            return []
        tables, numbers = _tables(found.sheet, options), found.numbers
        if math.prod(found.size) > ceilings.MOST_SHEET_CELLS:
            if any(inputs_in(table, options) for table in tables):
                ceilings.check_sheet(*found.size)
            return []
        for table in tables:
            table.literal, table.shown = numbers.with_a_point, numbers.shown
            table.number_columns = numbers.columns_in(table.head)
        return tables

    with opened(path, options.encoding) as book:
        budget, sheets = Budget(), {sheet.name: sheet for sheet in book.sheets}
        hidden = [name for name, sheet in sheets.items() if sheet.hidden and not options.sheet]
        names = [sheet_named(list(sheets), each) for each in options.sheet[:1]] or sheets
        chosen = {name: partial(read, sheets[name]) for name in names if name not in hidden}
        return fuel_tables(chosen, options, hidden)


def _tables(sheet: Sheet, options: ReadOptions) -> list[Table]:
    tables = tables_of(sheet, options)
    if tables:
        tables[0].notices.merge(sheet.notices)
    for table in tables:
        in_rows = table.typed_by_hand and not table.transposed
        own = [Note(text, line, in_rows, line * in_rows) for line, text in sheet.comments if text]
        table.notes = [*table.notes, *own[:_MOST_COMMENTS]]
    return tables
