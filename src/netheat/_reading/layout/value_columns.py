"""What each column of a certificate holds: a sample's results, limits, units, methods."""

import enum
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import takewhile

from netheat._reading.cells.cell import is_empty
from netheat._reading.layout.header_columns import stacks
from netheat._reading.layout.samples_in_rows import is_number
from netheat._reading.table import Grid
from netheat._reading.words.designations import designations
from netheat._reading.words.marks import Kind, Mark, read_mark
from netheat._reading.words.vocabulary import fold, pattern, says, section, split_units


class Holds(enum.Enum):
    NOTHING = enum.auto()
    RESULT = enum.auto()  # so headed
    SAMPLE = enum.auto()  # values under any other heading
    TYPICAL = enum.auto()
    LIMIT = enum.auto()
    UNIT = enum.auto()
    METHOD = enum.auto()
    CONDITIONS = enum.auto()
    MARKS = enum.auto()  # which determination each row is
    RETEST = enum.auto()
    REMARKS = enum.auto()


QUALIFIERS = (Holds.UNIT, Holds.METHOD, Holds.CONDITIONS, Holds.MARKS, Holds.RETEST)


@dataclass(frozen=True)
class ValueColumn:
    title: str
    holds: Holds
    mark: Mark | None = None
    subject: str = ""  # the title, with the heading that spans it and without its mark


@dataclass
class SampleColumns:
    name: str  # may be empty
    marks: dict[int, Mark | None] = field(default_factory=dict)  # by column


def describe_columns(
    header: Grid, body: Grid, inputs: Grid, indexes: Sequence[int]
) -> dict[int, ValueColumn]:
    """From the rows of the header, those of the body, and those among them that give inputs."""
    columns: dict[int, ValueColumn] = {}
    above = list(stacks(header)) if header else []
    # Beside «верхняя», «средняя» is a tank's middle level and no mean.
    levels = any(
        re.search("|".join(section("rows")["level"]), cell.lower())
        for row in header
        for cell in row
    )
    for index in indexes:
        cells, top = above[index] if above else ([], 0)
        parts = list(dict.fromkeys(filter(None, cells[top:])))
        values = [row[index] for row in inputs if not is_empty(row[index])]
        title = fold(" ".join(parts))
        marked = holds_marks(title, [row[index] for row in body if row[index]])
        holds = Holds.MARKS if marked else _holds(title, values)
        # A heading such as "Норма" covers the columns that start beneath it, one for each grade.
        left = columns[max(columns)] if columns else None
        spanned = top > 0 and left is not None and above[max(columns)][0][top] not in ("", cells[0])
        mark, subject = split_mark([*(cells[:top] if spanned else ()), *parts])
        if levels and fold("средняя") in title:
            mark, subject = None, " ".join(parts)
        if left and spanned and holds == Holds.SAMPLE and left.holds in (Holds.LIMIT, Holds.RESULT):
            holds = left.holds
        elif mark and holds == Holds.SAMPLE and any(map(is_number, values)):
            holds = Holds.RESULT
        columns[index] = ValueColumn(_one_line(*parts), holds, mark, _one_line(subject))
    return columns


def with_unheaded_limits(columns: dict[int, ValueColumn], inputs: Grid) -> dict[int, ValueColumn]:
    """Labels that say «не менее» promise limits: the round figures left of the results."""
    valued = [at for at, column in columns.items() if column.holds in (Holds.SAMPLE, Holds.RESULT)]
    limits = list(takewhile(lambda at: all(_is_round(row[at]) for row in inputs), valued))
    if limits == valued or any(column.holds == Holds.LIMIT for column in columns.values()):
        return columns
    unnamed = [at for at in limits if not says("sample", fold(columns[at].title))]
    return columns | {at: replace(columns[at], holds=Holds.LIMIT) for at in unnamed}


def _is_round(cell: str) -> bool:
    """Such as 780, 22 or 0.25, and not 786 or 16.4."""
    return is_empty(cell) or bool(re.fullmatch(r"(\d\d[05]|\d\d?)([.,]0)?|0[.,]\d\d?0?", cell))


def _one_line(*texts: str) -> str:
    return " ".join(" ".join(texts).split())


def split_mark(parts: Sequence[str]) -> tuple[Mark | None, str]:
    """The mark among the cells of a title, and the rest of the title."""
    marks, rest = [], []
    for part in dict.fromkeys(filter(None, parts)):
        mark = read_mark(part) or read_mark(pattern("layout", "result").sub(" ", fold(part)))
        if mark:
            marks.append(mark)
        else:
            rest.append(part)
    if len(rest) > 1 and is_generic(rest[0]) and re.search(r"\d", rest[-1]):
        del rest[0]  # «Результаты испытаний» over «РВС-1»
    supplier = [mark for mark in marks if mark.kind == Kind.SUPPLIER]
    mark = (supplier or marks)[-1] if marks else None
    # 1 and 2 under «фактически» are determinations beyond doubt.
    return mark and mark._replace(bare=mark.bare and len(marks) == 1), " ".join(rest)


def is_generic(title: str) -> bool:
    """Whether a title only says "result", and so names no sample."""
    folded, mark = fold(title), read_mark(title)
    if mark and mark.kind != Kind.DETERMINATION and fold("средняя") not in folded:
        return True
    return (says("result", folded) or says("typical", folded)) and not re.search(
        r"\d|\b\w$", folded
    )


def is_unit(text: str) -> bool:
    units, rest = split_units(fold(text))
    return bool(units) and not re.search(r"\w", rest)


def is_temperature(text: str) -> bool:
    return pattern("layout", "temperature").search(fold(text)) is not None


def _holds(title: str, given: list[str]) -> Holds:
    """From a column's folded title, and its cells in the rows of inputs."""

    def mostly(count: int) -> bool:
        return count * 2 > len(given)

    if not title and not given:
        return Holds.NOTHING
    numeric = mostly(sum(map(is_number, given)))
    if says("limit", pattern("words", "typical").sub(" ", title)) or says("bound", title):
        return Holds.LIMIT
    if says("reference", title) and not says("method", title):
        return Holds.LIMIT
    if numeric and pattern("layout", "retest").search(title):
        return Holds.RETEST
    if mostly(sum(cell in "<>=" for cell in given)):
        return Holds.REMARKS
    if says("conditions", title):
        return Holds.CONDITIONS
    if (says("method", title) and not numeric) or mostly(sum(map(bool, map(designations, given)))):
        return Holds.METHOD
    if (says("unit", title) and not numeric) or mostly(sum(map(is_unit, given))):
        return Holds.UNIT
    if (
        says("result", title)
        and not says("typical", title)
        and not pattern("decoys", "any").search(title.partition("±")[0])
    ):
        return Holds.RESULT
    cells = list(map(fold, given))
    limits = sum(says("limit", c) or says("bound", c) or says("span", c) for c in cells)
    if says("document", title) or mostly(limits) or (numeric and says("method", title)):
        return Holds.LIMIT
    if says("typical", title):
        return Holds.TYPICAL
    if says("aside", title) or says("ordinal", title) or pattern("decoys", "any").search(title):
        return Holds.REMARKS
    return Holds.SAMPLE


def holds_marks(title: str, given: Sequence[str]) -> bool:
    """Whether the cells say which determination, or whose result, each row is."""
    marks = [mark for mark in map(read_mark, given) if mark]
    if len(set(marks)) < 2 or len(marks) * 4 < len(given) * 3:
        return False
    return (
        any(not mark.bare for mark in marks)
        or pattern("marks", "determination").search(title) is not None
    )


def find_samples(columns: dict[int, ValueColumn], *, one_sample: bool) -> list[SampleColumns]:
    """`one_sample` if the title block speaks of one sample, whose columns 1 and 2 are parallels."""
    # Beside a column called "Result", one called by a grade's name holds that grade's limits.
    has_result = any(
        column.holds == Holds.RESULT and is_generic(column.title)
        for column in columns.values()
        if column.mark is None or column.mark.kind == Kind.OWN
    )
    chosen = {
        index: column
        for index, column in columns.items()
        if column.holds == Holds.RESULT
        or (column.holds == Holds.SAMPLE and (not has_result or says("sample", fold(column.title))))
    } or {index: column for index, column in columns.items() if column.holds == Holds.TYPICAL}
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
        or pattern("marks", "determination").search(fold(subject))
        or re.search(r"\d", subject)
    )
    if (
        shown
        and len(marks) > 1
        and not (says("sample", fold(subject)) and not re.search(r"\d", subject))
    ):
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
