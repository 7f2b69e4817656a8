"""Turns whatever holds numbers into arrays that the kernel reads, without a copy if it can."""

import math
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

_NAN = np.array(np.nan)
_PLAIN = {float, int}


def as_array(name: str, value: Any) -> tuple[NDArray[Any], Mask | None]:
    """A numeric array, and the mask of its hidden elements if it has one."""
    if type(value) is np.ndarray and value.dtype is _NAN.dtype:
        return value, None
    if value is None:
        return _NAN, None
    mask = None
    if type(value) is not np.ndarray:
        if isinstance(value, np.ndarray) and hasattr(value, "mask"):
            mask = np.ma.getmaskarray(value)
        elif isinstance(value, list | tuple) and not set(map(type, value)) <= _PLAIN:
            # numpy would widen a float32 among floats by its bits, and drop masks.
            value = [_plain(name, item) for item in value]
        value = np.asarray(value)
    kind = value.dtype.kind
    if kind in "iu" or (kind == "f" and value.itemsize in (4, 8)):
        return value, mask
    if kind == "f":
        return value.astype(str).astype(np.float64), mask
    if kind == "O":
        return np.array([_plain(name, item) for item in value.flat]).reshape(value.shape), mask
    raise TypeError(f"{name} must hold numbers, not {value.dtype}")


def as_floats(name: str, value: Any) -> Floats:
    """Doubles that stand for the same decimals, with NaN for what is masked."""
    array, mask = as_array(name, value)
    if array.dtype.kind == "f" and array.itemsize == 4:
        array = array.astype(str)
    floats = array.astype(np.float64, copy=False)
    return floats if mask is None else np.where(mask, np.nan, floats)


def _plain(name: str, item: Any) -> Any:
    if item is None or type(item).__name__ == "NAType":
        return math.nan
    if isinstance(item, list | tuple | np.ndarray):
        return as_floats(name, item)
    if isinstance(item, np.floating):
        return float(str(item))
    if isinstance(item, Real | Decimal) and not isinstance(item, bool):
        try:
            return float(item)
        except OverflowError:
            return math.inf
    raise TypeError(f"{name} must hold numbers, not {type(item).__name__}")
