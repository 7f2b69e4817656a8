"""netheat calc: one sample."""

from decimal import Decimal
from typing import Any

import click
import numpy as np

from netheat._cli import shared_options as shared
from netheat._cli.console import Console
from netheat._cli.framework import Command, language, option, options
from netheat._errors import NetheatError
from netheat._i18n import Message, joined
from netheat._methods.catalog import INPUT_OF, LABELS, OWN_UNIT, UNITS
from netheat._methods.flags import flag_names
from netheat._reading.meaning.cells import CAUSES, Notation, read_cell
from netheat._reading.meaning.reading import Reading
from netheat._reports.document import Paragraph
from netheat._reports.protocol.result_text import result_lines
from netheat._reports.protocol.working import working
from netheat._screening.estimate import SLOTS, estimate
from netheat._screening.limits import choose_limits
from netheat._screening.options import check_choices
from netheat._screening.problems import Problem, find_problems
from netheat._screening.sample import Sample, sample_at
from netheat._screening.verdict import judge


def _flag(form: str) -> str:
    return "--" + form.replace("_", "-")


@click.command(
    cls=Command,
    words=Message("Calculate one sample. Numbers take a decimal comma or point."),
    example="netheat calc --aromatics 12,5 --density 805 --t10 203 --t50 233 --t90 245",
)
@options(
    *(
        option(_flag(form), words=joined([LABELS[form], UNITS[form]]), metavar="X")
        for form in INPUT_OF
    )
)
@shared.computing
@option("--explain", words=Message("Show the working, step by step."), is_flag=True)
@shared.as_json
@option("-o", "--output", words=Message("Also write a test report: .pdf or .docx."), metavar="FILE")
@option("--sample", words=Message("Sample"), metavar="NAME")
@shared.reporting
@language("ru+en")
@click.pass_obj
def calc(console: Console, /, **values: Any) -> int:
    sample = _calculate(values, console)
    if values["output"] and sample.net_heat is not None:
        from netheat._cli.report import write_sample

        write_sample(sample, values, console)
    if values["as_json"]:
        columns = _as_columns(sample, console)
        if values["explain"] and sample.net_heat is not None:
            columns["working"] = [console.translate(step.text) for step in working(sample)]
        console.say_json(columns)
    elif sample.net_heat is None:
        console.note(Message("There is no result: {text}", text=sample.problem))
    else:
        steps = (
            [Paragraph(Message("Working"), "heading"), *working(sample)]
            if values["explain"]
            else []
        )
        console.say_blocks([*map(Paragraph, result_lines(sample)), *steps])
    return int(sample.net_heat is None or sample.passes is False)


def _calculate(values: shared.Values, console: Console) -> Sample:
    check_choices(values["method"], values["units"], values["rounding"])
    forms = [form for form in INPUT_OF if values[form] is not None]
    names, texts = [_flag(form) for form in forms], [values[form] for form in forms]
    cells = [read_cell(values[form], form, OWN_UNIT[form], Notation()) for form in forms]
    for column, cell in enumerate(cells):
        if cell.fault:
            raise NetheatError(
                Problem(np.ones(1, bool), (column,), CAUSES[cell.fault]).message(
                    names, [texts[column]]
                )
            )
        if cell.remark:
            console.notice(cell.remark)
    readings = [Reading.of_cells(cell.form, column, [cell]) for column, cell in enumerate(cells)]
    estimates = estimate(readings, 1, values["method"], values["units"], values["rounding"])

    missing = [
        name
        for name, rows in estimates.needed.items()
        if rows[0] and np.isnan(estimates.inputs[SLOTS[name][0]][0])
    ]
    if missing := [name for name in missing if name != "sulfur"]:
        raise NetheatError(
            Message(
                "missing: {names}. D3338 needs --aromatics, --density, --t10, --t50 and --t90; "
                "D4529 needs --aniline-point and --density",
                names=joined(map(_flag, missing)),
            )
        )
    for name, cell, used in zip(names, cells, estimates.used, strict=True):
        if cell.value is not None and not used[0]:
            console.notice(Message("not used: {reason}", reason=name))
    limits = choose_limits(values["spec"], False)
    if limits:
        judge(estimates, limits, np.array([limits.position("")]))

    sample = sample_at(estimates, 0, dict(enumerate(cells)), {})
    problems = [
        each.message(names, [texts[column] for column in each.columns])
        for each in find_problems(estimates, names)
    ]
    sample.problem = joined(problems, ". ") if problems else None
    sample.limit = limits.default if limits else None
    for caution in sample.limit.cautions() if sample.limit else ():
        console.notice(caution)
    return sample


def _as_columns(sample: Sample, console: Console) -> dict[str, object]:
    def number(value: Decimal | None) -> float | None:
        return None if value is None else float(value) if sample.formula.places else int(value)

    columns: dict[str, object] = {
        "method": sample.formula.method,
        "net_heat": number(sample.net_heat),
        "sulfur_free": number(sample.sulfur_free),
        "volumetric": number(sample.volumetric),
        "unit": None if sample.net_heat is None else sample.formula.unit,
        "flags": flag_names(sample.flags),
        "problem": console.translate(sample.problem) if sample.problem else None,
    }
    if sample.limit:
        margin = sample.net_heat and sample.net_heat - sample.limit.least(sample.formula.unit)
        columns |= {
            "verdict": {True: "pass", False: "fail", None: None}[sample.passes],
            "margin": number(margin),
        }
    return columns
