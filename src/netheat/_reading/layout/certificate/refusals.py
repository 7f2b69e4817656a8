"""Refuses a certificate whose results cannot be told from what stands beside them."""

from itertools import chain

from netheat._errors import NetheatError
from netheat._i18n import Message, joined, located, quoted
from netheat._notices import line
from netheat._questions import Question
from netheat._reading import ceilings
from netheat._reading.formats.grid import Sheet
from netheat._reading.layout.certificate.cells import position_of
from netheat._reading.layout.certificate.results_table import ResultsTable
from netheat._reading.layout.certificate.search import Certificate
from netheat._reading.layout.samples_in_rows import filled
from netheat._reading.ragged import ragged_row

_NO_RESULTS = Message("there is no column of results; call the column of measured values Result")
_UNREAD = Message("the table that starts here cannot be read; put it in a file or sheet of its own")


def too_long(most: int) -> NetheatError:
    return NetheatError(
        Message(
            "the samples seem to be in columns, but there are more than {most} rows; "
            "give one sample a row, with one column for each input",
            most=most,
        )
    )


def check(certificate: Certificate, sheet: Sheet) -> None:
    if len(certificate.unread) > ceilings.MOST_PROPERTIES:
        raise too_long(ceilings.MOST_PROPERTIES)
    if certificate.unread:
        row, _ = position_of(chain(*certificate.unread))
        raise NetheatError(located(line(sheet.lines[row]), _UNREAD))
    for table in certificate.tables:
        if sheet.delimited and table.rows_of_inputs:
            _refuse_ragged(table, sheet)
        if not table.samples:
            cause = Message(
                "there is no column of results; these hold limits or remarks: {names}. "
                "Call the column of measured values Result",
                names=joined(map(quoted, table.set_aside)),
            )
            raise NetheatError(Question("no-results", cause if table.set_aside else _NO_RESULTS))


def _refuse_ragged(table: ResultsTable, sheet: Sheet) -> None:
    """A cell too many or too few would hand one sample's value to its neighbour."""
    rows = [position_of(table.grid[at])[0] for at in table.rows_of_inputs]
    header = [sheet.grid[position_of(table.grid[at])[0]] for at in table.header_rows]
    header = header or [sheet.grid[rows[0]]]
    width, trailing = max(map(len, header)), len({len(sheet.grid[at]) for at in rows}) == 1
    for at in rows:
        count, last = len(sheet.grid[at]), filled(sheet.grid[at])[-1]
        if not (filled(header[0])[-1] < count <= width or (trailing and last < width < count)):
            raise NetheatError(located(line(sheet.lines[at]), ragged_row(count, width)))
