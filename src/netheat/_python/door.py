"""What the calls that take files share: their arguments as options, and notices as warnings."""

import os
import warnings
from collections.abc import Mapping
from functools import partial
from typing import Any

from netheat._i18n import Message, Translator
from netheat._questions import Setting, as_argument
from netheat._screening.options import CHOICES, Options, choose_options

StrPath = str | os.PathLike[str]


def options_of(arguments: Mapping[str, Any]) -> Options:
    """`arguments` are all those of the call, by name."""
    translate = Translator(arguments["lang"].split("+")[0], spell=partial(_spell, set(arguments)))
    chosen = {name: arguments[name] for name in CHOICES if name in arguments}
    chosen["sheet"] = texts(chosen["sheet"])
    return choose_options(translate, **chosen)


def texts(value: Any) -> list[str]:
    """One value, several or none."""
    several = isinstance(value, list | tuple | set)
    return [str(each) for each in (value if several else [value]) if each is not None]


def _spell(known: set[str], setting: Setting) -> str | None:
    return as_argument(setting) if setting.name in known else None


def warn(options: Options, *notices: Message) -> None:
    for notice in notices:
        warnings.warn(options.translate(notice), stacklevel=3)
