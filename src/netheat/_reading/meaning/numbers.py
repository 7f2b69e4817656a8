"""Reads whole columns. Plain numbers go in bulk; cells.py sees each other spelling once."""

from functools import lru_cache

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._i18n import Message
from netheat._methods.arrays import Floats, Mask
from netheat._methods.catalog import INPUT_OF, TEST_OF
from netheat._reading.meaning import cells
from netheat._reading.meaning.binding import Binding, InputColumn
from netheat._reading.meaning.designations import is_hplc
from netheat._reading.meaning.reading import SCALED_UNITS, Reading
from netheat._reading.meaning.vocabulary import fold
from netheat._reading.table import Batch, as_text

_read_cell = lru_cache(maxsize=65536)(cells.read_cell)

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


def _units_column(taken: InputColumn, binding: Binding) -> int | None:
    return binding.others.get(f"{TEST_OF.get(taken.heading.input or '', 'reported')}_unit")


def cell_texts(frame: pl.DataFrame, taken: InputColumn, binding: Binding) -> pl.Series:
    """An input's cells, each followed by its unit if a column of units stands beside it."""
    column = frame[:, taken.index]
    units = _units_column(taken, binding)
    if units is None:
        return column
    text, unit = as_text(column), as_text(frame[:, units])
    both = text.str.contains(r"\d\s*$") & unit.str.contains(r"[\w%]")
    return (text + " " + unit).zip_with(both.fill_null(False), text)


def read_inputs(batch: Batch, binding: Binding) -> tuple[list[Reading], Remarks]:
    frame = batch.frame
    readings: list[Reading] = []
    remarks: Remarks = []
    for taken in binding.inputs:
        column = cell_texts(frame, taken, binding)
        notation = binding.notation_for(frame[:, taken.index])
        scanned = (
            batch.numbers[taken.index]
            if batch.numbers and _units_column(taken, binding) is None
            else None
        )
        found = _read_column(column, scanned, taken, notation, remarks)
        if INPUT_OF[taken.form] == "aromatics" and "aromatics_method" in binding.others:
            found = _split_by_technique(found[0], frame[:, binding.others["aromatics_method"]])
        readings += found
    return readings, remarks


def _read_column(
    column: pl.Series,
    scanned: Floats | None,
    taken: InputColumn,
    notation: cells.Notation,
    remarks: Remarks,
) -> list[Reading]:
    shift = cells.SHIFTS[taken.form][taken.unit]
    is_text = not column.dtype.is_numeric()
    mostly_plain = (
        scanned is not None and np.isnan(scanned).sum() <= column.null_count() + len(column) // 20
    )
    if not shift and scanned is not None and mostly_plain:
        values = scanned
    elif not shift and (column.dtype == pl.Float64 or column.dtype.is_integer()):
        values = column.cast(pl.Float64).to_numpy()
    else:
        values = plain_numbers(
            as_text(column.fill_nan(None) if column.dtype.is_float() else column), shift
        )

    if taken.unit == "lb/gal":
        values = np.full(len(values), np.nan)
    scaled_from = np.full(len(values), SCALED_UNITS.index(taken.unit if shift else ""), np.uint8)
    if taken.unit == "kg/m3":
        grams = (values <= float(cells.GRAMS_PER_CM3.high)) & (
            values >= float(cells.GRAMS_PER_CM3.low)
        )
        if grams.any():
            values = np.where(grams, plain_numbers(as_text(column), 3), values)
            scaled_from[grams] = SCALED_UNITS.index("g/cm3")
            remarks.append((taken.index, cells.READ_AS_GRAMS, grams))
    elif taken.unit == "mg/kg" and is_text:
        doubtful = (
            as_text(column).str.contains(rf"^\s*\+?{cells.TWO_READINGS}\s*$").fill_null(False)
        )
        values = np.where(doubtful.to_numpy(), np.nan, values)

    reading = Reading.of(taken.form, taken.index, values)
    reading.scaled_from = scaled_from
    unread = ~np.isfinite(values)
    if np.count_nonzero(unread) == column.null_count():
        return [reading]

    rows = np.flatnonzero(unread & column.is_not_null().to_numpy())
    texts, which = distinct(column.gather(rows))
    parsed = [_read_cell(text, taken.form, taken.unit, notation) for text in texts]
    reading.values = values.copy()
    readings = {taken.form: reading}
    for form in dict.fromkeys([taken.form, *(cell.form for cell in parsed)]):
        readings.setdefault(form, Reading.of(form, taken.index, np.full(len(values), np.nan)))
        readings[form].put(rows, Reading.of_cells(form, taken.index, parsed).take(which))
    remarks += spread_remarks(
        taken.index, [cell.remark for cell in parsed], which, rows, len(values)
    )
    if "density_observed" in readings:
        readings["density_observed"].observed_at(np.nan)
    return list(readings.values())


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
    return parts
