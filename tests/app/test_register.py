"""The Register screen."""

import io
import sqlite3
from pathlib import Path

import pytest
from register.journals import HEADER, JOURNAL, A, B
from reports.documents import text_of

from netheat._store.register import book, entries

ROWS = '//table[@class="register"]/tbody/tr/td[1]'


@pytest.fixture
def issued(site, cli):
    """The terminal and the page share one register."""

    def issue(journal=JOURNAL, *args):
        Path("in.csv").write_text(journal, encoding="utf-8")
        cli("register", "issue", "in.csv", "-o", "out/", *args)
        return site

    return issue


def opened(site, number):
    (link,) = site.get("/register").all(f'{ROWS}/a[text()="No. {number}"]')
    return site.get(link.get("href"))


def upload(path):
    return io.BytesIO(Path(path).read_bytes()), Path(path).name


def test_an_empty_register_is_not_made_by_looking(site):
    assert "No test report has been issued yet" in site.get("/register").text
    assert not (site.store.folder / book.REGISTER).exists()


def test_search_and_download(issued):
    site = issued(JOURNAL.replace("Aero", "<i>Aero</i>"), "--date", "2026-03-05")
    for query, found in (
        ("", ["No. 2", "No. 1"]),
        ("find=aero", ["No. 1"]),
        ("find=03.03.2026", ["No. 2"]),
        ("since=06.03.2026", []),
    ):
        assert site.get(f"/register?{query}").texts(ROWS) == found
    assert "is not a date" in site.get("/register?until=soon").text
    page = site.get("/register?find=1")
    assert "<i>Aero</i>" in page.text
    pdf, word = (site.ask(link.get("href")).data for link in page.all("//td[last()]/a"))
    assert pdf == Path("out/1_A.pdf").read_bytes()
    assert word == site.ask(page.all("//td[last()]/a")[1].get("href")).data


def test_amending_by_hand_twice_spends_one_number(issued):
    site = issued(HEADER + A.replace("0.10", "<0.10"), "--spec", "43", "--lang", "ru")
    page = opened(site, 1)
    assert "nothing differs" in page.press("Issue the replacement", {"reason": "x"}).text
    fields = {"inputs.density": "837,3", "details.customer": "", "reason": ""}
    refused = page.press("Issue the replacement", fields)
    assert (refused.status, refused.value("inputs.density")) == (422, "837,3")
    new = refused.press("Issue the replacement", {"reason": "mistyped"})
    for said in ("No. 2 of", "was 805.0, now 837.3", "was Aero, now —", "less than 0.10"):
        assert said in new.text
    assert "by No. 2" in refused.press("Issue the replacement", {"reason": "mistyped"}).text
    assert site.get("/register").texts(ROWS) == ["No. 2", "No. 1"]
    Path("2.pdf").write_bytes(site.ask(new.all('//a[text()="PDF"]')[0].get("href")).data)
    assert "не менее 43" in text_of("2.pdf")


def test_determinations_are_amended_only_from_a_file(issued):
    journal = "sample,aniline point 1,aniline point 2,density\nS,58.1,58.2,795\n"
    page = opened(issued(journal), 1)
    assert "choose the corrected file" in page.press("Issue the replacement", {"reason": "x"}).text
    fields = {"reason": "x", "file": (io.BytesIO(journal.replace("795", "796").encode()), "j.csv")}
    assert "was 795, now 796" in page.press("Issue the replacement", fields).text


def test_cancelling_and_verifying(issued):
    site = issued()
    page = opened(site, 2)
    assert "give the reason" in page.press("Cancel the report").text
    after = page.press("Cancel the report", {"cancel_reason": "spilt"})
    assert "spilt" in after.text
    assert not after.all("//main//form")
    assert after.texts('//a[@class="button"]') == ["PDF"]
    files = [upload(name) for name in ("out/1_A.pdf", "out/2_B.pdf", "in.csv")]
    found = site.post("/register/verify", {"files": files}).all("//@data-status")
    assert found == ["genuine", "cancelled", "unregistered"]


def test_printing_and_the_backup(issued):
    page = issued().get("/register?find=fuel")
    Path("list.pdf").write_bytes(page.press("PDF").download())
    assert "Fuel Co" in text_of("list.pdf")
    assert "Aero" not in text_of("list.pdf")
    Path("copy").write_bytes(page.press("Download a backup").download())
    copy = sqlite3.connect("copy")
    assert copy.execute("SELECT number FROM protocols").fetchall() == [("1",), ("2",)]
    copy.close()


def test_the_check_is_offered_once_after_an_upgrade(issued, monkeypatch):
    site = issued(HEADER + A)
    assert "has been upgraded" not in site.get("/register").text
    for module in (book, entries):
        monkeypatch.setattr(module, "__version__", "99.0")
    page = issued(HEADER + B).get("/register")
    assert "has been upgraded" in page.text
    Path("check.pdf").write_bytes(page.press("Recompute").download())
    assert "Records that agree: 2" in text_of("check.pdf")
    assert "has been upgraded" not in site.get("/register").text


def test_a_damaged_register_is_named(issued):
    site = issued(HEADER + A)
    (site.store.folder / book.REGISTER).write_bytes(b"spoilt" * 99)
    assert "it is damaged" in site.get("/register").text
