"""Reads whole columns. Plain numbers go in bulk; cells.py sees each other spelling once."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._i18n import Message
from netheat._methods.arrays import Floats, Mask
from netheat._methods.constants import POSSIBLE
from netheat._reading.cells import cell as cells
from netheat._reading.cells.reading import SCALED_UNITS, Reading
from netheat._reading.cells.temperatures import read_temperature, temperature_among_words
from netheat._reading.resolve.binding import Binding
from netheat._reading.resolve.parallels import EXACT_MEAN, mean_of
from netheat._reading.resolve.survey import InputColumn
from netheat._reading.table import Batch, as_text
from netheat._reading.words.designations import is_hplc
from netheat._reading.words.vocabulary import fold

_read_cell = lru_cache(maxsize=65536)(cells.read_cell)

# 1,200 mg/kg may be 1200; past this, a thousand times the number is impossible.
_MOST_THOUSANDS = float(POSSIBLE["sulfur"].high) * 10

# A remark on how some rows of a column were read.
Remarks = list[tuple[int, Message, Mask]]


def distinct(column: pl.Series) -> tuple[list[str], NDArray[np.intp]]:
    """A column's different texts in order of appearance, and which of them each row has."""
    text = as_text(column).fill_null("")
    texts = text.unique(maintain_order=True)
    return texts.to_list(), text.cast(pl.Enum(texts)).to_physical().to_numpy().astype(np.intp)


def spread_remarks(
    column: int,
    by_text: list[Message | None],
    which: NDArray[np.intp],
    rows: NDArray[np.intp],
    size: int,
) -> Remarks:
    """From a remark on each distinct text of some rows, to the rows that each remark concerns."""
    remarks = []
    for remark in dict.fromkeys(filter(None, by_text)):
        marked = np.zeros(size, bool)
        marked[rows] = np.array([each == remark for each in by_text])[which]
        remarks.append((column, remark, marked))
    return remarks


def plain_numbers(text: pl.Series, shift: int = 0) -> Floats:
    """NaN where a cell is not digits with one mark. Scaling the text by `shift` is exact."""
    if shift:
        text = text + f"e{shift}"
    if "," not in "".join(text.head(50).drop_nulls()):
        values = text.cast(pl.Float64, strict=False)
        if values.null_count() == text.null_count():
            return values.to_numpy()
    text = text.str.replace_all(",", ".", literal=True)
    values = text.cast(pl.Float64, strict=False)
    if (values.null_count() - text.null_count()) * 20 > len(text):
        values = text.str.replace_all(r"^\s+|\s+(e|$)", "$1").cast(pl.Float64, strict=False)
    return values.to_numpy()


def cell_texts(batch: Batch | pl.DataFrame, taken: InputColumn, binding: Binding) -> pl.Series:
    """An input's cells, each with the sign and the unit that stand beside it."""
    column = batch.to_series if isinstance(batch, pl.DataFrame) else batch.column
    text = as_text(column(taken.index))
    if binding.missing:
        texts, which = distinct(text)
        gone = np.array([cells.is_missing(each, binding.missing) for each in texts], bool)[which]
        text = text.set(pl.Series(gone), None)
    if taken.units is not None:
        text = _with_unit(text, column(taken.units))
    if taken.signs is not None:
        texts, which = distinct(column(taken.signs))
        meant = [cells.sign_of(each, below_if_yes=taken.below_if_yes) for each in texts]
        signs = pl.Series(meant, dtype=pl.String).gather(which)
        words = pl.Series(
            [each if cells.not_detected(each) else None for each in texts], dtype=pl.String
        )
        unsigned = text.str.contains(r"^\s*[\d.,]").fill_null(False)
        text = (signs + text).zip_with(unsigned, text).fill_null(words.gather(which))
    return text


def _with_unit(text: pl.Series, units: pl.Series) -> pl.Series:
    unit = as_text(units)
    both = text.str.contains(r"\d\s*$") & unit.str.contains(r"[\w%]")
    return (text + " " + unit).zip_with(both.fill_null(False), text)


def read_inputs(batch: Batch, binding: Binding) -> tuple[list[Reading], Remarks]:
    readings: list[Reading] = []
    remarks: Remarks = []
    for taken in binding.inputs:
        if taken.parallels:
            found = _read_mean(batch, taken, binding, remarks)
        else:
            found = _read_column(batch, taken, binding, remarks)
        if taken.input == "aromatics" and "aromatics_method" in binding.others:
            found = _split_by_technique(found[0], batch.column(binding.others["aromatics_method"]))
        readings += found
    return readings, remarks


def _read_mean(
    batch: Batch, taken: InputColumn, binding: Binding, remarks: Remarks
) -> list[Reading]:
    """The stated mean, and in rows that lack it the exact one."""
    parts = [
        each for part in taken.parallels for each in _read_column(batch, part, binding, remarks)
    ]
    means = {
        form: mean_of([part for part in parts if part.form == form])
        for form in dict.fromkeys(part.form for part in parts)
    }
    if not taken.is_stated_mean:
        return list(means.values())
    stated = {each.form: each for each in _read_column(batch, taken, binding, remarks)}
    lacking = ~np.logical_or.reduce([each.present for each in stated.values()])
    for form, mean in means.items():
        if (rows := lacking & mean.present).any():
            reading = stated.setdefault(
                form, Reading.of(form, taken.index, np.full(len(rows), np.nan))
            )
            reading.values, reading.beside = reading.values.copy(), (mean.column, *mean.beside)
            reading.put(rows, mean.take(rows))
            remarks.append((taken.index, EXACT_MEAN, rows))
    return list(stated.values())


def _read_column(
    batch: Batch, taken: InputColumn, binding: Binding, remarks: Remarks
) -> list[Reading]:
    """One reading for each form that the cells are in, the column's own first."""
    reading = _read_plain(batch, taken, binding, remarks)
    readings = {taken.form: reading}
    unread = ~np.isfinite(reading.values)
    if unread.any():
        filled = batch.filled(taken.index)
        rows = np.flatnonzero(
            unread & (filled if taken.signs is None else filled | batch.filled(taken.signs))
        )
        if len(rows):
            texts, which = distinct(cell_texts(batch.take(rows), taken, binding))
            # A column of real numbers prints with a point, whatever the rest of the file does.
            notation = cells.Notation(".") if taken.index in binding.numeric else binding.notation
            parsed = [_read_cell(text, taken.form, taken.unit, notation) for text in texts]
            reading.values = reading.values.copy()
            for form in dict.fromkeys([taken.form, *(cell.form for cell in parsed)]):
                readings.setdefault(
                    form, Reading.of(form, taken.index, np.full(batch.height, np.nan))
                )
                readings[form].put(rows, Reading.of_cells(form, taken.index, parsed).take(which))
            said = [cell.remark for cell in parsed]
            remarks += spread_remarks(taken.index, said, which, rows, batch.height)
    if observed := readings.get("density_observed"):
        observed.observed_at(_temperatures(batch, taken, binding))
        observed.beside = () if taken.temperatures is None else (taken.temperatures,)
    return list(readings.values())


def _read_plain(batch: Batch, taken: InputColumn, binding: Binding, remarks: Remarks) -> Reading:
    """The cells that are a number and nothing more, with NaN for the rest."""
    shift = cells.SHIFTS[taken.form][taken.unit]
    values = _numbers(batch, taken.index, shift)
    for doubtful in _not_plain(batch, taken, binding):
        values = np.where(doubtful, np.nan, values)
    reading = Reading.of(taken.form, taken.index, values)
    if shift:
        reading.scaled_from[:] = SCALED_UNITS.index(taken.unit)
    elif taken.unit == "kg/m3":
        low, high = map(float, cells.GRAMS_PER_CM3)
        if (values <= high).any() and (grams := (values <= high) & (values >= low)).any():
            reading.values = np.where(grams, _numbers(batch, taken.index, 3), values)
            reading.scaled_from[grams] = SCALED_UNITS.index("g/cm3")
            remarks.append((taken.index, cells.READ_AS_GRAMS, grams))
    return reading


def _numbers(batch: Batch, index: int, shift: int = 0) -> Floats:
    """Times ten to the `shift`, exactly."""
    values = batch.plain(index, shift)
    if values is None:
        column = batch.column(index)
        if not shift and (column.dtype == pl.Float64 or column.dtype.is_integer()):
            return column.cast(pl.Float64).to_numpy()
        return plain_numbers(
            as_text(column.fill_nan(None) if column.dtype.is_float() else column), shift
        )
    # The scanner leaves out exponents and very long numbers, which some programs write throughout.
    unread = np.isnan(values)
    many = batch.height // 20
    if np.count_nonzero(unread) > many and np.count_nonzero(unread & batch.filled(index)) > many:
        return plain_numbers(batch.column(index), shift)
    return values


def _not_plain(batch: Batch, taken: InputColumn, binding: Binding) -> Iterator[Mask]:
    """Rows whose number may not be what it seems, and so is left to the reader of cells."""
    if taken.unit == "lb/gal":
        yield np.ones(batch.height, bool)
    for index in (taken.units, taken.signs):
        if index is not None:
            yield batch.filled(index)
    if binding.missing:
        yield np.isin(_numbers(batch, taken.index), cells.missing_numbers(binding.missing))
    if taken.unit == "mg/kg" and taken.index not in binding.numeric:
        values = _numbers(batch, taken.index)
        doubtful = (values >= 1) & (values <= _MOST_THOUSANDS)
        texts = as_text(batch.keep(doubtful).column(taken.index))
        doubtful[doubtful] = texts.str.contains(rf"^\s*\+?{cells.TWO_READINGS}\s*$").to_numpy()
        yield doubtful


def _temperatures(batch: Batch, taken: InputColumn, binding: Binding) -> Floats | float:
    """Of an observed density, from its column of temperatures or else from its header."""
    stated = np.nan if taken.heading.temperature is None else taken.heading.temperature
    if taken.temperatures is None:
        return stated

    def degrees(text: str) -> float | None:
        if cells.is_empty(text) or cells.is_missing(text, binding.missing):
            return stated
        plain = read_temperature(text, taken.temperature_scale)
        return temperature_among_words(text) if plain is None else plain

    column = as_text(batch.column(taken.temperatures))
    if taken.temperature_units is not None:
        column = _with_unit(column, batch.column(taken.temperature_units))
    texts, which = distinct(column)
    return np.array([degrees(text) for text in texts], float)[which]


def _split_by_technique(reading: Reading, methods: pl.Series) -> list[Reading]:
    if reading.form == "aromatics_hplc":
        return [reading]
    texts, which = distinct(methods)
    kinds = [is_hplc(fold(text)) for text in texts]
    hplc = np.array([kind is True for kind in kinds], bool)[which]
    both = np.array([kind is None for kind in kinds], bool)[which]
    reading.faults[both & reading.present] = cells.Fault.TECHNIQUE
    parts = []
    for form, rows in (("aromatics", ~hplc), ("aromatics_hplc", hplc)):
        parts.append(Reading.of(form, reading.column, np.full(len(hplc), np.nan)))
        parts[-1].put(rows, reading.take(rows))
        parts[-1].beside = reading.beside
    return parts
