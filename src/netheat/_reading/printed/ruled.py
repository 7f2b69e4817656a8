"""The tables of a PDF page that are drawn with lines."""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from netheat._reading.formats.documents.flow import PICTURE, Box, Rows
from netheat._reading.formats.documents.pdf_page import Glyph, Page, Rectangle, holds
from netheat._reading.formats.grid import STROKE
from netheat._reading.printed.lines import Line, Phrase, Placed, box_of, lines_of, rows_of

_SLACK = 3  # points

_Rule = tuple[float, float, float]  # where it lies, and where it starts and ends
_Point = tuple[float, float]


class Ruled(NamedTuple):
    box: Rectangle
    cells: list[Rectangle]


def ruled_tables(page: Page) -> list[Ruled]:
    """From the top down."""

    def beside(box: Rectangle) -> bool:
        """Text beside a table means that its outer columns are open: its lines do not tell all."""
        strip = (-1e6, box[1], 1e6, box[3])
        band = [each.box[0] for each in page.glyphs if not each.turns and holds(strip, each.box)]
        return sum(not box[0] - 1 <= left <= box[2] for left in band) * 20 > len(band)

    found = []
    for cells in _touching(_cells(*_rules(page))):
        left, top, right, bottom = zip(*cells, strict=True)
        box = min(left), min(top), max(right), max(bottom)
        if len(set(left)) > 1 and len(set(top)) > 1 and not beside(box):
            found.append(Ruled(box, cells))
    return sorted(found, key=lambda table: table.box[1])


def _rules(page: Page) -> tuple[list[_Rule], list[_Rule]]:
    """The level and the upright ones. A shaded box counts if another adjoins it in a row."""
    lines = [each[:4] for each in page.strokes if each.rules]
    starts, ends = (
        Counter((round(box[side]), round(box[1]), round(box[3])) for box in page.fills)
        for side in (0, 2)
    )
    for left, top, right, bottom in page.fills:
        span, near = (round(top), round(bottom)), range(-2, 3)
        if any(starts[round(right) + x, *span] + ends[round(left) + x, *span] for x in near):
            lines += [(left, y, right, y) for y in (top, bottom)]
            lines += [(x, top, x, bottom) for x in (left, right)]
    return (
        _joined((y0, min(x0, x1), max(x0, x1)) for x0, y0, x1, y1 in lines if abs(y1 - y0) < 0.5),
        _joined((x0, min(y0, y1), max(y0, y1)) for x0, y0, x1, y1 in lines if abs(x1 - x0) < 0.5),
    )


def _joined(rules: Iterable[_Rule]) -> list[_Rule]:
    """Those that nearly coincide, or nearly meet end to end, are one."""
    groups: list[list[_Rule]] = []
    for rule in sorted(rule for rule in rules if rule[2] - rule[1] >= 1):
        if not groups or rule[0] - groups[-1][-1][0] > _SLACK:
            groups.append([])
        groups[-1].append(rule)
    whole: list[_Rule] = []
    for group in groups:
        at = sum(rule[0] for rule in group) / len(group)
        for start, end in sorted(rule[1:] for rule in group):
            if whole and whole[-1][0] == at and start <= whole[-1][2] + _SLACK:
                whole[-1] = at, whole[-1][1], max(whole[-1][2], end)
            else:
                whole.append((at, start, end))
    return [rule for rule in whole if rule[2] - rule[1] >= _SLACK]


def _cells(level: list[_Rule], upright: list[_Rule]) -> Iterator[Rectangle]:
    """From each crossing, the smallest rectangle that has lines on all four sides."""
    crossings: dict[_Point, tuple[_Rule, _Rule]] = {}
    along: dict[_Rule, list[float]] = defaultdict(list)
    down: dict[_Rule, list[float]] = defaultdict(list)
    for row in level:
        for column in upright[bisect_left(upright, (row[1] - _SLACK,)) :]:
            if column[0] > row[2] + _SLACK:
                break
            if column[1] - _SLACK <= row[0] <= column[2] + _SLACK:
                crossings[column[0], row[0]] = row, column
                along[row].append(column[0])
                down[column].append(row[0])
    for (left, top), (row, column) in crossings.items():
        corners = (
            (right, bottom)
            for bottom in down[column][bisect_right(down[column], top) :]
            for right in along[row][bisect_right(along[row], left) :]
            if crossings.get((right, bottom))
            == (crossings[left, bottom][0], crossings[right, top][1])
        )
        if corner := next(corners, None):
            yield left, top, *corner


def _touching(cells: Iterable[Rectangle]) -> Iterator[list[Rectangle]]:
    """Those that share corners."""

    def corners(cell: Rectangle) -> list[_Point]:
        return [(x, y) for x in cell[::2] for y in cell[1::2]]

    left = dict.fromkeys(cells)
    at: dict[_Point, list[Rectangle]] = defaultdict(list)
    for cell in left:
        for corner in corners(cell):
            at[corner].append(cell)
    while left:
        group = [left.popitem()[0]]
        for cell in group:
            for other in (other for corner in corners(cell) for other in at.pop(corner, ())):
                if other in left:
                    del left[other]
                    group.append(other)
        yield group


def edges_of(table: Ruled, before: Sequence[float]) -> list[float]:
    """Those of the table before, if this one goes on with it under fewer columns."""
    edges = sorted({x for cell in table.cells for x in (cell[0], cell[2])})
    same = all(any(abs(x - old) < _SLACK for old in before) for x in edges)
    return list(before) if same and abs(edges[0] - before[0]) < _SLACK else edges


def ruled_rows(table: Ruled, edges: Sequence[float], page: Page) -> Rows:
    tops = sorted({y for cell in table.cells for y in (cell[1], cell[3])})
    bands: dict[int, list[Glyph]] = defaultdict(list)
    for each in page.glyphs:
        bands[bisect_right(tops, (each.box[1] + each.box[3]) / 2) - 1].append(each)

    def column(x: float) -> int:
        return min(range(len(edges)), key=lambda at: abs(edges[at] - x))

    def lines_in(cell: Rectangle) -> list[Line]:
        near = (each for at in range(*map(tops.index, cell[1::2])) for each in bands[at])
        if glyphs := [each for each in near if holds(cell, each.box)]:
            return _lines(glyphs)
        pictures = [Glyph(PICTURE, box, 1) for box in page.pictures if holds(cell, box)]
        return lines_of(pictures[:1])

    rows: Rows = []
    reaching: list[tuple[Box, float, range]] = []  # each box, its foot and its columns
    for top, bottom in pairwise(tops):
        cells = {column(cell[0]): cell for cell in table.cells if cell[1] == top}
        lines = {at: lines_in(cell) for at, cell in cells.items()}
        deep = {at for at, cell in cells.items() if cell[3] > bottom}
        texts = _unstacked({at: each for at, each in lines.items() if at not in deep})
        reaching = [each for each in reaching if each[1] > top]
        for box, _, _ in reaching:
            box.down += len(texts)
        for number, text in enumerate(texts):
            row, at = [], 0
            while at < len(edges) - 1:
                across = max(column(cells[at][2]) - at, 1) if at in cells else 1
                if at in deep and not number:
                    row.append(box_of(list(map(_whole, lines[at])), page, across, len(texts)))
                    reaching.append((row[-1], cells[at][3], range(at, at + across)))
                elif not any(at in columns for _, _, columns in reaching):
                    row.append(box_of(text.get(at, ()), page, across))
                at += across
            rows.append(row)
    return rows


def _lines(glyphs: list[Glyph]) -> list[Line]:
    """Text that is set on its side is turned to be read, and makes one line."""
    if level := [each for each in glyphs if not each.turns]:
        return lines_of(level)
    left, top, right, bottom = zip(*(each.box for each in glyphs), strict=True)
    turned = []
    for each in glyphs:
        box = each.box
        for _ in range(each.turns):
            box = -box[3], box[0], -box[1], box[2]
        turned.append(Glyph(each.text, box, each.size, spaced=each.spaced))
    text = " ".join(_whole(line).text for line in lines_of(turned))
    word = Phrase(text, min(left), max(right), min(top), max(bottom))
    return [Line(word.top, word.bottom, [Phrase.of([word])])]


def _whole(line: Line) -> Phrase:
    return Phrase.of([word for phrase in line.phrases for word in phrase.words])


def _unstacked(cells: dict[int, list[Line]]) -> list[dict[int, list[Phrase]]]:
    """A cell with several numbers, one under another, holds as many rows."""
    if not any(
        at
        and sum(STROKE not in each.text for each in lines) > 1
        and all(_whole(each).is_number for each in lines)
        for at, lines in cells.items()
    ):
        return [{at: list(map(_whole, lines)) for at, lines in cells.items()}]
    placed: list[Placed] = []
    pairs = [(at, line) for at in cells for line in cells[at]]
    for at, line in sorted(pairs, key=lambda pair: pair[1].top):
        if not placed or line.top - placed[-1].top > 0.3 * (line.bottom - line.top):
            placed.append(Placed(line.top, line.bottom, {}))
        placed[-1].cells[at] = _whole(line)
    return rows_of(placed)
