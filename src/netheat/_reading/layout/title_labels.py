"""Splits the text of one cell of a title block into labels and their values."""

import re
from collections.abc import Iterator

from netheat._reading.cells.dates import DATES
from netheat._reading.words.designations import designations
from netheat._reading.words.details import detail_role

NUMBER_SIGN = r"(?:№|#|No\b\.?|Nr\b\.?|N[°º]?(?=\s))"
DATED = r"(?:от|dated|of|from)\s+(?=[«\"]?\d)"
_LABEL_WORDS = 7
_COLON = re.compile(r"(?<!\d):|:(?!\d)")
_CLAUSE = re.compile(r"[,.\d]$|^(из|ex|from)$")  # a word after which a label may start

Pair = tuple[str, str]  # a label and its value; either may be empty


def label_role(label: str) -> str | None:
    """As for a column's header, with the wordings that only a title block has."""
    return detail_role(label, in_title=True)


def is_label(text: str) -> bool:
    return not re.search(r"\d", text) and label_role(text) is not None


def labelled(piece: str) -> Iterator[Pair]:
    """A text's labels with their values. A text with no label is a value."""
    if is_label(piece) and not _COLON.search(piece[:-1]):
        yield piece, ""
        return
    first, *others = _COLON.split(piece)
    if not others:
        yield from _in_prose(piece)[1] or [("", piece)]
        return
    prose, label = ("", first) if is_label(first) else _ends_in_label(first, r"[,.\d]$")
    yield from _in_prose(prose)[1]
    for at, text in enumerate(others, 1):
        text, next_label = _ends_in_label(text, "") if at < len(others) else (text, "")
        value, further = _in_prose(text)
        yield label, value or text
        # Under "Место отбора" may stand «резервуар № 5», and under "Batch" «Lot 5».
        yield from further if value or not label_role(label) else ()
        label = next_label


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
    known = [at for at in starts if is_label(" ".join(words[at:]))]
    at = known[0] if known else starts[-1] if starts else 0
    return " ".join(words[:at]), " ".join(words[at:]) or "?"


def _in_prose(text: str) -> tuple[str, list[Pair]]:
    """What stands before the first label that has no colon, and the pairs from there on."""
    words = re.sub(r"(?<=[№#])(?=\S)|(?<=\w)(?=№)", " ", text).split()
    if kazakh := re.match(r"(№ \S+) (\D+?)( /|$)", " ".join(words)):  # «№ 5 сапа паспорты»
        return "", [(f"{kazakh[2]} №", kazakh[1])] * (label_role(kazakh[2]) == "number")
    found: list[tuple[int, int, str]] = []  # where a label starts, where its value does, the label
    for start in range(len(words)):
        follows = not start or _CLAUSE.search(words[start - 1])
        if follows and not (found and start <= found[-1][1]) and (label := _label_at(words, start)):
            found.append((start, *label))
    if not found:
        return text, []
    ends = [start - words[start - 1].isalpha() for start, _, _ in found[1:]]
    pairs = [
        (label, _value(label, " ".join(words[first:end])))
        for (_, first, label), end in zip(found, [*ends, len(words)], strict=True)
    ]
    before = words[: found[0][0]]
    before = before[:-1] if before and before[-1].isalpha() else before
    return " ".join(before), [pair for pair in pairs if pair[1]]


def _label_at(words: list[str], start: int) -> tuple[int, str] | None:
    """With no colon, a value starts after №, or with a digit, a dash or a firm's name."""
    for first in range(start + 1, min(start + _LABEL_WORDS + 1, len(words))):
        label, rest = " ".join(words[start:first]), " ".join(words[first:])
        if re.search(r"\d", label):
            break
        if re.match(r"[-–—] |[A-ZА-Я]{2,4} [«\"]|«\D", rest):
            if label_role(label) in ("customer", "supplier", "manufacturer"):
                return first + (len(words[first]) == 1), label
        elif re.search(r"\d", words[first]) or words[first - 1] == "№":
            label = label if label_role(label) else f"{label} №"
            # Under "Топливо" follows a description.
            known = label_role(label) not in (None, "fuel")
            return (
                (first, label)
                if known and not designations(" ".join(words[start : first + 1]))
                else None
            )
    return None


def _value(label: str, text: str) -> str:
    """Where it ends. A bare number before other words is none, as in "Tank 5000 m3"."""
    role = label_role(label)
    if role in ("customer", "supplier", "manufacturer"):
        return text
    text = re.split(r",\s+(?!\d{4}\b)|(?<=\d)\.?\s+(?=[A-ZА-Я][a-zа-я]{2}|на |for )", text)[0]
    numbered = re.search(NUMBER_SIGN, f"{label} {text}")
    alone = len(re.split(DATED, text)[0].split()) == 1
    return text if role in DATES or numbered or alone else ""
