"""The options that several commands have."""

import datetime
from collections.abc import Sequence
from typing import Any

from netheat._cli.framework import option, options
from netheat._errors import NetheatError
from netheat._i18n import Message, Translator, quoted
from netheat._reading.meaning.dates import read_date
from netheat._reading.options import DATE_ORDERS, DECIMAL_MARKS
from netheat._screening.estimate import METHOD_CHOICES, UNIT_SYSTEMS
from netheat._screening.options import CHOICES, ROUNDING_CHOICES, Options, choose_options

Values = dict[str, Any]

rounding = option(
    "--rounding",
    words=Message("The rule for ties. By default half up."),
    choices=ROUNDING_CHOICES,
    default="half-up",
)
as_json = option("--json", "as_json", words=Message("Print JSON, for programs."), is_flag=True)
encoding = option(
    "--encoding",
    words=Message("The encoding of a text file, if it is not found by itself."),
    metavar="NAME",
)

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
        words=Message("The limit: an id from `netheat specs`, or your own limit file."),
        metavar="ID|FILE",
    ),
)

reading = options(
    option(
        "--spec-column",
        words=Message("The column that names each row's fuel, for a mixed fleet."),
        metavar="HEADER",
    ),
    option(
        "--sheet",
        words=Message("The sheet to read, by name or number."),
        metavar="NAME",
        multiple=True,
    ),
    option(
        "--column",
        words=Message(
            "The column for an input or a detail; with no header, leave it out. Can be repeated."
        ),
        metavar="NAME=HEADER",
        multiple=True,
    ),
    option(
        "--unit",
        words=Message("The unit of a column, such as sulfur=ppm. Can be repeated."),
        metavar="NAME=UNIT",
        multiple=True,
    ),
    option("--column-map", words=Message("A TOML file that keeps such choices."), metavar="FILE"),
    option(
        "--density-at",
        words=Message("The temperature, °C, of a density whose header gives none."),
        choices=("15", "20"),
    ),
    option(
        "--decimal",
        words=Message("The decimal mark, where 1,000 could be one or a thousand."),
        choices=list(DECIMAL_MARKS),
    ),
    option(
        "--date-order", words=Message("How to read a date such as 01/02/2026."), choices=DATE_ORDERS
    ),
    encoding,
)

signing = options(
    option(
        "--lab",
        words=Message("The lab profile; `netheat lab` writes one to start from."),
        metavar="FILE",
    ),
    option("--number", words=Message("The document's number."), metavar="N"),
    option(
        "--date", words=Message("The date of issue, as 2026-03-05 or 05.03.2026."), metavar="DATE"
    ),
)

reporting = options(
    signing,
    option(
        "--edition",
        words=Message("The edition to cite, from `netheat conformance list`; one for each method."),
        metavar="ID",
        multiple=True,
    ),
    option(
        "--replaces", words=Message("The number of the report that this one replaces."), metavar="N"
    ),
    option("--customer", words=Message("Customer"), metavar="TEXT"),
    option("--fuel", words=Message("Fuel"), metavar="TEXT"),
    option("--batch", words=Message("Batch"), metavar="TEXT"),
    option("--sampled", words=Message("Date of sampling"), metavar="DATE"),
    option("--received", words=Message("Date of receipt"), metavar="DATE"),
    option("--tested", words=Message("Date of test"), metavar="DATE"),
    option(
        "--test-method",
        words=Message("How an input was measured, such as density=D4052. Can be repeated."),
        metavar="NAME=METHOD",
        multiple=True,
    ),
    option(
        "--customer-data",
        words=Message("An input that the customer supplied. Can be repeated."),
        metavar="NAME",
        multiple=True,
    ),
)


def pairs(name: str, texts: Sequence[str]) -> dict[str, str]:
    found = {}
    for text in texts:
        key, equals, value = text.partition("=")
        if not equals:
            raise NetheatError(
                Message("{name} takes NAME=VALUE, not {text}", name=name, text=quoted(text))
            )
        found[key.strip().lower().replace("-", "_")] = value.strip()
    return found


def issue_date(text: str | None) -> datetime.date | None:
    date = read_date(text) if text else None
    if text and date is None:
        raise NetheatError(
            Message(
                "--date {text} is not a date; write 2026-03-05 or 05.03.2026", text=quoted(text)
            )
        )
    return date


def screening_options(values: Values, translate: Translator) -> Options:
    """The options of a command that bear on reading and computing."""
    chosen = {name: values[name] for name in CHOICES if name in values}
    for name, flag in (("columns", "column"), ("unit", "unit")):
        chosen[name] = pairs(f"--{flag}", values.get(flag, ()))
    if values.get("density_at"):
        chosen["density_at"] = int(values["density_at"])
    return choose_options(translate, **chosen)
