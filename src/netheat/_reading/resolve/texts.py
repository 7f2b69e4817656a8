"""A field's cells as text, each with the sign, unit and temperature beside it."""

import re
from functools import cache, partial

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._methods.arrays import Mask
from netheat._reading.cells.cell import is_empty, is_missing, not_detected
from netheat._reading.cells.numbers import by_text, distinct
from netheat._reading.cells.statuses import sign_of
from netheat._reading.cells.temperatures import read_temperature
from netheat._reading.fields import Aspect, Beside, Field
from netheat._reading.words.phrases import phrases, says
from netheat._reading.words.tokens import fold
from netheat._reading.words.units import split_units
from netheat._tables.batch import Batch
from netheat._tables.typed_columns import as_text


def column_text(batch: Batch, index: int) -> pl.Series:
    column = batch.column(index)
    return as_text(column.fill_nan(None) if column.dtype.is_float() else column)


def cells_beside(batch: Batch, beside: Beside) -> pl.Series:
    if isinstance(beside.cells, str):
        return pl.repeat(beside.cells or None, batch.height, dtype=pl.String, eager=True)
    return column_text(batch, beside.cells)


def lines_of(batch: Batch, field: Field) -> NDArray[np.int64]:
    if field.lines is not None:
        return _integers(batch, field.lines)
    return batch.lines if field.line is None else np.full(batch.height, field.line)


def columns_of(batch: Batch, field: Field) -> NDArray[np.int64]:
    if field.columns is not None:
        return _integers(batch, field.columns)
    return np.full(batch.height, field.column or 0)


def _integers(batch: Batch, index: int) -> NDArray[np.int64]:
    return batch.column(index).fill_null(0).to_numpy().astype(np.int64)


def filled_beside(batch: Batch, field: Field, *aspects: Aspect) -> Mask:
    filled = np.zeros(batch.height, bool)
    for aspect, cells, _ in field.beside:
        if aspect in aspects:
            filled |= bool(cells) if isinstance(cells, str) else batch.filled(cells)
    return filled


def field_text(batch: Batch, field: Field, missing: tuple[str, ...] = ()) -> pl.Series:
    """Null where the user said that a text means "not tested"."""
    text = column_text(batch, field.cells)
    if missing:
        text = text.set(pl.Series(by_text(text, partial(is_missing, missing=missing), bool)), None)
    for beside in field.about(Aspect.UNIT):
        text = with_unit(text, cells_beside(batch, beside))
    for beside in field.about(Aspect.TEMPERATURE):
        text = _with_temperature(text, cells_beside(batch, beside), beside.title)
    for beside in field.about(Aspect.SIGN):
        text = _with_sign(text, cells_beside(batch, beside), beside.title)
    return text


def is_given(text: pl.Series, missing: tuple[str, ...]) -> Mask:
    """Neither empty nor "not tested"."""
    given = text.str.contains(r"\d").fill_null(False).to_numpy(writable=True)
    rows = text.is_not_null().to_numpy() & (~given | bool(missing))
    given[rows] = by_text(
        text.filter(rows), lambda each: not (is_empty(each) or is_missing(each, missing)), bool
    )
    return given


def with_words_of(names: str, text: pl.Series, *signs: str) -> pl.Series:
    """Null where a text surely has none of these lists' phrases: a quick sieve for free text."""
    found = text.str.to_lowercase().str.contains_any([*_stems(names), *signs])
    return text.set(~found.fill_null(False), None)


@cache
def _stems(names: str) -> list[str]:
    """The longest word of each phrase."""
    words = (re.findall(r"[^\W\d]+", each) for name in names.split() for each in phrases(name))
    longest = {max(each, key=len, default="") for each in words}
    return [each for each in longest if len(each) > 3]


def with_unit(text: pl.Series, units: pl.Series) -> pl.Series:
    both = text.str.contains(r"\d\s*$") & units.str.contains(r"[\w%?]")
    return (text + " " + units.str.strip_chars()).zip_with(both.fill_null(False), text)


def _with_temperature(text: pl.Series, cells: pl.Series, title: str) -> pl.Series:
    scale = "F" if "F" in split_units(fold(title))[0] else "C"

    def worded(cell: str) -> str | None:
        if is_empty(cell):
            return None
        bare = read_temperature(cell) is not None and read_temperature(cell, worded=True) is None
        return f" at {cell.strip()}" + f" °{scale}" * bare

    texts, which = distinct(cells)
    added = pl.Series(list(map(worded, texts)), dtype=pl.String).gather(which)
    both = text.str.contains(r"^[^°]*\d[^°]*$") & added.is_not_null()
    return (text + added).zip_with(both.fill_null(False), text)


def _with_sign(text: pl.Series, cells: pl.Series, title: str) -> pl.Series:
    """A qualifier that is not understood stays in front of its value, which is then unusable."""
    texts, which = distinct(cells)
    signs = (sign_of(each, below_if_yes=says("if_below", fold(title))) for each in texts)
    meant = [f"{each} " if sign is None else sign for each, sign in zip(texts, signs, strict=True)]
    words = [each if not_detected(each) else None for each in texts]
    before, alone = (pl.Series(each, dtype=pl.String).gather(which) for each in (meant, words))
    unsigned = text.str.contains(r"^\s*[\d.,]").fill_null(False)
    return (before + text).zip_with(unsigned, text).fill_null(alone)
