"""Tells the user, on standard error, what was understood of each file and what was skipped."""

from collections.abc import Callable

from netheat._cli.console import Console
from netheat._i18n import Message, located
from netheat._jobs.stream import Job
from netheat._screening.screener import Screener
from netheat._screening.totals.tally import Totals
from netheat._screening.understanding import understanding


class Narrator:
    def __init__(
        self, console: Console, progress: Callable[[float], None], *, many: bool = False
    ) -> None:
        self._console, self._progress, self._many = console, progress, many
        self._last: object = None
        self._notices: list[Message] = []

    def opened(self, job: Job, screener: Screener) -> None:
        """A file that reads just as the one before it is not described again."""
        rows = understanding(screener)
        if rows != self._last:
            self._console.note(located(job.source.name, screener.table.description))
            self._console.note_table(rows)
        self._last = rows

    def progress(self, share: float) -> None:
        self._progress(share)

    def finished(self, job: Job, outcome: Totals) -> None:
        self._notices += [
            located(job.source.name, each) if self._many else each
            for each in outcome.notices.messages()
        ]

    def tell(self) -> None:
        """Notices wait for this call, so that they do not break into the progress bar."""
        self._console.notice(*self._notices)
