"""A certificate's values, repeated for months: one for good, or a new one every quarter."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from netheat._i18n import Message
from netheat._methods.arrays import Floats, Mask
from netheat._methods.catalog import UNIT_NAMES
from netheat._screening.findings.finding import (
    LEAST_ROWS,
    Finding,
    Period,
    amount,
    months_of,
    unit_of,
)
from netheat._screening.totals.dates import UNDATED
from netheat._screening.totals.fingerprints import GREATEST_TAG, LOTS
from netheat._screening.totals.ledger import Series

_MOST_CERTIFICATES = 3  # when more repeat at one time, it is one certificate for each tank
_LEAST_UNDATED = 30
# The months that a certificate may serve: where others do likewise, and where it is the only one.
_LONGEST_TANK, _LONGEST_ALONE = 2.2, 1.5
_LEAST_OF_ONE = 6  # copies
_BEYOND_CHANCE = 18  # the log-likelihood that is asked of them, as of a Poisson count


class Copies(NamedTuple):
    by_month: Floats
    in_turn: int = 0  # how many certificates followed one another


def find_copies(series: Series) -> Copies:
    if series["usable"].sum() < LEAST_ROWS:
        return Copies(np.zeros(len(series.periods)))
    in_turn = _in_turn(series)
    return Copies(np.maximum(_of_a_few(series), in_turn.sum(0)), len(in_turn))


def _of_a_few(series: Series) -> Floats:
    """A bin holds a certificate's copies, and its share of all other rows, which is taken off."""
    bins, rows = series["fingerprints"], series["usable"]
    copies = np.zeros(len(rows))
    suspects = np.argsort(-bins.sum(0), kind="stable")[:_MOST_CERTIFICATES]
    others = np.delete(bins, suspects, 1)
    usual = others.mean(1)
    most_in_a_month = (others.max(1) - usual).max()
    for suspect in suspects:
        counts = bins[:, suspect]
        excess = np.maximum(counts - usual, 0)
        among_tanks = (np.delete(bins, suspect, 1).max(1) >= np.maximum(rows / 2, 3)).any()
        least = _LONGEST_TANK if among_tanks else _LONGEST_ALONE

        def holds(
            months: Mask, counts: Floats = counts, excess: Floats = excess, least: float = least
        ) -> bool:
            expected = usual[months].sum()
            # Coarse values repeat by chance, and then other bins stand out as well.
            most = others[months].sum(0).max() - expected
            chance = max(most, most_in_a_month, 3 * np.sqrt(expected), 1)
            surplus = counts[months].sum() - expected
            return (
                surplus >= max(4 * chance, LEAST_ROWS - 1)
                and _lasts(series, excess * months, least)
                and not _of_one_lot(series, counts * months)
            )

        if excess.sum() >= LEAST_ROWS - 1:
            copies += (counts - usual) * months_of(counts, rows, holds)
    return np.maximum(copies, 0)


def _lasts(series: Series, copies: Floats, least: float) -> bool:
    """One tank's certificate may rightly go with every delivery for some weeks."""
    dated = series.periods != UNDATED
    if copies[dated].sum() * 2 < copies.sum():
        return bool(copies.sum() >= _LEAST_UNDATED)
    shares = (copies / np.maximum(series["usable"], 1))[dated & (copies >= 0.5)]
    return bool(len(shares) > 2 and shares.sum() >= least * shares.max()) or shares.sum() >= least


def _of_one_lot(series: Series, copies: Floats) -> bool:
    """The file names one tank or batch for the months that these copies fill, and others too."""
    filled = copies >= np.maximum(series["usable"] - 0.5, 1.5)
    for role in LOTS if filled.any() else ():
        least, greatest = series[f"{role}_least"], series[f"{role}_greatest"]
        if least[filled].min() == greatest[filled].max() and least.min() < greatest.max():
            return True
    return False


def _in_turn(series: Series) -> Floats:
    """The copies, by month, of certificates that each go on for longer than a tank lasts."""
    repeated = np.array([*_certificates(series)]).reshape(-1, len(series.periods))
    long = repeated[[_outlasts_a_tank(series, each) for each in repeated]]
    if len(long) < 2:
        return long[:0]
    # Among tanks that last a varying time, a few last long.
    first, *_, last = np.flatnonzero(long.any(0))
    if 2 * long.sum() < repeated[:, first : last + 1].sum():
        return long[:0]
    # The first and the last of the habit may be cut short.
    beside = np.convolve(long.any(0), [1, 1, 1])[1:-1] > 0
    copies: Floats = repeated[repeated[:, beside].any(1)]
    return copies


def _certificates(series: Series) -> Iterator[Floats]:
    """The copies, by month, of each set of inputs that far outnumbers the rest in some month."""
    bins = series["fingerprints"] * (series.periods != UNDATED)[:, None]
    ordered = np.sort(bins, 1)
    others = ordered[:, : -_MOST_CERTIFICATES - 1]
    usual = others.mean(1, keepdims=True)
    noise, excess = np.sqrt(usual), bins - usual
    # The last certificates of a quarter and the first of the next share a month.
    rival = ordered[:, [-_MOST_CERTIFICATES - 1]] - usual
    unclaimed = excess >= np.maximum(np.maximum(3 * rival, 5 * noise), 2.5)
    if unclaimed.sum() < 2:
        return
    present = excess > np.maximum(2 * noise, 0.5)
    tags = series["tags"] / np.maximum(excess, 0.5)
    doubt = 3 * GREATEST_TAG * noise / np.maximum(excess, 0.5)  # from the other rows in the bin
    for seed, own in sorted(np.argwhere(unclaimed).tolist(), key=lambda at: -excess[*at]):
        if not unclaimed[seed, own]:
            continue
        gaps = np.abs(tags[:, own] - tags[seed, own])
        same = present[:, own] & (gaps <= doubt[:, own] + doubt[seed, own])
        runs = np.cumsum(~same)
        months = same & (runs == runs[seed])
        unclaimed[months, own] = present[months, own] = False
        yield excess[:, own] * months


def _outlasts_a_tank(series: Series, copies: Floats) -> bool:
    """The months at its ends count by their share of copies, against that of the months between."""
    months = np.flatnonzero(copies)
    if len(months) < 3 or copies.sum() < _LEAST_OF_ONE or _of_one_lot(series, copies):
        return False
    rows, inside, ends = series["usable"], months[1:-1], months[[0, -1]]
    by_chance = rows[months].sum() / series["fingerprints"].shape[1]
    if copies.sum() * (np.log(copies.sum() / by_chance) - 1) + by_chance < _BEYOND_CHANCE:
        return False
    # Coarse values repeat by chance, and then other bins stand out as well.
    totals = np.sort(series["fingerprints"][inside].sum(0))[:-_MOST_CERTIFICATES]
    if copies[inside].sum() < 4 * (totals[-1] - totals.mean()):
        return False
    parts = copies[ends] / rows[ends] / (copies[inside].sum() / rows[inside].sum())
    return bool(np.ptp(series.periods[ends]) - 1 + np.minimum(parts, 1).sum() >= _LONGEST_TANK)


def repeats_by_month(series: Series) -> Floats:
    """How many rows share a typical row's inputs. Together they are one witness, not many."""
    bins, rows = series["fingerprints"], series["usable"]
    pairs = (bins * (bins - 1)).sum(1) - rows * (rows - 1) / bins.shape[1]
    repeats: Floats = 1 + np.maximum(pairs, 0) / np.maximum(rows, 1)
    return repeats


def copied_values(series: Series, found: Copies) -> list[Finding]:
    copies = found.by_month
    months, unit = copies > 0, unit_of(series)
    if not months.any():
        return []
    what = Message("the same values are given again and again, as if copied from one certificate")
    if found.in_turn:
        what = Message(
            "about {count} sets of values are each repeated for months, as if one test were "
            "copied to many batches",
            count=found.in_turn,
        )
    least = series["usable_least"]
    alone = np.unique(least[months & (least == series["usable_greatest"]) & (series["usable"] > 1)])
    details = {}
    if len(alone) == 1 and not found.in_turn:
        details["net_heat"] = amount(alone[0], unit)
        what = Message(
            "{what} with a result of {value} {unit}",
            what=what,
            value=details["net_heat"],
            unit=UNIT_NAMES[unit],
        )
    return [
        Finding(
            "copied-values",
            round(copies.sum()),
            Period.of(series, "rows", months, to_the_day=False),
            what,
            Message("ask for the test records of these batches"),
            unit=unit if details else None,
            details=details,
            estimated=True,
        )
    ]
