import openpyxl
import pytest
from given import CLEAN, CLEAN_RESULTS, HEADER, ROW, TIE_ROW
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

A, B = ROW[2:], TIE_ROW[2:]
BELOW_A, ABOVE_A = "12.1,804.8,202,232.5,244,0.09\n", "12.9,805.2,204,233.5,246,0.11\n"
INPUTS = HEADER.removeprefix("sample,")
MARKED = f"sample,Определение,{INPUTS}"

TWO_SAMPLES = {
    "stated mean": f"{MARKED}A,1,{BELOW_A},2,{ABOVE_A},ср.,{A}B,1,{B},2,{B},ср.,{B}",
    "a stated mean wins": f"{MARKED}A,1,{B}A,2,{B}A,среднее,{A}B,1,{B}",
    "exact mean": f"sample,Replicate,{INPUTS}A,1,{BELOW_A}A,2,{ABOVE_A}B,1,{B}",
    "one tank twice": f"tank,Опыт,{INPUTS}T,I,{BELOW_A}T,II,{ABOVE_A}T,I,{B}T,II,{B}",
    "two dates": f"tank,date,Run,{INPUTS}T,01.03.26,1,{A}T,02.03.26,2,{B}",
    "runs with no names": f"Run,{INPUTS}1,{A}2,{B}",
    "runs of two samples": f"sample,Run,{INPUTS}A,1,{A}B,2,{B},Average,{ABOVE_A}",
    "the journal's average": f"{MARKED}A,1,{A}A,2,{A}B,1,{B}B,2,{B}Среднее,,{ABOVE_A}",
    "mean under the name": f"{HEADER}A,{BELOW_A}A,{ABOVE_A}Среднее,{A}B,{B},{B}Среднее,{B}",
    "marks in the name": f"{HEADER}7/1,{BELOW_A}7/2,{ABOVE_A}7 ср.,{A}8,{B}",
    "numbers in the name": f"{HEADER}7/1,{A}7/2,{B}Среднее за март,{ABOVE_A}",
    "supplier's rows": f"sample,Данные,{INPUTS}A,по паспорту,{B},по анализу,{A}B,по анализу,{B}",
    "levels": f"sample,Уровень,{INPUTS}A,верхняя,{A}A,средняя,{B}",
    "levels as names": f"{HEADER}Верхняя,{A}Средняя,{B}",
    "statistics": CLEAN + "".join(f"{x},{A}" for x in ["n", "Mean", "Std. Dev.", "RSD %", "Min"]),
    "described": CLEAN + "".join(f"{x},{A}" for x in ["count", "mean", "std", "25%", "max"]),
    "in Russian": CLEAN + "".join(f"{x},{A}" for x in ["Минимум", "СКО", "Ср. значение"]),
    "a sample called N": f"{HEADER}M,{A}N,{B}",
    "subtotals": f"{HEADER}A,{A}Среднее за январь,{A}B,{B}Среднее за февраль,{B}",
    "months": f"{HEADER}Февраль 2026 г.,,,,,,\nA,{A},,March,,,,\n02.03.2026,,,,,,\nB,{B}",
    "more months": f"{HEADER}янв.26,,,,,,\nA,{A}Наурыз / Март,,,,,,\n2026-04,,,,,,\nB,{B}",
    "more statistics": CLEAN + "".join(f"{x},{A}" for x in ["В среднем", "YTD avg", "Lowest"]),
    "a mean with no label": f"{CLEAN},15.75,821.15,189,223,251.5,0.15\n",
    "limits with no label": f"{HEADER},≤22,≥780,≤205,—,—,≤0.3\n{ROW}{TIE_ROW}",
    "letters": f"sample,Rep,{INPUTS}1,A,{BELOW_A}1,B,{ABOVE_A}2,A,{B}",
    "an outcome": f"{MARKED}A,1,{BELOW_A},2,{ABOVE_A},итог,{A}B,1,{B}",
    "a spread": f"{MARKED}A,1,{BELOW_A},2,{ABOVE_A},расхождение,1,1,2,1,2,0\nB,1,{B}",
    "two times": f"sample,Test date,Run,{INPUTS}A,9:00,1,{BELOW_A}A,9:30,2,{ABOVE_A}B,9:45,1,{B}",
    "numbered in advance": f"№ п/п,{HEADER}1,A,{A}2,B,{B}3,,,,,,,\n",
}  # fmt: skip


@pytest.mark.parametrize("name", TWO_SAMPLES)
def test_two_samples(screen, name):
    outcome = screen(TWO_SAMPLES[name])
    assert (outcome.status, outcome.column()) == (0, CLEAN_RESULTS), outcome.err


def test_choices_are_told_first_and_skipped_rows_last(screen):
    notes = [
        line
        for line in screen("Журнал\n" + TWO_SAMPLES["exact mean"] + "Лаборант\n").err.splitlines()
        if line.startswith("Note")
    ]
    assert "exact mean" in notes[0]
    assert "lines 1, 6: not a sample" in notes[-1]


def test_a_mean_keeps_its_unit_and_no_doubtful_mark(screen):
    def sulfur(first, second):
        rows = "".join(f"A;{n};58,5;795,5;{x}\n" for n, x in enumerate((first, second), 1))
        return screen("sample;rep;aniline_point;density;S, ppm\n" + rows).column("S, ppm")

    assert sulfur("0,1 %", "0,2 %") == ["0,15 %"]
    assert sulfur("12,12", "12,13") == ["12,1250"]
    assert sulfur("980", "1,020") == ["980 | 1,020"]
    assert sulfur("<5", "7") == ["<5 | 7"]


def test_determinations_far_apart_have_no_mean(screen):
    (row,) = screen(f"{MARKED}A,1,{A}A,2,{A.replace('805.0', '850.0')}").rows
    assert (row["net_heat"], "too far apart" in row["problem"]) == ("", True)


def test_the_labels_of_header_rows_hide_no_name(screen):
    outcome = screen(f"{HEADER}Unit,%,kg/m3,°C,°C,°C,%\n{ROW}")
    assert ["Sample", "sample", "Unit"] in map(str.split, outcome.err.splitlines())


SUB_HEADINGS = {
    "mean": (";1;2;ср.", "700;701;795,5"),
    "no mean": (";I;II", "795,4;795,6"),
    "own": (";по паспорту;фактически", "700;795,5"),
}


@pytest.mark.parametrize("name", SUB_HEADINGS)
def test_a_row_of_marks_is_header(screen, name):
    marks, values = SUB_HEADINGS[name]
    text = (
        f"Анилиновая точка;Плотность при 15 °С{';' * values.count(';')}\n{marks}\n58,5;{values}\n"
    )
    assert screen(text).column() == ["43.312"]


def test_unknown_sub_headings_are_a_question(screen):
    text = "Анилиновая точка;Плотность при 20 °С;\n;ареометр;плотномер\n58,5;700;791,8\n"
    assert screen(text).refused("ареометр", "плотномер")
    assert screen(text, "--column", "density=#3").column() == ["43.312"]


def test_merged_headings_and_dividers(cli):
    workbook = openpyxl.Workbook()
    rows = [
        ["Проба", "Анилиновая точка", "Плотность при 20 °С"],
        ["Склад"],
        ["A", 58.5, 700, 791.8],
    ]
    for row in rows:
        workbook.active.append(row)
    workbook.active.merge_cells("C1:D1")
    workbook.active.merge_cells("A2:D2")
    workbook.save("in.xlsx")
    assert cli("screen", "in.xlsx").refused("several columns")
    assert cli("screen", "in.xlsx", "--column", "density=#4").column() == ["43.312"]


def test_ditto_marks_repeat_details_but_no_result(screen):
    text = f"tank,{HEADER}T-1,{ROW}-//-,{TIE_ROW}то же,{ROW.replace('805.0', '-//-')}"
    outcome = screen(text)
    assert outcome.column() == [*CLEAN_RESULTS, ""]


def test_a_ditto_mark_gives_a_sample_its_fuel(screen):
    text = f"fuel,{HEADER}Jet A-1,{TIE_ROW}Март,,,,,,,\n-//-,{TIE_ROW}ТС-1,{TIE_ROW}-//-,{TIE_ROW}"
    verdicts = screen(text, "--spec-column", "fuel").column("verdict")
    assert verdicts == ["pass", "pass", "fail", "fail"]


def test_a_title_gives_details_but_no_name_to_several_samples(screen):
    title = "Протокол № 5\nЗаказчик: Пример\nПроба: 1\n"
    (_, row) = screen(title + CLEAN + ",,,,,,\nМарт,,,,,,\n").rows
    assert (row["sample"], row["number"], row["customer"]) == ("B", "5", "Пример")
    assert not {"sample", "number"} & screen(title + INPUTS + A + B).rows[0].keys()


def test_each_protocol_down_a_sheet_has_its_own_title(screen):
    outcome = screen(f"Протокол № 1\n{INPUTS}{A}Лаборант\nПротокол № 2\n{INPUTS}{B}")
    assert (outcome.column("number"), outcome.column()) == (["1", "2"], CLEAN_RESULTS)


LINES = [
    f"A,1,{BELOW_A}A,2,{ABOVE_A}", f"B,,{B}" * 70, f"Average,,{A}", f"Total,,{A}", "\n", "Март\n",
    "Лаборант,,,,,,,\n", MARKED, f"Норма,,{A}", "C,,,,,,,\n", f"D,,1,{A}",
    "отдел контроля,,,,,,,\n",
]  # fmt: skip


@settings(
    max_examples=6,
    phases=[Phase.generate],
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(st.lists(st.sampled_from(LINES), max_size=12), st.integers(100, 3000), st.booleans())
def test_no_result_depends_on_where_a_block_ends(screen, lines, size, parallels):
    text = MARKED + LINES[0] * parallels + LINES[1] * 15 + "".join(lines)
    whole = screen(text)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("netheat._files.encoding.BLOCK", size)
        patch.setattr("netheat._reading.formats.delimited.SHEET_ROWS", 0)
        patch.setattr("netheat._reading.formats.delimited._CELLS_PER_BATCH", size // 10)
        patch.setattr("netheat._reading.layout.row_groups._ROWS_PER_BATCH", size // 100)
        assert screen(text) == whole
