"""The preview job: the first rows of a file, and what each column is taken for."""

from dataclasses import dataclass, field, replace

from netheat._errors import NetheatError, message_of
from netheat._files.os_errors import blamed_on
from netheat._i18n import Message
from netheat._jobs.inputs import Source
from netheat._reading.table import Table, as_text
from netheat._screening.options import Options
from netheat._screening.screener import Screener

_ROWS = 5


@dataclass
class Shown:
    """One table. Tables with the same headings are shown once."""

    part: str
    names: list[str]
    rows: list[tuple[str, ...]]
    transposed: bool
    roles: dict[int, str] = field(default_factory=dict)  # by column, as `columns` takes them


@dataclass
class Preview:
    tables: list[Shown] = field(default_factory=list)
    refusal: Message | None = None  # the last table is then the one that was refused


def preview(source: Source, options: Options) -> Preview:
    found = Preview()
    options = replace(options, reading=source.reading or options.reading)
    try:
        with blamed_on(source.name):
            for table in source.tables(options.reading):
                names = [column.name for column in table.columns]
                if all(names != each.names for each in found.tables):
                    found.tables.append(
                        Shown(
                            table.part,
                            names,
                            _head(table, options.translate.decimal_mark),
                            table.transposed,
                        )
                    )
                    # If the table is refused, what its headings say is all that is known.
                    headed = enumerate(column.heading.role for column in table.columns)
                    found.tables[-1].roles = {at: role for at, role in headed if role}
                    found.tables[-1].roles = _roles(Screener(table, options))
    except NetheatError as error:
        found.refusal = message_of(error)
    return found


def _head(table: Table, mark: str) -> list[tuple[str, ...]]:
    def seen(cell: str) -> str:
        return table.shown(cell).replace(".", mark) if cell in table.literal else cell[:80]

    columns = (map(seen, as_text(column).fill_null("")) for column in table.head.head(100))
    return [row for row in zip(*columns, strict=True) if sum(map(bool, row)) > 1][:_ROWS]


def _roles(screener: Screener) -> dict[int, str]:
    binding = screener.binding
    roles = {index: role for role, index in reversed(binding.others.items())}
    return roles | {each.index: each.form for each in (*binding.inputs, binding.reported) if each}
