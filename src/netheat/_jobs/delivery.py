"""Screens files to one output or to a folder, in this process or on a cluster."""

import pickle
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import BinaryIO, NamedTuple, Protocol

from netheat._errors import NetheatError
from netheat._files.os_errors import blamed_on
from netheat._files.output import refuse_to_replace, scratch_folder, whole_file, whole_folder
from netheat._i18n import Message, quoted
from netheat._jobs.stream import Job, stream
from netheat._reading.ceilings import check_excel_rows
from netheat._screening.output_columns import OutputColumns
from netheat._screening.screener import Screener
from netheat._screening.totals.tally import Totals
from netheat._writing.formats import make_writer

_ROWS_THAT_MAY_BE_SKIPPED = 100  # the writer has the exact count

Task = Callable[[], Totals]
# Runs tasks elsewhere, and yields their outcomes in order.
Distribute = Callable[[Sequence[Task]], Iterator[Totals]]


class Observer(Protocol):
    def opened(self, job: Job, screener: Screener) -> None: ...
    def progress(self, share: float) -> None: ...
    def finished(self, job: Job, outcome: Totals) -> None: ...


@dataclass(frozen=True)
class Destination:
    path: Path | None  # None for standard output
    format: str
    is_folder: bool = False


class _Plan(NamedTuple):
    jobs: Sequence[Job]
    layouts: Sequence[OutputColumns]
    destination: Destination
    observer: Observer
    distribute: Distribute | None
    only: Screener | None  # the one file, already open


def run(
    jobs: Sequence[Job],
    destination: Destination,
    observer: Observer,
    distribute: Distribute | None = None,
) -> Totals:
    """Every file's header is read before anything is written, so most refusals come at once."""
    united = OutputColumns(jobs[0].options, with_source=len(jobs) > 1)
    layouts = [OutputColumns(job.options) if destination.is_folder else united for job in jobs]
    rows = 0
    for job, layout in zip(jobs, layouts, strict=True):
        screener = job.open()
        if destination.format == "xlsx":
            rows = _count_for_excel(job, screener, 0 if destination.is_folder else rows)
        layout.include(screener)
        observer.opened(job, screener)
    only = screener if len(jobs) == 1 else None  # a workbook stays in memory while it is open

    total = Totals()
    deliver = _to_folder if destination.is_folder else _to_one_output
    for number, outcome in enumerate(
        deliver(_Plan(jobs, layouts, destination, observer, distribute, only))
    ):
        total.tally.merge(outcome.tally)
        total.fleet.merge(outcome.fleet)
        observer.progress((number + 1) / len(jobs))
        observer.finished(jobs[number], outcome)
    return total


def _count_for_excel(job: Job, screener: Screener, rows: int) -> int:
    """A full sheet takes minutes to write, so too many rows are refused beforehand."""
    with blamed_on(job.source.name):
        for load in screener.table.batches():
            frame = load().frame
            rows += frame.height - min(column.null_count() for column in frame)
            check_excel_rows(rows - _ROWS_THAT_MAY_BE_SKIPPED)
    return rows


def _share_of(observer: Observer, number: int, count: int) -> Callable[[float], None]:
    return lambda share: observer.progress((number + share) / count)


def _to_one_output(plan: _Plan) -> Iterator[Totals]:
    jobs, layouts, destination, observer, distribute, only = plan
    layout, path = layouts[0], destination.path
    writer = make_writer(destination.format, layout.fields, layout.options.lang)
    output: AbstractContextManager[BinaryIO] = (
        whole_file(path) if path else nullcontext(sys.stdout.buffer)
    )
    with output as file, writer.into(file):
        if distribute is None:
            for number, job in enumerate(jobs):
                yield stream(
                    job,
                    only or job.open(),
                    layout,
                    writer,
                    writer.write,
                    _share_of(observer, number, len(jobs)),
                )
            return
        with scratch_folder(path.parent if path else Path.cwd()) as folder:
            parts = [folder / str(number) for number in range(len(jobs))]
            tasks = [
                partial(_encode_part, job, layout, destination.format, part)
                for job, part in zip(jobs, parts, strict=True)
            ]
            for part, outcome in zip(parts, distribute(tasks), strict=True):
                with part.open("rb") as batches:
                    while batches.peek(1):
                        writer.write(pickle.load(batches))
                part.unlink()
                yield outcome


def _encode_part(job: Job, layout: OutputColumns, format_name: str, part: Path) -> Totals:
    writer = make_writer(format_name, layout.fields, job.options.lang)
    with whole_file(part) as file:

        def emit(encoded: object) -> None:
            pickle.dump(bytes(encoded) if isinstance(encoded, memoryview) else encoded, file)

        return stream(job, job.open(), layout, writer, emit)


def _to_folder(plan: _Plan) -> Iterator[Totals]:
    jobs, layouts, destination, observer, distribute, only = plan
    assert destination.path is not None
    targets = [destination.path / f"{job.source.stem}.{destination.format}" for job in jobs]
    seen = set()
    for target in targets:
        if target.exists():
            refuse_to_replace(target, [job.source.path for job in jobs])
        if target.name.casefold() in seen:
            raise NetheatError(
                Message(
                    "two inputs would both be written as {name}; rename one, or write to one file",
                    name=quoted(target.name),
                )
            )
        seen.add(target.name.casefold())
    with whole_folder(destination.path) as folder:
        tasks = [
            partial(_write_file, job, layout, destination.format, folder / target.name)
            for job, layout, target in zip(jobs, layouts, targets, strict=True)
        ]
        here = (
            task(only, _share_of(observer, number, len(jobs))) for number, task in enumerate(tasks)
        )
        yield from distribute(tasks) if distribute else here


def _write_file(
    job: Job,
    layout: OutputColumns,
    format_name: str,
    path: Path,
    screener: Screener | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> Totals:
    writer = make_writer(format_name, layout.fields, job.options.lang)
    with whole_file(path) as file, writer.into(file):
        return stream(job, screener or job.open(), layout, writer, writer.write, progress)
