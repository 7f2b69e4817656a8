"""Each journey through the page, in Chromium. All but the first are made in Russian."""

import datetime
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
SAMPLE = {"aromatics": "12,5", "density": "805", "t10": "203", "t50": "233", "t90": "245"}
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
        with self.page.expect_navigation():
            self.page.get_by_role("link", name=self.say(key), exact=True).first.click()

    def save(self):
        with self.page.expect_navigation():
            self.button("Save").click()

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
        for width in (390, 1280):
            self.page.set_viewport_size({"width": width, "height": 768})
            assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        text = self.page.text_content("body")
        assert not re.search(r"(?<!\S)--[a-z]", text)
        assert self.lang == "en" or not re.findall(r"\s(?:the|of|is|and|for|to)\s", text)


@pytest.fixture
def visit(served, request):
    lang = getattr(request, "param", "ru")
    address, settings, browser = served
    for path in set(settings.iterdir()) - {settings / "running.json"}:
        path.unlink()
    page, faults = browsing.new_tab(browser), []
    page.on("pageerror", faults.append)
    page.on("console", lambda said: "Content Security" in said.text and faults.append(said.text))
    page.on(
        "request",
        lambda asked: asked.url.startswith((address, "blob:")) or faults.append(asked.url),
    )
    # As in browsers before 2023, which do not know of the second argument.
    page.add_init_script("FormData = class extends FormData { constructor(f) { super(f) } }")
    page.goto(address)
    if page.get_attribute("html", "lang") != lang:
        with page.expect_navigation():
            page.click("button[name=lang]")
    found = Visit(page, address, settings, lang)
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


@pytest.mark.parametrize("visit", ["en", "ru"], indirect=True)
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
    expect(page.locator("[name=number]")).to_have_attribute("placeholder", "2")
    assert visit.number("43.378") in text_of(download(visit.button("Word")))
    expect(page.locator("[name=number]")).to_have_attribute("placeholder", "2")


def test_a_samples_details_go_with_it_and_the_days_with_the_day(visit):
    page, of_sample = visit.page, {"detail.customer": "Заказчик-1", "lines": "Пломба: 7"}

    def describe():
        page.eval_on_selector_all("details", "all => all.forEach(each => each.open = true)")
        visit.fill(**SAMPLE, **of_sample, **{"signatory.tested_by": "Лаборант"})
        page.check("[name='supplied.density']")
        page.eval_on_selector_all("details", "all => all.forEach(each => each.open = false)")

    describe()
    held = page.locator("[data-holds]:visible").filter(has_text=re.compile("."))
    expect(held).to_contain_text(["Заказчик-1", visit.say("the customer's data"), "Лаборант"])
    visit.button("Clear, for the next sample").click()
    expect(held).to_contain_text(["Лаборант"])
    expect(held).to_have_count(1)
    expect(page.locator("[name=density]")).to_be_empty()

    describe()
    with page.expect_download():
        visit.button("PDF").dblclick()
    expect(held).to_have_count(1)
    visit.fill(density="806")
    text = text_of(download(visit.button("Word")))
    assert ["806" in text, "Лаборант" in text] == [True, True]
    assert ["Заказчик-1" in text, "Пломба" in text] == [False, False]

    page.reload()
    expect(page.locator("#issued [data-download]")).to_have_count(2)
    visit.button("Amend No. {number}", number="1").click()
    expect(page.locator("[name=density]")).to_have_value("805")
    visit.fill(reason="Описка", density="805,5")
    text = text_of(download(visit.button("PDF")))
    assert all(each in text for each in ("Заказчик-1", "Пломба", "Описка"))
    expect(page.locator("[name=reason]")).to_be_hidden()

    visit.fill(date="05.03.2026")
    page.clock.set_fixed_time(datetime.datetime.now() + datetime.timedelta(days=1))
    page.evaluate("dispatchEvent(new Event('focus'))")
    expect(page.locator("[name=date]")).to_be_empty()
    expect(held).to_have_count(0)


def test_a_tab_that_outlives_its_server_shows_no_result(visit):
    page = visit.page
    visit.fill(**SAMPLE)
    expect(page.locator("output")).to_be_visible()
    page.route("**/sample", lambda route: route.fulfill(status=403))
    visit.fill(density="806")
    expect(page.locator("#alarm")).not_to_be_empty()
    expect(page.locator("#result")).to_be_empty()


def test_an_observed_density_by_the_other_method(visit):
    page = visit.page
    page.select_option("[name=method]", "d4529")
    page.select_option("[name='density.form']", "density_observed")
    # 795.0 at 6.5 °C is 788.6 at 15 °C.
    exact = oracle.results("d4529", {"aniline_point": "58.5", "density": "788.6"})["net_heat"]
    visit.fill(aniline_point="58,5", density="795,0", density_temperature="6,5")
    page.select_option("[name=limit]", "avgas-100ll")
    expect(page.locator(".figure")).to_contain_text(visit.number(f"{float(exact):.3f}"))
    expect(page.locator("#forecast .badge")).to_be_visible()
    expect(page.locator("[name=t10]")).to_be_hidden()


def test_a_journal_to_a_protocol_in_one_click(visit, cli):
    page, rows = visit.page, cli("screen", JOURNAL).column()
    with page.expect_navigation():
        drop(page, JOURNAL)
    visit.shows(*filter(None, rows))
    expect(page.locator(".own td.role.taken").first).to_be_visible()
    buttons = page.locator("button[name=row]")
    box = buttons.first.bounding_box()
    assert box["x"] + box["width"] < page.locator("#paper").bounding_box()["x"]
    # The second click comes while the first is at work.
    buttons.evaluate_all("all => { all[0].click(); all[2].click(); }")
    links = page.locator("#issued [data-download]")
    expect(links).to_have_count(2)
    expect(page.locator("td.last a")).to_have_count(2)
    assert visit.number(rows[2]) in text_of(download(links.first))

    book = openpyxl.load_workbook(download(visit.button("Download as xlsx")))
    cells = {cell for row in book.worksheets[0].values for cell in row}
    assert {float(each) for each in rows if each} <= cells


def test_ticked_rows_with_a_preview(visit):
    page = visit.page
    visit.drop(a=HEADER + "".join(f"K{n}{ROW[1:]}" for n in range(60)), b=CLEAN)
    visit.button("PDF").click()
    expect(page.locator("#issued .alert")).to_be_visible()
    page.check("[data-tick='2']")
    with page.expect_navigation():
        page.get_by_role("link", name=visit.say("Next")).click()
    page.check("[data-tick='62']")
    page.reload()
    expect(page.locator("[data-count]")).to_have_text("2")
    visit.button("Preview").click()
    page.wait_for_function("() => document.querySelector('dialog img')?.naturalWidth > 500")
    visit.button("Close").click()
    for label, suffix in (("Word", "docx"), ("PDF", "pdf")):
        names = zipfile.ZipFile(download(visit.button(label))).namelist()
        assert names == [f"1_K1.{suffix}", f"2_B.{suffix}"]
        expect(page.locator("[data-count]")).to_have_text("0")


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
    with visit.page.expect_navigation():
        visit.page.get_by_role("link", name=visit.say("Findings and charts")).click()
    with visit.page.expect_navigation():
        visit.page.select_option("[name=group_by]", "supplier")
    expect(visit.page.locator(".summary svg").first).to_be_visible()
    expect(visit.page.locator(".tabs .badge")).to_be_visible()
    saved = download(visit.page.locator(".summary button", has_text="PNG").first)
    assert saved.read_bytes().startswith(b"\x89PNG")


def test_the_profile_limits_and_form(visit, cli):
    page, lab = visit.page, visit.settings / "lab.toml"
    shutil.copy(ROOT / "tests/stored/format-1/lab.toml", lab)
    before = tomllib.loads(lab.read_text(encoding="utf-8"))
    visit.go("Laboratory")
    visit.fill(**{"phone": "000", "equipment.0.serial": "7", "equipment.0.verified": "x"})
    page.reload()
    visit.save()
    expect(page.locator("[aria-invalid]")).to_have_count(2)
    visit.fill(**{"equipment.0.name": "Прибор", "equipment.0.verified": "05.03.2026"})
    visit.save()
    expect(page.locator("[data-saved]")).to_be_visible()
    after = tomllib.loads(lab.read_text(encoding="utf-8"))
    assert after.items() >= (before | {"format": after["format"], "phone": "000"}).items()
    drop(page, ROOT / "tests/stored/format-2/logo.png")
    page.wait_for_function("() => document.querySelector('[data-logo]').naturalWidth")
    expect(page.locator("[data-unsaved]")).to_be_visible()
    expect(page.locator("[data-saved]")).to_have_count(0)
    visit.save()
    expect(page.locator("[name='no logo']")).to_be_visible()

    form = docx.Document()
    form.add_paragraph("Q = {{ net_heat }}")
    form.save("form.docx")
    assert "net_heat" in text_of(download(visit.button("Download the starter form")))
    with page.expect_navigation():
        page.set_input_files("[name=form]", "form.docx")
    visit.check_page()

    visit.go("Limits")
    visit.fill(**{"limit.0.id": "own", "limit.0.document": "ТУ 00", "limit.0.minimum": "43,120"})
    visit.save()
    expect(page.locator("[name='limit.0.minimum']")).to_have_value(visit.number("43.120"))
    visit.check_page()

    visit.go("Calculation")
    visit.drop(a=HEADER + ROW)
    with page.expect_navigation():
        page.select_option("[name=limit]", "own own")
    text = text_of(download(page.locator("#paper button[value=pdf]")))
    assert all(each in text for each in ("ТУ 00", visit.number("43.120"), "Прибор"))
    assert f"Q = {visit.number('43.378')}" in text_of(download(visit.button("Word")))
    assert (
        cli(
            "report", "a.csv", "-o", "a.pdf", "--lab", lab, "--spec", lab.with_name("limits.toml")
        ).status
        == 0
    )


def test_back_and_reload_leave_a_tick_with_its_own_limit(visit):
    page, limits = visit.page, visit.settings / "limits.toml"
    entry = '[[limit]]\nid = "{}"\ndocument = "x"\nminimum = 43.1\n'
    limits.write_text("".join(map(entry.format, "abc")))
    visit.go("Limits")
    page.check("[name='limit.0.remove']")
    visit.save()
    expect(page.locator("[data-saved]")).to_be_visible()
    page.go_back()
    expect(page.locator("[name='limit.0.id']")).to_have_value("b")
    expect(page.locator("input:checked")).to_have_count(0)
    page.check("[name='limit.1.remove']")
    limits.write_text("".join(map(entry.format, "cd")))
    page.reload()
    expect(page.locator("input:checked")).to_have_attribute("name", "limit.0.remove")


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
    page.fill("#grade [name=number]", "В-17")
    expect(page.locator("#grade a.button")).to_have_count(0)
    visit.button("Grade the same file again").click()
    assert "В-17" in text_of(download(page.locator("#grade a.button")))


def test_long_work_is_cancelled_and_a_large_file_is_paged(visit):
    page = visit.page
    Path("large.csv").write_text(HEADER + "".join(f"K{n}{ROW[1:]}" for n in range(1000)))
    with page.expect_navigation():
        page.set_input_files("[name=files]", "large.csv")
    expect(page.locator(".pager")).to_contain_text("20")
    assert len(page.content()) < 300_000
    page.on("dialog", lambda asked: asked.accept())
    page.click("[name=rest]")
    expect(page.locator("progress[value]")).to_be_visible()
    visit.button("Cancel").click()
    expect(page.locator("#issued")).to_contain_text(visit.say("Cancelled."))
    expect(page.locator("td.last a").first).to_be_visible()
