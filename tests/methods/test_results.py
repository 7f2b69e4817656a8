import dask.array as da
import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from given import EXAMPLE

import netheat
from netheat import Flag, has_flag

BITS = [0, 2048 | 128, None, 128]
WORDS = ["", "beyond_1_sd disagrees", None, "beyond_1_sd"]
HOLDERS = {
    "list": list,
    "objects": lambda values: np.array(values, object),
    "pandas": pd.Series,
    "pandas, nullable": lambda values: pd.Series(values).convert_dtypes(),
    "pandas, categories": lambda values: pd.Series(values, dtype="category"),
    "polars": pl.Series,
}


def with_density(density, **settings):
    return netheat.d3338(**EXAMPLE | {"density": density}, **settings)


@pytest.mark.parametrize("series", [pd.Series, pl.Series])
def test_a_flag_masks_a_series(series):
    assert (with_density(series([805, 8])).flags & Flag.UNUSABLE).to_list() == [0, 2]


@pytest.mark.parametrize("values", [BITS, WORDS])
@pytest.mark.parametrize("holder", HOLDERS)
def test_has_flag(holder, values):
    flags = HOLDERS[holder](values)
    for flag in (Flag.DISAGREES, 2048, "disagrees", "WARNINGS", "borderline disagrees"):
        assert list(~has_flag(flags, flag)) == [True, False, True, True]
    assert list(has_flag(flags, Flag.UNUSABLE)) == [False] * 4


@pytest.mark.parametrize("values", [BITS, WORDS, [None, "disagrees", None, None]])
def test_a_filter_on_has_flag_keeps_clean_rows(values):
    frame = pl.LazyFrame({"flags": values}).with_row_index()
    kept = frame.filter(~has_flag(pl.col("flags"), Flag.DISAGREES)).collect()
    assert kept["index"].to_list() == [0, 2, 3]


@pytest.mark.parametrize("holder", [np.array, xr.DataArray, da.array, pd.Series, pl.Series])
def test_has_flag_keeps_the_container(holder):
    flags = with_density(holder([805, 8])).flags
    found = has_flag(flags, "unusable")
    assert (type(found), np.asarray(found).tolist()) == (type(flags), [False, True])


def test_has_flag_on_one_value_or_only_nulls():
    values = (Flag.BORDERLINE, np.uint16(1024), "borderline", None, np.nan, pd.NA)
    assert [has_flag(each, Flag.BORDERLINE) for each in values] == [True] * 3 + [False] * 3
    assert has_flag(pl.Series([None, None]), "borderline").to_list() == [False, False]


def test_has_flag_refuses_what_is_no_flag():
    with pytest.raises(netheat.NetheatError, match="did you mean “disagrees"):
        has_flag(0, "disagree")
    with pytest.raises(netheat.NetheatError, match="pass"):
        has_flag(pd.Series(["pass"]), "disagrees")
    with pytest.raises(TypeError, match="not 43"):
        has_flag([43.378], "disagrees")


def test_to_frame_keeps_a_pandas_index():
    frame = with_density(pd.Series([805, 8], index=["a", "b"])).to_frame()
    assert frame.loc["a"].tolist() == [43.378, 43.411, 0, "", "d3338", "MJ/kg"]
    assert frame.loc["b", "flag_names"] == "impossible_input"


def test_to_frame_is_otherwise_polars():
    result = netheat.d4529(aniline_point=58.5, density=[[795.5], [8]], sulfur=0.12)
    assert result.to_frame().rows() == [
        (43.298, 43.312, 34.455, 0, "", "d4529", "MJ/kg"),
        (None, None, None, 2, "impossible_input", "d4529", "MJ/kg"),
    ]
    assert result.to_frame("pandas").columns.tolist() == result.to_frame().columns
    assert [len(with_density(each).to_frame()) for each in (805, [])] == [1, 0]


def test_repr():
    assert repr(netheat.d3338(**EXAMPLE | {"sulfur": None})) == (
        "<Result of d3338, MJ/kg; net_heat: 43.411, sulfur_free: 43.411, flags: sulfur_unknown>"
    )
    assert repr(with_density(pd.Series([805] * 999 + [8]))).splitlines() == [
        "<Result of d3338, MJ/kg, shape (1000,)",
        "  net_heat: 43.378 43.378 43.378 ... 43.378 43.378 nan",
        "  sulfur_free: 43.411 43.411 43.411 ... 43.411 43.411 nan",
        "  flags: impossible_input in 1>",
    ]
    assert "not computed" in repr(with_density(da.array([8]), strict=True))


@pytest.mark.parametrize(
    ("labels", "place"),
    [
        (["A-1", "B-7"], "index 'B-7' (element 1)"),
        ([5, 0], "index 0 (element 1)"),
        ([0, 1], "element 1"),
    ],
)
def test_strict_names_the_index_label(labels, place):
    with pytest.raises(netheat.UnusableInputError) as raised:
        with_density(pd.Series([805, None], index=labels), strict=True)
    assert str(raised.value) == f"{place}: density: no value"
    assert (raised.value.index, raised.value.label) == ((1,), labels[1])


def test_out_is_refused_for_lazy_inputs():
    with pytest.raises(TypeError, match="lazy"):
        with_density(da.array([805]), out=np.empty(1))
