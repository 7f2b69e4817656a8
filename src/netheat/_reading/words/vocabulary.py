"""Folds text to one spelling, and matches it against vocabulary.toml."""

import re
import tomllib
from functools import cache
from pathlib import Path

from netheat._reading.words.tokens import fold as fold
from netheat._reading.words.tokens import folded_pattern as folded_pattern
from netheat._reading.words.tokens import words_of as words_of
from netheat._reading.words.units import split_units as split_units


@cache
def section(name: str) -> dict[str, list[str]]:
    entries: dict[str, list[str]] = _vocabulary()[name]
    return entries


@cache
def _vocabulary() -> dict[str, dict[str, list[str]]]:
    """Any other folder of the reader may keep words of its own, in a words.toml."""
    own = Path(__file__).with_name("vocabulary.toml")
    sections: dict[str, dict[str, list[str]]] = {}
    for path in (own, *sorted(own.parents[1].glob("*/words.toml"))):
        for name, entries in tomllib.loads(path.read_text(encoding="utf-8")).items():
            for key, sources in entries.items():
                sections.setdefault(name, {}).setdefault(key, []).extend(sources)
    return sections


@cache
def pattern(name: str, key: str) -> re.Pattern[str]:
    """One entry's alternatives, for folded text."""
    return folded_pattern("|".join(section(name)[key]))


def says(word: str, folded: str) -> bool:
    return pattern("words", word).search(folded) is not None


def says_only(word: str, folded: str) -> bool:
    return all(map(pattern("words", word).fullmatch, words_of(folded).split()))
