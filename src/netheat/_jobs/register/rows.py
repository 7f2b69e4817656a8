"""Which samples have a test report already, and which have changed since."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from netheat._errors import NetheatError, message_of
from netheat._i18n import Message, joined, located, quoted
from netheat._jobs.outcome import Outcome
from netheat._jobs.report import ReportRequest, collect
from netheat._methods.flags import Flag
from netheat._questions import Question, Setting
from netheat._reports.protocol.completion import complete
from netheat._reports.protocol.conformity import VERDICT_WORDS
from netheat._reports.protocol.publish import Publisher
from netheat._reports.register import changes
from netheat._reports.register.dossier import details_of, dossier
from netheat._reports.register.listing import result_of
from netheat._reports.register.record import exact_inputs, measured_values
from netheat._screening.sample import Sample
from netheat._store.register.book import Book, Protocol
from netheat._store.register.entries import canonical, sha256
from netheat._store.register.keys import name_key
from netheat._store.register.numbers import checked_number

STATES = {
    "new": Message("not issued yet"),
    "issued": Message("issued"),
    "same": Message("issued earlier"),
    "changed": Message("needs an amendment"),
    "cancelled": Message("cancelled"),
    "void": Message("its row does not count"),
    "refused": Message("cannot be issued"),
}
# A sample's date is the first of these that it has.
_DATE_ROLES = ("sampled", "date", "received", "tested")


class Row(NamedTuple):
    sample: Sample
    name: str
    state: str  # of STATES
    protocol: Protocol | None = None
    why: Message | None = None

    @property
    def place(self) -> int:
        return self.sample.place

    def told(self) -> Message:
        name, protocol = (
            Message("sample {name}", name=quoted(self.name or f"#{self.place}")),
            self.protocol,
        )
        about = joined(
            [
                STATES[self.state],
                *([Message("No. {number}", number=protocol.number)] if protocol else []),
            ],
            ", ",
        )
        if protocol and self.state == "issued":
            about = joined(
                [
                    about,
                    *(
                        [Message("replaces No. {number}", number=protocol.replaces)]
                        if protocol.replaces
                        else []
                    ),
                    result_of(protocol),
                    *filter(None, [VERDICT_WORDS.get(protocol.verdict or "")]),
                ]
            )
        return located(name, joined([about, self.why], " — ") if self.why else about)


@dataclass
class Candidate:
    """A sample as it was read, and as the register knows it: by its name and its date."""

    sample: Sample
    request: ReportRequest
    alone: bool  # the only one that was asked for

    def __post_init__(self) -> None:
        self._completed = completed = replace(self.sample)
        complete(completed, self.request.paperwork, self.request.options)
        self.own, self.details = details_of(self.sample), details_of(completed)
        self.name = self.details.get("sample", "")
        roles = [role for each in (self.own, self.details) for role in _DATE_ROLES if role in each]
        self.dates = {role: self.details[role] for role in roles}
        self.date_role = next(iter(roles), "")
        self.date = self.dates.get(self.date_role, "")
        self.inputs_hash = _inputs_hash(self.sample)

    def row(self, state: str, protocol: Protocol | None = None, why: Message | None = None) -> Row:
        return Row(self._completed, self.name, state, protocol, why)

    def is_of(self, protocol: Protocol) -> bool:
        """A date that is filled in later, or given for a whole journal, makes no new sample."""
        if name_key(protocol.sample) != name_key(self.name):
            return False
        same_inputs, role = self.has_inputs_of(protocol), protocol.dossier["date_role"]
        if not self.name:
            same_day = self.date or protocol.date == self.issue_date()
            return same_inputs and protocol.sample_date == self.date and bool(same_day)
        if protocol.sample_date == (self.dates.get(role) if role in self.dates else self.date):
            return True
        return same_inputs and not (role in self.dates and (self.alone or role in self.own))

    def has_inputs_of(self, protocol: Protocol) -> bool:
        return protocol.inputs_hash == self.inputs_hash

    def listed_number(self) -> str | None:
        """That of the journal's own column."""
        number = self.sample.details.get("protocol_number")
        return checked_number(str(number)) if number else None

    def issue_date(self) -> datetime.date:
        listed = self.sample.details.get("protocol_date")
        day = listed if isinstance(listed, datetime.date) else self.request.paperwork.date
        return day or datetime.date.today()

    def obstacle(self) -> Message | None:
        """Why it can have no test report, whatever the register holds."""
        sample = self.sample
        if sample.net_heat is None:
            return Message("there is no result: {text}", text=sample.problem)
        if sample.flags & Flag.SUSPECT_INPUT:
            return Message("an input is in doubt: {text}", text=joined(sample.doubts, "; "))
        if not (self.name or self.alone):
            return Message("it has no name, by which the register could know it; give it one")
        return None


def candidates(request: ReportRequest, outcome: Outcome) -> list[Candidate]:
    typed = request.typed
    samples = [replace(typed)] if typed else collect(request, outcome)
    return [Candidate(sample, request, len(samples) == 1) for sample in samples]


def _inputs_hash(sample: Sample) -> str:
    """Stored in registers, so it must never change. A trailing zero changes no input."""
    values = {
        form: entry | {"value": str(Decimal(entry["value"]).normalize())}
        for form, entry in measured_values(sample).items()
    }
    each = [exact_inputs(sample.formula, one.inputs) for one in sample.determinations]
    return sha256(canonical([values, each]))


def rows_of(book: Book, some: Sequence[Candidate]) -> list[Row]:
    rows = [row_of(book, each) for each in some]
    namesakes: dict[tuple[str, str], list[int]] = {}
    for at, each in enumerate(some):
        if rows[at].state not in ("refused", "void"):
            namesakes.setdefault((name_key(each.name), each.date), []).append(at)
    for group in (group for group in namesakes.values() if len(group) > 1):
        differ = len({some[at].inputs_hash for at in group}) > 1
        is_current = any(rows[at].state == "same" for at in group)
        for at in group:
            if rows[at].state == "new" and differ:
                rows[at] = some[at].row("refused", why=_several([rows[at] for at in group]))
            elif rows[at].state == "changed" and is_current and _was_replaced(book, some[at]):
                rows[at] = some[at].row("same", rows[at].protocol)
    return rows


def _several(rows: Sequence[Row]) -> Question:
    return Question(
        "several-samples",
        Message("several rows have this name and date, with different values"),
        *(Setting("sample", f"#{row.place}") for row in rows[:5]),
        by_hand=Message("give them different names"),
    )


def _found(book: Book, candidate: Candidate) -> list[Protocol]:
    days = {*candidate.dates.values(), candidate.date}
    near = book.of_sample(candidate.name, days if candidate.name else (), candidate.inputs_hash)
    return list(filter(candidate.is_of, near))


def _was_replaced(book: Book, candidate: Candidate) -> bool:
    """As a first test is, that stays in the journal above its retest."""
    return any(map(candidate.has_inputs_of, _found(book, candidate)))


def row_of(book: Book, candidate: Candidate) -> Row:
    found, obstacle = _found(book, candidate), candidate.obstacle()
    # An amendment may have given the sample another name or date.
    current = [each for each in found if each.status == "issued"] or [
        book.line_of(each)[-1] for each in found if candidate.has_inputs_of(each)
    ]
    protocol = current[-1] if current else None
    if candidate.sample.void:
        return candidate.row("void", protocol)
    if obstacle:
        return candidate.row("refused", protocol, obstacle)
    if protocol and protocol.status == "issued":
        return _compared(candidate, protocol)
    if protocol and not (candidate.request.wanted or candidate.request.typed):
        anew = Question(
            "cancelled",
            Message("its test report was cancelled, and it gets another only if asked for"),
            Setting("sample", candidate.name or None),
        )
        return candidate.row("cancelled", protocol, anew)
    why = _of_listed(book, candidate)
    return candidate.row("refused" if why else "new", why=why)


def _of_listed(book: Book, candidate: Candidate) -> Message | None:
    """What is wrong with the number and date that the journal gives its test report."""
    if isinstance(text := candidate.sample.details.get("protocol_date"), str):
        cause = Message("the date of issue {text} is not read as a date", text=quoted(text))
        orders = (Setting("date_order", each) for each in ("dmy", "mdy") if "/" in text)
        return Question("date-order", cause, *orders, by_hand=Message("write it as 05.03.2026"))
    try:
        number = candidate.listed_number()
    except NetheatError as error:
        return message_of(error)
    day = number and book.numbering.used_on(number, candidate.issue_date().year)
    cause = Message(
        "the journal gives it No. {number}, which was used on {date}; correct the journal",
        number=number,
        date=day,
    )
    return cause if day else None


def _compared(candidate: Candidate, protocol: Protocol) -> Row:
    """A value that differs, or a detail that the file now gives otherwise, is a change. So is
    anything at all of a sample that is typed in."""
    kept, sample, request = protocol.dossier, candidate.sample, candidate.request
    shared = candidate.own.keys() & kept["details"].keys() - {"sample"}
    was, now = (
        changes.detail_facts({role: details[role] for role in shared}) | changes.input_facts(values)
        for details, values in (
            (kept["details"], kept["record"]["measured"]),
            (candidate.own, measured_values(sample)),
        )
    )
    found = changes.between(was, now)
    changed = found or sample.net_heat != protocol.net_heat or not candidate.has_inputs_of(protocol)
    changed = changed or name_key(protocol.sample) != name_key(candidate.name)
    if candidate.alone and (request.typed or not found):
        copy = replace(sample)
        publisher = Publisher([copy], request.paperwork, request.options)
        fresh = dossier(copy, publisher, request.paperwork, request.options)
        found = changes.of_dossiers(kept, fresh)
    why = joined([each.told() for each in found], "; ") if found else None
    return candidate.row("changed" if changed or (why and request.typed) else "same", protocol, why)
