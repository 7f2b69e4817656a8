"""The conformance jobs: list, run and compare the editions; export cases, and grade answers."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from netheat._conformance.diff import compare
from netheat._conformance.export import export_cases
from netheat._conformance.grade import grade_file
from netheat._conformance.run import run_edition
from netheat._files.os_errors import blamed_on
from netheat._files.output import refuse_to_replace
from netheat._i18n import Message
from netheat._jobs.inputs import Source
from netheat._jobs.outcome import Outcome, Status
from netheat._methods.editions import Edition, edition, editions
from netheat._reading.options import ReadOptions
from netheat._reports.document import Block
from netheat._reports.letterhead import Letterhead
from netheat._reports.render.write import write_document
from netheat._reports.validation import data
from netheat._reports.validation.comparison import comparison_blocks, edition_blocks
from netheat._reports.validation.record import grade_blocks, run_blocks, validation_record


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


@dataclass(kw_only=True)
class ConformanceOutcome(Outcome):
    blocks: Sequence[Block] = ()  # for people
    data: Any = None  # for programs; `data.in_words` makes JSON of it


def _chosen(names: Sequence[str] = ()) -> list[Edition]:
    return [edition(name) for name in dict.fromkeys(names or editions())]


def list_editions() -> ConformanceOutcome:
    return ConformanceOutcome(blocks=edition_blocks(_chosen()), data=data.of_editions(_chosen()))


def diff(first: str, second: str) -> ConformanceOutcome:
    comparison = compare(edition(first), edition(second))
    return ConformanceOutcome(
        blocks=comparison_blocks(comparison), data=data.of_comparison(comparison)
    )


def run(request: RunRequest) -> ConformanceOutcome:
    results = {each.id: run_edition(each) for each in _chosen(request.editions)}
    failed = sum(check.status == "failed" for checks in results.values() for check in checks)
    outcome = ConformanceOutcome(
        status=Status.of({"failed": failed}), blocks=run_blocks(results), data=data.of_run(results)
    )
    _write(request.record, Message("the calculation in netheat"), list(results), outcome)
    return outcome


def export(request: ExportRequest) -> ConformanceOutcome:
    count = export_cases(_chosen(request.editions), request.output, request.lang)
    return ConformanceOutcome(data={"cases": count}, written=[request.output])


def grade(request: GradeRequest) -> ConformanceOutcome:
    source = request.source
    options = ReadOptions(sheet=[*filter(None, [source.sheet])], encoding=request.encoding)
    with blamed_on(source.name):
        result = grade_file(source.path, options, request.rounding)
    outcome = ConformanceOutcome(
        status=Status.of({"failed": len(result.wrong)}),
        notices=result.notices.messages(),
        blocks=grade_blocks(result),
        data=data.of_grade(result),
    )
    methods = {mark.case.formula.standard for mark in result.marks}
    subject = Message(
        "the laboratory's own calculation, answers in {name}", name=Path(source.name).name
    )
    names = [each.id for each in _chosen() if each.method in methods]
    _write(request.record, subject, names, outcome, source.path)
    return outcome


def _write(
    record: Record | None,
    subject: Message,
    names: Sequence[str],
    outcome: ConformanceOutcome,
    *inputs: Path,
) -> None:
    if record is None:
        return
    refuse_to_replace(record.output, [*inputs, record.letterhead.lab.path])
    document = validation_record(subject, names, outcome.blocks, record.letterhead)
    write_document(document, record.output, record.lang)
    outcome.notices += filter(None, [record.letterhead.left_blank()])
    outcome.written.append(record.output)
