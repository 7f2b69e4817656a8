"""Of the sheets of one file, those that hold fuel data."""

from collections.abc import Callable, Mapping

from netheat._errors import NetheatError
from netheat._i18n import Message, joined, quoted
from netheat._methods.catalog import missing_inputs
from netheat._reading.layout.samples_in_rows import inputs_of
from netheat._reading.options import ReadOptions
from netheat._reading.table import Table

EMPTY = Message("the file is empty")


def fuel_tables(
    sheets: Mapping[str, Callable[[], list[Table]]], options: ReadOptions
) -> list[Table]:
    """Every table that serves a method; failing that, the one nearest to it."""
    found = [(name, table) for name, read in sheets.items() for table in read()]
    if not found:
        raise NetheatError(EMPTY)

    def inputs(entry: tuple[str, Table]) -> frozenset[str]:
        return inputs_of(entry[1].columns, options.expected_headers)

    chosen = [entry for entry in found if not missing_inputs(inputs(entry))]
    chosen = chosen or [max(found, key=lambda entry: len(inputs(entry)))]
    for name, table in chosen:
        table.part = " ".join(filter(None, [name, table.part]))
    if others := [name for name in sheets if name not in dict(chosen)]:
        names = joined(map(quoted, others))
        chosen[0][1].notices.add(Message("sheets not read: {names}", names=names))
    return [table for _, table in chosen]
