import datetime
import json
import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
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


def test_no_group_fills_a_list_and_notices_are_shown(screen):
    html = page(screen, 1000)[1]
    worst = html.split("the least margin</h2>")[1].split("</table>")[0]
    assert (worst.count("<td>steady</td>"), worst.count("&lt;script&gt;")) == (3, 3)
    assert "line 1002: the date is unreadable" in html


def test_the_fragment_suits_a_strict_content_policy(screen):
    body = page(screen, 200)[1].split("</h1>")[1].split("<script>")[0]
    assert body.count("<svg") == 6
    assert not re.search(r'<style|<script|<img| style=|(src|href)="(?!#)', body)


def test_json(screen):
    screen(fleet(1000), "--summary", "s.json", "--group-by", "supplier", "--spec", "ts-1")
    summary = json.loads(Path("s.json").read_text(encoding="utf-8"))
    assert summary["counts"]["rows"] == 1002
    steady = summary["groups"][0]
    assert (steady["group"], steady["least_margin"], steady["copies"]) == ("steady", 0.258, 501)
    assert summary["findings"][0]["net_heat"] == 43.378
    assert "unconfirmed" in summary["caveats"][0]


def test_a_workbook_colours_failures_and_qualifies_verdicts(screen):
    screen(HEADER + ROW + ROW.replace("805", "860"), "--spec", "ts-1", "-o", "out.xlsx")
    header, passing, failing = openpyxl.load_workbook("out.xlsx")["Results"].rows
    assert passing[0].fill.fgColor != failing[0].fill.fgColor
    assert header[-1].value == "Caveat"
    assert "unconfirmed" in passing[-1].value


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_in_a_browser(screen, tmp_path):
    playwright = pytest.importorskip("playwright.sync_api")
    page(screen, 200, "--lang", "ru")
    with playwright.sync_playwright() as driver:
        tab = driver.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        complaints = []
        tab.on("console", lambda message: complaints.append(message.text))
        tab.goto((tmp_path / "fleet.html").as_uri())
        assert tab.title() == "Низшая теплота сгорания: сводка по партиям"
        orders, scorecard = [], tab.locator(".sortable").last
        for _ in range(2):
            scorecard.locator("th").nth(2).click()  # 102 rows, and 100
            orders.append(scorecard.locator("td:first-child").all_text_contents())
        for button in tab.locator("[data-save]").all():
            with tab.expect_download() as download:
                button.click()
            download.value.save_as(tmp_path / download.value.suggested_filename)
    assert Path("by-month.png").read_bytes()[16:20] == (2200).to_bytes(4)  # its width
    assert "По объему" in "".join(ElementTree.parse("by-month.svg").getroot().itertext())
    assert orders == [[SCRIPT, "steady"], ["steady", SCRIPT]]
    assert complaints == []


def test_a_manager_s_needs_come_first(screen):
    html = page(screen, 200)[1]
    titles = re.findall(r"<h2>(.*?)</h2>", html)
    assert titles[:3] == ["Findings", "Ranking", "By mass and by volume"]
    assert titles[-1].startswith("The fleet within the range")
    chart = ElementTree.fromstring(re.search(r"<svg.*?</svg>", html)[0])
    names = [each.text for each in chart.iterfind(".//{*}title")]
    assert sorted(names) == [SCRIPT, SCRIPT, "steady", "steady"]


def test_the_small_charts_share_a_scale(screen):
    cards = page(screen, 200)[1].split('class="cards"')[1].split("</section>")[0]
    first, second = (re.findall(r"<text.*?</text>", each) for each in cards.split("<svg")[1:])
    assert first == second


def test_the_ranking_is_by_volume_and_names_both_ends_of_many_groups(screen):
    rows = (
        ROW.replace("A", f"g{number}").replace("805.0", str(760 + number)) for number in range(70)
    )
    screen(HEADER + "".join(rows), "--summary", "fleet.html", "--group-by", "sample")
    html = Path("fleet.html").read_text(encoding="utf-8")
    ranking = html.split("<h2>Ranking</h2>")[1].split("</table>")[0].split("<tr>")[2:]
    cells = [re.findall(r"<td[^>]*>(.*?)</td>", row) for row in ranking]
    ends = [(rank, name, by_mass) for name, rank, *_, by_mass in (cells[0], cells[-1])]
    assert (len(cells), ends) == (60, [("1", "g69", "70"), ("70", "g0", "1")])
    assert "other groups: 60" in html
