"""netheat screen: every row of one file or many."""

import glob
import sys
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import click

from netheat._cli import shared_options as shared
from netheat._cli.console import Console
from netheat._cli.framework import Command, language, option
from netheat._cli.narration import Narrator
from netheat._errors import NetheatError
from netheat._files.output import names_folder, refuse_to_replace, whole_file
from netheat._i18n import Message, Translator, joined, located
from netheat._jobs.delivery import Destination, run
from netheat._jobs.stream import Job
from netheat._reading.sources import Source, readable
from netheat._reading.table import ReadOptions
from netheat._screening.totals.fleet import FleetOptions
from netheat._writing.formats import WRITERS, format_of


@click.command(
    cls=Command,
    words=Message(
        "Calculate every row of CSV, TSV, xlsx, xls, ods, Parquet or JSON Lines "
        "files; - is standard input."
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
@option("--summary", words=Message("Write a summary page."), metavar="OUT.html")
@option(
    "--group-by",
    words=Message("The column to group the summary page by, such as the supplier."),
    metavar="HEADER",
)
@option(
    "--date-order", words=Message("How to read a date such as 01/02/2026."), choices=("dmy", "mdy")
)
@shared.reading
@option(
    "--scheduler",
    words=Message("Spread the files over this Dask scheduler; `local` starts one."),
    metavar="ADDRESS",
)
@language()
@click.pass_obj
def screen(console: Console, /, **values: Any) -> int:
    options, destination = shared.screening_options(values, console.translate), _destination(values)
    summary = Path(values["summary"]) if values["summary"] else None
    if summary:
        format_of(summary, ("html", "htm"))
    elif values["group_by"]:
        raise NetheatError(Message("--group-by shapes the summary page; add --summary fleet.html"))
    for_people = destination.format in ("csv", "tsv", "table")
    read = ReadOptions(
        encoding=values["encoding"],
        expected_headers=tuple(options.column_map.columns.values()),
        decimal_mark=Translator(console.lang).decimal_mark if for_people else ".",
    )
    fleet = FleetOptions(values["group_by"], values["date_order"]) if summary else None

    with ExitStack() as stack:
        sources = _sources(values["files"], values["sheet"], stack)
        inputs = [source.path for source in sources] + shared.settings_files(values)
        if destination.path and not destination.is_folder:
            refuse_to_replace(destination.path, inputs)
        if summary:
            refuse_to_replace(summary, [*inputs, destination.path])
        page = stack.enter_context(whole_file(summary)) if summary else None
        spread = None
        if values["scheduler"]:
            from netheat._jobs.cluster import connect

            spread = stack.enter_context(connect(values["scheduler"]))
        with console.progress() as progress:
            narrator = Narrator(console, progress, many=len(sources) > 1)
            outcome = run(
                [Job(source, read, options, fleet) for source in sources],
                destination,
                narrator,
                spread,
            )
        if page:
            from netheat._reports.summary.page import summary_page

            page.write(
                summary_page(
                    outcome, options, [source.name for source in sources], values["group_by"]
                ).encode(errors="replace")
            )

    sys.stdout.flush()
    narrator.tell()
    console.note(
        joined(
            [*(located(label, count) for label, count in outcome.tally.shown_counts()), ""], ". "
        )
    )
    for line in outcome.tally.spread_lines():
        console.note(line)
    return 0 if outcome.tally.all_is_well else 1


def _destination(values: shared.Values) -> Destination:
    output, name = values["output"], values["format"]
    if output in (None, "-"):
        if name in ("xlsx", "parquet") and sys.stdout.isatty():
            raise NetheatError(
                Message("this format cannot be shown on a terminal; name a file with -o")
            )
        return Destination(None, name or ("table" if sys.stdout.isatty() else "csv"))
    if name == "table":
        raise NetheatError(Message("--format table is for the terminal; drop it, or drop -o"))
    if names_folder(output):
        return Destination(Path(output), name or "csv", is_folder=True)
    path = Path(output)
    is_device = path.exists() and not path.is_file()
    return Destination(path, name or ("csv" if is_device else format_of(path)))


def _sources(names: Sequence[str], sheets: Sequence[str], stack: ExitStack) -> list[Source]:
    """Windows shells leave a pattern to the program. Excel's lock files, ~$name, are not data."""
    expanded = []
    for name in names:
        matches = [] if Path(name).exists() else sorted(glob.glob(name, recursive=True))  # noqa: PTH207
        expanded += [
            each
            for each in matches
            if Path(each).is_file() and not Path(each).name.startswith("~$")
        ] or [name]
    paths = {name: stack.enter_context(readable(name)) for name in dict.fromkeys(expanded)}
    return [
        Source(f"{name} [{sheet}]" if len(sheets) > 1 else name, path, sheet)
        for name, path in paths.items()
        for sheet in list[str | None](sheets) or [None]
    ]
