"""Conformance results for people: on the terminal, and as a validation record for an auditor."""

import platform
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from netheat._conformance.run import Check, skipped
from netheat._i18n import Message, joined
from netheat._kernel.core import PATHS
from netheat._methods.editions import editions
from netheat._reports.document import DASH, Block, Details, Document, Grid, Paragraph
from netheat._reports.letterhead import Letterhead
from netheat._version import __version__

_CASE, _EXPECTED = Message("Case"), Message("Expected")


def number_or_text(text: str | None) -> object:
    return DASH if text is None else Decimal(text) if re.fullmatch(r"-?\d+(\.\d+)?", text) else text


def environment() -> dict[str, str]:
    return {
        "version": __version__,
        "platform": f"{platform.system()} {platform.machine()}",
        "python": platform.python_version(),
        "instruction_set": list(PATHS)[-1],
    }


def run_blocks(results: Mapping[str, Sequence[Check]]) -> list[Block]:
    rows, failures = [], []
    for name, checks in results.items():
        counts = Counter(check.status for check in checks)
        origin = Message("its own text") if editions()[name].text_held else Message("its adoption")
        left_out = len(skipped(editions()[name]))
        rows.append(
            [name, origin, counts["passed"], counts["misprint"], left_out, counts["failed"]]
        )
        for check in checks:
            failures += [
                [
                    name,
                    check.id,
                    each.name,
                    number_or_text(each.expected),
                    number_or_text(each.found),
                ]
                for each in check.mismatches
            ]
    header = [
        Message("Edition"),
        Message("Values from"),
        Message("Passed"),
        Message("Known misprints"),
        Message("Not checked"),
        Message("Failures"),
    ]
    blocks: list[Block] = [Grid(header, rows, [48, 32, 24, 26, 26, 32], "llrrrr")]
    blocks += [*_misprint_blocks(results), *_skipped_blocks(results)]
    if failures:
        header = [Message("Edition"), _CASE, Message("Value"), _EXPECTED, Message("Found")]
        blocks += [
            Paragraph(Message("Failures"), "heading"),
            Grid(header, failures, [42, 56, 28, 26, 26], "lllrr"),
        ]
    verdict = (
        Message("The calculation does not match the editions listed.")
        if failures
        else Message(
            "The calculation matches every edition listed, apart from its known misprints."
        )
    )
    return [*blocks, Paragraph(verdict, "strong")]


def _skipped_blocks(names: Iterable[str]) -> list[Block]:
    rows = {
        key: [key, printed.clause, number_or_text(printed.value)]
        for name in names
        for key, printed in skipped(editions()[name]).items()
    }
    return [
        Paragraph(Message("Not checked: printed values that no calculation uses"), "heading"),
        Grid([_CASE, Message("Clause"), Message("Printed")], [*rows.values()], [4, 1, 1], "llr"),
    ]


def _misprint_blocks(results: Mapping[str, Sequence[Check]]) -> list[Block]:
    """Each misprint once, with the documents that have it."""
    found: dict[str, tuple[list[object], dict[object, None]]] = {}
    for name, checks in results.items():
        for check in checks:
            if check.status == "misprint" and check.printed and check.misprint:
                values = map(number_or_text, (check.printed.value, check.misprint.correct))
                confirmed = Message("yes") if check.misprint.confirmed else Message("no")
                entry = found.setdefault(
                    check.id, ([check.id, check.clause, *values, confirmed], {})
                )
                entry[1][editions()[name].designation] = None
    groups: dict[Message, list[list[object]]] = {}
    for row, documents in found.values():
        groups.setdefault(joined(documents, "; "), []).append(row)
    header = [
        _CASE,
        Message("Clause"),
        Message("Printed"),
        Message("Should be"),
        Message("Confirmed"),
    ]
    blocks: list[Block] = [Paragraph(Message("Known misprints"), "heading")] if groups else []
    for names, rows in groups.items():
        blocks += [
            Paragraph(joined([names, ":"], "")),
            Grid(header, rows, [66, 18, 30, 30, 34], "llrrl"),
        ]
    return blocks


def validation_record(
    subject: Sequence[tuple[Message, object]],
    edition_ids: Sequence[str],
    blocks: Sequence[Block],
    letterhead: Letterhead,
) -> Document:
    about = environment()
    cited = dict.fromkeys(editions()[name].designation for name in edition_ids)
    details = Details(
        [
            *subject,
            (Message("Version of netheat"), about["version"]),
            (Message("Platform"), "{platform}, Python {python}, {instruction_set}".format(**about)),
            (Message("Editions"), joined(cited, "; ")),
        ]
    )
    basis = Message(
        "The calculation was checked (ISO/IEC 17025 §7.11) on values that the editions print, and "
        "on cases derived from their formulas in exact arithmetic. The ASTM "
        "editions are known only "
        "through their identical adoptions."
    )
    numbered = letterhead.numbered()
    return Document(
        Message("Validation record No. {number} of {date}", **numbered),
        [
            letterhead.masthead(),
            Paragraph(Message("VALIDATION RECORD No. {number} of {date}", **numbered), "title"),
            details,
            Paragraph(basis),
            *blocks,
            letterhead.signatures("checked_by"),
            Paragraph(Message("End of the record"), "centred"),
        ],
        letterhead.date,
    )
