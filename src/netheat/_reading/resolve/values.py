"""Reads an input's fields as numbers, and makes one value of those that count."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, reduce

import numpy as np
import polars as pl

from netheat._methods.arrays import Floats, Mask
from netheat._methods.constants import POSSIBLE
from netheat._reading.cells import cell as cells
from netheat._reading.cells.numbers import Remarks, by_text, distinct, numbers_in, spread_remarks
from netheat._reading.cells.reading import SCALED_UNITS, Reading
from netheat._reading.cells.temperatures import read_temperature, temperature_among_words
from netheat._reading.fields import Aspect, Field
from netheat._reading.resolve.binding import Binding
from netheat._reading.resolve.counting import Count
from netheat._reading.resolve.parallels import determinations, mean_of
from netheat._reading.resolve.survey import InputColumn
from netheat._reading.resolve.texts import column_text, field_text, filled_beside, with_unit
from netheat._reading.words.designations import is_hplc
from netheat._reading.words.tokens import fold
from netheat._tables.batch import Batch, by_position

_read_cell = lru_cache(maxsize=65536)(cells.read_cell)

# 1,200 mg/kg may be 1200; past this, a thousand times the number is impossible.
_MOST_THOUSANDS = float(POSSIBLE["sulfur"].high) * 10

# One reading for each form that some cells are in, their column's own first.
Forms = dict[str, Reading]


def cell_texts(batch: Batch | pl.DataFrame, taken: InputColumn, binding: Binding) -> pl.Series:
    """A column's cells, each with the sign and the unit that stand beside it."""
    if isinstance(batch, pl.DataFrame):
        batch = Batch(by_position(batch), np.arange(batch.height))
    return field_text(batch, Field(taken.index, taken.index, taken.beside), binding.missing)


def read_field(
    batch: Batch, field: Field, taken: InputColumn, binding: Binding, remarks: Remarks
) -> Forms:
    """Plain numbers go in bulk, and each other spelling is parsed once."""
    reading = _read_plain(batch, field, taken, binding, remarks)
    forms = {taken.form: reading}
    unread = ~np.isfinite(reading.values)
    if unread.any():
        filled = batch.filled(field.cells) | filled_beside(batch, field, Aspect.SIGN)
        if len(rows := np.flatnonzero(unread & filled)):
            texts, which = distinct(field_text(batch.take(rows), field, binding.missing))
            # A column of real numbers prints with a point, whatever the rest of the file does.
            notation = cells.Notation(".") if taken.index in binding.numeric else binding.notation
            parsed = [_read_cell(text, taken.form, taken.unit, notation) for text in texts]
            reading.values = reading.values.copy()
            for form in dict.fromkeys([taken.form, *(cell.form for cell in parsed)]):
                forms.setdefault(form, _empty(form, taken.index, batch.height))
                forms[form].put(rows, Reading.of_cells(form, taken.index, parsed).take(which))
            told = [
                cell.remark in (cells.READ_AS_DECIMAL, cells.READ_AS_THOUSANDS) for cell in parsed
            ]
            if any(told) and not notation.is_chosen:
                open_rows = rows[np.array(told)[which]]
                open_rows = open_rows[open_rows >= _first_with_other_mark(batch, binding)]
                reading.values[open_rows] = np.nan
                reading.faults[open_rows] = cells.Fault.TWO_READINGS
            said = [cell.remark for cell in parsed]
            remarks += spread_remarks(taken.index, said, which, rows, batch.height)
    if observed := forms.get("density_observed"):
        observed.observed_at(_temperatures(batch, taken, binding))
        observed.beside = () if taken.temperatures is None else (taken.temperatures,)
    return forms


def _first_with_other_mark(batch: Batch, binding: Binding) -> int:
    """From that row on, the mark of the first rows says nothing of 1,200."""
    other = re.escape("," if binding.notation.decimal_mark == "." else ".")
    decimal = rf"^\s*(?:\d+{other}\d\d?|0{other}\d+)\s*$"
    found = np.zeros(batch.height, bool)
    for taken in binding.inputs:
        text = column_text(batch, taken.index)
        typed = ~text.is_in(list(binding.notation.literal)) & text.str.contains(decimal)
        found |= typed.fill_null(False).to_numpy() & (taken.index not in binding.numeric)
    return int(found.argmax()) if found.any() else batch.height


def present(forms: Forms) -> Mask:
    return reduce(np.logical_or, (each.present for each in forms.values()))


def overlaid(forms: Forms, other: Forms, rows: Mask) -> Forms:
    """With these rows as they are read in the other."""
    merged = {form: each.only(~rows) for form, each in forms.items()}
    for form, each in other.items():
        merged.setdefault(form, each.only(rows)).put(rows, each.take(rows))
    return merged


def _empty(form: str, column: int, size: int) -> Reading:
    return Reading.of(form, column, np.full(size, np.nan))


def _read_plain(
    batch: Batch, field: Field, taken: InputColumn, binding: Binding, remarks: Remarks
) -> Reading:
    """The cells that are a number and nothing more, with NaN for the rest."""
    shift = cells.SHIFTS[taken.form][taken.unit]
    values = numbers_in(batch, field.cells, shift)
    for doubtful in _not_plain(batch, field, taken, binding):
        values = np.where(doubtful, np.nan, values)
    reading = Reading.of(taken.form, taken.index, values)
    if shift:
        reading.scaled_from[:] = SCALED_UNITS.index(taken.unit)
    elif taken.unit == "kg/m3":
        low, high = map(float, cells.GRAMS_PER_CM3)
        if (values <= high).any() and (grams := (values <= high) & (values >= low)).any():
            reading.values = np.where(grams, numbers_in(batch, field.cells, 3), values)
            reading.scaled_from[grams] = SCALED_UNITS.index("g/cm3")
            remarks.append((taken.index, cells.READ_AS_GRAMS, grams))
    return reading


def _not_plain(batch: Batch, field: Field, taken: InputColumn, binding: Binding) -> Iterator[Mask]:
    """Rows whose number may not be what it seems, and so is left to the reader of cells."""
    if taken.unit == "lb/gal":
        yield np.ones(batch.height, bool)
    if field.beside:
        yield filled_beside(batch, field, Aspect.UNIT, Aspect.SIGN, Aspect.TEMPERATURE)
    if binding.missing:
        yield np.isin(numbers_in(batch, field.cells), cells.missing_numbers(binding.missing))
    if taken.unit == "mg/kg" and taken.index not in binding.numeric:
        values = numbers_in(batch, field.cells)
        doubtful = (values >= 1) & (values <= _MOST_THOUSANDS)
        texts = column_text(batch.keep(doubtful), field.cells)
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

    column = column_text(batch, taken.temperatures)
    if taken.own_temperatures is not None:
        column = column_text(batch, taken.own_temperatures).fill_null(column)
    if taken.temperature_units is not None:
        column = with_unit(column, column_text(batch, taken.temperature_units))
    return by_text(column, degrees, float)


def one_value(read: Sequence[Forms], found: Count) -> list[Reading]:
    """In each form, the value that counts, or the mean of those that do."""
    column, size = next(iter(read[0].values())).column, len(found.differ)
    readings = []
    for form in dict.fromkeys(form for forms in read for form in forms):
        parts = [forms.get(form) or _empty(form, column, size) for forms in read]
        counted = [part.only(rows) for part, rows in zip(parts, found.counted, strict=True)]
        readings.append(mean_of(counted))
        readings[-1].determinations = determinations(parts, found.parallels, found.numbers)
    # Determinations in °C and in °F, or at two temperatures, have no mean.
    mixed = np.sum([each.present for each in readings], axis=0) > 1
    for each in readings:
        given = each.present
        each.faults[given & mixed] = cells.Fault.APART
        each.faults[given & found.differ] = cells.Fault.RETESTED
    return readings


def by_technique(reading: Reading, methods: pl.Series) -> list[Reading]:
    """Aromatics by FIA and by HPLC, as the method beside each says."""
    if reading.form == "aromatics_hplc":
        return [reading]
    hplc = by_text(methods, lambda text: is_hplc(fold(text)), float)
    reading.faults[np.isnan(hplc) & reading.present] = cells.Fault.TECHNIQUE
    by_hplc = reading.only(hplc == 1)
    parts = tuple(replace(each, form="aromatics_hplc") for each in by_hplc.determinations)
    return [reading.only(hplc != 1), replace(by_hplc, form="aromatics_hplc", determinations=parts)]
