"""The progress bar of a long job."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

_STEPS = 1000


@contextmanager
def progress_bar() -> Iterator[Callable[[float], None]]:
    """On a terminal, a bar that appears at the first share below 1 and goes away at 1."""
    if not sys.stderr.isatty():
        yield lambda share: None
        return
    bar, shown = click.progressbar(length=_STEPS, file=sys.stderr), ""

    def update(share: float) -> None:
        nonlocal shown
        text = ""
        if share < 1:
            bar.make_step(int(share * _STEPS) - bar.pos)
            text = bar.format_progress_line()
        if text != shown:
            print(f"\r{text.ljust(len(shown))}\r", end="", file=sys.stderr, flush=True)
            shown = text

    try:
        yield update
    finally:
        update(1)
