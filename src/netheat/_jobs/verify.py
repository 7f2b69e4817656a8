"""The verify job: is this the document that was issued, does it stand, and does it recompute?"""

import datetime
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

from netheat._errors import NetheatError
from netheat._files.os_errors import explained
from netheat._files.output import refuse_to_replace
from netheat._i18n import Message, Translator, located, quoted
from netheat._jobs.outcome import Outcome, Progress, Status, unobserved
from netheat._jobs.register.keeping import find, note_check
from netheat._reports.document import DASH
from netheat._reports.letterhead import Letterhead
from netheat._reports.register.dossier import NOT_ACCEPTED
from netheat._reports.register.listing import check_record, fate, heading, result_of
from netheat._reports.register.recompute import differences
from netheat._reports.register.record import Record
from netheat._reports.register.sealing import Carried, carried_by, change_of_looks, check_code
from netheat._reports.render.write import write_document
from netheat._screening.sample import amount
from netheat._store.register.book import Book, Protocol, open_book

STATUSES = {
    "genuine": Message("Genuine: this is the test report that was issued, and it stands."),
    "replaced": Message("Replaced: this test report was issued, and no longer stands."),
    "cancelled": Message("Cancelled: this test report was issued, and no longer stands."),
    "altered": Message("Altered: this is not the document that was issued."),
    "unregistered": Message("Unregistered: the register does not have this document."),
}
_LARGEST = 100 << 20
_AGREES = Message("it agrees with its own record; only the lab's register can show more")
_NO_RECORD = Message("it carries no record, so it was not issued through a register as it is")
_TEXT_DIFFERS = Message("its text is not the one that was issued")
_RECORD_DIFFERS = Message("the record inside it is not the one that was issued")


@dataclass(kw_only=True)
class Finding:
    status: str
    record: Record | None = None  # the register's if it has one, and else the document's own
    protocol: Protocol | None = None
    remarks: list[Message] = field(default_factory=list)
    recomputed: bool = False

    @property
    def exit_status(self) -> Status:
        return Status(not (self.status == "genuine" and self.recomputed))

    def told(self) -> list[Message]:
        lines = [STATUSES[self.status]]
        if self.protocol:
            lines.append(located(heading(self.protocol), result_of(self.protocol)))
        elif self.recomputed and self.record:
            about = {key: quoted(str(self.record.get(key, DASH))) for key in ("number", "sample")}
            figure = amount(Decimal(self.record["result"]["net_heat"]), self.record["unit"])
            figure = NOT_ACCEPTED if self.record.get("beyond_r") else figure
            lines.append(located(Message("No. {number}, sample {sample}", **about), figure))
        lines += [Message("Note: {text}", text=each) for each in self.remarks]
        return lines + [Message("The result recomputes.")] * self.recomputed

    def plain(self, translate: Translator) -> dict[str, object]:
        """For programs."""
        record, protocol = self.record or {}, self.protocol
        texts = {key: record.get(key) for key in ("number", "date", "sample")}
        return {
            "status": self.status,
            "recomputed": self.recomputed,
            **{key: text if isinstance(text, str) else None for key, text in texts.items()},
            "check_code": check_code(record) if record else None,
            "replaced_by": protocol and protocol.replaced_by,
            "reason": protocol and protocol.ended_reason,
            "remarks": list(map(translate, self.remarks)),
        }


@dataclass(kw_only=True)
class CheckOutcome(Outcome):
    count: int = 0
    failures: list[tuple[Protocol, list[Message]]] = field(default_factory=list)
    faults: list[Message] = field(default_factory=list)  # of the register itself
    last_hash: str = ""

    def plain(self, translate: Translator) -> dict[str, object]:
        """For programs."""
        failures = [
            {"number": each.number, "date": str(each.date), "remarks": list(map(translate, unlike))}
            for each, unlike in self.failures
        ]
        return {
            "records": self.count,
            "recomputed": not failures,
            "intact": not self.faults,
            "failures": failures,
            "faults": list(map(translate, self.faults)),
            "last_hash": self.last_hash,
        }


def verify(path: Path, file: Path) -> Finding:
    with explained(file), file.open("rb") as opened:
        content = opened.read(_LARGEST)
    with open_book(path) as book:
        finding = _examined(book, content)
    if finding.record is not None and finding.status != "altered":
        unlike = differences(finding.record)
        finding.recomputed = not unlike
        finding.remarks += unlike
    return finding


def _examined(book: Book, content: bytes) -> Finding:
    if known := book.with_document(content):
        return _registered(find(book, known[0].id))
    carried = carried_by(content)
    if carried is None:
        return Finding(
            status="unregistered", remarks=[Message("it is not a whole PDF or DOCX file")]
        )
    for code in [*carried.printed_codes, *filter(None, [carried.code])]:
        for protocol in book.with_code(code):
            return _held_against(book, find(book, protocol.id), carried, content)
    if not carried.sealed:
        return Finding(status="unregistered", remarks=[_NO_RECORD])
    if cause := _at_odds_with_itself(carried, content):
        return Finding(status="altered", record=carried.record, remarks=[cause])
    return Finding(
        status="unregistered", record=carried.record, remarks=[_AGREES, *_namesakes(book, carried)]
    )


def _at_odds_with_itself(carried: Carried, content: bytes) -> Message | None:
    if not carried.record_is_whole:
        return _RECORD_DIFFERS
    return change_of_looks(carried, content, None) if carried.text_is_whole else _TEXT_DIFFERS


def _registered(protocol: Protocol, *remarks: Message) -> Finding:
    stands = protocol.status == "issued"
    return Finding(
        status="genuine" if stands else protocol.status,
        record=protocol.dossier["record"],
        protocol=protocol,
        remarks=[*remarks, *([] if stands else [fate(protocol)])],
    )


def _held_against(book: Book, protocol: Protocol, carried: Carried, content: bytes) -> Finding:
    """A file that has a report's check code, and not its bytes."""
    original = book.document(protocol, carried.kind)
    issued = original and carried_by(original)
    if not issued:
        cause: Message | None = Message(
            "the report was not issued in this format; compare it with the register's copy by eye"
        )
    elif carried.text != issued.text:
        cause = _TEXT_DIFFERS
    elif carried.sealed and carried != issued:
        cause = _RECORD_DIFFERS
    else:
        cause = change_of_looks(carried, content, original)
    finding = _registered(
        protocol, cause or Message("it was saved again or signed, and its pages say the same")
    )
    if cause:
        finding.status = "altered"
    return finding


def _namesakes(book: Book, carried: Carried) -> list[Message]:
    number = str((carried.record or {}).get("number", ""))
    return [
        Message(
            "No. {number} of {date} in this register is another document",
            number=each.number,
            date=each.date,
        )
        for each in book.numbered(number)
    ]


def verify_all(
    path: Path,
    progress: Progress = unobserved,
    output: Path | None = None,
    letterhead: Letterhead | None = None,
    lang: str = "en",
) -> CheckOutcome:
    """Recomputes every record, and holds the register against its hashes. `output` gets a
    record of that to sign."""
    outcome, versions = CheckOutcome(), dict[str, None]()
    if output:
        refuse_to_replace(output, [path])
    with open_book(path) as book:
        if book.database.is_stand_in:
            raise NetheatError(located(str(path), Message("there is no register here yet")))
        book.database.check_pages(thoroughly=True)
        outcome.faults = list(book.entries.faults(with_files=True))
        outcome.last_hash, total = book.entries.last_hash(), book.count()
        for outcome.count, protocol in enumerate(book.every(), 1):
            versions[protocol.version] = None
            if unlike := differences(protocol.dossier["record"]):
                outcome.failures.append((protocol, unlike))
            progress(min(outcome.count / total, 1))
    outcome.status = Status(bool(outcome.faults or outcome.failures))
    if output:
        letterhead = letterhead or Letterhead()
        letterhead.date = letterhead.date or datetime.date.today()
        found = outcome.count, list(versions), outcome.failures, outcome.faults, outcome.last_hash
        write_document(check_record(*found, letterhead), output, lang)
        outcome.written, outcome.notices = [output], list(filter(None, [letterhead.left_blank()]))
    if outcome.status == Status.WELL:
        note_check(path, outcome.count)
    return outcome
