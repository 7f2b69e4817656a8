"""Conformance results for programs. Released keys never change."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from netheat._conformance.cases import CONVERSION, part_name, suite
from netheat._conformance.diff import Comparison
from netheat._conformance.grade import Grade, Mark, Part, Value
from netheat._conformance.run import Check, skipped
from netheat._i18n import Message, Translator, Worded
from netheat._methods.editions import Edition, Printed, edition
from netheat._reports.validation.comparison import NOT_COMPARED
from netheat._reports.validation.grading import untested, variant_words
from netheat._reports.validation.record import environment

Data = dict[str, object]


def in_words(content: object, translate: Translator) -> Any:
    """The same data with its messages in one language, ready for JSON."""
    if isinstance(content, dict):
        return {key: in_words(value, translate) for key, value in content.items()}
    if isinstance(content, list | tuple):
        return [in_words(each, translate) for each in content]
    return translate(content) if isinstance(content, Message | Worded) else content


def of_editions(editions: Sequence[Edition]) -> list[Data]:
    keys = ("id", "method", "text_held", "counterpart", "dates", "designation")
    return [{key: getattr(each, key) for key in keys} for each in editions]


def of_run(results: Mapping[str, Sequence[Check]], conversion: Sequence[Check]) -> Data:
    return {
        **environment(),
        "editions": [_of_checks(name, results[name], skipped(edition(name))) for name in results],
        "density_20": _of_checks(CONVERSION, conversion, {}),
    }


def _of_checks(name: str, checks: Sequence[Check], left_out: Mapping[str, Printed]) -> Data:
    counts = Counter(check.status for check in checks)
    return {
        "id": name,
        "passed": counts["passed"],
        "known_misprints": counts["misprint"],
        "failed": counts["failed"],
        "skipped": [
            {"id": key, "clause": each.clause, "printed": each.value}
            for key, each in left_out.items()
        ],
        "cases": [_of_check(check) for check in checks],
    }


def _of_check(check: Check) -> Data:
    case: Data = {key: getattr(check, key) for key in ("id", "clause", "origin", "status")}
    if check.mismatches:
        case["mismatches"] = [each._asdict() for each in check.mismatches]
    if check.printed and check.misprint:
        case["misprint"] = vars(check.misprint) | {"printed": check.printed.value}
    return case


def of_comparison(comparison: Comparison) -> Data:
    largest: Data | None = {"size": "0"} if comparison.same_method else None
    if effect := comparison.effect:
        largest = {
            "size": str(effect.size),
            "unit": effect.formula.unit,
            "method": effect.formula.method,
            "inputs": {name: str(value) for name, value in effect.inputs.items()},
        }
    return {
        "first": comparison.first.id,
        "second": comparison.second.id,
        "same_method": comparison.same_method,
        "largest_effect": largest,
        "differences": [each._asdict() for each in comparison.differences],
        "unconfirmed": [each._asdict() for each in comparison.unconfirmed],
        "not_compared": list(NOT_COMPARED),
    }


def of_grade(grade: Grade) -> Data:
    right, wrong = len(grade.having("right", "variant")), len(grade.having("wrong"))
    total = len(suite(grade.suite)) if grade.suite else sum(len(x.marks) for x in grade.parts)
    return {
        "conclusion": grade.conclusion,
        "suite": grade.suite,
        **vars(grade.criterion),
        "scope": [part_name(part.scope, part.converted) for part in grade.parts],
        "untested": list(untested(grade)),
        "right": right,
        "wrong": wrong,
        "unanswered": total - right - wrong,  # in the scope or not
        "ungraded": list(grade.ungraded),
        "missing": [
            mark.case.id
            for part in grade.parts
            for mark in part.marks
            if any(value.status == "missing" for value in mark.values.values())
        ],
        "wrong_answers": [
            _of_wrong_answer(mark, output, value)
            for mark in grade.having("wrong")
            for output, value in mark.values.items()
            if value.status == "wrong"
        ],
        "variants": [
            _of_part(part)
            | {
                "code": each.code,
                "largest_effect": str(each.effect),
                "text": variant_words(part, each),
            }
            for part in grade.parts
            for each in part.variants
        ],
        "causes": [
            _of_part(part)
            | {"output": output, "code": cause.code, "text": cause.words}
            | {"cells": [{"density": cell[0], "aniline_point": cell[1]} for cell in cause.cells]}
            for part in grade.parts
            for output, cause in part.causes
        ],
    }


def _of_part(part: Part) -> Data:
    return {"method": part.formula.method, "unit": part.formula.unit}


def _of_wrong_answer(mark: Mark, output: str, value: Value) -> Data:
    return {
        "id": mark.case.id,
        "output": output,
        "inputs": mark.case.inputs,
        "answer": value.text,
        "expected": str(value.expected),
        "difference": None if value.difference is None else f"{value.difference:f}",
    }
