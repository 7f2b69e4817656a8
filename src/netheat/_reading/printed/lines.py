"""The characters of a PDF page as lines of phrases, and those lines as rows of a table."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

from netheat._reading.cells.cell import parse_number
from netheat._reading.formats.documents.flow import Box
from netheat._reading.formats.documents.pdf_page import Glyph, Page
from netheat._reading.formats.grid import lowered, raised, unstruck
from netheat._tables.places import Area

# Gaps, as shares of the type size. A space is about a quarter, and 0.6 in a typewriter font.
_FEWEST_SPACED_ROWS = 5
_BETWEEN_WORDS = 0.14
_BETWEEN_SPACED_LETTERS = 0.55
_BETWEEN_PHRASES = 0.75


class Phrase(NamedTuple):
    """Also one word, or the phrases of one line in one column."""

    text: str
    left: float
    right: float
    top: float
    bottom: float
    words: tuple["Phrase", ...] = ()

    @classmethod
    def of(cls, words: Sequence["Phrase"]) -> "Phrase":
        text = " ".join(word.text for word in words)
        top, bottom = min(word.top for word in words), max(word.bottom for word in words)
        return cls(text, words[0].left, words[-1].right, top, bottom, tuple(words))

    @property
    def is_number(self) -> bool:
        return parse_number(unstruck(self.text)) is not None


@dataclass
class Line:
    top: float
    bottom: float
    phrases: list[Phrase]

    @property
    def text(self) -> str:
        return "\t".join(phrase.text for phrase in self.phrases)


class Placed(NamedTuple):
    """A line with its phrases by column."""

    top: float
    bottom: float
    cells: dict[int, Phrase]


def box_of(lines: Sequence[Phrase], page: Page, across: int = 1, down: int = 1) -> Box:
    if not lines:
        return Box([""], across, down)
    text, left, right, top, bottom, _ = zip(*lines, strict=True)
    area = Area(page.number, min(left), min(top), max(right), max(bottom), page.turns)
    return Box(["\n".join(text)], across, down, area)


def lines_of(glyphs: Iterable[Glyph]) -> list[Line]:
    groups: list[list[Glyph]] = []
    # The largest first, so that a raised or lowered one finds its line.
    for each in sorted(glyphs, key=lambda each: -round(each.size, 1)):
        home = next((group for group in reversed(groups) if _on_line(each, group)), None)
        if home is None:
            groups.append([each])
        else:
            home.append(each)
    groups.sort(key=lambda group: group[0].box[1])
    return [Line(group[0].box[1], group[0].box[3], _phrases(group)) for group in groups]


def _on_line(each: Glyph, line: list[Glyph]) -> bool:
    first, box = line[0], each.box
    shared = (min(box[3], first.box[3]) - max(box[1], first.box[1])) / each.size
    if shared <= 0.3 or shared > 0.7 or each.size < 0.85 * first.size:
        return shared > 0.3
    return any(abs(box[0] - other.box[2]) < _BETWEEN_WORDS * each.size for other in line)


def _phrases(glyphs: list[Glyph]) -> list[Phrase]:
    glyphs = sorted(glyphs, key=lambda each: each.box[0])
    gaps = [
        (each.box[0] - last.box[2]) / max(each.size, last.size) for last, each in pairwise(glyphs)
    ]
    # Letters that are spaced out stand evenly apart, with no space typed between them.
    even = [
        0.7 * _BETWEEN_WORDS < gap < _BETWEEN_SPACED_LETTERS and not last.spaced
        for gap, last in zip(gaps, glyphs, strict=False)
    ]
    start = 0
    for spaced_out, group in groupby(even):
        stop = start + len(list(group))
        around = [*gaps[max(start - 1, 0) : start], *gaps[stop : stop + 1]]
        if spaced_out and all(gap >= _BETWEEN_WORDS for gap in around):
            step = min(gaps[start:stop])
            worded = any(each.text.isalpha() for each in glyphs[start : stop + 1])
            gaps[start:stop] = [(gap - step) * worded for gap in gaps[start:stop]]
            if stop < len(gaps) and glyphs[stop].spaced:
                gaps[stop] = max(gaps[stop] - 2 * step, _BETWEEN_WORDS)
        start = stop

    phrases: list[list[Phrase]] = []
    base = glyphs[0]  # the last that stood on the line
    for at, (each, gap) in enumerate(zip(glyphs, [_BETWEEN_PHRASES, *gaps], strict=True)):
        if gap >= _BETWEEN_PHRASES:  # a raised mark may come first
            near = glyphs[at : at + 1 + (at < len(gaps) and gaps[at] < _BETWEEN_PHRASES)]
            base = max(near, key=lambda glyph: round(glyph.size, 1))
            phrases.append([])
        rise = (_base_line(base) - _base_line(each)) / base.size
        small, text = each.size < 0.85 * base.size, each.text
        if rise > (0.15 if small else 0.22) and (small or gap < _BETWEEN_WORDS):
            text = raised(text)
        elif rise < -0.1 and small and base.text.isdigit():
            text = lowered(text, "")
        elif rise > -0.1 or not small:
            base = each
        word = Phrase(text, each.box[0], each.box[2], each.box[1], each.box[3])
        if gap >= _BETWEEN_WORDS:
            phrases[-1].append(word)
        else:
            last = phrases[-1][-1]
            phrases[-1][-1] = Phrase(last.text + text, last.left, word.right, *last[3:5])
    return list(map(Phrase.of, phrases))


def _base_line(glyph: Glyph) -> float:
    return glyph.box[3] - 0.2 * glyph.size


def rows_of(lines: Sequence[Placed]) -> list[dict[int, list[Phrase]]]:
    """Joins each label that runs over several lines, wherever among them its values stand."""
    letters: dict[int, int] = {}
    for line in lines:
        for column, phrase in line.cells.items():
            letters[column] = letters.get(column, 0) + sum(map(str.isalpha, phrase.text))
    label = max(letters, key=letters.__getitem__, default=0)
    labelled = [line for line in lines if label in line.cells]
    edge = max((line.cells[label].right for line in labelled), default=0)
    # Where rows are set apart, only the closest lines can belong together.
    closest = min((below.top - above.bottom for above, below in pairwise(labelled)), default=0)

    def grouped(goes_on: Callable[[Sequence[Placed], Placed], bool]) -> list[list[Placed]]:
        rows: list[list[Placed]] = []
        for line in lines:
            close = rows and line.top - max(each.bottom for each in rows[-1]) < closest + 1.5
            if close and goes_on(rows[-1], line):
                rows[-1].append(line)
            else:
                rows.append([line])
        return rows

    rows = grouped(lambda row, line: True)
    if not _stand_apart(rows, label):
        rows = grouped(lambda row, line: _goes_on(row, line, label, edge))
    return [
        {
            column: [line.cells[column] for line in row if column in line.cells]
            for column in set().union(*(line.cells for line in row))
        }
        for row in rows
    ]


def _stand_apart(rows: Sequence[Sequence[Placed]], label: int) -> bool:
    """Whether gaps alone give the rows: none then has two labels, or two numbers in a column."""

    def is_one(row: Sequence[Placed]) -> bool:
        numbers = [at for line in row for at, cell in line.cells.items() if cell.is_number]
        numbers = [at for at in numbers if at != label]
        labels = [line.cells[label].text for line in row if label in line.cells]
        begins_anew = any(text[:2].istitle() and text[1:2].islower() for text in labels[1:])
        return len(numbers) == len(set(numbers)) and not begins_anew

    return len(rows) >= _FEWEST_SPACED_ROWS and all(map(is_one, rows))


def _goes_on(row: Sequence[Placed], line: Placed, label: int, edge: float) -> bool:
    def valued(lines: Sequence[Placed]) -> set[int]:
        return {
            at
            for each in lines
            for at, cell in each.cells.items()
            if at != label and cell.is_number
        }

    if valued(row) & line.cells.keys() or any(valued([line]) & each.cells.keys() for each in row):
        return False
    labels = [each.cells[label] for each in row if label in each.cells]
    if not labels or label not in line.cells:
        return line.top < row[-1].bottom or not valued([line]) or bool(labels and not valued(row))
    last, text = labels[-1], line.cells[label]
    first = text.words[0]
    if last.text.endswith(":") or (first.text[:2].istitle() and first.text[1:2].islower()):
        return False
    had_no_room = last.right + first.right - first.left > edge
    return had_no_room or last.text.endswith(",") or (text.text[0].islower() and not valued(row))
