from pathlib import Path

import pytest
from given import CLEAN, HEADER, ROW

import netheat

STORED = Path(__file__).parent.parent / "stored/format-1/limits.toml"
INCH_POUND = "aromatics,api_gravity,t10_f,t50_f,t90_f,sulfur\n12.5,44.2,398,451,473,0.1\n"  # 18649


def own(minimum):
    Path("own.toml").write_text(
        f'format = 1\n[[limit]]\nid = "x"\ndocument = "d"\nminimum = {minimum}\n'
    )
    return "own.toml"


@pytest.mark.parametrize(
    ("minimum", "verdict", "margin", "flags"),
    [
        ("43.350", "pass", "0.028", ""),
        ("43.351", "pass", "0.027", "borderline"),  # 0.59 R is 0.02714
        ("43.378", "pass", "0.000", "borderline"),
        ("43.379", "fail", "-0.001", "borderline"),
        ("43.406", "fail", "-0.028", ""),
    ],
)
def test_verdicts(screen, minimum, verdict, margin, flags):
    outcome = screen(HEADER + ROW, "--spec", own(minimum))
    assert [outcome.rows[0][name] for name in ("verdict", "margin", "flags")] == [
        verdict,
        margin,
        flags,
    ]
    assert outcome.status == (verdict == "fail")


@pytest.mark.parametrize(("minimum", "borderline"), [("43.311", False), ("43.312", True)])
def test_unknown_sulfur_could_overturn_a_pass(screen, minimum, borderline):
    """43.411 × 0.997 + 0.030498 = 43.311."""
    outcome = screen(HEADER + ROW.replace("0.10", ""), "--spec", own(minimum))
    assert ("borderline" in outcome.rows[0]["flags"]) == borderline


def test_btu_results(screen):
    assert screen(INCH_POUND, "--spec", "jet-a").column("margin") == ["248"]  # 42.8 MJ/kg is 18401
    assert screen(INCH_POUND, "--spec", STORED).column("margin") == ["49"]


def test_a_mixed_fleet(screen):
    fuels = [
        "ТС-1",
        "TC-1",
        "тс1",
        "PT",
        "Jet A1",
        "Джет А-1",
        "ТС-1 первый сорт",
        "Топливо ТС-1 ГОСТ 10227-86",
        "JP-5",
        "Jet B",
        "",
    ]
    text = "fuel," + HEADER + "".join(f"{fuel},{ROW}" for fuel in fuels)
    outcome = screen(text, "--spec-column", "fuel")
    assert outcome.column("margin") == [
        *["0.258"] * 4,
        "0.578",
        "0.578",
        "0.478",
        "0.258",
        "0.778",
        "",
        "",
    ]
    assert outcome.status == 1
    for notice in ("“Jet B”", "ts-1: the limit is unconfirmed", "other methods"):
        assert notice in outcome.err
    assert "ts-1: " not in screen(text, "--spec-column", "fuel", "--spec", STORED).err


def test_bad_limits(screen, cli):
    assert screen(CLEAN, "--spec", "jet-z1").refused("did you mean “jet-a1”")
    for minimum in ("431200", "18400", "42.8005", "nan", '"42.8"'):
        assert screen(CLEAN, "--spec", own(minimum)).refused("own.toml", "minimum must be")
    assert screen(CLEAN, "--spec", own("42,8")).refused("line 5")
    Path("own.toml").write_text("format = 4\n")
    assert screen(CLEAN, "--spec", "own.toml").refused("format 4")
    assert cli("specs", "-o", "new.toml").status == 0
    assert screen(CLEAN, "--spec", "new.toml").refused("needs document")


@pytest.mark.parametrize("spec", ["42.9", "42,9", "42900", "42 900"])
def test_a_bare_number(screen, spec):
    assert screen(CLEAN, "--spec", spec).column("margin") == ["0.478", "-0.049"]
    assert netheat.screen("in.csv", spec=42.9)["verdict"].to_list() == ["pass", "fail"]
    assert screen(CLEAN, "--spec", "4.29").refused("from 30 to 60")


@pytest.mark.parametrize(
    ("fuel", "covered"),
    [
        ("TS-1", True),
        ("тс1 высший сорт", True),
        ("Топливо для реактивных двигателей марки ТС-1, ГОСТ 10227-86", True),
        ("Авиакеросин ТС-1", True),
        ("", True),
        ("ТС-1 первый сорт", False),
        ("РТ", False),
        ("смесь ТС-1 и ДТ", False),
    ],
)
def test_another_fuel_keeps_its_verdict_and_draws_a_notice(screen, fuel, covered):
    outcome = screen(f'fuel,{HEADER}"{fuel}",{ROW}', "--spec", STORED)
    assert (outcome.column("verdict"), outcome.status) == (["pass"], 0)
    assert (f"the fuel is “{fuel}”, but" not in outcome.err) == covered


@pytest.mark.parametrize(("document", "kept"), [("ГОСТ 10227-86", True), ("ТУ 1", False)])
def test_a_file_from_the_template_keeps_the_caveat(screen, cli, document, kept):
    cli("specs", "-o", "new.toml")
    text = Path("new.toml").read_text(encoding="utf-8")
    text = text.replace('document = ""', f'document = "{document}"')
    Path("new.toml").write_text(text.replace("minimum = 0", "minimum = 43120"), encoding="utf-8")
    outcome = screen(HEADER + ROW, "--spec", "new.toml")
    assert (outcome.column("margin"), "other methods" in outcome.err) == (["0.258"], kept)


def test_format_2(screen):
    outcome = screen(INCH_POUND, "--spec", STORED.parent.with_name("format-2") / "limits.toml")
    assert outcome.column("margin") == ["109"]
    assert "согласована с заказчиком" in outcome.err


def test_specs_lists_source_and_standing(cli):
    (line,) = (line for line in cli("specs").out.splitlines() if line.startswith("ts-1 "))
    assert line.split()[2:] == ["ГОСТ", "10227-86", "*", "43.120", "unconfirmed"]


@pytest.mark.parametrize(
    ("header", "cell", "method", "difference", "disagrees"),
    [
        ("reported", "43.332", "", "0.046", False),
        ("reported", "43.331", "", "0.047", True),
        ("reported", "43.3315", "", "0.047", True),
        ("reported", "43.3", "D3338", "0.078", False),
        ("reported", "43.30", "ГОСТ 34194", "0.078", True),
        ("reported", "43.30", "расчетный", "0.078", True),
        ("reported", "43", "", "0.378", False),
        ("reported", "43.100", "ASTM D4809", "0.278", False),
        ("reported", "43.100", "D4529", "0.278", False),
        ("reported", "43.100", "калориметр", "0.278", False),
        ("Net heat by D240", "43.100", "", "0.278", False),
        ("Низшая теплота сгорания кДж/кг", "43 425", "", "-0.047", True),
        ("Net heat (kcal/kg)", "10350", "", "0.045", False),  # 43.33338
        ("reported", "18600", "", "0.114", True),  # 43.2636
        ("reported", "see note", "", "", False),
    ],
)
def test_certificate_audit(screen, header, cell, method, difference, disagrees):
    outcome = screen(f"{header},reported_method,{HEADER}{cell},{method},{ROW}")
    assert (outcome.rows[0]["difference"], "disagrees" in outcome.rows[0]["flags"]) == (
        difference,
        disagrees,
    )
    assert outcome.status == disagrees


def test_real_certificates(cli):
    outcome = cli("screen", Path(__file__).parents[2] / "docs/field/certificates.csv")
    assert [outcome.column("method").count(name) for name in ("d3338", "d4529")] == [30, 6]
    assert all(
        abs(float(row["difference"])) <= 0.013 for row in outcome.rows if row["method"] == "d4529"
    )
