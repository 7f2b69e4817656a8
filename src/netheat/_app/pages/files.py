"""Dropped files: their own table, the questions, the results and the summary."""

from functools import partial
from typing import Any

from flask import (
    Blueprint,
    Response,
    g,
    redirect,
    render_template,
    request,
    send_file,
    url_for,
)
from markupsafe import Markup
from werkzeug.wrappers import Response as Redirect

from netheat._app import buttons, choices, paperwork, remarks, view
from netheat._app.desk import Desk, Run, Spot, alike
from netheat._app.listing import listing
from netheat._app.settings_forms import shown
from netheat._errors import NetheatError
from netheat._i18n import Message
from netheat._jobs.inputs import Source
from netheat._jobs.report import ReportRequest
from netheat._jobs.screen import screen
from netheat._reading.words.details import DETAIL_LABELS
from netheat._screening.options import Options
from netheat._screening.totals.tally import COUNT_LABELS

pages = Blueprint("files", __name__, url_prefix="/files")

_LISTED = ("sample", "fuel", "batch", "sampled", "date")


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
    desk = Desk.of(sources)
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
        remarks=remarks,
        given=list(remarks.given(desk, state.store)) if ready else [],
        layouts=alike((each for each in desk.spots() if each.table or each.refusal), _layout),
        as_typed=partial(shown, translate=g.translate),
        roles=buttons.role_labels(),
        choices=choices,
        limits=choices.limit_choices(),
        paper=paperwork.form_values(),
        **(_results(desk, run) if run and run.outcome else {}),
    )


def _layout(spot: Spot) -> str:
    return repr((spot.table.names, spot.table.roles, spot.answers) if spot.table else spot.name)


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
