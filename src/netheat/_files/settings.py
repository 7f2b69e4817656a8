"""The small versioned TOML files that users keep: column maps, limits and lab profiles."""

import datetime
import re
import tomllib
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from netheat._errors import NetheatError, check_choice, unknown
from netheat._files.encoding import settings_text
from netheat._i18n import Message, Translator, quoted

FORMAT = 1
_LARGEST = 1 << 20
# A released page added an entry to a list as bare lines, without its braces.
_BARE_ENTRY = re.compile(
    r"^(\w+ *= *\[(?:\s*\{.*\}\s*,)*+\s*)((?:\w+ = .*\n)+)(?=[\s,]*\])", re.MULTILINE
)

TEXT = Message("text in quotes")
NUMBER = Message("a number with a decimal point and no quotes")
TABLE = Message("a section")
LIST = Message("a list")
BOOLEAN = Message("true or false")
DATE = Message("a date, as 2026-03-05")
_TYPES: dict[Message, tuple[type, ...]] = {
    TEXT: (str,),
    NUMBER: (int, Decimal),
    TABLE: (dict,),
    LIST: (list,),
    BOOLEAN: (bool,),
    DATE: (datetime.date, str),
}


class Key(NamedTuple):
    """What a template or a form says of one key. A LIST holds texts."""

    label: Message
    kind: Message = TEXT
    hint: Message | None = None
    choices: Mapping[str, Message] = {}
    required: bool = False


def load_settings(path: Path, kinds: Mapping[str, Message], newest: int = FORMAT) -> dict[str, Any]:
    """The file's top-level keys, checked against `kinds`."""
    settings = parsed(toml_text(path))
    check_format(settings.pop("format", FORMAT), newest)
    check_keys(settings, {"format": NUMBER, **kinds})
    return settings


def toml_text(path: Path) -> str:
    """As it is written, or mended if it is one that a released page spoilt."""

    def braced(found: re.Match[str]) -> str:
        return found[1] + "{" + ", ".join(map(str.strip, found[2].strip().split("\n"))) + "}"

    with path.open("rb") as file:
        text = settings_text(file.read(_LARGEST))
    if _is_toml(text):
        return text
    return mended if _is_toml(mended := _BARE_ENTRY.sub(braced, text)) else text


def _is_toml(text: str) -> bool:
    try:
        parsed(text)
    except NetheatError:
        return False
    return True


def parsed(text: str) -> dict[str, Any]:
    """Numbers keep their digits."""
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except tomllib.TOMLDecodeError as error:
        place = str(error).partition("(at line ")[2].partition(",")[0]
        raise NetheatError(
            Message(
                'line {number} is not valid TOML; write key = "text", put text that holds '
                "double quotes in single ones, and use a decimal point",
                number=place or text.count("\n") + 1,
            )
        ) from None
    except RecursionError:
        raise NetheatError(
            Message("brackets are nested too deeply for a settings file; check that this is one")
        ) from None


def check_format(version: object, newest: int) -> None:
    check_keys({"format": version}, {"format": NUMBER})
    if version not in range(1, newest + 1):
        raise NetheatError(
            Message(
                "the file has format {found}, and this netheat reads format "
                "{known}; upgrade netheat",
                found=str(version),
                known=newest,
            )
        )


def check_keys(settings: Mapping[str, Any], kinds: Mapping[str, Message]) -> None:
    for key, value in settings.items():
        if key not in kinds:
            raise NetheatError(unknown(Message("unknown key {name}", name=quoted(key)), key, kinds))
        if type(value) not in _TYPES[kinds[key]]:
            raise NetheatError(Message("{name} must be {kind}", name=key, kind=kinds[key]))


def check_section(section: object, keys: Mapping[str, Key], name: str) -> dict[str, Any]:
    """One of a file's [[name]] sections, less the keys that are left empty."""
    if not isinstance(section, dict):
        raise NetheatError(Message("{name} must be {kind}", name=f"[[{name}]]", kind=TABLE))
    check_keys(section, {key: each.kind for key, each in keys.items()})
    filled = {key: value for key, value in section.items() if str(value).strip()}
    for key, each in keys.items():
        if each.required and key not in filled:
            raise NetheatError(
                Message("each [[{section}]] needs {name}; fill it in", section=name, name=key)
            )
        if each.choices and key in filled:
            check_choice(key, filled[key], each.choices)
    return filled


def described(keys: Mapping[str, Key], values: Mapping[str, str], words: Translator) -> list[str]:
    """Lines of a template. `values` are TOML; a key that has none is shown as empty text."""
    lines = []
    for key, each in keys.items():
        choices = "; ".join(f'"{name}": {words(label)}' for name, label in each.choices.items())
        comment = ". ".join(filter(None, [words(each.label), words(each.hint or ""), choices]))
        value = values.get(key, '""')
        line = f"# {key} = {value[1:]}" if value.startswith("#") else f"{key} = {value}"
        lines += [f"# {comment}", line]
    return lines
