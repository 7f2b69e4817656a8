"""Calculators in floating point, run by the programs that labs use."""

import json
import shutil
import subprocess

import openpyxl
import oracle
import pytest
from books import converted
from calculators import ANSWERS, A, B, cases, codes, formula, graded, inputs

from netheat._conformance.instructions import ROUNDING_LINES
from netheat._i18n import Translator

LINES = {name: Translator("en")(line) for name, line in ROUNDING_LINES.items()}
NAIVE = {"Python": "round(round(x, 9), p)", "JavaScript": "+(+x.toFixed(9)).toFixed(p)"}
needs_node = pytest.mark.skipif(not shutil.which("node"), reason="needs Node.js")

# These read the same in Python, in JavaScript and, with cells for names, in a spreadsheet.
SI = "(5528.73-92.6499*a+10.1601*t+0.314169*a*t)/d+0.0791707*a-0.00944893*t-0.000292178*a*t+35.9936"
INCH_POUND = "16.24*d-3.007*a+0.01714*d*t-0.2983*a*d+0.00053*a*d*t+17685"
PROCEDURE_A = "22.9596-0.0126587*a+26640.9/d+32.622*a/d-0.000066903*a*a-9217760/d/d"


def expressions(row):
    """The three answers in doubles, with R(x, p) for rounding."""
    x = {name: float(value) for name, value in inputs(row).items()}
    s, d = x.get("sulfur", 0), x.get("density") or x["api_gravity"]
    a = x.get("aniline_point", x.get("aromatics", x.get("aromatics_hplc", 0) * 25 / 26.5))
    points = [value for name, value in x.items() if name[0] in "tv"] or [0]
    numbers = {"a": a, "d": d, "t": sum(points) / len(points)}
    if formula(row) == B:
        low, left = min(d // 10 * 10, 880), min(a // 10 * 10, 70)
        one, two = (
            f"({c[0]}+({c[1]}-{c[0]})*(d-{low})/10)"
            for each in (left, left + 10)
            for c in [[float(oracle.printed_table()[at, each]) for at in (low, low + 10)]]
        )
        qp = f"{one}+({two}-{one})*(a-{left})/10"
    else:
        qp = PROCEDURE_A if formula(row) == A else SI if row["unit"] == "MJ/kg" else INCH_POUND
    qp = "(" + "".join(repr(numbers[sign]) if sign in numbers else sign for sign in qp) + ")"
    if row["method"] != "d3338":
        return [f"R({qp}-0.1163*{s},3)", f"R({qp},3)", f"R({qp}*{d}/1000,3)"]
    p, c = (3, 0.10166) if row["unit"] == "MJ/kg" else (0, 43.7)
    return [f"R(R({qp},{p})*(1-0.01*{s})+{c}*{s},{p})", f"R({qp},{p})"]


def run_in(language, line):
    program = "[" + ",".join("[" + ",".join(expressions(row)) + "]" for row in cases()) + "]"
    if language == "Python":
        results = eval(program, {"R": eval(f"lambda x, p: {line}")})
    else:
        script = f"const R = (x, p) => {line}; console.log(JSON.stringify({program}))"
        results = json.loads(subprocess.check_output(["node", "-"], input=script, text=True))
    return [
        row | dict(zip(ANSWERS, values, strict=False))
        for row, values in zip(cases(), results, strict=True)
    ]


@pytest.mark.parametrize("language", ["Python", pytest.param("JavaScript", marks=needs_node)])
def test_the_advised_line_mends_ties(cli, language):
    naive = run_in(language, NAIVE[language])
    assert graded(cli, naive)["conclusion"] == "pass"
    strict = graded(cli, naive, "--strict")
    assert "float-ties" in codes(strict)
    assert any(LINES[language] in cause["text"] for cause in strict["causes"])
    assert graded(cli, run_in(language, LINES[language]), "--strict")["conclusion"] == "pass"


def test_the_docs_have_the_same_lines():
    page = (oracle.ROOT / "docs/reference/conformance.md").read_text(encoding="utf-8")
    assert [line for line in LINES.values() if f"`{line}`" not in page] == []


def as_formula(expression):
    """R(x,p), innermost first, as the advised line."""
    while (start := expression.rfind("R(")) >= 0:
        comma = min(at for p in "03" if (at := expression.find(f",{p})", start)) >= 0)
        value, places = expression[start + 2 : comma], expression[comma + 1]
        line = LINES["Excel"][1:].replace("x", f"({value})").replace("p", places).replace(",", ";")
        expression = f"{expression[:start]}({line}){expression[comma + 3 :]}"
    return "=" + expression.replace(";", ",")


def test_a_workbook_recalculated_in_libreoffice(cli):
    cli("conformance", "export", "-o", "cases.xlsx", "--lang", "ru")
    book = openpyxl.load_workbook("cases.xlsx")
    first = [cell.value for cell in book.active[1]].index("answer") + 1
    for number, row in enumerate(cases(), 2):
        for column, expression in enumerate(expressions(row), first):
            book.active.cell(number, column, as_formula(expression))
    book.save("cases.xlsx")
    saved = converted("cases.xlsx", "xlsx", into="saved")
    outcome = cli("conformance", "grade", saved, "--strict", "--json")
    grade = json.loads(outcome.out)
    assert (grade["conclusion"], grade["right"]) == ("pass", len(cases()))
    assert grade["untested"] == ["Not attempted, and not validated: density at 20 °C."]
