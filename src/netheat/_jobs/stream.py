"""Takes one file through the screener and a writer, a few batches at a time."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from netheat._files.os_errors import blamed_on
from netheat._i18n import Message, located
from netheat._jobs.inputs import Source
from netheat._jobs.outcome import Outcome, Progress, unobserved
from netheat._kernel.threads import usable_cores
from netheat._notices import Notices
from netheat._reading.table import Batch
from netheat._screening.options import Options
from netheat._screening.output_columns import OutputColumns
from netheat._screening.screener import Screened, Screener
from netheat._screening.totals.tally import Tally, Totals
from netheat._screening.understanding import Use, understand
from netheat._writing.writers import Writer

if TYPE_CHECKING:  # a run with no summary does not load it
    from netheat._screening.totals.counter import FleetCounter

_MOST_THREADS = 4  # each holds a batch in memory
_THREADS_FOR_GROUPS = 2  # more would only wait for their totals to be added up

Item = TypeVar("Item")
Value = TypeVar("Value")
# Each table of a file under its name, such as "journal.xlsx [March]".
Opened = Sequence[tuple[str, Screener]]
# Only in a worker process: by name, the files that it has opened and has yet to screen.
LEFT_OPEN: dict[str, Opened] = {}


@dataclass(kw_only=True)
class ScreenOutcome(Outcome):
    totals: Totals = field(default_factory=Totals)
    refused: list[Message] = field(default_factory=list)  # why each file that is left out was

    def merge(self, other: "ScreenOutcome") -> None:
        self.totals.merge(other.totals)
        self.notices += other.notices
        self.refused += other.refused
        for each in other.understood:
            self.add_understanding(each)


@dataclass(frozen=True)
class FileTask:
    """All that is needed to screen one file, here or on another machine."""

    source: Source
    options: Options
    among_others: bool = False  # so its notices must name it
    aggregated: bool = False  # for a summary
    group_by: Sequence[str] = ()

    def open(self) -> Opened:
        with blamed_on(self.source.name):
            tables = self.source.read(self.options.reading)
        opened = []
        for table, reading in tables:
            name = f"{self.source.name} [{table.part}]" if len(tables) > 1 else self.source.name
            with blamed_on(name):
                opened.append((name, Screener(table, replace(self.options, reading=reading))))
                self.fleet_counter(*opened[-1])  # an unknown column of groups fails now
        return opened

    def fleet_counter(self, name: str, screener: Screener) -> "FleetCounter | None":
        if not self.aggregated:
            return None
        from netheat._screening.totals.counter import FleetCounter

        return FleetCounter(screener, name, self.group_by)

    def each_batch(
        self,
        name: str,
        screener: Screener,
        work: Callable[[Screened], Value],
        outcome: Outcome,
    ) -> Iterator[tuple[Value, float]]:
        """Yields what `work` makes of each batch, and the share done; then adds to `outcome`."""

        def step(load: Callable[[], Batch]) -> tuple[Value, float, Notices, set[Use]]:
            screened = screener.screen(load())
            return work(screened), screened.batch.progress, screened.notices, screened.uses

        notices, uses = screener.opening_notices(), set[Use]()
        with blamed_on(name):
            most = _THREADS_FOR_GROUPS if self.group_by else _MOST_THREADS
            for value, share, more_notices, more_uses in in_order(
                step, screener.table.batches(), most
            ):
                notices.merge(more_notices)
                uses |= more_uses
                yield value, share
        outcome.add_understanding(understand(name, screener.table, screener.binding, uses))
        named = self.among_others or name != self.source.name
        outcome.notices += [located(name, each) if named else each for each in notices.messages()]


def in_order(
    function: Callable[[Item], Value], items: Iterable[Item], most: int = _MOST_THREADS
) -> Iterator[Value]:
    """map() on threads, never more than a few items ahead."""
    count = min(usable_cores(), most)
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
    task: FileTask,
    opened: Opened,
    layout: OutputColumns,
    writer: Writer,
    emit: Callable[[Any], None],
    progress: Progress = unobserved,
) -> ScreenOutcome:
    """`emit` gets each batch as the writer encodes it."""

    def encode(name: str, screener: Screener, screened: Screened) -> tuple[Any, Totals]:
        results, counter = screener.results(screened), task.fleet_counter(name, screener)
        fleet = counter.count(screened, results["problem"].alias("problem")) if counter else None
        rows = layout.rows(name, screener, screened, results)
        return writer.encode(rows), Totals(Tally.of(screened), fleet)

    outcome = ScreenOutcome()
    for number, (name, screener) in enumerate(opened):
        work = partial(encode, name, screener)
        for (encoded, totals), share in task.each_batch(name, screener, work, outcome):
            emit(encoded)
            with blamed_on(name):
                outcome.totals.merge(totals)
            progress((number + share) / len(opened))
    return outcome
