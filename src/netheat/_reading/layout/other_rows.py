"""Tells samples from the other rows of a hand-kept table: blanks, limits, totals, signatures."""

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._errors import NetheatError
from netheat._i18n import Message, located
from netheat._methods.arrays import Mask
from netheat._notices import EMPTY_ROW, Notices, line
from netheat._reading.meaning.binding import Binding
from netheat._reading.meaning.headers import is_bare, read_heading
from netheat._reading.meaning.numbers import distinct
from netheat._reading.meaning.reading import Reading
from netheat._reading.meaning.vocabulary import fold, section, split_units
from netheat._reading.table import Batch, Table

_TAIL = 30
# Rows of limits belong to hand-kept tables. Looking for them all through an export is slow.
_LINES_WITH_LIMITS = 20_000
_SECOND_TABLE = Message(
    "a header with other columns or units starts here; put each table in a file or sheet of its own"
)


def _any_of(*kinds: str) -> str:
    return "|".join(source for kind in kinds for source in section("rows")[kind])


def _is_label(column: pl.Series, *kinds: str) -> Mask:
    matches = column.str.contains(rf"(?i)^\s*(?:{_any_of(*kinds)})[:\s]*$")
    return matches.fill_null(False).to_numpy()


def _is_note(label: pl.Series, text: pl.Series) -> Mask:
    """A row with a sample's name is judged by that name, not by the remarks beside it."""
    notes = label.fill_null(text).str.contains(f"(?i){_any_of('note')}")
    return (notes | text.str.contains("___", literal=True)).to_numpy()


def sample_rows(
    batch: Batch, readings: list[Reading], table: Table, binding: Binding, notices: Notices
) -> Mask:
    """Which rows to keep. A row that may be a sample, however incomplete, is kept."""
    frame = batch.frame
    keep = np.ones(frame.height, bool)
    numbers = np.zeros(frame.height, np.uint8)
    for reading in readings:
        numbers += ~np.isnan(reading.values)
    label = frame[:, binding.others.get("sample", 0)]
    if label.has_nulls():
        label = label.fill_null(frame[:, 0])

    def skip(rows: list[int]) -> None:
        for row in rows:
            if keep[row]:
                keep[row] = False
                notices.skipped(frame.row(row), int(batch.lines[row]))

    sparse = np.flatnonzero(numbers < 2)
    if len(sparse):
        cells = [
            *frame[sparse].get_columns(),
            *([batch.surplus.gather(sparse)] if batch.surplus is not None else []),
        ]
        text = pl.select(pl.concat_str(cells, separator=" ", ignore_nulls=True)).to_series()
        blank = ~text.str.contains(r"[\p{L}\p{N}#]").to_numpy()
        keep[sparse[blank]] = False
        notices.add(EMPTY_ROW, batch.lines[sparse[blank]])
        skip(sparse[_is_note(label.gather(sparse), text) & (numbers[sparse] == 0)].tolist())
        if batch.ragged is not None:
            sentence = text.str.contains(r"^[^;\t]*\p{L}\S*\s+\S*\p{L}[^;\t]*$").to_numpy()
            skip(sparse[sentence & (batch.ragged[sparse] == 1)].tolist())

    worded = np.zeros(frame.height, np.uint8)
    for reading in readings:
        worded += reading.faults != 0
    wordy = np.flatnonzero((worded >= 2) & (numbers == 0) & keep)
    if len(wordy):
        inputs = [frame[:, taken.index].gather(wordy).fill_null("") for taken in binding.inputs]
        kinds = distinct(pl.select(pl.concat_str(inputs, separator="\0")).to_series())[1]
        for first in np.unique(kinds, return_index=True)[1].tolist():
            row = int(wordy[first])
            if _repeats_header(frame.row(row), table, binding, int(batch.lines[row])):
                skip(wordy[kinds == kinds[first]].tolist())

    near_top = label.head(int(np.searchsorted(batch.lines, _LINES_WITH_LIMITS)))
    skip(np.flatnonzero(_is_label(near_top, "limit")).tolist())
    if batch.progress == 1:
        skip(_footer(batch, keep, numbers, label))
    return keep


def _repeats_header(
    cells: tuple[str | None, ...], table: Table, binding: Binding, number: int
) -> bool:
    """True for the header or its units again. Rows under a different header would be misread."""
    texts = {taken.index: fold(cells[taken.index] or "") for taken in binding.inputs}
    if all(
        text in fold(f"{table.columns[index].context} {table.columns[index].name}")
        for index, text in texts.items()
    ):
        return True
    headings = [read_heading(cell or "") for cell in cells]
    if sum(bool(heading.input) for heading in headings) >= 2:
        if all(
            headings[taken.index] == table.columns[taken.index].heading for taken in binding.inputs
        ):
            return True
        raise NetheatError(located(line(number), _SECOND_TABLE))
    units = [text for text in texts.values() if split_units(text)[0] and not text[0].isdigit()]
    if sum(map(is_bare, units)) >= 2:
        raise NetheatError(located(line(number), _SECOND_TABLE))
    return False


def _footer(batch: Batch, keep: Mask, numbers: NDArray[np.uint8], label: pl.Series) -> list[int]:
    """Totals below the last sample, and the remarks that follow them or stand apart."""
    start = max(batch.frame.height - _TAIL, 0)
    tail = batch.frame.slice(start)
    text = tail.select(pl.concat_str(pl.all(), separator=" ", ignore_nulls=True)).to_series()
    # A supplier called Total appears again and again; a line of totals, once.
    total = (
        _is_label(label.slice(start), "total", "limit") & label.slice(start).is_unique().to_numpy()
    )
    note = _is_note(label.slice(start), text) & (numbers[start:] < 2)
    is_sample = keep[start:] & (numbers[start:] > 0) & ~total & ~note
    first = int(np.flatnonzero(is_sample)[-1]) + 1 if is_sample.any() else tail.height
    footer, apart, closed = [], False, False
    for row in range(first, tail.height):
        words = len(text[row].split())
        alone = sum(bool(cell) for cell in tail.row(row)) == 1
        if not keep[start + row]:
            apart, closed = True, closed or (words > 0 and bool(note[row]))
        elif closed or total[row] or note[row] or (alone and words >= (3 if apart else 5)):
            footer.append(start + row)
            closed = True
    return footer
