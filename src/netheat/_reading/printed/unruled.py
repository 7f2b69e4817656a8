"""Finds the columns of a PDF table that has no lines between them."""

from collections.abc import Iterator, Sequence
from itertools import groupby, takewhile

from netheat._errors import NetheatError
from netheat._i18n import Message, quoted
from netheat._questions import Question
from netheat._reading.formats.documents.flow import Block
from netheat._reading.formats.documents.pdf_page import Page
from netheat._reading.layout.certificate.rows import is_header, is_title
from netheat._reading.printed.lines import Line, Phrase, Placed, box_of, rows_of
from netheat._reading.words.headers import read_heading

Span = tuple[float, float]
Passage = Sequence[Line]  # the lines of a page, or those between two ruled tables


def unruled_blocks(passages: Sequence[tuple[Passage, Page]]) -> list[list[Block]]:
    """A table keeps its columns from page to page, unless the pages do not allow that."""
    try:
        shared = _Columns([lines for lines, _ in passages])
        return [list(shared.blocks(*each)) for each in passages]
    except NetheatError:
        return [list(_Columns([lines]).blocks(lines, page)) for lines, page in passages]


def paragraph(line: Line, page: Page) -> Block:
    return tuple(box_of([phrase], page) for phrase in line.phrases)


def _has_values(line: Line) -> bool:
    return any(phrase.is_number for phrase in line.phrases[1:])


def _names_input(line: Line) -> bool:
    return any(read_heading(phrase.text).input for phrase in line.phrases)


def _title_block(lines: Passage) -> int:
    """How many lines stand above the table's header, on a page that starts with a title."""
    rows = [[phrase.text for phrase in line.phrases] for line in lines]
    header = next((at for at, row in enumerate(rows) if is_header(row)), 0)
    top = takewhile(lambda at: not _has_values(lines[at]), range(header))
    return header if any(is_title(rows[at]) for at in top) else 0


def _body(lines: Passage) -> range:
    """From the first line of values to the last. "Batch  88" above them is not one."""
    valued = [at for at in range(_title_block(lines), len(lines)) if _has_values(lines[at])]
    sure = [at for at in valued if len(lines[at].phrases) > 2 or _names_input(lines[at])] or valued
    return range(sure[0], sure[-1] + 1) if sure else range(0)


def _uncertain(line: Line) -> NetheatError:
    cause = Message(
        "the columns of the PDF cannot be told apart with certainty, at {text}",
        text=quoted(line.text),
    )
    by_hand = Message("copy the table to a spreadsheet and check it, or ask for the original file")
    return NetheatError(Question("pdf-columns", cause, by_hand=by_hand))


class _Columns:
    def __init__(self, passages: Sequence[Passage]) -> None:
        """Phrases that overlap are one column, unless that would put two of a line in it."""
        lines = [lines[at] for lines in passages for at in _body(lines)]
        phrases = [(phrase, at) for at, line in enumerate(lines) for phrase in line.phrases]
        found: dict[Span, set[int]] = {}
        for phrase, at in sorted(phrases, key=lambda pair: pair[0].right - pair[0].left):
            touched = [span for span in found if span[0] < phrase.right and phrase.left < span[1]]
            members = {at}.union(*(found[span] for span in touched))
            if len(members) == 1 + sum(len(found[span]) for span in touched):
                edges = [phrase.left, phrase.right, *(edge for span in touched for edge in span)]
                found = {span: each for span, each in found.items() if span not in touched}
                found[min(edges), max(edges)] = members
        self._spans = sorted(found)
        self._headed: set[int] = set()

    def blocks(self, lines: Passage, page: Page) -> Iterator[Block]:
        """The table takes in the lines that adjoin its values; the rest are paragraphs."""
        body = _body(lines)
        start, stop = body.start, body.stop
        while body and start and self._adjoins(lines[start - 1], lines[start], 2.5):
            start -= 1
        while body and stop < len(lines) and self._adjoins(lines[stop], lines[stop - 1], 1.2):
            stop += 1
        placed = [
            self._place(line) if start <= at < stop else None for at, line in enumerate(lines)
        ]
        self._check(lines[start:stop], placed[start:stop])
        for in_table, run in groupby(zip(placed, lines, strict=True), lambda pair: bool(pair[0])):
            if in_table:
                rows = rows_of([each for each, _ in run if each])
                columns = range(len(self._spans))
                yield [[box_of(row.get(at, ()), page) for at in columns] for row in rows]
            else:
                yield from (paragraph(line, page) for _, line in run)

    def _check(self, lines: Passage, placed: Sequence[Placed | None]) -> None:
        """An input's value must have its column, and a header if other numbers stand beside it."""
        for line, each in zip(lines, placed, strict=True):
            if each and not _has_values(line):
                self._headed |= each.cells.keys()
            elif each is None and (_has_values(line) or _names_input(line)):
                if any(map(_names_input, lines)):
                    raise _uncertain(line)
            elif each and _names_input(line):
                numbers = {at for at, cell in each.cells.items() if at and cell.is_number}
                if len(numbers) > 1 and not numbers <= self._headed:
                    raise _uncertain(line)

    def _adjoins(self, line: Line, neighbour: Line, heights: float) -> bool:
        """A sentence that runs across the columns does not, and nor does "Batch: 88"."""
        gap = max(line.top, neighbour.top) - min(line.bottom, neighbour.bottom)
        across = len(line.phrases) == 1 and len(self._touched(line.phrases[0])) > 1
        labelled = any(word.text.endswith(":") for each in line.phrases for word in each.words[:-1])
        near = gap < heights * (line.bottom - line.top)
        return near and not (across or labelled) and self._place(line) is not None

    def _touched(self, phrase: Phrase) -> list[int]:
        spans = enumerate(self._spans)
        return [at for at, (left, right) in spans if left < phrase.right and phrase.left < right]

    def _nearest(self, phrase: Phrase) -> int:
        distances = [max(left - phrase.right, phrase.left - right) for left, right in self._spans]
        return distances.index(min(distances))

    def _place(self, line: Line) -> Placed | None:
        """None unless each phrase has a column of its own. Cells that ran together are parted."""
        cells: dict[int, Phrase] = {}
        for at, phrase in enumerate(line.phrases):
            touched = self._touched(phrase)
            parts = {touched[0] if touched else self._nearest(phrase): [*phrase.words]}
            if not touched and len(line.phrases) == len(self._spans):
                parts = {at: [*phrase.words]}
            elif len(touched) > 1 and (len(line.phrases) > 1 or phrase.words[-1].is_number):
                if any(len(self._touched(word)) > 1 for word in phrase.words):
                    return None
                parts = {key: [*words] for key, words in groupby(phrase.words, self._nearest)}
            if cells.keys() & parts.keys():
                return None
            cells |= {column: Phrase.of(words) for column, words in parts.items()}
        return Placed(line.top, line.bottom, cells)
