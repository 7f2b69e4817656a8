"""The mistakes that both screening and the grader try: what someone else's number came from."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

import numpy as np

from netheat._methods.arrays import Floats
from netheat._methods.constants import BTU_LB, MJ_KG, MJ_PER_BTU, MJ_PER_KCAL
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

_MEGAJOULES = {
    MJ_KG: Decimal(1),
    "kJ/kg": Decimal("0.001"),
    "kcal/kg": MJ_PER_KCAL,
    BTU_LB: MJ_PER_BTU,
}


def other_units(unit: str) -> dict[str, Decimal]:
    """For each unit that a result may be given in by mistake: how much of `unit` one of it is."""
    return {other: size / _MEGAJOULES[unit] for other, size in _MEGAJOULES.items() if other != unit}
