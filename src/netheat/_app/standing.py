"""What the register has for the rows of a journal."""

from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from netheat._errors import NetheatError, message_of
from netheat._i18n import Message
from netheat._jobs.register.rows import Candidate, Row, rows_of
from netheat._store.register.book import open_book


@dataclass
class Standing:
    samples: list[Candidate] = field(default_factory=list)  # none, for a table that is too long
    rows: dict[int, Row] = field(default_factory=dict)  # by place
    trouble: Message | None = None
    _seen: tuple[int, int] | None = None

    def places(self, state: str) -> list[int]:
        return [place for place, row in self.rows.items() if row.state == state]

    def update(self, register: Path) -> None:
        """Only if the register has changed, in whichever program."""
        now = 0, 0
        with suppress(OSError):
            now = register.stat().st_mtime_ns, register.stat().st_size
        if now == self._seen:
            return
        try:
            with open_book(register) as book:
                self.rows = {row.place: row for row in rows_of(book, self.samples)}
            self.trouble, self._seen = None, now
        except NetheatError as error:
            self.rows, self.trouble = {}, message_of(error)
