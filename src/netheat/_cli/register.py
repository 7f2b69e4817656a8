"""netheat register: test reports that are numbered and kept."""

import datetime
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from netheat._cli import shared_options as shared
from netheat._cli.console import Console
from netheat._cli.framework import Command, Group, help_text, language, option, options
from netheat._cli.report import report_options, request_of
from netheat._errors import NetheatError
from netheat._files.settings import DATE
from netheat._i18n import Message, joined, located
from netheat._jobs import register as job
from netheat._jobs.inputs import open_sources
from netheat._jobs.outcome import Outcome
from netheat._jobs.report import ReportRequest
from netheat._reading.cells.dates import read_date
from netheat._reports.document import Paragraph
from netheat._reports.register import listing

_MOST_NAMED = 3


def _year(context: click.Context, parameter: click.Parameter, text: str | None) -> int | None:
    if text and not (len(text) == 4 and text.isdecimal()):
        raise NetheatError(
            Message("{name} must be {kind}", name="--year", kind=Message("a year, as 2026"))
        )
    return int(text) if text else None


def _date(
    context: click.Context, parameter: click.Parameter, text: str | None
) -> datetime.date | None:
    if text and not read_date(text):
        raise NetheatError(Message("{name} must be {kind}", name=parameter.opts[0], kind=DATE))
    return read_date(text) if text else None


register_option = option(
    "--register",
    "path",
    words=Message(
        "The register. By default register.sqlite in the settings folder, as on the page."
    ),
    metavar="FILE",
    callback=lambda context, parameter, text: job.register_path(text),
)
_which = options(
    click.argument("which", metavar="NUMBER"),
    option(
        "--year",
        words=Message("The report's year, if its number was used in several."),
        metavar="YYYY",
        callback=_year,
    ),
    register_option,
)
_reason = option(
    "--reason", words=Message("Why; it is kept in the register."), metavar="TEXT", required=True
)
_issuing = options(
    click.argument("file"),
    option(
        "-o", "--output", words=Message("The folder for copies."), metavar="OUT/", required=True
    ),
)


@click.group(
    cls=Group,
    words=Message("Issue, amend, cancel and list numbered test reports."),
    usage="COMMAND",
    example="netheat register issue journal.xlsx -o protocols/",
    invoke_without_command=True,
)
@language()
@click.pass_context
def register(ctx: click.Context) -> None:
    if ctx.invoked_subcommand is None:
        ctx.obj.say(help_text(ctx))


@contextmanager
def _requested(values: shared.Values, console: Console) -> Iterator[ReportRequest]:
    own = job.stored_limit(values["spec"])
    values = (
        values
        | {"output": f"{job.folder_named(values['output'])}/"}
        | ({"spec": None} if own else {})
    )
    with open_sources([values["file"]], values["sheet"]) as sources:
        yield job.with_limit(request_of(values, console, sources), own)


@register.command(
    cls=Command,
    words=Message("Issue a test report for each sample that has none yet."),
    usage="FILE -o OUT/",
    example="netheat register issue journal.xlsx -o protocols/ --lang ru",
)
@_issuing
@register_option
@report_options
@click.pass_obj
def issue(console: Console, /, path: Path, **values: Any) -> int:
    with _requested(values, console) as request, console.progress() as progress:
        outcome = job.issue(path, job.with_stored_settings(request), progress)
    console.tell(outcome)
    for row in outcome.rows:
        if row.state != "same" or row.why:
            console.say(row.told())
    console.say(outcome.summary())
    _note_written(console, outcome)
    return outcome.status


@register.command(
    cls=Command,
    words=Message("Replace a test report by a new one, which says what changed and why."),
    usage="NUMBER FILE --reason TEXT -o OUT/",
    example='netheat register amend 17 journal.xlsx --reason "density mistyped" -o protocols/',
)
@_which
@_issuing
@_reason
@report_options
@click.pass_context
def amend(
    ctx: click.Context, /, which: str, reason: str, year: int | None, path: Path, **values: Any
) -> int:
    console = ctx.obj
    same_language = ctx.get_parameter_source("lang") != click.core.ParameterSource.COMMANDLINE
    kind = values["format"] or ("docx" if values["template"] else None)
    with _requested(values, console) as request:
        outcome = job.amend(
            path,
            which,
            reason,
            request,
            kind,
            year=year,
            same_language=same_language,
            whole_profile=bool(values["lab"]),
        )
    console.tell(outcome)
    console.say(outcome.rows[0].told())
    _note_written(console, outcome)
    return outcome.status


@register.command(
    cls=Command,
    words=Message("Withdraw a test report. Its number stays used."),
    usage="NUMBER --reason TEXT",
    example='netheat register cancel 17 --reason "the sample was contaminated"',
)
@_which
@_reason
@language()
@click.pass_obj
def cancel(console: Console, which: str, reason: str, year: int | None, path: Path) -> None:
    protocol = job.cancel(path, which, reason, year)
    console.say(located(listing.heading(protocol), listing.fate(protocol)))


@register.command(
    "list",
    cls=Command,
    words=Message("Show the register, or write it out for an assessor."),
    example="netheat register list --since 2026-03-01 -o register.pdf",
)
@register_option
@option(
    "--find",
    words=Message("Only those with this number, sample, customer or date."),
    metavar="TEXT",
    default="",
)
@option(
    "--since",
    words=Message("Only those issued on this day or later."),
    metavar="DATE",
    callback=_date,
)
@option(
    "--until",
    words=Message("Only those issued on this day or earlier."),
    metavar="DATE",
    callback=_date,
)
@option("-o", "--output", words=Message("A .xlsx, .pdf or .docx file."), metavar="OUT")
@shared.as_json
@language("ru+en")
@click.pass_obj
def list_(console: Console, /, path: Path, output: str | None, as_json: bool, **chosen: Any) -> int:
    outcome = job.listing(
        path,
        Path(output) if output else None,
        console.document_lang,
        *(chosen[name] for name in ("find", "since", "until")),
    )
    console.tell(outcome)
    if as_json:
        console.say_json(list(map(listing.plain, outcome.protocols)))
    elif not output:
        closing = Paragraph(listing.last_hash_line(outcome.last_hash))
        console.say_blocks([listing.table(outcome.protocols), closing])
    _note_written(console, outcome)
    return outcome.status


@register.command(
    cls=Command,
    words=Message("Write out a test report again, just as it was issued."),
    usage="NUMBER -o OUT",
    example="netheat register get 17 -o 17.pdf",
)
@_which
@option(
    "-o",
    "--output",
    words=Message("A .pdf or .docx file, or a folder/."),
    metavar="OUT",
    required=True,
)
@language()
@click.pass_obj
def get(console: Console, which: str, year: int | None, path: Path, output: str) -> None:
    outcome = job.copy_of(path, which, output, year)
    console.tell(outcome)
    _note_written(console, outcome)


@register.command(
    cls=Command,
    words=Message("Copy the whole register to one file."),
    usage="-o OUT",
    example="netheat register backup -o register-2026-03.sqlite",
)
@register_option
@option("-o", "--output", words=Message("The file to write."), metavar="OUT", required=True)
@language()
@click.pass_obj
def backup(console: Console, path: Path, output: str) -> None:
    _note_written(console, job.backup(path, Path(output)))


def _note_written(console: Console, outcome: Outcome) -> None:
    names = [
        *map(str, outcome.written[:_MOST_NAMED]),
        *["…"] * (len(outcome.written) > _MOST_NAMED),
    ]
    if names:
        console.note(Message("Written: {names}", names=joined(names)))
