"""Writes changed settings into the text that held the old ones, so that its comments stay."""

from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT

from netheat._errors import NetheatError
from netheat._files.settings import parsed
from netheat._i18n import Message


def rewritten(text: str, settings: Mapping[str, Any]) -> str:
    """A text that reads back as `settings`. The comments go if only that can make it so."""
    for start in (text, ""):
        with suppress(TOMLKitError, NetheatError, ValueError):
            document = tomlkit.parse(start)
            _update(document, parsed(start), settings)
            written = tomlkit.dumps(document)
            if _exact(parsed(written.encode().decode())) == _exact(settings):
                return written
    raise NetheatError(
        Message("nothing was saved, since it would not read back the same; retype any pasted text")
    )


def _exact(value: object) -> object:
    """For comparing: 43.12 and 43.120 are not the same limit."""
    if isinstance(value, Mapping):
        return {key: _exact(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_exact(each) for each in value]
    return f"{value:f}" if isinstance(value, Decimal) else repr(value)


def _is_sections(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, dict) for v in value)


def _update(table: Any, old: Mapping[str, Any], new: Mapping[str, Any]) -> Any:
    for key in old.keys() - new.keys():
        del table[key]
    for key, value in new.items():
        before = old.get(key)
        if isinstance(value, dict) and isinstance(before, dict):
            _update(table[key], before, value)
        elif _is_sections(value) and isinstance(table.get(key), AoT):
            _update_sections(table[key], old[key], value)
        elif _is_sections(value):
            table.pop(key, None)
            table[key] = AoT([_update(tomlkit.table(), {}, each) for each in value])
        elif isinstance(value, dict):
            table.pop(key, None)
            table[key] = _update(tomlkit.table(), {}, value)
        elif _exact(before) != _exact(value):
            table[key] = tomlkit.value(f"{value:f}") if isinstance(value, Decimal) else value
    return table


def _update_sections(sections: AoT, old: list[Any], new: list[Any]) -> None:
    old = list(old)
    for at in reversed(range(len(old))):
        if len(old) > len(new) and old[at] not in new:
            del old[at], sections[at]
    del sections[len(new) :]
    for at, each in enumerate(new):
        if at < len(old):
            _update(sections[at], old[at], each)
        else:
            sections.append(_update(tomlkit.table(), {}, each))
