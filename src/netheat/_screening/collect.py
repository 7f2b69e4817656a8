"""Takes single samples out of screened rows, with the values and verdicts that screening made."""

import datetime
from collections.abc import Iterator, Sequence

from netheat._i18n import Message, joined
from netheat._methods.catalog import INPUT_OF, TEST_OF
from netheat._reading.meaning.cells import is_empty
from netheat._reading.meaning.dates import DATES, read_date
from netheat._reading.table import as_text
from netheat._screening.sample import Sample, sample_at
from netheat._screening.screener import Screened, Screener

DETAILS = {
    "customer": Message("Customer"),
    "sample": Message("Sample"),
    "number": Message("Analysis or certificate No."),
    "fuel": Message("Fuel"),
    "batch": Message("Batch"),
    "manufacturer": Message("Manufacturer"),
    "supplier": Message("Supplier"),
    "tank": Message("Tank or place of sampling"),
    "sampling_act": Message("Sampling record"),
    "sampling_method": Message("Sampling method"),
    "conditions": Message("Ambient conditions"),
    "date": Message("Date in the source data"),
    "sampled": Message("Date of sampling"),
    "received": Message("Date of receipt"),
    "tested": Message("Date of test"),
}


# The details that a report leaves a line for when they are not given.
USUAL_DETAILS = ("customer", "sample", "fuel", "batch", "sampled", "received", "tested")


def detail(role: str, text: str, order: str | None = None) -> str | datetime.date:
    """A date that has one reading is set in the report's language; anything else stays as typed."""
    return (role in DATES and read_date(text, order)) or text.strip()


def samples_at(
    screener: Screener, screened: Screened, rows: list[int], before: int = 0
) -> Iterator[Sample]:
    """`before` is the number of samples that come before this batch."""
    others = screener.binding.others
    columns = [as_text(column.gather(rows)).fill_null("") for column in screened.batch.frame]
    for row, cells in zip(rows, zip(*columns, strict=True), strict=True):
        methods = _methods(screener, cells)
        sample = sample_at(screened.estimates, screened.verdicts, row, cells, methods)
        sample.place = before + row + 1
        sample.details = {
            role: detail(role, cells[others[role]], screener.options.reading.date_order)
            for role in DETAILS
            if role in others and cells[others[role]].strip()
        }
        if sample.net_heat is None:
            sample.problem = _problem(screener, screened, row, cells)
        yield sample


def _methods(screener: Screener, cells: Sequence[str]) -> dict[int, str]:
    """By column, how each input was measured."""
    methods, binding = {}, screener.binding
    for taken in binding.inputs:
        beside = binding.others.get(f"{TEST_OF[INPUT_OF[taken.form]]}_method")
        methods[taken.index] = (
            ("" if beside is None or is_empty(cells[beside]) else cells[beside].strip())
            or screener.table.columns[taken.index].method
            or ", ".join(taken.heading.methods)
        )
    return methods


def _problem(screener: Screener, screened: Screened, row: int, cells: Sequence[str]) -> Message:
    batch = screened.batch
    if batch.ragged is not None and batch.surplus is not None and batch.ragged[row]:
        return screener.ragged(int(batch.ragged[row]), batch.surplus[row])
    return joined(
        (
            each.message(screener.names, [cells[column][:80] for column in each.columns])
            for each in screened.problems
            if each.rows[row]
        ),
        ". ",
    )
