"""netheat specs: the built-in limits."""

import click

from netheat._cli import shared_options as shared
from netheat._cli.console import Console
from netheat._cli.framework import Command, language, option
from netheat._cli.templates import write_template
from netheat._files.settings import FORMAT
from netheat._i18n import Message, Translator
from netheat._reports.document import Grid, Paragraph
from netheat._screening.limits import STANDINGS, built_in


@click.command(
    cls=Command,
    words=Message("List the built-in limits for --spec."),
    example="netheat specs -o limits.toml",
)
@option(
    "-o", "--output", words=Message("Write a commented limit file to start from."), metavar="FILE"
)
@shared.as_json
@language()
@click.pass_obj
def specs(console: Console, output: str | None, as_json: bool) -> None:
    if output:
        write_template(_template(console.translate), output, console)
    elif as_json:
        numbers = [
            {"minimum": str(each.minimum), "minimum_btu": str(each.minimum_btu)}
            for each in built_in()
        ]
        console.say_json(
            [vars(each) | texts for each, texts in zip(built_in(), numbers, strict=True)]
        )
    else:
        header = [
            "ID",
            Message("Fuel"),
            Message("Document"),
            Message("At least, MJ/kg"),
            Message("Standing"),
        ]
        rows = [
            [
                each.id,
                each.names[0],
                each.document + " *" * each.other_methods,
                each.minimum,
                STANDINGS[each.standing],
            ]
            for each in built_in()
        ]
        notes = [
            Message(
                "We hold none of these documents. Check a limit before you rely on it; -o "
                "writes a file for your own."
            ),
            Message(
                "* Taken to name other methods for net heat: a verdict is a screening result only."
            ),
        ]
        console.say_blocks([Grid(header, rows, [1] * 5, "lllrl"), *map(Paragraph, notes)])


def _template(translate: Translator) -> str:
    entries = {
        'id = "own"': Message("A short name."),
        'document = ""': Message("The document that sets the limit, as a report should cite it."),
        "minimum = 0": Message(
            "The least net heat, MJ/kg, with the digits that the document prints."
        ),
        "names = []": Message("Other spellings of the fuel, for --spec-column."),
        "other_methods = false": Message("true if the document names other methods for net heat."),
        "# minimum_btu = 18400": Message("Only if the document states its own limit in Btu/lb."),
    }
    title = Message("Limits for netheat. Repeat the [[limit]] section for each fuel.")
    lines = [
        f"# {translate(title)}",
        f"format = {FORMAT}",
        "",
        "[[limit]]",
    ]
    for line, comment in entries.items():
        lines += [f"# {translate(comment)}", line]
    return "\n".join([*lines, ""])
