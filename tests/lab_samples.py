"""Known samples, and the properties of each as one lab or another would head and write them."""

import math
from dataclasses import dataclass, field
from decimal import Decimal

import oracle

# By language: headings with no unit. The lists are model-written.
HEADINGS = {
    "aromatics": {
        "en": [
            "Aromatics",
            "Total aromatics",
            "Aromatic content",
            "AROM",
            "Aromatics D1319",
            "aromatics_vol",
        ],
        "ru": [
            "Ароматика",
            "Объемная доля ароматических углеводородов",
            "Аром. УВ",
            "Содержание ароматических углеводородов",
        ],
    },
    "aniline_point": {
        "en": ["Aniline point", "Aniline Pt", "ANILINE_POINT", "Aniline point D611"],
        "ru": ["Анилиновая точка", "Ан. точка", "Анил. точка", "Максимальная анилиновая точка"],
    },
    "density": {
        "en": ["Density", "Dens.", "DENSITY", "Density D4052"],
        "ru": ["Плотность", "Плотн.", "ρ"],
    },
    "t": {
        "en": ["T{}", "{} % recovered", "Distillation {}%", "D86 {}%", "DIST_T{}", "{}% Rec. temp"],
        "ru": [
            "Температура отгона {} %",
            "{} % отгоняется при",
            "Т{}",
            "t {}%",
            "Фр. состав {} %",
            "{} % перегоняется при температуре",
        ],
    },
    "sulfur": {
        "en": [
            "Sulfur",
            "Total sulphur",
            "Sulfur, total",
            "S total",
            "SULF",
            "Tot. S",
            "Sulfer",
            "Sulfur D4294",
        ],
        "ru": [
            "Сера",
            "Массовая доля общей серы",
            "Сера общ.",
            "М.д. серы",
            "S общ",
            "Общ. сера",
            "Sобщ.",
        ],
    },
}
UNITS = {
    "en": {
        "vol": ["% v/v", "vol%", "%"],
        "C": ["°C", "degC"],
        "F": ["°F"],
        "kg": ["kg/m3", "kg/m³"],
        "g": ["g/cm3", "g/mL", "kg/L"],
        "mass": ["% m/m", "wt%", "%"],
        "ppm": ["ppm", "mg/kg"],
        "fraction": ["mass fraction"],
    },
    "ru": {
        "vol": ["% об.", "%"],
        "C": ["°С", "°C"],
        "F": ["°F"],
        "kg": ["кг/м3", "кг/м³"],
        "g": ["г/см3"],
        "mass": ["% масс.", "%"],
        "ppm": ["мг/кг", "ppm"],
        "fraction": ["д. ед."],
    },
}
# A heading, its unit, and the range and places of its values. Each resembles an input.
DISTRACTORS = {
    "en": [
        ("Mercaptan sulfur", "% m/m", 0.0002, 0.003, 4),
        ("RSH", "ppm", 2, 30, 0),
        ("Merc. S", "%", 0.0002, 0.003, 4),
        ("Sulfur LOQ", "%", 0.001, 0.001, 3),
        ("Flash point", "°C", 38, 60, 1),
        ("Freezing point", "°C", -60, -47, 1),
        ("IBP", "°C", 140, 150, 0),
        ("FBP", "°C", 270, 290, 0),
        ("Naphthalenes", "% v/v", 0.5, 3, 2),
        ("Viscosity at -20 °C", "mm2/s", 3, 6, 2),
        ("Olefins", "% v/v", 0.2, 2, 1),
        ("Smoke point", "mm", 20, 28, 0),
        ("Distillation loss", "%", 0.2, 1.4, 1),
        ("Density uncertainty", "kg/m3", 0.1, 0.5, 1),
        ("20 % recovered", "°C", 181, 183, 0),
        ("XK17", "", 1, 900, 1),
        ("Aromatics replicates", "", 2, 2, 0),
    ],
    "ru": [
        ("Массовая доля меркаптановой серы", "%", 0.0002, 0.003, 4),
        ("Сера мерк.", "%", 0.0002, 0.003, 4),
        ("S мерк", "%", 0.0002, 0.003, 4),
        ("Температура вспышки", "°С", 28, 45, 0),
        ("Температура начала кристаллизации", "°С", -66, -55, 0),
        ("Температура начала перегонки", "°С", 135, 150, 0),
        ("98 % отгоняется при", "°С", 265, 280, 0),
        ("Вязкость при 20 °С", "мм2/с", 1.25, 1.6, 2),
        ("Нафталиновые углеводороды", "%", 0.3, 1.5, 1),
        ("Кислотность", "мг КОН/100 см3", 0.1, 0.7, 2),
        ("Остаток от разгонки", "%", 0.5, 1.5, 1),
        ("Погрешность плотности", "кг/м3", 0.1, 0.5, 1),
        ("Зольность", "%", 0.001, 0.003, 3),
        ("К-17", "", 1, 900, 1),
    ],
}


# Words that change nothing beside a heading, and the syllables of words that no reader can know.
HARMLESS = {
    "en": ["(lab result)", "of the sample", "(automatic)", "as received", "(tank composite)"],
    "ru": ["(результат)", "в пробе", "по анализу", "(из резервуара)", "(автоматический метод)"],
}
SYLLABLES = {"en": ["bru", "zek", "qua", "lom", "fiv"], "ru": ["жу", "щек", "фря", "бло", "цын"]}


@dataclass
class Property:
    heading: str
    unit: str
    values: list  # by sample: a Decimal, or a text
    role: str = ""  # the input's form, if it is one
    conditions: str = ""  # for a column of test conditions
    follower: "Property | None" = None  # what must stand right after it
    unclear: bool = False

    def titled(self, style="{}, {}"):
        return style.format(self.heading, self.unit) if self.unit else self.heading


@dataclass
class Fuel:
    """The samples of one file."""

    names: list
    properties: list
    expected: list
    truth: dict = field(default_factory=dict)  # the true value of each setting
    lacks: str = ""  # the input whose place a look-alike has

    @property
    def is_plain(self):
        """Whether the file says all that a reader needs, so that a question is a fault."""
        unclear = any(
            each.unclear or "Sulfer" in each.heading or each.unit == "mass fraction"
            for each in self.properties
        )
        return not (self.lacks or unclear)


def between(rng, low, high, places):
    return Decimal(f"{rng.uniform(low, high):.{places}f}")


def at_15(observed, temperature):
    """Table 54B of ASTM D1250, solved by halving; unrounded."""
    low, high = 700.0, 900.0
    for _ in range(50):
        density = (low + high) / 2
        alpha = 594.5418 / density**2
        if density < 787.5195:
            alpha = 2680.3206 / density**2 - 0.00336312
        x = alpha * (float(temperature) - 15)
        low, high = (
            (density, high) if density * math.exp(-x * (1 + 0.8 * x)) < observed else (low, density)
        )
    return density


def _density(rng, lang, count, modes):
    """The property, the true densities at 15 °C, and the true settings."""
    mode = rng.choice(modes)
    shared = {"15": 15, "20": 20, "unstated": rng.choice([15, 20]) if lang == "ru" else 15}.get(
        mode, rng.choice([8, 17, 25, 29])
    )
    temperatures = [
        between(rng, -5, 35, 1) if mode in ("column", "cell") else shared for _ in range(count)
    ]
    observed, true = [], []
    for temperature in temperatures:
        while True:  # away from a tie, which floats could not decide
            value = between(rng, 792, 815, 1)
            if abs((exact := at_15(float(value), temperature)) * 10 % 1 - 0.5) > 0.02:
                break
        observed.append(value)
        true.append(f"{exact:.1f}")
    at = {
        "en": rng.choice(["at {} °C", "@ {}C", "at {}°C"]),
        "ru": rng.choice(["при {} °С", "при {}°C"]),
    }[lang]
    heading, kind = rng.choice(HEADINGS["density"][lang]), rng.choice(["kg", "kg", "g"])
    values = [value.scaleb(-3) if kind == "g" else value for value in observed]
    found = Property(heading, rng.choice(UNITS[lang][kind]), values, "density")
    found.unclear = mode == "unstated" and lang == "ru"
    if mode in ("15", "20", "other"):
        found.heading += f" {at.format(shared)}"
    elif mode == "conditions":
        found.conditions = at.format(shared)
    elif mode == "cell":
        found.values = [
            f"{value} {at.format(t)}" for value, t in zip(values, temperatures, strict=True)
        ]
    elif mode == "column":
        names = {
            "en": ["Temperature", "Test temp", "Obs. temperature"],
            "ru": ["Температура", "t пробы", "Температура измерения"],
        }
        found.follower = Property(
            rng.choice(names[lang]), UNITS[lang]["C"][0], temperatures, "density_temperature"
        )
    return found, true, {"density_at": shared} if mode not in ("column", "cell") else {}


def _sulfur(rng, lang, count):
    true = [between(rng, 0.01, 0.25, 3) for _ in range(count)]
    kind = rng.choice(["mass"] * 5 + ["ppm", "ppm", "fraction"])
    values = [value.scaleb({"mass": 0, "ppm": 4, "fraction": -2}[kind]) for value in true]
    if rng.random() < 0.2:
        at = rng.randrange(count)
        absent = {"en": ["ND", "BDL", "<LOQ"], "ru": ["отсутствие", "не обн."]}[lang]
        untested = {"en": ["NT", "", "n/a", "Pending"], "ru": ["", "—", "не опр."]}[lang]
        values[at], true[at] = rng.choice([(rng.choice(absent), 0), (rng.choice(untested), None)])
    unit = rng.choice(UNITS[lang][kind])
    return Property(rng.choice(HEADINGS["sulfur"][lang]), unit, values, "sulfur"), true


def _reworded(rng, lang, properties):
    """Adds a word to one input's heading. Returns that input if this leaves the file without it."""
    true, chance = rng.choice([each for each in properties if each.role]), rng.random()
    if chance > 0.3 or true.follower:
        return ""
    if chance > 0.2:
        true.heading += f" {rng.choice(HARMLESS[lang])}"
        return ""
    word = "".join(rng.choices(SYLLABLES[lang], k=rng.randint(2, 3)))
    heading = rng.choice(["{0} {1}", "{1} {0}", "{0} ({1})"]).format(true.heading, word)
    values = [each * Decimal("1.02") if isinstance(each, Decimal) else each for each in true.values]
    values = [round(each, 5) if isinstance(each, Decimal) else each for each in values]
    look_alike, at = Property(heading, true.unit, values), properties.index(true)
    look_alike.unclear = not any(isinstance(each, Decimal) for each in values)
    properties[at : at + 1] = rng.sample([look_alike, true], 2) if chance > 0.1 else [look_alike]
    return "" if chance > 0.1 else true.role


def fuel(rng, lang, count, density_modes, distractors=5):
    density, densities, truth = _density(rng, lang, count, density_modes)
    inputs, properties = {"density": densities}, [density]

    def add(role, heading, kind, low, high, places):
        inputs[role] = [between(rng, low, high, places) for _ in range(count)]
        values = [value * Decimal("1.8") + 32 if kind == "F" else value for value in inputs[role]]
        properties.append(Property(heading, rng.choice(UNITS[lang][kind]), values, role))

    scale, method = (
        "F" if lang == "en" and rng.random() < 0.15 else "C",
        rng.choice(["d3338", "d3338", "d4529"]),
    )
    if method == "d3338":
        add("aromatics", rng.choice(HEADINGS["aromatics"][lang]), "vol", 8, 24, 1)
        heading, places = rng.choice(HEADINGS["t"][lang]), rng.choice([0, 1])
        for share, low in ((10, 160), (50, 190), (90, 230)):
            add(f"t{share}", heading.format(share), scale, low, low + 20, places)
    else:
        add("aniline_point", rng.choice(HEADINGS["aniline_point"][lang]), scale, 52, 66, 1)
    if rng.random() < 0.06:  # a heading that no reader can know
        properties[1].heading = rng.choice(["Z9", "Изм. 7", "Param 4"])
        properties[1].unclear = True
    if rng.random() < 0.85:
        sulfur, inputs["sulfur"] = _sulfur(rng, lang, count)
        properties.append(sulfur)
    lacks = _reworded(rng, lang, properties)
    for heading, unit, *span in rng.sample(DISTRACTORS[lang], rng.randint(0, distractors)):
        other = Property(heading, unit, [between(rng, *span) for _ in range(count)])
        properties.insert(rng.choice([0, 1, len(properties)]), other)

    samples = [
        {role: str(values[at]) for role, values in inputs.items() if values[at] is not None}
        for at in range(count)
    ]
    expected = [float(oracle.results(method, sample, "half-up")["net_heat"]) for sample in samples]
    pattern, first = rng.choice(["K-{}", "{}", "0{}/26", "J{}"]), rng.randrange(101, 800)
    names = [pattern.format(first + at) for at in range(count)]
    return Fuel(names, properties, expected, truth, lacks)
