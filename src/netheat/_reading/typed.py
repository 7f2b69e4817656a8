"""Makes tables of the formats whose columns have names and types."""

from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from netheat._errors import NetheatError, message_of
from netheat._files.stream import Stream
from netheat._i18n import Message, joined, located, quoted
from netheat._methods.catalog import missing_inputs
from netheat._questions import Question, Setting
from netheat._reading.formats.data_frame import read_frame
from netheat._reading.formats.records import Records
from netheat._reading.formats.refusals import sheet_named
from netheat._reading.layout.sheet import finish
from netheat._reading.options import ReadOptions
from netheat._reading.sheets import fuel_tables, inputs_in
from netheat._reading.table import Table, plain_columns, with_constants
from netheat._reading.words.details import detail_role
from netheat._reading.words.headers import read_heading
from netheat._tables.places import RecordPlaces

_RECORDS_SEARCHED = 100
_LONGEST_LABEL = 200


def _table(records: Records) -> Table:
    return Table(
        plain_columns(records.names),
        records.head,
        records.batches,
        records.description,
        records.notices,
        records.decimal_hint,
        places=RecordPlaces(records.names),
    )


def frame_table(frame: Any) -> Table:
    return _table(read_frame(frame))


def parquet_tables(path: Path, options: ReadOptions) -> list[Table]:
    from netheat._reading.formats.parquet import read_parquet

    return [finish(_table(read_parquet(path)), None, options)]


@lru_cache(maxsize=4096)
def _input_named(text: str) -> str | None:
    is_label = len(text) <= _LONGEST_LABEL and any(map(str.isalpha, text))
    return (read_heading(text).input or None) if is_label else None


def json_tables(stream: Stream, options: ReadOptions) -> list[Table]:
    from netheat._reading.formats.json_lines import decoded
    from netheat._reading.formats.json_nested import named_within, unnested, with_inner_keys
    from netheat._reading.formats.json_records import open_json, read_json

    parts, description, beside = open_json(stream, options.encoding, _input_named)
    start = next(next(parts()).split(_RECORDS_SEARCHED))
    pairs = [pair for each in decoded(start.text, start.numbers) for pair in each.items()]
    nested = {key for key, value in pairs if named_within(value, _input_named)}
    nested |= {key for key, value in pairs if isinstance(value, dict) and _input_named(key)}
    flat = {name for key, _ in pairs if key not in nested and (name := _input_named(key))}
    if nested and missing_inputs(flat) and not options.columns.keys() & flat:
        parts, nested = unnested(parts, _input_named), set()
    elif adding := {
        key
        for key, value in pairs
        if key in nested and isinstance(value, dict) and named_within(value, _input_named) - flat
    }:
        parts, nested = with_inner_keys(parts, adding), nested - adding
    table = _table(read_json(parts, description, lambda key: bool(read_heading(key).role)))
    # A known key beside the array, such as a unit or the sample's name, holds for every record.
    is_long = not flat
    known = {
        key: value
        for key, value in beside.items()
        if value and (read_heading(key).role or (is_long and detail_role(key)))
    }
    if unread := [*sorted(nested), *(key for key in beside if key not in known)]:
        names = joined(map(quoted, unread[:10]))
        table.notices.add(Message("keys not read: {names}", names=names))
    return [finish(with_constants(table, known), None, options)]


def sqlite_tables(path: Path, options: ReadOptions) -> list[Table]:
    """Its tables and views are chosen among as a workbook's sheets are."""
    from netheat._reading.formats.sqlite import read_table, table_kinds

    kinds, faults = table_kinds(path), list[Message]()
    names = [sheet_named(list(kinds), options.sheet[0])] if options.sheet else list(kinds)

    def read(name: str) -> list[Table]:
        try:
            start = _table(read_table(path, name, whole=False))
        except NetheatError as error:  # such as a view that calls its own program's function
            if len(names) == 1 or kinds[name] != "view":
                raise
            faults.append(located(quoted(name), message_of(error)))
            return []
        if len(names) > 1 and not inputs_in(finish(start, None, options), options):
            return [start]
        return [finish(_table(read_table(path, name)), None, options)]

    tables = fuel_tables({name: partial(read, name) for name in names}, options)
    views = [each.part for each in tables if kinds.get(each.part) == "view"]
    if views and len(tables) > 1:
        cause = Message("the view {name} may repeat the rows of a table", name=quoted(views[0]))
        answers = (Setting("sheet", each.part) for each in tables[:5])
        faults.append(Question("several-sheets", cause, *answers))
    for fault in faults:
        tables[0].notices.add(fault)
    return tables
