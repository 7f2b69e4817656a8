"""The stored settings, as far as checking them takes the rules of screening and of reports."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from netheat._errors import NetheatError, message_of
from netheat._files.os_errors import blamed_on
from netheat._files.settings import LIST, load_settings
from netheat._i18n import Message
from netheat._screening.limits import LIMITS_FORMAT, Limit, limits_of
from netheat._store.lab import load_lab
from netheat._store.settings import GOOD, LAB, LIMITS, PAGE, PREVIOUS, Store, load_page


def _load_limits(path: Path) -> tuple[Limit, ...]:
    """Unlike a file that `spec` names, the stored one may hold none."""
    with blamed_on(str(path)):
        return limits_of(load_settings(path, {"limit": LIST}, LIMITS_FORMAT).get("limit", ()))


def stored_limits(store: Store) -> tuple[Limit, ...]:
    path = store.existing(LIMITS)
    return _load_limits(path) if path else ()


_LOADERS: dict[str, Callable[[Path], object]] = {
    LAB: load_lab,
    LIMITS: _load_limits,
    PAGE: load_page,
}


class Damage(NamedTuple):
    name: str
    cause: Message
    copy: Path | None  # the latest that opens whole


def _fault(name: str, path: Path) -> Message | None:
    try:
        _LOADERS[name](path)
    except NetheatError as error:
        return message_of(error)
    return None


def check_settings(store: Store) -> list[Damage]:
    """The files that do not open. Each of the others becomes its own last good copy."""
    found = []
    with store.lock:
        for name in filter(store.existing, _LOADERS):
            if cause := _fault(name, store.folder / name):
                copies = filter(None, map(store.existing, (name + GOOD, name + PREVIOUS)))
                whole = (each for each in copies if not _fault(name, each))
                found.append(Damage(name, cause, next(whole, None)))
            else:
                store.mark_good(name)
    return found


def repair(store: Store, name: str) -> None:
    """Puts the last good copy in the place of a damaged file; with none, leaves it empty."""
    with store.lock:
        for damage in check_settings(store):
            if damage.name == name:
                store.replace_damaged(name, damage.copy)
