"""The editions, and the difference between two of them, for people."""

from collections.abc import Sequence

from netheat._conformance.diff import Comparison, Difference
from netheat._i18n import Message, joined
from netheat._methods.catalog import METHOD_NAMES, TEST_LABELS
from netheat._methods.editions import Edition
from netheat._reports.document import Block, Grid, Paragraph
from netheat._reports.protocol.result_text import amount
from netheat._reports.validation.record import number_or_text

_TOPICS = {
    "coefficients": Message("Coefficients"),
    "ranges": Message("Ranges"),
    "precision": Message("Precision"),
    "methods": Message("Input methods that only one edition admits"),
    "equivalents": Message("Equivalents in annex ДА"),
    "cells": Message("Cells of table 1 (density / aniline point)"),
    "report": Message("What a report must give"),
}
_WORDS = {
    **TEST_LABELS,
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

    def grid(title: Message, differences: Sequence[Difference]) -> list[Block]:
        rows = [
            [_WORDS.get(cell or "") or number_or_text(cell) for cell in each[1:]]
            for each in differences
        ]
        return [
            Paragraph(title, "heading"),
            Grid(["", first.id, second.id], rows, [1, 1, 1], "lll"),
        ]

    blocks: list[Block] = [Paragraph(_answer(comparison), "strong")]
    same = []
    for topic, title in _TOPICS.items():
        if differences := [each for each in comparison.differences if each.topic == topic]:
            blocks += grid(title, differences)
        elif comparison.same_method and topic in (
            "coefficients",
            "ranges",
            "precision",
            "methods",
            *["cells"] * bool(first.cells),
        ):
            same.append(Message("Input methods") if topic == "methods" else title)
    if comparison.unconfirmed:
        blocks += grid(
            Message("Unconfirmed cells, which may be faults of one scan; left out of the effect"),
            comparison.unconfirmed,
        )
    if same:
        blocks.append(Paragraph(Message("No difference in: {topics}.", topics=joined(same, "; "))))
    for edition in (first, second):
        if not edition.text_held:
            blocks.append(
                Paragraph(
                    Message(
                        "{edition} is known only through its adoption, {other}.",
                        edition=edition.id,
                        other=edition.counterpart,
                    )
                )
            )
    return blocks


def _answer(comparison: Comparison) -> Message:
    if not comparison.same_method:
        return Message(
            "These are different methods, {first} and {second}, with different inputs and "
            "formulas, so their results differ. What both state is compared below; "
            "`netheat screen --cross-check` "
            "shows the gap on your fuels.",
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
