"""Reads the temperature that a density was observed at, from a header or a cell."""

import re

from netheat._reading.words.phrases import says
from netheat._reading.words.tokens import fold, folded_pattern

_LEAD = r"(?:\bat|при|@|\bt ?=|температур\w|\btemp\w*)"
_DEGREES = (
    r"(?P<minus>(?<![^ (=@])-|минус ?)?\+?"
    r"(?<!\d)(?<!\d[.,])(?P<figure>\d{1,3}(?:[.,]\d+)?)(?![.,]?\d)"
    r"(?: ?(?:±|\+/-) ?[\d.,]+)?\)? ?(?P<sign>°|deg[a-z]*\.?|гр(?:ад\w*|\b)\.?)?"
    r" ?(?P<scale>o?[cf]\b)?"
)
_IN_CELL = folded_pattern(rf"(?P<lead>(?:{_LEAD}[ :=]*)+)?\(?{_DEGREES}")
_IN_HEADER = folded_pattern(rf"(?P<lead>{_LEAD}[ :=(]*)?{_DEGREES}")


def _celsius(match: re.Match[str], scale: str) -> float:
    figure = float(match["figure"].replace(",", "."))
    figure = -figure if match["minus"] else figure
    return (figure - 32) * 5 / 9 if (match["scale"] or scale).lower().endswith("f") else figure


def read_temperature(text: str, scale: str = "C", *, worded: bool = False) -> float | None:
    """In °C, from "29", "при 29 °С" or "85 °F". With `worded`, a bare figure is none."""
    match = _IN_CELL.fullmatch(fold(text[:100]))
    if not match or (worded and not (match["lead"] or match["sign"] or match["scale"])):
        return None
    return _celsius(match, scale)


def temperature_among_words(text: str) -> float | None:
    """From "hydrometer, 29 °C", unless the text is about another property or gives two."""
    folded = fold(text[:200])
    found = [each for each in _IN_HEADER.finditer(folded) if each["sign"] or each["scale"]]
    return (
        _celsius(found[0], "C") if len(found) == 1 and not says("other_property", folded) else None
    )
