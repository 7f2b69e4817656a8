"""The tables of a PDF page that are drawn with lines."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from netheat._reading.formats.documents.flow import Box, Rows
from netheat._reading.printed.lines import (
    Character,
    Line,
    Phrase,
    Placed,
    lines_of,
    rows_of,
)

Rectangle = tuple[float, float, float, float]  # left, top, right, bottom
_SLACK = 3  # points


def inside(character: Character, rectangle: Rectangle) -> bool:
    left, top, right, bottom = rectangle
    x, y = (character["x0"] + character["x1"]) / 2, (character["top"] + character["bottom"]) / 2
    return bool(left <= x < right and top <= y < bottom)


def is_level(character: Character) -> bool:
    along, across = map(abs, character["matrix"][:2])
    return bool(across <= 0.02 * along)


def ruled_tables(page: Any, characters: Sequence[Character]) -> list[Any]:
    """Text beside a table means that its outer columns are open, so its lines do not tell all."""

    def beside(table: Any) -> bool:
        left, top, right, bottom = table.bbox
        band = [
            each for each in characters if is_level(each) and inside(each, (-1e6, top, 1e6, bottom))
        ]
        return sum(not left <= each["x0"] <= right for each in band) * 20 > len(band)

    found = [table for table in page.find_tables() if len({cell[0] for cell in table.cells}) > 1]
    return [table for table in found if len(table.rows) > 1 and not beside(table)]


def edges_of(table: Any, before: Sequence[float]) -> list[float]:
    """Those of the table before, if this one goes on with it under fewer columns."""
    edges = sorted({x for cell in table.cells for x in (cell[0], cell[2])})
    same = all(any(abs(x - old) < _SLACK for old in before) for x in edges)
    return list(before) if same and abs(edges[0] - before[0]) < _SLACK else edges


def ruled_rows(table: Any, edges: Sequence[float], characters: Sequence[Character]) -> Rows:
    tops = sorted({y for cell in table.cells for y in (cell[1], cell[3])})
    characters = [each for each in characters if inside(each, table.bbox)]

    def column(x: float) -> int:
        return min(range(len(edges)), key=lambda at: abs(edges[at] - x))

    rows: Rows = []
    reaching: list[tuple[Box, float, range]] = []  # each box, its foot and its columns
    for top, bottom in pairwise(tops):
        band = [each for each in characters if each["bottom"] > top]
        cells = {column(cell[0]): cell for cell in table.cells if cell[1] == top}
        lines = {
            at: _lines([each for each in band if inside(each, cell)]) for at, cell in cells.items()
        }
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
                    row.append(Box([_joined(lines[at])], across, len(texts)))
                    reaching.append((row[-1], cells[at][3], range(at, at + across)))
                elif not any(at in columns for _, _, columns in reaching):
                    row.append(Box([text.get(at, "")], across))
                at += across
            rows.append(row)
    return rows


def _lines(characters: list[Character]) -> list[Line]:
    """Text that is set on its side is taken in the order in which it was drawn."""
    if all(map(is_level, characters)):
        return lines_of(characters)
    text = characters[0]["text"]
    for last, each in pairwise(characters):
        apart = max(
            each["top"] - last["bottom"], last["top"] - each["bottom"], abs(each["x0"] - last["x0"])
        )
        text += " " * (apart > 0.14 * each["width"]) + each["text"]
    return [Line(characters[0]["top"], characters[0]["bottom"], [Phrase.of([Phrase(text, 0, 0)])])]


def _whole(line: Line) -> Phrase:
    return Phrase.of([word for phrase in line.phrases for word in phrase.words])


def _joined(lines: Sequence[Line]) -> str:
    return "\n".join(_whole(line).text for line in lines)


def _unstacked(cells: dict[int, list[Line]]) -> list[dict[int, str]]:
    """A cell with several numbers, one under another, holds as many rows."""
    if not any(
        len(lines) > 1 and all(_whole(each).is_number for each in lines) and at
        for at, lines in cells.items()
    ):
        return [{at: _joined(lines) for at, lines in cells.items()}]
    placed: list[Placed] = []
    pairs = [(at, line) for at in cells for line in cells[at]]
    for at, line in sorted(pairs, key=lambda pair: pair[1].top):
        if not placed or line.top - placed[-1].top > 0.3 * (line.bottom - line.top):
            placed.append(Placed(line.top, line.bottom, {}))
        placed[-1].cells[at] = _whole(line)
    return rows_of(placed)
