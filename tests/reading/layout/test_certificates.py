import openpyxl
import pytest
from given import CLEAN_RESULTS

from netheat._reading.words.details import DETAIL_LABELS

LABELS = [
    "Плотность при 15 °С, кг/м3",
    "Объемная доля ароматических углеводородов, %",
    "10 % отгоняется при температуре, °С",
    "50 % отгоняется при температуре, °С",
    "90 % отгоняется при температуре, °С",
    "Массовая доля общей серы, %",
]
A = ["805,0", "12,5", "203", "233", "245", "0,10"]
B = ["837,3", "19,0", "175", "213", "258", "0,20"]
BELOW_A = ["804,8", "12,1", "202", "232,5", "244", "0,09"]
ABOVE_A = ["805,2", "12,9", "204", "233,5", "246", "0,11"]
BLANK = [""] * 6


def body(*columns):
    return "".join(";".join(row) + "\n" for row in zip(LABELS, *columns, strict=True))


def pasport(values=A, title="", footer=""):
    return f"{title}\nПоказатель;Норма;Результат\n{body(['-'] * 6, values)}{footer}\n"


@pytest.fixture
def book(cli):
    def call(rows, *merged):
        workbook = openpyxl.Workbook()
        for row in rows:
            workbook.active.append(row)
        for cells in merged:
            workbook.active.merge_cells(cells)
        workbook.save("in.xlsx")
        return cli("screen", "in.xlsx")

    return call


ONE_SAMPLE = {
    "stated mean": ("Показатель;Результат;;\n;1;2;ср.\n" + body(B, B, A), "stated mean"),
    "one row": ("Показатель;Результат 1;Результат 2;Среднее\n" + body(B, B, A), "stated mean"),
    "bare": ("Показатель;1;2;3;Mean\n" + body(B, B, B, A), "stated mean"),
    "result last": ("Показатель;Опыт I;Опыт II;Результат\n" + body(B, B, A), "stated mean"),
    "no mean": ("Показатель;1-е опр.;2-е опр.\n" + body(BELOW_A, ABOVE_A), "exact mean"),
    "empty mean": ("Показатель;X1;X2;Xср\n" + body(BELOW_A, ABOVE_A, BLANK), "exact mean"),
    "one tank": (
        "Резервуар: 5\nПоказатель;Результат;\n;1;2\n" + body(BELOW_A, ABOVE_A),
        "exact mean",
    ),
    "supplier": ("Показатель;По паспорту поставщика;Фактически\n" + body(B, A), "own results"),
    "supplier last": ("Property;Lab result;Supplier CoA\n" + body(A, B), "own results"),
    "both under one": (
        "Показатель;Значение показателя;\n;по паспорту;по анализу\n" + body(B, A),
        "own results",
    ),
    "own parallels": (
        "Показатель;По паспорту;Фактически;\n;;1;2\nПартия;5;;\n" + body(B, BELOW_A, ABOVE_A),
        "own results",
    ),
    "supplier and a tank": ("Показатель;Данные поставщика;РВС-2\n" + body(B, A), "skipped"),
    "supplier alone": ("Показатель;Норма;По паспорту\n" + body(B, A), "Норма"),
    "typical": ("Property;Limit;Typical\n" + body(B, A), "typical"),
    "typical yields": ("Property;Typical result;Batch 5\n" + body(B, A), "Typical result"),
    "stacked": (
        'Показатель;Норма;Результат\n{0};;805\n{1};;12,5\n"Фракционный состав, °С:\n'
        '10 %\n50 %\n90 %";"205\n\n300";"203\n233\n245"\n{5};;0,1\n'.format(*LABELS),
        "Норма",
    ),
    "stacked and wrapped": (
        f'Показатель;Результат\n{LABELS[0]};805\n{LABELS[1]};12,5\n'
        '"Фракционный состав:\nа) 10 % отгоняется при\n'
        'температуре, °С\nб) 50 % отгоняется при\nтемпературе, °С\nв) 90 % отгоняется, °С";'
        '"\n\n203\n\n233\n245"\n"Массовая доля серы, %:\nмеркаптановой\nобщей";"0,001\n0,1"\n',
        "Sulfur",
    ),
    "pairs in one cell": (
        f"Показатель;Результат\n{LABELS[0]};805\n{LABELS[1]};12,5\n{LABELS[5]};0,1\n"
        'Фракционный состав, °С;"н.к. – 150\n10 % – 203\n50 % – 233\n90 % – 245"\n',
        "Sulfur",
    ),
    "shares in one cell": (
        f"Показатель;Результат\n{LABELS[0]};805\n{LABELS[1]};12,5\n{LABELS[5]};0,1\n"
        "Перегонка 10/50/90 %, °С;203 / 233 / 245\n",
        "Sulfur",
    ),
    "lines of text": (
        "Aromatics: 12.5\nDensity: 805\nT10: 203\nT50: 233\nT90: 245\nSulfur: 0.1 %\n",
        "Sulfur",
    ),
    "wrapped labels": (
        pasport().replace(
            f"{LABELS[5]};-;0,10", "Сера;;0,001\nмеркаптановая;;\nСера,;;1000\nмг/кг;;"
        ),
        "mg/kg",
    ),
    "a label like a header": (
        pasport().replace(LABELS[3], f"Показатель прозрачности;;прозрачное\n{LABELS[3]}"),
        "Норма",
    ),
    "two pages": (
        pasport(title="Паспорт № 5").replace(
            LABELS[3], f"Лист 1\nПаспорт № 5\nПоказатель;Норма;Результат\n{LABELS[3]}"
        ),
        "Норма",
    ),
    "two tables of different shapes": (
        pasport().replace(f"{LABELS[5]};-;", f"\nПоказатель;Метод;Норма;Факт\n{LABELS[5]};;3;"),
        "Норма",
    ),
    "two halves side by side": (
        "Показатель;Результат;Показатель;Результат\n"
        + "".join(f"{LABELS[at]};{A[at]};{LABELS[at + 3]};{A[at + 3]}\n" for at in range(3)),
        "Sulfur",
    ),
    "dot leaders": (
        "Aromatics...12.5\nDensity... 805\nT10 ... 203\nT50 ... 233\nT90 ... 245\nSulfur ... 0.1",
        "Sulfur",
    ),
    "volume and mass in one row": (
        pasport().replace("Объемная доля", "Объемная (массовая) доля").replace("12,5", "12,5 (14)"),
        "Sulfur",
    ),
    "a unit in the limit": (
        pasport().replace(f"{LABELS[5]};-;0,10", "Сера;не более 2500 мг/кг;1000"),
        "mg/kg",
    ),
    "previous results": ("Property;Previous result;Result\n" + body(B, A), "Previous"),
    "limits with no header": (
        body(["780", "22", "205", "240", "250", "0,25"], A).replace(";", ", не более;", 1)
        .replace(", %;", ", %, не более;"),
        "Sulfur",
    ),
    "the supplier's table above the lab's": (
        pasport(B, "По паспорту поставщика") + pasport(A, "Результаты лаборатории"),
        "own results",
    ),
    "a list of instruments": (
        pasport(footer="\nПрибор;Зав. №;Поверка до\nПлотность, ареометр;1234;2027"),
        "Sulfur",
    ),
    "determinations in rows": (
        "Показатель;Определение;Результат\n"
        + "".join(f"{x};1;{b}\n;2;{b}\n;ср.;{a}\n" for x, a, b in zip(LABELS, A, B, strict=True)),
        "mean",
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", ONE_SAMPLE)
def test_one_sample(screen, name):
    text, told = ONE_SAMPLE[name]
    outcome = screen(text)
    assert (outcome.status, outcome.column()) == (0, ["43.378"]), outcome.err
    assert told in outcome.err


TWO_SAMPLES = {
    "numbered": "Показатель;1;2\n" + body(A, B),
    "results": "Показатель;Result 1;Result 2\n" + body(A, B),
    "samples under one heading": "Партия: 5\nПоказатель;Номер пробы;\n;1;2\n" + body(A, B),
    "levels": "Показатель;Верхняя;Средняя\n" + body(A, B),
    "and their average": "Показатель;РВС-1;РВС-2;Среднее\n" + body(A, B, A),
    "each with parallels": (
        "Показатель;Проба 7;;Проба 8;\n;1;2;1;2\n" + body(BELOW_A, ABOVE_A, B, B)
    ),
    "one under another": pasport(A, "Паспорт № 1") + pasport(B, "Паспорт № 2"),
    "with no titles": pasport(A) + pasport(B),
    "lists of pairs": f"Проба;1\n{body(A)}\nПроба;2\n{body(B)}",
    "one header for both": "Показатель;Норма;Результат\n"
    + f"Резервуар 1;;\n{body(B, A)}Резервуар 2;;\n{body(A, B)}",
    "named only by their titles": "Property;Result before filter;Result after filter\n"
    + body(A, B),
    "bare codes": f"Property;Result\nJ-101;\n{body(A)}J-102;\n{body(B)}",
    "side by side": "Паспорт № 1;;;Паспорт № 2;\nПоказатель;Результат;;Показатель;Результат\n"
    + body(A, BLANK, LABELS, B),
}


@pytest.mark.parametrize("name", TWO_SAMPLES)
def test_two_samples(screen, name):
    outcome = screen(TWO_SAMPLES[name])
    assert (outcome.status, outcome.column()) == (0, CLEAN_RESULTS), outcome.err


@pytest.mark.parametrize("colon", [":", ""])
def test_a_title_block_is_not_the_header_of_a_long_table(screen, colon):
    title = f"Sample{colon};J-1;Product{colon};Jet A\n"
    text = "Property;Method;Result\nAniline point;D611;58,5\nDensity;D4052;795,5\n"
    assert screen(title + text).column() == ["43.312"]


def test_each_certificate_keeps_its_own_title_and_footer(screen):
    text = "".join(
        pasport(A, f"Лаборатория\nПаспорт № {n}\nПартия: П{n}", f"Дата выдачи: 0{n}.03.2026")
        for n in (1, 2, 3)
    )
    assert [(row["sample"], row["batch"], row["date"]) for row in screen(text).rows] == [
        (str(n), f"П{n}", f"0{n}.03.2026") for n in (1, 2, 3)
    ]


def test_more_certificates_than_one_may_have_rows(screen):
    text = "".join(pasport(B if n % 2 else A, f"Паспорт № {n}") for n in range(120))
    assert screen(text).column() == CLEAN_RESULTS * 60


def test_an_incomplete_certificate_is_neither_lost_nor_completed(screen):
    first, second = (pasport(A, f"Паспорт № {n}").splitlines(keepends=True) for n in (1, 2))
    text = pasport(B, "Паспорт № 0") + "".join(first[:4] + second[:2] + second[4:])
    assert screen(text).column() == ["42.851", "", ""]


@pytest.mark.parametrize(
    ("title", "cell", "density"),
    [
        ("Test conditions", "20 °C", "Density"),
        ("Температура, °С", "20", "Плотность"),
        ("Примечание", "при 20 °С", "Density"),
        ("Условия испытания", "23 °С, 45 %", "Плотность при 20 °С"),
    ],
)
def test_a_density_takes_its_temperature_from_the_conditions(screen, title, cell, density):
    text = f"Property;{title};Result\nAniline point;;58,5\n{density};{cell};791,8\n"
    assert screen(text).column() == ["43.312"]


TITLES = {
    "ПАСПОРТ КАЧЕСТВА №412 от 05.03.2026 г.": {
        "sample": "412", "number": "412", "date": "05.03.2026 г.",
    },
    "Паспорт качества;№ 412/А": {"sample": "412/А", "number": "412/А"},
    "Проба № 17, резервуар РВС-7, партия 88": {"sample": "17", "tank": "РВС-7", "batch": "88"},
    "Партия № 88 Резервуар № 7": {"sample": "88", "batch": "88", "tank": "7"},
    "Sample ID:;J-1;;Date sampled:;2026-04-12 08:30": {
        "sample": "J-1", "sampled": "2026-04-12 08:30",
    },
    "Sample ID: J-1 Batch No: B 26 Sample point: rack Tank: T-2": {
        "sample": "J-1", "batch": "B 26", "tank": "T-2",
    },
    "Customer;Acme, Inc.;Product;Jet A-1": {"customer": "Acme, Inc.", "fuel": "Jet A-1"},
    "Заказчик: ООО «Пример», г. Алматы": {"customer": "ООО «Пример», г. Алматы"},
    "Sample No;Location;Product\nJ-1;Rack;JP-8": {"sample": "J-1", "fuel": "JP-8"},
    '"Партия: 88\nДата отбора 03.03.2026"': {
        "sample": "88", "batch": "88", "sampled": "03.03.2026",
    },
    "Дата: 03.03.2026": {"date": "03.03.2026"},
    "Наименование пробы: керосин\nНомер пробы: 5": {"sample": "5"},
    "Топливо марки ТС-1 первый сорт, ГОСТ 10227-86": {"fuel": "ТС-1 первый сорт"},
    "Топливо для реактивных двигателей РТ": {"fuel": "РТ"},
    "П А С П О Р Т\n№ 412 от 05.03.2026": {"sample": "412", "number": "412", "date": "05.03.2026"},
    "№ 5 сапа паспорты": {"sample": "5", "number": "5"},
    "Партия №___88___": {"sample": "88", "batch": "88"},
    "Партия: 60 т": {},
    "Топливо ТС-1 из РВС-7": {"sample": "РВС-7", "fuel": "ТС-1", "tank": "РВС-7"},
    "Заказчик:\nООО «Пример»": {"customer": "ООО «Пример»"},
    "Договор поставки;Дата: 01.01.2020": {},
    "Топлива ТС-1 и Jet A-1": {},
    "Партия:;;Резервуар:;_____\nДата;______": {},
    "Объём пробы: 2 л\nМасса партии: 60 т\nАкт отбора проб № 5": {"sampling_act": "5"},
    "Type of sample: composite\nName: Alpha\nPhone number: 555": {},
    "Аттестат аккредитации № 77 от 01.01.2020": {},
}  # fmt: skip


@pytest.mark.parametrize("title", TITLES)
def test_title_block(screen, title):
    (row,) = screen(pasport(title=title)).rows
    assert {role: row[role] for role in DETAIL_LABELS if row.get(role)} == TITLES[title]
    assert row["net_heat"] == "43.378"


def test_a_density_takes_its_temperature_from_a_footnote(screen):
    text = "Property;Result\nAniline point;58,5\nDensity;791,8\n* Density measured at 20 °C;\n"
    assert screen(text).column() == ["43.312"]


def test_statuses_qualifiers_and_retests(screen):
    header = "Property;;Result;Retest;Status\nAniline point;;58,5;;\n"
    cancelled, live = "Density;;810;;Cancelled\n", "Density;;795,5;;Approved\n"
    assert screen(header + cancelled).column() == [""]
    assert screen(header + cancelled + live).column() == ["43.312"]
    assert screen(header + "Density;>;795,5;;\n").column() == [""]
    retested = header + "Density;;810;795,5;\n"
    assert screen(retested).column() == [""]
    assert screen(retested, "--retest", "last").column() == ["43.312"]


def test_each_sample_has_the_details_above_its_column(screen):
    outcome = screen("Заказчик: Пример\nПартия;П1;П2\nПоказатель;Проба 1;Проба 2\n" + body(A, B))
    assert (outcome.column("Партия"), outcome.column("customer")) == (["П1", "П2"], ["Пример"] * 2)


def test_another_block_names_no_sample(screen):
    text = "Name:;Alpha;0,25\nSample date:;-;0,9\n\nCut data\nStart (°C);150;175\n" + body(A, B)
    outcome = screen(text)
    assert (outcome.column(), outcome.column("sample")) == (CLEAN_RESULTS, ["", ""])
    assert "0,9" not in outcome.out


def test_stacks_that_do_not_match_give_no_number(screen):
    stacks = '"Перегонка:\nн.к.\n10 %\n50 %\n90 %";"203\n233\n245"\n'
    assert screen(f"Показатель;Результат\n{LABELS[0]};805\n{LABELS[1]};12,5\n{stacks}").status == 2


def test_a_value_merged_across_samples(book):
    rows = [["Property", "T-1", "T-2"], ["Aniline point", 58.5], ["Density", 795.5, 795.5]]
    assert book(rows, "B2:C2").column() == ["43.312"] * 2


def test_a_column_of_results_is_never_the_end_of_the_labels(screen):
    outcome = screen(
        "Sample: K-1\n\nParameter;1;2\nDensity at 15 °C;795.3;795.7\nAniline point;58.3;58.7\n"
        "Aromatics replicates;2;2\n"
    )
    assert outcome.column() == ["43.312"]


@pytest.mark.parametrize("code", ["К-17", "F-34", "T-1"])
def test_a_code_under_an_untested_input_is_another_property(screen, code):
    outcome = screen(
        "Показатель;Результат\nПлотность при 15 °С;795,5\nАнилиновая точка;58,5\n"
        f"Сера, %;\n{code};0,3\n"
    )
    assert outcome.column() == ["43.312"]
