import datetime
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from given import HEADER, ROW

SCRIPT = "<script>document.title='run'</script>$x$"


def fleet(count):
    """One supplier is steady. The other's sulfur rises 0.1 % a year, which costs 0.033 MJ/kg."""
    rows = []
    for number in range(count):
        day = number * 730 // count
        date = datetime.date(2024, 1, 1) + datetime.timedelta(day)
        supplier, sulfur = (SCRIPT, f"{day / 3652.5:.4f}") if number % 2 else ("steady", "0.10")
        rows.append(f"{supplier},{date:%d.%m.%Y},{ROW[:-5]}{sulfur}\n")
    return f"supplier,date,{HEADER}{''.join(rows)}steady,1/2/2025,{ROW}steady,,<img src=x>,1,,,,,\n"


def page(screen, count, *more):
    outcome = screen(
        fleet(count),
        "-o",
        "out.csv",
        "--summary",
        "fleet.html",
        "--group-by",
        "supplier",
        "--spec",
        "jet-a1",
        *more,
    )
    return outcome, Path("fleet.html").read_text(encoding="utf-8")


def test_figures(screen):
    outcome, html = page(screen, 1000)
    rows = [re.findall(r"<td[^>]*>(.*?)</td>", row) for row in html.split("<tr>")]
    assert ["steady", "Copied values", "502", "0.2", "0", "0", "501", "0.578"] in (
        row[:8] for row in rows
    )
    assert any(row[-1:] == ["−0.033"] for row in rows)
    assert "Rows: 1002. Unusable: 1. Failed: 0. Borderline: 0." in outcome.err
    assert "line 1002: the date is unreadable or has two readings" in outcome.err
    assert "two readings" not in page(screen, 10, "--date-order", "dmy")[0].err


def test_size_does_not_grow_with_the_fleet(screen):
    assert len(page(screen, 60_000)[1]) < 1.1 * len(page(screen, 3000)[1])


@pytest.mark.parametrize("rows", ["", ROW, "bad,1,,,,,\n"])
def test_tiny_fleets(screen, rows):
    screen(HEADER + rows, "--summary", "fleet.html", "--group-by", "sample")
    assert "fleet summary" in Path("fleet.html").read_text(encoding="utf-8")


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_in_a_browser(screen, tmp_path):
    assert not re.search(r'(src|href)="(?!#)', page(screen, 200, "--lang", "ru")[1])
    command = [
        "chromium",
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
    ]
    command += [
        "--disable-background-networking",
        "--disable-component-update",
        f"--user-data-dir={tmp_path / 'profile'}",
    ]
    command += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    dom = subprocess.run(
        [*command, "--dump-dom", (tmp_path / "fleet.html").as_uri()],
        capture_output=True,
        check=True,
        timeout=120,
    ).stdout.decode()
    assert "<title>Низшая теплота сгорания: сводка по партиям</title>" in dom
    assert (dom.count("<svg"), dom.count("<script"), dom.count("<img")) == (5, 1, 0)
    assert "&lt;script&gt;document.title='run'&lt;/script&gt;$x$" in dom
