"""A PDF page as a person sees it: upright, each character once, and its struck text marked."""

import re
import statistics
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import compress
from typing import NamedTuple

import numpy as np

from netheat._reading.formats.grid import ILLEGIBLE, struck

Rectangle = tuple[float, float, float, float]  # left, top, right, bottom
_ASCENT = 0.8  # of the type size


@dataclass(slots=True, eq=False)
class Glyph:
    text: str
    box: Rectangle  # as wide as its advance, and as high as its type size
    size: float
    turns: int = 0  # clockwise quarter turns of the page that set it upright
    run: int = 0  # is shared by those that were drawn at one go
    spaced: bool = False  # a space was typed after it
    pale: bool = False

    @classmethod
    def standing(
        cls, text: str, room: Rectangle, origin: Rectangle, size: float, turns: int, run: int
    ) -> "Glyph":
        """Fonts state their heights at will, so the box is set on the base line."""
        start = origin[1 - turns % 2] - size * (_ASCENT if turns < 2 else 1 - _ASCENT)
        if turns % 2:
            return cls(text, (start, room[1], start + size, room[3]), size, turns, run)
        return cls(text, (room[0], start, room[2], start + size), size, turns, run)

    @classmethod
    def typed(cls, text: str, box: Rectangle) -> Iterator["Glyph"]:
        left, top, right, bottom = box
        size = min(bottom - top, 10)
        step = min(size / 2, (right - left) / max(len(text), 1))
        for at, each in enumerate(text):
            if each != " " and size > 0:
                own = (left + at * step, top, left + (at + 1) * step, top + size)
                yield cls(each, own, size, spaced=text[at + 1 : at + 2] == " ")


class Stroke(NamedTuple):
    x0: float
    y0: float
    x1: float
    y1: float
    rules: bool = True  # may be a line of a table
    strikes: bool = True  # is no side of a frame


def holds(rectangle: Rectangle, box: Rectangle) -> bool:
    """Its centre."""
    left, top, right, bottom = rectangle
    return left <= (box[0] + box[2]) / 2 < right and top <= (box[1] + box[3]) / 2 < bottom


@dataclass
class Page:
    """In points from its top left corner."""

    number: int
    width: float = 0
    height: float = 0
    turns: int = 0
    glyphs: list[Glyph] = field(default_factory=list)
    strokes: list[Stroke] = field(default_factory=list)
    fills: list[Rectangle] = field(default_factory=list)
    pictures: list[Rectangle] = field(default_factory=list)
    hides_figures: bool = False
    _cut: list[tuple[Glyph, Glyph]] = field(default_factory=list)  # a number's seen and unseen end
    upright: list[Glyph] = field(default_factory=list)  # around a sideways table, not turned
    is_picture: bool = False
    stamp: str = ""  # the letters of watermarks, which are otherwise left out

    def add(self, run: list[Glyph], seen: list[bool]) -> None:
        self.glyphs += compress(run, seen)
        if all(seen):
            return
        text = "".join(" " if each.spaced and each.text in ".," else each.text[0] for each in run)
        for number in re.finditer(r"\d([.,]?\d)*", text):
            self.hides_figures |= not all(seen[slice(*number.span())])
            for at in range(number.start() + 1, number.end()):
                if seen[at] != seen[at - 1] and not run[at - 1].spaced:
                    self._cut.append((run[at - seen[at - 1]], run[at - seen[at]]))

    def settled(self) -> "Page":
        area = sum((box[2] - box[0]) * (box[3] - box[1]) for box in self.pictures)
        self.is_picture = area > 0.7 * self.width * self.height
        self.pictures = [box for box in self.pictures if box[3] - box[1] < 60]
        self._mark_cut_numbers()
        self._settle_overprints()
        votes = Counter[int]()
        for each in self.glyphs:
            votes[each.turns] += 20 if each.text.isdigit() else 1
        turns = max(votes, key=votes.__getitem__, default=0)
        if turns:
            self.upright = [each for each in self.glyphs if not each.turns]
            self.glyphs = [each for each in self.glyphs if each.turns]
        for _ in range(turns):
            self._turn()
        self._strike()
        return self

    def _turn(self) -> None:
        def turned(box: Rectangle) -> Rectangle:
            return height - box[3], box[0], height - box[1], box[2]

        height, self.turns = self.height, self.turns + 1
        self.width, self.height = height, self.width
        for each in self.glyphs:
            each.box, each.turns = turned(each.box), (each.turns - 1) % 4
        self.strokes = [Stroke(*turned(each[:4]), *each[4:]) for each in self.strokes]
        self.fills, self.pictures = list(map(turned, self.fills)), list(map(turned, self.pictures))

    def _mark_cut_numbers(self) -> None:
        """What is left of a number is not the number, unless the rest was typed again."""
        boxes = np.array([each.box for each in self.glyphs]).reshape(-1, 4)
        for seen, unseen in self._cut:
            centre = (np.array(unseen.box[:2]) + unseen.box[2:]) / 2
            if not ((boxes[:, :2] <= centre) & (centre < boxes[:, 2:])).all(axis=1).any():
                seen.text += ILLEGIBLE

    def _settle_overprints(self) -> None:
        """Doubling makes bold, and a watermark is large. Any other overprint is illegible."""
        usual = statistics.median([each.size for each in self.glyphs] or [0])
        pale = [each for each in self.glyphs if each.pale and each.size > 2 * usual]
        self.glyphs = [each for each in self.glyphs if not (each.pale and each.size > 2 * usual)]
        pairs = list(self._overlapping())
        worded = {each.run for each in self.glyphs if each.text.isalpha()}
        stamps = {
            round(large.size, 1)
            for small, large in pairs
            if large.size > small.size * (1.4 if large.run in worded else 2.5)
            and large.size > 1.4 * usual
        }
        blanks = {each.run for pair in pairs for each in pair if each.text == "_"}  # filled in
        gone = {
            each
            for each in self.glyphs
            if round(each.size, 1) in stamps or (each.text == "_" and each.run in blanks)
        }
        stamped = [*pale, *(each for each in self.glyphs if round(each.size, 1) in stamps)]
        self.stamp += "".join(each.text + " " * each.spaced for each in stamped)
        for one, other in pairs:
            if one in gone or other in gone:
                continue
            if one.text == other.text:
                gone.add(other)
                one.spaced |= other.spaced
            elif one.text.isalnum() and other.text.isalnum():
                one.text = other.text = ILLEGIBLE
        self.glyphs = [each for each in self.glyphs if each not in gone]

    def _overlapping(self) -> Iterator[tuple[Glyph, Glyph]]:
        """By over half of the smaller, both ways. The one of the smaller type comes first."""
        glyphs = sorted(self.glyphs, key=lambda each: each.box[0])
        boxes = np.array([each.box for each in glyphs]).reshape(-1, 4)
        sizes, first = boxes[:, 2:] - boxes[:, :2], np.arange(len(glyphs))
        for step in range(1, len(glyphs)):
            first = first[first + step < len(glyphs)]
            first = first[boxes[first + step, 0] < boxes[first, 2]]
            if not len(first):
                return
            one, other = boxes[first], boxes[first + step]
            shared = np.minimum(one[:, 2:], other[:, 2:]) - np.maximum(one[:, :2], other[:, :2])
            least = np.minimum(sizes[first], sizes[first + step])
            for at in first[(shared > 0.55 * least).all(axis=1)].tolist():
                pair = glyphs[at], glyphs[at + step]
                yield pair if pair[0].size <= pair[1].size else (pair[1], pair[0])

    def _strike(self) -> None:
        """A level line through a character strikes it. A slanting one leaves a digit in doubt."""
        level = [each for each in self.glyphs if not each.turns]
        left, top, right, bottom = np.array([each.box for each in level]).reshape(-1, 4).T
        middle, crossed = (left + right) / 2, np.zeros(len(level), bool)
        for at, stroke in enumerate(self.strokes):
            (x0, y0), (x1, y1) = sorted([stroke[:2], stroke[2:4]])
            if not stroke.strikes or abs(y1 - y0) >= 4 * (x1 - x0):
                continue
            depth = (y0 + (middle - x0) * (y1 - y0) / (x1 - x0) - top) / (bottom - top)
            spanned = (x0 <= middle) & (middle <= x1)
            if abs(y1 - y0) > 0.05 * (x1 - x0):
                for index in np.flatnonzero(spanned & (depth > 0.1) & (depth < _ASCENT)):
                    if level[index].text.isdigit():
                        level[index].text = ILLEGIBLE
            elif (through := spanned & (depth > 0.25) & (depth < 0.7)).any():
                crossed |= through
                self.strokes[at] = stroke._replace(rules=False)
        for index in np.flatnonzero(crossed):
            level[index].text = struck(level[index].text)
