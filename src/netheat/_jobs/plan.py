"""Reads every file's header before anything is written, so that most refusals come at once."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import cycle
from typing import NamedTuple

from netheat._errors import NetheatError, message_of
from netheat._i18n import Message, joined
from netheat._jobs.delivery import Destination, Distribute, Planned
from netheat._jobs.stream import LEFT_OPEN, FileTask, Opened
from netheat._kernel.threads import usable_cores
from netheat._questions import Question, Setting
from netheat._screening.output_columns import OutputColumns

_MOST_CELLS_KEPT, _MOST_FILES_KEPT = 500, 2500
_FILES_PER_WORKER, _MOST_WORKERS = 60, 4  # fewer files do not repay a process's start


class Seen(NamedTuple):
    columns: OutputColumns
    opened: Opened = ()


def _look(task: FileTask, format_name: str, keep: bool) -> Seen | Message:
    """Of many files a certificate stays open for its turn, and a journal is read again."""
    try:
        opened = task.open()
    except NetheatError as error:
        return message_of(error)
    columns = OutputColumns(task.options, format_name)
    for _, screener in opened:
        columns.include(screener)
    cells = sum(each.table.head.height * each.table.head.width for _, each in opened)
    small = cells <= _MOST_CELLS_KEPT or not task.among_others
    return Seen(columns, opened if keep and small else ())


def _look_in_worker(task: FileTask, format_name: str) -> Seen | Message:
    seen = _look(task, format_name, len(LEFT_OPEN) < _MOST_FILES_KEPT)
    if isinstance(seen, Message):
        return seen
    LEFT_OPEN[task.source.name] = seen.opened
    return Seen(seen.columns)


@contextmanager
def planned(
    tasks: Sequence[FileTask],
    to: Destination,
    refused: list[Message] | None,
    scheduler: str | None,
    spread: bool,
) -> Iterator[tuple[list[Planned], Distribute | None]]:
    """Files that are refused go to `refused`; with None, the first ends the run."""
    count = min(usable_cores(), _MOST_WORKERS, len(tasks) // _FILES_PER_WORKER) if spread else 0
    if scheduler:
        from netheat._jobs.cluster import connect

        with connect(scheduler) as distribute:
            looks = (_look(task, to.format, False) for task in tasks)
            yield list(_plan(tasks, looks, to, refused).values()), distribute
    elif count > 1:
        from netheat._jobs.workers import on_workers, started

        with started(count) as workers:
            calls = (partial(_look_in_worker, task, to.format) for task in tasks)
            plan = _plan(tasks, on_workers(cycle(workers), calls), to, refused)
            yield list(plan.values()), partial(on_workers, [workers[at % count] for at in plan])
    else:
        looks = (_look(task, to.format, at < _MOST_FILES_KEPT) for at, task in enumerate(tasks))
        yield list(_plan(tasks, looks, to, refused).values()), None


def _plan(
    tasks: Sequence[FileTask],
    looks: Iterator[Seen | Message],
    to: Destination,
    refused: list[Message] | None,
) -> dict[int, Planned]:
    """By each file's place among `tasks`."""
    united, plan = OutputColumns(tasks[0].options, to.format), {}
    for at, (task, seen) in enumerate(zip(tasks, looks, strict=True)):
        if not isinstance(seen, Message):
            united.merge(seen.columns)
            layout = seen.columns if to.is_folder else united
            plan[at] = Planned(task, layout, seen.opened, refused is not None)
        elif refused is None:
            raise NetheatError(_with_offer(seen) if tasks[1:] else seen)
        else:
            refused.append(seen)
            united.tables += 1  # a program can count on the column `source`
    if not plan:
        raise NetheatError(joined((refused or [])[:20], "\n"))
    # Rows for a program, with no certificates to audit, are not slowed by a summary.
    if to.format in ("xlsx", "table") or united.audited:
        return {at: x._replace(task=replace(x.task, aggregated=True)) for at, x in plan.items()}
    return plan


def _with_offer(refusal: Message) -> Message:
    offer = Question(
        "refused-file",
        Message("Nothing was written"),
        Setting("keep_going", True, meaning=Message("to do the other files")),
    )
    return joined([refusal, offer], ". ")
