"""Sulfur and the certificate's value are optional, but are never left out in silence."""

from netheat._errors import NetheatError
from netheat._i18n import Message
from netheat._methods.constants import MEGAJOULES_IN
from netheat._notices import Notices
from netheat._questions import Question
from netheat._reading.resolve.missing import as_input, nearest_column
from netheat._reading.resolve.obstacles import WITHOUT_SULFUR
from netheat._reading.resolve.survey import InputColumn, Survey
from netheat._reading.words.headers import subject, topic_of
from netheat._reading.words.phrases import says
from netheat._reading.words.tokens import fold
from netheat._reading.words.units import split_units

# In % by mass: the most mercaptan sulfur that specifications allow, and ample total sulfur.
_MOST_MERCAPTANS, _MOST_SULFUR = 0.005, 0.5
_LONGEST_CODE = 5


def _is_it_sulfur(index: int, survey: Survey, cause: Message) -> Question:
    answer = survey.answer(index, "sulfur", Message("if it is total sulfur"))
    return Question("near-sulfur", cause, answer, WITHOUT_SULFUR)


def look_for_sulfur(unknown: list[int], survey: Survey, notices: Notices) -> None:
    """A column that is likely to be sulfur is a question, and one that only might be a notice."""

    def about(index: int) -> Question:
        cause = Message("no sulfur column was found, but there is {name}", name=survey.shown(index))
        return _is_it_sulfur(index, survey, cause)

    near = nearest_column("sulfur", unknown, survey, 0.75)
    by_unit = [index for index in unknown[:1000] if _in_units_of_sulfur(index, survey)]
    likely = [index for index in by_unit if _is_likely(index, survey)]
    # "S" over hundreds is no sulfur in %, but may be in mg/kg.
    likely += [
        index
        for index, column in enumerate(survey.columns)
        if column.heading.role == "sulfur" and column.heading.vague
        if 0
        < max(survey.values(InputColumn(index, column.heading)), default=0)
        <= _MOST_SULFUR * 1e4
    ]
    if (
        near is not None
        and survey.holds_numbers(near)
        and not says("numbered", survey.headers[near])
    ):
        likely.insert(0, near)
    if likely:
        raise NetheatError(about(likely[0]))
    by_name = [
        index
        for index, header in enumerate(survey.headers)
        if topic_of(header) == "sulfur"
        and not survey.columns[index].heading.role
        and survey.holds_numbers(index)
        if says("total", header) or not says("other.sulfur", header)
    ]
    limits = [
        index
        for index, column in enumerate(survey.columns)
        if column.heading.role == "sulfur" and not column.heading.vague
    ]
    for index in (by_name + limits + by_unit)[:1]:
        notices.add(about(index))


def _is_likely(index: int, survey: Survey) -> bool:
    """Many things are in %, so a bare % needs a name that begins as sulfur's does."""
    words, taken = subject(survey.headers[index]), as_input("sulfur", index, survey)
    short = len(words) <= _LONGEST_CODE
    if "s" in words.split() or (short and taken.unit != "%"):
        return True
    if taken.unit == "% by mass":
        return max(survey.values(taken)) > _MOST_MERCAPTANS
    return short and words[:1] in ("", "s", fold("с"))


def _in_units_of_sulfur(index: int, survey: Survey) -> bool:
    if not split_units(survey.headers[index])[0]:
        return False
    taken = as_input("sulfur", index, survey)
    values = survey.values(taken) if taken.heading.unit else []
    return bool(values) and max(values) <= _MOST_SULFUR


def look_for_reported(unbound: list[int], survey: Survey, notices: Notices) -> None:
    for index in unbound[:1000]:
        header = survey.headers[index]
        named = says("heat", header) and not says("other_property", header)
        near = named or split_units(header)[0] & MEGAJOULES_IN.keys()
        if (
            near
            and not says("other.reported", header)
            and survey.bears_out(as_input("reported", index, survey))
        ):
            cause = Message(
                "no certificate's value is checked, but there is {name}", name=survey.shown(index)
            )
            meaning = Message("if it is the net heat of combustion")
            notices.add(
                Question(
                    "near-reported",
                    cause,
                    survey.answer(index, "reported", meaning),
                )
            )
            return
