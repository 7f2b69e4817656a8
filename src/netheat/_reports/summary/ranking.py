"""The groups in the order of what their fuel is worth."""

import polars as pl

from netheat._i18n import Message, joined
from netheat._methods.constants import BTU_LB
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


def _worth_columns(summary: Summary, worth: pl.DataFrame) -> list[Column]:
    return [
        Column(
            label,
            True,
            [*map(three_places, worth[name])],
            name in ("quantity", "energy_gj", "cost") and (worth[name] >= 1000).all(),
        )
        for name, label in worth_labels(summary).items()
    ]


def _notes(summary: Summary) -> list[Message]:
    derived = Message("MJ/L is our own derived figure: the net heat times the density at 15 °C.")
    converted = Message("Inch-pound results are converted.")
    weighted = Message(
        "Means are weighted by quantity, where any is given. A volume is taken at 15 °C."
    )
    in_btu = BTU_LB in summary.totals.tally.histograms
    return [derived, *[converted] * in_btu, *[weighted] * bool(summary.options.quantity)]


def ranking(summary: Summary, most: int | None = None) -> tuple[list[Column], Message]:
    """The groups, or the `most` of them that are best and worst, and a note on the table."""
    worth, by_cost = summary.worth, summary.worth["cost_per_gj"].count() > 0
    worth = worth.filter(pl.col("net_heat").is_not_null()).with_columns(
        by_mass=pl.col("net_heat").rank("min", descending=True),
        by_volume=pl.col("energy_density").rank("min", descending=True),
    )
    worth, notes = worth.sort("rank", "by_volume", "place", nulls_last=True), _notes(summary)
    if most and (count := worth.height) > most:
        half = most // 2
        worth = pl.concat([worth.head(half), worth.tail(half)])
        notes.append(
            Message("Of {count} groups, the first and the last {half}.", count=count, half=half)
        )
    names = [group_words(summary.scores[at].group) for at in worth["place"]]
    columns = [Column(summary.grouping, False, names), *_worth_columns(summary, worth)]
    if len(summary.scores) > 1:
        columns.insert(1, Column(Message("Rank"), True, worth["rank"].to_list()))
        columns.append(Column(Message("Rank by mass"), True, worth["by_mass"].to_list()))
        order = Message("The most energy in a litre first.")
        if by_cost:
            columns.append(Column(Message("Rank by volume"), True, worth["by_volume"].to_list()))
            order = Message("The cheapest energy first.")
        notes.insert(0, order)
    return columns, joined(notes, " ")
