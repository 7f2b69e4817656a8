"""xlsx, xls and ods: finds the sheet, and reads its cells as the text that they show."""

import datetime
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import partial
from pathlib import Path

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from netheat._errors import NetheatError
from netheat._i18n import Message, joined, quoted
from netheat._reading import ceilings
from netheat._reading.formats.delimited import BINARY
from netheat._reading.formats.sheets import fuel_tables
from netheat._reading.formats.typed_files import DAMAGED
from netheat._reading.formats.workbook_marks import Marks, ods_marks, xls_marks, xlsx_marks
from netheat._reading.layout.sheet import Sheet, tables_of
from netheat._reading.options import ReadOptions
from netheat._reading.table import Grid, Table

_PROTECTED = Message("the workbook is protected by a password; save a copy without one")


def read_workbook(path: Path, options: ReadOptions) -> list[Table]:
    with _damage_reported(), path.open("rb") as file:
        kind = _kind(path)
        # calamine loads these two whole as it opens them, so their sizes are checked first.
        marks = ods_marks(path) if kind == "ods" else xls_marks(path) if kind == "xls" else {}
        book = CalamineWorkbook.from_filelike(file)

        def read(name: str) -> list[Table]:
            found = xlsx_marks(path, name) if kind == "xlsx" else marks[name]
            grid, literal = _read_sheet(book, name, found)
            description = Message("{format}, sheet {name}", format=kind, name=quoted(name))
            tables = tables_of(Sheet(grid, description, merged=found.merged), options)
            return [_with_numbers(table, literal) for table in tables]

        names = _candidates(book, next(iter(options.sheet), None))
        return fuel_tables({name: partial(read, name) for name in names}, options)


def _with_numbers(table: Table, literal: frozenset[str]) -> Table:
    table.literal = literal
    table.number_columns = frozenset(
        index for index, column in enumerate(table.head) if literal.issuperset(column.drop_nulls())
    )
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


def _read_sheet(book: CalamineWorkbook, name: str, marks: Marks) -> tuple[Grid, frozenset[str]]:
    grid: Grid = []
    literal = set()
    for row, values in enumerate(book.get_sheet_by_name(name).to_python(skip_empty_area=False)):
        cells = []
        for column, value in enumerate(values):
            if isinstance(value, int | float) and not isinstance(value, bool):
                cells.append(_number_text(value, marks.formats.get((row, column), "")))
                literal.add(cells[-1])
            else:
                cells.append(_other_text(value))
        grid.append(cells)
    for (row, column), text in marks.errors.items():
        grid.extend([] for _ in range(row + 1 - len(grid)))
        grid[row].extend([""] * (column + 1 - len(grid[row])))
        grid[row][column] = text
    if any(len(cell) > ceilings.LONGEST_CELL for cells in grid for cell in cells):
        raise NetheatError(ceilings.LONG_CELL)
    return grid, frozenset(literal)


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
