"""Finds the units that a text names."""

import re
from collections.abc import Sequence
from functools import lru_cache

from netheat._methods.catalog import FORMS, OWN_UNIT
from netheat._reading.words.phrases import Found, Lexicon, lists_under, says
from netheat._reading.words.tokens import TOKEN, fold

# For each form, the units that it may be written in, as powers of ten of its own.
SHIFTS: dict[str, dict[str, int]] = {
    **{form: {unit: 0} for form, unit in OWN_UNIT.items()},
    **{form: {"% by volume": 0, "%": 0, "fraction": 2} for form in FORMS["aromatics"]},
    **{
        form: {"kg/m3": 0, "g/cm3": 3, "lb/gal": 2}
        for form, unit in OWN_UNIT.items()
        if unit == "kg/m3"
    },
    "sulfur": {"% by mass": 0, "%": 0, "mg/kg": -4, "g/kg": -1, "fraction": 2},
}

# A degree sign typed as a letter or a zero, or lost with the encoding.
_MISTYPED_DEGREE = re.compile(
    r"(?:(?<=[,(\[\d])|(?<=[,\d] )|^)o(?=f(?![ \w]))|(?<![\d.,])0(?=c\b)|(?<=, )0(?= c\b)"
    r"|\?(?=[cf]\b)|(?<=(?<!\d)[1-4]\d)0(?= ?c\b)"
)
# «К» is also a preposition, so kelvins stand alone.
_KELVIN = re.compile(r"(?:^|(?<=[,(\[])) ?k(?=$|[,)\]]| \()")
_MULTIPLIER = re.compile(r"[x×*·] ?10(?![.,]?\d? ?%)|10 ?\^|\b10-[1-6]\b")


def respelled(folded: str) -> tuple[set[str], str]:
    """The units that are told by their place, and the text without them, at the same length."""
    text = _MISTYPED_DEGREE.sub("°", folded)
    found = set()
    for unit, shape in (("other", _KELVIN), ("unknown", _MULTIPLIER)):
        text, count = shape.subn(lambda match: " " * len(match[0]), text)
        found |= {unit} if count else set()
    return found, text


def units_in(found: Found, spans: Sequence[re.Match[str]]) -> set[str]:
    """Those of one phrase among a text's tokens."""
    units = {name.removeprefix("unit.") for name in found.names if name.startswith("unit.")}
    if not units:
        return units
    last = spans[found.end - 1]
    after = last.string[last.end() :]
    # Before % a "fraction" only names the quantity, and C9 or F34 is no temperature.
    if says("unit.%", after) or "fraction" in units:
        units.discard("fraction or %")
    if after[:1].isdigit() and found.end - found.start == 1:
        units -= {"C", "F"}
    return units | {span[0] for span in spans[found.start : found.end] if span[0] == "%"}


@lru_cache(maxsize=8192)
def _split(text: str) -> tuple[frozenset[str], str]:
    units, rest = respelled(fold(text))
    spans = list(TOKEN.finditer(rest))
    for found in Lexicon(lists_under("unit")).split([span[0] for span in spans]):
        if named := units_in(found, spans):
            start, end = spans[found.start].start(), spans[found.end - 1].end()
            end += rest[end : end + 1] in (".", "?") and rest[end - 1].isalpha()
            rest = rest[:start] + " " * (end - start) + rest[end:]
            units |= named
    return frozenset(units), re.sub("  +", " ", rest)


def split_units(text: str) -> tuple[set[str], str]:
    """The units that a text names, and the folded text without them."""
    units, rest = _split(text)
    return set(units), rest
