"""The parts of an xlsx file, around the rows of its sheets."""

import zipfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from html import escape
from typing import BinaryIO

from netheat._tables.places import column_letters

_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f"{_SCHEMAS}/spreadsheetml/2006/main"
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"
_FROZEN = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
_PRINTED = (
    '<pageMargins left="0.7" right="0.7" top="0.75" bottom="0.75" header="0.3" footer="0.3"/>'
    '<pageSetup paperSize="9" fitToHeight="0" orientation="landscape"/>'
)
_PADDING = 0.7109375  # that a column's stored width has beyond its characters, in Calibri 11


@dataclass
class Worksheet:
    title: str
    widths: Sequence[int]
    height: int
    rows: Iterable[bytes | memoryview]  # their XML, in any pieces
    is_table: bool = False  # its first row is frozen, has filters, and is printed on every page
    most_bytes: int = 0  # of the XML, if it may be large

    def span(self, fixed: str = "") -> str:
        last = column_letters(len(self.widths) - 1)
        return f"{fixed}A{fixed}1:{fixed}{last}{fixed}{self.height}"


def write_package(file: BinaryIO, sheets: Sequence[Worksheet], styles: str) -> None:
    names = [f"worksheets/sheet{number}.xml" for number in range(1, len(sheets) + 1)]
    kinds = {**dict.fromkeys(names, "worksheet"), "styles.xml": "styles"}
    parts = {
        "[Content_Types].xml": _content_types({"workbook.xml": "sheet.main", **kinds}),
        "_rels/.rels": _relations({"xl/workbook.xml": "officeDocument"}),
        "xl/workbook.xml": _workbook(sheets),
        "xl/_rels/workbook.xml.rels": _relations(kinds),
        "xl/styles.xml": f'<styleSheet xmlns="{_MAIN}">{styles}</styleSheet>',
    }
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=2) as archive:
        for name, text in parts.items():
            with archive.open(name, "w") as part:
                part.write((_DECLARATION + text).encode())
        for name, sheet in zip(names, sheets, strict=True):
            # Some spreadsheets refuse zip64, so it is kept for what cannot do without.
            huge = sheet.most_bytes >= zipfile.ZIP64_LIMIT
            with archive.open(f"xl/{name}", "w", force_zip64=huge) as part:
                for piece in _worksheet(sheet, selected=name == names[0]):
                    part.write(piece)


def _content_types(kinds: dict[str, str]) -> str:
    parts = "".join(
        f'<Override PartName="/xl/{name}" ContentType="{_TYPE.format(kind)}"/>'
        for name, kind in kinds.items()
    )
    return (
        f'<Types xmlns="{_SCHEMAS}/package/2006/content-types"><Default Extension="rels" '
        'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{parts}</Types>'
    )


def _relations(kinds: dict[str, str]) -> str:
    links = "".join(
        f'<Relationship Id="rId{number}" Type="{_RELATIONS}/{kind}" Target="{name}"/>'
        for number, (name, kind) in enumerate(kinds.items(), 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{links}</Relationships>'


def _workbook(sheets: Sequence[Worksheet]) -> str:
    listed = names = ""
    for index, sheet in enumerate(sheets):
        title = escape(sheet.title)
        listed += f'<sheet name="{title}" sheetId="{index + 1}" r:id="rId{index + 1}"/>'
        if sheet.is_table:
            owner = "'" + escape(sheet.title.replace("'", "''"), quote=False) + "'"
            names += (
                f'<definedName name="_xlnm._FilterDatabase" localSheetId="{index}" hidden="1">'
                f"{owner}!{sheet.span('$')}</definedName>"
                f'<definedName name="_xlnm.Print_Titles" localSheetId="{index}">'
                f"{owner}!$1:$1</definedName>"
            )
    return (
        f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATIONS}"><bookViews><workbookView/></bookViews>'
        f"<sheets>{listed}</sheets><definedNames>{names}</definedNames></workbook>"
    )


def _worksheet(sheet: Worksheet, selected: bool) -> Iterator[bytes | memoryview]:
    columns = "".join(
        f'<col min="{number}" max="{number}" width="{width + _PADDING}" customWidth="1"/>'
        for number, width in enumerate(sheet.widths, 1)
    )
    yield (
        f'{_DECLARATION}<worksheet xmlns="{_MAIN}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>'
        f'<dimension ref="{sheet.span()}"/><sheetViews>'
        f'<sheetView tabSelected="{selected:d}" workbookViewId="0">{_FROZEN * sheet.is_table}'
        f'</sheetView></sheetViews><sheetFormatPr defaultRowHeight="15" customHeight="1"/>'
        f"<cols>{columns}</cols><sheetData>"
    ).encode()
    yield from sheet.rows
    filters = f'<autoFilter ref="{sheet.span()}"/>' * sheet.is_table
    yield f"</sheetData>{filters}{_PRINTED}</worksheet>".encode()
