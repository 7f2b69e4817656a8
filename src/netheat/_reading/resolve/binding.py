"""Gives every column of a table its role, or says what stands in the way."""

import enum
from dataclasses import dataclass, field, replace

import polars as pl

from netheat._errors import NetheatError
from netheat._i18n import Message
from netheat._methods.catalog import GLOSSARY, OPTIONAL, inputs_used_by, missing_inputs
from netheat._notices import Notices
from netheat._questions import Question
from netheat._reading.cells.cell import Notation, decimal_marks
from netheat._reading.options import ReadOptions
from netheat._reading.resolve.candidates import find_candidates, share_scale
from netheat._reading.resolve.conditions import with_temperatures
from netheat._reading.resolve.missing import missing_question
from netheat._reading.resolve.obstacles import explain
from netheat._reading.resolve.optional import look_for_reported, look_for_sulfur
from netheat._reading.resolve.other_columns import (
    method_columns,
    with_comments,
    with_signs,
    with_units,
)
from netheat._reading.resolve.rivals import choose, doubt_about, one_reported, preferred
from netheat._reading.resolve.standing import RowStatuses
from netheat._reading.resolve.survey import InputColumn, Survey
from netheat._reading.resolve.survey import find_column as find_column
from netheat._reading.resolve.texts import with_words_of
from netheat._reading.table import Table, as_text
from netheat._reading.words.details import detail_columns, detail_role
from netheat._reading.words.headers import topic_of
from netheat._reading.words.phrases import says


class Role(enum.Enum):
    INPUT = enum.auto()
    ABOUT_INPUT = enum.auto()  # its unit, method, sign, limit, temperature, or another value of it
    DETAIL = enum.auto()
    OTHER_PROPERTY = enum.auto()
    UNKNOWN = enum.auto()


@dataclass
class Binding:
    inputs: list[InputColumn]
    reported: InputColumn | None
    others: dict[str, int]  # details of the sample, and columns of methods
    roles: list[Role]  # by column
    notation: Notation
    numeric: frozenset[int]  # the columns that hold real numbers, and not text
    statuses: RowStatuses
    remarks: list[int]  # the columns of remarks
    doubts: dict[int, Question]  # by input column, where its label has words left over
    missing: tuple[str, ...] = ()  # what stands for "not tested"
    notices: Notices = field(default_factory=Notices)


def bind(table: Table, options: ReadOptions, method: str, *, every_input: bool = False) -> Binding:
    """`method` is "auto" or one method's name; inputs that it has no use for are left alone."""
    survey, notices = Survey(table, options), Notices()
    candidates = with_units(find_candidates(survey), survey)
    wanted = inputs_used_by("auto" if every_input else method)
    offered = preferred([taken for taken in candidates if taken.input in wanted], survey, notices)
    offered = [_questioned(taken, survey) for taken in with_temperatures(offered, survey, notices)]
    usable = [taken for taken in offered if not taken.question]
    inputs = choose(with_comments(with_signs(share_scale(usable, survey), survey), survey), survey)
    reported = one_reported(
        [taken for taken in candidates if taken.form == "reported"], survey, notices
    )

    bound = inputs + ([reported] if reported else [])
    others = _others(bound, {taken.index for taken in candidates}, survey)
    roles = _roles(bound, candidates, others, survey)
    unknown = [index for index, role in enumerate(roles) if role == Role.UNKNOWN]
    _require(
        inputs, [taken for taken in offered if taken.question], unknown, survey, method, notices
    )
    if OPTIONAL not in {*options.columns, *(taken.form for taken in inputs)}:
        look_for_sulfur(unknown, survey, notices)
    if "reported" not in {*options.columns, *(taken.form for taken in candidates)}:
        unbound = [
            at for at, role in enumerate(roles) if role in (Role.UNKNOWN, Role.OTHER_PROPERTY)
        ]
        look_for_reported(unbound, survey, notices)
    notation = _notation(table, inputs, options)
    numeric = frozenset(at for at, kind in enumerate(table.head.dtypes) if kind.is_numeric())
    used = {*others.values()} - {others.get("conditions")} | {part.temperatures for part in bound}
    free = [
        at
        for at, role in enumerate(roles)
        if role != Role.INPUT and at not in used and not survey.topics[at]
    ]
    remarks = [at for at in free if says("long.remark", survey.headers[at])]
    statuses = RowStatuses(survey, free, remarks)
    if (
        "sample" in others
        and with_words_of("remark.wrong", as_text(table.head[:, others["sample"]])).count()
    ):
        remarks.append(others["sample"])  # "K-2 (cancelled)"
    doubts = {
        taken.index: doubt_about(part, survey)
        for taken in inputs
        for part in ([taken] if taken.is_stated_mean else taken.parallels or [taken])
        if part.heading.doubtful
    }
    missing = tuple(options.missing)
    return Binding(
        inputs,
        reported,
        others,
        roles,
        notation,
        numeric,
        statuses,
        remarks,
        doubts,
        missing,
        notices,
    )


def _questioned(taken: InputColumn, survey: Survey) -> InputColumn:
    obstacle, index = taken.heading.obstacle, taken.index
    if taken.question or not obstacle:
        return taken
    return replace(
        taken, question=explain(obstacle, taken.form, survey.place(index), survey.reference(index))
    )


def _require(
    inputs: list[InputColumn],
    blocked: list[InputColumn],
    unknown: list[int],
    survey: Survey,
    method: str,
    notices: Notices,
) -> None:
    """A column in question is a refusal if it is needed, and else a notice."""
    have = {taken.input for taken in inputs}
    missing = missing_inputs(have, method)
    for taken in blocked:
        assert taken.question is not None
        if taken.input not in have and (missing or taken.input == OPTIONAL):
            raise NetheatError(taken.question)
        notices.add(
            Message(
                "not used: {reason}",
                reason=taken.question if taken.input not in have else survey.place(taken.index),
            )
        )
    if missing:
        raise NetheatError(missing_question(missing, have, unknown, survey, method))


def _others(bound: list[InputColumn], taken: set[int], survey: Survey) -> dict[str, int]:
    free = {
        at: column.header or column.name
        for at, column in enumerate(survey.columns)
        if at not in taken
    }
    others = detail_columns(free) | method_columns(bound, survey)
    others |= {role: at for role, at in survey.named.items() if role not in (*GLOSSARY, "reported")}
    if bound and bound[-1].form == "reported" and bound[-1].units is not None:
        others["reported_unit"] = bound[-1].units
    temperatures = {each.temperatures for each in bound}
    return {
        role: at
        for role, at in others.items()
        if survey.options.columns.get(role) != "" and at not in temperatures
    }


def _roles(
    bound: list[InputColumn], candidates: list[InputColumn], others: dict[str, int], survey: Survey
) -> list[Role]:
    parts = [part for taken in bound for part in (taken, *taken.parallels)]
    about = [
        index
        for part in parts
        for index in (part.units, part.signs, part.temperatures, part.temperature_units)
    ]
    about += [taken.index for taken in candidates] + [
        at for role, at in others.items() if role.endswith("_method")
    ]
    known: dict[int | None, Role] = {
        **dict.fromkeys(others.values(), Role.DETAIL),
        **dict.fromkeys(about, Role.ABOUT_INPUT),
        **{part.index: Role.INPUT for part in parts},
    }
    return [known.get(index) or _by_header(index, survey) for index in range(len(survey.columns))]


def _by_header(index: int, survey: Survey) -> Role:
    header, heading = survey.headers[index], survey.columns[index].heading
    if (
        says("other.any counted", header)
        or heading.limit > 1
        or (heading.role and not heading.input and not heading.vague)
    ):
        return Role.ABOUT_INPUT
    akin = (topic_of(header) and not heading.role) or says("other.sulfur", header)
    if akin or says("other_property", header):
        return Role.OTHER_PROPERTY
    return Role.DETAIL if detail_role(header) or says("ordinal", header) else Role.UNKNOWN


def _notation(table: Table, inputs: list[InputColumn], options: ReadOptions) -> Notation:
    if options.decimal_mark or not any(taken.form == "sulfur" for taken in inputs):
        return Notation(options.decimal_mark, table.literal, is_chosen=True)
    cells = [table.head[:, taken.index] for taken in inputs]
    texts = {text for column in cells if column.dtype == pl.String for text in column.drop_nulls()}
    marks = decimal_marks(texts - table.literal)
    mark = marks.pop() if len(marks) == 1 else None if marks else table.decimal_hint
    return Notation(mark, table.literal)
