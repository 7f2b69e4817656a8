"""Which of a sample's values of one property count.

In order: their status, the lab's own against the supplier's, a stated mean, retests, parallels.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._i18n import Message
from netheat._methods.arrays import Mask
from netheat._reading.cells.cell import parse_number
from netheat._reading.cells.dates import read_date
from netheat._reading.cells.numbers import by_text
from netheat._reading.cells.statuses import DROPPED, Standing, standing
from netheat._reading.fields import Aspect, Field
from netheat._reading.formats.grid import STROKE
from netheat._reading.options import ReadOptions
from netheat._reading.resolve.texts import cells_beside, column_text, field_text
from netheat._reading.words.marks import Kind, Mark, read_mark
from netheat._tables.batch import Batch

STATED_MEAN = Message("of parallel determinations, the stated mean is used")
EXACT_MEAN = Message("no mean is stated, so the exact mean of the determinations is used")
OWN_RESULT = Message("the lab's own results are used, not the supplier's")
_CHOSEN = {
    "first": Message("of results that differ, the first is used"),
    "last": Message("of results that differ, the last is used"),
    "mean": Message("of results that differ, the mean is used"),
}
_UNMARKED = -1


@dataclass
class Count:
    """Masks by field, and then by sample. Where several values count, their mean is the value."""

    counted: Mask
    parallels: Mask  # the determinations, also where their stated mean counts
    numbers: NDArray[np.int8]  # which put those in order
    differ: Mask  # by sample: live results differ, and nothing chooses among them
    told: list[tuple[Message, Mask]] = field(default_factory=list)  # the choices, by sample


def dropped(batch: Batch, each: Field, options: ReadOptions) -> Mask:
    """The results that are cancelled, or are no results of the fuel."""
    rows = np.zeros(batch.height, bool)
    for beside in each.about(Aspect.STATUS):
        of = partial(standing, title=beside.title, chosen=options.status)
        rows |= np.isin(by_text(cells_beside(batch, beside), of, object), np.array(DROPPED))
    for beside in each.about(Aspect.REMARK):
        rows |= by_text(cells_beside(batch, beside), partial(_drops, options=options), bool)
    return rows


def _drops(remark: str, options: ReadOptions) -> bool:
    """A letter such as R is a status only under that heading."""
    kind = standing(remark, "", options.status)
    return len(remark) > 3 and kind in DROPPED and kind != Standing.CONTROL


def count(
    batch: Batch, fields: Sequence[Field], given: Mask, options: ReadOptions, *, has_own: bool
) -> Count:
    """`given` are the cells that are not empty. `has_own`: some row is marked as the lab's."""
    alone = len(fields) == 1 and not fields[0].about(Aspect.MARK)
    nowhere = np.zeros(given.shape, bool)
    if alone and not (fields[0].about(Aspect.STATUS) or fields[0].about(Aspect.REMARK)):
        return Count(given, nowhere, nowhere.view(np.int8), nowhere[0])
    given = given.copy()
    filled = given[0].copy()
    for at, each in enumerate(fields):
        if each.raw:
            given[at] &= ~filled
        filled = given[at] | (filled & each.raw)
    live = given & ~np.array([dropped(batch, each, options) for each in fields])
    if alone:
        return Count(live, nowhere, nowhere.view(np.int8), nowhere[0])
    if isinstance(batch.cells, pl.DataFrame):
        # Struck out beside another value, it is corrected by that. Alone, it is a fault.
        texts = (column_text(batch, each.cells) for each in fields)
        struck = np.array([each.str.contains(STROKE).fill_null(False) for each in texts])
        live &= ~(struck & (live & ~struck).any(axis=0))

    kinds, numbers = np.array([_marks(batch, each) for each in fields]).transpose(1, 0, 2)
    by_row = np.array([[bool(each.about(Aspect.MARK))] for each in fields])
    theirs = kinds == Kind.SUPPLIER
    yields = live & theirs & (has_own | (~theirs & (given | ~by_row)).any(axis=0))
    live &= ~yields

    # In a column of marks, a result with none is the first determination. Elsewhere it is final.
    numbered = (live & (kinds == Kind.DETERMINATION)).any(axis=0)
    first = (kinds == _UNMARKED) & by_row & numbered
    kinds = np.where(first, Kind.DETERMINATION, np.where(kinds == _UNMARKED, Kind.OWN, kinds))
    numbers = np.where(first, 1, numbers).astype(np.int8)
    best = np.where(live, kinds, len(Kind)).min(axis=0)
    counted, parallels = live & (kinds == best), live & (kinds == Kind.DETERMINATION)

    ranked = np.sort(np.where(counted, numbers, -1 - np.arange(len(fields))[:, None]), axis=0)
    repeated = (ranked[1:] == ranked[:-1]).any(axis=0)
    several = counted.sum(axis=0) > 1
    # A LIMS numbers its retests as it does its replicates, so there the user's choice holds.
    picks = options.retest in ("first", "last") and bool(by_row.any())
    retested = several & (repeated | picks | (best != Kind.DETERMINATION))
    found = Count(counted, parallels & ~retested, numbers, nowhere[0].copy())
    found.told = [
        (OWN_RESULT, yields.any(axis=0)),
        (STATED_MEAN, (best < Kind.DETERMINATION) & numbered),
        (EXACT_MEAN, several & ~retested),
    ]
    if retested.any():
        _choose_retests(found, batch, fields, np.flatnonzero(retested), options)
    return found


def _marks(batch: Batch, each: Field) -> NDArray[np.int8]:
    """Each row's kind, and each row's number."""

    def coded(mark: Mark | None) -> tuple[int, int]:
        return (mark.kind, mark.number) if mark else (_UNMARKED, 0)

    for beside in each.about(Aspect.MARK):
        marks = by_text(
            cells_beside(batch, beside), lambda text: coded(read_mark(text) or each.mark), np.int8
        )
        return marks.reshape(-1, 2).T
    return np.full((batch.height, 2), coded(each.mark), np.int8).T


def _choose_retests(
    found: Count,
    batch: Batch,
    fields: Sequence[Field],
    rows: NDArray[np.intp],
    options: ReadOptions,
) -> None:
    """Results that are equal are one. Among others, only the user chooses."""
    part, chosen = batch.take(rows), np.zeros(batch.height, bool)
    nothing = pl.repeat(None, len(rows), dtype=pl.String, eager=True)
    texts = [field_text(part, each).to_list() for each in fields]
    times = [
        next((cells_beside(part, one) for one in each.about(Aspect.ATTEMPT)), nothing).to_list()
        for each in fields
    ]
    for position, row in enumerate(rows):
        live = np.flatnonzero(found.counted[:, row]).tolist()
        kept = live[:1]
        if len({_meaning(texts[at][position]) for at in live}) > 1:
            order = [_time(times[at][position] or "", options.date_order) for at in live]
            kept = live
            if options.retest == "mean":
                found.parallels[live, row] = chosen[row] = True
            elif options.retest and None not in order:
                ranked = sorted(zip(order, found.numbers[live, row], live, strict=True))
                kept, chosen[row] = [ranked[0 if options.retest == "first" else -1][-1]], True
            else:
                found.differ[row] = True
        found.counted[:, row] = False
        found.counted[kept, row] = True
    if options.retest:
        found.told.append((_CHOSEN[options.retest], chosen))


@lru_cache(maxsize=65536)
def _meaning(text: str) -> object:
    number = parse_number(text)
    return (
        number._replace(readings=number.readings[:1], mark="", footnote=False) if number else text
    )


@lru_cache(maxsize=65536)
def _time(text: str, order: str | None) -> tuple[float, ...] | None:
    """A date and time, or the number of a retest, in a form that sorts. None if it is unclear."""
    if re.fullmatch(r"\d*|\d+[.,]\d+", text):
        return (float(text.replace(",", ".") or 0),)
    date = read_date(text, order)
    if date is None:
        return None
    clock = re.search(r"(\d\d?):(\d\d)(?::(\d\d))?[\d.]* ?([ap]m)?", text.lower())
    hour, minute, second, half = clock.groups("") if clock else ("0", "0", "", "")
    hours = int(hour) % 12 + 12 * (half == "pm") if half else int(hour)
    return date.toordinal(), hours, int(minute), int(second or 0)
