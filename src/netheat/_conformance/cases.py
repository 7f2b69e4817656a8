"""An edition's cases: worked examples, derived cases, and the cells of table 1."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property

from netheat._methods.constants import FORMULAS, Formula
from netheat._methods.editions import Edition, editions, read_json
from netheat._methods.reference import Term, point_of, terms

# A suite holds its own cases and those of every earlier one. A released suite never changes.
LATEST_SUITE = 3
CONVERSION = "density-20"  # no part of either standard, so its cases belong to no edition
# What a calculator may attempt, each apart from the others: names for programs, by formula.
SCOPES = {"si": "d3338-si", "inch-pound": "d3338-inch-pound", "A": "d4529-a", "B": "d4529-b"}
OWN = "own"  # the origin of a lab's own sample
# The graded values, by the column that holds each.
OUTPUTS = {
    "answer": "net_heat",
    "answer_sulfur_free": "sulfur_free",
    "answer_volumetric": "volumetric",
}


@dataclass(frozen=True, eq=False)
class Case:
    id: str
    clause: str
    origin: str  # "printed", "adopted", "derived", OWN, or "netheat" for a rule of our own
    method: str
    inputs: dict[str, str]
    expected: dict[str, str | None]
    half_even: dict[str, str | None]
    flags: tuple[str, ...] | None = None
    catches: tuple[str, ...] = ()
    suite: int = 1

    @property
    def converted(self) -> bool:
        return "density_20" in self.inputs

    @property
    def part(self) -> tuple[str, bool]:
        """What is attempted, or left out, as a whole."""
        return self.scope, self.converted and self.origin != OWN

    @property
    def scope(self) -> str:
        if self.method != "d3338":
            return "B" if self.method == "d4529-b" else "A"
        return "inch-pound" if "api_gravity" in self.inputs else "si"

    @property
    def by_hplc(self) -> bool:
        return "aromatics_hplc" in self.inputs

    @cached_property
    def formula(self) -> Formula:
        return FORMULAS[self.scope + "-hplc" * self.by_hplc]

    @cached_property
    def terms(self) -> set[Term]:
        """The coefficients or cells that its sulfur-free value depends on."""
        return set(terms(self.formula, point_of(self.formula, self.exact_inputs)))

    @property
    def formula_inputs(self) -> list[str | None]:
        """In the formula's order. A boiling point stands for all three temperatures."""
        boiling = self.inputs.get("volatility") or self.inputs.get("volatility_f")
        given = {"density": self.expected.get("density"), **self.inputs}
        return [given.get(x, boiling if x[0] == "t" else None) for x in self.formula.inputs]

    @cached_property
    def exact_inputs(self) -> list[Fraction | None]:
        return [None if text is None else Fraction(text) for text in self.formula_inputs]


def printed_origin(edition: Edition) -> str:
    return "printed" if edition.text_held else "adopted"


def cases_of(edition: Edition) -> list[Case]:
    return _read(edition.case_files, printed_origin(edition))


def conversion_cases() -> list[Case]:
    return _read([f"{CONVERSION}/cases.json"], "printed")


def _read(files: Iterable[str], printed: str) -> list[Case]:
    return [
        Case(
            each["id"],
            each["clause"],
            printed if each["origin"] == "printed" else each["origin"],
            each["method"],
            each["inputs"],
            each["expected"],
            each.get("expected_half_even", each["expected"]),
            tuple(each["flags"]) if "flags" in each else None,
            tuple(each.get("catches", ())),
            int(file.get("suite", 1)),
        )
        for file in map(read_json, files)
        for each in file["cases"]
    ]


def cell_id(density: int, aniline_point: int) -> str:
    return f"d4529-cell-{density}-{aniline_point}"


@cache
def suite(number: int = LATEST_SUITE) -> dict[str, Case]:
    """The cases that have a net heat to report, each once, formula by formula."""
    cases = {case.id: case for each in editions().values() for case in cases_of(each)}
    ordered = [case for scope in SCOPES for case in cases.values() if case.scope == scope]
    return {
        case.id: case
        for case in (*ordered, *conversion_cases())
        if case.suite <= number and case.expected["net_heat"]
    }


def part_name(scope: str, converted: bool) -> str:
    return f"{SCOPES[scope]}-{CONVERSION}" if converted else SCOPES[scope]


def unseen_cells(cases: Iterable[Case]) -> set[Term]:
    """The cells of table 1 that may hold anything without changing an answer."""
    return set[Term](FORMULAS["B"].cells).difference(*(case.terms for case in cases))
