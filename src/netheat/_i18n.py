"""Messages, their catalogs, and the formats of numbers and dates.

Lower layers build a `Message`, which is a catalog key and its values. A `Translator` turns it
into words at the edge. Babel is imported on first use, to keep `import netheat` light.
"""

import datetime
import gettext
import locale
import os
import re
import sys
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

LANGUAGES = ("en", "ru")
# Russian is official beside Kazakh, Kyrgyz and Belarusian, whose formats have its decimal comma.
_STAND_INS = {
    **dict.fromkeys(("russian", "kk", "kazakh", "ky", "be"), "ru"),
    **dict.fromkeys(("english", "c", "posix"), "en"),
}
_CATALOGS = Path(__file__).with_name("_locale")
_BEFORE_UNIT = re.compile(r"(?<=\d) (?=%|°|(?:MJ|kJ|kcal|Btu|kg|g|mg|МДж|кДж|ккал|БТЕ|кг|г|мг)/)")

# How a door writes a setting (see _questions.py); None if it has no such setting.
Spelling = Callable[[Any], str | None]


class Message:
    """A text for people, not yet in any language. Values fill its `{fields}`."""

    __slots__ = ("key", "values")

    def __init__(self, key: str, /, **values: object) -> None:
        self.key = key
        self.values = values

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and (self.key, self.values) == (other.key, other.values)

    def __hash__(self) -> int:
        return hash((self.key, *self.values.values()))

    def __repr__(self) -> str:
        return f"Message({self.key!r}, **{self.values!r})"

    def at_door(self, spell: Spelling) -> "Message":
        return self


class Worded:
    """A text that data gives in each language, and so needs no catalog."""

    def __init__(self, texts: Mapping[str, str]) -> None:
        self.texts = texts

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Worded) and self.texts == other.texts

    def __hash__(self) -> int:
        return hash(self.texts["en"])


def joined(parts: Iterable[object], separator: str = ", ") -> Message:
    """Several messages or values in a row."""
    values = {f"p{number}": part for number, part in enumerate(parts)}
    return Message(separator.join(f"{{{name}}}" for name in values), **values)


def quoted(text: str, longest: int = 80) -> Message:
    """A user's text inside a message: on one line, and cut short if it is long."""
    text = " ".join("".join(c if c.isprintable() else " " for c in text[: longest * 4]).split())
    return Message("“{text}”", text=text if len(text) <= longest else text[: longest - 1] + "…")


def _no_settings(setting: object) -> None:
    """A document advises no option."""


class Translator:
    """Renders messages, numbers and dates in one language. Plain strings pass unchanged."""

    def __init__(self, lang: str, *, typeset: bool = False, spell: Spelling = _no_settings) -> None:
        if lang not in LANGUAGES:
            raise ValueError(f"lang must be one of {LANGUAGES}, not {lang!r}")
        self.lang = lang
        # From the catalog, since loading a locale of Babel would slow the start of every command.
        self.decimal_mark = _catalog(lang).gettext(Message("0.5").key)[1]
        self._typeset = typeset
        self.spell = spell

    def __call__(self, item: object) -> str:
        if isinstance(item, Message):
            item = item.at_door(self.spell)
            pattern = _catalog(self.lang).gettext(item.key) if item.key else ""
            values = {name: self(value) for name, value in item.values.items()}
            if not self._typeset:
                return pattern.format(**values)
            pattern = _BEFORE_UNIT.sub("\u00a0", pattern).replace("№ ", "№\u00a0")
            pattern = re.sub(r"\b([rR]) = ", "\\1\u00a0=\u00a0", pattern)
            return re.sub(r"\} (?=\{unit\}|%|°)", "}\u00a0", pattern).format(**values)
        if isinstance(item, Worded):
            return item.texts.get(self.lang, item.texts["en"])
        if isinstance(item, Decimal):
            # Not Babel's formatter: a Decimal already has exactly the places to be shown.
            text = f"{item:f}".replace(".", self.decimal_mark)
            return text.replace("-", "\u2212") if self._typeset else text
        if isinstance(item, datetime.date):
            from babel.dates import format_date

            return format_date(item, self(Message("yyyy-MM-dd")), locale=self.lang)
        return str(item)


@cache
def _catalog(lang: str) -> gettext.NullTranslations:
    if lang == "en":
        return gettext.NullTranslations()
    with (_CATALOGS / lang / "netheat.mo").open("rb") as file:
        return gettext.GNUTranslations(file)


def environment_language() -> str:
    """The first of the user's languages that has a catalog, or that Russian stands in for."""
    system = [os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG")]
    settings = [os.environ.get("LANGUAGE"), next(filter(None, system), None), *_windows_locales()]
    for setting in filter(None, settings):
        codes = [re.split(r"[^a-z]", name)[0] for name in setting.lower().split(":")]
        exact = [code for code in codes if code in LANGUAGES]
        if found := exact or [_STAND_INS[code] for code in codes if code in _STAND_INS]:
            return found[0]
    return "en"


def _windows_locales() -> list[str | None]:
    """The regional format comes before the display language: Excel reads CSV files by it."""
    names: list[str | None] = []
    if sys.platform == "win32":
        import ctypes

        kernel, region = ctypes.windll.kernel32, ctypes.create_unicode_buffer(85)
        kernel.GetUserDefaultLocaleName(region, len(region))
        names = [region.value, locale.windows_locale.get(kernel.GetUserDefaultUILanguage())]
    return names


def located(place: object, message: object) -> Message:
    return Message("{place}: {message}", place=place, message=message)
