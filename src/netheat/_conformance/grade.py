"""Marks a lab's answers to the exported cases."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

from netheat._conformance.cases import Case, answerable
from netheat._conformance.diagnose import NOISE, Cause, diagnose
from netheat._errors import NetheatError, unknown
from netheat._i18n import Message, located, quoted
from netheat._methods.catalog import INPUT_OF
from netheat._methods.constants import BTU_LB
from netheat._methods.editions import editions
from netheat._notices import Notices, line
from netheat._reading.layout.samples_in_columns import ragged_row
from netheat._reading.meaning.binding import find_column
from netheat._reading.meaning.cells import is_empty, parse_number
from netheat._reading.options import ReadOptions
from netheat._reading.sources import open_tables
from netheat._reading.table import Table, as_text


@dataclass(frozen=True)
class Mark:
    case: Case
    given: str
    value: Fraction | None  # None if it is no number
    expected: str

    @property
    def right(self) -> bool:
        return self.value is not None and abs(self.value - Fraction(self.expected)) <= NOISE


@dataclass(frozen=True)
class Grade:
    marks: list[Mark]
    unanswered: int
    causes: dict[tuple[str, str], list[Cause]]  # by method and unit
    rounding: str
    notices: Notices

    @property
    def wrong(self) -> list[Mark]:
        return [mark for mark in self.marks if not mark.right]

    def by_formula(self) -> dict[tuple[str, str], list[Mark]]:
        groups: dict[tuple[str, str], list[Mark]] = {}
        for mark in self.marks:
            groups.setdefault((mark.case.method, mark.case.formula.unit), []).append(mark)
        return groups


def grade_file(path: Path, options: ReadOptions, rounding: str) -> Grade:
    table = open_tables(path, replace(options, headers=("id", "answer")))[0]
    cases, marks, seen = answerable(editions().values()), [], set()
    for number, row in _rows(table):
        name, given = row.pop("id").strip().lower(), row.pop("answer")
        if name not in cases and not any(map(parse_number, [given, *row.values()])):
            table.notices.skipped([name, given, *row.values()], number)
            continue
        if name not in cases:
            raise NetheatError(
                located(
                    line(number),
                    unknown(Message("unknown case {name}", name=quoted(name)), name, cases),
                )
            )
        if name in seen:
            raise NetheatError(
                located(
                    line(number), Message("case {name} is here twice; keep one", name=quoted(name))
                )
            )
        seen.add(name)
        if not is_empty(given):
            _check_inputs(cases[name], row, number)
            marks.append(
                Mark(
                    cases[name],
                    given,
                    _answer(given, cases[name]),
                    cases[name].answer(rounding) or "",
                )
            )
    if not marks:
        raise NetheatError(
            Message("there are no answers; fill the answer column with the net heat to report")
        )

    grade = Grade(marks, len(seen) - len(marks), {}, rounding, table.notices)
    for key, group in grade.by_formula().items():
        if any(mark.value is not None and not mark.right for mark in group):
            grade.causes[key] = diagnose(
                [(mark.case, mark.value) for mark in group if mark.value is not None], rounding
            )
    return grade


def _rows(table: Table) -> Iterator[tuple[int, dict[str, str]]]:
    names = [column.name.strip().lower() for column in table.columns]
    places = {name: find_column(table.columns, name) for name in ("id", "answer")}
    places |= {name: names.index(name) for name in INPUT_OF if name in names}
    for load in table.batches():
        batch = load()
        columns = {
            name: as_text(batch.frame[:, index]).fill_null("") for name, index in places.items()
        }
        for index, number in enumerate(batch.lines.tolist()):
            row = {name: column[index] for name, column in columns.items()}
            count = 0 if batch.ragged is None else int(batch.ragged[index])
            # A row that only lacks its last cell, the answer, is unanswered.
            if count and (count > table.width or row["answer"]):
                raise NetheatError(located(line(number), ragged_row(count, table.width)))
            yield number, row


def _answer(text: str, case: Case) -> Fraction | None:
    number = parse_number(text)
    if number is None or number.censored or not number.units <= {case.formula.unit}:
        return None
    return Fraction(number.readings[-1 if case.formula.unit == BTU_LB else 0])


def _check_inputs(case: Case, row: dict[str, str], number: int) -> None:
    for name, text in row.items():
        found, stated = parse_number(text), case.inputs.get(name)
        if stated is not None and not (
            found and abs(Fraction(found.readings[0]) - Fraction(stated)) <= NOISE
        ):
            cause = Message(
                "{name} is {found}, but the case has {stated}; export the cases again, and "
                "leave the inputs as they are",
                name=name,
                found=quoted(text),
                stated=quoted(stated),
            )
            raise NetheatError(located(line(number), cause))
