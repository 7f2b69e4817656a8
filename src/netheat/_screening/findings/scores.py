"""Weighs each group of a fleet: its findings and its line of the scorecard."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from netheat._screening.findings.copies import copied_values, copies_by_month
from netheat._screening.findings.differences import Moments, differences
from netheat._screening.findings.drift import drift_to_limit, find_trend
from netheat._screening.findings.finding import TITLES, Finding, amount, unit_of
from netheat._screening.findings.slips import reported_in_other_unit, sulfur_in_ppm
from netheat._screening.limits import Limit
from netheat._screening.totals.fleet import Cell
from netheat._screening.totals.ledger import Ledger, Series

TROUBLES = ("unusable", "failed", "borderline", "disagree")


@dataclass(frozen=True)
class Score:
    group: str | None
    rows: int
    counts: dict[str, int]  # by the names in TROUBLES
    copies: int
    unit: str
    figures: dict[str, Decimal | None]  # in `unit`
    findings: list[Finding]
    limits: list[Limit]
    series: Series

    @property
    def risk(self) -> tuple[object, ...]:
        """Sorts the riskiest first. One bad row in a tiny group is no high rate."""
        worst = self.findings[0].rank[0] if self.findings else len(TITLES)
        rates = (
            -self.counts[name] / (self.rows + 20) for name in ("failed", "disagree", "unusable")
        )
        margin = self.series["judged_least"].min()
        return worst, sum(rates), margin, self.group or ""


def score_groups(cells: Ledger[Cell], limits: Sequence[Limit]) -> list[Score]:
    groups = defaultdict(list)
    for cell in cells.places:
        groups[cell.group].append(cell)
    scores = (_score(cells, group, own, limits) for group, own in groups.items())
    return sorted(scores, key=lambda score: score.risk)


def _by_month(cells: Ledger[Cell], chosen: Iterable[Cell]) -> Series:
    keys = list(chosen)
    return cells.series(keys, [key.month for key in keys])


def _score(
    cells: Ledger[Cell], group: str | None, own: list[Cell], limits: Sequence[Limit]
) -> Score:
    series = _by_month(cells, own)
    copies, unit = copies_by_month(series), unit_of(series)
    findings = [
        *copied_values(series, copies),
        *sulfur_in_ppm(series),
        *reported_in_other_unit(series),
        *differences(series, copies),
    ]
    # Each fuel has its own trend, or a change in the mix would pass for one.
    positions, slopes = sorted({cell.limit for cell in own}), []
    for position in positions:
        fuel = _by_month(cells, (cell for cell in own if cell.limit == position))
        trend = find_trend(fuel, copies[np.isin(series.periods, fuel.periods)])
        slopes += [trend.slope] if trend else []
        findings += drift_to_limit(fuel, trend, limits[position]) if position >= 0 else []

    rows, usable = int(series["rows"].sum()), int(series["usable"].sum())
    gap = Moments.of(series, "near", series["rows"] > 0)
    figures = {
        "least": series["usable_least"].min(),
        "mean": series["usable_sum"].sum() / usable if usable else np.nan,
        "greatest": series["usable_greatest"].max(),
        "least_margin": series["judged_least"].min(),
        "drift": min(slopes, default=np.nan),
        "difference_mean": gap.mean if gap.size else np.nan,
        "difference_deviation": gap.error * np.sqrt(gap.size) if gap.size > 1 else np.nan,
    }
    return Score(
        group,
        rows,
        {name: int(series[name].sum()) for name in TROUBLES} | {"unusable": rows - usable},
        round(copies.sum()),
        unit,
        {
            name: amount(value, unit) if np.isfinite(value) else None
            for name, value in figures.items()
        },
        sorted((replace(each, group=group) for each in findings), key=lambda each: each.rank),
        [limits[position] for position in positions if position >= 0],
        series,
    )
