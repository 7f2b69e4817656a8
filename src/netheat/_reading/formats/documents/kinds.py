"""Tells the kinds of document by their content."""

import re
import zipfile
from contextlib import suppress
from pathlib import Path

from netheat._errors import NetheatError
from netheat._i18n import Message

_WEB_PAGE = re.compile(
    rb"\s*(<\?xml[^>]*>\s*|<!--.*?-->\s*)*"
    rb"<(!doctype html|html|head|meta|body|style|table|div|h\d|p)\b",
    re.I | re.S,
)
_PDF = re.compile(rb"\s*%PDF-|(?!PK).{1,1024}?%PDF-\d\.\d\s.*\d 0 obj", re.S)
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"GIF8", b"AT&TFORM")
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def document_kind(path: Path, start: bytes) -> str | None:
    """`start` is the first bytes of the file. A document that we cannot read is refused by name."""
    if _PDF.match(start):
        return "PDF"
    if _WEB_PAGE.match(start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")):
        return "HTML"
    kind = _word_processor(path, start)
    if kind == "DOCX":
        return kind
    if kind:
        raise NetheatError(
            Message("this is a {format} document; open it and save it as DOCX", format=kind)
        )
    if start.startswith(_PICTURES):
        raise NetheatError(
            Message("this is a scan or a picture; type its values in, or ask for the original file")
        )
    return None


def _word_processor(path: Path, start: bytes) -> str | None:
    if start.startswith(b"{\\rtf"):
        return "RTF"
    if start.startswith(_COMPOUND_FILE):
        with path.open("rb") as file:
            content = file.read(64 << 20)
        word, book = ("\0".join(name).encode() + b"\0" * 3 for name in ("WordDocument", "Workbook"))
        return "Word 97–2003 (.doc)" if word in content and book not in content else None
    if b"mimetypeapplication/vnd.oasis.opendocument.text" in start[:100]:
        return "ODT"
    with suppress(zipfile.BadZipFile):
        if start.startswith(b"PK"):
            with zipfile.ZipFile(path) as archive:
                if any(re.fullmatch(r"word/document\d*\.xml", name) for name in archive.namelist()):
                    return "DOCX"
    return None
