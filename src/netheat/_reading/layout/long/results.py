"""Of a long table's results, those that count: one for each property of each sample."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._errors import NetheatError
from netheat._i18n import Message, quoted
from netheat._methods.arrays import Mask
from netheat._notices import Notices, line
from netheat._questions import Question, Setting
from netheat._reading.layout.long.measurements import Codes, Measurements
from netheat._reading.layout.long.retests import Result, choose
from netheat._reading.layout.long.values import DROPPED, DROPPED_NOTICE
from netheat._reading.layout.parallels import OWN_RESULT
from netheat._reading.options import ReadOptions
from netheat._reading.words.marks import Kind, read_mark

_GROUPS_AT_ONCE = 20_000


@dataclass(frozen=True)
class Results:
    """By sample, and then by property."""

    sample: Codes
    what: Codes
    texts: pl.Series


def live_rows(found: Measurements, is_input: Mask, notices: Notices) -> Mask:
    """Those with a value that is neither cancelled nor the supplier's beside the lab's own."""
    live = found.values.is_not_null().to_numpy()
    statuses = found.status.listed
    dropped = np.array([text == DROPPED for text in statuses])[found.status.codes]
    doubtful = live & is_input & ~dropped & (found.status.codes > 0)
    if doubtful.any():
        row = int(np.argmax(doubtful))
        raise NetheatError(
            _unknown_status(statuses[found.status.codes[row]], int(found.lines[row]))
        )
    if dropped.any():
        notices.choice(DROPPED_NOTICE, found.lines[dropped])
    kinds = [mark and mark.kind for mark in map(read_mark, found.marks.listed)]
    if Kind.SUPPLIER in kinds and set(kinds) - {Kind.SUPPLIER, None}:
        live = live & np.array([kind != Kind.SUPPLIER for kind in kinds])[found.marks.codes]
        notices.choice(OWN_RESULT)
    return np.asarray(live & ~dropped)


def _unknown_status(status: str, number: int) -> Question:
    return Question(
        "status",
        Message("the status {status} is not known", status=quoted(status)),
        Setting("status", "keep", status, Message("if such results count")),
        Setting("status", "drop", status, Message("if they do not")),
        place=line(number),
    )


def one_each(
    found: Measurements,
    live: Mask,
    sample: Codes,
    column: Codes,
    is_input: Mask,
    options: ReadOptions,
    notices: Notices,
) -> Results:
    rows = np.flatnonzero(live).astype(np.uint32)
    place = sample[rows].astype(np.uint64) << np.uint64(32) | column[rows]
    order = np.argsort(place, kind="stable")
    rows, place = rows[order], place[order]
    starts = np.flatnonzero(np.concatenate([[True], place[1:] != place[:-1]])[: len(rows)])
    del order, place
    sizes = np.diff(starts, append=len(rows))
    chosen = rows[starts]
    texts = found.values.gather(chosen)
    several = np.flatnonzero(sizes > 1)
    settled = []
    for at in range(0, len(several), _GROUPS_AT_ONCE):
        groups = several[at : at + _GROUPS_AT_ONCE]
        members = [
            rows[start : start + size]
            for start, size in zip(starts[groups], sizes[groups], strict=True)
        ]
        chosen[groups], part = _choose_in(members, found, is_input, options, notices)
        settled.append(part)
    if settled:
        texts = texts.scatter(several, pl.concat(settled))
    return Results(sample[chosen], found.what.codes[chosen], texts)


def _choose_in(
    groups: list[NDArray[np.uint32]],
    found: Measurements,
    is_input: Mask,
    options: ReadOptions,
    notices: Notices,
) -> tuple[list[int], pl.Series]:
    """For each group of rows, the row that stands for it and its text."""
    rows = np.concatenate(groups)
    times = [None] * len(rows) if found.times is None else found.times.gather(rows).fill_null("")
    results = map(
        Result, found.values.gather(rows), found.marks.take(rows).cells().fill_null(""), times
    )
    chosen, texts, told = [], [], dict[Message, list[int]]()
    for group in groups:
        text, position, notice = choose(
            tuple(next(results) for _ in group),
            options.retest,
            tuple(options.missing),
            options.date_order,
        )
        chosen.append(int(group[position]))
        texts.append(text)
        if notice and is_input[chosen[-1]]:
            told.setdefault(notice, []).append(chosen[-1])
    for notice, members in told.items():
        notices.choice(notice, np.sort(found.lines[members]).astype(np.int64))
    return chosen, pl.Series(texts, dtype=pl.String)
