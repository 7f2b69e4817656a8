"""Processes that share many small files among this machine's cores.

Reading a certificate is Python's work, which threads cannot share. A worker ends with its input,
so none outlives the run, and it never imports the caller's script as multiprocessing would.
"""

import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from netheat._errors import NetheatError
from netheat._i18n import Message

Value = TypeVar("Value")


class Worker:
    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"POLARS_MAX_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
        )
        self.turns = ThreadPoolExecutor(1)

    def call(self, function: Callable[[], Value]) -> Value:
        assert self._process.stdin
        assert self._process.stdout
        try:
            pickle.dump(function, self._process.stdin)
            self._process.stdin.flush()
            value, error = pickle.load(self._process.stdout)
        except (EOFError, OSError):
            cause = Message("a helper process ended early; free some memory, and run again")
            raise NetheatError(cause) from None
        if error:
            raise error
        return value  # type: ignore[no-any-return]

    def stop(self) -> None:
        self.turns.shutdown(wait=False, cancel_futures=True)
        self._process.kill()
        self.turns.shutdown()
        with suppress(OSError), self._process:
            pass


@contextmanager
def started(count: int) -> Iterator[list[Worker]]:
    workers: list[Worker] = []
    try:
        workers.extend(Worker() for _ in range(count))
        yield workers
    finally:
        for each in workers:
            each.stop()


def on_workers(homes: Iterable[Worker], calls: Iterable[Callable[[], Value]]) -> Iterator[Value]:
    """Each call runs on its own worker. Values come in order."""
    pending = [home.turns.submit(home.call, each) for home, each in zip(homes, calls, strict=False)]
    pending.reverse()
    while pending:
        yield pending.pop().result()


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the run hears Ctrl-C, and ends its workers
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    with suppress(EOFError, OSError):
        while True:
            function = pickle.load(sys.stdin.buffer)
            answer: tuple[Any, BaseException | None]
            try:
                answer = function(), None
            except Exception as error:
                answer = None, error
            pickle.dump(answer, answers)
            answers.flush()


if __name__ == "__main__":
    _serve()
