"""Dropped files: their own table, the questions, the results and the summary."""

from dataclasses import replace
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

from netheat._app import buttons, choices, issuing, paperwork, remarks, view
from netheat._app.desk import OUTDATED, Desk, Run, Spot, alike
from netheat._app.listing import listing
from netheat._app.settings_forms import shown
from netheat._errors import NetheatError, message_of
from netheat._i18n import Message
from netheat._jobs.inputs import Source
from netheat._jobs.register import STATES
from netheat._jobs.report import ReportRequest
from netheat._jobs.screen import screen
from netheat._reading.words.details import DETAIL_LABELS
from netheat._reports.protocol.forecast import forecast
from netheat._reports.protocol.paperwork import Paperwork
from netheat._screening.columns import added_fields
from netheat._screening.options import Options
from netheat._screening.totals.counts import COUNTS
from netheat._screening.understanding import by_kind
from netheat._screening.verdict import VERDICTS

pages = Blueprint("files", __name__, url_prefix="/files")

_LISTED = ("sample", "fuel", "batch", "sampled", "date")
_FILED = {"new": Message("With no test report"), "changed": Message("Changed since their report")}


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


def _options(desk: Desk) -> tuple[Options, Message | None]:
    """A limit that has gone from the settings is dropped, with the reason."""
    try:
        return choices.options_of(desk.chosen), None
    except NetheatError as error:
        desk.chosen |= {"limit": "", "spec_column": ""}
        return choices.options_of(desk.chosen), message_of(error)


@pages.get("/<id>")
def page(id: str) -> str:
    desk, state = view.desk(id), view.state()
    options, lost = _options(desk)
    if desk.work is None or desk.options != options:  # the language or a limit has changed
        desk.changed(rows=False)
        job = partial(desk.run, options, state.store, state.new_folder())
        desk.work, desk.options = (
            state.start(job, lambda _: render_template("piece.html", reload=True)),
            options,
        )
    work = desk.work
    over = work.is_over(1.5)
    ready = over and bool(work.result or work.refusal)
    run = work.result if ready else None
    return render_template(
        "files.html",
        desk=desk,
        work=work,
        lost=lost,
        ready=ready,
        cancelled=over and not ready,
        outcome=run and run.outcome,
        remarks=remarks,
        cautions=choices.cautions(options),
        by_kind=by_kind,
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
    if request.args.get("view") == "summary" and run.outcome.summary:
        from netheat._reports.summary.page import summary_body

        body = summary_body(run.outcome.summary, g.translate.lang, g.translate.spell)
        return {"summary": Markup(body)}
    options, query, tally = desk.options, request.args, run.outcome.totals.tally
    assert options is not None
    lab, standing = choices.lab(), run.standing
    standing.update(view.register())
    counts = {name: (each.label, tally.counts[name]) for name, each in COUNTS.items()}
    counts |= {name: (label, len(standing.places(name))) for name, label in _FILED.items()}
    details = {role: names for role in _LISTED if (names := desk.columns(role))}
    if len(desk.spots()) > 1:
        details = {"source": ["source"], **details}
    only = query.get("only", "")
    applied = [options.limits.known[at] for at in sorted(tally.limits)] if options.limits else []
    return {
        "listing": listing(
            run.results,
            added_fields(options, audited=True),
            details,
            standing.places(only) if only in _FILED else only,
            query.get("search", ""),
            query.get("page", 1, int),
            lab.heat_unit,
        ),
        "details": {role: DETAIL_LABELS[role] for role in details if role != "source"},
        "counts": {name: pair for name, pair in counts.items() if pair[1]},
        "caveats": dict.fromkeys(each for limit in applied for each in limit.caveats()),
        "standing": standing,
        "states": STATES,
        "verdicts": VERDICTS,
        "foresee": partial(forecast, options=options, lab=lab),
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
    places = {"with_sources": request.form.get("with_sources", "")}
    folder, stem = view.state().new_folder(), desk.files[0].source.name.rsplit(".", 1)[0]
    asked = desk.request(choices.options_of(desk.chosen | places), folder / "results.xlsx")
    if "summary" in request.form:
        asked = replace(
            desk.request(asked.options, folder / "results.parquet"), summary=folder / "summary.html"
        )
    name = g.translate(Message("{name} — results", name=stem))
    return view.start(
        partial(screen, asked),
        lambda done: render_template(
            "piece.html", name=name, address=view.offer(done.written[-1], name)
        ),
    )


@pages.post("/<id>/report")
def report(id: str) -> str:
    desk, form = view.desk(id), request.form
    options, work = choices.options_of(desk.chosen), desk.work
    # A report must have the rows, the limit and the rules that this tab shows.
    same_run = work and form.get("run", work.id) == work.id and options == desk.options
    if not same_run or form["generation"] != desk.generation:
        raise NetheatError(OUTDATED)

    def requested(paper: Paperwork) -> ReportRequest:
        places = (form.get("row") or form[f"ticked {desk.generation}"]).split()
        if not places and "rest" not in form:
            raise NetheatError(Message("no row is ticked; tick the samples to report"))
        wanted = [] if "rest" in form else [f"#{place}" for place in places]
        return ReportRequest(options, paper, desk.sources(), wanted)

    run = work and work.result
    return issuing.issue(requested, run.outcome.notices if run and run.outcome else ())


@pages.post("/number")
def number() -> str:
    return render_template("piece.html", warning=paperwork.number_warning())
