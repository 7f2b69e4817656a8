"""The screen job for a frame: pandas or polars in, the same kind out."""

import sys
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import polars as pl

from netheat._i18n import Message
from netheat._notices import Notices
from netheat._reading.layout.long.header import refuse_long
from netheat._reading.table import Batch, Table, by_position
from netheat._reading.typed import frame_table
from netheat._screening.columns import added_fields, kept_names
from netheat._screening.options import Options
from netheat._screening.screener import Screener

# A lazy frame is computed after the job has returned, so notices are passed on as they come.
Notify = Callable[[Message], None]


def is_dask_frame(frame: Any) -> bool:
    dask = sys.modules.get("dask.dataframe")
    return dask is not None and isinstance(frame, dask.DataFrame)


def screen_frame(frame: Any, options: Options, notify: Notify) -> Any:
    if is_dask_frame(frame):
        return _screen_dask(frame, options, notify)
    if isinstance(frame, pl.LazyFrame):
        empty = pl.DataFrame(schema=frame.collect_schema())
        adder = _Adder(frame_table(empty), empty.columns, options, notify, numbered=False)
        return frame.map_batches(
            adder.extend,
            schema=adder.extend(empty).schema,
            streamable=True,
            predicate_pushdown=False,
            projection_pushdown=False,
            slice_pushdown=True,
        )
    if isinstance(frame, pl.DataFrame):
        return _Adder(frame_table(frame), frame.columns, options, notify).extend(frame)
    return _screen_pandas(frame, options, notify)


class _Adder:
    def __init__(
        self,
        table: Table,
        names: list[str],
        options: Options,
        notify: Notify,
        *,
        numbered: bool = True,
    ) -> None:
        refuse_long(table, options.reading)
        self._screener = Screener(table, options)
        self._notify, self._numbered = notify, numbered
        self._said: set[Message] = set()
        self.fields = added_fields(options, self._screener.binding.reported is not None)
        self.own_names = kept_names(names, self.fields)
        self._warn(self._screener.opening_notices())

    def results(self, frame: pl.DataFrame) -> list[pl.Series]:
        screened = self._screener.screen(Batch(by_position(frame), np.arange(1, frame.height + 1)))
        self._warn(screened.notices)
        results = self._screener.results(screened)
        return [results[each.name].alias(each.name) for each in self.fields]

    def extend(self, frame: pl.DataFrame) -> pl.DataFrame:
        own = [column.alias(name) for column, name in zip(frame, self.own_names, strict=True)]
        return pl.DataFrame(own + self.results(frame))

    def _warn(self, notices: Notices) -> None:
        for text in notices.messages() if self._numbered else notices.entries:
            if text not in self._said:
                self._said.add(text)
                self._notify(text)


def _screen_pandas(frame: Any, options: Options, notify: Notify, *, part: bool = False) -> Any:
    """A `part` of a larger frame has no line numbers, and its types do not hang on its cells."""
    table = frame_table(frame)
    names = [column.name for column in table.columns]
    adder = _Adder(table, names, options, notify, numbered=not part)
    result = frame.copy(deep=False)
    result.columns = [
        label if name == kept else kept
        for label, name, kept in zip(frame.columns, names, adder.own_names, strict=True)
    ]
    for column in adder.results(pl.concat(load().frame for load in table.batches())):
        result[column.name] = column.to_numpy(writable=True)
        if part and column.dtype == pl.String:
            result[column.name] = result[column.name].astype("string")
    return result


def _screen_dask(frame: Any, options: Options, notify: Notify) -> Any:
    extend = partial(_screen_pandas, options=options, notify=notify, part=True)
    return frame.map_partitions(extend, meta=extend(frame._meta))
