"""The one kind of refusal, and the usual ways to word it."""

import difflib
import os
from collections.abc import Collection, Iterable

from netheat._i18n import Message, Translator, joined, quoted
from netheat._questions import as_argument


class NetheatError(ValueError):
    """A job that cannot be done. The text names the place, the cause and the remedy."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self._message = message

    def __str__(self) -> str:
        return Translator("en", spell=as_argument)(self._message)


def message_of(error: NetheatError) -> Message:
    return error._message


def own_fault(error: BaseException) -> Message:
    """For an error that nothing foresaw."""
    if os.environ.get("NETHEAT_DEBUG"):
        raise error
    return Message(
        "a fault in netheat itself ({text}); set NETHEAT_DEBUG=1 for details, and please report it",
        text=repr(error)[:200],
    )


def check_choice(name: str, value: object, known: Collection[str | None]) -> None:
    if value not in known:
        choices = " | ".join(filter(None, known))
        raise NetheatError(Message("{name} must be {kind}", name=name, kind=choices))


def nearest(name: str, known: Iterable[str], cutoff: float = 0.5) -> str | None:
    spellings = {each.casefold(): each for each in known}
    matches = difflib.get_close_matches(name[:200].casefold(), spellings, 1, cutoff)
    return spellings[matches[0]] if matches else None


def unknown(what: Message, name: str, known: Collection[str]) -> Message:
    """`what` went wrong, followed by the nearest known name, or else by them all."""
    if match := nearest(name, known):
        return Message("{what}; did you mean {name}?", what=what, name=quoted(match))
    return Message(
        "{what}; choose from {names}", what=what, names=joined(map(quoted, list(known)[:40]))
    )
