"""The files of one drop, with the user's answers about them and their latest results."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from netheat._app.state import Work, new_id
from netheat._jobs.delivery import Destination
from netheat._jobs.inputs import Source
from netheat._jobs.outcome import Progress
from netheat._jobs.preview import Preview, Shown, preview
from netheat._jobs.screen import ScreenRequest, SummedOutcome, screen
from netheat._reading.options import ReadOptions
from netheat._screening.options import Options
from netheat._store.answers import recall
from netheat._store.settings import Store


@dataclass
class Dropped:
    source: Source
    answers: dict[str, Any] = field(default_factory=dict)  # fields of ReadOptions
    headings: list[str] | None = None  # as first read; empty if the file cannot be opened
    recalled: bool = False
    seen: Preview = field(default_factory=Preview)

    def answered(self) -> Source:
        answers = dict(self.answers)
        sheet = answers.pop("sheet", None)
        return replace(self.source, sheet=sheet, reading=ReadOptions(**answers))

    def answer(self, name: str, value: object, key: str | None = None) -> None:
        """None takes an answer back. One that is not allowed raises, and changes nothing."""
        if key:
            entries = self.answers.get(name, {}) | {key: value}
            value = {role: text for role, text in entries.items() if text is not None} or None
        answers = {
            each: given
            for each, given in (self.answers | {name: value}).items()
            if given is not None
        }
        replace(self, answers=answers).answered()
        self.answers, self.recalled = answers, False

    def look(self, options: Options, store: Store) -> None:
        self.seen = preview(self.answered(), options)
        if self.headings is None:
            self.headings = self.seen.tables[0].names if self.seen.tables else []
            if self.headings and (kept := recall(store, self.headings)):
                self.answers, self.recalled = kept, True
                self.seen = preview(self.answered(), options)


@dataclass
class Run:
    outcome: SummedOutcome | None  # None if a file is refused
    results: Path


@dataclass
class Desk:
    files: list[Dropped]
    id: str = field(default_factory=new_id)
    chosen: dict[str, str] = field(default_factory=dict)  # method, limit, grouping
    work: Work[Run] | None = None  # None if it must be done again
    options: Options | None = None  # of the work
    generation: str = field(default_factory=new_id)  # changes whenever the rows may

    def changed(self, *, rows: bool = True) -> None:
        if self.work:
            self.work.cancelled = True
        self.work, self.generation = None, new_id() if rows else self.generation

    def alike(self, dropped: Dropped) -> list[Dropped]:
        return [
            each
            for each in self.files
            if each is dropped or (each.headings and each.headings == dropped.headings)
        ]

    def sources(self) -> list[Source]:
        return [each.answered() for each in self.files]

    def request(self, options: Options, output: Path) -> ScreenRequest:
        to, group = Destination(output.suffix[1:], output), self.chosen.get("group_by") or None
        return ScreenRequest(self.sources(), options, to, group_by=group, summarize=True)

    def run(self, options: Options, store: Store, folder: Path, progress: Progress) -> Run:
        for each in self.files:
            progress(0)
            each.look(options, store)
        results = folder / "results.parquet"
        if any(each.seen.refusal for each in self.files):
            return Run(None, results)
        return Run(screen(self.request(options, results), progress), results)

    def _tables(self) -> list[Shown]:
        return [table for each in self.files for table in each.seen.tables]

    def headings(self) -> dict[str, str]:
        """Those that every table has, as choices."""
        first, *others = self._tables()
        return {name: name for name in first.names if all(name in each.names for each in others)}

    def columns(self, role: str) -> list[str]:
        """The headings that have this role in one table or another."""
        found = (t.names[at] for t in self._tables() for at, own in t.roles.items() if own == role)
        return list(dict.fromkeys(found))
