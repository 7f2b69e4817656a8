"""Every number of the two methods, once. The kernel and the exact reference both read these."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from netheat._methods import table

MJ_KG = "MJ/kg"
BTU_LB = "Btu/lb"
PLACES = {MJ_KG: 3, BTU_LB: 0}
MJ_PER_BTU = Decimal("0.002326")
MJ_PER_KCAL = Decimal("0.0041868")
MEGAJOULES_IN = {
    MJ_KG: Decimal(1),
    "kJ/kg": Decimal("0.001"),
    "kcal/kg": MJ_PER_KCAL,
    BTU_LB: MJ_PER_BTU,
}
HPLC_PRINTED = Decimal(25), Decimal("26.5")  # D3338 §6.1.2
HPLC_FACTOR = Fraction(HPLC_PRINTED[0]) / Fraction(HPLC_PRINTED[1])
SULFUR_USUAL = Decimal("0.5")  # more is most likely ppm typed as per cent


class Range(NamedTuple):
    """A closed range: both edges are inside."""

    low: Decimal
    high: Decimal

    def holds(self, value: Fraction | Decimal) -> bool:
        return self.low <= value <= self.high


def _range(low: object, high: object) -> Range:
    return Range(Decimal(str(low)), Decimal(str(high)))


def _decimals(values: Mapping[str, str]) -> dict[str, Decimal]:
    return {name: Decimal(value) for name, value in values.items()}


# In MJ/kg. Every fuel lies here, and the ranges that this gives in the four units do not overlap.
ANY_NET_HEAT = _range(32, 55)
POSSIBLE = {
    **dict.fromkeys(("aromatics", "aromatics_hplc"), _range(0, 100)),
    **dict.fromkeys(
        ("density", "density_20", "density_60f", "density_observed"), _range(500, 1200)
    ),
    "density_temperature": _range(-20, 50),
    **dict.fromkeys(("t10", "t50", "t90", "volatility"), _range(0, 400)),
    **dict.fromkeys(("t10_f", "t50_f", "t90_f", "volatility_f"), _range(32, 752)),
    "relative_density": _range("0.5", "1.2"),
    "api_gravity": _range("-13.7", "151.2"),
    "aniline_point": _range(-30, 130),
    "aniline_point_f": _range(-22, 266),
    "sulfur": _range(0, 5),
}
WATER_AT_60F = Decimal("999.016")  # kg/m³
API_SCALE = Decimal("141.5"), Decimal("131.5")  # relative density = 141.5 / (G + 131.5)


class Expansion(NamedTuple):
    """A row of table 54B of ASTM D1250: α = k0 / ρ² + k1 / ρ + k2, up to a density at 15 °C."""

    up_to: Decimal | None
    k0: Decimal
    k1: Decimal = Decimal(0)
    k2: Decimal = Decimal(0)


# From secondary sources. ρt = ρ15 exp(−x (1 + CURVATURE x)), x = α (t − 15).
TABLE_54B = (
    Expansion(Decimal("770.352"), Decimal("346.4228"), Decimal("0.4388")),
    Expansion(Decimal("787.5195"), Decimal("2680.3206"), k2=Decimal("-0.00336312")),
    Expansion(Decimal("838.3127"), Decimal("594.5418")),
    Expansion(None, Decimal("186.9696"), Decimal("0.4862")),
)
CURVATURE = Decimal("0.8")


@dataclass(frozen=True)
class Formula:
    """One way to a result. Coefficients are keyed by the term that they multiply."""

    method: str
    unit: str
    inputs: tuple[str, ...]  # composition, density, sulfur, then any temperatures
    coefficients: Mapping[str, Decimal]
    repeatability: Decimal
    reproducibility: Decimal
    fitted: tuple[Range, ...]  # composition, density, and for D3338 the mean temperature
    spread: tuple[tuple[str, str], ...] = ()  # mean and standard deviation, in the same order
    precision_range: Range | None = None
    aromatics_factor: Fraction = Fraction(1)
    cells: Mapping[tuple[int, int], Decimal] = field(default_factory=dict)

    @property
    def places(self) -> int:
        return PLACES[self.unit]

    @property
    def standard(self) -> str:
        """The method, less its procedure."""
        return self.method.partition("-")[0]

    def within_deviations(self, count: int) -> tuple[Range, ...]:
        return tuple(
            Range(Decimal(mean) - count * Decimal(sd), Decimal(mean) + count * Decimal(sd))
            for mean, sd in self.spread
        )

    def by_hplc(self) -> "Formula":
        inputs = ("aromatics_hplc", *self.inputs[1:])
        return replace(self, inputs=inputs, aromatics_factor=HPLC_FACTOR)


D3338_SI = Formula(
    method="d3338",
    unit=MJ_KG,
    inputs=("aromatics", "density", "sulfur", "t10", "t50", "t90"),
    coefficients=_decimals(  # formulas (2) and (3)
        {
            "1/D": "5528.73",
            "A/D": "-92.6499",
            "T/D": "10.1601",
            "A*T/D": "0.314169",
            "A": "0.0791707",
            "T": "-0.00944893",
            "A*T": "-0.000292178",
            "1": "35.9936",
            "S": "0.10166",
        }
    ),
    repeatability=Decimal("0.021"),
    reproducibility=Decimal("0.046"),
    fitted=(_range(0, 100), _range("665.1", "899.6"), _range("71.1", "282.2")),  # note 3, in SI
    spread=(("13.5", "23.9"), ("779.3", "58.0"), ("171.11", "57.2")),  # table 1
    precision_range=_range("40.19", "44.73"),  # §1.1
)

D3338_INCH_POUND = Formula(
    method="d3338",
    unit=BTU_LB,
    inputs=("aromatics", "api_gravity", "sulfur", "t10_f", "t50_f", "t90_f"),
    coefficients=_decimals(  # formulas (1) and (3)
        {
            "G": "16.24",
            "A": "-3.007",
            "G*V": "0.01714",
            "A*G": "-0.2983",
            "A*G*V": "0.00053",
            "1": "17685",
            "S": "43.7",
        }
    ),
    repeatability=Decimal(9),
    reproducibility=Decimal(20),
    fitted=(_range(0, 100), _range("25.7", "81.2"), _range(160, 540)),
    spread=(("13.5", "23.9"), ("50.0", "13.5"), ("340", "103")),
    precision_range=_range(17280, 19230),
)

D4529_A = Formula(
    method="d4529",
    unit=MJ_KG,
    inputs=("aniline_point", "density", "sulfur"),
    coefficients=_decimals(  # formulas (1) and (2)
        {
            "1": "22.9596",
            "A": "-0.0126587",
            "1/D": "26640.9",
            "A/D": "32.622",
            "A*A": "-0.0000669030",
            "1/D/D": "-9217760",
            "S": "0.1163",
        }
    ),
    repeatability=Decimal("0.012"),
    reproducibility=Decimal("0.035"),
    fitted=(
        _range(table.ANILINE_POINTS[0], table.ANILINE_POINTS[-1]),
        _range(table.DENSITIES[0], table.DENSITIES[-1]),
    ),
)

D4529_B = replace(
    D4529_A, method="d4529-b", coefficients={"S": D4529_A.coefficients["S"]}, cells=table.CELLS
)

FORMULAS = {
    "si": D3338_SI,
    "si-hplc": D3338_SI.by_hplc(),
    "inch-pound": D3338_INCH_POUND,
    "inch-pound-hplc": D3338_INCH_POUND.by_hplc(),
    "A": D4529_A,
    "B": D4529_B,
}
