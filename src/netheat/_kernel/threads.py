"""Spreads work over threads that live for one call, so a fork or another caller shares nothing."""

import os
import threading

from netheat._kernel.core import HUGE_PAGE, Evaluation

# Starting a thread costs about as much as computing 50,000 elements.
_LEAST_PER_THREAD = 1 << 17
# One page of results: two threads that fault in the same page both zero it.
_SPAN = HUGE_PAGE // 8


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def run(evaluation: Evaluation, threads: int | None) -> list[slice]:
    """Compute the whole evaluation; return the spans that hold unsettled elements."""
    count = evaluation.size // _LEAST_PER_THREAD
    if count < 2:
        return [slice(0, evaluation.size)] if evaluation.run(0, evaluation.size) else []
    count = min(count, threads or usable_cores())
    rounds = -(-evaluation.size // (_SPAN * count))
    step = _SPAN if rounds > 4 else -(-evaluation.size // (rounds * count * 64)) * 64
    starts = list(range(0, evaluation.size, step))[::-1]
    unsettled: list[slice] = []

    def work() -> None:
        while True:
            try:
                start = starts.pop()
            except IndexError:
                return
            if evaluation.run(start, start + step):
                unsettled.append(slice(start, start + step))

    helpers = []
    for _ in range(count - 1):
        helper = threading.Thread(target=work, name="netheat-kernel")
        try:
            helper.start()
        except RuntimeError:  # no more threads to be had: the rest take the load
            break
        helpers.append(helper)
    try:
        work()
    finally:
        starts.clear()
        for helper in helpers:
            helper.join()
    return unsettled
