"""xlsx, xls, ods and XML Spreadsheet 2003: each sheet as the texts that its cells show."""

from typing import Any


def read_workbook(path: Any, options: Any) -> Any:
    from netheat._reading import shown

    return shown.read_workbook(path, options)
