"""Writes batches as a workbook for people, in their language."""

import datetime
import io
import math
import re
from typing import Any

from netheat._errors import NetheatError
from netheat._i18n import Message
from netheat._reading import ceilings
from netheat._reading.meaning.cells import TWO_READINGS
from netheat._reading.meaning.dates import read_date
from netheat._writing.writers import Rows, Writer, in_words

_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,8})(?:[.,]([0-9]{1,17}))?")


class XlsxWriter(Writer):
    def start(self) -> None:
        from xlsxwriter import Workbook

        ceilings.check_columns(len(self.fields))
        options = {"constant_memory": True, "tmpdir": str(self.scratch()), "use_zip64": True}
        self._packed = io.BytesIO()
        self._book = Workbook(self._packed, options)
        self._sheet = self._book.add_worksheet(self.translate(Message("Results")))
        self._formats: dict[tuple[str, bool], Any] = {}
        self._row = 0
        self._widths = [0] * len(self.fields)
        header = self._book.add_format(
            {"bold": True, "text_wrap": True, "valign": "top", "bottom": 1, "bg_color": "#E7ECF2"}
        )
        self._sheet.set_row(0, 64)
        for index, field in enumerate(self.fields):
            title = self.translate(field.label or field.name)
            self._sheet.write_string(0, index, title, header)
            self._widths[index] = max([len(title) // 3 + 3, *map(len, title.split())]) + 2
        self._sheet.freeze_panes(1, 0)
        self._sheet.repeat_rows(0)
        self._sheet.set_landscape()
        self._sheet.set_paper(9)
        self._sheet.fit_to_pages(1, 0)

    def write(self, encoded: Rows) -> None:
        ceilings.check_excel_rows(self._row + encoded.frame.height)
        columns = [
            in_words(column, field, self.translate) if field.words else column
            for column, field in zip(encoded.frame, self.fields, strict=True)
        ]
        cells = zip(*(column.to_list() for column in columns), strict=True)
        for values, whole, marked in zip(
            cells, encoded.whole.tolist(), encoded.marked.tolist(), strict=True
        ):
            self._row += 1
            for index, value in enumerate(values):
                if value is not None or marked:
                    self._write_cell(index, value, whole, marked)

    def _write_cell(self, index: int, value: Any, whole: bool, marked: bool) -> None:
        kind, shown = self.fields[index].kind, "General"
        if self._row <= 1000 and value is not None:
            self._widths[index] = max(self._widths[index], min(len(str(value)), 60))
        if kind.endswith("result"):
            shown = "0" if whole and kind == "result" else "0.000"
        elif kind in ("input", "input_in_thousands", "reported") and isinstance(value, str):
            number = _PLAIN_NUMBER.fullmatch(value.strip())
            if number and not _may_be_thousands(number[0], kind):
                value = float(number[0].replace(",", "."))
                shown = "0." + "0" * min(len(number[1]), 6) if number[1] else "0"
        elif kind == "date" and isinstance(value, str) and len(value) <= len("2026-03-05"):
            value = read_date(value) or value
        if value is None:
            self._sheet.write_blank(self._row, index, None, self._format(shown, marked))
        elif type(value) in (int, float) and math.isfinite(value) and abs(value) < 1e15:
            self._sheet.write_number(self._row, index, value, self._format(shown, marked))
        elif type(value) is datetime.date:
            shown = self.translate(Message("yyyy-MM-dd")).lower()
            self._sheet.write_datetime(self._row, index, value, self._format(shown, marked))
        elif self._sheet.write_string(
            self._row, index, _as_plain_text(value), self._format("@", marked)
        ):
            raise NetheatError(ceilings.LONG_CELL)

    def _format(self, shown: str, marked: bool) -> Any:
        if (shown, marked) not in self._formats:
            fill = {"bg_color": "#FBD9D7"} if marked else {}
            self._formats[shown, marked] = self._book.add_format({"num_format": shown, **fill})
        return self._formats[shown, marked]

    def finish(self) -> None:
        from xlsxwriter.exceptions import FileCreateError

        for index, width in enumerate(self._widths):
            self._sheet.set_column(index, index, min(width, 60) + 2)
        self._sheet.autofilter(0, 0, self._row, len(self.fields) - 1)
        try:
            self._book.close()
        except FileCreateError as error:
            raise error.args[0] from None
        self.file.write(self._packed.getbuffer())


def _may_be_thousands(text: str, kind: str) -> bool:
    """Such a cell stays text, as typed. A net heat such as 43,250 is the same either way."""
    same_either_way = kind == "input" or (kind == "reported" and text[0] in "34")
    return not same_either_way and re.fullmatch(TWO_READINGS, text) is not None


def _as_plain_text(value: object) -> str:
    """XlsxWriter passes <r>…</r> through as markup; a trailing space prevents that."""
    text = str(value)
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text
