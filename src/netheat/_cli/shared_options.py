"""The options that several commands have."""

from collections.abc import Sequence
from typing import Any

import click

from netheat._cli.framework import option, options
from netheat._errors import NetheatError
from netheat._i18n import Message, quoted
from netheat._screening.estimate import METHOD_CHOICES, UNIT_SYSTEMS
from netheat._screening.limits import DECISION_RULES
from netheat._screening.options import ROUNDING_CHOICES

Values = dict[str, Any]

rounding = option(
    "--rounding",
    words=Message("The rule for ties. By default half up."),
    choices=ROUNDING_CHOICES,
    default="half-up",
)
as_json = option("--json", "as_json", words=Message("Print JSON, for programs."), is_flag=True)

computing = options(
    option(
        "--method",
        words=Message("By default D3338 where its inputs are there, and D4529 otherwise."),
        choices=METHOD_CHOICES,
        default="auto",
    ),
    option(
        "--units",
        words=Message("By default API gravity with °F gives Btu/lb, and anything else MJ/kg."),
        choices=UNIT_SYSTEMS,
        default="auto",
    ),
    rounding,
    option(
        "--spec",
        words=Message(
            "The limit: a number in MJ/kg, an id from `netheat specs`, or your own limit file."
        ),
        metavar="X|ID|FILE",
    ),
    option(
        "--uncertainty",
        words=Message(
            "The expanded uncertainty U: R derives it from the reproducibility; a number is your "
            "own, in MJ/kg."
        ),
        metavar="R|X",
    ),
    option(
        "--decision-rule",
        words=Message(
            "With guarded, a result within U of the limit passes or fails conditionally. By "
            "default the limit's own rule, or simple."
        ),
        choices=list(DECISION_RULES),
    ),
)
with_sources = option(
    "--with-sources",
    words=Message("Also give the place of each value that was used: from_density and so on."),
    is_flag=True,
)
energy = options(
    option(
        "--energy", words=Message("Also give the energy density, in MJ/L at 15 °C."), is_flag=True
    ),
    option(
        "--quantity",
        words=Message("The column of delivered volumes or masses; adds the energy in GJ."),
        metavar="HEADER",
    ),
    option(
        "--cost",
        words=Message("The column of each delivery's total cost; adds the cost per GJ."),
        metavar="HEADER",
    ),
)


def pairs(name: str, texts: Sequence[str]) -> dict[str, str]:
    """Of a key that comes again the last value counts, as for an option, but never in silence."""
    found: dict[str, str] = {}
    for text in texts:
        key, equals, value = (part.strip() for part in text.partition("="))
        if not (equals and key):
            raise NetheatError(
                Message("{name} takes NAME=VALUE, not {text}", name=name, text=quoted(text))
            )
        plain = key.lower().replace("-", "_")
        if found.get(plain, value) != value:
            click.get_current_context().obj.notice(
                Message(
                    "{name} takes one value: {last} is used, and not {dropped}",
                    name=f"{name} {key}",
                    last=quoted(value),
                    dropped=quoted(found[plain]),
                )
            )
        found[plain] = value
    return found
