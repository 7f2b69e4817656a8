"""The groups in the order of what their fuel is worth."""

from decimal import Decimal

import polars as pl

from netheat._i18n import Message, joined
from netheat._reports.summary.scorecard import Column
from netheat._reports.summary.summary import Summary, three_places
from netheat._screening.energy_units import QUANTITY_UNITS
from netheat._screening.findings.finding import group_words
from netheat._screening.totals.worth import quantity_unit_of


def worth_labels(summary: Summary) -> dict[str, Message]:
    """The figures that this run has, by their names in the data."""
    unit, labels = quantity_unit_of(summary.fleet), {}
    if unit:
        labels["quantity"] = joined([Message("Quantity"), QUANTITY_UNITS[unit].name])
        labels["energy_gj"] = Message("Energy, GJ")
    labels["net_heat"] = Message("By mass, MJ/kg")
    labels["energy_density"] = Message("By volume at 15 °C, MJ/L")
    if summary.options.cost:
        labels |= {"cost": Message("Cost"), "cost_per_gj": Message("Cost per GJ")}
    return labels


def worth_columns(summary: Summary, worth: pl.DataFrame) -> list[Column]:
    return [
        Column(
            label, True, _numbers(worth[name], is_total=name in ("quantity", "energy_gj", "cost"))
        )
        for name, label in worth_labels(summary).items()
    ]


def _numbers(values: pl.Series, *, is_total: bool) -> list[Decimal | None]:
    """Large totals lose their decimals."""
    numbers = list(map(three_places, values))
    if is_total and all(each is None or each >= 1000 for each in numbers):
        return [each and round(each, 0) for each in numbers]
    return numbers


def worth_note(summary: Summary) -> Message:
    derived = Message(
        "MJ/L is our own derived figure: the net heat times the density at 15 °C. Inch-pound "
        "results are converted."
    )
    weighted = Message(
        "Means are weighted by quantity, where any is given. A volume is taken at 15 °C."
    )
    return joined([derived, weighted], " ") if summary.options.quantity else derived


def ranking(summary: Summary, most: int) -> tuple[list[Column], list[Message]]:
    """The best and the worst of the groups, and sentences on their order."""
    by_cost = summary.worth["cost_per_gj"].count() > 0
    order = [
        Message("The cheapest energy first.")
        if by_cost
        else Message("The most energy in a litre first.")
    ]
    worth = summary.worth.filter(pl.col("net_heat").is_not_null()).with_columns(
        rank=pl.col("cost_per_gj" if by_cost else "energy_density").rank(
            "min", descending=not by_cost
        ),
        by_mass=pl.col("net_heat").rank("min", descending=True),
        by_volume=pl.col("energy_density").rank("min", descending=True),
    )
    worth = worth.sort("rank", "by_volume", "place", nulls_last=True)
    if worth.height > most:
        cut = Message(
            "Of {count} groups, the first and the last {half}.", count=worth.height, half=most // 2
        )
        worth, order = pl.concat([worth.head(most // 2), worth.tail(most // 2)]), [*order, cut]
    names = [group_words(summary.scores[at].group) for at in worth["place"]]
    if len(summary.scores) < 2:
        return [Column(summary.grouping, False, names), *worth_columns(summary, worth)], []
    columns = [
        Column(Message("Rank"), True, worth["rank"].to_list()),
        Column(summary.grouping, False, names),
        *worth_columns(summary, worth),
        Column(Message("Rank by mass"), True, worth["by_mass"].to_list()),
        *[Column(Message("Rank by volume"), True, worth["by_volume"].to_list())] * by_cost,
    ]
    return columns, order
