"""What the user should hear before signing, though the customer need not."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from netheat._i18n import Message, joined, located, quoted
from netheat._notices import Notices
from netheat._questions import Question, Setting
from netheat._reading.cells.dates import DATES, read_date
from netheat._reading.words.details import DETAIL_LABELS, PROTOCOL_LABELS
from netheat._reports.letterhead import Letterhead
from netheat._reports.protocol.journal_columns import unfollowed
from netheat._reports.protocol.statements import equipment_used
from netheat._screening.sample import Sample
from netheat._store.lab import EQUIPMENT_KEYS
from netheat._store.register.keys import number_key

_MOST_NAMED = 5
_IN_ORDER = ("sampled", "received", "tested")
_ISSUED = PROTOCOL_LABELS["protocol_date"]


class Signing(NamedTuple):
    """One report that was made."""

    samples: Sequence[Sample]
    letterhead: Letterhead


def note_before_signing(
    samples: Sequence[Sample],
    signings: Sequence[Signing],
    given: Mapping[str, object],
    notices: Notices,
) -> None:
    """`given` are the details that the user gave for all the samples."""
    concerned: dict[Message, dict[int, Sample]] = {}
    doubts = [(sample, _of_sample(sample)) for sample in samples]
    doubts += [(one, _of_report(one, each.letterhead)) for each in signings for one in each.samples]
    for sample, found in doubts:
        for doubt in found:
            concerned.setdefault(doubt, {})[id(sample)] = sample
    for sample in samples:
        if sample.problem and not sample.void:
            no_result = Message("sample {name} has no result", name=_name(sample))
            notices.add(located(no_result, sample.problem))
    for each in signings:
        for doubt in _own_dates(each):
            notices.add(doubt)
    for doubt, those in concerned.items():
        notices.add(located(Message("sample {name}", name=_names([*those.values()])), doubt))
    for doubt in _shared_numbers(signings):
        notices.add(doubt)
    for role, value in given.items():
        if all(sample.details[role] != value for sample in samples):
            unused = Message("the file has its own, so {text} is not used", text=quoted(str(value)))
            notices.add(located(DETAIL_LABELS[role], unused))


def _name(sample: Sample) -> Message:
    return quoted(str(sample.details.get("sample", f"#{sample.place}")))


def _names(samples: Sequence[Sample]) -> Message:
    return joined([*map(_name, samples[:_MOST_NAMED]), *["…"] * (len(samples) > _MOST_NAMED)])


def _of_sample(sample: Sample) -> Iterator[Message]:
    if sample.void:
        yield Message("its row does not count, so it is in no report")
    yield from filter(None, [sample.withheld, _disagreement(sample)])
    yield from _unread_dates(sample)


def _of_report(sample: Sample, letterhead: Letterhead) -> Iterator[Message]:
    dates = {DETAIL_LABELS[role]: sample.details.get(role) for role in _IN_ORDER}
    yield from _in_future(dates)
    yield from _out_of_order(dates | {_ISSUED: letterhead.date})
    yield from _unverified(sample, letterhead)
    yield from unfollowed(sample, letterhead)


def _own_dates(signing: Signing) -> Iterator[Message]:
    """Those that are no sample's."""
    yield from _in_future({_ISSUED: signing.letterhead.date})
    for item in equipment_used(signing.letterhead.lab, signing.samples):
        first, last = (
            {EQUIPMENT_KEYS[key].label: item.get(key)} for key in ("verified", "valid_until")
        )
        for doubt in (*_in_future(first), *_out_of_order(first | last)):
            yield located(quoted(item["name"]), doubt)


def _in_future(dates: Mapping[Message, object]) -> Iterator[Message]:
    for label, date in dates.items():
        if isinstance(date, datetime.date) and date > datetime.date.today():
            yield located(label, Message("{date} is in the future", date=date))


def _out_of_order(dates: Mapping[Message, object]) -> Iterator[Message]:
    known = [(label, date) for label, date in dates.items() if isinstance(date, datetime.date)]
    for (earlier, first), (later, second) in pairwise(known):
        if second < first:
            yield Message(
                "the dates are out of order. {first}; {second}",
                first=located(earlier, first),
                second=located(later, second),
            )


def _shared_numbers(signings: Sequence[Signing]) -> Iterator[Message]:
    numbered: dict[str, dict[int, Signing]] = {}
    for each in signings:
        if each.letterhead.number:
            numbered.setdefault(number_key(each.letterhead.number), {})[id(each.samples[0])] = each
    for first, *others in (list(each.values()) for each in numbered.values()):
        if others:
            yield Message(
                "the separate reports on {names} have one number, {number}",
                names=_names([each.samples[0] for each in (first, *others)]),
                number=first.letterhead.number,
            )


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
    for role in filter(DETAIL_LABELS.__contains__, DATES):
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
