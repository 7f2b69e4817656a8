"""The files of one drop, with the user's answers about them and their latest results."""

import hashlib
import threading
from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from netheat._app.standing import Standing
from netheat._app.state import Work, new_id
from netheat._errors import NetheatError
from netheat._i18n import Message
from netheat._jobs.answers import Answered, Scope
from netheat._jobs.delivery import Destination
from netheat._jobs.inputs import Source
from netheat._jobs.outcome import Outcome, Progress
from netheat._jobs.preview import Shown
from netheat._jobs.register.rows import candidates
from netheat._jobs.report import ReportRequest
from netheat._jobs.screen import ScreenRequest, SummedOutcome, screen
from netheat._reading.table import unique_names
from netheat._reports.protocol.paperwork import Paperwork
from netheat._screening.options import Options
from netheat._store.answers import Answers
from netheat._store.settings import Store

_LONGEST_JOURNAL = 10_000  # rows
OUTDATED = Message("something was changed in another tab; reload this one")


class Spot(NamedTuple):
    """What an answer is about: one table, or a file that has yet to yield any."""

    file: Answered
    table: Shown | None

    @property
    def name(self) -> str:
        """As the jobs call it."""
        name, several = self.file.source.name, len(self.file.seen.tables) > 1
        return f"{name} [{self.table.part}]" if self.table and several else name

    @property
    def key(self) -> str:
        return hashlib.sha256(self.name.encode(errors="replace")).hexdigest()[:10]

    @property
    def scope(self) -> Scope:
        return self.file.scope(self.table)

    @property
    def answers(self) -> Answers:
        return self.file.answers.get(self.scope, {})

    @property
    def headings(self) -> list[str]:
        """What its answers are remembered by."""
        return self.file.headings.get(self.scope, [])

    @property
    def refusal(self) -> Message | None:
        return self.table.refusal if self.table else self.file.seen.refusal


def alike(spots: Iterable[Spot], by: Callable[[Spot], Hashable]) -> list[list[Spot]]:
    groups: dict[Hashable, list[Spot]] = {}
    for spot in spots:
        groups.setdefault(by(spot), []).append(spot)
    return list(groups.values())


@dataclass
class Run:
    outcome: SummedOutcome | None  # None while a table waits for an answer
    results: Path
    standing: Standing = field(default_factory=Standing)


@dataclass
class Desk:
    files: list[Answered]
    id: str = field(default_factory=new_id)
    chosen: dict[str, str] = field(default_factory=dict)  # as choices.options_of takes them
    groups: tuple[str, ...] = ()  # headings
    work: Work[Run] | None = None  # None if it must be done again
    options: Options | None = None  # of the work
    generation: str = field(default_factory=new_id)  # changes whenever the rows may
    _looking: threading.Lock = field(default_factory=threading.Lock)

    @classmethod
    def of(cls, sources: Sequence[Source]) -> "Desk":
        """Files from two folders can have one name, and must be told apart."""
        named = zip(sources, unique_names([each.name for each in sources]), strict=True)
        return cls([Answered(replace(source, name=name)) for source, name in named])

    def changed(self, *, rows: bool = True) -> None:
        if self.work:
            self.work.cancelled = True
        self.work, self.generation = None, new_id() if rows else self.generation

    def spots(self) -> list[Spot]:
        tables = ((each, list[Shown | None](each.seen.tables) or [None]) for each in self.files)
        return [Spot(file, table) for file, own in tables for table in own]

    def sources(self) -> list[Source]:
        return [each.answered() for each in self.files]

    def request(self, options: Options, output: Path) -> ScreenRequest:
        to = Destination(output.suffix[1:], output)
        return ScreenRequest(self.sources(), options, to, group_by=self.groups, summarize=True)

    def run(self, options: Options, store: Store, folder: Path, progress: Progress) -> Run:
        for each in self.files:
            with self._looking:  # a cancelled run must not have the last word
                progress(0)
                each.look(options, store)
        results = folder / "results.parquet"
        if any(each.refusal for each in self.spots()):
            return Run(None, results)
        run = Run(outcome := screen(self.request(options, results), progress), results)
        if 0 < outcome.totals.tally.counts["rows"] <= _LONGEST_JOURNAL:
            asked = ReportRequest(options, Paperwork(folder, "en", "pdf"), self.sources())
            with suppress(NetheatError):  # issuing will say why
                run.standing.samples = candidates(asked, Outcome())
        return run

    def _tables(self) -> list[Shown]:
        return [table for each in self.files for table in each.seen.tables]

    def headings(self) -> dict[str, str]:
        """Those that every table has, as choices."""
        tables = self._tables()
        names = tables[0].names if tables else []
        return {name: name for name in names if all(name in each.names for each in tables)}

    def columns(self, role: str) -> list[str]:
        """The headings that have this role in one table or another."""
        found = (t.names[at] for t in self._tables() for at, own in t.roles.items() if own == role)
        return list(dict.fromkeys(found))
