"""netheat report: a test report to sign."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from netheat._cli import document_options, reading_options
from netheat._cli import shared_options as shared
from netheat._cli.console import Console
from netheat._cli.framework import Command, language, option, options
from netheat._files.output import names_folder
from netheat._i18n import Message, joined, located
from netheat._jobs import report as job
from netheat._jobs.inputs import Source, open_sources
from netheat._reports.document import Grid, Paragraph
from netheat._reports.protocol.paperwork import Line, Paperwork
from netheat._reports.render.write import DOCUMENT_FORMATS
from netheat._screening.sources import source_rows
from netheat._store.lab import SIGNATORY_KEYS, load_lab

report_options = options(
    option(
        "--format",
        words=Message("The format for a folder. By default PDF."),
        choices=DOCUMENT_FORMATS,
    ),
    option(
        "--sample",
        words=Message("Report only this sample: its name, or its place as #3. Can be repeated."),
        metavar="NAME",
        multiple=True,
    ),
    option(
        "--explain",
        words=Message("Show where each input stands in the file, and the working step by step."),
        is_flag=True,
    ),
    document_options.reporting,
    shared.computing,
    reading_options.reading,
    language("ru+en"),
)


@click.command(
    cls=Command,
    words=Message("Write a test report for the samples in a file."),
    usage="FILE -o OUT",
    example="netheat report journal.xlsx -o protocol.pdf --lab lab.toml --number 118 --lang ru",
)
@click.argument("file")
@option(
    "-o",
    "--output",
    words=Message("A .pdf or .docx file, or a folder/ for one report a sample."),
    metavar="OUT",
    required=True,
)
@report_options
@click.pass_obj
def report(console: Console, /, **values: Any) -> int:
    with open_sources([values["file"]], values["sheet"]) as sources, console.progress() as progress:
        outcome = job.report(request_of(values, console, sources), progress)
    console.tell(outcome)
    for sample in (each for each in outcome.samples if each.sources):
        name, (header, *rows) = (
            sample.details.get("sample", f"#{sample.place}"),
            source_rows(sample.sources),
        )
        title = Paragraph(located(Message("Sample"), name), "heading")
        console.say_blocks([title, Grid(header, rows, [1] * 4, "llll")])
    if written := outcome.written:
        names = joined([*map(str, written[:3]), *["…"] * (len(written) > 3)])
        console.note(Message("Written: {names}", names=names))
    return outcome.status


def request_of(
    values: shared.Values, console: Console, sources: Sequence[Source]
) -> job.ReportRequest:
    """`values` are those of `report_options`, and the output."""
    chosen = reading_options.screening_options(values, console.translate)
    return job.ReportRequest(chosen, paperwork_of(values, console), sources, values["sample"])


def _line(text: str) -> Line:
    label, equals, rest = text.partition("=")
    return (label.strip(), rest.strip()) if equals else ("", text.strip())


def paperwork_of(values: shared.Values, console: Console) -> Paperwork:
    details = {role: values[role] for role in document_options.DETAIL_OPTIONS if values[role]}
    folder_format = values.get("format") or ("docx" if values["template"] else "pdf")
    return Paperwork(
        Path(values["output"]),
        console.document_lang,
        folder_format if names_folder(values["output"]) else None,
        load_lab(values["lab"]),
        values["number"],
        document_options.issue_date(values["date"]),
        values["edition"],
        values["explain"],
        values["replaces"],
        details,
        shared.pairs("--test-method", values["test_method"]),
        [
            name.strip().replace("-", "_")
            for names in values["customer_data"]
            for name in names.split(",")
        ],
        values["heat_unit"],
        values["sample_name"],
        Path(values["template"]) if values["template"] else None,
        {key: values[key] for key in SIGNATORY_KEYS if values[key]},
        [_line(text) for text in values["detail"] if text.strip()],
    )
