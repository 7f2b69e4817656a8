"""Holds results against a limit, in whole last places, so exactly."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from netheat._methods.arrays import Floats, Mask
from netheat._methods.constants import FORMULAS
from netheat._methods.flags import Flag
from netheat._screening.estimate import Estimates
from netheat._screening.limits import Limit, Limits

GUARD_BAND = Decimal("0.59")  # of R: ISO 4259, one result
MOST_SULFUR = Decimal("0.30")  # what an unknown sulfur content is allowed to be
VERDICTS = ("pass", "fail")

_SCALES = np.array([10.0**formula.places for formula in FORMULAS.values()])
_BANDS = np.array(
    [int(GUARD_BAND * each.reproducibility * 10**each.places) for each in FORMULAS.values()]
)


class Verdict(NamedTuple):
    limit: Limit
    margin: float
    passes: bool
    near: bool  # within the guard band


@dataclass
class Verdicts:
    limits: Limits
    positions: NDArray[np.intp]  # into Limits.known; -1 where there is no limit
    margin: Floats  # NaN where there is no verdict
    failed: Mask
    near: Mask

    def at(self, row: int) -> Verdict | None:
        if np.isnan(self.margin[row]):
            return None
        limit = self.limits.known[self.positions[row]]
        return Verdict(limit, float(self.margin[row]), not self.failed[row], bool(self.near[row]))


def last_places(estimates: Estimates) -> Floats:
    """Each net heat as a whole number of 0.001 MJ/kg or of Btu/lb."""
    steps: Floats = np.rint(estimates.net_heat * _SCALES.take(estimates.kinds))
    return steps


def judge(estimates: Estimates, limits: Limits, positions: NDArray[np.intp]) -> Verdicts:
    """Also raises BORDERLINE."""
    table = [[float(each.minimum * 1000), float(each.minimum_btu)] for each in limits.known]
    least = np.array([*table, [np.nan, np.nan]])[positions, estimates.in_btu.astype(np.intp)]
    scales = _SCALES.take(estimates.kinds)
    margin = last_places(estimates) - least
    failed, near = margin < 0, np.abs(margin) <= _BANDS.take(estimates.kinds)
    borderline = near.copy()
    doubted = estimates.flagged(Flag.SULFUR_UNKNOWN) & (margin >= 0)
    if doubted.any():
        worst = np.rint(estimates.with_sulfur(doubted, float(MOST_SULFUR)) * scales[doubted])
        borderline[doubted] |= worst < least[doubted]
    estimates.raise_flag(Flag.BORDERLINE, borderline)
    return Verdicts(limits, positions, margin / scales, failed, near)
