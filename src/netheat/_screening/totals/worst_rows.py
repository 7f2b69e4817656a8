"""The few rows that a summary lists one by one."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._methods.arrays import Floats, Mask
from netheat._methods.flags import Flag
from netheat._screening.metric import to_megajoules
from netheat._screening.screener import Screened
from netheat._screening.totals.groups import Group
from netheat._tables.typed_columns import as_text

_ROWS_LISTED = 15
_LISTED_OF_A_GROUP = 3


class ListedRow(NamedTuple):
    rank: float
    source: str
    line: int
    sample: str
    group: Group
    unit: str
    net_heat: float
    margin: float
    difference: float
    flags: int
    problem: str


def worst_of(rows: list[ListedRow]) -> list[ListedRow]:
    taken, worst = Counter[Group](), []
    for row in sorted(rows, key=lambda row: row.rank):
        taken[row.group] += 1
        if not row.group or taken[row.group] <= _LISTED_OF_A_GROUP:
            worst.append(row)
    return worst[:_ROWS_LISTED]


def worst_rows(
    screened: Screened,
    problems: pl.Series,
    source: str,
    sample_column: int | None,
    groups: Sequence[Group],
    group_of: NDArray[np.intp],
) -> dict[str, list[ListedRow]]:
    estimates, batch = screened.estimates, screened.batch
    nothing, size = np.full(batch.height, np.nan), to_megajoules(estimates)
    margin = screened.verdicts.margin if screened.verdicts else nothing
    difference = screened.audit.difference if screened.audit else nothing
    unusable, listed = estimates.flagged(Flag.UNUSABLE), {}
    for name, rank, chosen in (
        ("lowest", (margin if screened.verdicts else estimates.net_heat) * size, ~unusable),
        ("disagreeing", -np.abs(difference) * size, estimates.flagged(Flag.DISAGREES)),
        ("unusable", np.zeros(batch.height), unusable),
    ):
        rows = _lowest(rank, chosen, group_of if any(groups) else None)
        samples = [""] * len(rows)
        if sample_column is not None:
            samples = as_text(batch.take(rows).column(sample_column)).fill_null("").to_list()
        listed[name] = [
            ListedRow(
                float(rank[row]),
                source,
                int(batch.lines[row]),
                sample[:200],
                groups[group_of[row]],
                estimates.formula(row).unit,
                float(estimates.net_heat[row]),
                float(margin[row]),
                float(difference[row]),
                int(estimates.flags[row]),
                (problems[row] or "")[:500],
            )
            for row, sample in zip(rows.tolist(), samples, strict=True)
        ]
    return listed


def _lowest(rank: Floats, chosen: Mask, groups: NDArray[np.intp] | None) -> NDArray[np.intp]:
    rows, lowest = np.flatnonzero(chosen & ~np.isnan(rank)), list[int]()
    while len(rows) and len(lowest) < _ROWS_LISTED:
        at = rank[rows].argmin()
        lowest.append(rows[at])
        rows = np.delete(rows, at)
        if (
            groups is not None
            and (groups[lowest] == groups[lowest[-1]]).sum() == _LISTED_OF_A_GROUP
        ):
            rows = rows[groups[rows] != groups[lowest[-1]]]
    return np.array(lowest, np.intp)
