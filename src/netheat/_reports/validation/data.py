"""Conformance results for programs. Released keys never change."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from netheat._conformance.diff import Comparison
from netheat._conformance.grade import Grade
from netheat._conformance.run import Check, skipped
from netheat._i18n import Message, Translator, Worded
from netheat._methods.editions import Edition, edition
from netheat._reports.validation.comparison import NOT_COMPARED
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


def of_run(results: Mapping[str, Sequence[Check]]) -> Data:
    return {**environment(), "editions": [_of_checks(*each) for each in results.items()]}


def _of_checks(name: str, checks: Sequence[Check]) -> Data:
    counts = Counter(check.status for check in checks)
    return {
        "id": name,
        "passed": counts["passed"],
        "known_misprints": counts["misprint"],
        "failed": counts["failed"],
        "skipped": [
            {"id": key, "clause": each.clause, "printed": each.value}
            for key, each in skipped(edition(name)).items()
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
    return {
        "right": len(grade.marks) - len(grade.wrong),
        "wrong": len(grade.wrong),
        "unanswered": grade.unanswered,
        "wrong_answers": [
            {"id": mark.case.id, "answer": mark.given, "expected": mark.expected}
            for mark in grade.wrong
        ],
        "causes": [
            {"method": method, "unit": unit, "code": cause.code, "text": cause.words}
            for (method, unit), causes in grade.causes.items()
            for cause in causes
        ],
    }
