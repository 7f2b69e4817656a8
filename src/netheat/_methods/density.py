"""Density between temperatures, by table 54B of ASTM D1250 (constants from secondary sources)."""

from functools import partial
from typing import Any

import numpy as np

from netheat._methods import containers
from netheat._methods.arrays import Floats, as_floats
from netheat._methods.constants import POSSIBLE

_WATER_AT_60F = 999.016
_60F = (60 - 32) / 1.8
# Each pass shrinks the error at least twentyfold.
_PASSES = 10


def density_at_15(
    *,
    density_20: Any = None,
    density_60f: Any = None,
    relative_density: Any = None,
    api_gravity: Any = None,
) -> Any:
    """Density at 15 °C, rounded to 0.1 kg/m³, from exactly one other form.

    Solves ρt = ρ15 exp(−x (1 + 0.8 x)), x = α (t − 15), with α from table 54B of ASTM D1250.
    An impossible input gives NaN.

    Args:
        density_20: kg/m³ at 20 °C.
        density_60f: kg/m³ at 60 °F.
        relative_density: 60/60 °F.
        api_gravity: °API.

    >>> density_at_15(density_20=780), density_at_15(api_gravity=44.2)
    (783.9, 805.0)
    """
    forms = {
        "density_20": density_20,
        "density_60f": density_60f,
        "relative_density": relative_density,
        "api_gravity": api_gravity,
    }
    given = [form for form, value in forms.items() if value is not None]
    if len(given) != 1:
        raise TypeError(f"give exactly one of {', '.join(forms)}")
    convert = partial(_convert, given[0])
    return containers.apply(convert, (forms[given[0]],), {"density": np.float64})[0]


def _convert(form: str, value: Any) -> list[Floats]:
    return [np.asarray(to_density(form, as_floats(form, value)))]


def volume_factor(density: Floats, temperature: float) -> Floats:
    """ρt / ρ15."""
    square = density * density
    alpha = np.select(
        [density < 770.352, density <= 787.5195, density <= 838.3127],
        [346.4228 / square + 0.4388 / density, 2680.3206 / square - 0.00336312, 594.5418 / square],
        186.9696 / square + 0.4862 / density,
    )
    x = alpha * (temperature - 15)
    return np.exp(-x * (1 + 0.8 * x))


def to_density(form: str, values: Floats) -> Floats:
    """Any form of density as kg/m³ at 15 °C."""
    if form == "density":
        return values
    distinct, positions = np.unique(_possible(form, values), return_inverse=True)
    observed = _observed(form, distinct)
    density = observed
    for _ in range(_PASSES):
        density = observed / volume_factor(density, 20 if form == "density_20" else _60F)
    return _to_tenths(density)[positions].reshape(values.shape)


def to_api_gravity(form: str, values: Floats) -> Floats:
    """Any form of density as °API, rounded to 0.1 as D3338 §6.2 measures it."""
    if form == "api_gravity":
        return values
    values = _possible(form, values)
    if form in ("density", "density_20"):
        density = to_density(form, values)
        at_60f = density * volume_factor(density, _60F)
    else:
        at_60f = _observed(form, values)
    return _to_tenths(141.5 * _WATER_AT_60F / at_60f - 131.5)


def _observed(form: str, values: Floats) -> Floats:
    if form == "api_gravity":
        return _WATER_AT_60F * 141.5 / (values + 131.5)
    return values * _WATER_AT_60F if form == "relative_density" else values


def _possible(form: str, values: Floats) -> Floats:
    low, high = map(float, POSSIBLE[form])
    return np.where((values >= low) & (values <= high), values, np.nan)


def _to_tenths(values: Floats) -> Floats:
    return np.floor(values * 10 + 0.5) / 10
