import random
from pathlib import Path

import pytest

from netheat._reading.words.designations import reads_as_method
from netheat._reading.words.headers import read_heading
from netheat._reading.words.mentions import mentions

SECTIONS = Path(__file__).with_name("headings.txt").read_text(encoding="utf-8").split("\n\n[")[1:]
HEADINGS = {lines[0][:-1]: lines[1:] for lines in map(str.splitlines, SECTIONS)}
TRUE = {form: texts for form, texts in HEADINGS.items() if not form.startswith("no ")}


def trusted(text, context=""):
    """The form that a column so headed is used as, with no question."""
    heading = read_heading(text, context)
    doubt = heading.leftover or heading.obstacle or heading.limit > 1
    return heading.role if heading.input and not doubt else None


@pytest.mark.parametrize("section", HEADINGS)
def test_true_headings_are_trusted_and_look_alikes_are_not(section):
    expected = section if section in TRUE else None
    assert [text for text in HEADINGS[section] if trusted(text) != expected] == []


@pytest.mark.parametrize("form", TRUE)
def test_any_unknown_word_withdraws_the_trust(form):
    rng = random.Random(form)
    for text in TRUE[form]:
        words = text.split(" ")
        words.insert(rng.randint(0, len(words)), rng.choice(["quench", "ZXQ", "шлам", "қорап"]))
        assert trusted(" ".join(words)) is None, words


@pytest.mark.parametrize(
    ("text", "role", "leftover"),
    [
        ("Сера в сырье, % масс.", "sulfur", "в сырье"),
        ("Плотность поверочной жидкости при 20 °С", "density_20", "поверочной жидкости"),
        ("Crude density of heel", "density", "Crude, of heel"),
        ("Aromatics, 150-250 °C", "aromatics", "150-250 °C"),
        ("S, ppm (feed)", "sulfur", "feed"),
        ("Sulfur analyser temperature", "sulfur", "temperature"),
        ("Sample temperature at 50 % recovered", "t50", "Sample"),
        ("Mixed aniline point", None, "Mixed"),
        ("Sulfur, ASTM D3227", None, "ASTM D3227"),
        ("Sulfur LOQ", None, "LOQ"),
        ("Sulfur (LOQ 3 ppm)", "sulfur", ""),
        ("12. Сера, %, не более 0,20, по п. 4.2 ГОСТ 10227-86 с изм. 1-6", "sulfur", ""),
        ("TOTALSULFURPPM", "sulfur", ""),
        ("Condensate", None, ""),
    ],
)
def test_what_is_left_over_is_quoted(text, role, leftover):
    heading = read_heading(text)
    assert (heading.role, heading.leftover) == (role, leftover)


@pytest.mark.parametrize(
    ("context", "text", "form"),
    [
        ("Результаты за март", "Плотность при 20 °С", "density_20"),
        ("Присадка", "Плотность при 20 °С", None),
        ("Плотность нефти", "при 20 °С", None),
        ("Температура отгона, °С", "50 %", "t50"),
        ("Время отгона", "50 %", None),
        ("Flask temperature, °C", "50 %", None),
    ],
)
def test_the_heading_above_is_accounted_for_where_it_gives_the_sense(context, text, form):
    assert trusted(text, context) == form


@pytest.mark.parametrize(
    ("text", "role"),
    [
        ("Distillation method", "distillation_method"),
        ("Фракционный состав, метод испытания", "distillation_method"),
        ("Фракционный состав: потери от разгонки, %, ГОСТ 2177-99 (метод А)", None),
        ("Фракционный состав ГОСТ 2177-99 (метод А)", None),
        ("Aniline point, method D611", "aniline_point"),
    ],
)
def test_a_label_that_cites_a_method_heads_no_methods(text, role):
    assert read_heading(text).role == role


def test_a_method_reads_as_one():
    methods = ["ГОСТ 2177-99 (метод А)", "D86", "МВИ 05-19", "UOP 163", "FIA", "ареометр"]
    assert all(map(reads_as_method, methods))
    assert not any(map(reads_as_method, ["0,6", "не более 1,5", "отсутствие", "248", "°C", "-"]))


@pytest.mark.parametrize(
    ("remark", "inputs", "units", "temperatures"),
    [
        ("плотность измерена при 23 °С", {"density"}, {"C"}, (23,)),
        ("From here on sulfur is in mg/kg", {"sulfur"}, {"mg/kg"}, ()),
        ("T50 and aromatics retested", {"t50", "aromatics"}, set(), ()),
        ("Distillation repeated", {"t10", "t50", "t90"}, set(), ()),
        ("замер при минус 5 °С", set(), {"C"}, (-5,)),
        ("меркаптановая сера по паспорту", set(), set(), ()),
        ("проба из РВС-20, пломба 15", set(), set(), ()),
    ],
)
def test_what_a_remark_mentions(remark, inputs, units, temperatures):
    assert mentions(remark) == (inputs, units, temperatures)
