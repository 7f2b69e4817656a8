"""Issues a test report for each sample that has none."""

import datetime
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from netheat._errors import NetheatError, message_of
from netheat._i18n import Message, joined, located
from netheat._jobs.outcome import Outcome, Progress, Status, unobserved
from netheat._jobs.register.recording import Recorder, UnprintableError
from netheat._jobs.register.rows import STATES, Candidate, Row, candidates, row_of, rows_of
from netheat._jobs.report import ReportRequest
from netheat._methods.flags import Flag
from netheat._reports.register.sealing import draft_docx, draft_pages
from netheat._store.lab import Lab
from netheat._store.register.book import Book, open_book
from netheat._store.register.numbers import Pattern, checked_number
from netheat._store.settings import Store


@dataclass(kw_only=True)
class IssueOutcome(Outcome):
    rows: list[Row] = field(default_factory=list)

    def summary(self) -> Message:
        counts = Counter(row.state for row in self.rows)
        shown = [state for state in STATES if counts[state] or state == "issued"]
        return located(
            Message("In all"),
            joined([joined([STATES[state], counts[state]], " — ") for state in shown], "; "),
        )


@dataclass(kw_only=True)
class PreviewOutcome(Outcome):
    pages: list[bytes] = field(default_factory=list)
    form: bytes | None = None  # the lab's own, filled


def issue(
    path: Path, request: ReportRequest, progress: Progress = unobserved, kind: str | None = None
) -> IssueOutcome:
    """Copies go to the folder `request.paperwork.output`, as `kind` or in the folder's format."""
    outcome = IssueOutcome()
    found = candidates(request, outcome)
    with open_book(path) as book:
        outcome.rows = rows_of(book, found)
        due = {at: found[at] for at, row in enumerate(outcome.rows) if row.state == "new"}
        _check_replaces(book, request, len(due))
    if due:
        recorder = Recorder(list(due.values()), request, kind)
        with telling_what_stands(outcome), writable_book(path) as book:
            _issue(book, recorder, due, outcome, progress)
        outcome.notices += recorder.publisher.notices()
    issued = [found[at].sample for at in due if outcome.rows[at].state == "issued"]
    troubled = any(row.state in ("changed", "refused") for row in outcome.rows)
    troubled |= any(each.flags & Flag.BEYOND_REPEATABILITY for each in issued)
    outcome.status = Status.ATTENTION if troubled else Status.of_samples(issued)
    return outcome


def _issue(
    book: Book,
    recorder: Recorder,
    due: dict[int, Candidate],
    outcome: IssueOutcome,
    progress: Progress,
) -> None:
    numbers = Numbers(book, list(due.values()))
    recorder.make_folder()
    # The numbers that the journal gives are taken first, so that none is given to another.
    for done, at in enumerate(sorted(due, key=lambda at: not due[at].listed_number())):
        candidate = due[at]
        progress(done / len(due))
        try:
            with book.database.transaction():
                row = row_of(book, candidate)  # someone may have been quicker
                if row.state == "new":
                    number, day = numbers.next_for(candidate), candidate.issue_date()
                    row = candidate.row("issued", recorder.enter(book, candidate, number, day))
        except UnprintableError as error:
            row = candidate.row("refused", why=message_of(error))
        outcome.rows[at] = row
        if row.state == "issued" and row.protocol:
            numbers.spend(row.protocol.number)
            outcome.written.append(recorder.write_copy(book, row.protocol))
    progress(1)


@contextmanager
def writable_book(path: Path) -> Iterator[Book]:
    earlier = Store().used_numbers()
    with open_book(path, writing=True) as book:
        if earlier:
            with book.database.transaction():
                book.numbering.carry_on(earlier)
        yield book


@contextmanager
def telling_what_stands(outcome: IssueOutcome) -> Iterator[None]:
    """A run that breaks off has still issued what it entered."""
    try:
        yield
    except NetheatError as error:
        issued = [
            row.protocol.number for row in outcome.rows if row.state == "issued" and row.protocol
        ]
        if not issued:
            raise
        raise NetheatError(
            Message(
                "{cause}. These test reports were issued before that, and the register has "
                "them: {numbers}",
                cause=message_of(error),
                numbers=joined(issued if len(issued) < 8 else [*issued[:3], "…", *issued[-3:]]),
            )
        ) from None


class Numbers:
    """The journal's own number, else the next of a run that the user began, else the pattern's."""

    def __init__(self, book: Book, due: Sequence[Candidate]) -> None:
        paperwork = due[0].request.paperwork
        self._numbering = book.numbering
        self._pattern = book.numbering.pattern(paperwork.lab.numbering)
        self._run: list[str] = []
        unlisted = [each for each in due if not each.listed_number()]
        if paperwork.number and unlisted:
            run = self._counted_on(checked_number(paperwork.number), unlisted[0].issue_date().year)
            for candidate, number in zip(unlisted, run, strict=False):
                self._run.append(self._free(number, candidate.issue_date()))

    def _counted_on(self, first: str, year: int) -> Iterator[str]:
        yield first
        fits = self._pattern.counter(first, year) is not None
        own = Pattern.behind(first, year)
        pattern = self._pattern if fits and self._pattern.text != "{n}" else own
        start = pattern.counter(first, year)
        yield from (pattern.number(each, year) for each in count(2 if start is None else start + 1))

    def _free(self, number: str, date: datetime.date) -> str:
        if day := self._numbering.used_on(number, date.year):
            raise NetheatError(
                Message(
                    "No. {number} was used on {date}; give another, or none, for the next: {next}",
                    number=number,
                    date=day,
                    next=self._numbering.following(self._pattern, date.year),
                )
            )
        return number

    def next_for(self, candidate: Candidate) -> str:
        number, day = (
            candidate.listed_number() or next(iter(self._run), None),
            candidate.issue_date(),
        )
        return (
            self._free(number, day)
            if number
            else self._numbering.following(self._pattern, day.year)
        )

    def spend(self, number: str) -> None:
        self._run = [each for each in self._run if each != number]


def _check_replaces(book: Book, request: ReportRequest, count: int) -> None:
    """Only a report from before the register is replaced by merely naming it."""
    number = request.paperwork.replaces
    if number and count and book.numbered(number):
        raise NetheatError(
            Message("No. {number} is in the register; amend it, and give the reason", number=number)
        )
    if number and count > 1:
        raise NetheatError(
            Message("one test report replaces No. {number}; choose one sample", number=number)
        )


def next_number(path: Path, lab: Lab, date: datetime.date | None = None) -> str:
    with open_book(path) as book:
        if book.database.is_stand_in:
            book.numbering.carry_on(Store().used_numbers())
        year = (date or datetime.date.today()).year
        return book.numbering.following(book.numbering.pattern(lab.numbering), year)


def preview(path: Path, request: ReportRequest) -> PreviewOutcome:
    """A draft of the first report that is due, or else of the first. It records nothing."""
    outcome, paperwork = PreviewOutcome(), request.paperwork
    found = candidates(request, outcome)
    with open_book(path) as book:
        states = [row.state for row in rows_of(book, found)]
    first = found[
        min(range(len(found)), key=lambda at: (states[at] != "new", states[at] == "refused"))
    ]
    if obstacle := first.obstacle():
        raise NetheatError(obstacle)
    day, publisher = first.issue_date(), Recorder([first], request, None).publisher
    number = first.listed_number() or paperwork.number or next_number(path, paperwork.lab, day)
    outcome.pages = draft_pages(publisher.document(first.sample, number, day), paperwork.lang)
    if form := publisher.filled_form(first.sample, number, day):
        outcome.form = draft_docx(form, paperwork.lang)
    outcome.notices += publisher.notices()
    return outcome
