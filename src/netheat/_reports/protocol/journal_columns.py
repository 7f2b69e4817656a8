"""A journal's own columns about the report: its number, its date, and who tested and checked.

They come after what the user chose, and before the profile.
"""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import replace

from netheat._i18n import Message, Worded, located
from netheat._reading.words.details import PROTOCOL_LABELS
from netheat._reports.letterhead import Letterhead
from netheat._reports.protocol.paperwork import Paperwork
from netheat._screening.sample import Sample
from netheat._store.lab import Lab
from netheat._store.register.keys import bare_number, number_key

PEOPLE = ("tested_by", "checked_by")


def listed_number(samples: Sequence[Sample]) -> str | None:
    return bare_number(str(_shared(samples, "protocol_number") or "")) or None


def listed_date(samples: Sequence[Sample]) -> datetime.date | None:
    date = _shared(samples, "protocol_date")
    return date if isinstance(date, datetime.date) else None


def _shared(samples: Sequence[Sample], role: str) -> object:
    """The detail, if all the samples of one report have the same."""
    values = {sample.details.get(role) for sample in samples}
    return values.pop() if len(values) == 1 else None


def with_people(paperwork: Paperwork, samples: Sequence[Sample]) -> Lab:
    """The profile, with those who sign for these samples."""
    lab, chosen = paperwork.issuer(), paperwork.signatories
    texts = dict(lab.texts)
    for role in PEOPLE:
        names = [str(each.details.get(role, "")) for each in samples]
        if chosen.get(role) or not any(names):
            continue
        usual = lab.texts.get(role, Worded({"en": ""})).texts
        texts[role] = Worded({lang: _listed(names, own) for lang, own in usual.items()})
        someone_else = role in lab.texts and not set(names) <= {"", *usual.values()}
        if someone_else and not chosen.get(f"{role}_post"):
            texts.pop(f"{role}_post", None)  # it is the post of the profile's person
    return replace(lab, texts=texts)


def _listed(names: Sequence[str], usual: str) -> str:
    """An empty name stands for the profile's person."""
    return ", ".join(filter(None, dict.fromkeys(name or usual for name in names)))


def repeats_own_number(sample: Sample, letterhead: Letterhead) -> bool:
    """A journal's «№ протокола» also reads as a certificate's number."""
    numbers = sample.details.get("number"), sample.details.get("protocol_number"), letterhead.number
    return all(numbers) and len({number_key(str(each)) for each in numbers}) == 1


def unfollowed(sample: Sample, letterhead: Letterhead) -> Iterator[Message]:
    """The columns whose value the report does not print."""
    for role, label in PROTOCOL_LABELS.items():
        if role in sample.details and not _printed(role, sample.details[role], letterhead):
            yield located(label, Message("the report does not follow the journal's column"))


def _printed(role: str, value: object, letterhead: Letterhead) -> bool:
    if role in PEOPLE:
        return any(str(value) in text for text in letterhead.lab.texts[role].texts.values())
    if role == "protocol_date":
        return value == letterhead.date
    return number_key(str(value)) == number_key(letterhead.number or "")
