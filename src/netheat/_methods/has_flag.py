"""Tests for flags, whether they are held as bits or as the words of the `flags` column."""

import sys
from functools import partial
from numbers import Real
from typing import Any

import numpy as np

from netheat._errors import NetheatError, unknown
from netheat._i18n import Message, quoted
from netheat._methods.containers import is_instance
from netheat._methods.flags import Flag

_BY_WORD = {name.lower(): int(flag) for name, flag in Flag.__members__.items()}


def has_flag(flags: Any, flag: Flag | int | str) -> Any:
    """Whether `flags` holds `flag`, or any of several. A null holds none.

    Args:
        flags: Bits, as in `Result.flags`, or words, as in the `flags` column of `screen`: one
            value, a list, an array, a pandas, polars or Dask Series, or a polars expression.
        flag: A `Flag`, several joined by `|`, or their words, such as "disagrees" or "unusable".

    Returns:
        Booleans, in the same kind of container.

    >>> has_flag("beyond_1_sd disagrees", Flag.DISAGREES)
    True
    >>> has_flag([0, 2, None], "unusable").tolist()
    [False, True, False]
    """
    wanted = _bits(flag)
    again = partial(has_flag, flag=wanted)
    if is_instance(flags, "polars", "Expr"):
        boolean = sys.modules["polars"].Boolean
        return flags.map_batches(again, return_dtype=boolean, is_elementwise=True)
    if is_instance(flags, "dask.dataframe", "Series"):
        return flags.map_partitions(again, meta=(flags.name, bool))
    if is_instance(flags, "polars", "Series") or is_instance(flags, "pandas", "Series"):
        return _in_series(flags, wanted)
    if isinstance(flags, list | tuple):
        flags = np.array(flags, object)
    if not getattr(flags, "ndim", 0):
        return bool(_bits(flags.item() if hasattr(flags, "item") else flags) & wanted)
    if flags.dtype.kind in "iu":
        return flags & np.uint16(wanted) != 0
    return np.vectorize(lambda each: bool(_bits(each) & wanted), otypes=[bool])(flags)


def _in_series(series: Any, wanted: int) -> Any:
    """A long column has few distinct values, and each is read once."""
    holding = [each for each in series.unique() if _bits(each) & wanted]
    if hasattr(series, "isin"):
        return series.isin(holding).astype(bool)
    return series.is_in(holding).fill_null(False) if holding else series.is_null() & False


def _bits(value: Any) -> int:
    if isinstance(value, str):
        bits = 0
        for word in value.lower().split():
            if word not in _BY_WORD:
                what = Message("no flag is called {name}", name=quoted(word))
                raise NetheatError(unknown(what, word, _BY_WORD))
            bits |= _BY_WORD[word]
        return bits
    if value is None or type(value).__name__ == "NAType":
        return 0
    if isinstance(value, Real) and (value != value or value % 1 == 0):
        return 0 if value != value else int(value)  # type: ignore[call-overload]
    raise TypeError(f"flags are whole numbers or words, not {value!r:.40}")
