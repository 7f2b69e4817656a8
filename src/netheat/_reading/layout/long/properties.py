"""Makes a column of each property that a long table names, however its rows spell it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import polars as pl

from netheat._errors import NetheatError
from netheat._i18n import Message, quoted
from netheat._methods.arrays import Mask
from netheat._methods.catalog import OWN_UNIT, TEST_OF
from netheat._reading import ceilings
from netheat._reading.cells.cell import is_empty
from netheat._reading.layout.long.measurements import DESCRIBING, SEPARATOR, Categories, Codes
from netheat._reading.layout.long.roles import LongColumns, Role
from netheat._reading.layout.long.samples import filled_down, first_rows, groups
from netheat._reading.layout.properties import as_conditions
from netheat._reading.layout.value_columns import is_temperature
from netheat._reading.table import Column
from netheat._reading.words.headers import Heading, is_bare, read_heading
from netheat._reading.words.vocabulary import fold

_MOST_SPELLINGS = 20_000


@dataclass(frozen=True)
class Spelling:
    """One way in which rows describe a property."""

    label: str
    context: str  # the test that it is a part of
    details: tuple[str, ...]  # its unit and method, in the table's order
    unit: str
    method: str
    temperature: str  # of a density
    heading: Heading

    @property
    def sense(self) -> Heading | None:
        """What is measured, in whatever unit and by whatever method. None if it is not known."""
        return (
            replace(self.heading, unit=None, methods=(), bare=False, temperature=None)
            if self.heading.role
            else None
        )


@dataclass
class Property:
    named: bool  # by the user, as an input
    spellings: dict[int, Spelling] = field(default_factory=dict)  # by code

    def _all(self, name: str) -> list[str]:
        return list(dict.fromkeys(getattr(each, name) for each in self.spellings.values()))

    @property
    def first(self) -> Spelling:
        """The first that states a unit, else the first."""
        return min(self.spellings.values(), key=lambda each: not (each.heading.unit or each.unit))

    @property
    def column(self) -> Column:
        first, one_method = self.first, len(self._all("method")) == 1
        details = [each for each in first.details if one_method or each != first.method]
        heading = first.heading if one_method else replace(first.heading, methods=())
        if first.temperature and heading.temperature is None and len(self._all("temperature")) == 1:
            details.append(first.temperature)
            heading = replace(read_heading(", ".join([first.label, *details])), limit=0)
        return Column(
            ", ".join([first.label, *details]), heading, first.context, first.method * one_method
        )

    @property
    def method_column(self) -> Column | None:
        """For an input that is measured in several ways."""
        name = self.first.heading.input
        if name is None or len(self._all("method")) == 1:
            return None
        return Column(f"{self.first.label}, method", Heading(f"{TEST_OF[name]}_method"), header="")

    def suffix(self, spelling: Spelling) -> str:
        """What a number must carry, since the column's header does not hold for it."""
        return f"{self._unit(spelling)}{self._temperature(spelling)}"

    def _unit(self, spelling: Spelling) -> str:
        heading, first = spelling.heading, self.first
        if not heading.role:
            return f" {spelling.unit}" * (spelling.unit not in ("", first.unit))
        if heading.unit == first.heading.unit:
            return ""
        if heading.unit:
            return f" {heading.unit}"
        stated = {each.heading.unit for each in self.spellings.values()} - {None}
        if heading.role == "sulfur" and not stated <= {"%", OWN_UNIT["sulfur"]}:
            return " ?"  # per cent or ppm
        return f" {OWN_UNIT[heading.role]}" * (first.heading.unit == "g/cm3")

    def _temperature(self, spelling: Spelling) -> str:
        if len(self._all("temperature")) == 1:
            return ""
        return f" at {spelling.temperature or '?'}"


def under_headings(what: Categories, has_value: Mask, columns: LongColumns) -> Categories:
    """Rows may keep a паспорт's form: «Массовая доля серы:», and under it «общей»."""
    at = columns.all(*DESCRIBING).index(columns.label)
    parts = [
        text.split(SEPARATOR) if text else [""] * (at + 1) for text in what.listed[:_MOST_SPELLINGS]
    ]
    heads = np.array([each[at].endswith(":") for each in parts])
    if not heads.any() or len(parts) < len(what.texts):
        return what
    is_head = heads[what.codes] & ~has_value
    goes_on = (
        np.array([each[at][:1].islower() or is_bare(fold(each[at])) for each in parts])[what.codes]
        & ~is_head
    )
    head = filled_down(what.codes * is_head, ~goes_on) * (goes_on & (what.codes > 0))
    pairs = groups([what.codes * ~is_head, head])
    texts = []
    for row in first_rows(pairs):
        own = list(parts[what.codes[row]])
        own[at] = f"{parts[head[row]][at]} {own[at]}".strip()
        texts.append(None if is_head[row] or not what.codes[row] else SEPARATOR.join(own))
    return Categories(pairs, what.texts).changed(pl.Series(texts, dtype=pl.String))


def find_properties(
    what: Categories,
    sample: Codes,
    headers: Sequence[str],
    columns: LongColumns,
    chosen: Collection[str],
) -> list[Property]:
    """In the order of appearance. One that the user has `chosen` keeps a column to itself."""
    rows = np.sort(first_rows(what.codes))
    codes, texts = what.codes[rows[rows < len(what.codes)]].tolist(), what.listed
    found: dict[object, Property] = {}
    for code in codes[:_MOST_SPELLINGS]:
        cells = zip(columns.all(*DESCRIBING), texts[code].split(SEPARATOR), strict=False)
        spelling = _spelling(dict(cells), headers, columns)
        label = fold(spelling.label)
        named = any(f"{fold(each)},".startswith(f"{label},") for each in chosen)
        key = (label, spelling.sense or (fold(spelling.context), fold(spelling.unit)))
        found.setdefault(key, Property(named)).spellings[code] = spelling
    if len(codes) > _MOST_SPELLINGS or len(found) > ceilings.MOST_PROPERTIES:
        raise NetheatError(
            Message(
                "column {name} names more than {most} properties; export only those needed",
                name=quoted(headers[columns.label]),
                most=ceilings.MOST_PROPERTIES,
            )
        )
    return _with_synonyms_joined(list(found.values()), what.codes, sample)


def _with_synonyms_joined(properties: list[Property], what: Codes, sample: Codes) -> list[Property]:
    """Two names of one input are one property, unless the same samples mostly have both."""

    def samples_with(each: Property) -> Mask:
        has = np.zeros(int(sample.max()) + 1, bool)
        has[sample[np.isin(what, list(each.spellings))]] = True
        return has

    def are_synonyms(first: Property, second: Property) -> bool:
        sense = first.first.sense
        if (
            not sense
            or sense != second.first.sense
            or sense.obstacle
            or first.named
            or second.named
        ):
            return False
        one, other = samples_with(first), samples_with(second)
        return bool((one & other).sum() * 2 < min(one.sum(), other.sum()))

    kept: list[Property] = []
    for each in properties:
        if same := next((known for known in kept if are_synonyms(known, each)), None):
            same.spellings |= each.spellings
        else:
            kept.append(each)
    return kept


def _spelling(cells: dict[int, str], headers: Sequence[str], columns: LongColumns) -> Spelling:
    def of(*roles: Role) -> list[str]:
        return list(
            dict.fromkeys(cells[at] for at in columns.all(*roles) if not is_empty(cells[at]))
        )

    label = cells[columns.label] or " ".join(of(Role.PROPERTY))
    context = " ".join(each for each in of(Role.PROPERTY) if fold(each) not in fold(label))
    details = of(Role.UNIT, Role.METHOD)
    conditions = [
        as_conditions(cells[at], headers[at])
        for at in columns.all(Role.CONDITIONS)
        if not is_empty(cells[at])
    ]
    heading = _heading(" ".join([label, *details]), context)
    if context and (is_bare(fold(label)) or (not heading.input and read_heading(context).role)):
        label, context = f"{context} {label}", ""
    temperature = next(filter(is_temperature, conditions), "") if heading.timeless else ""
    if heading.temperature is not None:
        temperature = f"{heading.temperature:g} °C"
    if conditions and not heading.role:
        details += conditions
        heading = _heading(" ".join([label, *details]), context)
    unit, method = " ".join(of(Role.UNIT)), " ".join(of(Role.METHOD))
    return Spelling(label, context, tuple(details), unit, method, temperature, heading)


def _heading(text: str, context: str) -> Heading:
    """ "Sulfur" under the test "Mercaptan sulfur" is no input, nor "Cell" under "Density"."""
    own, together = read_heading(text, context), read_heading(f"{context} {text}".strip())
    heading = own if own.role and together.role else Heading() if together.input else together
    return replace(heading, limit=heading.limit * (heading.limit > 1))
