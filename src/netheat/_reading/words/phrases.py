"""Looks text up in the word lists.

A list is named as in en.toml: "limit" under [words], "cells.empty" under [cells]. Where a function
takes `names`, several may be given with spaces between them. Text may be folded or as typed.
"""

import re
import tomllib
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from netheat._reading.words.tokens import TOKEN, fold, one_script, tokens

_LANGUAGES = ("en", "ru", "kk")
_PART = re.compile(rf"(?:{TOKEN.pattern})\*?")
_SLASH = re.compile(r"(?<=\w)/(?=\w)")


class Found(NamedTuple):
    """The tokens from `start` up to `end`, and the lists that have them; none if unknown."""

    start: int
    end: int
    names: frozenset[str]


@cache
def _lists() -> dict[str, str]:
    """Any other folder of the reader may add lists, or add to these, in a phrases.toml."""
    here = Path(__file__).parent
    paths = [here / f"{each}.toml" for each in _LANGUAGES]
    lists: dict[str, str] = {}
    for path in (*paths, *sorted(here.parent.glob("*/phrases.toml"))):
        for name, entry in tomllib.loads(path.read_text(encoding="utf-8")).items():
            named = entry if isinstance(entry, dict) else {"": entry}
            for key, text in named.items():
                full = f"{name}.{key}".removeprefix("words.").rstrip(".")
                lists[full] = f"{lists.get(full, '')};{text}"
    return lists


@cache
def lists_under(section: str) -> tuple[str, ...]:
    """The full names of a section's lists, in the order of en.toml."""
    return tuple(name for name in _lists() if name.startswith(f"{section}."))


def phrases(name: str) -> list[str]:
    """One list's phrases as they are written."""
    return [each for part in _lists()[name].replace("\n", ";").split(";") if (each := part.strip())]


class _Node:
    """The phrases that begin with the same words."""

    __slots__ = ("alone", "but", "names", "next")

    def __init__(self) -> None:
        self.next: dict[str, _Node] = {}  # by the next word, or by its stem and a star
        self.names: tuple[str, ...] = ()  # the lists with a phrase that ends here
        self.alone: tuple[str, ...] = ()  # those where it must be the whole text
        self.but: tuple[str, ...] = ()  # those where it is an exception


def _initials(text: str) -> str:
    return text[:2] if text[:2].isalpha() else text[:1]


@cache
def _folded() -> dict[str, str]:
    """The lists with a bare ";" before each phrase's first word, so that a search finds it."""
    texts = {}
    for name, text in _lists().items():
        text = one_script(text.lower()).replace("\n", ";").replace("; ", ";").replace(';"', ";")
        texts[name] = re.sub(";!([^;]*)", r";\1!", text) if "!" in text else text
    return texts


def _beginning(initials: str) -> Iterator[tuple[str, str]]:
    """The phrases with these initials, each with its list."""
    for name, text in _folded().items():
        for rest in text.split(f";{initials}")[1:]:
            if _initials(phrase := initials + rest.partition(";")[0]) == initials:
                yield phrase, name


@cache
def _tree(initials: str) -> _Node:
    """A file needs few of the phrases, so they are taken apart when a word begins as they do."""
    root = _Node()
    for phrase, name in _beginning(initials):
        # A database's column has kg_m3.
        for spelling in {phrase, _SLASH.sub(" ", phrase) if name.startswith("unit.") else phrase}:
            node = root
            for part in _PART.findall(spelling):
                node = node.next.get(part) or node.next.setdefault(part, _Node())
            if '"' in phrase:
                node.alone += (name,)
            elif "!" in phrase:
                node.but += (name,)
            else:
                node.names += (name,)
    return root


class Lexicon:
    """Finds the phrases of some lists among tokens."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = frozenset(names)

    def longest(self, words: Sequence[str], start: int = 0) -> Found:
        """The longest phrase that starts here."""
        ends: dict[int, frozenset[str]] = {}
        but: set[str] = set()
        reached = [_tree(_initials(word)) for word in words[start : start + 1]]
        for end in range(start + 1, len(words) + 1):
            keys, whole = _keys(words[end - 1]), start == 0 and end == len(words)
            reached = [node.next[key] for node in reached for key in keys if key in node.next]
            if not reached:
                break
            listed = (name for node in reached for name in node.names + node.alone * whole)
            ends[end] = self._names.intersection(listed)
            but.update(name for node in reached for name in node.but)
        for end, names in reversed(ends.items()):
            if names - but:
                return Found(start, end, names - but)
        return Found(start, start + 1, frozenset())

    def split(self, words: Sequence[str]) -> Iterator[Found]:
        """Every token, in the longest phrase that it starts or stands in."""
        start = 0
        while start < len(words):
            yield (found := self.longest(words, start))
            start = found.end


@lru_cache(maxsize=8192)
def _keys(word: str) -> tuple[str, ...]:
    return (word, *(f"{word[:size]}*" for size in range(1, min(len(word), 24) + 1)))


@cache
def lexicon(names: str) -> Lexicon:
    if unknown := set(names.split()) - _lists().keys():
        raise KeyError(unknown)
    return Lexicon(names.split())


@lru_cache(maxsize=16384)
def says(names: str, text: str) -> bool:
    """Whether a phrase of these lists stands anywhere in the text."""
    return any(found.names for found in lexicon(names).split(tokens(text)))


@lru_cache(maxsize=16384)
def is_one_of(names: str, text: str) -> bool:
    """Whether the whole text is one phrase of these lists."""
    found = lexicon(names).longest(tokens(text))
    return bool(found.names) and found.end == len(tokens(text))


def starts_with(names: str, text: str) -> bool:
    return bool(lexicon(names).longest(tokens(text)).names)


def which(section: str, text: str) -> str | None:
    """The first list of a section that has the whole text as a phrase, less the section's name."""
    found = (name for name in lists_under(section) if is_one_of(name, text))
    return next((name.partition(".")[2] for name in found), None)


def says_only(names: str, text: str) -> bool:
    """Whether these lists have every word of the text. Figures and signs do not count."""
    words = tokens(text)
    return all(
        found.names or not words[found.start].isalpha() for found in lexicon(names).split(words)
    )


def without(names: str, text: str) -> str:
    """The folded text, with a space in place of each phrase of these lists."""
    folded = fold(text)
    spans = [match.span() for match in TOKEN.finditer(folded)]
    for found in reversed(list(lexicon(names).split(tokens(text)))):
        if found.names:
            folded = f"{folded[: spans[found.start][0]]} {folded[spans[found.end - 1][1] :]}"
    return folded


@cache
def as_pattern(names: str) -> str:
    """The phrases as alternatives, for polars to try on whole columns of text as it is typed.

    It has no anchors, and needs the flag that ignores case. Look-alike letters are not folded.
    """
    sources = [
        r"[\s.,:_-]*".join(
            part.replace("е", "[её]").replace("*", r"\w*") for part in _PART.findall(phrase)
        )
        for name in names.split()
        for phrase in phrases(name)
        if "!" not in phrase
    ]
    return f"(?:{'|'.join(sorted(sources, key=len, reverse=True))})"
