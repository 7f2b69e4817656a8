"""One sample, with everything that a person is told about it."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING

from netheat._i18n import LANGUAGES, Message, Translator, Worded, joined, located
from netheat._methods.catalog import (
    INPUT_OF,
    LABELS,
    TEST_LABELS,
    TEST_OF,
    UNIT_NAMES,
    density_label,
    target_form,
)
from netheat._methods.constants import BTU_LB, MJ_KG, Formula
from netheat._methods.flags import Flag
from netheat._methods.precision import Uncertainties, Uncertainty
from netheat._methods.reference import to_decimal
from netheat._questions import questions_in
from netheat._reading.cells.cell import not_detected
from netheat._reading.cells.reading import SCALED_UNITS, Reading
from netheat._screening.estimate import SLOTS, Estimates
from netheat._screening.limits import Limit
from netheat._screening.problems import Problem
from netheat._screening.repeatability import Determination, determinations_at, shares_inputs
from netheat._screening.verdict import Verdict, Verdicts, stated_uncertainty

if TYPE_CHECKING:  # it loads polars, which `calc` must not wait for
    from netheat._screening.sources import Used

_NUMBER = re.compile(r"(?=[.,]?[0-9])([0-9]*)[.,]?([0-9]*)")


@dataclass(frozen=True)
class Measured:
    """An input as it was given, in its form's own unit."""

    form: str
    value: Decimal
    censored: bool
    written_in: str
    method: str = ""
    shown: Decimal | None = None  # where its sheet hides some of its digits
    words: str = ""  # such as «отсутствие», where they stand for 0
    temperature: Decimal | None = None  # °C, of an observed density
    averaged: int = 0  # how many determinations it is the mean of, if netheat took the mean
    typed: str = ""  # its cell

    @property
    def input(self) -> str:
        return INPUT_OF[self.form]

    @property
    def label(self) -> Message:
        return LABELS[self.form] if self.temperature is None else density_label(self.temperature)

    @property
    def test(self) -> str:
        return TEST_OF[self.input]


@dataclass
class Sample:
    formula: Formula
    rounding: str
    flags: Flag
    place: int = 1  # among all the samples of its files, usable or not
    source: str = ""  # the name of its file; empty if it was typed in
    measured: list[Measured] = field(default_factory=list)
    inputs: list[Fraction | None] = field(default_factory=list)  # as the formula takes them
    net_heat: Decimal | None = None
    sulfur_free: Decimal | None = None
    volumetric: Decimal | None = None
    determinations: list[Determination] = field(default_factory=list)  # none, or two and more
    shares_inputs: bool = False  # some input serves more than one of them
    problem: object = None
    cause: object = None  # the problem, less its remedy
    doubts: list[Message] = field(default_factory=list)  # why it is flagged SUSPECT_INPUT
    uncertainty: Uncertainty | None = None
    verdict: Verdict | None = None
    withheld: Message | None = None  # why a report draws no conclusion
    difference: Decimal | None = None  # the result minus the file's own net heat
    heat_unit: str = MJ_KG  # that in which an SI result is printed
    details: dict[str, object] = field(default_factory=dict)  # by role, or the lab's own label
    named: bool = False  # False also if a batch or a tank stands in for its name
    columns: dict[str, object] = field(default_factory=dict)  # its row, by header
    sources: list["Used"] = field(default_factory=list)  # where its values stand, if asked for

    @property
    def void(self) -> bool:
        """Its status says that the row does not count, or may not."""
        return any(each.code == "status" for each in questions_in(self.problem))

    @property
    def unit(self) -> str:
        return BTU_LB if self.formula.unit == BTU_LB else self.heat_unit

    def in_unit(self, value: Decimal | None) -> Decimal | None:
        """A value in the formula's unit, as it is printed."""
        return value.scaleb(3) if value is not None and self.unit == "kJ/kg" else value

    def amount(self, value: Decimal | None) -> Message:
        return amount(self.in_unit(value), self.unit)

    @property
    def norm(self) -> Decimal | None:
        return self.in_unit(self.limit.least(self.formula.unit)) if self.limit else None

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
    shown: Callable[[str], str],
    stated: Uncertainties,
) -> Sample:
    """`cells` and `methods` are the row's, by column."""
    formula = estimates.formula(row)
    sample = Sample(formula, estimates.rounding, Flag(int(estimates.flags[row])))
    if sample.flags & Flag.UNUSABLE:
        return sample
    sample.measured = [
        _measured(reading, row, cells[reading.column], methods.get(reading.column, ""), shown)
        for reading, used in zip(estimates.readings, estimates.used, strict=True)
        if used[row]
    ]
    sample.measured.sort(key=lambda measured: list(INPUT_OF).index(measured.form))
    sample.inputs = estimates.exact_inputs(row)
    sample.net_heat, sample.sulfur_free, sample.volumetric = estimates.results(row)
    sample.determinations = determinations_at(estimates, row)
    sample.shares_inputs = shares_inputs(estimates, row)
    sample.verdict = verdicts.at(row, formula) if verdicts else None
    guarded = bool(verdicts and verdicts.guarded[row])
    sample.uncertainty = stated_uncertainty(formula, stated, sample.flags, guarded)
    return sample


def doubts_at(estimates: Estimates, doubts: Sequence[Problem], row: int) -> list[Message]:
    """By the names of the tests, which mean more to a customer than a file's headers."""
    tests = {each.column: TEST_LABELS[TEST_OF[INPUT_OF[each.form]]] for each in estimates.readings}
    return [
        located(joined(dict.fromkeys(tests[at] for at in columns), "; "), without_remedy(cause))
        for rows, columns, cause in doubts
        if rows[row]
    ]


@lru_cache(maxsize=256)
def without_remedy(cause: Message) -> Message:
    """The remedy is for the user, not for the customer. A test holds causes to "cause; remedy"."""
    return joined([Worded({lang: Translator(lang)(cause).split("; ")[0] for lang in LANGUAGES})])


def _measured(
    reading: Reading, row: int, text: str, method: str, show: Callable[[str], str]
) -> Measured:
    shown = show(text)
    number, averaged = Decimal(repr(float(reading.values[row]) + 0.0)), int(reading.averaged[row])
    own_places = max(-int(number.normalize().as_tuple().exponent), 0)
    # A mean gets one place more than its determinations.
    printed = _places(number, text, shown) + bool(averaged)
    hidden = (averaged or shown != text) and printed < own_places
    degrees = None if reading.temperature is None else float(reading.temperature[row])
    return Measured(
        reading.form,
        Decimal(f"{number:.{max(own_places, _places(number, text, text))}f}"),
        bool(reading.censored[row]),
        SCALED_UNITS[reading.scaled_from[row]],
        method,
        to_decimal(Fraction(number), printed) if hidden else None,
        " ".join(text.split()) if reading.censored[row] and not_detected(text) else "",
        None if degrees is None else Decimal(f"{degrees + 0.0:g}"),
        averaged,
        text,
    )


def _places(value: Decimal, text: str, shown: str) -> int:
    """The decimals that a cell shows, in the unit of `value`, which may not be its own."""
    stored, visible = _NUMBER.search(text), _NUMBER.search(shown)
    if not (stored and visible):
        return 0
    typed = Decimal(stored[0].replace(",", "."))
    scale = round(abs(value / typed).log10()) if value and typed else 0
    return min(max(len(visible[2]) - scale, 0), 20)


def amount(value: object, unit: str) -> Message:
    return Message("{value} {unit}", value=value, unit=UNIT_NAMES[unit])


def result_decimal(value: float, places: int) -> Decimal:
    return to_decimal(Fraction(str(value)), places)


def sulfur_basis(flags: int) -> Message:
    """In the words of D3338 §8.2."""
    return (
        Message("sulfur-free") if flags & Flag.SULFUR_UNKNOWN else Message("corrected for sulfur")
    )
