"""netheat calc: one sample."""

import json
import sys
from dataclasses import replace
from typing import Any

import click

from netheat._cli import document_options, reading_options
from netheat._cli import shared_options as shared
from netheat._cli.console import Console
from netheat._cli.framework import Command, Option, language, option, options
from netheat._errors import NetheatError
from netheat._i18n import Message, Translator, joined
from netheat._jobs import calc as job
from netheat._jobs.calc_json import LONGEST_LINE, Answers
from netheat._jobs.outcome import Status
from netheat._methods.catalog import GLOSSARY, LABELS, UNITS
from netheat._questions import Setting
from netheat._reports.document import Paragraph
from netheat._reports.protocol.cited import cited_editions
from netheat._reports.protocol.result_text import result_lines
from netheat._reports.protocol.working import working
from netheat._store.lab import load_lab

_BY_LINES = "\0"  # no argument can hold it


class _Calc(Command):
    """--batch with a text names the fuel's batch in a report, and alone it asks for lines."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        batch = next(each for each in self.params if each.name == "batch")
        assert isinstance(batch, Option)
        batch.metavar = "[TEXT]"
        batch.words = Message(
            "Alone: answer each line of standard input, a JSON object of inputs, with a line of "
            "JSON. With a text: the fuel's batch."
        )

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        names = {name for each in self.get_params(ctx) for name in each.opts}
        following = [*(arg.partition("=")[0] in names for arg in args[1:]), True]
        spelt = [
            f"--batch={_BY_LINES}" if arg == "--batch" and alone else arg
            for arg, alone in zip(args, following, strict=False)
        ]
        return super().parse_args(ctx, spelt)


def _flag(form: str) -> str:
    return "--" + form.replace("_", "-")


@click.command(
    cls=_Calc,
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
    editions = cited_editions(values["edition"], console.lang)
    answers = Answers(options, editions, values["explain"], values["heat_unit"])
    if values["batch"] == _BY_LINES:
        if others := [*map(_flag, typed), *["--output"] * bool(values["output"])]:
            raise NetheatError(
                Message(
                    "--batch takes its inputs from the lines, and writes no report; drop {names}",
                    names=joined(others),
                )
            )
        return _answer_lines(answers)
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
        console.say_json(answers.of(outcome))
    elif sample.net_heat is None:
        console.note(Message("There is no result: {text}", text=sample.problem))
    else:
        steps = (
            [Paragraph(Message("Working"), "heading"), *working(shown)] if values["explain"] else []
        )
        console.say_blocks([*map(Paragraph, result_lines(sample, values["heat_unit"])), *steps])
    return outcome.status


def _answer_lines(answers: Answers) -> Status:
    """Nothing goes to standard error, where a caller that does not read it would block us."""
    by_key = Translator(answers.options.lang, spell=_as_key)
    answers = replace(answers, options=replace(answers.options, translate=by_key))
    worst = Status.WELL
    while line := sys.stdin.buffer.readline(LONGEST_LINE + 1):
        rest = line
        while len(rest) > LONGEST_LINE and not rest.endswith(b"\n"):
            rest = sys.stdin.buffer.readline(LONGEST_LINE + 1)
        answer, status = answers.to_line(line)
        # In ASCII, which is right in whatever code page the caller reads.
        print(json.dumps(answer, allow_nan=False), flush=True)
        worst = max(worst, status)
    return worst


def _as_key(setting: Setting) -> str | None:
    return setting.name if setting.name in GLOSSARY else None
