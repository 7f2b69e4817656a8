"""Opens a PDF within its limits, and gives what each page shows, annotations included."""

import ctypes
import io
import re
import zlib
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import pypdfium2 as pdfium
from pypdfium2 import raw

from netheat._errors import NetheatError
from netheat._files.pdfium import LOCK
from netheat._i18n import Message
from netheat._notices import Notices
from netheat._reading.formats.documents.flow import check_size, mention_comment
from netheat._reading.formats.documents.pdf_ink import Canvas
from netheat._reading.formats.documents.pdf_page import Glyph, Page
from netheat._reading.formats.refusals import DAMAGED
from netheat._tables.places import Area

MOST_BYTES = 64 << 20
_MOST_UNPACKED = 16 << 20  # without pictures
_MOST_PAGES = 200
_STREAM = re.compile(rb"stream\r?\n")
_UNSEEN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW


def pages_of(data: bytes, notices: Notices) -> Generator[Page, None, None]:
    _check_unpacked(data)
    with _opened(data) as document:
        if len(document) > _MOST_PAGES:
            raise NetheatError(
                Message("the PDF has more than {most} pages; split it", most=_MOST_PAGES)
            )
        for index in range(len(document)):
            yield _read(document, index, notices)


def picture_of(path: Path, area: Area, scale: float) -> tuple[bytes, Area]:
    """As PNG, with `scale` pixels to a point; and the part of `area` that is on the page."""
    with _opened(path.read_bytes()) as document, closing(document[area.page - 1]) as page:
        width, height = page.get_size()[:: -1 if area.turns % 2 else 1]
        left, top = max(area.left, 0), max(area.top, 0)
        right, bottom = min(area.right, width), min(area.bottom, height)
        crop = (left, height - bottom, width - right, top)
        with closing(page.render(scale, 90 * area.turns, crop)) as bitmap:
            bitmap.to_pil().save(picture := io.BytesIO(), "PNG", compress_level=2)
    return picture.getvalue(), Area(area.page, left, top, right, bottom, area.turns)


@contextmanager
def _opened(data: bytes) -> Iterator[Any]:
    with LOCK:
        try:
            with closing(pdfium.PdfDocument(data)) as document:
                if document.get_formtype() == raw.FORMTYPE_ACRO_FORM:
                    document.init_forms()  # gives a field that lacks its look one, as viewers do
                    raw.FPDF_RemoveFormFieldHighlight(document.formenv)
                yield document
        except pdfium.PdfiumError as error:
            locked = error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
            protected = Message("the PDF is protected by a password; save a copy without one")
            raise NetheatError(protected if locked else DAMAGED) from None


def _check_unpacked(data: bytes) -> None:
    """pdfium unpacks a stream whole, however large."""
    total, view = 0, memoryview(data)
    for start in (match.end() for match in _STREAM.finditer(data)):
        header = data[max(start - 500, 0) : start].rpartition(b" obj")[2]
        if re.search(rb"/Image\b", header) or data.endswith(b"endstream", 0, start - 1):
            continue
        packed = view[start : max(data.find(b"endstream", start), start)]
        while packed and packed[0] == ord("x"):  # the mark of zlib, which may be applied again
            try:
                packed = memoryview(zlib.decompressobj().decompress(packed, _MOST_UNPACKED + 1))
            except zlib.error:
                break
            total += len(packed)
            check_size(total, _MOST_UNPACKED)


def _read(document: Any, index: int, notices: Notices) -> Page:
    """pdfium gives an annotation's text only once it is flattened into the page.

    That may cost the page the fonts which it inherits, so its own text is taken first.
    """
    shown = Page(index + 1)
    with closing(document[index]) as page:
        canvas = Canvas(page, shown)
        canvas.read(list(page.get_objects(max_depth=1)))
        if not sum(_annotations(canvas, notices)):
            return shown.settled()
        bounds = page.get_bbox()
        page.set_mediabox(*bounds)
        page.set_cropbox(*bounds)
        if raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY) != raw.FLATTEN_SUCCESS:
            return shown.settled()
    with closing(document[index]) as page:
        Canvas(page, shown).read(list(page.get_objects(max_depth=1))[-1:], annotations=True)
    return shown.settled()


def _annotations(canvas: Canvas, notices: Notices) -> Iterator[bool]:
    """For each that shows, whether it has a look of its own. Without one, its text is set here."""
    for index in range(raw.FPDFPage_GetAnnotCount(canvas.page)):
        each = raw.FPDFPage_GetAnnot(canvas.page, index)
        kind, text = raw.FPDFAnnot_GetSubtype(each), _contents(each)
        raw.FPDFAnnot_GetRect(each, rect := raw.FS_RECTF())
        has_look = bool(raw.FPDFAnnot_HasKey(each, b"AP"))
        unseen = raw.FPDFAnnot_GetFlags(each) & _UNSEEN
        if unseen:
            raw.FPDFAnnot_SetFlags(each, raw.FPDF_ANNOT_FLAG_HIDDEN)
        raw.FPDFPage_CloseAnnot(each)
        if unseen or kind in (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP):
            continue
        if kind != raw.FPDF_ANNOT_FREETEXT:
            mention_comment(text, notices)
        elif not has_look:
            box = canvas.box(rect.left, rect.bottom, rect.right, rect.top)
            canvas.shown.glyphs += Glyph.typed(" ".join(text.split()), box)
        yield has_look


def _contents(annotation: Any) -> str:
    get = raw.FPDFAnnot_GetStringValue
    units = (ctypes.c_ushort * (get(annotation, b"Contents", None, 0) // 2))()
    get(annotation, b"Contents", units, ctypes.sizeof(units))
    return bytes(units).decode("utf-16-le", "replace").rstrip("\0")
