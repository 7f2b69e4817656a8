"""The site: who may reach it, and the routes that all its pages share."""

import importlib
import pkgutil
import secrets
from collections.abc import Iterable
from contextlib import suppress
from pathlib import PurePath
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import (
    Blueprint,
    Flask,
    Response,
    abort,
    g,
    render_template,
    request,
    send_file,
    url_for,
)
from jinja2 import StrictUndefined
from werkzeug.exceptions import HTTPException
from werkzeug.wrappers import Response as Redirect

from netheat._app import buttons, pages, view
from netheat._app.state import MOST_UPLOAD, TOO_LARGE, State
from netheat._app.wording import translator
from netheat._errors import NetheatError, message_of, own_fault
from netheat._files.settings import BOOLEAN, DATE, LIST
from netheat._i18n import LANGUAGES, Message, joined
from netheat._jobs.settings import check_settings
from netheat._store.settings import PAGE, PAGE_FORMAT
from netheat._version import __version__

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self' blob:; connect-src 'self'; form-action 'self'; base-uri 'none'; "
    "frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",  # the address holds the token
    "Cache-Control": "no-store",
}
# Not left to the system: Windows' registry may call a script plain text, which no browser runs.
_TYPES = {
    ".js": "text/javascript",
    ".css": "text/css",
    ".html": "text/html",
    ".png": "image/png",
    ".svg": "image/svg+xml",
}
_REFUSED = Message("Start netheat again, and use the address that it opens.")

shared = Blueprint("shared", __name__)


def make_site(state: State, host: str, token: str) -> WSGIApplication:
    if (stored := state.store.page().get("lang")) in LANGUAGES:
        state.lang = stored
    site = Flask(__name__)
    site.config.update(
        STATE=state,
        MAX_CONTENT_LENGTH=MOST_UPLOAD,
        MAX_FORM_MEMORY_SIZE=32 << 20,
        MAX_FORM_PARTS=10_000,
    )
    site.jinja_env.finalize, site.jinja_env.undefined = view.in_words, StrictUndefined
    site.jinja_env.trim_blocks = site.jinja_env.lstrip_blocks = True
    site.jinja_env.globals.update(
        Message=Message,
        joined=joined,
        version=__version__,
        MOST_UPLOAD=MOST_UPLOAD,
        TOO_LARGE=TOO_LARGE,
        KINDS={LIST: "list", BOOLEAN: "boolean", DATE: "date"},
        buttons=buttons,
        damages=lambda: check_settings(state.store),
    )
    site.jinja_env.filters["as_seen"] = view.as_seen
    site.register_blueprint(shared)
    for module in pkgutil.iter_modules(pages.__path__, f"{pages.__name__}."):
        if blueprint := getattr(importlib.import_module(module.name), "pages", None):
            site.register_blueprint(blueprint)

    def guarded(environ: WSGIEnvironment, start: StartResponse) -> Iterable[bytes]:
        """The token is the first part of every path. A cookie would also go to other ports."""
        given, _, rest = environ["PATH_INFO"].removeprefix("/").partition("/")
        if (
            environ.get("HTTP_HOST") == host
            and environ.get("HTTP_ORIGIN", f"http://{host}") == f"http://{host}"
            and secrets.compare_digest(given.encode(), token.encode())
        ):
            return site(environ | {"SCRIPT_NAME": f"/{token}", "PATH_INFO": f"/{rest}"}, start)
        text = "\n".join(translator(lang)(_REFUSED) for lang in LANGUAGES)
        return Response(text, 403, _HEADERS, "text/plain")(environ, start)

    return guarded


@shared.before_app_request
def _choose_language() -> None:
    g.translate = translator(view.state().lang)


@shared.after_app_request
def _add_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    if "work" in g:  # where a reloaded page finds it again
        response.headers["X-Work"] = url_for("shared.work", id=g.work.id)
    if request.endpoint in ("static", "manual.page") and response.status_code == 200:
        response.mimetype = _TYPES.get(PurePath(request.path).suffix, response.mimetype or "")
    return response


@shared.app_errorhandler(Exception)
def _explain(error: Exception) -> tuple[str, int]:
    if isinstance(error, NetheatError):
        message, status = message_of(error), 422
    elif isinstance(error, HTTPException):
        gone = Message("this page is no longer here; open the file again")
        message, status = TOO_LARGE if error.code == 413 else gone, error.code or 400
    else:
        message, status = own_fault(error), 500
    whole = "X-Piece" not in request.headers
    return render_template("error.html" if whole else "piece.html", refusal=message), status


@shared.get("/alive")
def alive() -> Response:
    return Response("netheat", mimetype="text/plain")


@shared.post("/language")
def language() -> Redirect:
    if request.form["lang"] in LANGUAGES:
        state = view.state()
        state.lang = request.form["lang"]
        with suppress(NetheatError), state.store.editing(PAGE, PAGE_FORMAT) as page:
            page["lang"] = state.lang
    return view.back()


@shared.post("/stop")
def stop() -> str:
    """Browsers do not let a page close its own tab."""
    page = render_template("stopped.html")
    view.state().stopped.set()
    return page


@shared.route("/work/<id>", methods=["GET", "POST"])
def work(id: str) -> str:
    found = view.state().works.get(id) or abort(404)
    found.cancelled |= request.method == "POST"
    return view.piece_of(found)


@shared.get("/download/<id>")
def download(id: str) -> Response:
    path, name = view.state().downloads.get(id) or abort(404)
    picture = "image/png" if path.suffix == ".png" else None
    return send_file(path, picture, as_attachment=not picture, download_name=name)
