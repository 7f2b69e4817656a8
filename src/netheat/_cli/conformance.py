"""netheat conformance: list, run, diff, export and grade."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from netheat._cli import document_options, reading_options
from netheat._cli import shared_options as shared
from netheat._cli.console import Console
from netheat._cli.framework import Command, Group, help_text, language, option, options
from netheat._conformance.diff import compare
from netheat._conformance.export import export_cases
from netheat._conformance.grade import grade_file
from netheat._conformance.run import Check, run_edition
from netheat._files.os_errors import blamed_on
from netheat._files.output import refuse_to_replace
from netheat._i18n import Message
from netheat._jobs.inputs import readable
from netheat._methods.editions import Edition, edition, editions
from netheat._reading.options import ReadOptions
from netheat._reports.document import Block, Grid
from netheat._reports.lab import load_lab
from netheat._reports.letterhead import Letterhead
from netheat._reports.render.write import write_document
from netheat._reports.validation.comparison import comparison_blocks
from netheat._reports.validation.record import (
    environment,
    grade_blocks,
    run_blocks,
    validation_record,
)

_editions = option(
    "--edition", words=Message("Only this edition. Can be repeated."), metavar="ID", multiple=True
)
_record = options(
    option(
        "-o",
        "--output",
        words=Message("Also write a validation record: .pdf or .docx."),
        metavar="FILE",
    ),
    document_options.signing,
    shared.as_json,
    language("ru+en"),
)


@click.group(
    cls=Group,
    words=Message(
        "Check this program, or your own calculator, against the editions of the standards."
    ),
    usage="COMMAND",
    invoke_without_command=True,
)
@language()
@click.pass_context
def conformance(ctx: click.Context) -> None:
    if ctx.invoked_subcommand is None:
        ctx.obj.say(help_text(ctx))


def _chosen(names: Sequence[str]) -> list[Edition]:
    return [edition(name) for name in dict.fromkeys(names or editions())]


@conformance.command("list", cls=Command, words=Message("List the editions."))
@shared.as_json
@language()
@click.pass_obj
def list_editions(console: Console, as_json: bool) -> None:
    if as_json:
        keys = ("id", "method", "text_held", "counterpart", "dates")
        console.say_json(
            [
                {key: getattr(each, key) for key in keys}
                | {"designation": console.translate(each.designation)}
                for each in _chosen([])
            ]
        )
        return
    header = [
        "ID",
        Message("Document"),
        Message("Method"),
        Message("Identical to"),
        Message("Text held"),
    ]
    rows = [
        [
            each.id,
            each.designation,
            each.method.upper(),
            each.counterpart,
            Message("yes") if each.text_held else Message("no"),
        ]
        for each in _chosen([])
    ]
    console.say_blocks([Grid(header, rows, [1] * 5, "lllll")])


@conformance.command(
    cls=Command, words=Message("Put the installed kernel through every edition's cases.")
)
@_editions
@_record
@click.pass_obj
def run(console: Console, /, **values: Any) -> int:
    results = {each.id: run_edition(each) for each in _chosen(values["edition"])}
    blocks = run_blocks(results)
    _write_record(console, values, Message("the calculation in netheat"), list(results), blocks)
    if values["as_json"]:
        console.say_json(
            environment()
            | {"editions": [_run_json(name, checks, console) for name, checks in results.items()]}
        )
    else:
        console.say_blocks(blocks)
    return int(any(check.status == "failed" for checks in results.values() for check in checks))


def _run_json(name: str, checks: Sequence[Check], console: Console) -> dict[str, object]:
    counts = Counter(check.status for check in checks)
    cases = []
    for check in checks:
        case: dict[str, object] = {
            "id": check.id,
            "clause": check.clause,
            "origin": check.origin,
            "status": check.status,
        }
        if check.mismatches:
            case["mismatches"] = [each._asdict() for each in check.mismatches]
        if check.printed and check.misprint:
            case["misprint"] = vars(check.misprint) | {
                "printed": check.printed.value,
                "evidence": console.translate(check.misprint.evidence),
            }
        cases.append(case)
    return {
        "id": name,
        "passed": counts["passed"],
        "known_misprints": counts["misprint"],
        "failed": counts["failed"],
        "cases": cases,
    }


@conformance.command(
    cls=Command,
    words=Message("Show what differs between two editions, and whether a result can."),
    usage="ID ID",
    example="netheat conformance diff gost-34240-2017 st-rk-astm-d4529-2011",
)
@click.argument("first", metavar="ID")
@click.argument("second", metavar="ID")
@shared.as_json
@language()
@click.pass_obj
def diff(console: Console, first: str, second: str, as_json: bool) -> None:
    comparison = compare(edition(first), edition(second))
    if not as_json:
        console.say_blocks(comparison_blocks(comparison))
        return
    largest: dict[str, object] | None = {"size": "0"} if comparison.same_method else None
    if effect := comparison.effect:
        inputs = {name: str(value) for name, value in effect.inputs.items()}
        largest = {
            "size": str(effect.size),
            "unit": effect.formula.unit,
            "method": effect.formula.method,
            "inputs": inputs,
        }
    console.say_json(
        {
            "first": first,
            "second": second,
            "same_method": comparison.same_method,
            "largest_effect": largest,
            "differences": [each._asdict() for each in comparison.differences],
            "unconfirmed": [each._asdict() for each in comparison.unconfirmed],
        }
    )


@conformance.command(
    cls=Command,
    words=Message("Write the cases, with an empty answer column for your own calculator."),
    usage="-o FILE",
    example="netheat conformance export -o cases.xlsx",
)
@option("-o", "--output", words=Message("An .xlsx or .csv file."), metavar="FILE", required=True)
@_editions
@language()
@click.pass_obj
def export(console: Console, /, **values: Any) -> None:
    count = export_cases(_chosen(values["edition"]), Path(values["output"]), console.lang)
    console.note(
        Message(
            "Cases written: {count}. Put the net heat to report in the answer column, and run "
            "`netheat conformance grade`.",
            count=count,
        )
    )


@conformance.command(
    cls=Command,
    words=Message("Mark the answers in an exported file, and name the likely cause of wrong ones."),
    usage="FILE",
    example="netheat conformance grade cases.xlsx -o validation.pdf",
)
@click.argument("file")
@option("--sheet", words=Message("The sheet to read, by name or number."), metavar="NAME")
@reading_options.encoding
@shared.rounding
@_record
@click.pass_obj
def grade(console: Console, /, **values: Any) -> int:
    with readable(values["file"]) as path, blamed_on(values["file"]):
        result = grade_file(
            path,
            ReadOptions(sheet=[*filter(None, [values["sheet"]])], encoding=values["encoding"]),
            values["rounding"],
        )
    console.notice(*result.notices.messages())
    blocks, methods = (
        grade_blocks(result),
        {mark.case.formula.standard for mark in result.marks},
    )
    subject = Message(
        "the laboratory's own calculation, answers in {name}", name=Path(values["file"]).name
    )
    _write_record(
        console,
        values,
        subject,
        [each.id for each in _chosen([]) if each.method in methods],
        blocks,
    )
    if values["as_json"]:
        console.say_json(
            {
                "right": len(result.marks) - len(result.wrong),
                "wrong": len(result.wrong),
                "unanswered": result.unanswered,
                "wrong_answers": [
                    {"id": mark.case.id, "answer": mark.given, "expected": mark.expected}
                    for mark in result.wrong
                ],
                "causes": [
                    {
                        "method": method,
                        "unit": unit,
                        "code": cause.code,
                        "text": console.translate(cause.words),
                    }
                    for (method, unit), causes in result.causes.items()
                    for cause in causes
                ],
            }
        )
    else:
        console.say_blocks(blocks)
    return int(bool(result.wrong))


def _write_record(
    console: Console,
    values: shared.Values,
    subject: Message,
    names: Sequence[str],
    blocks: Sequence[Block],
) -> None:
    if not values["output"]:
        return
    output = Path(values["output"])
    refuse_to_replace(output, [Path(values[key]) for key in ("file", "lab") if values.get(key)])
    form = Letterhead(
        load_lab(values["lab"]),
        values["number"],
        document_options.issue_date(values["date"]),
    )
    write_document(validation_record(subject, names, blocks, form), output, console.document_lang)
    if blanks := form.left_blank():
        console.notice(blanks)
    console.note(Message("Written: {names}", names=str(output)))
