"""Parallel determinations are each computed, and their results held against r."""

import random
from fractions import Fraction

import pytest
from oracle import results
from reports.documents import both_formats

REST = {"t10": 165, "t50": 186, "t90": 220, "sulfur": 0.05}
FLAG = "beyond_repeatability"


def in_columns(aromatics, densities):
    heads = [
        f"{name} {at}" for name in ("aromatics", "density") for at in range(1, len(densities) + 1)
    ]
    cells = [*aromatics, *densities, *REST.values()]
    return f"sample,{','.join([*heads, *REST])}\n301,{','.join(map(str, cells))}\n"


def in_rows(aromatics, densities):
    rest = ",".join(map(str, REST.values()))
    pairs = enumerate(zip(aromatics, densities, strict=True), 1)
    rows = "".join(f"301,{at},{a},{d},{rest}\n" for at, (a, d) in pairs)
    return f"sample,Определение,aromatics,density,{','.join(REST)}\n{rows}"


def in_a_certificate(aromatics, densities):
    runs = [f"Run {at}" for at in range(1, len(densities) + 1)]
    rows = [["Property", *runs], ["aromatics", *aromatics], ["density", *densities]]
    rows += [[name, value, *[""] * len(runs[1:])] for name, value in REST.items()]
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def in_a_long_table(aromatics, densities):
    rows = [("aromatics", *each) for each in enumerate(aromatics, 1)]
    rows += [("density", *each) for each in enumerate(densities, 1)]
    rows += [(name, 1, value) for name, value in REST.items()]
    return "sample,test,replicate,result\n" + "".join(f"301,{a},{b},{c}\n" for a, b, c in rows)


every_layout = pytest.mark.parametrize(
    "layout", [in_columns, in_rows, in_a_certificate, in_a_long_table]
)


@every_layout
@pytest.mark.parametrize(
    ("densities", "beyond"),
    [
        ((790, 791.9), False),  # sulfur-free 43.353 and 43.332: r exactly
        ((790, 792), True),  # 43.331
        ((791, 790, 791.9), False),
        ((791, 790, 792), True),  # no two neighbours in size are more than r apart
    ],
)
def test_the_edge_of_r(screen, layout, densities, beyond):
    outcome = screen(layout([16] * len(densities), densities), "--spec", "jet-a1")
    (row,) = outcome.rows
    assert (FLAG in row["flags"], row["verdict"]) == (beyond, "" if beyond else "pass")
    assert ("43.336; 43.314" in outcome.err) == beyond


@every_layout
def test_inputs_are_paired_by_their_determination(screen, layout):
    """More aromatics with less density cancel out; with more density they add up."""
    assert FLAG not in screen(layout((16, 18), (792, 790))).rows[0]["flags"]
    assert FLAG in screen(layout((16, 18), (790, 792))).rows[0]["flags"]


@pytest.mark.parametrize("method", ["d3338", "d4529"])
def test_against_exact_arithmetic(screen, method):
    """D3338's r is for sulfur-free results, and D4529's for the results as they are reported."""
    rng, first = random.Random(1), "aromatics" if method == "d3338" else "aniline_point"
    held, r = ("sulfur_free", "0.021") if method == "d3338" else ("net_heat", "0.012")
    once = {"volatility": 190} if method == "d3338" else {}
    spans = {first: (25, 1.5), "density": (790, 2.5), "sulfur": (0.05, 0.1)}
    lines, expected = [], []
    for _ in range(300):
        pair = [
            {k: round(low + rng.random() * span, 2) for k, (low, span) in spans.items()}
            for _ in "12"
        ]
        one, other = (results(method, each | once)[held] for each in pair)
        expected.append(abs(one - other) > Fraction(r))
        lines.append([*(each[name] for name in spans for each in pair), *once.values()])
    heads = [*(f"{name} {at}" for name in spans for at in "12"), *once]
    outcome = screen("".join(",".join(map(str, line)) + "\n" for line in [heads, *lines]))
    assert [FLAG in flags for flags in outcome.column("flags")] == expected
    assert 20 < sum(expected) < 280


@both_formats
def test_beyond_r_a_report_shows_both_and_concludes_nothing(report, name):
    content = in_rows((16.0, 19.5), (790.0, 798.0))
    outcome = report(content, "--spec", "jet-a1", "--uncertainty", "R", name=name)
    for phrase in ("43.336; 43.186", "check failed", "Conformity was not assessed"):
        assert phrase in outcome.text
    for phrase in ("conforms", "±", "None."):
        assert phrase not in outcome.text
    assert outcome.status == 1


def test_within_r_a_report_says_so(report):
    text = report(in_columns((16, 16), (790, 791.8)), "--spec", "jet-a1", name="out.docx").text
    for phrase in ("check passed", "43.336; 43.316", "difference is 0.020", "sample conforms"):
        assert phrase in text
    assert "not measured again is the same in each" in text
    assert "highest and the lowest" not in text
    three = report(in_columns((16, 16, 16), (790, 791, 791.8)), name="out.docx").text
    assert "highest and the lowest" in three


def test_one_determination_is_not_checked(report):
    assert "repeatability check" not in report(in_columns((16, ""), (790, "")), name="o.docx").text


def test_a_determination_with_no_result_fails_the_check(report):
    content = "aniline_point 1,aniline_point 2,density\n79.8,80.1,800\n"
    text = report(content, "--method", "d4529-b", name="out.docx").text
    assert "check failed" in text
    assert "a dash marks inputs that give none" in text


def test_each_observed_density_has_its_own_temperature(screen):
    """787 at 24 °C is 790 at 20 °C, near enough, and 790 at 24 °C is 3 kg/m³ more."""
    head = "sample,Определение,aniline_point,density_observed,density_temperature\n"
    rows = "1,1,58,790,20\n1,2,58,787,24\n2,1,58,790,20\n2,2,58,790,24\n"
    assert [FLAG in flags for flags in screen(head + rows).column("flags")] == [False, True]
