"""Takes one file through the screener and a writer, a few batches at a time."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import polars as pl

from netheat._files.os_errors import blamed_on
from netheat._kernel.threads import usable_cores
from netheat._methods.flags import Flag
from netheat._reading.sources import Source, open_table
from netheat._reading.table import Batch, ReadOptions, as_text, by_position
from netheat._screening.options import Options
from netheat._screening.output_columns import OutputColumns
from netheat._screening.screener import Screener
from netheat._screening.totals.fleet import Fleet, FleetCounter, FleetOptions
from netheat._screening.totals.tally import Tally, Totals
from netheat._writing.writers import Rows, Writer

_MOST_THREADS = 4  # each holds a batch in memory

Item = TypeVar("Item")
Value = TypeVar("Value")


@dataclass(frozen=True)
class Job:
    """All that is needed to screen one file, here or on another machine."""

    source: Source
    read: ReadOptions
    options: Options
    fleet: FleetOptions | None = None

    def open(self) -> Screener:
        with blamed_on(self.source.name):
            table = open_table(self.source.path, replace(self.read, sheet=self.source.sheet))
            screener = Screener(table, self.options)
            self.fleet_counter(screener)  # an unknown column of groups fails now
        return screener

    def fleet_counter(self, screener: Screener) -> FleetCounter | None:
        return FleetCounter(screener, self.source.name, self.fleet) if self.fleet else None


def in_order(function: Callable[[Item], Value], items: Iterable[Item]) -> Iterator[Value]:
    """map() on threads, never more than a few items ahead."""
    count = min(usable_cores(), _MOST_THREADS)
    pending: deque[Future[Value]] = deque()
    pool = ThreadPoolExecutor(count)
    try:
        for item in items:
            pending.append(pool.submit(function, item))
            if len(pending) > count:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def stream(
    job: Job,
    screener: Screener,
    layout: OutputColumns,
    writer: Writer,
    emit: Callable[[Any], None],
    progress: Callable[[float], None] = lambda share: None,
) -> Totals:
    """`emit` gets each batch as the writer encodes it."""
    counter = job.fleet_counter(screener)
    positions = {name: index for index, name in enumerate(screener.names)}

    def work(load: Callable[[], Batch]) -> tuple[Any, float, Totals]:
        screened = screener.screen(load())
        frame, results = screened.batch.frame, screener.results(screened)

        columns = (
            [pl.repeat(job.source.name, frame.height, eager=True)] if layout.with_source else []
        )
        harmless = set()
        for name, (_, dtype) in layout.own.items():
            if name not in positions:
                columns.append(pl.repeat(None, frame.height, dtype=dtype, eager=True))
                continue
            column = frame[:, positions[name]]
            if not screened.batch.formula_like:
                harmless.add(len(columns))
            columns.append(column if column.dtype == dtype else as_text(column))
        columns += [results[each.name] for each in layout.added]
        estimates = screened.estimates
        rows = Rows(
            by_position(columns),
            estimates.in_btu,
            estimates.flagged(Flag.UNUSABLE),
            frozenset(harmless),
        )
        fleet = counter.count(screened, results["problem"]) if counter else Fleet()
        return (
            writer.encode(rows),
            screened.batch.progress,
            Totals(Tally.of(screened), fleet, screened.notices),
        )

    def screened_batches() -> Iterator[tuple[Any, float, Totals]]:
        with blamed_on(job.source.name):
            yield from in_order(work, screener.table.batches())

    outcome = Totals(notices=screener.opening_notices())
    for encoded, share, part in screened_batches():
        emit(encoded)
        outcome.tally.merge(part.tally)
        outcome.fleet.merge(part.fleet)
        outcome.notices.merge(part.notices)
        progress(share)
    return outcome
