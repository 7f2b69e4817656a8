"""Folds text to one spelling, and splits it into words, figures and signs."""

import re
import unicodedata
from functools import cache, lru_cache

_LOOK_ALIKES = tuple(zip("аеёорсухкмтнвρі", "aeeopcyxkmthbpi", strict=True))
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
        **dict.fromkeys("\u0304\u0305", " mean"),  # the bar of x̄
        "_": " ",
        "İ": "I",  # the one letter that grows in lower case
    }
)
_WRAPPED_WORD = re.compile(r"(?<=[^\W\d])-\r?\n(?=[^\W\d])")
_CAMEL_CASE = re.compile(
    r"(?<=[a-z]{3})(?=[A-Z][a-z])|(?<=[A-Z][a-z]{2})(?=[A-Z][a-z])|(?<=API)(?=[A-Z])|(?<=[a-z]{3})(?=[CF]\b)"
)
# Commas, stops, brackets, quotes, dashes and stars only part the tokens.
TOKEN = re.compile(r"[^\W\d]+|\d+(?:[.,]\d+)?|[%°/#<>=≤≥±‰@]")


def tidy(text: str) -> str:
    """One kind of space, dash and degree sign. Each character stands where it does in `fold`."""
    text = _CAMEL_CASE.sub(" ", _WRAPPED_WORD.sub("", text)).translate(_SIGNS)
    return " ".join(unicodedata.normalize("NFKC", text).split())


def one_script(text: str) -> str:
    """Cyrillic and Latin letters that look alike are typed for each other."""
    for letter, latin in () if text.isascii() else _LOOK_ALIKES:  # quicker than translate()
        text = text.replace(letter, latin)
    return text


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Tidy, in lower case and in one script; № is "no" and ³ is 3."""
    return one_script(tidy(text).lower())


@lru_cache(maxsize=8192)
def tokens(text: str) -> tuple[str, ...]:
    return tuple(TOKEN.findall(fold(text)))


def words_of(text: str) -> str:
    """A text's words, without its figures and marks."""
    return " ".join(re.findall(r"[^\W\d]+", text))


@cache
def folded_pattern(source: str) -> re.Pattern[str]:
    """A pattern for folded text: write it in lower case, with no ranges of Cyrillic letters."""
    return re.compile(one_script(source))
