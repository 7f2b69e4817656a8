"""The options that say how to read a file."""

from netheat._cli.framework import option, options
from netheat._cli.shared_options import Values, pairs
from netheat._i18n import Message, Translator
from netheat._reading.options import DATE_ORDERS, DECIMAL_MARKS, RETESTS
from netheat._screening.options import CHOICES, Options, choose_options

encoding = option(
    "--encoding",
    words=Message("The encoding of a text file, if it is not found by itself."),
    metavar="NAME",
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
        metavar="T",
    ),
    option(
        "--decimal",
        words=Message("The decimal mark, where 1,000 could be one or a thousand."),
        choices=list(DECIMAL_MARKS),
    ),
    option(
        "--date-order", words=Message("How to read a date such as 01/02/2026."), choices=DATE_ORDERS
    ),
    option(
        "--missing",
        words=Message("A text or number that means “not tested”, such as -999. Can be repeated."),
        metavar="TEXT",
        multiple=True,
    ),
    option(
        "--retest",
        words=Message("Which result counts, where a table has several for one sample and test."),
        choices=RETESTS,
    ),
    option(
        "--status",
        words=Message("Whether results with this status or remark count. Can be repeated."),
        metavar="TEXT=keep|drop",
        multiple=True,
    ),
    encoding,
)


def screening_options(values: Values, translate: Translator) -> Options:
    """The options of a command that bear on reading and computing."""
    chosen = {name: values[name] for name in CHOICES if name in values}
    for name, flag in (("columns", "column"), ("unit", "unit"), ("status", "status")):
        chosen[name] = pairs(f"--{flag}", values.get(flag, ()))
    chosen["density_at"] = values.get("density_at") or None
    return choose_options(translate, **chosen)
