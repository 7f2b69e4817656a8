"""A summary for programs: as JSON, and as frames."""

import datetime
import json
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any

import polars as pl

from netheat._methods.constants import MJ_KG, PLACES
from netheat._reports.summary.summary import Summary, three_places
from netheat._screening.findings.finding import Finding
from netheat._screening.totals.groups import Group, group_name
from netheat._screening.totals.worth import month_worth, quantity_unit_of
from netheat._version import __version__

SUMMARY_FORMAT = 1


def _plain(value: object) -> object:
    if isinstance(value, Decimal):
        return int(value) if value.as_tuple().exponent == 0 else float(value)
    return value.isoformat() if isinstance(value, datetime.date) else value


def _named(summary: Summary, group: Group) -> dict[str, Any]:
    """A combination of several columns also has its values one by one."""
    keys = {"keys": dict(zip(summary.group_by, group, strict=True))} if len(group) > 1 else {}
    return {"group": group_name(group), **keys}


def finding_data(summary: Summary, finding: Finding) -> dict[str, Any]:
    return {
        "code": finding.code,
        **_named(summary, finding.group),
        "rows": finding.rows,
        "rows_estimated": finding.estimated,
        "since": _plain(finding.period.since),
        "until": _plain(finding.period.until),
        "size": _plain(finding.size),
        "unit": finding.unit,
        **{name: _plain(value) for name, value in finding.details.items()},
        "message": summary.options.translate(finding.message),
    }


def groups_data(summary: Summary) -> Iterator[dict[str, Any]]:
    worth = summary.worth.drop("place").iter_rows(named=True)
    for score, figures in zip(summary.scores, worth, strict=True):
        yield {
            **_named(summary, score.group),
            "rows": score.rows,
            **score.counts,
            "copies": score.copies,
            "unit": score.unit,
            **{name: _plain(value) for name, value in score.figures.items()},
            "findings": [each.code for each in score.findings],
            **figures,
            "quantity_unit": quantity_unit_of(summary.fleet),
        }


def months_data(summary: Summary) -> Iterator[pl.DataFrame]:
    """In parts, of which there is at least one. Rows with no date have no month."""
    groups, month = sorted(summary.fleet.groups), pl.col("month")
    named = [_named(summary, each) for each in groups]
    names = pl.DataFrame(named or {"group": []}, schema_overrides={"group": pl.String})
    words = pl.format("{}-{}", month // 12, (month % 12 + 1).cast(pl.String).str.zfill(2))
    for part in month_worth(summary.fleet, groups):
        figures = part.drop("place").with_columns(month=pl.when(month > 0).then(words))
        yield names[part["place"].to_numpy()].hstack(figures)


def calorimeter_data(summary: Summary) -> dict[str, Any] | None:
    if not summary.bias:
        return None
    figures = {
        name: value if isinstance(value, int) else _plain(three_places(value))
        for name, value in summary.bias._asdict().items()
    }
    return {**figures, "unit": MJ_KG}


def json_pieces(summary: Summary) -> Iterator[str]:
    """The long lists have an entry a line, and are never whole in memory."""
    tally, translate, headers = summary.totals.tally, summary.options.translate, summary.group_by
    content = {
        "format": SUMMARY_FORMAT,
        "netheat": __version__,
        "sources": list(summary.sources),
        "group_by": list(headers) if len(headers) > 1 else next(iter(headers), None),
        "counts": dict(sorted(tally.counts.items())),
        "findings": [finding_data(summary, each) for each in summary.findings],
        "calorimeter": calorimeter_data(summary),
        "net_heat": {
            unit: tally.spread(unit)._asdict() for unit in PLACES if unit in tally.histograms
        },
        "limits": [{"id": each.id, "minimum": each.minimum} for each in summary.limits],
        "not_examined": list(map(translate, summary.not_examined())),
        "caveats": list(map(translate, summary.caveats())),
        "notices": list(map(translate, summary.notices)),
        "refused": list(map(translate, summary.refused)),
    }
    yield _dumps(content, 2).removesuffix("\n}")
    yield from _listed("groups", map(_dumps, groups_data(summary)))
    lines = (line for part in months_data(summary) for line in part.write_ndjson().split("\n"))
    yield from _listed("months", filter(None, lines))
    yield "\n}\n"


def _dumps(value: object, indent: int | None = None) -> str:
    return json.dumps(value, ensure_ascii=False, indent=indent, default=_plain, allow_nan=False)


def _listed(name: str, entries: Iterable[str]) -> Iterator[str]:
    yield f',\n  "{name}": ['
    for number, entry in enumerate(entries):
        yield f"{',' * bool(number)}\n    {entry}"
    yield "\n  ]"
