"""The working of one result, step by step, with the standard's clauses."""

import math
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

from netheat._i18n import Message, joined
from netheat._methods import table
from netheat._methods.catalog import LABELS, UNITS
from netheat._methods.constants import BTU_LB, Formula
from netheat._methods.reference import Working, bracket, compute, down_column, to_decimal
from netheat._reports.document import Paragraph
from netheat._reports.protocol.remarks import symbols
from netheat._screening.sample import Sample, amount

ROUNDING_RULES = {"half-up": Message("half up"), "half-even": Message("half to even")}
_PLACES = 8


def working(sample: Sample) -> list[Paragraph]:
    steps = compute(sample.formula, sample.inputs, sample.rounding)
    method = _d3338 if sample.formula.method == "d3338" else _d4529
    lines = [*_conversions(sample), *method(sample, steps)]
    if sample.unit != sample.formula.unit:
        both = amount(sample.net_heat, sample.formula.unit), " = ", sample.amount(sample.net_heat)
        lines += _step("", Message("Net heat of combustion"), both)
    return lines


def _number(value: Fraction | None) -> object:
    """All its digits, or the first few and an ellipsis."""
    value = value or Fraction(0)
    if (value * 10**_PLACES).denominator == 1:
        return Decimal(f"{to_decimal(value, _PLACES).normalize():f}")
    return joined([Decimal(math.trunc(value * 10**6)).scaleb(-6), "…"], "")


def _factor(value: Fraction | None) -> object:
    return joined(["(", _number(value), ")"], "") if value and value < 0 else _number(value)


def _step(clause: str, what: Message, *lines: Sequence[object]) -> Iterator[Paragraph]:
    yield Paragraph(
        Message("§{clause}. {what}:", clause=clause, what=what)
        if clause
        else joined([what, ":"], "")
    )
    for parts in lines:
        yield Paragraph(joined(parts, ""), "formula")


def _rounded(sample: Sample, exact: Fraction | None, value: Decimal | None, unit: str) -> Message:
    result = amount(value, unit)
    if exact and exact * 10**sample.formula.places % 1 == Fraction(1, 2):
        result = Message(
            "{value} (a tie, rounded {rule})", value=result, rule=ROUNDING_RULES[sample.rounding]
        )
    return joined([_number(exact), result], " → ")


def _conversions(sample: Sample) -> Iterator[Paragraph]:
    for measured in sample.measured:
        target, value = sample.target_form(measured), _number(sample.converted(measured))
        if measured.form == "aromatics_hplc":
            yield from _step(
                "6.1.2",
                LABELS[measured.form],
                ["A = ", measured.value, " × 25 / ", Decimal("26.5"), " = ", value],
            )
        elif target != measured.form:
            given, used = (
                Message("{value} {unit}", value=each, unit=UNITS[form])
                for each, form in ((measured.value, measured.form), (value, target))
            )
            labels = joined(dict.fromkeys([measured.label, LABELS[target]]), " → ")
            yield from _step("", labels, [given, " → ", used])


def _sum(
    formula: Formula, terms: Sequence[str], values: Mapping[str, object], over: str = ""
) -> list[object]:
    """Terms such as "A*T/D" with their coefficients; `over` is a divisor to leave off."""
    parts: list[object] = []
    for term in terms:
        coefficient = formula.coefficients[term]
        parts += [" − " if coefficient < 0 else " + " if parts else "", abs(coefficient)]
        top, *divisors = term.removesuffix(over).split("/")
        for operator, names in (
            (" × ", [name for name in top.split("*") if name != "1"]),
            (" / ", divisors),
        ):
            if names:
                squared = len(names) == 2 and names[0] == names[1]
                factors = joined([values[name] for name in names], " × ")
                parts += [operator, values[names[0]], "²"] if squared else [operator, factors]
    return parts


def _equation(formula: Formula, values: Mapping[str, object]) -> list[object]:
    terms = [term for term in formula.coefficients if term != "S"]
    if "A*T/D" not in terms:
        return ["Qp = ", *_sum(formula, terms, values)]
    rest = _sum(formula, terms[4:], values)
    return ["Qp = (", *_sum(formula, terms[:4], values, "/D"), ") / ", values["D"], " + ", *rest]


def _d3338(sample: Sample, steps: Working) -> Iterator[Paragraph]:
    formula, (aromatics, density, sulfur, *temperatures) = sample.formula, sample.inputs
    letters, clause = symbols(formula), "7.2" if formula.unit == BTU_LB else "7.1"
    mean = sum(filter(None, temperatures), Fraction(0)) / 3
    if any(measured.input == "t10" for measured in sample.measured):
        total = joined(map(_number, temperatures), " + ")
        yield from _step(
            "6.3",
            Message("Mean distillation temperature"),
            [letters[2], " = (", total, ") / 3 = ", _number(mean)],
        )
    numbers = map(_factor, ((aromatics or Fraction(0)) * formula.aromatics_factor, density, mean))
    yield from _step(
        f"{clause}.1",
        Message(
            "Sulfur-free net heat, formula ({number})", number=1 if formula.unit == BTU_LB else 2
        ),
        _equation(formula, {letter: letter for letter in letters}),
        _equation(formula, dict(zip(letters, numbers, strict=True))),
        [
            "Qp = ",
            _rounded(sample, steps.exact_sulfur_free, sample.sulfur_free, formula.unit),
        ],
    )
    if sulfur is not None:
        lines = [
            [
                "Q = ",
                qp,
                " × (1 − ",
                Decimal("0.01"),
                " × ",
                s,
                ") + ",
                formula.coefficients["S"],
                " × ",
                s,
            ]
            for qp, s in (("Qp", "S"), (sample.sulfur_free, _number(sulfur)))
        ]
        result = [
            "Q = ",
            _rounded(sample, steps.exact_net_heat, sample.net_heat, formula.unit),
        ]
        yield from _step(
            f"{clause}.2",
            Message("Sulfur correction, formula ({number})", number=3),
            *lines,
            result,
        )


def _d4529(sample: Sample, steps: Working) -> Iterator[Paragraph]:
    formula, (point, density, sulfur) = sample.formula, sample.inputs
    assert point is not None
    assert density is not None
    qp = _number(steps.exact_sulfur_free)
    result = ["Qp = ", _rounded(sample, steps.exact_sulfur_free, sample.sulfur_free, formula.unit)]
    if formula.cells:
        yield from _step(
            "6.1.2",
            Message("Interpolation in table 1, by density and then by aniline point"),
            *_interpolation(formula, point, density),
            result,
        )
    else:
        yield from _step(
            "6.1.1",
            Message("Sulfur-free net heat, formula ({number})", number=1),
            _equation(formula, {"A": "A", "D": "ρ"}),
            _equation(formula, {"A": _factor(point), "D": _factor(density)}),
            result,
        )
    if sulfur is not None:
        constant = formula.coefficients["S"]
        yield from _step(
            "6.2",
            Message("Sulfur correction, formula ({number})", number=2),
            ["Q′p = Qp − ", constant, " × S = ", qp, " − ", constant, " × ", _number(sulfur)],
            [
                "Q′p = ",
                _rounded(sample, steps.exact_net_heat, sample.net_heat, formula.unit),
            ],
        )
    yield from _step(
        "6.3",
        Message("Volumetric net heat, formula (3)"),
        ["qp = Qp × ρ / 1000 = ", qp, " × ", _number(density), " / 1000"],
        [
            "qp = ",
            _rounded(sample, steps.exact_volumetric, sample.volumetric, "MJ/dm3"),
        ],
    )


def _interpolation(formula: Formula, point: Fraction, density: Fraction) -> Iterator[list[object]]:
    def between(first: object, second: object, value: Fraction, start: int) -> list[object]:
        return [
            first,
            " + (",
            second,
            " − ",
            first,
            ") × (",
            _number(value),
            f" − {start}) / {table.STEP}",
        ]

    rows, columns = bracket(table.DENSITIES, density), bracket(table.ANILINE_POINTS, point)
    at_density = [_number(down_column(formula, density, column)) for column in columns]
    for column, value in zip(columns, at_density, strict=True):
        upper, lower = (formula.cells[row, column] for row in rows)
        yield [f"Q({column}) = ", *between(upper, lower, density, rows[0]), " = ", value]
    yield ["Qp = ", *between(at_density[0], at_density[1], point, columns[0])]
