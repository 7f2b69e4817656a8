"""Graded cases as tables, with their inputs."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from netheat._conformance.cases import OWN, Case
from netheat._conformance.grade import Part, Value
from netheat._conformance.instructions import OUTPUT_NAMES
from netheat._i18n import Message, joined
from netheat._methods.catalog import LABELS, UNIT_NAMES, UNITS
from netheat._methods.reference import to_decimal
from netheat._reports.document import DASH, Block, Grid, Paragraph

STATUSES = {
    "right": Message("Right"),
    "variant": Message("Variant"),
    "wrong": Message("Wrong"),
    "missing": Message("Missing"),
}
SYMBOLS = {
    "aromatics": "A",
    "aromatics_hplc": "A",
    "aniline_point": "A",
    "density_20": "ρ20",
    "volatility": "t",
    "volatility_f": "t",
    "density": "ρ",
    "api_gravity": "G",
    "sulfur": "S",
    **{f"t{share}{scale}": f"t{share}" for share in (10, 50, 90) for scale in ("", "_f")},
    "net_heat": "Q",
    "sulfur_free": "Qp",
    "volumetric": "qp",
}
_MOST_LISTED = 300
# In millimetres, for the widest table on A4.
_ID, _INPUT, _VALUE, _STATUS = 48.0, 11.5, 12.0, 17.0


def _obtained(value: Value) -> object:
    """As a number, without the noise of floating point, unless it is none."""
    if value.difference is None:
        return DASH if value.text is None else value.text[:40]
    return value.expected + value.difference


def _inputs(case: Case) -> list[object]:
    texts = dict(zip(case.formula.inputs, case.formula_inputs, strict=True))
    cells = {name: _input(text) for name, text in texts.items()}
    if case.converted:
        cells["density"] = joined([Decimal(case.inputs["density_20"]), cells["density"]], " → ")
    return [case.id, *cells.values()]


def _input(text: str | None) -> object:
    if text is None:
        return DASH
    return joined([to_decimal(Fraction(text), 2), "…"], "") if "/" in text else Decimal(text)


def some_of(items: Sequence[object]) -> list[object]:
    """A lab's own samples may be thousands."""
    rest = len(items) - _MOST_LISTED
    return [*items[:_MOST_LISTED], *[Message("and {count} more", count=rest)] * (rest > 0)]


def _grid(part: Part, header: list[object], rows: list[list[object]], widths: list[float]) -> Grid:
    widths = [_ID, *[_INPUT] * len(part.formula.inputs), *widths]
    header = [Message("Case"), *(SYMBOLS[name] for name in part.formula.inputs), *header]
    return Grid(header, rows, widths, "l".ljust(len(widths), "r"))


def wrong_answers(part: Part) -> list[Block]:
    rows = [
        [
            *_inputs(mark.case),
            SYMBOLS[output],
            value.expected,
            _obtained(value),
            DASH if value.difference is None else value.difference,
        ]
        for mark in part.marks
        for output, value in mark.values.items()
        if value.status == "wrong"
    ]
    header: list[object] = ["", Message("Expected"), Message("Obtained"), Message("Difference")]
    grid = _grid(part, header, rows[:_MOST_LISTED], [7, 19, 17, 22])
    return [Paragraph(_key(part)), grid, *map(Paragraph, some_of(rows)[_MOST_LISTED:])]


def every_case(part: Part) -> list[Block]:
    header: list[object] = []
    for symbol in (SYMBOLS[name] for name in part.outputs):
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
        return joined([SYMBOLS[name], joined([label, unit])], " — ")

    units = {
        x: UNIT_NAMES["MJ/dm3" if x == "volumetric" else part.formula.unit] for x in part.outputs
    }
    entries = [entry(name, LABELS[name], UNITS[name]) for name in part.formula.inputs]
    entries += [entry(name, OUTPUT_NAMES[name], units[name]) for name in part.outputs]
    key = joined([joined(entries, "; "), "."], "")
    if any(mark.case.converted for mark in part.marks):
        key = joined([key, Message("An arrow leads from the density at 20 °C.")], " ")
    if part.formula.standard != "d3338" or part.converted or part.marks[0].case.origin == OWN:
        return key
    d3338 = Message(
        "In a case named hplc, A is measured by HPLC. Three equal temperatures are a boiling point."
    )
    return joined([key, d3338], " ")
