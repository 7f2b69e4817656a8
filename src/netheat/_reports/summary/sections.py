"""The sections of the summary page."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from netheat._i18n import Message, Translator, joined
from netheat._methods.catalog import UNIT_NAMES
from netheat._methods.constants import FORMULAS, PLACES
from netheat._methods.flags import Flag
from netheat._reports.summary.charts import Charts
from netheat._reports.summary.scorecard import Column, causes, scorecard, scorecard_note
from netheat._reports.summary.small_charts import SmallChart, small_charts
from netheat._reports.summary.summary import NO_FINDINGS, Summary
from netheat._screening.columns import FLAG_WORDS
from netheat._screening.findings.finding import TITLES, group_words
from netheat._screening.sample import result_decimal
from netheat._screening.totals.fleet import UNDATED, Fleet, ListedRow

_GROUPS_SHOWN = 60
_LINES_SHOWN = 100


@dataclass
class Section:
    title: object
    lines: Sequence[object] = ()
    chart: str = ""
    columns: Sequence[Column] = ()
    sortable: bool = False
    findings: Sequence[tuple[Message, Message]] = ()
    counts: Sequence[tuple[Message, int]] = ()
    cards: Sequence[tuple[object, object, list[SmallChart]]] = ()


def sections(summary: Summary, translate: Translator) -> Iterator[Section]:
    charts = Charts(translate, summary.limits)
    yield _findings(summary)
    yield Section(None, counts=summary.counts)
    if summary.scores:
        yield from _groups(summary)
    yield from _whole_fleet(summary, charts)
    yield from _ranges(summary.totals.fleet, charts)
    yield from _listed(summary)
    if summary.notices:
        more = ["…"] * (len(summary.notices) > _LINES_SHOWN)
        yield Section(Message("Notes"), [*summary.notices[:_LINES_SHOWN], *more])


def _findings(summary: Summary) -> Section:
    shown = [(TITLES[each.code], each.message) for each in summary.findings[:_LINES_SHOWN]]
    lines = summary.sentences(_LINES_SHOWN)[_LINES_SHOWN:] if shown else [NO_FINDINGS]
    return Section(Message("Findings"), [*lines, *summary.not_examined()], findings=shown)


def _groups(summary: Summary) -> Iterator[Section]:
    scores = summary.scores[:_GROUPS_SHOWN]
    lines, title = [scorecard_note(scores)], Message("Scorecard")
    if summary.group_by:
        title = Message("By “{name}”", name=summary.group_by)
        count = len(summary.scores)
        lines.insert(
            0, Message("Groups shown: {shown} of {count}.", shown=len(scores), count=count)
        )
    yield Section(title, lines, columns=scorecard(summary, scores), sortable=len(scores) > 1)

    months = {cell.month for cell in summary.totals.fleet.cells.places} - {UNDATED}
    span = (min(months), max(months)) if months else None
    cards = [
        (group_words(each.group), causes(each) or "", small_charts(each, span)) for each in scores
    ]
    note = Message(
        "The line is the mean. The band spans all results, or one standard deviation of the "
        "difference. Red dashes mark a limit."
    )
    yield Section(Message("Month by month"), [note], cards=cards)


def _whole_fleet(summary: Summary, charts: Charts) -> Iterator[Section]:
    tally, days = summary.totals.tally, summary.totals.fleet.days
    units = (unit for unit in PLACES if unit in tally.histograms)
    for unit, spread in zip(units, tally.spread_lines(), strict=True):
        chart = charts.distribution(tally.histograms[unit], unit)
        yield Section(Message("Distribution"), [spread], chart)
        keys = [key for key in days.places if key[0] == unit and key[1] != UNDATED]
        if chart := charts.trend(days, keys, unit):
            yield Section(Message("Trend by date"), chart=chart)


def _listed(summary: Summary) -> Iterator[Section]:
    def number(value: float, row: ListedRow) -> object:
        return None if math.isnan(value) else result_decimal(value, PLACES[row.unit])

    titles = {
        "lowest": Message("Worst rows: the least margin")
        if summary.options.limits
        else Message("Worst rows: the least net heat"),
        "disagreeing": Message("Largest disagreements with certificates"),
        "unusable": Message("First unusable rows"),
    }
    for name, title in titles.items():
        rows = summary.totals.fleet.listed.get(name, [])
        named = len(summary.sources) > 1 or any(row.source not in summary.sources for row in rows)
        columns = [
            Column(Message("File"), False, [row.source if named else None for row in rows]),
            Column(Message("Line"), True, [row.line for row in rows]),
            Column(Message("Sample"), False, [row.sample or None for row in rows]),
            Column(summary.group_by, False, [row.group or None for row in rows]),
            Column(Message("Problem"), False, [row.problem or None for row in rows]),
        ]
        if name != "unusable":
            remarks = [
                joined((FLAG_WORDS[flag] for flag in Flag(row.flags)), "; ") if row.flags else None
                for row in rows
            ]
            columns += [
                Column(Message("Net heat"), True, [number(row.net_heat, row) for row in rows]),
                Column(Message("Unit"), False, [UNIT_NAMES[row.unit] for row in rows]),
                Column(Message("Margin"), True, [number(row.margin, row) for row in rows]),
                Column(Message("Difference"), True, [number(row.difference, row) for row in rows]),
                Column(Message("Remarks"), False, remarks),
            ]
        if rows:
            lines = [Message("At most three rows of each group.")] if summary.group_by else []
            yield Section(title, lines, columns=[each for each in columns if each.is_filled])


def _ranges(fleet: Fleet, charts: Charts) -> Iterator[Section]:
    for key, formula in FORMULAS.items():
        if (key, 0) in fleet.ranges:
            note = (
                Message(
                    "Grey: the data behind the method. Light and dark green: two and one "
                    "standard deviations from its mean."
                )
                if formula.spread
                else Message("Grey: the span of table 1.")
            )
            title = Message(
                "The fleet within the range of {method}, {unit}",
                method=formula.method.upper(),
                unit=UNIT_NAMES[formula.unit],
            )
            yield Section(
                title,
                [note],
                charts.ranges(
                    key, [fleet.ranges[key, place] for place in range(len(formula.fitted))]
                ),
            )
