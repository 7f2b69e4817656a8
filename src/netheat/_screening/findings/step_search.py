"""Looks for a level that changed at once, and stayed: no season, no drift and no chance."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from netheat._methods.arrays import Floats, Mask
from netheat._screening.findings.copies import repeats_by_month
from netheat._screening.findings.fitting import (
    LEAST_ROWS_FITTED,
    Fit,
    Monthly,
    by_chance,
    sound_months,
    student_square,
)
from netheat._screening.totals.ledger import PER_MJ, Integers, Series

# The least step that is told: about R in MJ/kg, and in MJ/L what the same change of density does.
LEAST_STEP = {"by_mass": 0.04 * PER_MJ, "by_volume": 0.15 * PER_MJ}
# In such least steps: more than a level wanders, and more than most seasonal grades differ.
BEYOND_DOUBT, _BEYOND_A_GRADE = 2.5, 5
_SHORTEST = 3  # months on each side
_MOST_STEPS = 3
_DEVIATIONS = 5
_PRICE = 3  # of a term, in the noise of a month
_SOLSTICES = ({11, 0, 1}, {5, 6, 7})  # the months that no seasonal grade parts


class Step(NamedTuple):
    month: int
    by_mass: float
    by_volume: float
    may_be_seasonal: bool  # no month is on record both before and after


class _Model(NamedTuple):
    misfit: float  # with the price of its terms
    terms: Floats  # the level's own: a constant, and perhaps seasons and a line
    shape: Floats  # of one more step


def find_steps(series: Series, copies: Floats) -> list[Step]:
    """By mass, or failing that by volume."""
    used = sound_months(series, copies)
    if used.sum() < 2 * _SHORTEST or series["trusted"][used].sum() < LEAST_ROWS_FITTED:
        return []
    dependence = _dependence(series, used)
    measures = {name: Monthly.of(series, used, name) for name in LEAST_STEP}
    for name, own in measures.items():
        monthly = own._replace(variance=own.variance * dependence)
        if not _may_have_step(monthly, LEAST_STEP[name]):
            continue
        months = series.periods[used]
        search = _Search(monthly, months)
        if found := search.steps(LEAST_STEP[name]):
            sizes = [search.sizes(each.means) for each in measures.values()]
            return [
                Step(int(months[search.start(at)]), sizes[0][at], sizes[1][at], may_be_seasonal)
                for at, may_be_seasonal in found
            ]
    return []


def _dependence(series: Series, months: Mask) -> float:
    """How much more a mean scatters than its rows suggest, where they share certificates.

    With few certificates in a month its rows look too much alike, and one runs into the next month.
    """
    repeats, rows = repeats_by_month(series)[months], series["usable"][months]
    alike = min((repeats - 1).sum() / max((rows - 1).sum(), 1), 0.95)
    return float(repeats.mean() / (1 - alike) ** 1.5)


def _may_have_step(monthly: Monthly, least: float) -> bool:
    """A quick look, which spares most groups the search."""
    weights = monthly.weights**2
    before, total = np.cumsum(weights)[:-1], weights.sum()
    surplus = np.cumsum((monthly.means - monthly.means @ weights / total) * weights)[:-1]
    sizes = surplus * total / (before * (total - before))
    return bool(((np.abs(sizes) >= least / 2) & (sizes * surplus >= 16 * monthly.variance)).any())


class _Search:
    """Fits the likeliest few steps together, and then doubts each of them."""

    def __init__(self, monthly: Monthly, months: Integers) -> None:
        self._monthly, self._months, size = monthly, months, len(months)
        # A step within a month leaves it partly at the old level.
        starts = np.arange(4, 4 * size - 3) / 4
        self._shapes = np.clip(np.arange(1, size + 1)[:, None] - starts, 0, 1)
        self._partial = starts % 1 > 0
        self._levels = _levels(monthly, months, self._shapes)
        self._steps: list[Floats] = []
        self._terms = self._levels[0]

    def steps(self, least: float) -> list[tuple[int, bool]]:
        """Which of the fitted steps are real, and whether each may yet be a seasonal grade."""
        while len(self._steps) < _MOST_STEPS:
            noise = self._noise(self._steps)
            model = self._best(self._steps, self._shapes, noise)
            if self._steps and self._gain(self._steps, model, noise) < 15 * noise:
                break
            self._steps.append(model.shape)
        for at in range(len(self._steps)):
            others = self._others(at)
            _, self._terms, self._steps[at] = self._best(others, self._shapes, self._noise(others))
        self._join_neighbours()
        sizes = self.sizes(self._monthly.means)
        found = []
        for at in np.argsort([self.start(at) for at in range(len(sizes))]).tolist():
            others = np.column_stack(self._steps) @ sizes - self._steps[at] * sizes[at]
            # In this step's sizes, so that it goes from about 0 to about 1.
            level = (self._monthly.means - others) / (sizes[at] or 1)
            times = abs(sizes[at]) / least
            changes = _year_on_year(self._months, self._steps[at], level)
            if (
                times >= 1
                and self._stays(at, sizes, times)
                and _is_no_season(self._months, self._steps[at], changes, times)
                and self._is_real(at, level, is_large=times >= BEYOND_DOUBT)
            ):
                found.append((at, len(changes) < 2))
        return found

    def _join_neighbours(self) -> None:
        """A change that takes a month or two, as old stock runs out, is fitted as two steps."""
        for first, second in combinations(range(len(self._steps)), 2):
            one, other = self.sizes(self._monthly.means)[[first, second]]
            is_near = abs(self.start(first) - self.start(second)) <= 2
            if is_near and abs(one + other) > 0.8 * max(abs(one), abs(other)):
                shape = (self._steps[first] * one + self._steps[second] * other) / (one + other)
                self._steps[first] = np.where(np.abs(shape - 0.5) < 0.45, shape, shape > 0.5)
                del self._steps[second]
                return self._join_neighbours()
        return None

    def start(self, at: int) -> int:
        """The place of a step's month."""
        return int(np.flatnonzero(self._steps[at])[0])

    def sizes(self, means: Floats) -> Floats:
        design, weights = np.column_stack([*self._steps, self._terms]), self._monthly.weights
        fitted = np.linalg.lstsq(design * weights[:, None], (means - means[0]) * weights)[0]
        return np.asarray(fitted[: len(self._steps)], np.float64)

    def _others(self, at: int) -> list[Floats]:
        return self._steps[:at] + self._steps[at + 1 :]

    def _fit(self, terms: Floats, steps: Sequence[Floats]) -> Fit:
        return Fit(self._monthly.means, self._monthly.weights, np.column_stack([terms, *steps]))

    def _freedom(self, terms: Floats, steps: Sequence[Floats]) -> int:
        """With one step more. A step costs its size and its date."""
        return len(self._months) - int(terms.shape[1]) - 2 * (len(steps) + 1)

    def _possible(self, steps: Sequence[Floats]) -> list[Floats]:
        levels = self._levels
        return levels[:1] + [each for each in levels[1:] if self._freedom(each, steps) >= 6]

    def _noise(self, steps: Sequence[Floats]) -> float:
        fitted = min(
            self._fit(terms, steps).squares(self._shapes).min()
            / max(self._freedom(terms, steps), 1)
            for terms in self._possible(steps)
        )
        return float(max(fitted, self._monthly.variance, 1))

    def _best(self, steps: Sequence[Floats], shapes: Floats, noise: float) -> _Model:
        models = []
        for terms in self._possible(steps):
            extra = terms.shape[1] + (self._partial * 1.5 if shapes is self._shapes else 0)
            misfits = self._fit(terms, steps).squares(shapes) + extra * _PRICE * noise
            models.append(_Model(misfits.min(), terms, shapes[:, misfits.argmin()]))
        return min(models, key=lambda model: model.misfit)

    def _gain(self, steps: Sequence[Floats], model: _Model, noise: float) -> float:
        return self._best(steps, np.zeros((len(self._months), 1)), noise).misfit - model.misfit

    def _stays(self, at: int, sizes: Floats, times: float) -> bool:
        """It has lasted, and neither undoes another step nor is undone, within a year."""
        start = self.start(at)
        after = _SHORTEST - (times >= _BEYOND_A_GRADE)
        if start < _SHORTEST or len(self._months) - start < after:
            return False
        starts = self._months[[self.start(each) for each in range(len(sizes))]]
        within = np.abs(starts - starts[at]) < 12
        return not (within & (sizes / sizes[at] < -0.5) & (sizes / sizes[at] > -2)).any()

    def _is_real(self, at: int, level: Floats, *, is_large: bool) -> bool:
        """Beyond chance, and sudden: plainly so, or fitted better by a step than by any slope."""
        others, shape, monthly = self._others(at), self._steps[at], self._monthly
        jump = level[shape == 1][:2].mean() - level[shape == 0][-2:].mean()
        # Neither a bend nor a season that fails to come again is a step.
        if jump < (0.3 if is_large else 0.7):
            return False
        if jump >= 0.7 and is_large and self._stands_out(at):
            return True
        noise, freedom = self._noise(others), self._freedom(self._terms, others)
        model = self._best(others, shape[:, None], noise)
        fit = self._fit(self._terms, others)
        left = fit.residuals(shape[:, None])[:, 0]
        chance = by_chance(left, max(freedom, 1), monthly.variance, _DEVIATIONS)
        lead = self._gain(others, model, noise)  # over the best level that has no such step
        needed = 15 * noise if is_large else chance  # a level wanders a little
        if (fit.rest**2).sum() - left @ left < chance or lead < needed:
            return False
        years = monthly.years[:, None]
        slopes = np.hstack([np.maximum(years, years[:-4].T), np.minimum(years, years[4:].T)])
        # A slope may stand for this step, or for all of them if they are its stairs.
        rival = min(
            self._best(others, slopes, noise).misfit,
            self._best([], slopes, noise).misfit - 2 * _PRICE * noise * len(others),
        )
        return bool(model.misfit < rival - 4 * noise)

    def _stands_out(self, at: int) -> bool:
        """Among the changes from one month to the next, which needs no model of the seasons."""
        means, weights, variance, _ = self._monthly
        errors = np.hypot(1 / weights[1:], 1 / weights[:-1])
        changes, own = np.diff(means), np.diff(self._steps[at]) > 0
        usual = (changes / errors)[~own]
        noise = max(usual @ usual / len(usual), variance, 1) * (errors[own] ** 2).mean()
        return bool(changes[own].sum() ** 2 > noise * student_square(len(usual), _DEVIATIONS - 1))


def _levels(monthly: Monthly, months: Integers, steps: Floats) -> list[Floats]:
    """What else a level may do: drift, follow the seasons or a grade, or differ month by month."""
    span = np.ptp(months) + 1
    levels = [monthly.waves(count) for count, least in enumerate((0, 12, 16)) if span >= least]
    levels += [np.column_stack([each, monthly.years]) for each in levels]
    if span >= 15:
        seasons = monthly.waves(1)
        levels += [
            np.column_stack([each, _grade(monthly, months, each, steps)])
            for each in (seasons[:, :1], seasons)
        ]
    if span >= 20:
        levels.append((months[:, None] % 12 == np.unique(months % 12)).astype(np.float64))
    return levels


def _grade(monthly: Monthly, months: Integers, terms: Floats, steps: Floats) -> Floats:
    """The part of each year that, together with one step, best explains the means."""
    halves = (2 * months[:, None, None, None] + [0, 1] - np.arange(24)[:, None, None]) % 24
    grades = (halves < np.arange(5, 13)[:, None]).mean(3).reshape(len(months), -1)
    fit = Fit(monthly.means, monthly.weights, terms)
    best: Floats = grades[:, fit.joint_gains(grades, steps).max(1).argmax()]
    return best


def _year_on_year(months: Integers, shape: Floats, level: Floats) -> Floats:
    """The changes between the same months of the years on each side of a step."""
    earlier, later = np.nonzero(months[:, None] + 12 == months)
    across = shape[later] - shape[earlier] == 1
    changes: Floats = (level[later] - level[earlier])[across]
    return changes


def _is_no_season(months: Integers, shape: Floats, changes: Floats, times: float) -> bool:
    """A grade's edges move from year to year, so a few changes must all show the step."""
    if len(changes) and np.quantile(changes, 0.4 if len(changes) > 3 else 0) < 0.5:
        return False
    before, after = (set((months[shape == side] % 12).tolist()) for side in (0, 1))
    parts_a_season = any(each & before and each & after for each in _SOLSTICES)
    return len(changes) > 1 or times >= (BEYOND_DOUBT if parts_a_season else _BEYOND_A_GRADE)
