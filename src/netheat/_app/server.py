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
import time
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
from netheat._store.settings import Store

HOST = "127.0.0.1"
_SCRATCH = "netheat-page-"
_PATIENCE, _LONGEST_START = 10, 15  # seconds


def open_page(
    files: Sequence[str], port: int, lang: str, show: Callable[[str, bool], None]
) -> None:
    """`show` gets the address, and whether this call serves it; it then returns on a stop."""
    store, state = Store(), None
    with ExitStack() as stack:
        with _starting_alone(store.folder):
            address = _running(store)
            if not address or port not in (0, address[0]):
                scratch = tempfile.TemporaryDirectory(prefix=_SCRATCH, ignore_cleanup_errors=True)
                state = State(store, Path(stack.enter_context(scratch)), lang)
                stack.callback(state.cancel_all)
                address = stack.enter_context(_serving(state, port))
                stack.enter_context(_announced(state, *address))
                stack.enter_context(suppress(KeyboardInterrupt))
        show(_address_with(files, *address), state is not None)
        while state and not state.stopped.wait(0.3):  # on Windows an endless wait ignores Ctrl-C
            pass


@contextmanager
def _starting_alone(folder: Path) -> Iterator[None]:
    """Of two starts at once, the second waits until the first can be found."""
    mark = folder / "starting"
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        while True:
            with suppress(FileExistsError):
                mark.mkdir()
                break
            with suppress(FileNotFoundError):
                if abs(time.time() - mark.stat().st_mtime) > _LONGEST_START:  # it was killed
                    mark.rmdir()
            time.sleep(0.05)
    try:
        yield
    finally:
        with suppress(OSError):
            mark.rmdir()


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
        with closing(http.client.HTTPConnection(HOST, port, timeout=_PATIENCE)) as connection:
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
