"""An edition's cases: worked examples, derived cases, and the cells of table 1."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from netheat._methods.constants import FORMULAS, Formula
from netheat._methods.editions import Edition, read_json


@dataclass(frozen=True)
class Case:
    id: str
    clause: str
    origin: str  # "printed", "adopted", "derived", or "netheat" for a rule of our own
    method: str
    inputs: dict[str, str]
    expected: dict[str, str | None]
    half_even: dict[str, str | None]
    flags: tuple[str, ...] | None = None
    catches: tuple[str, ...] = ()

    @property
    def formula(self) -> Formula:
        if self.method != "d3338":
            return FORMULAS["B" if self.method == "d4529-b" else "A"]
        system = "inch-pound" if "api_gravity" in self.inputs else "si"
        return FORMULAS[system + "-hplc" * ("aromatics_hplc" in self.inputs)]

    @property
    def exact_inputs(self) -> list[Fraction | None]:
        boiling = self.inputs.get("volatility") or self.inputs.get("volatility_f")
        texts = (
            self.inputs.get(name, boiling if name[0] == "t" else None)
            for name in self.formula.inputs
        )
        return [None if text is None else Fraction(text) for text in texts]

    def answer(self, rounding: str) -> str | None:
        return (self.half_even if rounding == "half-even" else self.expected)["net_heat"]


def printed_origin(edition: Edition) -> str:
    return "printed" if edition.text_held else "adopted"


def cases_of(edition: Edition) -> list[Case]:
    return [
        Case(
            each["id"],
            each["clause"],
            printed_origin(edition) if each["origin"] == "printed" else each["origin"],
            each["method"],
            each["inputs"],
            each["expected"],
            each.get("expected_half_even", each["expected"]),
            tuple(each["flags"]) if "flags" in each else None,
            tuple(each.get("catches", ())),
        )
        for name in edition.case_files
        for each in read_json(name)["cases"]
    ]


def cell_id(density: int, aniline_point: int) -> str:
    return f"d4529-cell-{density}-{aniline_point}"


def answerable(editions: Iterable[Edition]) -> dict[str, Case]:
    """The cases that have a net heat to report, each once."""
    return {case.id: case for each in editions for case in cases_of(each) if case.answer("half-up")}
