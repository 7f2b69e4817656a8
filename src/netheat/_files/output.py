"""Files that appear whole or not at all."""

import os
import shutil
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from netheat._errors import NetheatError
from netheat._files.os_errors import FOLDER, explained
from netheat._i18n import Message, located

_SCRATCH = ".netheat-{}.part"
_HELD = (5, 32)  # Windows' errors for a file that another program has open
_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8)


def refuse_to_replace(output: Path, inputs: Iterable[Path | None]) -> None:
    for path in filter(None, inputs):
        same = (
            output.samefile(path)
            if output.exists() and path.exists()
            else output.resolve() == path.resolve()
        )
        if same:
            cause = Message(
                "this run reads or writes that file already; choose another name for the output"
            )
            raise NetheatError(located(str(output), cause))


def rename(source: Path, target: Path) -> None:
    """Waits a little for a virus scanner, which holds a new file for a moment."""
    for pause in (*_PAUSES, None):
        try:
            source.replace(target)
            return
        except OSError as error:
            if pause is None or getattr(error, "winerror", None) not in _HELD:
                raise
            time.sleep(pause)


def _scratch_name(target: Path) -> Path:
    return target.with_name(_SCRATCH.format(os.urandom(4).hex()))


def _refuse_if_protected(target: Path, name: Path) -> None:
    """Renaming would get round a read-only mark, which is how a lab protects a signed report."""
    if target.is_dir():
        raise NetheatError(located(name, FOLDER))
    if target.exists() and not (target.stat().st_mode & 0o222 and os.access(target, os.W_OK)):
        cause = Message("the file is read-only; clear that mark, or choose another name")
        raise NetheatError(located(name, cause))


@contextmanager
def whole_file(path: Path, *, durable: bool = True) -> Iterator[BinaryIO]:
    """Writes beside `path`, and takes its name only when the block ends without an error.

    A `durable` file is on the disk by then, so that a power cut leaves the old one or the new.
    """
    with explained(path):
        if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
            with path.open("wb") as stream:
                yield stream
            return
        target = path.resolve()
        _refuse_if_protected(target, path)
        scratch = _scratch_name(target)
        try:
            with scratch.open("xb") as file:
                yield file
            if durable:  # opened anew, since a writer may have closed it
                with scratch.open("r+b") as file:
                    os.fsync(file.fileno())
            _refuse_if_protected(target, path)
            if target.exists():
                shutil.copymode(target, scratch)
            rename(scratch, target)
        finally:
            scratch.unlink(missing_ok=True)


@contextmanager
def scratch_folder(inside: Path) -> Iterator[Path]:
    """A hidden folder on the same disk as the output, removed afterwards."""
    folder = _scratch_name(inside.absolute() / "folder")
    with explained(inside):
        folder.mkdir()
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def whole_folder(folder: Path) -> Iterator[Path]:
    """A place for files that move into `folder`, all or none, when the block ends without error."""
    with explained(folder):
        folder.mkdir(parents=True, exist_ok=True)
    with scratch_folder(folder) as scratch:
        yield scratch
        # A worker that died may have left an unfinished file.
        finished = set(scratch.iterdir()) - set(scratch.glob(_SCRATCH.format("*")))
        _move_all(sorted(finished), folder)


def _move_all(files: Sequence[Path], folder: Path) -> None:
    """Old files step aside, and return if any move fails, as for a report open in a viewer."""
    aside = _scratch_name(folder / "old")
    with explained(folder):
        aside.mkdir()
    try:
        for new in files:
            target = folder / new.name
            with explained(target):
                _refuse_if_protected(target, target)
                with suppress(FileNotFoundError):
                    rename(target, aside / new.name)
        for new in files:
            with explained(folder / new.name):
                rename(new, folder / new.name)
    except BaseException:
        # If this fails too, `aside` stays, and no old file is lost.
        with explained(aside):
            for new in files:
                if (aside / new.name).exists():
                    rename(aside / new.name, folder / new.name)
                elif not new.exists():
                    (folder / new.name).unlink()
            aside.rmdir()
        raise
    shutil.rmtree(aside, ignore_errors=True)


def names_folder(name: str) -> bool:
    return name.endswith(("/", os.sep)) or Path(name).is_dir()
