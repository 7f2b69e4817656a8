"""A table under study: its headers, and what the cells of its first rows bear out."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from netheat._errors import NetheatError, unknown
from netheat._i18n import Message, quoted
from netheat._methods.catalog import INPUT_OF, OWN_UNIT
from netheat._methods.constants import ANY_NET_HEAT, MEGAJOULES_IN, POSSIBLE
from netheat._questions import Question, Setting
from netheat._reading.cells.cell import (
    Cell,
    Notation,
    is_empty,
    is_missing,
    parse_number,
    read_cell,
    read_net_heat,
)
from netheat._reading.fields import Aspect, Beside
from netheat._reading.options import ReadOptions
from netheat._reading.table import Column, Table, as_text
from netheat._reading.words.headers import Heading, topic_of
from netheat._reading.words.tokens import fold

_CELLS_READ = 200
# Where nearly all fuels lie, for the forms in which far more is possible.
_USUAL = {
    **dict.fromkeys(("density", "density_20", "density_60f", "density_observed"), (620, 1000)),
    **dict.fromkeys(("aromatics", "aromatics_hplc"), (0, 50)),
    **dict.fromkeys(("t10", "t50", "t90", "volatility"), (40, 370)),
    "aniline_point": (25, 95),
    "api_gravity": (20, 90),
}


@dataclass(frozen=True)
class InputColumn:
    """A column taken as an input, with the columns that say more about it."""

    index: int
    heading: Heading
    question: Question | None = None  # while there is one, the column cannot be used
    unit_stated: bool = False
    units: int | None = None
    signs: int | None = None
    signs_title: str = ""
    comments: tuple[Beside, ...] = ()  # its own columns of statuses and remarks
    temperatures: int | None = None
    own_temperatures: int | None = None  # hidden: those of one determination
    temperature_units: int | None = None
    temperature_scale: str = "C"
    parallels: tuple["InputColumn", ...] = ()  # it is their stated mean, or else the first of them
    repeated: bool = False  # its `parallels` are a first result and its retests

    @property
    def form(self) -> str:
        return self.heading.role or ""

    @property
    def input(self) -> str:
        return self.heading.input or self.form

    @property
    def unit(self) -> str:
        return self.heading.unit or OWN_UNIT[self.form]

    @property
    def beside(self) -> tuple[Beside, ...]:
        """What other columns say of its cells."""
        found = [(Aspect.UNIT, self.units, ""), (Aspect.SIGN, self.signs, self.signs_title)]
        given = (Beside(aspect, at, title) for aspect, at, title in found if at is not None)
        return (*given, *self.comments)

    @property
    def is_stated_mean(self) -> bool:
        return bool(self.parallels) and self.parallels[0].index != self.index


class Survey:
    def __init__(self, table: Table, options: ReadOptions) -> None:
        self.table, self.options, self.columns = table, options, table.columns
        # By role, the columns that the user chose.
        self.named = {
            role: find_column(table.columns, header)
            for role, header in options.columns.items()
            if header
        }
        self._texts: dict[int, list[str]] = {}

    @cached_property
    def headers(self) -> list[str]:
        """Folded, and without the suffix that tells equal ones apart."""
        return [fold(column.header or column.name)[:400] for column in self.columns]

    @cached_property
    def topics(self) -> list[str | None]:
        return [topic_of(header) for header in self.headers]

    def shown(self, index: int, longest: int = 80) -> Message:
        """A column as the file heads it, with its number where that does not single it out."""
        column = self.columns[index]
        if column.header is None:
            return quoted(column.name, longest)
        number = Message("#{number}", number=index + 1)
        if not column.header:
            return number
        return Message("{name} ({label})", name=quoted(column.header, longest), label=number)

    def place(self, index: int) -> Message:
        return Message("column {name}", name=self.shown(index))

    def reference(self, index: int) -> str:
        return reference_to(self.columns, index)

    def answer(self, index: int, role: str, meaning: Message) -> Setting:
        """The choice of a column, with a few of its cells to choose by."""
        cells = (" ".join(self.table.shown(text).split())[:20] for text in self.texts(index)[:3])
        return Setting("columns", self.reference(index), role, meaning, tuple(cells))

    def texts(self, index: int) -> list[str]:
        """Different cells from the first rows, without the empty ones."""
        if index not in self._texts:
            cells = as_text(self.table.head[:, index]).drop_nulls().unique(maintain_order=True)
            self._texts[index] = [
                text
                for text in cells[:_CELLS_READ]
                if not is_empty(text) and not is_missing(text, tuple(self.options.missing))
            ]
        return self._texts[index]

    def holds_numbers(self, index: int) -> bool:
        return any(map(parse_number, self.texts(index)))

    def holds_words(self, index: int) -> bool:
        return bool(self.texts(index)) and not self.holds_numbers(index)

    def cells(self, taken: InputColumn) -> list[Cell]:
        """Row by row."""
        texts = as_text(self.table.head[:_CELLS_READ, taken.index]).fill_null("")
        return [read_cell(text, taken.form, taken.unit, Notation(".")) for text in texts]

    def values(self, taken: InputColumn) -> list[float]:
        cells = (
            read_cell(text, taken.form, taken.unit, Notation("."))
            for text in self.texts(taken.index)
        )
        return [float(cell.value) for cell in cells if cell.value is not None]

    def bears_out(self, taken: InputColumn) -> bool:
        """Whether most of a column's numbers are such as a fuel would have."""
        if taken.form in INPUT_OF:
            low, high = _USUAL.get(taken.form) or POSSIBLE[taken.form]
            fits = [low <= value <= high for value in self.values(taken)]
        else:
            heats = filter(None, (read_net_heat(text, None) for text in self.texts(taken.index)))
            fits = [ANY_NET_HEAT.holds(value * MEGAJOULES_IN[unit]) for value, unit in heats]
        return sum(fits) * 2 >= len(fits) > 0


def reference_to(columns: Sequence[Column], index: int) -> str:
    """What `find_column` takes for a column."""
    return columns[index].name if columns[index].header is None else f"#{index + 1}"


def find_column(columns: Sequence[Column], header: str) -> int:
    """By its header, a unique part of one, or its number as #3."""
    names = [column.name for column in columns]
    if header in names:
        return names.index(header)
    if re.fullmatch(r"#[0-9]{1,5}", header) and 1 <= int(header[1:]) <= len(names):
        return int(header[1:]) - 1
    wanted = fold(header)
    whole = [index for index, name in enumerate(names) if fold(name) == wanted]
    part = [
        index
        for index, name in enumerate(names)
        if re.search(rf"(?<!\w){re.escape(wanted)}(?!\w)", fold(name))
    ]
    if len(whole or part) == 1:
        return (whole or part)[0]
    cause = Message("there is no single column {name}", name=quoted(header))
    typed = [column.name for column in columns if column.header is None]
    raise NetheatError(unknown(cause, header, typed) if typed else cause)
