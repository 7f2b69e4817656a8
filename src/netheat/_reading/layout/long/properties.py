"""Makes a column of each property that a long table names, however its rows spell it."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace

import polars as pl

from netheat._errors import NetheatError
from netheat._i18n import Message, quoted
from netheat._methods.catalog import OWN_UNIT, TEST_OF
from netheat._reading import ceilings
from netheat._reading.cells.cell import is_empty
from netheat._reading.fields import Aspect
from netheat._reading.layout.long.columns import DESCRIBING, LongColumns
from netheat._reading.layout.long.measurements import SEPARATOR
from netheat._reading.layout.roles import Role, as_conditions, is_temperature
from netheat._reading.table import Column
from netheat._reading.words.headers import Heading, is_bare, read_heading
from netheat._reading.words.phrases import says
from netheat._reading.words.tokens import fold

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
    named: bool  # by the user, as an input

    @property
    def sense(self) -> tuple[object, ...]:
        """What is measured, in whatever unit and by whatever method."""
        if not self.heading.role:
            return fold(self.label), fold(self.context), fold(self.unit)
        plain = replace(self.heading, unit=None, methods=(), bare=False, temperature=None)
        return plain, says("simulated", f"{self.context} {self.label} {self.method}")


@dataclass
class Property:
    spellings: dict[str, Spelling] = field(default_factory=dict)  # by `what`

    def differs_in(self, name: str) -> bool:
        return len({getattr(each, name) for each in self.spellings.values()}) > 1

    @property
    def first(self) -> Spelling:
        """The first that states a unit, else the first."""
        return min(self.spellings.values(), key=lambda each: not (each.heading.unit or each.unit))

    @property
    def column(self) -> Column:
        first, one_method = self.first, not self.differs_in("method")
        details = [each for each in first.details if one_method or each != first.method]
        heading = first.heading if one_method else replace(first.heading, methods=())
        if first.temperature and heading.temperature is None and not self.differs_in("temperature"):
            details.append(first.temperature)
            heading = replace(read_heading(", ".join([first.label, *details])), limit=0)
        name = ", ".join([first.label, *details])
        return Column(name, heading, first.context, first.method * one_method)

    @property
    def method_column(self) -> Column | None:
        """For an input that is measured in several ways."""
        name = self.first.heading.input
        if name is None or not self.differs_in("method"):
            return None
        return Column(f"{self.first.label}, method", Heading(f"{TEST_OF[name]}_method"), header="")

    def unit_of(self, spelling: Spelling) -> str | None:
        """None where the column's heading holds for a value so spelt."""
        own, first = spelling.heading, self.first.heading
        if not own.role:
            return None if spelling.unit in ("", self.first.unit) else spelling.unit
        if own.unit == first.unit or own.unit:
            return None if own.unit == first.unit else own.unit
        stated = {each.heading.unit for each in self.spellings.values()} - {None}
        if own.role == "sulfur" and not stated <= {"%", OWN_UNIT["sulfur"]}:
            return "?"  # per cent or ppm
        return OWN_UNIT[own.role] if first.unit == "g/cm3" else None

    def beside(self) -> dict[Aspect, dict[str, str | None]]:
        """By `what`, the aspects in which its values differ."""
        spellings = self.spellings.items()
        found = {Aspect.UNIT: {what: self.unit_of(each) for what, each in spellings}}
        if self.differs_in("temperature"):
            found[Aspect.TEMPERATURE] = {what: each.temperature or "?" for what, each in spellings}
        if self.method_column:
            found[Aspect.METHOD] = {what: each.method or None for what, each in spellings}
        return {aspect: texts for aspect, texts in found.items() if any(texts.values())}


class Properties:
    """Those met so far, in the order of appearance."""

    def __init__(self, columns: LongColumns, chosen: Collection[str]) -> None:
        """A property that the user has `chosen` keeps a column to itself."""
        self.found: list[Property] = []
        self.place: dict[str, int] = {}  # by `what`
        self._columns, self._chosen = columns, [fold(each) for each in chosen if each]
        self._spellings: dict[str, Spelling] = {}
        self._by_label: dict[tuple[object, ...], int] = {}

    def spelling(self, what: str) -> Spelling:
        if what not in self._spellings:
            if len(self._spellings) == _MOST_SPELLINGS:
                raise self._too_many()
            self._spellings[what] = _spelling(what, self._columns, self._chosen)
        return self._spellings[what]

    def learn(self, rows: pl.DataFrame) -> None:
        new: dict[tuple[object, ...], dict[str, Spelling]] = {}
        for what in rows["what"].unique(maintain_order=True):
            if what not in self.place:
                spelling = self.spelling(what)
                new.setdefault((fold(spelling.label), spelling.sense), {})[what] = spelling
        for label, spellings in new.items():
            if label not in self._by_label:
                self._by_label[label] = self._place_of(Property(spellings), rows)
            self.found[self._by_label[label]].spellings |= spellings
            self.place |= dict.fromkeys(spellings, self._by_label[label])

    def _place_of(self, new: Property, rows: pl.DataFrame) -> int:
        """Two names of one input are one property, unless the same samples mostly have both."""
        first = new.first
        joins = first.heading.role and not (first.heading.obstacle or first.named)
        for place, known in enumerate(self.found) if joins else ():
            if known.first.sense == first.sense and not known.first.named:
                one, other = (
                    rows.filter(pl.col("what").is_in(list(each.spellings)))["sample"].unique()
                    for each in (known, new)
                )
                both = pl.concat([one, other]).is_duplicated().sum() // 2
                if both * 2 < max(len(one), len(other)):
                    return place
        if len(self.found) == ceilings.MOST_PROPERTIES:
            raise self._too_many()
        self.found.append(new)
        return len(self.found) - 1

    def _too_many(self) -> NetheatError:
        return NetheatError(
            Message(
                "column {name} names more than {most} properties; export only those needed",
                name=quoted(self._columns.titles[self._columns.label]),
                most=ceilings.MOST_PROPERTIES,
            )
        )


def _spelling(what: str, columns: LongColumns, chosen: Collection[str]) -> Spelling:
    cells = dict(zip(columns.all(*DESCRIBING), what.split(SEPARATOR), strict=False))

    def of(*roles: Role) -> list[str]:
        return list(
            dict.fromkeys(cells[at] for at in columns.all(*roles) if not is_empty(cells[at]))
        )

    label = cells[columns.label] or " ".join(of(Role.PROPERTY))
    context = " ".join(each for each in of(Role.PROPERTY) if fold(each) not in fold(label))
    details = of(Role.UNIT, Role.METHOD)
    conditions = [
        as_conditions(cells[at], columns.titles[at])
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
    named = any(f"{each},".startswith(f"{fold(label)},") for each in chosen)
    return Spelling(label, context, tuple(details), unit, method, temperature, heading, named)


def _heading(text: str, context: str) -> Heading:
    """ "Sulfur" under the test "Mercaptan sulfur" is no input, nor "Cell" under "Density"."""
    own, together = read_heading(text, context), read_heading(f"{context} {text}".strip())
    heading = own if own.role and together.role else Heading() if together.input else together
    return replace(heading, limit=heading.limit * (heading.limit > 1))
