"""From the names that a user gives to the files that they stand for."""

import glob
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from netheat._files.os_errors import explained
from netheat._reading.formats.data_frame import frame_table
from netheat._reading.options import ReadOptions
from netheat._reading.sources import open_tables
from netheat._reading.table import Table

STANDARD_INPUT = "-"


@dataclass(frozen=True)
class Source:
    name: str  # as the user knows it
    path: Path
    sheet: str | None = None
    frame: Any = None  # a pandas or polars frame, instead of a file

    @property
    def stem(self) -> str:
        """For the name of its own output."""
        return re.sub(r'[\\/:*?"<>|]', "_", "-".join(filter(None, [self.path.stem, self.sheet])))

    def tables(self, options: ReadOptions) -> list[Table]:
        if self.frame is not None:
            return [frame_table(self.frame)]
        return open_tables(self.path, replace(options, sheet=[self.sheet] if self.sheet else []))


@contextmanager
def open_sources(names: Sequence[str], sheets: Sequence[str] = ()) -> Iterator[list[Source]]:
    expanded = dict.fromkeys(each for name in names for each in _matches(name))
    with ExitStack() as stack:
        paths = {name: stack.enter_context(readable(name)) for name in expanded}
        yield [
            Source(f"{name} [{sheet}]" if len(sheets) > 1 else name, path, sheet)
            for name, path in paths.items()
            for sheet in list[str | None](sheets) or [None]
        ]


def _matches(name: str) -> list[str]:
    """Windows shells leave a pattern to the program. Excel's lock files, ~$name, are not data."""
    matches = [] if Path(name).exists() else sorted(glob.glob(name, recursive=True))  # noqa: PTH207
    return [
        each for each in matches if Path(each).is_file() and not Path(each).name.startswith("~$")
    ] or [name]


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
