"""The editions, and the difference between two of them, for people."""

from collections.abc import Sequence

from netheat._conformance.diff import Comparison, Difference
from netheat._i18n import Message, Worded, joined, located
from netheat._methods.catalog import METHOD_NAMES, TEST_LABELS
from netheat._methods.editions import Edition
from netheat._reports.document import DASH, Block, Details, Document, Grid, Paragraph
from netheat._reports.letterhead import Letterhead
from netheat._reports.validation.record import number_or_text
from netheat._screening.sample import amount
from netheat._version import __version__

_TOPICS = {
    "fuels": Message("Fuels that only one edition lists in its scope"),
    "coefficients": Message("Coefficients"),
    "ranges": Message("Ranges"),
    "precision": Message("Precision"),
    "bias": Message("Bias"),
    "input-precision": Message("Precision of inputs"),
    "methods": Message("Input methods that only one edition admits"),
    "equivalents": Message("Equivalents in annex ДА"),
    "cells": Message("Cells of table 1 (density / aniline point)"),
    "report": Message("What a report must give"),
    "amendment": Message("Amendments"),
}
_WHEN_SAME = {"fuels": Message("Fuels in scope"), "methods": Message("Input methods")}
NOT_COMPARED = {
    "wording": Message("wording and definitions"),
    "references": Message("the list of references, and their years"),
    "safety": Message("safety notes"),
    "significance": Message("significance and use"),
    "errata": Message("misprints outside the numbers"),
}
_WORDS = {
    **TEST_LABELS,
    "grades": Message("Grades"),
    "specifications": Message("Specifications"),
    "bias": Message("Bias"),
    "repeatability": Message("r, MJ/kg"),
    "reproducibility": Message("R, MJ/kg"),
    "repeatability_btu": Message("r, Btu/lb"),
    "reproducibility_btu": Message("R, Btu/lb"),
    "si_low": Message("Least result, MJ/kg"),
    "volumetric": Message("Volumetric net heat, MJ/dm³"),
    "required": Message("required"),
    "optional": Message("optional"),
}


def edition_blocks(editions: Sequence[Edition]) -> list[Block]:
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
        for each in editions
    ]
    return [Grid(header, rows, [1] * 5, "lllll")]


def comparison_blocks(comparison: Comparison) -> list[Block]:
    first, second = comparison.first, comparison.second
    blocks: list[Block] = [Paragraph(_answer(comparison), "strong")]
    for topic, title in _TOPICS.items():
        differences = [each for each in comparison.differences if each.topic == topic]
        blocks += _side_by_side(comparison, title, differences)
    title = Message("Unconfirmed cells, which may be faults of one scan; left out of the effect")
    blocks += _side_by_side(comparison, title, comparison.unconfirmed)
    if same := [_WHEN_SAME.get(topic, _TOPICS[topic]) for topic in _same_topics(comparison)]:
        blocks.append(Paragraph(Message("No difference in: {topics}.", topics=joined(same, "; "))))
    blocks.append(
        Paragraph(Message("Not compared: {topics}.", topics=joined(NOT_COMPARED.values(), "; ")))
    )
    return blocks + [
        Paragraph(
            Message(
                "{edition} is known only through its adoption, {other}.",
                edition=edition.id,
                other=edition.counterpart,
            )
        )
        for edition in (first, second)
        if not edition.text_held
    ]


def comparison_document(comparison: Comparison, letterhead: Letterhead) -> Document:
    title = Message("Comparison of editions")
    pairs: list[tuple[object, object]] = [
        (each.id, joined([each.designation, each.title], ". "))
        for each in (comparison.first, comparison.second)
    ]
    pairs += [
        *[(Message("Number"), letterhead.number)] * bool(letterhead.number),
        (Message("Version of netheat"), __version__),
        (Message("Date of issue"), letterhead.given(Message("Date of issue"), letterhead.date)),
    ]
    blocks = [
        *([letterhead.masthead()] if letterhead.lab.path else []),
        Paragraph(title, "title"),
        Details(pairs),
        *comparison_blocks(comparison),
        letterhead.signatures("checked_by"),
    ]
    names = joined([comparison.first.designation, comparison.second.designation], "; ")
    return Document(located(title, names), blocks, letterhead.date, least_size=10)


def _side_by_side(
    comparison: Comparison, title: Message, differences: Sequence[Difference]
) -> list[Block]:
    """As a table, unless a line of it would be too long to read."""
    if not differences:
        return []
    names = comparison.first.id, comparison.second.id
    rows = [[_worded(cell) for cell in each[1:]] for each in differences]
    if differences[0].topic not in ("fuels", "bias", "amendment"):
        return [Paragraph(title, "heading"), Grid(["", *names], rows, [1, 1, 1], "lll")]
    lines = [
        Paragraph(located(joined([name, item]), value), "formula")
        for item, *values in rows
        for name, value in zip(names, values, strict=True)
        if value != DASH or item == _WORDS["bias"]
    ]
    return [Paragraph(title, "heading"), *lines]


def _worded(cell: str | Worded | None) -> object:
    return cell if isinstance(cell, Worded) else _WORDS.get(cell or "") or number_or_text(cell)


def _same_topics(comparison: Comparison) -> list[str]:
    if not comparison.same_method:
        return []
    differing = {each.topic for each in (*comparison.differences, *comparison.unconfirmed)}
    unstated = {"equivalents", "report", "amendment", *["cells"] * (not comparison.first.cells)}
    return [topic for topic in _TOPICS if topic not in differing | unstated]


def _answer(comparison: Comparison) -> Message:
    if not comparison.same_method:
        return Message(
            "These are different methods, {first} and {second}, with different inputs and "
            "formulas, so their results differ. What both state is compared below.",
            first=comparison.first.method.upper(),
            second=comparison.second.method.upper(),
        )
    if (effect := comparison.effect) is None:
        return Message(
            "Largest effect on a result: 0. The two editions give the same net heat for any inputs."
        )
    return Message(
        "Largest effect on a result: {value}, by {method}, at {inputs}.",
        value=amount(effect.size, effect.formula.unit),
        method=METHOD_NAMES[effect.formula.method],
        inputs=joined(
            (joined([name, value], " = ") for name, value in effect.inputs.items()), "; "
        ),
    )
