"""Where a fleet's inputs lie in each method's range."""

import numpy as np

from netheat._methods.constants import FORMULAS, POSSIBLE
from netheat._methods.flags import Flag
from netheat._screening.estimate import KINDS, Estimates
from netheat._screening.totals.ledger import Integers

RANGE_BINS = 200
# Histograms over the possible range, by the formula's key and the input's place in Formula.fitted.
Ranges = dict[tuple[str, int], Integers]


def range_form(key: str, place: int) -> str:
    return FORMULAS[key].inputs[(0, 1, 3)[place]].replace("t10", "volatility")


def ranges_of(estimates: Estimates) -> Ranges:
    ranges, usable = Ranges(), ~estimates.flagged(Flag.UNUSABLE)
    for kind, name in enumerate(KINDS):
        rows = usable & (estimates.kinds == kind)
        if not rows.any():
            continue
        formula, key = FORMULAS[name], name.removesuffix("-hplc").replace("B", "A")
        composition, density, _, *temperatures = (values[rows] for values in estimates.inputs)
        point = (composition * float(formula.aromatics_factor), density, sum(temperatures) / 3)
        for place in range(len(formula.fitted)):
            low, high = map(float, POSSIBLE[range_form(key, place)])
            histogram = np.histogram(point[place], RANGE_BINS, (low, high))[0]
            ranges[key, place] = ranges.get((key, place), 0) + histogram
    return ranges
