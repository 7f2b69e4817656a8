"""The columns that screening adds, and how they join a file's own."""

from collections.abc import Iterable, Sequence

import numpy as np
import polars as pl

from netheat._i18n import Message, joined
from netheat._methods.catalog import FORMS, INPUT_OF, LABELS, TEST_LABELS, UNIT_NAMES, UNITS
from netheat._methods.constants import BTU_LB, FORMULAS, MJ_KG
from netheat._methods.flags import Flag
from netheat._screening.estimate import SLOTS, Estimates
from netheat._screening.options import Options
from netheat._screening.verdict import VERDICTS, Verdicts, uncertainties
from netheat._writing.writers import Added, Coded, Field, Numbers

FLAG_WORDS = {
    Flag.MISSING_INPUT: Message("an input is missing"),
    Flag.IMPOSSIBLE_INPUT: Message("an input is impossible or unreadable"),
    Flag.OUTSIDE_TABLE: Message("outside table 1"),
    Flag.OUTSIDE_DATA: Message("outside the method's data"),
    Flag.BEYOND_2_SD: Message("beyond two standard deviations"),
    Flag.PRECISION_UNDEFINED: Message("precision not established"),
    Flag.MISPRINTED_CELL: Message("uses a misprinted cell"),
    Flag.BEYOND_1_SD: Message("beyond one standard deviation"),
    Flag.SULFUR_UNKNOWN: Message("sulfur-free basis"),
    Flag.CENSORED_INPUT: Message("an input is given as a bound"),
    Flag.BORDERLINE: Message("borderline"),
    Flag.DISAGREES: Message("disagrees with the certificate"),
    Flag.SUSPECT_INPUT: Message("an input is in doubt"),
    Flag.BEYOND_REPEATABILITY: Message("determinations differ by more than r"),
}
SOURCE = Field("source", "text", Message("File"), Message("File"))
_RESULTS = (
    Field(
        "method",
        "code",
        Message("Method"),
        Message("Method"),
        {"d3338": Message("D3338"), "d4529": Message("D4529 A"), "d4529-b": Message("D4529 B")},
    ),
    Field("net_heat", "result", Message("Net heat of combustion"), Message("Net heat")),
    Field("sulfur_free", "result", Message("Net heat, sulfur-free")),
    Field("volumetric", "si_result", Message("Volumetric net heat, MJ/dm³"), UNIT_NAMES["MJ/dm3"]),
    Field(
        "unit",
        "code",
        Message("Unit"),
        Message("Unit"),
        {unit: UNIT_NAMES[unit] for unit in (MJ_KG, BTU_LB)},
    ),
    Field(
        "flags",
        "code",
        Message("Remarks"),
        words={str(flag.name).lower(): words for flag, words in FLAG_WORDS.items()},
        tints={"disagrees": "yellow"},
    ),
    Field("problem", "text", Message("Problem")),
)
_VERDICT = (
    Field(
        "verdict",
        "code",
        Message("Verdict"),
        Message("Verdict"),
        VERDICTS,
        tints={"fail": "amber", "conditional-fail": "amber"},
    ),
    Field("margin", "result", Message("Result minus limit"), Message("Margin")),
)
_UNCERTAINTY = Field(
    "uncertainty", "result", Message("Expanded uncertainty U, k = 2"), Message("± U")
)
_DIFFERENCE = Field("difference", "result", Message("Result minus reported"), Message("Difference"))
_CROSS_CHECK = (
    Field("net_heat_d3338", "si_result", Message("By D3338, MJ/kg")),
    Field("net_heat_d4529", "si_result", Message("By D4529, MJ/kg")),
    Field("method_gap", "si_result", Message("D3338 minus D4529, MJ/kg"), Message("D3338 − D4529")),
)
_CAVEAT = Field("caveat", "text", Message("Caveat"))
# A row's inputs are in its own unit system, which `unit` names.
_USED_FORMS = (
    *("aromatics", "aromatics_hplc", "aniline_point", "density", "api_gravity", "sulfur"),
    *(f"{name}{scale}" for scale in ("", "_f") for name in ("t10", "t50", "t90", "volatility")),
)
_USED = [
    Field(
        f"used_{form}",
        "input",
        Message("As used: {name}", name=joined([LABELS[form], UNITS[form]])),
    )
    for form in _USED_FORMS
]
_SOURCES = [
    Field(
        f"from_{name}",
        "text",
        Message("Taken from: {name}", name=TEST_LABELS.get(name, LABELS[name])),
    )
    for name in FORMS
]
_ENERGY_DENSITY = Field(
    "energy_density",
    "si_result",
    Message("Energy density at 15 °C (derived), MJ/L"),
    Message("MJ/L"),
)
_ENERGY = Field("energy_gj", "si_result", Message("Energy, GJ"), Message("GJ"))
_COST = Field("cost_per_gj", "si_result", Message("Cost per GJ"), Message("Cost per GJ"))
# The columns that an option adds, by its name in `Options`. `Screener.results` fills them.
_OPTIONAL: dict[str, Sequence[Field]] = {
    "states_uncertainty": [_UNCERTAINTY],
    "cross_check": _CROSS_CHECK,
    "energy": [_ENERGY_DENSITY],
    "quantity": [_ENERGY],
    "cost": [_COST],
    "with_inputs": _USED,
    "with_sources": _SOURCES,
    "with_caveats": [_CAVEAT],
}
_RESERVED = {each.name for each in (*_RESULTS, *_VERDICT, _DIFFERENCE)}


def added_fields(options: Options, audited: bool) -> list[Field]:
    return [
        *_RESULTS,
        *(_VERDICT if options.limits else ()),
        *([_DIFFERENCE] if audited else ()),
        *(each for name, added in _OPTIONAL.items() if getattr(options, name) for each in added),
    ]


def further_results(
    options: Options, estimates: Estimates, verdicts: Verdicts | None
) -> dict[str, Added]:
    """The columns that only some runs ask for."""
    columns: dict[str, Added] = {**_used_inputs(estimates)} if options.with_inputs else {}
    if verdicts:
        columns["verdict"] = Coded(dict(enumerate(VERDICTS)), verdicts.codes)
        columns["margin"] = Numbers(verdicts.margin)
    if options.states_uncertainty:
        columns["uncertainty"] = Numbers(uncertainties(estimates, options.uncertainty, verdicts))
    if options.with_caveats and verdicts:
        texts = [
            options.translate(joined(limit.caveats(), " ")) or None
            for limit in verdicts.limits.known
        ]
        positions = np.where(np.isnan(verdicts.margin), len(texts), verdicts.positions)
        columns[_CAVEAT.name] = pl.Series([*texts, None], dtype=pl.String).gather(positions)
    return columns


def _used_inputs(estimates: Estimates) -> dict[str, pl.Series]:
    """Null where the row's formula has no such input, or its cell is empty or unreadable."""
    columns = {}
    for form, field in zip(_USED_FORMS, _USED, strict=True):
        name = INPUT_OF[form]
        slot = SLOTS[name][0]
        wanted = form.replace("volatility", "t10")
        takes = np.array([wanted in formula.inputs for formula in FORMULAS.values()])
        values = estimates.inputs[slot]
        rows = takes.take(estimates.kinds) & estimates.needed[name] & np.isfinite(values)
        columns[field.name] = pl.Series(np.where(rows, values, np.nan), nan_to_null=True)
    return columns


def kept_names(own: Sequence[str], added: Iterable[Field]) -> list[str]:
    """A file's column that has one of our names is kept as input_NAME."""
    ours = _RESERVED | {each.name for each in added}
    names = list(own)
    for index, name in enumerate(own):
        if name in ours:
            while name in ours or name in names:
                name = f"input_{name}"
            names[index] = name
    return names
