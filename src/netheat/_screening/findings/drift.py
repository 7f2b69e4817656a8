"""A trend in a group's results that is no season, no single step and no chance."""

import datetime
from typing import NamedTuple

import numpy as np

from netheat._i18n import Message
from netheat._methods.arrays import Floats, Mask
from netheat._methods.catalog import UNIT_NAMES
from netheat._screening.findings.finding import Finding, Period, amount, month_words, unit_of
from netheat._screening.limits import Limit
from netheat._screening.totals.fleet import UNDATED, month_of
from netheat._screening.totals.ledger import PER_MJ, Series

_YEAR = 365.25
_LEAST_MONTHS = 8  # in fewer, a season looks the same
_LEAST_ROWS = 24
_SHORTEST = 5  # months of a trend that began late
_LEAST_SLOPE = 0.01 * PER_MJ  # a year
_HORIZON = 2.25  # years
_DEVIATIONS = 4  # the certainty that is asked of a slope, as for a normal variable


class Trend(NamedTuple):
    slope: float  # a year
    months: Mask
    lowest: float  # where the lowest results are at the end, in their worst season


def find_trend(series: Series, copies: Floats) -> Trend | None:
    """Fits monthly means, so that batches which share a crude are not taken as independent."""
    rows = series["trusted"]
    # Mg/kg below 0.5 passes for per cent, and lowers results.
    used = (
        (rows > 0) & (series.periods != UNDATED) & (copies + series["ppm_up_to_1"] <= 0.02 * rows)
    )
    if used.sum() < _LEAST_MONTHS or rows[used].sum() < _LEAST_ROWS:
        return None
    rows = rows[used]
    means, squares, days = (
        series[f"trusted_{name}"][used] / rows for name in ("sum", "squares", "days")
    )
    years = (days - days[-1]) / _YEAR
    variance = (np.maximum(squares - means**2, 0) @ rows) / max((rows - 1).sum(), 1)
    weights = np.sqrt(np.minimum(rows, np.median(rows)))
    waves = [
        wave(2 * np.pi * turns * years)
        for turns in ((1, 2) if len(rows) >= 16 else (1,))
        for wave in (np.cos, np.sin)
    ]
    seasons = np.transpose([np.ones(len(rows)), *waves])
    start = _start_of_trend(years, means, weights, seasons, variance)
    if start is None:
        return None
    line = np.maximum(years, years[start])
    design = np.column_stack([seasons, line])
    fitted = np.linalg.lstsq(design * weights[:, None], means * weights)[0]
    deviation = np.sqrt(variance)
    below = np.clip(np.median(means - series["trusted_least"][used]), 2 * deviation, 3 * deviation)
    lowest = (seasons @ fitted[:-1])[-12:].min() - below
    months = used & (series.periods >= series.periods[used][start])
    return Trend(fitted[-1], months, lowest) if abs(fitted[-1]) >= _LEAST_SLOPE else None


class _Fit:
    """Weighted least squares of the means on some fixed terms, and then on one shape at a time."""

    def __init__(self, means: Floats, weights: Floats, terms: Floats) -> None:
        self._weights = weights[:, None]
        self._basis = np.linalg.qr(terms * self._weights)[0]
        self.rest = self._less_terms(means[:, None] - means[0])

    def _less_terms(self, columns: Floats) -> Floats:
        weighted = columns * self._weights
        rest: Floats = weighted - self._basis @ (self._basis.T @ weighted)
        return rest

    def residuals(self, shapes: Floats) -> Floats:
        columns = self._less_terms(shapes)
        slopes = (self.rest * columns).sum(0) / np.maximum((columns**2).sum(0), 1e-12)
        residuals: Floats = self.rest - columns * slopes
        return residuals

    def squares(self, shapes: Floats) -> Floats:
        squares: Floats = (self.residuals(shapes) ** 2).sum(0)
        return squares


def _start_of_trend(
    years: Floats, means: Floats, weights: Floats, seasons: Floats, variance: float
) -> int | None:
    """The month from which a line fits better than any step, or any line that has levelled off."""
    seasonal, plain = (_Fit(means, weights, terms) for terms in (seasons, seasons[:, :1]))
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
    is_real = (seasonal.rest**2).sum() - left @ left > _by_chance(left, freedom, variance)
    after = np.arange(len(years))[:, None] - np.arange(0, len(years) - 1, 0.125)  # mid-month too
    step = misfits(np.clip(after, 0, 1)).min()
    levelled = misfits(np.minimum(years[:, None], years[1:-4])).min()
    is_best = of_lines[start] < min(step - 2 * noise, levelled + 6 * noise)
    return start if is_real and is_best else None


def _by_chance(residuals: Floats, freedom: int, variance: float) -> float:
    """How much a line may gain by chance. `variance` is that of rows within a month."""
    squares = float(residuals @ residuals)
    # Residuals in runs are fewer than they seem. The fit itself hides some of that.
    runs = float(residuals[1:] @ residuals[:-1]) / max(squares, 1) + 1 - freedom / len(residuals)
    runs = min(max(runs, 0), 0.9)
    doubt = max(squares / freedom * (1 + runs) / (1 - runs), variance, 1)
    # Months that scatter no more than their rows imply make the noise well known.
    freedom *= 3 if squares / freedom < 1.5 * variance else 1
    return float(doubt * freedom * np.expm1(_DEVIATIONS**2 / (freedom - 0.5)))  # Student's t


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
