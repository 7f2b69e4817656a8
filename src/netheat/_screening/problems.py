"""Why rows are unusable: the column, the value and the cause."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from netheat._i18n import Message, located
from netheat._methods.catalog import INPUT_OF, POINTS
from netheat._methods.constants import D4529_B, POSSIBLE
from netheat._methods.flags import Flag
from netheat._methods.unusable import NO_VALUE, OUT_OF_ORDER, impossible, outside_table
from netheat._questions import Question, Setting
from netheat._reading.cells.cell import CAUSES
from netheat._reading.resolve.problem import Problem as Problem
from netheat._screening.estimate import SLOTS, Estimates

_PLACEHOLDERS = (-9999, -999, -99, -1, 999, 9999)


def find_problems(
    estimates: Estimates, names: Sequence[str], withheld: Sequence[Problem] = ()
) -> list[Problem]:
    """Every unusable row is in at least one. Of a row that is `withheld`, no more is said."""
    unusable = estimates.flagged(Flag.UNUSABLE)
    if not unusable.any():
        return []
    found = [*_faulty_cells(estimates), *_missing(estimates, names), *_out_of_order(estimates)]
    for each in withheld:
        unusable &= ~each.rows
    found = [each._replace(rows=each.rows & unusable) for each in found]
    return [each for each in (*withheld, *found) if each.rows.any()]


def _faulty_cells(estimates: Estimates) -> Iterator[Problem]:
    beyond_table = estimates.flagged(Flag.OUTSIDE_TABLE)
    for reading, used in zip(estimates.readings, estimates.used, strict=True):
        columns, slot = (reading.column,), SLOTS[INPUT_OF[reading.form]][0]
        if reading.faults.any():
            for fault, cause in CAUSES.items():
                yield Problem(used & (reading.faults == fault), columns + reading.beside, cause)
        low, high = map(float, POSSIBLE[reading.form])
        outside = (reading.values < low) | (reading.values > high)
        if slot == 1:  # a density at the very edge may leave the range once converted
            density = estimates.inputs[1]
            for rows, form in ((estimates.in_btu, "api_gravity"), (~estimates.in_btu, "density")):
                low, high = map(float, POSSIBLE[form])
                outside |= rows & (reading.faults == 0) & ((density < low) | (density > high))
        for value in _PLACEHOLDERS if outside.any() else ():
            rows = outside & (reading.values == value)
            yield Problem(used & rows, columns, _placeholder(reading.form, value))
            outside &= ~rows
        yield Problem(used & outside, columns + reading.beside, impossible(reading.form))
        if slot < 2 and beyond_table.any():
            span, values = D4529_B.fitted[slot], estimates.inputs[slot]
            outside = (values < float(span.low)) | (values > float(span.high))
            yield Problem(
                used & beyond_table & outside, columns, outside_table(D4529_B.inputs[slot], span)
            )


def _placeholder(form: str, value: int) -> Question:
    answer = Setting("missing", str(value), meaning=Message("if it means “not tested”"))
    return Question("placeholder", impossible(form), answer)


def _missing(estimates: Estimates, names: Sequence[str]) -> Iterator[Problem]:
    for name, rows in estimates.needed.items():
        if name != "sulfur":
            columns = [each.column for each in estimates.readings if INPUT_OF[each.form] == name]
            place = " / ".join(names[column] for column in dict.fromkeys(columns)) or name
            yield Problem(
                rows & np.isnan(estimates.inputs[SLOTS[name][0]]), (), located(place, NO_VALUE)
            )


def _out_of_order(estimates: Estimates) -> Iterator[Problem]:
    t10, t50, t90 = estimates.inputs[3:]
    falls = ((t10 > t50) & np.isfinite(t10)) | ((t50 > t90) & np.isfinite(t50))
    pairs = list(zip(estimates.readings, estimates.used, strict=True))
    # For each point, where its value came from; it may have come from nowhere.
    origins = [
        [((each.column,), rows) for each, rows in pairs if INPUT_OF[each.form] == name]
        + [((), np.isnan(values))]
        for name, values in zip(POINTS, (t10, t50, t90), strict=True)
    ]
    for (first, a), (second, b), (third, c) in product(*origins):
        yield Problem(falls & a & b & c, first + second + third, OUT_OF_ORDER)
