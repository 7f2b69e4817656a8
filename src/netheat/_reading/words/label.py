"""A label as a row of terms: phrases of the word lists, figures, and words that no list has."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import chain
from typing import NamedTuple

from netheat._reading.words.designations import split_designations
from netheat._reading.words.phrases import Lexicon, is_one_of, lists_under, phrases
from netheat._reading.words.tokens import TOKEN, one_script, tidy
from netheat._reading.words.units import respelled, units_in

_LONGEST = 400
_LONG_NAME = 6  # letters; a shorter name may stand in another word by chance: con-dens-ate
# Raised and lowered figures run together once tidied: d₄²⁰ is d420.
_AGAINST_WATER = re.compile(
    r"(?i)(?<!\w)[dpρр] ?(?:4[ ^]?(15|20)|(15|20)[ ^/]?4)(?![\d.,]\d|\d)",
)
# The lists that may account for a term whatever the quantity.
_COMMON = (
    *("beside.any", "other.any", "limit", "bound", "counted", "named", "opening", "ending"),
    *("at", "degrees", "point", "linking", "passed", "maker"),
)


class Term(NamedTuple):
    text: str  # as typed
    key: str  # folded
    gap: str  # the spaces and marks before it
    names: frozenset[str]  # the lists that have it
    units: frozenset[str]
    after_method: bool  # a designation stands right before it

    @property
    def figure(self) -> float | None:
        alone = self.key[0].isdecimal() and not self.names
        return float(self.key.replace(",", ".")) if alone else None

    def under(self, section: str) -> list[str]:
        """The lists of this section that have it, less the section's name."""
        return [name.partition(".")[2] for name in lists_under(section) if name in self.names]


NOTHING = Term("", " ", "", frozenset(), frozenset(), False)


class Terms(tuple[Term, ...]):
    __slots__ = ()

    def at(self, index: int) -> Term:
        """Beyond either end there is nothing."""
        return self[index] if 0 <= index < len(self) else NOTHING

    def have(self, *names: str) -> bool:
        return any(not term.names.isdisjoint(names) for term in self)


@dataclass(frozen=True)
class Label:
    typed: str
    text: str  # folded, with spaces in place of the methods
    methods: tuple[str, ...]
    placed_units: frozenset[str]  # those that are no terms

    @lru_cache(maxsize=4096)  # noqa: B019  labels are cached themselves
    def terms(self, *quantities: str) -> Terms:
        """As a label of these quantities reads; with none given, by the names of all."""
        spans = list(TOKEN.finditer(self.text))
        terms, last = [], 0
        for found in _lexicon(*quantities).split([span[0] for span in spans]):
            start, end = spans[found.start].start(), spans[found.end - 1].end()
            gap, last = self.typed[last:start], end
            units, after_method = frozenset(units_in(found, spans)), any(map(str.isalnum, gap))
            text, key = self.typed[start:end], self.text[start:end]
            terms.append(Term(text, key, gap, found.names, units, after_method))
        return Terms(terms)


@lru_cache(maxsize=4096)
def read_label(text: str) -> Label:
    typed = _AGAINST_WATER.sub(r"d\1\2/4", tidy(text[:_LONGEST].replace("²⁰", "20")))
    typed = re.sub(r"[^\W\d]{5,}", lambda word: _unglued(word[0]), typed)
    methods, rest = split_designations(one_script(typed.lower()))
    units, rest = respelled(rest)
    return Label(typed, rest, methods, frozenset(units))


@cache
def _lexicon(*quantities: str) -> Lexicon:
    naming = ("quantity", "symbol", "code")
    own = [f"{section}.{each}" for section in (*naming, "beside", "other") for each in quantities]
    return Lexicon([*_COMMON, *lists_under("unit"), *(own or chain(*map(lists_under, naming)))])


def _is_known(word: str) -> bool:
    quantities = (name.partition(".")[2] for name in lists_under("quantity"))
    return bool(_lexicon(*quantities).longest([word]).names)


@cache
def _names_of_one_word() -> list[str]:
    names = [one_script(each) for name in lists_under("quantity") for each in phrases(name)]
    return sorted((name for name in names if name.rstrip("*").isalpha()), key=len, reverse=True)


@lru_cache(maxsize=4096)
def _unglued(typed: str) -> str:
    """A database's column may run its words together: TOTALSULFUR, AROMVOLPCT."""
    word = one_script(typed.lower())
    for name in () if _is_known(word) else _names_of_one_word():
        if len(name) > 2 and (start := word.find(name.rstrip("*"))) >= 0:
            end = len(word) if name.endswith("*") else start + len(name)
            before, after = (next(_cuts(part), None) for part in (word[:start], word[end:]))
            if len(name) >= _LONG_NAME or (before is not None and after is not None):
                cuts = [0, before or 0, start, end, end + (after or 0), len(word)]
                return " ".join(filter(None, map(typed.__getitem__, map(slice, cuts, cuts[1:]))))
    return typed


def _cuts(letters: str) -> Iterator[int]:
    """Where they can be cut into known words, one or two. Few short ones count."""
    for cut in range(len(letters) or 1):
        parts = filter(None, (letters[:cut], letters[cut:]))
        if all(_is_known(part) if len(part) > 2 else is_one_of("glued", part) for part in parts):
            yield cut
