"""netheat verify: a test report, or the whole register."""

from pathlib import Path
from typing import Any

import click

from netheat._cli import document_options
from netheat._cli import shared_options as shared
from netheat._cli.console import Console
from netheat._cli.framework import Command, language, option
from netheat._cli.register import register_option
from netheat._errors import NetheatError
from netheat._i18n import Message
from netheat._jobs import verify as job
from netheat._reports.letterhead import Letterhead
from netheat._reports.register.listing import check_blocks
from netheat._store.lab import load_lab
from netheat._store.settings import Store


@click.command(
    cls=Command,
    words=Message("Check that a test report is the one issued, stands, and recomputes."),
    usage="FILE",
    example="netheat verify 17.pdf",
)
@click.argument("file", required=False)
@option(
    "--all",
    "whole",
    words=Message("Recompute every record: the check after an upgrade."),
    is_flag=True,
)
@option(
    "-o", "--output", words=Message("With --all, a record to sign: .pdf or .docx."), metavar="OUT"
)
@register_option
@shared.as_json
@document_options.signing
@language("ru+en")
@click.pass_obj
def verify(console: Console, /, file: str | None, whole: bool, path: Path, **values: Any) -> int:
    if whole == bool(file) or (values["output"] and not whole):
        raise NetheatError(Message("name one file, or else give --all; -o goes with --all"))
    if not file:
        return _verify_all(console, path, values)
    finding = job.verify(path, Path(file))
    if values["as_json"]:
        console.say_json(finding.plain(console.translate))
    else:
        for line in finding.told():
            console.say(line)
    return finding.exit_status


def _verify_all(console: Console, path: Path, values: shared.Values) -> int:
    output, letterhead = values["output"] and Path(values["output"]), None
    if output:
        lab = load_lab(values["lab"]) if values["lab"] else Store().lab()
        letterhead = Letterhead(lab, values["number"], document_options.issue_date(values["date"]))
    with console.progress() as progress:
        outcome = job.verify_all(path, progress, output, letterhead, console.document_lang)
    console.tell(outcome)
    if values["as_json"]:
        console.say_json(outcome.plain(console.translate))
    else:
        console.say_blocks(check_blocks(outcome.count, outcome.failures, outcome.faults))
    if output:
        console.note(Message("Written: {names}", names=str(output)))
    return outcome.status
