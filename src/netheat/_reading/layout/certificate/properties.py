"""Reads the rows of a certificate as the columns that they will become."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from netheat._reading.cells.cell import is_empty
from netheat._reading.formats.grid import STROKE, unstruck
from netheat._reading.layout.certificate.value_columns import ValueColumn
from netheat._reading.layout.roles import Role, as_conditions, is_temperature
from netheat._reading.layout.samples_in_rows import filled, is_number, numbers_the_columns
from netheat._reading.table import Column, Grid
from netheat._reading.words.designations import reads_as_method
from netheat._reading.words.headers import Heading, is_bare, read_heading
from netheat._reading.words.marks import read_mark
from netheat._reading.words.phrases import as_pattern, is_one_of, lexicon, says, says_only
from netheat._reading.words.tokens import fold, tokens
from netheat._reading.words.units import split_units

_OTHER = "other_product layout.component"
_UNUSUAL = {"mg/kg", "F", "% by mass"}


class Property(NamedTuple):
    column: Column
    label: tuple[str, ...] = ()  # as it is worded, the heading over it first
    absent: bool = False  # its result is left blank, or struck out


@dataclass(frozen=True)
class _Section:
    """A heading such as "Distillation", under which a bare "10 %" is read."""

    title: str = ""
    context: str = ""  # the title with its unit and method
    method: str = ""
    item: str = ""  # its number in the table, if it has one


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
) -> dict[int, Property]:
    """Each row with values, and each input's without, read under the last heading above it."""
    properties: dict[int, Property] = {}
    section, label = _caption(grid[:start]), _Label([], [], "")
    places = {role: [at for at in columns if columns[at].role == role] for role in Role}
    for number, row in enumerate(grid[start:], start):
        is_struck = any(STROKE in row[at] for at in valued)
        row = list(map(unstruck, row)) if is_struck else row
        own, mark = _label(row, labels, places)
        if says("layout.again", own.text) and says_only("layout.again rows.ditto", own.text):
            own = _Label([], [], "")
        # An input's second value, under a label that was merged down, must not be passed over.
        again = (
            number - 1 in properties
            and properties[number - 1].column.heading.input
            and own.details in ([], label.details)
            and any(is_number(row[at]) for at in valued)
        )
        if not (own.parts or mark or again) or numbers_the_columns(row):
            continue
        label, item = own if own.parts else label, "".join(row[: labels[0]][:1])
        has_values = any(row[index] for index in valued)
        if item not in ("", section.item) and section.item and is_other_product(section.title):
            section = _Section()
        column = _column(label, section)
        if has_values or (column.heading.input and len(filled(row)) > 1):
            further = [
                *_wrapped(grid, number, labels[0], column.heading),
                *_conditions(column.heading, row, columns),
                *_units_beside(column.heading, row, places),
            ]
            column = _completed(column, label, section, further)
            # A heading is left standing until the next, but heads only rows that need one.
            under = is_bare(label.text) or not label.text[:1].isupper() or column.heading.leftover
            properties[number] = Property(
                _marked(column, mark) if mark else column,
                tuple(filter(None, (section.title * bool(under), *label.parts))),
                absent=is_struck or not has_values,
            )
        if own.parts:
            section = _section_after(label, section, item, has_values=has_values)
    return properties


def _caption(top: Grid) -> _Section:
    """A table of a distillation alone is headed by the line above it."""
    lone = ["".join(row) for row in top[-4:] if len(filled(row)) == 1][-1:]
    return next(
        (_Section(text, text) for text in lone if says("quantity.distillation simulated", text)),
        _Section(),
    )


def is_other_product(caption: str) -> bool:
    """Whether a heading is about a diesel or an additive, say, and not a fuel that holds one."""
    if caption[:1].islower():
        return False  # the end of a label that wraps
    if not says(_OTHER, caption) or says("layout.contains", caption):
        return False
    found = lexicon(f"{_OTHER} layout.this_fuel").split(tokens(caption))
    return "layout.this_fuel" not in next(each.names for each in found if each.names)


def _marked(column: Column, mark: str) -> Column:
    return replace(column, name=f"{column.name} {mark}", context=column.name, sub=mark)


def _label(
    row: list[str], labels: tuple[int, int], places: dict[Role, list[int]]
) -> tuple[_Label, str]:
    """A row's label, and which determination it is if it says so."""

    def cells(indexes: list[int]) -> list[str]:
        return [row[at] for at in indexes if not is_empty(row[at])]

    parts = list(dict.fromkeys(row[index] for index in labels if row[index]))
    marks, method = (
        cells(places[Role.MARK]),
        " ".join(filter(reads_as_method, cells(places[Role.METHOD]))),
    )
    if parts and (mark := read_mark(parts[-1])) and not mark.bare:
        marks.append(parts.pop())
    details = cells(sorted(places[Role.UNIT] + places[Role.METHOD]))
    return _Label(parts, details, method), " ".join(marks)


def _column(label: _Label, section: _Section) -> Column:
    text = label.text
    # In a PDF with no rules, the next section's caption may cling to the label above it.
    first, _, last = text.rpartition("\n")
    own = first if first and last.isupper() and is_one_of("layout.section", last) else text
    heading = replace(read_heading(" ".join([own, *label.details]), section.context), limit=0)
    if heading.role and is_other_product(section.title):
        heading = replace(heading, leftover=section.title)
    name = f"{section.title} {text}".strip() if is_bare(fold(text)) else text
    method = label.method or (section.method if heading.methods else "")
    return Column(", ".join([name, *label.details]), heading, section.context, method)


def _completed(column: Column, label: _Label, section: _Section, further: list[str]) -> Column:
    """With the first of these texts that changes the sense of the label, if any does."""
    others = (_column(replace(label, details=[*label.details, text]), section) for text in further)
    return next((other for other in others if other.heading != column.heading), column)


def _wrapped(grid: Grid, number: int, label: int, heading: Heading) -> list[str]:
    """The end of a label, if that runs on alone in the next row: «Сера», «мг/кг»."""
    text, below = grid[number][label], grid[number + 1] if number + 1 < len(grid) else []
    if filled(below) != [label] or not re.search(r"^\W*(\w\) )?[A-ZА-Я\d]", text):
        return []
    end = below[label]
    if heading.unit and not heading.timeless and not says(_OTHER, end):
        return []  # it is whole, and the next row is another's
    runs_on = re.match(r"[a-zа-я(°%@]", end) and not re.search(r"^\w\)|:$", end)
    return [end] if runs_on and not says("quantity.distillation", end) else []


def _conditions(heading: Heading, row: list[str], columns: dict[int, ValueColumn]) -> list[str]:
    """A density's temperature, or a distillation's share, may stand outside the label."""
    stated = [
        as_conditions(row[at], each.title)
        for at, each in columns.items()
        if each.role == Role.CONDITIONS and row[at]
    ]
    if heading.timeless:
        remarks = [row[at] for at in columns if columns[at].role in (Role.REMARK, Role.UNKNOWN)]
        return list(filter(is_temperature, (*stated, *remarks)))
    return [] if heading.role else [text for text in stated if "%" in text]


def _units_beside(heading: Heading, row: list[str], places: dict[Role, list[int]]) -> list[str]:
    """An unusual unit that only the limit or a remark states, as in "15 mg/kg max"."""
    if not heading.input or heading.unit or heading.timeless:
        return []
    texts = [row[at] for at in places[Role.LIMIT]]
    texts += [row[at] for at in places[Role.REMARK] if not re.search(r"\d", row[at])]
    units = {unit for text in texts for unit in split_units(fold(text))[0]}
    usual = "% by volume" if heading.input == "aromatics" else "% by mass"
    if units & {usual, "C"}:
        return []
    return [", ".join(sorted(units & _UNUSUAL))] if units & _UNUSUAL else []


def _section_after(label: _Label, section: _Section, item: str, *, has_values: bool) -> _Section:
    if is_bare(fold(label.text)):
        return section
    distilled, under_distillation = (
        says("quantity.distillation", each) for each in (label.text, section.context)
    )
    # A simulated distillation may stand next to the true one. A point with no result heads neither.
    is_point = says("layout.ends", label.text) or re.search(r"\d ?%", label.text)
    turns = says("simulated", " ".join([label.text, *label.details])) != says(
        "simulated", section.context
    )
    heads = not has_values and (not distilled or (turns and not is_point))
    if heads or (distilled and not under_distillation) or len(label.parts) > 1:
        # The share in "10 % recovered" belongs to that row alone.
        title = re.sub(r"(?<![\d.,])\d{1,2} ?%", "", label.parts[0])
        title = re.sub(f"(?i){as_pattern('layout.initial')}", "", title)
        return _Section(title, " ".join([title, *label.details]), label.method, item)
    return section
