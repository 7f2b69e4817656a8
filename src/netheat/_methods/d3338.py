"""ASTM D3338 (ГОСТ 34194): net heat from aromatics, density and distillation."""

from typing import Any

from netheat._methods.evaluate import Out, Result, Rounding, evaluate


def d3338(
    *,
    aromatics: Any = None,
    aromatics_hplc: Any = None,
    density: Any,
    t10: Any = None,
    t50: Any = None,
    t90: Any = None,
    volatility: Any = None,
    sulfur: Any = None,
    rounding: Rounding = "half-up",
    threads: int | None = None,
    strict: bool = False,
    out: Out = None,
) -> Result:
    """Net heat of combustion in MJ/kg, by formulas (2) and (3) of ASTM D3338.

        Qp = (5528.73 − 92.6499 A + 10.1601 T + 0.314169 A T) / D
             + 0.0791707 A − 0.00944893 T − 0.000292178 A T + 35.9936
        Q  = Qp (1 − 0.01 S) + 0.10166 S

    Qp is rounded to 0.001 before the sulfur correction, and Q again after it (§7.1). The
    correlation was fitted on D 665.1 to 899.6 and T 71.1 to 282.2; beyond that, see `flags`.

    Args:
        aromatics: A, % by volume, by ASTM D1319.
        aromatics_hplc: Instead of `aromatics`: by D6379 or IP 436. Multiplied by 25/26.5.
        density: D, kg/m³ at 15 °C.
        t10, t50, t90: Distillation temperatures, °C. T is their mean.
        volatility: Instead of the three: T itself, or a pure hydrocarbon's boiling point.
        sulfur: S, % by mass. Omitted or NaN, the result is sulfur-free and flagged so.
        rounding: The rule for ties, or "none" for no rounding at either step.
        threads: The most threads to use. By default all cores, for large arrays only.
        strict: Raise `UnusableInputError` for an unusable element instead of giving NaN.
        out: Arrays to overwrite instead of new ones: an earlier `Result`, one array for
            `net_heat`, or a tuple in the order of `Result`, with None for any to allocate.

    >>> result = d3338(aromatics=12.5, density=805.0, t10=203, t50=233, t90=245, sulfur=0.10)
    >>> result.net_heat, result.sulfur_free
    (43.378, 43.411)
    """
    key, inputs = _forms(
        "si", aromatics, aromatics_hplc, density, sulfur, t10, t50, t90, volatility
    )
    return evaluate(key, inputs, rounding, threads, strict, out)


def d3338_inch_pound(
    *,
    aromatics: Any = None,
    aromatics_hplc: Any = None,
    api_gravity: Any,
    t10_f: Any = None,
    t50_f: Any = None,
    t90_f: Any = None,
    volatility_f: Any = None,
    sulfur: Any = None,
    rounding: Rounding = "half-up",
    threads: int | None = None,
    strict: bool = False,
    out: Out = None,
) -> Result:
    """Net heat of combustion in Btu/lb, by formulas (1) and (3) of ASTM D3338.

        Qp = 16.24 G − 3.007 A + 0.01714 G V − 0.2983 A G + 0.00053 A G V + 17685
        Q  = Qp (1 − 0.01 S) + 43.7 S

    G is `api_gravity`, fitted on 25.7 to 81.2, and V the mean temperature in °F, fitted on 160
    to 540. Both steps round to 1 Btu/lb (§7.2). The other arguments are those of `d3338`.
    The two unit systems are separate methods (§1.3): do not convert a result between them.

    >>> d3338_inch_pound(aromatics=12.5, api_gravity=44.2, t10_f=398, t50_f=451, t90_f=473).net_heat
    18663.0
    """
    key, inputs = _forms(
        "inch-pound",
        aromatics,
        aromatics_hplc,
        api_gravity,
        sulfur,
        t10_f,
        t50_f,
        t90_f,
        volatility_f,
    )
    return evaluate(key, inputs, rounding, threads, strict, out)


def _forms(
    key: str,
    aromatics: Any,
    hplc: Any,
    density: Any,
    sulfur: Any,
    t10: Any,
    t50: Any,
    t90: Any,
    volatility: Any,
) -> tuple[str, tuple[Any, ...]]:
    if (aromatics is None) == (hplc is None):
        raise TypeError("give exactly one of aromatics and aromatics_hplc")
    if (t10 is None) + (t50 is None) + (t90 is None) != (0 if volatility is None else 3):
        names = "t10{0}, t50{0} and t90{0}, or else volatility{0}".format(
            "" if key == "si" else "_f"
        )
        raise TypeError(f"give all of {names} alone")
    if volatility is not None:
        t10 = t50 = t90 = volatility
    if hplc is not None:
        key, aromatics = f"{key}-hplc", hplc
    return key, (aromatics, density, sulfur, t10, t50, t90)
