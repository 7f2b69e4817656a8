"""The group of each row: its values in the columns that a run is grouped by."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from netheat._errors import NetheatError
from netheat._i18n import Message
from netheat._questions import Question, Setting
from netheat._reading.cells.numbers import distinct
from netheat._tables.batch import Batch

Group = tuple[str, ...]  # empty where the fleet has no groups
_MOST_GROUPS = 10_000


def group_name(group: Group) -> str | None:
    """For programs."""
    return " / ".join(group) if group else None


def check_groups(count: int) -> None:
    if count > _MOST_GROUPS:
        raise NetheatError(
            Question(
                "too-many-groups",
                Message("there are more than {most} groups", most=_MOST_GROUPS),
                Setting("group_by", meaning=Message("a column with fewer values")),
            )
        )


def groups_of(batch: Batch, columns: Sequence[int]) -> tuple[list[Group], NDArray[np.intp]]:
    """The batch's different groups, and which of them each row is in."""
    groups: list[Group] = [()] if batch.height else []
    places = np.zeros(batch.height, np.intp)
    for index in columns:
        texts, which = distinct(batch.column(index))
        pairs, places = np.unique(places * len(texts) + which, return_inverse=True)
        names = [" ".join(text.split())[:200] for text in texts]
        found = [(*groups[each // len(texts)], names[each % len(texts)]) for each in pairs.tolist()]
        numbers = {group: number for number, group in enumerate(dict.fromkeys(found))}
        check_groups(len(numbers))
        groups, places = list(numbers), np.array([numbers[each] for each in found], np.intp)[places]
    return groups, places
