"""Decides which rows of a long table are one sample. When in doubt, they are not."""

from collections.abc import Iterable

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._errors import NetheatError
from netheat._i18n import Message, quoted
from netheat._methods.arrays import Mask
from netheat._questions import Question, Setting
from netheat._reading.cells.dates import read_date
from netheat._reading.layout.long.measurements import Categories, Codes


def groups(columns: Iterable[Codes]) -> Codes:
    """A number for each combination of codes, counted from 0 in the order of appearance."""
    first, *others = columns
    for codes in others:
        pairs = pl.Series(first.astype(np.uint64) << np.uint64(32) | codes)
        first = pairs.rank("dense").to_numpy()
    numbers = np.zeros(int(first.max(initial=0)) + 1, np.uint32)
    rows = np.sort(first_rows(first))
    rows = rows[rows < len(first)]
    numbers[first[rows]] = np.arange(len(rows))
    return numbers[first]


def first_rows(codes: Codes) -> Codes:
    """By code. A code that no row has gets the count of rows."""
    rows = np.full(int(codes.max()) + 1 if len(codes) else 0, len(codes), np.uint32)
    np.minimum.at(rows, codes, np.arange(len(codes), dtype=np.uint32))
    return rows


def span(group: Codes, codes: Codes) -> tuple[Codes, Codes]:
    """By group, its lowest and highest code, empty cells apart."""
    high = np.zeros(int(group.max()) + 1 if len(group) else 0, np.uint32)
    np.maximum.at(high, group, codes)
    low, given = high.copy(), codes > 0
    np.minimum.at(low, group[given], codes[given])
    return low, high


def varies(group: Codes, codes: Codes) -> Mask:
    low, high = span(group, codes)
    differ: Mask = low != high
    return differ


def filled_down(codes: Codes, starts: Mask) -> Codes:
    """Each empty cell as the one above it, as far as the next start."""
    rows = np.where((codes > 0) | starts, np.arange(len(codes), dtype=np.uint32), 0)
    filled: Codes = codes[np.maximum.accumulate(rows)]
    return filled


def whole_identity(
    name: Categories, details: dict[int, Categories], measured: Mask
) -> tuple[Categories, dict[int, Categories]]:
    """Fills in what is written only on a sample's first row."""
    codes, named = name.codes, name.codes[measured] > 0
    if np.count_nonzero(named) * 2 <= len(named) + 1:
        starts = codes > 0
        codes = filled_down(codes, starts)
    else:
        starts = (np.diff(codes, prepend=0) != 0) | (codes == 0)
    whole = {}
    for index, detail in details.items():
        own = detail.codes
        if not own.all():
            own = filled_down(own, starts)
            low, high = span(codes, own)
            own = np.where(own > 0, own, np.where(low == high, high, 0)[codes] * (codes > 0))
        whole[index] = Categories(own, detail.texts)
    return Categories(codes, name.texts), whole


def sample_numbers(name: Codes, identity: Iterable[Codes]) -> Codes:
    """A row with no name is a sample of its own."""
    nameless = [] if name.all() else [np.cumsum(name == 0, dtype=np.uint32) * (name == 0)]
    return groups([name, *identity, *nameless])


def tells_visits_apart(sample: Codes, date: Codes, column: Codes) -> bool:
    """Whether a name such as "Tank 5" comes again on other dates, with most of its tests.

    The rows are those of inputs. A retest repeats one or two of them.
    """
    if not varies(sample, date).any():
        return False
    visit = groups([sample, date])
    tests = np.bincount(visit[first_rows(groups([visit, column]))])
    of_sample = np.bincount(sample[first_rows(groups([sample, column]))])
    owner = sample[first_rows(visit)]
    full = (tests > 1) & (tests * 3 >= of_sample[owner] * 2)
    return bool((np.bincount(owner[full]) > 1).any())


def check_unknown(
    header: str, sample_header: str, cells: Categories, name: Categories, sample: Codes, what: Codes
) -> None:
    """A column that changes within a sample's inputs may tell two samples apart."""
    changing = varies(sample, cells.codes)
    serial = np.bincount(cells.codes)[1:].max(initial=0) < 2
    # The same for every sample's density, say: then it is about the test.
    of_test = not varies(what, cells.codes).any()
    if not changing.any() or serial or of_test:
        return
    row = int(np.argmax(changing[sample]))
    cause = Message(
        "column {name} changes between the results of sample {sample}",
        name=quoted(header),
        sample=quoted(name.texts[int(name.codes[row])] or ""),
    )
    answers = (
        Setting("columns", header, "sample", Message("if it tells samples apart")),
        Setting("columns", sample_header, "sample", Message("if it does not")),
    )
    raise NetheatError(Question("varying-column", cause, *answers))


def detail_of_samples(cells: Categories, sample: Codes) -> pl.Series | None:
    """None for a column that changes within a sample."""
    low, high = span(sample, cells.codes)
    return cells.texts.gather(high) if np.array_equal(low, high) else None


def dates_of_samples(cells: Categories, sample: Codes, order: str | None) -> pl.Series:
    """Tests over several days give a span."""
    if (whole := detail_of_samples(cells, sample)) is not None:
        return whole
    cells = cells.days()
    dates = [str(read_date(text, order) or text) for text in cells.listed]
    by_date: NDArray[np.intp] = np.argsort(dates, kind="stable")
    low, high = span(sample, np.argsort(by_date).astype(np.uint32)[cells.codes])
    first, last = (cells.texts.gather(by_date[each]) for each in (low, high))
    return first.zip_with(pl.Series(low == high), first + " – " + last)
