"""One page of a desk's results. The rest stay on the disk."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from netheat._i18n import joined
from netheat._methods.catalog import UNIT_NAMES
from netheat._methods.constants import MJ_KG, PLACES
from netheat._methods.flags import Flag
from netheat._screening.columns import FLAG_WORDS
from netheat._screening.sample import result_decimal
from netheat._screening.totals.counts import COUNTS, rows_counted
from netheat._writing.writers import Field

ROWS_A_PAGE = 50
_PLACE = "netheat place"
_ISO_DATE = r"(\d{4})-(\d\d)-(\d\d)"
_FURTHER = ("uncertainty", "margin", "difference", "energy_density", "energy_gj", "cost_per_gj")


@dataclass
class Listing:
    rows: list[dict[str, Any]]
    further: list[Field]  # the figures that some of these rows have
    count: int  # of the rows that pass the filter
    page: int
    pages: int


def listing(
    results: Path,
    fields: Sequence[Field],
    details: Mapping[str, Sequence[str]],
    only: str | list[int],
    search: str,
    page: int,
    heat_unit: str,
) -> Listing:
    """`details` gives, for a role, the headings that hold it in one file or another.

    `only` is the name of a count, or places.
    """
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
    if not isinstance(only, str):
        rows = rows.filter(pl.col(_PLACE).is_in(only))
    elif only in COUNTS and known.keys() >= set(rows_counted(only).meta.root_names()):
        rows = rows.filter(rows_counted(only))
    if search and by_role:
        text = pl.concat_str(list(by_role), separator=" ", ignore_nulls=True).str.to_lowercase()
        as_shown = text + " " + text.str.replace_all(_ISO_DATE, "${3}.${2}.${1}")
        rows = rows.filter(as_shown.str.contains(search.strip().lower(), literal=True))
    count = rows.select(pl.len()).collect(engine="streaming").item()
    pages = max(-(-count // ROWS_A_PAGE), 1)
    page = min(max(page, 1), pages)
    shown = rows.slice((page - 1) * ROWS_A_PAGE, ROWS_A_PAGE).collect(engine="streaming")
    further = [
        each
        for each in fields
        if each.name in _FURTHER and each.name in known and shown[each.name].count()
    ]
    cells = shown.iter_rows(named=True)
    return Listing(
        [_row(each, details, further, heat_unit) for each in cells], further, count, page, pages
    )


def _row(
    cells: dict[str, Any], details: Mapping[str, object], further: list[Field], heat_unit: str
) -> dict[str, Any]:
    in_kj = cells["unit"] == MJ_KG and heat_unit != MJ_KG

    def number(name: str, kind: str = "result") -> object:
        if cells[name] is None:
            return None
        if kind != "result":
            return result_decimal(cells[name], PLACES[MJ_KG])
        return result_decimal(cells[name], PLACES[cells["unit"]]).scaleb(3 * in_kj)

    flags = [Flag[name.upper()] for name in (cells["flags"] or "").split()]
    return {
        "place": cells[_PLACE],
        **{role: (cells.get(f"netheat {role}") or "")[:80] for role in details},
        "net_heat": number("net_heat"),
        "further": [number(each.name, each.kind) for each in further],
        "method": (cells["method"] or "").upper(),
        "unit": UNIT_NAMES.get(heat_unit if in_kj else cells["unit"]),
        "verdict": cells.get("verdict"),
        "remarks": cells["problem"] or (joined(map(FLAG_WORDS.get, flags), "; ") if flags else ""),
        "warned": any(flag & Flag.WARNINGS for flag in flags),
    }
