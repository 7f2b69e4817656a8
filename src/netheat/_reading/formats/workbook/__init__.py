"""xlsx, xls, ods and XML Spreadsheet 2003: each sheet as the texts that its cells show."""

from netheat._reading.formats.workbook.reader import read_workbook

__all__ = ["read_workbook"]
