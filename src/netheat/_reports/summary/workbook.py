"""The sheets that a summary adds to a workbook of results."""

from collections.abc import Iterator, Sequence

import polars as pl

from netheat._i18n import Message
from netheat._reports.summary.data import months_data
from netheat._reports.summary.ranking import ranking, worth_labels
from netheat._reports.summary.scorecard import Column, scorecard, scorecard_note
from netheat._reports.summary.summary import Summary
from netheat._screening.totals.tally import COUNT_LABELS
from netheat._screening.totals.worth import CHANGING
from netheat._writing.writers import Field
from netheat._writing.xlsx import XlsxWriter


def add_summary(writer: XlsxWriter, summary: Summary) -> None:
    writer.add_sheet(Message("Summary"), *_summary_rows(summary))
    if (summary.group_by or summary.options.energy) and summary.fleet.span():
        _add_months(writer, summary)


def _summary_rows(summary: Summary) -> tuple[list[Sequence[object]], list[int]]:
    """The rows, and which of them are headings."""

    def lines(title: Message, texts: Sequence[Message]) -> list[Sequence[object]]:
        return [[each] for each in (title, *texts)] if texts else []

    def table(columns: Sequence[Column], note: Message) -> list[Sequence[object]]:
        rows = zip(*([each.title, *each.cells] for each in columns), strict=True)
        return [*rows, [note]] if columns[0].cells else []

    scores = summary.scores
    notes = [summary.origin(), *summary.not_examined(), *summary.caveats(), *summary.left_out()]
    rows, headings = list[Sequence[object]](), []
    for block in (
        lines(Message("Findings"), [*summary.sentences(1000), *summary.closing()]),
        [*zip(*summary.counts, strict=True)],
        table(scorecard(summary, scores), scorecard_note(scores)) if scores else [],
        table(*ranking(summary)) if summary.group_by or summary.options.energy else [],
        lines(Message("Against the calorimeter"), summary.calorimeter()),
        lines(Message("Notes"), notes),
    ):
        if block:
            headings.append(len(rows))
            rows += [*block, []]
    return rows, headings


def _add_months(writer: XlsxWriter, summary: Summary) -> None:
    headers, counts = summary.group_by, ["rows", *["failed"] * bool(summary.options.limits)]
    fields = [Field("month", label=Message("Month"))]
    fields += [Field(name, label=COUNT_LABELS[name]) for name in counts]
    for name, label in worth_labels(summary).items():
        fields.append(Field(name, "si_result", label))
        if name in CHANGING:
            change = Message("{name}: change from the month before", name=label)
            fields.append(Field(f"{name}_change", "si_result", change))

    def frames() -> Iterator[pl.DataFrame]:
        for part in months_data(summary):
            keys = part["keys"].struct.unnest() if headers[1:] else part[:, : len(headers)]
            named = [column.alias(str(number)) for number, column in enumerate(keys)]
            yield part.select(*named, *(each.name for each in fields))

    height = summary.fleet.count_months()
    writer.add_table(Message("Months"), [*map(Field, headers), *fields], height, frames)
