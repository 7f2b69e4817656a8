import pytest

from netheat._reading.layout.title_block import title_details, with_unlabelled
from netheat._reading.words.details import DETAIL_ROLES, detail_columns, detail_role

LABELS = {
    "sample": [
        "Sample ID:",
        "SMPL_ID",
        "№ пробы",
        "Шифр образца",
        "№ анализа",
        "Сынама № / № пробы",
    ],
    "number": ["№ паспорта", "Паспорт качества №", "Certificate No:", "COA #"],
    "fuel": ["Вид ГСМ", "Номенклатура", "Марка:", "Product", "Отын маркасы / Марка топлива"],
    "batch": ["Номер партии:", "Batch No.", "LOT_ID"],
    "tank": ["Номер резервуара", "Tank", "№ РВС", "Место отбора"],
    "supplier": ["Поставщик"],
    "manufacturer": ["Завод-изготовитель"],
    "sampling_act": ["№ акта отбора"],
    "sampled": ["Дата отбора пробы:", "Date sampled:", "SAMPLED_DATE"],
    "tested": ["Дата проведения испытаний:", "Analysis date"],
    "date": ["Дата", "Дата выдачи паспорта"],
    None: [
        "№ п/п",
        "Sample temperature",
        "S/N",
        "Acid number",
        "топлива",
        "Размер партии (масса)",
        "Смолы, мг на 100 см³\nтоплива",
        "Density (tank)",
    ],
}


@pytest.mark.parametrize(
    ("label", "role"), [(label, role) for role, labels in LABELS.items() for label in labels]
)
def test_labels(label, role):
    assert detail_role(label) == role


@pytest.mark.parametrize("role", DETAIL_ROLES)
def test_a_detail_is_known_by_its_own_name(role):
    assert detail_columns({0: role})[role] == 0


@pytest.mark.parametrize(
    ("names", "sample"),
    [
        (["Резервуар", "№ паспорта", "№ анализа"], 2),
        (["Резервуар", "№ паспорта"], 1),
        (["Дата", "Номер"], 1),
        (["id", "Tank"], 1),
    ],
)
def test_the_best_column_names_the_sample(names, sample):
    assert detail_columns(dict(enumerate(names)))["sample"] == sample


@pytest.mark.parametrize(
    "names",
    [
        ["№ протокола", "Дата протокола", "Исполнитель", "Проверил"],
        ["Протокол испытаний №", "Дата выдачи протокола", "Анализ выполнил (Ф.И.О.)", "Утвердил"],
        ["№ протокола", "Дата выдачи", "Лаборант", "Начальник лаборатории"],
        ["REPORT_NO", "Report date", "Analyst", "Approved by"],
        ["Хаттама №", "Хаттама күні", "Орындаушы / Исполнитель", "Тексерген"],
    ],
)
def test_what_a_journal_says_of_its_protocols(names):
    found = detail_columns(dict(enumerate(names)))
    roles = ("protocol_number", "protocol_date", "tested_by", "checked_by")
    assert [found.get(role) for role in roles] == [0, 1, 2, 3]


@pytest.mark.parametrize(
    ("row", "details"),
    [
        (["3. Шифр пробы", "П-1361"], {"sample": "П-1361"}),
        (
            ["Sample ID", ": 26-1", "Date received", ": 21/04/2026"],
            {"sample": "26-1", "received": "21/04/2026"},
        ),
        (["Партия № 31. Дата отбора 02.07.2026."], {"batch": "31", "sampled": "02.07.2026"}),
        (["Марка\nЗаказчик", "РТ\nАО «N»"], {"fuel": "РТ", "customer": "АО «N»"}),
        (["Объект испытаний", "РТ"], {"fuel": "РТ"}),
        (["Топливо", "не более 5"], {}),
        (["Топливо", "0,7"], {}),
        (["Продукт", "отсутствие"], {}),
        (["Поставщик", "ГОСТ 1567-97"], {}),
        (["Резервуар", "не менее 25"], {}),
        (["Дата отбора", "0,6"], {}),
    ],
)
def test_a_detail_reads_as_what_it_claims_to_be(row, details):
    assert title_details([row]) == details


def test_one_fuel_may_be_named_in_two_scripts():
    assert with_unlabelled({}, [["Топливо ДЖЕТ А-1 (JET A-1)"]]) == {"fuel": "ДЖЕТ А-1"}
    assert with_unlabelled({}, [["Топлива ДЖЕТ А-1 и JET A"]]) == {}


def test_a_date_of_issue_alone_is_not_the_protocols():
    assert detail_columns({0: "№ паспорта", 1: "Дата выдачи"}).keys() == {
        "number",
        "sample",
        "date",
    }
