"""Which columns of a certificate hold the results of which sample."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import takewhile

from netheat._reading.cells.cell import is_empty
from netheat._reading.layout.header_columns import stacks
from netheat._reading.layout.roles import (
    ASPECTS,
    Role,
    Seen,
    holds_marks,
    is_generic,
    role_of,
    split_mark,
)
from netheat._reading.layout.samples_in_rows import is_number
from netheat._reading.table import Grid
from netheat._reading.words.marks import Kind, Mark
from netheat._reading.words.phrases import says


@dataclass(frozen=True)
class ValueColumn:
    title: str
    role: Role
    mark: Mark | None = None
    subject: str = ""  # the title, with the heading that spans it and without its mark


@dataclass
class SampleColumns:
    name: str  # may be empty
    marks: dict[int, Mark | None] = field(default_factory=dict)  # by column
    retests: list[int] = field(default_factory=list)
    beside: list[int] = field(default_factory=list)  # the columns of its signs, statuses, remarks

    @property
    def values(self) -> dict[tuple[Mark | None, int], int]:
        """By mark and by the number of a retest, its columns."""
        found = {(mark if len(self.marks) > 1 else None, 0): at for at, mark in self.marks.items()}
        return found | {(None, number): at for number, at in enumerate(self.retests, 1)}


def describe_columns(
    header: Grid, body: Grid, inputs: Grid, indexes: Sequence[int]
) -> dict[int, ValueColumn]:
    """From the rows of the header, those of the body, and those among them that give inputs."""
    columns: dict[int, ValueColumn] = {}
    above = list(stacks(header)) if header else []
    # Beside «верхняя», «средняя» is a tank's middle level and no mean.
    levels = any(says("rows.level", cell) for row in header for cell in row)
    for index in indexes:
        cells, top = above[index] if above else ([], 0)
        parts = list(dict.fromkeys(filter(None, cells[top:])))
        title, values = _one_line(*parts), [row[index] for row in inputs]
        role = _role(title, values, [row[index] for row in body if row[index]])
        # A heading such as "Норма" covers the columns that start beneath it, one for each grade.
        left = columns[max(columns)] if columns else None
        spanned = top > 0 and left is not None and above[max(columns)][0][top] not in ("", cells[0])
        mark, subject = split_mark([*(cells[:top] if spanned else ()), *parts])
        if levels and says("rows.middle", title):
            mark, subject = None, title
        if left and spanned and role == Role.UNKNOWN and left.role in (Role.LIMIT, Role.RESULT):
            role = left.role
        elif mark and role == Role.UNKNOWN and any(map(is_number, values)):
            role = Role.RESULT
        columns[index] = ValueColumn(title, role, mark, _one_line(subject))
    return columns


def _role(title: str, of_inputs: list[str], of_all: list[str]) -> Role:
    if not title and all(map(is_empty, of_inputs)):
        signs = of_all and role_of(Seen("", of_all), certificate=True) == Role.SIGN
        return Role.SIGN if signs else Role.OTHER
    # A second determination may leave its label unsaid, so that its row is not an input's.
    if holds_marks(title, of_all):
        return Role.MARK
    return role_of(Seen(title, of_inputs), certificate=True)


def with_unheaded_limits(columns: dict[int, ValueColumn], inputs: Grid) -> dict[int, ValueColumn]:
    """Labels that say «не менее» promise limits: the round figures left of the results."""
    valued = [at for at, column in columns.items() if column.role in (Role.UNKNOWN, Role.RESULT)]
    limits = list(takewhile(lambda at: all(_is_round(row[at]) for row in inputs), valued))
    if limits == valued or any(column.role == Role.LIMIT for column in columns.values()):
        return columns
    unnamed = [at for at in limits if not says("sample", columns[at].title)]
    return columns | {at: replace(columns[at], role=Role.LIMIT) for at in unnamed}


def _is_round(cell: str) -> bool:
    """Such as 780, 22 or 0.25, and not 786 or 16.4."""
    return is_empty(cell) or bool(re.fullmatch(r"(\d\d[05]|\d\d?)([.,]0)?|0[.,]\d\d?0?", cell))


def _one_line(*texts: str) -> str:
    return " ".join(" ".join(texts).split())


def find_samples(columns: dict[int, ValueColumn], *, one_sample: bool) -> list[SampleColumns]:
    """`one_sample` if the title block speaks of one sample, whose columns 1 and 2 are parallels."""
    # Beside a column called "Result", one called by a grade's name holds that grade's limits.
    has_result = any(
        column.role == Role.RESULT and is_generic(column.title)
        for column in columns.values()
        if column.mark is None or column.mark.kind == Kind.OWN
    )
    chosen = {
        index: column
        for index, column in columns.items()
        if column.role == Role.RESULT
        or (column.role == Role.UNKNOWN and (not has_result or says("sample", column.title)))
    } or {index: column for index, column in columns.items() if column.role == Role.TYPICAL}
    samples: list[SampleColumns] = []
    for index, column in chosen.items():
        subject = "" if is_generic(column.subject) else column.subject
        like = [
            each
            for each in samples
            if each.name == subject and column.mark not in each.marks.values()
        ]
        if not like:
            samples.append(SampleColumns(subject))
        (like or samples)[-1].marks[index] = column.mark
    samples = [part for each in samples for part in _one_or_several(each, chosen, one_sample)]
    titles = [chosen[min(each.marks)].title for each in samples if not _is_derived(each)]
    for each in samples if len(set(titles)) == len(titles) > 1 else ():
        # "Result before filter" and "Result after filter" are all that tells two samples apart.
        each.name = each.name or chosen[min(each.marks)].title * (not _is_derived(each))
    # The mean of several samples is none of them, and nor are the supplier's figures.
    return [each for each in samples if not _is_derived(each)] or samples


def share_out(
    columns: dict[int, ValueColumn], samples: Sequence[SampleColumns], inputs: Grid
) -> None:
    """Gives each column of signs, statuses, remarks or retests to the samples that it is about."""
    owners = {index: sample for sample in samples for index in sample.marks}
    order, first = list(columns), min(owners, default=0)
    leading = any(column.role == Role.SIGN for at, column in columns.items() if at < first)
    for position, (index, column) in enumerate(columns.items()):
        after = order[position + 1] if position + 1 < len(order) else index
        left = [owners[at] for at in sorted(owners) if at < index][-1:] or samples[:1]
        if column.role == Role.RETEST and left:
            left[0].retests.append(index)
        elif column.role in ASPECTS or (
            index not in owners and _holds_words(column, index, inputs)
        ):
            # A sign stands before its number, which may be a limit, unless a title says otherwise.
            titled = says("long.qualifier", column.title)
            if column.role == Role.SIGN and not titled and columns[after].role == Role.LIMIT:
                continue
            if column.role == Role.SIGN and after in owners and (not titled or leading):
                left = [owners[after]]
            serves_all = sum(each.role == column.role for each in columns.values()) == 1
            for sample in samples if serves_all and column.role != Role.SIGN else left:
                sample.beside.append(index)


def _holds_words(column: ValueColumn, index: int, inputs: Grid) -> bool:
    """Under a title that says nothing, they are remarks."""
    return column.role == Role.UNKNOWN and not any(is_number(row[index]) for row in inputs)


def _one_or_several(
    group: SampleColumns, columns: dict[int, ValueColumn], one_sample: bool
) -> list[SampleColumns]:
    """Columns 1 and 2 are two samples, unless something shows that they are parallels."""
    marks, subject = group.marks.values(), columns[min(group.marks)].subject
    if not any(mark and mark.bare for mark in marks):
        return [group]
    shown = (
        one_sample
        or any(mark and not mark.bare and mark.kind != Kind.SUPPLIER for mark in marks)
        or says("marks.determination", subject)
        or re.search(r"\d", subject)
    )
    if shown and len(marks) > 1 and not (says("sample", subject) and not re.search(r"\d", subject)):
        return [group]
    return [
        SampleColumns(
            "" if is_generic(columns[index].title) else columns[index].title, {index: mark}
        )
        for index, mark in group.marks.items()
    ]


def _is_derived(sample: SampleColumns) -> bool:
    marks = sample.marks.values()
    return not sample.name and all(
        mark and mark.kind in (Kind.MEAN, Kind.SUPPLIER) for mark in marks
    )
