"""Least squares on a group's monthly means, for trends and steps.

Means are fitted, and not rows, so that batches which share a crude are not taken as independent.
"""

from typing import NamedTuple

import numpy as np

from netheat._methods.arrays import Floats, Mask
from netheat._screening.totals.dates import UNDATED
from netheat._screening.totals.ledger import Series

LEAST_ROWS_FITTED = 24
_MOST_MONTHS = 600  # the latest; a fit takes memory as their square


class Monthly(NamedTuple):
    means: Floats
    weights: Floats
    variance: float  # of rows within a month
    years: Floats  # from the last month's rows

    @classmethod
    def of(cls, series: Series, months: Mask, measure: str = "by_mass") -> "Monthly":
        rows = series["trusted"][months]
        means, squares, days = (
            series[f"trusted_{name}"][months] / rows
            for name in (measure, f"{measure}_squares", "days")
        )
        variance = (np.maximum(squares - means**2, 0) @ rows) / max((rows - 1).sum(), 1)
        years = series.periods[months] / 12 + days / 365.25
        weights = np.sqrt(np.minimum(rows, np.sort(rows)[len(rows) // 2]))
        return cls(means, weights, float(variance), years - years[-1])

    def waves(self, count: int) -> Floats:
        """A constant, and so many harmonics of the year."""
        angles = 2 * np.pi * self.years[:, None] * np.arange(1, count + 1)
        return np.column_stack([np.ones(len(angles)), np.cos(angles), np.sin(angles)])


def sound_months(series: Series, copies: Floats) -> Mask:
    """Those that tell of the fuel. Mg/kg below 0.5 passes for per cent, and lowers results."""
    rows = series["trusted"]
    doubtful = copies + series["ppm_up_to_1"]
    sound: Mask = (rows > 0) & (series.periods != UNDATED) & (doubtful <= 0.02 * rows)
    return sound & (np.cumsum(sound[::-1])[::-1] <= _MOST_MONTHS)


class Fit:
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

    def joint_gains(self, first: Floats, second: Floats) -> Floats:
        """How much each pair of shapes, one from either set, takes off the squares."""
        ours, theirs = (
            each / np.maximum(np.linalg.norm(each, axis=0), 1e-6)
            for each in map(self._less_terms, (first, second))
        )
        one, other, overlap = ours.T @ self.rest, self.rest.T @ theirs, ours.T @ theirs
        gains: Floats = one**2 + (other - overlap * one) ** 2 / np.maximum(1 - overlap**2, 1e-6)
        return gains


def by_chance(residuals: Floats, freedom: int, variance: float, deviations: float) -> float:
    """How much one shape may gain by chance, as rarely as a normal variable goes `deviations`."""
    squares = float(residuals @ residuals)
    # Residuals in runs are fewer than they seem. The fit itself hides some of that.
    runs = float(residuals[1:] @ residuals[:-1]) / max(squares, 1) + 1 - freedom / len(residuals)
    runs = min(max(runs, 0), 0.9)
    doubt = max(squares / freedom * (1 + runs) / (1 - runs), variance, 1)
    # Months that scatter no more than their rows imply make the noise well known.
    freedom *= 3 if squares / freedom < 1.5 * variance else 1
    return doubt * student_square(freedom, deviations)


def student_square(freedom: int, deviations: float) -> float:
    """The square of Student's t that is as rare as a normal variable's `deviations`."""
    return float(freedom * np.expm1(deviations**2 / (freedom - 0.5)))
