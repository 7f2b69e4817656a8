"""The conformance jobs: list, run and compare the editions; export cases, and grade answers."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from netheat._conformance.answers import read_answers
from netheat._conformance.diff import compare
from netheat._conformance.export import export_cases
from netheat._conformance.grade import Criterion, Grade, grade_answers
from netheat._conformance.run import run_conversion, run_edition
from netheat._errors import check_choice
from netheat._files.os_errors import blamed_on, explained
from netheat._files.output import refuse_to_replace, whole_folder
from netheat._i18n import Message, Translator
from netheat._jobs.inputs import Source
from netheat._jobs.outcome import Outcome, Status
from netheat._jobs.own_answers import read_own
from netheat._methods.editions import Edition, edition, editions
from netheat._reading.options import ReadOptions
from netheat._reports.document import Block, Document
from netheat._reports.letterhead import Letterhead
from netheat._reports.render.write import write_document
from netheat._reports.validation import data
from netheat._reports.validation.comparison import (
    comparison_blocks,
    comparison_document,
    edition_blocks,
)
from netheat._reports.validation.grading import grade_blocks, grade_record
from netheat._reports.validation.record import validation_record
from netheat._reports.validation.running import run_blocks, run_record
from netheat._screening.options import ROUNDING_CHOICES, Options

_SUBJECT = Message("Subject of validation")


@dataclass(frozen=True)
class Record:
    """Where and how to write a validation record."""

    output: Path
    lang: str  # may be two languages, as ru+en
    letterhead: Letterhead = field(default_factory=Letterhead)


@dataclass(frozen=True)
class RunRequest:
    editions: Sequence[str] = ()  # by default all
    record: Record | None = None


@dataclass(frozen=True)
class ExportRequest:
    output: Path
    lang: str
    editions: Sequence[str] = ()


@dataclass(frozen=True)
class GradeRequest:
    source: Source
    encoding: str | None = None
    rounding: str = "half-up"
    record: Record | None = None
    strict: bool = False  # permitted variants fail
    no_hplc: bool = False  # the lab declares that it never uses aromatics by HPLC
    calculator: str | None = None  # its name and version
    calculator_file: Source | None = None  # only to take its SHA-256
    own: Options | None = None  # how to read a file of the lab's own samples, instead of our cases
    answer: str = "answer"  # the header of their results


@dataclass(kw_only=True)
class ConformanceOutcome(Outcome):
    blocks: Sequence[Block] = ()  # for people
    data: Any = None  # for programs; `data.in_words` makes JSON of it


def _chosen(names: Sequence[str] = ()) -> list[Edition]:
    return [edition(name) for name in dict.fromkeys(names or editions())]


def list_editions() -> ConformanceOutcome:
    return ConformanceOutcome(blocks=edition_blocks(_chosen()), data=data.of_editions(_chosen()))


def diff(first: str, second: str, record: Record | None = None) -> ConformanceOutcome:
    comparison = compare(edition(first), edition(second))
    outcome = ConformanceOutcome(
        blocks=comparison_blocks(comparison), data=data.of_comparison(comparison)
    )
    if record:
        _write(comparison_document(comparison, record.letterhead), record, outcome)
    return outcome


def run(request: RunRequest) -> ConformanceOutcome:
    chosen = _chosen(request.editions)
    results = {each.id: run_edition(each) for each in chosen}
    conversion = run_conversion({each.method for each in chosen})
    failed = sum(x.status == "failed" for checks in (*results.values(), conversion) for x in checks)
    outcome = ConformanceOutcome(
        status=Status.of({"failed": failed}),
        blocks=run_blocks(results, conversion),
        data=data.of_run(results, conversion),
    )
    if record := request.record:
        subject = [(_SUBJECT, Message("the calculation in netheat"))]
        findings = run_record(results, conversion)
        document = validation_record(subject, list(results), findings, record.letterhead)
        _write(document, record, outcome)
    return outcome


def export(request: ExportRequest) -> ConformanceOutcome:
    count = export_cases(_chosen(request.editions), request.output, request.lang)
    return ConformanceOutcome(data={"cases": count}, written=[request.output])


def kit(folder: Path, lang: str) -> ConformanceOutcome:
    """For those who calculate elsewhere: a workbook, and SQL."""
    from netheat._conformance.kit import sql, workbook

    translate = Translator(lang)
    files = {name: sql.script(engine, translate).encode() for name, engine in sql.ENGINES.items()}
    files = {"netheat.xlsx": workbook.workbook(translate), **files}
    with whole_folder(folder) as scratch:
        for name, content in files.items():
            with explained(folder / name):
                (scratch / name).write_bytes(content)
    return ConformanceOutcome(written=[folder / name for name in files])


def grade(request: GradeRequest) -> ConformanceOutcome:
    check_choice("rounding", request.rounding, ROUNDING_CHOICES)
    source, calculator = request.source, request.calculator_file
    outcome = ConformanceOutcome()
    if request.own:
        sheet = read_own(source, request.own, request.answer, outcome)
    else:
        options = ReadOptions(sheet=[*filter(None, [source.sheet])], encoding=request.encoding)
        with blamed_on(source.name):
            sheet = read_answers(source.path, options)
    with blamed_on(source.name):
        result = grade_answers(sheet, Criterion(request.rounding, request.strict, request.no_hplc))
    identity = {
        "calculator": request.calculator,
        "calculator_sha256": _sha256(calculator) if calculator else None,
        "answers_sha256": _sha256(source),
    }
    outcome.status = Status.of({"failed": result.conclusion != "pass"})
    outcome.notices += sheet.notices.messages()
    outcome.blocks, outcome.data = grade_blocks(result), data.of_grade(result) | identity
    if record := request.record:
        subject = _subject(request, identity, record.letterhead)
        findings = grade_record(result)
        document = validation_record(subject, _validated(result), findings, record.letterhead)
        _write(document, record, outcome, source, calculator)
    return outcome


def _sha256(source: Source) -> str:
    with blamed_on(source.name), source.path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _subject(
    request: GradeRequest, identity: dict[str, str | None], letterhead: Letterhead
) -> list[tuple[Message, object]]:
    file = request.calculator_file
    asked = {
        Message("Calculator and its version"): request.calculator,
        Message("Calculator's file"): Path(file.name).name if file else None,
        Message("Calculator's SHA-256"): identity["calculator_sha256"],
        Message("File of answers"): Path(request.source.name).name,
        Message("SHA-256 of the answers"): identity["answers_sha256"],
    }
    return [
        (_SUBJECT, Message("the laboratory's own calculation")),
        *((label, letterhead.given(label, value)) for label, value in asked.items()),
    ]


def _validated(result: Grade) -> list[str]:
    """The editions of the methods attempted, less any that requires a value which was not given."""
    return [
        each.id
        for each in _chosen()
        for part in result.parts
        if part.formula.standard == each.method
        and ("volumetric" in part.outputs or not each.volumetric_required)
    ]


def _write(document: Document, record: Record, outcome: Outcome, *sources: Source | None) -> None:
    inputs = [source.path for source in sources if source]
    refuse_to_replace(record.output, [*inputs, record.letterhead.lab.path])
    write_document(document, record.output, record.lang)
    outcome.notices += filter(None, [record.letterhead.left_blank()])
    outcome.written.append(record.output)
