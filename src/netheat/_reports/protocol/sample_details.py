"""What identifies the samples of a report."""

from collections.abc import Iterator, Sequence

from netheat._i18n import Message
from netheat._reading.cells.dates import DATES
from netheat._reading.words.details import DETAIL_LABELS, PROTOCOL_LABELS
from netheat._reports.document import DASH, Block, Details, Grid, Paragraph
from netheat._reports.letterhead import Letterhead
from netheat._reports.protocol.journal_columns import PEOPLE, repeats_own_number
from netheat._reports.protocol.results_table import NUMBER, Numbered

# The details that a report leaves a line for when they are not given.
USUAL_DETAILS = ("customer", "sample", "fuel", "batch", "sampled", "received", "tested")

# A bare "Date" could be taken for the report's own.
_LABELS = DETAIL_LABELS | {"date": Message("Date in the source")}
_LABELS |= {role: PROTOCOL_LABELS[role] for role in PEOPLE}
_HALF_LINE = 48  # letters
_MOST_COLUMNS = 5


def detail_blocks(
    numbered: Numbered, letterhead: Letterhead, lines: Sequence[tuple[str, str]]
) -> Iterator[Block]:
    """What all samples share is stated once, and the rest in a table."""
    given = {role for _, sample in numbered for role in sample.details}
    roles = [role for role in _LABELS if role in USUAL_DETAILS or role in given]
    values = {role: [sample.details.get(role) for _, sample in numbered] for role in roles}
    if len(numbered) > 1 and values.get("number") == values["sample"]:
        del values["number"]
    if all(repeats_own_number(sample, letterhead) for _, sample in numbered):
        values.pop("number", None)
    varying = [
        role
        for role, each in values.items()
        if len(set(each)) > 1 or (role == "sample" and len(each) > 1)
    ]
    pairs: list[tuple[object, object]] = [
        (_LABELS[role], letterhead.given(_LABELS[role], each[0]))
        for role, each in values.items()
        if role not in (*varying, *PEOPLE)
    ]
    pairs += [(_LABELS.get(label, label), text) for label, text in lines if label]
    letterhead.given(_LABELS["sample"], all(values["sample"]))
    for across in (1, 2):
        if group := [pair for pair in pairs if _across(*pair) == across]:
            yield Details(group, across)
    yield from (Paragraph(text) for label, text in lines if not label)
    if len(varying) > 1:
        yield Paragraph(Message("Samples"), "heading")
        for start in range(0, len(varying), _MOST_COLUMNS):
            yield _table(numbered, varying[start : start + _MOST_COLUMNS])


def _across(label: object, value: object) -> int:
    wide = len(f"{getattr(label, 'key', label)}{value}") > _HALF_LINE
    return 1 if wide or label == _LABELS["customer"] else 2


def _table(numbered: Numbered, roles: list[str]) -> Grid:
    return Grid(
        [NUMBER, *(_LABELS[role] for role in roles)],
        [
            [number, *(sample.details.get(role, DASH) for role in roles)]
            for number, sample in numbered
        ],
        [10, *(26 if role in DATES else 32 for role in roles)],
        "c" + "".join("c" if role in DATES else "l" for role in roles),
    )
