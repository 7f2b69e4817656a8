"""Enters screened rows in a fleet's totals."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from netheat._methods.flags import Flag
from netheat._reading.resolve.binding import find_column
from netheat._screening.metric import densities, to_megajoules
from netheat._screening.screener import Screened, Screener
from netheat._screening.totals.calorimeter import calorimeter_ledger
from netheat._screening.totals.clues import enter_clues
from netheat._screening.totals.counts import marked
from netheat._screening.totals.dates import DateColumn
from netheat._screening.totals.fingerprints import enter_fingerprints
from netheat._screening.totals.fleet import BTU_DAYS, Fleet, cell_keys
from netheat._screening.totals.groups import groups_of
from netheat._screening.totals.ledger import PER_MJ, Entries
from netheat._screening.totals.ranges import ranges_of
from netheat._screening.totals.worst_rows import worst_rows
from netheat._screening.totals.worth import enter_deliveries

# The counts that are also kept for each group.
GROUP_COUNTS = (
    *("unusable", "failed", "conditional_fail", "conditional_pass", "borderline"),
    *("beyond_repeatability", "disagree", "no_energy"),
)


class FleetCounter:
    """Counts one table's batches."""

    def __init__(self, screener: Screener, source: str, group_by: Sequence[str]) -> None:
        self._source, self._details = source, screener.binding.others
        self._dates = DateColumn(screener)
        self._grouping = [find_column(screener.table.columns, header) for header in group_by]

    def count(self, screened: Screened, problems: pl.Series) -> Fleet:
        estimates, verdicts = screened.estimates, screened.verdicts
        groups, group_of = groups_of(screened.batch, self._grouping)
        ordinals, months, days = self._dates.read(screened)
        limits = verdicts.positions if verdicts else np.full(len(days), -1)
        entries = Entries(cell_keys(group_of, limits, months))

        size, usable = to_megajoules(estimates), ~estimates.flagged(Flag.UNUSABLE)
        heat = np.rint(estimates.net_heat * size * PER_MJ)
        by_volume = np.rint(heat * densities(estimates) / 1000)
        extent = {"sum": heat, "least": heat, "greatest": heat}
        entries.add("rows", np.ones(len(days), bool), first=days, last=days)
        entries.add("usable", usable, **extent, by_volume=by_volume)
        entries.add("in_btu", estimates.in_btu)
        for name in GROUP_COUNTS:
            if (rows := marked(name, screened)) is not None:
                entries.add(name, rows)
        margin = verdicts.margin * size if verdicts else np.full(len(days), np.nan)
        entries.add("judged", ~np.isnan(margin), least=margin * PER_MJ)
        enter_fingerprints(entries, screened, usable, self._details)
        entries.add(
            "trusted",
            enter_clues(entries, estimates, screened.audit, days, margin),
            least=heat,
            days=days,
            by_mass=heat,
            by_mass_squares=heat**2,
            by_volume=by_volume,
            by_volume_squares=by_volume**2,
        )
        by_day = Entries(ordinals + estimates.in_btu * BTU_DAYS)
        by_day.add("usable", usable, **extent)
        sample = self._details.get("sample", self._details.get("batch"))
        return Fleet(
            {group: number for number, group in enumerate(groups)},
            entries.ledger,
            by_day.ledger,
            calorimeter_ledger(screened.audit, ordinals),
            ranges_of(estimates),
            worst_rows(screened, problems, self._source, sample, groups, group_of),
            enter_deliveries(entries, screened),
        )
