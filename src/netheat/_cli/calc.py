"""netheat calc: one sample."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

import click

from netheat._cli import document_options, reading_options
from netheat._cli import shared_options as shared
from netheat._cli.console import Console
from netheat._cli.framework import Command, language, option, options
from netheat._errors import NetheatError
from netheat._i18n import Message, joined
from netheat._jobs import calc as job
from netheat._methods.catalog import GLOSSARY, LABELS, UNITS
from netheat._methods.flags import flag_names
from netheat._reports.document import Paragraph
from netheat._reports.protocol.result_text import result_lines
from netheat._reports.protocol.working import working
from netheat._screening.sample import Sample
from netheat._store.lab import load_lab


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
        for form in GLOSSARY
    )
)
@shared.computing
@option("--explain", words=Message("Show the working, step by step."), is_flag=True)
@shared.as_json
@option("-o", "--output", words=Message("Also write a test report: .pdf or .docx."), metavar="FILE")
@option("--sample", words=Message("Sample"), metavar="NAME")
@document_options.reporting
@language("ru+en")
@click.pass_obj
def calc(console: Console, /, **values: Any) -> int:
    options = reading_options.screening_options(values, console.translate)
    options = options.for_lab(load_lab(values["lab"]))
    typed = {form: values[form] for form in GLOSSARY if values[form] is not None}
    outcome = job.calc(job.CalcRequest(typed, options))
    if outcome.refusal:
        raise NetheatError(outcome.refusal)
    console.tell(outcome)
    sample = outcome.sample
    shown = replace(sample, heat_unit=values["heat_unit"] or sample.heat_unit)
    if values["output"] and sample.net_heat is not None:
        from netheat._cli.report import paperwork_of
        from netheat._jobs.report import ReportRequest, report

        named = values | {"sample_name": values["sample_name"] or values["sample"]}
        console.tell(report(ReportRequest(options, paperwork_of(named, console), typed=sample)))
    if values["as_json"]:
        columns = _as_columns(sample, options.limits is not None, console)
        if values["explain"] and sample.net_heat is not None:
            columns["working"] = [console.translate(step.text) for step in working(shown)]
        console.say_json(columns)
    elif sample.net_heat is None:
        console.note(Message("There is no result: {text}", text=sample.problem))
    else:
        steps = (
            [Paragraph(Message("Working"), "heading"), *working(shown)] if values["explain"] else []
        )
        console.say_blocks([*map(Paragraph, result_lines(sample, values["heat_unit"])), *steps])
    return outcome.status


def _as_columns(sample: Sample, judged: bool, console: Console) -> dict[str, object]:
    def number(value: Decimal | float | None) -> float | None:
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
    if judged:
        verdict = sample.verdict
        columns["verdict"] = verdict and verdict.code
        columns["margin"] = verdict and number(verdict.margin)
        caveats = verdict.limit.caveats() if verdict else []
        columns["caveats"] = [console.translate(each) for each in caveats]
    return columns
