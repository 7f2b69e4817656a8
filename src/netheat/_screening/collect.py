"""Takes single samples out of screened rows, with the values and verdicts that screening made."""

import datetime
import re
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal

import numpy as np

from netheat._i18n import Message, joined
from netheat._methods.catalog import INPUT_OF, TEST_OF
from netheat._reading.cells.cell import is_empty
from netheat._reading.cells.dates import DATES, read_date
from netheat._reading.table import Table, as_text
from netheat._reading.words.designations import reads_as_method
from netheat._reading.words.details import DETAIL_ROLES
from netheat._screening.sample import Sample, doubts_at, result_decimal, sample_at, without_remedy
from netheat._screening.screener import Screened, Screener
from netheat._screening.sources import Used, used_at


def detail(role: str, text: str, order: str | None = None) -> str | datetime.date:
    """A date that has one reading is set in the report's language; anything else stays as typed."""
    return (role in DATES and read_date(text, order)) or " ".join(text.split())


def samples_at(
    screener: Screener, screened: Screened, rows: list[int], before: int, with_columns: bool
) -> Iterator[Sample]:
    """`before` is the number of samples that come before this batch."""
    others, estimates = screener.binding.others, screened.estimates
    details = {
        role: _details(screener, screened, role, rows) for role in DETAIL_ROLES if role in others
    }
    stands_in = list(others.values()).count(others.get("sample", -1)) > 1
    columns = [
        as_text(each).fill_null("") for each in screened.batch.take(np.array(rows, np.intp)).frame
    ]
    for at, (row, cells) in enumerate(zip(rows, zip(*columns, strict=True), strict=True)):
        methods = _methods(screener, cells)
        sample = sample_at(
            estimates,
            screened.verdicts,
            row,
            cells,
            methods,
            screener.table.shown,
            screener.options.uncertainty,
        )
        sample.doubts = doubts_at(estimates, screened.doubts, row)
        sample.place = before + row + 1
        sample.details = {role: values[at] for role, values in details.items() if values[at]}
        sample.named = "sample" in sample.details and not stands_in
        if with_columns:
            sample.columns = _by_header(screener.table, cells)
            sample.columns |= {screener.names[others[role]]: details[role][at] for role in details}
        if sample.net_heat is None:
            sample.problem = _problem(screener, screened, row, cells, lambda cause: cause)
            sample.cause = _problem(screener, screened, row, cells, without_remedy)
        elif screened.difference is not None and not np.isnan(screened.difference[row]):
            sample.difference = result_decimal(screened.difference[row], sample.formula.places)
        yield sample


def sources_at(screener: Screener, screened: Screened, rows: Sequence[int]) -> list[list[Used]]:
    """For each of these rows of a batch, the values that were used and their places."""
    return used_at(screened.resolved, screened.estimates, screener.table.places, rows)


def _details(screener: Screener, screened: Screened, role: str, rows: list[int]) -> list[object]:
    column = as_text(screened.batch.column(screener.binding.others[role])).fill_null("")
    order = screener.options.reading.date_order
    return [
        "" if role != "sample" and is_empty(text) else detail(role, text, order)
        for text in column.gather(rows)
    ]


def _by_header(table: Table, cells: Sequence[str]) -> dict[str, object]:
    """A workbook's numbers and dates are set in the report's language."""
    values: dict[str, object] = {}
    for at, (column, text) in enumerate(zip(table.columns, cells, strict=True)):
        shown, real = table.shown(text), at in table.number_columns or text in table.literal
        if real and re.fullmatch(r"-?\d+\.\d+", shown):
            values[column.name] = Decimal(shown)
        else:
            date = re.fullmatch(r"\d{4}-\d\d-\d\d", text) and read_date(text)
            values[column.name] = date or shown.strip()
    return values


def _methods(screener: Screener, cells: Sequence[str]) -> dict[int, str]:
    """By column, how each input was measured."""
    methods, binding = {}, screener.binding
    for taken in binding.inputs:
        beside = binding.others.get(f"{TEST_OF[INPUT_OF[taken.form]]}_method")
        methods[taken.index] = (
            ("" if beside is None or not reads_as_method(cells[beside]) else cells[beside].strip())
            or screener.table.columns[taken.index].method
            or ", ".join(taken.heading.methods)
        )
    return methods


def _problem(
    screener: Screener,
    screened: Screened,
    row: int,
    cells: Sequence[str],
    worded: Callable[[Message], Message],
) -> Message:
    batch = screened.batch
    if batch.ragged is not None and batch.surplus is not None and batch.ragged[row]:
        return worded(screener.ragged(int(batch.ragged[row]), batch.surplus[row]))
    return joined(
        (
            each._replace(cause=worded(each.cause) if each.columns else each.cause).message(
                screener.names, [cells[column][:80] for column in each.columns]
            )
            for each in screened.problems
            if each.rows[row]
        ),
        ". ",
    )
