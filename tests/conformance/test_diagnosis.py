"""The grader names what is wrong, on calculators with each fault planted."""

from fractions import Fraction as F

import oracle
import pytest
from calculators import ANSWERS, IP, SI, A, B, Calculator, answered, codes, graded

MISTAKES = {
    "first-rounding-skipped": (SI, IP),
    "early-rounding": (A, B),
    "mean-rounded": (SI, IP),
    "t50-for-mean": (SI, IP),
    "hplc-missing": (SI, IP),
    "hplc-product-rounded": (SI, IP),
    "sulfur-ignored": (SI, IP, A, B),
    "sulfur-as-fraction": (SI, IP, A, B),
    "sulfur-times-100": (SI, A),
    "other-sulfur": (SI, IP, A, B),
    "density-in-g-cm3": (SI, A),
    "density-at-20": (SI, A, B),
    "density-to-20": (SI, A, B),
    "other-procedure": (A, B),
    "no-interpolation": (B,),
    "truncated": (SI, IP, A, B),
    "more-places": (SI, IP, A),
    "fewer-places": (SI, IP, B),
    "not-rounded": (SI, IP, A, B),
    "hplc-missing first-rounding-skipped": (SI,),
    "t50-for-mean sulfur-ignored truncated": (SI,),
}
CODES = {
    "sulfur-times-100": "sulfur-as-fraction",
    "density-to-20": "density-at-20",
    "more-places": "places",
    "fewer-places": "places",
}
EVERY_VARIANT = "hplc-rounded mean-rounded-tenths inputs-rounded misprints-corrected float-ties"


@pytest.mark.parametrize(
    ("habits", "formula"), [(name, each) for name in MISTAKES for each in MISTAKES[name]]
)
def test_each_mistake_is_named(cli, habits, formula):
    for variants in ("", EVERY_VARIANT)[: 1 + (formula != B)]:
        grade = graded(cli, answered(Calculator(f"{habits} {variants}"), formula))
        assert grade["conclusion"] == "fail"
        assert codes(grade) == {CODES.get(name, name) for name in habits.split()}
        assert codes(grade, "variants") - {"half-even"} <= set(variants.split())


@pytest.mark.parametrize(
    ("formula", "factor", "places", "unit"),
    [
        (SI, 1000, 0, "kJ/kg"),
        (A, 1000 / 4.1868, 0, "kcal/kg"),
        (A, 1000 / 2.326, 1, "Btu/lb"),
        (IP, 0.002326, 3, "MJ/kg"),
    ],
)
def test_another_unit(cli, formula, factor, places, unit):
    rows = answered(Calculator(), formula)
    grade = graded(cli, [row | {"answer": round(row["answer"] * factor, places)} for row in rows])
    assert [(x["code"], x["text"].split()[-1]) for x in grade["causes"]] == [("unit", f"{unit}.")]


def test_a_mistake_in_the_volumetric_value_alone(cli):
    (cause,) = graded(cli, answered(Calculator("volumetric-corrected"), A, columns=ANSWERS))[
        "causes"
    ]
    assert (cause["output"], cause["code"]) == ("volumetric", "volumetric-corrected")


@pytest.mark.parametrize(
    ("formula", "habits", "right", "typed"),
    [
        (SI, "", "0.0791707", "0.0791770"),
        (SI, "first-rounding-skipped", "92.6499", "92.6949"),
        (SI, "hplc-missing", "0.10166", "0.1166"),
        (SI, "", "0.9434", "0.943"),
        (IP, "t50-for-mean", "0.2983", "0.2938"),
        (A, "", "26640.9", "26604.9"),
        (A, "sulfur-ignored", "9217760", "9217670"),
        (B, "early-rounding", "0.1163", "0.1136"),
    ],
)
def test_a_typo_is_located_beside_a_mistake(cli, formula, habits, right, typed):
    grade = graded(cli, answered(Calculator(f"{habits} {EVERY_VARIANT}", {right: typed}), formula))
    assert codes(grade) == {"coefficient", *habits.split()}
    assert f"{right} (perhaps typed as" in grade["causes"][-1]["text"]


def cells(grade):
    return [tuple(cell.values()) for cause in grade["causes"] for cell in cause["cells"]]


@pytest.mark.parametrize(
    ("node", "error", "habits"),
    [
        ((650, 20), "0.001", ""),
        ((650, 50), "-0.001", ""),
        ((800, 70), "-0.001", "half-even"),
        ((720, 60), "-0.001", ""),
        ((890, 80), "0.0001", EVERY_VARIANT),
        ((760, 50), "-1", "early-rounding"),
        ((810, 30), "0.027", "sulfur-ignored"),
    ],
)
def test_a_wrong_cell_is_named(cli, node, error, habits):
    calculator = Calculator(habits, {node: oracle.printed_table()[node] + F(error)})
    grade = graded(cli, answered(calculator, B))
    assert (cells(grade), codes(grade) - set(habits.split())) == ([node], {"cell"})
    assert "density {} kg/m³, aniline point {} °C".format(*node) in grade["causes"][-1]["text"]


def test_a_slip_too_small_for_its_node_is_among_the_suspects(cli):
    grade = graded(cli, answered(Calculator(typed={(770, 40): "43.0924"}), B))
    assert (770, 40) in cells(grade)
    assert len(cells(grade)) <= 4


def test_a_wrong_cell_is_named_beside_a_fault_that_is_not(cli):
    grade = graded(cli, answered(Calculator(typed={(770, 40): "43.0924", (700, 20): "42.5884"}), B))
    assert (cells(grade), codes(grade)) == ([(700, 20)], {"cell", "unknown"})


def test_a_table_copied_from_the_faulty_scan(cli):
    scan = {(670, 30): "42.2087", (740, 60): "42.7725", (810, 70): "43.4056"}
    scan |= {(870, 40): "43.2895", (870, 70): "92.8136"}
    assert cells(graded(cli, answered(Calculator(typed=scan), B))) == sorted(scan)


def test_a_wrong_cell_is_named_in_the_first_suite_too(cli):
    rows = answered(Calculator(typed={(800, 70): "43.4895"}), B, stored="format-1")
    assert cells(graded(cli, rows)) == [(800, 70)]


@pytest.mark.parametrize("formula", [SI, B])
def test_no_cause_is_invented(cli, formula):
    rows = answered(Calculator(), formula)
    noisy = [row | {"answer": row["answer"] + at % 7 / 1000} for at, row in enumerate(rows)]
    assert codes(graded(cli, noisy)) == {"unknown"}
