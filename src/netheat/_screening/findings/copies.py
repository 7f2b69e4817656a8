"""One certificate's values, repeated for months."""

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
from netheat._screening.totals.fleet import UNDATED
from netheat._screening.totals.ledger import Series

_MOST_CERTIFICATES = 3  # when more repeat alike, it is one certificate for each tank
_LEAST_UNDATED = 30


def copies_by_month(series: Series) -> Floats:
    """A bin holds a certificate's copies, and its share of all other rows, which is taken off."""
    bins, rows = series["fingerprints"], series["usable"]
    copies = np.zeros(len(rows))
    if rows.sum() < LEAST_ROWS:
        return copies
    width = bins.shape[1]
    suspects = np.argsort(-bins.sum(0), kind="stable")[:_MOST_CERTIFICATES]
    others = np.delete(bins, suspects, 1)
    usual = others.sum(1) / (width - len(suspects))
    most_in_a_month = (others.max(1) - usual).max()
    for suspect in suspects:
        counts = bins[:, suspect]
        excess = np.maximum(counts - usual, 0)

        def holds(months: Mask, counts: Floats = counts, excess: Floats = excess) -> bool:
            expected = usual[months].sum()
            # Coarse values repeat by chance, and then other bins stand out as well.
            most = others[months].sum(0).max() - expected
            chance = max(most, most_in_a_month, 3 * np.sqrt(expected), 1)
            surplus = counts[months].sum() - expected
            return surplus >= max(4 * chance, LEAST_ROWS - 1) and _lasts(series, excess * months)

        months = months_of(counts, rows, holds)
        copies += (counts - usual) * months
    return np.maximum(copies, 0)


def repeats_by_month(series: Series) -> Floats:
    """How many rows share a typical row's inputs. Together they are one witness, not many."""
    bins, rows = series["fingerprints"], series["usable"]
    pairs = (bins * (bins - 1)).sum(1) - rows * (rows - 1) / bins.shape[1]
    repeats: Floats = 1 + np.maximum(pairs, 0) / np.maximum(rows, 1)
    return repeats


def _lasts(series: Series, copies: Floats) -> bool:
    """One tank's certificate may rightly go with every delivery for some weeks."""
    dated = series.periods != UNDATED
    if copies[dated].sum() * 2 < copies.sum():
        return bool(copies.sum() >= _LEAST_UNDATED)
    shares = (copies / np.maximum(series["usable"], 1))[dated & (copies >= 0.5)]
    return bool(len(shares) > 2 and shares.sum() >= 1.5 * shares.max()) or shares.sum() >= 1.5


def copied_values(series: Series, copies: Floats) -> list[Finding]:
    months, unit = copies > 0, unit_of(series)
    if not months.any():
        return []
    what = Message("the same values are given again and again, as if copied from one certificate")
    least = series["usable_least"]
    alone = np.unique(least[months & (least == series["usable_greatest"]) & (series["usable"] > 1)])
    details = {}
    if len(alone) == 1:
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
