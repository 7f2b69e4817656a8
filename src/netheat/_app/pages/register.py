"""The register: finding a test report, fetching, replacing, cancelling and verifying it."""

import datetime
import io
from dataclasses import asdict
from pathlib import Path

from flask import Blueprint, current_app, g, redirect, render_template, request, send_file, url_for
from werkzeug.wrappers import Response

from netheat._app import view
from netheat._errors import NetheatError, message_of
from netheat._i18n import Message, joined, quoted
from netheat._jobs import register as job
from netheat._jobs import verify as verifying
from netheat._jobs.settings import stored_limits
from netheat._methods.catalog import LABELS, UNITS
from netheat._reading.cells.dates import read_date
from netheat._reading.words.details import DETAIL_LABELS
from netheat._reports.document import Document, in_words
from netheat._reports.letterhead import Letterhead
from netheat._reports.protocol.sample_details import USUAL_DETAILS
from netheat._reports.register import changes, listing
from netheat._store.lab import SIGNATORY_KEYS

pages = Blueprint("register", __name__, url_prefix="/register")

_AT_ONCE = 50
_ID = "<int(max=999999999999):id>"


def _path() -> Path:
    return view.state().store.folder / job.REGISTER


def _day(name: str) -> datetime.date | None:
    text = request.values.get(name, "").strip()
    if text and not read_date(text):
        raise NetheatError(
            Message("{text} is not a date; write it as 05.03.2026", text=quoted(text))
        )
    return read_date(text) if text else None


def _chosen() -> tuple[str, datetime.date | None, datetime.date | None]:
    return request.values.get("find", "").strip(), _day("since"), _day("until")


@pages.get("")
def page() -> str:
    skip = min(max(request.args.get("skip", 0, type=int), 0), 10**9)
    found, due, refusal = [], False, None
    try:
        found, due = job.search(_path(), *_chosen(), _AT_ONCE + 1, skip), job.check_due(_path())
    except NetheatError as error:
        refusal = message_of(error)
    return render_template(
        "register.html",
        protocols=found[:_AT_ONCE],
        chosen={name: request.args.get(name, "") for name in ("find", "since", "until")},
        newer=max(skip - _AT_ONCE, 0) if skip else None,
        older=skip + _AT_ONCE if len(found) > _AT_ONCE else None,
        due=due,
        refusal=refusal,
        path=_path(),
        listing=listing,
    )


@pages.get(f"/{_ID}")
def protocol(id: int, refusal: Message | None = None) -> str:
    own, line, formats = job.look_up(_path(), id)
    typed, before = job.as_typed(own, g.translate), line[: line.index(own)]
    changed = changes.of_dossiers(before[-1].dossier, own.dossier) if before else []
    return render_template(
        "register_protocol.html",
        protocol=own,
        line=line,
        formats=formats,
        facts=changes.all_facts(own.dossier),
        changed=[each.told() for each in changed],
        notices=_notices().get(own.check_code, []),
        typed=typed,
        labels={
            "inputs": {form: joined([LABELS[form], UNITS[form]]) for form in typed.inputs},
            "details": DETAIL_LABELS,
            "people": SIGNATORY_KEYS,
        },
        usual={*USUAL_DETAILS, *own.dossier["details"]},
        limits={
            each.id: joined([each.id, each.document], " — ")
            for each in stored_limits(view.state().store)
        },
        refusal=refusal,
        listing=listing,
    )


@pages.get(f"/{_ID}.<any(pdf, docx):kind>")
def document(id: int, kind: str) -> Response:
    found, kind, content = job.document(_path(), id, kind)
    name = f"{g.translate(Message('Test report {number}', number=job.file_stem(found)))}.{kind}"
    return send_file(io.BytesIO(content), as_attachment=True, download_name=name)


@pages.post(f"/{_ID}/cancel")
def cancel(id: int) -> Response | tuple[str, int]:
    """The check code names the report, since an id may be another's once a backup is restored."""
    try:
        job.cancel(_path(), request.form["code"], request.form["cancel_reason"])
    except NetheatError as error:
        return protocol(id, message_of(error)), 422
    return redirect(url_for(".protocol", id=id), 303)


@pages.post(f"/{_ID}/amend")
def amend(id: int) -> Response | tuple[str, int]:
    try:
        outcome = _amended(request.form["code"])
    except NetheatError as error:
        return protocol(id, message_of(error)), 422
    (new,) = (row.protocol for row in outcome.rows if row.protocol)
    _notices()[new.check_code] = outcome.notices
    return redirect(url_for(".protocol", id=new.id), 303)


def _amended(code: str) -> job.IssueOutcome:
    form, state, upload = request.form, view.state(), request.files.get("file")
    old = job.look_up(_path(), code).protocol
    parts = {
        part: {name: form.get(f"{part}.{name}", text).strip() for name, text in texts.items()}
        for part, texts in asdict(job.as_typed(old, g.translate)).items()
    }
    if not (upload or parts["inputs"]):
        raise NetheatError(Message("choose the corrected file"))
    source = view.received(upload) if upload else None
    asked = job.corrected(old, job.Correction(**parts), g.translate, state.new_folder(), source)
    asked = job.with_limit(asked, job.stored_limit(form.get("limit")))
    return job.amend(_path(), old.id, form["reason"], asked, whole_profile="whole_profile" in form)


def _notices() -> dict[str, list[Message]]:
    """By check code, what to know before signing a replacement that was made in this run."""
    kept: dict[str, list[Message]] = current_app.extensions.setdefault("register", {})
    return kept


@pages.post("/verify")
def verify() -> str:
    uploads = [view.received(each) for each in request.files.getlist("files") if each]
    if not uploads:
        raise NetheatError(Message("choose a PDF or Word file"))
    findings = [(each.name, verifying.verify(_path(), each.path)) for each in uploads]
    return render_template("register_answer.html", findings=findings)


@pages.post("/print")
def printed() -> str:
    kind = "xlsx" if request.form.get("format") == "xlsx" else "pdf"
    path, output, chosen = _path(), view.state().new_folder() / f"register.{kind}", _chosen()
    lang = g.translate.lang

    def show(outcome: job.ListOutcome) -> str:
        return _downloaded(output, listing.TITLE, outcome.notices)

    return view.start(lambda _: job.listing(path, output, lang, *chosen), show)


@pages.post("/backup")
def backup() -> str:
    path, output = _path(), view.state().new_folder() / job.REGISTER
    name = f"register-{datetime.date.today()}"
    return view.start(lambda _: job.backup(path, output), lambda _: _downloaded(output, name, []))


def _downloaded(file: Path, name: object, notices: list[Message]) -> str:
    address = view.offer(file, g.translate(name))
    return render_template("register_answer.html", name=name, address=address, notices=notices)


@pages.post("/check")
def check() -> str:
    state, name = view.state(), Message("Record of the check")
    path, output, lang = _path(), state.new_folder() / "check.pdf", g.translate.lang
    letterhead = Letterhead(state.store.lab(), request.form.get("number", "").strip() or None)

    def show(outcome: verifying.CheckOutcome) -> str:
        blocks = listing.check_blocks(outcome.count, outcome.failures, outcome.faults)
        return render_template(
            "register_answer.html",
            blocks=in_words(Document("", blocks), g.translate)["blocks"],
            name=name,
            address=view.offer(output, g.translate(name)),
        )

    return view.start(
        lambda progress: verifying.verify_all(path, progress, output, letterhead, lang), show
    )
