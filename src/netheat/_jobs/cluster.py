"""Runs a run's files on Dask distributed. Workers must see the same paths as this process."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any

from netheat._errors import NetheatError
from netheat._i18n import Message, quoted
from netheat._jobs.delivery import Distribute, Task
from netheat._jobs.stream import ScreenOutcome
from netheat._kernel.threads import usable_cores

_SECONDS_TO_CONNECT = 10
_SECONDS_FOR_A_WORKER = 60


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
        yield partial(_distribute, client)


def _attempt(task: Task) -> ScreenOutcome | NetheatError:
    """A refusal comes back as a value, so that the worker logs no traceback for it."""
    try:
        return task()
    except NetheatError as error:
        return error


def _distribute(client: Any, tasks: Sequence[Task]) -> Iterator[ScreenOutcome]:
    # Dask reruns the task of a worker that dies; a task writes its part whole, so that is safe.
    futures = [client.submit(_attempt, task, pure=False) for task in tasks][::-1]
    try:
        while futures:
            try:
                outcome = futures.pop().result()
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
