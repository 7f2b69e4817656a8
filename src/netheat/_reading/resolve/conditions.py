"""Finds the temperature of a density whose header states none."""

import enum
import re
from dataclasses import replace

from netheat._errors import NetheatError
from netheat._i18n import Message, joined, quoted
from netheat._methods.catalog import UNITS
from netheat._notices import Notices
from netheat._questions import Question, Setting
from netheat._reading.cells.cell import parse_number
from netheat._reading.cells.temperatures import (
    read_temperature,
    temperature_among_words,
)
from netheat._reading.resolve.obstacles import Obstacle, at_temperature, in_unit
from netheat._reading.resolve.other_columns import aspect_of_cells
from netheat._reading.resolve.survey import InputColumn, Survey
from netheat._reading.words.density_forms import density_at
from netheat._reading.words.headers import topic_of
from netheat._reading.words.mentions import mentions
from netheat._reading.words.phrases import says, says_only
from netheat._reading.words.tokens import fold, folded_pattern, words_of
from netheat._reading.words.units import split_units

_ROLE = "density_temperature"
# The figures that a sample's temperature may show, on either scale.
_LOWEST, _HIGHEST, _HIGHEST_CELSIUS = -20, 122, 50
_LEADS = folded_pattern(r"(?:(?:at|при|t)\b|@)")


class _Tie(enum.IntEnum):
    """How plainly a column of temperatures belongs to the density."""

    ELSEWHERE = 0  # of a tank or a room, or under a header that we do not know
    BARE = 1  # "Temperature, °C"
    NAMED = 2  # "Density temperature", "Test conditions"


def with_temperatures(
    candidates: list[InputColumn], survey: Survey, notices: Notices
) -> list[InputColumn]:
    """Each density gets its temperature, or a question; the rest are left as they are."""
    candidates = [_doubted_gravity(taken, survey) for taken in candidates]
    if not any(taken.heading.timeless for taken in candidates):
        return candidates
    # "Плотность при температуре, °С" may head the densities or their temperatures.
    mistaken = {
        taken.index
        for taken in candidates
        if taken.heading.timeless and taken.index not in survey.named.values()
        if not survey.bears_out(taken) and _holds_temperatures(taken.index, survey)
        if _are_worded(taken.index, survey)
        or says("temperature", survey.headers[taken.index])
        or split_units(survey.headers[taken.index])[0] & {"C", "F"}
        or survey.headers[taken.index].endswith(" t")
    }
    candidates = [taken for taken in candidates if taken.index not in mistaken]
    ties = dict.fromkeys(mistaken, _Tie.NAMED) | _ties(survey)
    timeless = {taken.index for taken in candidates if taken.heading.timeless}
    return [
        _settle(taken, ties, _next_to(taken.index, timeless, survey), survey, notices)
        if taken.heading.timeless and taken.heading.obstacle in (None, Obstacle.NO_TEMPERATURE)
        else taken
        for taken in candidates
    ]


def _doubted_gravity(taken: InputColumn, survey: Survey) -> InputColumn:
    """A gravity is at 60 °F, unless it is a hydrometer's reading with its temperature after it."""
    header, after = survey.headers[taken.index], taken.index + 1
    if (
        taken.form not in ("api_gravity", "relative_density")
        or mentions(header).temperatures
        or says("reduced", header)
        or {_ROLE, taken.form} & survey.options.columns.keys()
        or after == len(survey.columns)
        or not _tie(after, survey)
        or all(re.match(r"60\b|15[.,][56]", text) for text in survey.texts(after))
    ):
        return taken
    cause = Message(
        "the density states no temperature, and {columns} may hold it", columns=survey.shown(after)
    )
    answer = Setting("columns", "", _ROLE, Message("only if it is already reduced to 60 °F"))
    by_hand = Message("convert the values to {unit}", unit=UNITS["density"])
    code, place = Obstacle.NO_TEMPERATURE.value, survey.place(taken.index)
    return replace(taken, question=Question(code, cause, answer, place=place, by_hand=by_hand))


def _ties(survey: Survey) -> dict[int, _Tie]:
    if _ROLE in survey.options.columns:
        return {survey.named[_ROLE]: _Tie.NAMED} if _ROLE in survey.named else {}
    return {
        index: tie
        for index in range(len(survey.columns))
        if index not in survey.named.values() and (tie := _tie(index, survey)) is not None
    }


def _tie(index: int, survey: Survey) -> _Tie | None:
    column, header = survey.columns[index], survey.headers[index]
    if column.heading.role == _ROLE:
        # Temperatures may begin below the rows that we have looked at.
        return _Tie.NAMED if survey.texts(index) or survey.table.head.height >= 1000 else None
    before = survey.headers[index - 1] if index else ""
    if column.heading.role or (says("at_own_temperature", before) and not topic_of(before)):
        return None
    units, rest = split_units(header)
    if column.header != "" and says("test_conditions", header):
        if any(temperature_among_words(text) is not None for text in survey.texts(index)):
            return _Tie.NAMED
        return _Tie.BARE if _holds_temperatures(index, survey) else None
    if re.search(r"\d\d", rest) or says("correction", header):
        return None
    named = says("temperature", header) or bool(units & {"C", "F"})
    halves = [half for half in rest.split("/") if len(words_of(half)) > 1] or [rest]
    if (named or _LEADS.match(header) or header.endswith(" t")) and any(
        says_only("bare_temperature", half) for half in halves
    ):
        tie = _Tie.BARE
    elif named:
        tie = _Tie.ELSEWHERE
    elif any(each.heading.timeless for each in survey.columns[:index]) and _are_worded(
        index, survey
    ):
        return _Tie.BARE
    else:
        return None
    said = f"{fold(column.context)} {header}"
    if says("other_property", said) or says("quantity.distillation", said) or says("limit", said):
        return None
    return tie if _holds_temperatures(index, survey) else None


def _are_worded(index: int, survey: Survey) -> bool:
    """Whether some cell reads "at 29 °C" or "density at 29 °C", as a remark may."""
    return any(
        topic_of(fold(text)) == "density"
        or (_LEADS.match(fold(text)) and read_temperature(text) is not None)
        for text in survey.texts(index)
        if temperature_among_words(text) is not None
    )


def _holds_temperatures(index: int, survey: Survey) -> bool:
    degrees = (read_temperature(text) for text in survey.texts(index))
    return any(each is not None and _LOWEST <= each <= _HIGHEST for each in degrees)


def _next_to(index: int, timeless: set[int], survey: Survey) -> tuple[int, int]:
    """The columns before and after a density, past its like and its unit and method."""

    def beyond(step: int) -> int:
        at = index + step
        while 0 <= at < len(survey.columns) and (
            at in timeless or says("unit", survey.headers[at]) or says("method", survey.headers[at])
        ):
            at += step
        return at

    return beyond(-1), beyond(1)


def _settle(
    taken: InputColumn,
    ties: dict[int, _Tie],
    beside: tuple[int, int],
    survey: Survey,
    notices: Notices,
) -> InputColumn:
    observed, stated = taken.form == "density_observed", survey.options.density_at
    reduced = says("reduced", survey.headers[taken.index])
    if (reduced or observed) and _ROLE not in survey.named:
        # "Reference temperature" is that of a reduced density, and no other column is.
        ties = {
            at: tie for at, tie in ties.items() if says("reduced", survey.headers[at]) == reduced
        }
    named = [at for at, tie in ties.items() if tie == _Tie.NAMED]
    bare = [at for at, tie in ties.items() if tie == _Tie.BARE]
    own = [at for at in reversed(beside) if at in named][:1] or named
    # To choose a column as `density` is to say that it is at 15 °C, so that needs a question.
    chosen = survey.named.get("density") == taken.index
    if not own and stated is None and not chosen:
        own = [beside[1]] if beside[1] in bare else bare if observed or reduced else []
    if len(own) == 1:
        return _at_those_in(own[0], _observed(taken, stated), survey)

    # Where no temperature is the custom, any will do for a doubt; elsewhere, one close at hand.
    doubtful = [
        at
        for at, tie in ties.items()
        if (tie or at in beside or taken.heading.obstacle)
        if taken.heading.obstacle
        or {read_temperature(text, _scale(at, survey) or "C") for text in survey.texts(at)} != {15}
    ]
    if stated is not None:
        if beside[1] in doubtful:
            notices.choice(
                Message(
                    "the density is taken at {temperature} °C as you say, "
                    "not at the temperature in {place}",
                    temperature=f"{stated:g}",
                    place=survey.place(beside[1]),
                )
            )
        form, _, _, degrees = density_at(stated)
        return replace(
            taken, heading=replace(taken.heading, role=form, obstacle=None, temperature=degrees)
        )
    numbers = [number for text in survey.texts(taken.index) if (number := parse_number(text))]
    if any(number.temperature is not None for number in numbers) and (
        taken.heading.obstacle or doubtful
    ):
        return _observed(taken, None)
    return replace(taken, question=_which(taken, doubtful[:5], survey)) if doubtful else taken


def _observed(taken: InputColumn, degrees: float | None) -> InputColumn:
    """`degrees` is for the rows that give none."""
    heading = replace(taken.heading, role="density_observed", obstacle=None, temperature=degrees)
    return replace(taken, heading=heading)


def _at_those_in(index: int, taken: InputColumn, survey: Survey) -> InputColumn:
    """Bare figures are °C, unless many are too high for that or the table is in °F."""
    scale, after = _scale(index, survey), index + 1
    taken = replace(taken, temperatures=index, temperature_scale=scale or "C")
    if after < len(survey.columns) and aspect_of_cells(after, survey) == "unit":
        return replace(taken, temperature_units=after)
    numbers = filter(None, map(parse_number, survey.texts(index)))
    high = [_HIGHEST_CELSIUS < each.readings[0] <= _HIGHEST for each in numbers if not each.units]
    in_fahrenheit = any(column.heading.unit == "F" for column in survey.columns)
    if scale or not high or not (in_fahrenheit or sum(high) * 2 >= len(high)):
        return taken
    answers = (in_unit(_ROLE, unit) for unit in "FC")
    question = Question("unit", Message("its unit is unclear"), *answers, place=survey.place(index))
    return replace(taken, question=question)


def _scale(index: int, survey: Survey) -> str | None:
    text = survey.options.unit.get(_ROLE)
    units = split_units(fold(text) if text else survey.headers[index])[0]
    if text and units not in ({"C"}, {"F"}):
        raise NetheatError(
            Message("{name} cannot be given in {unit}", name=_ROLE, unit=quoted(text))
        )
    return max(units & {"C", "F"}, default=None)


def _which(taken: InputColumn, doubtful: list[int], survey: Survey) -> Question:
    cause = Message(
        "the density states no temperature, and {columns} may hold it",
        columns=joined(map(survey.shown, doubtful)),
    )
    meaning = Message("if the density was measured at this temperature")
    answers = [survey.answer(at, _ROLE, meaning) for at in doubtful]
    if taken.form != "density_observed":
        for degrees in (15, 20) if taken.heading.obstacle else (15,):
            meaning = Message(
                "only if it is already reduced to {temperature} °C", temperature=degrees
            )
            answers.append(replace(at_temperature(degrees), meaning=meaning))
    return Question(Obstacle.NO_TEMPERATURE.value, cause, *answers, place=survey.place(taken.index))
