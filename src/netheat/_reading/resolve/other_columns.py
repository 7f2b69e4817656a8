"""Finds the columns that give an input's method, unit or sign, and checks them by their cells."""

import re
from collections.abc import Iterator
from dataclasses import replace

from netheat._errors import NetheatError
from netheat._i18n import Message
from netheat._methods.catalog import LABELS, POINTS, TEMPERATURES, TEST_OF
from netheat._methods.constants import MEGAJOULES_IN
from netheat._questions import Question, Setting
from netheat._reading.cells.cell import MAY_BE_BOUNDS
from netheat._reading.cells.statuses import sign_of
from netheat._reading.fields import Aspect, Beside
from netheat._reading.layout.roles import Role, Seen, role_of
from netheat._reading.options import TESTS
from netheat._reading.resolve.survey import InputColumn, Survey
from netheat._reading.words.designations import MEASURED_BY, split_designations
from netheat._reading.words.headers import subject
from netheat._reading.words.mentions import mentions
from netheat._reading.words.phrases import says
from netheat._reading.words.tokens import fold, words_of
from netheat._reading.words.units import split_units

_SHARES = {"%", "% by mass", "% by volume", "mg/kg", "g/kg", "fraction", "fraction or %"}
# By input, the units of its kind of quantity, whether or not it may be given in them.
_KINDS = {
    **{name: {"C", "F"} for name in TEMPERATURES},
    **dict.fromkeys(MAY_BE_BOUNDS, _SHARES),
    "density": {"kg/m3", "g/cm3", "lb/gal", "API"},
    "reported": set(MEGAJOULES_IN),
}
_MOST_KINDS = 20
_ASPECTS = {Role.SIGN: "qualifier", Role.UNIT: "unit"}
# netheat's own `method` column, in a file that is screened again, names no test.
_OWN_METHODS = {"d3338", "d4529", "d4529-b"}


def _test(taken: InputColumn) -> str:
    return TEST_OF.get(taken.input, "reported")


def _is_only(aspect: str, index: int, survey: Survey) -> bool:
    """Whether a header is a mere "Unit" or "Method", which says not of what."""
    header = re.sub(r"[ .]?\d+$", "", survey.headers[index])
    return (
        says(aspect, header) and len(header.split()) <= 2 and not survey.columns[index].heading.role
    )


def aspect_of_cells(index: int, survey: Survey) -> str | None:
    """Cells that are all units, methods or signs tell their column's role under any header."""
    texts = survey.texts(index)
    if not texts or len(texts) > _MOST_KINDS or says("other_property", survey.headers[index]):
        return None
    if all(map(_names_a_test, texts)):
        return "method"
    # Unlike a certificate's, a journal's column may hold anything, so every cell must fit.
    roles = (role_of(Seen("", [text])) for text in texts)
    first = next(roles)
    return _ASPECTS[first] if first in _ASPECTS and all(each == first for each in roles) else None


def _names_a_test(text: str) -> bool:
    known = MEASURED_BY.keys() & split_designations(fold(text))[0]
    return bool(known or says("hplc fia", text)) and not mentions(text).inputs


def _named_for(taken: InputColumn, aspect: str, survey: Survey) -> list[int]:
    """Columns such as "Sulfur basis", whose header names the input and whose cells say the rest."""
    return [index for index in _about(taken, survey) if aspect_of_cells(index, survey) == aspect]


def _about(taken: InputColumn, survey: Survey) -> list[int]:
    akin = "distillation" if taken.input in POINTS else taken.input
    return [
        index
        for index, topic in enumerate(survey.topics)
        if topic == taken.input and index != taken.index
        if not says(f"other.{akin}", survey.headers[index])
    ]


def _following(taken: InputColumn, aspect: str, survey: Survey) -> Iterator[int]:
    """Right after an input, its unit, method and sign may stand in any order."""
    if survey.table.transposed:
        return
    for index in range(taken.index + 1, min(taken.index + 4, len(survey.columns))):
        role = survey.columns[index].heading.role or ""
        aspects = [
            each
            for each in ("method", "unit", "qualifier")
            if role in (f"{_test(taken)}_{each}", f"{taken.input}_{each}")
            or _is_only(each, index, survey)
            or (
                survey.topics[index] in (None, taken.input)
                and aspect_of_cells(index, survey) == each
            )
        ]
        if not aspects:
            return
        if aspect in aspects:
            yield index


def _with_role(role: str, survey: Survey) -> list[int]:
    return [index for index, column in enumerate(survey.columns) if column.heading.role == role]


def method_columns(inputs: list[InputColumn], survey: Survey) -> dict[str, int]:
    """By role: named for their test, or standing right after it."""
    found = {f"{test}_method": at for test in TESTS for at in _with_role(f"{test}_method", survey)}
    for taken in inputs:
        for part in (taken, *taken.parallels):
            for index in _following(part, "method", survey):
                if taken.form == "reported" or _OWN_METHODS.isdisjoint(survey.texts(index)):
                    found.setdefault(f"{_test(taken)}_method", index)
    return found


def _units_in(index: int, survey: Survey) -> set[str]:
    """None unless most of the cells are units: "Unit" also heads a refinery's units."""
    split = [split_units(fold(text)) for text in survey.texts(index)]
    units = [found for found, rest in split if found and not subject(rest)]
    return set().union(*units) if len(units) * 2 >= len(split) else set()


def with_units(inputs: list[InputColumn], survey: Survey) -> list[InputColumn]:
    own = {taken.index: _own_units(taken, survey) for taken in inputs}
    stray = [
        index
        for index in range(len(survey.columns))
        if index not in own.values()
        and _is_only("unit", index, survey)
        and not survey.table.transposed
    ]

    def shared(taken: InputColumn) -> int | None:
        """One column serves a whole distillation, and all the determinations of one value."""
        like = [
            own[other.index]
            for other in inputs
            if other.form == taken.form or _test(other) == _test(taken) == "distillation"
        ]
        like += [index for index in stray if _stray_fits(index, taken, survey)]
        return next((index for index in (own[taken.index], *like) if index is not None), None)

    return [replace(taken, units=shared(taken)) for taken in inputs]


def _own_units(taken: InputColumn, survey: Survey) -> int | None:
    titled = _with_role(f"{_test(taken)}_unit", survey) + _named_for(taken, "unit", survey)
    for index in (*_following(taken, "unit", survey), *titled):
        named = index in titled and _test(taken) != "distillation"
        fitting = _units_in(index, survey) & {*_KINDS[taken.input], "other", "unknown"}
        if named or fitting or not survey.texts(index):
            return index
    return None


def _stray_fits(index: int, taken: InputColumn, survey: Survey) -> bool:
    """Whether a "Unit" that follows no input is this one's. After other numbers, it is theirs."""
    if taken.form == "reported" or not _units_in(index, survey) & _KINDS[taken.input]:
        return False
    if index and says("other_property", survey.headers[index - 1]):
        return False
    if index + 1 == taken.index:
        return True
    after = survey.columns[index + 1 : index + 2]
    others = any(column.heading.role for column in after) and _units_in(
        index, survey
    ) <= _KINDS.get(after[0].heading.input or "", set())
    follows = (
        index > 1 and survey.holds_numbers(index - 1) and not survey.columns[index - 1].heading.role
    )
    # Of the two shares, only sulfur comes in more than one unit.
    return not (taken.unit_stated or others or follows or taken.input == "aromatics")


def _holds_signs(index: int, survey: Survey) -> bool:
    return any(map(sign_of, survey.texts(index))) and not survey.holds_numbers(index)


def with_signs(inputs: list[InputColumn], survey: Survey) -> list[InputColumn]:
    """A "<" in a column of its own makes a bound of the value beside it."""
    signs = {taken.index: _named_signs(taken, survey) for taken in inputs}
    for index in range(len(survey.columns)) if not survey.table.transposed else ():
        header = survey.headers[index]
        unheaded = survey.columns[index].header == "" or not words_of(header)
        if index in survey.named.values() or says("other_property", header) or survey.topics[index]:
            continue
        worded = unheaded or _is_only("qualifier", index, survey)
        if (worded or aspect_of_cells(index, survey) == "qualifier") and _holds_signs(
            index, survey
        ):
            owner = _owner(index, inputs, survey, unheaded)
            signs |= {owner.index: index} if owner else {}
    return [
        replace(taken, signs=at, signs_title=survey.headers[at])
        if (at := signs[taken.index]) is not None
        else taken
        for taken in inputs
    ]


def _named_signs(taken: InputColumn, survey: Survey) -> int | None:
    role = f"{taken.input}_qualifier"
    if role in survey.options.columns:
        return survey.named.get(role)
    named = [
        index
        for index in _with_role(role, survey)
        if _holds_signs(index, survey) or all(sign_of(text) == "" for text in survey.texts(index))
    ]
    named += _named_for(taken, "qualifier", survey)
    named += [at for at in _about(taken, survey) if says("if_below", survey.headers[at])]
    return min(
        named,
        key=lambda index: (not _holds_signs(index, survey), abs(index - taken.index)),
        default=None,
    )


def _owner(
    index: int, inputs: list[InputColumn], survey: Survey, unheaded: bool
) -> InputColumn | None:
    """A bare sign stands before its number; a "Qualifier" before or after."""
    free = [taken for taken in inputs if f"{taken.input}_qualifier" not in survey.options.columns]
    near = [taken for taken in free if taken.index == index + 1]
    if unheaded and (near or (index + 1 < len(survey.columns) and survey.holds_numbers(index + 1))):
        return near[0] if near else None
    near += [taken for taken in free if index in _following(taken, "qualifier", survey)]
    if unheaded and not near:
        return None
    neighbours = " ".join(survey.headers[max(index - 1, 0) : index + 2])
    bounded = [taken for taken in near or free if taken.input in MAY_BE_BOUNDS]
    if len(near) == 1 and not bounded and says("other_property", neighbours):
        return None
    if near and len(bounded) < 2:
        return (bounded or near)[0]
    answered = "sulfur_qualifier" in survey.options.columns
    if answered or not bounded or (not near and says("other_property", neighbours)):
        return None
    answers = [
        survey.answer(
            index,
            f"{taken.input}_qualifier",
            Message("if they belong to: {name}", name=LABELS[taken.form]),
        )
        for taken in bounded
    ]
    answers.append(
        Setting("columns", "", "sulfur_qualifier", Message("if they belong to no input"))
    )
    cause = Message("it holds signs such as “<”, and does not say of which values")
    raise NetheatError(Question("qualifier", cause, *answers, place=survey.place(index)))


def with_comments(inputs: list[InputColumn], survey: Survey) -> list[InputColumn]:
    """Such as "Sulfur status" and "Density remark"."""

    def comments(taken: InputColumn) -> Iterator[Beside]:
        for at in _about(taken, survey):
            for aspect, words in ((Aspect.STATUS, "status.title"), (Aspect.REMARK, "long.remark")):
                if says(words, survey.headers[at]) and not survey.columns[at].heading.input:
                    yield Beside(aspect, at)

    return [replace(taken, comments=tuple(comments(taken))) for taken in inputs]
