"""From the names that a user gives to the files that they stand for."""

import glob
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from netheat._errors import NetheatError
from netheat._files.os_errors import cause_of, explained
from netheat._i18n import Message, located
from netheat._reading.options import ReadOptions
from netheat._reading.sources import open_tables
from netheat._reading.table import Table, with_constants
from netheat._reading.typed import frame_table

STANDARD_INPUT = "-"
# Hidden files, Office's lock files, and what Windows and Parquet writers leave beside the data.
_NOT_DATA = re.compile(
    r"\.|~\$|(?i:thumbs\.db|desktop\.ini)$|_(SUCCESS|(common_)?metadata|started|committed)"
)
_NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__"


@dataclass(frozen=True)
class Source:
    name: str  # as the user knows it
    path: Path
    sheet: str | None = None
    frame: Any = None  # a pandas or polars frame, instead of a file
    reading: ReadOptions | None = None  # its own, instead of those of the request
    folders: tuple[str, ...] = ()  # between the folder that the user named and the file
    reading_of: Mapping[str, ReadOptions] | None = None  # single tables' own, by their `part`

    @property
    def stem(self) -> str:
        """For the name of its own output."""
        parts = filter(
            None, [*self.folders, Path(self.path.name.removesuffix(".gz")).stem, self.sheet]
        )
        return re.sub(r'[\\/:*?"<>|]', "_", "-".join(parts))

    def tables(self, options: ReadOptions) -> list[Table]:
        if self.frame is not None:
            return [frame_table(self.frame)]
        tables = open_tables(self.path, replace(options, sheet=[self.sheet] if self.sheet else []))
        return [self._with_partitions(table) for table in tables]

    def read(self, options: ReadOptions) -> list[tuple[Table, ReadOptions]]:
        """Each table with the options that hold for it. Those can change how it is laid out."""
        options, opened, found = self.reading or options, dict[str, list[Table]](), []
        for table in self.tables(options):
            if own := (self.reading_of or {}).get(table.part):
                tables = opened[repr(own)] = opened.get(repr(own)) or self.tables(own)
                found.append((next((t for t in tables if t.part == table.part), table), own))
            else:
                found.append((table, options))
        return found

    def _with_partitions(self, table: Table) -> Table:
        """A folder named supplier=A holds rows whose column `supplier` was left out."""
        own = {column.name for column in table.columns}
        pairs = (map(unquote, name.split("=", 1)) for name in self.folders if "=" in name[1:])
        values = {
            key: "" if text == _NULL_PARTITION else text for key, text in pairs if key not in own
        }
        return with_constants(table, values) if values else table


@contextmanager
def open_sources(
    names: Sequence[str], sheets: Sequence[str] = (), outputs: Sequence[Path | None] = ()
) -> Iterator[list[Source]]:
    """A name may be a pattern or a folder. What this run writes is not looked for in a folder."""
    with ExitStack() as stack:
        found: dict[Path, Source] = {}
        for name in (each for given in names for each in _matches(given)):
            if Path(name).is_dir():
                found |= {each.path: each for each in _in_folder(name, outputs)}
            else:
                path = stack.enter_context(readable(name))
                found.setdefault(path, Source(name, path))
        yield [
            replace(
                each, name=f"{each.name} [{sheet}]" if len(sheets) > 1 else each.name, sheet=sheet
            )
            for each in found.values()
            for sheet in list[str | None](sheets) or [None]
        ]


def _matches(name: str) -> list[str]:
    """Windows shells leave ~ and patterns to the program. Brackets are common in names."""
    name = name if os.path.lexists(name) else os.path.expanduser(name)  # noqa: PTH111
    if os.path.lexists(name) or not {"*", "?"} & set(name):
        return [name]
    # A program may give a class of characters, so that reading is tried second.
    for pattern in (name.replace("[", "[[]"), name):
        matches = map(Path, glob.glob(pattern, recursive=True))  # noqa: PTH207
        if files := [
            str(each)
            for each in sorted(matches)
            if each.is_file() and not each.name.startswith("~$")
        ]:
            return files
    return [name]


def _in_folder(name: str, outputs: Sequence[Path | None]) -> list[Source]:
    """Every file below it. One that is no table is refused by name, rather than passed over."""

    def refuse(error: OSError) -> None:
        raise NetheatError(located(error.filename, cause_of(error)))

    written, sources = {path.resolve() for path in outputs if path}, []
    for folder, folders, files in os.walk(name, onerror=refuse):
        for entries in (folders, files):
            entries[:] = sorted(
                each
                for each in entries
                if not _NOT_DATA.match(each) and Path(folder, each).resolve() not in written
            )
        between = Path(folder).relative_to(name).parts
        paths = (Path(folder, each) for each in files)
        sources += [
            Source(str(path), path.absolute(), folders=between) for path in paths if path.is_file()
        ]
    if not sources:
        raise NetheatError(located(name, Message("this is a folder with no files; check its name")))
    return sources


@contextmanager
def readable(name: str) -> Iterator[Path]:
    """A path that can be read more than once; a pipe is first copied to a temporary file."""
    path = Path(name)
    if name != STANDARD_INPUT and (path.is_file() or path.is_dir() or not path.exists()):
        yield path.absolute()
        return
    with tempfile.TemporaryDirectory(prefix="netheat-") as folder:
        copy = Path(folder, "input")
        with explained(name), copy.open("wb") as target:
            if name == STANDARD_INPUT:
                shutil.copyfileobj(sys.stdin.buffer, target)
            else:
                with path.open("rb") as pipe:
                    shutil.copyfileobj(pipe, target)
        yield copy
