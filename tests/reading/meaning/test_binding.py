"""Every column that could change an input's meaning is heeded, or asked about."""

import oracle
import pytest
from lab_samples import at_15

FUEL = {"aniline_point": "58.5", "density": "796.4", "sulfur": "0.11"}


def heat(at=15, **inputs):
    given = {name: value for name, value in (FUEL | inputs).items() if value is not None}
    given["density"] = f"{at_15(float(given['density']), at):.1f}"
    return f"{float(oracle.results('d4529', given)['net_heat']):.3f}"


def table(header, *rows, others="Sulfur, %;0.11"):
    """The columns under test, after a name, an aniline point and one more input."""
    name, value = others.split(";")
    first, *below = header.split("\n")
    lines = [f"Sample;Aniline point;{name};{first}", *(f";;;{each}" for each in below)]
    return "\n".join([*lines, *(f"K-{at};58.5;{value};{row}" for at, row in enumerate(rows)), ""])


def sulfur_table(header, *rows):
    return table(header, *rows, others="Density;796.4")


@pytest.mark.parametrize(
    ("header", "row"),
    [
        *(
            (f"Плотность;{name}", "796,4;29")
            for name in ("t", "при °С", "Температура ГСМ", "t опр.")
        ),
        *((f"Density;{name}", "796.4;29") for name in ("at", "@ °C", "tempC", "TMP", "Conditions")),
        ("Obs temp;Obs density", "29;796.4"),
        ("Density;Temp, °F", "796.4;84.2"),
        ("Density;Unit;Temp;Unit", "796.4;kg/m3;84.2;°F"),
        ("Density;\nkg/m3;°C", "796.4;29"),
        ("Density;Remarks", "796.4;at 29 °C"),
        ("Density;Remarks", "796.4;density at 29 °C"),
        ("Density;Test conditions", "796.4;29 °C, 101.3 kPa"),
        ("Плотность;Условия испытания", "796,4;ареометр, 29 °С"),
        ("Плотность/температура", "796,4 при 29 гр."),
        ("ρ29", "796,4"),
        ("Cert density 15C;Observed density;Temp", "790;796.4;29"),
    ],
)
def test_a_density_at_29_degrees(screen, header, row):
    assert screen(table(header, row)).column() == [heat(at=29)]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Плотность;Температура;Приведенная к 20 °С", "789;29;796,4"),
        ("Плотность при 15 °С, не менее;Плотность при 20 °С", "775;796,4"),
        ("Плотность при 20 °С;\nпо ТТН;при приёме", "790;796,4"),
        ("Плотность при 20 °С;;\nρ1;ρ2;ρср", "795;796;796,4"),
        ("Плотность при 20 °С;;\n1;2;Принято", "796,2;796,5;796,4"),
        ("Плотность при 20 °С;;\n1;2;Δ", "796,2;796,6;0,4"),
        ("Плотность при 20 °С, 1;Плотность при 20 °С, 2;Среднее", "795;796;796,4"),
        ("Density at 20 °C;\nRep A;Rep B", "796.2;796.6"),
        ("d₄²⁰", "0,7964"),
        ("Удельный вес при 20 °С", "0,7964"),
    ],
)
def test_a_density_at_20_degrees(screen, header, row):
    assert screen(table(header, row)).column() == [heat(at=20)]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Density;FP, °C", "796.4;41"),
        ("Density;Test", "796.4;1"),
        ("Density;Bay", "796.4;at 3"),
        ("Density;Темп. поправка", "796.4;0,778"),
        ("Density;Remarks", "796.4;stored at 25 °C"),
        ("Density;Test conditions", "796.4;viscosity at 20 °C"),
        ("Density at 15 °C;Temperature", "796.4;29"),
    ],
)
def test_a_temperature_of_something_else(screen, header, row):
    assert screen(table(header, row)).column() == [heat()]


def test_a_temperature_that_may_be_the_density_s_is_a_question(screen):
    text = table("Density;Tank temp", "796.4;29")
    assert screen(text).refused('density_temperature="Tank temp"', "--density-at 15")
    assert screen(text, "--column", "density_temperature=Tank temp").column() == [heat(at=29)]
    assert screen(text, "--density-at", "15").column() == [heat()]


def test_a_gravity_with_a_temperature_after_it_is_a_question(screen):
    text = table("API;Temp, °F", "46.1;75")  # 795.9 kg/m³ at 60 °F
    assert screen(text).refused("Temp, °F", "60 °F")
    assert screen(text, "--column", "density_temperature=").column() == [heat(density=796.4)]


def test_temperatures_too_high_for_celsius_are_a_question(screen):
    text = table("Density;Temp", "796.4;48.2", "796.4;68")
    assert screen(text).refused("--unit density_temperature=F")
    assert screen(text, "--unit", "density_temperature=F").column() == [heat(at=9), heat(at=20)]


@pytest.mark.parametrize(
    ("above", "below", "degrees"),
    [
        ("Density values are at 20 °C\n", "", 20),
        ("", "\n* density at 20 °C\n", 20),
        ("", "\nNote: the density of K-7 was repeated at 20 °C\n", 15),
        ("Density at 20 °C: not less than 780\n", "", 15),
    ],
)
def test_a_note_gives_the_temperature_of_every_density(screen, above, below, degrees):
    assert screen(above + table("Density", "796.4") + below).column() == [heat(at=degrees)]


def test_a_note_gives_the_unit_of_sulfur(screen):
    text = "Сера приведена в мг/кг\n" + sulfur_table("Сера", "0,5")
    assert screen(text).column() == [heat(sulfur="0.00005")]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        *((name, "0.11") for name in ("TSULF", "Об. сера, %", "Серосодержание", "Sо, %")),
        ("Total sulfur incl. mercaptans, %", "0.11"),
        *((f"Сера, {unit}", "0,0011") for unit in ("д.е.", "долей ед.", "в долях", "кг/кг")),
        ("SULFPPM", "1100"),
        *((f"Sulfur;{name}", "1100;ppm") for name in ("", "U/M", "Sulfur basis", "Өлшем бірлігі")),
        *((f"Sulfur;Sulfur {name}", "0.11;0.3") for name in ("USL", "LOQ", "uncert.", "dilution")),
        ("Сера, %;\nмерк.;общ.", "0,001;0,11"),
        ("Sulfur;ВКЩ", "0.11;отс."),
        ("Sulfur;Mercaptan sulfur qualifier;Mercaptan sulfur", "0.11;<;0.0003"),
    ],
)
def test_total_sulfur(screen, header, row):
    (result,) = screen(sulfur_table(header, row)).rows
    assert (result["net_heat"], result["flags"]) == (heat(), "")


@pytest.mark.parametrize("header", ["М. сера, %", "Mcptn Sulfur", "Сера элем., %", "Сера ПДК"])
def test_not_total_sulfur(screen, header):
    (result,) = screen(sulfur_table(header, "0.003")).rows
    assert (result["net_heat"], result["flags"]) == (heat(sulfur=None), "sulfur_unknown")


@pytest.mark.parametrize(
    ("header", "value"), [("St, %", "0.11"), ("Schwefel, % m/m", "0.11"), ("TS", "1100")]
)
def test_what_may_be_sulfur_is_a_question(screen, header, value):
    assert screen(sulfur_table(header, value)).refused("if it is total sulfur")


@pytest.mark.parametrize("header", ["Зола, %", "МП, %", "И-М, %", "SAF, %", "Сер. №", "has_sulfur"])
def test_other_shares_are_no_question(screen, header):
    assert screen(sulfur_table(header, "0.1")).column() == [heat(sulfur=None)]


@pytest.mark.parametrize("name", ["", "Q", "Усл.", "Sulfur relation", "Sulfur <", "Qualifier"])
@pytest.mark.parametrize("order", [1, -1])
def test_signs_under_any_header(screen, name, order):
    rows = [(name, "Sulfur"), ("<", "0.11"), (">", "0.3"), ("=", "0.11")]
    outcome = screen(sulfur_table(*(";".join(row[::order]) for row in rows)))
    assert outcome.column() == [heat(), "", heat()]
    assert outcome.column("flags") == ["censored_input", "impossible_input", ""]


def test_a_column_says_whether_sulfur_is_below_its_limit(screen):
    outcome = screen(sulfur_table("sulfur;sulfur_censored", "0.11;TRUE", "0.11;FALSE"))
    assert (outcome.column(), outcome.column("flags")) == ([heat()] * 2, ["censored_input", ""])


def test_what_follows_aromatics_is_told_by_its_cells(screen):
    fuel = {"density": 805, "t10": 203, "t50": 233, "t90": 245}
    by_hplc = oracle.results("d3338", fuel | {"aromatics_hplc": 12.5})["net_heat"]
    rows = ("805;203;233;245;12.5;HPLC;% vol", "805;203;233;245;12.5;FIA;% mass")
    text = "\n".join([f"{';'.join(fuel)};Aromatics;Technique;Basis", *rows])
    assert screen(text).column() == [f"{float(by_hplc):.3f}", ""]


@pytest.mark.parametrize(
    "header", ["SPEC_ENERGY", "Net Ht of Comb", "Qр н, МДж/кг", "Q сгор.", "Calorific value (net)"]
)
def test_a_certificate_s_value_is_audited(screen, header):
    assert screen(table(f"Density;{header}", "796.4;43.9")).column("flags") == ["disagrees"]


def test_one_that_may_be_is_named(screen):
    outcome = screen(table("Density;Col 9, MJ/kg", "796.4;43.9"))
    assert '--column reported="Col 9, MJ/kg"' in outcome.err


def test_missing(screen):
    text = sulfur_table("Sulfur", "-999", "-999,0", "0", "xx", "0.11")
    assert "--missing -999" in screen(text).rows[0]["problem"]
    outcome = screen(text, "--missing", "-999", "--missing", "0", "--missing", "XX")
    assert outcome.column("flags") == ["sulfur_unknown"] * 4 + [""]
