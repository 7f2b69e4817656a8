"""The protocols of a register: adding one, finding one, and its documents."""

import datetime
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any

from netheat._store.register.database import Database, opened
from netheat._store.register.entries import Entries, sha256
from netheat._store.register.keys import name_key, number_key, words
from netheat._store.register.numbering import Numbering
from netheat._version import __version__

REGISTER = "register.sqlite"
_IN_EVERY_DOSSIER = {"record", "details", "date_role", "profile", "choices", "source"}
_LONGEST_WORD = 16
_RARE = 100  # a word in more protocols than this narrows a search no more than any other
_REPLACED_BY = "id = (SELECT concerns FROM entries WHERE id = ? AND concerns < id)"
_ALSO = " AND EXISTS (SELECT 1 FROM words WHERE (word, date, protocol) = (?, w.date, w.protocol))"


@dataclass(frozen=True)
class Protocol:
    """A row of the view `protocols`."""

    id: int
    number: str
    date: datetime.date
    sample: str
    sample_date: str  # as 2026-03-05, or as typed if it could not be read
    customer: str
    inputs_hash: str
    net_heat: Decimal
    unit: str
    verdict: str | None
    check_code: str
    status: str  # issued, replaced or cancelled
    replaces: str | None
    reason: str | None  # why it replaces that one
    replaced_by: str | None
    ended: datetime.date | None  # when it was replaced or cancelled
    ended_reason: str | None
    version: str
    dossier: dict[str, Any] = field(repr=False)


@dataclass(frozen=True)
class Search:
    """The protocol has each number of `text`, a word that begins with each word, and the `days`."""

    text: str = ""
    days: Sequence[datetime.date] = ()
    since: datetime.date | None = None
    until: datetime.date | None = None


class Book:
    def __init__(self, database: Database) -> None:
        self.database, self._run = database, database.run
        self.entries = Entries(database)
        self.numbering = Numbering(database, self.entries)

    def add(self, dossier: Mapping[str, Any], found_by: Iterable[str], **columns: Any) -> Protocol:
        """Inside a transaction, as is every change. `found_by` are further texts to search."""
        number, sample, day = columns["number"], columns["sample"], columns["date"]
        keys = {"number_key": number_key(number), "sample_key": name_key(sample)}
        entry = self.entries.add("protocol", dossier, **keys, **columns)
        beginnings = {
            word[:length]
            for text in (number, sample, columns["customer"], *found_by)
            for word in words(text)
            for length in range(_LONGEST_WORD if word.isdigit() else 1, _LONGEST_WORD + 1)
        }
        for word in beginnings | {"", day, columns["sample_date"]}:
            self._run("INSERT INTO words VALUES (?, ?, ?)", word, day, entry)
        return self.where("id = ?", entry)[0]

    def cancel(self, protocol: Protocol, reason: str, day: datetime.date) -> None:
        self.entries.add("cancellation", concerns=protocol.id, reason=reason, date=day.isoformat())

    def add_document(self, protocol: Protocol, kind: str, content: bytes) -> None:
        name = self.entries.keep(content)
        self.entries.add("document", {"format": kind}, concerns=protocol.id, file=name)

    def document(self, protocol: Protocol, kind: str) -> bytes | None:
        name = self.documents(protocol).get(kind)
        return self.entries.file(name) if name else None

    def documents(self, protocol: Protocol) -> dict[str, str]:
        """Their hashes by format, the first issued first."""
        statement = (
            "SELECT body, file FROM entries WHERE concerns = ? AND file NOT NULL ORDER BY id"
        )
        rows = self._run(statement, protocol.id).fetchall()
        with self._parsing():
            return {json.loads(body)["format"]: name for body, name in rows}

    def where(self, condition: str, *values: object) -> list[Protocol]:
        rows = self._run(f"SELECT * FROM protocols WHERE {condition}", *values).fetchall()
        with self._parsing():
            return [_protocol(dict(row)) for row in rows]

    def _among(self, condition: str, *values: object) -> list[Protocol]:
        return self.where(f"id IN (SELECT id FROM entries WHERE {condition}) ORDER BY id", *values)

    def numbered(self, number: str) -> list[Protocol]:
        """One for each year in which the number was used."""
        return self._among("number_key = ?", number_key(number))

    def with_code(self, check_code: str) -> list[Protocol]:
        return self._among("check_code = ?", check_code)

    def with_document(self, content: bytes) -> list[Protocol]:
        return self.where("id IN (SELECT concerns FROM entries WHERE file = ?)", sha256(content))

    def of_sample(self, name: str, days: Iterable[str], inputs_hash: str) -> list[Protocol]:
        """Those of that name that have one of these dates, or these inputs; the latest last."""
        probes = [*(("sample_date", day) for day in days), ("inputs_hash", inputs_hash)]
        union = " UNION SELECT id FROM entries WHERE ".join(
            f"sample_key = ? AND {column} = ?" for column, _ in probes
        )
        return self._among(union, *(each for _, text in probes for each in (name_key(name), text)))

    def line_of(self, protocol: Protocol) -> list[Protocol]:
        """With those that it replaces and those that replace it, the earliest first."""
        line = [protocol]
        while earlier := self.where(_REPLACED_BY, line[0].id):
            line = earlier + line
        while later := self._among("concerns = ? AND file IS NULL AND concerns < id", line[-1].id):
            line += later
        return line

    def count(self) -> int:
        return int(self._run("SELECT count(*) FROM entries WHERE kind = 'protocol'").fetchone()[0])

    def every(self) -> Iterator[Protocol]:
        after = 0
        while some := self.where("id > ? ORDER BY id LIMIT 200", after):
            yield from some
            after = some[-1].id

    def search(self, search: Search, most: int = -1) -> list[Protocol]:
        """The latest first. Takes time by what it returns, and not by the size of the register."""
        wanted = {word[:_LONGEST_WORD] for word in words(search.text)}
        wanted |= {day.isoformat() for day in search.days}
        rarest, *others = sorted(wanted, key=self._commonness) or [""]
        found = self.where(
            "id IN (SELECT protocol FROM words AS w WHERE word = ? AND date BETWEEN ? AND ?"
            f"{_ALSO * len(others[:20])} ORDER BY date DESC, protocol DESC LIMIT ?)",
            rarest,
            (search.since or datetime.date.min).isoformat(),
            (search.until or datetime.date.max).isoformat(),
            *others[:20],
            most,
        )
        return sorted(found, key=lambda each: (each.date, each.id), reverse=True)

    def _commonness(self, word: str) -> tuple[int, int]:
        statement = "SELECT count(*) FROM (SELECT 1 FROM words WHERE word = ? LIMIT ?)"
        return self._run(statement, word, _RARE).fetchone()[0], -len(word)

    def is_unchecked(self) -> bool:
        """Whether another version made some protocol, and this one has not recomputed them."""

        def has(kind: str, relation: str) -> bool:
            statement = f"SELECT 1 FROM entries WHERE kind = ? AND version {relation} ? LIMIT 1"
            return bool(self._run(statement, kind, __version__).fetchone())

        return (has("protocol", "<") or has("protocol", ">")) and not has("check", "=")

    @contextmanager
    def _parsing(self) -> Iterator[None]:
        try:
            yield
        except (ValueError, TypeError, KeyError, AttributeError, ArithmeticError):
            raise self.database.damaged() from None


def _protocol(row: dict[str, Any]) -> Protocol:
    for name in ("date", "ended"):
        row[name] = row[name] and datetime.date.fromisoformat(row[name])
    row["net_heat"], row["dossier"] = Decimal(row["net_heat"]), json.loads(row.pop("body"))
    if not row["dossier"].keys() >= _IN_EVERY_DOSSIER:
        raise KeyError(row["id"])
    return Protocol(**row)


@contextmanager
def open_book(path: Path, *, writing: bool = False) -> Iterator[Book]:
    with opened(path, writing=writing) as database:
        yield Book(database)
