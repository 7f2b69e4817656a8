"""Sets out results that are nested in each JSON sample as flat records."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from netheat._reading.formats.json_document import Naming, both_hold_samples
from netheat._reading.formats.json_lines import Part, Parts, decoded, written

Record = dict[str, Any]
_DEEPEST = 8  # anything below stays text
_RECORDS_AT_ONCE = 1000


def named_within(value: object, naming: Naming, depth: int = _DEEPEST) -> set[str]:
    """The inputs that the keys and texts of a nested value name."""
    if isinstance(value, str):
        return {name} if depth < _DEEPEST and (name := naming(value)) else set()
    if not (depth and isinstance(value, dict | list)):
        return set()
    inner = [*value, *value.values()] if isinstance(value, dict) else value
    return {name for each in inner for name in named_within(each, naming, depth - 1)}


def unnested(parts: Parts, naming: Naming) -> Parts:
    """An object's keys join its own: "distillation t10". An array of results gives a row each."""
    top = _Level()
    for part in parts():
        for record in decoded(part.text, part.numbers):
            top.learn(record, naming)

    def flat(part: Part) -> Part:
        rows = [top.rows(each, "sample") for each in decoded(part.text, part.numbers)]
        text = "\n".join(written(row) for each in rows for row in each).encode(errors="replace")
        return Part(text, np.repeat(part.numbers, list(map(len, rows))), part.share)

    return lambda: (flat(each) for part in parts() for each in part.split(_RECORDS_AT_ONCE))


@dataclass
class _Level:
    """What the objects at one place in the records have."""

    arrays: dict[str, "_Level"] = field(default_factory=dict)  # those that hold results
    keys: set[str] = field(default_factory=set)  # here and below
    below: set[str] = field(default_factory=set)

    def learn(self, record: Record, naming: Naming) -> None:
        for key, value in _flattened(record).items():
            self.keys.add(key)
            if (items := _items(value)) and (key in self.arrays or named_within(items, naming)):
                inner = self.arrays.setdefault(key, _Level())
                for item in items:
                    inner.learn(item, naming)
                self.below |= inner.keys
                self.keys |= inner.keys

    def rows(self, record: Record, owner: str) -> list[Record]:
        """A record with no results is still a row. A key that its results have too is renamed."""
        own = _flattened(record)
        held = {key: items for key in self.arrays if (items := _items(own.pop(key, None)))}
        if len(held) > 1:
            raise both_hold_samples(*list(held)[:2])
        own = {f"{owner} {key}" if key in self.below else key: own[key] for key in own}
        rows = (self.arrays[key].rows(item, key) for key in held for item in held[key])
        return [own | row for each in rows for row in each] or [own]


def with_inner_keys(parts: Parts, keys: Collection[str]) -> Parts:
    """Each record as it is, followed by what the objects under these keys hold."""

    def flat(part: Part) -> Part:
        records = decoded(part.text, part.numbers)
        rows = (each | _flattened({x: each[x] for x in each if x in keys}) for each in records)
        return part._replace(text="\n".join(map(written, rows)).encode(errors="replace"))

    return lambda: (flat(each) for part in parts() for each in part.split(_RECORDS_AT_ONCE))


def _flattened(record: Record, depth: int = _DEEPEST) -> Record:
    flat: Record = {}
    for key, value in record.items():
        if isinstance(value, dict) and depth:
            inner = _flattened(value, depth - 1)
            flat |= {f"{key} {name}": each for name, each in inner.items()}
        else:
            flat[key] = value
    return flat


def _items(value: Any) -> list[Record]:
    objects = isinstance(value, list) and all(isinstance(each, dict) for each in value)
    return value if objects else []
