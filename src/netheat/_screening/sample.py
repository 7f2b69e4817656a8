"""One sample, with everything that a person is told about it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from netheat._i18n import Message
from netheat._methods.catalog import INPUT_OF, TEST_OF, target_form
from netheat._methods.constants import BTU_LB, Formula
from netheat._methods.flags import Flag
from netheat._methods.reference import to_decimal
from netheat._reading.meaning.cells import Cell
from netheat._screening.estimate import SLOTS, Estimates
from netheat._screening.limits import Limit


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
    measured: list[Measured] = field(default_factory=list)
    inputs: list[Fraction | None] = field(default_factory=list)  # as the formula takes them
    net_heat: Decimal | None = None
    sulfur_free: Decimal | None = None
    volumetric: Decimal | None = None
    problem: object = None
    limit: Limit | None = None
    details: dict[str, object] = field(default_factory=dict)

    @property
    def passes(self) -> bool | None:
        if self.limit is None or self.net_heat is None:
            return None
        return self.net_heat >= self.limit.least(self.formula.unit)

    def target_form(self, measured: Measured) -> str:
        return target_form(measured.form, self.formula.unit == BTU_LB)

    def converted(self, measured: Measured) -> Fraction:
        value = self.inputs[SLOTS[measured.input][0]] or Fraction(0)
        return value * self.formula.aromatics_factor if measured.input == "aromatics" else value


def sample_at(
    estimates: Estimates, row: int, cells: Mapping[int, Cell], methods: Mapping[int, str]
) -> Sample:
    """`cells` and `methods` are the row's, by column."""
    formula = estimates.formula(row)
    sample = Sample(formula, estimates.rounding, Flag(int(estimates.flags[row])))
    if sample.flags & Flag.UNUSABLE:
        return sample
    for reading, used in zip(estimates.readings, estimates.used, strict=True):
        if used[row]:
            cell, method = cells[reading.column], methods.get(reading.column, "")
            assert cell.value is not None
            sample.measured.append(
                Measured(reading.form, cell.value, cell.censored, cell.written_in, method)
            )
    sample.measured.sort(key=lambda measured: list(INPUT_OF).index(measured.form))
    sample.inputs = estimates.exact_inputs(row)
    sample.net_heat = result_decimal(estimates.net_heat[row], formula.places)
    sample.sulfur_free = result_decimal(estimates.sulfur_free[row], formula.places)
    if formula.method != "d3338":
        sample.volumetric = result_decimal(estimates.volumetric[row], formula.places)
    return sample


def result_decimal(value: float, places: int) -> Decimal:
    return to_decimal(Fraction(str(value)), places)


def sulfur_basis(flags: int) -> Message:
    """In the words of D3338 §8.2."""
    return (
        Message("sulfur-free") if flags & Flag.SULFUR_UNKNOWN else Message("corrected for sulfur")
    )
