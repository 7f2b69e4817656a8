"""Each journey through the page, in Chromium and in both languages."""

import re
import shutil
import tomllib
import zipfile
from pathlib import Path

import browsing
import docx
import openpyxl
import oracle
import pypdf
import pytest
from browsing import download, drop
from given import CLEAN, HEADER, ROW
from oracle import ROOT

from netheat._i18n import Message, Translator

pytestmark = pytest.mark.skipif(not browsing.CHROMIUM, reason="needs Chromium")
expect = pytest.importorskip("playwright.sync_api", reason="needs Playwright").expect
expect.set_options(timeout=60_000)

JOURNAL = ROOT / "examples/journal.xlsx"
NO_TEMPERATURE = "Проба;Анилиновая точка;Плотность\nK-1;58,5;791,8\n"


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    settings = tmp_path_factory.mktemp("settings")
    with browsing.serving(settings, "--lang=en") as (_, address), browsing.chromium() as browser:
        yield address, settings, browser


class Visit:
    def __init__(self, page, address, settings, lang):
        self.page, self.address, self.settings, self.lang = page, address, settings, lang

    def say(self, key, **values):
        return Translator(self.lang)(Message(key, **values))

    def number(self, text):
        return text.replace(".", ",") if self.lang == "ru" else text

    def button(self, key, **values):
        return self.page.get_by_role("button", name=self.say(key, **values), exact=True)

    def go(self, key):
        self.page.get_by_role("link", name=self.say(key), exact=True).first.click()

    def fill(self, **texts):
        for name, text in texts.items():
            self.page.locator(f'[name="{name}"]').fill(text)

    def drop(self, **texts):
        for name, text in texts.items():
            Path(f"{name}.csv").write_text(text, encoding="utf-8")
        with self.page.expect_navigation():
            drop(self.page, *(f"{name}.csv" for name in texts))

    def shows(self, *results):
        cells = self.page.locator(".results td.r b")
        expect(cells).to_have_text([self.number(each) for each in results])

    def check_page(self):
        """Every field has a name, nothing is wider than the window, and no English is left."""
        unnamed = "e => e.filter(f => !f.labels.length && !f.ariaLabel).map(f => f.name)"
        fields = "input:not([type=hidden]), select, textarea"
        assert self.page.eval_on_selector_all(fields, unnamed) == []
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        text = self.page.text_content("body")
        assert not re.search(r"(?<!\S)--[a-z]", text)
        assert self.lang == "en" or not re.findall(r"\s(?:the|of|is|and|for|to)\s", text)


@pytest.fixture(params=["en", "ru"])
def visit(served, request):
    address, settings, browser = served
    for path in set(settings.iterdir()) - {settings / "running.json"}:
        path.unlink()
    page, faults = browsing.new_tab(browser), []
    page.on("pageerror", faults.append)
    page.on("console", lambda said: "Content Security" in said.text and faults.append(said.text))
    page.on("request", lambda asked: asked.url.startswith(address) or faults.append(asked.url))
    page.goto(address)
    if page.get_attribute("html", "lang") != request.param:
        with page.expect_navigation():
            page.click("button[name=lang]")
    found = Visit(page, address, settings, request.param)
    yield found
    found.check_page()
    page.context.close()
    assert faults == []


def text_of(path):
    if Path(path).suffix == ".pdf":
        return " ".join(
            " ".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages
        )
    return " ".join("".join(docx.Document(path).element.body.itertext()).split())


def test_one_sample_by_keyboard(visit):
    page = visit.page
    page.locator("[name=aromatics]").focus()
    for text in ("12,5", "8050", "203", "233", "245", "0,10"):
        page.keyboard.type(text)
        page.keyboard.press("Enter")
    expect(page.locator("#fault-density")).to_contain_text("1200")
    visit.fill(density="805")
    expect(page.locator("output")).to_have_text(visit.number("43.378"))
    expect(page.locator("#fault-density")).to_be_empty()
    expect(page.locator(".steps")).to_contain_text(visit.number("43.377755"))
    page.reload()
    expect(page.locator("output")).to_have_text(visit.number("43.378"))

    assert visit.number("43.378") in text_of(download(visit.button("PDF")))
    expect(page.locator("[name=number]")).to_have_value("2")
    again = download(visit.button("The same report as {format}", format="Word"))
    assert (again.name[-7:], visit.number("43.378") in text_of(again)) == (" 1.docx", True)
    expect(page.locator("#issued .alert")).to_have_count(0)
    visit.fill(number="1")
    expect(page.locator("#number-warning")).not_to_be_empty()


def test_an_observed_density_by_the_other_method(visit):
    page = visit.page
    page.select_option("[name=method]", "d4529")
    page.select_option("[name='density.form']", "density_observed")
    # 795.0 at 6.5 °C is 788.6 at 15 °C.
    exact = oracle.results("d4529", {"aniline_point": "58.5", "density": "788.6"})["net_heat"]
    visit.fill(aniline_point="58,5", density="795,0", density_temperature="6,5")
    page.select_option("[name=limit]", "avgas-100ll")
    expect(page.locator(".figure")).to_contain_text(visit.number(f"{float(exact):.3f}"))
    expect(page.locator(".badge")).to_contain_text(visit.say("fail"))
    expect(page.locator("[name=t10]")).to_be_hidden()


def test_a_journal_to_a_protocol_in_one_click(visit, cli):
    page, rows = visit.page, cli("screen", JOURNAL).column()
    with page.expect_navigation():
        drop(page, JOURNAL)
    visit.shows(*filter(None, rows))
    expect(page.locator(".own td.role.taken").first).to_be_visible()
    report = download(page.locator("button[name=row]").first)
    number, date = "1", page.input_value("[name=date]")
    cli(
        "report",
        JOURNAL,
        "-o",
        "own.pdf",
        "--sample=#1",
        "--number",
        number,
        "--date",
        date,
        "--lang",
        visit.lang,
    )
    assert report.read_bytes() == Path("own.pdf").read_bytes()

    book = openpyxl.load_workbook(download(visit.button("Download as xlsx")))
    cells = {cell for row in book.worksheets[0].values for cell in row}
    assert {float(each) for each in rows if each} <= cells


def test_ticked_rows_with_a_preview(visit):
    page = visit.page
    visit.drop(a=HEADER + ROW * 60, b=CLEAN)
    visit.button("PDF").click()
    expect(page.locator("#issued .alert")).to_be_visible()
    page.check("[data-tick='2']")
    page.get_by_role("link", name=visit.say("Next")).click()
    page.check("[data-tick='62']")
    page.reload()
    expect(page.locator("[data-count]")).to_have_text("2")
    visit.button("Preview").click()
    page.wait_for_function("() => document.querySelector('dialog img')?.naturalWidth > 500")
    visit.button("Close").click()
    assert visit.number("42.851") in text_of(download(visit.button("Word")))
    page.check("[name=each]")
    names = zipfile.ZipFile(download(visit.button("PDF"))).namelist()
    assert sorted(names) == ["2-02_A.pdf", "2-62_B.pdf"]


def test_a_question_is_answered_and_remembered(visit):
    page = visit.page
    visit.drop(a=NO_TEMPERATURE)
    expect(page.locator(".own")).to_contain_text("791,8")
    visit.check_page()
    page.check("[name=remember]")
    visit.button("The density is at {value} °C", value=20).click()
    visit.shows("43.312")
    visit.drop(b=NO_TEMPERATURE.replace("K-1", "K-2"))
    visit.shows("43.312")
    expect(page.locator(".banner")).to_contain_text(visit.say("Remembered answers are used:"))
    visit.button("Forget").click()
    expect(page.locator(".question")).to_be_visible()


def test_a_column_is_changed_and_rows_are_filtered(visit):
    page = visit.page
    visit.drop(a="sample,aniline_point,density,second\nA,58.5,800,795.5\nB,58.5,800,x\n")
    page.select_option(".own select[name='3']", "density")
    with page.expect_navigation():
        visit.button("Apply the changed columns").click()
    visit.shows("43.312")
    page.locator(".chips a").nth(1).click()
    expect(page.locator(".results tbody tr")).to_have_count(1)
    expect(page.locator(".remarks")).to_contain_text("second")


def test_pasted_cells_and_hostile_text_in_two_tabs(visit):
    page, name = visit.page, "<img src=x onerror=alert(1)>"
    other = page.context.new_page()
    other.goto(visit.address)
    visit.drop(a=CLEAN)
    other.fill("[name=cells]", f"sample\taniline_point\tdensity\t{name}\n{name}\t58,5\t795,5\t1\n")
    other.get_by_role("button", name=visit.say("Read")).click()
    expect(other.locator(".results")).to_contain_text(name)
    expect(other.locator(".results td.r b")).to_have_text([visit.number("43.312")])
    page.reload()
    visit.shows("43.378", "42.851")


def test_findings_and_charts(visit):
    """Every certificate of one supplier has the sulfur-free value."""
    rows = "".join(f"K{n},{'A,43.411' if n % 2 else 'B,43.378'},{ROW[2:]}" for n in range(200))
    visit.drop(fleet=f"sample,supplier,reported,{HEADER[7:]}{rows}")
    visit.page.get_by_role("link", name=visit.say("Findings and charts")).click()
    with visit.page.expect_navigation():
        visit.page.select_option("[name=group_by]", "supplier")
    expect(visit.page.locator(".summary svg").first).to_be_visible()
    expect(visit.page.locator(".tabs .badge")).to_be_visible()


def test_the_profile_limits_and_form(visit, cli):
    page, lab = visit.page, visit.settings / "lab.toml"
    shutil.copy(ROOT / "tests/stored/format-1/lab.toml", lab)
    before = tomllib.loads(lab.read_text(encoding="utf-8"))
    visit.go("Laboratory")
    visit.fill(**{"phone": "000", "equipment.0.serial": "7", "equipment.0.verified": "x"})
    page.reload()
    visit.button("Save").click()
    expect(page.locator("[aria-invalid]")).to_have_count(2)
    visit.fill(**{"equipment.0.name": "Прибор", "equipment.0.verified": "05.03.2026"})
    visit.button("Save").click()
    expect(page.locator("[data-saved]")).to_be_visible()
    after = tomllib.loads(lab.read_text(encoding="utf-8"))
    assert after.items() >= (before | {"format": 2, "phone": "000"}).items()

    form = docx.Document()
    form.add_paragraph("Q = {{ net_heat }}")
    form.save("form.docx")
    assert "net_heat" in text_of(download(visit.button("Download the starter form")))
    with page.expect_navigation():
        page.set_input_files("[name=form]", "form.docx")
    visit.check_page()

    visit.go("Limits")
    visit.fill(**{"limit.0.id": "own", "limit.0.document": "ТУ 00", "limit.0.minimum": "43,120"})
    visit.button("Save").click()
    expect(page.locator("[name='limit.0.minimum']")).to_have_value(visit.number("43.120"))
    visit.check_page()

    visit.go("Calculation")
    visit.drop(a=HEADER + ROW)
    with page.expect_navigation():
        page.select_option("[name=limit]", "own own")
    text = text_of(download(visit.button("Word")))
    assert all(each in text for each in ("ТУ 00", visit.number("43.120"), "Прибор"))
    assert f"Q = {visit.number('43.378')}" in text_of(download(visit.button("Own form")))
    assert (
        cli(
            "report", "a.csv", "-o", "a.pdf", "--lab", lab, "--spec", lab.with_name("limits.toml")
        ).status
        == 0
    )


def test_the_quality_managers_work(visit):
    page = visit.page
    visit.go("Validation")
    visit.button("Compare").click()
    expect(page.locator("#diff table").first).to_be_visible()
    visit.button("Run the validation").click()
    record = download(page.locator("#run a.button"))
    assert "gost-34194-2017" in text_of(record)
    cases = openpyxl.load_workbook(download(visit.button("Download the cases")))
    assert "answer" in next(cases.worksheets[0].values)

    visit.fill(calculator="Sheet 7")
    drop(page, ROOT / "tests/stored/format-1/cases.csv")
    text = text_of(download(page.locator("#grade a.button")))
    assert all(each in text for each in ("cases.csv", "Sheet 7"))


def test_long_work_is_cancelled_and_a_large_file_is_paged(visit):
    page = visit.page
    Path("large.csv").write_text(HEADER + ROW * 9000)
    with page.expect_navigation():
        page.set_input_files("[name=files]", "large.csv")
    expect(page.locator(".pager")).to_contain_text("180")
    assert len(page.content()) < 300_000
    page.eval_on_selector(
        "[data-ticked]", "e => e.value = [...Array(5000).keys()].slice(1).join(' ')"
    )
    page.check("[name=each]")
    visit.button("PDF").click()
    expect(page.locator("progress")).to_be_visible()
    visit.button("Cancel").click()
    expect(page.locator("#issued")).to_have_text(visit.say("Cancelled."))
    assert "numbers" not in "".join(
        path.read_text(encoding="utf-8") for path in visit.settings.glob("page.toml")
    )
