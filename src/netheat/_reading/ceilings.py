"""Limits on a file, set well above real use so that a damaged one is refused quickly."""

from netheat._errors import NetheatError
from netheat._i18n import Message

LONGEST_CELL = 32_767  # characters, as in Excel
LONGEST_LINE = 16 << 20
MOST_COLUMNS = 16_384  # as in Excel
MOST_PROPERTIES = 1000  # rows of a table that has its samples in columns
MOST_WORKBOOK_BYTES = 512 << 20  # unpacked
MOST_SHEET_CELLS = 20_000_000  # in the rectangle from A1 to the last value
MOST_EXCEL_ROWS = 1_048_575  # below the header

LONG_CELL = Message(
    "a cell is longer than {most} characters; look for a stray quote, or shorten it",
    most=LONGEST_CELL,
)
LONG_LINE = Message("a line is longer than {most} MB; this is not a table", most=LONGEST_LINE >> 20)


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
