"""The summary of some files or of a frame, with no table of results."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import polars as pl

from netheat._jobs.frames import is_dask_frame
from netheat._jobs.inputs import Source
from netheat._jobs.screen import GroupBy, headers_of
from netheat._jobs.stream import FileTask, ScreenOutcome
from netheat._notices import folded
from netheat._reports.summary.summary import Summary
from netheat._screening.options import Options
from netheat._screening.screener import Screened, Screener
from netheat._screening.totals.counter import FleetCounter
from netheat._screening.totals.tally import Tally, Totals


def survey(sources: Sequence[Source], options: Options, group_by: GroupBy) -> Summary:
    whole, headers = ScreenOutcome(), headers_of(group_by)
    for source in sources:
        task = FileTask(source, options, len(sources) > 1, True, headers)
        for part in _parts(task):
            whole.merge(part)
    names = [source.name for source in sources]
    return Summary(whole.totals, options, names, headers, folded([*dict.fromkeys(whole.notices)]))


def survey_frame(frame: Any, options: Options, group_by: GroupBy) -> Summary:
    return survey([Source("frame", Path(), frame=frame)], options, group_by)


def _parts(task: FileTask) -> Iterator[ScreenOutcome]:
    """Frames in turn are never all in memory, and a Dask frame is counted where it is."""
    frame = task.source.frame
    if isinstance(frame, pl.LazyFrame):
        yield from (_count_frame(task, batch) for batch in frame.collect_batches())
    elif isinstance(frame, Iterator | list | tuple):
        yield from (_count_frame(task, each) for each in frame)
    elif is_dask_frame(frame):
        import dask

        lazy: Any = dask
        count = lazy.delayed(partial(_count_frame, _with_frame(task, None)))
        yield from lazy.compute(*map(count, frame.to_delayed()))
    else:
        yield _count(task)


def _with_frame(task: FileTask, frame: Any) -> FileTask:
    return replace(task, source=replace(task.source, frame=frame))


def _count_frame(task: FileTask, frame: Any) -> ScreenOutcome:
    return _count(_with_frame(task, frame))


def _count(task: FileTask) -> ScreenOutcome:
    def totals_of(screener: Screener, counter: FleetCounter, screened: Screened) -> Totals:
        return Totals(Tally.of(screened), counter.count(screened, screener.problem_texts(screened)))

    outcome = ScreenOutcome()
    for name, screener in task.open():
        work = partial(totals_of, screener, FleetCounter(screener, name, task.group_by))
        for totals, _ in task.each_batch(name, screener, work, outcome):
            outcome.totals.merge(totals)
    return outcome
