"""The user's settings folder: the files that the commands read, and the page's own."""

import datetime
import os
import re
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import platformdirs
import tomlkit
from tomlkit.exceptions import TOMLKitError

from netheat._errors import NetheatError
from netheat._files.encoding import settings_text
from netheat._files.os_errors import blamed_on, explained
from netheat._files.output import whole_file
from netheat._files.settings import check_format
from netheat._i18n import Message
from netheat._store.lab import LAB_FORMAT, Lab, load_lab

LAB, LIMITS, FORM, PAGE = "lab.toml", "limits.toml", "form.docx", "page.toml"
_FORMATS = {LAB: LAB_FORMAT, LIMITS: 2, PAGE: 1}
_NUMBERS_KEPT = 2000


def settings_folder() -> Path:
    named = os.environ.get("NETHEAT_SETTINGS")
    return Path(named) if named else platformdirs.user_config_path("netheat", False, roaming=True)


class Store:
    def __init__(self, folder: Path | None = None) -> None:
        self.folder = (folder or settings_folder()).absolute()
        self._lock = threading.RLock()

    def existing(self, name: str) -> Path | None:
        return self.folder / name if (self.folder / name).is_file() else None

    def read(self, name: str) -> dict[str, Any]:
        return self.document(name).unwrap()

    @contextmanager
    def editing(self, name: str) -> Iterator[Any]:
        """Comments and keys that the block leaves alone are kept. Nothing is saved on an error."""
        with self._lock:
            document = self.document(name)
            document["format"] = _FORMATS[name]
            yield document
            self.write(name, tomlkit.dumps(document).encode())

    def write(self, name: str, content: bytes) -> None:
        with explained(self.folder):
            self.folder.mkdir(parents=True, exist_ok=True)
        with self._lock, whole_file(self.folder / name) as file:
            file.write(content)

    def document(self, name: str) -> tomlkit.TOMLDocument:
        with self._lock, blamed_on(str(self.folder / name)):
            path = self.existing(name)
            try:
                document = tomlkit.parse(settings_text(path.read_bytes()) if path else "")
            except (TOMLKitError, RecursionError):
                raise NetheatError(
                    Message("this settings file is damaged; correct it, or delete it")
                ) from None
            check_format(document.unwrap().get("format", 1), _FORMATS[name])
            return document

    def lab(self) -> Lab:
        return load_lab(self.existing(LAB))

    def form(self) -> Path | None:
        return self.existing(FORM)

    def used_numbers(self) -> dict[str, datetime.date]:
        """With the day of each, the latest last."""
        numbers: dict[str, datetime.date] = self.read(PAGE).get("numbers", {})
        return numbers

    def use_number(self, number: str) -> None:
        with self.editing(PAGE) as page:
            numbers = page.setdefault("numbers", tomlkit.table())
            numbers.setdefault(number, datetime.date.today())
            for old in list(numbers)[:-_NUMBERS_KEPT]:
                del numbers[old]

    def next_number(self) -> str:
        used = self.used_numbers()
        number = next(reversed(used), "0")
        while number == "0" or number in used:
            number = _following(number)
        return number

    def recall(self, headings: Sequence[str]) -> dict[str, Any]:
        kept = self.read(PAGE).get("remembered", [])
        return next((each["answers"] for each in kept if each["headings"] == list(headings)), {})

    def remember(self, headings: Sequence[str], answers: Mapping[str, Any]) -> None:
        """With no answers, forgets."""
        with self.editing(PAGE) as page:
            kept = page.setdefault("remembered", tomlkit.aot())
            for at in reversed(range(len(kept))):
                if kept[at]["headings"] == list(headings):
                    del kept[at]
            if answers:
                kept.append({"headings": list(headings), "answers": dict(answers)})


def _following(number: str) -> str:
    """The last digits that are not the year go up by one: 041/26 is followed by 042/26."""
    runs = list(re.finditer("[0-9]+", number))
    year = datetime.date.today().year
    years = {str(each)[start:] for each in (year - 1, year) for start in (0, 2)}
    counters = [run for run in runs if run[0] not in years] or runs[:1]
    if not counters:
        return f"{number}-2"
    run = counters[-1]
    return number[: run.start()] + str(int(run[0]) + 1).zfill(len(run[0])) + number[run.end() :]
