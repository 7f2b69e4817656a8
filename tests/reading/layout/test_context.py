"""Full certificates, with the tables, headings and notes that stand around their results."""

import pytest
from given import CLEAN_RESULTS

from netheat._reading.formats.grid import struck

A, B = CLEAN_RESULTS
TITLE = "ПАСПОРТ КАЧЕСТВА № 77 от 05.03.2026\nТопливо для реактивных двигателей ТС-1\n"
HEADER = "№;Наименование показателя;Метод испытания;Норма;Результат\n"
DENSITY = "1;Плотность при 15 °С, кг/м³;ГОСТ Р 51069;не менее 775;805,0\n"
SULFUR = "5;Массовая доля общей серы, %;ГОСТ 32139;не более 0,20;0,10\n"
OTHERS = f"""2;Температура вспышки, °С;ГОСТ 6356;не ниже 28;36
3;Объемная доля ароматических углеводородов, %;ГОСТ 31872;не более 20;12,5
4;"Концентрация смол, мг на 100 см³
топлива";ГОСТ 1567;не более 5;1
{SULFUR}"""
DISTILLATION = """6;Фракционный состав:;ГОСТ 2177 (метод А);;
;10 % отгоняется при температуре, °С;;не выше 205;203
;50 % отгоняется при температуре, °С;;не выше 240;233
;90 % отгоняется при температуре, °С;;не выше 260;245
;потери от разгонки, %;ГОСТ 2177 (метод А);не более 1,5;0,6
"""
FOOTER = "Заключение: топливо соответствует ГОСТ 10227-86.\nНачальник лаборатории;______\n"
UNDISTILLED = TITLE + HEADER + DENSITY + OTHERS
WHOLE = UNDISTILLED + DISTILLATION
# The same fuel: 801.3 at 20 °C is 805.0 at 15 °C.
AT_20 = WHOLE.replace("15 °С", "20 °С").replace("805,0", "801,3")
TIMELESS = AT_20.replace(" при 20 °С", "")


def only_row(outcome):
    assert len(outcome.rows) == 1, outcome.err
    return outcome.rows[0]


CURVES = {
    "across": "Фракционный состав\nОтгон, %;н.к.;10;50;90\nТемпература, °С;148;203;233;245\n",
    "with limits": "Разгонка, °С\nПоказатель;10 %;50 %;90 %\nНорма;205;240;260\nФакт;203;233;245\n",
    "no labels": "Фракционный состав, °С\nТнк;10%;50%;90%\n148;203;233;245\n",
    "parallels": "Разгонка, °С\nОтгон;10 %;50 %;90 %\nОпыт 1;202;232;244\nОпыт 2;204;234;246\n",
    "supplier": "Разгонка, °С\nОтгон;10;50;90\nПо паспорту;200;230;241\nФактически;203;233;245\n",
    "down": "Разгонка\nОбъем отгона, %;Температура, °С\nн.к.;148\n10;203\n50;233\n90;245\n",
    "down, numbered": "Distillation\nNo;Point;Result, °C\n1;10 %;203\n2;50 %;233\n3;90 %;245\n",
    "two methods": "Distillation, °C\nMethod;10%;50%;90%\nD2887;180;236;266\nD86;203;233;245\n",
    "two methods down": (
        "Boiling range\n% off;ASTM D2887, °C;ASTM D86, °C\n10;180;203\n50;236;233\n90;266;245\n"
    ),
}


@pytest.mark.parametrize("name", CURVES)
def test_a_distillation_in_a_table_of_its_own(screen, name):
    row = only_row(screen(f"{UNDISTILLED}\n{CURVES[name]}{FOOTER}"))
    assert (row["sample"], row["net_heat"], row["flags"]) == ("77", A, "")


def test_each_certificate_has_its_own_distillation(screen):
    first = UNDISTILLED + CURVES["across"]
    second = first.replace("77", "78").replace("805,0", "837,3").replace("12,5", "19,0")
    second = second.replace("0,10", "0,20").replace("203;233;245", "175;213;258")
    assert screen(first + second).column() == [A, B]


def test_a_distillation_keeps_the_places_of_its_cells(screen):
    row = only_row(screen(UNDISTILLED + CURVES["across"], "--with-sources"))
    assert (row["from_t10"], row["from_t90"]) == ("line 12, column 3", "line 12, column 5")


def test_a_stray_delimiter_in_a_distillation(screen):
    text = UNDISTILLED + CURVES["across"].replace("148", "148;5")
    assert screen(text).refused("line 12", "stray delimiter")


SIMULATED = ";10 %, °С;;;180\n;50 %, °С;;;236\n;90 %, °С;;;266\n"
NO_PART_OF_IT = {
    "simulated, below": f"{WHOLE};Simulated distillation;ASTM D2887;;\n{SIMULATED}",
    "simulated, above": f"{UNDISTILLED};SimDist;;;\n{SIMULATED}{DISTILLATION}",
    "simulated, apart": f"{WHOLE}Simulated distillation\n{HEADER}{SIMULATED}",
    "particles": f"{WHOLE}\nParticle size\nPercentile;10;50;90\nµm;2;5;11\n",
    "diesel": f"{AT_20}Таблица 2. Топливо дизельное\n{HEADER}{DENSITY.replace('805', '834')}",
    "diesel first": AT_20.replace(
        HEADER, f"Дизельное топливо\n{HEADER}{DENSITY.replace('805', '834')}Топливо ТС-1\n{HEADER}"
    ),
    "additive": f"{AT_20}Присадка Хайтек-580\nПоказатель;Факт\nПлотность при 15 °С;921\n",
    "additive's heading": f"{WHOLE}7;Присадка Агидол-1:;;;\n;плотность при 15 °С;;;860\n",
    "a fuel with an additive": f"{UNDISTILLED}Топливо содержит присадку\n{HEADER}{DISTILLATION}",
    "limits": f"{WHOLE}\nProperty;Min;Max\nDensity at 15 °C;775;840\n",
    "blank by another method": f"{WHOLE}7;Сера, мг/кг;ГОСТ 34237;;\n",
    "struck": WHOLE.replace(
        DENSITY, ";".join(map(struck, DENSITY.replace("805", "812").split(";"))) + DENSITY
    ),
    "a note on another row": WHOLE.replace("вспышки", "вспышки (1)") + "(1) При 25 °С.\n",
    "storage": f"{WHOLE}Хранить при температуре не выше 30 °С.\n",
}


@pytest.mark.parametrize("name", NO_PART_OF_IT)
def test_what_is_no_part_of_the_sample(screen, name):
    row = only_row(screen(NO_PART_OF_IT[name] + FOOTER))
    assert (row["sample"], row["fuel"], row["net_heat"], row["flags"]) == ("77", "ТС-1", A, "")


def test_an_additive_does_not_lend_its_sulfur(screen):
    outcome = screen(f"{WHOLE.replace(SULFUR, '')}Присадка\nПоказатель;Факт\nСера, %;0,25\n")
    assert only_row(outcome)["flags"] == "sulfur_unknown"
    assert "“Присадка” is about another product" in outcome.err


@pytest.mark.parametrize(
    ("cited", "note"),
    [
        (("кг/м³", "кг/м³*"), "* Определена при 20 °С."),
        (("801,3", "801,3²"), "Примечания:\n¹ По заявке\n² При температуре\n20 °С"),
        (("Плотность", "Плотность (1)"), "(1) При 20 °С"),
        (("", ""), "Примечание.;Плотность указана при 20 °С"),
        (("", ""), "Примечание: показатель по п. 1 определен при 20 °С"),
    ],
)
def test_a_note_gives_the_temperature(screen, cited, note):
    row = only_row(screen(f"{TIMELESS.replace(*cited)}{note}\n{FOOTER}"))
    assert (row["net_heat"], row["flags"]) == (A, "")


def test_a_retest_in_a_note_is_a_doubt(screen):
    text = WHOLE.replace("12,5", "19,9*") + "* Повторный анализ дал 12,5.\n"
    assert "suspect_input" in only_row(screen(text))["flags"]


def test_a_retest_in_a_further_table(screen):
    text = f"{WHOLE.replace('805,0', '812,0')}Повторное испытание\n{HEADER}{DENSITY}"
    assert screen(text).column() == [""]
    assert screen(text, "--retest", "last").column() == [A]


def test_a_blank_result_is_named(screen):
    row = only_row(screen(WHOLE.replace("не более 20;12,5", "20;")))
    assert row["net_heat"] == ""
    assert "ароматических" in row["problem"]


def rows(*columns):
    labels = ["Aromatics", "Density at 15 °C", "T10", "T50", "T90", "Sulfur"]
    return "".join(";".join(cells) + "\n" for cells in zip(labels, *columns, strict=True))


OF_A = ["12.5", "805.0", "203", "233", "245", "0.10"]
OF_B = ["19.0", "837.3", "175", "213", "258", "0.20"]
LIMITS, ON_SULFUR = ["25", "840", "205", "250", "300", "0.3"], ["", "", "", "", "", ">"]


@pytest.mark.parametrize(
    ("text", "results"),
    [
        ("Test;;Limit;Result\n" + rows("≤" * 6, LIMITS, OF_A), [A]),
        ("Test;Result;;Limit\n" + rows(OF_A, "≤" * 6, LIMITS), [A]),
        ("Test;Result;Qualifier;Limit\n" + rows(OF_A, ON_SULFUR, LIMITS), [""]),
        ("Test;T-1;Qual;T-2;Qual\n" + rows(OF_A, ON_SULFUR, OF_B, [""] * 6), ["", B]),
        ("Test;T-1;;T-2\n" + rows(OF_A, ON_SULFUR, OF_B), [A, ""]),
    ],
)
def test_whose_sign_it_is(screen, text, results):
    outcome = screen(text)
    assert outcome.column() == results
    assert "censored_input" not in outcome.out


def grouped(first, second):
    body = f"{first};;\n{rows(LIMITS, OF_A)}{second};;\n{rows(LIMITS, OF_B)}"
    return f"Отчет\nНоменклатура: Топливо ТС-1\nПоказатель;Норма;Значение\n{body}"


@pytest.mark.parametrize(
    "names", [("Заявка 0012 от 03.03.2026", "Заявка 0013 от 04.03.2026"), ("Эстакада", "Причал")]
)
def test_a_report_grouped_by_sample(screen, names):
    outcome = screen(grouped(*names))
    assert (outcome.column(), outcome.column("sample")) == ([A, B], list(names))
    assert all("ТС-1" in fuel for fuel in outcome.column("fuel"))


def test_parts_of_two_groups_are_no_sample(screen):
    lines = grouped("Заявка 12", "Заявка 13").splitlines(keepends=True)
    assert screen("".join(lines[:6] + lines[10:11] + lines[13:])).column() == ["", ""]


def test_numbered_sections_are_no_groups(screen):
    text = "Test;Result\nSection 1;\n" + rows(OF_A).replace("T10", "Section 2;\nT10")
    assert screen(text).column() == [A]


def test_a_last_footnote_serves_every_group(screen):
    text = grouped("Заявка 12", "Заявка 13").replace(" at 15 °C", "*") + "* At 20 °C\n"
    assert screen(text.replace("805.0", "801.3")).column()[0] == A


@pytest.mark.parametrize("note", ["В строке 5 следует читать 0,21", "Вместо 805,0 читать 809,0"])
def test_a_correction_under_the_table_is_a_doubt(screen, note):
    assert "suspect_input" in only_row(screen(f"{WHOLE}{note}\n"))["flags"]


def test_a_firm_over_the_second_page_is_no_product(screen):
    assert screen(f"{UNDISTILLED}ООО «Пример-нефть»\n{HEADER}{DISTILLATION}").column() == [A]


def test_a_row_that_only_says_again_is_a_retest(screen):
    text = WHOLE.replace(DENSITY, DENSITY.replace("805", "812") + ";То же, повторно;;;805,0\n")
    assert screen(text).column() == [""]
    assert screen(text, "--retest", "last").column() == [A]
