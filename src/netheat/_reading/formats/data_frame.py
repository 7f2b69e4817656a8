"""A pandas or polars frame as records."""

import sys
from functools import partial
from typing import Any

import numpy as np
import polars as pl

from netheat._i18n import Message
from netheat._reading.formats.records import HEAD_ROWS, Records
from netheat._tables.batch import Batch, by_position


def read_frame(frame: Any) -> Records:
    pandas = sys.modules.get("pandas")
    if isinstance(frame, pl.DataFrame):
        names, cells = frame.columns, by_position(frame)
    elif pandas and isinstance(frame, pandas.DataFrame):
        names = [
            " ".join(map(str, name)) if isinstance(name, tuple) else str(name)
            for name in frame.columns
        ]
        cells = by_position(_from_pandas(frame.iloc[:, index]) for index in range(len(names)))
    else:
        raise TypeError(f"a pandas or polars frame is needed, not {type(frame).__name__}")
    load = partial(Batch, cells, np.arange(1, cells.height + 1))
    return Records(names, cells.head(HEAD_ROWS), lambda: iter([load]), Message("a data frame"))


def _from_pandas(column: Any) -> pl.Series:
    """polars' own conversion needs pyarrow, and refuses a column that mixes numbers and text."""
    dtype = getattr(column.dtype, "numpy_dtype", column.dtype)
    if isinstance(dtype, np.dtype) and dtype.kind in "fiu" and dtype != np.float16:
        width = np.float32 if dtype == np.float32 else np.float64
        return pl.Series(column.to_numpy(dtype=width, na_value=np.nan), nan_to_null=True)
    texts = pl.Series([str(cell) for cell in column.tolist()], dtype=pl.String)
    return texts.scatter(np.flatnonzero(column.isna().to_numpy()), None)
