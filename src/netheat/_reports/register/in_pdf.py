"""A record as a PDF's attachment, and what a PDF's pages show."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from netheat._files.pdfium import LOCK
from netheat._i18n import Message

ATTACHMENT = "netheat-record.json"
_MOST_PAGES = 50  # no test report on one sample is as long
_FOOTER = 77  # points from the bottom of a page
_HYPHENS = str.maketrans("\x02\ufffe", "--")  # how pdfium gives one at the end of a line
_FIGURE = re.compile(r"(?<![\d.])(?:\d+[.,]\d+|\d{5})(?![.,]?\d)")


@contextmanager
def _opened(content: bytes) -> Iterator[Any]:
    try:
        with LOCK, closing(pdfium.PdfDocument(content)) as pdf:
            yield pdf
    except pdfium.PdfiumError as error:
        raise ValueError from error


def _pages(pdf: Any) -> Iterator[Any]:
    for at in range(min(len(pdf), _MOST_PAGES)):
        with closing(pdf[at]) as page:
            yield page


def read(content: bytes) -> tuple[bytes | None, str]:
    """The attached record, and the pages' text with a count of their rules and pictures.

    Documents hold the hash of that text, so what goes into it must never change.
    """
    with _opened(content) as pdf:
        files = map(pdf.get_attachment, range(pdf.count_attachments()))
        attached = [bytes(each.get_data()) for each in files if each.get_name() == ATTACHMENT]
        lines = []
        for page in _pages(pdf):
            with closing(page.get_textpage()) as letters:
                text = "".join(letters.get_text_range().translate(_HYPHENS).split())
            drawn = Counter(each.type for each in page.get_objects())
            lines.append(f"{text} {drawn[raw.FPDF_PAGEOBJ_PATH]} {drawn[raw.FPDF_PAGEOBJ_IMAGE]}")
        return next(iter(attached), None), "\n".join(lines)


def first_revision(content: bytes) -> bytes | None:
    """What a file was before updates, such as a signature, were appended to it."""
    first, end, rest = content.partition(b"%%EOF")
    return first + end if rest.strip() and b"/Linearized" not in first[:1024] else None


def change_of_looks(content: bytes, original: bytes | None) -> Message | None:
    """What was done to the pages, of what their text does not tell."""
    with _opened(content) as pdf:
        for number, page in enumerate(_pages(pdf), 1):
            if cause := _laid_over(page, signed=raw.FPDF_GetSignatureCount(pdf) > 0):
                return Message("on page {number}, {cause}", number=number, cause=cause)
        if original is None:
            return None
        with _opened(original) as issued:
            for number, (page, other) in enumerate(zip(_pages(pdf), _pages(issued), strict=False)):
                if page.get_size() != other.get_size() or _pixels(page) != _pixels(other):
                    return Message("page {number} does not look as it did", number=number + 1)
    return None


def _pixels(page: Any) -> bytes:
    with closing(page.render(scale=2, draw_annots=False, may_draw_forms=False)) as bitmap:
        return bytes(bitmap.buffer)


def _laid_over(page: Any, signed: bool) -> Message | None:
    """A signature's stamp may stand anywhere but on a figure. No other mark may."""
    for at in range(raw.FPDFPage_GetAnnotCount(page)):
        mark, box = raw.FPDFPage_GetAnnot(page, at), raw.FS_RECTF()
        raw.FPDFAnnot_GetRect(mark, box)
        is_field = raw.FPDFAnnot_GetSubtype(mark) == raw.FPDF_ANNOT_WIDGET
        is_stamp = is_field and _field_type(mark) in (("Sig", "") if signed else ("Sig",))
        raw.FPDFPage_CloseAnnot(mark)
        if box.left == box.right or box.top == box.bottom:
            continue
        if not is_stamp:
            return Message("a note or a drawing was added")
        if any(_overlap(box, letter) for letter in _figures(page)):
            return Message("a signature's stamp covers a figure")
    return None


def _field_type(mark: Any) -> str:
    """Empty where the field's parent holds it."""
    buffer = (raw.FPDF_WCHAR * 8)()
    raw.FPDFAnnot_GetStringValue(mark, b"FT", buffer, 16)
    return bytes(buffer).decode("utf-16-le", "replace").rstrip("\0")


def _figures(page: Any) -> list[tuple[float, ...]]:
    with closing(page.get_textpage()) as letters:
        codes = (raw.FPDFText_GetUnicode(letters, at) for at in range(letters.count_chars()))
        found = _FIGURE.finditer("".join(map(chr, codes)))
        boxes = [letters.get_charbox(at) for each in found for at in range(*each.span())]
    return [box for box in boxes if box[1] > _FOOTER]


def _overlap(box: Any, letter: tuple[float, ...]) -> bool:
    left, bottom, right, top = letter
    across, up = sorted((box.left, box.right)), sorted((box.bottom, box.top))
    return bool(across[0] < right and left < across[1] and up[0] < top and bottom < up[1])
