"""Reads a sample's identity from the lines above and below its table."""

import re
from collections.abc import Iterator
from itertools import pairwise

from netheat._reading.meaning.cells import is_empty
from netheat._reading.meaning.dates import DATES
from netheat._reading.meaning.designations import designations
from netheat._reading.meaning.details import detail_columns, detail_role
from netheat._reading.meaning.vocabulary import section
from netheat._reading.table import Grid

_LONGEST = 500  # a longer cell is prose
_LABEL_WORDS = 5
_BREAK = re.compile(r"[\n\r\t;]|\s{3,}|_{3,}")
_COLON = re.compile(r"(?<!\d):|:(?!\d)")
_NUMBER_SIGN = re.compile(r"^(?:№|#|No\.|N[o°º]?\s)\s*")
_PHRASE_END = re.compile(r",\s+|(?<=\d)\.?\s+(?=[A-ZА-Я][a-zа-я]{2})")
_DATED = re.compile(r"[\s,]+(?:от|dated|of|from)\s+(?=[«\"]?\d)")

Pair = tuple[str, str]  # a label and its value; either may be empty


def title_details(rows: Grid) -> dict[str, str]:
    """By role, what these rows say of the sample, whether label and value share a cell or not."""
    pairs = [each for label, value in _pairs(rows) for each in _checked(label, value)]
    best = detail_columns(dict(enumerate(label for label, _ in pairs)))
    return {role: pairs[at][1] for role, at in best.items() if detail_role(pairs[at][0]) == role}


def with_fuel(details: dict[str, str], rows: Grid) -> dict[str, str]:
    """A паспорт may name its fuel, or the fuel's grade, only in its heading."""
    text = "\n".join(" ".join(cell[:_LONGEST] for cell in row if cell) for row in rows)

    def named(key: str) -> list[str]:
        found = re.finditer("|".join(section("as_typed")[key]), text, re.IGNORECASE)
        return list({match[0].casefold(): match[0] for match in found}.values())

    fuels = [details["fuel"]] if "fuel" in details else named("fuel")
    if len(fuels) != 1:
        return details
    # ТС-1 alone means the highest grade, whose limit is higher.
    lower = named("first_grade") and not named("highest_grade") and "сорт" not in fuels[0].lower()
    return details | {"fuel": f"{fuels[0]} первый сорт" if lower else fuels[0]}


def _pairs(rows: Grid) -> Iterator[Pair]:
    for row, below in pairwise([*rows, []]):
        if _heads(row, below):
            yield from zip(row, below, strict=False)
            continue
        pieces = [
            piece.strip() for cell in row if len(cell) < _LONGEST for piece in _BREAK.split(cell)
        ]
        items = [item for piece in pieces if piece for item in _items(piece)]
        for (label, value), (next_label, next_value) in pairwise([*items, ("", "")]):
            yield label, value or ("" if next_label else next_value)


def _heads(row: list[str], below: list[str]) -> bool:
    """Whether a row of labels has its values under it. Labels beside values alternate with them."""
    places = [index for index, cell in enumerate(row) if cell.strip()]
    labels = [index for index in places if _is_label(row[index])]
    if len(labels) < 2 or any(re.search(r"\d", row[index]) for index in places):
        return False
    alternate = len(places) % 2 == 0 and set(labels) <= set(places[::2])
    return not alternate and not any(
        _is_label(below[at]) or below[at].endswith(":") for at in labels if at < len(below)
    )


def _is_label(text: str) -> bool:
    return detail_role(text) is not None and not re.search(r"\d", text)


def _items(piece: str) -> Iterator[Pair]:
    """A text's labels with their values. A text with no label is a value."""
    if _is_label(piece) and not _COLON.search(piece[:-1]):
        yield piece, ""
        return
    first, *others = _COLON.split(piece)
    if not others:
        yield from _in_prose(piece) or [("", piece)]
        return
    prose, label = ("", first) if _is_label(first) else _ends_in_label(first, r"[,.\d]$")
    yield from _in_prose(prose)
    for text in others[:-1]:
        value, next_label = _ends_in_label(text, "")
        yield label, value
        label = next_label
    value, *more = re.split(r",\s+", others[-1])
    further = _in_prose(", ".join(more))
    yield label, value if further else others[-1]
    yield from further


def _ends_in_label(text: str, before: str) -> Pair:
    """Splits "B-26 Date sampled" where its label starts. `before` is how the rest must end."""
    words = text.split()
    starts = [
        at
        for at in range(max(len(words) - _LABEL_WORDS, 0), len(words))
        if words[at][0].isupper() or words[at][0] == "№" or words[at - 1].endswith(",")
        if not re.search(r"\d", "".join(words[at:]))
        if re.search(before, " ".join(words[:at]))
    ]
    known = [at for at in starts if _is_label(" ".join(words[at:]))]
    at = known[0] if known else starts[-1] if starts else 0
    return " ".join(words[:at]), " ".join(words[at:]) or "?"


def _in_prose(text: str) -> list[Pair]:
    """With no colon, a value starts after №, or with its first word that has a digit."""
    pairs = []
    for phrase in _PHRASE_END.split(text):
        match = re.match(r"\s*([^\d№]+№)\s*(\w.*)|\s*(\D+)\s(\S*\d.*)", phrase)
        label, value = (match[1] or match[3], match[2] or match[4]) if match else ("", "")
        label = label if _is_label(label) else f"{label} №"
        # Under "Топливо" follows a description, and РВС-7 is no label.
        if match and detail_role(label) not in (None, "fuel") and not designations(phrase):
            numbered = (
                detail_role(label) in DATES
                or "№" in phrase
                or len(_DATED.split(value)[0].split()) == 1
            )
            pairs += [(label, value)] * numbered
    return pairs


def _checked(label: str, value: str) -> Iterator[Pair]:
    """The pair if its value can be what the label says, and the date in "№ 412 от 05.03.2026"."""
    role, value = detail_role(label), " ".join(value.split()).strip(" ,_")
    if role is None or is_empty(value):
        return
    if role in ("sample", "number", "batch", "tank"):
        value, *dated = _DATED.split(_NUMBER_SIGN.sub("", value), maxsplit=1)
        if role == "number" and dated:
            yield "date", dated[0]
    if value and (role not in (*DATES, "number") or re.search(r"\d", value)):
        yield label, value
