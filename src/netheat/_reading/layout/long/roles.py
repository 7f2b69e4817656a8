"""Tells a long table from its header and first rows, and what each of its columns is for."""

import enum
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from netheat._reading.cells.cell import is_empty
from netheat._reading.cells.dates import read_date
from netheat._reading.layout.long.values import is_dropped
from netheat._reading.layout.samples_in_rows import is_number
from netheat._reading.layout.value_columns import holds_marks, is_unit, split_mark
from netheat._reading.words.designations import designations
from netheat._reading.words.details import detail_columns, detail_role, names_a_sample
from netheat._reading.words.headers import is_bare, read_heading
from netheat._reading.words.vocabulary import fold, pattern, says


class Role(enum.Enum):
    SAMPLE = enum.auto()  # the sample's name
    IDENTITY = enum.auto()  # a detail in which one sample cannot differ from itself
    DATE = enum.auto()  # of the test, or of no one knows what
    PROPERTY = enum.auto()
    VALUE = enum.auto()
    UNIT = enum.auto()
    METHOD = enum.auto()
    CONDITIONS = enum.auto()
    QUALIFIER = enum.auto()
    STATUS = enum.auto()
    MARK = enum.auto()  # which determination, or whose result
    ATTEMPT = enum.auto()  # the number of a retest
    REMARK = enum.auto()
    OF_TEST = enum.auto()  # the analyst, a limit, a serial number
    UNKNOWN = enum.auto()


@dataclass(frozen=True)
class LongColumns:
    roles: list[Role]
    label: int  # of the columns that name the property, the most specific
    serial: frozenset[int]  # those in whose first rows nothing repeats

    def all(self, *roles: Role) -> list[int]:
        return [index for index, role in enumerate(self.roles) if role in roles]

    @property
    def sample(self) -> int:
        return self.roles.index(Role.SAMPLE)


@dataclass(frozen=True)
class _Seen:
    """A column's header and first cells."""

    name: str
    cells: Sequence[str]

    @cached_property
    def texts(self) -> list[str]:
        return [text for text in dict.fromkeys(self.cells) if text and text != self.name]

    @cached_property
    def inputs(self) -> set[str]:
        """The texts that name an input."""
        named = [text for text in self.texts[:200] if not is_number(text) or text.endswith("%")]
        found = {text for text in named if read_heading(text).input and not is_unit(text)}
        # One code may be a coincidence: an analyst's initials, a status.
        return found if len(found) > 1 else {text for text in found if not read_heading(text).vague}

    def says(self, word: str) -> bool:
        return pattern("long", word).search(fold(self.name)) is not None

    def mostly(self, test: Callable[[str], object]) -> bool:
        given = [text for text in self.texts[:100] if not is_empty(text)]
        return sum(bool(test(text)) for text in given) * 2 > len(given)


def find_roles(
    names: Sequence[str], cells: Sequence[Sequence[str]], named: Mapping[int, str]
) -> LongColumns | None:
    """None unless the table is long. `named` are the details that the user has pointed out."""
    seen = [
        _Seen(name, [cell.strip() for cell in column])
        for name, column in zip(names, cells, strict=True)
    ]
    roles = [_role(column, named.get(index)) for index, column in enumerate(seen)]
    label = _find_label(seen, roles)
    if label is None:
        return None
    sample = _find_sample(seen, roles, seen[label], named)
    if sample is None:
        return None
    roles[sample] = Role.SAMPLE
    if Role.VALUE not in roles and not _find_values(seen, roles, seen[sample], seen[label]):
        return None
    serial = frozenset(index for index, column in enumerate(seen) if _is_serial(column))
    for index in serial - named.keys() if _repeats(seen[sample]) else ():
        if roles[index] == Role.IDENTITY:  # perhaps a number for each analysis
            roles[index] = Role.UNKNOWN
    return LongColumns(roles, label, serial)


def _find_values(seen: list[_Seen], roles: list[Role], sample: _Seen, label: _Seen) -> bool:
    """Where no header says "result", takes the columns of numbers that are left."""
    numeric = [
        at for at, role in enumerate(roles) if role == Role.UNKNOWN and seen[at].mostly(is_number)
    ]
    # With neither repeated, this is a certificate whose first sample is headed "Sample".
    if not label.inputs or sample.mostly(_is_fraction) or not (_repeats(sample) or _repeats(label)):
        return False
    for index in [at for at in numeric if any(map(_is_fraction, seen[at].texts))] or numeric:
        roles[index] = Role.VALUE
    return bool(numeric)


def _role(column: _Seen, named: str | None) -> Role:
    if detail := named or detail_role(column.name):
        return Role.DATE if detail in ("tested", "received", "date") else Role.IDENTITY
    return next((role for role, fits in _tests(column) if fits), Role.UNKNOWN)


def _tests(column: _Seen) -> Iterator[tuple[Role, object]]:
    """In order: "Result status" is a status, and "Result unit" a unit."""
    title, words = fold(column.name), not column.mostly(is_number)
    shares = column.mostly(lambda text: text.endswith("%") or not is_number(text))
    is_mark = split_mark([column.name])[0] is not None
    yield Role.QUALIFIER, column.says("qualifier") or column.mostly(lambda text: text in "<=>=≤≥")
    yield Role.STATUS, any(map(column.says, ("status", "if_live", "if_dropped")))
    yield Role.IDENTITY, column.says("of_sample")
    yield Role.DATE, column.says("time")
    yield Role.REMARK, column.says("remark")
    yield Role.ATTEMPT, column.says("attempt") and not words
    yield Role.MARK, holds_marks(title, column.texts) or (column.says("replicate") and not is_mark)
    yield Role.OF_TEST, column.says("of_test") or says("limit", title) or says("bound", title)
    yield Role.OF_TEST, says("reference", title) and not words
    yield Role.STATUS, column.says("flag") and {"R", "X"} & set(column.texts)
    yield Role.CONDITIONS, says("conditions", title)
    yield Role.UNIT, column.mostly(is_unit)
    yield Role.UNIT, says("unit", title) and words and not column.mostly(_is_plant)
    yield Role.METHOD, says("method", title)
    yield Role.METHOD, column.mostly(_is_designation)
    yield Role.STATUS, any(map(is_dropped, column.texts[:50]))
    yield Role.STATUS, column.mostly(lambda text: len(text) > 3 and _is_word("live", text))
    yield (
        Role.OF_TEST,
        words and column.mostly(lambda text: _is_word("yes", text) or _is_word("no", text)),
    )
    yield Role.OF_TEST, says("aside", title) or says("ordinal", title)
    yield Role.OF_TEST, pattern("decoys", "any").search(title)
    yield Role.VALUE, column.says("value") or (not words and is_mark)
    yield Role.PROPERTY, shares and (column.says("property") or says("property", title))
    yield Role.VALUE, says("result", title) and not column.inputs
    yield Role.PROPERTY, words and column.inputs


def _is_word(word: str, text: str) -> bool:
    return pattern("long", word).fullmatch(fold(text)) is not None


def _is_designation(text: str) -> bool:
    return bool(designations(text)) and is_bare(fold(text))


def _is_plant(text: str) -> bool:
    """Under "Unit" may stand a refinery's: CDU 2, Merox-1."""
    return re.fullmatch(r"[^\W\d]{3,}[ -]?\d+", text) is not None


def _is_fraction(text: str) -> bool:
    return re.fullmatch(r"-?\d+[.,]\d+", text) is not None


def _repeats(column: _Seen) -> bool:
    return len(column.texts) < sum(map(bool, column.cells)) or not all(column.cells)


def _is_serial(column: _Seen) -> bool:
    return len(column.texts) == len(column.cells) > 2


def _find_label(seen: list[_Seen], roles: list[Role]) -> int | None:
    if not any(
        column.inputs for column, role in zip(seen, roles, strict=True) if role == Role.PROPERTY
    ):
        # A table sorted by property may start with none that is known; "Name" then is one.
        for index, column in enumerate(seen):
            if fold(column.name) == "name" and Role.IDENTITY in roles:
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
    seen: list[_Seen], roles: list[Role], label: _Seen, named: Mapping[int, str]
) -> int | None:
    if chosen := [index for index, role in named.items() if role == "sample"]:
        return chosen[0]
    headed = {at: column.name for at, column in enumerate(seen) if roles[at] == Role.IDENTITY}
    index = detail_columns(headed).get("sample")
    if (
        index is not None
        and seen[index].texts
        and not _holds_results(seen[index], label)
        and (detail_role(seen[index].name) == "sample" or not _counts_rows(seen[index], label))
    ):
        return index
    if label.name in label.cells:  # the header again: certificates, one under another
        return None
    unsure = [
        at for at, role in enumerate(roles) if role in (Role.UNKNOWN, Role.IDENTITY, Role.DATE)
    ]
    unsure.sort(key=lambda at: (not names_a_sample(seen[at].name), roles[at] != Role.UNKNOWN))
    return next(
        (at for at in unsure if _tells_samples_apart(seen[at], label, Role.VALUE in roles)), None
    )


def _holds_results(column: _Seen, label: _Seen) -> bool:
    """Whether this is a certificate's column headed "Sample" or "Certificate"."""
    return len(label.inputs) > 2 and not _repeats(label) and column.mostly(_is_fraction)


def _counts_rows(column: _Seen, label: _Seen) -> bool:
    """Whether this is the column № of a certificate."""
    numbered = all(re.fullmatch(r"\d{1,2}(\.\d+)*\.?", text) for text in column.texts)
    return numbered and len(label.inputs) == sum(cell in label.inputs for cell in label.cells) > 0


def _tells_samples_apart(column: _Seen, label: _Seen, has_values: bool) -> bool:
    """For a column whose header does not say so."""
    if not column.texts or column.mostly(_is_fraction) or _counts_rows(column, label):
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
        and not (column.mostly(is_number) or column.says("place_of_test"))
    )
