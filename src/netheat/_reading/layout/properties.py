"""Reads the rows of a certificate as the columns that they will become."""

import re
from dataclasses import dataclass, replace

from netheat._reading.layout.samples_in_rows import is_number, numbers_the_columns
from netheat._reading.layout.value_columns import Holds, ValueColumn, is_temperature
from netheat._reading.meaning.cells import is_empty
from netheat._reading.meaning.headers import Heading, is_bare, read_heading
from netheat._reading.meaning.marks import read_mark
from netheat._reading.meaning.vocabulary import fold, says, split_units
from netheat._reading.table import Column, Grid


@dataclass(frozen=True)
class _Section:
    """A heading such as "Distillation", under which a bare "10 %" is read."""

    title: str = ""
    context: str = ""  # the title with its unit and method
    method: str = ""


@dataclass(frozen=True)
class _Label:
    parts: list[str]
    details: list[str]  # units and methods
    method: str

    @property
    def text(self) -> str:
        return " ".join(self.parts)


def read_properties(
    grid: Grid,
    start: int,
    labels: tuple[int, int],
    columns: dict[int, ValueColumn],
    valued: list[int],
) -> dict[int, Column]:
    """Each row with values, read under the last heading above it."""
    properties: dict[int, Column] = {}
    section, label = _Section(), _Label([], [], "")
    for number, row in enumerate(grid[start:], start):
        own, mark = _label(row, labels, columns)
        # An input's second value, under a label that was merged down, must not be passed over.
        again = (
            number - 1 in properties
            and properties[number - 1].heading.input
            and own.details in ([], label.details)
            and any(is_number(row[at]) for at in valued)
        )
        if numbers_the_columns(row) or not (own.parts or mark or again):
            continue
        label = own if own.parts else label  # a determination goes on with the row above
        has_values = any(row[index] for index in valued)
        if has_values:
            column = _with_conditions(_column(label, section), label, section, row, columns)
            if mark:
                column = replace(
                    column, name=f"{column.name} {mark}", context=column.name, sub=mark
                )
            properties[number] = column
        if own.parts:
            section = _section_after(label, section, has_values)
    return properties


def _label(
    row: list[str], labels: tuple[int, int], columns: dict[int, ValueColumn]
) -> tuple[_Label, str]:
    """A row's label, and which determination it is if it says so."""

    def cells(*kinds: Holds) -> list[str]:
        return [
            row[at]
            for at, column in columns.items()
            if column.holds in kinds and not is_empty(row[at])
        ]

    parts, marks = (
        list(dict.fromkeys(row[index] for index in labels if row[index])),
        cells(Holds.MARKS),
    )
    if parts and (mark := read_mark(parts[-1])) and not mark.bare:
        marks.append(parts.pop())
    return _Label(parts, cells(Holds.UNIT, Holds.METHOD), " ".join(cells(Holds.METHOD))), " ".join(
        marks
    )


def _column(label: _Label, section: _Section) -> Column:
    text = label.text
    heading = replace(read_heading(" ".join([text, *label.details]), section.context), limit=0)
    name = f"{section.title} {text}".strip() if is_bare(fold(text)) else text
    method = label.method or (section.method if heading.methods else "")
    return Column(", ".join([name, *label.details]), heading, section.context, method)


def _with_conditions(
    column: Column,
    label: _Label,
    section: _Section,
    row: list[str],
    columns: dict[int, ValueColumn],
) -> Column:
    """A density's temperature, or a distillation's share, may stand in a column of its own."""
    for index, other in columns.items():
        if other.holds not in (Holds.CONDITIONS, Holds.REMARKS, Holds.SAMPLE) or not row[index]:
            continue
        stated = other.holds == Holds.CONDITIONS
        text = as_conditions(row[index], other.title) if stated else row[index]
        if lacks_temperature(column.heading):
            applies = is_temperature(text)
        else:
            applies = stated and not column.heading.role
        changed = (
            _column(replace(label, details=[*label.details, text]), section) if applies else column
        )
        if changed.heading.role and changed.heading != column.heading:
            return changed
    return column


def lacks_temperature(heading: Heading) -> bool:
    """Beside a density that states its own, a temperature is the room's, or that of the reading."""
    return heading.input == "density" and bool(
        heading.timeless or heading.obstacle or heading.role == "density_observed"
    )


def as_conditions(cell: str, title: str) -> str:
    """A bare 20 under "Temperature, °C" is 20 °C."""
    if not is_number(cell) or split_units(fold(cell))[0]:
        return cell
    return f"{cell} °F" if "F" in split_units(fold(title))[0] else f"{cell} °C"


def _section_after(label: _Label, section: _Section, has_values: bool) -> _Section:
    if is_bare(fold(label.text)):
        return section
    distilled, under_distillation = (
        says("distillation", fold(each)) for each in (label.text, section.context)
    )
    if (
        (distilled and not under_distillation)
        or len(label.parts) > 1
        or not (has_values or distilled)
    ):
        # The share in "10 % recovered" belongs to that row alone.
        title = re.sub(r"(?<![\d.,])\d{1,2} ?%|(?i:начал|initial|\bibp)", "", label.parts[0])
        return _Section(title, " ".join([title, *label.details]), label.method)
    return section
