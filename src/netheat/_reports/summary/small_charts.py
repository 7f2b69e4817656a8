"""The geometry of each group's small charts, which the page's template draws."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from netheat._i18n import Message, joined
from netheat._methods.arrays import Floats
from netheat._methods.catalog import UNIT_NAMES
from netheat._screening.findings.finding import amount, month_words
from netheat._screening.findings.scores import Score
from netheat._screening.totals.fleet import UNDATED
from netheat._screening.totals.ledger import PER_MJ

_LEFT, _RIGHT, _TOP, _BOTTOM = 52, 294, 22, 92  # in a picture of 300 by 112
_LEAST_HEIGHT = 0.05 * PER_MJ  # so that noise is not drawn as large as a fault
_MOST_POINTS = 120


@dataclass(frozen=True)
class SmallChart:
    title: Message
    line: str  # SVG points
    band: str
    levels: list[tuple[str, float]]  # a class, and a height
    low: Decimal
    high: Decimal
    since: object
    until: object


def small_charts(score: Score, months: tuple[int, int] | None) -> list[SmallChart]:
    """`months` are the fleet's first and last, so that all charts share one time axis."""
    series, unit = score.series, UNIT_NAMES[score.unit]
    with np.errstate(invalid="ignore"):
        heat = series["usable_sum"] / series["usable"]
        gap = series["near_sum"] / series["near"]
        spread = np.sqrt(np.maximum(series["near_squares"] / series["near"] - gap**2, 0))
    limits = [("limit", float(each.minimum) * PER_MJ) for each in score.limits]
    extremes = series["usable_least"], series["usable_greatest"]
    charts = (
        _chart(score, months, joined([Message("Net heat"), unit]), (heat, *extremes), limits),
        _chart(
            score,
            months,
            joined([Message("Difference"), unit]),
            (gap, gap - spread, gap + spread),
            [("zero", 0)],
        ),
    )
    return [each for each in charts if each]


def _chart(
    score: Score,
    months: tuple[int, int] | None,
    title: Message,
    curves: Sequence[Floats],
    levels: list[tuple[str, float]],
) -> SmallChart | None:
    """`curves` are a line and the edges of its band. With no dates they run flat."""
    periods = score.series.periods
    shown = np.flatnonzero(~np.isnan(curves[0]) & ((periods != UNDATED) | (months is None)))
    if not len(shown):
        return None
    shown = shown[:: len(shown) // _MOST_POINTS + 1]
    if months is None or months[0] == months[1]:
        shown, across = shown.repeat(2), np.array([0.0, 1.0])
    else:
        across = (periods[shown] - months[0]) / (months[1] - months[0])
    line, lower, upper = (each[shown] for each in curves)
    marks = [lower.min(), upper.max(), *(value for _, value in levels)]
    room = max(_LEAST_HEIGHT - np.ptp(marks), 0) / 2
    low, high = min(marks) - room, max(marks) + room

    def height(value: float) -> float:
        return round(float(_BOTTOM - (value - low) / (high - low) * (_BOTTOM - _TOP)), 1)

    def points(values: Floats) -> list[str]:
        pairs = zip(_LEFT + across * (_RIGHT - _LEFT), values, strict=True)
        return [f"{x:.0f},{height(y)}" for x, y in pairs]

    return SmallChart(
        title,
        " ".join(points(line) * (2 if len(line) == 1 else 1)),
        " ".join(points(upper) + points(lower)[::-1]),
        [(kind, height(value)) for kind, value in levels],
        amount(low, score.unit),
        amount(high, score.unit),
        *(map(month_words, months) if months else ("", "")),
    )
