"""The grader, on calculators written here with each fault planted."""

import csv
import json
import math
from fractions import Fraction as F
from pathlib import Path

import openpyxl
import oracle
import pytest

FIXED = ("id", "method", "unit", "answer")


def calculator(method, x, fault):
    x = {name: F(value) for name, value in x.items()}
    places, rule = (
        (0 if "api_gravity" in x else 3),
        "half-even" if "half-even" in fault else "half-up",
    )
    if "aromatics_hplc" in x and fault & {"hplc-missing", "hplc-rounded"}:
        x["aromatics"] = x.pop("aromatics_hplc") * (F("0.9434") if "hplc-rounded" in fault else 1)
    points = [name for name in x if name[:2] in ("t1", "t5", "t9")]
    if points and fault & {"mean-rounded", "mean-rounded-tenths"}:
        x |= dict.fromkeys(
            points, oracle.rounded(sum(map(x.get, points)) / 3, int("mean-rounded-tenths" in fault))
        )
    s = 0 if "sulfur-ignored" in fault else x.get("sulfur", 0)

    def rounded(value):
        if "float-ties" in fault and value * 10**places % 1 == F(1, 2) and value.numerator % 3:
            return F(math.floor(value * 10**places), 10**places)
        return oracle.rounded(value, places, rule)

    if method == "d3338":
        qp = oracle.d3338_unrounded(x)
        if "coefficient" in fault and places:  # 0.0791770 for 0.0791707
            qp += F("0.0000063") * (
                x["aromatics"] if "aromatics" in x else x["aromatics_hplc"] * 50 / 53
            )
        qp = qp if "first-rounding-skipped" in fault else rounded(qp)
        q = qp * (1 - s / 100) + F("0.10166" if places else "43.7") * s
        q = qp - F("0.1163" if places else "50") * s if "other-sulfur" in fault else q
    else:
        qp = oracle.d4529_unrounded(
            x, "B" if method == "d4529-b" and "other-procedure" not in fault else "A"
        )
        qp = rounded(qp) if "early-rounding" in fault else qp
        q = (
            qp * (1 - s / 100) + F("0.10166") * s
            if "other-sulfur" in fault
            else qp - F("0.1163") * s
        )
    return q if "not-rounded" in fault else rounded(q)


def answer(cli, fault=(), only=""):
    cli("conformance", "export", "-o", "cases.csv")
    with Path("cases.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        inputs = {name: value for name, value in row.items() if value and name not in FIXED}
        if row["id"].startswith(only):
            row["answer"] = float(calculator(row["method"], inputs, set(fault)))
    with Path("cases.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)


def graded(cli, *options):
    outcome = cli("conformance", "grade", "cases.csv", "--json", *options)
    return outcome.status, json.loads(outcome.out)


def test_a_correct_calculator(cli):
    answer(cli)
    status, grade = graded(cli)
    assert (status, grade["wrong"], grade["unanswered"], grade["causes"]) == (0, 0, 0, [])
    answer(cli, ["half-even"], only="d4529-b")
    status, grade = graded(cli, "--rounding", "half-even")
    assert (status, grade["wrong"]) == (0, 0)
    assert grade["unanswered"] > grade["right"] > 0


@pytest.mark.parametrize(
    "fault",
    [
        "first-rounding-skipped",
        "early-rounding",
        "mean-rounded",
        "mean-rounded-tenths",
        "hplc-missing",
        "hplc-rounded",
        "sulfur-ignored",
        "other-sulfur",
        "other-procedure",
        "half-even",
        "float-ties",
        "not-rounded",
        "coefficient",
        "hplc-missing first-rounding-skipped",
    ],
)
def test_each_fault_is_named(cli, fault):
    answer(cli, fault.split(), only="d3338-si" if fault == "float-ties" else "")
    status, grade = graded(cli)
    assert (status, {cause["code"] for cause in grade["causes"]}) == (1, set(fault.split()))
    assert fault != "coefficient" or "0.0791707" in grade["causes"][0]["text"]


def test_a_transposed_pair_of_digits_is_located(cli, monkeypatch):
    right = oracle.d4529_unrounded
    monkeypatch.setattr(oracle, "d4529_unrounded", lambda x, way: right(x, way) - 36 / x["density"])
    answer(cli, only="d4529-a")
    assert graded(cli)[1]["causes"][0]["text"].endswith("Check 26640.9 (perhaps typed as 26604.9).")


def test_a_workbook_in_russian(cli):
    cli("conformance", "export", "-o", "cases.xlsx", "--lang", "ru")
    assert cli("conformance", "grade", "cases.xlsx").refused("no answers")
    book = openpyxl.load_workbook("cases.xlsx")
    last = book.active.max_column
    assert (book.active["A2"].value, book.active["C2"].value) == ("d3338-example-si", 12.5)
    for row, value in ((2, "43,411"), (3, 43.378000000000014), (4, "#VALUE!")):
        book.active.cell(row, last, value)
    book.save("cases.xlsx")
    outcome = cli("conformance", "grade", "cases.xlsx", "--lang", "ru")
    assert outcome.status == 1
    assert "Верно: 2. Неверно: 1." in outcome.out


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("d3338-exampel-si,805,43.411", "did you mean"),
        ("d3338-example-si,806,43.411", "export the cases again"),
        ("d3338-example-si,805,1\n" * 2, "twice"),
    ],
)
def test_altered_cases_are_refused(cli, rows, words):
    Path("cases.csv").write_text("id,density,answer\n" + rows)
    assert cli("conformance", "grade", "cases.csv").refused("line", words)


def test_cases_exported_in_format_1(cli):
    stored = Path(__file__).parent.parent / "stored/format-1/cases.csv"
    grade = json.loads(cli("conformance", "grade", stored, "--json").out)
    assert (grade["right"], grade["wrong"]) == (len(stored.read_text().splitlines()) - 1, 0)
