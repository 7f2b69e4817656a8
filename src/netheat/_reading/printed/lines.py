"""The characters of a PDF page as lines of phrases, and those lines as rows of a table."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

from netheat._reading.cells.cell import parse_number
from netheat._reading.formats.documents.flow import raised

# Gaps, as shares of the type size. A space is about a quarter, and 0.6 in a typewriter font.
_BETWEEN_WORDS = 0.14
_BETWEEN_PHRASES = 0.75

Character = dict[str, Any]  # as pdfplumber gives it


class Phrase(NamedTuple):
    """Also one word, or the phrases of one line in one column."""

    text: str
    left: float
    right: float
    words: tuple["Phrase", ...] = ()

    @classmethod
    def of(cls, words: Sequence["Phrase"]) -> "Phrase":
        return cls(
            " ".join(word.text for word in words), words[0].left, words[-1].right, tuple(words)
        )

    @property
    def is_number(self) -> bool:
        return parse_number(self.text) is not None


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


def lines_of(characters: Iterable[Character]) -> list[Line]:
    groups: list[list[Character]] = []
    # The largest first, so that a raised or lowered one finds its line.
    for each in sorted(characters, key=lambda each: -round(each["size"], 1)):
        home = next((group for group in reversed(groups) if _on_line(each, group[0])), None)
        if home is None:
            groups.append([each])
        else:
            home.append(each)
    groups.sort(key=lambda group: group[0]["top"])
    return [Line(group[0]["top"], group[0]["bottom"], _phrases(group)) for group in groups]


def _on_line(each: Character, first: Character) -> bool:
    shared = min(each["bottom"], first["bottom"]) - max(each["top"], first["top"])
    return bool(shared > each["size"] * (0.3 if each["size"] < 0.85 * first["size"] else 0.7))


def _phrases(characters: list[Character]) -> list[Phrase]:
    phrases: list[list[Phrase]] = []
    characters = sorted(characters, key=lambda each: each["x0"])
    for index, each in enumerate(characters):
        size, base = max(
            (other["size"], other["matrix"][5])
            for other in characters[max(index - 3, 0) : index + 2]
        )
        lifted = each["size"] < 0.85 * size and each["matrix"][5] - base > 0.15 * size
        word = Phrase(raised(each["text"]) if lifted else each["text"], each["x0"], each["x1"])
        gap = (word.left - phrases[-1][-1].right) / size if phrases else _BETWEEN_PHRASES
        if gap >= _BETWEEN_PHRASES:
            phrases.append([word])
        elif gap >= _BETWEEN_WORDS:
            phrases[-1].append(word)
        else:
            last = phrases[-1][-1]
            phrases[-1][-1] = Phrase(last.text + word.text, last.left, word.right)
    return list(map(Phrase.of, phrases))


def rows_of(lines: Sequence[Placed]) -> list[dict[int, str]]:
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

    rows: list[list[Placed]] = []
    for line in lines:
        close = rows and line.top - max(each.bottom for each in rows[-1]) < closest + 1.5
        if close and _goes_on(rows[-1], line, label, edge):
            rows[-1].append(line)
        else:
            rows.append([line])
    return [
        {
            column: "\n".join(line.cells[column].text for line in row if column in line.cells)
            for column in set().union(*(line.cells for line in row))
        }
        for row in rows
    ]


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
