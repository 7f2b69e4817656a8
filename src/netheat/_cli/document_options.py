"""The options of the commands that write a document to sign."""

import datetime

from netheat._cli.framework import option, options
from netheat._errors import NetheatError
from netheat._i18n import Message, quoted
from netheat._reading.meaning.dates import read_date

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


def issue_date(text: str | None) -> datetime.date | None:
    date = read_date(text) if text else None
    if text and date is None:
        raise NetheatError(
            Message(
                "--date {text} is not a date; write 2026-03-05 or 05.03.2026", text=quoted(text)
            )
        )
    return date
