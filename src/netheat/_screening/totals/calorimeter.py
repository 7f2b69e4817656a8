"""Our estimates against the results of a bomb calorimeter: the lab's own measure of their bias."""

import math
from typing import NamedTuple

import numpy as np

from netheat._screening.audit import Audit
from netheat._screening.totals.ledger import Entries, Integers, Ledger

PER_MJ_MEASURED = 100_000
MOST_DIFFERENCE = 1  # MJ/kg; a gross heat is about 3 higher


class Bias(NamedTuple):
    """Of result minus measured, in MJ/kg. What too few rows cannot give is NaN."""

    rows: int
    mean: float
    sd: float
    low: float  # the 95 % confidence interval of the mean
    high: float
    left_out: int  # as too far apart


def calorimeter_ledger(audit: Audit | None, ordinals: Integers) -> Ledger:
    if audit is None or not audit.calorimetric.any():
        return Ledger()
    entries = Entries(ordinals[audit.calorimetric])
    gap = np.rint(audit.gap[audit.calorimetric] * PER_MJ_MEASURED)
    near = np.abs(gap) <= MOST_DIFFERENCE * PER_MJ_MEASURED
    entries.add("near", near, sum=gap, squares=gap**2, least=gap, greatest=gap)
    entries.add("far", ~near)
    return entries.ledger


def bias_of(ledger: Ledger) -> Bias | None:
    if not len(ledger.keys):
        return None
    rows, total, squares, far = (
        sum(ledger.columns[name].tolist()) if name in ledger.columns else 0
        for name in ("near", "near_sum", "near_squares", "far")
    )
    mean = total / rows / PER_MJ_MEASURED if rows else math.nan
    if rows < 2:
        return Bias(rows, mean, math.nan, math.nan, math.nan, far)
    sd = math.sqrt((rows * squares - total**2) / (rows * (rows - 1))) / PER_MJ_MEASURED
    half = _student(rows - 1) * sd / math.sqrt(rows)
    return Bias(rows, mean, sd, mean - half, mean + half, far)


def _student(freedom: int) -> float:
    """The 97.5 % point of Student's t.

    With t = √ν tan θ the density is cos θ to the power ν − 1, which is smooth and easy to add up.
    """
    edges = np.linspace(0, min(math.pi / 2, 10 / math.sqrt(freedom)), 20_001)
    shares = np.cumsum(np.cos((edges[1:] + edges[:-1]) / 2) ** (freedom - 1))
    return math.sqrt(freedom) * math.tan(np.interp(0.95 * shares[-1], shares, edges[1:]))
