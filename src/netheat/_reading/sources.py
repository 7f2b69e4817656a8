"""Opens a file as tables, by what it holds and not by its name."""

import re
from pathlib import Path

from netheat._errors import NetheatError
from netheat._files.os_errors import blamed_on
from netheat._files.stream import Stream
from netheat._i18n import Message
from netheat._reading import ceilings
from netheat._reading.formats.refusals import BINARY
from netheat._reading.options import ReadOptions
from netheat._reading.sheets import fuel_tables
from netheat._reading.shown import document_reader, read_workbook
from netheat._reading.table import Table
from netheat._reading.text import read_delimited
from netheat._reading.typed import json_tables, parquet_tables, sqlite_tables

_GZIP = b"\x1f\x8b"
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_WORKBOOKS = (*_ZIP, b"\xd0\xcf\x11\xe0")
_XML_WORKBOOK = re.compile(rb"(?=<).*<(\w+:)?Workbook\s[^>]*office:spreadsheet", re.DOTALL)
# rar, 7z, xz, zstd, bzip2 and tar
_OTHER_ARCHIVES = re.compile(
    rb"Rar!|7z\xbc\xaf|\xfd7zXZ|\x28\xb5\x2f\xfd|BZh\d1AY|.{257}ustar[\0 ]", re.DOTALL
)
# Signatures of the formats whose readers need a file: markup, PDF, RTF, or bytes that are no text.
_NEEDS_FILE = re.compile(
    rb"(?s)<|.{0,1024}%PDF-|\{\\rtf|PK[\3\5]|\xd0\xcf\x11|PAR1|SQLite f|\x89PNG|\xd8\xff"
)
# A file so named was meant as data, so its fault is not passed over.
_DATA = re.compile(r"(?i)\.(csv|tsv|(nd)?jsonl?|parquet|xls[xmb]?|ods|gz|zip)$")


def open_tables(path: Path, options: ReadOptions) -> list[Table]:
    """At least one."""
    return _tables(Stream.of_file(path), options, 0)


def _text(start: bytes) -> bytes:
    """Enough to tell a signature in ASCII by, whatever the encoding."""
    return start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")


def _tables(stream: Stream, options: ReadOptions, nesting: int) -> list[Table]:
    ceilings.check_archive(nesting=nesting)
    start = stream.start(4096)
    text = _text(start)
    if _OTHER_ARCHIVES.match(start):
        raise NetheatError(BINARY)
    if start.startswith(_GZIP):
        from netheat._reading.formats.archive import gunzipped

        return _tables(gunzipped(stream), options, nesting + 1)
    if re.match(rb'\{\s*"|\[\s*[{\]]', text):
        return json_tables(stream, options)
    if stream.path:
        tables = _tables_of_file(stream.path, start, options, nesting)
    elif _NEEDS_FILE.match(text):
        from netheat._reading.formats.archive import Spool

        spool = Spool(stream)
        tables = _tables_of_file(spool.path, start, options, nesting)
        for table in tables:
            table.batches = spool.keeping(table.batches)
    else:
        tables = []
    if not tables and re.match(rb"<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise NetheatError(
            Message("this is a web page or XML; open it in a spreadsheet and save it as xlsx")
        )
    return tables or read_delimited(stream, options)


def _tables_of_file(path: Path, start: bytes, options: ReadOptions, nesting: int) -> list[Table]:
    """None if it may be text."""
    if start.startswith(_ZIP):
        from netheat._reading.formats.archive import is_plain_zip

        if is_plain_zip(path):
            return _tables_of_zip(path, options, nesting + 1)
    is_xml_workbook = _XML_WORKBOOK.match(_text(start))
    if not is_xml_workbook and (read := document_reader(path, start)):
        return read(path, options)
    if is_xml_workbook or start.startswith(_WORKBOOKS):
        return read_workbook(path, options)
    if start.startswith(b"PAR1") and b"\0" in start[:200]:
        return parquet_tables(path, options)
    if start.startswith(b"SQLite format 3\0"):
        return sqlite_tables(path, options)
    return []


def _tables_of_zip(path: Path, options: ReadOptions, nesting: int) -> list[Table]:
    """Its files are chosen among as a workbook's sheets are."""
    from netheat._reading.formats.archive import zip_members

    found, faults = dict[str, list[Table]](), list[NetheatError]()
    for name, opened in zip_members(path).items():
        found[name] = []
        try:
            with blamed_on(name):
                found[name] = _tables(opened(), options, nesting)
        except NetheatError as error:
            if _DATA.search(name):
                raise
            faults.append(error)
    if faults and not any(found.values()):
        raise faults[0]
    return fuel_tables(
        {name: tables.copy for name, tables in found.items()},
        options,
        not_read=lambda names: Message("files not read: {names}", names=names),
    )
