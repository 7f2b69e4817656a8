"""Tells samples from the other rows of a hand-kept table: blanks, limits, totals, signatures.

Where a batch ends must change nothing, so a row is judged by itself and its line number. Only the
footer is judged as a whole, and the last batch always holds all of it.
"""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._errors import NetheatError
from netheat._i18n import Message, located
from netheat._methods.arrays import Mask
from netheat._notices import EMPTY_ROW, Notices, line
from netheat._reading.cells.numbers import by_text, distinct
from netheat._reading.cells.reading import Reading
from netheat._reading.fields import Note
from netheat._reading.resolve.binding import Binding
from netheat._reading.resolve.remarks import worth_reading
from netheat._reading.table import Table
from netheat._reading.words.details import detail_role
from netheat._reading.words.headers import is_bare, read_heading
from netheat._reading.words.mentions import mentions
from netheat._reading.words.phrases import as_pattern, phrases, says
from netheat._reading.words.tokens import fold
from netheat._reading.words.units import split_units
from netheat._tables.batch import LAST_ROWS, Batch

# Limits and subtotals among the samples belong to hand-kept tables, and are slow to look for.
_LINES_WITH_LIMITS = 20_000
_SECOND_TABLE = Message(
    "a header with other columns or units starts here; put each table in a file or sheet of its own"
)

Rows = NDArray[np.intp]
Counts = NDArray[np.uint8]


_NUMBER_OR_YEAR = r"(?:[1-4]|i{1,3}|iv)(?:-?й)?|\d\d?|20\d\d"


@cache
def _shape(kind: str) -> str:
    """What names a row of this kind."""
    words = as_pattern(f"rows.{kind}")
    if kind == "statistic":
        period = rf"(?:(?:{as_pattern('rows.period rows.month')}|q[1-4]|20\d\d)\.? ){{0,2}}"
        begins = as_pattern("rows.statistic_begins")
        return rf"{period}(?:{words}|{begins}(?:\W.*)?)|среднее, .*|\d\d?(?:th|st|nd)? percentile"
    if kind == "divider":
        dates = r"(?:\d\d\.){1,2}20\d\d(?: ?г)?|20\d\d(?:-\d\d){1,2}(?:[ t]00:00:00)?"
        year = r"20\d\d ?(?:г|года?)"
        return rf"{dates}|{year}|(?:(?:{_NUMBER_OR_YEAR}) ?)?{words}(?:\.? ?(?:{year}|\d+))*"
    further = {
        "limit": rf"|{as_pattern('rows.limit_begins')}(?:\W.*)?",
        "short_statistic": r"|p\d\d?",
    }
    return words + further.get(kind, "")


@cache
def _openings() -> tuple[str, ...]:
    """How the names of limits and statistics begin. A whole word ends in a space."""
    kinds = ("limit", "limit_begins", "statistic", "statistic_begins", "total", "middle")
    names = (name.strip('"!') for kind in kinds for name in phrases(f"rows.{kind}"))
    words = {fold(re.split(r"[^\w*]", name)[0]) + " " for name in names}
    return ("percentile", *(word.replace("* ", "") for word in words))


def _names_no_total(labels: pl.Series) -> bool:
    """Most columns of names are told so by their few words, at less cost than by a pattern."""
    words = set(re.findall(r"[^\W\d_]+", " ".join(labels.drop_nulls().to_list())))
    return not any(f"{fold(word)} ".startswith(_openings()) for word in words)


def _is_label(column: pl.Series, *kinds: str) -> Mask:
    if {"divider", "short_statistic", "count"}.isdisjoint(kinds) and _names_no_total(column):
        return np.zeros(len(column), bool)
    shapes = "|".join(map(_shape, kinds))
    matches = column.str.contains(rf"(?i)^\s*(?:{shapes})(?: ?\(.*\))?[:.\s]*$")
    return matches.fill_null(False).to_numpy()


def _is_month(text: pl.Series) -> Mask:
    month = _shape("month")
    beside = rf"[-—=*:/,.\s]|\b\d\d?\b|20\d\d|{_shape('beside_month')}"
    return text.str.contains(
        rf"(?i)^(?:{beside})*(?:{month})(?:{beside}|{month}|\(.*\))*$"
    ).to_numpy()


def _is_note(label: pl.Series, text: pl.Series) -> Mask:
    """A row with a sample's name is judged by that name, not by the remarks beside it."""
    signs = r"^\s*(?:\*|#\s|//|©|[-=]{3,}\s*$|source\b)|\d+ (?:rows|records)"
    notes = label.fill_null(text).str.contains(rf"(?i){signs}|\b{_shape('note')}\b")
    return (notes | text.str.contains("___", literal=True)).to_numpy()


def _labels(batch: Batch, binding: Binding) -> pl.Series:
    """Each row's name, or else its first cell left of the inputs."""
    named = binding.others.get("sample", 0)
    label = batch.column(named if named < batch.width else 0)
    for index in range(max(min(taken.index for taken in binding.inputs), 1)):
        if label.has_nulls():
            label = label.fill_null(batch.column(index))
    return label


def _texts(batch: Batch) -> pl.Series:
    cells = [*batch.frame, *([] if batch.surplus is None else [batch.surplus])]
    return pl.select(pl.concat_str(cells, separator=" ", ignore_nulls=True)).to_series()


def sample_rows(
    batch: Batch, readings: list[Reading], table: Table, binding: Binding, notices: Notices
) -> Mask:
    """Which rows to keep. A row that may be a sample, however incomplete, is kept."""
    if table.constants:
        batch = replace(batch, cells=batch.frame[:, : batch.width - table.constants])
    keep = np.ones(batch.height, bool)
    numbers = np.zeros(batch.height, np.uint8)
    for reading in readings:
        numbers += ~np.isnan(reading.values)

    def skip(rows: Rows) -> None:
        rows = rows[keep[rows]]
        keep[rows] = False
        if len(rows):
            for cells, number in zip(batch.take(rows).frame.rows(), batch.lines[rows], strict=True):
                notices.skipped(cells, number)

    if len(sparse := np.flatnonzero(numbers < 2)):
        blank, remarks = _sparse_rows(batch.take(sparse), numbers[sparse], table, binding)
        keep[sparse[blank]] = False
        notices.add(EMPTY_ROW, batch.lines[sparse[blank]])
        skip(sparse[remarks])
        faults = np.sum([reading.faults[sparse] != 0 for reading in readings], axis=0)
        if len(wordy := sparse[(faults >= 2) & (numbers[sparse] == 0) & keep[sparse]]):
            skip(wordy[_repeated_headers(batch.take(wordy), table, binding)])
    for each in readings if len(table.columns[0].cells) > 1 else ():
        if each.form.startswith("t50") and len(rows := np.flatnonzero(each.values == 50)):
            skip(rows[_equal_to_header(batch.take(rows), table)])  # its row of 10, 50 and 90
    if len(near_top := np.arange(np.searchsorted(batch.lines, _LINES_WITH_LIMITS))):
        skip(near_top[_is_label(_labels(batch.take(near_top), binding), "limit", "statistic")])
    if batch.progress == 1:
        tail = np.arange(max(batch.height - LAST_ROWS, 0), batch.height)
        skip(tail[_footer(batch.take(tail), keep[tail], numbers[tail], binding)])
        if batch.height < LAST_ROWS and np.count_nonzero(keep) > 2:
            skip(_unlabelled_mean(batch, np.flatnonzero(keep), readings, binding))
    return keep


def lines_of_text(batch: Batch, keep: Mask) -> list[Note]:
    """Of the rows that are no samples."""
    if keep.all():
        return []
    skipped = batch.keep(~keep)
    pairs = zip(_texts(skipped), skipped.lines.tolist(), strict=True)
    return [Note(text, number) for text, number in pairs if text]


def _unlabelled_mean(batch: Batch, rows: Rows, readings: list[Reading], binding: Binding) -> Rows:
    """The last row, if it is not named as the samples are and holds their mean."""
    labels, varied = _labels(batch.take(rows), binding), 0
    kinds = labels.is_not_null(), labels.str.contains(r"\d").fill_null(False)
    if not any(named[:-1].all() and not named[-1] for named in kinds):
        return rows[:0]
    for reading in readings:
        *above, last = reading.values[rows]
        given = [value for value in above if not np.isnan(value)]
        if given and not np.isnan(last):
            places = min(len(np.format_float_positional(last).partition(".")[2]), 9)
            if abs(last - np.mean(given)) > 0.51 * 10.0**-places:
                return rows[:0]
            varied += min(given) < last < max(given)
    return rows[-1:] if varied > 2 else rows[:0]


def _sparse_rows(
    batch: Batch, numbers: Counts, table: Table, binding: Binding
) -> tuple[Mask, Mask]:
    """Of rows with hardly a number: the blank ones, and the remarks and dividers."""
    text = _texts(batch)
    blank = ~text.str.contains(r"[\p{L}\p{N}#]").to_numpy()
    remarks = _is_note(_labels(batch, binding), text) | _is_label(text, "divider") | _is_month(text)
    if "sample" in binding.others and says("ordinal", fold(table.columns[0].name)):
        # A journal's rows may be numbered in advance.
        blank |= batch.filled(0) & text.str.contains(r"^\d+\.?\s*$").to_numpy()
    # A line of text that speaks of an input is judged as a remark.
    lone = np.sum([batch.filled(at) for at in range(batch.width)], axis=0) == 1
    lone |= np.isin(batch.lines, [note.line for note in table.notes])
    if lone.any():
        worded = worth_reading(text.filter(lone))
        remarks[lone] |= by_text(worded, _speaks_of_results, bool)
    remarks &= numbers == 0
    if batch.ragged is not None:
        sentence = text.str.contains(r"^[^;\t]*\p{L}\S*\s+\S*\p{L}[^;\t]*$").to_numpy()
        remarks |= sentence & (batch.ragged == 1)
    return blank, remarks & ~_could_be_records(text)


def _speaks_of_results(text: str) -> bool:
    return " " in text and (any(mentions(text)) or says("remark.wrong", text))


def _could_be_records(text: pl.Series) -> Mask:
    """Figures one after another, as in a row with another delimiter."""
    figure = r"[-+<]?\d+(?:[.,]\d+)?"
    run = rf"(?:(?:[,;|] ?|\s+)\W?{figure}){{3}}|[,;|\t]{figure}[,;|\t]{figure}(?:[,;|\t]|$)"
    measured = text.str.contains(r"\b(?:[6-9]\d\d|\d+[.,]\d+)\b")
    return (text.str.contains(run) & measured).to_numpy()


def _repeated_headers(batch: Batch, table: Table, binding: Binding) -> Mask:
    """Each different set of words among the inputs is looked into once."""
    inputs = [batch.column(taken.index).fill_null("") for taken in binding.inputs]
    kinds = distinct(pl.select(pl.concat_str(inputs, separator="\0")).to_series())[1]
    firsts = np.unique(kinds, return_index=True)[1].tolist()
    heads = np.array([_repeats_header(batch.row(row), binding) for row in firsts], bool)[kinds]
    repeats = _equal_to_header(batch, table)
    for row in np.flatnonzero(heads & ~repeats).tolist():
        if not _says_the_same(batch.row(row), table):
            raise NetheatError(located(line(int(batch.lines[row])), _SECOND_TABLE))
    found: Mask = heads | repeats
    return found


def _equal_to_header(batch: Batch, table: Table) -> Mask:
    """Cell for cell, to one of its rows."""
    equal = np.zeros(batch.height, bool)
    cells = [each.fill_null("").str.strip_chars() for each in batch.frame]
    for row in zip(*(column.cells for column in table.columns[: batch.width]), strict=False):
        same = (own == text.strip() for own, text in zip(cells, row, strict=True))
        equal |= pl.select(pl.all_horizontal(same)).to_series().to_numpy()
    return equal


def _repeats_header(cells: tuple[str | None, ...], binding: Binding) -> bool:
    """Whether a row names inputs or gives their units, rightly or not."""
    texts = [fold(cells[taken.index] or "") for taken in binding.inputs]
    units = [text for text in texts if split_units(text)[0] and not text[0].isdigit()]
    named = sum(bool(read_heading(cell or "").input) for cell in cells)
    return named >= 2 or sum(map(is_bare, units)) >= 2


def _says_the_same(cells: tuple[str | None, ...], table: Table) -> bool:
    """Read by its own words. Rows under a header that differs in any other way would be misread."""

    def sense(text: str | None) -> object:
        heading = read_heading(text or "")
        return heading if heading.role else detail_role(text or "") or fold(text or "")

    own = list(map(sense, cells))
    rows = zip(*(column.cells for column in table.columns[: len(cells)]), strict=False)
    return any(own == list(map(sense, row)) for row in rows)


def _footer(tail: Batch, keep: Mask, numbers: Counts, binding: Binding) -> Mask:
    """Totals below the last sample, and the remarks that follow them or stand apart."""
    label = _labels(tail, binding)
    if (numbers > 1).all() and not _is_label(label, "statistic", "limit", "total", "middle").any():
        return np.zeros(tail.height, bool)
    text = _texts(tail)
    total = _is_label(label, "statistic", "limit")
    # A sample may be called Q1 or SD, but not below a mean or a median.
    short = _is_label(label, "short_statistic")
    samples = np.flatnonzero((numbers > 0) & ~total & ~short)
    if len(samples) and (total & ~_is_label(label, "limit"))[samples[-1] :].any():
        below = np.arange(tail.height) >= samples[-1] + np.argmax(total[samples[-1] :])
        total = total | (short & (below | _is_label(label, "count")))
    # A supplier called Total appears again and again, and «средняя» may be a tank's middle level.
    levels = label.str.contains(rf"(?i)\b{_shape('level')}\b").any()
    doubtful = _is_label(label, "total") if levels else _is_label(label, "total", "middle")
    total = total | (doubtful & label.is_unique().to_numpy())
    note = _is_note(label, text) & (numbers < 2)
    is_sample = keep & (numbers > 0) & ~total & ~note
    first = int(np.flatnonzero(is_sample)[-1]) + 1 if is_sample.any() else tail.height
    footer, apart, closed = np.zeros(tail.height, bool), False, False
    for row in range(first, tail.height):
        words = len(text[row].split())
        alone = sum(bool(cell) for cell in tail.frame.row(row)) == 1
        if not keep[row]:
            apart, closed = True, closed or (words > 0 and bool(note[row] or total[row]))
        elif closed or total[row] or note[row] or (alone and words >= (3 if apart else 5)):
            footer[row] = closed = True
    footer &= total | ~_could_be_records(text) | (numbers > 0)
    return footer
