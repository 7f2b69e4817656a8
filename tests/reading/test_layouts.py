from pathlib import Path

import pytest
from given import CLEAN, CLEAN_RESULTS, HEADER, ROW, TIE_ROW

VALUES = "A;12,5;805,0;203;233;245;0,10\nB;19,0;837,3;175;213;258;0,20\n"
NAMES = "Проба;Ароматика;Плотность при 15 °С;T10;T50;T90;Сера\n"

IN_ROWS = {
    "titles": "Журнал: плотность и сера\nЛаборатория:;ЦЗЛ\n\n" + NAMES + VALUES,
    "units row": NAMES
    + (
        ";% об.;г/см3;°С;°С;°С;мг/кг\n"
        "A;12,5;0,8050;203;233;245;1000\n"
        "B;19;0,8373;175;213;258;2 000\n"
    ),
    "units and methods rows": NAMES
    + "Метод;ГОСТ 31872;ГОСТ 33364;ГОСТ 33098;;;ГОСТ 32139\nЕд. изм.;%;кг/м3;°С;°С;°С;%\n"
    + VALUES,
    "two rows": (
        "Проба;Ароматика, %;Плотность, кг/м3;Фракционный состав, °С;;;Сера, %\n"
        ";;при 15 °С;10 %;50 %;90 %;\n"
    )
    + VALUES,
    "bare shares": "Проба;Ароматика, %;ρ15;Фракционный состав, °С;;;Сера, %\n;;;10;50;90;\n"
    + VALUES,
    "group above": ";;;Distillation, °C;;;\nSample;Aromatics;Density;10%;50%;90%;Sulfur\n" + VALUES,
    "numbered columns": NAMES + "1;2;3;4;5;6;7\n" + VALUES,
    "limits row": NAMES + "Норма;не более 20;775-840;205;-;300;0,30\n" + VALUES,
    "limits row below": NAMES + VALUES + "Spec max;25;840;205;250;300;0,30\n",
    "dashes": NAMES + ";-;-;-;-;-;-\n" + VALUES,
    "repeated header": NAMES + VALUES.replace("\nB", f"\n{NAMES}B"),
    "footer": NAMES
    + VALUES
    + (
        "Среднее;15,8;821;189;223;251;0,15\n"
        ";;;;;;\n"
        "Лаборант;;Фамилия И. О.;;05.03.2026;;\n"
        "отдел контроля;;;;;;\n"
    ),
    "empty columns": "".join(
        f";{line.replace(';', ';;', 1)}\n" for line in (NAMES + VALUES).splitlines()
    ),
    "limit column": NAMES.replace("Сера", "Сера;Норма серы") + VALUES.replace("\n", ";0,3\n"),
}


@pytest.mark.parametrize("name", IN_ROWS)
def test_samples_in_rows(screen, name):
    outcome = screen(IN_ROWS[name])
    assert (outcome.status, outcome.column()) == (0, CLEAN_RESULTS)


def test_what_is_skipped_is_reported(screen):
    notices = screen(IN_ROWS["footer"]).err
    (told,) = [line for line in notices.splitlines() if "skipped" in line]
    assert "lines 4, 6, 7: not a sample, skipped: “Среднее" in told
    assert "“отдел контроля”" in told


@pytest.mark.parametrize(
    "last",
    [
        "A-5,,,,,,",
        "Tank 5 top,,,,,,",
        "\nA-5,,,,,,",
        "A-5,n/a,n/a,,,,",
        "Note 5,12.5,805,,,,",
        "A-5",
    ],
)
def test_a_sample_without_values_is_not_a_footer(screen, last):
    assert screen(CLEAN + last).column() == [*CLEAN_RESULTS, ""]


def test_rows_that_only_look_like_notes_or_totals(screen):
    header = HEADER.replace("\n", ",comment\n")
    rows = "A,n/a,n/a,10,50,90,,\nB,,,,,,,analyst away\nСредняя проба" + ROW[1:-1] + ",\n"
    assert screen(header + rows).column() == ["", "", "43.378"]


def test_words_in_many_rows_are_examined_once(screen, monkeypatch):
    calls = []
    monkeypatch.setattr(
        "netheat._reading.resolve.other_rows._repeats_header", lambda *args: calls.append(args)
    )
    assert len(screen(HEADER + "".join(f"{n},x,y,,,,\n" for n in range(500))).rows) == 500
    assert len(calls) == 1


def test_limits_alone_are_no_sample(screen):
    assert screen(PASSPORT.format(limit="Норма", result="Требования")).refused(
        "no column of results"
    )


def test_one_scale_for_one_distillation(screen):
    assert screen('Aromatics,API,"T10, °F",T50,T90\n12.5,44.2,398,451,473\n').column() == ["18663"]


def test_a_second_table_is_refused(screen):
    swapped = "sample,sulfur,density,t10,t50,t90,aromatics\nC,0.1,805,203,233,245,2.5\n"
    assert screen(CLEAN + swapped).refused("line 4", "other columns")


PASSPORT = """Паспорт № 5;;;;
№;Наименование показателя;Метод испытания;{limit};{result}
1;Плотность при 15 °С, кг/м3, не менее;ГОСТ 33364;775;805,0
2;Фракционный состав:;ГОСТ 33098;;
;начало кипения, °С;;150;170
;10 %;;205;203
;50 %;;240;233
;90 %;;260;245
;98 %;;300;262
3;Объемная доля ароматических углеводородов, %;ГОСТ 31872;20;12,5
4;Массовая доля серы, %:;;;
;меркаптановой;;0,003;0,001
;общей;;0,25;0,10
"""
CERTIFICATE = """Certificate of Analysis
Customer:,Buyer
Test,,Method,Units,Min,Max,Result
Appearance,,Visual,,,,Clear
Total Aromatics,,ASTM D6379,% v/v,,26.5,13.25
"Sulfur, Total",,ASTM D5453,mg/kg,,3000,1000
Distillation,IBP,ASTM D86,°C,,,170
,10% Recovered,,°C,,205,203
,50% Recovered,,°C,,,233
,90% Recovered,,°C,,,245
,T50-T10,,°C,15,,30
Density at 15°C,,ASTM D4052,kg/L,0.775,0.840,0.8050
"""
IN_COLUMNS = {
    "passport": PASSPORT.format(limit="Норма", result="Фактическое значение"),
    "limit by grade": PASSPORT.format(limit="ТС-1", result="Результат"),
    "limit by document": PASSPORT.format(limit="По ГОСТ 10227", result="Резервуар 5"),
    "mirrored": "".join(
        ";".join(line.split(";")[::-1]) + "\n"
        for line in PASSPORT.format(limit="Норма", result="Факт").splitlines()
    ),
    "required": PASSPORT.format(limit="Required value", result="Unit 1"),
    "grade": PASSPORT.format(limit="Высший сорт", result="Проба 1"),
    "certificate": CERTIFICATE,
    "pairs": "aromatics,12.5\ndensity,805\nt10,203\nt50,233\nt90,245\nsulfur,0.1\n",
    "two limits": (
        "Показатель;Норма;;Факт\n"
        ";ТС-1;РТ;\n"
        "Ароматика;20;22;12,5\n"
        "ρ15;780;775;805\n"
        "T10;165;175;203\n"
        "T50;195;225;233\n"
        "T90;230;270;245\n"
        "Сера;0,2;0,1;0,1\n"
    ),
    "limits by content": (
        "Property,Jet A-1,Tank\n"
        "Aromatics,25 max,12.5\n"
        "Density,775-840,805\n"
        "T10,205 max,203\n"
        "T50,Report,233\n"
        "T90,Report,245\n"
        "Sulfur,0.30 max,0.1\n"
    ),
}


@pytest.mark.parametrize("name", IN_COLUMNS)
def test_one_sample_in_a_column(screen, name):
    outcome = screen(IN_COLUMNS[name])
    assert (outcome.status, outcome.column()) == (0, ["43.378"])


def transposed(text):
    return "".join(
        ",".join(row) + "\n"
        for row in zip(*(line.split(",") for line in text.splitlines()), strict=True)
    )


def test_samples_in_columns_come_out_as_named_rows(screen):
    outcome = screen(transposed(HEADER + "007" + ROW[1:] + "008" + TIE_ROW[1:]))
    assert (outcome.column("sample"), outcome.column()) == (["007", "008"], CLEAN_RESULTS)


def test_a_ragged_property_row_is_refused(screen):
    assert screen(transposed(CLEAN).replace("12.5", "12,5")).refused("line 2", "stray delimiter")


def test_a_method_beside_each_value(screen):
    header = "sample,aromatics,Test method,density,t10,t50,t90,sulfur,Units\n"
    outcome = screen(
        header + "A,12.5,D1319,805,203,233,245,0.1,%\nB,13.25,IP 436,805,203,233,245,1000,ppm\n"
    )
    assert outcome.column() == ["43.378", "43.378"]


def test_two_columns_of_one_form_are_a_question(screen):
    text = "Aniline point,Density (lab),Density (tank)\n58.5,795.5,700\n"
    assert screen(text).refused("Density (lab)", "Density (tank)", "--column density=")
    for choice in ("density=Density (lab)", "density=lab", "density=#2"):
        assert screen(text, "--column", choice).column() == ["43.312"]


def test_a_column_of_words_is_no_rival(screen):
    assert screen("aniline_point,density,Density check\n58.5,795.5,ok\n").column() == ["43.312"]


def test_a_named_column_still_heeds_its_header(screen):
    text = "Анилиновая точка;Плотность при 20 °С\n58,5;791,8\n"
    assert screen(text, "--column", "density=Плотность при 20 °С").column() == ["43.312"]


def test_a_density_without_a_temperature(screen):
    text = "Анилиновая точка;Плотность, кг/м3\n58,5;{}\n"
    assert screen(text.format("795,5")).refused("--density-at")
    assert screen(text.format("795,5"), "--density-at", "15").column() == ["43.312"]
    assert screen(text.format("791,8"), "--density-at", "20").column() == ["43.312"]


def test_a_missing_input_lists_headers_and_the_nearest(screen):
    assert screen(CLEAN.replace("density", "densty")).refused(
        "density", "perhaps “densty”", "“t90”"
    )
    assert "--column sulfur=sulfer" in screen(CLEAN.replace("sulfur", "sulfer")).err


def test_a_column_map_of_format_1(screen):
    stored = Path(__file__).parent.parent / "stored/format-1/columns.toml"
    assert screen("Журнал\nкод;АТ;П1;С1\nx;58,5;791,8;1200\n", "--column-map", stored).column() == [
        "43.298"
    ]


def test_what_was_understood(screen):
    lines = screen(IN_ROWS["units row"]).err.splitlines()
    assert any(
        "Сера мг/кг" in line and "mg/kg" in line and "to % by mass" in line for line in lines
    )


def test_an_unlisted_test_method_gets_a_notice(screen):
    assert "does not list" not in screen(IN_COLUMNS["passport"]).err
    assert (
        "ГОСТ 3900, which ASTM D3338 does not list"
        in screen(IN_COLUMNS["passport"].replace("33364", "3900")).err
    )
