"""Files that appear whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from netheat._errors import NetheatError
from netheat._files.os_errors import explained
from netheat._i18n import Message, located

_SCRATCH = ".netheat-{}.part"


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


def _scratch_name(target: Path) -> Path:
    return target.with_name(_SCRATCH.format(secrets.token_hex(4)))


@contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    """Writes beside `path`, and takes its name only when the block ends without an error."""
    with explained(path):
        if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
            with path.open("wb") as stream:
                yield stream
            return
        target = path.resolve()
        scratch = _scratch_name(target)
        try:
            with scratch.open("xb") as file:
                yield file
            if target.exists():
                shutil.copymode(target, scratch)
            scratch.replace(target)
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
    """A place for files that move into `folder` only when the block ends without an error."""
    with explained(folder):
        folder.mkdir(parents=True, exist_ok=True)
    with scratch_folder(folder) as scratch:
        yield scratch
        # A worker that died may have left an unfinished file.
        for path in sorted(set(scratch.iterdir()) - set(scratch.glob(_SCRATCH.format("*")))):
            with explained(folder / path.name):
                path.replace(folder / path.name)


def names_folder(name: str) -> bool:
    return name.endswith(("/", os.sep)) or Path(name).is_dir()
