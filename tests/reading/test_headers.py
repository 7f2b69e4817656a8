import pytest

from netheat import NetheatError
from netheat._reading.resolve.obstacles import explain
from netheat._reading.words.designations import designations
from netheat._reading.words.headers import read_heading

INPUTS = {
    ("aromatics", None): [
        "AROMATICS",
        "Ароматика, %",
        "Аромaтические углеводороды",
        "Total Aromatics (FIA)",
        "Aromatic hydrocarbons content, D1319",
        "Arom.",
    ],
    ("aromatics", "% by volume"): [
        "Объёмная доля ароматических углеводородов, %",
        "Aromatics, % v/v",
        "Ароматика, % об.",
        "aromatics_vol_pct",
        "Объемная (массовая) доля ароматических углеводородов, %, ГОСТ 31872",
        "Aromatics by FIA method, vol %",
        "Aromatics, volume fraction, %",
    ],
    ("aromatics_hplc", None): [
        "aromatics_hplc",
        "Aromatics ASTM D6379",
        "Total aromatics IP436",
        "Ароматика (ВЭЖХ)",
        "Ароматика, ГОСТ 33912-2016",
    ],
    ("density", None): [
        "Density",
        "density15",
        "ρ15",
        "Плотность при 15°C",
        "Плoтность при 15 оС",
        "Density @ 15C",
        "Density D4052",
        "Density (15 °C)",
        "D15",
        "Плотность 15",
    ],
    ("density", "kg/m3"): [
        "Плотность при 15 ˚С, кг/м³",
        "Density at 15ºC, kg/m?",
        "density_15c_kg_m3",
        "Density, kg/m^3, IP 160",
        "Плот-\nность при 15 ℃, кг/м3",
        "Density at 15 deg C (kg m-3)",
    ],
    ("density", "g/cm3"): [
        "Density, kg/L",
        "Плотность при 15 °С, г/см3",
        "Density (g/mL) @15°C",
        "Density g/cc",
    ],
    ("density_20", "kg/m3"): [
        "Плотность при 20 °С, кг/м3, не менее 780",
        "Плотность, кг/м3, при 200С",
        "Плотность при температуре 20 °С, кг/м3, ГОСТ 3900-85",
    ],
    ("density_20", "g/cm3"): ["d20/4", "Относительная плотность 20/4"],
    ("density_60f", None): ["density_60f", "Density @ 60°F", "Density at 15.6 °C"],
    ("relative_density", None): [
        "relative_density",
        "Specific Gravity (60/60F)",
        "Relative density 60/60 °F",
        "SG",
        "Spec. gravity",
        "Relative density 15.6/15.6 °C",
    ],
    ("api_gravity", "API"): [
        "api_gravity",
        "API Gravity @ 60°F",
        "°API",
        "Gravity, API",
        "Плотность, градусы API",
        "APIGravity",
        "Density, °API",
    ],
    ("t10", None): [
        "T10",
        "t 10",
        "Т10",
        "10% Recovered",
        "D86 10%",
        "10 % отгона",
        "Distillation 10",
        "T10%",
        "Dist_10",
        "T(10%)",
        "T-10",
    ],
    ("t50", "C"): [
        "в) 50 % отгоняется при температуре, °С, не выше",
        "Температура перегонки 50 %, °С",
        "50% evaporated, deg C",
        "t50_c",
        "50 % об., °С",
        "Температура выкипания 50% (°C)",
        "Distillation, 50% recovered, °C, ASTM D86-20",
    ],
    ("t90_f", "F"): [
        "t90_f",
        "90 vol%, F",
        "90% Recovered, °F",
        "T90 (degF)",
        "T90, ºF",
        "T90 (oF)",
        "T90F",
    ],
    ("volatility", None): ["volatility", "Boiling point", "Температура кипения", "Испаряемость"],
    ("aniline_point", "C"): ["Анилиновая точка, °С", "Aniline point [°C] ASTM D611"],
    ("aniline_point_f", "F"): ["aniline_point_f", "Aniline pt, F"],
    ("sulfur", None): ["Sulphur", "Сера", "S", "Сера общая", "TotalSulfur", "Cера", "Sulfur D5453"],
    ("sulfur", "%"): ["S, %", "Содержание серы, %", "Sобщ, %", "w(S), %"],
    ("sulfur", "% by mass"): [
        "Массовая доля общей серы, %",
        "Sulfur, wt%",
        "Sulphur, total [% m/m]",
        "Sulfur, mass fraction, %",
    ],
    ("sulfur", "mg/kg"): [
        "Sulfur, ppm",
        "Массовая доля серы, мг/кг",
        "Сера, млн⁻¹",
        "Sulfur (ppm wt)",
        "sulfur_mg_kg",
        "S ppm",
        "Sulfur, µg/g",
        "Sulfur, ppmw",
        "Sulfur [mg·kg⁻¹]",
    ],
    ("reported", "MJ/kg"): ["Net Heat of Combustion, MJ/kg", "Specific energy, MJ/kg"],
    ("reported", "kJ/kg"): [
        "Низшая теплота сгорания, кДж/кг, не менее",
        "Теплота сгорания низшая, кДж/кг",
    ],
    ("reported_method", None): [
        "reported_method",
        "Net heat method",
        "Метод определения теплоты сгорания",
    ],
    ("aromatics_method", None): ["Aromatics test method", "Метод определения ароматики"],
    ("sulfur_unit", None): ["sulfur_unit", "Сера, ед. изм."],
}
DECOYS = [
    "Mercaptan sulfur, %",
    "Sulfur, mercaptan",
    "Массовая доля меркаптановой серы, %",
    "Сероводород",
    "Серия",
    "Hydrogen sulfide",
    "Naphthalenes, vol %",
    "Нафталиновые углеводороды",
    "Diaromatics",
    "Mono-aromatics",
    "Полициклические ароматические углеводороды",
    "T50-T10",
    "T90 − T10, °C",
    "T50 minus T10",
    "98 % отгоняется",
    "T95",
    "T100",
    "5 %",
    "Residue, %",
    "Остаток от разгонки, %",
    "Carbon residue on 10% distillation residue",
    "Коксуемость 10 %-ного остатка",
    "Flash point, °C",
    "Температура вспышки",
    "Evaporated at 50 °C, %",
    "Температура начала кипения",
    "Final boiling point",
    "Mixed aniline point",
    "Aniline-gravity product",
    "Vapour density",
    "Energy density",
    "Density uncertainty",
    "Gross heat of combustion",
    "sulfur_free",
    "Viscosity at 50 °C",
    "Olefins, max 10 %",
    "S/N",
    "Total acidity",
    "Accepted",
]


@pytest.mark.parametrize(
    ("text", "expected"), [(text, key) for key, texts in INPUTS.items() for text in texts]
)
def test_inputs(text, expected):
    heading = read_heading(text)
    assert (heading.role, heading.unit, heading.obstacle) == (*expected, None)
    assert heading.limit < 2


@pytest.mark.parametrize("text", DECOYS)
def test_decoys(text):
    assert read_heading(text).role is None


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Массовая доля ароматических углеводородов, %", "by mass"),
        ("Aromatics, wt%", "by mass"),
        ("Aromatics, % m/m", "by mass"),
        ("Ароматика, %, ГОСТ 6994", "by mass"),
        ("Объемная (массовая) доля ароматических углеводородов", "both"),
        ("Aromatics D1319/D6379", "both"),
        ("Плотность, кг/м3", "density_at=20"),
        ("ρ", "density_at=20"),
        ("Density at 70 °C", "only a density"),
        ("Density at 15 °C / 20 °C", "only a density"),
        ("Observed API gravity", "only a density"),
        ("Observed density", "use density_at=..."),
        ("Плотность при температуре испытания", "use density_at=..."),
        ("Relative density 20/20", "only a density"),
        ("Density, lb/ft3", "unit"),
        ("Sulfur, mg/L", "unit"),
        ("Sulfur, ug/mL", "unit"),
        ("Sulfur, ‰", "unit"),
        ("Сера, 10⁻⁴ %", "unit"),
        ("Плотность / Density", "density_at=20"),
        ("Sulfur, % (ppm)", "unit"),
        ("T10, K", "unit"),
        ("T10, °C (°F)", "unit"),
    ],
)
def test_obstacles(text, words):
    question = explain(read_heading(text).obstacle, read_heading(text).role, None, text)
    assert words in str(NetheatError(question))


@pytest.mark.parametrize(
    ("context", "text", "role"),
    [
        ("Distillation, °F", "50 %", "t50_f"),
        ("Фракционный состав, °С", "90", "t90"),
        ("Плотность, кг/м3", "при 20 °С", "density_20"),
        ("Массовая доля серы, %", "общей", "sulfur"),
        ("Массовая доля серы, %", "меркаптановой", None),
        ("Distillation, °F", "Aniline point", "aniline_point"),
        ("Distillation", "Residue", None),
        ("Aromatics", "D6379", "aromatics_hplc"),
    ],
)
def test_headings_above(context, text, role):
    assert read_heading(text, context).role == role


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("ASTM D 86-20a / IP 123", ("ASTM D86", "IP 123")),
        ("ГОСТ Р 51947-2002", ("ГОСТ Р 51947",)),
        ("СТ РК АСТМ Д 4529-2011", ("ASTM D4529",)),
        ("ГОСТ ISO 3405", ("ISO 3405",)),
        ("ASTM D3338/D3338M-09(2014)", ("ASTM D3338",)),
    ],
)
def test_designations(text, names):
    assert designations(text) == names
