"""netheat lab: a lab profile or a form to start from."""

import click

from netheat._cli.console import Console
from netheat._cli.framework import Command, language, option
from netheat._cli.templates import write_template
from netheat._i18n import Message
from netheat._store.lab import lab_template


@click.command(
    cls=Command,
    words=Message("Write a commented lab profile, or a Word form, to start from."),
    example="netheat lab -o lab.toml",
)
@option(
    "-o",
    "--output",
    words=Message("The file to write: .docx for a form. By default lab.toml."),
    metavar="FILE",
    default="lab.toml",
)
@language()
@click.pass_obj
def lab(console: Console, output: str) -> None:
    if output.lower().endswith(".docx"):
        from netheat._reports.protocol.starter_form import starter_form

        write_template(starter_form(console.lang), output, console)
    else:
        write_template(lab_template(console.translate).encode(), output, console)
