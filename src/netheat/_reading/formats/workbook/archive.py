"""The parts of a zipped workbook."""

import zipfile
from collections.abc import Iterator

from netheat._errors import NetheatError
from netheat._reading import ceilings
from netheat._reading.formats.workbook.book import PROTECTED
from netheat._reading.formats.workbook.xml_text import in_utf8


class Archive:
    """Names are found in any case and with either slash, as 1С writes them."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._members = {_key(member.filename): member for member in archive.infolist()}

    def __contains__(self, name: str) -> bool:
        return _key(name) in self._members

    def check_size(self) -> None:
        """Reading a part holds it to the size that it declares."""
        ceilings.check_workbook(sum(member.file_size for member in self._archive.infolist()))

    def pieces(self, name: str) -> Iterator[bytes]:
        """In UTF-8, whatever the part's own encoding. A part that is absent is empty."""
        member = self._members.get(_key(name))
        if member is None:
            return
        if member.flag_bits & 1:
            raise NetheatError(PROTECTED)
        # zipfile unpacks the other methods with no bound on memory.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError(member.compress_type)
        with self._archive.open(member) as file:
            yield from in_utf8(file)


def _key(name: str) -> str:
    return name.replace("\\", "/").lstrip("/").lower()
