"""Folds text to one spelling, and matches it against vocabulary.toml."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

_LOOK_ALIKES = str.maketrans("аеёорсухкмтнвρі", "aeeopcyxkmthbpi")
# Control characters, soft hyphens, joiners and marks of direction.
_INVISIBLE = (
    "".join(map(chr, [*range(9), *range(14, 28), *range(0x200B, 0x2010), *range(0x202A, 0x202F)]))
    + "\x7f\u00ad\u061c\u180e\u2060\u2066\u2067\u2068\u2069\ufeff"
)
_SIGNS = str.maketrans(
    {
        **dict.fromkeys("º˚⁰ᵒ∘◦", "°"),
        **dict.fromkeys("‐‑‒–—―−⁻", "-"),
        **dict.fromkeys(_INVISIBLE),
        "_": " ",
    }
)
_WRAPPED_WORD = re.compile(r"(?<=[^\W\d])-\r?\n(?=[^\W\d])")
_CAMEL_CASE = re.compile(r"(?<=[a-z]{3})(?=[A-Z][a-z])|(?<=API)(?=[A-Z])|(?<=[Tt]emp)(?=[CF]\b)")


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    text = _CAMEL_CASE.sub(" ", _WRAPPED_WORD.sub("", text)).translate(_SIGNS)
    return " ".join(unicodedata.normalize("NFKC", text).lower().translate(_LOOK_ALIKES).split())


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
def folded_pattern(source: str) -> re.Pattern[str]:
    return re.compile(source.translate(_LOOK_ALIKES))


@cache
def pattern(name: str, key: str) -> re.Pattern[str]:
    """One entry's alternatives, for folded text."""
    return folded_pattern("|".join(section(name)[key]))


def says(word: str, folded: str) -> bool:
    return pattern("words", word).search(folded) is not None


def words_of(text: str) -> str:
    """A text's words, without its figures and marks."""
    return " ".join(re.findall(r"[^\W\d]+", text))


def says_only(word: str, folded: str) -> bool:
    return all(map(pattern("words", word).fullmatch, words_of(folded).split()))


def split_units(folded: str) -> tuple[set[str], str]:
    """The units that a text names, and the text without them."""
    found = set()
    for unit in section("units"):
        folded, count = pattern("units", unit).subn(" ", folded)
        if count:
            found.add(unit)
    return found, folded
