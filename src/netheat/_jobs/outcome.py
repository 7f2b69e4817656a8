"""What every job gives back."""

import enum
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from netheat._i18n import Message

if TYPE_CHECKING:  # they load numpy and polars, which not every command needs
    from netheat._screening.sample import Sample
    from netheat._screening.understanding import Understanding

# Hears the share of the work that is done. It may raise, to cancel the job.
Progress = Callable[[float], None]

_TROUBLES = ("unusable", "failed", "unjudged", "disagree", "refused")


def unobserved(share: float) -> None:
    """The progress of a job that no one watches."""


class Status(enum.IntEnum):
    """Also the exit status. A job that is refused raises `NetheatError`."""

    WELL = 0
    ATTENTION = 1
    REFUSED = 2

    @classmethod
    def of(cls, counts: Mapping[str, int]) -> "Status":
        return cls(any(counts.get(name) for name in _TROUBLES))

    @classmethod
    def of_samples(cls, samples: Iterable["Sample"]) -> "Status":
        return cls.of(
            Counter(
                "unusable"
                if each.net_heat is None
                else "failed"
                if each.passes is False
                else "well"
                for each in samples
            )
        )


@dataclass(kw_only=True)
class Outcome:
    status: Status = Status.WELL
    understood: list["Understanding"] = field(default_factory=list)
    notices: list[Message] = field(default_factory=list)
    written: list[Path] = field(default_factory=list)

    def add_understanding(self, found: "Understanding") -> None:
        """A table that reads just as the one before it is not described again."""
        if not self.understood or self.understood[-1].rows() != found.rows():
            self.understood.append(found)
        else:
            self.understood[-1].alike += found.alike + 1
