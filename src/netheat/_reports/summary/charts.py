"""The summary page's charts, as inline SVG."""

import datetime
import io
import re
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.dates import AutoDateLocator, DateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, ScalarFormatter
from numpy.typing import NDArray

from netheat._i18n import Message, Translator, joined
from netheat._methods.catalog import LABELS, UNIT_NAMES, UNITS
from netheat._methods.constants import BTU_LB, FORMULAS, MJ_PER_BTU, PLACES, POSSIBLE
from netheat._screening.limits import Limit
from netheat._screening.totals.fleet import RANGE_BINS, range_form
from netheat._screening.totals.ledger import PER_MJ, Ledger

_BLUE, _RED = "#35689a", "#b3261e"
_BANDS = ("#ececec", "#dcebdc", "#b9dab9")
_MOST_POINTS = 120
_STYLE: Any = {
    "svg.fonttype": "none",
    "svg.hashsalt": "netheat",
    "font.size": 10,
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
}


_DRAWING = threading.Lock()  # matplotlib's settings are global


def _without_styles(svg: str) -> str:
    """Styles become attributes, which a strict content policy allows."""

    def attributes(match: re.Match[str]) -> str:
        pairs = (each.split(":") for each in match[2].split(";"))
        kept = [
            f'{name.strip()}="{value.strip()}"' for name, value in pairs if "family" not in name
        ]
        return match[1] + " ".join(kept)

    svg = re.sub(r"<style.*?</style>", "", svg[svg.index("<svg") :], flags=re.DOTALL)
    svg = re.sub(r'^<svg[^>]*?(viewBox="[^"]*")[^>]*>', r'<svg role="img" \1>', svg)
    return re.sub(r'(<[^<>]*? )style="([^"]*)"', attributes, svg)


class _Ticks(ScalarFormatter):
    def __init__(self, decimal_mark: str) -> None:
        super().__init__(useOffset=False)
        self.set_scientific(False)
        self._mark = decimal_mark

    def __call__(self, x: float, pos: int | None = None) -> str:
        return super().__call__(x, pos).replace(".", self._mark)


class Charts:
    def __init__(self, translate: Translator, limits: Sequence[Limit]) -> None:
        self._translate, self._limits = translate, limits
        self._svg = ""

    @contextmanager
    def _axes(self, columns: int = 1, height: float = 3) -> Iterator[Any]:
        with _DRAWING, matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
            warnings.filterwarnings(
                "ignore", "Glyph"
            )  # the browser draws the text, in its own fonts
            figure = Figure((12, height), layout="constrained")
            axes = figure.subplots(1, columns, squeeze=False)[0]

            for each in axes:
                each.xaxis.set_major_formatter(_Ticks(self._translate.decimal_mark))
                each.yaxis.set_major_formatter(_Ticks(self._translate.decimal_mark))
            yield axes
            buffer = io.StringIO()
            figure.savefig(
                buffer, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type"))
            )
        self._svg = _without_styles(buffer.getvalue())

    def _net_heat(self, unit: str) -> str:
        return self._translate(joined([Message("Net heat"), UNIT_NAMES[unit]]))

    def _draw_limits(self, draw: Any, unit: str) -> None:
        values = sorted({limit.least(unit) for limit in self._limits})
        for value, dashes in zip(values, ("--", ":", "-.") * len(values), strict=False):
            names = ", ".join(limit.id for limit in self._limits if limit.least(unit) == value)
            label = self._translate(
                Message("limit {value} ({names})", value=value, names=names[:40])
            )
            draw(float(value), color=_RED, linestyle=dashes, linewidth=1.3, label=label)

    def distribution(self, histogram: NDArray[np.int64], unit: str) -> str:
        steps = np.flatnonzero(histogram)
        width = next(
            size
            for size in (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)
            if np.ptp(steps) <= size * min(80, 12 + histogram.sum() // 3)
        )
        edges = np.arange(steps[0] // width * width, steps[-1] + width + 1, width)
        counts = np.histogram(steps, edges - 0.5, weights=histogram[steps])[0]
        with self._axes() as (axes,):
            axes.stairs(counts, edges / 10 ** PLACES[unit], fill=True, color=_BLUE)
            self._draw_limits(axes.axvline, unit)
            axes.set(xlabel=self._net_heat(unit), ylabel=self._translate(Message("Rows")))
            axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
            self._legend(axes)
        return self._svg

    def trend(self, days: Ledger[tuple[str, int]], keys: list[tuple[str, int]], unit: str) -> str:
        """Days are merged into at most a fixed number of periods. Empty if there is no result."""
        ordinals = np.array([day for _, day in keys], np.int64)
        length = np.ptp(ordinals) // _MOST_POINTS + 1 if keys else 1
        series = days.series(keys, (ordinals // length * length + length // 2).tolist())
        shown = series["usable"] > 0
        if not shown.any():
            return ""
        dates = [datetime.date.fromordinal(day) for day in series.periods[shown]]
        size = PER_MJ * (float(MJ_PER_BTU) if unit == BTU_LB else 1)
        total, least, greatest = (
            series[f"usable_{name}"][shown] / size for name in ("sum", "least", "greatest")
        )
        mean = total / series["usable"][shown]
        with self._axes() as (axes,):
            axes.fill_between(
                dates,
                least,
                greatest,
                color=_BLUE,
                alpha=0.15,
                linewidth=0,
                label=self._translate(Message("least to greatest")),
            )
            axes.plot(dates, mean, ".-", color=_BLUE, label=self._translate(Message("Mean")))
            self._by_date(axes, unit)
        return self._svg

    def _by_date(self, axes: Any, unit: str) -> None:
        self._draw_limits(axes.axhline, unit)
        pattern = (
            self._translate(Message("yyyy-MM-dd"))
            .replace("yyyy", "%Y")
            .replace("MM", "%m")
            .replace("dd", "%d")
        )
        low, high = axes.get_xlim()
        axes.set_xlim(low - 2, high + 2)
        axes.xaxis.set(
            major_locator=AutoDateLocator(datetime.UTC, minticks=3, maxticks=8),
            major_formatter=DateFormatter(pattern, datetime.UTC),
        )
        axes.set_ylabel(self._net_heat(unit))
        self._legend(axes)

    @staticmethod
    def _legend(axes: Any) -> None:
        if axes.get_legend_handles_labels()[0]:
            axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4)

    def ranges(self, key: str, histograms: Sequence[NDArray[np.int64]]) -> str:
        formula = FORMULAS[key]
        bands = [formula.fitted, formula.within_deviations(2), formula.within_deviations(1)]
        with self._axes(len(histograms), 2.3) as panels:
            for place, (axes, histogram) in enumerate(zip(panels, histograms, strict=True)):
                form = range_form(key, place)
                edges = np.linspace(
                    float(POSSIBLE[form].low), float(POSSIBLE[form].high), RANGE_BINS + 1
                )
                low, high = map(float, formula.fitted[place])
                for band, colour in zip(filter(None, bands), _BANDS, strict=False):
                    axes.axvspan(
                        max(float(band[place].low), low),
                        min(float(band[place].high), high),
                        color=colour,
                        linewidth=0,
                    )
                axes.stairs(histogram, edges, fill=True, color=_BLUE)
                filled, room = np.flatnonzero(histogram), (high - low) / 12
                axes.set_xlim(
                    min(low, edges[filled[0]]) - room, max(high, edges[filled[-1] + 1]) + room
                )
                label = Message("Mean temperature") if place == 2 else LABELS[form]
                axes.set_xlabel(
                    self._translate(joined([label, UNITS[form]])), fontsize=9, wrap=True
                )
                axes.set_yticks([])
                axes.spines["left"].set_visible(False)
        return self._svg
