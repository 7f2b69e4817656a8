"""netheat screen: every row of one file or many."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from netheat._cli import reading_options
from netheat._cli import shared_options as shared
from netheat._cli.console import Console
from netheat._cli.framework import Command, language, option
from netheat._errors import NetheatError
from netheat._files.output import names_folder
from netheat._i18n import Message, joined, located
from netheat._jobs import screen as job
from netheat._jobs.delivery import Destination
from netheat._jobs.inputs import open_sources
from netheat._writing.console_text import aligned
from netheat._writing.formats import WRITERS, format_of

if TYPE_CHECKING:
    from netheat._reports.summary.summary import Summary

_LINES_SHOWN = 20


@click.command(
    cls=Command,
    words=Message(
        "Calculate every row of files or folders: workbooks, text, documents, Parquet or JSON; "
        "- is standard input."
    ),
    usage="FILE...",
    example="netheat screen journal.xlsx -o results.xlsx --spec jet-a1 --summary fleet.html",
)
@click.argument("files", nargs=-1, required=True, metavar="FILE")
@option(
    "-o",
    "--output",
    words=Message(
        "A .csv, .tsv, .xlsx, .parquet or .jsonl file, or a folder/ for one output an input."
    ),
    metavar="OUT",
)
@option(
    "--format",
    words=Message(
        "The format for a folder or standard output. By default CSV, or a table on a terminal."
    ),
    choices=list(WRITERS),
)
@shared.computing
@option(
    "--cross-check",
    words=Message("Also compute both methods, and the gap between them."),
    is_flag=True,
)
@option(
    "--with-inputs",
    words=Message("Also give the inputs as they were used: used_density and so on."),
    is_flag=True,
)
@shared.with_sources
@shared.energy
@option(
    "--summary",
    words=Message("Write a summary with the findings: a .html page, or .json for programs."),
    metavar="OUT.html",
)
@option(
    "--group-by",
    words=Message(
        "The column to give findings and a scorecard by, such as the supplier. Can be repeated."
    ),
    metavar="HEADER",
    multiple=True,
)
@reading_options.reading
@option(
    "--scheduler",
    words=Message("Spread the files over this Dask scheduler; `local` starts one."),
    metavar="ADDRESS",
)
@option(
    "--keep-going", words=Message("List the files that are refused, and do the rest."), is_flag=True
)
@language()
@click.pass_obj
def screen(console: Console, /, **values: Any) -> int:
    options, destination = (
        reading_options.screening_options(values, console.translate),
        _destination(values),
    )
    summary = Path(values["summary"]) if values["summary"] else None
    with (
        open_sources(values["files"], values["sheet"], [destination.path, summary]) as sources,
        console.progress() as progress,
    ):
        request = job.ScreenRequest(
            sources,
            options,
            destination,
            summary,
            values["group_by"],
            values["scheduler"],
            values["keep_going"],
            spread=True,
        )
        outcome = job.screen(request, progress)
    console.tell(outcome)
    for refusal in outcome.refused:
        console.note(Message("Left out: {text}", text=refusal))
    console.note(
        joined(
            [*(located(label, count) for label, count in outcome.totals.tally.shown_counts()), ""],
            ". ",
        )
    )
    for line in outcome.totals.tally.spread_lines():
        console.note(line)
    if outcome.summary:
        _tell_summary(console, outcome.summary, asked=request.wants_summary)
    return outcome.status


def _tell_summary(console: Console, summary: "Summary", *, asked: bool) -> None:
    if summary.options.energy and summary.totals.tally.histograms:
        from netheat._reports.summary.ranking import ranking

        columns, note = ranking(summary, _LINES_SHOWN)
        shown = ([each.title, *map(each.shown, range(len(each.cells)))] for each in columns)
        texts = [
            ["—" if cell is None else console.translate(cell) for cell in each] for each in shown
        ]
        for row in aligned([list(row) for row in zip(*texts, strict=True)]):
            console.note(f"  {row}")
        console.note(note)
    for line in summary.calorimeter():
        console.note(line)
    if sentences := summary.sentences(_LINES_SHOWN):
        console.note(joined([Message("Findings"), ""], ":"))
    for sentence in sentences:
        console.note(joined(["-", sentence], " "))
    for line in summary.closing() if sentences or asked else ():
        console.note(line)


def _destination(values: shared.Values) -> Destination:
    output, name = values["output"], values["format"]
    if output in (None, "-"):
        if name in ("xlsx", "parquet") and sys.stdout.isatty():
            raise NetheatError(
                Message("this format cannot be shown on a terminal; name a file with -o")
            )
        return Destination(
            name or ("table" if sys.stdout.isatty() else "csv"), stream=sys.stdout.buffer
        )
    if name == "table":
        raise NetheatError(Message("--format table is for the terminal; drop it, or drop -o"))
    if names_folder(output):
        return Destination(name or "csv", Path(output), is_folder=True)
    path = Path(output)
    is_device = path.exists() and not path.is_file()
    return Destination(name or ("csv" if is_device else format_of(path)), path)
