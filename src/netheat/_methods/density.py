"""Density between temperatures, by table 54B of ASTM D1250 (constants from secondary sources)."""

from functools import partial
from typing import Any

import numpy as np

from netheat._methods import containers
from netheat._methods.arrays import Floats, as_floats
from netheat._methods.constants import API_SCALE, CURVATURE, POSSIBLE, TABLE_54B, WATER_AT_60F

_WATER_AT_60F, _API_SPAN, _API_SHIFT = map(float, (WATER_AT_60F, *API_SCALE))
_60F = (60 - 32) / 1.8
# Each pass shrinks the error at least fourfold, and near 15 °C twentyfold.
PASSES = 14


def density_at_15(
    *,
    density_20: Any = None,
    density_60f: Any = None,
    relative_density: Any = None,
    api_gravity: Any = None,
    density_observed: Any = None,
    density_temperature: Any = None,
) -> Any:
    """Density at 15 °C, rounded to 0.1 kg/m³, from exactly one other form.

    Solves ρt = ρ15 exp(−x (1 + 0.8 x)), x = α (t − 15), with α from table 54B of ASTM D1250.
    An impossible input gives NaN.

    Args:
        density_20: kg/m³ at 20 °C.
        density_60f: kg/m³ at 60 °F.
        relative_density: 60/60 °F.
        api_gravity: °API.
        density_observed: kg/m³ at `density_temperature`. A hydrometer's glass is not corrected for.
        density_temperature: °C, from −20 to 50.

    >>> density_at_15(density_observed=791.5, density_temperature=29)
    801.9
    >>> density_at_15(density_20=780), density_at_15(api_gravity=44.2)
    (783.9, 805.0)
    """
    forms = {
        "density_20": density_20,
        "density_60f": density_60f,
        "relative_density": relative_density,
        "api_gravity": api_gravity,
        "density_observed": density_observed,
    }
    given = [form for form, value in forms.items() if value is not None]
    if len(given) != 1:
        raise TypeError(f"give exactly one of {', '.join(forms)}")
    if (density_observed is None) != (density_temperature is None):
        raise TypeError("give density_observed and density_temperature together")
    values = (forms[given[0]], *([] if density_temperature is None else [density_temperature]))
    return containers.apply(partial(_convert, given[0]), values, {"density": np.float64})[0]


def _convert(form: str, value: Any, temperature: Any = None) -> list[Floats]:
    degrees = as_floats("density_temperature", temperature)
    return [np.asarray(to_density(form, as_floats(form, value), degrees))]


def volume_factor(density: Floats, temperature: float | Floats) -> Floats:
    """ρt / ρ15."""
    square = density * density
    *below, last = (
        float(row.k0) / square + float(row.k1) / density + float(row.k2) for row in TABLE_54B
    )
    bands = [density <= float(row.up_to) for row in TABLE_54B if row.up_to]
    x = np.select(bands, below, last) * (temperature - 15)
    return np.exp(-x * (1 + float(CURVATURE) * x))


def to_density(form: str, values: Floats, temperature: Floats | None = None) -> Floats:
    """Any form of density as kg/m³ at 15 °C. `temperature` is for an observed one."""
    if form == "density":
        return values
    values = _possible(form, values)
    if form == "density_observed":
        assert temperature is not None
        reduced = _reduced(values, _possible("density_temperature", temperature))
        return np.where(temperature == 15, values, reduced)
    distinct, positions = np.unique(values, return_inverse=True)
    reduced = _reduced(_observed(form, distinct), 20 if form == "density_20" else _60F)
    return reduced[positions].reshape(values.shape)


def unrounded_at_15(observed: Floats, temperature: float | Floats) -> Floats:
    density = observed
    for _ in range(PASSES):
        density = observed / volume_factor(density, temperature)
    return density


def _reduced(observed: Floats, temperature: float | Floats) -> Floats:
    return _to_tenths(unrounded_at_15(observed, temperature))


def to_api_gravity(form: str, values: Floats, temperature: Floats | None = None) -> Floats:
    """Any form of density as °API, rounded to 0.1 as D3338 §6.2 measures it."""
    if form == "api_gravity":
        return values
    values = _possible(form, values)
    if form in ("density", "density_20", "density_observed"):
        density = to_density(form, values, temperature)
        at_60f = density * volume_factor(density, _60F)
    else:
        at_60f = _observed(form, values)
    return _to_tenths(_API_SPAN * _WATER_AT_60F / at_60f - _API_SHIFT)


def _observed(form: str, values: Floats) -> Floats:
    if form == "api_gravity":
        return _WATER_AT_60F * _API_SPAN / (values + _API_SHIFT)
    return values * _WATER_AT_60F if form == "relative_density" else values


def _possible(form: str, values: Floats) -> Floats:
    low, high = map(float, POSSIBLE[form])
    return np.where((values >= low) & (values <= high), values, np.nan)


def _to_tenths(values: Floats) -> Floats:
    return np.floor(values * 10 + 0.5) / 10
