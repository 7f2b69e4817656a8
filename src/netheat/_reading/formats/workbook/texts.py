"""From what cells store to the texts that they mean, a column of cells at a time."""

import datetime
import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import polars as pl

from netheat._reading.formats.grid import STROKE, lowered, raised, struck
from netheat._reading.formats.workbook.digits import decimals
from netheat._reading.formats.workbook.number_formats import NumberFormat, Section
from netheat._reading.formats.workbook.walker import Run

ALL_PLACES = 127  # in the column `places`, for a number whose format sets none
_DAY_ZERO = datetime.datetime(1899, 12, 30)
_LAST_DAY = 2_958_465  # 31 December 9999
_NO_DATE = "#####"


def split_texts(texts: str) -> pl.Series:
    """Texts that each end in NUL."""
    parts: pl.Series = pl.Series([texts]).str.split("\0")[0]
    return parts.head(-1)


def joined_runs(runs: Iterable[tuple[str, int]]) -> str:
    """A raised 1 after 8 is 8¹, never 81. The 3 of kg/m3 and the 10 of T10 stay as they are."""
    text = ""
    for part, position in runs:
        if position == Run.RAISED and not (part.strip() == "3" and text.endswith(("m", "м"))):
            part = raised(part)
        elif position == Run.LOWERED:
            part = lowered(part, text)
        elif position == Run.STRUCK:
            part = struck(part)
        text += part
    return text


def meant_texts(
    cells: pl.DataFrame, formats: Sequence[NumberFormat], first_day: int
) -> Iterator[pl.DataFrame]:
    """From index, format, text and number, to index, text and places.

    `places` are those that a real number shows, and null for any other cell.
    `first_day` is the day that the book counts as 0, in the days of most books.
    """
    for (index,), group in cells.partition_by("format", as_dict=True).items():
        number_format = formats[index]
        texts, numbers = group.drop_nulls("text"), group.filter(pl.col("text").is_null())
        before, after = number_format.around_text
        if texts.height:
            own_text = texts["text"]
            yield _placed(texts, before + own_text + after if before or after else own_text)
        for section in number_format.sections:
            own = numbers
            if section.condition:
                holds = section.condition.holds(numbers["number"])
                own, numbers = numbers.filter(holds), numbers.filter(~holds)
            if own.height:
                text = _shown(own["number"], section, first_day)
                if number_format.struck:
                    yield _placed(own, text.str.replace_all(r"\S", "${0}" + STROKE))
                else:
                    yield _placed(own, text, _places(section))
            if not section.condition:
                break


def hides_numbers(cells: pl.DataFrame, formats: Sequence[NumberFormat]) -> bool:
    """Whether any of these cells holds a number that its format, such as ;;;, does not show."""
    for index, number_format in enumerate(formats):
        if any(section.hidden for section in number_format.sections):
            numbers = cells.filter(pl.col("format") == index, pl.col("text").is_null())["number"]
            for section in number_format.sections:
                own = section.condition.holds(numbers) if section.condition else numbers.is_finite()
                if section.hidden and own.any():
                    return True
                numbers = numbers.filter(~own)
    return False


def _placed(cells: pl.DataFrame, text: pl.Series, places: int | None = None) -> pl.DataFrame:
    return cells.select("index", text=text, places=pl.lit(places, pl.Int8))


def _places(section: Section) -> int | None:
    """None for what is a name or a date, and no number."""
    if section.kind != "number" or section.inserts or re.search(r"[\d.]", section.prefix):
        return None
    return ALL_PLACES if section.most_places is None else min(section.most_places, ALL_PLACES)


def _shown(numbers: pl.Series, section: Section, first_day: int) -> pl.Series:
    if section.kind == "words":
        return pl.repeat(section.prefix, len(numbers), eager=True)
    if section.kind != "number":
        return _moments(numbers, section.kind, first_day)
    values = np.abs(numbers.to_numpy()) if section.unsigned else numbers.to_numpy()
    if section.suffix[:1].isdigit() and section.most_places is not None:
        # In <0.01 only the zeros stand for digits, so no further digit may come before the 1.
        values = np.round(values, section.most_places + section.shift)
    text = split_texts(decimals(values, section.shift, section.zeros, section.places))
    for following, insert in reversed(section.inserts):
        pattern = rf"(\d{{0,{following}}}(?:\.\d+)?)$"
        text = text.str.replace(pattern, insert.replace("$", "$$") + "${1}")
    return section.prefix + text + section.suffix if section.prefix or section.suffix else text


def _moments(days: pl.Series, kind: str, first_day: int) -> pl.Series:
    """As ISO 8601, whatever the format, to the second."""
    serial = pl.first()
    # Books that count from 1900 take it for a leap year.
    day = serial + (first_day or (serial < 60).cast(pl.Int8))
    seconds = (day * 86_400).round().cast(pl.Int64, strict=False)
    possible = serial.is_between(0, _LAST_DAY - first_day)
    moment = pl.lit(_DAY_ZERO) + pl.duration(seconds=pl.when(possible).then(seconds))
    text = moment.dt.to_string("%Y-%m-%d %H:%M:%S")
    clock = (serial < 1) & ((serial > 0) | (kind == "time") | (first_day == 0))
    text = pl.when(clock).then(text.str.slice(11)).otherwise(text.str.strip_suffix(" 00:00:00"))
    return days.to_frame().select(text.fill_null(_NO_DATE)).to_series()
