"""Several values of one property: parallel determinations and their mean, or two parties' own."""

import enum
import re
from functools import lru_cache
from typing import NamedTuple

from netheat._reading.words.vocabulary import fold, folded_pattern, pattern, split_units

_NUMERALS = (
    "1|i|перв\\w+|first|original",
    "2|ii|втор\\w+|second|duplicate",
    "3|iii|трет\\w+|third",
    "4|iv",
    "5",
    "6",
)
_WORDED = folded_pattern("[xρ]|original|duplicate")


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
    folded = fold(text[:100]).strip(" :()")
    for spelling in (folded, split_units(folded)[1].strip(" ,()[]")):
        for kind in (Kind.MEAN, Kind.OWN, Kind.SUPPLIER):
            if pattern("marks", kind.name.lower()).fullmatch(spelling):
                return Mark(kind)
    spaced = re.sub(r"(?<=[^\W\d])(?=\d)", " ", folded)
    rest, worded = pattern("marks", "determination").subn(" ", spaced)
    for number, numeral in enumerate(_NUMERALS, 1):
        letter = f"|{'abcdef'[number - 1]}" * bool(worded)
        shape = rf"(no\.?|#|[xρ])? ?({numeral}{letter})(-?(о?е|й|я|st|nd|rd|th))?-?"
        if folded_pattern(shape).fullmatch(rest.strip()):
            return Mark(Kind.DETERMINATION, number, not (worded or _WORDED.match(rest)))
    return None
