"""The calc job: one sample, typed in."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from netheat._i18n import Message, joined
from netheat._jobs.outcome import Outcome, Status
from netheat._methods.catalog import GLOSSARY, INPUT_OF, METHODS, OWN_UNIT, missing_inputs
from netheat._questions import Setting
from netheat._reading.cells.cell import CAUSES, Cell, Notation, is_empty, read_cell
from netheat._reading.cells.reading import Reading
from netheat._reading.cells.temperatures import read_temperature
from netheat._screening.estimate import estimate
from netheat._screening.options import Options
from netheat._screening.problems import Problem, find_problems
from netheat._screening.sample import Sample, doubts_at, sample_at
from netheat._screening.suspect import Examiner
from netheat._screening.verdict import judge


@dataclass(frozen=True)
class CalcRequest:
    inputs: Mapping[str, str]  # by form, as typed
    options: Options


@dataclass(kw_only=True)
class CalcOutcome(Outcome):
    sample: Sample
    faults: dict[str, Message]  # by form, why its value cannot be used
    refusal: Message | None  # with Status.REFUSED: an input is unreadable or missing


def calc(request: CalcRequest) -> CalcOutcome:
    """Faulty inputs come back in the outcome, so that a form can show each beside its field."""
    options, limits = request.options, request.options.limits
    given = [name for name in GLOSSARY if not is_empty(request.inputs.get(name, ""))]
    names, texts = [_named(name, options) for name in given], [request.inputs[n] for n in given]
    forms = [name for name in given if name in INPUT_OF]
    cells = [read_cell(request.inputs[form], form, OWN_UNIT[form], Notation()) for form in forms]
    readings = _readings(cells, texts[len(forms) :])
    estimates = estimate(readings, 1, options.method, options.units, options.rounding)
    doubts = Examiner().examine(estimates)
    verdicts = (
        judge(estimates, limits, np.array([limits.position("")]), options) if limits else None
    )
    sample = sample_at(estimates, verdicts, 0, texts, {}, str, options.uncertainty)
    sample.doubts = doubts_at(estimates, doubts, 0)

    def worded(problems: list[Problem]) -> Message | None:
        each = (one.message(names, [texts[at] for at in one.columns]) for one in problems)
        return joined(each, ". ") if problems else None

    problems = find_problems(estimates, names)
    unreadable = [
        Problem(np.ones(1, bool), (column,), CAUSES[cell.fault])
        for column, cell in enumerate(cells)
        if cell.fault
    ]
    sample.problem = worded(problems)
    refusal = worded(unreadable) or _unpaired(given, cells, options) or _missing(forms, options)
    unused = [name for name, rows in zip(names, estimates.used, strict=False) if not rows[0]]
    return CalcOutcome(
        status=Status.REFUSED if refusal else Status.of_samples([sample]),
        notices=[
            *(doubt.cause for doubt in doubts),
            *(cell.remark for cell in cells if cell.remark),
            *(Message("not used: {reason}", reason=name) for name in unused),
            *(sample.limit.cautions(options.decision_rule) if sample.limit else ()),
        ],
        sample=sample,
        faults={given[at]: each.cause for each in problems + unreadable for at in each.columns},
        refusal=refusal,
    )


def _readings(cells: list[Cell], temperature: list[str]) -> list[Reading]:
    """An observed density's temperature, if one is typed, comes after the cells."""
    readings = [Reading.of_cells(cell.form, column, [cell]) for column, cell in enumerate(cells)]
    degrees = read_temperature("".join(temperature))
    for reading in readings:
        if reading.form == "density_observed":
            reading.observed_at(np.nan if degrees is None else degrees)
            reading.beside = (len(cells),) * len(temperature)
    return readings


def _named(form: str, options: Options) -> str:
    """An input as the door calls it."""
    return options.translate.spell(Setting(form, True)) or form


def _unpaired(given: list[str], cells: list[Cell], options: Options) -> Message | None:
    bare = any(cell.form == "density_observed" and cell.temperature is None for cell in cells)
    if bare == ("density_temperature" in given):
        return None
    return Message(
        "{first} and {second} go together",
        first=_named("density_observed", options),
        second=_named("density_temperature", options),
    )


def _missing(forms: list[str], options: Options) -> Message | None:
    def listed(names: Iterable[str]) -> Message:
        return joined(_named(name, options) for name in names)

    missing = missing_inputs({INPUT_OF[form] for form in forms}, options.method)
    if not missing:
        return None
    return Message(
        "missing: {names}. D3338 needs {d3338}; D4529 needs {d4529}",
        names=listed(missing),
        **{name: listed(METHODS[name].routes[0]) for name in ("d3338", "d4529")},
    )
