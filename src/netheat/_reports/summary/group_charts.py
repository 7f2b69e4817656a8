"""The charts that compare groups month by month: all on one axis, and each in small."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import polars as pl

from netheat._i18n import Message, Translator, joined
from netheat._methods.arrays import Floats
from netheat._methods.catalog import UNIT_NAMES
from netheat._methods.constants import MJ_KG
from netheat._reports.summary.charts import WIDTH, limit_marks, net_heat_in, per_unit
from netheat._reports.summary.drawing import BLUE, GREY, RED, Axis, Picture
from netheat._reports.summary.summary import Summary
from netheat._screening.findings.finding import group_words
from netheat._screening.findings.scores import Score
from netheat._screening.totals.dates import UNDATED
from netheat._screening.totals.ledger import PER_MJ
from netheat._screening.totals.worth import month_worth

_COLOURS = (
    *("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9"),
    *("#d55e00", "#332288", "#999933", "#882255", "#222222"),
)
_PALE = "#b4bcc5"
_MOST_LINES = 60
_MOST_POINTS = 120
# In MJ. Noise is not drawn as large as a fault, and one absurd month does not flatten the rest.
_LEAST_HEIGHT = 0.05
_REACH = {"net_heat": 1.5, "energy_density": 6}
_PANELS = {
    "net_heat": Message("By mass, MJ/kg"),
    "energy_density": Message("By volume at 15 °C, MJ/L"),
}
Span = tuple[int, int] | None


def _time_axis(span: Span, ticks: int) -> Axis:
    return Axis.of_months(*span, ticks) if span else Axis(-0.5, 0.5)


def _ends(values: Iterable[Floats], reach: float, marks: Sequence[float] = ()) -> Floats:
    found = np.concatenate([*values])
    found = np.clip(found, *(np.median(found) + np.array([-reach, reach])))
    low, high = min([found.min(), *marks]), max([found.max(), *marks])
    room = max(_LEAST_HEIGHT - (high - low), 0) / 2
    return np.array([low - room, high + room])


def _drawn(months: Floats, span: Span, *curves: Floats) -> list[Floats]:
    """The points that have a value and a date. With one month or none, a curve runs flat."""
    shown = np.flatnonzero(~np.isnan(curves[0]) & ((months != UNDATED) | (span is None)))
    shown = shown[:: len(shown) // _MOST_POINTS + 1]
    if span is None or span[0] == span[1]:
        across = months[shown.repeat(2)] + np.tile([-0.5, 0.5], len(shown))
        return [across, *(each[shown.repeat(2)] for each in curves)]
    return [each[shown] for each in (months, *curves)]


def comparison(summary: Summary, translate: Translator) -> str:
    """Every group, by mass and by volume. The first have colours, and the last make one band."""
    span, groups = summary.fleet.span(), [each.group for each in summary.scores]
    own = pl.concat(month_worth(summary.fleet, groups[:_MOST_LINES])).partition_by("place")
    rest = _extremes(month_worth(summary.fleet, groups[_MOST_LINES:]))
    picture, marks = Picture(translate, WIDTH, 340), limit_marks(summary.limits, MJ_KG)
    colours = [*_COLOURS, *[_PALE] * _MOST_LINES]
    for place, (name, title) in enumerate(_PANELS.items()):
        lines = [_drawn(each["month"].to_numpy(), span, each[name].to_numpy()) for each in own]
        edges = (rest[each].to_numpy() for each in (f"{name}_low", f"{name}_high"))
        across, *band = _drawn(rest["month"].to_numpy(), span, *edges)
        values = [*(line for _, line in lines), *band]
        if not sum(map(len, values)):
            return ""
        low, high = _ends(values, _REACH[name])
        if place == 0:  # a limit that is far away would flatten the lines
            marks = {at: each for at, each in marks.items() if 2 * low - high < at < 2 * high - low}
            low, high = _ends(values, _REACH[name], [*marks])
        panel = picture.panel(title, _time_axis(span, 6), Axis.of_numbers(low, high, 7), place, 2)
        if len(across):
            panel.band(across, band[0], band[1], GREY)
        for value, (_, colour, dashes) in marks.items() if place == 0 else ():
            panel.level(value, colour, dashes)
        for group, (xs, ys), colour in reversed([*zip(groups, lines, colours, strict=False)]):
            panel.line(xs, ys, colour, 1 if colour == _PALE else 2, group_words(group))
    legend = [
        (group_words(group), colour, "none")
        for group, colour in zip(groups, _COLOURS, strict=False)
    ]
    if (more := len(groups) - len(_COLOURS)) > 0:
        legend.append((Message("other groups: {count}", count=more), _PALE, "none"))
    picture.legend([*legend, *marks.values()])
    return picture.svg(joined(_PANELS.values(), "; "))


def _extremes(parts: Iterable[pl.DataFrame]) -> pl.DataFrame:
    """Each month's least and greatest, as NAME_low and NAME_high."""
    low, high = (
        pl.col(_PANELS).min().name.suffix("_low"),
        pl.col(_PANELS).max().name.suffix("_high"),
    )
    each = pl.concat(part.group_by("month").agg(low, high) for part in parts)
    return (
        each.group_by("month")
        .agg(pl.col("^.*_low$").min(), pl.col("^.*_high$").max())
        .sort("month")
    )


class _Curve(NamedTuple):
    """In MJ/kg."""

    months: Floats
    line: Floats
    lower: Floats
    upper: Floats


def small_charts(
    summary: Summary, scores: Sequence[Score], translate: Translator
) -> Iterator[list[str]]:
    """For each group its results, and their differences from its certificates, on shared scales."""
    span = summary.fleet.span()
    curves = [_curves(summary, score, span) for score in scores]
    limits = [[float(limit.minimum) for limit in score.limits] for score in scores]
    scales = [
        _ends(edges, _REACH["net_heat"], marks) if sum(map(len, edges)) else None
        for edges, marks in (
            ([edge for heat, _ in curves for edge in heat[2:]], [*set().union(*limits)]),
            ([edge for _, gap in curves for edge in gap[2:]], [0]),
        )
    ]
    for score, pair, own_limits in zip(scores, curves, limits, strict=True):
        size, charts = PER_MJ / per_unit(score.unit), []
        titles = net_heat_in(score.unit), joined([Message("Difference"), UNIT_NAMES[score.unit]])
        levels = [(each, RED) for each in own_limits], [(0.0, GREY)]
        for title, curve, scale, marks in zip(titles, pair, scales, levels, strict=True):
            if scale is None or not len(curve.months):
                continue
            picture, (low, high) = Picture(translate, 320, 140), scale * size
            panel = picture.panel(title, _time_axis(span, 3), Axis.of_numbers(low, high, 4))
            panel.band(curve.months, curve.lower * size, curve.upper * size, BLUE)
            for value, colour in marks:
                panel.level(value * size, colour, "5 3")
            panel.line(curve.months, curve.line * size, BLUE)
            charts.append(picture.svg(joined([group_words(score.group), title], ": ")))
        yield charts


def _curves(summary: Summary, score: Score, span: Span) -> list[_Curve]:
    series = summary.fleet.by_month(score.group)
    with np.errstate(invalid="ignore"):
        heat = series["usable_sum"] / series["usable"]
        gap = series["near_sum"] / series["near"]
        spread = np.sqrt(np.maximum(series["near_squares"] / series["near"] - gap**2, 0))
    months = series.periods.astype(float)
    return [
        _Curve(*_drawn(months, span, *(each / PER_MJ for each in curves)))
        for curves in (
            (heat, series["usable_least"], series["usable_greatest"]),
            (gap, gap - spread, gap + spread),
        )
    ]
