"""Puts the installed kernel through an edition's cases."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from netheat._conformance.cases import Case, cases_of, cell_id, conversion_cases, printed_origin
from netheat._conformance.constants_in_use import constants_in_use
from netheat._methods.d3338 import d3338, d3338_inch_pound
from netheat._methods.d4529 import d4529
from netheat._methods.density import density_at_15
from netheat._methods.editions import Edition, Misprint, Printed
from netheat._methods.evaluate import Result
from netheat._methods.flags import flag_names
from netheat._methods.reference import compute, point_of, terms, to_decimal


class Pair(NamedTuple):
    name: str
    expected: str | None  # None where there must be no result
    found: str | None


@dataclass(frozen=True)
class Check:
    id: str
    clause: str
    origin: str
    compared: tuple[Pair, ...]
    printed: Printed | None = None
    inputs: Mapping[str, str] | None = None  # of a case

    @property
    def mismatches(self) -> tuple[Pair, ...]:
        return tuple(each for each in self.compared if each.expected != each.found)

    @property
    def misprint(self) -> Misprint | None:
        return self.printed.misprint if self.printed else None

    @property
    def status(self) -> str:
        return "failed" if self.mismatches else "misprint" if self.misprint else "passed"


def run_edition(edition: Edition) -> list[Check]:
    return [*_constants(edition), *map(_case, cases_of(edition)), *_cells(edition)]


def run_conversion(methods: Collection[str]) -> list[Check]:
    return [_case(case) for case in conversion_cases() if case.formula.standard in methods]


def _at_places(value: float | Fraction | Decimal | None, printed: str | None) -> str | None:
    if value is None or math.isnan(value):
        return None
    if printed is None or math.isinf(value):
        return str(value)
    return f"{to_decimal(Fraction(str(value)), len(printed.partition('.')[2])):f}"


def _against_print(name: str, printed: Printed, found: str | None) -> Pair:
    """A known misprint must go on differing, and in just the way that is recorded."""
    if printed.misprint is None:
        return Pair(name, printed.value, found)
    if found == printed.value:
        return Pair(name, f"≠ {printed.value}", found)
    return Pair(name, printed.misprint.correct, found)


def skipped(edition: Edition) -> dict[str, Printed]:
    """The printed constants that netheat has no use for, and so cannot be held against."""
    in_use = constants_in_use(edition)
    return {
        f"{group}/{name}": printed
        for group, values in edition.printed.items()
        for name, printed in values.items()
        if name not in in_use[group]
    }


def _constants(edition: Edition) -> Iterator[Check]:
    for group, values in constants_in_use(edition).items():
        for name, printed in edition.printed[group].items():
            if name not in values:
                continue
            found = _at_places(values[name], printed.value)
            # A coefficient must be the printed one, not merely round to it. 0.9434 is a rounding.
            exact = group.startswith("coefficients") and name != "factor"
            if exact and Fraction(values[name]) != Fraction(printed.value):
                found = repr(float(values[name]))
            pairs = (_against_print(name, printed, found),)
            yield Check(f"{group}/{name}", printed.clause, printed_origin(edition), pairs, printed)


def _kernel(method: str, inputs: dict[str, str], rounding: str) -> Result:
    arguments: dict[str, Any] = {name: float(text) for name, text in inputs.items()}
    if "density_20" in arguments:
        arguments["density"] = density_at_15(density_20=arguments.pop("density_20"))
    # An array long enough for the vector code and for its scalar tail, which must agree.
    first = next(iter(arguments))
    arguments |= {first: [arguments[first]] * 67, "rounding": rounding}
    if method == "d3338":
        result = (d3338_inch_pound if "api_gravity" in inputs else d3338)(**arguments)
    else:
        result = d4529(procedure="B" if method == "d4529-b" else "A", **arguments)
    for name in ("net_heat", "sulfur_free", "volumetric", "flags"):
        if (values := getattr(result, name)) is not None:
            distinct = set(map(str, values.tolist()))
            setattr(result, name, values[0].item() if len(distinct) == 1 else math.inf)
    return result


def _case(case: Case) -> Check:
    comparisons = []
    for rounding, expected in (("half-up", case.expected), ("half-even", case.half_even)):
        result = _kernel(case.method, case.inputs, rounding)
        for name, printed in expected.items():
            # A reported value must be the printed one, not merely round to it.
            if hasattr(result, name):
                value = getattr(result, name)
                exact = printed is not None and value == float(printed)
                found = printed if exact else None if math.isnan(value) else repr(value)
            else:
                found = _at_places(_intermediate(case, name), printed)
            comparisons.append(Pair(name, printed, found))
        if case.flags is not None:
            flags = flag_names(result.flags) if isinstance(result.flags, int) else None
            comparisons.append(Pair("flags", " ".join(case.flags), flags))
    return Check(
        case.id, case.clause, case.origin, tuple(dict.fromkeys(comparisons)), inputs=case.inputs
    )


def _intermediate(case: Case, name: str) -> float | Fraction:
    """Unrounded Qp is the kernel's. It keeps no other steps, so those are the reference's."""
    if name == "density":
        return float(density_at_15(density_20=float(case.inputs["density_20"])))
    if name == "exact_sulfur_free":
        return float(_kernel(case.method, case.inputs, "none").sulfur_free)
    if name == "exact_net_heat":
        return compute(case.formula, case.exact_inputs).exact_net_heat
    point = point_of(case.formula, case.exact_inputs)
    return point[2] if name in ("T", "V") else terms(case.formula, point)[name]


def _cells(edition: Edition) -> Iterator[Check]:
    """Formula (1) must give each cell, and procedure B must return it."""
    for (density, aniline_point), cell in edition.cells.items():
        inputs = {"density": str(density), "aniline_point": str(aniline_point)}
        by_formula, by_table = (
            _at_places(_kernel(method, inputs, "none").sulfur_free, cell.value)
            for method in ("d4529", "d4529-b")
        )
        pairs = _against_print("A", cell, by_formula), Pair("B", cell.trusted, by_table)
        yield Check(
            cell_id(density, aniline_point), cell.clause, printed_origin(edition), pairs, cell
        )
