"""The parts of a zipped workbook or document."""

import io
import posixpath
import zipfile
from collections.abc import Iterator
from typing import IO, NamedTuple
from urllib.parse import unquote

from netheat._errors import NetheatError
from netheat._reading import ceilings
from netheat._reading.formats.workbook.book import PROTECTED
from netheat._reading.formats.workbook.xml_text import Attributes, in_utf8, walk

_MOST_ELEMENTS = 1_000_000  # of a part that is neither a sheet nor the shared strings


class Relation(NamedTuple):
    kind: str
    part: str


class Archive:
    """Names are found in any case and with either slash, as 1С writes them."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._members = {_key(member.filename): member for member in archive.infolist()}
        self._relations: dict[str, dict[str, Relation]] = {}

    def __contains__(self, name: str) -> bool:
        return _key(name) in self._members

    def check_size(self) -> None:
        """Reading a part holds it to the size that it declares."""
        ceilings.check_workbook(sum(member.file_size for member in self._archive.infolist()))

    def _open(self, name: str) -> IO[bytes]:
        """A part that is absent is empty."""
        member = self._members.get(_key(name))
        if member is None:
            return io.BytesIO()
        if member.flag_bits & 1:
            raise NetheatError(PROTECTED)
        # zipfile unpacks the other methods with no bound on memory.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError(member.compress_type)
        return self._archive.open(member)

    def whole(self, name: str | None) -> bytes:
        with self._open(name or "") as file:
            return file.read()

    def pieces(self, name: str) -> Iterator[bytes]:
        """In UTF-8, whatever the part's own encoding."""
        with self._open(name) as file:
            yield from in_utf8(file)

    def elements(self, part: str) -> list[tuple[str, Attributes]]:
        """Of alternate content, one branch: the last, which is for every program."""
        found: list[tuple[str, Attributes]] = []
        starts: list[int] = []  # of the alternate content that is open

        def add(tag: str, attributes: Attributes) -> None:
            if len(found) > _MOST_ELEMENTS:
                raise ValueError("too many elements")
            if tag == "AlternateContent":
                starts.append(len(found))
            elif tag in ("Choice", "Fallback") and starts:
                del found[starts[-1] :]
            found.append((tag, attributes))

        def close(tag: str) -> None:
            if tag == "AlternateContent":
                starts.pop()

        walk(self.pieces(part), add, close)
        return found

    def relations(self, owner: str) -> dict[str, Relation]:
        if owner in self._relations:
            return self._relations[owner]
        folder, name = posixpath.split(owner)
        found = self._relations[owner] = {}
        for tag, each in self.elements(posixpath.join(folder, "_rels", f"{name}.rels")):
            if tag == "Relationship" and each.get("TargetMode") != "External":
                target = each.get("Target", "").replace("\\", "/")
                part = posixpath.normpath(posixpath.join("/", folder, target))
                # Some writers give the name from the root, but without its slash.
                part = next((name for name in (part, unquote(part), target) if name in self), part)
                kind = each.get("Type", "").rpartition("/")[2]
                found[each.get("Id", "")] = Relation(kind, part.lstrip("/"))
        return found

    def part(self, owner: str, kind: str, usual: str = "") -> str | None:
        related = self.relations(owner).values()
        named = [each.part for each in related if each.kind.lower() == kind.lower()]
        return next((part for part in (*named, usual) if part and part in self), None)


def _key(name: str) -> str:
    return name.replace("\\", "/").lstrip("/").lower()
