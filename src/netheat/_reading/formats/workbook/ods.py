"""OpenDocument spreadsheets. A cell keeps the text that it shows, which tells its format."""

import re
from bisect import bisect_right
from decimal import Decimal
from functools import lru_cache
from operator import itemgetter

from netheat._errors import NetheatError
from netheat._reading import ceilings
from netheat._reading.formats.grid import STROKE, struck, unstruck
from netheat._reading.formats.workbook.archive import Archive
from netheat._reading.formats.workbook.book import PROTECTED, Book, Formats, Worksheet
from netheat._reading.formats.workbook.collector import Collector, RichText
from netheat._reading.formats.workbook.number_formats import NumberFormat, Section
from netheat._reading.formats.workbook.walker import UNCALCULATED, Mark, Run, plain_date
from netheat._reading.formats.workbook.xml_text import Attributes, walk

_MOST_ANCESTORS = 20
_CELLS = ("table-cell", "covered-table-cell")
_NOT_CELL_TEXT = (
    "annotation",
    "frame",
    "custom-shape",
    "shapes",
    "g",
    "tracked-changes",
    "dde-link",
)
# If it is not the value, a program has changed the value and left the text.
_BARE_NUMBER = re.compile(r"-?\d+(?:[.,]\d+)?%?")
_SHOWN_NUMBER = re.compile(
    r"(?P<prefix>[^\d<>≤≥]*?)(?P<digits>[.,]?\d(?:[\d.,]|[\s'’](?=\d{3}))*)"
    r"(?P<exponent>[eE][-+]?\d{1,3})?(?P<suffix>(?:\D|(?<=[mм])3)*)"
)


def is_ods(archive: Archive) -> bool:
    if "content.xml" not in archive:
        return False
    return "mimetype" not in archive or b"spreadsheet" in next(archive.pieces("mimetype"), b"")


def open_ods(archive: Archive) -> Book:
    def check(tag: str, attributes: Attributes) -> None:
        if tag == "encryption-data":
            raise NetheatError(PROTECTED)

    walk(archive.pieces("META-INF/manifest.xml"), check)
    reader = _Reader()
    walk(archive.pieces("styles.xml"), reader.style)
    walk(archive.pieces("content.xml"), reader.start, reader.end, reader.text)
    return Book("ods", reader.sheets, reader.formats)


class _Reader:
    def __init__(self) -> None:
        self.sheets: list[Worksheet] = []
        self.formats = Formats()
        self._cells, self._text = Collector(), RichText()
        self._style = ""  # the one being defined
        self._positions: dict[str, int] = {}  # of text styles: raised or lowered
        self._struck: dict[str, bool] = {}  # of the styles of texts and cells that say
        self._parents: dict[str, str] = {}
        self._column_styles: list[tuple[int, str]] = []  # each from its first column on
        self._row_style: str | None = None
        self._cell_struck = False
        self._hidden_styles: set[str] = set()
        self._skipped = 0  # depth within a comment or a drawing
        self._row = self._column = 0
        self._rows = 1  # how many the present one stands for
        self._cell: Attributes = {}
        self._number = lru_cache(maxsize=16_384)(self._formatted_number)

    def style(self, tag: str, attributes: Attributes) -> None:
        if tag == "style":
            self._style = attributes.get("style:name", "")
            self._parents[self._style] = attributes.get("style:parent-style-name", "")
        elif attributes.get("table:display") == "false" and tag == "table-properties":
            self._hidden_styles.add(self._style)
        elif position := attributes.get("style:text-position", "").strip():
            lowered, level = position.startswith(("sub", "-")), re.match(r"-?0%", position)
            self._positions[self._style] = 0 if level else Run.LOWERED if lowered else Run.RAISED
        if tag == "text-properties":
            line = {attributes.get(f"style:text-line-through-{each}") for each in ("style", "type")}
            if any(line):
                self._struck[self._style] = "none" not in line

    def _is_struck(self, style: str, otherwise: bool = False) -> bool:
        for _ in range(_MOST_ANCESTORS):
            if style in self._struck or not style:
                break
            style = self._parents.get(style, "")
        return self._struck.get(style, otherwise)

    def start(self, tag: str, attributes: Attributes) -> None:
        if self._skipped or tag in _NOT_CELL_TEXT:
            self._skipped += 1
        elif tag in _CELLS:
            self._cell = attributes
            self._text.take()
            at = bisect_right(self._column_styles, self._column, key=itemgetter(0))
            style = attributes.get("table:style-name") or self._row_style
            self._cell_struck = self._is_struck(
                style or (self._column_styles[at - 1][1] if at else "")
            )
        elif tag in ("p", "h"):
            self._text.positions.append(Run.STRUCK * self._cell_struck)
            self._text.add("\n" if self._text else "")
        elif self._text.positions:
            self._start_in_paragraph(tag, attributes)
        elif tag == "table-row":
            self._rows, self._column = _count(attributes, "rows-repeated"), 0
            self._row_style = attributes.get("table:default-cell-style-name")
            if attributes.get("table:visibility", "visible") != "visible":
                self._cells.mark(Mark.HIDDEN_ROW, self._row, 0, self._rows)
        elif tag == "table-column":
            columns = _count(attributes, "columns-repeated")
            if attributes.get("table:visibility", "visible") != "visible":
                self._cells.mark(Mark.HIDDEN_COLUMNS, 0, self._column, 1, columns)
            if self._column < ceilings.MOST_COLUMNS:
                style = attributes.get("table:default-cell-style-name", "")
                self._column_styles.append((self._column, style))
            self._column += columns
        elif tag == "table":
            self._column_styles = []
            self._cells, self._row, self._column = Collector(self._cells.budget), 0, 0
            hidden = attributes.get("table:style-name") in self._hidden_styles
            name = attributes.get("table:name", "")
            self.sheets.append(Worksheet(name, hidden, self._cells.pieces))
        else:
            self.style(tag, attributes)

    def _start_in_paragraph(self, tag: str, attributes: Attributes) -> None:
        positions = self._text.positions
        if tag == "span":
            style = attributes.get("text:style-name", "")
            within = positions[-1] == Run.STRUCK
            position = self._positions.get(style, 0 if within else positions[-1])
            positions.append(Run.STRUCK if self._is_struck(style, within) else position)
        elif tag == "s":
            self.text(" " * min(int(attributes.get("text:c", 1)), ceilings.LONGEST_CELL + 1))
        elif tag in ("tab", "line-break"):
            self.text("\t" if tag == "tab" else "\n")

    def text(self, text: str) -> None:
        if not self._skipped:
            self._text.add(text)

    def end(self, tag: str) -> None:
        if self._skipped:
            self._skipped -= 1
        elif tag in ("p", "h", "span"):
            del self._text.positions[-1:]
        elif tag in _CELLS:
            columns = _count(self._cell, "columns-repeated")
            if tag == "table-cell":
                self._add_cell(self._cell, columns)
            self._column += columns
        elif tag == "table-row":
            self._row += self._rows

    def _add_cell(self, cell: Attributes, columns: int) -> None:
        down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        if down * across > 1:
            self._cells.mark(Mark.MERGED, self._row, self._column, down, across)
        shown = self._text.take()
        value, index = self._content(cell, shown and unstruck(shown))
        if shown and STROKE in shown:
            value, index = shown, 0
        elif shown is None and self._cell_struck and value != "":
            value, index = struck(str(value)), 0
        self._cells.add(self._row, self._column, value, index, self._rows, columns)

    def _content(self, cell: Attributes, shown: str | None) -> tuple[str | float, int]:
        """The value and its format. `shown` is None where the cell has no paragraph."""
        kind, formula = cell.get("office:value-type"), "table:formula" in cell
        if cell.get("calcext:value-type") == "error" or (formula and (shown or "")[:1] == "#"):
            return "#" + (shown or "").lstrip("#"), 0
        if kind in ("float", "percentage", "currency") and (stored := cell.get("office:value")):
            if formula and shown is None and not float(stored):
                return UNCALCULATED, 0
            return self._number(stored, shown, kind == "percentage")
        if kind == "date" and (date := cell.get("office:date-value")):
            return plain_date(date), 0
        if kind == "boolean":
            return cell.get("office:boolean-value", "").upper(), 0
        if formula and shown is None and kind != "string":
            return UNCALCULATED, 0
        return shown or cell.get("office:string-value") or cell.get("office:time-value", ""), 0

    def _formatted_number(
        self, stored: str, shown: str | None, percent: bool
    ) -> tuple[str | float, int]:
        """Where the text is the value rounded, all its digits count. Other words are meant."""
        value, words = float(stored), (shown or "").strip()
        section = _section_showing(Decimal(stored), words, percent)
        if section is None:
            padded_dash = words == "-" and shown != words  # an accounting format's 0
            merely_hidden = not words and (value or shown is None)
            if not (padded_dash or merely_hidden or _BARE_NUMBER.fullmatch(words)):
                return words, 0
            section = Section(suffix="%", shift=2) if percent else Section()
        return value, self.formats.index(NumberFormat((section,)))


def _count(attributes: Attributes, name: str) -> int:
    count = attributes.get(f"table:number-{name}")
    return max(int(count), 1) if count else 1


def _section_showing(value: Decimal, shown: str, percent: bool) -> Section | None:
    match = _SHOWN_NUMBER.fullmatch(shown)
    if not match or not value.is_finite():
        return None
    prefix, suffix, exponent = match["prefix"], match["suffix"], match["exponent"] or ""
    if value < 0 and prefix.startswith("(") and ")" in suffix:
        prefix, suffix = prefix[1:], suffix.replace(")", "", 1)
    # A minus that the value has is its own sign; a negative value under other text has none.
    prefix = prefix.lstrip("-−") if value < 0 else prefix
    shifts = (2, 0) if percent else (0, 2) if "%" in shown else (0, -1, -2, -3)
    parts = re.split(r"[.,](?=\d*$)", match["digits"])
    readings = [(parts[0], "".join(parts[1:]))]
    if re.fullmatch(r"[1-9].*[.,]\d{3}", match["digits"]):  # the mark may separate thousands
        readings.append(("".join(parts), ""))
    for shift in shifts:
        for whole, fraction in readings:
            whole = re.sub(r"\D", "", whole)
            digits = Decimal(f"0{whole}.{fraction}{exponent}")
            half = Decimal("0.501").scaleb(int(digits.as_tuple().exponent))
            if abs(abs(value).scaleb(shift) - digits) <= half:
                zeros = len(whole) if whole.startswith("0") else 1
                places = None if exponent else len(fraction)
                unsigned = bool(prefix) and value < 0
                return Section(
                    "number", prefix, suffix, zeros, places or 0, places, shift, unsigned
                )
    return None
