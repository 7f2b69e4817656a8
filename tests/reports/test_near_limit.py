"""The uncertainty and the decision rule, in every door."""

import json
from decimal import Decimal
from pathlib import Path

import docx
import polars as pl
import pytest
from given import EXAMPLE, HEADER, ROW, options
from reports.documents import STORED, both_formats, text_of

import netheat
from netheat._i18n import Translator
from netheat._jobs.calc import CalcRequest, calc
from netheat._reports.protocol.forecast import forecast
from netheat._screening.options import choose_options
from netheat._screening.verdict import verdict_code
from netheat._store.lab import load_lab

FORMAT_3 = STORED.with_name("format-3")
ONE, ANILINE = HEADER + ROW, "aniline_point,density\n58.5,795.5\n"  # 43.378 and 43.312
INCH_POUND = "aromatics,api_gravity,t10_f,t50_f,t90_f\n12.5,44.2,398,451,473\n"  # 18663
GUARDED = ("--decision-rule", "guarded")
# 2 × 0.046 / 2.77 = 0.033, on either side of 43.378.
EDGES = [
    ("43.345", "pass", "conforms", 0),
    ("43.346", "conditional-pass", "conditionally conforms", 0),
    ("43.378", "conditional-pass", "conditionally conforms", 0),
    ("43.379", "conditional-fail", "conditionally does not conform", 1),
    ("43.411", "conditional-fail", "conditionally does not conform", 1),
    ("43.412", "fail", "does not conform", 1),
]


@pytest.mark.parametrize(("limit", "code", "words", "status"), EDGES)
def test_four_verdicts(screen, cli, report, limit, code, words, status):
    table = screen(ONE, "--spec", limit, *GUARDED)
    assert (table.column("verdict"), table.column("uncertainty")) == ([code], ["0.033"])
    typed = cli("calc", *options(EXAMPLE), "--spec", limit, *GUARDED, "--json")
    assert json.loads(typed.out).items() >= {"verdict": code, "uncertainty": 0.033}.items()
    signed = report(ONE, "--spec", limit, *GUARDED, name="out.docx")
    assert f"the sample {words} to" in signed.text
    assert "guard band of U = 0.033 MJ/kg" in signed.text
    assert "simple acceptance" not in signed.text
    assert ("the true value may" in signed.text) == code.startswith("conditional")
    assert table.status == typed.status == signed.status == status
    assert verdict_code(Decimal("43.378") - Decimal(limit), Decimal("0.033")) == code
    frame = netheat.screen(pl.DataFrame([EXAMPLE]), spec=limit, decision_rule="guarded")
    assert frame["verdict"].to_list() == [code]


@pytest.mark.parametrize(
    ("content", "stated", "expected"),
    [
        (ONE, "R", "0.033"),
        (ANILINE, "R", "0.025"),
        (INCH_POUND, "R", "14"),
        (ONE, "0,05", "0.050"),
        (INCH_POUND, "0.05", "21"),  # 0.05 / 0.002326 = 21.496
        (HEADER + "A,x,805,203,233,245,0\n", "R", ""),
        (HEADER + "A,0,665.1,130,140,150,0\n", "R", ""),  # above 44.73, where there is no R
        (HEADER + "A,0,665.1,130,140,150,0\n", "0.05", "0.050"),
    ],
)
def test_the_column(screen, content, stated, expected):
    assert screen(content, "--uncertainty", stated).column("uncertainty") == [expected]


def test_u_alone_changes_no_verdict_and_no_option_changes_nothing(screen, report):
    assert screen(ONE, "--spec", "43.37", "--uncertainty", "R").column("verdict") == ["pass"]
    assert "uncertainty" not in screen(ONE, "--spec", "43.37").rows[0]
    text = report(ONE, "--spec", "43.37", name="out.docx").text
    assert "±" not in text
    assert "uncertainty" not in text


@pytest.mark.parametrize("stated", ["0", "-0.03", "33", "0.0001", "nan", "inf", "r", "", "1e-2x"])
def test_an_absurd_u_is_refused_by_name(screen, report, stated):
    assert screen(ONE, f"--uncertainty={stated}").refused("uncertainty", "MJ/kg")
    Path("lab.toml").write_text(f'[uncertainty]\nd3338 = "{stated or "none"}"\n')
    assert report(ONE, "--lab", "lab.toml").refused("lab.toml", "uncertainty.d3338")


@both_formats
def test_a_report_says_where_u_came_from(report, name):
    text = report(ONE, "--uncertainty", "R", "--heat-unit", "kJ/kg", name=name).text
    for phrase in (
        "43378 ± 33",
        "k = 2",
        "The standard gives no uncertainty",
        "leaves out the bias",
    ):
        assert phrase in text


@pytest.mark.filterwarnings("ignore:left blank")
def test_the_profiles_u_for_each_method(report, cli):
    lab = ("--lab", FORMAT_3 / "lab.toml")
    own = report(ONE, *lab, "--spec", "43.34", *GUARDED, name="out.docx").text
    for phrase in ("43.378 ± 0.040", "laboratory's own estimate", "conditionally conforms to"):
        assert phrase in own
    assert "43.312 ± 0.025" in report(ANILINE, *lab, name="out.docx").text
    assert "43.378 ± 0.033" in report(ONE, *lab, "--uncertainty", "R", name="out.docx").text
    assert "(43.378 ± 0.040) MJ/kg" in " ".join(cli("calc", *options(EXAMPLE), *lab).out.split())
    netheat.write_report(EXAMPLE, "r.docx", uncertainty={"d3338": 0.02}, lab=lab[1])
    assert "43.378 ± 0.020" in text_of("r.docx")


def test_a_limit_has_its_own_rule(screen, report):
    content = "fuel,aniline_point,density\nТС-1,58.5,816\nРТ,58.5,816\n"  # 43.134
    limits = ("--spec", FORMAT_3 / "limits.toml", "--spec-column", "fuel")
    table = screen(content, *limits)
    assert table.column("verdict") == ["conditional-pass", "pass"]
    assert table.column("uncertainty") == ["0.025", ""]
    text = report(content, *limits, name="out.docx").text
    assert "No. 1. Decision rule: a guard band" in text
    assert "No. 2. Decision rule: simple" in text
    overruled = screen(content, *limits, "--decision-rule", "simple")
    assert overruled.column("verdict") == ["pass", "pass"]
    assert "takes the place of the limit's own" in overruled.err


def test_a_forms_fields_follow(report):
    def filled(text, *args):
        form = docx.Document()
        form.add_paragraph(text)
        form.save("form.docx")
        return report(ONE, "--template", "form.docx", *args, name="out.docx")

    near = ("--spec", "43.37", *GUARDED)
    fields = "{{ net_heat_with_uncertainty }}|{{ uncertainty }}|{{ verdict }}|{{ decision_rule }}"
    outcome = filled(fields, *near)
    assert outcome.text.startswith("43.378 ± 0.033|0.033|conditionally conforms|Decision rule: a g")
    assert "no place for this: Expanded uncertainty" in outcome.err
    assert "a guard band" in filled("{{ verdict }} {{ remarks }}", *near).text
    assert filled("{{ uncertainty }}", "--detail", "uncertainty=as ever").text == "as ever"


@pytest.mark.parametrize(
    ("spec", "fuel", "code", "words"),
    [
        ("43.37", "", "conditional-pass", "conditionally conforms"),
        ("ts-1", "", None, "no conclusion"),
        ("jet-a1", "ТС-1", None, "no conclusion"),
        ("jet-a1", "Jet A-1", "pass", "conforms"),
    ],
)
def test_the_forecast_is_what_the_report_concludes(report, spec, fuel, code, words):
    english = Translator("en")
    chosen = choose_options(english, spec=spec, decision_rule="guarded", uncertainty="R")
    sample = calc(CalcRequest({key: str(each) for key, each in EXAMPLE.items()}, chosen)).sample
    told = forecast(sample, chosen, load_lab(None), "kJ/kg", {"fuel": fuel})
    assert (told.code, english(told.words)) == (code, words)
    assert english(told.result).split() == ["(43378", "±", "33)", "kJ/kg"]
    assert sample.verdict, "the sample itself is left as it was"
    text = report(ONE, "--spec", spec, "--fuel", fuel, *GUARDED, name="out.docx").text
    assert (f"the sample {words} to" if code else english(told.reason)) in text
