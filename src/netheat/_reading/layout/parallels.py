"""Makes one value of a property's several: parallel determinations, or two parties' results."""

import re
from collections.abc import Iterable, Sequence
from decimal import Context, Decimal

from netheat._i18n import Message
from netheat._methods.catalog import OWN_UNIT
from netheat._reading.cells.cell import (
    FAR_APART,
    TWO_READINGS,
    Notation,
    is_empty,
    is_missing,
    parse_number,
    read_cell,
)
from netheat._reading.resolve.parallels import farthest
from netheat._reading.words.headers import Heading
from netheat._reading.words.marks import Kind, Mark

_FIGURE = re.compile(r"[-+−]?\d(?:[\d.,]|\s(?=\d))*(?:\s?±\s?[\d.,]+)?")
_SPREADSHEET_DIGITS = Context(prec=15)

STATED_MEAN = Message("parallel determinations are one sample: their stated mean is used")
EXACT_MEAN = Message(
    "parallel determinations are one sample: where no mean is stated, their exact mean is used"
)
OWN_RESULT = Message("the laboratory's own results are used, not the supplier's")


def settle(
    values: Iterable[tuple[Mark | None, str]],
    heading: Heading | None = None,
    missing: tuple[str, ...] = (),
) -> str:
    """The one value that counts: the stated mean, else the lab's own, else the exact mean."""
    values = list(values)
    by_kind: dict[Kind, list[str]] = {}
    for mark, text in values:
        if not (is_empty(text) or is_missing(text, missing)):
            by_kind.setdefault(mark.kind if mark else Kind.OWN, []).append(text)
    if any(mark is None or mark.kind != Kind.SUPPLIER for mark, _ in values):
        by_kind.pop(Kind.SUPPLIER, None)
    if not by_kind:
        return ""
    texts = by_kind[best := min(by_kind)]
    if best == Kind.DETERMINATION and heading and _are_apart(texts, heading):
        return FAR_APART.join(texts)
    mean = mean_of(texts) if best == Kind.DETERMINATION else None
    return mean or " | ".join(dict.fromkeys(texts))


def _are_apart(texts: Sequence[str], heading: Heading) -> bool:
    # Sulfur whose header states no unit may be in mg/kg, by a column or a setting.
    if not (heading.input and heading.role) or (heading.role == "sulfur" and not heading.unit):
        return False
    unit = heading.unit or OWN_UNIT[heading.role]
    cells = (read_cell(text, heading.role, unit, Notation()) for text in texts)
    values = [cell.value for cell in cells if cell.value is not None]
    return bool(values) and max(values) - min(values) > farthest(heading.role)


def notices_of(marks: Iterable[Mark | None]) -> list[Message]:
    """What `settle` does with values so marked, where they are all given."""
    kinds = {mark.kind if mark else Kind.OWN for mark in marks}
    notices = [OWN_RESULT] * (Kind.SUPPLIER in kinds and len(kinds) > 1)
    if Kind.DETERMINATION in kinds:
        notices.append(STATED_MEAN if kinds & {Kind.MEAN, Kind.OWN} else EXACT_MEAN)
    return notices


def mean_of(texts: Sequence[str]) -> str | None:
    """Written as the values are. None unless they are all alike, or all numbers in one unit."""
    if len(set(texts)) == 1:
        return texts[0]
    numbers = [number for text in texts if (number := parse_number(text)) and not number.censored]
    if len(numbers) < len(texts) or len({(each.units, each.temperature) for each in numbers}) > 1:
        return None
    total = sum((number.readings[0] for number in numbers), Decimal())
    figure = f"{_SPREADSHEET_DIGITS.divide(total, len(numbers)):f}"
    # 1,200 ppm may be a thousand and more. Its mean must leave that as open as it was.
    doubtful = [len(number.readings) > 1 and number.readings[0] < 10 for number in numbers]
    keeps_doubt = re.fullmatch(TWO_READINGS, figure) is not None
    if any(doubtful) and not (all(doubtful) and keeps_doubt):
        return None
    figure += "0" * (keeps_doubt and any(len(number.readings) == 1 for number in numbers))
    if any(number.mark == "," for number in numbers):
        figure = figure.replace(".", ",")
    described = numbers[0].units or numbers[0].temperature is not None
    unit = _FIGURE.split(texts[0], maxsplit=1)[-1].strip() if described else ""
    return f"{figure} {unit}".strip()
