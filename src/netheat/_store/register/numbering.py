"""Which numbers a register has used, and which comes next."""

import datetime
import json
from collections.abc import Mapping

from netheat._store.register.database import Database
from netheat._store.register.entries import Entries
from netheat._store.register.keys import bare_number, number_key
from netheat._store.register.numbers import MOST_DIGITS, Pattern

_IN_YEAR = "FROM entries WHERE substr(date, 1, 4) = ? AND number_key IS NOT NULL AND number_key"
_LOOKED_AT = 10  # of the earlier numbers, to guess their pattern


class Numbering:
    def __init__(self, database: Database, entries: Entries) -> None:
        self._run, self._entries = database.run, entries

    def used_on(self, number: str, year: int) -> datetime.date | None:
        row = self._run(f"SELECT date {_IN_YEAR} = ?", str(year), number_key(number)).fetchone()
        return datetime.date.fromisoformat(row[0]) if row else None

    def pattern(self, stated: str) -> Pattern:
        """The lab's, or else the one carried on from its earlier numbers."""
        carried = self._run("SELECT body FROM entries WHERE kind = 'pattern'").fetchone()
        return Pattern(stated or (json.loads(carried[0])["pattern"] if carried else ""))

    def following(self, pattern: Pattern, year: int) -> str:
        counter = self._greatest(pattern, year) + 1
        while self.used_on(pattern.number(counter, year), year):
            counter += 1
        return pattern.number(counter, year)

    def _greatest(self, pattern: Pattern, year: int) -> int:
        """Keys sort as numbers count only within one width, where the year adjoins the counter."""
        statement = (
            f"SELECT number {_IN_YEAR} BETWEEN ? AND ? AND length(number_key) = ? "
            "ORDER BY number_key DESC"
        )
        for width in range(MOST_DIGITS, 0, -1):
            low, high = (
                number_key(pattern.number(n, year)) for n in (10 ** (width - 1), 10**width - 1)
            )
            for (number,) in self._run(statement, str(year), low, high, len(low)):
                if counter := pattern.counter(number, year):
                    return counter
        return 0

    def carry_on(self, earlier: Mapping[str, datetime.date]) -> None:
        """Takes over the numbers that the page gave out before there was a register. They come
        latest last, and the pattern behind them is guessed only the first time."""
        numbers = {
            bare_number(number): day for number, day in earlier.items() if number_key(number)
        }
        latest = list(numbers)[: -_LOOKED_AT - 1 : -1]
        if not latest or self.used_on(latest[0], numbers[latest[0]].year):
            return
        for number, day in numbers.items():
            if not self.used_on(number, day.year):
                self._entries.add(
                    "earlier", number=number, number_key=number_key(number), date=day.isoformat()
                )
        if not self._run("SELECT 1 FROM entries WHERE kind = 'pattern'").fetchone():
            guess = Pattern.behind_most({number: numbers[number].year for number in latest})
            self._entries.add("pattern", {"pattern": guess.text})
