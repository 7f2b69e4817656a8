"""Finds the parts of a table with one property a row: a паспорт, a certificate, an assay."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from netheat._methods.catalog import OPTIONAL
from netheat._reading.layout.certificate.properties import Property, read_properties
from netheat._reading.layout.certificate.value_columns import (
    SampleColumns,
    ValueColumn,
    describe_columns,
    find_samples,
    share_out,
    with_unheaded_limits,
)
from netheat._reading.layout.roles import Role, is_fraction
from netheat._reading.layout.samples_in_rows import (
    filled,
    inputs_of,
    is_complete,
    is_number,
    numbers_the_columns,
)
from netheat._reading.layout.title_block import title_details
from netheat._reading.table import Column, Grid
from netheat._reading.words.details import detail_role, names_a_sample
from netheat._reading.words.headers import Heading, read_heading
from netheat._reading.words.phrases import says
from netheat._reading.words.tokens import fold
from netheat._reading.words.units import split_units

_LABEL_COLUMNS_SEARCHED = 6
_SET_ASIDE = (Role.LIMIT, Role.TYPICAL, Role.RESULT, Role.REMARK, Role.OTHER, Role.UNKNOWN)


@dataclass(frozen=True)
class ResultsTable:
    grid: Grid  # padded, with the labels left of the values; also the lines around the table
    label: int
    header_rows: list[int]
    properties: dict[int, Property]  # by row
    columns: dict[int, ValueColumn]  # all but the labels
    samples: list[SampleColumns]
    inputs: frozenset[str]
    mirrored: bool = False

    @property
    def rows_of_inputs(self) -> list[int]:
        given = ((at, each) for at, each in self.properties.items() if not each.absent)
        return [at for at, each in given if each.column.heading.role]

    @property
    def set_aside(self) -> list[str]:
        """The titles of the columns that hold limits and remarks."""
        taken = {at for sample in self.samples for at in sample.marks}
        others = (each for at, each in self.columns.items() if at > self.label and at not in taken)
        return [each.title for each in others if each.title and each.role in _SET_ASIDE]


def find_results_table(grid: Grid, expected: Sequence[str]) -> ResultsTable | None:
    used = sorted({index for row in grid for index in filled(row)})
    if len(used) < 2:
        return None
    last = used[-1]
    grid = [row[: last + 1] + [""] * (last + 1 - len(row)) for row in grid]
    layout = _labels_on_left(grid, used, expected)
    if layout and is_complete(layout.inputs):
        return layout
    mirrored = [row[::-1] for row in grid]
    other = _labels_on_left(mirrored, [last - index for index in reversed(used)], expected)
    if other is None or not is_complete(other.inputs):
        return layout
    return replace(other, samples=other.samples[::-1], mirrored=True)


def _labels_on_left(grid: Grid, used: list[int], expected: Sequence[str]) -> ResultsTable | None:
    wanted = set(map(fold, expected))
    inputs = {
        label: [
            index
            for index, row in enumerate(grid)
            if row[label] and (read_heading(row[label]).input or fold(row[label]) in wanted)
            if any(map(is_number, row[label + 1 :]))
        ]
        for label in used[:-1][:_LABEL_COLUMNS_SEARCHED]
    }
    labels = [label for label, rows in inputs.items() if rows]
    # The column of methods gives the labels only if no other does.
    worded = [
        at for at in labels if any(not read_heading(grid[row][at]).vague for row in inputs[at])
    ]
    layouts = (
        _layout(grid, used, (label, last), inputs[label], expected)
        for label in worded or labels
        # The label may go on in the next column: "Distillation" in one, "10 %" in the other.
        for last in used[used.index(label) :][:2]
        if last == label or not _holds_values([grid[row][last] for row in inputs[label]])
    )
    best = None
    for layout in layouts:
        best = layout if best is None or len(layout.inputs) > len(best.inputs) else best
        if is_complete(best.inputs) and OPTIONAL in best.inputs and len(worded or labels) == 1:
            break
    return best


def _holds_values(cells: Sequence[str]) -> bool:
    """Whether most inputs have a number here. One alone may be a density's temperature."""
    return sum(map(is_number, cells)) > max(1, len(cells) / 2)


def _layout(
    grid: Grid, used: list[int], labels: tuple[int, int], inputs: list[int], expected: Sequence[str]
) -> ResultsTable:
    label, last = labels
    others = [index for index in used if index > last]
    header_rows = _header_rows(grid, label, others, inputs[0])
    described = describe_columns(
        [grid[row] for row in header_rows],
        grid[inputs[0] : inputs[-1] + 3],
        [grid[row] for row in inputs],
        [index for index in used if index < label] + others,
    )
    columns = {index: described[index] for index in others}
    if sum(says("bound", " ".join(grid[row][label : last + 1])) for row in inputs) > 1:
        columns = with_unheaded_limits(columns, [grid[row] for row in inputs])
    # Only a title block can tell whether columns 1 and 2 are one sample.
    numbered = any(column.mark and column.mark.bare for column in columns.values())
    title = title_details(grid[: (header_rows or inputs)[0]]) if numbered else {}
    samples = find_samples(columns, one_sample=bool(title.keys() & {"sample", "batch", "tank"}))
    described |= columns
    share_out(described, samples, [grid[row] for row in inputs])

    start = header_rows[-1] + 1 if header_rows else 0
    if not header_rows and len(samples) > 1:
        start = max((row for row in range(inputs[0]) if not any(grid[row])), default=0)
    valued = [at for sample in samples for at in (*sample.marks, *sample.retests)] or others
    properties = read_properties(grid, start, labels, described, valued)
    for row in header_rows[:1] if len(samples) > 1 else ():
        properties |= _details_above(grid[:row], valued)
    for row in [row for row in properties if grid[row] in (grid[at] for at in header_rows)]:
        del properties[row]  # the header again, on another page
    found = inputs_of([each.column for each in properties.values() if not each.absent], expected)
    return ResultsTable(grid, label, header_rows, properties, described, samples, found)


def _details_above(grid: Grid, valued: list[int]) -> dict[int, Property]:
    """Rows over the header that give each sample its own batch or date."""
    return {
        number: Property(Column(row[places[0]], Heading()))
        for number, row in enumerate(grid)
        if len(places := filled(row)) > 2 and detail_role(row[places[0]])
        if set(places[1:]) <= set(valued) - {places[0]} and _is_uniform(row, valued)
    }


def _header_rows(grid: Grid, label: int, others: list[int], first_input: int) -> list[int]:
    """The row that names the columns, and any that go on with it. A list of pairs has none."""
    first = _header_row(grid[:first_input], label, others)
    if first is None:
        return []
    rows = [first]
    for row in range(first + 1, first_input):
        cells = grid[row]
        if cells[label] and numbers_the_columns(cells):
            continue
        if cells[label] not in ("", grid[first][label]):
            break
        rows += [row] * any(cells)
    return rows


def _header_row(above: Grid, label: int, others: list[int]) -> int | None:
    valued = [row for row, cells in enumerate(above) if any(cells[index] for index in others)]
    if labelled := [row for row in valued if says("property", above[row][label])]:
        row = labelled[-1]
        while row - 1 in labelled and above[row - 1][label] == above[row][label]:  # merged down
            row -= 1
        return row
    own = [row for row in valued if _belongs(above, row, label, others)]
    if named := [row for row in own if names_a_sample(above[row][label])]:
        return named[0]
    if len(others) == 1:
        worded = [
            row for row in own if not is_number(above[row][others[0]]) and not above[row][label]
        ]
        return worded[-1] if worded else None
    titled = [
        row
        for row in own
        if not above[row][label].endswith(":")
        and not (
            split_units(fold(above[row][label]))[0]
            and any(is_number(above[row][at]) for at in others)
        )
    ]
    return max(titled, key=lambda row: sum(bool(above[row][at]) for at in others), default=None)


def _belongs(above: Grid, row: int, label: int, others: list[int]) -> bool:
    """Whether a row is of the table under it, and not of a title block or another table."""
    cells = above[row]
    if any(cells[index].endswith(":") for index in others):
        return False
    breaks = [at for at in range(row + 1, len(above)) if len(filled(above[at])) < 2]
    if not breaks or len(others) == 1:
        return True
    in_a_form = cells[label].endswith(":") and any(
        0 <= at < len(above) and above[at][label].endswith(":") for at in (row - 1, row + 1)
    )
    return _is_uniform(cells, others) and not in_a_form


def _is_uniform(row: list[str], indexes: list[int]) -> bool:
    """Whether cells are of one kind, as the names or dates of several samples are."""
    cells = [row[index] for index in indexes if row[index]]
    fractions = set(map(is_fraction, cells))
    return len(fractions) == 1 and not any(
        cell.endswith(":") or detail_role(cell) for cell in cells
    )
