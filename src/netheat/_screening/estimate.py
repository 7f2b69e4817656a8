"""Chooses each row's method and the form of each input, converts, and runs the kernel."""

from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from itertools import product

import numpy as np
from numpy.typing import NDArray

from netheat._methods import reference
from netheat._methods.arrays import Floats, Mask
from netheat._methods.catalog import FORMS, INPUT_OF, METHODS, POINTS, TEMPERATURES
from netheat._methods.constants import BTU_LB, FORMULAS, POSSIBLE, Formula
from netheat._methods.density import to_api_gravity, to_density
from netheat._methods.evaluate import Result, evaluate
from netheat._methods.flags import Flag
from netheat._reading.cells.reading import Reading
from netheat._reading.resolve.parallels import SUM_PLACES

METHOD_CHOICES = ("auto", *METHODS)
UNIT_SYSTEMS = ("auto", "si", "inch-pound")
KINDS = list(FORMULAS)
# Where each input goes among Formula.inputs.
SLOTS = {
    "aromatics": (0,),
    "aniline_point": (0,),
    "density": (1,),
    "sulfur": (2,),
    "t10": (3,),
    "t50": (4,),
    "t90": (5,),
    "volatility": (3, 4, 5),
}
_IN_BTU = np.array([formula.unit == BTU_LB for formula in FORMULAS.values()])
_INCH_POUND_ORDER = (
    "api_gravity",
    "relative_density",
    "density_60f",
    *(f"{name}_f" for name in TEMPERATURES),
)
# More than the error, in doubles, of converting °F to °C or of taking a mean.
_CONVERSION_ERROR = 1e-11
_NUDGED_TOGETHER = ((0,), (1,), (2,), (3, 4, 5))


@dataclass
class Estimates:
    """One row a sample. Results are NaN where there is none."""

    readings: list[Reading]
    rounding: str
    kinds: NDArray[np.uint8]  # index into KINDS
    needed: dict[str, Mask]  # by input
    used: list[Mask]  # by reading
    inputs: list[Floats]  # by slot, in the formula's units; infinite for a faulty cell
    fahrenheit: dict[int, Floats]  # by slot, the °F that an input was converted from
    means: dict[int, NDArray[np.uint8]]  # by slot, of how many determinations an input is the mean
    net_heat: Floats = field(init=False)
    sulfur_free: Floats = field(init=False)
    volumetric: Floats = field(init=False)
    flags: NDArray[np.uint16] = field(init=False)
    # Of each parallel determination: the rows that have it, and its results.
    determinations: list[tuple[Mask, "Estimates"]] = field(init=False, default_factory=list)

    @property
    def in_btu(self) -> Mask:
        in_btu: Mask = _IN_BTU.take(self.kinds)
        return in_btu

    def flagged(self, flag: Flag) -> Mask:
        flagged: Mask = self.flags & np.uint16(flag) != 0
        return flagged

    def raise_flag(self, flag: Flag, rows: Mask) -> None:
        self.flags |= rows * np.uint16(flag)

    def formula(self, row: int) -> Formula:
        return FORMULAS[KINDS[self.kinds[row]]]

    def results(self, row: int) -> tuple[Decimal | None, Decimal | None, Decimal | None]:
        """The net heat, the sulfur-free one and the volumetric one, with their printed digits."""
        places = self.formula(row).places
        net_heat, sulfur_free, volumetric = (
            None if np.isnan(each[row]) else Decimal(f"{each[row]:.{places}f}")
            for each in (self.net_heat, self.sulfur_free, self.volumetric)
        )
        return net_heat, sulfur_free, volumetric

    def exact_inputs(self, row: int) -> list[Fraction | None]:
        """A usable row's inputs for the reference. A mean, or °F in °C, stays a fraction."""
        exact = []
        for slot, values in enumerate(self.inputs):
            converted = slot in self.fahrenheit and not np.isnan(self.fahrenheit[slot][row])
            given = (self.fahrenheit[slot] if converted else values)[row]
            count = int(self.means[slot][row]) if slot in self.means else 0
            value = reference.as_typed(np.round(given * count, SUM_PLACES) if count else given)
            if value is not None:
                value /= count or 1
                value = (value - 32) * 5 / 9 if converted else value
            exact.append(value)
        return exact[: len(self.formula(row).inputs)]

    def with_sulfur(self, rows: Mask, sulfur: float) -> Floats:
        """The net heat that these rows would have at another sulfur content."""
        inputs = [values[rows] for values in self.inputs]
        inputs[2] = np.full(len(inputs[2]), sulfur)
        fahrenheit = {slot: values[rows] for slot, values in self.fahrenheit.items()}
        means = {slot: counts[rows] for slot, counts in self.means.items() if slot != 2}
        other = Estimates([], self.rounding, self.kinds[rows], {}, [], inputs, fahrenheit, means)
        _compute(other)
        return other.net_heat


def estimate(
    readings: list[Reading], size: int, method: str, units: str, rounding: str
) -> Estimates:
    present = [reading.present for reading in readings]
    nowhere = np.zeros(size, bool)

    def has(*forms: str) -> Mask:
        found = nowhere
        for reading, rows in zip(readings, present, strict=True):
            found = found | rows if reading.form in forms else found
        return found

    def can_do(route: tuple[str, ...]) -> Mask:
        """A density is needed either way, so it decides nothing."""
        return reduce(np.logical_and, (has(*FORMS[name]) for name in route if name != "density"))

    given = {INPUT_OF[reading.form] for reading in readings}
    points, volatility = map(can_do, METHODS["d3338"].routes)
    by_points = points | ~has(*FORMS["volatility"])
    if "volatility" in given and given.isdisjoint(POINTS):
        by_points = nowhere
    by_d3338 = ~nowhere if method == "d3338" else nowhere
    if method == "auto":
        # A row that serves neither method is missing the inputs of the one that the table is for.
        for_d3338 = "aniline_point" not in given or not METHODS["d3338"].missing(
            {*given, "density"}
        )
        by_d3338 = points | volatility | (~can_do(*METHODS["d4529"].routes) & for_d3338)
    in_btu = by_d3338 if units == "inch-pound" else nowhere
    if units == "auto":
        in_fahrenheit = np.where(
            by_points, has("t10_f") & has("t50_f") & has("t90_f"), has("volatility_f")
        )
        in_btu = by_d3338 & has("api_gravity") & ~has("density") & in_fahrenheit

    needed = {
        "aromatics": by_d3338,
        "aniline_point": ~by_d3338,
        "density": ~nowhere,
        **dict.fromkeys(POINTS, by_d3338 & by_points),
        "volatility": by_d3338 & ~by_points,
        "sulfur": ~nowhere,
    }
    used = _choose_forms(readings, present, needed, in_btu)
    kinds = in_btu * np.uint8(KINDS.index("inch-pound"))
    for reading, rows in zip(readings, used, strict=True):
        if reading.form == "aromatics_hplc":
            kinds += rows  # each HPLC formula follows its plain one
    kinds[~by_d3338] = KINDS.index("B" if method == "d4529-b" else "A")

    estimates = Estimates(readings, rounding, kinds, needed, used, *_gather(readings, used, in_btu))
    _compute(estimates)
    usable = ~estimates.flagged(Flag.UNUSABLE)
    for reading, rows in zip(readings, used, strict=True):
        if reading.censored.any():
            estimates.raise_flag(Flag.CENSORED_INPUT, reading.censored & rows & usable)
    return estimates


def _choose_forms(
    readings: list[Reading], present: list[Mask], needed: dict[str, Mask], in_btu: Mask
) -> list[Mask]:
    """Of the forms that a row has, the one that needs no conversion wins, even if it is faulty."""
    used = [np.zeros(len(in_btu), bool) for _ in readings]
    for system, order in ((~in_btu, list(INPUT_OF)), (in_btu, [*_INCH_POUND_ORDER, *INPUT_OF])):
        if system.any():
            wanted = {name: rows & system for name, rows in needed.items()}
            for index in sorted(
                range(len(readings)), key=lambda at: order.index(readings[at].form)
            ):
                name = INPUT_OF[readings[index].form]
                used[index] |= wanted[name] & present[index]
                wanted[name] &= ~present[index]
    return used


def _gather(
    readings: list[Reading], used: list[Mask], in_btu: Mask
) -> tuple[list[Floats], dict[int, Floats], dict[int, NDArray[np.uint8]]]:
    empty = np.full(len(in_btu), np.nan)
    inputs, fahrenheit = [empty] * 6, dict[int, Floats]()
    means: dict[int, NDArray[np.uint8]] = {}
    for reading, rows in zip(readings, used, strict=True):
        if not rows.any():
            continue
        name, values = INPUT_OF[reading.form], reading.values
        if name == "density" or name in TEMPERATURES:
            values = _converted(reading, in_btu)
        if reading.faults.any():
            values = np.where(reading.faults != 0, np.inf, values)
        for slot in SLOTS[name]:
            inputs[slot] = values if rows.all() else np.where(rows, values, inputs[slot])
            if name in TEMPERATURES and reading.form != name and (rows & ~in_btu).any():
                fahrenheit[slot] = np.where(
                    rows & ~in_btu, reading.values, fahrenheit.get(slot, empty)
                )
            if reading.averaged.any():
                means[slot] = np.where(rows, reading.averaged, means.get(slot, np.uint8(0)))
    return inputs, fahrenheit, means


def _converted(reading: Reading, in_btu: Mask) -> Floats:
    """A density or temperature in each row's unit system; infinite where it is impossible."""
    form, values = reading.form, reading.values
    own_system = in_btu if form == "api_gravity" or form.endswith("_f") else ~in_btu
    if own_system.all() and (form in ("density", "api_gravity") or INPUT_OF[form] != "density"):
        return values
    low, high = map(float, POSSIBLE[form])
    impossible = (values < low) | (values > high)
    values = np.where(impossible, np.nan, values)
    if INPUT_OF[form] == "density":
        converted = to_density(form, values, reading.temperature)
        if in_btu.any():
            gravity = to_api_gravity(form, values, reading.temperature)
            converted = np.where(in_btu, gravity, converted)
    elif form in FORMS:
        # 1.8 C + 32 is a short decimal, and rounding finds its double.
        converted = np.where(in_btu, np.round(values * 1.8 + 32, 11), values)
    else:
        converted = np.where(in_btu, values, (values - 32) * 5 / 9)
    return np.where(impossible, np.inf, converted)


def _compute(estimates: Estimates) -> None:
    size = len(estimates.kinds)
    estimates.net_heat, estimates.sulfur_free = np.empty(size), np.empty(size)
    estimates.volumetric, estimates.flags = np.full(size, np.nan), np.empty(size, np.uint16)
    for kind, key in enumerate(KINDS):
        chosen = estimates.kinds == kind
        if not chosen.any():
            continue
        rows: slice | Mask = slice(None) if chosen.all() else chosen
        inputs = [values[rows] for values in estimates.inputs[: len(FORMULAS[key].inputs)]]
        result = evaluate(key, tuple(inputs), estimates.rounding, 1, False)
        estimates.net_heat[rows], estimates.sulfur_free[rows] = result.net_heat, result.sulfur_free
        estimates.flags[rows] = result.flags
        if result.volumetric is not None:
            estimates.volumetric[rows] = result.volumetric
        if estimates.fahrenheit or estimates.means:
            for row in np.flatnonzero(chosen)[
                _hangs_on_conversion(estimates, key, inputs, rows, result)
            ]:
                _redo_exactly(estimates, int(row))


def _hangs_on_conversion(
    estimates: Estimates, key: str, inputs: list[Floats], rows: slice | Mask, result: Result
) -> Mask:
    """Thirds and ninths make no finite decimal. These rows change within their error."""
    inexact = {slot: ~np.isnan(source[rows]) for slot, source in estimates.fahrenheit.items()}
    for slot, counts in estimates.means.items():
        thirds = (counts[rows] > 2) & (estimates.inputs[slot][rows] != 0)
        inexact[slot] = thirds | inexact.get(slot, False)
    changed = np.zeros(len(result.flags), bool)
    # A mean of aromatics and one of temperatures pull a result opposite ways, so each goes alone.
    for slots, nudge in product(_NUDGED_TOGETHER, (-_CONVERSION_ERROR, _CONVERSION_ERROR)):
        moved = [slot for slot in slots if slot < len(inputs) and np.any(inexact.get(slot, False))]
        if not moved:
            continue
        nudged = list(inputs)
        for slot in moved:
            nudged[slot] = inputs[slot] + nudge * inexact[slot]
        other = evaluate(key, tuple(nudged), estimates.rounding, 1, False)
        for name in ("net_heat", "sulfur_free", "volumetric", "flags"):
            if getattr(result, name) is not None:
                changed |= np.nan_to_num(getattr(result, name)) != np.nan_to_num(
                    getattr(other, name)
                )
    for values in inputs:
        changed &= ~np.isinf(values)
    return changed


def _redo_exactly(estimates: Estimates, row: int) -> None:
    formula, inputs = estimates.formula(row), estimates.exact_inputs(row)
    results: list[Fraction | None] = [None] * 3
    flags = reference.unusable_flags(formula, inputs)
    if not flags:
        working = reference.compute(formula, inputs, estimates.rounding)
        results = [working.net_heat, working.sulfur_free, working.volumetric]
        flags = reference.range_flags(formula, inputs, working.net_heat)
    outputs = (estimates.net_heat, estimates.sulfur_free, estimates.volumetric)
    for output, value in zip(outputs, results, strict=True):
        output[row] = np.nan if value is None else float(value)
    estimates.flags[row] = flags
