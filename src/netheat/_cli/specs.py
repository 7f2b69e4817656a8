"""netheat specs: the built-in limits."""

import click

from netheat._cli import shared_options as shared
from netheat._cli.console import Console
from netheat._cli.framework import Command, language, option
from netheat._cli.templates import write_template
from netheat._files.settings import described
from netheat._i18n import Message, Translator
from netheat._reports.document import Grid, Paragraph
from netheat._screening.limits import LIMIT_KEYS, LIMITS_FORMAT, STANDINGS, built_in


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
        write_template(_template(console.translate).encode(), output, console)
    elif as_json:
        console.say_json(
            [
                {key: getattr(each, key) for key in LIMIT_KEYS}
                | {"minimum": str(each.minimum), "minimum_btu": str(each.minimum_btu)}
                for each in built_in()
            ]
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
    values = {
        "id": '"own"',
        "minimum": "0",
        "names": "[]",
        "standing": '"own"',
        "other_methods": "#true",
        "minimum_btu": "#18400",
        "decision_rule": '#"guarded"',
    }
    title = Message("Limits for netheat. Repeat the [[limit]] section for each fuel.")
    head = [f"# {translate(title)}", f"format = {LIMITS_FORMAT}", "", "[[limit]]"]
    return "\n".join([*head, *described(LIMIT_KEYS, values, translate), ""])
