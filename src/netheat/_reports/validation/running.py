"""The installed program against the editions, for people."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from netheat._conformance.cases import CONVERSION
from netheat._conformance.run import Check, skipped
from netheat._i18n import Message, joined
from netheat._methods.editions import editions
from netheat._reports.document import DASH, Block, Grid, Paragraph
from netheat._reports.validation.case_tables import SYMBOLS
from netheat._reports.validation.record import Findings, number_or_text

Results = Mapping[str, Sequence[Check]]  # by edition
_CASE, _EXPECTED, _FOUND = Message("Case"), Message("Expected"), Message("Found")
_KINDS = {
    "constant": Message("Printed coefficients, ranges and precision"),
    "example": Message("Worked examples"),
    "cell": Message("Cells of table 1 of D4529, by the formula and by interpolation"),
    "derived": Message("Cases derived in exact arithmetic: ties, edges, last digits"),
    "conversion": Message("Density from 20 to 15 °C, by table 54B of ASTM D1250"),
}
_STEPS = {"exact_net_heat": "Q…", "exact_sulfur_free": "Qp…", "density": "ρ15"}
_KEY = Message(
    "A is aromatics or the aniline point, ρ density, G API gravity, t a temperature and S sulfur. "
    "Q is the net heat, Qp the sulfur-free value and qp the volumetric one; "
    "… marks a value before rounding."
)


def run_blocks(results: Results, conversion: Sequence[Check]) -> list[Block]:
    failures = _failures(results, conversion)
    return [
        _by_edition(results, conversion),
        *_misprint_blocks(results),
        *_skipped_blocks(results),
        *failures,
        _conclusion(bool(failures)),
    ]


def run_record(results: Results, conversion: Sequence[Check]) -> Findings:
    kinds = {kind: dict[str, Check]() for kind in _KINDS}
    for name, checks in results.items():
        for check in checks:
            # D3338 and D4529 both have a constant called 1, and one edition may fail alone.
            key = f"{editions()[name].method} {check.id} {check.status == 'failed'}"
            kinds[_kind(check)].setdefault(key, check)
    kinds["conversion"] = {check.id: check for check in conversion}
    counts = [
        [_KINDS[kind], len(checks), sum(x.status == "failed" for x in checks.values())]
        for kind, checks in kinds.items()
        if checks
    ]
    failures = _failures(results, conversion)
    body: list[Block] = [
        Paragraph(Message("What was tested"), "heading"),
        Grid(["", Message("Cases"), Message("Failures")], counts, [7, 1.3, 1.7], "lrr"),
        *failures,
        *_cases(_KINDS["example"], kinds["example"].values()),
    ]
    annex: list[Block] = [
        _by_edition(results, conversion),
        *_misprint_blocks(results),
        *_skipped_blocks(results),
        *_cases(_KINDS["conversion"], conversion, "density", "net_heat"),
        *_cases(_KINDS["derived"], kinds["derived"].values(), "net_heat"),
    ]
    return Findings(_conclusion(bool(failures)), body, annex)


def _kind(check: Check) -> str:
    if check.inputs is None:
        return "constant" if "/" in check.id else "cell"
    return "example" if check.origin in ("printed", "adopted") else "derived"


def _cases(title: Message, checks: Iterable[Check], *shown: str) -> list[Block]:
    """A line for each value that was compared, or for those `shown`. Ties go half up."""
    rows = []
    for check in checks:
        given = (check.inputs or {}).items()
        inputs = joined((joined([SYMBOLS[x], number_or_text(y)], "\u00a0") for x, y in given), "; ")
        lead: list[object] = [check.id, inputs]
        pairs = {each.name: each for each in reversed(check.compared)}
        for name, *values in reversed(pairs.values()):
            if name in shown or not (shown or name == "flags"):
                symbol = _STEPS.get(name) or SYMBOLS.get(name, name)
                rows.append([*lead, symbol, *map(number_or_text, values)])
                lead = ["", ""]
    header = [_CASE, Message("Inputs"), "", _EXPECTED, _FOUND]
    grid = Grid(header, rows, [58, 62, 13, 21, 21], "lllrr")
    return [Paragraph(title, "heading"), Paragraph(_KEY), grid] if rows else []


def _by_edition(results: Results, conversion: Sequence[Check]) -> Grid:
    def row(name: str, origin: object, checks: Sequence[Check], left_out: object) -> list[object]:
        counts = Counter(check.status for check in checks)
        return [name, origin, counts["passed"], counts["misprint"], left_out, counts["failed"]]

    rows = []
    for name, checks in results.items():
        origin = Message("its own text") if editions()[name].text_held else Message("its adoption")
        rows.append(row(name, origin, checks, len(skipped(editions()[name]))))
    rows.append(row(CONVERSION, Message("secondary sources"), conversion, DASH))
    header = [
        Message("Edition"),
        Message("Values from"),
        Message("Passed"),
        Message("Known misprints"),
        Message("Not checked"),
        Message("Failures"),
    ]
    return Grid(header, rows, [48, 32, 24, 26, 26, 32], "llrrrr")


def _failures(results: Results, conversion: Sequence[Check]) -> list[Block]:
    rows = [
        [name, check.id, each.name, number_or_text(each.expected), number_or_text(each.found)]
        for name, checks in {**results, CONVERSION: conversion}.items()
        for check in checks
        for each in check.mismatches
    ]
    header = [Message("Edition"), _CASE, Message("Value"), _EXPECTED, _FOUND]
    grid = Grid(header, rows, [42, 56, 28, 26, 26], "lllrr")
    return [Paragraph(Message("Failures"), "heading"), grid] if rows else []


def _conclusion(failed: bool) -> Block:
    verdict = (
        Message("The calculation does not match the editions listed.")
        if failed
        else Message(
            "The calculation matches every edition listed, apart from its known misprints."
        )
    )
    return Paragraph(verdict, "strong")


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
