"""What each row says about the known mistakes, entered in a ledger for `findings` to weigh."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from netheat._methods.arrays import Floats, Mask
from netheat._methods.constants import BTU_LB, FORMULAS, MJ_PER_BTU, POSSIBLE, SULFUR_USUAL
from netheat._methods.density import to_api_gravity, to_density, volume_factor
from netheat._methods.evaluate import evaluate
from netheat._methods.flags import Flag
from netheat._methods.mistakes import (
    DENSITY_AT_20,
    SULFUR_IN,
    SULFUR_NOT_CORRECTED,
    InputMistake,
)
from netheat._screening.audit import UNITS, Audit
from netheat._screening.estimate import SLOTS, Estimates
from netheat._screening.metric import to_megajoules
from netheat._screening.totals.ledger import PER_MJ, Entries

_USED_AT_20 = InputMistake(
    "density", lambda values: np.round(values * volume_factor(values, 20), 1)
)
# Mistakes that come together stand after each of them alone.
_TRIED = {
    "sulfur": [SULFUR_NOT_CORRECTED],
    "stated_at_20": [DENSITY_AT_20],
    "used_at_20": [_USED_AT_20],
    "both": [SULFUR_NOT_CORRECTED, DENSITY_AT_20],
}
# All in MJ/kg.
_LEAST_EFFECT = 0.005  # rounded inputs cause smaller differences
_BESIDE = 0.008  # how far from a mistake's effect its controls lie, at most
_OTHER_TABLE = 0.0024  # tables of density by temperature differ by about 0.2 kg/m³
_ONE_PLACE = 0.02  # a value with a larger half of its last place has one decimal, or the like
_NEAR = 0.25  # a larger difference would swamp a mean
_MOST_SULFUR_EFFECT = 0.1  # of 0.30 %
_MOST_GAP = 12  # between any two fuels
_SLACK = 1e-9
_MOST_PPM = 10_000


def enter_clues(
    entries: Entries, estimates: Estimates, audit: Audit | None, days: Floats, margin: Floats
) -> Mask:
    """`margin` is in MJ/kg. Returns the rows whose results can be trusted to show a trend."""
    usable = ~estimates.flagged(Flag.UNUSABLE)
    sound = usable & ~_enter_ppm(entries, estimates, audit, days, margin)
    if audit:
        in_other_unit = audit.true_unit >= 0
        for index in np.unique(audit.true_unit[in_other_unit]):
            entries.add(f"in_{UNITS[index]}", audit.true_unit == index, first=days, last=days)
        compared = sound & audit.comparable & ~in_other_unit & (np.abs(audit.gap) < _MOST_GAP)
        _enter_differences(entries, estimates, audit, days, compared)
    return sound & ~estimates.flagged(Flag.SUSPECT_INPUT)


def _mistaken(estimates: Estimates, mistakes: Sequence[InputMistake], rows: Mask) -> Floats:
    """The results of `rows` under these mistakes, in MJ/kg."""
    results = np.full(len(rows), np.nan)
    for kind, (key, formula) in enumerate(FORMULAS.items()):
        chosen = rows & (estimates.kinds == kind)
        if not chosen.any():
            continue
        part: slice | Mask = slice(None) if chosen.all() else chosen
        inputs = [values[part] for values in estimates.inputs[: len(formula.inputs)]]
        for mistake in mistakes:
            (slot,) = SLOTS[mistake.input]
            inputs[slot] = _used(mistake, formula.inputs[slot], inputs[slot])
        size = float(MJ_PER_BTU) if formula.unit == BTU_LB else 1
        results[part] = evaluate(key, tuple(inputs), estimates.rounding, 1, False).net_heat * size
    return results


def _used(mistake: InputMistake, form: str, values: Floats) -> Floats:
    if mistake.input != "density":
        return mistake.used(values)
    low, shifts = _density_shifts(mistake, form)
    tenths = np.rint((values - low) * 10).astype(np.intp)
    shifted: Floats = np.round(values + shifts.take(tenths, mode="clip"), 6)
    return shifted


@cache
def _density_shifts(mistake: InputMistake, form: str) -> tuple[float, Floats]:
    """A conversion is slow, so it is done once for each tenth from the least possible value."""
    low, high = (int(edge * 10) for edge in POSSIBLE[form])
    grid = np.arange(low, high + 1) / 10
    used = mistake.used(to_density(form, grid))
    return low / 10, (to_api_gravity("density", used) if form == "api_gravity" else used) - grid


def _enter_ppm(
    entries: Entries, estimates: Estimates, audit: Audit | None, days: Floats, margin: Floats
) -> Mask:
    """Returns the rows whose sulfur is too high for per cent, unless a certificate bears it out."""
    sulfur = estimates.inputs[SLOTS["sulfur"][0]]
    high = (sulfur > float(SULFUR_USUAL)) & (sulfur <= _MOST_PPM)
    if not high.any():
        return high
    for reading in estimates.readings:
        if reading.form == "sulfur":
            high &= reading.scaled_from == 0
    result = _mistaken(estimates, [SULFUR_IN["ppm"]], high)
    if audit:
        gap = np.abs(result - audit.reported)
        checked = audit.comparable & (audit.true_unit < 0) & ~np.isnan(gap)
        allowed = np.minimum(audit.half_place, 0.05) + float(FORMULAS["si"].reproducibility)
        high &= ~(checked & (np.abs(audit.gap) <= np.minimum(allowed, gap)))
        entries.add("ppm_checked", checked & high)
        entries.add("ppm_confirmed", checked & high & (gap <= allowed))
    gain = result - estimates.net_heat * to_megajoules(estimates)
    entries.add("ppm", high, first=days, last=days, least=sulfur * 100, greatest=sulfur * 100)
    entries.add("ppm_up_to_1", high & (sulfur <= 1))
    entries.add("ppm_failed", high & (margin < 0) & (margin + gain >= -_SLACK))
    return high


def _enter_differences(
    entries: Entries, estimates: Estimates, audit: Audit, days: Floats, compared: Mask
) -> None:
    gap, size = audit.gap, to_megajoules(estimates)
    step = np.where(estimates.in_btu, size, 0.001)
    window = audit.half_place + step + _SLACK
    exact = compared & (np.abs(gap) <= window)
    near = compared & (np.abs(gap) <= _NEAR)
    counted = np.rint(gap * PER_MJ)
    moments = {"sum": counted, "squares": counted**2}
    entries.add("compared", compared)
    entries.add("exact", exact)
    entries.add("near", near, **moments, rounding=np.minimum(audit.half_place, 0.05) * PER_MJ)

    coarse = compared & (audit.half_place > _ONE_PLACE)
    entries.add("coarse", coarse)
    entries.add("one_place_finer", compared & ~coarse & (audit.half_place > _ONE_PLACE / 10))

    # Where we lack the sulfur, the certificate is rightly lower than our result.
    unknown = estimates.flagged(Flag.SULFUR_UNKNOWN) * _MOST_SULFUR_EFFECT
    beyond = audit.half_place + _BESIDE + _SLACK
    for side, rows in (("above", gap > beyond + unknown), ("below", gap < -beyond)):
        entries.add(f"near_{side}", rows & near, **moments)
        entries.add(f"far_{side}", rows & compared & ~near, **moments)

    odd = compared & ~exact
    blurred = (unknown > 0) & (audit.half_place > _BESIDE)
    unexplained = odd.copy()
    for name, mistakes in _TRIED.items():
        effect = estimates.net_heat * size - _mistaken(estimates, mistakes, compared)
        width = window + _OTHER_TABLE * any(each.input == "density" for each in mistakes)
        fits = compared & (np.abs(gap - effect) <= width)
        telling = (odd if len(mistakes) == 1 else unexplained) & ~(blurred & (effect > 0))
        large = np.abs(effect) >= _LEAST_EFFECT - _SLACK
        telling &= large
        hit, unexplained = telling & fits, unexplained & ~fits
        # Noise reproduces an effect that is a little smaller, larger or opposite just as well.
        rest, beside = (gap - effect) * np.sign(effect), np.minimum(2 * width, _BESIDE)
        inner, outer = (telling & (np.abs(rest + by) <= width) for by in (beside, -beside))
        entries.add(f"{name}_mirror", telling & (np.abs(gap + effect) <= width))
        entries.add(f"{name}_inner", inner & ~hit)
        entries.add(f"{name}_outer", outer & ~hit)
        entries.add(f"{name}_win", hit & ~inner)
        entries.add(f"{name}_coarse_win", hit & ~inner & coarse)
        entries.add(f"{name}_hit", hit, first=days, last=days)
        entries.add(f"{name}_either", exact & fits)
        entries.add(f"{name}_miss", exact & large & ~fits)
        effect = np.nan_to_num(np.rint(effect * PER_MJ))
        entries.add(f"{name}_fits", fits, effect=effect)
        products = {"effect": effect, "effect_squares": effect**2, "products": effect * counted}
        entries.add(f"{name}_around", hit | inner | outer, **moments, **products)
        entries.add("near", near, **{f"{name}_{key}": each for key, each in products.items()})
