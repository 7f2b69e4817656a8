"""Opens a register's file, and words what can go wrong with it. It never replaces one."""

import os
import sqlite3
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from netheat._errors import NetheatError
from netheat._files.os_errors import FOLDER, blamed_on, explained
from netheat._files.settings import check_format
from netheat._i18n import Message, located
from netheat._store.register.new_files import write_new
from netheat._store.register.schema import APPLICATION_ID, MIGRATIONS

PATIENCE = 15.0  # seconds to wait for a program that holds the file and writes nothing
_CHECKED_WHOLE = 16 << 20  # a larger file takes too long to check before each change

DAMAGED = Message(
    "this is not a register, or it is damaged; it was left as it is. Keep it, and restore "
    "the latest backup"
)
_EMPTY = Message("the register's file is empty; restore a backup, or delete it to start anew")
_LOCKED = Message("another program holds the register; close that program, and try again")
_READ_ONLY = Message("the register or its folder is read-only; clear that mark, and try again")
_NOT_WRITTEN = Message(
    "the disk is full or does not answer, and the last entry was not made; free some room, "
    "and try again"
)
_NOT_TEXT = Message("what was typed is in another encoding than the system's; type it again")
_CAUSES = {
    **dict.fromkeys((sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED), _LOCKED),
    **dict.fromkeys((sqlite3.SQLITE_READONLY, sqlite3.SQLITE_PERM), _READ_ONLY),
    **dict.fromkeys((sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR), _NOT_WRITTEN),
    sqlite3.SQLITE_CANTOPEN: Message("the register cannot be opened; check the permissions"),
}


def _code(error: sqlite3.Error) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


class Database:
    def __init__(
        self, path: Path, connection: sqlite3.Connection, is_stand_in: bool = False
    ) -> None:
        self.path, self._connection = path, connection
        self.is_stand_in = is_stand_in  # empty and in memory, for a file that is not there

    def run(self, statement: str, *values: object) -> sqlite3.Cursor:
        """Waits for as long as other writers are seen to get on."""
        seen, deadline = None, 0.0
        while True:
            try:
                return self._connection.execute(statement, values)
            except sqlite3.OperationalError as error:
                if _code(error) != sqlite3.SQLITE_BUSY:
                    raise
                if (changed := self.path.stat().st_mtime_ns) != seen:
                    seen, deadline = changed, time.monotonic() + PATIENCE
                elif time.monotonic() > deadline:
                    raise

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """No other writer runs meanwhile, and all of it is kept or none."""
        self.run("BEGIN IMMEDIATE")
        try:
            yield
            self.run("COMMIT")
        finally:
            self._connection.rollback()

    def damaged(self) -> NetheatError:
        return NetheatError(located(str(self.path), DAMAGED))

    def check_pages(self, thoroughly: bool = False) -> None:
        check = "integrity_check" if thoroughly else "quick_check"
        if self.run(f"PRAGMA {check}(1)").fetchone()[0] != "ok":
            raise self.damaged()

    def copy_to(self, target: Path) -> None:
        """A whole register as of one moment, even while others write."""
        with closing(sqlite3.connect(target)) as copy:
            self.run("BEGIN")
            try:
                self.check_pages()
                self._connection.backup(copy)
            finally:
                self._connection.rollback()

    def _format(self) -> int:
        return int(self.run("PRAGMA user_version").fetchone()[0])

    def migrate(self) -> None:
        if self._format() < len(MIGRATIONS):
            with self.transaction():
                for statements in MIGRATIONS[self._format() :]:
                    for statement in statements:
                        self.run(statement)
                self.run(f"PRAGMA application_id = {APPLICATION_ID}")
                self.run(f"PRAGMA user_version = {len(MIGRATIONS)}")

    def check_kind(self) -> None:
        if self.run("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
            raise self.damaged()
        version = self._format()
        with blamed_on(str(self.path)):
            check_format(version, len(MIGRATIONS))


def is_writable(path: Path) -> bool:
    """The mark counts even for an administrator, whom the system would let through."""
    return bool(path.stat().st_mode & 0o222) and os.access(path, os.W_OK)


@contextmanager
def opened(path: Path, *, writing: bool = False) -> Iterator[Database]:
    """A missing file is made for `writing`, and otherwise reads as an empty register."""
    try:
        with explained(path):
            if writing and not path.exists():
                _create(path)
            there = path.exists()
            if there:
                _check_file(path, writing)
        with closing(_connect(path if there else ":memory:")) as connection:
            database = Database(path, connection, not there)
            if there:
                database.check_kind()
            database.run("PRAGMA synchronous = EXTRA")  # a commit outlives a power cut
            if writing and path.stat().st_size < _CHECKED_WHOLE:
                database.check_pages()
            database.migrate()
            yield database
    except UnicodeEncodeError:
        raise NetheatError(_NOT_TEXT) from None
    except sqlite3.DatabaseError as error:
        raise NetheatError(located(str(path), _CAUSES.get(_code(error), DAMAGED))) from None


def _connect(path: Path | str) -> sqlite3.Connection:
    connection = sqlite3.connect(path, timeout=0.05, isolation_level=None)
    connection.row_factory = sqlite3.Row
    return connection


def _check_file(path: Path, writing: bool) -> None:
    for fails, cause in (
        (not path.is_file(), FOLDER),
        (not path.stat().st_size, _EMPTY),
        (writing and not is_writable(path), _READ_ONLY),
    ):
        if fails:
            raise NetheatError(located(str(path), cause))


def _create(path: Path) -> None:
    """Appears with its tables in it, so an empty file always means a loss."""
    with tempfile.TemporaryDirectory(prefix="netheat-") as folder:
        fresh = Path(folder, "register")
        with closing(_connect(fresh)) as connection:
            Database(fresh, connection).migrate()
        path.parent.mkdir(parents=True, exist_ok=True)
        write_new(path, fresh.read_bytes())
