import multiprocessing
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import numpy as np
import pytest
from given import EXAMPLE

import netheat

# 42.8505 exactly: any error in reading an input shows in the last digit under one of the rules.
TIE = {"aromatics": 19, "density": 837.3, "t10": 175, "t50": 213, "t90": 258, "sulfur": 0.2}


def unaligned(values):
    records = np.zeros(len(values), [("pad", "u1"), ("value", "f8")])
    records["value"] = values
    return records["value"]


def read_only(values):
    return np.frombuffer(np.array(values, float).tobytes())


LAYOUTS = {
    "list": list,
    "decimals": lambda values: [Decimal(str(value)) for value in values],
    "float32 in a list": lambda values: [np.float32(values[0]), *values[1:]],
    "strided": lambda values: np.repeat(np.array(values, float), 3)[::3],
    "reversed": lambda values: np.array(values, float)[::-1],
    "read-only": read_only,
    "unaligned": unaligned,
    "float32": lambda values: np.array(values, "f4"),
    "big-endian": lambda values: np.array(values, ">f8"),
    "big-endian float32": lambda values: np.array(values, ">f4"),
    "objects": lambda values: np.array(values, object),
    "fortran": lambda values: np.asfortranarray(np.array(values, float).reshape(3, 4, -1)),
    "masked": lambda values: np.ma.array(values, mask=False),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(every_path, layout):
    inputs = {name: LAYOUTS[layout]([value] * 1212) for name, value in TIE.items()}
    for rounding, expected in (("half-up", 42.851), ("half-even", 42.85)):
        result = netheat.d3338(**inputs, rounding=rounding)
        assert result.net_heat.shape == np.shape(inputs["density"])
        assert set(result.net_heat.flat) == {expected}


@pytest.mark.parametrize("dtype", ["i2", "i4", "i8", "u1", "u2", "u4", "u8", ">i4", "f2"])
def test_other_types(dtype):
    inputs = EXAMPLE | {name: np.full(9, EXAMPLE[name], dtype) for name in ("t10", "t50", "t90")}
    assert netheat.d3338(**inputs).net_heat.tolist() == [43.378] * 9


def test_float32_stands_for_its_shortest_decimal():
    random = np.random.default_rng(0)
    sulfur = np.concatenate(
        [10 ** random.uniform(-12, 0.69, 20_000), 2.0 ** np.arange(-30, 3)]
    ).astype("f4")
    density = random.uniform(500, 1200, len(sulfur)).astype("f4")
    narrow = netheat.d4529(aniline_point=60, density=density, sulfur=sulfur, rounding="none")
    printed = {
        "density": density.astype(str).astype(float),
        "sulfur": sulfur.astype(str).astype(float),
    }
    assert np.array_equal(
        narrow.net_heat, netheat.d4529(aniline_point=60, **printed, rounding="none").net_heat
    )


def test_broadcasting_pairs_the_right_elements(every_path):
    points, densities = np.arange(20, 81, 10), np.arange(650.0, 891, 10)
    result = netheat.d4529(
        aniline_point=points[:, None, None], density=densities, sulfur=[[0], [0.3]]
    )
    assert result.net_heat.shape == (7, 2, 25)
    assert result.net_heat[5, 0, 0] == 44.428  # table 1: 44.4276
    assert result.net_heat[0, 1, 24] == 41.674  # 41.7092 − 0.03489
    with pytest.raises(ValueError, match="broadcast"):
        netheat.d4529(aniline_point=[50, 60], density=[800] * 3)


@pytest.mark.parametrize("shape", [(0,), (3, 0), (0, 3)])
def test_empty(shape):
    result = netheat.d4529(aniline_point=np.empty(shape), density=800, strict=True)
    assert result.net_heat.shape == result.flags.shape == shape


def test_masked_elements_are_missing():
    density, sulfur = np.ma.array([805] * 3, mask=[0, 1, 0]), np.ma.array([0.1] * 3, mask=[0, 0, 1])
    result = netheat.d3338(**EXAMPLE | {"density": density, "sulfur": sulfur})
    np.testing.assert_array_equal(result.net_heat, [43.378, np.nan, 43.411])
    assert result.flags.tolist() == [0, netheat.Flag.MISSING_INPUT, netheat.Flag.SULFUR_UNKNOWN]
    assert netheat.d3338(**EXAMPLE | {"density": np.ma.masked}).flags == netheat.Flag.MISSING_INPUT


def large(threads=None):
    """Includes ties that only the reference can settle, in every thread's share."""
    sulfur = np.linspace(0, 0.3, 700_001).round(3)
    sulfur[::50_000] = 5e-324
    return netheat.d4529(
        aniline_point=70, density=800, sulfur=sulfur, procedure="B", threads=threads
    ).net_heat


def test_thread_count_changes_nothing(every_path):
    single = large(1)
    assert set(single[::50_000]) == {43.498}
    for threads in (None, 2, 5):
        assert np.array_equal(large(threads), single)


def test_only_large_arrays_start_threads(monkeypatch):
    started, start = [], threading.Thread.start
    monkeypatch.setattr(
        threading.Thread, "start", lambda thread: (started.append(thread), start(thread))
    )
    netheat.d4529(aniline_point=np.full(50_000, 60), density=800, threads=4)
    assert not started
    large(3)
    assert len(started) == 2


def test_concurrent_callers():
    with ThreadPoolExecutor(4) as pool:
        assert all(np.array_equal(each, large(1)) for each in pool.map(large, [2] * 6))


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork")
def test_after_fork():
    expected = large(2)

    def in_child():
        assert np.array_equal(large(2), expected)

    child = multiprocessing.get_context("fork").Process(target=in_child)
    child.start()
    child.join(60)
    assert child.exitcode == 0


def test_no_temporary_of_full_size():
    count = 1_000_000
    inputs = EXAMPLE | {"density": np.full(count, 805, "f4"), "t10": np.full(2 * count, 203)[::2]}
    tracemalloc.start()
    netheat.d3338(**inputs, strict=True)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < (8 + 8 + 2) * count + 200_000


def test_a_result_on_huge_pages_is_an_ordinary_array():
    density = np.full((2, 2_200_000), 805.0)
    density[1, -1] = 0
    result = netheat.d3338(**EXAMPLE | {"density": density})
    assert result.net_heat.shape == density.shape
    assert result.net_heat.flags.carray
    assert np.flatnonzero(result.net_heat != 43.378).tolist() == [density.size - 1]


@pytest.mark.parametrize("skipped", range(8))
def test_out_at_any_place_in_a_cache_line(every_path, skipped):
    room = np.zeros(1400)
    out = room[skipped : skipped + 1301]
    assert netheat.d3338(**EXAMPLE | {"density": np.full(1301, 805.0)}, out=out).net_heat is out
    assert set(out) == {43.378}
    assert np.count_nonzero(room) == 1301


def test_out_reuses_an_earlier_result():
    first = netheat.d4529(aniline_point=[0, 0], density=0)
    second = netheat.d4529(aniline_point=58.5, density=[795.5, 795.5], sulfur=0.12, out=first)
    for name, value in {"net_heat": 43.298, "volumetric": 34.455, "flags": 0}.items():
        assert getattr(second, name) is getattr(first, name)
        assert getattr(first, name).tolist() == [value] * 2


def test_out_as_a_tuple():
    flags = np.ones(2, np.uint16)
    result = netheat.d3338(**EXAMPLE | {"sulfur": [0.1, None]}, out=(None, None, flags))
    assert result.net_heat.tolist() == [43.378, 43.411]
    assert flags.tolist() == [0, netheat.Flag.SULFUR_UNKNOWN]


DENSITIES, SPARE = np.full(3, 805.0), np.zeros(3)


@pytest.mark.parametrize(
    ("out", "error", "words"),
    [
        ([0.0] * 3, TypeError, "numpy array of float64"),
        (np.zeros(3, "f4"), TypeError, "float64"),
        (np.zeros(3, ">f8"), TypeError, "float64"),
        (np.ma.zeros(3), TypeError, "plain"),
        ((None, None, SPARE), TypeError, "flags .* uint16"),
        (np.zeros(4), ValueError, "shape"),
        (np.zeros(6)[::2], ValueError, "contiguous"),
        (read_only([0] * 3), ValueError, "writeable"),
        (DENSITIES, ValueError, "shares memory"),
        ((SPARE, SPARE), ValueError, "shares memory"),
        ((None,) * 4, ValueError, "4 arrays"),
    ],
)
def test_an_unfit_out_is_refused_before_anything_is_written(out, error, words):
    with pytest.raises(error, match=words):
        netheat.d3338(**EXAMPLE | {"density": DENSITIES}, out=out)
    assert (set(DENSITIES), set(SPARE)) == ({805}, {0})
