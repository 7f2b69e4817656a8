"""Gives results back in the container that the inputs came in.

A library that the caller has not imported cannot own an input, so none is imported here.
"""

import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

Compute = Callable[..., Sequence[NDArray[Any]]]
Outputs = dict[str, type[np.generic]]

_BARE = {np.ndarray, float, int, type(None)}


def apply(compute: Compute, values: Sequence[Any], outputs: Outputs) -> Sequence[Any]:
    """Call a function of arrays on any inputs. `outputs` names its results and their types."""
    if not _BARE.issuperset(map(type, values)):
        for module, name, wrapper in _WRAPPERS:
            if any(is_instance(value, module, name) for value in values):
                return wrapper(compute, values, outputs)
    results = compute(*values)
    return results if results[0].ndim else [result.item() for result in results]


def is_instance(value: Any, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_lazy(value: Any) -> bool:
    return getattr(value, "chunks", None) is not None and hasattr(value, "__dask_graph__")


def index_of(values: Sequence[Any]) -> Any:
    """The pandas index that the values have, or None."""
    return next((each.index for each in values if is_instance(each, "pandas", "Series")), None)


def _on_block(compute: Compute, *values: Any) -> Any:
    results = compute(*values)
    return tuple(results) if len(results) > 1 else results[0]


def _with_nan(values: Sequence[Any]) -> list[Any]:
    return [np.nan if value is None else value for value in values]


def _xarray(compute: Compute, values: Sequence[Any], outputs: Outputs) -> Sequence[Any]:
    results = sys.modules["xarray"].apply_ufunc(
        partial(_on_block, compute),
        *_with_nan(values),
        output_core_dims=[()] * len(outputs),
        dask="parallelized",
        output_dtypes=list(outputs.values()),
        dask_gufunc_kwargs={"allow_rechunk": True},
        keep_attrs=False,
    )
    results = results if len(outputs) > 1 else [results]
    return [result.rename(name) for name, result in zip(outputs, results, strict=True)]


def _dask(compute: Compute, values: Sequence[Any], outputs: Outputs) -> Sequence[Any]:
    types = list(outputs.values())
    results = sys.modules["dask.array"].apply_gufunc(
        partial(_on_block, compute),
        ",".join(["()"] * len(values)) + "->" + ",".join(["()"] * len(outputs)),
        *_with_nan(values),
        output_dtypes=types if len(types) > 1 else types[0],
        allow_rechunk=True,
    )
    return list(results) if len(outputs) > 1 else [results]


def _series_values(value: Any) -> Any:
    pandas, polars = sys.modules.get("pandas"), sys.modules.get("polars")
    if polars and isinstance(value, polars.Series):
        return np.full(len(value), np.nan) if value.dtype == polars.Null else value.to_numpy()
    if pandas and isinstance(value, pandas.Series):
        nullable = getattr(value.dtype, "numpy_dtype", None)
        if nullable is not None and nullable.kind in "fiu":
            width = nullable if nullable.kind == "f" else np.float64
            return value.to_numpy(dtype=width, na_value=np.nan)
        return value.to_numpy()
    return value


def _pandas(compute: Compute, values: Sequence[Any], outputs: Outputs) -> Sequence[Any]:
    series = sys.modules["pandas"].Series
    index, *others = (value.index for value in values if isinstance(value, series))
    if not all(index.equals(other) for other in others):
        raise ValueError("the Series have different indexes; align them first")
    results = compute(*map(_series_values, values))
    return [
        series(result, index=index, name=name, copy=False)
        for name, result in zip(outputs, results, strict=True)
    ]


def _polars(compute: Compute, values: Sequence[Any], outputs: Outputs) -> Sequence[Any]:
    results = compute(*map(_series_values, values))
    series = sys.modules["polars"].Series
    return [series(name, result) for name, result in zip(outputs, results, strict=True)]


_WRAPPERS = (
    ("xarray", "DataArray", _xarray),
    ("dask.array", "Array", _dask),
    ("pandas", "Series", _pandas),
    ("polars", "Series", _polars),
)
