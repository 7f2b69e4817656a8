"""Reads the temperature that a density was observed at, from a header or a cell."""

import re

from netheat._reading.words.phrases import says
from netheat._reading.words.tokens import fold, folded_pattern

AT_60F = (60 - 32) * 5 / 9

_LEAD = r"(?:\bat|при|@|\bt ?=|температур\w|\btemp\w*)"
_DEGREES = (
    r"(?P<minus>(?<![^ (=@])-|минус ?)?\+?"
    r"(?<!\d)(?<!\d[.,])(?P<figure>\d{1,3}(?:[.,]\d+)?)(?![.,]?\d)"
    r"(?: ?(?:±|\+/-) ?[\d.,]+)?\)? ?(?P<sign>°|deg[a-z]*\.?|гр(?:ад\w*|\b)\.?)?"
    r" ?(?P<scale>o?[cf]\b)?"
)
_IN_CELL = folded_pattern(rf"(?P<lead>(?:{_LEAD}[ :=]*)+)?\(?{_DEGREES}")
_IN_HEADER = folded_pattern(rf"(?P<lead>{_LEAD}[ :=(]*)?{_DEGREES}")
# Figures that are no temperatures: the 3 of m3, the water of 20/4, a tank's number.
_OTHER_FIGURES = folded_pattern(r"m ?[-^]*3|/ ?4(?![\d.,])|(?:tank|рвс|\bno|#)[ .-]*\d+")
_AFTER_NAME = folded_pattern(r"(?:dens\w*?|плотн\w*?|\brho|\bр) ?$")
_STANDARD = ("15", "20", "60", "15.5", "15.55", "15.56", "15.6")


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


def stated_temperatures(folded: str) -> list[float]:
    """Those that a density's header states, in °C and in their order."""
    # A degree sign is often typed as a zero: 200С.
    text = re.sub(r"(?<!\d)([1-4]\d)0(?= ?c\b)", r"\1", _OTHER_FIGURES.sub(" ", folded))
    found = []
    for match in _IN_HEADER.finditer(text):
        figure = match["figure"].replace(",", ".").removesuffix(".0")
        named = re.fullmatch(r"[1-9]\d", figure) and _AFTER_NAME.search(text[: match.start()])
        if match["lead"] or match["sign"] or match["scale"] or named or figure in _STANDARD:
            degrees = _celsius(match, "F" if figure == "60" else "C")
            found.append(AT_60F if abs(degrees - AT_60F) < 0.06 else degrees)
    return list(dict.fromkeys(found))
