"""Which inputs a method still lacks, and which headers may have been meant for them."""

import re
from collections.abc import Sequence

from netheat._errors import nearest
from netheat._i18n import Message, joined, quoted
from netheat._methods.catalog import (
    LABELS,
    POINTS,
)
from netheat._notices import Notices
from netheat._questions import Question, Setting
from netheat._reading.meaning.vocabulary import fold, pattern
from netheat._reading.table import Column

_SPELLINGS = {
    "aromatics": ("aromatics", "ароматика", "ароматические углеводороды"),
    "density": ("density", "плотность"),
    "aniline_point": ("aniline point", "анилиновая точка"),
    **{name: (name,) for name in POINTS},
    "sulfur": ("sulfur", "sulphur"),
}


def missing_message(missing: list[str], columns: Sequence[Column], taken: set[int]) -> Message:
    free = [column.name for index, column in enumerate(columns) if index not in taken]
    wanted = []
    for name in missing:
        match = _nearest_header(name, free, 0.6)
        label = Message("{name} ({label})", name=name, label=LABELS[name])
        wanted.append(
            Message("{input}, perhaps {name}", input=label, name=quoted(match)) if match else label
        )
    cause = Message(
        "no column was found for: {inputs}. Headers seen: {headers}",
        inputs=joined(wanted, "; "),
        headers=joined(
            [quoted(column.name, 50) for column in columns[:30]] + ["…"] * (len(columns) > 30)
        ),
    )
    return Question("missing-input", cause, Setting("columns", key=missing[0]))


def _nearest_header(name: str, headers: list[str], cutoff: float) -> str | None:
    by_word = {
        word: header for header in headers for word in (header, *re.findall(r"\w{3,}", header))
    }
    matches = (nearest(spelling, by_word, cutoff) for spelling in _SPELLINGS[name])
    return next((by_word[match] for match in matches if match), None)


def mention_near_sulfur(columns: Sequence[Column], notices: Notices) -> None:
    names = [c.name for c in columns if not pattern("decoys", "sulfur").search(fold(c.name))]
    about = [name for name in names if pattern("topics", "sulfur").search(fold(name))]
    if match := about[0] if about else _nearest_header("sulfur", names, 0.75):
        cause = Message("no sulfur column was found, but there is {name}", name=quoted(match))
        answer = Setting("columns", match, "sulfur", Message("if it is total sulfur"))
        notices.add(Question("near-sulfur", cause, answer))
