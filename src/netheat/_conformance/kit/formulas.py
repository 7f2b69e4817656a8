"""The methods as expressions that a spreadsheet and a database both read."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Protocol

from netheat._methods import table
from netheat._methods.constants import (
    CURVATURE,
    HPLC_PRINTED,
    SULFUR_USUAL,
    TABLE_54B,
    Formula,
    Range,
)
from netheat._methods.flags import Flag

# Of a last place. Binary arithmetic may leave a tie this far below the half, and no further.
NUDGE = "1e-9"
_EDGE_PLACES = 9  # a mean that is on the edge of a range must be seen there


class Dialect(Protocol):
    """What the two write differently. Arithmetic, comparisons, ABS, EXP and ROUND are alike."""

    def cases(self, *pairs: tuple[str, str], otherwise: str) -> str: ...

    def all_of(self, *conditions: str) -> str: ...

    def any_of(self, *conditions: str) -> str: ...

    def outside(self, value: str, limits: Range) -> str: ...

    def half_up(self, value: str, places: int) -> str: ...


def _sum(terms: Iterable[tuple[Decimal, str]]) -> str:
    text = " ".join(f"{'-+'[number > 0]} {abs(number):f}{rest}" for number, rest in terms if number)
    return text.removeprefix("+ ")


def by_hplc(aromatics: str) -> str:
    return "{} * {} / {}".format(aromatics, *HPLC_PRINTED)


def mean(temperatures: Sequence[str]) -> str:
    return f"({' + '.join(temperatures)}) / {len(temperatures)}"


def sulfur_free(formula: Formula, a: str, d: str, t: str = "") -> str:
    """A coefficient's key is the product that it multiplies, such as A*T/D."""
    names = {"A": a, "D": d, "G": d, "T": t, "V": t, "*": " * ", "/": " / "}
    products = {
        term: "".join(names[sign] for sign in f"*{term}".removeprefix("*1"))
        for term in formula.coefficients
        if term != "S"
    }
    return _sum((formula.coefficients[term], product) for term, product in products.items())


def corrected(formula: Formula, qp: str, s: str) -> str:
    """D3338 takes the rounded Qp, and D4529 the unrounded one."""
    constant = formula.coefficients["S"]
    if formula.standard == "d3338":
        return f"{qp} * (1 - 0.01 * {s}) + {constant} * {s}"
    return f"{qp} - {constant} * {s}"


def volumetric(qp: str, d: str) -> str:
    return f"{qp} * {d} / 1000"


def expansion(dialect: Dialect, d: str) -> str:
    """α of table 54B."""
    *bands, last = (
        _sum([(row.k0, f" / {d} / {d}"), (row.k1, f" / {d}"), (row.k2, "")]) for row in TABLE_54B
    )
    edges = (f"{d} <= {row.up_to}" for row in TABLE_54B)
    return dialect.cases(*zip(edges, bands, strict=False), otherwise=last)


def nearer_15(observed: str, x: str) -> str:
    """One pass towards the density at 15 °C. x is α (t − 15) at the last pass's density."""
    return f"{observed} * exp({x} * (1 + {CURVATURE} * {x}))"


def warnings(dialect: Dialect, formula: Formula, point: Sequence[str], s: str) -> dict[Flag, str]:
    """The conditions of the flags that the inputs raise, as in `reference.range_flags`."""
    a, d, *rest = point
    seen = [f"round({a}, {_EDGE_PLACES})", d, *(f"round({t}, {_EDGE_PLACES})" for t in rest)]

    def outside(ranges: Sequence[Range]) -> list[str]:
        return list(map(dialect.outside, seen, ranges))

    found = {Flag.OUTSIDE_DATA: dialect.any_of(*outside(formula.fitted), f"{s} > {SULFUR_USUAL}")}
    if formula.spread:
        for count, flag in ((2, Flag.BEYOND_2_SD), (1, Flag.BEYOND_1_SD)):
            found[flag] = dialect.any_of(*outside(formula.within_deviations(count)))
    if formula.cells:
        found[Flag.OUTSIDE_TABLE] = dialect.any_of(*outside(formula.fitted))
        found[Flag.OUTSIDE_DATA] = f"{s} > {SULFUR_USUAL}"
        near = (
            (f"abs({d} - {row}) < {table.STEP}", f"abs({seen[0]} - {column}) < {table.STEP}")
            for row, column in table.MISPRINTED
        )
        found[Flag.MISPRINTED_CELL] = dialect.any_of(*(dialect.all_of(*each) for each in near))
    return found
