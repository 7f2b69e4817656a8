"""Reads a table's samples for a report."""

import datetime
from collections.abc import Iterator

from netheat._errors import NetheatError, unknown
from netheat._i18n import Message, joined, quoted
from netheat._methods.catalog import INPUT_OF, TEST_OF
from netheat._notices import Notices
from netheat._questions import Question, Setting
from netheat._reading.meaning.cells import is_empty, read_cell
from netheat._reading.meaning.dates import DATES, read_date
from netheat._reading.meaning.numbers import cell_texts
from netheat._reading.table import as_text
from netheat._screening.sample import Sample, sample_at
from netheat._screening.screener import Screened, Screener

DETAILS = {
    "customer": Message("Customer"),
    "sample": Message("Sample"),
    "fuel": Message("Fuel"),
    "batch": Message("Batch"),
    "sampled": Message("Date of sampling"),
    "received": Message("Date of receipt"),
    "tested": Message("Date of test"),
}
_MOST_SAMPLES = 10_000


def detail(role: str, text: str) -> str | datetime.date:
    """A date that has one reading is set in the report's language; anything else stays as typed."""
    return (role in DATES and read_date(text)) or text.strip()


def collect_samples(screener: Screener, wanted: str | None, notices: Notices) -> list[Sample]:
    """`wanted` is a sample's name or, as #3, its place in the file."""
    samples: list[Sample] = []
    seen, column = list[str](), screener.binding.others.get("sample")
    count = 0
    for load in screener.table.batches():
        screened = screener.screen(load())
        notices.merge(screened.notices)
        size = len(screened.batch.lines)
        names = (
            [""] * size
            if column is None
            else as_text(screened.batch.frame[:, column]).fill_null("").to_list()
        )
        rows = [
            row
            for row, name in enumerate(names)
            if wanted is None or wanted.strip() in (name.strip(), f"#{count + row + 1}")
        ]
        seen += [name for name in names[: max(1000 - len(seen), 0)] if name]
        count += size
        if len(samples) + len(rows) > _MOST_SAMPLES:
            raise NetheatError(
                Question(
                    "too-many-samples",
                    Message("a report holds at most {most} samples", most=_MOST_SAMPLES),
                    Setting("sample"),
                    by_hand=Message("split the file"),
                )
            )
        samples += _samples(screener, screened, rows)
    if wanted is not None and len(samples) > 1:
        raise NetheatError(
            Question(
                "several-samples",
                Message("several samples are named {name}", name=quoted(wanted)),
                Setting("sample", "#3"),
            )
        )
    if wanted is not None and not samples:
        raise NetheatError(
            unknown(
                Message("there is no sample {name}", name=quoted(wanted)), wanted, seen or ["#1"]
            )
        )
    if not samples:
        raise NetheatError(Message("there are no samples below the header"))
    return samples


def _samples(screener: Screener, screened: Screened, rows: list[int]) -> Iterator[Sample]:
    binding, batch, limits = screener.binding, screened.batch, screener.options.limits
    frame = batch.frame[rows] if rows else batch.frame.clear()
    texts = {
        taken.index: as_text(cell_texts(frame, taken, binding)).fill_null("").to_list()
        for taken in binding.inputs
    }
    others = {
        role: as_text(frame[:, index]).fill_null("").to_list()
        for role, index in binding.others.items()
    }
    for place, row in enumerate(rows):
        cells, methods = {}, {}
        for taken in binding.inputs:
            cells[taken.index] = read_cell(
                texts[taken.index][place],
                taken.form,
                taken.unit,
                binding.notation_for(frame[:, taken.index]),
            )
            beside = others.get(f"{TEST_OF[INPUT_OF[taken.form]]}_method")
            methods[taken.index] = (
                (beside[place].strip() if beside and not is_empty(beside[place]) else "")
                or screener.table.columns[taken.index].method
                or ", ".join(taken.heading.methods)
            )
        sample = sample_at(screened.estimates, row, cells, methods)
        sample.details = {
            role: detail(role, others[role][place])
            for role in DETAILS
            if role in others and others[role][place].strip()
        }
        if sample.net_heat is None:
            sample.problem = _problem(screener, screened, row)
        elif limits and screened.verdicts and screened.verdicts.positions[row] >= 0:
            sample.limit = limits.known[screened.verdicts.positions[row]]
        yield sample


def _problem(screener: Screener, screened: Screened, row: int) -> Message:
    batch = screened.batch
    if batch.ragged is not None and batch.surplus is not None and batch.ragged[row]:
        return screener.ragged(int(batch.ragged[row]), batch.surplus[row])
    cells = [str(cell)[:80] for cell in batch.frame.row(row)]
    problems = [each for each in screened.problems if each.rows[row]]
    return joined(
        (
            each.message(screener.names, [cells[column] for column in each.columns])
            for each in problems
        ),
        ". ",
    )
