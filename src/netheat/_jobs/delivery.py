"""Screens files to one output or to a folder, in this process or on a cluster."""

import pickle
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from netheat._errors import NetheatError, message_of
from netheat._files.os_errors import explained
from netheat._files.output import refuse_to_replace, scratch_folder, whole_file, whole_folder
from netheat._i18n import Message, quoted
from netheat._jobs.outcome import Progress, unobserved
from netheat._jobs.stream import LEFT_OPEN, FileTask, Opened, ScreenOutcome, stream
from netheat._screening.output_columns import OutputColumns
from netheat._writing.formats import make_writer
from netheat._writing.writers import Writer

if TYPE_CHECKING:  # a run with no summary does not load it
    from netheat._reports.summary.summary import Summary

Task = Callable[..., ScreenOutcome]  # may be given a Progress
# Runs tasks elsewhere, and yields their outcomes in order.
Distribute = Callable[[Sequence[Task]], Iterator[ScreenOutcome]]


@dataclass(frozen=True)
class Destination:
    format: str
    path: Path | None = None
    is_folder: bool = False
    stream: BinaryIO | None = None  # instead of a path
    from_afar: bool = False  # other machines write its parts

    @contextmanager
    def open(self) -> Iterator[BinaryIO]:
        if self.stream is not None:
            with explained(Message("standard output")):
                yield self.stream
                self.stream.flush()
        else:
            assert self.path is not None
            with whole_file(self.path, durable=False) as file:
                yield file


class Planned(NamedTuple):
    task: FileTask
    layout: OutputColumns
    opened: Opened = ()  # where that saves reading it twice
    keep_going: bool = False

    def open(self) -> Opened:
        return self.opened or LEFT_OPEN.pop(self.task.source.name, ()) or self.task.open()

    def write(self, path: Path, into: Callable[[BinaryIO], ScreenOutcome]) -> ScreenOutcome:
        """A file that is refused halfway leaves none of its rows. A failing disk ends the run."""
        try:
            with whole_file(path, durable=False) as file:
                return into(file)
        except NetheatError as error:
            if not self.keep_going or isinstance(error.__context__, OSError):
                raise
            return ScreenOutcome(refused=[message_of(error)])


def deliver(
    plan: Sequence[Planned],
    to: Destination,
    summary: "Summary | None",
    progress: Progress,
    distribute: Distribute | None,
) -> Iterator[ScreenOutcome]:
    """Yields each file's outcome, which the caller adds to `summary`.

    The output takes its name once the last is taken.
    """
    shares = [partial(_share_of, progress, number, len(plan)) for number in range(len(plan))]
    if to.is_folder:
        return _to_folder(plan, to, shares, distribute)
    return _to_one_output(plan, to, summary, shares, distribute)


def _share_of(progress: Progress, number: int, count: int, share: float) -> None:
    progress((number + share) / count)


def _to_one_output(
    plan: Sequence[Planned],
    to: Destination,
    summary: "Summary | None",
    shares: Sequence[Progress],
    distribute: Distribute | None,
) -> Iterator[ScreenOutcome]:
    layout = plan[0].layout
    writer = make_writer(to.format, layout.fields, layout.options.lang)
    with to.open() as file, writer.into(file):
        if distribute is None and not plan[0].keep_going:
            for each, share in zip(plan, shares, strict=True):
                yield stream(each.task, each.open(), layout, writer, writer.write, share)
        else:
            yield from _in_parts(plan, to, writer, shares, distribute)
        _add_summary(writer, summary)


def _in_parts(
    plan: Sequence[Planned],
    to: Destination,
    writer: Writer,
    shares: Sequence[Progress],
    distribute: Distribute | None,
) -> Iterator[ScreenOutcome]:
    with scratch_folder(_place_for_parts(to)) as folder:
        parts = [folder / str(number) for number in range(len(plan))]
        tasks = [
            partial(_encode_part, each, to.format, part)
            for each, part in zip(plan, parts, strict=True)
        ]
        for part, outcome in zip(parts, _run(tasks, shares, distribute), strict=True):
            if not outcome.refused:
                with part.open("rb") as batches:
                    while batches.peek(1):
                        writer.write(pickle.load(batches))
                part.unlink()
            yield outcome


def _add_summary(writer: Writer, summary: "Summary | None") -> None:
    if summary:
        from netheat._reports.summary.workbook import add_summary
        from netheat._writing.xlsx import XlsxWriter

        if isinstance(writer, XlsxWriter):
            add_summary(writer, summary)


def _place_for_parts(to: Destination) -> Path:
    """Workers see the output's folder."""
    if to.from_afar or (to.path and (to.path.is_file() or not to.path.exists())):
        return to.path.parent if to.path else Path.cwd()
    return Path(tempfile.gettempdir())


def _run(
    tasks: Sequence[Task], shares: Sequence[Progress], distribute: Distribute | None
) -> Iterator[ScreenOutcome]:
    here = (task(share) for task, share in zip(tasks, shares, strict=True))
    return distribute(tasks) if distribute else here


def _encode_part(
    planned: Planned, format_name: str, part: Path, progress: Progress = unobserved
) -> ScreenOutcome:
    task, layout = planned.task, planned.layout
    writer = make_writer(format_name, layout.fields, task.options.lang)

    def into(file: BinaryIO) -> ScreenOutcome:
        def emit(encoded: object) -> None:
            pickle.dump(bytes(encoded) if isinstance(encoded, memoryview) else encoded, file)

        return stream(task, planned.open(), layout, writer, emit, progress)

    return planned.write(part, into)


def _to_folder(
    plan: Sequence[Planned],
    to: Destination,
    shares: Sequence[Progress],
    distribute: Distribute | None,
) -> Iterator[ScreenOutcome]:
    assert to.path is not None
    targets = [to.path / f"{each.task.source.stem}.{to.format}" for each in plan]
    _check_targets(targets, [each.task.source.path for each in plan])
    with whole_folder(to.path) as folder:
        tasks = [
            partial(_write_file, each, to.format, folder / target.name)
            for each, target in zip(plan, targets, strict=True)
        ]
        yield from _run(tasks, shares, distribute)


def _check_targets(targets: Sequence[Path], inputs: Sequence[Path]) -> None:
    seen = set()
    for target in targets:
        if target.exists():
            refuse_to_replace(target, inputs)
        if target.name.casefold() in seen:
            raise NetheatError(
                Message(
                    "two inputs would both be written as {name}; rename one, or write to one file",
                    name=quoted(target.name),
                )
            )
        seen.add(target.name.casefold())


def _write_file(
    planned: Planned, format_name: str, path: Path, progress: Progress = unobserved
) -> ScreenOutcome:
    task, layout = planned.task, planned.layout
    writer = make_writer(format_name, layout.fields, task.options.lang)

    def into(file: BinaryIO) -> ScreenOutcome:
        with writer.into(file):
            outcome = stream(task, planned.open(), layout, writer, writer.write, progress)
            if task.aggregated:
                from netheat._reports.summary.summary import Summary

                names = [task.source.name]
                _add_summary(writer, Summary(outcome.totals, task.options, names, task.group_by))
        return outcome

    return planned.write(path, into)
