"""Renders a document as an editable DOCX."""

import datetime
import io
import re
from collections.abc import Sequence
from copy import deepcopy
from typing import Any

import docx
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml.ns import qn
from docx.shared import Mm, Pt

from netheat._reports.document import BLANK
from netheat._reports.render.as_pdf import fitting_size
from netheat._reports.render.word import DESIGNATION, element, saved, text_nodes

_WIDTH = 178  # mm between the margins
# A word processor's page holds from a little less to a little more than typst's.
_PAGE_FILL = (0.97, 1.06)
_ALIGN = {
    "l": WD_ALIGN_PARAGRAPH.LEFT,
    "c": WD_ALIGN_PARAGRAPH.CENTER,
    "r": WD_ALIGN_PARAGRAPH.RIGHT,
}
_LANGUAGES = {"ru": "ru-RU", "en": "en-GB"}
_LONGEST_WORD = 18  # letters that fit a cell of our tables; Word cuts a longer word anywhere


def render_docx(content: dict[str, Any], date: datetime.date) -> bytes:
    writer = _Writer(content, date)
    for block in content["blocks"]:
        getattr(writer, block["kind"])(block)
    return saved(writer.file)


def _held_together(text: str) -> str:
    """No-break spaces, from the right for as long as the word fits a cell."""
    free = text.find(" ", len(text) - _LONGEST_WORD - 1) + 1 if len(text) > _LONGEST_WORD else 0
    return text[:free] + text[free:].replace(" ", "\u00a0")


def _set_text(run: Any, text: str) -> None:
    run.clear_content()
    for node in text_nodes(text, _held_together):
        run.append(node)


class _Writer:
    def __init__(self, content: dict[str, Any], date: datetime.date) -> None:
        self.file: Any = docx.Document()
        self.size = fitting_size(content, *_PAGE_FILL) if content["least_size"] < 12 else 12
        about = self.file.core_properties
        about.title, about.language = content["title"][:255], _LANGUAGES[content["lang"]]
        about.author = about.comments = about.last_modified_by = ""
        about.created = about.modified = datetime.datetime.combine(date, datetime.time())

        normal = self.file.styles["Normal"]
        normal.font.name, normal.font.size = "Times New Roman", Pt(self.size)
        normal.paragraph_format.space_after, normal.paragraph_format.line_spacing = Pt(0), 1
        normal.element.get_or_add_rPr().append(element("w:lang", val=about.language))

        page = self.file.sections[0]
        page.page_width, page.page_height = Mm(210), Mm(297)
        page.left_margin, page.right_margin = Mm(20), Mm(190 - _WIDTH)
        page.top_margin, page.bottom_margin, page.footer_distance = Mm(20), Mm(27), Mm(20)
        self._footer(page.footer.paragraphs[0], content)

    def _footer(self, paragraph: Any, content: dict[str, Any]) -> None:
        paragraph.style = self.file.styles["Normal"]
        paragraph.paragraph_format.tab_stops.add_tab_stop(Mm(_WIDTH), WD_TAB_ALIGNMENT.RIGHT)
        paragraph.add_run(content["title"] + "\t").font.size = Pt(10)
        for piece in re.split(r"(\{pages?\})", content["sheet"]):
            code = {"{page}": "PAGE", "{pages}": "NUMPAGES"}.get(piece)
            instruction = element("w:instrText")
            instruction.text = code
            begin, end = (element("w:fldChar", fldCharType=kind) for kind in ("begin", "end"))
            for part in (begin, instruction, end) if code else (None,):
                run = paragraph.add_run("" if code else piece)
                run.font.size = Pt(10)
                if part is not None:
                    run.element.append(part)

    def _write(
        self, paragraph: Any, text: str, *, bold: bool = False, scale: float = 1, align: str = "l"
    ) -> Any:
        run = paragraph.add_run()
        _set_text(run.element, text)
        run.bold = bold or None
        if scale != 1:
            run.font.size = Pt(round(self.size * scale * 2) / 2)
        paragraph.alignment = _ALIGN[align]
        return paragraph

    def _table(self, widths: Sequence[float], rows: int, style: str | None = None) -> Any:
        table = self.file.add_table(0, len(widths), style)
        table.autofit = False
        for column, width in zip(table.columns, widths, strict=True):
            column.width = Mm(_WIDTH * width / sum(widths))
        for _ in range(rows):
            table.add_row()._tr.get_or_add_trPr().append(element("w:cantSplit"))
        return table

    def masthead(self, block: dict[str, Any]) -> None:
        *beside, left_cell, right_cell = (
            self._table([24, 90, 64] if block["logo"] else [114, 64], 1).rows[0].cells
        )
        for cell in beside:
            cell.paragraphs[0].add_run().add_picture(io.BytesIO(block["logo"]), width=Mm(20))
        cells = left_cell, right_cell
        left = block["left"] + [f"{label}: {value or BLANK}" for label, value in block["pairs"]]
        for cell, lines, gap in zip(cells, (left, block["right"]), (1, 5), strict=True):
            for index, line in enumerate(lines):
                paragraph = cell.add_paragraph() if index else cell.paragraphs[0]
                self._write(paragraph, line, bold=not index).paragraph_format.space_after = Pt(gap)

    def paragraph(self, block: dict[str, Any]) -> None:
        style = block["style"]
        layout = self._write(
            self.file.add_paragraph(),
            block["text"],
            bold=style in ("title", "heading", "strong"),
            scale=1.17 if style == "title" else 1,
            align="c" if style in ("title", "centred") else "l",
        ).paragraph_format
        layout.space_before = Pt(self.size * (0.5 if style in ("title", "heading") else 0.15))
        layout.keep_with_next = block["keep"] or None
        if style in ("title", "heading"):
            layout.space_after = Pt(self.size * 0.2)
        if style == "formula":
            layout.left_indent = Mm(6)

    def details(self, block: dict[str, Any]) -> None:
        across, pairs = block["across"], block["pairs"]
        for start in range(0, len(pairs), across):
            paragraph = self.file.add_paragraph()
            paragraph.paragraph_format.space_before = Pt(self.size * 0.15)
            line = pairs[start : start + across]
            for place, (label, value) in enumerate(line, 1):
                leader = WD_TAB_LEADER.SPACES if value else WD_TAB_LEADER.LINES
                paragraph.paragraph_format.tab_stops.add_tab_stop(
                    Mm(_WIDTH * place / across - 0.5), leader=leader
                )
                ends = "\t" if place < len(line) or not value else ""
                self._write(paragraph, f"{' ' * (place > 1)}{label}: {value}{ends}")

    def grid(self, block: dict[str, Any]) -> None:
        count = len(block["widths"])
        largest = 8 if count > 12 else 9 if count > 9 else 10 if count > 6 else 11
        scale = min(largest / self.size, 1)
        table = self._table(block["widths"], 2, "Table Grid")
        margins = element("w:tblCellMar")
        margins.extend(element(f"w:{side}", w="57", type="dxa") for side in ("left", "right"))
        table._tbl.tblPr.find(qn("w:tblLayout")).addnext(margins)
        header, pattern = table.rows
        header._tr.trPr.append(element("w:tblHeader"))
        for index, (title, cell) in enumerate(zip(header.cells, pattern.cells, strict=True)):
            self._write(
                title.paragraphs[0], block["header"][index], scale=scale, align="c"
            ).paragraph_format.keep_with_next = True
            self._write(
                cell.paragraphs[0],
                "-",
                bold=index == block["strong"],
                scale=scale,
                align=block["align"][index],
            )
            title.vertical_alignment = cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.CENTER
        # Copying one row's XML is linear in the rows; python-docx's cell look-up is not.
        table._tbl.remove(pattern._tr)
        for texts, tall in zip(block["rows"], block["tall"], strict=True):
            row = deepcopy(pattern._tr)
            if tall:
                row.trPr.clear()
            for run, text in zip(list(row.iter(qn("w:r"))), texts, strict=True):
                if "\n" in text or text != text.strip() or DESIGNATION.search(text):
                    _set_text(run, text)
                else:
                    run[-1].text = text
            table._tbl.append(row)

    def signatures(self, block: dict[str, Any]) -> None:
        table = self._table([78, 42, 58], len(block["rows"]))
        for row, (role, name) in zip(table.rows, block["rows"], strict=True):
            for cell, text in zip(row.cells, (role, "_" * 16, name or "_" * 24), strict=True):
                layout = self._write(cell.paragraphs[0], text).paragraph_format
                layout.keep_with_next, layout.space_before = True, Pt(self.size)
                cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.BOTTOM
