"""What a delivery is worth: energy a litre, energy in all, and its cost.

These figures are our own, and no standard's. Each is rounded once, from the reported net heat, as
exact arithmetic on the printed decimals would round it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from netheat._errors import NetheatError
from netheat._i18n import Message, located, quoted
from netheat._methods.arrays import Floats
from netheat._notices import Notices
from netheat._questions import Question, Setting
from netheat._reading.resolve.binding import Binding, find_column
from netheat._reading.resolve.obstacles import column_named
from netheat._reading.table import Table
from netheat._reading.words.tokens import fold, folded_pattern
from netheat._screening.energy_amounts import AmountColumn
from netheat._screening.energy_units import (
    QUANTITY_UNITS,
    is_unit_price,
    quantity_unit,
    unit_called,
)
from netheat._screening.estimate import Estimates
from netheat._screening.metric import densities, to_megajoules
from netheat._screening.options import Options
from netheat._tables.batch import Batch

_MOST_QUANTITY = 1e10  # litres or kilograms; the largest tanker holds a thirtieth of it
_MOST_COST = 1e14
_NO_QUANTITY = Message("the quantity is empty, negative or unreadable, so no energy is given")
_NO_COST = Message(
    "the cost is empty, negative, unreadable or in another currency, so no cost per GJ is given"
)
_MULTIPLES = r"\b(k|m|mm|mn|mln|bn|cr|thous\w*|million\w*|тыс\w*|млн|млрд|коп\w*)\b"


@dataclass
class Deliveries:
    """NaN where a row has no result or no quantity."""

    unit: str  # the column's, of QUANTITY_UNITS
    litres: Floats  # at 15 °C
    kilograms: Floats
    megajoules: Floats
    cost: Floats | None = None


@dataclass
class Energy:
    columns: dict[str, Floats]  # rounded, by their names in the output
    deliveries: Deliveries | None = None


class Meter:
    """Measures the batches of one table."""

    def __init__(self, table: Table, binding: Binding, options: Options) -> None:
        self._rounding = options.rounding
        self._quantity, self._cost = (
            AmountColumn(table, find_column(table.columns, header), binding, options.reading)
            if header
            else None
            for header in (options.quantity, options.cost)
        )
        self._unit = _unit_of(self._quantity, options) if self._quantity else ""
        if self._cost:
            _check_cost(self._cost, options)

    def measure(self, estimates: Estimates, batch: Batch, notices: Notices) -> Energy:
        heat, rounding = [estimates.net_heat, to_megajoules(estimates)], self._rounding
        density, determinations = _as_quotient(estimates)
        energy = Energy(
            {"energy_density": _rounded([*heat, density], [1000 * determinations], rounding)}
        )
        if self._quantity is None:
            return energy
        usable = ~np.isnan(estimates.net_heat)
        amount, size, is_volume = self._quantities(self._quantity, batch, notices)
        self._quantity.remark(notices, _NO_QUANTITY, batch.lines[usable & np.isnan(amount)])
        amount[~usable] = np.nan
        above = [amount, size, np.where(is_volume, density, 1)]
        below = np.where(is_volume, 1000 * determinations, 1)
        energy.columns["energy_gj"] = _rounded([*heat, *above], [1000 * below], rounding)
        kilograms = prod(above) / below
        litres = kilograms * 1000 * determinations / density
        energy.deliveries = Deliveries(self._unit, litres, kilograms, kilograms * prod(heat))
        if self._cost:
            cost = energy.deliveries.cost = _costs(self._cost, batch, notices)
            self._cost.remark(notices, _NO_COST, batch.lines[~np.isnan(amount) & np.isnan(cost)])
            energy.columns["cost_per_gj"] = _rounded(
                [cost, 1000 * below], [*heat, *above], rounding
            )
        return energy

    def _quantities(
        self, column: AmountColumn, batch: Batch, notices: Notices
    ) -> tuple[Floats, Floats, NDArray[np.bool_]]:
        """Each number, the size of its unit, and whether it is a volume. A cell's unit wins."""
        values, affixes, which = column.read(batch, notices)
        names = [unit_called(each) if each else self._unit for each in affixes]
        units = [QUANTITY_UNITS[name][:2] if name else (np.nan, False) for name in names]
        size, is_volume = np.array(units, float).T[:, which]
        possible = (values >= 0) & (values * size <= _MOST_QUANTITY)
        for name in dict.fromkeys(filter(None, names)):
            if (unit := QUANTITY_UNITS[name]).is_volume:
                taken = Message("the volume is in {unit}, and is taken at 15 °C", unit=unit.name)
                column.remark(notices, taken, None)
        return np.where(possible, values, np.nan), size, is_volume != 0


def _unit_of(column: AmountColumn, options: Options) -> str:
    if stated := options.reading.unit.get("quantity"):
        if unit := quantity_unit(stated):
            return unit
        cause = Message("{unit} is no unit of a quantity", unit=quoted(stated))
    elif unit := quantity_unit(column.name):
        return unit
    else:
        cause = Message("the heading names no plain unit of mass, or of volume at 15 °C")
    answers = (Setting("unit", name, "quantity") for name in QUANTITY_UNITS)
    raise NetheatError(Question("quantity-unit", cause, *answers, place=column_named(column.name)))


def _check_cost(column: AmountColumn, options: Options) -> None:
    if not options.quantity:
        cause = Message("a cost per GJ needs the column of quantities")
        raise NetheatError(Question("no-quantity", cause, Setting("quantity")))
    if is_unit_price(column.name):
        cause = Message("this is a price for a unit; name the column of each delivery's total cost")
        raise NetheatError(located(column_named(column.name), cause))


def _costs(column: AmountColumn, batch: Batch, notices: Notices) -> Floats:
    """Money is added up, so a cell may name only the currency that the column begins with."""
    values, affixes, which = column.read(batch, notices)
    own = fold(column.first_affix()).strip(".")
    known = ("", own) if _is_currency(own) else ("",)
    alike = np.array([fold(each).strip(".") in known for each in affixes])[which]
    return np.where(alike & (values >= 0) & (values <= _MOST_COST), values, np.nan)


def _is_currency(folded: str) -> bool:
    is_word = folded_pattern(r"[^\s\d/]{1,6}").fullmatch(folded)
    return bool(is_word and not folded_pattern(_MULTIPLES).search(folded))


def _as_quotient(estimates: Estimates) -> tuple[Floats, Floats]:
    """Each density as a short decimal and a divisor, since a mean of three is no short decimal."""
    density = densities(estimates)
    counts = np.where(estimates.in_btu, 0, estimates.means.get(1, 0))
    thirds = counts > 2
    return np.where(thirds, np.round(density * counts, 9), density), np.where(thirds, counts, 1.0)


def _rounded(above: Sequence[Floats], below: Sequence[Floats], rounding: str) -> Floats:
    """A quotient of products, to three places. Near a tie it is redone in whole numbers."""
    with np.errstate(divide="ignore", invalid="ignore"):
        steps = 1000 * np.prod(above, 0) / np.prod(below, 0)
    steps[~(steps < 1e15)] = np.nan
    rounded: Floats = np.floor(steps + 0.5)
    near = np.flatnonzero(np.abs(np.abs(steps - rounded) - 0.5) <= steps * 1e-14)
    if len(near):
        ratios = [_ratios(each[near]) for each in above]
        ratios += [_ratios(each[near])[::-1] for each in below]
        top, bottom = np.prod(ratios, 0)
        whole, twice_rest = 1000 * top // bottom, 2 * (1000 * top % bottom)
        up_at_tie = whole % 2 == 1 if rounding == "half-even" else True
        rounded[near] = whole + ((twice_rest > bottom) | ((twice_rest == bottom) & up_at_tie))
    return rounded / 1000


def _ratios(values: Floats) -> NDArray[Any]:
    """The numerators and the denominators of the decimals that print these values."""
    seen, which = np.unique(values, return_inverse=True)
    pairs = [Decimal(repr(each)).as_integer_ratio() for each in seen.tolist()]
    return np.array(pairs, object).T[:, which]
