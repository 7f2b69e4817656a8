"""Holds results against a limit, in whole last places, so exactly."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import product, starmap
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from netheat._i18n import Message
from netheat._methods.arrays import Floats, Mask
from netheat._methods.constants import FORMULAS, Formula
from netheat._methods.flags import Flag
from netheat._methods.precision import FROM_R, Uncertainties, Uncertainty, uncertainty_of
from netheat._screening.estimate import Estimates
from netheat._screening.limits import Limit, Limits
from netheat._screening.options import Options

NEAR = Decimal("0.59")  # of R: ISO 4259, one result
MOST_SULFUR = Decimal("0.30")  # what an unknown sulfur content is allowed to be
VERDICTS = {
    "pass": Message("pass"),
    "fail": Message("fail"),
    "conditional-pass": Message("conditional pass"),
    "conditional-fail": Message("conditional fail"),
}

_NO_RESULT = Flag.UNUSABLE | Flag.BEYOND_REPEATABILITY
_SCALES = np.array([10.0**formula.places for formula in FORMULAS.values()])
_BANDS = np.array(
    [int(NEAR * each.reproducibility * 10**each.places) for each in FORMULAS.values()]
)


class Verdict(NamedTuple):
    limit: Limit
    margin: float
    code: str  # of VERDICTS
    near: bool  # within 0.59 R of the limit
    band: Uncertainty | None  # of the guarded rule

    @property
    def passes(self) -> bool:
        return self.margin >= 0

    @property
    def conditional(self) -> bool:
        return self.code.startswith("conditional")


@dataclass
class Verdicts:
    limits: Limits
    positions: NDArray[np.intp]  # into Limits.known; -1 where there is no limit
    margin: Floats  # NaN where there is no verdict
    failed: Mask  # conditionally too
    near: Mask
    guarded: Mask
    conditional: Mask
    stated: Uncertainties

    @property
    def codes(self) -> NDArray[np.uint8]:
        """Into VERDICTS, and beyond it where there is no verdict."""
        none = np.isnan(self.margin) * np.uint8(len(VERDICTS))
        codes: NDArray[np.uint8] = self.failed + self.conditional * np.uint8(2) + none
        return codes

    def at(self, row: int, formula: Formula) -> Verdict | None:
        if np.isnan(self.margin[row]):
            return None
        return Verdict(
            self.limits.known[self.positions[row]],
            float(self.margin[row]),
            list(VERDICTS)[int(self.failed[row]) + 2 * int(self.conditional[row])],
            bool(self.near[row]),
            guard_band(formula, self.stated) if self.guarded[row] else None,
        )


def _in_band(margin: Any, band: Any) -> Any:
    """Of numbers or arrays. A result U above the limit is clear of it, and one U below is not."""
    return (-band <= margin) & (margin < band)


def verdict_code(margin: Decimal, band: Decimal | None) -> str:
    """Of one result minus its limit; `band` is U under the guarded rule."""
    return list(VERDICTS)[(margin < 0) + 2 * (band is not None and _in_band(margin, band))]


def guard_band(formula: Formula, stated: Uncertainties) -> Uncertainty:
    """The guarded rule needs a U, and where none is stated takes the one from R."""
    return uncertainty_of(formula, stated.get(formula.standard, FROM_R))


def stated_uncertainty(
    formula: Formula, stated: Uncertainties, flags: int, guarded: bool
) -> Uncertainty | None:
    """The U that goes with a result: if it is wanted, and has an established R to rest on."""
    if flags & _NO_RESULT or not (guarded or formula.standard in stated):
        return None
    found = guard_band(formula, stated)
    return None if found.from_r and flags & Flag.PRECISION_UNDEFINED else found


def uncertainties(estimates: Estimates, stated: Uncertainties, verdicts: Verdicts | None) -> Floats:
    """`stated_uncertainty` of every row; NaN where there is none."""
    states = (Flag(0), Flag.PRECISION_UNDEFINED, _NO_RESULT)
    cases = product(FORMULAS.values(), [stated], states, (False, True))
    found = [each.value if each else np.nan for each in starmap(stated_uncertainty, cases)]
    table = np.array(found, float).reshape(-1, len(states), 2)
    state = np.where(estimates.flagged(states[2]), 2, estimates.flagged(states[1]))
    values: Floats = table[estimates.kinds, state, verdicts.guarded * 1 if verdicts else 0]
    return values


def last_places(estimates: Estimates) -> Floats:
    """Each net heat as a whole number of 0.001 MJ/kg or of Btu/lb."""
    steps: Floats = np.rint(estimates.net_heat * _SCALES.take(estimates.kinds))
    return steps


def judge(
    estimates: Estimates,
    limits: Limits,
    positions: NDArray[np.intp],
    options: Options,
) -> Verdicts:
    """Also raises BORDERLINE. Determinations that disagree give no result to judge."""
    table = [[float(each.minimum * 1000), float(each.minimum_btu)] for each in limits.known]
    least = np.array([*table, [np.nan, np.nan]])[positions, estimates.in_btu.astype(np.intp)]
    scales = _SCALES.take(estimates.kinds)
    margin = last_places(estimates) - least
    margin[estimates.flagged(Flag.BEYOND_REPEATABILITY)] = np.nan
    failed, near = margin < 0, np.abs(margin) <= _BANDS.take(estimates.kinds)
    borderline = near.copy()
    doubted = estimates.flagged(Flag.SULFUR_UNKNOWN) & (margin >= 0)
    if doubted.any():
        worst = np.rint(estimates.with_sulfur(doubted, float(MOST_SULFUR)) * scales[doubted])
        borderline[doubted] |= worst < least[doubted]
    estimates.raise_flag(Flag.BORDERLINE, borderline)
    rules = [each.guarded(options.decision_rule) for each in limits.known]
    guarded = conditional = np.zeros(len(margin), bool)
    if any(rules):
        widths = [guard_band(each, options.uncertainty).value for each in FORMULAS.values()]
        bands = np.rint(np.array(widths, float) * _SCALES).take(estimates.kinds)
        guarded = np.array([*rules, False])[positions]
        conditional = guarded & _in_band(margin, bands)
    return Verdicts(
        limits,
        positions,
        margin / scales,
        failed,
        near,
        guarded,
        conditional,
        options.uncertainty,
    )
