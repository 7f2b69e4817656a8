"""netheat conformance: list, run, diff, export, grade and kit."""

from pathlib import Path
from typing import Any

import click

from netheat._cli import document_options, reading_options
from netheat._cli import shared_options as shared
from netheat._cli.console import Console
from netheat._cli.framework import Command, Decorator, Group, help_text, language, option, options
from netheat._errors import NetheatError
from netheat._i18n import Message
from netheat._jobs import conformance as job
from netheat._jobs.inputs import Source, readable
from netheat._reports.letterhead import Letterhead
from netheat._reports.validation.data import in_words
from netheat._screening.estimate import METHOD_CHOICES
from netheat._store.lab import load_lab

_editions = option(
    "--edition", words=Message("Only this edition. Can be repeated."), metavar="ID", multiple=True
)
_VALIDATION = Message("Also write a validation record: .pdf or .docx.")


def _record(words: Message) -> Decorator:
    output = option("-o", "--output", words=words, metavar="FILE")
    return options(output, document_options.signing, shared.as_json, language("ru+en"))


@click.group(
    cls=Group,
    words=Message(
        "Check this program, or your own calculator, against the editions of the standards."
    ),
    usage="COMMAND",
    invoke_without_command=True,
)
@language()
@click.pass_context
def conformance(ctx: click.Context) -> None:
    if ctx.invoked_subcommand is None:
        ctx.obj.say(help_text(ctx))


@conformance.command("list", cls=Command, words=Message("List the editions."))
@shared.as_json
@language()
@click.pass_obj
def list_editions(console: Console, as_json: bool) -> None:
    _show(console, job.list_editions(), as_json)


@conformance.command(
    cls=Command, words=Message("Put the installed kernel through every edition's cases.")
)
@_editions
@_record(_VALIDATION)
@click.pass_obj
def run(console: Console, /, **values: Any) -> int:
    request = job.RunRequest(values["edition"], _record_of(values, console))
    return _show(console, job.run(request), values["as_json"])


@conformance.command(
    cls=Command,
    words=Message("Show what differs between two editions, and whether a result can."),
    usage="ID ID",
    example="netheat conformance diff gost-34240-2017 st-rk-astm-d4529-2011",
)
@click.argument("first", metavar="ID")
@click.argument("second", metavar="ID")
@_record(Message("Also write the comparison as a document: .pdf or .docx."))
@click.pass_obj
def diff(console: Console, /, **values: Any) -> None:
    outcome = job.diff(values["first"], values["second"], _record_of(values, console))
    _show(console, outcome, values["as_json"])


@conformance.command(
    cls=Command,
    words=Message("Write the cases, with an empty answer column for your own calculator."),
    usage="-o FILE",
    example="netheat conformance export -o cases.xlsx",
)
@option("-o", "--output", words=Message("An .xlsx or .csv file."), metavar="FILE", required=True)
@_editions
@language()
@click.pass_obj
def export(console: Console, /, **values: Any) -> None:
    request = job.ExportRequest(Path(values["output"]), console.lang, values["edition"])
    console.note(
        Message(
            "Cases written: {count}. Put the net heat to report in the answer column, and run "
            "`netheat conformance grade`.",
            count=job.export(request).data["cases"],
        )
    )


@conformance.command(
    cls=Command,
    words=Message("Mark your calculator's answers, and name the likely cause of wrong ones."),
    usage="FILE",
    example="netheat conformance grade cases.xlsx -o validation.pdf",
)
@click.argument("file")
@option(
    "--own",
    words=Message("FILE holds your own samples, in any form that `netheat screen` reads."),
    is_flag=True,
)
@option(
    "--answer",
    words=Message("With --own: the column of your results. By default answer."),
    metavar="HEADER",
    default="answer",
)
@option(
    "--method",
    words=Message("By default D3338 where its inputs are there, and D4529 otherwise."),
    choices=METHOD_CHOICES,
    default="auto",
)
@reading_options.reading
@shared.rounding
@option("--strict", words=Message("Fail the permitted variants too."), is_flag=True)
@option(
    "--no-hplc",
    words=Message("Declare that you never use aromatics by HPLC, and leave those cases out."),
    is_flag=True,
)
@option("--calculator", words=Message("The name and version of what is validated."), metavar="TEXT")
@option("--calculator-file", words=Message("Its file, whose SHA-256 is recorded."), metavar="FILE")
@_record(_VALIDATION)
@click.pass_obj
def grade(console: Console, /, **values: Any) -> int:
    file = values["calculator_file"]
    own = reading_options.screening_options(values, console.translate) if values["own"] else None
    if len(values["sheet"]) > 1:
        raise NetheatError(Message("{name} takes one value here", name="--sheet"))
    with readable(values["file"]) as path:
        request = job.GradeRequest(
            Source(values["file"], path, next(iter(values["sheet"]), None)),
            values["encoding"],
            values["rounding"],
            _record_of(values, console),
            values["strict"],
            values["no_hplc"],
            values["calculator"],
            Source(file, Path(file)) if file else None,
            own,
            values["answer"],
        )
        return _show(console, job.grade(request), values["as_json"])


@conformance.command(
    cls=Command,
    words=Message("Write a workbook with live formulas, and SQL, that give netheat's digits."),
    usage="-o OUT/",
    example="netheat conformance kit -o kit/",
)
@option("-o", "--output", words=Message("The folder."), metavar="OUT/", required=True)
@language()
@click.pass_obj
def kit(console: Console, output: str) -> None:
    written = job.kit(Path(output), console.lang).written
    console.note(Message("Written: {names}", names=", ".join(map(str, written))))


def _record_of(values: shared.Values, console: Console) -> job.Record | None:
    if not values["output"]:
        return None
    date = document_options.issue_date(values["date"])
    letterhead = Letterhead(load_lab(values["lab"]), values["number"], date)
    return job.Record(Path(values["output"]), console.document_lang, letterhead)


def _show(console: Console, outcome: job.ConformanceOutcome, as_json: bool) -> int:
    console.tell(outcome)
    for path in outcome.written:
        console.note(Message("Written: {names}", names=str(path)))
    if as_json:
        console.say_json(in_words(outcome.data, console.translate))
    else:
        console.say_blocks(outcome.blocks)
    return outcome.status
