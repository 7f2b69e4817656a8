"""A question's settings as buttons, and the reading options as a form."""

import json
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from netheat._app.choices import CHOICES
from netheat._files.settings import LIST, NUMBER, Key
from netheat._i18n import Message, joined, located, quoted
from netheat._jobs.answers import READING_SETTINGS, settings_in
from netheat._jobs.preview import Shown
from netheat._methods.catalog import LABELS, TEST_LABELS, UNIT_NAMES
from netheat._questions import Setting, questions_in
from netheat._reading.cells.cell import SHIFTS
from netheat._reading.options import roles
from netheat._reading.words.details import DETAIL_LABELS, PROTOCOL_LABELS
from netheat._screening.energy_units import QUANTITY_UNITS
from netheat._store.answers import Answers

_ENCODINGS = {
    name: joined([name]) for name in ("utf-8", "cp1251", "kz1048", "cp866", "koi8-r", "cp1252")
}
_UNITS = {
    **UNIT_NAMES,
    **{name: each.name for name, each in QUANTITY_UNITS.items()},
    "ppm": UNIT_NAMES["mg/kg"],
    "percent": joined(["%"]),
}
_ACTIONS = {"keep": Message("such results count"), "drop": Message("such results do not count")}
# The fields of ReadOptions that hold one value.
READING = {
    "density_at": Key(Message("Temperature of a density that states none, °C"), NUMBER),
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
    "missing": Key(Message("Text that means “not tested”"), LIST),
    "encoding": Key(Message("Encoding"), choices=_ENCODINGS),
    "sheet": Key(Message("Only this sheet")),
}


def role_labels() -> dict[str, Message]:
    reported = Message("Reported net heat")
    methods = {
        f"{test}_method": Message("Test method: {test}", test=label)
        for test, label in (TEST_LABELS | {"reported": reported}).items()
    }
    known = {**LABELS, "reported": reported, **DETAIL_LABELS, **PROTOCOL_LABELS, **methods}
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
    evidence: Sequence[str] = ()  # the first cells of the column that it names


def buttons_for(message: Message, table: Shown | None) -> list[Button]:
    settings = (each for question in questions_in(message) for each in question.answers)
    offered = (each for each in settings if each.name in READING_SETTINGS or _is_a_choice(each))
    return [button(each, table) for each in dict.fromkeys(offered)]


def _is_a_choice(setting: Setting) -> bool:
    """One for the whole desk, which has a list of its own too."""
    return setting.value in CHOICES.get(setting.name, Key(Message(""))).choices


def button(setting: Setting, table: Shown | None) -> Button:
    data = json.dumps([setting.name, setting.value, setting.key], default=str)
    at = table.column(str(setting.value)) if table and setting.name == "columns" else None
    evidence = _cells(table, at) if table and at is not None else ()
    return Button(_label(setting, table), data, _candidates(setting, table), evidence)


def other_columns(role: str, table: Shown) -> list[Button]:
    """For a value that was picked from the wrong place."""
    settings = [Setting("columns", key=role), Setting("columns", "", role)]
    return [button(each, table) for each in settings]


def _cells(table: Shown, at: int) -> list[str]:
    return [row[at] for row in table.rows if row[at]][:3]


def said(answers: Answers, table: Shown | None) -> Message:
    """The answers that were given, in the words of their buttons."""
    settings = (each for each in settings_in(answers) if each.name != "overruled")
    return joined((_label(each, table) for each in settings), "; ")


def _column(reference: str, table: Shown | None) -> Message:
    """With its number where its heading does not tell it from another."""
    at = table.column(reference) if table else None
    if table is None or at is None:
        return quoted(reference)
    numbered = Message("column {number}", number=at + 1)
    return quoted(table.names[at]) if table.references[at] == table.names[at] else numbered


def _label(setting: Setting, table: Shown | None) -> object:
    name, value = setting.name, setting.value
    key = {**READING, **CHOICES}.get(name)
    subject = key.label if key else _subjects().get(setting.key or "", setting.key)
    if value is None:
        return subject
    if name == "density_at":
        return Message("The density is at {value} °C", value=value)
    if name == "columns":
        chosen = located(subject, _column(str(value), table) if value else Message("do not use"))
        return (
            Message("{name} ({label})", name=chosen, label=setting.meaning)
            if setting.meaning
            else chosen
        )
    words = key.choices if key else _UNITS if name == "unit" else _ACTIONS
    value = joined(value) if isinstance(value, list) else value
    return located(subject, setting.meaning or words.get(str(value), value))


def _subjects() -> dict[str, Message]:
    return {"quantity": Message("Quantity"), **TEST_LABELS, **role_labels()}


def _candidates(setting: Setting, table: Shown | None) -> Mapping[str, object] | None:
    if setting.value is not None:
        return None
    if setting.name == "columns" and table:
        return {
            reference: f"{table.names[at][:60]} — {'; '.join(_cells(table, at))[:40]}"
            for at, reference in enumerate(table.references)
        }
    if setting.name == "unit":
        return {unit: UNIT_NAMES[unit] for unit in SHIFTS.get(setting.key or "", ())}
    return READING[setting.name].choices if setting.name in READING else {}
