"""Turns stored settings into the texts of a form's fields, and those texts back into settings.

A field is named by its section and key, as "equipment.0.name". Beside it, "equipment.0.entry"
says which stored entry that is, so that nothing typed follows a mere position.
"""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from netheat._files.settings import BOOLEAN, DATE, LIST, NUMBER, Key
from netheat._i18n import Message, Translator
from netheat._reading.cells.cell import parse_number
from netheat._reading.cells.dates import read_date

Values = dict[str, Any]
Keys = Mapping[str, Key]

NOT_A_DATE = Message("not a date; write it as 05.03.2026")
_IN_ENTRY = re.compile(r"(\w+)\.(\d+)\.(.+)")


@dataclass
class Typed:
    form: Mapping[str, str]
    faults: dict[str, Message] = field(default_factory=dict)  # by field

    def section(self, prefix: str, keys: Keys) -> Values:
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

    def entries(self, name: str, keys: Keys) -> dict[int, Values]:
        """By position in the form, those that are filled in and are not to be removed."""
        places = {int(m[2]) for m in map(_IN_ENTRY.fullmatch, self.form) if m and m[1] == name}
        kept = (at for at in sorted(places) if f"{name}.{at}.remove" not in self.form)
        return {at: values for at in kept if (values := self.section(f"{name}.{at}.", keys))}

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
            self.faults[name] = NOT_A_DATE
        return read_date(text) if key.kind == DATE else text


def put(settings: Values, names: Sequence[str] | Keys, values: Values) -> None:
    """Touches only these keys. One that a template left empty stays, with its comment."""
    for name in names:
        if values.get(name) not in (None, [], {}):
            settings[name] = values[name]
        elif settings.get(name) not in ("", {}):
            settings.pop(name, None)


def shown(settings: Mapping[str, Any], translate: Translator) -> dict[str, str]:
    return dict(_texts(settings, translate, ""))


def _texts(
    settings: Mapping[str, Any], translate: Translator, prefix: str
) -> Iterator[tuple[str, str]]:
    for key, value in settings.items():
        name = prefix + key
        if isinstance(value, Mapping):
            yield from _texts(value, translate, f"{name}.")
        elif isinstance(value, list) and all(isinstance(each, Mapping) for each in value):
            yield f"{name}.count", str(len(value) + 1)  # with one to add
            for at, (entry, identity) in enumerate(zip(value, _identities(value), strict=True)):
                yield f"{name}.{at}.entry", identity
                yield from _texts(entry, translate, f"{name}.{at}.")
        elif isinstance(value, list | tuple):
            yield name, "\n".join(map(str, value))
        else:
            yield name, str(value).lower() if isinstance(value, bool) else translate(value)


def _identities(entries: Sequence[Mapping[str, Any]]) -> Iterator[str]:
    """An entry is known by what it holds, so a file edited by hand needs no ids."""
    seen = Counter[str]()
    for entry in entries:
        digest = hashlib.sha256(repr(sorted(entry.items())).encode()).hexdigest()[:12]
        seen[digest] += 1
        yield f"{digest}-{seen[digest]}"


def reapplied(
    typed: Mapping[str, str], before: Mapping[str, str], now: Mapping[str, str]
) -> dict[str, str]:
    """The form as it is `now`, with what was changed in the form that showed `before`."""
    places = {
        (found[1], identity): found[2]
        for name, identity in now.items()
        if (found := _IN_ENTRY.fullmatch(name)) and found[3] == "entry"
    }
    merged = dict(now)
    for name, text in typed.items():
        if name.endswith((".count", ".entry")) or text.replace("\r", "") == before.get(name, ""):
            continue
        if not (found := _IN_ENTRY.fullmatch(name)):
            merged[name] = text
            continue
        section, at, key = found.groups()
        identity = typed.get(f"{section}.{at}.entry")
        to_add = str(int(now.get(f"{section}.count", 1)) - 1)
        if place := places.get((section, identity)) if identity else to_add:
            merged[f"{section}.{place}.{key}"] = text
    return merged
