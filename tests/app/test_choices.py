"""The choices for a desk reach its table, its summary and its downloads."""

import io
import sqlite3
from contextlib import closing
from pathlib import Path

import openpyxl

FLEET = (
    "sample,supplier,airport,aniline_point,density,amount,paid\n"
    "A,X,P,58.5,795.5,1000,700\nB,Y,P,60.0,800.0,2000,1500\nC,Y,Q,59.0,799.0,,\n"
)


def choose(page, **fields):
    form = page.all('//form[.//*[@name="quantity"]]')[0]
    return page.press(form.xpath(".//button")[0], fields)


def test_energy_and_cost_are_the_commands(site, cli):
    Path("a.csv").write_text(FLEET)
    page = choose(site.drop(a=FLEET), cost="paid")
    page = choose(page, quantity="amount").press("Quantity: L")
    done = cli("screen", "a.csv", "--quantity=amount", "--cost=paid", "--unit=quantity=L")
    shown = page.texts('//table[@class="results"]//tr[1]/td[@class="r"]')[-3:]
    assert shown == [done.rows[0][name] for name in ("energy_density", "energy_gj", "cost_per_gj")]
    assert site.get(f"{page.path}?only=no_energy").results == page.results[2:]
    assert choose(page, quantity="paid", cost="").all('//button[text()="Quantity: L"]')


def test_four_verdicts_and_their_filters(site):
    rows = "".join(f"58.5,{density}\n" for density in (790, 795.5, 796, 802))
    own = {"limit.0.id": "a", "limit.0.document": "ТУ", "limit.0.minimum": "43.310"}
    site.get("/limits").press("Save", own | {"limit.0.decision_rule": "guarded"})
    site.get("/lab").press("Save", {"uncertainty.d4529": "0,02"})
    page = choose(site.drop(a=f"aniline_point,density\n{rows}"), limit="own a")
    verdicts = ["✓ pass", "⚠ conditional pass", "⚠ conditional fail", "✕ fail"]
    assert page.texts('//table[@class="results"]//td/span') == verdicts
    assert page.text.count("0.020") == 4
    for name, at in (("conditional_pass", [1]), ("conditional_fail", [2]), ("failed", [2, 3])):
        assert site.get(f"{page.path}?only={name}").results == [page.results[n] for n in at]
    assert "⚠ conditional" not in choose(page, decision_rule="simple").text


def test_groups_by_two_columns_and_the_summary_as_a_file(site):
    page = site.get(site.drop(a=FLEET).path + "?view=summary")
    page = choose(choose(page, group_by="supplier"), group_by=["supplier", "airport"])
    assert len(page.all('//select[@name="group_by"]')) == 3
    saved = page.press("Download as a web page").download().decode()
    assert all(each in saved for each in ("supplier", "airport", "<svg"))


def test_a_row_with_nothing_to_remark_has_no_remark(site):
    page = site.drop(a="aniline_point,density,sulfur\n58.5,795.5,0.1\n58.5,795.5,\n")
    assert page.texts('//td[@class="remarks"]') == ["", "sulfur-free basis"]


def test_a_database_is_read_and_a_download_names_its_sources(site):
    with closing(sqlite3.connect("lab.db")) as database:
        database.executescript("CREATE TABLE t AS SELECT 58.5 AS aniline_point, 795.5 AS density")
    page = site.drop(a=Path("lab.db"))
    assert page.results == ["43.312"]
    content = page.press("Download as xlsx", {"with_sources": "1"}).download()
    header = next(openpyxl.load_workbook(io.BytesIO(content)).worksheets[0].values)
    assert "Taken from: Density" in header
