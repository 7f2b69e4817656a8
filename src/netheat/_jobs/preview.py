"""The preview job: the first rows of a file's tables, and what each column is taken for."""

from dataclasses import dataclass, field, replace

from netheat._errors import NetheatError, message_of
from netheat._files.os_errors import explained
from netheat._i18n import Message, joined, located, quoted
from netheat._jobs.inputs import Source
from netheat._questions import Question, questions_in
from netheat._reading.resolve.shown import Fields
from netheat._reading.table import Table, as_text
from netheat._screening.options import Options
from netheat._screening.screener import Screener

_ROWS = 5


@dataclass
class Shown:
    """One table. Its messages do not name it."""

    part: str
    names: list[str]
    references: list[str]  # what `columns` finds each by
    rows: list[tuple[str, ...]]
    transposed: bool
    roles: dict[int, str] = field(default_factory=dict)  # by column, as `columns` takes them
    refusal: Message | None = None
    asked: list[Question] = field(default_factory=list)  # in notices on its first batch
    unusable: list[Message] = field(default_factory=list)  # there, the causes that have answers

    def column(self, reference: str) -> int | None:
        for names in (self.references, self.names, [f"#{at + 1}" for at in range(len(self.names))]):
            if reference in names:
                return names.index(reference)
        return None


@dataclass
class Preview:
    tables: list[Shown] = field(default_factory=list)
    refusal: Message | None = None  # of the whole file


def preview(source: Source, options: Options) -> Preview:
    try:
        with explained(None):
            tables = source.read(options.reading)
            return Preview([_shown(table, replace(options, reading=own)) for table, own in tables])
    except NetheatError as error:
        return Preview(refusal=message_of(error))


def _as_headed(table: Table, options: Options) -> Shown:
    columns = list(enumerate(table.columns))
    return Shown(
        table.part,
        [each.name for each in table.columns],
        [each.name if each.header is None else f"#{at + 1}" for at, each in columns],
        _head(table, options.translate.decimal_mark),
        table.transposed,
        {at: each.heading.role for at, each in columns if each.heading.role},
    )


def _shown(table: Table, options: Options) -> Shown:
    try:
        screener = Screener(table, options)
        first = screener.screen(next(screener.table.batches())())
    except NetheatError as error:  # what its headings say is then all that is known
        shown = _as_headed(Fields(table, options.reading).table, options)
        return replace(shown, refusal=message_of(error))
    shown = replace(_as_headed(screener.table, options), roles=_roles(screener))
    # A command computes with a doubtful column, and flags the rows. Here someone can be asked.
    used = (each.cause for each in first.doubts if each.rows.any())
    shown.refusal = next((each for each in used if each in screener.binding.doubts.values()), None)
    notices = (*screener.opening_notices().messages(), *first.notices.messages())
    shown.asked = [question for each in notices for question in questions_in(each)]
    shown.unusable = [
        located(joined(quoted(shown.names[at]) for at in each.columns), each.cause)
        for each in first.problems
        if each.columns and isinstance(each.cause, Question)
    ]
    return shown


def _head(table: Table, mark: str) -> list[tuple[str, ...]]:
    def seen(cell: str) -> str:
        return table.shown(cell).replace(".", mark) if cell in table.literal else cell[:80]

    columns = (map(seen, as_text(column).fill_null("")) for column in table.head.head(100))
    return [row for row in zip(*columns, strict=True) if sum(map(bool, row)) > 1][:_ROWS]


def _roles(screener: Screener) -> dict[int, str]:
    binding = screener.binding
    roles = {index: role for role, index in reversed(binding.others.items())}
    for taken in filter(None, (*binding.inputs, binding.reported)):
        roles |= {each.index: taken.form for each in (*taken.parallels, taken)}
        if taken.temperatures is not None:
            roles[taken.temperatures] = "density_temperature"
    return roles
