"""Takes apart a row whose cells hold several lines: labels in one, their values in another."""

import re
from collections.abc import Sequence

from netheat._reading.layout.samples_in_rows import is_number
from netheat._reading.meaning.cells import is_empty
from netheat._reading.meaning.headers import is_bare, read_heading
from netheat._reading.meaning.vocabulary import fold, says
from netheat._reading.table import Grid

_ITEM = re.compile(r"\s*(?:\w\)|[-–—•]\s|\d{1,2} ?%)")


def unstacked(grid: Grid, lines: Sequence[int]) -> tuple[Grid, list[int]]:
    """The rows, and the line that each came from."""
    parts = [
        (part, int(line)) for row, line in zip(grid, lines, strict=False) for part in _rows(row)
    ]
    return [part for part, _ in parts], [line for _, line in parts]


def _rows(row: list[str]) -> Grid:
    """The row as it is, unless every stack of numbers in it matches its labels."""
    stacks = {at: cell.splitlines() for at, cell in enumerate(row) if "\n" in cell.strip()}
    labelled = [
        at
        for at in stacks
        if re.search(r"[^\W\d]{4}", row[at]) and not is_number(row[at].strip().splitlines()[0])
    ][:1]
    values = [
        at for at, stack in stacks.items() if at not in labelled and sum(map(is_number, stack)) > 1
    ]
    if not values or not labelled:
        return [row]
    labels = _labels(stacks[labelled[0]])
    columns = [
        labels if at == labelled[0] else _beside(labels, cell) for at, cell in enumerate(row)
    ]
    # Limits with gaps often cannot be matched, and are not needed; the results stand rightmost.
    if len(labels) < 2 or columns[values[-1]] is None:
        return [row]
    for at, column in enumerate(columns):
        if column is None:
            text = "?" if at in values else " ".join(row[at].split())
            columns[at] = [text] * len(labels)
    return [list(cells) for cells in zip(*filter(None, columns), strict=True)]


def _labels(lines: list[str]) -> list[str]:
    """A label that wraps is one label."""
    lines = [line.strip() for line in lines if line.strip()]
    listed = sum(bool(re.match(r"\w\)|[-–—•]\s", line)) for line in lines) > 1
    labels = lines[:1]
    for line in lines[1:]:
        only_units = (
            is_bare(fold(line)) and not re.search(r"\d\d", line) and not says("filler", fold(line))
        )
        if not _ITEM.match(line) and (listed or only_units):
            labels[-1] += f" {line}"
        else:
            labels.append(line)
    return labels


def _beside(labels: list[str], cell: str) -> list[str] | None:
    """A cell's lines, one for each label. None if they do not match."""
    lines = [line.strip() for line in cell.splitlines()]
    given, count = [line for line in lines if line], len(labels)
    headed = labels[0].endswith(":") or not read_heading(labels[0]).input
    if len(given) == count - 1 > 1 and headed:
        return ["", *given]
    if len(given) == count and (
        is_empty(given[0]) or not is_number(given[0]) or not labels[0].endswith(":")
    ):
        return given
    if len(lines) == count > len(given):
        return lines
    if len(given) > 1:
        return None
    # One method or unit holds for every line, and one number for none in particular.
    return (
        [*given, *[""] * (count - len(given))]
        if any(map(is_number, given)) or not given
        else given * count
    )
