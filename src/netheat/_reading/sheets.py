"""Of the sheets of one file, those that hold fuel data."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from netheat._errors import NetheatError, message_of
from netheat._i18n import Message, joined, located, quoted
from netheat._methods.catalog import INPUT_OF, LABELS, missing_inputs
from netheat._questions import Question, Setting, questions_in
from netheat._reading.layout.samples_in_rows import inputs_of
from netheat._reading.options import ReadOptions
from netheat._reading.resolve.binding import find_column
from netheat._reading.table import Table
from netheat._reading.words.phrases import starts_with

EMPTY = Message("the file is empty")
_MOST_NAMED = 20


class _Found(NamedTuple):
    sheet: str
    table: Table
    inputs: frozenset[str]


def fuel_tables(
    sheets: Mapping[str, Callable[[], list[Table]]],
    options: ReadOptions,
    hidden: Sequence[str] = (),
    not_read: Callable[[Message], Message] = lambda names: Message(
        "sheets not read: {names}", names=names
    ),
) -> list[Table]:
    """Every table that serves a method; failing that, the one nearest to it.

    `hidden` are the names of further sheets, which are read only when asked for.
    """
    found, limits_only = list[_Found](), list[Message]()
    for name, read in sheets.items():
        try:
            found += [_Found(name, table, inputs_in(table, options)) for table in read()]
        except NetheatError as error:
            cause = message_of(error)
            if len(sheets) > 1:
                cause = located(Message("sheet {name}", name=quoted(name)), cause)
            if not any(each.code == "no-results" for each in questions_in(cause)):
                raise NetheatError(cause) from None
            limits_only.append(cause)
    if limits_only and all(missing_inputs(each.inputs) for each in found):
        raise NetheatError(limits_only[0])
    if hidden and not any(each.inputs for each in found):
        cause = Message("no visible sheet holds fuel data")
        raise NetheatError(joined([cause, _hidden(hidden)], "; "))
    if not found:
        raise NetheatError(EMPTY)
    for each in found:
        each.table.part = " ".join(filter(None, [each.sheet, each.table.part]))
    measured = [each for each in found if not _names_limits(each.sheet)]
    found = measured if any(each.inputs for each in measured) else found
    chosen = [each for each in found if not missing_inputs(each.inputs)]
    chosen = chosen or [max(found, key=lambda each: len(each.inputs))]
    lacking = [each for each in found if each is not chosen[0] and _lacks_an_input(each)]
    notices, named = chosen[0].table.notices, {each.sheet for each in (*chosen, *lacking)}
    for each in lacking:
        notices.add(_dropped(each))
    if others := [name for name in sheets if name not in named]:
        notices.add(not_read(_names(others)))
    if hidden:
        notices.add(_hidden(hidden))
    return [each.table for each in chosen]


def inputs_in(table: Table, options: ReadOptions) -> frozenset[str]:
    """Those that its headers give, and those that the user has found in it."""
    inputs = set(inputs_of(table.columns, options.expected_headers))
    for role, header in options.columns.items():
        if header and role in INPUT_OF:
            with suppress(NetheatError):
                find_column(table.columns, header)
                inputs.add(INPUT_OF[role])
    return frozenset(inputs)


def _names_limits(sheet: str) -> bool:
    """With a number, such as "Spec 12", it may be a sample's."""
    return starts_with("layout.sheet_of_limits", sheet) and not re.match(r"\S+ \d", sheet)


def _lacks_an_input(found: _Found) -> bool:
    return bool(found.inputs and found.table.head.height and missing_inputs(found.inputs))


def _dropped(found: _Found) -> Message:
    return Message(
        "{name} holds fuel data but is NOT read, since no column was found for: {inputs}. "
        "Head its columns as in the tables that are read",
        name=quoted(found.table.part),
        inputs=joined((LABELS[name] for name in missing_inputs(found.inputs)), "; "),
    )


def _hidden(names: Sequence[str]) -> Question:
    cause = Message("hidden sheets are not read: {names}", names=_names(names))
    by_hand = Message("unhide the sheet")
    return Question("hidden-sheet", cause, Setting("sheet", names[0]), by_hand=by_hand)


def _names(names: Sequence[str]) -> Message:
    return joined([*map(quoted, names[:_MOST_NAMED]), *["…"] * (len(names) > _MOST_NAMED)])
