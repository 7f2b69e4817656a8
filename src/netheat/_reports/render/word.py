"""What our layout and a lab's form share of Word's format: the archive, and text in a run."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import IO, Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn

from netheat._errors import NetheatError
from netheat._i18n import Message
from netheat._reports.document import UNBROKEN

TEXT_PARTS = re.compile(r"word/(document|header|footer|footnotes|endnotes)\d*\.xml")
DESIGNATION = re.compile(UNBROKEN)
_LARGEST = 100 << 20


def unpacked(file: Path | IO[bytes]) -> dict[str, bytes]:
    with zipfile.ZipFile(file) as archive:
        if sum(each.file_size for each in archive.infolist()) > _LARGEST:
            raise NetheatError(
                Message("the form unpacks to more than {most} MB", most=_LARGEST >> 20)
            )
        return {name: archive.read(name) for name in archive.namelist()}


def packed(files: Mapping[str, bytes]) -> bytes:
    """With no time of day in it, so the same input gives the same bytes."""
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def saved(document: Any) -> bytes:
    """The file of a python-docx document."""
    document.save(buffer := io.BytesIO())
    return packed(unpacked(buffer))


def element(tag: str, **attributes: str) -> Any:
    return OxmlElement(tag, {qn(f"w:{name}"): value for name, value in attributes.items()})


def text_nodes(text: str, spaced: Callable[[str], str] = str) -> Iterator[Any]:
    """What a run holds for a text. A designation is `spaced`, and its hyphens do not break."""
    marks = {"\n": "w:br", "\t": "w:tab", "\u2011": "w:noBreakHyphen"}
    text = DESIGNATION.sub(lambda found: spaced(found[0]).replace("-", "\u2011"), text)
    for piece in re.split("([\n\t\u2011])", text):
        if piece in marks:
            yield OxmlElement(marks[piece])
        elif piece:
            node = OxmlElement("w:t", {qn("xml:space"): "preserve"})
            node.text = piece
            yield node
