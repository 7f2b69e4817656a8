"""For the quality manager: validation, the editions, and the grading of another calculator."""

import datetime
import shutil
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from flask import Blueprint, g, render_template, request

from netheat._app import choices, paperwork, view
from netheat._errors import NetheatError
from netheat._i18n import Message
from netheat._jobs import conformance as job
from netheat._reports.document import Document, in_words
from netheat._reports.letterhead import Letterhead
from netheat._screening.options import choose_options

pages = Blueprint("quality", __name__, url_prefix="/quality")


@pages.get("")
def page() -> str:
    return render_template(
        "quality.html",
        editions=paperwork.edition_choices(),
        choices=choices,
    )


def _start(
    work: Callable[[], job.ConformanceOutcome],
    name: Message | None = None,
    *,
    at_once: bool = False,
) -> str:
    def show(outcome: job.ConformanceOutcome) -> str:
        return render_template(
            "blocks.html",
            blocks=in_words(Document("", outcome.blocks), g.translate)["blocks"],
            notices=outcome.notices,
            name=name,
            at_once=at_once,
            address=view.offer(outcome.written[0], g.translate(name)) if outcome.written else None,
        )

    return view.start(lambda _: work(), show)


def _record() -> job.Record:
    form, state = request.form, view.state()
    date = paperwork.issue_date(form.get("date", "")) or datetime.date.today()
    letterhead = Letterhead(state.store.lab(), form.get("number", "").strip() or None, date)
    name = "record.docx" if form.get("format") == "docx" else "record.pdf"
    return job.Record(state.new_folder() / name, g.translate.lang, letterhead)


@pages.post("/run")
def run() -> str:
    return _start(partial(job.run, job.RunRequest(record=_record())), Message("Validation record"))


@pages.post("/diff")
def diff() -> str:
    work = partial(job.diff, request.form["first"], request.form["second"], _record())
    return _start(work, Message("Comparison of editions"))


@pages.post("/cases")
def cases() -> str:
    asked = job.ExportRequest(view.state().new_folder() / "cases.xlsx", g.translate.lang)
    return _start(partial(job.export, asked), Message("Test cases"), at_once=True)


@pages.post("/kit")
def kit() -> str:
    folder, lang = view.state().new_folder() / "kit", g.translate.lang

    def packed() -> job.ConformanceOutcome:
        outcome = job.kit(folder, lang)
        return replace(outcome, written=[Path(shutil.make_archive(str(folder), "zip", folder))])

    return _start(packed, Message("Calculation kit"), at_once=True)


@pages.post("/grade")
def grade() -> str:
    form = request.form
    answers, calculator = map(request.files.get, ("answers", "calculator_file"))
    if not answers:
        raise NetheatError(Message("choose the file of cases with your answers"))
    own = None
    if form.get("own"):
        own = choose_options(
            g.translate,
            method=form["method"],
            rounding=form["rounding"],
            density_at=form["density_at"].strip() or None,
        )
    asked = job.GradeRequest(
        view.received(answers),
        rounding=form["rounding"],
        record=_record(),
        strict="strict" in form,
        no_hplc="no_hplc" in form,
        calculator=form["calculator"].strip(),
        calculator_file=view.received(calculator) if calculator else None,
        own=own,
        answer=form.get("answer", "").strip() or job.GradeRequest.answer,
    )
    return _start(partial(job.grade, asked), Message("Validation record"))
