"""What identifies the samples of a report."""

from collections.abc import Iterator

from netheat._i18n import Message
from netheat._reading.cells.dates import DATES
from netheat._reading.words.details import DETAIL_LABELS
from netheat._reports.document import DASH, Block, Details, Grid, Paragraph
from netheat._reports.letterhead import Letterhead
from netheat._reports.protocol.results_table import NUMBER, Numbered

# The details that a report leaves a line for when they are not given.
USUAL_DETAILS = ("customer", "sample", "fuel", "batch", "sampled", "received", "tested")

# A bare "Date" could be taken for the report's own.
_LABELS = DETAIL_LABELS | {"date": Message("Date in the source")}
_HALF_LINE = 48  # letters
_MOST_COLUMNS = 5


def detail_blocks(numbered: Numbered, letterhead: Letterhead) -> Iterator[Block]:
    """What all samples share is stated once, and the rest in a table."""
    given = dict.fromkeys(role for _, sample in numbered for role in sample.details)
    roles = [role for role in _LABELS | given if role in USUAL_DETAILS or role in given]
    values = {role: [sample.details.get(role) for _, sample in numbered] for role in roles}
    if len(numbered) > 1 and values.get("number") == values["sample"]:
        del values["number"]
    varying = [
        role
        for role, each in values.items()
        if len(set(each)) > 1 or (role == "sample" and len(each) > 1)
    ]
    pairs = {
        role: (_LABELS[role], letterhead.given(_LABELS[role], each[0]))
        if role in _LABELS
        else (role, each[0])
        for role, each in values.items()
        if role not in varying
    }
    letterhead.given(_LABELS["sample"], all(values["sample"]))
    wide = [
        role
        for role, (label, value) in pairs.items()
        if role == "customer" or len(f"{getattr(label, 'key', label)}{value}") > _HALF_LINE
    ]
    for group, across in ((wide, 1), ([role for role in pairs if role not in wide], 2)):
        if group:
            yield Details([pairs[role] for role in group], across)
    if len(varying) > 1:
        yield Paragraph(Message("Samples"), "heading")
        for start in range(0, len(varying), _MOST_COLUMNS):
            yield _table(numbered, varying[start : start + _MOST_COLUMNS])


def _table(numbered: Numbered, roles: list[str]) -> Grid:
    return Grid(
        [NUMBER, *(_LABELS.get(role, role) for role in roles)],
        [
            [number, *(sample.details.get(role, DASH) for role in roles)]
            for number, sample in numbered
        ],
        [10, *(26 if role in DATES else 32 for role in roles)],
        "c" + "".join("c" if role in DATES else "l" for role in roles),
    )
