"""The settings folder: the lab's profile, limits and form, and what the page remembers."""

import datetime
import hashlib
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any

import platformdirs

from netheat._errors import NetheatError
from netheat._files.os_errors import blamed_on, explained
from netheat._files.output import rename, whole_file
from netheat._files.settings import (
    DATE,
    LIST,
    TABLE,
    TEXT,
    check_format,
    check_keys,
    parsed,
    toml_text,
)
from netheat._i18n import Message
from netheat._store.lab import Lab, load_lab

LAB, LIMITS, FORM, LOGO, PAGE = "lab.toml", "limits.toml", "form.docx", "logo.png", "page.toml"
PAGE_FORMAT = 2
# Added to a file's name: as it was before the last save, and when it was last seen to be whole.
PREVIOUS, GOOD = ".previous", ".good"

_PAGE_KINDS = {"lang": TEXT, "numbers": TABLE, "remembered": LIST}
_REMEMBERED_KINDS = {"headings": LIST, "answers": TABLE}


class StaleError(NetheatError):
    """The file is no longer the one that the change was made on."""


def settings_folder() -> Path:
    named = os.environ.get("NETHEAT_SETTINGS")
    return Path(named) if named else platformdirs.user_config_path("netheat", False, roaming=True)


class Store:
    def __init__(self, folder: Path | None = None) -> None:
        self.folder = (folder or settings_folder()).absolute()
        self.lock = threading.RLock()

    def existing(self, name: str) -> Path | None:
        return self.folder / name if (self.folder / name).is_file() else None

    def lab(self) -> Lab:
        return load_lab(self.existing(LAB))

    def form(self) -> Path | None:
        return self.existing(FORM)

    def page(self) -> dict[str, Any]:
        """From the last good copy while the file is damaged: nothing in it may stop the work."""
        for path in filter(None, map(self.existing, (PAGE, PAGE + GOOD))):
            with suppress(NetheatError):
                return load_page(path)
        return {}

    def used_numbers(self) -> dict[str, datetime.date]:
        """Those that the page gave out before there was a register, the latest last."""
        numbers: dict[str, datetime.date] = self.page().get("numbers", {})
        return numbers

    def read(self, name: str) -> dict[str, Any]:
        """Whatever the file holds, unchecked."""
        with blamed_on(str(self.folder / name)):
            return parsed(self._text(name))

    def version(self, name: str) -> str:
        """Changes whenever the file does."""
        with blamed_on(str(self.folder / name)):
            return hashlib.sha256(self._text(name).encode()).hexdigest()[:16]

    def _text(self, name: str) -> str:
        with self.lock:
            path = self.existing(name)
            return toml_text(path) if path else ""

    @contextmanager
    def editing(self, name: str, newest: int, version: str = "") -> Iterator[dict[str, Any]]:
        """Saves what the block makes of the settings, unless it raises. Comments are kept."""
        from netheat._store.settings_text import rewritten

        with self.lock:
            if version and version != self.version(name):
                raise StaleError(
                    Message(
                        "nothing was saved, since these settings were changed elsewhere in the "
                        "meantime; check them, and save again"
                    )
                )
            settings = self.read(name)
            with blamed_on(str(self.folder / name)):
                check_format(settings.pop("format", 1), newest)
            yield settings
            self.write(name, rewritten(self._text(name), {"format": newest, **settings}).encode())

    def write(self, name: str, content: bytes) -> None:
        """What it replaces is kept as the previous copy."""
        with self.lock, explained(self.folder):
            self.folder.mkdir(parents=True, exist_ok=True)
            if (old := self.existing(name)) and old.read_bytes() != content:
                self._put(name + PREVIOUS, old.read_bytes())
            self._put(name, content)

    def _put(self, name: str, content: bytes) -> None:
        with whole_file(self.folder / name) as file:
            file.write(content)

    def remove(self, name: str) -> None:
        with self.lock, explained(self.folder / name):
            if path := self.existing(name):
                rename(path, self.folder / (name + PREVIOUS))

    def mark_good(self, name: str) -> None:
        """A folder that cannot be written costs only the copy."""
        with self.lock, suppress(OSError, NetheatError):
            content, copy = (self.folder / name).read_bytes(), self.existing(name + GOOD)
            if not copy or copy.read_bytes() != content:
                self._put(name + GOOD, content)

    def replace_damaged(self, name: str, copy: Path | None) -> None:
        """The damaged file is kept beside it, under a name that was free."""
        with self.lock, explained(self.folder / name):
            names = (self.folder / f"{name}.damaged-{number}" for number in count(1))
            rename(self.folder / name, next(each for each in names if not each.exists()))
            if copy:
                self._put(name, copy.read_bytes())


def load_page(path: Path) -> dict[str, Any]:
    """Keys that this version does not know are left alone."""
    with blamed_on(str(path)):
        page = parsed(toml_text(path))
        check_format(page.get("format", 1), PAGE_FORMAT)
        check_keys({key: page[key] for key in _PAGE_KINDS if key in page}, _PAGE_KINDS)
        for number, day in page.get("numbers", {}).items():
            if type(day) is not datetime.date:
                raise NetheatError(Message("{name} must be {kind}", name=number, kind=DATE))
        for each in page.get("remembered", ()):
            check_keys({"[[remembered]]": each}, {"[[remembered]]": TABLE})
            check_keys({key: each.get(key) for key in _REMEMBERED_KINDS}, _REMEMBERED_KINDS)
        return page
