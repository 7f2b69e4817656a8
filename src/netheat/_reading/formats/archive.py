"""gzip and zip. Text and JSON are unpacked as they are read; the rest go to a temporary file."""

import gzip
import re
import shutil
import tempfile
import weakref
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, TypeVar

from netheat._errors import NetheatError
from netheat._files.stream import Opened, Readable, Stream
from netheat._i18n import Message
from netheat._reading import ceilings
from netheat._reading.formats.delimited import SHEET_BYTES
from netheat._reading.formats.refusals import DAMAGED

Item = TypeVar("Item")

_FAILURES = (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile, NotImplementedError)
_OFFICE_PARTS = re.compile(
    r"(?i)\[content_types\]\.xml|mimetype|content\.xml|(_rels|xl|word)[/\\].*"
)
_NOT_DATA = re.compile(r"(^|/)(\.[^./]|~\$|__MACOSX/|_SUCCESS$)|/$")
_STREAMED = re.compile(r"(?i)(\.(csv|tsv|txt|dat|(nd)?jsonl?|gz)|^[^.]*)$")
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800


@dataclass
class _Unpacking:
    """Reads, and stops at damage or at more than an honest archive unpacks to."""

    file: Readable
    packed: Callable[[], float]  # bytes that were taken so far
    unpacked: int = 0

    def read(self, size: int) -> bytes:
        with _damage_explained():
            data = self.file.read(size)
        self.unpacked += len(data)
        ceilings.check_unpacked(self.unpacked, self.packed())
        return data


@contextmanager
def _damage_explained() -> Iterator[None]:
    try:
        yield
    except _FAILURES:
        raise NetheatError(DAMAGED) from None


def gunzipped(stream: Stream) -> Stream:
    @contextmanager
    def opened() -> Iterator[Opened]:
        with stream.open() as (file, share):
            counted = _Unpacking(file, lambda: float("inf"))
            with gzip.GzipFile(fileobj=counted, mode="rb") as inner:  # type: ignore[call-overload]
                yield _Unpacking(inner, lambda: counted.unpacked), share

    return Stream(opened)


def is_plain_zip(path: Path) -> bool:
    """Workbooks and Word documents are zip files too."""
    with suppress(*_FAILURES, ValueError), zipfile.ZipFile(path) as archive:
        return not any(map(_OFFICE_PARTS.fullmatch, archive.namelist()))
    return False


def zip_members(path: Path) -> dict[str, Callable[[], Stream]]:
    """The files that may be data, in the order of their names."""
    archive = zipfile.ZipFile(path)  # closed with the last table that reads from it
    members = {_name(each): each for each in archive.infolist()}
    if len(members) < len(archive.infolist()):
        raise NetheatError(Message("the archive has two files of one name; unpack it first"))
    members = {name: members[name] for name in sorted(members) if not _NOT_DATA.search(name)}
    held = sum(
        each.file_size
        for name, each in members.items()
        if each.file_size <= SHEET_BYTES or not _STREAMED.search(name)
    )
    ceilings.check_archive(members=len(members), held=held)
    ceilings.check_unpacked(sum(each.file_size for each in members.values()), path.stat().st_size)
    return {name: partial(_member, archive, member) for name, member in members.items()}


def _name(member: zipfile.ZipInfo) -> str:
    """Windows writes names in its console's code page, and does not say so."""
    if member.flag_bits & _UTF8_NAME or member.filename.isascii():
        return member.filename
    with suppress(UnicodeError):
        return member.filename.encode("cp437").decode()
    return member.filename.encode("cp437", "replace").decode("cp866")


def _member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Stream:
    if member.flag_bits & _ENCRYPTED or member.compress_type not in (0, zipfile.ZIP_DEFLATED):
        raise NetheatError(
            Message("the archive has a password or an unusual compression; unpack it first")
        )

    @contextmanager
    def opened() -> Iterator[Opened]:
        with _damage_explained():
            file: IO[bytes] = archive.open(member)
        with file:
            inner = _Unpacking(file, lambda: member.compress_size)
            yield inner, lambda: inner.unpacked / max(member.file_size, 1)

    return Stream(opened)


class Spool:
    """A temporary copy, for a format that cannot be read from start to end."""

    def __init__(self, stream: Stream) -> None:
        folder = tempfile.mkdtemp(prefix="netheat-")
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        self.path = Path(folder, "unpacked")
        with stream.open() as (file, _), self.path.open("wb") as copy:
            while block := file.read(1 << 20):
                copy.write(block)
                ceilings.check_archive(held=copy.tell())

    def keeping(self, call: Callable[[], Iterator[Item]]) -> Callable[[], Iterator[Item]]:
        """The same call. The copy lasts as long as it does, or any iterator that it gave."""
        return partial(self._items, call)

    def _items(self, call: Callable[[], Iterator[Item]]) -> Iterator[Item]:
        yield from call()
