"""From one measurement a row to one sample a row."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np
import polars as pl

from netheat._i18n import Message, quoted
from netheat._methods.arrays import Mask
from netheat._notices import Notices
from netheat._reading.layout.long import samples
from netheat._reading.layout.long.measurements import (
    Categories,
    Codes,
    Measurements,
    read_measurements,
)
from netheat._reading.layout.long.properties import Property, find_properties, under_headings
from netheat._reading.layout.long.results import Results, live_rows, one_each
from netheat._reading.layout.long.roles import LongColumns, Role
from netheat._reading.layout.long.values import is_final
from netheat._reading.layout.parallels import notices_of
from netheat._reading.layout.value_columns import split_mark
from netheat._reading.options import ReadOptions
from netheat._reading.table import Table, named_apart, with_constants
from netheat._reading.words.details import detail_role
from netheat._tables.batch import Batch, by_position

_CELLS_PER_BATCH = 500_000


def pivot(table: Table, columns: LongColumns, options: ReadOptions) -> Table:
    headers, notices = [column.name for column in table.columns], Notices()
    notices.merge(table.notices)
    _tell_of_values([headers[index] for index in columns.all(Role.VALUE)], notices)
    found = _measured(read_measurements(table, columns, options, notices), columns)

    identity = [found.details[index].codes for index in columns.all(Role.IDENTITY)]
    sample = samples.sample_numbers(found.details[columns.sample].codes, identity)
    properties = find_properties(found.what, sample, headers, columns, options.columns.values())
    what = found.what.codes
    place, inputs, suffixes = _by_code(properties, len(found.what.texts))
    column, is_input = place[what], inputs[what]
    found.values = _with_suffixes(found.values, Categories(what, suffixes))
    live = live_rows(found, is_input, notices)
    sample = _split_by_dates(sample, found, columns, headers, column, is_input & live)
    if "sample" not in options.columns:
        _check_unknown(sample, found, columns, headers, is_input & live)
    details = _details(found, columns, sample, options)
    lines = found.lines[samples.first_rows(sample)].astype(np.int64)
    results = one_each(found, live, sample, column, is_input, options, notices)

    def load(start: int, stop: int) -> Batch:
        cells = [
            *(each[start:stop] for each in details.values()),
            *_cells(results, properties, place, start, stop),
        ]
        return Batch(by_position(cells), lines[start:stop], progress=(stop + 1) / (len(lines) + 1))

    def batches() -> Iterator[Callable[[], Batch]]:
        size = _CELLS_PER_BATCH // (len(properties) + len(details))
        edges = [0, *range(size, len(lines), size), len(lines)]
        return (partial(load, start, stop) for start, stop in pairwise(edges))

    made = [part for each in properties for part in (each.column, each.method_column) if part]
    wide = replace(
        table,
        columns=named_apart([*(table.columns[index] for index in details), *made]),
        head=load(0, min(len(lines), 1000)).frame,
        batches=batches,
        description=Message("{format}, one measurement a row", format=table.description),
        notices=notices,
        decimal_hint="."
        if table.head.dtypes[columns.all(Role.VALUE)[0]].is_numeric()
        else table.decimal_hint,
        typed_by_hand=False,
        number_columns=frozenset(),
    )
    # The table of one sample is a certificate too, and every certificate has this column.
    alone = len(lines) == 1 and "sample" not in headers
    return with_constants(wide, {"sample": details[columns.sample][0] or ""} if alone else {})


def _tell_of_values(headers: Sequence[str], notices: Notices) -> None:
    final = [header for header in headers if is_final(header)]
    if final and len(headers) > 1:
        notices.choice(
            Message(
                "the values are those of column {name}, where it has one", name=quoted(final[0])
            )
        )
    elif len(headers) > 1:
        for notice in notices_of([split_mark([header])[0] for header in headers]):
            notices.choice(notice)


def _measured(found: Measurements, columns: LongColumns) -> Measurements:
    """Only the rows that are measurements, each with its sample's name and details."""
    has_value = found.values.is_not_null().to_numpy()
    found.what = under_headings(found.what, has_value, columns)
    what = found.what.codes
    if found.marks.codes.any():  # a second determination may leave its property unsaid
        what = samples.filled_down(what, (found.marks.codes == 0) | ~has_value)
    identity = {index: found.details[index] for index in columns.all(Role.IDENTITY)}
    name, identity = samples.whole_identity(found.details[columns.sample], identity, what > 0)
    found = replace(
        found,
        what=Categories(what, found.what.texts),
        details=found.details | identity | {columns.sample: name},
    )
    keep = (what > 0) & ((name.codes > 0) | has_value)
    return found if keep.all() else found.keep(keep)


def _by_code(properties: Sequence[Property], count: int) -> tuple[Codes, Mask, pl.Series]:
    """For each spelling: its property, whether that is an input, and what its numbers carry."""
    place, inputs = np.zeros(count, np.uint32), np.zeros(count, bool)
    suffixes: list[str | None] = [None] * count
    for index, each in enumerate(properties):
        for code, spelling in each.spellings.items():
            place[code], inputs[code] = index, each.named or bool(spelling.heading.role)
            suffixes[code] = each.suffix(spelling) or None
    return place, inputs, pl.Series(suffixes, dtype=pl.String)


def _with_suffixes(values: pl.Series, suffixes: Categories) -> pl.Series:
    rows = np.flatnonzero(suffixes.texts.is_not_null().to_numpy()[suffixes.codes])
    if not len(rows):
        return values
    own = values.gather(rows)
    carried = (own + suffixes.take(rows).cells()).zip_with(
        own.str.contains(r"\d$").fill_null(False), own
    )
    return values.scatter(rows, carried)


def _split_by_dates(
    sample: Codes,
    found: Measurements,
    columns: LongColumns,
    headers: Sequence[str],
    column: Codes,
    inputs: Mask,
) -> Codes:
    """A tank on another day is another sample. A sample's tests may well take several days."""
    for index in columns.all(Role.DATE):
        role, cells = detail_role(headers[index]), found.details[index]
        dates = Categories(
            samples.filled_down(cells.codes, np.diff(sample, prepend=0) != 0), cells.texts
        )
        if role == "date" and detail_role(headers[columns.sample]) == "tank":
            sample = samples.groups([sample, dates.days().codes])
        if role != "tested" and samples.tells_visits_apart(
            sample[inputs], dates.codes[inputs], column[inputs]
        ):
            sample = samples.groups([sample, dates.codes])
    return sample


def _check_unknown(
    sample: Codes, found: Measurements, columns: LongColumns, headers: Sequence[str], inputs: Mask
) -> None:
    for index in columns.all(Role.UNKNOWN):
        cells, name = (found.details[at].take(inputs) for at in (index, columns.sample))
        what = found.what.codes[inputs]
        samples.check_unknown(
            headers[index], headers[columns.sample], cells, name, sample[inputs], what
        )


def _details(
    found: Measurements, columns: LongColumns, sample: Codes, options: ReadOptions
) -> dict[int, pl.Series]:
    """By column, what is said of each sample as a whole."""
    details = {}
    for index in sorted(found.details):
        cells = found.details.pop(index)
        if columns.roles[index] == Role.DATE:
            details[index] = samples.dates_of_samples(cells, sample, options.date_order)
        elif (whole := samples.detail_of_samples(cells, sample)) is not None:
            details[index] = whole
    return details


def _cells(
    results: Results, properties: Sequence[Property], place: Codes, start: int, stop: int
) -> Iterator[pl.Series]:
    """The columns of the samples from `start` to `stop`."""
    low, high = map(int, np.searchsorted(results.sample, np.array([start, stop], np.uint32)))
    what, texts = results.what[low:high], results.texts[low:high]
    sources = np.full((len(properties), stop - start), -1, np.int32)
    sources[place[what], results.sample[low:high] - np.uint32(start)] = np.arange(high - low)
    for each, source in zip(properties, sources, strict=True):
        rows = pl.Series(source).replace(-1, None)
        yield texts.gather(rows)
        if each.method_column:
            methods = {code: spelling.method or None for code, spelling in each.spellings.items()}
            yield pl.Series(what).gather(rows).replace_strict(methods, return_dtype=pl.String)
