"""The ways in which a text may be delimited and quoted."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from netheat._errors import NetheatError
from netheat._files.encoding import Encoding, undecodable
from netheat._i18n import Message, located
from netheat._notices import line
from netheat._reading import ceilings
from netheat._reading.formats.grid import Grid
from netheat._reading.formats.text.scanner import Damage, Scanner
from netheat._tables.text_cells import CELL_END, RECORD_END

# The comma comes last: it also stands inside the headers and numbers of the others.
_DELIMITERS = {
    "\t": Message("tab"),
    ";": Message("semicolon"),
    "|": Message("vertical bar"),
    ",": Message("comma"),
}
_DAMAGE = {
    Damage.OPEN_QUOTE: Message(
        "a quote is never closed; the file is cut short, or the quote is stray"
    ),
    Damage.LONG_CELL: ceilings.LONG_CELL,
}


@dataclass(frozen=True)
class Lines:
    grid: Grid
    lines: list[int]
    whole: bool  # they are all that the file has
    error: NetheatError | None


@dataclass(frozen=True)
class Dialect:
    encoding: Encoding
    delimiter: str
    declared: bool = False  # by a first line such as sep=;
    usual: int = 0  # how many cells most records have
    wrapped: bool = False  # most lines are quoted whole

    @property
    def description(self) -> Message:
        name = _DELIMITERS.get(self.delimiter, self.delimiter)
        return Message(
            "{encoding}, delimiter: {delimiter}", encoding=self.encoding.name, delimiter=name
        )

    def scanner(self) -> Scanner:
        code_page = self.encoding.code_page
        longest = ceilings.LONGEST_CELL * (1 if code_page else 2)
        return Scanner(ord(self.delimiter), code_page, longest, self.usual, self.wrapped)

    def error(self, scanner: Scanner) -> NetheatError | None:
        if scanner.damage == Damage.UNDEFINED_BYTE:
            return undecodable(self.encoding, scanner.line)
        if scanner.damage:
            return NetheatError(located(line(scanner.line), _DAMAGE[scanner.damage]))
        return None

    def records(self, start: bytes, last: bool, most: int) -> Lines:
        scanner = self.scanner()
        text, _, _, lines, counts, used = scanner.scan(start, 0, last, most)
        ceilings.check_columns(int(counts.max(initial=0)))
        grid = [each.split(CELL_END) for each in str(text.data, "utf-8").split(RECORD_END)[:-1]]
        if self.declared and grid:
            grid[0] = []
        return Lines(grid, lines.tolist(), last and used == len(start), self.error(scanner))


def dialects(start: bytes, encoding: Encoding) -> Iterator[Dialect]:
    if declared := re.match(rb'"?sep=([\t !#-~])"?[,;\t]*(?:\r|\n|$)', start, re.IGNORECASE):
        yield Dialect(encoding, declared[1].decode(), declared=True)
    else:
        present = [each for each in _DELIMITERS if each == "," or each.encode() in start]
        yield from (Dialect(encoding, each) for each in present)


def measured(dialect: Dialect, grid: Grid) -> Dialect:
    """With the usual count of cells. Only quotes can have put a delimiter into a row's one cell."""
    split = [len(row) for row in grid if len(row) > 1]
    inner = [
        re.sub('"[^"]*"', "", row[0]).count(dialect.delimiter) + 1
        for row in grid
        if len(row) == 1 and dialect.delimiter in row[0] and "\n" not in row[0]
    ]
    counts = Counter(split + inner)
    # Rows that a stray quote has run together are few, or have the usual count themselves.
    usual = max(counts, key=lambda count: counts[count] * min(count, 3), default=0)
    return replace(dialect, usual=usual, wrapped=len(inner) > len(split))
