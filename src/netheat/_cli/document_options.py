"""The options of the commands that write a document to sign."""

import datetime

from netheat._cli.framework import option, options
from netheat._errors import NetheatError, check_choice
from netheat._i18n import Message, quoted
from netheat._reading.cells.dates import DATES, read_date
from netheat._reading.words.details import DETAIL_LABELS
from netheat._reading.words.tokens import fold
from netheat._reading.words.units import split_units
from netheat._store.lab import HEAT_UNITS, SIGNATORY_KEYS

# The options of the other three names choose a sample, and number and date the report.
DETAIL_OPTIONS = [role for role in DETAIL_LABELS if role not in ("sample", "number", "date")]


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _heat_unit(text: str) -> str:
    """In any case, and in either language."""
    unit = next(iter(split_units(fold(text))[0]), text)
    check_choice("--heat-unit", unit, HEAT_UNITS)
    return unit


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
    option(
        "--template",
        words=Message("Fill the lab's own Word form; `netheat lab -o form.docx` writes one."),
        metavar="FORM.docx",
    ),
    option(
        "--heat-unit",
        words=Message("The unit of SI results and norms. By default the profile's, or MJ/kg."),
        metavar="|".join(HEAT_UNITS),
        callback=lambda context, parameter, text: text and _heat_unit(text),
    ),
    option("--sample-name", words=Message("A name for a sample that has none."), metavar="NAME"),
    *(
        option(_flag(role), words=DETAIL_LABELS[role], metavar="DATE" if role in DATES else "TEXT")
        for role in DETAIL_OPTIONS
    ),
    option(
        "--detail",
        words=Message("A line of the lab's own. Can be repeated."),
        metavar="LABEL=TEXT",
        multiple=True,
    ),
    *(option(_flag(key), words=label, metavar="TEXT") for key, label in SIGNATORY_KEYS.items()),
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


def issue_date(text: str | None) -> datetime.date | None:
    date = read_date(text) if text else None
    if text and date is None:
        raise NetheatError(
            Message(
                "--date {text} is not a date; write 2026-03-05 or 05.03.2026", text=quoted(text)
            )
        )
    return date
