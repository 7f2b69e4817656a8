"""Bytes that can be read from the start any number of times: a file, or what an archive holds."""

import io
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol


class Readable(Protocol):
    def read(self, size: int, /) -> bytes:
        """Fewer bytes than `size` only at the end."""


Opened = tuple[Readable, Callable[[], float]]  # the call gives the share that is read so far


@dataclass(frozen=True)
class Stream:
    open: Callable[[], AbstractContextManager[Opened]]
    path: Path | None = None  # of a file that holds just these bytes

    @classmethod
    def of_file(cls, path: Path) -> "Stream":
        @contextmanager
        def opened() -> Iterator[Opened]:
            size = max(path.stat().st_size, 1)
            with path.open("rb") as file:
                yield file, lambda: file.tell() / size

        return cls(opened, path)

    @classmethod
    def of_bytes(cls, data: bytes) -> "Stream":
        return cls(lambda: nullcontext((io.BytesIO(data), lambda: 0.0)))

    def start(self, size: int) -> bytes:
        with self.open() as (file, _):
            return file.read(size)
