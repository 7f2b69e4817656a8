"""One page of a desk's results. The rest stay on the disk."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from netheat._i18n import joined
from netheat._methods.catalog import UNIT_NAMES
from netheat._methods.constants import PLACES
from netheat._methods.flags import Flag
from netheat._methods.has_flag import has_flag
from netheat._screening.columns import FLAG_WORDS
from netheat._screening.sample import result_decimal

ROWS_A_PAGE = 50
_PLACE = "netheat place"
# By the name of the count that screening keeps of the same rows.
_FILTERS = {
    "unusable": pl.col("net_heat").is_null(),
    "failed": pl.col("verdict") == "fail",
    "borderline": has_flag(pl.col("flags"), Flag.BORDERLINE),
    "unjudged": pl.col("net_heat").is_not_null() & pl.col("verdict").is_null(),
    "disagree": has_flag(pl.col("flags"), Flag.DISAGREES),
    "warnings": has_flag(pl.col("flags"), Flag.WARNINGS),
}


@dataclass
class Listing:
    rows: list[dict[str, Any]]
    count: int  # of the rows that pass the filter
    page: int
    pages: int


def listing(
    results: Path, details: Mapping[str, Sequence[str]], only: str, search: str, page: int
) -> Listing:
    """`details` gives, for a role, the headings that hold it in one file or another."""
    rows = pl.scan_parquet(results, glob=False).with_row_index(_PLACE, 1)
    known = rows.collect_schema()
    by_role = {
        f"netheat {role}": pl.coalesce(
            pl.nth(known.names().index(name)).cast(pl.String) for name in present
        )
        for role, names in details.items()
        if (present := [name for name in names if name in known])
    }
    rows = rows.with_columns(**by_role)
    if only in _FILTERS and known.keys() >= set(_FILTERS[only].meta.root_names()):
        rows = rows.filter(_FILTERS[only])
    if search and by_role:
        text = pl.concat_str(list(by_role), separator=" ", ignore_nulls=True).str.to_lowercase()
        rows = rows.filter(text.str.contains(search.lower(), literal=True))
    count = rows.select(pl.len()).collect(engine="streaming").item()
    pages = max(-(-count // ROWS_A_PAGE), 1)
    page = min(max(page, 1), pages)
    shown = rows.slice((page - 1) * ROWS_A_PAGE, ROWS_A_PAGE).collect(engine="streaming")
    return Listing(
        [_row(each, details) for each in shown.iter_rows(named=True)], count, page, pages
    )


def _row(cells: dict[str, Any], details: Mapping[str, object]) -> dict[str, Any]:
    def number(name: str) -> object:
        value = cells.get(name)
        return None if value is None else result_decimal(value, PLACES[cells["unit"]])

    flags = [Flag[name.upper()] for name in (cells["flags"] or "").split()]
    return {
        "place": cells[_PLACE],
        **{role: (cells.get(f"netheat {role}") or "")[:80] for role in details},
        **{name: number(name) for name in ("net_heat", "margin", "difference")},
        "method": cells["method"].upper(),
        "unit": UNIT_NAMES.get(cells["unit"]),
        "verdict": cells.get("verdict"),
        "remarks": cells["problem"] or joined((FLAG_WORDS[flag] for flag in flags), "; "),
        "warned": any(flag & Flag.WARNINGS for flag in flags),
    }
