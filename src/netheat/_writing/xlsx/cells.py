"""A column's cells as a sheet stores them, and their XML. Nothing here runs once a cell."""

import datetime
from typing import NamedTuple

import polars as pl

from netheat._reading.cells.cell import TWO_READINGS
from netheat._reading.cells.dates import read_date
from netheat._tables.places import column_letters
from netheat._tables.typed_columns import as_text
from netheat._writing.writers import Field
from netheat._writing.xlsx import styles

# Whole parts of up to 15 digits and some zeros. A workbook's larger numbers are read as 15e19.
_PLAIN_NUMBER = (
    r"^-?(?:(?:0|[1-9][0-9]{0,14}0{0,5})(?:[.,]0{0,15}[0-9]{1,17})?|[0-9]{1,15}e-?[12]?[0-9][0-9])$"
)
_MOST_DIGITS = 15  # that a spreadsheet keeps
DAY_ZERO = datetime.datetime(1899, 12, 30)
_DAYS = (61, 2_958_465)  # from 1 March 1900, before which programs disagree, to the year 9999
_NOT_XML = [*range(9), 11, 12, *range(14, 32), 0xFFFE, 0xFFFF]
_ESCAPES = {
    **{"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"},
    **{chr(code): f"_x{code:04X}_" for code in _NOT_XML},
}
_CONTROL = r"\x00-\x08\x0b-\x1f\x{FFFE}\x{FFFF}"
_ESCAPE_START = "_(x[0-9A-Fa-f]{4})"


class Cells(NamedTuple):
    """A cell is a number where `number` is not null, else a text, else empty."""

    text: pl.Series | None = None
    number: pl.Series | None = None  # spelt with a point
    format: pl.Series | int = styles.GENERAL  # of the numbers


def cells_of(column: pl.Series, field: Field, whole: pl.Series) -> Cells:
    dtype = column.dtype
    if field.kind.endswith("result"):
        places = (~whole).cast(pl.Int32) * 3 if field.kind == "result" else 3
        return _numbers(column)._replace(format=places + styles.PLACES)
    if dtype.is_numeric():
        return _numbers(column)
    if isinstance(dtype, pl.Datetime | pl.Date):
        return _moments(column, as_text(column))
    if field.kind in ("input", "input_in_thousands", "reported"):
        return _typed_numbers(column, field.kind)
    return _typed_dates(column, field.date_order) if field.kind == "date" else Cells(column)


def _where(keep: pl.Series, values: pl.Series) -> pl.Series:
    return pl.select(pl.when(keep).then(values)).to_series()


def _numbers(column: pl.Series) -> Cells:
    """What a spreadsheet cannot hold, such as an id of 18 digits, is text."""
    text, shown = column.cast(pl.String), styles.GENERAL
    fits = column.cast(pl.Float64).abs() < 10.0**_MOST_DIGITS
    if isinstance(column.dtype, pl.Decimal):
        fits &= text.str.replace_all(r"\D", "").str.strip_chars("0").str.len_bytes() <= _MOST_DIGITS
        if column.dtype.scale <= styles.MOST_PLACES:
            shown = styles.PLACES + column.dtype.scale
    return Cells(None, text, shown) if fits.all() else Cells(text, _where(fits, text), shown)


def _typed_numbers(column: pl.Series, kind: str) -> Cells:
    """1,000 stays text where it may be a thousand. A net heat of 43,250 is the same either way."""
    text = column.str.strip_chars()
    plain = text.str.contains(_PLAIN_NUMBER)
    if kind != "input":
        doubtful = text.str.contains(f"^{TWO_READINGS}$")
        plain &= ~(doubtful & ~text.str.contains("^[34]") if kind == "reported" else doubtful)
    number = text.str.replace(",", ".", literal=True)
    after_point = number.str.len_bytes().cast(pl.Int32) - number.str.find(".", literal=True) - 1
    shown = after_point.fill_null(0).clip(0, styles.MOST_PLACES) + styles.PLACES
    shown = _where(~number.str.contains("e", literal=True), shown).fill_null(styles.GENERAL)
    return (
        Cells(None, number, shown) if plain.all() else Cells(column, _where(plain, number), shown)
    )


def _typed_dates(column: pl.Series, order: str | None) -> Cells:
    short = column.filter(column.str.len_chars() <= len("2026-03-05")).unique()
    days = pl.Series([read_date(text, order) for text in short], dtype=pl.Date)
    dates = column.replace_strict(short, days, default=None, return_dtype=pl.Date)
    moments = column.str.to_datetime("%Y-%m-%d %H:%M:%S", time_unit="us", strict=False)
    return _moments(moments.fill_null(dates.cast(pl.Datetime("us"))), column)


def _moments(column: pl.Series, text: pl.Series) -> Cells:
    """A sheet has no time zones: a timestamp keeps the time on its own zone's clock."""
    if isinstance(column.dtype, pl.Datetime):
        column = column.dt.replace_time_zone(None)
    days = (column.cast(pl.Datetime("ms")) - DAY_ZERO).dt.total_milliseconds() / 86_400_000
    timed = (days != days.floor()).any()
    number = _where(days.is_between(*_DAYS), days).cast(pl.String).str.strip_suffix(".0")
    return Cells(text, number, styles.MOMENT if timed else styles.DATE)


def escaped(text: pl.Series) -> pl.Series:
    """A text that looks like the format's own escape, _x000D_, has its underscore escaped."""
    if not text.str.contains(f"[&<>{_CONTROL}]|_x").any():
        return text
    mistakable = text.str.contains(f"{_ESCAPE_START}[_{_CONTROL}]").fill_null(False)
    text = text.str.replace_all(_ESCAPE_START, "_x005F_$1").zip_with(mistakable, text)
    return text.str.replace_many(_ESCAPES)


def cells_xml(cells: Cells, index: int, rows: pl.Series, offsets: pl.Series) -> pl.Expr:
    """Null for a cell that needs no element. `offsets` are the rows' colours, 0 for none."""
    start = [pl.lit(f'<c r="{column_letters(index)}'), pl.lit(rows), pl.lit('" s="')]

    def element(style: pl.Series, *rest: pl.Series | str) -> pl.Expr:
        return pl.concat_str(*start, pl.lit(style.cast(pl.String)), *map(pl.lit, rest))

    choices = []
    if cells.number is not None:
        choices.append(element(offsets + cells.format, '"><v>', cells.number, "</v></c>"))
    if cells.text is not None:
        spaced = cells.text.str.contains(r"^\s|\s$|\n").any()
        opening = '" t="inlineStr"><is><t' + ' xml:space="preserve"' * bool(spaced) + ">"
        choices.append(
            element(offsets + styles.TEXT, opening, escaped(cells.text), "</t></is></c>")
        )
    if offsets.max():
        choices.append(element(_where(offsets > 0, offsets), '"/>'))
    return pl.coalesce(choices)
