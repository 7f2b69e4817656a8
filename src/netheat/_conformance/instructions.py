"""What the exported workbook tells the lab, and how to round a tie in floating point."""

from collections.abc import Sequence

from netheat._i18n import Message, joined, located
from netheat._methods.catalog import LABELS, UNIT_NAMES, UNITS

# Half up to p places. Each first removes the noise of floating point, and leaves a tie as a
# number that binary holds exactly.
ROUNDING_LINES: dict[str, Message | str] = {
    "Excel": Message("=ROUND(ROUND(x*10^p,6),0)/10^p"),
    "JavaScript": "Math.round(Math.round(x * 10 ** (p + 6)) / 1e6) / 10 ** p",
    "Python": "(round(x * 10 ** (p + 6)) + 500_000) // 10**6 / 10**p",
}
_HOW_TO_ROUND = Message("To round x half up to p places (3, or 0 for Btu/lb):")

OUTPUT_NAMES = {
    "net_heat": Message("Net heat"),
    "sulfur_free": Message("Sulfur-free value"),
    "volumetric": Message("Volumetric value"),
}
_STEPS = (
    Message("Put each row's inputs through your calculator, and its result in the column answer."),
    Message(
        "Answer every row of each formula that you use: D3338 in MJ/kg, D3338 in Btu/lb, "
        "D4529 procedure A, D4529 procedure B. Leave the rows of the others empty."
    ),
    Message("Round the value itself, not only its display: to 0.001, or to 1 Btu/lb."),
    Message(
        "Leave the inputs as they are. Some are extreme on purpose. Empty sulfur means no "
        "correction. A boiling point stands for all three temperatures."
    ),
    Message(
        "If you never use aromatics by HPLC, leave those rows empty and declare that when you "
        "grade."
    ),
    Message(
        "The last rows give the density at 20 °C, in the last column, and are graded apart. "
        "Answer them if you convert it by table 54B of ASTM D1250; else leave them empty."
    ),
    Message("Save the file, and grade it: netheat conformance grade FILE -o record.pdf"),
)
_IN_ROWS_UNIT = Message("as in the column unit")
_COLUMNS: dict[str, tuple[object, object]] = {
    "id": (Message("The name of the case"), None),
    "method": (Message("d3338; d4529 for procedure A; d4529-b for procedure B"), None),
    **{form: (LABELS[form], UNITS[form]) for form in UNITS},
    "unit": (Message("The unit of the answer"), None),
    "answer": (Message("The net heat to report, corrected for sulfur"), _IN_ROWS_UNIT),
    "answer_sulfur_free": (
        Message("Optional, for all rows of a formula or none: the sulfur-free value, rounded"),
        _IN_ROWS_UNIT,
    ),
    "answer_volumetric": (
        Message("Optional, likewise: the volumetric value by D4529. ST RK requires it"),
        UNIT_NAMES["MJ/dm3"],
    ),
    "suite": (Message("Which set of cases this is"), None),
}


def rounding_advice() -> list[Message]:
    return [_HOW_TO_ROUND, joined((located(*each) for each in ROUNDING_LINES.items()), "; ")]


def instructions(columns: Sequence[str]) -> tuple[list[list[object]], list[int]]:
    """The rows of the sheet, and which of them are headings."""
    lines: list[list[object]] = [[name, line] for name, line in ROUNDING_LINES.items()]
    sections: list[list[list[object]]] = [
        [
            [None, Message("How to validate your calculator")],
            *([f"{number}.", step] for number, step in enumerate(_STEPS, 1)),
        ],
        [
            [Message("Column"), Message("Meaning"), Message("Unit")],
            *([name, *_COLUMNS[name]] for name in columns),
        ],
        [[None, _HOW_TO_ROUND], *lines],
    ]
    rows, headings = list[list[object]](), []
    for section in sections:
        headings.append(len(rows))
        rows += [*section, []]
    return rows, headings
