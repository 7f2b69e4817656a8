"""Gives each row of a batch its limit, and says what a user should know of the choice."""

import numpy as np
from numpy.typing import NDArray

from netheat._i18n import Message, joined, quoted
from netheat._notices import Notices
from netheat._reading.cells.cell import is_empty
from netheat._reading.cells.numbers import distinct
from netheat._reading.table import Batch
from netheat._screening.limits import Limit, Limits

_MOST_NAMED = 20


def limit_positions(
    limits: Limits,
    batch: Batch,
    spec_column: int | None,
    fuel_column: int | None,
    notices: Notices,
    rule: str | None,
) -> NDArray[np.intp]:
    """Into `limits.known`; -1 where there is no limit."""
    names, which = [""], np.zeros(len(batch.lines), np.intp)
    if spec_column is None and limits.by_fuel:
        spec_column = fuel_column
    if spec_column is not None:
        names, which = distinct(batch.frame[:, spec_column])
    by_name = [limits.position(name) for name in names]
    positions: NDArray[np.intp] = np.array(by_name, np.intp)[which]
    for position in sorted(set(by_name) - {-1}):
        limit = limits.known[position]
        for caution in limit.cautions(rule):
            notices.add(caution)
        if limit.names and fuel_column is not None and fuel_column != spec_column:
            _note_other_fuels(limit, batch, fuel_column, positions == position, notices)
    for index in [index for index, position in enumerate(by_name) if position < 0][:_MOST_NAMED]:
        unknown = Message(
            "no limit is known for the fuel {name}, so there is no verdict",
            name=quoted(names[index]),
        )
        notices.add(unknown, batch.lines[which == index])
    return positions


def _note_other_fuels(
    limit: Limit, batch: Batch, column: int, judged: NDArray[np.bool_], notices: Notices
) -> None:
    fuels, which = distinct(batch.frame[:, column])
    others = [at for at, fuel in enumerate(fuels) if not (is_empty(fuel) or limit.covers(fuel))]
    for index in others[:_MOST_NAMED]:
        notice = Message(
            "the fuel is {fuel}, but the limit that it is held against is for {names}",
            fuel=quoted(fuels[index]),
            names=joined(limit.names[:3]),
        )
        notices.add(notice, batch.lines[judged & (which == index)])
