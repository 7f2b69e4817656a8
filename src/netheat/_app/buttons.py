"""A question's settings as buttons, and the reading options as a form."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from netheat._files.settings import Key
from netheat._i18n import Message, joined, located, quoted
from netheat._methods.catalog import LABELS, TEST_LABELS, UNIT_NAMES
from netheat._questions import Setting, questions_in
from netheat._reading.cells.cell import SHIFTS
from netheat._reading.options import roles
from netheat._reading.words.details import DETAIL_LABELS

_ENCODINGS = {
    name: joined([name]) for name in ("utf-8", "cp1251", "kz1048", "cp866", "koi8-r", "cp1252")
}
# The fields of ReadOptions that hold one value.
READING = {
    "density_at": Key(Message("Temperature of a density that states none, °C")),
    "decimal": Key(
        Message("Decimal mark"),
        choices={"comma": Message("1,000 is one"), "point": Message("1,000 is a thousand")},
    ),
    "date_order": Key(
        Message("Order in a date"),
        choices={"dmy": Message("the day first"), "mdy": Message("the month first")},
    ),
    "retest": Key(
        Message("Which retest counts"),
        choices={
            "first": Message("the first"),
            "last": Message("the last"),
            "mean": Message("their mean"),
        },
    ),
    "missing": Key(Message("Text that means “not tested”")),
    "encoding": Key(Message("Encoding"), choices=_ENCODINGS),
    "sheet": Key(Message("Only this sheet")),
}


def role_labels() -> dict[str, Message]:
    reported = Message("Reported net heat")
    methods = {
        f"{test}_method": Message("Test method: {test}", test=label)
        for test, label in (TEST_LABELS | {"reported": reported}).items()
    }
    known = {**LABELS, "reported": reported, **DETAIL_LABELS, **methods}
    scales = {
        form: joined([label, UNIT_NAMES["F"]])
        for form, label in LABELS.items()
        if form.endswith("_f")
    }
    return {role: scales.get(role, label) for role, label in known.items() if role in roles()}


class Button(NamedTuple):
    label: object
    setting: str  # as JSON: name, value and key
    candidates: Mapping[str, object] | None = None  # where the value is still to choose or type
    evidence: Sequence[str] = ()


def buttons_for(message: Message, cells: Mapping[str, Sequence[str]]) -> Iterator[Button]:
    """`cells` are the first few of each column, by its heading."""
    for question in questions_in(message):
        for setting in question.answers:
            if setting.name in (*READING, "columns", "unit", "status"):
                data = json.dumps([setting.name, setting.value, setting.key], default=str)
                shown = cells.get(str(setting.value), ()) if setting.name == "columns" else ()
                yield Button(_label(setting), data, _candidates(setting, cells), shown)


def said(answers: Mapping[str, Any]) -> Message:
    """The answers that were given, in the words of their buttons."""
    settings = (
        Setting(name, value, key)
        for name, given in answers.items()
        for key, value in (given.items() if isinstance(given, Mapping) else [(None, given)])
    )
    return joined(map(_label, settings), "; ")


def _label(setting: Setting) -> object:
    name, value = setting.name, setting.value
    subject = (
        READING[name].label
        if name in READING
        else role_labels().get(setting.key or "", setting.key)
    )
    if value is None:
        return subject
    if name == "density_at":
        return Message("The density is at {value} °C", value=value)
    if name == "columns":
        chosen = located(subject, quoted(str(value)) if value else Message("do not use"))
        return (
            Message("{name} ({label})", name=chosen, label=setting.meaning)
            if setting.meaning
            else chosen
        )
    words = READING[name].choices if name in READING else UNIT_NAMES
    return located(subject, setting.meaning or words.get(str(value), value))


def _candidates(
    setting: Setting, cells: Mapping[str, Sequence[str]]
) -> Mapping[str, object] | None:
    if setting.value is not None:
        return None
    if setting.name == "columns":
        return {name: f"{name[:60]} — {'; '.join(first)[:40]}" for name, first in cells.items()}
    if setting.name == "unit":
        return {unit: UNIT_NAMES[unit] for unit in SHIFTS.get(setting.key or "", ())}
    return READING[setting.name].choices if setting.name in READING else {}
