"""Screening from Python: a pandas or polars frame in, the same kind out."""

import os
import warnings
from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

import numpy as np
import polars as pl

from netheat._i18n import Translator
from netheat._notices import Notices
from netheat._questions import as_argument
from netheat._reading.formats.data_frame import frame_table
from netheat._reading.options import ColumnMap
from netheat._reading.table import Batch, Table, by_position
from netheat._screening.columns import added_fields, kept_names
from netheat._screening.limits import choose_limits
from netheat._screening.options import Options
from netheat._screening.screener import Screener

Frame = TypeVar("Frame")


def screen(
    frame: Frame,
    *,
    method: Literal["auto", "d3338", "d4529", "d4529-b"] = "auto",
    spec: str | os.PathLike[str] | None = None,
    spec_column: str | None = None,
    cross_check: bool = False,
    columns: Mapping[str, str] | None = None,
    density_at: Literal[15, 20] | None = None,
    units: Literal["auto", "si", "inch-pound"] = "auto",
    rounding: Literal["half-up", "half-even"] = "half-up",
    lang: str = "en",
) -> Frame:
    """Add the columns of `netheat screen` to a pandas DataFrame or a polars DataFrame or LazyFrame.

    Headers and cells are read as in a file, and every row is kept, in order. A LazyFrame stays
    lazy. The arguments are the command's options; `columns` maps glossary names to headers.
    Notices are issued as `UserWarning`, and a frame that cannot be read raises `NetheatError`.

    >>> import polars as pl
    >>> screen(pl.DataFrame({"aniline_point": [58.5], "density": [795.5]}))["net_heat"].to_list()
    [43.312]
    """
    limits = choose_limits(None if spec is None else os.fspath(spec), spec_column is not None)
    column_map = ColumnMap(dict(columns or {}), density_at=density_at)
    options = Options(
        method,
        units,
        rounding,
        column_map,
        limits,
        spec_column,
        cross_check,
        Translator(lang, spell=as_argument),
    )

    if isinstance(frame, pl.LazyFrame):
        empty = pl.DataFrame(schema=frame.collect_schema())
        adder = _Adder(frame_table(empty), empty.columns, options, numbered=False)
        lazy = frame.map_batches(
            adder.extend,
            schema=adder.extend(empty).schema,
            streamable=True,
            predicate_pushdown=False,
            projection_pushdown=False,
            slice_pushdown=True,
        )
        return cast(Frame, lazy)
    table = frame_table(frame)
    if isinstance(frame, pl.DataFrame):
        return cast(Frame, _Adder(table, frame.columns, options).extend(frame))
    return cast(Frame, _screen_pandas(frame, table, options))


class _Adder:
    def __init__(
        self, table: Table, names: list[str], options: Options, *, numbered: bool = True
    ) -> None:
        self._screener = Screener(table, options)
        self._translate, self._numbered = options.translate, numbered
        self._said: set[str] = set()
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
        for text in map(self._translate, notices.messages() if self._numbered else notices.entries):
            if text not in self._said:
                self._said.add(text)
                warnings.warn(text, stacklevel=2)


def _screen_pandas(frame: Any, table: Table, options: Options) -> Any:
    names = [column.name for column in table.columns]
    adder = _Adder(table, names, options)
    result = frame.copy(deep=False)
    result.columns = [
        label if name == kept else kept
        for label, name, kept in zip(frame.columns, names, adder.own_names, strict=True)
    ]
    for column in adder.results(next(table.batches())().frame):
        result[column.name] = column.to_numpy(writable=True)
    return result
