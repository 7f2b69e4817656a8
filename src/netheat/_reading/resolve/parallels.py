"""The mean of parallel determinations, and how far apart they may be."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from netheat._methods.arrays import Mask
from netheat._methods.catalog import OWN_UNIT
from netheat._reading.cells.cell import Fault
from netheat._reading.cells.reading import Reading

# A sum of typed values is a short decimal, and rounding to these places finds its double.
SUM_PLACES = 10
# By unit, how far two determinations may differ: about twice their methods' reproducibility.
_CLOSE = {
    "% by volume": 3,
    "kg/m3": 2.5,
    "1": 0.0025,
    "API": 0.6,
    "C": 7,
    "F": 13,
    "% by mass": 0.04,
}
# So many times farther, and one of them is a slip or a placeholder.
_APART = 4


def closeness(form: str) -> float:
    return _CLOSE[OWN_UNIT[form]]


def farthest(form: str) -> float:
    return _APART * closeness(form)


def mean_of(parts: Sequence[Reading]) -> Reading:
    """Of those that a row has. One faulty determination spoils the mean."""
    first = parts[0]
    values = np.array([part.values for part in parts])
    counts = np.count_nonzero(~np.isnan(values), axis=0)
    with np.errstate(invalid="ignore", over="ignore"):
        exact = np.round(np.nansum(values, axis=0), SUM_PLACES) / counts
        mean = np.where(counts == 1, np.fmax.reduce(values), np.round(exact, SUM_PLACES + 2))
        spread = np.fmax.reduce(values) - np.fmin.reduce(values)
    reading = Reading.of(first.form, first.column, mean)
    reading.averaged[:] = np.where(counts > 1, counts, 0)
    reading.faults[spread > farthest(first.form)] = Fault.APART
    for part in parts:
        reading.faults = np.where(part.faults != 0, part.faults, reading.faults)
        reading.censored |= part.censored
        reading.has_unit |= part.has_unit
        reading.scaled_from = np.maximum(reading.scaled_from, part.scaled_from)
    if first.temperature is not None:
        degrees = np.where(np.isnan(values), 0, np.array([part.temperature for part in parts]))
        reading.temperature = np.round(degrees.sum(axis=0) / np.maximum(counts, 1), SUM_PLACES)
    columns = (column for part in parts for column in (part.column, *part.beside))
    reading.beside = tuple(dict.fromkeys(columns))[1:]
    return reading


def determinations(
    parts: Sequence[Reading], parallels: Mask, numbers: NDArray[np.int8]
) -> tuple[Reading, ...]:
    """Each row's first, second and so on, where it has several. Masks are by part."""
    parallels = parallels & np.array([~np.isnan(part.values) for part in parts])
    parallels &= parallels.sum(axis=0) > 1
    order = np.argsort(np.where(parallels, numbers, np.iinfo(np.int8).max), axis=0, kind="stable")
    found = []
    for sources in order[: parallels.sum(axis=0).max(initial=0)]:
        found.append(Reading.of(parts[0].form, parts[0].column, np.full(len(sources), np.nan)))
        for at, part in enumerate(parts):
            found[-1].put(rows := parallels[at] & (sources == at), part.take(rows))
    return tuple(found)
