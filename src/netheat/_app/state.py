"""What one run of the server holds. It all lives in a scratch folder, and goes on exit."""

import secrets
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generic, TypeVar

from netheat._errors import NetheatError, message_of, own_fault
from netheat._i18n import Message
from netheat._jobs.outcome import Progress
from netheat._store.settings import Store

MOST_UPLOAD = 512 << 20
TOO_LARGE = Message(
    "the page takes at most {most} MB at once; give it fewer or smaller files",
    most=MOST_UPLOAD >> 20,
)

Result = TypeVar("Result")


def new_id() -> str:
    return secrets.token_hex(8)


class _CancelledError(BaseException):
    """Unwinds a job as Ctrl-C does, which removes its unfinished files."""


class Work(Generic[Result]):
    """A job on a thread of its own. `show` makes the piece of page for its result."""

    def __init__(self, job: Callable[[Progress], Result], show: Callable[[Result], str]) -> None:
        self.id, self.share, self.show = new_id(), 0.0, show
        self.cancelled = False
        self.result: Result | None = None
        self.refusal: Message | None = None
        self.thread = threading.Thread(target=self._run, args=[job], daemon=True)
        self.thread.start()

    def _run(self, job: Callable[[Progress], Result]) -> None:
        try:
            self.result = job(self._progress)
        except _CancelledError:
            pass
        except NetheatError as error:
            self.refusal = message_of(error)
        except BaseException as error:  # a panic of polars is no Exception
            self.refusal = own_fault(error)

    def _progress(self, share: float) -> None:
        if self.cancelled:
            raise _CancelledError
        self.share = share

    def is_over(self, patience: float = 0) -> bool:
        self.thread.join(patience)
        return not self.thread.is_alive()


@dataclass
class OwnLimits:
    """What the lists call each of the lab's limits. It stays the same when a limit is renamed."""

    _keys: dict[str, str] = field(default_factory=dict)  # by the limit's id
    _given: set[str] = field(default_factory=set)

    def key(self, id: str) -> str:
        if id not in self._keys:
            plain = f"own {id}"
            self._keys[id] = f"{plain} {new_id()}" if plain in self._given else plain
            self._given.add(self._keys[id])
        return self._keys[id]

    def follow(self, former: Mapping[str, str | None]) -> None:
        """`former` has, by the id of each limit that is left, the id that it had."""
        self._keys = {id: self.key(old) for id, old in former.items() if old is not None}


@dataclass
class State:
    store: Store
    scratch: Path
    lang: str
    stopped: threading.Event = field(default_factory=threading.Event)
    works: dict[str, Work[Any]] = field(default_factory=dict)
    downloads: dict[str, tuple[Path, str]] = field(default_factory=dict)  # with the name to save as
    desks: dict[str, Any] = field(default_factory=dict)  # one for each drop of files
    held: dict[str, Path] = field(default_factory=dict)  # uploads that wait for a second try
    shown_settings: dict[str, dict[str, str]] = field(default_factory=dict)  # by version
    own_limits: OwnLimits = field(default_factory=OwnLimits)

    def hold(self, path: Path) -> str:
        self.held[id := new_id()] = path
        return id

    def new_folder(self) -> Path:
        (folder := self.scratch / new_id()).mkdir()
        return folder

    def start(
        self, job: Callable[[Progress], Result], show: Callable[[Result], str]
    ) -> Work[Result]:
        work = Work(job, show)
        self.works[work.id] = work
        return work

    def cancel_all(self) -> None:
        for work in self.works.values():
            work.cancelled = True
        for work in self.works.values():
            work.thread.join(3)
