"""Reads the names and details of a certificate's samples from the lines around its table."""

from itertools import chain

from netheat._reading.layout.certificate.results_table import ResultsTable
from netheat._reading.layout.certificate.rows import details_in
from netheat._reading.layout.certificate.search import Certificate
from netheat._reading.layout.title_block import NAMES, title_details, with_unlabelled
from netheat._reading.layout.title_labels import is_label
from netheat._reading.table import Grid
from netheat._reading.words.details import detail_columns, detail_role, names_a_sample

_OF_EVERY_GROUP = ("fuel", "customer", "supplier")


def read_details(certificate: Certificate) -> dict[str, str]:
    around, shared = list(map(_around, certificate.tables)), title_details(certificate.shared)
    details = {role: text for role, text in shared.items() if role in _OF_EVERY_GROUP}
    details |= title_details(list(chain(*around)))
    top = min(certificate.tables[0].rows_of_inputs, default=0)
    return with_unlabelled(details, [*certificate.shared, *around[0][:top]])


def _around(table: ResultsTable) -> Grid:
    """The rows that are no part of the table. One sample's details may stand among its results."""
    alone, inputs = len(table.samples) == 1, table.rows_of_inputs
    top, step = min(table.header_rows or inputs, default=0), -1 if table.mirrored else 1

    def is_outside(at: int, row: list[str]) -> bool:
        if at in table.header_rows:
            return alone and names_a_sample(row[table.label])
        if at in table.properties:
            return alone and at not in inputs and (at < top or bool(details_in(row[::step])))
        return True

    return [row[::step] if is_outside(at, row) else [] for at, row in enumerate(table.grid)]


def read_names(table: ResultsTable, details: dict[str, str]) -> tuple[list[str], int | None]:
    """The samples' names, and the row among the properties that gives nothing else."""
    grid, samples = table.grid, table.samples
    names, row = [sample.name for sample in samples], None
    labels = {
        at: grid[at][table.label] or each.column.name for at, each in table.properties.items()
    }
    if not any(names):
        row = detail_columns(labels).get("sample")
    # A number, batch or tank only stands in for a name, and remains a detail.
    stands_in = row is not None and detail_role(labels[row]) not in (None, "sample")
    if row is not None and not (stands_in and len(samples) == 1):
        names = [next(filter(None, (grid[row][at] for at in each.marks)), "") for each in samples]
    if len(samples) == 1:
        own = "" if is_label(names[0]) else names[0]  # a column headed only «Проба»
        known = [details.get("sample"), own, *map(details.get, NAMES)]
        names = [next(filter(None, known), "")]
    return names, None if stands_in else row
