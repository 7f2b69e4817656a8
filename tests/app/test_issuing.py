"""Every test report of the page goes through the register, once."""

import io
import json
import shutil
import zipfile
from concurrent.futures import ThreadPoolExecutor

import docx
import pytest
from oracle import ROOT

from netheat._screening.limits import built_in
from netheat._store.register.book import REGISTER, open_book

SAMPLE = {"aromatics": "12.5", "density": "805", "t10": "203", "t50": "233", "t90": "245"}
SAMPLE |= {"sulfur": "0.10", "detail.sample": "K-1"}
HEAD = "sample,date of sampling,aniline_point,density\n"
JOURNAL = HEAD + "A,2026-03-05,58.5,795.5\nB,2026-03-06,60.0,800.0\n"
REST = "Issue a report for each sample that has none: {}"


def recorded(site):
    with open_book(site.store.folder / REGISTER) as book:
        return [(each.number, each.sample, each.status) for each in book.every()]


def words_of(content):
    body = docx.Document(io.BytesIO(content)).element.body
    return " ".join("".join(body.xpath("//w:t/text()")).split())


def refilled(piece):
    return json.loads(piece.all("//button/@data-fill")[0])


def only_in(page, fields):
    return {name: text for name, text in fields.items() if page.all(f'//*[@name="{name}"]')}


def test_clicks_at_once_and_both_formats_are_one_record(site):
    page = site.get("/")
    with ThreadPoolExecutor(3) as pool:
        pieces = list(pool.map(lambda kind: page.press(kind, SAMPLE), ["PDF", "PDF", "Word"]))
    assert recorded(site) == [("1", "K-1", "issued")]
    assert pieces[0].download() == pieces[1].download() == page.press("PDF", SAMPLE).download()
    assert "43.378" in words_of(pieces[2].download())
    # The sample's details have been cleared from the form by now.
    again = page.press("Word", {"issued": pieces[0].all("//@data-issued")[0]})
    assert (again.download(), len(recorded(site))) == (pieces[2].download(), 1)
    assert site.get("/").all('//*[@name="number"]/@placeholder') == ["2"]


def test_a_preview_records_nothing(site):
    assert site.get("/").press("Preview", SAMPLE).all("//dialog/img")
    assert not site.store.existing(REGISTER)


def test_own_lines_are_all_printed(site):
    lines = "Seal: 7\nSeal: 8\nbrought at 12:30"
    text = words_of(site.get("/").press("Word", SAMPLE | {"lines": lines}).download())
    assert (text.count("Seal"), "brought at 12:30" in text) == (2, True)


def test_a_typed_sample_is_amended(site):
    page = site.get("/")
    page.press("PDF", SAMPLE | {"detail.customer": "Customer X", "detail.tank": "T-7"})
    changed = page.press("PDF", SAMPLE | {"density": "806"})
    assert ("needs an amendment" in changed.text, len(recorded(site))) == (True, 1)
    fields = only_in(page, refilled(changed)) | {"detail.tank": ""}
    assert "reason" in page.press("Word", fields).text
    text = words_of(page.press("Word", fields | {"reason": "A slip"}).download())
    assert all(each in text for each in ("Customer X", "A slip", "806"))
    assert recorded(site) == [("1", "K-1", "replaced"), ("2", "K-1", "issued")]
    with open_book(site.store.folder / REGISTER) as book:
        assert "tank" not in book.numbered("2")[0].dossier["details"]


def test_a_growing_journal_is_dropped_each_day(site):
    site.get("/lab").press("Save", {"numbering": "ТС-1/{n}"})
    piece = site.drop(a=JOURNAL).press(REST.format(2))
    assert len(zipfile.ZipFile(io.BytesIO(piece.download())).namelist()) == 2
    assert "No. ТС-1/3" in site.get("/lab").text

    page = site.drop(a=JOURNAL.replace("800.0", "801.0") + "C,2026-03-07,59,799\n")
    column = page.texts('//td[@class="last"]')
    assert column == ["No. ТС-1/1", "No. ТС-1/2 needs an amendment Review", "PDF"]
    assert site.get(f"{page.path}?only=changed").results == page.results[1:2]
    page.press(REST.format(1))
    page.press(REST.format(1))
    assert [each[:2] for each in recorded(site)[2:]] == [("ТС-1/3", "C")]

    fields = only_in(page, refilled(page.press("Review"))) | {"reason": "Retested"}
    assert page.press("PDF", fields, 0).status == 422  # the button of another row
    page.press("Word", fields)
    assert site.get(page.path).texts('//td[@class="last"]')[1] == "No. ТС-1/4"


def test_a_row_with_no_name_has_its_button(site):
    site.drop(a="aniline_point,density\n58.5,795.5\n60,800\n").press("PDF", at=1)
    assert recorded(site) == [("1", "", "issued")]


def test_numbers_carry_on_from_a_released_page(restart):
    shutil.copytree(ROOT / "tests/stored/page-1", "settings", copy_function=shutil.copyfile)
    page = restart().get("/")
    assert page.all('//*[@name="number"]/@placeholder')[0].startswith(("042/", "001/"))
    used = {"number": "41/26", "date": "05.03.2026"}
    assert "05.03.2026" in page.press("PDF", SAMPLE | used).texts('//*[@role="alert"]')[0]


def test_a_tab_that_shows_another_limit_issues_nothing(site):
    own = {"limit.0.id": "a", "limit.0.document": "ТУ", "limit.0.minimum": "43.000"}
    limits, older = site.get("/limits").press("Save", own), site.drop(a=JOURNAL)
    newer = site.post(f"{older.path}/choose", {"limit": "own a"})
    assert "reload" in older.press(REST.format(2)).text
    limits.press("Save", {"limit.0.minimum": "44.000"})
    assert ("reload" in newer.press(REST.format(2)).text, recorded(site)) == (True, [])


def test_a_report_from_before_the_register_is_replaced_by_naming_it(site):
    piece = site.get("/").press("Word", SAMPLE | {"replaces": "П-41", "number": "07"})
    assert "П-41" in words_of(piece.download())
    assert "already used" in site.post("/files/number", {"number": "7"}).html


def test_a_damaged_register_stops_only_the_issuing(site):
    site.store.write(REGISTER, b"not a database" * 100)
    page = site.drop(a=JOURNAL)
    assert (len(page.results), REGISTER in page.text, site.get("/").status) == (2, True, 200)
    assert REGISTER in site.get("/").press("PDF", SAMPLE).text


@pytest.mark.parametrize(
    ("fields", "badge"),
    [
        ({"limit": "own a"}, "✓ conforms"),
        ({"limit": "own a", "detail.fuel": "Jet B"}, "no conclusion"),
        ({"limit": "own a", "decision_rule": "guarded"}, "⚠ conditionally conforms"),
        ({"limit": "own a", "decision_rule": "guarded", "uncertainty": "0,005"}, "✓ conforms"),
        ({"limit": "own a", "density": "810"}, "✕ does not conform"),
    ],
)
def test_the_badge_says_what_the_report_will(site, fields, badge):
    own = {"id": "a", "document": "ТУ", "minimum": "43.370", "names": "ТС-1"}
    site.get("/limits").press("Save", {f"limit.0.{key}": text for key, text in own.items()})
    typed = SAMPLE | {"heat_unit": "kJ/kg"} | fields
    live = site.post("/sample", typed | {"method": "d3338"})
    assert live.texts('//*[contains(@class, "badge")]') == [badge]
    text = words_of(site.get("/").press("Word", typed).download())
    assert live.texts("//output")[0] in text.replace(" ", "")
    assert "conforms" not in text if badge == "no conclusion" else badge[2:] in text


def test_the_journal_warns_where_a_report_will_not_conclude(site):
    page = site.drop(a=JOURNAL)
    doubted = next(each.id for each in built_in() if each.standing == "unconfirmed")
    page = site.post(f"{page.path}/choose", {"limit": doubted})
    assert page.texts('//td[@class="last"]') == ["PDF no conclusion"] * 2


def test_search_finds_a_date_as_it_is_shown(restart):
    site = restart("ru")
    page = site.drop(a=JOURNAL)
    assert "06.03.2026" in page.text
    assert site.get(f"{page.path}?search=06.03").results == page.results[1:]
