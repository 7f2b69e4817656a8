import json
import statistics
from collections import defaultdict
from pathlib import Path

import numpy as np
import openpyxl
import polars as pl
import pytest
from given import HEADER, ROW

from netheat._screening.totals import ledger
from netheat._screening.totals.counts import COUNTS, rows_counted


def summary_of(screen, content, *options):
    outcome = screen(content, "--summary", "s.json", *options)
    return outcome, json.loads(Path("s.json").read_text(encoding="utf-8"))


def test_a_ledger_keeps_its_totals_as_it_widens_and_folds(monkeypatch):
    monkeypatch.setattr(ledger, "_BINS_IN_ALL", 1 << 14)
    monkeypatch.setattr(ledger, "_KEYS_AT_ONCE", 700)
    random, whole, rows = np.random.default_rng(0), ledger.Ledger(), defaultdict(list)
    for size, most in ((5, 10), (0, 10), (200, 63), (300, 2**14), (60_000, 2**31), (50, 2**50)):
        keys = random.integers(0, size // 3 + 2, size) * 3
        values, chosen = random.integers(-most, most, size), random.random(size) < 0.5
        entries, floats = ledger.Entries(keys), values.astype(float)
        entries.add("x", chosen, sum=floats, least=floats, greatest=floats)
        entries.add_histogram("bins", chosen, values % 256, np.ones(size, np.int64))
        whole.merge(entries.ledger)
        for key, value in zip(keys[chosen].tolist(), values[chosen].tolist(), strict=True):
            rows[key].append(value)
    series = whole.series(slice(None), lambda keys: keys)
    expected = [rows[key] for key in whole.keys.tolist()]
    assert series["x_sum"].tolist() == [*map(sum, expected)]
    assert series["x_least"].tolist() == [min(each, default=np.inf) for each in expected]
    assert series["x_greatest"].tolist() == [max(each, default=-np.inf) for each in expected]
    bins = [np.bincount(np.array(each, np.int64) % 16, minlength=16) for each in expected]
    assert (series["bins"] == bins).all()
    assert whole.columns["x"].dtype == np.int8


def test_totals_that_would_overflow_are_refused(screen):
    content = f"kg,paid,{HEADER}" + f"1e9,1e14,{ROW}" * 100
    outcome = screen(content, "--quantity", "kg", "--cost", "paid", "--summary", "s.json")
    assert outcome.refused("too large")


def test_each_count_is_of_the_rows_that_its_filter_finds(screen):
    content = f"fuel,kg,paid,reported,{HEADER}" + "".join(
        f"{fuel},{more},{ROW.replace('805.0', density)}"
        for fuel, more, density in [
            ("Jet A-1", "1,1,43.378", "805.0"),
            ("Jet A-1", ",1,43.0", "805.0"),
            ("other", "1,,", "805.0"),
            ("Jet A-1", "1,1,", "bad"),
            *(("Jet A-1", "1,1,", str(density)) for density in (854, 856, 858, 880)),
        ]
    )
    options = ["--spec-column", "fuel", "--decision-rule", "guarded", "--quantity", "kg"]
    outcome, summary = summary_of(screen, content, *options, "--cost", "paid", "-o", "o.parquet")
    results = pl.read_parquet("o.parquet")
    counts = {name: results.filter(rows_counted(name)).height for name in COUNTS}
    assert counts.items() <= summary["counts"].items()
    assert [name for name, count in counts.items() if not count] == ["beyond_repeatability"]
    assert counts["failed"] == results["verdict"].str.ends_with("fail").sum()
    assert "guard band of U = 0.033 MJ/kg by D3338" in " ".join(summary["caveats"])
    assert outcome.status == 1


@pytest.mark.parametrize(("limit", "status"), [("43.37", 0), ("43.39", 1)])
def test_only_a_conditional_failure_is_a_failure(screen, limit, status):
    outcome = screen(HEADER + ROW, "--spec", limit, "--decision-rule", "guarded")
    assert (outcome.status, "conditionally: 1" in outcome.err) == (status, True)


def test_determinations_beyond_r_are_counted_and_leave_a_limit_unmet(screen):
    content = "sample,aniline point 1,aniline point 2,density\nA,58.0,59.5,795.5\n"
    assert screen(content).status == 0
    outcome = screen(content, "--spec", "42.8", "--summary", "s.html")
    assert (outcome.status, "No findings" in outcome.err) == (1, False)
    assert "Determinations differ by more than r: 1" in outcome.err


def test_no_findings_never_stands_beside_failing_rows(screen):
    content = HEADER + ROW + ROW.replace("805.0", "880").replace("A", "B")
    options = ["--spec", "42.8", "--group-by", "sample", "--summary", "s.html", "-o", "out.xlsx"]
    closing = "no common cause was found. Failed: 1 (B: 1)."
    assert screen(content, *options).err.endswith(f"{closing}\n")
    page = Path("s.html").read_text(encoding="utf-8")
    assert (closing in page, "No findings" in page) == (True, False)
    assert openpyxl.load_workbook("out.xlsx")["Summary"]["A2"].value.endswith(closing)
    assert screen(HEADER + ROW, *options).err.endswith("No findings.\n")


MEASURED = [43.21, 43.26, 43.19, 43.30, 43.24, 43.22, 43.27, 43.18, 43.25, 43.28]


def journal(results):
    rows = (
        f"2026-03-{day + 1:02},{value},{method},{ROW}"
        for day, (value, method) in enumerate(results)
    )
    return f"date,reported,reported_method,{HEADER}{''.join(rows)}"


# Student's t at 97.5 %, as every table prints it.
@pytest.mark.parametrize(("count", "student"), [(2, 12.706), (3, 4.303), (10, 2.262)])
def test_the_calorimeter(screen, count, student):
    methods = ["ГОСТ 21261-91", "ASTM D4809", "D240", "bomb calorimeter"] * 3
    others = [(43.378, "D3338"), (43.1, "ГОСТ 11065"), (46.2, "D240"), ("", "D4809")]
    outcome, summary = summary_of(
        screen, journal([*zip(MEASURED[:count], methods, strict=False), *others])
    )
    gaps = [43.378 - each for each in MEASURED[:count]]
    mean, sd = statistics.mean(gaps), statistics.stdev(gaps)
    half = student * sd / count**0.5
    figures = {"rows": count, "mean": mean, "sd": sd, "low": mean - half, "high": mean + half}
    expected = {**figures, "left_out": 1, "unit": "MJ/kg"}
    assert summary["calorimeter"] == pytest.approx(expected, abs=0.00051)
    assert (summary["counts"]["set_aside"], summary["counts"]["disagree"]) == (count + 2, 0)
    assert f"and so not compared: {count + 2}." in outcome.err
    assert f"measured one is +{mean:.3f} MJ/kg on average" in outcome.err


def test_a_calorimeter_named_in_the_heading(screen):
    content = f'Дата,"Низшая теплота сгорания по ГОСТ 21261, кДж/кг",{HEADER}05.03.2026,43240,{ROW}'
    found = summary_of(screen, content)[1]["calorimeter"]
    assert (found["rows"], found["mean"], found["sd"]) == (1, 0.138, None)
    screen(content, "--summary", "s.html", "--lang", "ru")
    assert 'aria-label="Расчет минус калориметр' in Path("s.html").read_text(encoding="utf-8")
    assert summary_of(screen, HEADER + ROW)[1]["calorimeter"] is None
