"""The methods and their inputs: what each needs, in which forms, and what people call them."""

from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal

from netheat._i18n import Message
from netheat._methods.constants import BTU_LB, MJ_KG

# Each input's forms, the one that needs no conversion to SI first.
FORMS = {
    "aromatics": ("aromatics", "aromatics_hplc"),
    "density": (
        "density",
        "density_20",
        "density_60f",
        "relative_density",
        "api_gravity",
        "density_observed",
    ),
    "t10": ("t10", "t10_f"),
    "t50": ("t50", "t50_f"),
    "t90": ("t90", "t90_f"),
    "volatility": ("volatility", "volatility_f"),
    "aniline_point": ("aniline_point", "aniline_point_f"),
    "sulfur": ("sulfur",),
}
INPUT_OF = {form: name for name, forms in FORMS.items() for form in forms}
# With the one value that is about an input: the temperature of an observed density.
GLOSSARY = (*INPUT_OF, "density_temperature")
POINTS = ("t10", "t50", "t90")
TEMPERATURES = (*POINTS, "volatility", "aniline_point")
# The test that measures each input; one distillation gives all its temperatures.
TEST_OF = {name: "distillation" if name in (*POINTS, "volatility") else name for name in FORMS}

UNIT_NAMES = {
    "%": Message("%"),
    "% by volume": Message("% by volume"),
    "% by mass": Message("% by mass"),
    "mg/kg": Message("mg/kg"),
    "g/kg": Message("g/kg"),
    "fraction": Message("fraction of one"),
    "kg/m3": Message("kg/m³"),
    "g/cm3": Message("g/cm³"),
    "lb/gal": Message("lb/US gal"),
    "API": Message("°API"),
    "C": Message("°C"),
    "F": Message("°F"),
    "1": Message("60/60 °F"),
    MJ_KG: Message("MJ/kg"),
    "kJ/kg": Message("kJ/kg"),
    "kcal/kg": Message("kcal/kg"),
    BTU_LB: Message("Btu/lb"),
    "MJ/dm3": Message("MJ/dm³"),
}
OWN_UNIT = {
    **dict.fromkeys(FORMS["aromatics"], "% by volume"),
    **dict.fromkeys(("density", "density_20", "density_60f", "density_observed"), "kg/m3"),
    **dict.fromkeys((*TEMPERATURES, "density_temperature"), "C"),
    **{f"{name}_f": "F" for name in TEMPERATURES},
    "relative_density": "1",
    "api_gravity": "API",
    "sulfur": "% by mass",
}
UNITS = {form: UNIT_NAMES[unit] for form, unit in OWN_UNIT.items()}

LABELS = {
    "aromatics": Message("Aromatics"),
    "aromatics_hplc": Message("Aromatics by HPLC"),
    "density": Message("Density at 15 °C"),
    "density_20": Message("Density at 20 °C"),
    "density_60f": Message("Density at 60 °F"),
    "relative_density": Message("Relative density"),
    "api_gravity": Message("API gravity"),
    "density_observed": Message("Observed density"),
    "density_temperature": Message("Temperature of the observed density"),
    **{
        form: Message("{share} % recovery temperature", share=name[1:])
        for name in POINTS
        for form in FORMS[name]
    },
    **dict.fromkeys(FORMS["volatility"], Message("Volatility (boiling point)")),
    **dict.fromkeys(FORMS["aniline_point"], Message("Aniline point")),
    "sulfur": Message("Sulfur"),
}
TEST_LABELS = {
    **{name: LABELS[name] for name in ("aromatics", "aniline_point", "sulfur")},
    "density": Message("Density"),
    "distillation": Message("Distillation"),
}


def density_label(temperature: float | Decimal) -> Message:
    """For an observed density."""
    degrees = Decimal(f"{round(float(temperature), 2) + 0.0:g}")
    return Message("Density at {temperature} °C", temperature=degrees)


@dataclass(frozen=True)
class Method:
    title: Message
    routes: tuple[tuple[str, ...], ...]  # any one of these sets of inputs will do

    @property
    def inputs(self) -> set[str]:
        return {OPTIONAL}.union(*self.routes)

    def missing(self, have: Collection[str]) -> list[str]:
        """Of the usual route, unless another is complete."""
        lacking = [[name for name in route if name not in have] for route in self.routes]
        return lacking[0] if all(lacking) else []


OPTIONAL = "sulfur"
_BY_ANILINE = (("aniline_point", "density"),)
METHODS = {
    "d3338": Method(
        Message("ASTM D3338 (GOST 34194)"),
        (("aromatics", "density", *POINTS), ("aromatics", "density", "volatility")),
    ),
    "d4529": Method(Message("ASTM D4529 (GOST 34240), procedure A"), _BY_ANILINE),
    "d4529-b": Method(Message("ASTM D4529 (GOST 34240), procedure B"), _BY_ANILINE),
}
METHOD_NAMES = {name: method.title for name, method in METHODS.items()}


def inputs_used_by(method: str) -> set[str]:
    return set(FORMS) if method == "auto" else METHODS[method].inputs


def missing_inputs(have: Collection[str], method: str = "auto") -> list[str]:
    """What a method still needs; for "auto", the one that these inputs point to."""
    if method != "auto":
        return METHODS[method].missing(have)
    d3338, d4529 = missing_inputs(have, "d3338"), missing_inputs(have, "d4529")
    return [] if not (d3338 and d4529) else d4529 if "aniline_point" in have else d3338


def target_form(form: str, in_btu: bool) -> str:
    """The form that an input is converted to before it enters a formula."""
    name = INPUT_OF[form]
    if name in TEMPERATURES:
        return FORMS[name][in_btu]
    return "api_gravity" if name == "density" and in_btu else name
