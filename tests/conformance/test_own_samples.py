import json
import random
from pathlib import Path

import docx
import pytest
from calculators import Calculator, codes, graded
from given import HEADER, ROW


def samples(habits, count=60, density="density", method="d3338", **typed):
    rng, calculator, rows = random.Random(1), Calculator(habits, typed), []
    spans = {"aromatics": (8, 25), "t10": (150, 190), "t50": (191, 225), "t90": (226, 275)}
    spans = (spans if method == "d3338" else {"aniline_point": (50, 70)}) | {density: (775, 830)}
    for number in range(count):
        row = {
            name: f"{rng.uniform(*span):.{name[0] != 't':d}f}" for name, span in spans.items()
        } | {"sulfur": f"{rng.uniform(0.01, 0.25):.2f}"}
        answer = calculator(row | {"method": method, "unit": "MJ/kg"})["answer"]
        rows.append({"sample": f"K-{number}", **row, "answer": float(answer)})
    return rows


def test_right_answers_pass_and_say_what_they_did_not_reach(cli):
    grade = graded(cli, samples(""), "--own", "--strict")
    assert (grade["conclusion"], grade["right"], grade["scope"]) == ("pass", 60, ["d3338-si"])
    conclusion = cli("conformance", "grade", "cases.csv", "--own").out.splitlines()[-1]
    for words in ("pass", "did not reach", "Btu/lb", "procedure B", "HPLC", "20 °C"):
        assert words in conclusion
    assert "sulfur" not in conclusion


@pytest.mark.parametrize(
    ("habit", "options"),
    [
        ("first-rounding-skipped", {"count": 700}),
        ("sulfur-ignored", {}),
        ("t50-for-mean", {"density": "density_20"}),
        ("not-converted", {"density": "density_20"}),
        ("density-not-rounded", {"density": "density_20"}),
        ("other-density-table", {"density": "density_20"}),
        ("other-procedure", {"method": "d4529"}),
    ],
)
def test_causes_are_named(cli, habit, options):
    grade = graded(cli, samples(habit, **options), "--own")
    assert (grade["conclusion"], codes(grade)) == ("fail", {habit})


def test_an_error_within_reproducibility_fails(cli):
    grade = graded(cli, samples("", **{"35.9936": "35.9536"}), "--own")
    assert (grade["wrong"], codes(grade)) == (60, {"coefficient"})
    assert {each["difference"] for each in grade["wrong_answers"]} <= {"-0.039", "-0.040"}


def test_a_journal_in_russian(cli):
    Path("in.csv").write_text(
        "Журнал\n№ пробы;Анилиновая точка, °F;Плотность при 20 °С;Сера, мг/кг;Наш итог\n"
        "7;137,3;791,8;1200;43,298\n7;137,4;791,8;1200;43,1\n",
        encoding="cp1251",
    )
    assert cli("conformance", "grade", "in.csv", "--own").refused("no column “answer”", "--answer")
    arguments = ["--own", "--answer", "Наш итог", "--json", "-o", "record.docx"]
    grade = json.loads(cli("conformance", "grade", "in.csv", *arguments).out)
    assert (grade["right"], [each["id"] for each in grade["wrong_answers"]]) == (1, ["#2 7"])
    cells = [cell.text for table in docx.Document("record.docx").tables for cell in table._cells]
    assert {"58.56…", "791.8 → 795.5"} <= set(cells)


@pytest.mark.parametrize(
    ("row", "conclusion"),
    [
        ("B,12.5,8050,203,233,245,0.10,43.378", "incomplete"),
        ("B,12.5,8050,203,233,245,0.10,", "pass"),
        ("B,12.5,805.0,203,233,245,0.10,", "incomplete"),
        ("B,12.5,805.0,203,233,245,0.10,#VALUE!", "fail"),
    ],
)
def test_no_row_is_passed_over(cli, row, conclusion):
    text = f"{HEADER.strip()},answer\n{ROW.strip()},43.378\n{row}\n"
    Path("in.csv").write_text(text, encoding="utf-8")
    outcome = cli("conformance", "grade", "in.csv", "--own", "--json")
    assert json.loads(outcome.out)["conclusion"] == conclusion
