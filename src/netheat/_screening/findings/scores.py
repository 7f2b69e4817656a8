"""Weighs each group of a fleet: its findings and its line of the scorecard."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from netheat._screening.findings.copies import copied_values, find_copies
from netheat._screening.findings.differences import Moments, differences
from netheat._screening.findings.drift import drift_to_limit, find_trend
from netheat._screening.findings.finding import TITLES, Finding, amount, unit_of
from netheat._screening.findings.slips import reported_in_other_unit, sulfur_in_ppm
from netheat._screening.findings.step_search import find_steps
from netheat._screening.findings.steps import is_explained, step_finding
from netheat._screening.limits import Limit
from netheat._screening.totals.counter import GROUP_COUNTS
from netheat._screening.totals.fleet import Fleet
from netheat._screening.totals.groups import Group


@dataclass(frozen=True, slots=True)
class Score:
    group: Group
    rows: int
    counts: dict[str, int]  # by the names in GROUP_COUNTS
    copies: int
    unit: str
    figures: dict[str, Decimal | None]  # in `unit`
    findings: list[Finding]
    limits: list[Limit]
    least_margin: float  # in a ledger's units; infinite if there is none

    @property
    def risk(self) -> tuple[object, ...]:
        """Sorts the riskiest first. One bad row in a tiny group is no high rate."""
        worst = self.findings[0].rank[0] if self.findings else len(TITLES)
        rates = (
            -self.counts[name] / (self.rows + 20) for name in ("failed", "disagree", "unusable")
        )
        return worst, sum(rates), self.least_margin, self.group


def score_groups(fleet: Fleet, limits: Sequence[Limit]) -> list[Score]:
    scores = (_score(fleet, group, limits) for group in fleet.groups)
    return sorted(scores, key=lambda score: score.risk)


def _score(fleet: Fleet, group: Group, limits: Sequence[Limit]) -> Score:
    fuels = fleet.by_limit(group)
    series = fleet.by_month(group) if len(fuels) > 1 else next(iter(fuels.values()))
    copied, unit = find_copies(series), unit_of(series)
    copies = copied.by_month
    findings = [
        *copied_values(series, copied),
        *sulfur_in_ppm(series),
        *reported_in_other_unit(series),
        *differences(series, copies),
    ]
    # Each fuel has its own level, or a change in the mix would pass for a trend.
    slopes, steps = [], []
    for position, fuel in fuels.items():
        own_copies = copies[np.searchsorted(series.periods, fuel.periods)]
        found = find_steps(fuel, own_copies)
        steps += [(fuel, each) for each in found]
        trend = find_trend(fuel, own_copies, found)
        slopes += [trend.slope] if trend else []
        findings += drift_to_limit(fuel, trend, limits[position]) if position >= 0 else []
    if len(fuels) > 1 and not steps:  # one fuel may have taken another's place
        steps = [(series, each) for each in find_steps(series, copies)]
    findings += [step_finding(own, step) for own, step in steps if not is_explained(step, findings)]

    usable = series["usable"].sum()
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
        int(series["rows"].sum()),
        {name: int(series[name].sum()) for name in GROUP_COUNTS},
        round(copies.sum()),
        unit,
        {
            name: amount(value, unit) if np.isfinite(value) else None
            for name, value in figures.items()
        },
        sorted((replace(each, group=group) for each in findings), key=lambda each: each.rank),
        [limits[position] for position in fuels if position >= 0],
        float(figures["least_margin"]),
    )
