"""The stored settings that need screening's rules: the lab's own limits."""

from pathlib import Path

from netheat._screening.limits import Limit, load_limits
from netheat._store.settings import LIMITS, Store


def stored_limits_file(store: Store) -> Path | None:
    """None if the lab keeps no limit."""
    return store.folder / LIMITS if store.read(LIMITS).get("limit") else None


def stored_limits(store: Store) -> tuple[Limit, ...]:
    path = stored_limits_file(store)
    return load_limits(path) if path else ()
