"""The charts of a whole fleet: its distribution, its trend, its ranges and the calorimeter."""

from collections.abc import Sequence
from itertools import cycle
from typing import NamedTuple

import numpy as np

from netheat._i18n import Message, Translator, joined
from netheat._methods.arrays import Floats
from netheat._methods.catalog import LABELS, UNIT_NAMES, UNITS
from netheat._methods.constants import BTU_LB, FORMULAS, MJ_KG, MJ_PER_BTU, PLACES, POSSIBLE
from netheat._reports.summary.drawing import BLUE, GREY, RED, Axis, Picture
from netheat._screening.limits import Limit
from netheat._screening.totals.calorimeter import PER_MJ_MEASURED, Bias
from netheat._screening.totals.fleet import BTU_DAYS
from netheat._screening.totals.ledger import PER_MJ, Integers, Ledger
from netheat._screening.totals.ranges import RANGE_BINS, range_form

WIDTH = 1100
_BANDS = ("#ececec", "#dcebdc", "#b9dab9")
_MOST_POINTS = 120
_SPREAD = (Message("least to greatest"), "#dae3ed", "none")


def net_heat_in(unit: str) -> Message:
    return joined([Message("Net heat"), UNIT_NAMES[unit]])


def per_unit(unit: str) -> float:
    """A ledger's steps in one MJ/kg or Btu/lb."""
    return PER_MJ * (float(MJ_PER_BTU) if unit == BTU_LB else 1)


def limit_marks(limits: Sequence[Limit], unit: str) -> dict[float, tuple[Message, str, str]]:
    """By value, each limit's entry in a legend."""
    marks = {}
    values = sorted({limit.least(unit) for limit in limits})
    for value, dashes in zip(values, cycle(("6 4", "2 3", "9 3 2 3"))):
        names = ", ".join(each.id for each in limits if each.least(unit) == value and each.document)
        label = Message("limit {value} ({names})", value=value, names=names[:40])
        marks[float(value)] = label if names else Message("limit {value}", value=value), RED, dashes
    return marks


def distribution(
    translate: Translator, histogram: Integers, unit: str, limits: Sequence[Limit]
) -> str:
    steps, marks = np.flatnonzero(histogram), limit_marks(limits, unit)
    width = next(
        size
        for size in (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 5000)
        if np.ptp(steps) <= size * min(80, 12 + histogram.sum() // 3)
    )
    edges = np.arange(steps[0] // width * width, steps[-1] + width + 1, width)
    counts = np.histogram(steps, edges - 0.5, weights=histogram[steps])[0]
    values = edges / 10 ** PLACES[unit]
    x = Axis.of_numbers(min([values[0], *marks]), max([values[-1], *marks]), 10)
    picture = Picture(translate, WIDTH, 250)
    title = Message("Rows by net heat, {unit}", unit=UNIT_NAMES[unit])
    panel = picture.panel(title, x, Axis.of_numbers(0, counts.max(), least_step=1))
    panel.bars(values, counts, BLUE)
    for value, (_, colour, dashes) in marks.items():
        panel.upright(value, colour, dashes)
    picture.legend([*marks.values()])
    return picture.svg(title)


class _ByDate(NamedTuple):
    days: Floats
    mean: Floats
    least: Floats
    greatest: Floats

    @classmethod
    def of(cls, ledger: Ledger, name: str, size: float, start: int = 0) -> "_ByDate | None":
        """Of the dated keys from `start`, merged into at most a fixed number of periods."""
        places = ledger.between(start + 1, start + BTU_DAYS)
        if not len(keys := ledger.keys[places]):
            return None
        length = np.ptp(keys) // _MOST_POINTS + 1
        series = ledger.series(places, lambda keys: keys - (keys - keys[0]) % length - start)
        if not (shown := series[name] > 0).any():
            return None
        total, *extremes = (
            series[f"{name}_{each}"][shown] / size for each in ("sum", "least", "greatest")
        )
        return cls(series.periods[shown].astype(float), total / series[name][shown], *extremes)

    def axes(self, marks: Sequence[float]) -> tuple[Axis, Axis]:
        ends = min([self.least.min(), *marks]), max([self.greatest.max(), *marks])
        return Axis.of_days(int(self.days[0]), int(self.days[-1])), Axis.of_numbers(*ends)


def trend(translate: Translator, days: Ledger, unit: str, limits: Sequence[Limit]) -> str:
    """Empty if no dated row has a result."""
    found = _ByDate.of(days, "usable", per_unit(unit), BTU_DAYS * (unit == BTU_LB))
    if not found:
        return ""
    marks, picture = limit_marks(limits, unit), Picture(translate, WIDTH, 260)
    panel = picture.panel(net_heat_in(unit), *found.axes([*marks]))
    panel.band(found.days, found.least, found.greatest, BLUE)
    panel.line(found.days, found.mean, BLUE)
    for value, (_, colour, dashes) in marks.items():
        panel.level(value, colour, dashes)
    picture.legend([(Message("Mean"), BLUE, "none"), _SPREAD, *marks.values()])
    return picture.svg(net_heat_in(unit))


def calorimeter(translate: Translator, days: Ledger, bias: Bias) -> str:
    """Empty if no measured row is dated."""
    found = _ByDate.of(days, "near", PER_MJ_MEASURED)
    if not found:
        return ""
    title = joined([Message("Our result minus the calorimeter's"), UNIT_NAMES[MJ_KG]])
    picture, interval = Picture(translate, WIDTH, 260), [bias.low, bias.high] * (bias.rows > 1)
    x, y = found.axes([0, *interval])
    panel = picture.panel(title, x, y)
    legend = [(Message("Mean"), BLUE, "6 4")]
    if interval:
        panel.band([x.low, x.high], [bias.low] * 2, [bias.high] * 2, BLUE)
        legend.append((Message("its 95 % confidence interval"), *_SPREAD[1:]))
    panel.level(0, GREY, "none")
    panel.level(bias.mean, BLUE, "6 4")
    for day, _, least, greatest in zip(*found, strict=True):
        panel.line([day, day], [least, greatest], BLUE, 1)
    panel.dots(found.days, found.mean, BLUE)
    picture.legend(legend)
    return picture.svg(title)


def ranges(translate: Translator, key: str, histograms: Sequence[Integers]) -> str:
    formula, picture, titles = FORMULAS[key], Picture(translate, WIDTH, 170), []
    bands = [formula.fitted, formula.within_deviations(2), formula.within_deviations(1)]
    for place, histogram in enumerate(histograms):
        form = range_form(key, place)
        edges = np.linspace(float(POSSIBLE[form].low), float(POSSIBLE[form].high), RANGE_BINS + 1)
        low, high = map(float, formula.fitted[place])
        first, last = np.flatnonzero(histogram)[[0, -1]]
        x = Axis.of_numbers(min(low, edges[first]), max(high, edges[last + 1]), 6)
        label = Message("Mean temperature") if place == 2 else LABELS[form]
        titles.append(joined([label, UNITS[form]]))
        top = 1.05 * histogram.max()
        panel = picture.panel(titles[-1], x, Axis(0, top), place, len(histograms))
        for band, colour in zip(filter(None, bands), _BANDS, strict=False):
            ends = max(float(band[place].low), low), min(float(band[place].high), high)
            panel.band(ends, [0, 0], [top, top], colour, 1)
        panel.bars(edges[first : last + 2], histogram[first : last + 1], BLUE)
    return picture.svg(joined(titles, "; "))
