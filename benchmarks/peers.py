"""Other ways to the same rounded values. None has flags, and all get ties wrong."""

from functools import partial

import numba
import numexpr
import numpy as np
import polars as pl

import netheat
from netheat._methods import table

CELLS = np.array([float(cell) for cell in table.CELLS.values()]).reshape(25, 7)
ROWS = tuple(map(tuple, CELLS.tolist()))

OURS = {
    "si": netheat.d3338,
    "inch-pound": netheat.d3338_inch_pound,
    "A": netheat.d4529,
    "B": partial(netheat.d4529, procedure="B"),
}


# Each formula is written once, and runs on floats, numpy arrays, polars expressions and in numba.
def si(rounded, a, d, t10, t50, t90, s):
    t = (t10 + t50 + t90) / 3
    qp = (5528.73 - 92.6499 * a + 10.1601 * t + 0.314169 * a * t) / d
    qp = rounded(qp + 0.0791707 * a - 0.00944893 * t - 0.000292178 * a * t + 35.9936, 3)
    return qp, rounded(qp * (1 - 0.01 * s) + 0.10166 * s, 3)


def inch_pound(rounded, a, g, t10, t50, t90, s):
    v = (t10 + t50 + t90) / 3
    qp = 16.24 * g - 3.007 * a + 0.01714 * g * v - 0.2983 * a * g + 0.00053 * a * g * v + 17685
    qp = rounded(qp, 0)
    return qp, rounded(qp * (1 - 0.01 * s) + 43.7 * s, 0)


def procedure_a(rounded, a, d, s):
    qp = 22.9596 - 0.0126587 * a + 26640.9 / d + 32.622 * a / d - 6.6903e-5 * a * a
    qp = qp - 9217760 / (d * d)
    return rounded(qp, 3), rounded(qp - 0.1163 * s, 3), rounded(qp * d / 1000, 3)


def numpy_b(rounded, a, d, s):
    i, j = ((d - 650) / 10).astype(int), ((a - 20) / 10).astype(int)
    u, v = (d - 650) / 10 - i, (a - 20) / 10 - j
    left = CELLS[i, j] * (1 - u) + CELLS[i + 1, j] * u
    qp = left * (1 - v) + (CELLS[i, j + 1] * (1 - u) + CELLS[i + 1, j + 1] * u) * v
    return rounded(qp, 3), rounded(qp - 0.1163 * s, 3), rounded(qp * d / 1000, 3)


def scalar_b(cells):
    def formula(rounded, a, d, s):
        i, j = int((d - 650) / 10), int((a - 20) / 10)
        u, v = (d - 650) / 10 - i, (a - 20) / 10 - j
        left = cells[i][j] * (1 - u) + cells[i + 1][j] * u
        qp = left * (1 - v) + (cells[i][j + 1] * (1 - u) + cells[i + 1][j + 1] * u) * v
        return rounded(qp, 3), rounded(qp - 0.1163 * s, 3), rounded(qp * d / 1000, 3)

    return formula


ARRAY_FORMULAS = {"si": si, "inch-pound": inch_pound, "A": procedure_a, "B": numpy_b}
NUMBA_FORMULAS = {**ARRAY_FORMULAS, "B": scalar_b(CELLS)}
SCALAR_FORMULAS = {**ARRAY_FORMULAS, "B": scalar_b(ROWS)}


def move_six(_, a, d, t10, t50, t90, s):
    return a + d + t10, t50 + t90 + s


def move_three(_, a, d, s):
    return a + d, d + s, a + s


@numba.njit(inline="always", error_model="numpy")
def numba_round(value, places):
    return np.rint(value * 1000) / 1000 if places else np.rint(value)


def numba_loop(formula, outputs):
    """A parallel loop. numpy allocates its outputs, which gives it the same huge pages as ours."""
    row = numba.njit(inline="always", error_model="numpy")(formula)

    @numba.njit(parallel=True, error_model="numpy")
    def six(a, d, t10, t50, t90, s, first, second):
        for i in numba.prange(a.size):
            first[i], second[i] = row(numba_round, a[i], d[i], t10[i], t50[i], t90[i], s[i])

    @numba.njit(parallel=True, error_model="numpy")
    def three(a, d, s, first, second, third):
        for i in numba.prange(a.size):
            first[i], second[i], third[i] = row(numba_round, a[i], d[i], s[i])

    def run(*columns):
        results = [np.empty(columns[0].size) for _ in range(outputs)]
        (six if outputs == 2 else three)(*columns, *results)
        return results

    return run


class Source(str):
    """Collects a formula's text, for numexpr."""

    @staticmethod
    def operator(sign, swapped):
        return lambda a, b: Source(f"({b}{sign}{a})" if swapped else f"({a}{sign}{b})")


for name, sign in {"add": "+", "sub": "-", "mul": "*", "truediv": "/"}.items():
    setattr(Source, f"__{name}__", Source.operator(sign, False))
    setattr(Source, f"__r{name}__", Source.operator(sign, True))


def by_numexpr(formula, data):
    arrays = dict(data)

    def rounded(text, places):
        name = f"step{len(arrays)}"
        arrays[name] = numexpr.evaluate(f"floor({text}*{10**places}+0.5)/{10**places}", arrays)
        return Source(name)

    return [arrays[name] for name in formula(rounded, *map(Source, data))]


def by_polars(formula, data):
    outputs = formula(pl.Expr.round, *map(pl.col, data))
    query = pl.LazyFrame(data).select(each.alias(str(n)) for n, each in enumerate(outputs))
    return query.collect(engine="streaming").get_columns()


def array_peer(name, kernel, data):
    """A call of no arguments, or None where the peer cannot express the kernel."""
    formula, outputs = ARRAY_FORMULAS[kernel], 2 if len(data) == 6 else 3
    if name == "netheat":
        return partial(OURS[kernel], **data)
    if name == "out=":
        return partial(OURS[kernel], **data, out=OURS[kernel](**data))
    if name == "numpy":
        return partial(formula, np.round, *data.values())
    if name == "numba":
        return partial(numba_loop(NUMBA_FORMULAS[kernel], outputs), *data.values())
    if name == "move":
        return partial(
            numba_loop(move_six if outputs == 2 else move_three, outputs), *data.values()
        )
    if kernel == "B":
        return None
    return partial(by_numexpr if name == "numexpr" else by_polars, formula, data)
