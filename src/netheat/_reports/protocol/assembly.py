"""The test report (протокол испытаний), after ISO/IEC 17025 §7.8."""

from collections.abc import Iterator, Sequence

from netheat._i18n import Message, joined, located
from netheat._reports.document import DASH, Block, Document, Grid, Paragraph
from netheat._reports.letterhead import Letterhead
from netheat._reports.protocol.accuracy import passed_check, uncertainty_sentence
from netheat._reports.protocol.conformity import caveats, conclusion, requirement
from netheat._reports.protocol.journal_columns import PEOPLE
from netheat._reports.protocol.results_table import NUMBER, Numbered, many_samples, one_sample
from netheat._reports.protocol.sample_details import detail_blocks
from netheat._reports.protocol.statements import (
    CUSTOMER_DATA,
    PROGRAM,
    Choices,
    decision_rules,
    deviations,
    equipment_text,
    equipment_used,
    gathered,
    method_sentences,
)
from netheat._reports.protocol.working import working
from netheat._screening.sample import Sample
from netheat._screening.sources import source_rows

# By the most samples, the least type size that may be used to save a page.
_LEAST_SIZES = {1: 10, 3: 9, 20: 10}
_SCOPE = Message(
    "The results relate only to the samples tested. The calculated estimate does not replace "
    "a calorimetric determination."
)


def protocol(
    samples: Sequence[Sample],
    letterhead: Letterhead,
    choices: Choices,
    amendment: Sequence[Block] = (),
) -> Document:
    numbered, alone, lab = list(enumerate(samples, 1)), len(samples) == 1, letterhead.lab
    usable = [(number, sample) for number, sample in numbered if sample.net_heat is not None]
    blocks: list[Block] = [
        letterhead.masthead(),
        Paragraph(Message("TEST REPORT No. {number} of {date}", **letterhead.numbered()), "title"),
    ]
    if choices.replaces:
        replaces = Message("Replaces test report No. {number}", number=choices.replaces)
        blocks.append(Paragraph(replaces, "centred"))
    blocks += [*amendment, *detail_blocks(numbered, letterhead, choices.lines)]
    if equipment := equipment_used(lab, samples):
        blocks.append(Paragraph(located(Message("Equipment"), equipment_text(equipment))))
    blocks += _results(usable, letterhead, choices, alone=alone)
    blocks += _unusable([pair for pair in numbered if pair[1].net_heat is None])
    if usable:
        remarks = gathered(usable, lambda sample: deviations(sample, choices, lab))
        blocks.append(Paragraph(Message("Additions to and deviations from the method"), "heading"))
        blocks += map(Paragraph, remarks or [Message("None.")])
    if any(sample.limit or sample.withheld for sample in samples):
        blocks += _conformity(usable, alone=alone)
    for number, sample in usable if choices.explain else ():
        title = Message("Working") if alone else Message("Working for No. {number}", number=number)
        blocks += [Paragraph(title, "heading"), *_places(sample), *working(sample)]
    calculated = Message("Calculated with {program}.", program=PROGRAM)
    blocks += [
        Paragraph(joined([_SCOPE, calculated], " ")),
        *map(Paragraph, lab.notes),
        letterhead.signatures(*PEOPLE),
        Paragraph(Message("End of the test report"), "centred"),
    ]
    title = Message("Test report No. {number} of {date}", **letterhead.numbered())
    least_size = next((size for most, size in _LEAST_SIZES.items() if len(samples) <= most), 12)
    return Document(title, blocks, letterhead.date, least_size)


def _results(
    usable: Numbered, letterhead: Letterhead, choices: Choices, *, alone: bool
) -> Iterator[Block]:
    groups: dict[tuple[str, str], list[tuple[int, Sample]]] = {}
    for number, sample in usable:
        groups.setdefault((sample.formula.method, sample.formula.unit), []).append((number, sample))
    for group in groups.values():
        first = group[0][1]
        edition = choices.edition(first)
        if alone:
            yield from one_sample(first, edition, letterhead, choices.supplied)
        else:
            yield from many_samples(group, edition, letterhead, choices.supplied)
        yield Paragraph(joined(method_sentences(group, edition), " "))
        stated = [pair for pair in group if pair[1].uncertainty]
        yield from map(Paragraph, gathered(stated, lambda each: [uncertainty_sentence(each)]))
    yield from map(Paragraph, gathered(usable, lambda each: [passed_check(each, alone)]))
    if usable and choices.supplied:
        yield Paragraph(CUSTOMER_DATA)


def _places(sample: Sample) -> Iterator[Block]:
    """Without the file's own texts, which are not set as the report's are."""
    if sample.sources:
        header, *rows = ([name, place] for name, *_, place in source_rows(sample.sources))
        yield Grid(header, rows, [3, 2], "ll")


def _unusable(unusable: Numbered) -> Iterator[Block]:
    if unusable:
        yield Paragraph(Message("Samples with no result"), "heading")
        rows = [
            [number, sample.details.get("sample", DASH), sample.cause]
            for number, sample in unusable
        ]
        yield Grid([NUMBER, Message("Sample"), Message("Cause")], rows, [10, 38, 130], "cll")


def _conformity(usable: Numbered, *, alone: bool) -> Iterator[Block]:
    yield Paragraph(Message("Statement of conformity"), "heading")
    norms = gathered(usable, lambda sample: [requirement(sample)])
    rules = decision_rules(usable)
    yield from map(Paragraph, [*norms, *rules, *gathered(usable, caveats)])
    if rules:
        in_table = Message("The conclusions in the table concern the net heat of combustion alone.")
        yield Paragraph(conclusion(usable[0][1]) if alone else in_table, "strong")
