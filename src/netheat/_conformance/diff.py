"""What differs between two editions, and by how much that can move a result."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from itertools import product
from typing import Any, NamedTuple

from netheat._i18n import Worded
from netheat._methods.constants import FORMULAS, Formula
from netheat._methods.editions import Edition
from netheat._methods.reference import compute, to_decimal

_GROUP_OF = {
    "si": "coefficients-si",
    "inch-pound": "coefficients-inch-pound",
    "A": "coefficients-formula",
    "B": "coefficients-formula",
}
_SULFUR = (Fraction(0), Fraction("0.3"))


class Difference(NamedTuple):
    topic: str
    item: str
    first: str | Worded | None
    second: str | Worded | None


class Effect(NamedTuple):
    size: Decimal  # the second edition's unrounded result minus the first's
    formula: Formula
    inputs: dict[str, Decimal]


@dataclass(frozen=True)
class Comparison:
    first: Edition
    second: Edition
    differences: list[Difference]
    unconfirmed: list[Difference]  # cells, which stay out of the effect
    effect: Effect | None  # None if no result can differ, or if the methods do

    @property
    def same_method(self) -> bool:
        return self.first.method == self.second.method


def compare(first: Edition, second: Edition) -> Comparison:
    same_method = first.method == second.method
    kinds = (_fuels, _values, _methods, _statements, _equivalents)
    differences, unconfirmed = [each for kind in kinds for each in kind(first, second)], []
    for node in first.cells if same_method else ():
        cells = first.cells[node], second.cells[node]
        item = f"{node[0]} / {node[1]}"
        if cells[0].trusted != cells[1].trusted:
            differences.append(Difference("cells", item, cells[0].trusted, cells[1].trusted))
        if cells[0].value != cells[1].value and any(cell.value != cell.trusted for cell in cells):
            unconfirmed.append(Difference("cells", item, cells[0].value, cells[1].value))
    if same_method and first.volumetric_required != second.volumetric_required:
        needs = ("required" if each.volumetric_required else "optional" for each in (first, second))
        differences.append(Difference("report", "volumetric", *needs))
    effect = (
        max(_effects(first, second), key=lambda each: abs(each.size), default=None)
        if same_method
        else None
    )
    return Comparison(first, second, differences, unconfirmed, effect)


def _values(first: Edition, second: Edition) -> Iterator[Difference]:
    for group in [group for group in first.printed if group in second.printed]:
        values = [
            {name: each.value for name, each in edition.printed[group].items()}
            for edition in (first, second)
        ]
        for name in values[0] | values[1]:
            one, other = values[0].get(name), values[1].get(name)
            if one != other and (first.method == second.method or (one and other)):
                yield Difference(group.partition("-")[0], name, one, other)


def _only_in_one(topic: str, item: str, *lists: Sequence[str]) -> Iterator[Difference]:
    only = [
        ", ".join(name for name in own if name not in other) or None
        for own, other in (lists, lists[::-1])
    ]
    if any(only):
        yield Difference(topic, item, *only)


def _fuels(first: Edition, second: Edition) -> Iterator[Difference]:
    one, other = first.fuels, second.fuels
    yield from _only_in_one("fuels", "grades", one.grades, other.grades)
    yield from _only_in_one("fuels", "specifications", one.specifications, other.specifications)


def _methods(first: Edition, second: Edition) -> Iterator[Difference]:
    for test in [test for test in first.input_methods if test in second.input_methods]:
        methods = first.input_methods[test], second.input_methods[test]
        yield from _only_in_one("methods", test, *methods)
        if first.input_precision[test] != second.input_precision[test]:
            yield Difference(
                "input-precision", test, first.input_precision[test], second.input_precision[test]
            )


def _statements(first: Edition, second: Edition) -> Iterator[Difference]:
    one, other = (each.bias.says if each.bias else None for each in (first, second))
    if one != other:
        yield Difference("bias", "bias", one, other)
    for each in first.amended:
        if each not in second.amended:
            yield Difference("amendment", f"{first.amendment}, § {each.clause}", each.says, None)
    for each in second.amended:
        if each not in first.amended:
            yield Difference("amendment", f"{second.amendment}, § {each.clause}", None, each.says)


def _equivalents(first: Edition, second: Edition) -> Iterator[Difference]:
    for method in [method for method in first.equivalents if method in second.equivalents]:
        texts = [_equivalent(each.equivalents[method]) for each in (first, second)]
        if texts[0] != texts[1]:
            yield Difference("equivalents", method, *texts)


def _equivalent(entry: dict[str, Any]) -> str:
    title = f" «{entry['title']}»" if "title" in entry else ""
    name = entry["gost"] + title + " (IDT)" * entry["identical"]
    return ", ".join(filter(None, [name, entry.get("in_russia")]))


def _as_printed(edition: Edition, key: str) -> Formula:
    printed = edition.printed[_GROUP_OF[key]]
    coefficients = {term: Decimal(printed[term].trusted) for term in FORMULAS[key].coefficients}
    cells = {node: Decimal(edition.cells[node].trusted) for node in FORMULAS[key].cells}
    return replace(FORMULAS[key], coefficients=coefficients, cells=cells)


def _effects(first: Edition, second: Edition) -> Iterator[Effect]:
    """Over a grid of the method's range. It has table 1's nodes, where a cell's effect peaks."""
    for key in ("si", "inch-pound") if first.method == "d3338" else ("A", "B"):
        one, other = _as_printed(first, key), _as_printed(second, key)
        if one == other:
            continue
        axes = [
            [Fraction(low) + Fraction(high - low) * step / steps for step in range(steps + 1)]
            for (low, high), steps in zip(one.fitted, (6, 24, 6), strict=False)
        ]
        for sulfur, composition, density, *mean in product(_SULFUR, *axes):
            inputs = [composition, density, sulfur, *mean * 3]
            gap = compute(other, inputs, "none").net_heat - compute(one, inputs, "none").net_heat
            place = {
                name: to_decimal(value, 2) for name, value in zip(one.inputs, inputs, strict=True)
            }
            yield Effect(to_decimal(gap, one.places + 3), one, place)
