"""The usual mistakes of a home-made calculator, and the slips of typing a number."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from netheat._conformance.cases import SCOPES
from netheat._i18n import Message
from netheat._methods import mistakes as shared
from netheat._methods import table
from netheat._methods.density import unrounded_at_15

# What a calculator may have used in place of an input. A mistake can have several forms.
Change = Callable[[Fraction], list[Fraction]]


class Mistake(NamedTuple):
    scopes: tuple[str, ...]  # the formulas that it can be made in
    words: Message
    changes: tuple[tuple[str, Change], ...] = ()  # by input; the rest is in calculator.py


@lru_cache(maxsize=4096)
def _used(mistake: shared.InputMistake, value: Fraction) -> Fraction:
    return Fraction(str(mistake.used(np.array([float(value)]))[0]))


def _no_sulfur(value: Fraction) -> list[Fraction]:
    return [_used(shared.SULFUR_NOT_CORRECTED, value)]


def _as_fraction(value: Fraction) -> list[Fraction]:
    return [_used(shared.SULFUR_IN["fraction"], value), value / 100]


def _across_5_degrees(value: Fraction) -> list[Fraction]:
    """Brought from 20 to 15 °C though it was there already, or taken from 15 to 20 °C."""
    at_15 = _used(shared.DENSITY_AT_20, value)
    return [at_15, 2 * value - at_15]


def _at_a_node(value: Fraction) -> list[Fraction]:
    return list({value - value % table.STEP, value + -value % table.STEP, value})


_ALL, _D3338, _D4529 = tuple(SCOPES), ("si", "inch-pound"), ("A", "B")
_IN_SI = ("si", *_D4529)
MISTAKES = {
    "first-rounding-skipped": Mistake(
        _D3338,
        Message(
            "The sulfur-free value is not rounded before the sulfur correction. "
            "D3338 §7 rounds twice."
        ),
    ),
    "early-rounding": Mistake(
        _D4529,
        Message("The sulfur-free value is rounded before it is used. D4529 rounds only once."),
    ),
    "mean-rounded": Mistake(
        _D3338, Message("The mean temperature is rounded to a whole degree. Use it unrounded.")
    ),
    "t50-for-mean": Mistake(
        _D3338,
        Message("The 50 % temperature is used. Take the mean of all three (D3338 §6.3)."),
    ),
    "hplc-missing": Mistake(
        _D3338,
        Message("The HPLC factor is missing. Multiply such aromatics by 25/26.5 (D3338 §6.1.2)."),
    ),
    "hplc-product-rounded": Mistake(
        _D3338, Message("Aromatics by HPLC are rounded after the factor. Use them unrounded.")
    ),
    "sulfur-ignored": Mistake(
        _ALL, Message("Sulfur is ignored. Apply the sulfur correction."), (("sulfur", _no_sulfur),)
    ),
    "sulfur-as-fraction": Mistake(
        _ALL,
        Message(
            "Sulfur is taken as a fraction. The formula takes per cent by mass: 0.1 for 0.1 %."
        ),
        (("sulfur", _as_fraction),),
    ),
    "other-sulfur": Mistake(
        _ALL,
        Message(
            "The other method's sulfur correction is used. D3338 and D4529 each have their own."
        ),
    ),
    "not-converted": Mistake(
        _IN_SI, Message("The density at 20 °C is used as it is. Convert it to 15 °C first.")
    ),
    "converted-backwards": Mistake(
        _IN_SI,
        Message(
            "The correction of density has the wrong sign. Fuel is denser at 15 °C than at 20."
        ),
    ),
    "density-not-rounded": Mistake(
        _IN_SI, Message("The density at 15 °C is used unrounded. Round it to 0.1 kg/m³.")
    ),
    "density-at-20": Mistake(
        _IN_SI,
        Message("Density is taken at 20 °C. The cases give it at 15 °C, as the formula needs it."),
        (("density", _across_5_degrees),),
    ),
    # After the one above, whose conversion needs kg/m³.
    "density-in-g-cm3": Mistake(
        ("si", "A"),
        Message("Density is taken in g/cm³. The formula takes kg/m³."),
        (("density", lambda value: [value / 1000, value * 1000]),),
    ),
    "other-procedure": Mistake(
        _D4529,
        Message("Procedures A and B are confused. A is the formula, and B interpolates table 1."),
    ),
    "no-interpolation": Mistake(
        ("B",),
        Message("Table 1 is not interpolated. Interpolate both ways (D4529 §6.1.2)."),
        (("density", _at_a_node), ("aniline_point", _at_a_node)),
    ),
    "volumetric-corrected": Mistake(
        _D4529,
        Message("It is made from the value corrected for sulfur. Formula (3) takes the other one."),
    ),
    "truncated": Mistake(_ALL, Message("The result is cut off, not rounded.")),
    "places": Mistake(
        _ALL,
        Message("The result has too few or too many places. Round to 0.001, or to 1 Btu/lb."),
    ),
    "not-rounded": Mistake(
        _ALL, Message("The result is not rounded. Round the value itself, not only its display.")
    ),
}


@lru_cache(maxsize=4096)
def _unrounded(density_20: Fraction) -> Fraction:
    return Fraction(float(unrounded_at_15(np.array(float(density_20)), 20)))


# What each takes for a density that is given at 20 °C: from that, and from the right one at 15 °C.
OF_CONVERSION: dict[str, Callable[[Fraction, Fraction], Fraction]] = {
    "not-converted": lambda given, right: given,
    "converted-backwards": lambda given, right: 2 * given - right,
    "density-not-rounded": lambda given, right: _unrounded(given),
}


@lru_cache(maxsize=256)
def typos(value: Decimal) -> list[Decimal]:
    """One slip: a digit changed, dropped, doubled or swapped; the sign; a short copy; none."""
    text = f"{abs(value):f}"
    slips = ["0"]
    for at, digit in enumerate(text):
        before, after = text[:at], text[at + 1 :]
        slips += [before + after[:1] + digit + after[1:]]
        if digit != ".":
            slips += [before + other + after for other in (*"0123456789", "", digit * 2)]
            slips += (
                [f"{round(abs(value), len(before.partition('.')[2])):f}", before]
                if "." in before
                else []
            )
    candidates = [Decimal(slip).copy_sign(value) for slip in slips if slip.strip(".")]
    return sorted({*candidates, -value, value * 10, value / 10} - {value})
