"""Limits on a file, set well above real use so that a damaged one is refused quickly."""

import re

from netheat._errors import NetheatError
from netheat._i18n import Message, located
from netheat._notices import line

LONGEST_CELL = 32_767  # characters, as in Excel
LONGEST_LINE = 16 << 20
MOST_COLUMNS = 16_384  # as in Excel
MOST_PROPERTIES = 1000  # rows of a table that has its samples in columns
MOST_WORKBOOK_BYTES = 512 << 20  # unpacked
MOST_SHEET_CELLS = 20_000_000  # in the rectangle from A1 to the last value
MOST_EXCEL_ROWS = 1_048_575  # below the header
MOST_MEMBERS = 1000  # files in a zip
MOST_NESTING = 2  # a gzip in a zip
MOST_HELD_BYTES = 512 << 20  # of an archive, all that is not streamed
# Deflate packs one line repeated about 400 times smaller, and one byte repeated 1000 times.
MOST_PACKING = 700
_SMALL_ARCHIVE = 64 << 20  # unpacked

LONG_CELL = Message(
    "a cell is longer than {most} characters; look for a stray quote, or shorten it",
    most=LONGEST_CELL,
)
LONG_LINE = Message("a line is longer than {most} MB; this is not a table", most=LONGEST_LINE >> 20)
LONG_RECORD = Message(
    "a record is larger than {most} MB; export one sample a record", most=LONGEST_LINE >> 20
)


def check_line(begun: int, block: bytes, number: int) -> None:
    """For the line that has `begun` bytes before this block. No block holds a longer one whole."""
    if begun + len(block) > LONGEST_LINE:
        end = re.search(b"[\r\n]", block)
        if begun + (end.start() if end else len(block)) > LONGEST_LINE:
            raise NetheatError(located(line(number), LONG_LINE))


def check_columns(count: int) -> None:
    if count > MOST_COLUMNS:
        raise NetheatError(
            Message(
                "the table has more than {most} columns; remove those not needed", most=MOST_COLUMNS
            )
        )


def check_sheet(rows: int, columns: int) -> None:
    check_columns(columns)
    if rows * columns > MOST_SHEET_CELLS:
        raise NetheatError(
            Message(
                "a sheet spans more than {most} cells; delete stray cells far from the "
                "table, or save it as CSV",
                most=MOST_SHEET_CELLS,
            )
        )


def check_workbook(size: int) -> None:
    if size > MOST_WORKBOOK_BYTES:
        raise NetheatError(
            Message(
                "the workbook unpacks to more than {most} MB; save the sheet as CSV",
                most=MOST_WORKBOOK_BYTES >> 20,
            )
        )


def check_excel_rows(count: int) -> None:
    if count > MOST_EXCEL_ROWS:
        raise NetheatError(
            Message(
                "an Excel sheet holds at most {most} rows; write CSV or Parquet",
                most=MOST_EXCEL_ROWS,
            )
        )


def check_archive(members: int = 0, nesting: int = 0, held: int = 0) -> None:
    if members > MOST_MEMBERS:
        excess = Message("more than {most} files", most=MOST_MEMBERS)
    elif nesting > MOST_NESTING:
        excess = Message("archives within archives")
    elif held > MOST_HELD_BYTES:
        excess = Message(
            "more than {most} MB of workbooks and small files", most=MOST_HELD_BYTES >> 20
        )
    else:
        return
    raise NetheatError(Message("the archive holds {excess}; unpack it first", excess=excess))


def check_unpacked(size: int, packed: float) -> None:
    if size > max(_SMALL_ARCHIVE, MOST_PACKING * packed):
        raise NetheatError(
            Message(
                "the archive unpacks to more than {most} times its size, which no table does; "
                "check where it came from",
                most=MOST_PACKING,
            )
        )
