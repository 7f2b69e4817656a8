"""A file with the user's answers about it. Each answer belongs to one table."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from decimal import Decimal
from typing import Any

from netheat._errors import NetheatError
from netheat._i18n import Message
from netheat._jobs.inputs import Source
from netheat._jobs.preview import Preview, Shown, preview
from netheat._methods.catalog import INPUT_OF
from netheat._questions import Setting, questions_in
from netheat._reading.options import ReadOptions
from netheat._screening.options import Options
from netheat._store.answers import Answers, recall
from netheat._store.settings import Store

# A table's `part`, or None for its whole file.
Scope = str | None

READING_SETTINGS = {each.name for each in fields(ReadOptions)} - {"headers"}
_OF_FILES = ("encoding", "sheet")  # needed before there is any table


def settings_in(answers: Answers) -> Iterator[Setting]:
    """In the order in which they must be given."""
    for name, given in sorted(answers.items(), key=lambda pair: pair[0] == "overruled"):
        pairs = given.items() if isinstance(given, Mapping) else [(None, given)]
        yield from (Setting(name, value, key) for key, value in pairs)


def _reading(answers: Answers) -> ReadOptions:
    given: dict[str, Any] = {
        name: float(value) if isinstance(value, Decimal) else value
        for name, value in answers.items()
        if name != "sheet"
    }
    return ReadOptions(**given)


def _with(answers: Answers, setting: Setting) -> dict[str, Any]:
    name, value = setting.name, setting.value
    if setting.key:
        entries = dict(answers.get(name, {}))
        if name == "columns" and value:  # a column has one role, and an input one column
            own = INPUT_OF.get(setting.key, setting.key)
            entries = {
                role: header
                for role, header in entries.items()
                if not header or (header != value and INPUT_OF.get(role, role) != own)
            }
        if name == "columns" and setting.key in answers.get("overruled", ()):
            answers = _with(answers, Setting("overruled", None, setting.key))  # another's heading
        entries[setting.key] = value
        value = {key: each for key, each in entries.items() if each is not None} or None
    return {key: each for key, each in {**answers, name: value}.items() if each is not None}


@dataclass(eq=False)
class Answered:
    source: Source
    answers: dict[Scope, Answers] = field(default_factory=dict)
    headings: dict[Scope, list[str]] = field(default_factory=dict)  # before any answer
    recalled: set[Scope] = field(default_factory=set)  # where the answers are remembered ones
    seen: Preview = field(default_factory=Preview)
    _unused: dict[Scope, list[Setting]] = field(default_factory=dict)  # of those remembered
    _looked: object = None  # with what `seen` was made

    def scope(self, table: Shown | None) -> Scope:
        """A file's only table speaks for the file, since its answers can bring others to light."""
        apart = table and (len(self.seen.tables) > 1 or table.part in self.answers)
        return table.part if table and apart else None

    def answered(self) -> Source:
        common = self.answers.get(None, {})
        own = {}
        for part, answers in self.answers.items():
            if part is not None and answers:
                merged = common
                for setting in settings_in(answers):
                    merged = _with(merged, setting)
                own[part] = _reading(merged)
        sheet = common.get("sheet", self.source.sheet)
        return replace(self.source, sheet=sheet, reading=_reading(common), reading_of=own)

    def give(self, scope: Scope, setting: Setting) -> None:
        """A value of None takes an answer back. One that is not allowed changes nothing."""
        if setting.name not in READING_SETTINGS:
            raise NetheatError(Message("unknown key {name}", name=setting.name))
        scope = None if setting.name in _OF_FILES else scope
        answers = _with(self.answers.get(scope, {}), setting)
        _reading(answers)
        if answers != self.answers.get(scope, {}):
            self.answers[scope] = answers
            self.recalled.discard(scope)

    def take_back(self, scope: Scope) -> None:
        self.answers.pop(scope, None)
        self._unused.pop(scope, None)
        self.recalled.discard(scope)

    def look(self, options: Options, store: Store) -> None:
        """Reads the first rows again. A table that is new gets the answers remembered for it."""
        if self._looked == (options, self.answers):
            return
        before = None
        while before != self.answers:
            self.seen, before = preview(self.answered(), options), dict(self.answers)
            for table in self.seen.tables:
                if (scope := self.scope(table)) not in self.headings:
                    self.headings[scope] = table.names
                    self._unused[scope] = list(settings_in(recall(store, table.names)))
                self._use_remembered(scope, table)
        self._looked = options, before

    def _use_remembered(self, scope: Scope, table: Shown) -> None:
        """Equal headings do not make equal units: a unit holds only where it is asked for."""
        questions = (*table.asked, *questions_in(table.refusal))
        asked = {(each.name, each.key) for question in questions for each in question.answers}
        for each in list(self._unused.get(scope, ())):
            if each.name != "unit" or (each.name, each.key) in asked:
                self._unused[scope].remove(each)
                only_remembered = scope in self.recalled or not self.answers.get(scope)
                with suppress(NetheatError, TypeError, AttributeError):  # it was edited by hand
                    self.give(scope, each)
                    self.recalled |= {scope} if only_remembered else set()
