"""The chain of entries, and the files that they name. Each entry holds the hash of the last."""

import datetime
import hashlib
import json
import sqlite3
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from netheat._files.os_errors import explained
from netheat._i18n import Message
from netheat._store.register.database import Database
from netheat._store.register.schema import HASHED
from netheat._version import __version__


def canonical(content: object) -> str:
    """The one JSON text of a value, on which hashes are taken."""
    return json.dumps(content, ensure_ascii=False, sort_keys=True, separators=(",", ":"))


def sha256(content: str | bytes) -> str:
    return hashlib.sha256(content.encode() if isinstance(content, str) else content).hexdigest()


def file_hash(path: Path) -> str:
    with explained(path), path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _hash_of(row: Mapping[str, Any] | sqlite3.Row) -> str:
    values = [row[name] for name in HASHED]
    return "" if bytes in map(type, values) else sha256(canonical(values))


class Entries:
    def __init__(self, database: Database) -> None:
        self._database, self._run = database, database.run

    def add(self, kind: str, body: object = None, **columns: object) -> int:
        """Inside a transaction."""
        last = self._last()
        if self._end_is_lost(last) or (last and last["hash"] != _hash_of(last)):
            raise self._database.damaged()
        row: dict[str, Any] = dict.fromkeys(HASHED) | columns
        row |= {
            "id": last["id"] + 1 if last else 1,
            "kind": kind,
            "recorded": datetime.datetime.now().astimezone().isoformat(timespec="seconds"),
            "version": __version__,
            "body": canonical(body or {}),
            "previous": last["hash"] if last else "",
        }
        row["hash"] = _hash_of(row)
        marks = ", ".join("?" * len(row))
        self._run(f"INSERT INTO entries ({', '.join(row)}) VALUES ({marks})", *row.values())
        return int(row["id"])

    def keep(self, content: bytes) -> str:
        """A logo or a form that many protocols share is kept once."""
        name = sha256(content)
        self._run("INSERT OR IGNORE INTO files VALUES (?, ?)", name, content)
        return name

    def file(self, name: str) -> bytes:
        content = self._whole_file(name)
        if content is None:
            raise self._database.damaged()
        return content

    def last_hash(self) -> str:
        last = self._last()
        return str(last["hash"]) if last else ""

    def is_intact(self, entry: int) -> bool:
        row = self._run("SELECT * FROM entries WHERE id = ?", entry).fetchone()
        return bool(row["hash"] == _hash_of(row))

    def faults(self, *, with_files: bool) -> Iterator[Message]:
        """What was changed or removed by something other than netheat."""
        previous = ""
        for row in self._all():
            entry = Message("entry {entry}", entry=row["id"])
            if row["number"]:
                entry = Message("{name} ({label})", name=entry, label=f"№ {row['number']}")
            if row["hash"] != _hash_of(row):
                yield Message("{entry} of the register was edited", entry=entry)
            elif row["previous"] != previous:
                yield Message("what stood before {entry} was edited or removed", entry=entry)
            elif with_files and row["file"] and self._whole_file(row["file"]) is None:
                yield Message("the document of {entry} was edited or removed", entry=entry)
            previous = row["hash"]
        if self._end_is_lost(self._last()):
            yield Message("the last entries of the register were removed")

    def _all(self) -> Iterator[sqlite3.Row]:
        """A few at a time, since a long read would hold up those who issue."""
        after, statement = 0, "SELECT * FROM entries WHERE id > ? ORDER BY id LIMIT 200"
        while rows := self._run(statement, after).fetchall():
            yield from rows
            after = rows[-1]["id"]

    def _whole_file(self, name: str) -> bytes | None:
        row = self._run("SELECT content FROM files WHERE hash = ?", name).fetchone()
        return row[0] if row and isinstance(row[0], bytes) and sha256(row[0]) == name else None

    def _last(self) -> sqlite3.Row | None:
        statement = (
            "SELECT *, (SELECT seq FROM sqlite_sequence) AS given "
            "FROM entries ORDER BY id DESC LIMIT 1"
        )
        row: sqlite3.Row | None = self._run(statement).fetchone()
        return row

    def _end_is_lost(self, last: sqlite3.Row | None) -> bool:
        """SQLite remembers the greatest id that it ever held."""
        if last is None:
            return bool(self._run("SELECT 1 FROM sqlite_sequence").fetchone())
        return bool(last["id"] != last["given"])
