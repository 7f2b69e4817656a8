"""netheat report: a test report to sign."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from netheat._cli import shared_options as shared
from netheat._cli.console import Console
from netheat._cli.framework import Command, language, option
from netheat._cli.narration import Narrator
from netheat._errors import NetheatError
from netheat._files.os_errors import blamed_on
from netheat._files.output import names_folder, refuse_to_replace
from netheat._i18n import Message, joined
from netheat._jobs.stream import Job
from netheat._notices import Notices
from netheat._reading.sources import Source, readable
from netheat._reading.table import ReadOptions
from netheat._reports.lab import load_lab
from netheat._reports.protocol.publish import Request, publish
from netheat._reports.render.write import DOCUMENT_FORMATS
from netheat._screening.collect import DETAILS, collect_samples
from netheat._screening.sample import Sample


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
@option(
    "--format",
    words=Message("The format for a folder. By default PDF."),
    choices=DOCUMENT_FORMATS,
    default="pdf",
)
@option(
    "--sample",
    words=Message("Report only this sample: its name, or its place as #3."),
    metavar="NAME",
)
@option("--explain", words=Message("Show the working, step by step."), is_flag=True)
@shared.reporting
@shared.computing
@shared.reading
@language("ru+en")
@click.pass_obj
def report(console: Console, /, **values: Any) -> int:
    options = shared.screening_options(values, console.translate)
    request = _request(values, console)
    if len(values["sheet"]) > 1:
        raise NetheatError(Message("a report is made from one sheet; give --sheet once"))
    read = ReadOptions(
        encoding=values["encoding"],
        expected_headers=tuple(options.column_map.columns.values()),
        decimal_mark=console.translate.decimal_mark,
    )
    with readable(values["file"]) as path, console.progress() as progress:
        refuse_to_replace(request.output, [path, *shared.settings_files(values)])
        job = Job(Source(values["file"], path, next(iter(values["sheet"]), None)), read, options)
        screener, narrator = job.open(), Narrator(console, progress)
        narrator.opened(job, screener)
        notices = screener.opening_notices()
        with blamed_on(job.source.name):
            samples = collect_samples(screener, values["sample"], notices)
        written = publish(samples, request, options.limits is not None, notices, progress)
    console.notice(*notices.messages())
    console.note(
        Message(
            "Written: {names}", names=joined([*map(str, written[:3]), *["…"] * (len(written) > 3)])
        )
    )
    return int(any(sample.net_heat is None or sample.passes is False for sample in samples))


def write_sample(sample: Sample, values: shared.Values, console: Console) -> None:
    """The report of `netheat calc -o`."""
    request, notices = _request({**values, "format": "pdf"}, console), Notices()
    refuse_to_replace(request.output, shared.settings_files(values))
    publish([replace(sample)], request, sample.limit is not None, notices)
    console.notice(*notices.messages())


def _request(values: shared.Values, console: Console) -> Request:
    return Request(
        Path(values["output"]),
        console.document_lang,
        values["format"] if names_folder(values["output"]) else None,
        load_lab(values["lab"]),
        values["number"],
        shared.issue_date(values["date"]),
        values["edition"],
        values["explain"],
        values["replaces"],
        {role: values[role] for role in DETAILS if values[role]},
        shared.pairs("--test-method", values["test_method"]),
        [
            name.strip().replace("-", "_")
            for names in values["customer_data"]
            for name in names.split(",")
        ],
    )
