"""What differs between two test reports, and how a replacement says it."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from netheat._i18n import Message, joined
from netheat._methods.catalog import (
    INPUT_OF,
    LABELS,
    TEST_LABELS,
    TEST_OF,
    UNITS,
    density_label,
)
from netheat._methods.editions import editions
from netheat._reading.words.details import DETAIL_LABELS
from netheat._reports.document import DASH, Block, Grid, Paragraph
from netheat._reports.protocol.conformity import VERDICT_WORDS
from netheat._reports.protocol.results_table import citation
from netheat._reports.protocol.statements import equipment_text
from netheat._reports.register.dossier import heat_in, lab_in, read_detail, result_in
from netheat._reports.register.record import Record
from netheat._screening.limits import DECISION_RULES
from netheat._store.lab import LAB_KEYS
from netheat._store.register.book import Protocol

_MOST_PLACES = 6
_ROUNDINGS = {"half-up": Message("half up"), "half-even": Message("half to even")}
_YES = Message("yes")

Facts = dict[object, object]  # values by their labels


class Change(NamedTuple):
    label: object
    was: object
    now: object

    def told(self) -> Message:
        return Message("{label}: was {was}, now {now}", **self._asdict())


def between(was: Facts, now: Facts) -> list[Change]:
    return [
        Change(label, was.get(label, DASH), now.get(label, DASH))
        for label in now | was
        if was.get(label) != now.get(label)
    ]


def of_dossiers(was: Record, now: Record) -> list[Change]:
    return between(all_facts(was), all_facts(now))


class Amendment(NamedTuple):
    replaced: Protocol
    reason: str
    changes: Sequence[Change]

    def blocks(self) -> list[Block]:
        header = [Message("What was changed"), Message("Was"), Message("Now")]
        return [Paragraph(self.sentences()[0]), Grid(header, self.changes, [88, 45, 45], "lcc")]

    def sentences(self) -> list[Message]:
        """The first has the date, since a number is used anew each year."""
        why = Message(
            "Reason for replacing No. {number} of {date}: {text}",
            number=self.replaced.number,
            date=self.replaced.date,
            text=self.reason,
        )
        return [why, *(each.told() for each in self.changes)]


def input_facts(measured: Record) -> Facts:
    facts: Facts = {}
    for form, entry in measured.items():
        degrees = entry.get("temperature")
        label = density_label(Decimal(degrees)) if degrees else LABELS[form]
        value = _shortened(entry["value"])
        shown = Message("less than {value}", value=value) if entry.get("less_than") else value
        facts[joined([label, UNITS[form]])] = shown
    return facts


def _shortened(text: str) -> Decimal:
    value = Decimal(text)
    long = int(value.as_tuple().exponent) < -_MOST_PLACES
    return round(value, _MOST_PLACES).normalize() if long else value


def detail_facts(details: Record) -> Facts:
    known = [role for role in DETAIL_LABELS if role in details]
    return {DETAIL_LABELS[role]: read_detail(role, details[role]) for role in known}


def all_facts(kept: Record) -> Facts:
    """Of a dossier: all that its document says, but for its number and date."""
    return (
        detail_facts(kept["details"])
        | input_facts(kept["record"]["measured"])
        | {label: value for label, value in (*_of_result(kept), *_of_paperwork(kept)) if value}
    )


def _of_result(kept: Record) -> Iterator[tuple[object, object]]:
    record, heat = kept["record"], partial(heat_in, kept)
    yield Message("Net heat of combustion"), result_in(kept)
    if volumetric := not record.get("beyond_r") and record["result"].get("volumetric"):
        yield Message("Volumetric net heat, MJ/dm³"), Decimal(volumetric)
    results = [each["result"].get("net_heat") for each in record.get("determinations", ())]
    figures = [heat(text) if text else DASH for text in results]
    yield Message("Results of the determinations"), figures and joined(figures, "; ")
    if stated := record.get("uncertainty"):
        yield Message("Expanded uncertainty U"), heat(stated["value"])
    if judged := record.get("conformity"):
        yield Message("Norm"), Message("not less than {value}", value=heat(judged["minimum"]))
        yield Message("The document that sets the norm"), kept["limit"]["document"]
        yield (
            Message("Decision rule"),
            DECISION_RULES["guarded" if judged["guard_band"] else "simple"],
        )
        yield Message("Conclusion"), VERDICT_WORDS[judged["verdict"]]
    yield Message("Method"), citation(editions()[record["edition"]], record["method"])
    yield Message("Ties are rounded"), _ROUNDINGS[record["rounding"]]


def _of_paperwork(kept: Record) -> Iterator[tuple[object, object]]:
    lab, choices = lab_in(kept), kept["choices"]
    for form, method in kept["test_methods"].items():
        yield Message("Test method: {test}", test=TEST_LABELS[TEST_OF[INPUT_OF[form]]]), method
    lines = [": ".join(filter(None, line)) for line in kept["lines"]]
    supplied = [(LABELS | TEST_LABELS)[name] for name in choices["customer_data"]]
    verified = [": ".join(pair) for pair in lab.verifications.items()]
    tests = {None, *(TEST_OF[INPUT_OF[form]] for form in kept["typed"])}
    equipment = [item for item in lab.equipment if item.get("test") in tests]
    for label, parts in (
        (Message("Further details"), lines),
        (Message("Data supplied by the customer"), supplied),
        (Message("Verified methods"), verified),
        (Message("Standing notes"), lab.notes),
    ):
        yield label, parts and joined(parts, "; ")
    yield from ((LAB_KEYS[key], text) for key, text in lab.texts.items())
    yield Message("Equipment"), equipment and equipment_text(equipment)
    yield Message("Language"), choices["lang"]
    yield Message("Working"), choices["explain"] and _YES
    for label, key in ((Message("Logo"), "logo"), (Message("The lab's own form"), "form")):
        yield label, kept.get(key) and Message("file {name}", name=kept[key][:8])
