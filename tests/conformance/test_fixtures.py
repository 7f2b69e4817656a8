import json
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction as F

import calculators
import jsonschema
import oracle
import pytest

from netheat._conformance.cases import cases_of, suite
from netheat._conformance.diff import compare
from netheat._conformance.mistakes import MISTAKES
from netheat._conformance.run import run_edition, skipped
from netheat._methods import evaluate, reference
from netheat._methods.constants import FORMULAS
from netheat._methods.editions import Printed, editions
from netheat._methods.models import build_model

DATA = oracle.ROOT / "conformance"
SCHEMA = json.loads((DATA / "schema.json").read_text(encoding="utf-8"))
CASES = suite()
ST_RK, GOST = editions()["st-rk-astm-d4529-2011"], editions()["gost-34194-2017"]


@pytest.mark.parametrize(
    "path", sorted(DATA.glob("*/*.json")), ids=lambda path: f"{path.parent.name}/{path.name}"
)
def test_schema(path):
    content = json.loads(
        path.read_text(encoding="utf-8"), parse_int=pytest.fail, parse_float=pytest.fail
    )
    jsonschema.validate(content, SCHEMA)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(content | {"extra": "key"}, SCHEMA)


MISPRINTS = {
    "gost-34194-2017": 3,
    "gost-34194-2017-first": 3,
    "astm-d3338-09r14": 2,
    "gost-34240-2017": 9,
    "astm-d4529-17": 4,
    "st-rk-astm-d4529-2011": 3,
    "astm-d4529-01r06": 3,
}


@pytest.mark.parametrize("name", MISPRINTS)
def test_every_edition(every_path, name):
    checks = run_edition(editions()[name])
    assert [check for check in checks if check.status == "failed"] == []
    assert sum(check.status == "misprint" for check in checks) == MISPRINTS[name]
    assert len({check.id for check in checks}) == len(checks)
    assert ("adopted" in {check.origin for check in checks}) == name.startswith("astm")


def test_cases_follow_from_independent_arithmetic():
    for case in CASES.values():
        for rounding, expected in (("half-up", case.expected), ("half-even", case.half_even)):
            derived = oracle.results(case.method, case.inputs, rounding)
            stated = {name: F(expected[name]) for name in derived if name in expected}
            if case.id == "d3338-example-inch-pound-products":  # the standard prints one result
                del derived["sulfur_free"]
            assert stated == derived, case.id
        if case.converted:
            assert F(case.expected["density"]) == oracle.exact(case.inputs)["density"]


def test_cases_catch_what_they_say():
    for row in calculators.cases(stored="cases-3"):
        case, right = CASES[row["id"]], calculators.Calculator()(row)["answer"]
        for habit in set(case.catches) & {*MISTAKES, "hplc-rounded", "mean-rounded-tenths"}:
            assert calculators.Calculator(habit)(row)["answer"] != right, case.id
        if {"ties", "float-ties"} & set(case.catches):
            steps = ("sulfur_free", "net_heat")
            assert 0 in (oracle.tie_distance(case.method, case.inputs, x) for x in steps), case.id


def failures(edition):
    return {check.id for check in run_edition(edition) if check.status == "failed"}


@pytest.mark.parametrize("step", [-1, 1])
@pytest.mark.parametrize(
    ("key", "term"),
    [(key, term) for key in ("si", "inch-pound", "A") for term in FORMULAS[key].coefficients],
)
def test_a_last_digit_changed_in_the_kernel_is_caught(monkeypatch, key, term, step):
    formula = FORMULAS[key]
    value = formula.coefficients[term]
    changed = {
        **formula.coefficients,
        term: value + Decimal(step).scaleb(value.as_tuple().exponent),
    }
    monkeypatch.setitem(evaluate.MODELS, key, build_model(replace(formula, coefficients=changed)))
    edition = ST_RK if key == "A" else GOST
    files = [name for name in edition.case_files if name.endswith("coefficients.json")]
    assert failures(replace(edition, cells={}, case_files=files)) & CASES.keys()


def test_any_cell_changed_in_the_kernel_is_caught(monkeypatch):
    for node, cell in FORMULAS["B"].cells.items():
        cells = {**FORMULAS["B"].cells, node: cell + Decimal("0.0001")}
        monkeypatch.setitem(evaluate.MODELS, "B", build_model(replace(FORMULAS["B"], cells=cells)))
        assert failures(replace(ST_RK, case_files=[], cells={node: ST_RK.cells[node]})) == {
            "d4529-cell-{}-{}".format(*node)
        }


def test_a_misprint_that_stops_differing_is_a_failure():
    cell = replace(ST_RK.cells[720, 60], value="43.8978")
    *_, check = run_edition(replace(ST_RK, case_files=[], cells={(720, 60): cell}))
    assert ("A", "≠ 43.8978", "43.8978") in check.mismatches


def test_an_unexpected_nan_is_a_failure(monkeypatch, cli):
    narrow = replace(
        FORMULAS["B"],
        fitted=(FORMULAS["B"].fitted[0], FORMULAS["B"].fitted[1]._replace(high=Decimal(880))),
    )
    monkeypatch.setitem(evaluate.MODELS, "B", build_model(narrow))
    outcome = cli("conformance", "run", "--edition", ST_RK.id, "--json")
    failed = {
        case["id"]: case
        for case in json.loads(outcome.out)["editions"][0]["cases"]
        if case["status"] == "failed"
    }
    assert outcome.status == 1
    assert failed["d4529-cell-890-20"]["mismatches"] == [
        {"name": "B", "expected": "41.7092", "found": None}
    ]


@pytest.mark.parametrize("edition", editions().values(), ids=editions())
def test_every_printed_constant_is_checked_or_named(cli, edition):
    printed = {f"{group}/{name}" for group, values in edition.printed.items() for name in values}
    checked = {check.id for check in run_edition(replace(edition, case_files=[], cells={}))}
    assert printed - checked == set(skipped(edition))
    assert len(skipped(edition)) == (4 if edition.method == "d3338" else 1)


def test_skipped_constants_are_shown(cli):
    assert "ranges-table-1/si_mean" in cli("conformance", "run", "--edition", GOST.id).out


def test_the_hplc_fraction_is_held_exactly(monkeypatch):
    monkeypatch.setitem(
        FORMULAS, "si-hplc", replace(FORMULAS["si-hplc"], aromatics_factor=F("0.9434"))
    )
    assert failures(replace(GOST, case_files=[])) == {
        "coefficients-hplc/numerator",
        "coefficients-hplc/denominator",
    }


def test_the_printed_products_are_held_against_the_reference(monkeypatch):
    def with_a_fault(formula, point):
        return reference.terms(formula, point) | {"A*G*V": F(1)}

    monkeypatch.setattr("netheat._conformance.run.terms", with_a_fault)
    assert failures(GOST) == {"d3338-example-inch-pound-products"}


def test_our_own_rule_cites_no_clause():
    (case,) = (case for case in cases_of(GOST) if case.id == "d3338-si-out-of-order")
    assert (case.origin, case.clause) == ("netheat", "-")


def test_astm_editions_inherit_less_the_adoptions_own_faults():
    assert editions()["astm-d4529-17"].cells[870, 70] == Printed("42.8138", "6.1.2")
    assert editions()["astm-d3338-09r14"].printed["ranges-result"]["si_low"].value == "40.19"
    assert len(cases_of(editions()["astm-d3338-09r14"])) == len(cases_of(GOST))


def test_diff(cli):
    report = json.loads(cli("conformance", "diff", "gost-34240-2017", ST_RK.id, "--json").out)
    assert (report["largest_effect"], len(report["unconfirmed"])) == ({"size": "0"}, 5)
    assert {"topic": "methods", "item": "sulfur", "first": "ASTM D7039", "second": None} in report[
        "differences"
    ]
    assert "40.10" in cli("conformance", "diff", GOST.id, "astm-d3338-09r14").out
    assert "different methods" in cli("conformance", "diff", GOST.id, ST_RK.id).out
    assert cli("conformance", "diff", GOST.id, "nope").refused("unknown edition")


def differences(cli, first, second, topic):
    report = json.loads(cli("conformance", "diff", first, second, "--json").out)
    found = [each for each in report["differences"] if each["topic"] == topic]
    return [(each["item"], each["first"], each["second"]) for each in found]


def test_diff_has_the_scope_the_bias_and_the_precision_of_inputs(cli):
    pair = ("gost-34240-2017", ST_RK.id)
    grades, specifications = differences(cli, *pair, "fuels")
    assert "Avgas UL91" in grades[1]
    assert "ASTM D7566" in specifications[1]
    assert "DEF STAN 91-91" in specifications[2]
    assert [each[2] for each in differences(cli, *pair, "bias")] == [None]
    assert differences(cli, GOST.id, ST_RK.id, "input-precision") == [("density", "0.1", "0.5")]
    *_, same, not_compared = cli("conformance", "diff", *pair).out.splitlines()
    assert "Precision of inputs" in same
    assert "Cells" not in same
    assert not_compared.startswith("Not compared: wording")


def test_diff_has_both_halves_of_the_amendment(cli):
    pair = ("gost-34194-2017-first", GOST.id)
    assert len(differences(cli, *pair, "amendment")) == 2
    assert differences(cli, *pair, "equivalents")[-1] == (
        "ASTM D4529",
        "ГОСТ 34240-2017 «Вычисление низшей теплоты сгорания»",
        "ГОСТ 34240-2017 «Оценка низшей теплоты сгорания» (IDT)",
    )


def test_diff_finds_the_largest_effect_in_the_data():
    effect = compare(
        ST_RK, replace(ST_RK, cells={**ST_RK.cells, (800, 70): Printed("43.5085", "")})
    ).effect
    assert (effect.size, effect.inputs["density"], effect.inputs["aniline_point"]) == (
        Decimal("0.01"),
        800,
        70,
    )
    coefficients = {**GOST.printed["coefficients-si"], "1/D": Printed("5535.381", "")}
    effect = compare(
        GOST, replace(GOST, printed={**GOST.printed, "coefficients-si": coefficients})
    ).effect
    assert (effect.size, effect.inputs["density"]) == (Decimal("0.01"), Decimal("665.1"))
