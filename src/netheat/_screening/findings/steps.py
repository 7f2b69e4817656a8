"""Tells of a step: its month, its sizes, the margin that is left, and whether it does harm."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

import numpy as np

from netheat._i18n import Message, joined
from netheat._methods.arrays import Mask
from netheat._methods.catalog import UNIT_NAMES
from netheat._methods.constants import MJ_KG
from netheat._screening.findings.finding import (
    Finding,
    Period,
    amount,
    month_words,
    signed,
    unit_of,
)
from netheat._screening.findings.step_search import BEYOND_DOUBT, LEAST_STEP, Step
from netheat._screening.totals.dates import day_in, month_of
from netheat._screening.totals.ledger import Series


def is_explained(step: Step, findings: Sequence[Finding]) -> bool:
    """A density that comes to be given at 20 °C moves the results, and not the fuel."""
    edges = [
        month_of(day)
        for each in findings
        if each.code == "density-at-20"
        for day in (each.period.since, each.period.until)
        if day
    ]
    is_small = abs(step.by_mass) < BEYOND_DOUBT * LEAST_STEP["by_mass"]
    return is_small and any(abs(edge - step.month) <= 2 for edge in edges)


def step_finding(series: Series, step: Step) -> Finding:
    unit, since = unit_of(series), series.periods >= step.month
    size, by_volume = amount(step.by_mass, unit), amount(step.by_volume, MJ_KG)
    shares = [_per_cent(series, since, name, getattr(step, name)) for name in LEAST_STEP]
    what = Message(
        "in {month} the net heat changed at once, and stayed: {mass} {unit} ({mass_share} %) "
        "by mass, and {volume} MJ/L ({volume_share} %) by volume",
        month=month_words(step.month),
        mass=signed(size),
        unit=UNIT_NAMES[unit],
        mass_share=signed(shares[0]),
        volume=signed(by_volume),
        volume_share=signed(shares[1]),
    )
    least, failed = series["judged_least"][since].min(), int(series["failed"][since].sum())
    margin = amount(least, unit) if np.isfinite(least) else None
    if margin is not None:
        left = Message(
            "the least margin since then is {value} {unit}", value=margin, unit=UNIT_NAMES[unit]
        )
        failing = Message("rows that fail: {count}", count=failed)
        what = joined([what, joined([left, failing]) if failed else left], "; ")
    harmful = bool(failed) and step.by_mass < 0
    ask = (
        Message("ask what has changed in the feedstock or the process")
        if harmful
        else Message("this looks like a change of product, which is no fault")
    )
    if step.may_be_seasonal:
        ask = Message(
            "{what}; only more than a year of data can rule out a seasonal grade", what=ask
        )
    period = Period.of(series, "rows", since, to_the_day=False)
    details = {
        "size_by_volume": by_volume,
        "per_cent_by_volume": shares[1],
        "margin": margin,
        "failed": failed,
    }
    rows = int(series["usable"][since].sum())
    period = replace(period, since=day_in(step.month))
    return Finding("step", rows, period, what, ask, size, unit, details, harmless=not harmful)


def _per_cent(series: Series, since: Mask, measure: str, size: float) -> Decimal:
    level = series[f"trusted_{measure}"][since].sum() / series["trusted"][since].sum()
    return Decimal(f"{100 * size / (level - size):z.1f}")
