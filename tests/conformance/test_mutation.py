"""No slip of one digit, in any coefficient or cell, passes under any permitted variant."""

from fractions import Fraction as F
from functools import cache

import oracle
import pytest
from calculators import CONSTANTS, CORRECTED, IP, SI, B, Calculator, cases

from netheat._conformance import calculator as model
from netheat._conformance.cases import suite
from netheat._conformance.fit import Answer, fitted, variant_sets

EVERY_VARIANT = "hplc-rounded mean-rounded-tenths inputs-rounded misprints-corrected float-ties"


def slips(text):
    """Each digit changed to each other one, and swapped with its neighbour."""
    digits = [at for at, sign in enumerate(text) if sign != "."]
    changed = {f"{text[:at]}{digit}{text[at + 1 :]}" for at in digits for digit in range(10)}
    swapped = {text[:at] + text[at + 1 : at + 2] + text[at] + text[at + 2 :] for at in digits}
    return sorted(each for each in changed | swapped if F(each) != F(text))


@cache
def sets_for(scope):
    return variant_sets([Answer(case, {}) for case in suite().values() if case.scope == scope])


def passes(calculator, rows):
    """The grader's own test for a pass. It stops at the first answer that nothing excuses."""
    answers = (Answer(suite()[row["id"]], {"net_heat": calculator(row)["answer"]}) for row in rows)
    sets = sets_for(suite()[rows[0]["id"]].scope)
    return fitted(answers, model.Calculator("float-ties"), sets) is not None


@pytest.mark.parametrize("habits", ["", EVERY_VARIANT], ids=["exact", "variants"])
@pytest.mark.parametrize("formula", CONSTANTS)
def test_every_slip_in_a_coefficient_is_caught(formula, habits):
    rows, constants = cases(formula), CONSTANTS[formula].split()
    rows.sort(key=lambda row: "closest" not in row["id"])
    if formula in (SI, IP):
        constants += ["0.01", *(["0.9434"] if habits else ["25", "26.5"])]
    assert passes(Calculator(habits), rows)
    typos = [{constant: slip} for constant in constants for slip in slips(constant)]
    assert [each for each in typos if passes(Calculator(habits, each), rows)] == []


@pytest.mark.parametrize("density", range(650, 891, 10))
def test_every_slip_in_a_cell_is_caught(density):
    assert passes(Calculator(), cases(B)[density // 10 % 5 :: 5])
    for aniline_point in range(20, 81, 10):
        node = density, aniline_point
        rows = sorted(cases(B), key=lambda row: distance(row, *node))  # the telling ones first
        right = [oracle.printed_table()[node], *([F(CORRECTED[node])] if node in CORRECTED else [])]
        mistyped = {F(slip) for each in right for slip in slips(f"{float(each):.4f}")}
        assert [x for x in mistyped - set(right) if passes(Calculator("", {node: x}), rows)] == []
        # The least errors are the ones that a variant might hide.
        least = {each + F(count, 10000) for each in right for count in (-10, -1, 1, 10)}
        for habits in ("half-even", EVERY_VARIANT):
            assert [x for x in least if passes(Calculator(habits, {node: x}), rows)] == []


def distance(row, density, aniline_point):
    return max(
        abs(float(row["density"]) - density), abs(float(row["aniline_point"]) - aniline_point)
    )
