"""Inch-pound rows in SI units, so that a fleet's rows can be added up."""

import numpy as np

from netheat._methods.arrays import Floats
from netheat._methods.catalog import INPUT_OF
from netheat._methods.constants import MJ_PER_BTU
from netheat._methods.density import to_density
from netheat._screening.estimate import SLOTS, Estimates


def to_megajoules(estimates: Estimates) -> Floats:
    """The size of each row's unit."""
    return np.where(estimates.in_btu, float(MJ_PER_BTU), 1)


def densities(estimates: Estimates) -> Floats:
    """In kg/m³ at 15 °C, from the cell that was used; NaN where there is no result."""
    usable = ~np.isnan(estimates.net_heat)
    density = np.where(usable, estimates.inputs[SLOTS["density"][0]], np.nan)
    for reading, used in zip(estimates.readings, estimates.used, strict=True):
        if INPUT_OF[reading.form] == "density" and (rows := used & usable & estimates.in_btu).any():
            own = reading.take(rows)
            density[rows] = to_density(own.form, own.values, own.temperature)
    return density
