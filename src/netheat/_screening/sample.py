"""One sample, with everything that a person is told about it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from netheat._i18n import Message
from netheat._methods.catalog import INPUT_OF, TEST_OF, target_form
from netheat._methods.constants import BTU_LB, Formula
from netheat._methods.flags import Flag
from netheat._methods.reference import to_decimal
from netheat._reading.meaning.reading import SCALED_UNITS
from netheat._screening.estimate import SLOTS, Estimates
from netheat._screening.limits import Limit
from netheat._screening.verdict import Verdict, Verdicts


@dataclass(frozen=True)
class Measured:
    """An input as it was given, in its form's own unit."""

    form: str
    value: Decimal
    censored: bool
    written_in: str
    method: str = ""

    @property
    def input(self) -> str:
        return INPUT_OF[self.form]

    @property
    def test(self) -> str:
        return TEST_OF[self.input]


@dataclass
class Sample:
    formula: Formula
    rounding: str
    flags: Flag
    place: int = 1  # among all the samples of its files, usable or not
    measured: list[Measured] = field(default_factory=list)
    inputs: list[Fraction | None] = field(default_factory=list)  # as the formula takes them
    net_heat: Decimal | None = None
    sulfur_free: Decimal | None = None
    volumetric: Decimal | None = None
    problem: object = None
    verdict: Verdict | None = None
    details: dict[str, object] = field(default_factory=dict)

    @property
    def limit(self) -> Limit | None:
        return self.verdict.limit if self.verdict else None

    @property
    def passes(self) -> bool | None:
        return self.verdict.passes if self.verdict else None

    def target_form(self, measured: Measured) -> str:
        return target_form(measured.form, self.formula.unit == BTU_LB)

    def converted(self, measured: Measured) -> Fraction:
        value = self.inputs[SLOTS[measured.input][0]] or Fraction(0)
        return value * self.formula.aromatics_factor if measured.input == "aromatics" else value


def sample_at(
    estimates: Estimates,
    verdicts: Verdicts | None,
    row: int,
    cells: Sequence[str],
    methods: Mapping[int, str],
) -> Sample:
    """`cells` and `methods` are the row's, by column."""
    formula = estimates.formula(row)
    sample = Sample(formula, estimates.rounding, Flag(int(estimates.flags[row])))
    if sample.flags & Flag.UNUSABLE:
        return sample
    sample.measured = [
        Measured(
            reading.form,
            _with_typed_zeros(float(reading.values[row]), cells[reading.column]),
            bool(reading.censored[row]),
            SCALED_UNITS[reading.scaled_from[row]],
            methods.get(reading.column, ""),
        )
        for reading, used in zip(estimates.readings, estimates.used, strict=True)
        if used[row]
    ]
    sample.measured.sort(key=lambda measured: list(INPUT_OF).index(measured.form))
    sample.inputs = estimates.exact_inputs(row)
    sample.net_heat = result_decimal(estimates.net_heat[row], formula.places)
    sample.sulfur_free = result_decimal(estimates.sulfur_free[row], formula.places)
    if formula.method != "d3338":
        sample.volumetric = result_decimal(estimates.volumetric[row], formula.places)
    sample.verdict = verdicts.at(row) if verdicts else None
    return sample


def _with_typed_zeros(value: float, text: str) -> Decimal:
    """The value that was computed with, to as many significant digits as its cell shows."""
    number = Decimal(repr(value + 0.0)).normalize()
    typed = re.search(r"(?=[.,]?[0-9])([0-9]*)[.,]?([0-9]*)", text)
    whole, fraction = typed.groups() if typed else ("", "")
    digits = (whole + fraction).lstrip("0")
    places = len(digits) - number.adjusted() - 1 if number else len(fraction)
    return Decimal(f"{number:.{max(min(places, 20), -int(number.as_tuple().exponent), 0)}f}")


def result_decimal(value: float, places: int) -> Decimal:
    return to_decimal(Fraction(str(value)), places)


def sulfur_basis(flags: int) -> Message:
    """In the words of D3338 §8.2."""
    return (
        Message("sulfur-free") if flags & Flag.SULFUR_UNKNOWN else Message("corrected for sulfur")
    )
