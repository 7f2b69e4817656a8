"""What the figures of a label are: a share, a temperature, a quoted limit, or a thing's number."""

import re
from collections.abc import Collection

from netheat._reading.words.label import Terms
from netheat._reading.words.phrases import says

AT_60F = (60 - 32) * 5 / 9

_SHARES = (10, 50, 90)
_STANDARD_TEMPERATURES = (15, 20, 60, 15.5, 15.55, 15.56, 15.6)
_MOST_DETERMINATIONS = 6
_LONGEST_MODEL = 4  # letters
_PER_CENT = {"%", "% by volume", "% by mass"}
_SCALES = {"C", "F"}
_NAMING = {"named", "maker"}
_QUOTING = {"limit", "bound", "counted"}


def _is_per_cent(terms: Terms, at: int) -> bool:
    after = terms.at(at + 1)
    numbers_a_row = at == 0 and "%" not in after.units and after.text[:1].isupper()
    return (
        bool(after.units & _PER_CENT) and after.gap.strip() in ("", "-", "(") and not numbers_a_row
    )


def _is_degrees(terms: Terms, at: int) -> bool:
    after = terms.at(at + 1)
    return (bool(after.units & _SCALES) or "degrees" in after.names) and "," not in after.gap


def shares(terms: Terms, *, distilled: bool) -> dict[int, float]:
    """By place, the figures that are shares of a distillation: T50, "50 %", "Distillation 50"."""
    figures = {at: term.figure for at, term in enumerate(terms) if term.figure is not None}
    marked = {
        at: figure
        for at, figure in figures.items()
        if figure in _SHARES
        if "point" in terms.at(at - 1).names or _is_per_cent(terms, at)
    }
    if marked or not distilled or any(_is_per_cent(terms, at) for at in figures):
        return marked
    # "Evaporated at 50 °C" is a share itself, and a leading figure numbers its row.
    return {
        at: figure
        for at, figure in figures.items()
        if figure in _SHARES and (at or terms[at].after_method) and "%" not in terms[-1].units
        if not _is_degrees(terms, at) or ("(" in terms[at + 1].gap and not _is_led(terms, at))
    }


def _is_led(terms: Terms, at: int) -> bool:
    return "at" in terms.at(at - 1).names


def is_compared(terms: Terms, at: int) -> bool:
    """As in T95-T50, or "10-50 %"."""
    for step in (-1, 1):
        between = ""
        for place in range(at + step, at + 4 * step, step):
            term = terms.at(place)
            between += terms.at(place + (step < 0)).gap + term.key * (term.key == "/")
            if term.figure is not None:
                if term.figure in (5, *range(10, 100, 5), 98) and re.search("[-+/]", between):
                    return True
                break
            if not (term.key in ("/", "t") or "%" in term.units):
                break
    return False


def temperatures(terms: Terms, *, of_density: bool = False) -> dict[int, float]:
    """By place, in °C. A density needs no sign at a standard one, or right after its name."""
    found: dict[int, float] = {}
    row_number: dict[int, float] = {}
    for at, term in enumerate(terms):
        before, figure = terms.at(at - 1), term.figure
        if figure is None or figure >= 1000 or before.key == "±" or _is_per_cent(terms, at):
            continue
        if figure == 4 and (before.key == "/" or (at and terms[at - 1].figure)):  # water at 4 °C
            continue
        unit_at = at + 2 if terms.at(at + 1).key == "±" else at
        marked = _is_degrees(terms, unit_at)
        if not marked and before.names & (_NAMING | _QUOTING):
            continue
        named = bool(before.under("quantity") or before.under("symbol") or before.under("code"))
        plain = figure in _STANDARD_TEMPERATURES or (named and re.fullmatch(r"[1-9]\d", term.key))
        if not (marked or (of_density and (plain or (_is_led(terms, at) and figure < 200)))):
            continue
        scale = terms.at(unit_at + 1).units & _SCALES or {"F" if figure == 60 else "C"}
        negative = term.gap.endswith((" -", "(-")) or before.key + term.gap in ("@-", "=-", " -")
        figure = -figure if negative or says("cells.minus", before.key) else figure
        degrees = (figure - 32) * 5 / 9 if "F" in scale else figure
        (found if at or marked else row_number)[at] = (
            AT_60F if abs(degrees - AT_60F) < 0.06 else degrees
        )
    return found or row_number


def quoted(terms: Terms, at: int, measured: Collection[int] = ()) -> bool:
    """Whether a figure goes with this word: "max 25", "25 % max", "LOQ 3", "n = 2"."""
    places = (_beside(terms, at, step) for step in (1, -1))
    return any(terms.at(each).figure is not None and each not in measured for each in places)


def _beside(terms: Terms, at: int, step: int) -> int:
    """The place of the next term that way, past units and signs."""
    at += step
    while terms.at(at).units or terms.at(at).key in ("=", "<", ">"):
        at += step
    return at


def _is_of_a_model(terms: Terms, at: int) -> bool:
    """The capitals of "Tanaka RX-360" or «ВИП-2МР»."""
    term = terms[at]
    leads = "maker" in terms.at(at - 1).names and terms.at(at + 1).figure is not None
    ends = "maker" in terms.at(at - 2).names and not term.gap
    return term.text.isupper() and len(term.key) <= _LONGEST_MODEL and (leads or ends)


def incidental(terms: Terms) -> set[int]:
    """The places of figures and letters that say nothing of the quantity.

    They number a row, a determination, a footnote or a thing («метод А», "DMA 4500 M"), or quote
    a limit.
    """
    found: set[int] = set()
    for at, term in enumerate(terms):
        before, figure = terms.at(at - 1), term.figure
        letter = len(term.key) == 1 and term.key.isalpha()
        if figure is None and not letter and not _is_of_a_model(terms, at):
            continue
        measured = figure is not None and (_is_per_cent(terms, at) or _is_degrees(terms, at))
        joined = at - 1 in found and (term.gap.strip() in ("-", ".", "(") or not term.gap)
        leading = (at == 0 or joined) and terms.at(at + 1).gap.strip() in (")", ".")
        in_a_name = bool(before.names & _NAMING) or term.after_method
        in_a_name |= (
            at - 1 in found and term.gap == " " and (figure is None) != (before.figure is None)
        )
        if figure is None:
            # A raised letter of a footnote comes last.
            footnote = at == len(terms) - 1 and not term.units and term.text in "abde"
            belongs = joined or leading or footnote or (in_a_name and "," not in term.gap)
        else:
            limit = before.key in ("<", ">") or any(
                not terms.at(_beside(terms, at, step)).names.isdisjoint(_QUOTING)
                for step in (1, -1)
            )
            limit |= at - 2 in found and ("at" in before.names or before.key == "/")
            small = figure in range(1, _MOST_DETERMINATIONS + 1) or (at == 0 and figure < 100)
            belongs = joined or limit or (not measured and (leading or small or in_a_name))
        if belongs:
            found.add(at)
    return found
