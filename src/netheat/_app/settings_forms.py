"""Reads the fields of a settings form by their keys, and writes them into a TOML document."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import tomlkit

from netheat._files.settings import BOOLEAN, DATE, LIST, NUMBER, Key
from netheat._i18n import Message, Translator
from netheat._reading.cells.cell import parse_number
from netheat._reading.cells.dates import read_date

Values = dict[str, Any]


@dataclass
class Typed:
    """A field is named by its section and key, as "equipment.0.name"."""

    form: Mapping[str, str]
    faults: dict[str, Message] = field(default_factory=dict)  # by field

    def section(self, prefix: str, keys: Mapping[str, Key]) -> Values:
        """The keys that are filled in."""
        texts = {name: self.form.get(prefix + name, "").strip() for name in keys}
        values = {
            name: self._value(prefix + name, keys[name], text)
            for name, text in texts.items()
            if text
        }
        for name, key in keys.items():
            if values and key.required and name not in values:
                self.faults[prefix + name] = Message("fill this in")
        return values

    def repeated(self, name: str, keys: Mapping[str, Key]) -> list[Values]:
        """One for each section of the form; empty where it is blank or to be removed."""
        count = int(self.form.get(f"{name}.count", 0))
        return [
            {} if f"{name}.{at}.remove" in self.form else self.section(f"{name}.{at}.", keys)
            for at in range(count)
        ]

    def _value(self, name: str, key: Key, text: str) -> object:
        if key.kind == LIST:
            return [line.strip() for line in text.splitlines() if line.strip()]
        if key.kind == BOOLEAN:
            return text == "true"
        if key.kind == NUMBER:
            number = parse_number(text)
            if number is None or number.censored:
                self.faults[name] = Message("not a number")
            return number and number.readings[0]
        if key.kind == DATE and read_date(text) is None:
            self.faults[name] = Message("not a date; write it as 05.03.2026")
        return read_date(text) if key.kind == DATE else text


def put(table: Any, keys: Mapping[str, Key], values: Values) -> None:
    """Touches only these keys, and of them only those that changed."""
    for name in keys:
        value = values.get(name)
        if isinstance(value, Decimal):
            table[name] = tomlkit.value(f"{value:f}")  # with its trailing zeros
        elif value is None and table.get(name) not in (None, "", []):
            del table[name]
        elif value is not None and table.get(name) != value:
            table[name] = value


def put_repeated(document: Any, name: str, keys: Mapping[str, Key], sections: list[Values]) -> None:
    stored = document.setdefault(name, tomlkit.aot())
    for at, values in reversed(list(enumerate(sections))):
        if at < len(stored) and not values:
            del stored[at]
        elif at < len(stored):
            put(stored[at], keys, values)
        elif values:
            put(added := tomlkit.table(), keys, values)
            stored.append(added)


def shown(document: Mapping[str, Any], translate: Translator, prefix: str = "") -> dict[str, str]:
    """A stored document as the texts of its fields."""
    texts: dict[str, str] = {}
    for name, value in document.items():
        if isinstance(value, Mapping):
            texts |= shown(value, translate, f"{prefix}{name}.")
        elif isinstance(value, list) and all(isinstance(each, Mapping) for each in value):
            texts[f"{prefix}{name}.count"] = str(len(value) + 1)  # with one to add
            texts |= shown(
                dict(zip(map(str, range(len(value))), value, strict=True)),
                translate,
                f"{prefix}{name}.",
            )
        elif isinstance(value, list):
            texts[prefix + name] = "\n".join(map(str, value))
        elif isinstance(value, float):
            texts[prefix + name] = translate(Decimal(tomlkit.item(value).as_string()))
        else:
            texts[prefix + name] = (
                str(value).lower() if isinstance(value, bool) else translate(value)
            )
    return texts
