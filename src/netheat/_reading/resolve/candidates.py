"""The columns that may be inputs, by their headers and by what the user says."""

from dataclasses import replace

from netheat._errors import NetheatError
from netheat._i18n import Message, quoted
from netheat._methods.catalog import FORMS, INPUT_OF, POINTS, TEMPERATURES, TEST_OF
from netheat._methods.constants import MEGAJOULES_IN
from netheat._reading.cells.cell import SHIFTS
from netheat._reading.resolve.obstacles import Obstacle
from netheat._reading.resolve.survey import InputColumn, Survey
from netheat._reading.table import Column
from netheat._reading.words.headers import Heading, describe
from netheat._reading.words.phrases import lists_under
from netheat._reading.words.tokens import fold
from netheat._reading.words.units import split_units

_OF_UNITS = (Obstacle.UNCLEAR_UNIT, Obstacle.OTHER_UNIT)
# A column that reaches so high is in per cent.
_IN_PER_CENT = {"aromatics": (1, 100), "sulfur": (0.01, 0.7)}
# What a cross-check adds to a file is no certificate's word.
_OWN_RESULTS = ("net_heat_d3338", "net_heat_d4529")


def find_candidates(survey: Survey) -> list[InputColumn]:
    named = [
        InputColumn(index, _as_named(role, survey.columns[index], role in survey.options.overruled))
        for role, index in survey.named.items()
        if role in INPUT_OF or role == "reported"
    ]
    return [_with_unit(taken, survey) for taken in _by_header(survey) + named]


def _by_header(survey: Survey) -> list[InputColumn]:
    settled = {INPUT_OF.get(role, role) for role in survey.options.columns}
    screened = "method gap" in survey.headers
    found = [
        InputColumn(index, column.heading)
        for index, column in enumerate(survey.columns)
        if (column.heading.input or column.heading.role == "reported") and column.heading.limit < 2
        if index not in survey.named.values() and not (screened and column.name in _OWN_RESULTS)
    ]
    found = [taken for taken in found if taken.input not in settled]
    if not settled.union(taken.input for taken in found).issuperset(POINTS):
        found = [taken for taken in found if not taken.heading.bare]
    plainly = {
        taken.input for taken in found if not (taken.heading.vague or taken.heading.doubtful)
    }
    return [
        taken
        for taken in found
        if not taken.heading.vague or (taken.input not in plainly and _may_be(taken, survey))
    ]


def _may_be(taken: InputColumn, survey: Survey) -> bool:
    """A method's number says what was measured, whatever unit the values turn out to be in."""
    return survey.bears_out(taken) or (
        bool(taken.heading.methods) and not survey.holds_words(taken.index)
    )


def _as_named(role: str, column: Column, overruled: bool) -> Heading:
    """A plain name such as `density` still heeds a header that says 20 °C, °F or D6379."""
    topic = role if f"quantity.{role}" in lists_under("quantity") else INPUT_OF[role]
    heading = column.heading
    if (heading.input or heading.role) != INPUT_OF.get(role, role):
        heading = describe(topic, fold(column.name), fold(column.context))
    if (overruled or role not in FORMS) and role != "reported":
        unit = heading.unit if heading.unit in SHIFTS[role] else None
        refused = heading.obstacle if heading.obstacle in (Obstacle.BY_MASS, *_OF_UNITS) else None
        if role == "density_observed" and heading.temperature is None:
            return Heading(
                role, unit, heading.methods, refused or Obstacle.NO_TEMPERATURE, timeless=True
            )
        degrees = heading.temperature if role == "density_observed" else None
        return Heading(role, unit, heading.methods, refused, temperature=degrees)
    settles = topic == "aromatics" and heading.obstacle not in (Obstacle.BY_MASS, *_OF_UNITS)
    if settles or (heading.obstacle == Obstacle.NO_TEMPERATURE and heading.role == "density"):
        heading = replace(heading, obstacle=None)
    return replace(heading, bare=False, limit=0, vague=False, leftover="")


def _with_unit(taken: InputColumn, survey: Survey) -> InputColumn:
    heading, given = taken.heading, survey.options.unit
    text = (
        given.get(taken.form) or given.get(taken.input) or given.get(TEST_OF.get(taken.input, ""))
    )
    text = text or _share_by_size(taken, survey)
    if not text:
        # "Mass fraction of sulfur" may as well head a column of mg/kg.
        said = f"{survey.headers[taken.index]} {fold(survey.columns[taken.index].context)}"
        in_words = heading.unit in (None, "% by mass", "% by volume")
        return replace(
            taken,
            unit_stated=not in_words
            or bool(split_units(said)[0] & {"%"} and taken.input not in TEMPERATURES),
        )
    units = split_units(fold(text))[0]
    for role in (taken.form, *(FORMS[taken.input] if taken.input in TEMPERATURES else ())):
        if units and units <= (MEGAJOULES_IN if role == "reported" else SHIFTS[role]).keys():
            obstacle = None if heading.obstacle in _OF_UNITS else heading.obstacle
            heading = replace(heading, role=role, unit=max(units), obstacle=obstacle)
            return replace(taken, heading=heading, unit_stated=True)
    raise NetheatError(
        Message("{name} cannot be given in {unit}", name=taken.form, unit=quoted(text))
    )


def _share_by_size(taken: InputColumn, survey: Survey) -> str | None:
    """A "volume fraction" of 17.2 is in %, and one of 0.172 is not. Sulfur may leave it open."""
    units = split_units(survey.headers[taken.index])[0] - {"% by mass", "% by volume"}
    if taken.input not in _IN_PER_CENT or units != {"fraction or %"}:
        return None
    values = [value for value in survey.values(taken) if value]
    low, high = _IN_PER_CENT[taken.input]
    if values and low < max(values) <= high:
        return "%"
    in_thousandths = any(round(value, 2) != value for value in values)
    return "fraction" if taken.input == "aromatics" and in_thousandths else None


def share_scale(inputs: list[InputColumn], survey: Survey) -> list[InputColumn]:
    """One distillation has one scale: after "10 %, °F", "50 %" is in °F, but t50 is not."""
    points = [taken for taken in inputs if taken.input in POINTS]
    if {taken.heading.unit for taken in points} != {"F", None}:
        return inputs
    return [
        replace(taken, heading=replace(taken.heading, role=f"{taken.form}_f"), unit_stated=True)
        if taken.form in POINTS and survey.columns[taken.index].name != taken.form
        else taken
        for taken in inputs
    ]
