"""The test report (протокол испытаний), after ISO/IEC 17025 §7.8."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from netheat._i18n import Message, joined
from netheat._methods.editions import Edition
from netheat._methods.flags import Flag
from netheat._reading.meaning.dates import DATES
from netheat._reading.meaning.designations import designations
from netheat._reports.document import DASH, Block, Details, Document, Grid, Paragraph
from netheat._reports.letterhead import Letterhead
from netheat._reports.protocol.remarks import borderline_remark, flag_remarks, input_remarks
from netheat._reports.protocol.result_text import amount, precision_sentence
from netheat._reports.protocol.results_table import (
    NUMBER,
    Numbered,
    entries,
    many_samples,
    one_sample,
)
from netheat._reports.protocol.working import working
from netheat._screening.collect import DETAILS, USUAL_DETAILS
from netheat._screening.input_methods import unlisted
from netheat._screening.sample import Sample


@dataclass(frozen=True)
class Choices:
    editions: Mapping[str, Edition]  # by method: "d3338" and "d4529"
    explain: bool = False
    replaces: str | None = None
    supplied: Collection[str] = ()  # inputs that came from the customer
    judged: bool = False  # a conclusion was asked for

    def edition(self, sample: Sample) -> Edition:
        return self.editions[sample.formula.standard]


def protocol(samples: Sequence[Sample], letterhead: Letterhead, choices: Choices) -> Document:
    numbered = list(enumerate(samples, 1))
    usable = [(number, sample) for number, sample in numbered if sample.net_heat is not None]
    blocks: list[Block] = [
        letterhead.masthead(),
        Paragraph(Message("TEST REPORT No. {number} of {date}", **letterhead.numbered()), "title"),
    ]
    if choices.replaces:
        blocks.append(
            Paragraph(
                Message("Replaces test report No. {number}", number=choices.replaces), "centred"
            )
        )
    blocks += _details(numbered, letterhead)
    blocks += _results(usable, letterhead, choices, alone=len(samples) == 1)
    blocks += _unusable(
        [(number, sample) for number, sample in numbered if sample.net_heat is None]
    )
    if usable:
        deviations = _gathered(usable, lambda sample: _deviations(sample, choices.edition(sample)))
        blocks += [Paragraph(Message("Additions to and deviations from the method"), "heading")]
        blocks += deviations or [Paragraph(Message("None."))]
    if usable and choices.judged:
        blocks += _conformity(usable, alone=len(samples) == 1)
    for number, sample in usable if choices.explain else ():
        title = (
            Message("Working")
            if len(samples) == 1
            else Message("Working for No. {number}", number=number)
        )
        blocks += [Paragraph(title, "heading"), *working(sample)]
    scope = Message(
        "The results relate only to the samples tested. The calculated estimate does not replace "
        "a calorimetric determination."
    )
    blocks += [
        Paragraph(scope),
        letterhead.signatures("tested_by", "checked_by"),
        Paragraph(Message("End of the test report"), "centred"),
    ]
    title = Message("Test report No. {number} of {date}", **letterhead.numbered())
    least_size = (
        10 if len(samples) == 1 else 9 if len(samples) <= 3 else 10 if len(samples) <= 20 else 12
    )
    return Document(title, blocks, letterhead.date, least_size)


def _details(numbered: Numbered, letterhead: Letterhead) -> Iterator[Block]:
    """What all samples share is stated once, and the rest in a table."""
    values = {role: [sample.details.get(role) for _, sample in numbered] for role in DETAILS}
    roles = [role for role in DETAILS if role in USUAL_DETAILS or any(values[role])]
    shared = [
        role
        for role in roles
        if len(set(values[role])) == 1 and (role != "sample" or len(numbered) == 1)
    ]
    pairs = {
        role: (DETAILS[role], letterhead.given(DETAILS[role], values[role][0])) for role in shared
    }
    long = any(len(str(values[role][0])) > 36 for role in shared if role != "customer")
    if "customer" in pairs:
        yield Details([pairs.pop("customer")])
    ordered = sorted(
        pairs,
        key=lambda role: (
            DATES.index(role) + 0.5 if role in DATES else list(DETAILS).index(role) - 1
        ),
    )
    if pairs:
        yield Details([pairs[role] for role in (pairs if long else ordered)], 1 if long else 2)
    varying = [role for role in roles if role not in shared]
    if len(varying) > 1:
        rows = [
            [number, *(sample.details.get(role, DASH) for role in varying)]
            for number, sample in numbered
        ]
        widths = [10, *(24 if role in DATES else 32 for role in varying)]
        align = "c" + "".join("c" if role in DATES else "l" for role in varying)
        yield Paragraph(Message("Samples"), "heading")
        yield Grid([NUMBER, *(DETAILS[role] for role in varying)], rows, widths, align)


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
        sentences = [
            Message(
                "Method: {edition} “{title}”.", edition=edition.designation, title=edition.title
            )
        ]
        if not all(sample.flags & Flag.PRECISION_UNDEFINED for _, sample in group):
            sentences.append(precision_sentence(first.formula))
        if first.rounding == "half-even":
            sentences.append(Message("Ties are rounded half to even."))
        yield Paragraph(joined(sentences, " "))
    if usable and choices.supplied:
        yield Paragraph(
            Message("* Data supplied by the customer; the laboratory is not responsible for them.")
        )


def _unusable(unusable: Numbered) -> Iterator[Block]:
    if unusable:
        yield Paragraph(Message("Samples with no result"), "heading")
        rows = [
            [number, sample.details.get("sample", DASH), sample.problem]
            for number, sample in unusable
        ]
        yield Grid([NUMBER, Message("Sample"), Message("Cause")], rows, [10, 38, 130], "cll")


def _deviations(sample: Sample, edition: Edition) -> Iterator[Message]:
    yield from input_remarks(sample)
    for measured in sample.measured:
        stated = designations(measured.method) or tuple(filter(None, [measured.method]))
        if remark := unlisted(
            measured.test, stated, edition.admitted(measured.test), edition.designation
        ):
            yield joined([remark, "."], "")
    if any(entry.shortened for entry in entries(sample).values()):
        yield Message("Long input values are shown rounded; the calculation uses all their digits.")
    yield from flag_remarks(sample.flags, sample.formula)


def _gathered(
    usable: Numbered, remarks: Callable[[Sample], Iterable[Message | None]]
) -> list[Block]:
    """Each remark once, with the samples that it concerns unless it concerns them all."""
    concerned: dict[Message, list[int]] = {}
    for number, sample in usable:
        for remark in dict.fromkeys(filter(None, remarks(sample))):
            concerned.setdefault(remark, []).append(number)
    return [
        Paragraph(
            remark
            if len(numbers) == len(usable)
            else Message("No. {numbers}. {text}", numbers=_runs(numbers), text=remark)
        )
        for remark, numbers in concerned.items()
    ]


def _runs(numbers: list[int]) -> str:
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][-1] == number - 1:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    return ", ".join("–".join(map(str, run)) for run in runs)


def _conformity(usable: Numbered, *, alone: bool) -> Iterator[Block]:
    yield Paragraph(Message("Statement of conformity"), "heading")
    yield from _gathered(usable, _requirement)
    if any(sample.limit for _, sample in usable):
        yield Paragraph(
            Message(
                "Decision rule: simple acceptance; the rounded result is compared with the "
                "norm, with no guard band."
            )
        )
    yield from _gathered(usable, lambda sample: [borderline_remark(sample)])
    sample = usable[0][1]
    if alone and sample.limit:
        verdict = Message("conforms") if sample.passes else Message("does not conform")
        conclusion = Message(
            "Conclusion: the sample {verdict} to {document} in net heat of combustion. No "
            "other property was assessed.",
            verdict=verdict,
            document=sample.limit.document,
        )
        yield Paragraph(conclusion, "strong")
    elif any(sample.limit for _, sample in usable):
        yield Paragraph(
            Message("The conclusions in the table concern the net heat of combustion alone."),
            "strong",
        )


def _requirement(sample: Sample) -> Iterator[Message]:
    limit, unit = sample.limit, sample.formula.unit
    if limit is None:
        yield Message("Conformity was not assessed: there is no confirmed norm for this fuel.")
        return
    yield Message(
        "Norm of {document}: not less than {value}.",
        document=limit.document,
        value=amount(limit.least(unit), unit),
    )
    if limit.other_methods:
        yield Message(
            "{document} names other methods for this property, so the conclusion is "
            "a screening result only.",
            document=limit.document,
        )
