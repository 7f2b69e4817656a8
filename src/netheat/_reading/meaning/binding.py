"""Assigns a table's columns to inputs, or says what stands in the way."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import polars as pl

from netheat._errors import NetheatError, unknown
from netheat._i18n import Message, joined, quoted
from netheat._methods.catalog import (
    FORMS,
    INPUT_OF,
    OWN_UNIT,
    POINTS,
    TEMPERATURES,
    inputs_used_by,
    missing_inputs,
)
from netheat._notices import Notices
from netheat._questions import Question, Setting
from netheat._reading.meaning.cells import (
    MEGAJOULES_IN,
    SHIFTS,
    Notation,
    decimal_marks,
    is_empty,
    parse_number,
)
from netheat._reading.meaning.details import detail_columns
from netheat._reading.meaning.headers import Heading, describe
from netheat._reading.meaning.missing import (
    mention_near_sulfur,
    missing_message,
)
from netheat._reading.meaning.obstacles import Obstacle, column_named, explain
from netheat._reading.meaning.other_columns import qualifier_columns
from netheat._reading.meaning.vocabulary import fold, says, section, split_units
from netheat._reading.options import ReadOptions
from netheat._reading.table import Column, Table, as_text


@dataclass(frozen=True)
class InputColumn:
    """A column taken as an input."""

    index: int
    heading: Heading

    @property
    def form(self) -> str:
        return self.heading.role or ""

    @property
    def unit(self) -> str:
        return self.heading.unit or OWN_UNIT[self.form]


@dataclass
class Binding:
    inputs: list[InputColumn]
    reported: InputColumn | None
    others: dict[str, int]  # details of the sample, and columns of methods and units
    notation: Notation
    notices: Notices = field(default_factory=Notices)

    def notation_for(self, column: pl.Series) -> Notation:
        """A column of real numbers prints with a point, whatever the rest of the file does."""
        return Notation(".") if column.dtype.is_numeric() else self.notation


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
    raise NetheatError(
        unknown(Message("there is no single column {name}", name=quoted(header)), header, names)
    )


def bind(table: Table, options: ReadOptions, method: str, *, every_input: bool = False) -> Binding:
    """`method` is "auto" or one method's name; inputs that it has no use for are left alone."""
    columns, notices = table.columns, Notices()
    named = {
        role: find_column(columns, header) for role, header in options.columns.items() if header
    }
    wanted = inputs_used_by("auto" if every_input else method)
    candidates = [
        InputColumn(taken.index, _with_options(taken.heading, options))
        for taken in _candidates(columns, options, named)
        if taken.form == "reported" or taken.heading.input in wanted
    ]
    reported = [taken for taken in candidates if taken.form == "reported"]
    blocked = [taken for taken in candidates if taken.heading.obstacle]
    usable = [taken for taken in candidates if taken not in reported and taken not in blocked]
    inputs = [
        _only([taken for taken in usable if taken.form == form], table)
        for form in INPUT_OF
        if any(taken.form == form for taken in usable)
    ]

    have = {INPUT_OF[taken.form] for taken in inputs}
    missing = missing_inputs(have, method)
    for taken in blocked:
        obstacle = explain(
            taken.heading.obstacle or Obstacle.UNCLEAR_UNIT, columns[taken.index].name, taken.form
        )
        if taken.heading.input not in have and (missing or taken.heading.input == "sulfur"):
            raise NetheatError(obstacle)
        notices.add(Message("not used: {reason}", reason=obstacle))
    if missing:
        raise NetheatError(missing_message(missing, columns, {taken.index for taken in inputs}))
    if "sulfur" not in have and "sulfur" not in options.columns:
        mention_near_sulfur(columns, notices)

    indexes = {taken.index for taken in candidates}
    free = {at: column.name for at, column in enumerate(columns) if at not in indexes}
    others = detail_columns(free) | qualifier_columns(
        table, {taken.index: taken.heading for taken in inputs + reported}
    )
    others |= {role: index for role, index in named.items() if role not in (*INPUT_OF, "reported")}
    others = {role: index for role, index in others.items() if options.columns.get(role) != ""}
    notation = _notation(table, inputs, options)
    return Binding(
        _share_scale(inputs, columns),
        _one_reported(reported, table, notices),
        others,
        notation,
        notices,
    )


def _candidates(
    columns: Sequence[Column], options: ReadOptions, named: dict[str, int]
) -> list[InputColumn]:
    settled = {INPUT_OF.get(role, role) for role in options.columns}
    found = [
        InputColumn(index, column.heading)
        for index, column in enumerate(columns)
        if (column.heading.input or column.heading.role == "reported") and column.heading.limit < 2
        if index not in named.values() and (column.heading.input or "reported") not in settled
    ]
    for place, taken in enumerate(found):
        # A temperature right after a density is the one that it was observed at.
        after = columns[taken.index + 1 : taken.index + 2]
        if taken.heading.timeless and after and says("temperature", fold(after[0].name)):
            found[place] = InputColumn(
                taken.index, replace(taken.heading, obstacle=Obstacle.NO_TEMPERATURE)
            )
    points = {taken.heading.input for taken in found} | settled
    if not points.issuperset(POINTS):
        found = [taken for taken in found if not taken.heading.bare]
    return found + [
        InputColumn(index, _as_named(role, columns[index]))
        for role, index in named.items()
        if role in INPUT_OF or role == "reported"
    ]


def _as_named(role: str, column: Column) -> Heading:
    """A plain name such as `density` still heeds a header that says 20 °C, °F or D6379."""
    own = fold(column.name)
    topic = role if role in section("topics") else INPUT_OF[role]
    if topic == "density" and column.heading.input == "density" and role == topic:
        heading = column.heading
    else:
        heading = describe(topic, own, fold(column.context))
    if role not in FORMS and role != "reported":
        unit = heading.unit if heading.unit in SHIFTS[role] else None
        refused = heading.obstacle if heading.obstacle == Obstacle.BY_MASS else None
        return Heading(role, unit, heading.methods, refused)
    settles = topic == "aromatics" and heading.obstacle not in (
        Obstacle.BY_MASS,
        Obstacle.UNCLEAR_UNIT,
    )
    if settles or heading.obstacle == Obstacle.NO_TEMPERATURE:
        heading = replace(heading, obstacle=None)
    return replace(heading, bare=False, limit=0)


def _with_options(heading: Heading, options: ReadOptions) -> Heading:
    obstacle: Obstacle | None
    if heading.timeless and options.density_at:
        obstacle = None if heading.obstacle == Obstacle.NO_TEMPERATURE else heading.obstacle
        role = "density" if options.density_at == 15 else "density_20"
        heading = replace(heading, role=role, obstacle=obstacle)
    text = options.unit.get(heading.role or "") or options.unit.get(heading.input or "")
    if not text:
        return heading
    units = split_units(fold(text))[0]
    for role in (
        heading.role or "",
        *(FORMS[heading.input] if heading.input in TEMPERATURES else ()),
    ):
        if units and units <= (MEGAJOULES_IN if role == "reported" else SHIFTS[role]).keys():
            obstacle = None if heading.obstacle == Obstacle.UNCLEAR_UNIT else heading.obstacle
            return replace(heading, role=role, unit=max(units), obstacle=obstacle)
    raise NetheatError(
        Message("{name} cannot be given in {unit}", name=heading.role, unit=quoted(text))
    )


def _only(rivals: list[InputColumn], table: Table) -> InputColumn:
    """A column of words, or one whose header quotes a limit, yields. Others are a question."""
    columns = table.columns
    if len(rivals) > 1:
        rivals = [
            taken for taken in rivals if not _holds_words(table.head[:, taken.index])
        ] or rivals
    plain = [taken for taken in rivals if not taken.heading.limit] or rivals
    if len(plain) > 1:
        form, names = plain[0].form, [columns[taken.index].name for taken in plain[:5]]
        cause = Message(
            "several columns give {name}: {columns}", name=form, columns=joined(map(quoted, names))
        )
        answers = (Setting("columns", name, form) for name in names)
        raise NetheatError(Question("several-columns", cause, *answers))
    return plain[0]


def _holds_words(column: pl.Series) -> bool:
    texts = [text for text in as_text(column).drop_nulls().unique() if not is_empty(text)]
    return bool(texts) and not any(map(parse_number, texts))


def _share_scale(inputs: list[InputColumn], columns: Sequence[Column]) -> list[InputColumn]:
    """One distillation has one scale: after "10 %, °F", "50 %" is in °F, but t50 is not."""
    points = [taken for taken in inputs if taken.heading.input in POINTS]
    if len(points) != 3 or {taken.heading.unit for taken in points} != {"F", None}:
        return inputs
    return [
        InputColumn(taken.index, replace(taken.heading, role=f"{taken.form}_f"))
        if taken.form in POINTS and columns[taken.index].name != taken.form
        else taken
        for taken in inputs
    ]


def _one_reported(rivals: list[InputColumn], table: Table, notices: Notices) -> InputColumn | None:
    """Certificates often print one value in two units; the one in joules is the original."""
    columns = table.columns
    named = [taken for taken in rivals if fold(columns[taken.index].name).startswith("reported")]
    units = [taken.heading.unit for taken in rivals]
    if len(rivals) > 1 and len(named) != 1 and None not in units and len(set(units)) == len(units):
        named = [min(rivals, key=lambda taken: list(MEGAJOULES_IN).index(taken.heading.unit or ""))]
    chosen = _only(named or rivals, table) if rivals else None
    for taken in rivals:
        if taken != chosen:
            notices.add(
                Message("not used: {reason}", reason=column_named(columns[taken.index].name))
            )
    return chosen


def _notation(table: Table, inputs: list[InputColumn], options: ReadOptions) -> Notation:
    if options.decimal_mark or not any(taken.form == "sulfur" for taken in inputs):
        return Notation(options.decimal_mark, table.literal)
    cells = [table.head[:, taken.index] for taken in inputs]
    texts = {text for column in cells if column.dtype == pl.String for text in column.drop_nulls()}
    marks = decimal_marks(texts - table.literal)
    mark = marks.pop() if len(marks) == 1 else None if marks else table.decimal_hint
    return Notation(mark, table.literal)
