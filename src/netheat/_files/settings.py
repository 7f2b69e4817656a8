"""The small versioned TOML files that users keep: column maps, limits and lab profiles."""

import tomllib
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

from netheat._errors import NetheatError, unknown
from netheat._files.encoding import detect_encoding
from netheat._i18n import Message, quoted

FORMAT = 1
_LARGEST = 1 << 20

TEXT = Message("text in quotes")
NUMBER = Message("a number with a decimal point and no quotes")
TABLE = Message("a section")
LIST = Message("a list")
BOOLEAN = Message("true or false")
_TYPES: dict[Message, tuple[type, ...]] = {
    TEXT: (str,),
    NUMBER: (int, Decimal),
    TABLE: (dict,),
    LIST: (list,),
    BOOLEAN: (bool,),
}


def load_settings(path: Path, kinds: Mapping[str, Message]) -> dict[str, Any]:
    """The file's top-level keys, checked against `kinds`. Numbers keep their digits."""
    encoding = detect_encoding(path, None)
    with path.open("rb") as file:
        text = file.read(_LARGEST)[encoding.skip :].decode(encoding.name, "replace")
    try:
        settings = tomllib.loads(text, parse_float=Decimal)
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
    version = settings.pop("format", FORMAT)
    if version != FORMAT or isinstance(version, bool):
        raise NetheatError(
            Message(
                "the file has format {found}, and this netheat reads format "
                "{known}; upgrade netheat",
                found=str(version),
                known=FORMAT,
            )
        )
    check_keys(settings, {"format": NUMBER, **kinds})
    return settings


def check_keys(settings: Mapping[str, Any], kinds: Mapping[str, Message]) -> None:
    for key, value in settings.items():
        if key not in kinds:
            raise NetheatError(unknown(Message("unknown key {name}", name=quoted(key)), key, kinds))
        if type(value) not in _TYPES[kinds[key]]:
            raise NetheatError(Message("{name} must be {kind}", name=key, kind=kinds[key]))
