"""The options that several commands have."""

from collections.abc import Sequence
from typing import Any

from netheat._cli.framework import option, options
from netheat._errors import NetheatError
from netheat._i18n import Message, quoted
from netheat._screening.estimate import METHOD_CHOICES, UNIT_SYSTEMS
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
)


def labelled(name: str, texts: Sequence[str]) -> dict[str, str]:
    found = {}
    for text in texts:
        key, equals, value = text.partition("=")
        if not (equals and key.strip()):
            raise NetheatError(
                Message("{name} takes NAME=VALUE, not {text}", name=name, text=quoted(text))
            )
        found[key.strip()] = value.strip()
    return found


def pairs(name: str, texts: Sequence[str]) -> dict[str, str]:
    return {key.lower().replace("-", "_"): value for key, value in labelled(name, texts).items()}
