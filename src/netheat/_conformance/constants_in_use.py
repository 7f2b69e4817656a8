"""The numbers that netheat computes with, under the names that the editions' data gives them."""

from decimal import Decimal
from fractions import Fraction

from netheat._methods.constants import BTU_LB, FORMULAS, MJ_PER_BTU, Formula, Range
from netheat._methods.editions import Edition

Values = dict[str, Decimal | Fraction]


def constants_in_use(edition: Edition) -> dict[str, Values]:
    def printed(group: str, name: str) -> Fraction:
        return Fraction(edition.printed[group][name].value)

    if edition.method == "d3338":
        return _d3338(
            *(printed("coefficients-hplc", name) for name in ("numerator", "denominator"))
        )
    return _d4529(printed("precision", "volumetric_density"))


def _edges(**ranges: Range | None) -> Values:
    return {
        f"{name}_{edge}": value
        for name, limits in ranges.items()
        if limits
        for edge, value in limits._asdict().items()
    }


def _precision(formula: Formula, suffix: str = "", factor: Decimal | Fraction | int = 1) -> Values:
    return {
        f"repeatability{suffix}": Fraction(formula.repeatability) * Fraction(factor),
        f"reproducibility{suffix}": Fraction(formula.reproducibility) * Fraction(factor),
    }


def _d3338(numerator: Fraction, denominator: Fraction) -> dict[str, Values]:
    si, inch_pound = FORMULAS["si"], FORMULAS["inch-pound"]
    statistics = _edges(density=si.within_deviations(1)[1])
    for formula in (si, inch_pound):
        names = (
            "aromatics",
            formula.inputs[1],
            "volatility_f" if formula.unit == BTU_LB else "volatility",
        )
        for name, (mean, deviation) in zip(names, formula.spread, strict=True):
            statistics |= {f"{name}_mean": Decimal(mean), f"{name}_sd": Decimal(deviation)}
    aromatics, api_gravity, volatility_f = inch_pound.fitted
    factor = FORMULAS["si-hplc"].aromatics_factor
    return {
        "coefficients-si": dict(si.coefficients),
        "coefficients-inch-pound": dict(inch_pound.coefficients),
        "coefficients-hplc": {
            "numerator": factor * denominator,
            "denominator": numerator / factor,
            "factor": factor,
        },
        "ranges-result": _edges(si=si.precision_range, inch_pound=inch_pound.precision_range),
        "ranges-fitted": _edges(
            aromatics=aromatics, api_gravity=api_gravity, volatility_f=volatility_f
        ),
        "ranges-table-1": statistics,
        "precision": _precision(si) | _precision(inch_pound, "_btu"),
    }


def _d4529(density: Fraction) -> dict[str, Values]:
    formula = FORMULAS["A"]
    return {
        "coefficients-formula": dict(formula.coefficients),
        "ranges-table": _edges(aniline_point=formula.fitted[0], density=formula.fitted[1]),
        "precision": _precision(formula)
        | _precision(formula, "_btu", 1 / Fraction(MJ_PER_BTU))
        | _precision(formula, "_volumetric", density),
    }
