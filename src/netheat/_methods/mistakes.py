"""The mistakes that both screening and the grader try: what someone else's number came from."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

import numpy as np

from netheat._methods.arrays import Floats
from netheat._methods.constants import MEGAJOULES_IN
from netheat._methods.density import to_density


@dataclass(frozen=True)
class InputMistake:
    """Their number is the right result for other inputs: `input` was replaced by `used(input)`."""

    input: str
    used: Callable[[Floats], Floats]


def _times(name: str, factor: float) -> InputMistake:
    return InputMistake(name, lambda values: np.round(values * factor, 12))


SULFUR_NOT_CORRECTED = _times("sulfur", 0)
# The unit that they took the stated sulfur to be in, where we take per cent.
SULFUR_IN = {"ppm": _times("sulfur", 1e-4), "fraction": _times("sulfur", 100)}
# They took the stated density to be at 20 °C, and brought it to 15 °C.
DENSITY_AT_20 = InputMistake("density", partial(to_density, "density_20"))


def other_units(unit: str) -> dict[str, Decimal]:
    """For each unit that a result may be given in by mistake: how much of `unit` one of it is."""
    return {
        other: size / MEGAJOULES_IN[unit] for other, size in MEGAJOULES_IN.items() if other != unit
    }
