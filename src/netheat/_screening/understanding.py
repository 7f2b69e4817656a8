"""What was understood of a table, from what the computation did with its columns."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from netheat._i18n import Message, joined, located, quoted
from netheat._methods.catalog import (
    LABELS,
    OPTIONAL,
    OWN_UNIT,
    UNIT_NAMES,
    UNITS,
    density_label,
    target_form,
)
from netheat._reading.cells.reading import SCALED_UNITS
from netheat._reading.resolve.binding import Binding
from netheat._reading.resolve.survey import InputColumn
from netheat._reading.table import Table, as_text
from netheat._reading.words.details import DETAIL_LABELS, DETAIL_ROLES, PROTOCOL_LABELS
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
    found: object = ""  # shown in place of a header that the file does not have


@dataclass
class Understanding:
    source: str
    description: Message
    names: list[str]
    choices: list[Choice]
    alike: int = 0  # further tables that read the same

    @property
    def kind(self) -> object:
        """What tables have in common if their inputs stand under the same labels."""
        inputs = [
            (each.role, None if each.column is None else self.names[each.column])
            for each in self.choices
            if each.role not in DETAIL_ROLES
        ]
        return self.description, frozenset(inputs)

    @property
    def title(self) -> Message:
        more = Message("{first} and {more} more like it", first=self.source, more=self.alike)
        return located(more if self.alike else self.source, self.description)

    def rows(self) -> list[list[object]]:
        """For a table, the header first."""
        return [
            [Message("Input"), Message("Column"), Message("Unit"), Message("Conversion")],
            *(
                [label, found or ("—" if column is None else self.names[column]), unit, conversion]
                for _, label, column, unit, conversion, found in self.choices
            ),
        ]


def by_kind(understood: Iterable[Understanding]) -> list[Understanding]:
    """The first of each kind, which stands for the others."""
    kinds: dict[object, Understanding] = {}
    for each in understood:
        first = kinds.setdefault(each.kind, replace(each, alike=-1))
        first.alike += each.alike + 1
    return list(kinds.values())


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
    shown = set()
    for role, label in (DETAIL_LABELS | PROTOCOL_LABELS).items():
        column = binding.others.get(role)
        if column is not None and column not in shown:
            shown.add(column)
            if table.columns[column].header != "":
                yield Choice(role, label, column)
            elif names := [
                text for text in as_text(table.head[:, column]).unique(maintain_order=True) if text
            ]:
                # From a title block or a row of names, for which the file has no header.
                yield Choice(
                    role,
                    label,
                    column,
                    found=joined([quoted(names[0], 40), *"…" * (len(names) > 1)]),
                )
    for taken in binding.inputs:
        own = sorted(use for use in uses if use.column == taken.index)
        for form in dict.fromkeys(use.form for use in own):
            yield _input_choice([use for use in own if use.form == form], taken)
        if not own:
            unused = Message("used in no row")
            yield Choice(
                taken.form, LABELS[taken.form], taken.index, UNIT_NAMES[taken.unit], unused
            )
        if taken.temperatures is not None:
            role = "density_temperature"
            yield Choice(
                role, LABELS[role], taken.temperatures, UNIT_NAMES[taken.temperature_scale]
            )
        if taken.signs is not None:
            yield Choice(f"{taken.input}_qualifier", Message("Its sign, < or >"), taken.signs)
    if all(taken.form != OPTIONAL for taken in binding.inputs):
        absent = Message("none given: results are sulfur-free")
        yield Choice(OPTIONAL, LABELS[OPTIONAL], None, "", absent)
    if reported := binding.reported:
        unit = UNIT_NAMES.get(reported.heading.unit or "", "")
        yield Choice("reported", Message("Reported net heat"), reported.index, unit)
    if (column := binding.others.get("aromatics_method")) is not None:
        yield Choice("aromatics_method", Message("Aromatics method"), column)


def _input_choice(uses: Sequence[Use], taken: InputColumn) -> Choice:
    """The uses of one column in one form."""
    form = uses[0].form
    units = dict.fromkeys(UNIT_NAMES[use.written_in or OWN_UNIT[form]] for use in uses)
    scaled = [Message("to {unit}", unit=UNITS[form]) for use in uses if use.written_in]
    converted = [_conversion(use.target) for use in uses if use.target != form]
    count = len(taken.parallels) * (not (taken.is_stated_mean or taken.repeated))
    mean = [Message("mean of {count} columns", count=count)] * bool(count)
    steps: object = joined(dict.fromkeys(mean + scaled + converted))
    if converted and len(converted) < len(uses):
        steps = Message("{text}, in some rows", text=steps)
    label, degrees = LABELS[form], taken.heading.temperature
    if form == "density_observed" and degrees is not None and taken.temperatures is None:
        label = density_label(degrees)
    return Choice(form, label, uses[0].column, joined(units), steps)


def _conversion(target: str) -> Message:
    special = {"aromatics": Message("× 25/26.5"), "density": Message("to density at 15 °C")}
    return special.get(target) or Message("to {unit}", unit=UNITS[target])
