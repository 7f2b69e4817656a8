"""What the fuel of each group, and of each of its months, was worth."""

from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl

from netheat._screening.energy_units import QUANTITY_UNITS
from netheat._screening.screener import Screened
from netheat._screening.totals.fleet import Fleet, group_in, month_in
from netheat._screening.totals.groups import Group
from netheat._screening.totals.ledger import PER_MJ, Entries

_FINE = 100_000  # steps in a litre, a kilogram or a megajoule
_PER_COIN = 1000
_CELLS_AT_ONCE = 4000
CHANGING = ("net_heat", "energy_density", "energy_gj", "cost_per_gj")
_SUMS = (
    *("rows", "failed", "usable", "usable_sum", "usable_by_volume"),
    *("delivered", "delivered_litres", "delivered_kilograms", "delivered_energy"),
    *("delivered_printed", "paid", "paid_cost", "paid_energy"),
)


def enter_deliveries(entries: Entries, screened: Screened) -> set[str]:
    """Returns the unit of the quantities, if there are any."""
    if not (screened.energy and (given := screened.energy.deliveries)):
        return set()
    printed, energy = screened.energy.columns["energy_gj"], given.megajoules * _FINE
    delivered = ~np.isnan(printed)
    entries.add(
        "delivered",
        delivered,
        litres=given.litres * _FINE,
        kilograms=given.kilograms * _FINE,
        energy=energy,
        printed=printed * 1000,  # so that a total is the sum of the column
    )
    if given.cost is not None:
        paid = ~np.isnan(screened.energy.columns["cost_per_gj"])
        entries.add("paid", paid, cost=given.cost * _PER_COIN, energy=energy)
    return {given.unit}


def quantity_unit_of(fleet: Fleet) -> str | None:
    """The files' own unit, or tonnes if they differ."""
    units = fleet.quantity_units
    return "t" if len(units) > 1 else next(iter(units), None)


def group_worth(fleet: Fleet, groups: Sequence[Group]) -> Iterator[pl.DataFrame]:
    """A row for each group, in parts. `place` is its position in `groups`."""
    for sums in _sums(fleet, groups):
        yield _figures(fleet, sums.drop("month").group_by("place", maintain_order=True).sum())


def month_worth(fleet: Fleet, groups: Sequence[Group]) -> Iterator[pl.DataFrame]:
    """A row for each group and month, with the change from the calendar month before."""
    place, month = pl.col("place"), pl.col("month")
    follows = (place.diff() == 0) & (month.diff() == 1)
    for sums in _sums(fleet, groups):
        by_month = sums.group_by(place, month, maintain_order=True).sum().sort(place, month)
        yield _figures(fleet, by_month).with_columns(
            *(
                pl.when(follows)
                .then(_three_places(pl.col(each).diff() * 1000, 1))
                .alias(f"{each}_change")
                for each in CHANGING
            ),
        )


def _sums(fleet: Fleet, groups: Sequence[Group]) -> Iterator[pl.DataFrame]:
    """The cells of a few whole groups at a time, and at least one frame."""
    place_of = np.zeros(len(fleet.groups), np.int64)
    place_of[[fleet.groups[group] for group in groups]] = range(len(groups))

    def frame(cells: list[int]) -> pl.DataFrame:
        keys, columns = fleet.cells.keys[cells], fleet.cells.columns
        sums = {
            name: columns[name][cells].astype(float) if name in columns else np.zeros(len(cells))
            for name in _SUMS
        }
        return pl.DataFrame({"place": place_of[group_in(keys)], "month": month_in(keys), **sums})

    cells: list[int] = []
    for group in groups:
        if len(cells) >= _CELLS_AT_ONCE:
            yield frame(cells)
            cells = []
        places = fleet.places(group)
        cells += range(places.start, places.stop)
    yield frame(cells)


def _figures(fleet: Fleet, sums: pl.DataFrame) -> pl.DataFrame:
    """Means are weighted by quantity. Where no row has one, they are plain."""
    energy, litres, kilograms = (
        pl.col(f"delivered_{name}") for name in ("energy", "litres", "kilograms")
    )
    unit = QUANTITY_UNITS[quantity_unit_of(fleet) or "t"]

    def mean(weight: pl.Expr, plain: str) -> pl.Expr:
        unweighted = _three_places(pl.col(plain), pl.col("usable") * (PER_MJ // 1000))
        return _three_places(energy * 1000, weight).fill_null(unweighted)

    def total(steps: pl.Expr, per_thousandth: float, count: str = "delivered") -> pl.Expr:
        return pl.when(pl.col(count) > 0).then(_three_places(steps, per_thousandth))

    return sums.select(
        pl.exclude(_SUMS),
        pl.col("rows", "failed").cast(pl.Int64),
        quantity=total(litres if unit.is_volume else kilograms, _FINE * unit.size / 1000),
        volume_m3=total(litres, _FINE),
        mass_t=total(kilograms, _FINE),
        energy_gj=total(pl.col("delivered_printed"), 1),
        net_heat=mean(kilograms, "usable_sum"),
        energy_density=mean(litres, "usable_by_volume"),
        cost=total(pl.col("paid_cost"), _PER_COIN / 1000, "paid"),
        cost_per_gj=_three_places(
            pl.col("paid_cost") * (1000 * 1000 * _FINE // _PER_COIN), pl.col("paid_energy")
        ),
    )


def _three_places(thousandths: pl.Expr, divisor: pl.Expr | float) -> pl.Expr:
    """Null where the divisor is 0."""
    steps = (thousandths / divisor + 0.5).floor()
    return pl.when(steps.is_finite()).then((steps / 1000).round(3))
