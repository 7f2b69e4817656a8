"""The kernels beside their peers. Every call but those of `out=` allocates its outputs."""

import tracemalloc
from functools import cache, partial

import numpy as np
import pytest
from fuels import INPUTS, fuels, ties
from peers import OURS, SCALAR_FORMULAS, array_peer

PEERS = ("netheat", "out=", "numba", "move", "numpy", "polars", "numexpr")
# The peers take turns several times, so that a slow spell of the machine falls on all of them.
TURNS = range(4)
cached_peer = cache(lambda name, kernel, rows: array_peer(name, kernel, fuels_for(kernel, rows)))
fuels_for = cache(fuels)


@pytest.fixture(scope="module", params=INPUTS)
def kernel(request):
    yield request.param
    cached_peer.cache_clear()
    fuels_for.cache_clear()


def measure(benchmark, group, peer, call, rounds, iterations=1):
    benchmark.group, benchmark.extra_info["peer"] = group, peer
    return benchmark.pedantic(call, rounds=rounds, iterations=iterations, warmup_rounds=1)


@pytest.mark.parametrize("peer", PEERS)
@pytest.mark.parametrize("turn", TURNS)
def test_ten_million_rows(benchmark, kernel, turn, peer):
    call = cached_peer(peer, kernel, 10**7)
    if call is None:
        pytest.skip("this peer has no table look-up")
    result = measure(benchmark, f"{kernel}, 10^7 rows", peer, call, 12 if peer in PEERS[:4] else 2)
    if peer not in ("netheat", "out=", "move"):
        ours = cached_peer("netheat", kernel, 10**7)().net_heat
        assert np.mean(np.abs(np.asarray(result[1]) - ours) > 1e-6) < 0.005


@pytest.mark.parametrize("peer", ["netheat", "numpy", "ties"])
@pytest.mark.parametrize("turn", TURNS)
def test_ten_thousand_rows(benchmark, kernel, turn, peer):
    call = (
        partial(OURS[kernel], **ties(kernel, 10**4))
        if peer == "ties"
        else cached_peer(peer, kernel, 10**4)
    )
    measure(benchmark, f"{kernel}, 10^4 rows", peer, call, 50, 10)


@pytest.mark.parametrize("peer", ["netheat", "python"])
@pytest.mark.parametrize("turn", TURNS)
def test_one_sample(benchmark, kernel, turn, peer):
    inputs = {name: float(values[0]) for name, values in fuels(kernel, 1).items()}
    call = (
        partial(OURS[kernel], **inputs)
        if peer == "netheat"
        else partial(SCALAR_FORMULAS[kernel], round, *inputs.values())
    )
    measure(benchmark, f"{kernel}, one sample", peer, call, 50, 1000)


def test_memory(benchmark, kernel):
    call = cached_peer("netheat", kernel, 10**7)
    tracemalloc.start()
    result = benchmark.pedantic(call)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    outputs = (result.net_heat, result.sulfur_free, result.volumetric, result.flags)
    extra = peak - sum(each.nbytes for each in outputs if each is not None)
    benchmark.extra_info["note"] = f"{kernel}: {extra / 1000:.0f} kB above the outputs"
