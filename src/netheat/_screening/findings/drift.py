"""A trend in a group's results that is no season, no single step and no chance."""

import datetime
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from netheat._i18n import Message
from netheat._methods.arrays import Floats, Mask
from netheat._methods.catalog import UNIT_NAMES
from netheat._screening.findings.finding import Finding, Period, amount, month_words, unit_of
from netheat._screening.findings.fitting import (
    LEAST_ROWS_FITTED,
    Fit,
    Monthly,
    by_chance,
    sound_months,
)
from netheat._screening.findings.step_search import Step
from netheat._screening.limits import Limit
from netheat._screening.totals.dates import month_of
from netheat._screening.totals.ledger import PER_MJ, Series

_YEAR = 365.25
_LEAST_MONTHS = 8  # in fewer, a season looks the same
_SHORTEST = 5  # months of a trend that began late
_LEAST_SLOPE = 0.01 * PER_MJ  # a year
_HORIZON = 2.25  # years
_DEVIATIONS = 4  # the certainty that is asked of a slope, as for a normal variable


class Trend(NamedTuple):
    slope: float  # a year
    months: Mask
    lowest: float  # where the lowest results are at the end, in their worst season


def find_trend(series: Series, copies: Floats, steps: Sequence[Step]) -> Trend | None:
    """Of the level as it would have been, had the steps been taken at the start."""
    used = sound_months(series, copies) & ~np.isin(series.periods, [each.month for each in steps])
    if used.sum() < _LEAST_MONTHS or series["trusted"][used].sum() < LEAST_ROWS_FITTED:
        return None
    means, weights, variance, years = monthly = Monthly.of(series, used)
    for step in steps:
        means = means + step.by_mass * (series.periods[used] < step.month)
    seasons = monthly.waves(2 if len(means) >= 16 else 1)
    start = _start_of_trend(years, means, weights, seasons, variance)
    if start is None:
        return None
    line = np.maximum(years, years[start])
    design = np.column_stack([seasons, line])
    fitted = np.linalg.lstsq(design * weights[:, None], means * weights)[0]
    deviation = np.sqrt(variance)
    below = np.clip(
        np.median(monthly.means - series["trusted_least"][used]), 2 * deviation, 3 * deviation
    )
    lowest = (seasons @ fitted[:-1])[-12:].min() - below
    months = used & (series.periods >= series.periods[used][start])
    return Trend(fitted[-1], months, lowest) if abs(fitted[-1]) >= _LEAST_SLOPE else None


def _start_of_trend(
    years: Floats, means: Floats, weights: Floats, seasons: Floats, variance: float
) -> int | None:
    """The month from which a line fits better than any step, or any line that has levelled off."""
    seasonal, plain = (Fit(means, weights, terms) for terms in (seasons, seasons[:, :1]))
    lines = np.maximum(years[:, None], years[: 1 - _SHORTEST])
    freedom = len(years) - seasons.shape[1] - 1
    noise = max(seasonal.squares(lines).min() / freedom, variance, 1)

    def misfits(shapes: Floats) -> Floats:
        """With seasons a step can mimic a line, so they must earn a place."""
        price = 3 * noise * (seasons.shape[1] - 1)
        misfit: Floats = np.minimum(plain.squares(shapes), seasonal.squares(shapes) + price)
        return misfit

    of_lines = misfits(lines)
    start = int(of_lines.argmin()) if of_lines.min() < of_lines[0] - 10 * noise else 0
    if start and len(years) < 12 + _SHORTEST:  # no whole year shows what the seasons are like
        return None
    left = seasonal.residuals(lines[:, [start]])[:, 0]
    is_real = (seasonal.rest**2).sum() - left @ left > by_chance(
        left, freedom, variance, _DEVIATIONS
    )
    after = np.arange(len(years))[:, None] - np.arange(0, len(years) - 1, 0.125)  # mid-month too
    step = misfits(np.clip(after, 0, 1)).min()
    levelled = misfits(np.minimum(years[:, None], years[1:-4])).min()
    is_best = of_lines[start] < min(step - 2 * noise, levelled + 6 * noise)
    return start if is_real and is_best else None


def drift_to_limit(series: Series, trend: Trend | None, limit: Limit) -> list[Finding]:
    if trend is None or trend.slope > 0:
        return []
    years = (trend.lowest - float(limit.minimum) * PER_MJ) / -trend.slope
    if years > _HORIZON:
        return []
    unit, period = unit_of(series), Period.of(series, "rows", trend.months, to_the_day=False)
    assert period.until is not None
    size, least = amount(trend.slope, unit), limit.least(unit)
    reached = period.until + datetime.timedelta(max(years, 0) * _YEAR)
    values = {"value": -size, "unit": UNIT_NAMES[unit], "limit": least}
    what = (
        Message(
            "net heat falls by {value} {unit} a year, and the lowest results are at the limit of "
            "{limit} already",
            **values,
        )
        if years <= 0
        else Message(
            "net heat falls by {value} {unit} a year, which takes the lowest results to the limit "
            "of {limit} by about {month}",
            **values,
            month=month_words(month_of(reached)),
        )
    )
    ask = Message("ask what has changed in the feedstock or the process")
    rows = int(series["trusted"][trend.months].sum())
    details = {"limit": least, "reaches_limit": reached}
    return [Finding("drift-to-limit", rows, period, what, ask, size, unit, details)]
