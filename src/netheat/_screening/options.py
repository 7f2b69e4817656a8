"""What a user can choose about screening."""

import os
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from netheat._errors import NetheatError, check_choice
from netheat._i18n import Message, Translator
from netheat._methods.precision import Uncertainties, UncertaintyChoice, choose_uncertainties
from netheat._questions import Question, Setting
from netheat._reading.options import ReadOptions, load_column_map
from netheat._screening.estimate import METHOD_CHOICES, UNIT_SYSTEMS
from netheat._screening.limits import DECISION_RULES, Limits, Spec, choose_limits

if TYPE_CHECKING:
    from netheat._store.lab import Lab

ROUNDING_CHOICES = ("half-up", "half-even")
# What `choose_options` takes.
CHOICES = (
    *("method", "units", "rounding", "spec", "spec_column", "cross_check", "column_map"),
    *("with_inputs", "with_sources", "uncertainty", "decision_rule", "energy", "quantity", "cost"),
    *(each.name for each in fields(ReadOptions)),
)


@dataclass(frozen=True)
class Options:
    translate: Translator  # words a row's problem as the door would
    method: str
    units: str
    rounding: str
    reading: ReadOptions
    limits: Limits | None
    spec_column: str | None
    cross_check: bool
    files: tuple[Path, ...]  # the settings files behind these, which no output may replace
    with_inputs: bool = False
    with_caveats: bool = False
    with_sources: bool = False
    uncertainty: Uncertainties = field(default_factory=dict)
    decision_rule: str | None = None  # by default each limit's own, or else the simple one
    energy: bool = False  # a quantity or a cost implies it
    quantity: str | None = None  # a header
    cost: str | None = None  # a header

    @property
    def lang(self) -> str:
        return self.translate.lang

    @property
    def states_uncertainty(self) -> bool:
        """U was asked for, or a verdict may rest on it."""
        limits = self.limits or Limits((), None)
        applied = (
            limits.known if self.spec_column or limits.by_fuel else filter(None, [limits.default])
        )
        return bool(self.uncertainty) or any(each.guarded(self.decision_rule) for each in applied)

    def for_lab(self, lab: "Lab") -> "Options":
        """With the profile's U for each method that was given none."""
        return replace(self, uncertainty={**lab.uncertainty, **self.uncertainty})


def choose_options(
    translate: Translator,
    *,
    method: str = "auto",
    units: str = "auto",
    rounding: str = "half-up",
    spec: Spec | None = None,
    spec_column: str | None = None,
    cross_check: bool = False,
    with_inputs: bool = False,
    with_sources: bool = False,
    uncertainty: UncertaintyChoice | None = None,
    decision_rule: str | None = None,
    energy: bool = False,
    quantity: str | None = None,
    cost: str | None = None,
    column_map: str | os.PathLike[str] | None = None,
    **reading: Any,
) -> Options:
    """Each argument has the name of its `Setting`. `reading` are the fields of `ReadOptions`."""
    check_choice("method", method, METHOD_CHOICES)
    check_choice("units", units, UNIT_SYSTEMS)
    check_choice("rounding", rounding, ROUNDING_CHOICES)
    check_choice("decision_rule", decision_rule, (None, *DECISION_RULES))
    if units == "inch-pound" and method.startswith("d4529"):
        cause = Message("D4529 has no inch-pound form")
        answers = Setting("units", "si"), Setting("method", "d3338")
        raise NetheatError(Question("unit-system", cause, *answers))
    read = ReadOptions(**{name: value for name, value in reading.items() if value is not None})
    if column_map:
        read = read.over(load_column_map(Path(column_map)))
    limits = choose_limits(spec, spec_column is not None)
    files = tuple(
        Path(each) for each in (spec, column_map) if isinstance(each, str | os.PathLike) and each
    )
    return Options(
        translate,
        method,
        units,
        rounding,
        read,
        limits,
        spec_column,
        cross_check,
        files,
        with_inputs,
        with_sources=with_sources,
        uncertainty=choose_uncertainties(uncertainty),
        decision_rule=decision_rule,
        energy=bool(energy or quantity or cost),
        quantity=quantity or None,
        cost=cost or None,
    )
