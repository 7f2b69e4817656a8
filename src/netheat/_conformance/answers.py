"""Reads a lab's answers from an exported file."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path

from netheat._conformance.cases import LATEST_SUITE, OUTPUTS, Case, suite
from netheat._conformance.fit import NOISE, Answer
from netheat._conformance.variants import as_measured
from netheat._errors import NetheatError, message_of, unknown
from netheat._i18n import Message, located, quoted
from netheat._methods.catalog import INPUT_OF
from netheat._methods.constants import BTU_LB
from netheat._notices import Notices, line
from netheat._reading.cells.cell import is_empty, parse_number
from netheat._reading.options import ReadOptions
from netheat._reading.ragged import ragged_row
from netheat._reading.resolve.survey import find_column
from netheat._reading.sources import open_tables
from netheat._reading.table import Table, as_text

Row = dict[str, str]
_NO_VOLUMETRIC = Message("D3338 has no volumetric value; answer_volumetric is not graded here")
_ABSURD = 10**12


@dataclass
class AnswerSheet:
    notices: Notices
    suite: int = 1
    answers: dict[str, Answer] = field(default_factory=dict)  # by case, where something is given
    texts: dict[str, Row] = field(default_factory=dict)  # the same, as typed
    own: list[Case] | None = None  # the lab's own samples, instead of a suite
    ungraded: list[Message] = field(default_factory=list)


def read_answers(path: Path, options: ReadOptions) -> AnswerSheet:
    table = open_tables(path, replace(options, headers=("id", "answer")))[0]
    sheet, seen = AnswerSheet(table.notices), set[str]()
    for number, row in _rows(table):
        name = row["id"].strip().lower()
        if name not in suite() and not any(map(parse_number, row.values())):
            table.notices.skipped(list(row.values()), number)
            continue
        try:
            _take(sheet, _case_named(name, seen), row, number)
        except NetheatError as error:
            raise NetheatError(located(line(number), message_of(error))) from None
        seen.add(name)
    return sheet


def _take(sheet: AnswerSheet, case: Case, row: Row, number: int) -> None:
    # Without its column, the suite still shows in the cases that only it has.
    sheet.suite = max(sheet.suite, _suite_of(row), case.suite)
    given = {key: row[name] for name, key in OUTPUTS.items() if not is_empty(row.get(name, ""))}
    if case.method == "d3338" and given.pop("volumetric", ""):
        sheet.notices.add(_NO_VOLUMETRIC, [number])
    if given:
        marks = _check_inputs(case, row)
        values = {key: value_of(text, case, key, marks) for key, text in given.items()}
        sheet.answers[case.id], sheet.texts[case.id] = Answer(case, values), given


def _rows(table: Table) -> Iterator[tuple[int, Row]]:
    names = [column.name.strip().lower() for column in table.columns]
    places = {name: names.index(name) for name in (*OUTPUTS, "suite", *INPUT_OF) if name in names}
    places = {name: find_column(table.columns, name) for name in ("id", "answer")} | places
    for load in table.batches():
        batch = load()
        columns = {name: as_text(batch.column(at)).fill_null("") for name, at in places.items()}
        for index, number in enumerate(batch.lines.tolist()):
            row = {name: column[index] for name, column in columns.items()}
            count = 0 if batch.ragged is None else int(batch.ragged[index])
            # A row that only lacks its last cell, the answer, is unanswered.
            if count and (count > table.width or row["answer"]):
                raise NetheatError(located(line(number), ragged_row(count, table.width)))
            yield number, row


def _case_named(name: str, seen: set[str]) -> Case:
    if name not in suite():
        raise NetheatError(
            unknown(Message("unknown case {name}", name=quoted(name)), name, suite())
        )
    if name in seen:
        raise NetheatError(Message("case {name} is here twice; keep one", name=quoted(name)))
    return suite()[name]


def _suite_of(row: Row) -> int:
    text = row.get("suite", "").strip() or "1"
    number = parse_number(text)
    if number is None or number.readings[0] not in range(1, LATEST_SUITE + 1):
        raise NetheatError(
            Message(
                "suite {name} is not one that this netheat has; leave that column as it was "
                "exported, and grade with the same or a later release",
                name=quoted(text),
            )
        )
    return int(number.readings[0])


def _check_inputs(case: Case, row: Row) -> set[str]:
    """They may be as stated, or as the standard measures them. Gives their decimal marks."""
    marks = set()
    for name in [name for name in case.inputs if name in row]:
        found, stated = parse_number(row[name]), Fraction(case.inputs[name])
        allowed = [stated, *as_measured(case, name, stated)]
        if not (found and any(abs(Fraction(found.readings[0]) - x) <= NOISE for x in allowed)):
            raise NetheatError(
                Message(
                    "{name} is {found}, but the case has {stated}; export the cases again, and "
                    "leave the inputs as they are",
                    name=name,
                    found=quoted(row[name]),
                    stated=quoted(case.inputs[name]),
                )
            )
        marks |= {found.mark} & set(row[name])
    return marks


def value_of(text: str, case: Case, output: str, decimal_marks: set[str]) -> Fraction | None:
    """18,663 Btu/lb is eighteen thousand, unless the row has that mark before its decimals."""
    number = parse_number(text)
    if number is None and text.startswith("="):  # no fault of the calculator's
        raise NetheatError(
            Message("a formula has no stored value; recalculate the workbook, and save it")
        )
    if number is None or number.censored or abs(number.readings[-1]) > _ABSURD:
        return None
    # The reader knows no volumetric unit, so a text that has one is no number either.
    if not number.units <= ({case.formula.unit} if output != "volumetric" else set()):
        return None
    grouped = case.formula.unit == BTU_LB and number.mark not in decimal_marks
    return Fraction(number.readings[-1 if grouped else 0])
