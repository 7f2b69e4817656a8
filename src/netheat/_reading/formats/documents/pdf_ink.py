"""Finds what leaves ink on a PDF page, by drawing it with its text and without.

So colour, cover, clipping, layers and render modes need no rules of their own. Texts that lie
over one another are drawn in separate passes, so that none is credited with another's ink.
"""

import math
from collections.abc import Iterable, Iterator
from contextlib import closing
from ctypes import addressof, c_double, c_float, c_int, c_uint
from itertools import groupby, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pypdfium2 import PdfMatrix, raw

from netheat._errors import NetheatError
from netheat._i18n import Message, joined
from netheat._reading.formats.documents.pdf_page import Glyph, Page, Rectangle, Stroke
from netheat._reading.formats.grid import ILLEGIBLE

NEXT_STEP = Message("type its values in, or ask for the original file")
_MOST_MARKS = 30_000  # characters and lines on a page
_MOST_PASSES = 12
_MOST_PIXELS = 12e6  # of a page as we draw it
_LARGEST_PICTURE = 150e6  # pixels
_FAINTEST = 16  # levels of grey, of 255, between ink and its ground
_SMALLEST = 1.5  # points; smaller type is a speck
_THICKEST = 3  # points; a filled box up to this is a line

Pixels = NDArray[np.int16]
Point = tuple[float, float]


class Canvas:
    """Adds to `shown` what some objects of `page` leave on it."""

    def __init__(self, page: Any, shown: Page) -> None:
        self.page, self.shown, self._marks, self._scale = page, shown, 0, 2.0
        left, bottom, right, top = page.get_bbox()
        self._matrix = [
            PdfMatrix(1, 0, 0, -1, -left, top),
            PdfMatrix(0, 1, 1, 0, -bottom, -left),
            PdfMatrix(-1, 0, 0, 1, right, -bottom),
            PdfMatrix(0, -1, -1, 0, top, right),
        ][page.get_rotation() // 90]
        shown.width, shown.height = page.get_size()

    def box(self, left: float, bottom: float, right: float, top: float) -> Rectangle:
        """From the page's own space to the page as it is displayed."""
        a, b, c, d, e, f = self._matrix.get()
        x0, x1 = a * left + c * bottom + e, a * right + c * top + e
        y0, y1 = b * left + d * bottom + f, b * right + d * top + f
        return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)

    def read(self, objects: list[Any], annotations: bool = False) -> None:
        texts: list[tuple[Any, Rectangle]] = []
        strokes: list[Stroke] = []
        for each, kind, matrix in self._within((each.raw for each in objects), self._matrix):
            raw.FPDFPageObj_GetBounds(each, *(sides := [c_float() for _ in range(4)]))
            box = matrix.on_rect(*(side.value for side in sides))
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                texts.append((each, box))
                _strip(each)
            elif kind == raw.FPDF_PAGEOBJ_PATH:
                strokes += self._path(each, _matrix_of(each).multiply(matrix), box, annotations)
            elif kind == raw.FPDF_PAGEOBJ_IMAGE:
                raw.FPDFImageObj_GetImagePixelSize(each, width := c_uint(), height := c_uint())
                self._check(width.value * height.value <= _LARGEST_PICTURE)
                self.shown.pictures.append(box)
        if not (texts or raw.FPDFPage_GetAnnotCount(self.page) or annotations):
            return
        heights = sorted(min(box[2] - box[0], box[3] - box[1]) for _, box in texts) or [9]
        finest = math.sqrt(_MOST_PIXELS / max(self.shown.width * self.shown.height, 1))
        self._scale = min(max(11 / max(heights[len(heights) // 2], 2), 2), finest)
        ground = self._drawn()
        self.shown.strokes += [each for each in strokes if self._stands_out(each, ground)]
        for members in self._passes(texts):
            for each in members:
                raw.FPDFPageObj_SetIsActive(each, True)
            self._take({addressof(each.contents) for each in members}, ground)
            for each in members:
                raw.FPDFPageObj_SetIsActive(each, False)

    def _check(self, within_limits: bool) -> None:
        if not within_limits:
            cause = Message("page {number} is too intricate for a table", number=self.shown.number)
            raise NetheatError(joined([cause, NEXT_STEP], "; "))

    def _count(self, marks: int) -> None:
        self._marks += marks
        self._check(self._marks <= 2 * _MOST_MARKS)  # a character may be an object as well

    def _within(self, objects: Iterable[Any], matrix: Any) -> Iterator[tuple[Any, int, Any]]:
        for each in objects:
            self._count(1)
            if (kind := raw.FPDFPageObj_GetType(each)) != raw.FPDF_PAGEOBJ_FORM:
                yield each, kind, matrix
                continue
            indexes = range(raw.FPDFFormObj_CountObjects(each))
            members = (raw.FPDFFormObj_GetObject(each, index) for index in indexes)
            yield from self._within(members, _matrix_of(each).multiply(matrix))

    def _drawn(self) -> Pixels:
        options = {"grayscale": True, "may_draw_forms": False}
        with closing(self.page.render(self._scale, **options)) as bitmap:
            pixels: Pixels = bitmap.to_numpy().astype(np.int16).reshape(bitmap.height, -1)
        self._steps = bitmap.width / self.shown.width, bitmap.height / self.shown.height
        return pixels

    def _under(self, pixels: NDArray[Any], box: Rectangle) -> NDArray[Any]:
        across, down = self._steps
        left, top = max(round(box[0] * across), 0), max(round(box[1] * down), 0)
        right, bottom = round(box[2] * across), round(box[3] * down)
        if right < 0 or bottom < 0:
            return pixels[:0, :0]
        return pixels[top : max(bottom, top + 1), left : max(right, left + 1)]

    def _passes(self, texts: list[tuple[Any, Rectangle]]) -> Iterator[list[Any]]:
        passes: list[tuple[NDArray[np.bool_], list[Any]]] = []
        across, down = self._steps
        shape = math.ceil(self.shown.height * down), math.ceil(self.shown.width * across)
        for each, (left, top, right, bottom) in texts:
            slack = 0.5 if min(right - left, bottom - top) > 1.5 else -1  # a speck is easily missed
            core = left + slack, top + slack, right - slack, bottom - slack
            # A space has no size. After too many passes, the last takes all that is left.
            anywhere = right <= left or bottom <= top or len(passes) == _MOST_PASSES
            free = next((one for one in passes if not self._under(one[0], core).any()), None)
            if free is None:
                if not (anywhere and passes):
                    passes.append((np.zeros(shape, bool), []))
                free = passes[-1]
            self._under(free[0], core)[:] = True
            free[1].append(each)
        return (members for _, members in passes)

    def _take(self, members: set[int], ground: Pixels) -> None:
        with closing(self.page.get_textpage()) as text:
            self._count(text.count_chars())
            found = list(self._characters(text.raw, members))
        if not found:
            return
        contrast = np.abs(self._drawn() - ground)
        ink = contrast > _FAINTEST
        for _, group in groupby(found, lambda pair: pair[0].run):
            pairs = list(group)
            inked, seen = [self._has_ink(box, ink) for _, box in pairs], []
            for at, (glyph, box) in enumerate(pairs):
                # A point is easily missed, and a font may lack a character here that it has on
                # another computer. Both go by their neighbours.
                beside = {*inked[max(at - 1, 0) : at], *inked[at + 1 : at + 2]}
                if inked[at] is None:
                    seen.append(False not in beside)
                else:
                    seen.append(bool(inked[at] or (beside == {True} and not glyph.text.isalnum())))
                glyph.pale = glyph.size > 14 and self._under(contrast, box).max(initial=0) < 128
            self.shown.add([glyph for glyph, _ in pairs], seen)

    def _has_ink(self, box: Rectangle, ink: NDArray[np.bool_]) -> bool | None:
        """Over about half of its width and height. None for a character that has no shape."""
        if box[2] - box[0] < 0.02 or box[3] - box[1] < 0.02:
            return None
        slack = 1 / self._scale  # a character is drawn at the nearest whole pixel
        own = self._under(ink, (box[0] - slack, box[1] - slack, box[2] + slack, box[3] + slack))
        rows = np.flatnonzero(own.any(axis=1))
        if not len(rows) or rows[-1] - rows[0] + 2 < 0.5 * (box[3] - box[1]) * self._scale:
            return False
        columns = int(np.count_nonzero(own.any(axis=0)))
        return columns >= 0.4 * (box[2] - box[0]) * self._scale - 0.5

    def _characters(self, text: Any, members: set[int]) -> Iterator[tuple[Glyph, Rectangle]]:
        """Those that are level or stand on their side, each with the bounds of its shape."""
        left, right, bottom, top, x, y = (c_double() for _ in range(6))
        loose, run, size, turns, last, origin = raw.FS_RECTF(), 0, 0.0, None, None, (0.0, 0.0)
        for index in range(raw.FPDFText_CountChars(text)):
            owner = raw.FPDFText_GetTextObject(text, index)
            if not owner or addressof(owner.contents) not in members:
                continue
            character = _character(text, index)
            if character.isspace():
                self.shown.stamp += " " * (turns is None)
                if last and not raw.FPDFText_IsGenerated(text, index):
                    last.spaced = True
                continue
            raw.FPDFText_GetCharOrigin(text, index, x, y)
            if run != (run := addressof(owner.contents)):
                size, turns = self._type_of(text, index)
            elif last and origin == (x.value, y.value):  # a ligature
                last.text += character
                continue
            origin, last = (x.value, y.value), None
            if turns is None or size < _SMALLEST:
                self.shown.stamp += character * (turns is None)
                continue
            raw.FPDFText_GetCharBox(text, index, left, right, bottom, top)
            raw.FPDFText_GetLooseCharBox(text, index, loose)
            room = self.box(loose.left, loose.bottom, loose.right, loose.top)
            last = Glyph.standing(character, room, self.box(*origin, *origin), size, turns, run)
            yield last, self.box(left.value, bottom.value, right.value, top.value)

    def _type_of(self, text: Any, index: int) -> tuple[float, int | None]:
        """Its size, and the quarter turns that set it upright: None for a slanting watermark."""
        raw.FPDFText_GetMatrix(text, index, own := raw.FS_MATRIX())
        a, b, c, d, _, _ = PdfMatrix.from_raw(own).multiply(self._matrix).get()
        points = raw.FPDFText_GetFontSize(text, index)
        size = abs(points * (a * d - b * c)) / (math.hypot(a, b) or 1)
        if size < _SMALLEST:  # a font of drawn characters has a scale of its own
            raw.FPDFText_GetCharBox(text, index, *(sides := [c_double() for _ in range(4)]))
            size = 1.4 * max(sides[1].value - sides[0].value, sides[3].value - sides[2].value)
        quarters = -math.atan2(b * points, a * points) / (math.pi / 2)
        return size, round(quarters) % 4 if abs(quarters - round(quarters)) < 0.03 else None

    def _path(self, path: Any, matrix: Any, box: Rectangle, annotation: bool) -> Iterator[Stroke]:
        raw.FPDFPath_GetDrawMode(path, c_int(), stroked := c_int())
        figures: list[list[Point]] = []
        x, y = c_float(), c_float()
        for index in range(raw.FPDFPath_CountSegments(path)):
            segment = raw.FPDFPath_GetPathSegment(path, index)
            raw.FPDFPathSegment_GetPoint(segment, x, y)
            kind = raw.FPDFPathSegment_GetType(segment)
            if kind == raw.FPDF_SEGMENT_BEZIERTO and not stroked.value:
                self.shown.pictures.append(box)  # perhaps text that was turned into outlines
                figures = [[box[:2], box[2:]]]
                break
            self._count(index % 5 == 4)
            if kind == raw.FPDF_SEGMENT_MOVETO or not figures:
                figures.append([])
            figures[-1].append(matrix.on_point(x.value, y.value))
        for points in figures:
            xs, ys = zip(*points, strict=True)
            left, top, right, bottom = min(xs), min(ys), max(xs), max(ys)
            closed = len(points) > 3 and math.dist(points[0], points[-1]) < 0.1
            if stroked.value and not (closed and min(right - left, bottom - top) <= _THICKEST):
                rules, strikes = not annotation, not closed
                yield from (Stroke(*a, *b, rules, strikes) for a, b in pairwise(points))
            elif bottom - top <= _THICKEST and bottom - top < right - left:
                yield Stroke(left, (top + bottom) / 2, right, (top + bottom) / 2, not annotation)
            elif right - left <= _THICKEST:
                yield Stroke((left + right) / 2, top, (left + right) / 2, bottom, not annotation)
            elif len(points) < 7 and not annotation:
                self.shown.fills.append((left, top, right, bottom))

    def _stands_out(self, stroke: Stroke, ground: Pixels) -> bool:
        for share in (0.3, 0.5, 0.7):
            x = stroke.x0 + share * (stroke.x1 - stroke.x0)
            y = stroke.y0 + share * (stroke.y1 - stroke.y0)
            near = self._under(ground, (x - 2.5, y - 2.5, x + 2.5, y + 2.5))
            if near.size and near.max() - near.min() > _FAINTEST / 4:
                return True
        return False


def _matrix_of(each: Any) -> Any:
    raw.FPDFPageObj_GetMatrix(each, matrix := raw.FS_MATRIX())
    return PdfMatrix.from_raw(matrix)


def _strip(text: Any) -> None:
    """Takes it off the page, and rids it of any stored text that would replace the drawn one."""
    raw.FPDFPageObj_SetIsActive(text, False)
    for index in range(raw.FPDFPageObj_CountMarks(text)):
        raw.FPDFPageObjMark_RemoveParam(text, raw.FPDFPageObj_GetMark(text, index), b"ActualText")


def _character(text: Any, index: int) -> str:
    code = raw.FPDFText_GetUnicode(text, index)
    if code in (2, 0xAD, 0xFFFE):  # pdfium's marks for a hyphen at the end of a line
        return "-"
    known = code < 0xD800 and not raw.FPDFText_HasUnicodeMapError(text, index)
    character = chr(code) if known or 0xE000 <= code < 0x110000 else ILLEGIBLE
    return character if character >= " " or character.isspace() else ILLEGIBLE
