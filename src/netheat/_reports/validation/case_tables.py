"""Graded cases as tables, with their inputs."""

from decimal import Decimal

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
_CASE, _EXPECTED, _OBTAINED = Message("Case"), Message("Expected"), Message("Obtained")


def _obtained(value: Value) -> object:
    """As a number, without the noise of floating point, unless it is none."""
    if value.difference is None:
        return DASH if value.text is None else value.text[:40]
    return value.expected + value.difference


def wrong_answers(part: Part) -> Grid:
    """Inputs stand under the names of the exported columns."""
    wrong = [
        (mark.case, output, value)
        for mark in part.marks
        for output, value in mark.values.items()
        if value.status == "wrong"
    ]
    names = list(dict.fromkeys(name for case, _, _ in wrong for name in case.inputs))
    several = len(part.outputs) > 1
    rows = [
        [
            case.id,
            *[OUTPUT_NAMES[output]] * several,
            *(Decimal(case.inputs[name]) if name in case.inputs else "" for name in names),
            value.expected,
            _obtained(value),
            DASH if value.difference is None else value.difference,
        ]
        for case, output, value in wrong
    ]
    header = [
        _CASE,
        *[Message("Value")] * several,
        *names,
        _EXPECTED,
        _OBTAINED,
        Message("Difference"),
    ]
    return Grid(header, rows, [1] * len(header), ("l" * (1 + several)).ljust(len(header), "r"))


def every_case(part: Part) -> list[Block]:
    """A key to the symbols, and a row for each case."""
    inputs, outputs = part.formula.inputs, part.outputs
    header: list[object] = [_CASE, *(_SYMBOLS[name] for name in inputs)]
    for name in outputs:
        header += [_SYMBOLS[name], _SYMBOLS[name] + "′"]
    rows = [
        [
            mark.case.id,
            *(DASH if text is None else Decimal(text) for text in mark.case.formula_inputs),
            *(cell for x in mark.values.values() for cell in (x.expected, _obtained(x))),
            STATUSES[mark.status],
        ]
        for mark in part.marks
    ]
    widths = [40, *[13] * len(inputs), *[16] * 2 * len(outputs), 20]
    grid = Grid([*header, Message("Result")], rows, widths, "l" + "r" * (len(header) - 1) + "l")
    return [Paragraph(_key(part)), grid]


def _key(part: Part) -> Message:
    def entry(name: str, label: Message, unit: Message) -> Message:
        return joined([_SYMBOLS[name], joined([label, unit])], " — ")

    units = {
        x: UNIT_NAMES["MJ/dm3" if x == "volumetric" else part.formula.unit] for x in part.outputs
    }
    entries = [entry(name, LABELS[name], UNITS[name]) for name in part.formula.inputs]
    entries += [entry(name, OUTPUT_NAMES[name], units[name]) for name in part.outputs]
    key = Message(
        "{symbols}. A value marked ′ is the one obtained, and the one before it is expected.",
        symbols=joined(entries, "; "),
    )
    if part.formula.standard != "d3338":
        return key
    d3338 = Message(
        "In a case named hplc, A is measured by HPLC. Three equal temperatures are a boiling point."
    )
    return joined([key, d3338], " ")
