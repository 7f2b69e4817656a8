"""Opens a file as tables, by what it holds and not by its name."""

import re
from pathlib import Path

from netheat._errors import NetheatError
from netheat._files.stream import Stream
from netheat._i18n import Message
from netheat._reading.formats.delimited import BINARY, read_delimited
from netheat._reading.formats.documents.kinds import document_reader
from netheat._reading.formats.typed_files import read_json_lines, read_parquet
from netheat._reading.options import ReadOptions
from netheat._reading.table import Table

_WORKBOOKS = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")
_NOT_TABLES = (b"\x1f\x8b", b"Rar!", b"7z\xbc\xaf")


def open_tables(path: Path, options: ReadOptions) -> list[Table]:
    """At least one."""
    with path.open("rb") as file:
        start = file.read(4096)
    if read := document_reader(path, start):
        return read(path, options)
    if start.startswith(_WORKBOOKS):
        from netheat._reading.formats.workbook import read_workbook

        return read_workbook(path, options)
    if start.startswith(b"PAR1") and b"\0" in start[:200]:
        return [read_parquet(path)]
    if start.startswith(_NOT_TABLES):
        raise NetheatError(BINARY)
    text = start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if re.match(rb'\{\s*"|\[\s*\{', text):
        return [read_json_lines(path, options)]
    if re.match(rb"<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise NetheatError(
            Message("this is a web page or XML; open it in a spreadsheet and save it as xlsx")
        )
    return read_delimited(Stream.of_file(path), options)
