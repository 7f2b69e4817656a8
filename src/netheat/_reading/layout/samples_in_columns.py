"""Tables with one property a row and samples in columns: a паспорт, a certificate, an assay."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from netheat._errors import NetheatError
from netheat._i18n import Message, joined, located, quoted
from netheat._notices import Notices, line
from netheat._reading import ceilings
from netheat._reading.layout.samples_in_rows import (
    filled,
    inputs_of,
    is_complete,
    is_number,
    numbers_the_columns,
)
from netheat._reading.meaning.cells import is_empty
from netheat._reading.meaning.designations import designations
from netheat._reading.meaning.headers import is_bare, read_heading
from netheat._reading.meaning.vocabulary import (
    fold,
    folded_pattern,
    pattern,
    says,
    section,
    split_units,
)
from netheat._reading.table import Column, Grid, Table, in_memory, text_frame, unique_names

_LABEL_COLUMNS_SEARCHED = 6


@dataclass(frozen=True)
class ColumnLayout:
    header_rows: list[int]
    properties: dict[int, Column]  # by row
    samples: dict[int, str]  # by column; the name may be empty
    set_aside: list[str]  # headers of the columns that hold limits and remarks
    inputs: frozenset[str]


def find_columns_layout(grid: Grid, expected: Sequence[str]) -> ColumnLayout | None:
    grid = grid[: ceilings.MOST_PROPERTIES + 1]
    used = sorted({index for row in grid for index in filled(row)})
    if len(used) < 2:
        return None
    grid = [[cell.strip() for cell in row] + [""] * (used[-1] + 1 - len(row)) for row in grid]
    layout = _labels_on_left(grid, used, expected)
    if layout and is_complete(layout.inputs):
        return layout
    last = used[-1]
    mirrored = [row[last::-1] for row in grid]
    other = _labels_on_left(mirrored, [last - index for index in reversed(used)], expected)
    if other is None or not is_complete(other.inputs):
        return layout
    return replace(other, samples={last - at: name for at, name in reversed(other.samples.items())})


def _labels_on_left(grid: Grid, used: list[int], expected: Sequence[str]) -> ColumnLayout | None:
    wanted = set(map(fold, expected))
    best = None
    for position, label in enumerate(used[:-1][:_LABEL_COLUMNS_SEARCHED]):
        marks = [
            index
            for index, row in enumerate(grid)
            if row[label] and (read_heading(row[label]).input or fold(row[label]) in wanted)
            if any(map(is_number, row[label + 1 :]))
        ]
        # The label may go on in the next column: "Distillation" in one, "10 %" in the other.
        for last in used[position : position + 2] if marks else ():
            layout = _layout(
                grid, [index for index in used if index > last], label, last, marks, expected
            )
            if best is None or len(layout.inputs) > len(best.inputs):
                best = layout
    return best


def _layout(
    grid: Grid, others: list[int], label: int, last: int, marks: list[int], expected: Sequence[str]
) -> ColumnLayout:
    header_rows = _header_rows(grid, label, others, marks[0])
    beside = [index for index in range(label) if any(row[index] for row in grid)]
    titles, kinds = {}, {}
    for index in beside + others:
        titles[index] = " ".join(
            dict.fromkeys(grid[row][index] for row in header_rows if grid[row][index])
        )
        kinds[index] = _kind(fold(titles[index]), [grid[row][index] for row in marks])
    _extend_limits(grid, header_rows, others, kinds)
    # Beside a column called "Result", one called by a grade's name holds that grade's limits.
    has_result = any(kinds[index] == "result" and _is_generic(titles[index]) for index in others)
    chosen = [
        index
        for index in others
        if kinds[index] == "result"
        or (kinds[index] == "sample" and (not has_result or says("sample", fold(titles[index]))))
    ]
    samples = {index: "" if _is_generic(titles[index]) else titles[index] for index in chosen}
    qualifiers = {index: kind for index, kind in kinds.items() if kind in ("unit", "method")}

    start = header_rows[-1] + 1 if header_rows else 0
    properties = _properties(grid, start, (label, last), qualifiers, list(samples) or others)
    naming = [row for row in properties if _is_detail("sample", grid[row][label])]
    if naming and not any(samples.values()):
        samples = {index: grid[naming[0]][index] for index in samples}
        header_rows.append(naming[0])
        del properties[naming[0]]
    set_aside = [
        titles[i] for i in others if i not in samples and i not in qualifiers and titles[i]
    ]
    inputs = inputs_of(list(properties.values()), expected)
    return ColumnLayout(header_rows, properties, samples, set_aside, inputs)


def _properties(
    grid: Grid, start: int, labels: tuple[int, int], qualifiers: dict[int, str], samples: list[int]
) -> dict[int, Column]:
    """Each row with values, read under the last heading above it."""
    properties, title, context, method_above = {}, "", "", ""
    for number, row in enumerate(grid[start:], start):
        parts = list(dict.fromkeys(row[index] for index in labels if row[index]))
        if not parts or numbers_the_columns(row):
            continue
        text = " ".join(parts)
        details = [row[index] for index in qualifiers if not is_empty(row[index])]
        method = " ".join(
            row[at] for at, kind in qualifiers.items() if kind == "method" and not is_empty(row[at])
        )
        bare, has_values = is_bare(fold(text)), any(row[index] for index in samples)
        if has_values:
            heading = replace(read_heading(" ".join([text, *details]), context), limit=0)
            name = f"{title} {text}".strip() if bare else text
            properties[number] = Column(
                ", ".join([name, *details]),
                heading,
                context,
                method or (method_above if heading.methods else ""),
            )
        if bare:
            continue
        distilled, under_distillation = (
            says("distillation", fold(each)) for each in (text, context)
        )
        if (
            (distilled and not under_distillation)
            or len(parts) > 1
            or not (has_values or distilled)
        ):
            # The share in "10 % recovered" belongs to that row alone.
            title = re.sub(r"(?<![\d.,])\d{1,2} ?%|(?i:начал|initial|\bibp)", "", parts[0])
            context, method_above = " ".join([title, *details]), method
    return properties


def _header_rows(grid: Grid, label: int, others: list[int], first_input: int) -> list[int]:
    """The row that names the columns, and any that go on with it. A list of pairs has none."""
    candidates = [row for row in range(first_input) if any(grid[row][index] for index in others)]
    labelled = [row for row in candidates if says("property", fold(grid[row][label]))]
    named = [row for row in candidates if _is_detail("sample", grid[row][label])]
    if labelled or named:
        first = labelled[-1] if labelled else named[0]
    elif len(others) > 1 and candidates:
        first = max(candidates, key=lambda row: sum(bool(grid[row][index]) for index in others))
    else:
        worded = [
            row
            for row in candidates
            if not is_number(grid[row][others[0]]) and not grid[row][label]
        ]
        return worded[-1:]
    rows = [first]
    for row in range(first + 1, first_input):
        if grid[row][label] not in ("", grid[first][label]) and not numbers_the_columns(grid[row]):
            break
        if not numbers_the_columns(grid[row]) and filled(grid[row]):
            rows.append(row)
    return rows


def _is_detail(role: str, text: str) -> bool:
    folded = fold(text).rstrip(":")
    return any(folded_pattern(source).search(folded) for source in section("details")[role])


def _is_generic(title: str) -> bool:
    """Whether a title only says "result", and so names no sample."""
    folded = fold(title)
    return says("result", folded) and not re.search(r"\d|\b\w$", folded)


def _is_unit(folded: str) -> bool:
    units, rest = split_units(folded)
    return bool(units) and not re.search(r"\w", rest)


def _kind(title: str, cells: list[str]) -> str:
    """What a column holds, from its folded title and its cells in the rows of inputs."""
    given = [fold(cell) for cell in cells if not is_empty(cell)]

    def mostly(count: int) -> bool:
        return count * 2 > len(given)

    if not title and not given:
        return "empty"
    if says("limit", title) or says("bound", title):
        return "limit"
    numeric = mostly(sum(map(is_number, given)))
    if (says("method", title) and not numeric) or mostly(sum(map(bool, map(designations, given)))):
        return "method"
    if (says("unit", title) and not numeric) or mostly(sum(map(_is_unit, given))):
        return "unit"
    if says("result", title) and not pattern("decoys", "any").search(title.partition("±")[0]):
        return "result"
    limits = sum(says("limit", c) or says("bound", c) or says("span", c) for c in given)
    if says("document", title) or mostly(limits) or (numeric and says("method", title)):
        return "limit"
    if says("aside", title) or says("ordinal", title) or pattern("decoys", "any").search(title):
        return "aside"
    return "sample"


def _extend_limits(
    grid: Grid, header_rows: list[int], others: list[int], kinds: dict[int, str]
) -> None:
    """A heading such as "Норма" covers the columns that start beneath it, one for each grade."""
    for left, index in pairwise(others):
        under_neighbour = len(header_rows) > 1 and not grid[header_rows[0]][index]
        if (
            not under_neighbour
            or kinds[index] != "sample"
            or kinds[left] not in ("limit", "result")
        ):
            continue
        if grid[header_rows[-1]][left] not in ("", grid[header_rows[0]][left]):
            kinds[index] = kinds[left]


def transpose(
    grid: Grid, lines: Sequence[int], layout: ColumnLayout, description: Message, *, delimited: bool
) -> Table:
    if len(grid) > ceilings.MOST_PROPERTIES:
        raise NetheatError(
            Message(
                "the samples seem to be in columns, but there are more than {most} rows; "
                "give one sample a row, with one column for each input",
                most=ceilings.MOST_PROPERTIES,
            )
        )
    if not layout.samples:
        titles = joined(map(quoted, layout.set_aside))
        raise NetheatError(
            Message(
                "there is no column of results; these hold limits or remarks: {names}. "
                "Call the column of measured values Result",
                names=titles,
            )
        )
    if delimited:
        _refuse_ragged(grid, lines, layout)
    notices = Notices()
    for number, row in enumerate(grid):
        if number not in layout.properties and number not in layout.header_rows:
            notices.skipped(row, lines[number])
    if layout.set_aside:
        titles = joined(map(quoted, layout.set_aside))
        notices.add(Message("columns that are not samples, skipped: {names}", names=titles))
    properties = list(layout.properties.values())
    names = unique_names(["sample", *(column.name for column in properties)])
    columns = [Column("sample", read_heading(""))]
    columns += [
        replace(column, name=name) for column, name in zip(properties, names[1:], strict=True)
    ]
    rows = [
        [name, *(grid[row][index] if index < len(grid[row]) else "" for row in layout.properties)]
        for index, name in layout.samples.items()
    ]
    frame = text_frame(rows, range(len(columns)))
    positions = np.array(list(layout.samples), np.int64) + 1
    description = Message("{format}, samples in columns", format=description)
    return Table(columns, frame, in_memory(frame, positions), description, notices, transposed=True)


def _refuse_ragged(grid: Grid, lines: Sequence[int], layout: ColumnLayout) -> None:
    """A cell too many or too few would hand one sample's value to its neighbour."""
    rows = [row for row, column in layout.properties.items() if column.heading.input]
    first = grid[(layout.header_rows or rows)[0]]
    trailing = len({len(grid[row]) for row in rows}) == 1
    for row in rows:
        cells = grid[row]
        fits = filled(first)[-1] < len(cells) <= len(first) or (
            trailing and filled(cells)[-1] < len(first) < len(cells)
        )
        if not fits:
            raise NetheatError(located(line(lines[row]), ragged_row(len(cells), len(first))))


def ragged_row(found: object, expected: int) -> Message:
    return Message(
        "cells in the row: {found}, in the header: {expected}; look for a "
        "missing or stray delimiter",
        found=found,
        expected=expected,
    )
