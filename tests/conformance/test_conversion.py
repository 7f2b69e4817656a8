"""The cases for density at 20 °C, which are a scope of their own."""

import json

import pytest
from calculators import SI, A, B, Calculator, answered, codes, graded

from netheat._methods import density


def rows(habits, *formulas):
    return answered(Calculator(habits), *formulas, stored="cases-3")


def test_a_right_conversion(cli):
    grade = graded(cli, rows(""), "--strict")
    assert (grade["conclusion"], grade["suite"], grade["unanswered"]) == ("pass", 3, 0)
    assert "d3338-si-density-20" in grade["scope"]
    assert graded(cli, rows("density-not-rounded"), "--strict")["conclusion"] == "pass"


def test_a_lab_with_another_table_leaves_them_empty(cli):
    grade = graded(cli, [row for row in rows("", SI) if not row["density_20"]])
    assert (grade["conclusion"], grade["scope"]) == ("pass", ["d3338-si"])
    assert "density at 20 °C" in grade["untested"][0]


@pytest.mark.parametrize("formula", [SI, A, B])
@pytest.mark.parametrize(
    ("habit", "cause"),
    [
        ("not-converted", "not-converted"),
        ("converted-backwards", "converted-backwards"),
        ("other-density-table", "other-density-table"),
        ("one-correction", "other-density-table"),
    ],
)
def test_a_wrong_conversion_is_named(cli, formula, habit, cause):
    grade = graded(cli, [row for row in rows(habit, formula) if row["density_20"]])
    assert (grade["conclusion"], codes(grade)) == ("fail", {cause})


def test_run_checks_the_conversion(cli, monkeypatch):
    outcome = cli("conformance", "run", "--edition", "gost-34194-2017", "--json")
    assert (outcome.status, json.loads(outcome.out)["density_20"]["passed"]) == (0, 10)
    first, *others = density.TABLE_54B
    monkeypatch.setattr(density, "TABLE_54B", [first._replace(k0=364.4228), *others])
    outcome = cli("conformance", "run", "--edition", "gost-34194-2017")
    assert outcome.status == 1
    assert "d3338-si-density-20-755" in outcome.out
