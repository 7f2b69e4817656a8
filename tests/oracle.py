"""The standards' arithmetic, typed out again in fractions. It shares no code with netheat."""

import json
import math
from decimal import Decimal
from fractions import Fraction as F
from functools import cache
from pathlib import Path

ROOT = Path(__file__).parent.parent


@cache
def printed_table():
    path = ROOT / "conformance/st-rk-astm-d4529-2011/table.json"
    printed = json.loads(path.read_text(encoding="utf-8"))
    return {
        (int(density), int(aniline_point)): F(cell)
        for density, row in printed["rows"].items()
        for aniline_point, cell in zip(printed["aniline_points"], row, strict=True)
    }


def rounded(value, places, rounding="half-up"):
    if rounding == "none":
        return value
    below = math.floor(value * 10**places)
    rest = value * 10**places - below
    up = rest > F(1, 2) or (rest == F(1, 2) and (rounding == "half-up" or below % 2 == 1))
    return F(below + up, 10**places)


@cache
def unrounded_at_15(density_20):
    """Table 54B of ASTM D1250, solved by bisection in 28 digits."""

    def at_20(d):
        if d < Decimal("770.352"):
            alpha = Decimal("346.4228") / d / d + Decimal("0.4388") / d
        elif d <= Decimal("787.5195"):
            alpha = Decimal("2680.3206") / d / d - Decimal("0.00336312")
        elif d <= Decimal("838.3127"):
            alpha = Decimal("594.5418") / d / d
        else:
            alpha = Decimal("186.9696") / d / d + Decimal("0.4862") / d
        return d * (-5 * alpha * (1 + 4 * alpha)).exp()

    given = Decimal(density_20.numerator) / density_20.denominator
    low, high = given, given + 8
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if at_20(middle) < given else (low, middle)
    return F(low)


def exact(inputs):
    x = {name: F(str(value)) for name, value in inputs.items() if value == value}
    if "density_20" in x:
        x["density"] = rounded(unrounded_at_15(x["density_20"]), 1)
    return x


def d3338_unrounded(inputs):
    x = exact(inputs)
    a = x["aromatics"] if "aromatics" in x else x["aromatics_hplc"] * 25 / F("26.5")
    if "api_gravity" in x:
        g = x["api_gravity"]
        v = x["volatility_f"] if "volatility_f" in x else (x["t10_f"] + x["t50_f"] + x["t90_f"]) / 3
        return (
            F("16.24") * g
            - F("3.007") * a
            + F("0.01714") * g * v
            - F("0.2983") * a * g
            + F("0.00053") * a * g * v
            + 17685
        )
    t = x["volatility"] if "volatility" in x else (x["t10"] + x["t50"] + x["t90"]) / 3
    return (
        (F("5528.73") - F("92.6499") * a + F("10.1601") * t + F("0.314169") * a * t) / x["density"]
        + F("0.0791707") * a
        - F("0.00944893") * t
        - F("0.000292178") * a * t
        + F("35.9936")
    )


def d4529_unrounded(inputs, procedure):
    x = exact(inputs)
    a, d = x["aniline_point"], x["density"]
    if procedure == "B":
        return sum(
            printed_table()[row, column] * (1 - abs(d - row) / 10) * (1 - abs(a - column) / 10)
            for row in {math.floor(d / 10) * 10, math.ceil(d / 10) * 10}
            for column in {math.floor(a / 10) * 10, math.ceil(a / 10) * 10}
        )
    return (
        F("22.9596")
        - F("0.0126587") * a
        + F("26640.9") / d
        + F("32.622") * a / d
        - F("6.69030e-5") * a * a
        - 9217760 / d**2
    )


def steps(method, inputs, rounding="half-up"):
    """Each output just before its own rounding, and the places that it is rounded to."""
    s = exact(inputs).get("sulfur", 0)
    if method == "d3338":
        places, c = (0, F("43.7")) if "api_gravity" in inputs else (3, F("0.10166"))
        qp = d3338_unrounded(inputs)
        q = rounded(qp, places, rounding) * (1 - F("0.01") * s) + c * s
        return {"sulfur_free": qp, "net_heat": q}, places
    qp = d4529_unrounded(inputs, "B" if method == "d4529-b" else "A")
    volumetric = qp * exact(inputs)["density"] / 1000
    return {"sulfur_free": qp, "net_heat": qp - F("0.1163") * s, "volumetric": volumetric}, 3


def results(method, inputs, rounding="half-up"):
    values, places = steps(method, inputs, rounding)
    return {name: rounded(value, places, rounding) for name, value in values.items()}


def tie_distance(method, inputs, step):
    """How far a step lies above (or below) the nearest tie, in last places."""
    values, places = steps(method, inputs)
    return values[step] * 10**places % 1 - F(1, 2)
