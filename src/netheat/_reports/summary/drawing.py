"""Draws a chart as SVG that needs no style sheet, so that it looks the same once it is saved."""

import datetime
import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from html import escape
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from netheat._i18n import Translator
from netheat._methods.arrays import Floats
from netheat._screening.findings.finding import month_words
from netheat._screening.totals.dates import day_in, month_of

BLUE, RED, GREY = "#35689a", "#b3261e", "#7b8590"
_INK, _GRID = "#38414a", "#e4e8ec"
_LETTER, _LINE = 7.2, 20  # the room that a letter and a line of a legend take
_MARGINS = (58, 26, 16, 24)  # left, top, right and bottom: room for the labels


class Axis(NamedTuple):
    low: float
    high: float
    ticks: Sequence[tuple[float, object]] = ()

    @classmethod
    def of_numbers(cls, low: float, high: float, ticks: int = 5, least_step: float = 0) -> "Axis":
        """With at most about so many round numbers."""
        rough = max((high - low) / ticks, least_step, 0.001)
        power = Decimal(1).scaleb(math.floor(math.log10(rough)))
        step = next(
            each for each in (power, 2 * power, 5 * power, power.scaleb(1)) if each >= rough
        )
        room = max((high - low) / 30, float(step) / 5)
        low, high = max(low - room, 0) if low == 0 else low - room, high + room
        numbers = range(math.ceil(low / float(step)), math.floor(high / float(step)) + 1)
        return cls(low, high, [(float(each * step), each * step) for each in numbers])

    @classmethod
    def of_months(cls, first: int, last: int, ticks: int = 6) -> "Axis":
        rough = (last - first + 1) / ticks
        step = next((each for each in (1, 2, 3, 6) if each >= rough), 12 * math.ceil(rough / 12))
        months = range(first + -first % step, last + 1, step)
        return cls(first - 0.5, last + 0.5, [(each, month_words(each)) for each in months])

    @classmethod
    def of_days(cls, first: int, last: int, ticks: int = 8) -> "Axis":
        """Of ordinal days."""
        day, room = datetime.date.fromordinal, (last - first) / 50 + 1
        marks: list[tuple[float, object]]
        if last - first < 100:
            days = range(first, last + 1, (last - first) // ticks + 1)
            marks = [(each, day(each)) for each in days]
        else:
            months = cls.of_months(month_of(day(first)) + 1, month_of(day(last)), ticks).ticks
            marks = [(day_in(int(month)).toordinal(), words) for month, words in months]
        return cls(first - room, last + room, marks)

    def shares(self, values: ArrayLike) -> Floats:
        """What lies beyond the axis is drawn at its end."""
        shares: Floats = (np.asarray(values, float) - self.low) / (self.high - self.low)
        return shares.clip(0, 1)


class Picture:
    def __init__(self, translate: Translator, width: int, height: int) -> None:
        self._translate, self._width, self._height = translate, width, height
        self._parts: list[str] = []

    def add(self, tag: str, content: str = "", **attributes: object) -> None:
        pairs = (f' {name.replace("_", "-")}="{value}"' for name, value in attributes.items())
        self._parts.append(f"<{tag}{''.join(pairs)}{f'>{content}</{tag}>' if content else '/>'}")

    def words(self, text: object) -> str:
        return escape(self._translate(text))

    def text(self, x: float, y: float, text: object, **attributes: object) -> None:
        self.add("text", self.words(text), x=round(x), y=round(y), **attributes)

    def panel(self, title: object, x: Axis, y: Axis, place: int = 0, count: int = 1) -> "Panel":
        """One of `count`, side by side."""
        (left, top, right, bottom), width = _MARGINS, self._width / count
        box = place * width + left, top, (place + 1) * width - right, self._height - bottom
        panel = Panel(self, x, y, *box)
        self.text(panel.left, 15, title, font_weight="bold")
        for value, label in y.ticks:
            panel.level(value, _GRID, dashes="none")
            self.text(panel.left - 6, float(panel.down(value)) + 4, label, text_anchor="end")
        for value, label in x.ticks:
            across = float(panel.across(value))
            self.add("path", d=f"M{across:.0f} {panel.bottom}v4", stroke=GREY)
            self.text(min(across, panel.right - 10), panel.bottom + 18, label, text_anchor="middle")
        self.add("path", d=f"M{panel.left:.0f} {panel.bottom}H{panel.right:.0f}", stroke=GREY)
        return panel

    def legend(self, entries: Sequence[tuple[object, str, str]]) -> None:
        """Names, colours and dashes, in lines that are added below the panels."""
        x = math.inf
        for name, colour, dashes in entries:
            text = self._translate(name)
            text = text if len(text) <= 48 else f"{text[:47]}…"
            width = 46 + _LETTER * len(text)
            if x + width > self._width:
                x, self._height = _MARGINS[0], self._height + _LINE
            stroke = {"stroke": colour, "stroke_width": 2.5, "stroke_dasharray": dashes}
            self.add("path", "", d=f"M{x:.0f} {self._height - 10}h22", **stroke)
            self.text(x + 28, self._height - 6, text)
            x += width

    def svg(self, title: object) -> str:
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="{self.words(title)}" '
            f'viewBox="0 0 {self._width} {self._height}" font-family="sans-serif" font-size="12.5" '
            f'fill="{_INK}" stroke-linejoin="round"><rect width="100%" height="100%" fill="#fff"/>'
            f"{''.join(self._parts)}</svg>"
        )


@dataclass
class Panel:
    picture: Picture
    x: Axis
    y: Axis
    left: float
    top: float
    right: float
    bottom: float

    def across(self, values: ArrayLike) -> Floats:
        return self.left + self.x.shares(values) * (self.right - self.left)

    def down(self, values: ArrayLike) -> Floats:
        return self.bottom - self.y.shares(values) * (self.bottom - self.top)

    def _points(self, xs: ArrayLike, ys: ArrayLike) -> list[str]:
        return [f"{x:.0f} {y:.1f}" for x, y in zip(self.across(xs), self.down(ys), strict=True)]

    def _stroke(self, path: str, colour: str, width: float, name: object = None) -> None:
        hint = "" if name is None else f"<title>{self.picture.words(name)}</title>"
        ends = {"fill": "none", "stroke_linecap": "round"}
        self.picture.add("path", hint, d=path, stroke=colour, stroke_width=width, **ends)

    def line(
        self, xs: ArrayLike, ys: ArrayLike, colour: str, width: float = 2, name: object = None
    ) -> None:
        if len(points := self._points(xs, ys)) > 1:
            self._stroke(f"M{' '.join(points)}", colour, width, name)
        elif points:
            self._stroke(f"M{points[0]}h0", colour, 3 * width, name)

    def dots(self, xs: ArrayLike, ys: ArrayLike, colour: str) -> None:
        self._stroke("".join(f"M{each}h0" for each in self._points(xs, ys)), colour, 6)

    def band(
        self, xs: ArrayLike, lows: ArrayLike, highs: ArrayLike, colour: str, opacity: float = 0.18
    ) -> None:
        outline = " ".join(self._points(xs, highs) + self._points(xs, lows)[::-1])
        self.picture.add("path", d=f"M{outline}z", fill=colour, opacity=opacity)

    def bars(self, edges: Floats, heights: ArrayLike, colour: str) -> None:
        tops = np.repeat(heights, 2)
        self.band(np.repeat(edges, 2)[1:-1], 0 * tops, tops, colour, 1)

    def level(self, value: float, colour: str, dashes: str) -> None:
        path = f"M{self.left:.0f} {self.down(value):.1f}H{self.right:.0f}"
        self.picture.add("path", d=path, stroke=colour, stroke_dasharray=dashes)

    def upright(self, value: float, colour: str, dashes: str) -> None:
        path = f"M{self.across(value):.1f} {self.top}V{self.bottom}"
        self.picture.add("path", d=path, stroke=colour, stroke_dasharray=dashes)
