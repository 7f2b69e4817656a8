"""Holds a column against itself further up, and against another column of the same input."""

from collections.abc import Callable, Collection, Iterator
from itertools import permutations
from statistics import median

import numpy as np

from netheat._i18n import Message
from netheat._methods.arrays import Floats, Mask
from netheat._methods.catalog import FORMS, INPUT_OF, OWN_UNIT
from netheat._methods.density import to_density
from netheat._questions import Question, Setting
from netheat._reading.cells.reading import SCALED_UNITS, Reading
from netheat._reading.resolve.obstacles import in_unit
from netheat._screening.estimate import Estimates
from netheat._screening.problems import Problem

MOST_SULFUR = 0.7  # % by mass; the sourest kerosene cut in docs/field has 0.63
_OPENING_ROWS, _RUN = 5, 3
_LEAP = 300  # of sulfur: far less than from % to mg/kg, and more than between fuels of one file
# In kg/m³ and °C: about the reproducibility of a hydrometer, an aniline point and a distillation.
_AGREE = {"density": 1.5, "aniline_point": 1}
_POINTS_AGREE = 4
_CHANGES = Message("these values seem to be in another unit than those at the top of the column")


class Stretches:
    """Finds rows on end that leave their column's scale, whatever its heading states."""

    def __init__(
        self, head: Estimates, chosen: Collection[str], like_fraction: Callable[[Estimates], Mask]
    ) -> None:
        """`chosen` are the inputs whose unit the user gave."""
        settled = {INPUT_OF.get(name) for name in chosen}
        self._usual = {name: _level(head, name) for name in {"sulfur", "aromatics"} - settled}
        self._like_fraction = like_fraction

    def find(self, estimates: Estimates) -> Iterator[Problem]:
        for reading, used in zip(estimates.readings, estimates.used, strict=True):
            name = INPUT_OF[reading.form]
            if name in self._usual and (off := self._off(estimates, reading, name)).any():
                rows = _in_runs(off, used & ~reading.has_unit & ~reading.censored)
                if rows.any():
                    unit = SCALED_UNITS[reading.scaled_from[rows][0]] or OWN_UNIT[reading.form]
                    by_hand = Message("put the rows of each unit in a file of their own")
                    asked = Question("unit-changes", _CHANGES, in_unit(name, unit), by_hand=by_hand)
                    yield Problem(rows, (reading.column,), asked)

    def _off(self, estimates: Estimates, reading: Reading, name: str) -> Mask:
        values, usual = reading.values, self._usual[name]
        if name == "aromatics":
            low = values <= (0.6 if usual > 5 else -1)
            return low & self._like_fraction(estimates) if low.any() else low
        # Per cent under a heading of mg/kg, or the other way round.
        off = values > max(usual * _LEAP, MOST_SULFUR)
        if reading.scaled_from.any():
            off |= (values > 0) & (values < min(usual / _LEAP, MOST_SULFUR * 1e-4))
        return off


def _level(head: Estimates, name: str) -> float:
    """At which an input's column starts."""
    own = [each.values for each in head.readings if INPUT_OF[each.form] == name]
    values = np.fmax.reduce(own) if own else np.zeros(0)
    first = values[values > 0][:_OPENING_ROWS]
    return float(median(first.tolist())) if len(first) else np.nan


def _in_runs(off: Mask, among: Mask) -> Mask:
    """One odd row may be an odd fuel. Several on end are a change, as are the last two."""
    rows = np.flatnonzero(among)
    starts, stops = np.flatnonzero(np.diff(off[rows], prepend=False, append=False)).reshape(-1, 2).T
    long = stops - starts >= _RUN - (stops == len(rows))
    found = np.zeros(len(off), bool)
    found[rows[off[rows]]] = np.repeat(long, stops - starts)
    return found


def forms_at_odds(estimates: Estimates, reference: Callable[[int], str]) -> Iterator[Problem]:
    """Two columns of one input must agree within their rounding and precision.

    Aromatics by FIA and by HPLC are two measurements, and need not.
    """
    readings = list(zip(estimates.readings, estimates.used, strict=True))
    for (one, used), (other, _) in permutations(readings, 2):
        name = INPUT_OF[one.form]
        if one.column == other.column or INPUT_OF[other.form] != name or name == "aromatics":
            continue
        both = used & ~np.isnan(one.values) & ~np.isnan(other.values)
        if both.any():
            (first, slack), (second, more) = (_in_si(each.take(both)) for each in (one, other))
            both[both.copy()] = abs(first - second) > slack + more + _AGREE.get(name, _POINTS_AGREE)
        if both.any():
            meaning = Message("if this is the one to use")
            answers = (
                Setting("columns", reference(each.column), each.form, meaning)
                for each in (one, other)
            )
            cause = Message("they give one property, and disagree")
            by_hand = Message("correct the wrong one")
            asked = Question("forms-disagree", cause, *answers, by_hand=by_hand)
            yield Problem(both, (one.column, other.column), asked)


def _in_si(reading: Reading) -> tuple[Floats, Floats]:
    """The values, and how far their rounding may have moved them."""

    def converted(values: Floats) -> Floats:
        if INPUT_OF[reading.form] == "density":
            return to_density(reading.form, values, reading.temperature)
        return values if reading.form in FORMS else (values - 32) / 1.8

    values = reading.values
    # A density in g/cm³ may be given to two places, and lb/gal is about as coarse.
    steps = [10, 1, 0.1] if reading.scaled_from.any() else [1, 0.1]
    steps = [1e-2, 1e-3, 1e-4] if reading.form == "relative_density" else steps
    whole = [np.abs(values / step - np.rint(values / step)) < 1e-6 for step in steps]
    half = np.select(whole, steps, steps[-1]) / 2
    return converted(values), np.abs(converted(values + half) - converted(values))
