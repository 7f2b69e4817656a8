"""What a report says of its samples, whether in our layout or in the lab's own form."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from netheat._i18n import Message, joined
from netheat._methods.editions import Edition, editions
from netheat._methods.flags import Flag
from netheat._reports.protocol.accuracy import precision_sentence
from netheat._reports.protocol.conformity import decision_rule
from netheat._reports.protocol.departures import method_remarks, scope_remark
from netheat._reports.protocol.input_remarks import input_remarks
from netheat._reports.protocol.remarks import flag_remarks
from netheat._reports.protocol.results_table import Numbered, entries
from netheat._screening.sample import Sample
from netheat._store.lab import Lab
from netheat._version import __version__

PROGRAM = f"netheat {__version__}"
CUSTOMER_DATA = Message(
    "* Data supplied by the customer; the laboratory is not responsible for them."
)


@dataclass(frozen=True)
class Choices:
    editions: Mapping[str, Edition]  # by method: "d3338" and "d4529"
    explain: bool = False
    replaces: str | None = None
    supplied: Collection[str] = ()  # inputs that came from the customer
    lines: Sequence[tuple[str, str]] = ()  # the lab's own: a label or none, and a text
    rule_placed: bool = False  # the lab's form has a field for the decision rule

    def edition(self, sample: Sample) -> Edition:
        return self.editions[sample.formula.standard]


def method_sentences(group: Numbered, edition: Edition) -> Iterator[Message]:
    """Of samples that share a formula."""
    first = group[0][1]
    yield Message("Method: {edition} “{title}”.", edition=edition.designation, title=edition.title)
    if not edition.text_held:
        yield Message(
            "The calculation follows its identical adoption, {other}.",
            other=editions()[edition.counterpart].designation,
        )
    if not all(sample.flags & Flag.PRECISION_UNDEFINED for _, sample in group):
        yield precision_sentence(first)
    if first.rounding == "half-even":
        yield Message("Ties are rounded half to even.")


def deviations(sample: Sample, choices: Choices, lab: Lab) -> Iterator[Message | None]:
    edition = choices.edition(sample)
    yield scope_remark(str(sample.details.get("fuel", "")), edition)
    yield from flag_remarks(sample)
    yield from input_remarks(sample)
    if any(entry.shortened for entry in entries(sample).values()):
        yield Message("Some inputs are shown rounded; the calculation uses all their digits.")
    yield from method_remarks(sample, edition, lab.verifications)


def gathered(
    numbered: Numbered, remarks: Callable[[Sample], Iterable[Message | None]]
) -> list[Message]:
    """Each remark once, with the samples that it concerns unless it concerns them all."""
    concerned: dict[Message, list[int]] = {}
    for number, sample in numbered:
        for remark in dict.fromkeys(filter(None, remarks(sample))):
            concerned.setdefault(remark, []).append(number)
    return [
        remark
        if len(numbers) == len(numbered)
        else Message("No. {numbers}. {text}", numbers=_runs(numbers), text=remark)
        for remark, numbers in concerned.items()
    ]


def decision_rules(numbered: Numbered) -> list[Message]:
    judged = [pair for pair in numbered if pair[1].verdict]
    return gathered(judged, lambda sample: [decision_rule(sample)])


def _runs(numbers: list[int]) -> str:
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][-1] == number - 1:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    return ", ".join("–".join(map(str, run)) for run in runs)


def equipment_used(lab: Lab, samples: Iterable[Sample]) -> list[dict[str, Any]]:
    tests = {measured.test for sample in samples for measured in sample.measured}
    return [item for item in lab.equipment if item.get("test") in {None, *tests}]


def equipment_text(items: Iterable[Mapping[str, Any]]) -> Message:
    def described(item: Mapping[str, Any]) -> Message:
        parts = {
            "name": item["name"],
            "serial": Message("serial No. {text}", text=item.get("serial")),
            "certificate": Message("verification certificate {text}", text=item.get("certificate")),
            "verified": Message("verified on {date}", date=item.get("verified")),
            "valid_until": Message("valid until {date}", date=item.get("valid_until")),
        }
        return joined(text for key, text in parts.items() if key in item)

    return joined(map(described, items), "; ")
