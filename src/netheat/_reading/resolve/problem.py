"""Something that is said of some rows of a batch."""

from collections.abc import Sequence
from typing import NamedTuple

from netheat._i18n import Message, joined, located
from netheat._methods.arrays import Mask


class Problem(NamedTuple):
    rows: Mask
    columns: tuple[int, ...]  # the cells at fault; none if an input is missing
    cause: Message

    def message(self, names: Sequence[str], values: Sequence[object]) -> Message:
        cells = [
            Message("{name} = “{value}”", name=names[column], value=value)
            for column, value in zip(self.columns, values, strict=True)
        ]
        return located(joined(cells), self.cause) if cells else self.cause


def kept(problems: Sequence[Problem], rows: Mask) -> list[Problem]:
    return [each._replace(rows=each.rows[rows]) for each in problems]


def united(problems: Sequence[Problem]) -> list[Problem]:
    """One cause in the same rows of several columns is one problem."""
    found: dict[object, Problem] = {}
    for each in problems:
        if each.rows.any():
            first = found.setdefault(key := (each.cause, each.rows.tobytes()), each)
            found[key] = first._replace(columns=tuple(dict.fromkeys(first.columns + each.columns)))
    return list(found.values())
