"""What a user should know about a file, gathered in bounded memory."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from netheat._i18n import Message, joined, located, quoted
from netheat._questions import questions_in

_LINES_SHOWN = 5
_MOST_KINDS = 40
_TEXTS_SHOWN = 3
_FILES_SHOWN = 5
_OVERFLOW = Message("further notices of the same kinds")
# These two stand for all skipped rows, which are told last and in one line.
EMPTY_ROW = Message("empty, skipped")
_SKIPPED = Message("not a sample, skipped")
_SKIPS = (EMPTY_ROW, _SKIPPED)

Lines = Sequence[int] | NDArray[np.integer]


@dataclass
class Notices:
    """Each notice once, with how many lines it concerns and the first few of them."""

    entries: dict[Message, tuple[int, list[int]]] = field(default_factory=dict)
    _choices: set[Message] = field(default_factory=set)
    _skipped_texts: list[tuple[int, str]] = field(default_factory=list)  # the first, by line

    def add(self, message: Message, lines: Lines | None = None) -> None:
        if lines is None:
            self.entries.setdefault(message, (0, []))
        elif len(lines):
            self._count(message, len(lines), [int(line) for line in lines[:_LINES_SHOWN]])

    def choice(self, message: Message, lines: Lines | None = None) -> None:
        """A notice of something that changes a number. These are told first."""
        self._choices.add(message)
        self.add(message, lines)

    def skipped(self, cells: Sequence[str | None], line: int) -> None:
        text = " | ".join(dict.fromkeys(cell for cell in cells if cell and cell.strip()))
        self.add(_SKIPPED if text else EMPTY_ROW, [line])
        self._keep_texts([(int(line), text)] if text else [])

    def merge(self, other: "Notices") -> None:
        self._choices |= other._choices
        self._keep_texts(other._skipped_texts)
        for message, (count, lines) in other.entries.items():
            self._count(message, count, lines)

    def _keep_texts(self, texts: list[tuple[int, str]]) -> None:
        self._skipped_texts = sorted(self._skipped_texts + texts)[:_TEXTS_SHOWN]

    def _count(self, message: Message, count: int, lines: list[int]) -> None:
        most = _MOST_KINDS * (1 + (message in self._choices))
        known = message in self.entries or message in _SKIPS
        if count and not known and len(self.entries) >= most:
            self._choices.discard(message)
            message = _OVERFLOW
        before, first = self.entries.get(message, (0, []))
        self.entries[message] = before + count, sorted(first + lines)[:_LINES_SHOWN]

    def messages(self) -> list[Message]:
        told = sorted(self.entries.items(), key=lambda entry: entry[0] not in self._choices)
        return [
            located(_place(count, lines), message) if count else message
            for message, (count, lines) in [
                *(each for each in told if each[0] not in _SKIPS),
                *self._skips(),
            ]
        ]

    def _skips(self) -> list[tuple[Message, tuple[int, list[int]]]]:
        """Empty rows are worth a word only where nothing else was skipped."""
        if _SKIPPED not in self.entries:
            return [(EMPTY_ROW, self.entries[EMPTY_ROW])] if EMPTY_ROW in self.entries else []
        texts: list[object] = [quoted(text, 40) for _, text in self._skipped_texts]
        texts += ["…"] * (self.entries[_SKIPPED][0] > len(texts))
        return [
            (Message("not a sample, skipped: {text}", text=joined(texts)), self.entries[_SKIPPED])
        ]


def folded(notices: Sequence[Message]) -> list[Message]:
    """Of a notice that many files share but for its particulars, the first stands for all.

    A few questions that differ stay apart, since each has its own answer.
    """
    alike: dict[str, list[Message]] = {}
    for each in notices:
        alike.setdefault(_wording(each), []).append(each)
    told = []
    for group in alike.values():
        variants: dict[object, list[Message]] = {}
        for at, each in enumerate(group):
            asked = next(questions_in(each), None)
            key = at if len(group) <= _FILES_SHOWN else asked and asked.cause
            variants.setdefault(
                key if key in variants or len(variants) < _FILES_SHOWN else "", []
            ).append(each)
        told += [
            Message("{text} (and {more} more like it)", text=first, more=len(rest))
            if rest
            else first
            for first, *rest in variants.values()
        ]
    return told


def _wording(message: Message) -> str:
    """Less its file, its lines and what it quotes."""
    while isinstance(inner := message.values.get("message"), Message):
        message = inner
    return f"{message.key} {next(questions_in(message), message).key}"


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
