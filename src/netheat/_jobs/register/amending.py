"""Replaces a test report by a new one, which says what changed and why."""

import datetime
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from netheat._errors import NetheatError
from netheat._i18n import Message, joined, located, quoted
from netheat._jobs.outcome import Status
from netheat._jobs.register.defaults import by_fuel, with_stored_lab
from netheat._jobs.register.issuing import (
    IssueOutcome,
    Numbers,
    telling_what_stands,
    writable_book,
)
from netheat._jobs.register.keeping import Which, checked_reason, find, still_standing
from netheat._jobs.register.recording import Recorder
from netheat._jobs.register.rows import Candidate, candidates, row_of
from netheat._jobs.report import ReportRequest
from netheat._jobs.settings import stored_limits
from netheat._methods.precision import choose_uncertainties
from netheat._questions import Question, Setting
from netheat._reports.register import changes
from netheat._reports.register.dossier import lab_in, limit_in, read_detail, test_methods_in
from netheat._reports.register.record import Record
from netheat._screening.limits import Limits, built_in
from netheat._screening.options import Options
from netheat._store.lab import Lab
from netheat._store.register.book import Book, Protocol, open_book
from netheat._store.register.keys import name_key
from netheat._store.settings import Store


def amend(
    path: Path,
    which: Which,
    reason: str,
    request: ReportRequest,
    kind: str | None = None,
    *,
    year: int | None = None,
    same_language: bool = False,
    whole_profile: bool = False,
) -> IssueOutcome:
    """Whatever the request does not choose stays as it was in the report that is replaced.

    So does what the profile said of the test itself, unless the `whole_profile` is taken anew.
    """
    outcome, reason = IssueOutcome(), checked_reason(reason)
    with tempfile.TemporaryDirectory(prefix="netheat-") as folder:
        with open_book(path) as book:
            old = still_standing(find(book, which, year))
            lab = _lab(book, old.dossier, with_stored_lab(request).paperwork.lab, whole_profile)
            lang = old.dossier["choices"]["lang"] if same_language else request.paperwork.lang
            request = replace(request, paperwork=replace(request.paperwork, lab=lab, lang=lang))
            request = _as_before(book, old, request, Path(folder))
            candidate = _successor(book, old, candidates(request, outcome))
            kind = kind or next(iter(book.documents(old)))
        recorder = Recorder([candidate], request, kind)
        changed = changes.of_dossiers(old.dossier, recorder.dossier(candidate))
        if not changed:
            cause = Message(
                "nothing differs from No. {number}, so it stands; check that the corrected file "
                "was saved",
                number=old.number,
            )
            raise NetheatError(cause)
        with telling_what_stands(outcome), writable_book(path) as book:
            recorder.make_folder()
            with book.database.transaction():
                still_standing(find(book, old.id))
                number, day = Numbers(book, [candidate]).next_for(candidate), candidate.issue_date()
                _check_date(old, day)
                new = recorder.enter(
                    book, candidate, number, day, changes.Amendment(old, reason, changed)
                )
            why = joined([each.told() for each in changed], "; ")
            outcome.rows = [candidate.row("issued", new, why)]
            outcome.written = [recorder.write_copy(book, new)]
    outcome.notices += recorder.publisher.notices()
    outcome.status = Status.of_samples([candidate.sample])
    return outcome


def _check_date(old: Protocol, day: datetime.date) -> None:
    if day < old.date:
        raise NetheatError(
            Message(
                "a replacement dated {date} would be older than No. {number} of {old}; "
                "correct the date",
                date=day,
                number=old.number,
                old=old.date,
            )
        )


def _lab(book: Book, kept: Record, now: Lab, whole: bool) -> Lab:
    """An instrument verified since, or a new technician, had no part in the test."""
    was = lab_in(kept, book.entries.file(kept["logo"]) if kept["logo"] else b"")
    if whole or not now.path:
        return now if now.path else was
    tester = {key: text for key, text in was.texts.items() if key.startswith("tested_by")}
    texts = {
        key: text for key, text in now.texts.items() if not (tester and key.startswith("tested_by"))
    }
    return replace(
        now,
        texts=texts | tester,
        methods=now.methods | was.methods,
        equipment=was.equipment or now.equipment,
        uncertainty=was.uncertainty,
    )


def _as_before(book: Book, old: Protocol, request: ReportRequest, scratch: Path) -> ReportRequest:
    kept, now = old.dossier, request.paperwork
    was, template = kept["choices"], now.template
    if kept["form"] and not template:
        (template := scratch / "form.docx").write_bytes(book.entries.file(kept["form"]))
    paperwork = replace(
        now,
        folder_format="docx" if template else now.folder_format,
        template=template,
        replaces=old.number,
        editions=[*was["editions"], *now.editions],
        explain=now.explain or was["explain"],
        test_methods=test_methods_in(kept) | dict(now.test_methods),
        supplied=now.supplied or was["customer_data"],
        heat_unit=now.heat_unit or was["heat_unit"],
        signatories=was["signatories"] | dict(now.signatories),
        lines=[*now.lines, *([] if now.own_lines() else map(tuple, kept["lines"]))],
    )
    request = replace(request, paperwork=paperwork)
    return replace(request, options=_options_as_before(kept, request))


def _options_as_before(kept: Record, request: ReportRequest) -> Options:
    now, was, limits = request.options, kept["choices"], request.options.limits
    if limits is None:
        # A limit that the lab has corrected since is taken as it is now.
        own, limit = stored_limits(Store()), limit_in(kept)
        limit = limit and next((each for each in own if each.id == limit.id), limit)
        limits = Limits((limit,), limit) if limit else None
        if was["limit_by_fuel"]:
            known = (*own, *filter(None, [limit]), *(() if own else built_in()))
            limits = by_fuel(known, request)
            limits = replace(limits, default=limits.default or limit)
    return replace(
        now,
        method=was["method"] if now.method == "auto" else now.method,
        units=was["units"] if now.units == "auto" else now.units,
        rounding=kept["record"]["rounding"] if now.rounding == "half-up" else now.rounding,
        limits=limits,
        uncertainty={**choose_uncertainties(was["uncertainty"]), **now.uncertainty},
        decision_rule=now.decision_rule or was["decision_rule"],
    )


def _successor(book: Book, old: Protocol, found: Sequence[Candidate]) -> Candidate:
    """The sample that the replacement is about, with the details that it does not give anew."""
    request = found[0].request
    chosen = _chosen(old, found)
    if obstacle := chosen.obstacle():
        raise NetheatError(located(Message("sample {name}", name=quoted(old.sample)), obstacle))
    sample, given = chosen.sample, {*request.paperwork.details, *request.paperwork.given_details()}
    before = {
        role: read_detail(role, text)
        for role, text in old.dossier["details"].items()
        if role not in given
    }
    sample.details = before | sample.details
    # The journal may still give the number and the date of the report that is replaced.
    listed = chosen.listed_number()
    if not listed or book.numbered(listed) or request.paperwork.number:
        for role in ("protocol_number", "protocol_date"):
            sample.details.pop(role, None)
    successor = Candidate(sample, request, alone=True)
    other = row_of(book, successor).protocol
    if other and other.id != old.id and other.status == "issued":
        raise NetheatError(
            Message(
                "the sample {name} has a test report of its own, No. {number}; amend that one",
                name=quoted(successor.name),
                number=other.number,
            )
        )
    return successor


def _chosen(old: Protocol, found: Sequence[Candidate]) -> Candidate:
    request = found[0].request
    by_hand = request.typed or request.wanted or not request.sources[0].name
    if len(found) == 1 and (by_hand or not found[0].name):
        return found[0]
    found = [each for each in found if not each.sample.void]
    named = [each for each in found if name_key(each.name) == name_key(old.sample)]
    fitting = [each for each in named if each.is_of(old) or not (each.date and old.sample_date)]
    # Where a retest stands below the test that was reported, it is the retest that is meant.
    if len(fitting) > 1:
        fitting = [each for each in fitting if not each.has_inputs_of(old)] or fitting[:1]
    if len(fitting) == 1:
        return fitting[0]
    about = joined(filter(None, [quoted(old.sample), read_detail("date", old.sample_date)]))
    cause = (
        Message(
            "several rows may be the sample of No. {number} ({sample})",
            number=old.number,
            sample=about,
        )
        if fitting
        else Message(
            "the file does not have the sample of No. {number} ({sample})",
            number=old.number,
            sample=about,
        )
    )
    likely = fitting or named or [each for each in found if each.has_inputs_of(old)]
    answers = [Setting("sample", f"#{each.sample.place}") for each in likely[:5]]
    raise NetheatError(Question("which-sample", cause, *answers or [Setting("sample")]))
