"""Seeded fleets with planted faults. It shares no code with netheat.

The formulas are typed again in floats, and a density changes with temperature by a rule of thumb.
"""

import datetime
from dataclasses import dataclass

import numpy as np
import polars as pl

FAULTS = (
    "sulfur-not-corrected",
    "density-at-20",
    "reported-in-other-unit",
    "sulfur-in-ppm",
    "copied-values",
    "drift-to-limit",
    "offset",
)
# What may look like a fault, and is none.
HABITS = (
    "plain",
    "second lab",
    "cut off",
    "unrounded inputs",
    "yearly cycle",
    "winter grade",
    "wandering",
    "far drift",
    "rising",
    "tank certificates",
    "coarse inputs",
    "typing errors",
    "no sulfur given",
    "a few rows",
    "tanks of a month",
    "tanks side by side",
    "named tanks",
    "an excursion",
)
# Each by the finding that should tell of it. They are planted on top of any season.
CHANGES = {"new crude": "step", "quarterly copies": "copied-values"}
METHODS = ("d3338", "d4529", "inch-pound")
LIMIT = 42.8
START = datetime.date(2023, 1, 1)
_BTU = 0.002326
_PER_KG_M3 = -0.0115  # MJ/kg, roughly


@dataclass
class Supplier:
    name: str
    kind: str = "plain"  # one of FAULTS, HABITS or CHANGES
    rows: int = 2000
    days: int = 730
    places: int = 3  # of the certificate's MJ/kg
    begins: float = 0  # as a share of the span
    share: float = 1  # of the rows from then on
    spread: float = 3  # of density, kg/m³
    cycle: float = 0  # MJ/kg
    noise: float = 0  # of the certificate, MJ/kg
    step: float = -0.1  # of a new crude, MJ/kg
    grade: float = 0  # what a winter grade adds, MJ/kg
    wander: float = 0  # of the level from month to month, MJ/kg
    start: datetime.date = START


def net_heat(method, x, density, sulfur):
    """In MJ/kg, rounded as the method rounds."""
    if method == "d4529":
        a = x["aniline_point"]
        free = 22.9596 - 0.0126587 * a + (26640.9 + 32.622 * a) / density - 6.6903e-5 * a * a
        return np.round(free - 9217760 / density**2 - 0.1163 * sulfur, 3)
    a, t = x["aromatics"], (x["t10"] + x["t50"] + x["t90"]) / 3
    if method == "inch-pound":
        g = _api(density)
        free = 16.24 * g - 3.007 * a + 0.01714 * g * t - 0.2983 * a * g + 0.00053 * a * g * t
        return np.round(np.round(free + 17685) * (1 - sulfur / 100) + 43.7 * sulfur) * _BTU
    free = (5528.73 - 92.6499 * a + 10.1601 * t + 0.314169 * a * t) / density
    free += 0.0791707 * a - 0.00944893 * t - 0.000292178 * a * t + 35.9936
    return np.round(np.round(free, 3) * (1 - sulfur / 100) + 0.10166 * sulfur, 3)


def _api(density):
    return np.round(141.5 * 999.016 / (density - 0.4) - 131.5, 1)


def _winter(supplier, years, random):
    """True in a winter of three to seven months, of either hemisphere. Each year it shifts."""
    middle = random.choice([0.04, 0.04, 0.54]) + random.uniform(-0.05, 0.05)
    half = random.uniform(1.5, 3.5) / 12
    year, part = np.divmod(years + supplier.start.timetuple().tm_yday / 365.25 - middle + 0.5, 1)
    early, late = random.normal(0, random.choice([0, 0.025]), (2, 20))[:, year.astype(int)]
    return (part > 0.5 - half + early) & (part < 0.5 + half + late)


def _wandering(month, size, random):
    walk = [0.0]
    while len(walk) <= month.max():
        walk.append(0.6 * walk[-1] + random.normal(0, size))
    return np.array(walk)[month]


def _level(supplier, years, random):
    """What moves the supplier's net heat over time, in MJ/kg."""
    kind, span, phase = supplier.kind, supplier.days / 365.25, random.uniform(0, 2 * np.pi)
    season, size = np.sin(2 * np.pi * years + phase), random.uniform(0.03, 0.12)
    month, level = (years * 12).astype(int), supplier.cycle * season
    if supplier.grade or kind == "winter grade":
        level += (supplier.grade or 2 * size) * _winter(supplier, years, random)
    if supplier.wander or kind == "wandering":
        level += _wandering(month, supplier.wander or 0.015, random)
    if kind == "yearly cycle":
        return size * season
    if kind == "new crude":
        return level + supplier.step * (years >= supplier.begins * span)
    if kind == "an excursion":
        begins = random.uniform(0.1, 0.4) * span
        return level - 2 * size * (years > begins) * (years < begins + min(0.4 * span, 0.6))
    slope = {"drift-to-limit": -1.3 * size, "far drift": -0.02, "rising": size}.get(kind, 0)
    return level + slope * (np.maximum(years, supplier.begins * span) - span)


def _inputs(method, rows, random):
    if method == "d4529":
        return {"aniline_point": random.normal(random.uniform(57, 62), 1.2, rows)}
    x = {"aromatics": random.normal(random.uniform(14, 20), 1.2, rows)}
    for name, mean in (("t10", 170), ("t50", 203), ("t90", 245)):
        x[name] = random.normal(mean, 4, rows)
        x[name] = x[name] * 1.8 + 32 if method == "inch-pound" else x[name]
    return x


def batches(supplier, method, random):
    """A supplier's rows as text. The column `planted` marks those with the fault."""
    kind = supplier.kind
    rows = int(random.integers(2, 9)) if kind == "a few rows" else supplier.rows
    days = np.sort(random.integers(0, supplier.days, rows))
    planted = (days >= supplier.begins * supplier.days) & (random.random(rows) < supplier.share)
    planted &= kind in (*FAULTS, *CHANGES)
    x, level = _inputs(method, rows, random), _level(supplier, days / 365.25, random)
    sulfur = np.round(random.uniform(0.03, 0.12) * random.lognormal(0, 0.4, rows), 3).clip(0, 0.3)
    density = random.normal(800, supplier.spread, rows)
    # Honest suppliers are as near the limit as those that drift, to tempt an accusation.
    room = {"drift-to-limit": random.uniform(0, 0.05), "far drift": 0.25}.get(kind, 0.1)
    for _ in range(4):
        lowest = np.quantile(net_heat(method, x, density, sulfur), 0.01) - supplier.cycle
        density += (LIMIT + room - lowest) / _PER_KG_M3
    level += net_heat(method, x, density, sulfur)
    for _ in range(3):
        density += (level - net_heat(method, x, density, sulfur)) / _PER_KG_M3

    exact, exact_density = x, density
    digits = 0 if kind == "coarse inputs" else 1
    x = {name: np.round(each, 0 if name[0] == "t" else digits) for name, each in x.items()}
    density = np.round(density, digits)
    sulfur = np.full(rows, 0.05) if kind == "coarse inputs" else sulfur
    if kind == "sulfur-in-ppm":
        ppm = np.round(random.choice([3, 12, 400]) * random.lognormal(0, 0.5, rows), 1)
        sulfur = np.where(planted, ppm / 10_000, sulfur)
    reported = net_heat(method, x, density, sulfur)
    if kind == "unrounded inputs":
        reported = net_heat(method, exact, exact_density, sulfur)
    elif kind == "sulfur-not-corrected":
        reported = np.where(planted, net_heat(method, x, density, 0), reported)
    elif kind == "density-at-20":
        density = np.round(density - planted * 5 * (0.743 - 0.00093 * (density - 800)), 1)
    elif kind == "offset":
        reported += planted * random.choice([-1, 1]) * random.uniform(0.02, 0.08)
    elif kind == "sulfur-in-ppm":
        sulfur = np.where(planted, ppm, sulfur)
    elif kind == "typing errors":
        reported += (random.random(rows) < 0.02) * random.choice([-1, -0.1, 0.03, 0.1], rows)
        sulfur = np.where(random.random(rows) < 0.002, sulfur * 100, sulfur)
    noisy = kind in ("second lab", "a few rows")
    reported += random.normal(0, 0.012 if noisy else supplier.noise, rows)

    unit, places = (_BTU, 0) if method == "inch-pound" else (1, supplier.places)
    printed = reported / unit
    if kind == "cut off":
        printed = np.floor(printed * 10**places + 1e-6) / 10**places
    texts = np.array([f"{value:.{places}f}" for value in printed], object)
    if kind == "reported-in-other-unit":
        other = [f"{value / _BTU:.0f}" if unit == 1 else f"{value:.3f}" for value in reported]
        texts = np.where(planted, other, texts)

    columns = {f"{name}_f" if unit != 1 and name[0] == "t" else name: x[name] for name in x}
    columns |= {"density": density} if unit == 1 else {"api_gravity": _api(density)}
    columns["sulfur"] = np.round(sulfur, 4) * (np.nan if kind == "no sulfur given" else 1)
    columns["Net heat, MJ/kg" if unit == 1 else "Net heat, Btu/lb"] = texts.astype(str)
    source, tanks = _certificates(kind, days, planted, random)
    return pl.DataFrame(
        {
            "supplier": [supplier.name] * rows,
            "date": np.datetime64(supplier.start) + days,
            "tank": pl.Series(tanks if kind == "named tanks" else [None] * rows, dtype=pl.Int64),
            **{name: values[source] for name, values in columns.items()},
            "planted": planted,
        },
        nan_to_null=True,
    )


def _certificates(kind, days, planted, random):
    """The row whose test each row's values come from, and each row's tank."""
    rows = np.arange(len(days))
    if kind == "copied-values":
        tanks = np.where(planted, -1, rows)
    elif kind == "quarterly copies":
        tanks = np.where(
            planted, -1 - (days + random.integers(91)) // random.choice([91, 122]), rows
        )
    elif kind == "tank certificates":
        tanks = days // random.integers(3, 30)
    elif kind == "tanks of a month":
        tanks = np.searchsorted(np.cumsum(random.integers(20, 50, 200)), days)
    elif kind == "tanks side by side":
        which = random.integers(random.integers(2, 9), size=len(days))
        tanks = which + 10 * ((days + 7 * which) // random.integers(10, 45))
    elif kind == "named tanks":
        tanks = days // min(random.integers(60, 120), days.max() // 2 + 1)
    else:
        return rows, rows
    _, first, which = np.unique(tanks, return_index=True, return_inverse=True)
    return first[which], tanks


def fleet(suppliers, method="d3338", seed=0):
    random = np.random.default_rng(seed)
    rows = pl.concat(batches(supplier, method, random) for supplier in suppliers)
    return rows.sort("date", maintain_order=True).with_row_index("sample", 1)
