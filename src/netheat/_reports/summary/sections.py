"""The sections of the summary page."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from netheat._i18n import Message, Translator, joined
from netheat._methods.catalog import UNIT_NAMES
from netheat._methods.constants import FORMULAS, PLACES
from netheat._methods.flags import Flag
from netheat._notices import folded
from netheat._reports.summary import charts
from netheat._reports.summary.group_charts import comparison, small_charts
from netheat._reports.summary.ranking import ranking
from netheat._reports.summary.scorecard import Column, scorecard, scorecard_note
from netheat._reports.summary.summary import Summary
from netheat._screening.columns import FLAG_WORDS
from netheat._screening.findings.finding import Finding, group_words
from netheat._screening.findings.scores import Score
from netheat._screening.sample import result_decimal
from netheat._screening.totals.fleet import Fleet
from netheat._screening.totals.worst_rows import ListedRow

_GROUPS_SHOWN = 60
_LINES_SHOWN = 100


@dataclass
class Section:
    title: object
    lines: Sequence[object] = ()
    chart: str = ""
    columns: Sequence[Column] = ()
    sortable: bool = False
    findings: Sequence[Finding] = ()
    counts: Sequence[tuple[Message, int]] = ()
    cards: Sequence[tuple[Score, list[str]]] = ()
    notes: Sequence[object] = ()  # in small print, below
    saved_as: str = ""  # the name of the chart's file, if it can be saved


def sections(summary: Summary, translate: Translator) -> Iterator[Section]:
    """What a manager needs comes first."""
    yield _findings(summary)
    if summary.totals.tally.histograms:
        columns, note = ranking(summary, _GROUPS_SHOWN)
        title = Message("Ranking") if len(summary.scores) > 1 else Message("Energy")
        yield Section(title, columns=columns, sortable=len(summary.scores) > 1, notes=[note])
        if (summary.group_by or summary.fleet.span()) and (chart := comparison(summary, translate)):
            yield Section(Message("By mass and by volume"), chart=chart, saved_as="by-month")
    yield Section(None, counts=summary.counts, notes=summary.not_examined())
    if summary.bias:
        chart = charts.calorimeter(translate, summary.fleet.calorimeter, summary.bias)
        title = Message("Against the calorimeter")
        yield Section(title, summary.calorimeter(), chart, saved_as="calorimeter")
    if summary.scores:
        yield from _groups(summary, translate)
    yield from _whole_fleet(summary, translate)
    yield from _listed(summary)
    if notices := folded(summary.notices):
        more = ["…"] * (len(notices) > _LINES_SHOWN)
        yield Section(Message("Notes"), [*notices[:_LINES_SHOWN], *more])
    yield from _ranges(summary.fleet, translate)


def _findings(summary: Summary) -> Section:
    lines = [*summary.sentences(_LINES_SHOWN)[_LINES_SHOWN:], *summary.closing()]
    return Section(Message("Findings"), lines, findings=summary.findings[:_LINES_SHOWN])


def _groups(summary: Summary, translate: Translator) -> Iterator[Section]:
    scores = summary.scores[:_GROUPS_SHOWN]
    notes, title = [scorecard_note(scores)], Message("Scorecard")
    if summary.group_by:
        title = Message("By “{name}”", name=summary.grouping)
        count = len(summary.scores)
        notes.append(Message("Groups shown: {shown} of {count}.", shown=len(scores), count=count))
    yield Section(title, columns=scorecard(summary, scores), sortable=len(scores) > 1, notes=notes)

    cards = [*zip(scores, small_charts(summary, scores, translate), strict=True)]
    note = Message(
        "The charts share their scales. The line is the mean. The band spans all results, or one "
        "standard deviation of the difference. Red dashes mark a limit."
    )
    yield Section(Message("Month by month"), cards=cards, notes=[note])


def _whole_fleet(summary: Summary, translate: Translator) -> Iterator[Section]:
    tally = summary.totals.tally
    units = (unit for unit in PLACES if unit in tally.histograms)
    for unit, spread in zip(units, tally.spread_lines(), strict=True):
        chart = charts.distribution(translate, tally.histograms[unit], unit, summary.limits)
        yield Section(Message("Distribution"), [spread], chart)
        if chart := charts.trend(translate, summary.fleet.days, unit, summary.limits):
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
        rows = summary.fleet.listed.get(name, [])
        named = len(summary.sources) > 1 or any(row.source not in summary.sources for row in rows)
        columns = [
            Column(Message("File"), False, [row.source if named else None for row in rows]),
            Column(Message("Line"), True, [row.line for row in rows]),
            Column(Message("Sample"), False, [row.sample or None for row in rows]),
            Column(
                summary.grouping,
                False,
                [group_words(row.group) if any(row.group) else None for row in rows],
            ),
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
            notes = [Message("At most three rows of each group.")] if summary.group_by else []
            yield Section(title, columns=[each for each in columns if each.is_filled], notes=notes)


def _ranges(fleet: Fleet, translate: Translator) -> Iterator[Section]:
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
            histograms = [fleet.ranges[key, place] for place in range(len(formula.fitted))]
            yield Section(title, chart=charts.ranges(translate, key, histograms), notes=[note])
