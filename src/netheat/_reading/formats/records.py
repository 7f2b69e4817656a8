"""What a format with named, typed columns hands on: JSON, Parquet, SQLite, a frame."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import polars as pl

from netheat._i18n import Message
from netheat._notices import Notices
from netheat._tables.batch import Batch

HEAD_ROWS = 1000
_CELLS_PER_BATCH = 800_000


@dataclass
class Records:
    names: Sequence[str]
    head: pl.DataFrame  # the first rows
    batches: Callable[[], Iterator[Callable[[], Batch]]]  # as in a `Table`
    description: Message
    notices: Notices = field(default_factory=Notices)
    decimal_hint: str | None = None


def rows_per_batch(width: int) -> int:
    """So that memory does not grow with the number of columns."""
    return max(_CELLS_PER_BATCH // max(width, 8), 1)
