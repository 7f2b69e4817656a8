"""Certificates that differ from our results: by a known mistake, or steadily for no known cause."""

from functools import partial
from typing import NamedTuple

import numpy as np

from netheat._i18n import Message
from netheat._methods.arrays import Floats, Mask
from netheat._methods.catalog import UNIT_NAMES
from netheat._screening.findings.copies import repeats_by_month
from netheat._screening.findings.finding import (
    LEAST_ROWS,
    Finding,
    Period,
    amount,
    months_of,
    outnumbers,
    unit_of,
)
from netheat._screening.totals.dates import UNDATED
from netheat._screening.totals.ledger import PER_MJ, Series

_LEAST_OFFSET = 0.010 * PER_MJ  # two honest labs differ by less
_FINE = 0.006 * PER_MJ  # of rounding; with coarser values a second lab often agrees "exactly"

_CORRECT = Message("ask the supplier to apply the sulfur correction")
_TEMPERATURE = Message("ask at what temperature the density is given")
_BOTH = Message("the certificates are sulfur-free values for a density at 20 °C, and not 15 °C")
# By the names in clues.py: what the certificates are, and each code with what to ask.
_CAUSES = {
    "sulfur": (
        Message("the certificates give the sulfur-free value"),
        {"sulfur-not-corrected": _CORRECT},
    ),
    "stated_at_20": (
        Message("the certificates are reproduced if the density is at 20 °C, and not 15 °C"),
        {"density-at-20": _TEMPERATURE},
    ),
    "used_at_20": (
        Message("the certificates are calculated from the density at 20 °C"),
        {"density-at-20": Message("ask the supplier to calculate from the density at 15 °C")},
    ),
    "both": (_BOTH, {"sulfur-not-corrected": _CORRECT, "density-at-20": _TEMPERATURE}),
}
_NO_CAUSE = (
    Message("the certificates differ steadily, and no known mistake explains it"),
    {"offset": Message("ask for the working of one certificate")},
)


class Moments(NamedTuple):
    size: float
    mean: float
    variance: float

    @classmethod
    def of(cls, series: Series, name: str, months: Mask, part: str = "") -> "Moments":
        size = series[name][months].sum()
        total, squares = (
            series[f"{name}_{each}"][months].sum() / max(size, 1)
            for each in ((part, f"{part}_squares") if part else ("sum", "squares"))
        )
        return cls(size, total, max(squares - total**2, 0))

    @property
    def error(self) -> float:
        return float(np.sqrt(self.variance / max(self.size - 1, 1)))


def differences(series: Series, copies: Floats) -> list[Finding]:
    if series["compared"].sum() - series["exact"].sum() < LEAST_ROWS:
        return []
    findings, explained, repeats = [], np.zeros(len(copies), bool), repeats_by_month(series)
    # One value in ten ends in 0 by chance. It then looks coarse, and fits too much.
    by_chance = series["one_place_finer"] / 9
    not_coarse = np.minimum(
        (by_chance + 2 * np.sqrt(by_chance)) / np.maximum(series["coarse"], 1), 1
    )
    for name in _CAUSES:
        # A copy is no new evidence, and mg/kg below 0.5 passes for an uncorrected per cent.
        doubtful = copies + 2 * series["ppm_up_to_1"] * (name == "sulfur")
        doubtful += not_coarse * series[f"{name}_coarse_win"]
        holds = partial(_reproduces, series, name, doubtful, repeats)
        months = months_of(series[f"{name}_hit"], series["compared"], holds)
        if months.any():
            findings += _mistake(series, name, months)
            explained |= np.convolve(months, [1, 1, 1])[1:-1] > 0
    open_months = ~explained & (copies + series["ppm_up_to_1"] <= 0.02 * series["compared"])
    offsets = [
        each
        for tier in ("near", "far")
        for side, opposite in (("above", "below"), ("below", "above"))
        for each in _offset(series, f"{tier}_{side}", f"{tier}_{opposite}", open_months, repeats)
    ]
    # Of two findings with one code, the larger stands.
    by_size = sorted(findings + offsets, key=lambda each: each.rows)
    return list({each.code: each for each in by_size}.values())


def _findings(
    name: str | None, rows: float, mean: float, period: Period, unit: str, *, estimated: bool
) -> list[Finding]:
    what, asks = _CAUSES[name] if name else _NO_CAUSE
    size = amount(mean, unit)
    values = {"what": what, "value": abs(size), "unit": UNIT_NAMES[unit]}
    what = (
        Message("{what}: on average they are {value} {unit} below our results", **values)
        if mean > 0
        else Message("{what}: on average they are {value} {unit} above our results", **values)
    )
    return [
        Finding(code, round(rows), period, what, ask, size, unit, estimated=estimated)
        for code, ask in asks.items()
    ]


def _slope(series: Series, name: str, months: Mask, cause: str = "") -> tuple[float, float]:
    """Of the differences against a mistake's effects, and its standard error."""
    gap, effect = (Moments.of(series, name, months, part) for part in ("", f"{cause}effect"))
    if gap.size < LEAST_ROWS or not effect.variance:
        return 0, np.inf
    products = series[f"{name}_{cause}products"][months].sum()
    covariance = products / gap.size - gap.mean * effect.mean
    slope = covariance / effect.variance
    unexplained = max(gap.variance - slope * covariance, 0)
    return slope, np.sqrt(unexplained / (gap.size - 2) / effect.variance)


def _reproduces(series: Series, name: str, doubtful: Floats, repeats: Floats, months: Mask) -> bool:
    weights = months / repeats
    wins = np.maximum(series[f"{name}_win"] - doubtful, 0) @ weights
    control = max(series[f"{name}_{each}"] @ weights for each in ("inner", "outer", "mirror"))
    slope, error = _slope(series, f"{name}_around", months)
    is_constant = slope + 3 * error < 0.2  # an offset of about the effect's size
    hits = series[f"{name}_hit"] @ weights
    return bool(outnumbers(wins, control, 2.5) and wins >= 0.05 * hits and not is_constant)


def _mistake(series: Series, name: str, months: Mask) -> list[Finding]:
    """Rows that fit with or without the mistake are shared out as the rest of their month is."""
    fits, either, hits, misses = (
        series[f"{name}_{each}"][months] for each in ("fits", "either", "hit", "miss")
    )
    innocent = either @ (misses / np.maximum(hits + misses, 1))
    rows = float(fits.sum() - innocent)
    mean = series[f"{name}_fits_effect"][months].sum() / fits.sum()
    period = Period.of(series, f"{name}_hit", months)
    return _findings(name, rows, mean, period, unit_of(series), estimated=bool(innocent))


def _offset(
    series: Series, side: str, opposite: str, open_months: Mask, repeats: Floats
) -> list[Finding]:
    hits, compared = series[side], series["compared"] * open_months

    def steady(months: Mask) -> tuple[float, float] | None:
        """How many rows, and how large."""
        lasts = months.sum() >= min(3, (series["compared"] > 0).sum())
        undated = (months & (series.periods == UNDATED)).any()
        weights = months / repeats
        if not (lasts or undated) or not outnumbers(hits @ weights, series[opposite] @ weights, 4):
            return None
        core = _core(months)
        whole, tail = (Moments.of(series, name, core) for name in ("near", side))
        rounding = series["near_rounding"][core].sum() / max(whole.size, 1)
        is_part = series["exact"][core].sum() >= 0.3 * whole.size and rounding < _FINE
        if is_part or side.startswith("far"):
            clear = abs(tail.mean) >= max(2 * _LEAST_OFFSET, 2 * np.sqrt(tail.variance))
            common = tail.size >= 0.05 * compared[core].sum()
            return (hits[months].sum(), tail.mean) if clear and common else None
        size, error = whole.mean * np.sign(tail.mean), whole.error * np.sqrt(repeats[core].mean())
        cut_off = abs(whole.mean - rounding) <= 3 * error + max(0.003 * PER_MJ, rounding / 5)
        clear = size >= max(_LEAST_OFFSET + 2 * error, 5 * error)
        if not clear or cut_off or whole.variance - rounding**2 / 3 > (1.2 * size) ** 2:
            return None
        rows = series["near_sum"][months].sum() / whole.mean
        return float(np.clip(rows, whole.size, compared[months].sum())), whole.mean

    months = months_of(hits * open_months, compared, lambda months: steady(months) is not None)
    if not months.any() or not (found := steady(months)):
        return []
    cause = next((name for name in _CAUSES if _follows(series, name, months)), None)
    period = Period.of(series, "rows", months, to_the_day=False)
    estimated = bool(round(found[0]) != series["compared"].sum())
    return _findings(cause, *found, period, unit_of(series), estimated=estimated)


def _core(months: Mask) -> Mask:
    """Less the months of a change, which are partly as before."""
    core: Mask = months & (np.convolve(~months, [1, 1, 1])[1:-1] == 0)
    return core if core.any() else months


def _follows(series: Series, name: str, months: Mask) -> bool:
    """Under a second lab's noise, the differences still rise one for one with the effect."""
    core = _core(months)
    gap, effect = (Moments.of(series, "near", core, part) for part in ("", f"{name}_effect"))
    slope, error = _slope(series, "near", core, f"{name}_")
    return bool(
        slope > 5 * error
        and abs(slope - 1) <= 0.15 + 2 * error
        and abs(gap.mean - effect.mean) <= 0.002 * PER_MJ + 3 * gap.error
    )
