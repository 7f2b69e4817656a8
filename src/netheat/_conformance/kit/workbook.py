"""The kit's workbook: one sample with its working, a journal, and a check of itself."""

import datetime
import io
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from netheat._conformance.cases import Case, conversion_cases, suite
from netheat._conformance.instructions import OUTPUT_NAMES
from netheat._conformance.kit.cell_formulas import (
    INPUTS,
    METHODS,
    PASSES,
    RESULTS,
    Steps,
    as_stored,
    journal_steps,
    text,
)
from netheat._i18n import Message, Translator, joined
from netheat._methods import table
from netheat._methods.catalog import LABELS, METHOD_NAMES, UNIT_NAMES, UNITS
from netheat._methods.constants import FORMULAS, MJ_KG
from netheat._tables.places import column_letters
from netheat._version import __version__

JOURNAL_ROWS = 500
FIRST_ROW = 4  # of a table's samples, counting from 0
_A4 = 9
_TYPED = tuple(dict.fromkeys((*INPUTS["si"][:-1], *INPUTS["A"])))
_WORKING = ("unreadable", *PASSES, "fault")
_LABELS: dict[str, object] = {
    **LABELS,
    **OUTPUT_NAMES,
    **{name: Message("Density at 15 °C, pass {number}", number=name[-1]) for name in PASSES},
    "name": Message("Sample"),
    "method": Message("Method, if not by the inputs"),
    "kind": Message("Method"),
    "unreadable": Message("Check of the inputs"),
    "fault": Message("Why there is no result"),
    "a": Message("A, as it enters the formula"),
    "d": Message("Density at 15 °C, as it enters the formula"),
    "t": Message("Mean temperature"),
    "s": Message("Sulfur, as it enters the formula"),
    "qp": Message("Sulfur-free value, unrounded"),
    "warnings": Message("Warnings and notes"),
    "expected": Message("Expected"),
    "matches": Message("Matches"),
}
_UNITS: dict[str, object] = {
    **UNITS,
    **dict.fromkeys(("qp", "sulfur_free", "net_heat", "expected"), UNIT_NAMES[MJ_KG]),
    "d": UNITS["density"],
    "t": UNITS["t50"],
    "volumetric": UNIT_NAMES["MJ/dm3"],
}
_BY_54B = Message("from 20 °C by table 54B of ASTM D1250")
_CLAUSES: dict[str, dict[str, object]] = {
    "si": {
        "a": Message("§6.1.2: by HPLC, times 25/26.5"),
        "d": _BY_54B,
        "t": "§6.3",
        "qp": Message("formula (2)"),
        "sulfur_free": "§7.1.1",
        "net_heat": joined([Message("formula (3)"), "§7.1.2"]),
        "warnings": "§1.1, §5.1",
    },
    **{
        kind: {
            "d": _BY_54B,
            "qp": source,
            "sulfur_free": "§7.1",
            "net_heat": Message("formula (2)"),
            "volumetric": Message("formula (3)"),
            "warnings": Message("table 1"),
        }
        for kind, source in (("A", Message("formula (1)")), ("B", "§6.1.2"))
    },
}
_GRID = {"border": 1, "border_color": "#B0B0B0", "valign": "vcenter", "text_wrap": True}
_STYLES: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 13},
    "heading": {"bold": True},
    "note": {"text_wrap": True, "valign": "top"},
    "label": _GRID,
    "header": {**_GRID, "bold": True, "align": "center", "bg_color": "#E4E9EF", "font_size": 8},
    "input": {**_GRID, "locked": False, "bg_color": "#FFF9E0"},
    "name": {**_GRID, "locked": False, "bg_color": "#FFF9E0", "num_format": "@"},
    "step": {**_GRID, "align": "right", "num_format": "0.0#####"},
    "result": {**_GRID, "align": "right", "num_format": "0.000"},
    "net_heat": {**_GRID, "align": "right", "num_format": "0.000", "bold": True},
    "small": {**_GRID, "font_size": 8},
    "cell": {**_GRID, "num_format": "0.0000"},
    "aside": {"font_color": "#707070"},
}
_STYLE_OF = {"net_heat": "net_heat", "sulfur_free": "result", "volumetric": "result"}


class _Book:
    def __init__(self, file: io.BytesIO, translate: Translator) -> None:
        self.translate, self.file = translate, xlsxwriter.Workbook(file, {"in_memory": True})
        self.file.set_properties({"created": datetime.datetime(2000, 1, 1)})  # the same bytes
        self.styles = {name: self.file.add_format(each) for name, each in _STYLES.items()}

    def start(self, title: Message, landscape: bool = False) -> Any:
        self.sheet = sheet = self.file.add_worksheet(self.translate(title))
        sheet.protect("", {"format_columns": True, "format_rows": True})
        sheet.hide_gridlines(2)
        sheet.set_paper(_A4)
        sheet.set_margins(0.8 - 0.4 * landscape, 0.4)
        sheet.fit_to_pages(1, 0 if landscape else 1)
        sheet.set_footer(f"&Lnetheat {__version__}&R&P / &N")
        if landscape:
            sheet.set_landscape()
        return sheet

    def say(self, row: int, column: int, words: object, style: str) -> None:
        self.sheet.write_string(row, column, self.translate(words), self.styles[style])

    def note(self, row: int, last: int, words: Message, height: int) -> None:
        self.sheet.merge_range(row, 0, row, last, self.translate(words), self.styles["note"])
        self.sheet.set_row(row, height)

    def compute(self, row: int, column: int, expression: str, style: str) -> None:
        """No value is stored, so a program that does not calculate shows none."""
        self.sheet.write_formula(row, column, as_stored(expression), self.styles[style], "")

    def name(self, name: str, cells: str) -> None:
        self.file.define_name(name, f"='{self.sheet.name}'!{cells}")


def _one_sample(book: _Book) -> None:
    sheet = book.start(Message("One sample"))
    for column, width in enumerate((44, 36, 10, 34)):
        sheet.set_column(column, column, width)
    book.say(0, 0, Message("Net heat of combustion, calculated"), "title")
    advice = Message(
        "Fill the yellow cells of one method. Leave sulfur empty for the sulfur-free result. "
        "The formulas are locked, with no password."
    )
    book.note(1, 3, advice, 32)
    book.say(2, 0, _LABELS["name"], "label")
    sheet.write_blank(2, 1, None, book.styles["name"])
    row, at = 3, dict[str, str]()
    for kind in METHODS:
        method = FORMULAS[kind].method
        book.say(row + 1, 0, METHOD_NAMES[method], "heading")
        shown = [*(() if kind == "B" else INPUTS[kind]), *_CLAUSES[kind]]  # B shares A's inputs
        rows = {name: number for number, name in enumerate(shown, row + 2)}
        aside = [name for name in (*_WORKING, "a", "s") if name not in rows]
        at |= {name: f"$B${number + 1}" for name, number in rows.items()}
        at |= {name: f"${column_letters(6 + n)}${row + 3}" for n, name in enumerate(aside)}
        steps = Steps(kind, at, book.translate).all()
        for name, number in rows.items():
            texts = _LABELS[name], None, _UNITS.get(name, ""), _CLAUSES[kind].get(name, "")
            for column in (0, 2, 3):
                book.say(number, column, texts[column], "label")
            if name in steps:
                book.compute(number, 1, steps[name], _STYLE_OF.get(name, "step"))
            else:
                sheet.write_blank(number, 1, None, book.styles["input"])
            sheet.set_row(number, {"aromatics_hplc": 32, "warnings": 46, "d": 32}.get(name))
        for column, name in enumerate(aside, 6):
            book.say(row + 1, column, _LABELS[name], "aside")
            book.compute(row + 2, column, steps[name], "aside")
        for name in (*INPUTS[kind], *(each for each in RESULTS if each in steps)):
            book.name(f"{method.replace('-', '_')}_{name}", at[name])
        row += len(shown) + 2
    sheet.set_column(6, 6 + len(_WORKING) + 2, 30)
    sheet.print_area(0, 0, row - 1, 3)


def _table(book: _Book, height: int, further: Sequence[str] = ()) -> list[dict[str, str]]:
    """A row of formulas for each sample, with its working beyond the printed page."""
    sheet = book.sheet
    printed = ("name", "method", *_TYPED, "kind", *RESULTS, *further)
    keys = (*printed, *_WORKING, "a", "d", "t", "s", "qp")
    widths = {"name": 26 if further else 14, "net_heat": 14, "warnings": 36, "kind": 8}
    for column, key in enumerate(keys):
        sheet.set_column(column, column, widths.get(key, 10.5))
        title = joined(filter(None, [_LABELS[key], _UNITS.get(key)]))
        book.say(FIRST_ROW - 1, column, title, "header")
    sheet.set_row(FIRST_ROW - 1, 66)
    sheet.freeze_panes(FIRST_ROW, 1)
    sheet.repeat_rows(FIRST_ROW - 1)
    sheet.print_area(0, 0, FIRST_ROW + height - 1, len(printed) - 1)
    rows = []
    for row in range(FIRST_ROW, FIRST_ROW + height):
        sheet.set_row(row, 24)
        rows.append(at := {key: f"{column_letters(n)}{row + 1}" for n, key in enumerate(keys)})
        steps = journal_steps(at, f"{at[_TYPED[0]]}:{at[_TYPED[-1]]}", book.translate)
        for key, expression in steps.items():
            style = _STYLE_OF.get(key, "small" if key in printed else "aside")
            book.compute(row, keys.index(key), expression, style)
    return rows


def _journal(book: _Book) -> None:
    sheet = book.start(Message("Journal"), landscape=True)
    book.say(0, 0, Message("Net heat of combustion, calculated"), "title")
    advice = Message(
        "One sample a row, in the yellow cells. D3338 is used where its inputs are there, and "
        "D4529 A otherwise. For more than {count} rows, unprotect the sheet (it has no password) "
        "and fill the last row down.",
        count=JOURNAL_ROWS,
    )
    book.note(1, len(_TYPED) + 1, advice, 32)
    rows = _table(book, JOURNAL_ROWS)
    for at in rows:
        for key in ("name", "method", *_TYPED):
            sheet.write_blank(at[key], None, book.styles["name" if key == "name" else "input"])
    choices = {"validate": "list", "source": list(METHODS.values())}
    sheet.data_validation(f"{rows[0]['method']}:{rows[-1]['method']}", choices)


def _self_check(book: _Book, cases: Sequence[Case]) -> None:
    sheet = book.start(Message("Self-check"), landscape=True)
    about = Message(
        "The standard's worked examples, and cases derived in exact arithmetic, go through the "
        "journal's formulas. This checks the spreadsheet program; it cannot see a formula that was "
        "changed on another sheet."
    )
    book.note(1, len(_TYPED) + 1, about, 32)
    rows = _table(book, len(cases), ("expected", "matches"))
    for case, at in zip(cases, rows, strict=True):
        sheet.write_string(at["name"], case.id, book.styles["small"])
        sheet.write_string(at["method"], METHODS[case.scope], book.styles["label"])
        for key in _TYPED:
            value = float(case.inputs[key]) if key in case.inputs else None
            sheet.write(at[key], value, book.styles["label"])
        sheet.write(at["expected"], float(case.expected["net_heat"] or 0), book.styles["result"])
        matches = f"if(iferror(abs({at['net_heat']} - {at['expected']}) < 1e-9, FALSE), 1, 0)"
        sheet.write_formula(at["matches"], as_stored(matches), book.styles["label"], "")
    passed = Message("PASSED: all {count} cases give the expected result", count=len(cases))
    failed = Message("FAILED: do not use this workbook in this program")
    total = f"sum({rows[0]['matches']}:{rows[-1]['matches']})"
    said = ", ".join(text(book.translate(each)) for each in (passed, failed))
    book.compute(0, 0, f"if(iferror({total} = {len(cases)}, FALSE), {said})", "title")
    book.name("self_check", "$A$1")


def _table_1(book: _Book) -> None:
    sheet = book.start(Message("Table 1"))
    book.say(0, 0, Message("Table 1 of D4529 as ST RK prints it, misprints included"), "heading")
    book.say(1, 1, joined([LABELS["aniline_point"], UNITS["aniline_point"]]), "heading")
    book.say(2, 0, joined([LABELS["density"], UNITS["density"]]), "header")
    sheet.set_column(0, 0, 26)
    sheet.write_row(2, 1, table.ANILINE_POINTS, book.styles["header"])
    for row, density in enumerate(table.DENSITIES, 3):
        sheet.write_number(row, 0, density, book.styles["header"])
        cells = [float(table.CELLS[density, column]) for column in table.ANILINE_POINTS]
        sheet.write_row(row, 1, cells, book.styles["cell"])
    right, bottom = column_letters(len(table.ANILINE_POINTS)), len(table.DENSITIES) + 3
    book.name("table_1", f"$B$4:${right}${bottom}")
    book.name("table_1_density", f"$A$4:$A${bottom}")
    book.name("table_1_aniline_point", f"$B$3:${right}$3")


def workbook(translate: Translator) -> bytes:
    file = io.BytesIO()
    book = _Book(file, translate)
    cases = [case for case in (*suite(1).values(), *conversion_cases()) if case.scope in METHODS]
    _one_sample(book)
    _journal(book)
    _self_check(book, cases)
    _table_1(book)
    book.file.close()
    return file.getvalue()
