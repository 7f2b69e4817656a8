"""What passes, what is incomplete, and what is refused."""

import hashlib
import json
import re
from fractions import Fraction as F
from itertools import combinations
from pathlib import Path

import docx
import openpyxl
import pytest
from calculators import (
    ANSWERS,
    CORRECTED,
    IP,
    SI,
    STORED,
    VARIANTS,
    A,
    B,
    Calculator,
    answered,
    cases,
    codes,
    graded,
    save,
)

RIGHT = Calculator()


def test_the_export_is_the_frozen_suite(cli):
    cli("conformance", "export", "-o", "cases.csv")
    now, then = Path("cases.csv"), STORED / "cases-3/cases.csv"
    assert now.read_text(encoding="utf-8") == then.read_text(encoding="utf-8")
    # What is new comes last, so that formulas written for an earlier suite still point rightly.
    for old, new in zip(cases(), cases(stored="cases-3"), strict=False):
        assert [*(old | {"suite": "3"}).items(), ("density_20", "")] == list(new.items())
    first = {row["id"]: row | {"answer": ""} for row in cases(stored="format-1")}
    assert (
        sum(first[row["id"]].items() <= row.items() for row in cases() if row["id"] in first) == 88
    )


def test_a_right_calculator(cli):
    grade = graded(cli, answered(RIGHT, columns=ANSWERS), "--strict")
    assert (grade["conclusion"], grade["right"], grade["unanswered"]) == ("pass", len(cases()), 0)
    assert grade["causes"] == grade["variants"] == grade["untested"] == grade["missing"] == []


def test_the_scope_is_the_formulas_attempted(cli):
    grade = graded(cli, answered(RIGHT, A) + cases(SI))
    assert (grade["conclusion"], grade["scope"]) == ("pass", ["d4529-a"])
    assert grade["unanswered"] == len(cases(SI, IP, B))
    assert [text.split(":")[0] for text in grade["untested"]] == [
        "Not attempted, and not validated",
        "The sulfur-free value is not validated for",
        "The volumetric value, which ST RK ASTM D 4529 requires, is not validated for",
    ]


@pytest.mark.parametrize("stored", ["format-1", "format-2"])
def test_absent_rows_are_counted_and_named(cli, stored):
    rows = answered(Calculator("sulfur-ignored"), SI, stored=stored)
    kept = [row for row in rows if not F(row["sulfur"] or 0)]
    grade = graded(cli, kept)
    assert (grade["conclusion"], grade["wrong"]) == ("incomplete", 0)
    assert grade["missing"] == [row["id"] for row in rows if row not in kept]
    assert "d3338-si-sulfur-050" in cli("conformance", "grade", "cases.csv").out
    assert graded(cli, rows[:1])["conclusion"] == "incomplete"


def test_the_suite_shows_without_its_column(cli):
    rows = answered(RIGHT, A)[:-1]
    grade = graded(cli, [{key: row[key] for key in ("id", "answer")} for row in rows])
    assert (grade["suite"], grade["conclusion"]) == (2, "incomplete")


def test_a_lab_may_declare_that_it_never_uses_hplc(cli):
    rows = answered(Calculator("hplc-missing"), SI)
    assert graded(cli, rows)["conclusion"] == "fail"
    assert graded(cli, rows, "--no-hplc")["conclusion"] == "pass"
    rows = [row for row in rows if not row["aromatics_hplc"]]
    assert graded(cli, rows)["conclusion"] == "incomplete"
    assert "--no-hplc" in cli("conformance", "grade", "cases.csv").out
    assert "never uses aromatics by HPLC" in " ".join(graded(cli, rows, "--no-hplc")["untested"])
    assert graded(cli, rows[1:], "--no-hplc")["conclusion"] == "incomplete"


@pytest.mark.parametrize("column", ANSWERS[1:])
def test_optional_answers_are_graded(cli, column):
    rows = answered(RIGHT, A, columns=ANSWERS)
    rows[0][column] += 0.001
    (wrong,) = graded(cli, rows)["wrong_answers"]
    assert (wrong["output"], wrong["difference"]) == (column.removeprefix("answer_"), "0.001")
    assert wrong["inputs"] == {"aniline_point": "58.5", "density": "795.5", "sulfur": "0.12"}
    rows[0][column] = ""
    assert graded(cli, rows)["missing"] == [rows[0]["id"]]


@pytest.mark.parametrize(
    ("variant", "formula"), [(name, each) for name in VARIANTS for each in VARIANTS[name]]
)
def test_a_variant_is_declared_and_fails_a_strict_check(cli, variant, formula):
    rows, exact = answered(Calculator(variant), formula), answered(RIGHT, formula)
    grade = graded(cli, rows)
    assert (grade["conclusion"], codes(grade, "variants")) == ("pass", {variant})
    seen = max(
        abs(F(str(a["answer"])) - F(str(b["answer"]))) for a, b in zip(rows, exact, strict=True)
    )
    assert seen <= F(grade["variants"][0]["largest_effect"]) <= 2 * seen
    grade = graded(cli, rows, "--strict")
    assert (grade["conclusion"], codes(grade)) == ("fail", {variant})


@pytest.mark.parametrize("formula", [SI, IP, A, B])
def test_variants_pass_in_any_combination(cli, formula):
    names = [name for name in VARIANTS if formula in VARIANTS[name]]
    for habits in (each for size in (2, 3, 4) for each in combinations(names, size)):
        rows = answered(Calculator(" ".join(habits)), formula, columns=ANSWERS)
        grade, ties = graded(cli, rows), {"half-even", "float-ties"}
        assert grade["conclusion"] == "pass", habits
        assert codes(grade, "variants") - ties == set(habits) - ties


def test_misprints_may_be_corrected_one_by_one(cli):
    grade = graded(cli, answered(Calculator(typed={(860, 80): CORRECTED[860, 80]}), B))
    assert grade["conclusion"] == "pass"
    assert grade["variants"][0]["text"].endswith(
        "(860 / 80). Largest effect on these cases: 0.003 MJ/kg."
    )


def test_a_variant_holds_for_every_case_or_for_none(cli):
    exact, rounding = answered(RIGHT, SI), answered(Calculator("inputs-rounded"), SI)
    *_, last = (at for at, row in enumerate(exact) if row != rounding[at] and "sulfur" in row["id"])
    exact[last] = rounding[last]
    grade = graded(cli, exact)
    assert [each["id"] for each in grade["wrong_answers"]] == [exact[last]["id"]]
    assert (grade["variants"], codes(grade)) == ([], {"variant-in-part"})


def test_an_answer_as_expected_is_never_listed_as_wrong(cli):
    calculator = Calculator("inputs-rounded", {"26640.9": "26640.6"})
    grade = graded(cli, answered(calculator, A, columns=ANSWERS))
    assert grade["conclusion"] == "fail"
    assert all(F(each["difference"]) for each in grade["wrong_answers"])


def test_the_stated_rule_for_ties_is_no_variant(cli):
    rows = answered(Calculator("half-even"), SI)
    assert graded(cli, rows, "--rounding", "half-even", "--strict")["conclusion"] == "pass"
    grade = graded(cli, answered(RIGHT, SI), "--rounding", "half-even", "--strict")
    assert codes(grade) == {"half-up"}


def test_inputs_may_be_retyped_at_the_stated_precision(cli):
    calculator = Calculator("inputs-rounded")
    rows = [
        row | {name: float(value) for name, value in calculator.entered(row).items()}
        for row in answered(calculator, A)
    ]
    assert codes(graded(cli, rows), "variants") == {"inputs-rounded"}


@pytest.mark.parametrize(
    ("text", "conclusion"),
    [("18,663", "pass"), ("18 663", "pass"), ("18.663", "fail"), ("18663 kJ/kg", "fail")],
)
def test_thousands_in_btu(cli, text, conclusion):
    rows = answered(RIGHT, IP)
    rows[0]["answer"] = text
    assert graded(cli, rows)["conclusion"] == conclusion


def test_a_workbook_in_russian(cli):
    cli("conformance", "export", "-o", "cases.xlsx", "--lang", "ru")
    assert cli("conformance", "grade", "cases.xlsx").refused("no answers")
    book = openpyxl.load_workbook("cases.xlsx")
    header = [cell.value for cell in book.active[1]]
    units = {row[0]: row[2] for row in book["Инструкция"].values}
    assert (set(header) - set(units), units["density"]) == (set(), "кг/м³")
    assert (book.active["A2"].value, book.active["C2"].value) == ("d3338-example-si", 12.5)
    for row, value in ((2, "43,411"), (3, 43.378000000000014), (4, "#VALUE!")):
        book.active.cell(row, header.index("answer") + 1, value)
    book.save("cases.xlsx")
    outcome = cli("conformance", "grade", "cases.xlsx", "--lang", "ru")
    assert outcome.status == 1
    assert "Верно: 2. Неверно: 1." in outcome.out
    assert "не числа" in outcome.out


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("d3338-exampel-si,805,43.411,2", "did you mean"),
        ("d3338-example-si,806,43.411,2", "export the cases again"),
        ("d3338-example-si,805,1,2\n" * 2, "twice"),
        ("d3338-example-si,805,=B2,2", "recalculate"),
        ("d3338-example-si,805,43.411,4", "later release"),
    ],
)
def test_altered_cases_are_refused(cli, rows, words):
    Path("cases.csv").write_text("id,density,answer,suite\n" + rows, encoding="utf-8")
    assert cli("conformance", "grade", "cases.csv").refused("line", words)


def test_cases_exported_in_format_1(cli):
    grade = graded(cli, cases(stored="format-1"), "--strict")
    assert (grade["conclusion"], grade["suite"], grade["right"]) == ("pass", 1, 88)
    assert "leaves 144 of the 175 cells" in grade["untested"][-1]


def test_the_record(cli):
    rows = answered(Calculator("inputs-rounded"), A)
    rows[1]["answer"] = "#1+1 <b>"
    Path("sheet.xlsx").write_bytes(b"abc")
    named = ["--calculator", "Sheet 2.1", "--calculator-file", "sheet.xlsx"]
    grade = graded(cli, rows, *named, "-o", "record.docx")
    record = docx.Document("record.docx")
    text = " ".join(record.element.xpath("//w:t/text()")).replace("\u200b", "")
    digest = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"  # FIPS 180
    assert grade["answers_sha256"] == hashlib.sha256(Path("cases.csv").read_bytes()).hexdigest()
    for words in (
        "Sheet 2.1",
        digest,
        grade["answers_sha256"],
        "Conclusion: fail",
        "Largest effect",
    ):
        assert words in text
    assert "ST RK ASTM D 4529-2011" not in text.replace("\u00a0", " ")  # it needs the volumetric
    lines = [[cell.text for cell in row.cells] for table in record.tables for row in table.rows]
    assert {row["id"] for row in rows} <= {line[0] for line in lines}
    assert ["d4529-a-ordinary", "58.5", "795.5", "0.12", "43.298", "43.298", "Right"] in lines
    assert ["43.438", "#1+1 <b>", "Wrong"] in [line[-3:] for line in lines]


def words_of(path):
    text = " ".join(docx.Document(path).element.xpath("//w:t/text()"))
    return re.sub("[\u200b\u2060]", "", text).replace("\xa0", " ")


def test_a_record_leads_with_its_conclusion_and_ends_with_the_misprints(cli):
    build = json.loads(cli("conformance", "run", "-o", "record.docx", "--json").out)["build"]
    text = words_of("record.docx")
    order = ["matches every edition", build, "What was tested", "43.411015", "Annex", "92.8136"]
    assert sorted(order, key=text.index) == order


def test_a_comparison_of_editions_as_a_document(cli):
    names = "gost-34240-2017", "st-rk-astm-d4529-2011"
    assert cli("conformance", "diff", *names, "-o", "d.docx", "--date", "2026-03-05").status == 0
    for words in ("Largest effect on a result: 0", "D7566", "2026-03-05", "92.8136"):
        assert words in words_of("d.docx")


def test_the_record_replaces_no_input(cli):
    Path("manual.pdf").write_bytes(b"abc")
    arguments = ["conformance", "grade", save(answered(RIGHT, A)), "--calculator-file"]
    assert cli(*arguments, "manual.pdf", "-o", "manual.pdf").status == 2
    assert Path("manual.pdf").read_bytes() == b"abc"
    assert cli(*arguments, "absent.xlsx").refused("absent.xlsx")
