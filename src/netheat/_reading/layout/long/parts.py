"""Cuts a long table into parts that hold whole samples, so that only a part is in memory."""

import io
import tempfile
import weakref
from collections.abc import Callable, Generator, Iterator, Sequence
from functools import partial

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._files.os_errors import explained

PART_ROWS = 60_000

Frames = Callable[[], Iterator[pl.DataFrame]]
Hashes = NDArray[np.uint64]
Counts = NDArray[np.uint32]


def whole_samples(rows: Frames, key_of: Callable[[pl.DataFrame], Sequence[pl.Expr]]) -> Frames:
    """The parts, in the order in which their samples first appear. They can be read many times.

    `key_of` finds in the first rows what the rows of one sample agree in. Two samples with one
    key, or one hash of it, only share a part.
    """
    more = _gathered(rows())
    first = next(more)
    if next(more, None) is None:
        return lambda: iter([first])
    key = pl.struct(each.alias(str(at)) for at, each in enumerate(key_of(first))).hash()
    more.close()

    def hashes(frame: pl.DataFrame) -> Hashes:
        return frame.select(key).to_series().to_numpy()

    keys, counts, runs = _tally(map(hashes, rows()))
    if runs == len(keys):
        return partial(_streamed, rows, hashes)
    return _Spill(rows(), hashes, keys, counts).parts


def _tally(frames: Iterator[Hashes]) -> tuple[Hashes, Counts, int]:
    """The keys in the order of appearance, the rows of each, and the runs of rows with one key."""
    keys, counts = [np.empty(0, np.uint64)], [np.empty(0, np.uint32)]
    runs, last = 0, None

    def merge() -> None:
        hashes, sizes = np.concatenate(keys), np.concatenate(counts)
        del keys[:], counts[:]
        order = np.argsort(hashes, kind="stable")
        starts = _starts(hashes[order])
        sizes, firsts = np.add.reduceat(sizes[order], starts), order[starts]
        order = np.argsort(firsts)
        keys.append(hashes[firsts[order]])
        counts.append(sizes[order])

    for hashes in filter(len, frames):
        starts = _starts(hashes)
        runs, last = runs + len(starts) - (hashes[0] == last), hashes[-1]
        keys.append(hashes[starts])
        counts.append(np.diff(starts, append=len(hashes)).astype(np.uint32))
        if sum(map(len, keys[1:])) > max(len(keys[0]) // 2, PART_ROWS):
            merge()
    merge()
    return keys[0], counts[0], runs


def _starts(hashes: Hashes) -> NDArray[np.intp]:
    return np.flatnonzero(np.concatenate([[True], hashes[1:] != hashes[:-1]]))


def _streamed(rows: Frames, hashes: Callable[[pl.DataFrame], Hashes]) -> Iterator[pl.DataFrame]:
    held: list[pl.DataFrame] = []
    for frame in _gathered(rows()):
        if cut := int(_starts(hashes(frame))[-1]):
            yield pl.concat([*held, frame[:cut]], rechunk=True)
            held = []
        held.append(frame[cut:])
    yield pl.concat(held, rechunk=True)


class _Spill:
    """Scattered rows, sorted into their parts in a temporary file."""

    def __init__(
        self,
        rows: Iterator[pl.DataFrame],
        hashes: Callable[[pl.DataFrame], Hashes],
        keys: Hashes,
        counts: Counts,
    ) -> None:
        order = np.argsort(keys)
        keys, part_of = keys[order], (np.cumsum(counts) // PART_ROWS).astype(np.uint32)[order]
        self._pieces: dict[int, list[tuple[int, int]]] = {}  # by part: where each starts, its size
        with explained(tempfile.gettempdir()):
            self._file = tempfile.TemporaryFile(prefix="netheat-")  # noqa: SIM115
            weakref.finalize(self, self._file.close)
        for frame in _gathered(rows):
            parts = pl.Series("part", part_of[np.searchsorted(keys, hashes(frame))])
            pieces = frame.with_columns(parts).partition_by("part", as_dict=True, include_key=False)
            for (part,), piece in pieces.items():
                data = piece.write_ipc(None, compression="lz4").getbuffer()
                self._pieces.setdefault(part, []).append((self._file.tell(), len(data)))
                with explained(tempfile.gettempdir()):
                    self._file.write(data)

    def parts(self) -> Iterator[pl.DataFrame]:
        for _, pieces in sorted(self._pieces.items()):
            yield pl.concat([self._read(*piece) for piece in pieces], rechunk=True)

    def _read(self, start: int, size: int) -> pl.DataFrame:
        self._file.seek(start)
        return pl.read_ipc(io.BytesIO(self._file.read(size)))


def _gathered(frames: Iterator[pl.DataFrame]) -> Generator[pl.DataFrame, None, None]:
    held: list[pl.DataFrame] = []
    for frame in frames:
        held.append(frame)
        if sum(map(len, held)) >= PART_ROWS:
            yield pl.concat(held)
            held = []
    if held:
        yield pl.concat(held)
