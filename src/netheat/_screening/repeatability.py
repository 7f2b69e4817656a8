"""Holds the results of a sample's parallel determinations against the repeatability r.

The standards define r for two results, each from its own set of measured inputs. Of three or
more we hold the highest against the lowest, which is stricter. An input that was measured once
serves every determination.
"""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from netheat._i18n import Message, joined
from netheat._methods.arrays import Mask
from netheat._methods.catalog import UNIT_NAMES
from netheat._methods.constants import FORMULAS, Formula
from netheat._methods.flags import Flag
from netheat._notices import Notices
from netheat._screening.estimate import Estimates, estimate
from netheat._screening.options import Options

_MOST_TOLD = 10  # of a batch; the flag marks them all


class Determination(NamedTuple):
    """Its results are None if its inputs give none."""

    inputs: list[Fraction | None]  # as the formula takes them
    net_heat: Decimal | None
    sulfur_free: Decimal | None
    volumetric: Decimal | None


def before_sulfur(formula: Formula) -> bool:
    """D3338 gives r for sulfur-free results (§9.1.1), and D4529 for test results (§8.1.1)."""
    return formula.method == "d3338"


def spread(formula: Formula, determinations: Sequence[Determination]) -> Decimal | None:
    """What is held against r; None if a determination has no result."""
    results = [
        each.sulfur_free if before_sulfur(formula) else each.net_heat for each in determinations
    ]
    known = [each for each in results if each is not None]
    return max(known) - min(known) if len(known) == len(results) else None


_BEFORE_SULFUR = np.array([*map(before_sulfur, FORMULAS.values())])
_SCALES = np.array([10.0**each.places for each in FORMULAS.values()])
_LIMITS = np.array([int(each.repeatability.scaleb(each.places)) for each in FORMULAS.values()])


def hold_against_r(
    estimates: Estimates, options: Options, lines: NDArray[np.integer] | None, notices: Notices
) -> None:
    """Computes each determination, keeps them in `estimates`, and raises BEYOND_REPEATABILITY."""
    made = _made(estimates)
    if not made:
        return
    readings, size, kinds = estimates.readings, len(estimates.kinds), estimates.kinds
    high, low, failed = np.full(size, -np.inf), np.full(size, np.inf), np.zeros(size, bool)
    for number, rows in made.items():
        own = [reading.determination(number) for reading in readings]
        each = estimate(own, size, options.method, options.units, options.rounding)
        estimates.determinations.append((rows, each))
        result = np.where(_BEFORE_SULFUR.take(kinds), each.sulfur_free, each.net_heat)
        steps = np.where(rows, np.rint(result * _SCALES.take(kinds)), np.nan)
        high, low = np.fmax(high, steps), np.fmin(low, steps)
        failed |= rows & np.isnan(result)
    beyond = failed | (high - low > _LIMITS.take(kinds))
    estimates.raise_flag(Flag.BEYOND_REPEATABILITY, beyond)
    for row in np.flatnonzero(beyond)[:_MOST_TOLD]:
        formula = estimates.formula(row)
        results = [each.net_heat for each in determinations_at(estimates, row)]
        notice = Message(
            "the determinations give {results} {unit}, and do not agree within r = {r}",
            results=joined(("—" if each is None else each for each in results), "; "),
            unit=UNIT_NAMES[formula.unit],
            r=formula.repeatability,
        )
        notices.add(notice, None if lines is None else lines[row : row + 1])


def _made(estimates: Estimates) -> dict[int, Mask]:
    """By a determination's number, the usable rows that have it and at least one other."""
    made: dict[int, Mask] = {}
    for reading, used in zip(estimates.readings, estimates.used, strict=True):
        if not reading.determinations:
            continue
        rows = used & ~estimates.flagged(Flag.UNUSABLE)
        if reading.form == "sulfur":
            rows &= ~_BEFORE_SULFUR.take(estimates.kinds)
        parts = [~np.isnan(each.values) for each in reading.determinations]
        rows &= np.sum(parts, axis=0) > 1
        for number, given in enumerate(parts):
            made[number] = (rows & given) | made.get(number, False)
    return {number: rows for number, rows in made.items() if rows.any()}


def determinations_at(estimates: Estimates, row: int) -> list[Determination]:
    found = []
    for each in (each for rows, each in estimates.determinations if rows[row]):
        inputs = [] if np.isnan(each.net_heat[row]) else each.exact_inputs(row)
        found.append(Determination(inputs, *each.results(row)))
    return found


def shares_inputs(estimates: Estimates, row: int) -> bool:
    """Some input that r bears on was measured fewer times than the sample has determinations."""
    count = sum(bool(rows[row]) for rows, _ in estimates.determinations)
    return count > 0 and any(
        sum(not np.isnan(each.values[row]) for each in reading.determinations) < count
        for reading, used in zip(estimates.readings, estimates.used, strict=True)
        if used[row] and not (reading.form == "sulfur" and before_sulfur(estimates.formula(row)))
    )
