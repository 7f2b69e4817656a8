"""Tells a long table from its header and first rows, and finds its samples and properties."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from netheat._reading.cells.dates import read_date
from netheat._reading.layout.roles import Role, Seen, is_fraction, role_of
from netheat._reading.layout.samples_in_rows import is_number
from netheat._reading.words.details import detail_columns, detail_role, names_a_sample
from netheat._reading.words.phrases import is_one_of, says

DESCRIBING = (Role.PROPERTY, Role.UNIT, Role.METHOD, Role.CONDITIONS)
VALUES = (Role.RESULT, Role.RETEST)


@dataclass(frozen=True)
class LongColumns:
    titles: Sequence[str]
    roles: list[Role]
    label: int  # of the columns that name the property, the most specific
    serial: frozenset[int]  # those in whose first rows nothing repeats

    def all(self, *roles: Role) -> list[int]:
        return [index for index, role in enumerate(self.roles) if role in roles]

    @property
    def sample(self) -> int:
        return self.roles.index(Role.SAMPLE)


def find_columns(
    titles: Sequence[str], cells: Sequence[Sequence[str]], named: Mapping[int, str]
) -> LongColumns | None:
    """None unless the table is long. `named` are the details that the user has pointed out."""
    seen = [
        Seen(title, [cell.strip() for cell in column])
        for title, column in zip(titles, cells, strict=True)
    ]
    roles = [role_of(column, detail=named.get(at)) for at, column in enumerate(seen)]
    label = _find_label(seen, roles)
    if label is None:
        return None
    sample = _find_sample(seen, roles, seen[label], named)
    if sample is None:
        return None
    roles[sample] = Role.SAMPLE
    if Role.RESULT not in roles and not _find_values(seen, roles, seen[sample], seen[label]):
        return None
    serial = frozenset(index for index, column in enumerate(seen) if _is_serial(column))
    for index in serial - named.keys() if _repeats(seen[sample]) else ():
        if roles[index] == Role.IDENTITY:  # perhaps a number for each analysis
            roles[index] = Role.UNKNOWN
    return LongColumns(titles, roles, label, serial)


def _find_values(seen: list[Seen], roles: list[Role], sample: Seen, label: Seen) -> bool:
    """Where no header says "result", takes the columns of numbers that are left."""
    numeric = [
        at for at, role in enumerate(roles) if role == Role.UNKNOWN and seen[at].mostly(is_number)
    ]
    # With neither repeated, this is a certificate whose first sample is headed "Sample".
    if not label.inputs or sample.mostly(is_fraction) or not (_repeats(sample) or _repeats(label)):
        return False
    for index in [at for at in numeric if any(map(is_fraction, seen[at].texts))] or numeric:
        roles[index] = Role.RESULT
    return bool(numeric)


def _repeats(column: Seen) -> bool:
    return len(column.texts) < sum(map(bool, column.cells)) or not all(column.cells)


def _is_serial(column: Seen) -> bool:
    return len(column.texts) == len(column.cells) > 2


def _find_label(seen: list[Seen], roles: list[Role]) -> int | None:
    if not any(
        column.inputs for column, role in zip(seen, roles, strict=True) if role == Role.PROPERTY
    ):
        # A table sorted by property may start with none that is known; "Name" then is one.
        for index, column in enumerate(seen):
            if is_one_of("long.name", column.title) and Role.IDENTITY in roles:
                roles[index] = Role.PROPERTY
    naming = [index for index, role in enumerate(roles) if role == Role.PROPERTY]
    others = [column for column, role in zip(seen, roles, strict=True) if role != Role.METHOD]
    if not naming and Role.METHOD in roles and not any(column.inputs for column in others):
        # A method's number may be all that names a property.
        naming = [roles.index(Role.METHOD)] * bool(seen[roles.index(Role.METHOD)].inputs)
        for index in naming:
            roles[index] = Role.PROPERTY
    return max(
        reversed(naming), key=lambda at: (len(seen[at].texts), len(seen[at].inputs)), default=None
    )


def _find_sample(
    seen: list[Seen], roles: list[Role], label: Seen, named: Mapping[int, str]
) -> int | None:
    if chosen := [index for index, role in named.items() if role == "sample"]:
        return chosen[0]
    headed = {at: column.title for at, column in enumerate(seen) if roles[at] == Role.IDENTITY}
    index = detail_columns(headed).get("sample")
    if (
        index is not None
        and seen[index].texts
        and not _holds_results(seen[index], label)
        and (detail_role(seen[index].title) == "sample" or not _counts_rows(seen[index], label))
    ):
        return index
    if label.title in label.cells:  # the header again: certificates, one under another
        return None
    unsure = [
        at for at, role in enumerate(roles) if role in (Role.UNKNOWN, Role.IDENTITY, Role.DATE)
    ]
    unsure.sort(key=lambda at: (not names_a_sample(seen[at].title), roles[at] != Role.UNKNOWN))
    return next(
        (at for at in unsure if _tells_samples_apart(seen[at], label, Role.RESULT in roles)), None
    )


def _holds_results(column: Seen, label: Seen) -> bool:
    """Whether this is a certificate's column headed "Sample" or "Certificate"."""
    return len(label.inputs) > 2 and not _repeats(label) and column.mostly(is_fraction)


def _counts_rows(column: Seen, label: Seen) -> bool:
    """Whether this is the column № of a certificate."""
    numbered = all(re.fullmatch(r"\d{1,2}(\.\d+)*\.?", text) for text in column.texts)
    return numbered and len(label.inputs) == sum(cell in label.inputs for cell in label.cells) > 0


def _tells_samples_apart(column: Seen, label: Seen, has_values: bool) -> bool:
    """For a column whose header does not say so."""
    if not column.texts or column.mostly(is_fraction) or _counts_rows(column, label):
        return False
    names, last = [], ""
    for name, text in zip(column.cells, label.cells, strict=True):
        last = name or last
        if text in label.inputs or not label.inputs:
            names.append((last, text))
    samples, properties = ({pair[at] for pair in names} for at in (0, 1))
    if len(properties) == 1:  # sorted by property
        return has_values and len(samples) > 20
    if len(set(names)) > len(properties):
        return len(samples) < len(names) and (has_values or len(samples) * 3 <= len(names) * 2)
    # No property repeats, yet these may be parts of two samples.
    coded = column.mostly(lambda text: re.search(r"\d", text) and not read_date(text, "dmy"))
    return (
        has_values
        and coded
        and all(column.cells)
        and 1 < len(samples) <= len(names) / 2
        and not (column.mostly(is_number) or says("long.place_of_test", column.title))
    )
