"""What a user should know about a file, gathered in bounded memory."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from netheat._i18n import Message, joined, located, quoted

_LINES_SHOWN = 5
_MOST_KINDS = 40
_OVERFLOW = Message("further notices of the same kinds")
EMPTY_ROW = Message("empty, skipped")


@dataclass
class Notices:
    """Each notice once, with how many lines it concerns and the first few of them."""

    entries: dict[Message, tuple[int, list[int]]] = field(default_factory=dict)

    def add(self, message: Message, lines: Sequence[int] | NDArray[np.int64] | None = None) -> None:
        if lines is None:
            self.entries.setdefault(message, (0, []))
        elif len(lines):
            self._count(message, len(lines), [int(line) for line in lines[:_LINES_SHOWN]])

    def skipped(self, cells: Sequence[str | None], line: int) -> None:
        text = " | ".join(cell for cell in cells if cell and cell.strip())
        self.add(
            Message("not a sample, skipped: {text}", text=quoted(text)) if text else EMPTY_ROW,
            [line],
        )

    def merge(self, other: "Notices") -> None:
        for message, (count, lines) in other.entries.items():
            self._count(message, count, lines)

    def _count(self, message: Message, count: int, lines: list[int]) -> None:
        if count and message not in self.entries and len(self.entries) >= _MOST_KINDS:
            message = _OVERFLOW
        before, first = self.entries.get(message, (0, []))
        self.entries[message] = before + count, sorted(first + lines)[:_LINES_SHOWN]

    def messages(self) -> list[Message]:
        return [
            located(_place(count, lines), message) if count else message
            for message, (count, lines) in self.entries.items()
        ]


def line(number: int) -> Message:
    return Message("line {number}", number=number)


def _place(count: int, lines: list[int]) -> Message:
    if count == 1:
        return line(lines[0])
    if count == len(lines):
        return Message("lines {numbers}", numbers=joined(lines))
    return Message(
        "lines {numbers} and {more} more", numbers=joined(lines), more=count - len(lines)
    )
