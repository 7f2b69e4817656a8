"""What is done with test reports once they are issued: finding, fetching, cancelling, listing."""

import datetime
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from netheat._errors import NetheatError
from netheat._files.os_errors import explained
from netheat._files.output import names_folder, refuse_to_replace, scratch_folder
from netheat._i18n import Message, joined, located, quoted
from netheat._jobs.outcome import Outcome, Status
from netheat._jobs.register.recording import copy_into, is_written, other_format
from netheat._questions import Question, Setting
from netheat._reading.cells.dates import read_date
from netheat._reports.register.listing import fate, write_listing
from netheat._reports.register.sealing import CHECK_CODE
from netheat._reports.render.write import DOCUMENT_FORMATS
from netheat._store.register.book import Book, Protocol, Search, open_book
from netheat._store.register.database import is_writable
from netheat._store.register.keys import bare_number
from netheat._store.register.new_files import name_anew
from netheat._store.settings import Store

Which = str | int  # a number or a check code; or else the id of its entry

_LONGEST_REASON = 1000
_TAKEN = Message("another file has this name, and is never replaced; choose another name")


@dataclass(kw_only=True)
class ListOutcome(Outcome):
    protocols: list[Protocol] = field(default_factory=list)
    last_hash: str = ""


def find(book: Book, which: Which, year: int | None = None) -> Protocol:
    if isinstance(which, int):
        found = book.where("id = ?", which)
    else:
        found = book.numbered(which) or book.with_code(which.strip().upper())
    found = [each for each in found if year in (None, each.date.year)]
    if len(found) > 1:
        cause = Message("No. {number} was used in several years", number=which)
        years = (Setting("year", each.date.year) for each in found)
        raise NetheatError(Question("several-years", cause, *years))
    if not found:
        cause = Message("the register has no test report No. {number}", number=quoted(str(which)))
        raise NetheatError(located(str(book.database.path), cause))
    if not book.entries.is_intact(found[0].id):
        raise book.database.damaged()
    return found[0]


class History(NamedTuple):
    protocol: Protocol
    line: list[Protocol]  # with those that it replaces and those that replace it
    formats: list[str]  # in which it can be had


def look_up(path: Path, which: Which) -> History:
    with open_book(path) as book:
        protocol = find(book, which)
        formats = DOCUMENT_FORMATS if protocol.status == "issued" else book.documents(protocol)
        return History(protocol, book.line_of(protocol), list(formats))


def still_standing(protocol: Protocol) -> Protocol:
    if protocol.status != "issued":
        raise NetheatError(located(Message("No. {number}", number=protocol.number), fate(protocol)))
    return protocol


def checked_reason(reason: str) -> str:
    reason = " ".join("".join(c if c.isprintable() else " " for c in reason).split())
    if not 0 < len(reason) <= _LONGEST_REASON:
        raise NetheatError(
            Message("give the reason, in at most {most} letters", most=_LONGEST_REASON)
        )
    return reason


def cancel(path: Path, which: Which, reason: str, year: int | None = None) -> Protocol:
    reason = checked_reason(reason)
    with open_book(path, writing=path.exists()) as book, book.database.transaction():
        protocol = still_standing(find(book, which, year))
        book.cancel(protocol, reason, datetime.date.today())
        return find(book, protocol.id)


def document(
    path: Path, which: Which, kind: str | None = None, year: int | None = None
) -> tuple[Protocol, str, bytes]:
    """The very bytes that were issued, and their format. The other format of a report that
    stands is made when it is first asked for, and is kept from then on."""
    with open_book(path) as book:
        protocol = find(book, which, year)
        kind = kind or next(iter(book.documents(protocol)), "pdf")
        content = book.document(protocol, kind)
    if content is None:
        with open_book(path, writing=True) as book, book.database.transaction():
            content = book.document(protocol, kind)
            if content is None:
                content = other_format(book, still_standing(find(book, protocol.id)), kind)
                book.add_document(protocol, kind, content)
    return protocol, kind, content


def copy_of(
    path: Path, which: Which, output: str, year: int | None = None, kind: str | None = None
) -> Outcome:
    """`output` is a folder, or a file whose extension may choose the format."""
    target, suffix = Path(output), Path(output).suffix.lower().lstrip(".")
    kind = suffix if suffix in DOCUMENT_FORMATS else kind
    protocol, kind, content = document(path, which, kind, year)
    if names_folder(output):
        with explained(target):
            target.mkdir(parents=True, exist_ok=True)
        target = copy_into(target, protocol, kind, content)
    elif not is_written(target, content):
        raise NetheatError(located(output, _TAKEN))
    ended = located(Message("No. {number}", number=protocol.number), fate(protocol))
    return Outcome(written=[target], notices=[ended] * (protocol.status != "issued"))


def search(
    path: Path,
    text: str = "",
    since: datetime.date | None = None,
    until: datetime.date | None = None,
    most: int = -1,
    skip: int = 0,
) -> list[Protocol]:
    """By the numbers and the beginnings of words in a report's number, sample, customer, fuel,
    batch or tank, or by a date of issue or of the sample. The latest come first. A check code,
    or a number with its sign, finds only its own report."""
    text = text.strip()
    with open_book(path) as book:
        if CHECK_CODE.fullmatch(text.upper()):
            return book.with_code(text.upper())[skip:]
        first, last = since or datetime.date.min, until or datetime.date.max
        exact = [each for each in book.numbered(text)[::-1] if first <= each.date <= last]
        if exact and bare_number(text) != text:
            return exact[skip:]
        days = {word: read_date(word) for word in text.split() if not word.isdigit()}
        rest = " ".join(word for word in text.split() if not days.get(word))
        asked = Search(rest, list(filter(None, days.values())), since, until)
        if asked.days and not book.search(asked, 1):  # 12-03-26 may be a sample's name
            asked = Search(text, (), since, until)
        # No. 17 comes before the reports on batch 17.
        found = book.search(asked, most + skip if most >= 0 else -1)
        found = exact + [each for each in found if each not in exact]
        return found[skip:][:most] if most >= 0 else found[skip:]


def listing(
    path: Path,
    output: Path | None = None,
    lang: str = "en",
    text: str = "",
    since: datetime.date | None = None,
    until: datetime.date | None = None,
) -> ListOutcome:
    """The register in the order of entry, held against its hashes, and written out if asked."""
    outcome, is_part = ListOutcome(), bool(text or since or until)
    with open_book(path) as book:
        outcome.last_hash = book.entries.last_hash()
        outcome.protocols = (
            sorted(search(path, text, since, until), key=lambda each: each.id)
            if is_part
            else list(book.every())
        )
        faults = list(book.entries.faults(with_files=False))
        outcome.status = Status(bool(faults))
        absent = located(str(path), Message("there is no register here yet"))
        outcome.notices = faults + [absent] * book.database.is_stand_in
    if output:
        refuse_to_replace(output, [path])
        chosen = [
            *([quoted(text)] if text else []),
            *([Message("from {date}", date=since)] if since else []),
            *([Message("to {date}", date=until)] if until else []),
        ]
        remarks = [*([located(Message("Selection"), joined(chosen))] if is_part else []), *faults]
        write_listing(outcome.protocols, outcome.last_hash, remarks, Store().lab(), output, lang)
        outcome.written = [output]
    return outcome


def backup(path: Path, output: Path) -> Outcome:
    with open_book(path) as book, scratch_folder(output.parent) as folder, explained(output):
        if book.database.is_stand_in:
            raise NetheatError(located(str(path), Message("there is no register here yet")))
        book.database.copy_to(folder / "copy")
        if not name_anew(folder / "copy", output):
            raise NetheatError(located(str(output), _TAKEN))
    return Outcome(written=[output])


def check_due(path: Path) -> bool:
    """Whether another version made some of its records, and this one has not recomputed them."""
    with open_book(path) as book:
        return book.is_unchecked()


def note_check(path: Path, count: int) -> None:
    """So that the check is not offered again. An archive that is read-only is left as it is."""
    if check_due(path) and is_writable(path):
        with open_book(path, writing=True) as book, book.database.transaction():
            book.entries.add("check", {"recomputed": count})
