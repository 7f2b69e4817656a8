"""What stands around a journal's values: statuses, remarks, other rows and other columns."""

import openpyxl
import oracle
import pytest
from given import CLEAN, HEADER, ROW
from lab_samples import at_15

import netheat

TITLES = "№ пробы;Анилиновая точка, °С;Плотность при 20 °С, кг/м³;Сера, %;{}\n"
JOURNAL = TITLES.format("Примечание")


def heat(at=20, sulfur="0.11"):
    given = {"aniline_point": "58.5", "density": f"{at_15(796.4, at):.1f}", "sulfur": sulfur}
    return f"{float(oracle.results('d4529', given)['net_heat']):.3f}"


def row(number, last="", density="796,4"):
    return f"К-{number};58,5;{density};0,11;{last}\n"


def trusted(outcome):
    """A suspect result as a question mark."""
    return ["?" if "suspect" in each["flags"] else each["net_heat"] for each in outcome.rows]


REMARKS = {
    "плотность при 15 °С": heat(at=15),
    "при 15 °С": heat(at=15),
    "ρ15": heat(at=15),
    "сера в мг/кг": heat(sulfur="0.000011"),
    "плотность измерена при 23 °С": "?",
    "верная плотность 799,0": "?",
    "сера меркаптановая": "?",
    "ошибка, см. следующую строку": "?",
    "брак пробы": "?",
    "вместо 796,4 читать 769,4": "?",
    "ареометр заменен, показания даны при 15 °С": "?",
    "Проба аннулирована": "",
    "This result is void and superseded by No. 7": "",
    **dict.fromkeys(
        [
            "взамен аннулированной пробы 12",
            "температура 20 °С",
            "void if altered",
            "вместо резервуара 5 читать 6",
            "вязкость при 15 °С повторена",
            "плотность 796,4 подтверждена",
            "плотность в норме",
            "плотность по ГОСТ 3900",
        ],
        heat(),
    ),
}


def test_a_remark_touches_its_own_row(screen):
    rows = (row(at, remark) for at, remark in enumerate(REMARKS))
    assert trusted(screen(JOURNAL + "".join(rows))) == list(REMARKS.values())


@pytest.mark.parametrize(
    ("line", "results"),
    [
        ("Далее плотность при 15 °С", [heat(), heat(), heat(at=15)]),
        ("Плотность при 15 °С", [heat(), "?", "?"]),
        ("результат выше ошибочный", [heat(), "?", heat()]),
    ],
)
def test_a_line_between_rows(screen, line, results):
    assert trusted(screen(f"{JOURNAL}{row(1)}{row(2)}{line};;;;\n{row(3)}")) == results


@pytest.mark.parametrize(
    ("density", "note"),
    [("796,4*", "* при 15 °С"), ("796,4", "Примечание: для пробы К-2 плотность при 15 °С")],
)
def test_a_footnote_finds_its_row(screen, density, note):
    text = f"{JOURNAL}{row(1)}{row(2, density=density)}\n{note}\n"
    assert trusted(screen(text)) == [heat(), heat(at=15)]


def test_a_remark_far_down_a_long_file_is_not_passed_over(screen):
    text = f"{JOURNAL}{row(1) * 6000}Далее плотность при 15 °С;;;;\n{row(2)}"
    assert screen(text).refused("line 6002", "Далее плотность")


def test_the_statuses_of_rows(screen):
    statuses = ["утверждён", "отгружено", "аннулирован", "приостановлен", "забракован", "изъята"]
    text = TITLES.format("Статус") + "".join(row(*each) for each in enumerate(statuses))
    outcome = screen(text)
    assert trusted(outcome) == [heat(), heat(), "", "", "?", "?"]
    assert outcome.column("problem")[2].startswith("the row is marked “аннулирован”")
    chosen = screen(text, "--status", "аннулирован=keep", "--status", "изъята=drop")
    assert trusted(chosen)[2::3] == [heat(), ""]


def test_an_input_s_own_status_and_remark(screen):
    remarked = screen(TITLES.format("Сера, примечание") + row(1) + row(2, "в мг/кг"))
    assert trusted(remarked) == [heat(), heat(sulfur="0.000011")]
    held = TITLES.format("Статус серы") + row(1, "утверждён") + row(2, "приостановлен")
    assert screen(held).refused("line 3", "not final")


def test_a_blank_is_no_fuel(screen):
    text = TITLES.format("Тип пробы") + row(1, "холостая") + row(2, "контрольная")
    assert trusted(screen(text)) == ["", heat()]


def test_a_struck_row_is_no_parallel_and_has_no_result(cli):
    book = openpyxl.Workbook()
    book.active.append(["Проба", "Опыт", "Анилиновая точка", "Плотность при 20 °С", "Сера, %"])
    for number, density in ((1, 796.2), (2, 790.0), (2, 796.6)):
        book.active.append(["К-1", number, 58.5, density, 0.11])
    for cell in book.active[3]:
        cell.font = openpyxl.styles.Font(strike=True)
    book.save("in.xlsx")
    found = {(r["Проба"], r["net_heat"], r["problem"]) for r in cli("screen", "in.xlsx").rows}
    assert found == {("К-1", "", "the row is struck out"), ("К-1", heat(), "")}


def test_each_determination_has_its_own_temperature(screen):
    text = "Проба;Опыт;Анилиновая точка;Плотность;Температура, °С\n"
    text += "1;1;58;790;20\n1;2;58;787;24\n2;1;58;790;20\n2;2;58;790;24\n"
    assert ["beyond_rep" in each for each in screen(text).column("flags")] == [False, True]


def test_a_second_header_is_a_repeat_only_if_it_is_the_same(cli):
    def book(second):
        made = openpyxl.Workbook()
        first = ["Sample", "Aniline point", "Density at 20 °C", "Sulfur, ppm"]
        for cells in (
            first,
            ["A", 58.5, 796.4, 1100],
            [*first[:3], second],
            ["B", 58.5, 796.4, 1100],
        ):
            made.active.append(cells)
        made.save("in.xlsx")
        return cli("screen", "in.xlsx")

    assert book("Sulfur, ppm").column() == book("Sulphur (mg/kg)").column() == [heat()] * 2
    assert book("Sulfur").refused("line 3", "other columns or units")


def test_a_line_that_could_be_a_record_is_a_row(screen):
    assert screen(CLEAN + "C north plant;12.5;805.0;203;233;245;0.10\n").column()[2:] == [""]


def test_two_forms_of_one_input_must_agree(screen):
    right = f"{at_15(796.4, 20):.1f}"
    text = "Aniline point;Density at 20 °C;Density at 15 °C;Sulfur\n"
    text += "".join(f"58.5;796.4;{each};0.11\n" for each in (right, "796.4"))
    assert trusted(screen(text)) == [heat(), "?"]
    assert trusted(screen(text, "--column", "density_20=#2")) == [heat()] * 2


@pytest.mark.parametrize(
    ("header", "usual", "other"),
    [
        (HEADER, ROW, ROW.replace("12.5", "0.125")),
        (HEADER.replace("sulfur", "sulfur ppm"), ROW.replace("0.10", "1000"), ROW),
    ],
)
def test_a_stretch_in_another_unit(screen, header, usual, other):
    results = trusted(screen(header + usual * 5 + other + usual + other * 3 + usual))
    assert [each == "?" for each in results] == [False] * 7 + [True] * 3 + [False]


def test_a_decimal_mark_that_changes_no_longer_tells_a_thousand(screen):
    text = "aniline_point;density_20;sulfur, ppm\n" + "58.5;796.4;1,100\n" * 1001
    assert screen(text + "58,5;796,4;1,100\n").column()[-2:] == [heat(), ""]


def test_a_known_label_wins_over_a_doubtful_one_in_any_form(screen):
    outcome = screen(TITLES.format("Плотность сырья при 15 °С") + row(1, "850"))
    assert trusted(outcome) == [heat()]
    assert "not used: column “Плотность сырья при 15 °С”" in outcome.err


def test_advice_says_what_was_seen_and_shows_values(screen):
    outcome = screen("Mixed aniline point,density,Class\n58.5,796.4,30\n")
    assert outcome.refused("“Mixed aniline point” is not taken")
    assert "--column" not in outcome.err
    twice = screen("aniline_point,density,density\n58.5,750,796.4\n")
    assert twice.refused("it holds 750", "it holds 796.4")


def test_the_sources_of_a_workbook_s_values(cli):
    book = openpyxl.Workbook()
    book.active.title = "Лист1"
    book.active.append(
        [None, "Анилиновая точка", *(f"Плотность при 20 °С, опыт {n}" for n in "12")]
    )
    book.active.append([None, 58.5, 796.2, 796.6])
    book.active.append([None, 58.5, None, 796.4])
    book.save("in.xlsx")
    outcome = cli("screen", "in.xlsx", "--with-sources")
    assert outcome.column("from_aniline_point") == ["Лист1!B2", "Лист1!B3"]
    assert outcome.column("from_density") == ["Лист1!C2; Лист1!D2", "Лист1!D3"]
    assert outcome.column("from_sulfur") == ["", ""]


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("Property;Limit;Result\nAniline point;;58.5\nDensity;775;796.4\n", "line 3, column 3"),
        (
            "Sample;Test;Result;Status\nA;Density;790;X\nA;Aniline point;58;A\nA;Density;796;A\n",
            "line 4, column 3",
        ),
    ],
)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_sources_in_other_layouts(tmp_path, text, place):
    (tmp_path / "in.csv").write_text(text, encoding="utf-8")
    assert netheat.screen("in.csv", with_sources=True)["from_density"].to_list() == [place]


def test_many_files_of_a_kind_are_described_once(cli, tmp_path):
    for number in range(12):
        text = (
            f"Batch: {number}\nProperty;Result\nAniline point;58.5\nDensity;0.7964\nLine {number}\n"
        )
        (tmp_path / f"c{number}.csv").write_text(text, encoding="utf-8")
    (tmp_path / "d.csv").write_text(CLEAN, encoding="utf-8")
    err = cli("screen", *sorted(tmp_path.glob("*.csv")), "-o", "out.tsv").err
    assert (err.count("  Input  "), err.count("can only be in g/cm³")) == (2, 1)
    assert "and 11 more like it" in err


def test_rows_under_the_name_of_another_product(screen):
    text = (
        JOURNAL + row(1) + "Дизельное топливо ДТ-З\n" + row(2) + "Топливо для отгрузки\n" + row(3)
    )
    assert trusted(screen(text)) == [heat(), "?", heat()]


def test_an_unclear_remark_far_down_a_long_file_is_asked_about(screen):
    text = HEADER + ROW * 6000 + "# export 2: density at 20 C\n" + ROW * 300
    assert screen(text).refused("line 6002", "export 2")


@pytest.mark.parametrize(
    ("line", "doubted"),
    [
        ("Проба К-2 аннулирована", [2]),
        ("Пробы отобраны с нарушением, результаты недостоверны", [1, 2]),
        ("Записи от 12.05.2026 считать ошибочными", [1, 2]),
        ("Плотность указана при температуре испытания", [1, 2]),
        ("Плотность при температуре налива 11 °С: 802,9 кг/м3", []),
        ("Журнал недействителен без печати", []),
    ],
)
def test_a_line_under_a_journal(screen, line, doubted):
    found = trusted(screen(f"{JOURNAL}{row(1)}{row(2)}{line}\n"))
    assert found == ["?" if number in doubted else heat() for number in (1, 2)]


@pytest.mark.parametrize(
    ("comment", "second"),
    [("плотность при 15 °С", heat(at=15)), ("ошибка, перемерить", "?"), ("проверено", heat())],
)
def test_a_comment_on_a_cell_is_a_remark_on_its_row(cli, comment, second):
    book = openpyxl.Workbook()
    for line in (JOURNAL, row(1), row(2), row(3)):
        book.active.append(line.strip().split(";"))
    book.active["C3"].comment = openpyxl.comments.Comment(comment, "")
    book.save("in.xlsx")
    assert trusted(cli("screen", "in.xlsx")) == [heat(), second, heat()]
