"""The fleet summary: one self-contained page."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

import jinja2

from netheat._i18n import Message, Translator, joined
from netheat._methods.catalog import UNIT_NAMES
from netheat._methods.constants import FORMULAS, PLACES
from netheat._methods.flags import Flag
from netheat._questions import Question, Setting
from netheat._reports.document import DASH
from netheat._reports.summary.charts import Charts
from netheat._screening.columns import FLAG_WORDS
from netheat._screening.options import Options
from netheat._screening.sample import result_decimal
from netheat._screening.totals.fleet import Fleet, ListedRow
from netheat._screening.totals.tally import COUNT_LABELS, Totals, in_unit
from netheat._version import __version__

_GROUPS_SHOWN = 40
_LEAST_DAYS_FOR_DRIFT = 30  # the standard deviation of a group's dates


@dataclass
class Section:
    title: object
    lines: Sequence[object] = ()
    chart: str = ""
    header: Sequence[object] = ()
    rows: Sequence[Sequence[object]] = ()
    align: str = ""


def summary_page(
    outcome: Totals, options: Options, sources: Sequence[str], group_by: str | None
) -> str:
    translate, tally, fleet = (
        Translator(options.lang, typeset=True, spell=options.translate.spell),
        outcome.tally,
        outcome.fleet,
    )
    limits = [options.limits.known[at] for at in sorted(tally.limits)] if options.limits else []
    charts = Charts(translate, limits)
    sections = []
    for unit, spread in zip(
        (unit for unit in PLACES if unit in tally.histograms), tally.spread_lines(), strict=True
    ):
        sections.append(
            Section(
                Message("Distribution"), [spread], charts.distribution(tally.histograms[unit], unit)
            )
        )
        days = fleet.sums["days"].filter(unit=unit)
        if days.height:
            sections.append(Section(Message("Trend by date"), chart=charts.trend(days, unit)))
        else:
            sections.append(
                Section(
                    Message("Trend by date"),
                    [
                        Question(
                            "no-dates",
                            Message("No dates were read"),
                            Setting("columns", key="sampled"),
                        )
                    ],
                )
            )
    for unit in PLACES if group_by else ():
        sections += _groups(
            fleet,
            unit,
            group_by or "",
            charts,
            [name for name in ("failed", "borderline", "disagree") if name in tally.counts],
        )
    sections += _ranges(fleet, charts)
    sections += _listed(fleet, len(sources) > 1, group_by, judged=options.limits is not None)

    names = joined([*sources[:5], *["…"] * (len(sources) > 5)])
    lines = [
        Message(
            "Files ({count}): {names}. Estimates by netheat {version}.",
            count=len(sources),
            names=names,
            version=__version__,
        ),
        *(caution for limit in limits for caution in limit.cautions()),
        *[Message("Verdicts concern the net heat of combustion alone.")] * bool(limits),
    ]
    environment = jinja2.Environment(
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: value if isinstance(value, str) else translate(value),
    )
    template = environment.from_string(
        Path(__file__).with_name("page.html").read_text(encoding="utf-8")
    )
    title = Message("Net heat of combustion: fleet summary")
    return template.render(
        lang=options.lang, title=title, lines=lines, counts=tally.shown_counts(), sections=sections
    )


def _drift(sums: dict[str, Any], unit: str) -> Decimal | str:
    """The least-squares slope of net heat against date, per year."""
    count = sums["dated"]
    spread = count * sums["sum_dd"] - sums["sum_d"] ** 2
    if count < 5 or spread < (count * _LEAST_DAYS_FOR_DRIFT) ** 2:
        return DASH
    return in_unit(
        (count * sums["sum_dq"] - sums["sum_d"] * sums["dated_q"]) / spread * 365.25, unit
    )


def _groups(
    fleet: Fleet, unit: str, column: str, charts: Charts, counted: list[str]
) -> Iterator[Section]:
    groups = (
        fleet.sums["groups"]
        .filter(unit=unit)
        .sort(["failed", "rows", "group"], descending=[True, True, False])
    )
    if not groups.height:
        return
    rows = [
        [
            sums["group"] or DASH,
            sums["rows"],
            sums["rows"] - sums["n"],
            *(sums[name] for name in counted),
            *(
                in_unit(value, unit) if sums["n"] else DASH
                for value in (sums["least"], sums["q"] / (sums["n"] or 1), sums["greatest"])
            ),
            _drift(sums, unit),
        ]
        for sums in groups.head(_GROUPS_SHOWN).iter_rows(named=True)
    ]
    header = [column, *(COUNT_LABELS[name] for name in ("rows", "unusable", *counted))]
    header += [Message("Least"), Message("Mean"), Message("Greatest"), Message("Drift a year")]
    months = fleet.sums["group_months"].filter(unit=unit)
    chart = (
        charts.group_trends(months, groups["group"].to_list(), unit)
        if months["month"].n_unique() > 1
        else ""
    )
    note = Message(
        "Groups shown: {shown} of {count}, most failures first. Values are in {unit}; "
        "drift is the least-squares slope.",
        shown=len(rows),
        count=groups.height,
        unit=UNIT_NAMES[unit],
    )
    yield Section(
        Message("By “{name}”", name=column), [note], chart, header, rows, "l" + "r" * len(header)
    )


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


def _listed(
    fleet: Fleet, with_source: bool, group_by: str | None, *, judged: bool
) -> Iterator[Section]:
    def number(value: float, row: ListedRow) -> object:
        return DASH if math.isnan(value) else result_decimal(value, PLACES[row.unit])

    titles = {
        "lowest": Message("Worst rows: the least margin")
        if judged
        else Message("Worst rows: the least net heat"),
        "disagreeing": Message("Largest disagreements with certificates"),
        "unusable": Message("First unusable rows"),
    }
    for name, title in titles.items():
        rows = fleet.listed.get(name, [])
        columns: list[tuple[object, str, list[object]]] = [
            (Message("File"), "l", [row.source if with_source else DASH for row in rows]),
            (Message("Line"), "r", [row.line for row in rows]),
            (Message("Sample"), "l", [row.sample or DASH for row in rows]),
            (group_by, "l", [row.group or DASH for row in rows]),
            (Message("Problem"), "l", [row.problem or DASH for row in rows]),
        ]
        if name != "unusable":
            columns += [
                (Message("Net heat"), "r", [number(row.net_heat, row) for row in rows]),
                (Message("Unit"), "l", [UNIT_NAMES[row.unit] for row in rows]),
                (Message("Margin"), "r", [number(row.margin, row) for row in rows]),
                (Message("Difference"), "r", [number(row.difference, row) for row in rows]),
                (
                    Message("Remarks"),
                    "l",
                    [joined((FLAG_WORDS[flag] for flag in Flag(row.flags)), "; ") for row in rows],
                ),
            ]
        if rows:
            header, align, cells = zip(
                *(column for column in columns if set(column[2]) != {DASH}), strict=True
            )
            yield Section(
                title, header=header, rows=list(zip(*cells, strict=True)), align="".join(align)
            )
