"""ASTM D4529 (ГОСТ 34240, СТ РК АСТМ Д 4529): net heat from aniline point and density."""

from typing import Any, Literal

from netheat._methods.evaluate import Out, Result, Rounding, evaluate


def d4529(
    *,
    aniline_point: Any,
    density: Any,
    sulfur: Any = None,
    procedure: Literal["A", "B"] = "A",
    rounding: Rounding = "half-up",
    threads: int | None = None,
    strict: bool = False,
    out: Out = None,
) -> Result:
    """Net heat of combustion in MJ/kg, and per volume in MJ/dm³, by ASTM D4529.

        Qp  = 22.9596 − 0.0126587 A + 26640.9/ρ + 32.622 A/ρ − 6.69030e-5 A² − 9217760/ρ²   (1)
        Q'p = Qp − 0.1163 S                                                                (2)
        qp  = Qp ρ / 1000                                                                  (3)

    Nothing is rounded on the way; each result is rounded to 0.001 (§7.1).

    Args:
        aniline_point: A, °C.
        density: ρ, kg/m³ at 15 °C.
        sulfur: S, % by mass. Omitted or NaN, the result is sulfur-free and flagged so.
        procedure: "A" takes Qp from formula (1). "B" interpolates table 1 (ρ 650 to 890,
            A 20 to 80) as printed, and never extrapolates.
        rounding, threads, strict, out: As for `d3338`.

    >>> result = d4529(aniline_point=58.5, density=795.5, sulfur=0.12)
    >>> result.net_heat, result.sulfur_free, result.volumetric
    (43.298, 43.312, 34.455)
    """
    if procedure not in ("A", "B"):
        raise ValueError(f'procedure must be "A" or "B", not {procedure!r}')
    return evaluate(procedure, (aniline_point, density, sulfur), rounding, threads, strict, out)
