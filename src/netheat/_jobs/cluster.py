"""Runs a run's files on Dask distributed. Workers must see the same paths as this process."""

import hashlib
import importlib
import logging
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from netheat._errors import NetheatError
from netheat._i18n import Message, quoted
from netheat._jobs.delivery import Distribute, Task
from netheat._jobs.stream import ScreenOutcome
from netheat._kernel.threads import usable_cores

_SECONDS_TO_CONNECT = 10
_SECONDS_FOR_A_WORKER = 60
_SECONDS_FOR_A_RESTART = 20
_CODE = (".py", ".toml")


@contextmanager
def connect(address: str) -> Iterator[Distribute]:
    """`address` is a scheduler's, or "local" to start a cluster on loopback."""
    try:
        import distributed
    except ImportError:
        raise NetheatError(
            Message(
                'a cluster needs Dask; install netheat with its extra: pip install ".[cluster]"'
            )
        ) from None
    dask: Any = distributed
    with ExitStack() as stack:
        try:
            target = address
            if address == "local":
                target = stack.enter_context(
                    dask.LocalCluster(
                        n_workers=usable_cores(),
                        threads_per_worker=1,
                        host="127.0.0.1",
                        dashboard_address=None,
                        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
                        silence_logs=logging.CRITICAL,
                    )
                )
            client = stack.enter_context(dask.Client(target, timeout=_SECONDS_TO_CONNECT))
            client.wait_for_workers(1, timeout=_SECONDS_FOR_A_WORKER)
        except (OSError, ValueError):
            message = Message(
                "no scheduler with workers answers at {address}; check that it runs",
                address=quoted(address),
            )
            raise NetheatError(message) from None
        _check_workers(client)
        yield partial(_distribute, client)


def _stamper() -> Callable[[], tuple[str, str]]:
    """A nested function travels whole, so it runs on a worker with any netheat or none."""

    def stamp() -> tuple[str, str]:
        """The version, and a digest of the code: builds between releases share a version."""
        try:
            netheat = importlib.import_module("netheat")
        except ImportError:
            return "—", ""
        files = (each for each in Path(netheat.__path__[0]).rglob("*") if each.suffix in _CODE)
        texts = sorted(each.read_bytes().replace(b"\r", b"") for each in files)
        return netheat.__version__, hashlib.sha256(b"".join(texts)).hexdigest()[:7]

    return stamp


def _check_stamp(worker: str, theirs: tuple[str, str], ours: tuple[str, str]) -> None:
    if theirs != ours:
        raise NetheatError(
            Message(
                "the worker {address} runs another version of netheat: {theirs}, and not {ours}; "
                "install the same on every worker",
                address=worker,
                theirs=" ".join(theirs).strip(),
                ours=" ".join(ours),
            )
        )


def _check_workers(client: Any) -> None:
    ours = _stamper()()
    for worker, theirs in client.run(_stamper(), on_error="ignore").items():
        _check_stamp(worker, tuple(theirs), ours)


def _if_stamped(ours: tuple[str, str], task: Task) -> ScreenOutcome:
    """A worker may join after the others were checked."""
    from distributed import get_worker

    _check_stamp(get_worker().address, _stamper()(), ours)
    return task()


def _attempt(task: Task) -> ScreenOutcome | NetheatError:
    """A refusal comes back as a value, so that the worker logs no traceback for it."""
    try:
        return task()
    except NetheatError as error:
        return error


def _outcome_of(future: Any, client: Any) -> ScreenOutcome | NetheatError:
    """Dask itself waits for a new worker for ever."""
    seen = time.monotonic()
    while time.monotonic() - seen < _SECONDS_FOR_A_RESTART:
        try:
            outcome: ScreenOutcome | NetheatError = future.result(timeout=1)
        except TimeoutError:
            if future.status == "error":
                raise
            seen = time.monotonic() if client.nthreads() else seen
        else:
            return outcome
    return NetheatError(
        Message(
            "the cluster's last worker has died, and none took its place in {seconds} s; "
            "start workers and run again",
            seconds=_SECONDS_FOR_A_RESTART,
        )
    )


def _distribute(client: Any, tasks: Sequence[Task]) -> Iterator[ScreenOutcome]:
    # Dask reruns the task of a worker that dies; a task writes its part whole, so that is safe.
    checked = partial(_if_stamped, _stamper()())
    futures = [client.submit(_attempt, partial(checked, task), pure=False) for task in tasks][::-1]
    try:
        while futures:
            try:
                outcome = _outcome_of(futures[-1], client)
                futures.pop()
            except Exception as error:
                message = Message(
                    "the cluster failed ({text}); check that its workers have this "
                    "netheat and see the same files",
                    text=type(error).__name__,
                )
                raise NetheatError(message) from error
            if isinstance(outcome, NetheatError):
                raise outcome
            yield outcome
    finally:
        for future in futures:
            future.cancel()
