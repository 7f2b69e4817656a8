"""What calamine leaves out of a workbook: error cells, number formats, and a sheet's extent.

calamine returns an error cell as empty and 0.12 % as 0.0012, and allocates the whole rectangle
of a sheet at once. So each sheet is first walked here.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat

from netheat._reading import ceilings
from netheat._reading.layout.sheet import Place

UNCALCULATED = "=?"
Attributes = dict[str, str]

_BUILT_IN = {"1": "0", "2": "0.00", "4": "0.00", "9": "0%", "10": "0.00%"}
_LITERALS = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]')
_REFERENCE = re.compile(r"([A-Z]+)(\d+)")


@dataclass
class Marks:
    errors: dict[Place, str] = field(default_factory=dict)
    formats: dict[Place, str] = field(default_factory=dict)  # as "000", "0.00" or "0.0%"
    merged: list[tuple[Place, Place]] = field(default_factory=list)


def plain_format(code: str) -> str:
    """The zeros and per cent sign of a number format; empty if they tell nothing."""
    code = _LITERALS.sub("", code).split(";")[0]
    zeros = re.search(r"(0+)(\.0+)?", code)
    shown = zeros[0] if zeros and "E" not in code.upper() else "0"
    return shown + "%" if "%" in code else "" if shown == "0" else shown


def _walk(
    archive: zipfile.ZipFile,
    member: str,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Stream one XML member. Tags lose their namespace prefixes."""
    names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
    if member.lower() not in names:
        return
    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda tag, attributes: start(tag.rpartition(":")[2], attributes)
    if end:
        parser.EndElementHandler = lambda tag: end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = text
    with archive.open(names[member.lower()]) as file:
        parser.ParseFile(file)


def _elements(archive: zipfile.ZipFile, member: str) -> list[tuple[str, Attributes]]:
    found: list[tuple[str, Attributes]] = []
    _walk(archive, member, lambda tag, attributes: found.append((tag, attributes)))
    return found


def xlsx_marks(path: Path, sheet: str) -> Marks:
    with zipfile.ZipFile(path) as archive:
        relations = _elements(archive, "xl/_rels/workbook.xml.rels")
        targets = {each.get("Id"): each.get("Target", "") for _, each in relations}
        entry = next(
            each
            for tag, each in _elements(archive, "xl/workbook.xml")
            if tag == "sheet" and each["name"] == sheet
        )
        target = targets[next(value for key, value in entry.items() if key.endswith(":id"))]
        reader = _XlsxSheet(_xlsx_formats(archive))
        member = posixpath.normpath(posixpath.join("/xl", target.removeprefix("xl/"))).lstrip("/")
        _walk(archive, member, reader.start, reader.end, reader.text)
        return reader.marks


def _xlsx_formats(archive: zipfile.ZipFile) -> dict[str, str]:
    codes, styles, inside = dict(_BUILT_IN), [], ""
    for tag, each in _elements(archive, "xl/styles.xml"):
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            inside = tag
        elif tag == "numFmt" and inside == "numFmts":
            codes[each["numFmtId"]] = plain_format(each.get("formatCode", ""))
        elif tag == "xf" and inside == "cellXfs":
            styles.append(each.get("numFmtId", "0"))
    return {str(index): codes.get(number, "") for index, number in enumerate(styles)}


def _place(reference: str) -> Place:
    match = _REFERENCE.fullmatch(reference.upper())
    if not match:
        raise ValueError(reference)
    column = 0
    for letter in match[1]:
        column = column * 26 + ord(letter) - 64
    return int(match[2]) - 1, column - 1


class _XlsxSheet:
    def __init__(self, formats: dict[str, str]) -> None:
        self.marks = Marks()
        self._formats = formats
        self._row = self._column = -1
        self._extent = (0, 0)
        self._cell: Attributes = {}
        self._tag = self._value = ""
        self._formula = False

    def start(self, tag: str, attributes: Attributes) -> None:
        self._tag = tag
        if tag == "c":
            self._cell, self._value, self._formula = attributes, "", False
            reference = attributes.get("r")
            self._row, self._column = (
                _place(reference) if reference else (self._row, self._column + 1)
            )
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
        elif tag == "f":
            self._formula = True
        elif tag == "mergeCell":
            first, _, last = attributes["ref"].partition(":")
            self.marks.merged.append((_place(first), _place(last or first)))

    def text(self, text: str) -> None:
        if self._tag in ("v", "t"):
            self._value = (self._value + text)[:100]

    def end(self, tag: str) -> None:
        self._tag = ""
        if tag != "c" or not (self._value or self._formula or self._cell.get("t")):
            return
        place, kind = (self._row, self._column), self._cell.get("t", "n")
        if place[0] >= self._extent[0] or place[1] >= self._extent[1]:
            self._extent = max(self._extent[0], place[0] + 1), max(self._extent[1], place[1] + 1)
            ceilings.check_sheet(*self._extent)
        if kind == "e":
            self.marks.errors[place] = self._value or "#"
        elif self._formula and not self._value and kind != "str":
            self.marks.errors[place] = UNCALCULATED
        elif kind == "n" and (shown := self._formats.get(self._cell.get("s", "0"))):
            self.marks.formats[place] = shown


def ods_marks(path: Path) -> dict[str, Marks]:
    reader = _OdsSheets()
    with zipfile.ZipFile(path) as archive:
        _walk(archive, "content.xml", reader.start, reader.end, reader.text)
    return reader.sheets


class _OdsSheets:
    """An ods cell keeps the text that it shows, which tells its format."""

    def __init__(self) -> None:
        self.sheets: dict[str, Marks] = {}
        self._marks = Marks()
        self._row = self._column = self._width = 0
        self._rows = 1
        self._cell: Attributes = {}
        self._shown = ""
        self._in_comment = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "table":
            self._marks = self.sheets[attributes.get("table:name", "")] = Marks()
            self._row = self._width = 0
        elif tag == "table-row":
            self._rows, self._column = int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag.endswith("table-cell"):
            self._cell, self._shown = attributes, ""
        elif tag == "annotation":
            self._in_comment = True

    def text(self, text: str) -> None:
        if not self._in_comment:
            self._shown = (self._shown + text)[:100]

    def end(self, tag: str) -> None:
        if tag == "table-row":
            self._row += self._rows
        elif tag == "annotation":
            self._in_comment = False
        elif tag.endswith("table-cell"):
            columns = int(self._cell.get("table:number-columns-repeated", 1))
            if self._shown.strip() or self._cell.keys() & {"office:value-type", "table:formula"}:
                self._width = max(self._width, self._column + columns)
                ceilings.check_sheet(self._row + self._rows, self._width)
                self._mark(columns)
            self._column += columns

    def _mark(self, columns: int) -> None:
        cell, shown = self._cell, self._shown.strip()
        kind = cell.get("office:value-type")
        error = cell.get("calcext:value-type") == "error" or (
            "table:formula" in cell and shown.startswith("#")
        )
        number = re.fullmatch(r"(0\d+)|-?\d+[.,](\d+)\s?%?", shown)
        zeros = (
            "0" * len(number[1])
            if number and number[1]
            else "0." + "0" * len(number[2])
            if number
            else ""
        )
        for row in range(self._row, self._row + self._rows):
            for column in range(self._column, self._column + columns):
                if error or ("table:formula" in cell and not (kind or shown)):
                    self._marks.errors[row, column] = (
                        f"#{shown.lstrip('#')}" if error else UNCALCULATED
                    )
                elif kind == "float" and shown.isalpha():  # TRUE, stored as 1
                    self._marks.errors[row, column] = shown
                elif kind == "percentage":
                    self._marks.formats[row, column] = f"{zeros or 0}%"
                elif kind == "float" and zeros:
                    self._marks.formats[row, column] = zeros
        down, across = (
            int(cell.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns")
        )
        if down * across > 1:
            last = (self._row + down - 1, self._column + across - 1)
            self._marks.merged.append(((self._row, self._column), last))


def xls_marks(path: Path) -> dict[str, Marks]:
    import xlrd

    book = xlrd.open_workbook(
        path, formatting_info=True, logfile=io.StringIO(), ignore_workbook_corruption=True
    )
    formats = [plain_format(book.format_map[xf.format_key].format_str or "") for xf in book.xf_list]
    sheets = {}
    for sheet in book.sheets():
        ceilings.check_sheet(sheet.nrows, sheet.ncols)
        marks = sheets[sheet.name] = Marks()
        marks.merged = [
            ((top, left), (bottom - 1, right - 1))
            for top, bottom, left, right in sheet.merged_cells
        ]
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    marks.errors[row, column] = xlrd.error_text_from_code.get(cell.value, "#")
                elif cell.ctype == xlrd.XL_CELL_NUMBER and formats[cell.xf_index]:
                    marks.formats[row, column] = formats[cell.xf_index]
    return sheets
