"""Several values of one property: parallel determinations and their mean, or two parties' own."""

import enum
import re
from functools import lru_cache
from typing import NamedTuple

from netheat._reading.words.phrases import says, says_only, which, without
from netheat._reading.words.tokens import fold, tokens
from netheat._reading.words.units import split_units

_LETTERS = tuple("abcdef")
_SYMBOLS = ("x", "p")  # as in X1 and ρ2


class Kind(enum.IntEnum):
    """In the order of preference."""

    MEAN = 0
    OWN = 1
    DETERMINATION = 2
    SUPPLIER = 3


class Mark(NamedTuple):
    kind: Kind
    number: int = 0  # of a determination
    bare: bool = False  # a number with no word, which may as well be a sample's


@lru_cache(maxsize=4096)
def read_mark(text: str) -> Mark | None:
    """Reads "2", "2-е определение", "ср.", "по паспорту" and the like."""
    text = text[:100]
    words = split_units(text)[1]
    # «Фактическое значение по паспорту» is the supplier's.
    for kind, beside in ((Kind.SUPPLIER, "marks.own"), (Kind.MEAN, ""), (Kind.OWN, "")):
        own = f"marks.{kind.name.lower()}"
        known = says(own, words) and says_only(f"{own} {beside} marks.beside", words)
        if known and not re.search(r"[\d#<>]", words):
            return Mark(kind)
    return None if re.match(r"\s*[-+]", fold(text)) else _determination(text)


def _determination(text: str) -> Mark | None:
    worded, words = says("marks.determination", text), tokens(without("marks.determination", text))
    lead = words[0] if len(words) > 1 and words[0] in ("no", "#", *_SYMBOLS) else ""
    numeral = " ".join(words[bool(lead) :])
    if worded and numeral in _LETTERS:
        return Mark(Kind.DETERMINATION, _LETTERS.index(numeral) + 1)
    number = which("numeral", numeral)
    worded = worded or lead in _SYMBOLS or says("marks.numbered", numeral)
    return Mark(Kind.DETERMINATION, int(number), not worded) if number else None
