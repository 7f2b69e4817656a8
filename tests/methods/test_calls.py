import doctest
import math
import pickle
import subprocess
import sys
from fractions import Fraction

import dask.array as da
import numpy as np
import oracle
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from given import EXAMPLE

import netheat
from netheat._methods.density import to_api_gravity, volume_factor


def test_scalars_give_python_scalars():
    for density in (805, np.float32(805), np.array(805.0)):
        result = netheat.d3338(**EXAMPLE | {"density": density})
        assert (result.net_heat, result.sulfur_free, result.flags) == (43.378, 43.411, 0)
        assert (type(result.net_heat), type(result.flags)) == (float, netheat.Flag)


def test_hplc_and_boiling_point_forms():
    inputs = {"aromatics_hplc": 26.5, "density": 805, "volatility": 227}
    expected = oracle.results("d3338", {"aromatics": 25, "density": 805, "volatility": 227})
    assert Fraction(str(netheat.d3338(**inputs).net_heat)) == expected["net_heat"]


@pytest.mark.parametrize(
    "change",
    [
        {"aromatics_hplc": 13},
        {"volatility": 227},
        {"t50": None},
        {"aromatics": None},
        {"density": "805"},
        {"density": True},
    ],
)
def test_wrong_arguments(change):
    with pytest.raises(TypeError):
        netheat.d3338(**EXAMPLE | change)


@pytest.mark.parametrize("setting", [{"rounding": "up"}, {"threads": 0}, {"procedure": "C"}])
def test_wrong_settings(setting):
    with pytest.raises(ValueError, match=next(iter(setting))):
        netheat.d4529(aniline_point=60, density=800, **setting)


@pytest.mark.parametrize(
    ("change", "index", "words"),
    [
        ({"density": [805, 8050, math.nan]}, (1,), "element 1: density = 8050.0: outside"),
        ({"t90": [[245, 245], [None, 245]]}, (1, 0), "t90: no value"),
        ({"t10": 240}, (), "t10 = 240, t50 = 233"),
        ({"sulfur": math.inf}, (), "sulfur = inf"),
    ],
)
def test_strict_names_the_first_unusable_element(change, index, words):
    with pytest.raises(netheat.UnusableInputError, match=words) as raised:
        netheat.d3338(**EXAMPLE | change, strict=True)
    assert pickle.loads(pickle.dumps(raised.value)).index == index


def test_pandas_keeps_its_index():
    sulfur = pd.Series([0.1, None], index=["x", "y"], dtype="Float32")
    result = netheat.d3338(**EXAMPLE | {"sulfur": sulfur})
    assert result.net_heat.to_dict() == {"x": 43.378, "y": 43.411}
    with pytest.raises(ValueError, match="indexes"):
        netheat.d3338(
            **EXAMPLE | {"sulfur": sulfur, "density": pd.Series([805, 805], index=["y", "x"])}
        )


@pytest.mark.parametrize("dtype", [pl.Float32, pl.Float64, pl.Decimal(5, 2)])
def test_polars(dtype):
    result = netheat.d3338(**EXAMPLE | {"sulfur": pl.Series([0.1, None]).cast(dtype)})
    assert result.net_heat.to_list() == [43.378, 43.411]
    assert result.flags.dtype == pl.UInt16


def test_dask_and_xarray_stay_lazy_and_labelled():
    computed = []
    sulfur = da.full(4, 0.12, chunks=2).map_blocks(
        lambda block: computed.append(1) or block, meta=np.empty(0)
    )
    labelled = xr.DataArray(sulfur, coords={"batch": list("abcd")})
    bare = netheat.d4529(aniline_point=np.full(4, 58.5), density=795.5, sulfur=sulfur)
    result = netheat.d3338(**EXAMPLE | {"sulfur": None, "density": labelled * 0 + 805})
    assert not computed
    assert bare.volumetric.compute().tolist() == [34.455] * 4
    assert result.net_heat.sel(batch="c").compute().item() == 43.411
    assert result.flags.dtype == np.uint16


def test_agreement_is_exact_at_the_limit():
    first = np.arange(42_000, 44_000)
    for gap, within in ((21, "r"), (46, "R")):
        assert netheat.agree(
            first / 1000, (first + gap) / 1000, method="d3338", within=within
        ).all()
        assert not netheat.agree(
            first / 1000, (first + gap + 1) / 1000, method="d3338", within=within
        ).any()
    assert netheat.agree(18649, 18669, method="d3338", unit="Btu/lb") is True
    assert netheat.agree(43.0, math.nan, method="d4529") is False
    assert netheat.precision(method="d4529-b") == netheat.Precision(0.012, 0.035, "MJ/kg")


def test_density_conversion():
    assert netheat.density_at_15(density_20=[755, 780, 800, 840]).tolist() == [
        759.5,
        783.9,
        803.7,
        843.5,
    ]
    assert (
        netheat.density_at_15(density_60f=804.6)
        == netheat.density_at_15(relative_density=0.8054)
        == 805.0
    )
    assert math.isnan(netheat.density_at_15(density_20=0.78))
    assert to_api_gravity("density", np.array([805.0])) == 44.2


@pytest.mark.parametrize(
    ("density", "temperature", "factor"),
    [(800, -40, 1.0502), (800, -20, 1.0322), (710, -20, 1.0450)],
)
def test_volume_factors_published_by_measurement_canada(density, temperature, factor):
    assert round(float(volume_factor(np.array(float(density)), temperature)), 4) == factor


@pytest.mark.parametrize(
    "name",
    [
        "d3338",
        "d3338_inch_pound",
        "d4529",
        "density_at_15",
        "precision",
        "agree",
        "screen",
        "format_result",
    ],
)
def test_docstring_examples(name):
    function = getattr(netheat, name)
    (example,) = doctest.DocTestFinder().find(function, globs={name: function})
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted
    assert not outcome.failed


def test_import_is_light():
    code = "import netheat, sys; print(*{name.partition('.')[0] for name in sys.modules})"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"polars", "babel", "click", "pandas", "typst", "matplotlib"} & set(loaded)
