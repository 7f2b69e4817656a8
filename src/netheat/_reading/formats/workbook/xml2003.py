"""XML Spreadsheet 2003, which web systems export under the name .xls."""

from typing import IO

from netheat._reading import ceilings
from netheat._reading.formats.grid import unstruck
from netheat._reading.formats.workbook.book import Book, Formats, Worksheet
from netheat._reading.formats.workbook.collector import Collector, RichText
from netheat._reading.formats.workbook.walker import UNCALCULATED, Mark, Run, plain_date
from netheat._reading.formats.workbook.xml_text import Attributes, in_utf8, walk

_NAMED_FORMATS = {
    **dict.fromkeys(("General Number", "Scientific"), "General"),
    **dict.fromkeys(("Fixed", "Standard", "Currency", "Euro Currency"), "0.00"),
    **{f"{size} Date": "d" for size in ("General", "Long", "Medium", "Short")},
    **{f"{size} Time": "h" for size in ("Long", "Medium", "Short")},
    **dict.fromkeys(("Yes/No", "True/False", "On/Off"), '"TRUE";"TRUE";"FALSE"'),
    "Percent": "0.00%",
}
_PLAIN = ("", False)
_POSITIONS = {"Sup": Run.RAISED, "Sub": Run.LOWERED, "S": Run.STRUCK}


def open_xml2003(file: IO[bytes], encoding: str | None) -> Book:
    reader = _Reader()
    walk(in_utf8(file, encoding), reader.start, reader.end, reader.text.add)
    return Book("XML Spreadsheet 2003", reader.sheets, reader.formats)


class _Reader:
    def __init__(self) -> None:
        self.sheets: list[Worksheet] = []
        self.formats, self.text = Formats(), RichText()
        self._cells = Collector()
        self._styles: dict[str | None, tuple[str, bool]] = {}  # their formats, and if struck
        self._style = ""  # the one being defined
        self._column_styles: dict[int, str] = {}
        self._row_style: str | None = None
        self._row = self._column = self._next_row = 0
        self._cell: Attributes | None = None
        self._type, self._look = "", _PLAIN
        self._in_comment = self._stale = False

    def start(self, tag: str, attributes: Attributes) -> None:
        each = {name[name.find(":") + 1 :]: value for name, value in attributes.items()}
        if self.text.positions:
            self.text.positions.append(_POSITIONS.get(tag, self.text.positions[-1]))
        elif tag == "Data" and self._cell is not None and not self._in_comment:
            self._type = each.get("Type", "String")
            self.text.positions.append(Run.STRUCK * self._look[1])
        elif tag == "Cell":
            self._cell, self._type, self._column = each, "", _place(each, self._column)
            style = each.get("StyleID") or self._row_style or self._column_styles.get(self._column)
            self._look = self._styles.get(style or "Default", _PLAIN)
        elif tag == "Row":
            self._start_row(each)
        elif tag == "Column":
            self._add_columns(each)
        elif tag == "Worksheet":
            self._cells, self._column_styles = Collector(self._cells.budget), {}
            self._next_row = self._column = 0
            self.sheets.append(Worksheet(each.get("Name", ""), False, self._cells.pieces))
        elif tag == "Style":
            self._style = each.get("ID", "")
            self._styles[self._style] = self._styles.get(each.get("Parent"), _PLAIN)
        elif tag == "NumberFormat":
            code = each.get("Format", "")
            self._styles[self._style] = _NAMED_FORMATS.get(code, code), self._styles[self._style][1]
        elif tag == "Font" and self._style in self._styles:
            struck = each.get("StrikeThrough") == "1"
            self._styles[self._style] = self._styles[self._style][0], struck
        elif tag == "Visible":
            self.text.positions.append(0)
        self._in_comment |= tag == "Comment"
        self._stale |= tag == "Uncalced"

    def _start_row(self, each: Attributes) -> None:
        self._row, rows = _place(each, self._next_row), _count(each, "Span")
        self._next_row, self._column, self._row_style = self._row + rows, 0, each.get("StyleID")
        if each.get("Hidden") == "1":
            self._cells.mark(Mark.HIDDEN_ROW, self._row, 0, rows)

    def _add_columns(self, each: Attributes) -> None:
        first, columns = _place(each, self._column), _count(each, "Span")
        self._column = first + columns
        ceilings.check_columns(max(self._column, columns))
        if "StyleID" in each:
            self._column_styles |= dict.fromkeys(range(first, self._column), each["StyleID"])
        if each.get("Hidden") == "1":
            self._cells.mark(Mark.HIDDEN_COLUMNS, 0, first, 1, columns)

    def end(self, tag: str) -> None:
        del self.text.positions[-1:]
        if tag == "Cell" and self._cell is not None:
            self._add_cell(self._cell)
            self._cell = None
        elif tag == "Comment":
            self._in_comment = False
        elif tag == "Visible" and "Hidden" in (self.text.take() or ""):
            self.sheets[-1].hidden = True

    def _add_cell(self, cell: Attributes) -> None:
        text = self.text.take() or ""
        value = self._value(text if self._type == "String" else unstruck(text), "Formula" in cell)
        formatted = self._type == "String" or isinstance(value, float)
        index = self.formats.index_of_code(*self._look) if formatted else 0
        self._cells.add(self._row, self._column, value, index)
        down, across = _count(cell, "MergeDown"), _count(cell, "MergeAcross")
        if down * across > 1:
            self._cells.mark(Mark.MERGED, self._row, self._column, down, across)
        self._column += across

    def _value(self, text: str, formula: bool) -> str | float:
        if self._type == "String":
            return text
        if not (text := text.strip()):
            return UNCALCULATED if formula else ""
        if self._type == "Boolean":
            return "FALSE" if text == "0" else "TRUE"
        if self._type == "DateTime":
            return plain_date(text)
        try:
            return UNCALCULATED if formula and self._stale and not float(text) else float(text)
        except ValueError:
            return text


def _place(attributes: Attributes, following: int) -> int:
    return int(attributes["Index"]) - 1 if "Index" in attributes else following


def _count(attributes: Attributes, further: str) -> int:
    return max(int(attributes.get(further) or 0), 0) + 1
