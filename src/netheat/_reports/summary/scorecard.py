"""The scorecard of a fleet's groups: how sound their results and certificates are."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from netheat._i18n import Message, joined
from netheat._methods.catalog import UNIT_NAMES
from netheat._reports.summary.summary import Summary
from netheat._screening.findings.finding import TITLES, group_words
from netheat._screening.findings.scores import Score
from netheat._screening.totals.counter import GROUP_COUNTS
from netheat._screening.totals.tally import COUNT_LABELS

_FIGURES = {
    "difference_mean": Message("Mean difference"),
    "difference_deviation": Message("Its standard deviation"),
    "least_margin": Message("Least margin"),
    "mean": Message("Mean"),
    "drift": Message("Drift a year"),
}


class Column(NamedTuple):
    title: object
    is_number: bool
    cells: Sequence[object]  # None where there is nothing to say
    is_large: bool = False  # a total whose decimals do not matter to a reader

    def shown(self, row: int) -> object:
        """For the eye; a workbook takes the cell itself."""
        cell = self.cells[row]
        is_whole = self.is_large and isinstance(cell, Decimal)
        return f"{cell:,.0f}".replace(",", "\u00a0") if is_whole else cell

    @property
    def is_filled(self) -> bool:
        return any(cell is not None for cell in self.cells)


def _per_cent(count: int, rows: int) -> Decimal:
    """A rare trouble keeps a digit, so that it does not pass for none."""
    share = Decimal(100 * count) / rows
    return round(share, max(1, -share.adjusted()) if count else 0)


def causes(score: Score) -> Message | None:
    titles = dict.fromkeys(TITLES[each.code] for each in score.findings)
    return joined(titles, "; ") if titles else None


def scorecard(summary: Summary, scores: Sequence[Score]) -> list[Column]:
    columns = [
        Column(summary.grouping, False, [group_words(each.group) for each in scores]),
        Column(Message("Findings"), False, list(map(causes, scores))),
        Column(COUNT_LABELS["rows"], True, [each.rows for each in scores]),
        *(
            Column(
                joined([COUNT_LABELS[name], UNIT_NAMES["%"]]),
                True,
                [_per_cent(each.counts[name], each.rows) for each in scores],
            )
            for name in GROUP_COUNTS
            if summary.totals.tally.shows(name)
        ),
        Column(Message("Copies"), True, [each.copies for each in scores]),
        *(
            Column(title, True, [each.figures[name] for each in scores])
            for name, title in _FIGURES.items()
        ),
    ]
    if len({each.unit for each in scores}) > 1:
        columns.append(Column(Message("Unit"), False, [UNIT_NAMES[each.unit] for each in scores]))
    return [each for each in columns if each.is_filled]


def scorecard_note(scores: Sequence[Score]) -> Message:
    return Message(
        "The riskiest first. Values are in {unit}. A difference is our result minus the "
        "certificate's; those beyond 0.25 MJ/kg are left out. Only a real drift is given.",
        unit=joined(dict.fromkeys(UNIT_NAMES[each.unit] for each in scores)),
    )
