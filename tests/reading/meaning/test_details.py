import pytest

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
    None: ["№ п/п", "Sample temperature", "S/N", "Acid number"],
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
