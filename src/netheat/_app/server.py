"""Starts the server on this computer only, or finds the one that is running."""

import http.client
import json
import logging
import re
import secrets
import shutil
import socket
import tempfile
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from waitress.server import create_server
from werkzeug.datastructures import FileStorage
from werkzeug.test import stream_encode_multipart

from netheat._app.site import make_site
from netheat._app.state import MOST_UPLOAD, TOO_LARGE, State
from netheat._errors import NetheatError
from netheat._files.os_errors import explained
from netheat._files.output import whole_file
from netheat._i18n import Message
from netheat._jobs.inputs import open_sources
from netheat._store.settings import Store, settings_folder

HOST = "127.0.0.1"
_SCRATCH = "netheat-page-"


def open_page(
    files: Sequence[str], port: int, lang: str, show: Callable[[str, bool], None]
) -> None:
    """`show` gets the address, and whether this call serves it; it then returns on a stop."""
    store = Store(settings_folder())
    running = _running(store)
    if running and port in (0, running[0]):
        show(_address_with(files, *running), False)
        return
    with tempfile.TemporaryDirectory(prefix=_SCRATCH, ignore_cleanup_errors=True) as scratch:
        state = State(store, Path(scratch), lang)
        with (
            _serving(state, port) as address,
            _announced(state, *address),
            suppress(KeyboardInterrupt),
        ):
            show(_address_with(files, *address), True)
            while not state.stopped.wait(0.3):  # on Windows an endless wait ignores Ctrl-C
                pass
        state.cancel_all()


@contextmanager
def _serving(state: State, port: int) -> Iterator[tuple[int, str]]:
    try:
        listener = socket.create_server((HOST, port))
    except OSError:
        raise NetheatError(
            Message("port {number} is taken or forbidden; choose another", number=port)
        ) from None
    port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    site = make_site(state, f"{HOST}:{port}", token)
    server = create_server(
        site,
        sockets=[listener],
        threads=8,
        ident="netheat",
        max_request_body_size=MOST_UPLOAD + (1 << 20),
    )
    threading.Thread(target=server.run, daemon=True).start()
    try:
        yield port, token
    finally:
        server.task_dispatcher.shutdown(timeout=2)  # the page that asked to stop gets its answer


@contextmanager
def _announced(state: State, port: int, token: str) -> Iterator[None]:
    """Tells a second start where this one is. A read-only settings folder costs only that."""
    path = state.store.folder / "running.json"
    text = json.dumps({"format": 1, "port": port, "token": token, "scratch": state.scratch.name})
    with suppress(OSError, NetheatError):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch(0o600)  # the token is for this user alone
        with whole_file(path) as file:
            file.write(text.encode())
    try:
        yield
    finally:
        with suppress(OSError):
            if path.read_text(encoding="utf-8") == text:
                path.unlink()


def _running(store: Store) -> tuple[int, str] | None:
    """Also removes the uploads of a server that was killed."""
    try:
        found = json.loads((store.folder / "running.json").read_text(encoding="utf-8"))
        port, token, scratch = int(found["port"]), str(found["token"]), str(found["scratch"])
    except (OSError, ValueError, KeyError, TypeError):
        return None
    if _answers(port, token):
        return port, token
    if re.fullmatch(rf"{_SCRATCH}\w+", scratch):
        shutil.rmtree(Path(tempfile.gettempdir(), scratch), ignore_errors=True)
    return None


def _answers(port: int, token: str) -> bool:
    try:
        with closing(http.client.HTTPConnection(HOST, port, timeout=3)) as connection:
            connection.request("GET", f"/{token}/alive")
            return connection.getresponse().read(20) == b"netheat"
    except (OSError, ValueError, OverflowError, http.client.HTTPException):
        return False


def _address_with(files: Sequence[str], port: int, token: str) -> str:
    """The files are uploaded as a browser would, since no route takes a path."""
    path = f"/{token}/"
    if files:
        with ExitStack() as stack:
            uploads = []
            for source in stack.enter_context(open_sources(files)):
                with explained(source.name):
                    uploads.append(
                        FileStorage(
                            stack.enter_context(source.path.open("rb")), Path(source.name).name
                        )
                    )
            body, length, boundary = stream_encode_multipart({"files": uploads})
            if length > MOST_UPLOAD:
                raise NetheatError(TOO_LARGE)
            kind = f'multipart/form-data; boundary="{boundary}"'
            connection = stack.enter_context(closing(http.client.HTTPConnection(HOST, port)))
            connection.request(
                "POST", f"{path}files", body, {"Content-Type": kind, "Content-Length": str(length)}
            )
            path = connection.getresponse().getheader("Location", path)
    return f"http://{HOST}:{port}{path}"
