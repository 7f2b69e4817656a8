"""What the user should hear before signing, though the customer need not."""

import datetime
from collections.abc import Iterator, Mapping, Sequence

from netheat._i18n import Message, joined, located, quoted
from netheat._notices import Notices
from netheat._questions import Question, Setting
from netheat._reading.cells.dates import DATES, read_date
from netheat._reading.words.details import DETAIL_LABELS
from netheat._reports.letterhead import Letterhead
from netheat._reports.protocol.statements import equipment_used
from netheat._screening.sample import Sample

_MOST_NAMED = 5


def note_before_signing(
    samples: Sequence[Sample], given: Mapping[str, object], letterhead: Letterhead, notices: Notices
) -> None:
    """`given` are the details that the user gave for all the samples."""
    concerned: dict[Message, list[Message]] = {}
    for sample in samples:
        name = quoted(str(sample.details.get("sample", f"#{sample.place}")))
        if sample.problem:
            notices.add(located(Message("sample {name} has no result", name=name), sample.problem))
        for doubt in (
            *filter(None, [sample.withheld, _disagreement(sample)]),
            *_unread_dates(sample),
            *_unverified(sample, letterhead),
        ):
            concerned.setdefault(doubt, []).append(name)
    for doubt, names in concerned.items():
        listed = joined([*names[:_MOST_NAMED], *["…"] * (len(names) > _MOST_NAMED)])
        notices.add(located(Message("sample {name}", name=listed), doubt))
    for role, value in given.items():
        if all(sample.details[role] != value for sample in samples):
            unused = Message("the file has its own, so {text} is not used", text=quoted(str(value)))
            notices.add(located(DETAIL_LABELS[role], unused))


def _disagreement(sample: Sample) -> Message | None:
    """Whatever method the file's value is by, the two may stand on one certificate."""
    if sample.net_heat is None or sample.difference is None:
        return None
    if abs(sample.difference) <= sample.formula.reproducibility:
        return None
    return Message(
        "the result, {result}, disagrees with the file's own net heat by {difference}, which is "
        "more than R; check both before signing",
        result=sample.amount(sample.net_heat),
        difference=sample.amount(abs(sample.difference)),
    )


def _unread_dates(sample: Sample) -> Iterator[Message]:
    for role in DATES:
        if isinstance(text := sample.details.get(role), str):
            cause = Message(
                "{text} is not read as a date, and is printed as typed", text=quoted(text)
            )
            orders = [
                Setting("date_order", each) for each in ("dmy", "mdy") if read_date(text, each)
            ]
            yield Question("date-order", cause, *orders, place=DETAIL_LABELS[role])


def _unverified(sample: Sample, letterhead: Letterhead) -> Iterator[Message]:
    day = sample.details.get("tested", letterhead.date)
    for item in equipment_used(letterhead.lab, [sample]) if isinstance(day, datetime.date) else ():
        if not item.get("verified", day) <= day <= item.get("valid_until", day):
            yield Message(
                "the profile's verification of {name} does not cover {date}",
                name=quoted(item["name"]),
                date=day,
            )
