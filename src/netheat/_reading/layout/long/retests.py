"""Chooses among several live results for one property of one sample."""

import re
from functools import lru_cache
from typing import NamedTuple

from netheat._i18n import Message
from netheat._reading.cells.cell import is_empty, parse_number
from netheat._reading.cells.dates import read_date
from netheat._reading.layout.parallels import EXACT_MEAN, STATED_MEAN, mean_of
from netheat._reading.words.marks import Kind, read_mark

_CHOSEN = {
    "first": Message("of results that differ, the first is used"),
    "last": Message("of results that differ, the last is used"),
    "mean": Message("of results that differ, the mean is used"),
}
_MOST_SHOWN = 10


class Result(NamedTuple):
    text: str
    mark: str
    time: str | None  # None where the table does not say, and the order of rows counts


class Chosen(NamedTuple):
    text: str
    position: int = 0  # of the result whose method goes with it
    notice: Message | None = None


@lru_cache(maxsize=65536)
def choose(
    results: tuple[Result, ...],
    retest: str | None,
    missing: tuple[str, ...],
    date_order: str | None,
) -> Chosen:
    """Results that differ, with nothing to choose by, are joined by ≠, which no input accepts."""
    live = {
        at: each
        for at, each in enumerate(results)
        if not is_empty(each.text) and each.text not in missing
    }
    marks = {at: read_mark(each.mark) for at, each in live.items()}
    stated = {at: live[at] for at, mark in marks.items() if mark and mark.kind == Kind.MEAN}
    live = stated or live or {0: results[0]}
    first, texts = min(live), [each.text for each in live.values()]
    if len({_number(text) or text for text in texts}) == 1:
        return Chosen(texts[0], first, STATED_MEAN if stated else None)
    numbered = {mark for mark in marks.values() if mark and mark.kind == Kind.DETERMINATION}
    if retest in ("first", "last"):
        times = {at: _time(each.time, date_order) for at, each in live.items()}
        if None not in times.values():
            pick = min if retest == "first" else max
            at = pick(
                live, key=lambda at: (times[at], mark.number if (mark := marks[at]) else 0, at)
            )
            return Chosen(live[at].text, at, _CHOSEN[retest])
    elif (retest or (not stated and len(numbered) == len(live))) and (mean := mean_of(texts)):
        return Chosen(mean, first, _CHOSEN["mean"] if retest else EXACT_MEAN)
    return Chosen(" ≠ ".join(list(dict.fromkeys(texts))[:_MOST_SHOWN]), first)


@lru_cache(maxsize=65536)
def _number(text: str) -> object:
    number = parse_number(text)
    return number and (number.readings[0], number.units, number.censored, number.temperature)


def _time(text: str | None, order: str | None) -> tuple[float, ...] | None:
    """A date and time, or the number of a retest, in a form that sorts. None if it is unclear."""
    if text is None:
        return ()
    if re.fullmatch(r"\d*|\d+[.,]\d+", text):
        return (float(text.replace(",", ".") or 0),)
    date = read_date(text, order)
    if date is None:
        return None
    clock = re.search(r"(\d\d?):(\d\d)(?::(\d\d))?[\d.]* ?([ap]m)?", text.lower())
    hour, minute, second, half = clock.groups("") if clock else ("0", "0", "", "")
    hours = int(hour) % 12 + 12 * (half == "pm") if half else int(hour)
    return date.toordinal(), hours, int(minute), int(second or 0)
