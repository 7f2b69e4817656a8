"""Dropped files: their own table, the questions, the results and the summary."""

import json
from functools import partial
from typing import Any

from flask import (
    Blueprint,
    Response,
    abort,
    g,
    redirect,
    render_template,
    request,
    send_file,
    url_for,
)
from markupsafe import Markup
from werkzeug.wrappers import Response as Redirect

from netheat._app import buttons, choices, paperwork, view
from netheat._app.desk import Desk, Dropped, Run
from netheat._app.listing import listing
from netheat._errors import NetheatError
from netheat._i18n import Message
from netheat._jobs.inputs import Source
from netheat._jobs.report import ReportRequest
from netheat._jobs.screen import screen
from netheat._reading.words.details import DETAIL_LABELS
from netheat._screening.options import Options
from netheat._screening.totals.tally import COUNT_LABELS
from netheat._store.answers import remember

pages = Blueprint("files", __name__, url_prefix="/files")

_LISTED = ("sample", "fuel", "batch", "sampled", "date")
_CHOSEN = ("method", "units", "rounding", "limit", "spec_column", "group_by")


@pages.post("")
def drop() -> Redirect:
    sources = [view.received(each) for each in request.files.getlist("files") if each.filename]
    if not sources and request.form.get("cells", "").strip():
        path = view.state().new_folder() / "cells"
        path.write_bytes(request.form["cells"].encode())
        sources = [Source(g.translate(Message("Pasted cells")), path)]
    if not sources:
        raise NetheatError(
            Message("nothing was given; choose a file, or paste cells with their headings")
        )
    desk = Desk([Dropped(source) for source in sources])
    view.state().desks[desk.id] = desk
    return redirect(url_for(".page", id=desk.id), 303)


def _options(desk: Desk) -> Options:
    return choices.options_of(desk.chosen)


@pages.get("/<id>")
def page(id: str) -> str:
    desk, state = view.desk(id), view.state()
    options = _options(desk)
    if desk.work is None or desk.options != options:  # the language or a limit has changed
        desk.changed(rows=False)
        job = partial(desk.run, options, state.store, state.new_folder())
        desk.work, desk.options = (
            state.start(job, lambda _: render_template("piece.html", reload=True)),
            options,
        )
    work = desk.work
    ready = work.is_over(1.5) and not work.cancelled
    run = work.result if ready else None
    return render_template(
        "files.html",
        desk=desk,
        work=work,
        ready=ready,
        outcome=run and run.outcome,
        buttons=partial(_buttons, desk),
        reading=buttons.READING,
        said=buttons.said,
        roles=buttons.role_labels(),
        choices=choices,
        limits=choices.limit_choices(),
        paper=paperwork.form_values(),
        **(_results(desk, run) if run and run.outcome else {}),
    )


def _buttons(desk: Desk, message: Message, dropped: Dropped | None = None) -> list[buttons.Button]:
    cells = {
        name: [row[at] for row in table.rows[:3]]
        for each in ([dropped] if dropped else desk.files)
        for table in each.seen.tables[-1 if dropped else 0 :]
        for at, name in enumerate(table.names)
    }
    return list(buttons.buttons_for(message, cells))


def _results(desk: Desk, run: Run) -> dict[str, Any]:
    assert run.outcome is not None
    query, counts = request.args, run.outcome.totals.tally.counts
    details = {role: names for role in _LISTED if (names := desk.columns(role))}
    if len(desk.files) > 1:
        details = {"source": ["source"], **details}
    found = listing(
        run.results,
        details,
        query.get("only", ""),
        query.get("search", ""),
        query.get("page", 1, int),
    )
    limits = desk.options.limits if desk.options else None
    applied = [limits.known[at] for at in sorted(run.outcome.totals.tally.limits)] if limits else []
    summary = None
    if query.get("view") == "summary" and run.outcome.summary:
        from netheat._reports.summary.page import summary_body

        summary = Markup(summary_body(run.outcome.summary, g.translate.lang, g.translate.spell))
    return {
        "listing": found,
        "details": {role: DETAIL_LABELS.get(role, Message("File")) for role in details},
        "counts": {
            name: (label, counts[name]) for name, label in COUNT_LABELS.items() if counts.get(name)
        },
        "summary": summary,
        "caveats": dict.fromkeys(each for limit in applied for each in limit.caveats()),
    }


@pages.get("/summary.<any(css, js):kind>")
def summary_asset(kind: str) -> Response:
    from netheat._reports.summary.page import SCRIPT, STYLE

    return send_file(
        STYLE if kind == "css" else SCRIPT,
        mimetype="text/css" if kind == "css" else "text/javascript",
    )


def _back(desk: Desk, *, rows: bool = True) -> Redirect:
    desk.changed(rows=rows)
    return redirect(url_for(".page", id=desk.id, view=request.form.get("view") or None), 303)


def _concerned(desk: Desk) -> list[Dropped]:
    """The file that the form names, with those like it; or else all."""
    at = request.form.get("file", type=int)
    return (
        desk.files
        if at is None
        else desk.alike(desk.files[at])
        if at < len(desk.files)
        else abort(404)
    )


@pages.post("/<id>/answer")
def answer(id: str) -> Redirect:
    desk = view.desk(id)
    name, value, key = json.loads(request.form["setting"])
    value = (
        request.form[f"value {request.form['setting']}"].strip() or None if value is None else value
    )
    for each in _concerned(desk):
        if (
            name != "columns"
            or not value
            or any(value in table.names for table in each.seen.tables)
        ):
            each.answer(name, value, key)
            if "remember" in request.form and each.headings:
                remember(view.state().store, each.headings, each.answers)
                each.recalled = True
    return _back(desk)


@pages.post("/<id>/columns")
def columns(id: str) -> Redirect:
    """Only what the user changed is an answer: the rest stays the reader's own choice."""
    desk, form = view.desk(id), request.form
    table = desk.files[int(form["file"])].seen.tables[int(form["table"])]
    moved = {
        at: form[str(at)]
        for at in range(len(table.names))
        if form.get(str(at), "") != form.get(f"was {at}", "")
    }
    for each in _concerned(desk):
        for at in moved.keys() & table.roles.keys():
            if table.roles[at] in buttons.role_labels():
                each.answer("columns", "", table.roles[at])
        for at, role in moved.items():
            if role:
                each.answer("columns", table.names[at], role)
    return _back(desk)


@pages.post("/<id>/reading")
def reading(id: str) -> Redirect:
    desk, action, store = view.desk(id), request.form["action"], view.state().store
    if action == "remove" and len(desk.files) > 1:
        del desk.files[int(request.form["file"])]
        return _back(desk)
    for each in _concerned(desk):
        for name in buttons.READING if action == "apply" else ():
            each.answer(name, request.form[name].strip() or None)
        if action in ("reset", "forget"):
            each.answers, each.recalled = {}, False
        if action in ("remember", "forget") and each.headings:
            remember(store, each.headings, each.answers)
            each.recalled = action == "remember"
    return _back(desk)


@pages.post("/<id>/choose")
def choose(id: str) -> Redirect:
    desk = view.desk(id)
    chosen = ({} if "reset" in request.form else desk.chosen) | {
        name: request.form[name] for name in _CHOSEN if name in request.form
    }
    choices.options_of(chosen)  # a refusal changes nothing
    desk.chosen = chosen
    return _back(desk, rows=False)


@pages.post("/<id>/workbook")
def workbook(id: str) -> str:
    desk = view.desk(id)
    asked = desk.request(_options(desk), view.state().new_folder() / "results.xlsx")
    name = g.translate(
        Message("{name} — results", name=desk.files[0].source.name.rsplit(".", 1)[0])
    )
    return view.start(
        partial(screen, asked),
        lambda done: render_template(
            "piece.html", name=name, address=view.offer(done.written[0], name)
        ),
    )


@pages.post("/<id>/report")
def report(id: str) -> str:
    desk, form = view.desk(id), request.form
    if form["generation"] != desk.generation:
        raise NetheatError(Message("the table was read again in another tab; reload this one"))
    places = (form.get("row") or form[f"ticked {desk.generation}"]).split()
    if not places:
        raise NetheatError(Message("no row is ticked; tick the samples to report"))
    wanted, options = [f"#{place}" for place in places], _options(desk)
    return paperwork.issue(lambda paper: ReportRequest(options, paper, desk.sources(), wanted))


@pages.post("/number")
def number() -> str:
    return render_template(
        "piece.html", number_warning=paperwork.number_warning(request.form["number"])
    )
