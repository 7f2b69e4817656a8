"""xlsx, xls and ods: finds the sheet, and reads its cells as the text that they show."""

import datetime
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import numpy as np
from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from netheat._errors import NetheatError
from netheat._i18n import Message, joined, quoted
from netheat._questions import Question, Setting
from netheat._reading import ceilings
from netheat._reading.formats.delimited import BINARY, EMPTY
from netheat._reading.formats.typed_files import DAMAGED
from netheat._reading.formats.workbook_marks import Marks, ods_marks, xls_marks, xlsx_marks
from netheat._reading.layout.orientation import Layout, find_layout
from netheat._reading.layout.samples_in_columns import transpose
from netheat._reading.layout.samples_in_rows import RowLayout, is_complete, is_number
from netheat._reading.table import Grid, ReadOptions, Table, in_memory, text_frame

_PROTECTED = Message("the workbook is protected by a password; save a copy without one")


@dataclass
class _Sheet:
    name: str
    grid: Grid
    marks: Marks
    literal: frozenset[str]
    layout: Layout | None

    @property
    def inputs(self) -> frozenset[str]:
        return self.layout.inputs if self.layout else frozenset()


def read_workbook(path: Path, options: ReadOptions) -> Table:
    with _damage_reported(), path.open("rb") as file:
        kind = _kind(path)
        # calamine loads these two whole as it opens them, so their sizes are checked first.
        marks = ods_marks(path) if kind == "ods" else xls_marks(path) if kind == "xls" else {}
        book = CalamineWorkbook.from_filelike(file)
        sheets = [
            _read_sheet(
                book, name, xlsx_marks(path, name) if kind == "xlsx" else marks[name], options
            )
            for name in _candidates(book, options.sheet)
        ]
    sheet = _choose(sheets)
    table = _table(sheet, Message("{format}, sheet {name}", format=kind, name=quoted(sheet.name)))
    table.literal = sheet.literal
    table.number_columns = frozenset(
        index
        for index, column in enumerate(table.head)
        if sheet.literal.issuperset(column.drop_nulls())
    )
    others = [name for name in book.sheet_names if name != sheet.name]
    if others and not options.sheet:
        table.notices.add(Message("sheets not read: {names}", names=joined(map(quoted, others))))
    return table


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except (NetheatError, KeyboardInterrupt, SystemExit, PermissionError):
        raise
    except BaseException as error:  # four parsers, each with its own errors, and Rust panics
        protected = isinstance(error, PasswordError) or "encrypted" in str(error)
        raise NetheatError(_PROTECTED if protected else DAMAGED) from None


def _kind(path: Path) -> str:
    with path.open("rb") as file:
        if file.read(2) != b"PK":
            ceilings.check_workbook(path.stat().st_size)
            if "EncryptedPackage".encode("utf-16-le") in file.read():
                raise NetheatError(_PROTECTED)
            return "xls"
    with zipfile.ZipFile(path) as archive:
        ceilings.check_workbook(sum(member.file_size for member in archive.infolist()))
        # This also holds each member to the size that it declares.
        if archive.testzip():
            raise NetheatError(DAMAGED)
        names = {name.replace("\\", "/").lower() for name in archive.namelist()}
        if "xl/workbook.xml" in names:
            return "xlsx"
        if "content.xml" not in names:
            raise NetheatError(BINARY)
        if b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise NetheatError(_PROTECTED)
        return "ods"


def _candidates(book: CalamineWorkbook, wanted: str | None) -> list[str]:
    sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    names = [each.name for each in sheets]
    if wanted is None:
        return [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]
    matches = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
    if not matches and wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        return [names[int(wanted) - 1]]
    if not matches:
        raise NetheatError(
            Message(
                "there is no sheet {name}; the sheets are {names}",
                name=quoted(wanted),
                names=joined(map(quoted, names)),
            )
        )
    return matches[:1]


def _choose(sheets: list[_Sheet]) -> _Sheet:
    complete = [sheet for sheet in sheets if is_complete(sheet.inputs)]
    if len(complete) > 1:
        names = joined(quoted(sheet.name) for sheet in complete)
        cause = Message("several sheets hold fuel data: {names}", names=names)
        answers = (Setting("sheet", sheet.name) for sheet in complete)
        raise NetheatError(Question("several-sheets", cause, *answers))
    candidates = complete or [sheet for sheet in sheets if sheet.layout]
    if not candidates:
        raise NetheatError(EMPTY)
    return max(candidates, key=lambda sheet: len(sheet.inputs))


def _read_sheet(book: CalamineWorkbook, name: str, marks: Marks, options: ReadOptions) -> _Sheet:
    grid: Grid = []
    literal = set()
    for row, values in enumerate(book.get_sheet_by_name(name).to_python(skip_empty_area=False)):
        cells = []
        for column, value in enumerate(values):
            if isinstance(value, int | float) and not isinstance(value, bool):
                text = _number_text(value, marks.formats.get((row, column), ""))
                cells.append(text.replace(".", options.decimal_mark))
                literal.add(cells[-1])
            else:
                cells.append(_other_text(value))
        grid.append(cells)
    for (row, column), text in marks.errors.items():
        grid.extend([] for _ in range(row + 1 - len(grid)))
        grid[row].extend([""] * (column + 1 - len(grid[row])))
        grid[row][column] = text
    for (top, left), (bottom, _) in marks.merged:
        for cells in grid[top + 1 : bottom + 1]:
            if left < min(len(cells), len(grid[top])):
                cells[left] = grid[top][left]
    if any(len(cell) > ceilings.LONGEST_CELL for cells in grid for cell in cells):
        raise NetheatError(ceilings.LONG_CELL)
    layout = find_layout(grid[: ceilings.MOST_PROPERTIES + 1], options.expected_headers)
    return _Sheet(name, grid, marks, frozenset(literal), layout)


def _number_text(value: float, shown: str) -> str:
    """All the digits that are stored, with the zeros and the per cent sign that are shown."""
    percent = shown.endswith("%")
    # A typed 0.12 % is stored as 0.12 / 100, which may be off in its seventeenth digit.
    number = Decimal(f"{value:.15g}").scaleb(2) if percent else Decimal(repr(value))
    whole, _, fraction = f"{number:f}".partition(".")
    zeros, _, places = shown.rstrip("%").partition(".")
    fraction = fraction.rstrip("0").ljust(len(places), "0")
    return whole.zfill(len(zeros)) + "." * bool(fraction) + fraction + "%" * percent


def _other_text(value: object) -> str:
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value).upper() if isinstance(value, bool) else str(value)


def _table(sheet: _Sheet, description: Message) -> Table:
    grid, layout = sheet.grid, sheet.layout
    lines = range(1, len(grid) + 1)
    if isinstance(layout, RowLayout):
        rows = grid[layout.first_data_row :]
        used = grid[layout.header_rows[0] :]
        kept = [
            index
            for index in range(len(layout.columns))
            if any(index < len(row) and row[index].strip() for row in used)
        ]
        frame = text_frame(rows, kept)
        return Table(
            [layout.columns[index] for index in kept],
            frame.head(1000),
            in_memory(frame, np.array(lines[layout.first_data_row :], np.int64)),
            description,
            layout.skipped(grid, lines),
            typed_by_hand=True,
        )
    assert layout is not None
    for (top, left), (_, right) in sheet.marks.merged:
        # One value merged across several samples belongs to each.
        if top in layout.properties and left in layout.samples and is_number(grid[top][left]):
            for column in layout.samples.keys() & range(left, min(right + 1, len(grid[top]))):
                grid[top][column] = grid[top][left]
    return transpose(grid, lines, layout, description, delimited=False)
