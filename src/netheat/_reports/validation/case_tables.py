"""Graded cases as tables, with their inputs."""

from decimal import Decimal

from netheat._conformance.cases import Case
from netheat._conformance.grade import Part, Value
from netheat._conformance.instructions import OUTPUT_NAMES
from netheat._i18n import Message, joined
from netheat._methods.catalog import LABELS, UNIT_NAMES, UNITS
from netheat._reports.document import DASH, Block, Grid, Paragraph

STATUSES = {
    "right": Message("Right"),
    "variant": Message("Variant"),
    "wrong": Message("Wrong"),
    "missing": Message("Missing"),
}
_SYMBOLS = {
    "aromatics": "A",
    "aniline_point": "A",
    "density": "ρ",
    "api_gravity": "G",
    "sulfur": "S",
    **{f"t{share}{scale}": f"t{share}" for share in (10, 50, 90) for scale in ("", "_f")},
    "net_heat": "Q",
    "sulfur_free": "Qp",
    "volumetric": "qp",
}
# In millimetres, for the widest table on A4.
_ID, _INPUT, _VALUE, _STATUS = 48.0, 11.5, 12.0, 17.0


def _obtained(value: Value) -> object:
    """As a number, without the noise of floating point, unless it is none."""
    if value.difference is None:
        return DASH if value.text is None else value.text[:40]
    return value.expected + value.difference


def _inputs(case: Case) -> list[object]:
    return [case.id, *(DASH if text is None else Decimal(text) for text in case.formula_inputs)]


def _grid(part: Part, header: list[object], rows: list[list[object]], widths: list[float]) -> Grid:
    widths = [_ID, *[_INPUT] * len(part.formula.inputs), *widths]
    header = [Message("Case"), *(_SYMBOLS[name] for name in part.formula.inputs), *header]
    return Grid(header, rows, widths, "l".ljust(len(widths), "r"))


def wrong_answers(part: Part) -> list[Block]:
    rows = [
        [
            *_inputs(mark.case),
            _SYMBOLS[output],
            value.expected,
            _obtained(value),
            DASH if value.difference is None else value.difference,
        ]
        for mark in part.marks
        for output, value in mark.values.items()
        if value.status == "wrong"
    ]
    header: list[object] = ["", Message("Expected"), Message("Obtained"), Message("Difference")]
    return [Paragraph(_key(part)), _grid(part, header, rows, [7, 19, 17, 22])]


def every_case(part: Part) -> list[Block]:
    header: list[object] = []
    for symbol in (_SYMBOLS[name] for name in part.outputs):
        header += [Message("{symbol} exp.", symbol=symbol), Message("{symbol} obt.", symbol=symbol)]
    rows = [
        [
            *_inputs(mark.case),
            *(cell for each in mark.values.values() for cell in (each.expected, _obtained(each))),
            STATUSES[mark.status],
        ]
        for mark in part.marks
    ]
    key = joined([_key(part), Message("Exp. is expected, and obt. is obtained.")], " ")
    widths = [*[_VALUE] * len(header), _STATUS]
    return [Paragraph(key), _grid(part, [*header, Message("Result")], rows, widths)]


def _key(part: Part) -> Message:
    def entry(name: str, label: Message, unit: Message) -> Message:
        return joined([_SYMBOLS[name], joined([label, unit])], " — ")

    units = {
        x: UNIT_NAMES["MJ/dm3" if x == "volumetric" else part.formula.unit] for x in part.outputs
    }
    entries = [entry(name, LABELS[name], UNITS[name]) for name in part.formula.inputs]
    entries += [entry(name, OUTPUT_NAMES[name], units[name]) for name in part.outputs]
    key = joined([joined(entries, "; "), "."], "")
    if part.formula.standard != "d3338":
        return key
    d3338 = Message(
        "In a case named hplc, A is measured by HPLC. Three equal temperatures are a boiling point."
    )
    return joined([key, d3338], " ")
