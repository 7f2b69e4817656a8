"""What was understood of a table, from what the computation did with its columns."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from netheat._i18n import Message, joined
from netheat._methods.catalog import LABELS, OPTIONAL, OWN_UNIT, UNIT_NAMES, UNITS, target_form
from netheat._reading.meaning.binding import Binding
from netheat._reading.meaning.reading import SCALED_UNITS
from netheat._reading.table import Table
from netheat._screening.estimate import Estimates


class Use(NamedTuple):
    """One way in which some of a column's cells entered a formula."""

    column: int
    form: str
    written_in: str  # the unit that they were scaled from, if any
    target: str


class Choice(NamedTuple):
    role: str  # as `columns=` takes it
    label: Message
    column: int | None
    unit: object = ""
    conversion: object = ""


@dataclass
class Understanding:
    source: str
    description: Message
    names: list[str]
    choices: list[Choice]

    def rows(self) -> list[list[object]]:
        """For a table, the header first."""
        return [
            [Message("Input"), Message("Column"), Message("Unit"), Message("Conversion")],
            *(
                [label, "—" if column is None else self.names[column], unit, conversion]
                for _, label, column, unit, conversion in self.choices
            ),
        ]


def uses_of(estimates: Estimates) -> set[Use]:
    uses, in_btu = set(), estimates.in_btu
    systems = [(False, ~in_btu), *[(True, in_btu)] * bool(in_btu.any())]
    for reading, used in zip(estimates.readings, estimates.used, strict=True):
        for system, rows in systems:
            rows = rows & used & (reading.faults == 0)
            codes = [0] if rows.any() else []
            if reading.scaled_from.any():
                codes = np.flatnonzero(np.bincount(reading.scaled_from[rows])).tolist()
            target = target_form(reading.form, system)
            uses |= {Use(reading.column, reading.form, SCALED_UNITS[at], target) for at in codes}
    return uses


def understand(source: str, table: Table, binding: Binding, uses: Collection[Use]) -> Understanding:
    names = [column.name for column in table.columns]
    return Understanding(source, table.description, names, list(_choices(table, binding, uses)))


def _choices(table: Table, binding: Binding, uses: Collection[Use]) -> Iterator[Choice]:
    if "sample" in binding.others and not table.transposed:
        yield Choice("sample", Message("Sample"), binding.others["sample"])
    for taken in binding.inputs:
        own = sorted(use for use in uses if use.column == taken.index)
        for form in dict.fromkeys(use.form for use in own):
            yield _input_choice([use for use in own if use.form == form])
        if not own:
            unused = Message("used in no row")
            yield Choice(
                taken.form, LABELS[taken.form], taken.index, UNIT_NAMES[taken.unit], unused
            )
    if all(taken.form != OPTIONAL for taken in binding.inputs):
        absent = Message("none given: results are sulfur-free")
        yield Choice(OPTIONAL, LABELS[OPTIONAL], None, "", absent)
    if reported := binding.reported:
        unit = UNIT_NAMES.get(reported.heading.unit or "", "")
        yield Choice("reported", Message("Reported net heat"), reported.index, unit)
    if (column := binding.others.get("aromatics_method")) is not None:
        yield Choice("aromatics_method", Message("Aromatics method"), column)


def _input_choice(uses: Sequence[Use]) -> Choice:
    """The uses of one column in one form."""
    form = uses[0].form
    units = dict.fromkeys(UNIT_NAMES[use.written_in or OWN_UNIT[form]] for use in uses)
    scaled = [Message("to {unit}", unit=UNITS[form]) for use in uses if use.written_in]
    converted = [_conversion(use.target) for use in uses if use.target != form]
    steps: object = joined(dict.fromkeys(scaled + converted))
    if converted and len(converted) < len(uses):
        steps = Message("{text}, in some rows", text=steps)
    return Choice(form, LABELS[form], uses[0].column, joined(units), steps)


def _conversion(target: str) -> Message:
    special = {"aromatics": Message("× 25/26.5"), "density": Message("to density at 15 °C")}
    return special.get(target) or Message("to {unit}", unit=UNITS[target])
