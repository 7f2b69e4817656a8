"""Reads the rows of a certificate as the columns that they will become."""

import re
from dataclasses import dataclass, replace

from netheat._reading.cells.cell import is_empty
from netheat._reading.layout.samples_in_rows import filled, is_number, numbers_the_columns
from netheat._reading.layout.value_columns import Holds, ValueColumn, is_temperature
from netheat._reading.table import Column, Grid
from netheat._reading.words.headers import Heading, is_bare, read_heading
from netheat._reading.words.marks import read_mark
from netheat._reading.words.vocabulary import fold, says, split_units

_UNUSUAL = {"mg/kg", "F", "% by mass"}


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
    notes = _notes_on_density(grid)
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
        label = own if own.parts else label
        has_values = any(row[index] for index in valued)
        if has_values:
            column = _column(label, section)
            further = [
                *_wrapped(grid, number, labels[0], column.heading),
                *_conditions(column, row, columns, notes),
                *_units_beside(column.heading, row, columns),
            ]
            column = _completed(column, label, section, further)
            properties[number] = _marked(column, mark) if mark else column
        if own.parts:
            section = _section_after(label, section, has_values)
    return properties


def _marked(column: Column, mark: str) -> Column:
    return replace(column, name=f"{column.name} {mark}", context=column.name, sub=mark)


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

    parts = list(dict.fromkeys(row[index] for index in labels if row[index]))
    marks, method = cells(Holds.MARKS), " ".join(cells(Holds.METHOD))
    if parts and (mark := read_mark(parts[-1])) and not mark.bare:
        marks.append(parts.pop())
    return _Label(parts, cells(Holds.UNIT, Holds.METHOD), method), " ".join(marks)


def _column(label: _Label, section: _Section) -> Column:
    text = label.text
    heading = replace(read_heading(" ".join([text, *label.details]), section.context), limit=0)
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
    if heading.unit and not heading.timeless:  # it is whole, and the next row is another's
        return []
    end = below[label]
    runs_on = re.match(r"[a-zа-я(°%@]", end) and not re.search(r"^\w\)|:$", end)
    return [end] if runs_on and not says("distillation", fold(end)) else []


def _conditions(
    column: Column, row: list[str], columns: dict[int, ValueColumn], notes: list[str]
) -> list[str]:
    """A density's temperature, or a distillation's share, may stand outside the label."""
    stated = [
        as_conditions(row[at], each.title)
        for at, each in columns.items()
        if each.holds == Holds.CONDITIONS and row[at]
    ]
    if column.heading.timeless:
        remarks = [
            row[at] for at, each in columns.items() if each.holds in (Holds.REMARKS, Holds.SAMPLE)
        ]
        return [text for text in (*stated, *remarks, *notes) if is_temperature(text)]
    return [] if column.heading.role else [text for text in stated if "%" in text]


def _units_beside(heading: Heading, row: list[str], columns: dict[int, ValueColumn]) -> list[str]:
    """An unusual unit that only the limit or a remark states, as in "15 mg/kg max"."""
    if not heading.input or heading.unit or heading.timeless:
        return []
    texts = [
        row[at]
        for at, each in columns.items()
        if each.holds == Holds.LIMIT
        or (each.holds == Holds.REMARKS and not re.search(r"\d", row[at]))
    ]
    units = {unit for text in texts for unit in split_units(fold(text))[0]}
    usual = "% by volume" if heading.input == "aromatics" else "% by mass"
    if units & {usual, "C"}:
        return []
    return [", ".join(sorted(units & _UNUSUAL))] if units & _UNUSUAL else []


def _notes_on_density(grid: Grid) -> list[str]:
    """The temperature in a footnote such as "* Density measured at 20 °C"."""
    lone = [row[places[0]] for row in grid if len(places := filled(row)) == 1]
    notes = [
        text for text in lone if read_heading(text).input == "density" and not text.endswith(":")
    ]
    return [
        found[0]
        for text in notes
        if (found := re.search(r"(?i)(\bat|при|@|\bк|\bto) ?\d[\d.,]* ?°? ?[CСF]\b", text))
    ]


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
