"""What every page uses to put an outcome on the screen."""

import re
from collections.abc import Callable
from pathlib import Path

from flask import abort, current_app, g, redirect, render_template, request, url_for
from werkzeug.datastructures import FileStorage
from werkzeug.wrappers import Response

from netheat._app.desk import Desk
from netheat._app.state import Result, State, Work, new_id
from netheat._jobs.inputs import Source
from netheat._jobs.outcome import Progress
from netheat._reading.cells.dates import read_date
from netheat._store.register.book import REGISTER

_PATIENCE = 0.5  # seconds; work that is over by then shows no progress bar


def state() -> State:
    found: State = current_app.config["STATE"]
    return found


def desk(id: str) -> Desk:
    found: Desk = state().desks.get(id) or abort(404)
    return found


def register() -> Path:
    return state().store.folder / REGISTER


def back() -> Response:
    """To the page that the form names, if it is one of ours."""
    path, root = request.form.get("back", ""), f"{request.script_root}/"
    return redirect(path if path.startswith(root) else root, 303)


def in_words(value: object) -> object:
    return value if isinstance(value, str) else "" if value is None else g.translate(value)


def as_seen(cell: str) -> object:
    """A workbook's date reaches us as 2026-03-05."""
    return read_date(cell) or cell if re.fullmatch(r"\d{4}-\d\d-\d\d", cell) else cell


def start(job: Callable[[Progress], Result], show: Callable[[Result], str]) -> str:
    g.work = state().start(job, show)
    return piece_of(g.work)


def piece_of(work: Work[Result]) -> str:
    """Its progress, which asks for this piece again; or its end."""
    if not work.is_over(_PATIENCE):
        return render_template("piece.html", work=work)
    if work.result is not None:  # also if it was cancelled too late
        return work.show(work.result)
    return render_template("piece.html", refusal=work.refusal, cancelled=not work.refusal)


def offer(path: Path, name: str) -> str:
    """The address at which a file in the scratch folder can be downloaded."""
    id = new_id()
    safe = re.sub(r'[\\/:*?"<>|]', "_", "".join(filter(str.isprintable, name)))
    state().downloads[id] = path, safe[:120] + path.suffix
    return url_for("shared.download", id=id)


def received(upload: FileStorage) -> Source:
    """The name that the browser sent is only ever shown. The file gets one of ours."""
    path = state().new_folder() / "upload"
    upload.save(path)
    return Source(re.split(r"[\\/]", upload.filename or "")[-1][:200], path)
