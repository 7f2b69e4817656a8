"""A row of results opens to show where its values came from."""

import io
from pathlib import Path

import docx
import pytest
import typst
from books import NAMES, VALUES, save
from PIL import Image

CERTIFICATE = [
    ["Property", "Limit", "Result"],
    ["Colour", "report", "21"],
    ["Smoke point, mm", "25 min", "27"],
    ["Flash point, °C", "38 min", "41"],
    ["Aniline point, °C", "report", "58.5"],
    ["Density at 15 °C, kg/m3", "840 max", "795.5"],
    ["Freezing point, °C", "-47 max", "-53"],
    ["Acidity, mg KOH/g", "0.015 max", "0.003"],
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def opened(page, place=1):
    return page.site.get(page.all("//button/@data-source")[place - 1])


def taken(source):
    return source.texts('//td[@class="taken"]')


def test_a_row_of_a_workbook(site):
    rows = [[name, *VALUES[1:-1], number / 100] for number, name in enumerate("ABCDEF", 1)]
    save(Лист1=[["Journal"], NAMES, *rows])
    source = opened(site.drop(a=Path("in.xlsx")), 4)
    assert taken(source) == ["12.5 1", "805 2", "203 3", "233 4", "245 5", "0.04 6"]
    assert source.texts('//div[@class="used"]//b') == ["12.5", "805", "203", "233", "245", "0.04"]
    assert "Лист1!G6" in source.text
    firsts = source.texts('//div[@class="shown"]//tr/td[2]')
    assert firsts == ["A", "sample", "C", "D", "E"]


def test_a_certificate_keeps_its_header_and_neighbours(site):
    document = docx.Document()
    table = document.add_table(0, 3)
    for texts in CERTIFICATE:
        for cell, text in zip(table.add_row().cells, texts, strict=True):
            cell.text = text
    document.save("in.docx")
    source = opened(site.drop(a=Path("in.docx")))
    assert taken(source) == ["58.5 1", "795.5 2"]
    expected = [CERTIFICATE[at][0] for at in (0, 3, 4, 5, 6)]
    assert source.texts('//div[@class="shown"]//tr/td[1][not(@colspan)]') == expected
    assert "table 1, row 6, cell 3" in source.text


@pytest.mark.parametrize("turn", ["0deg", "90deg"])
def test_a_pdf_is_drawn_with_its_values_outlined(site, turn):
    """Only the two values are red, so all the red must lie within the outlines."""
    cells = ", ".join(
        f'text(red, "{cell}")' if cell in ("58.5", "795.5") else f'"{cell}"'
        for row in CERTIFICATE
        for cell in row
    )
    page = f"#rotate({turn}, reflow: true, table(columns: 3, {cells}))"
    Path("in.pdf").write_bytes(typst.compile(page.encode(), ignore_system_fonts=True))
    source = opened(site.drop(a=Path("in.pdf")))
    (image,), outlines = source.all("//figure//image"), source.all("//rect")
    picture = Image.open(io.BytesIO(site.ask(image.get("href")).data)).convert("RGB")
    left, top, width = (float(image.get(name)) for name in ("x", "y", "width"))

    def red():
        return sum(n for n, (r, g, _) in picture.getcolors(1 << 16) if r > g + 100)

    assert len(outlines) == 2
    for outline in outlines:
        before, scale = red(), picture.width / width
        x, y, across, down = (float(outline.get(name)) for name in ("x", "y", "width", "height"))
        sides = (x - left, y - top, x - left + across, y - top + down)
        picture.paste("white", [round(side * scale) for side in sides])
        assert red() < before
    assert red() == 0


def test_rows_are_counted_over_all_the_files(site):
    header = "sample,aniline_point,density\n"
    page = site.drop(
        a=header + "A,58.1,795.1\nB,58.2,795.2\n", b=header + "C,58.3,795.3\nD,x,795.4\n"
    )
    assert taken(opened(page, 3)) == ["58.3 1", "795.3 2"]
    assert "not a number" in opened(page, 4).text


def test_a_remark_that_was_applied_is_quoted(site):
    text = (
        "sample,Density at 15 °C,aniline_point,sulfur,remarks\n"
        "A,795.5,58.5,0.1,density at 20 °C\nB,795.5,58.5,0.1,\n"
    )
    page = site.drop(a=text)
    assert "density at 20 °C" in opened(page).texts('//small[@class="remark"]')[0]
    assert not opened(page, 2).all('//small[@class="remark"]')


def test_a_wrong_pick_is_corrected_from_there(site):
    page = site.drop(a="sample,aniline_point,density,Reading\nA,58.5,800.0,795.5\n")
    source = opened(page)
    (form,) = source.all('//tr[contains(th, "Density")]//form')
    (choice,) = form.xpath(".//select")
    (wanted,) = [each.get("value") for each in choice if "Reading" in each.text]
    page = source.press(form.xpath(".//button")[0], {choice.get("name"): wanted})
    assert page.results == ["43.312"]
    assert taken(opened(page)) == ["58.5 1", "795.5 2"]


def test_a_wide_journal_is_turned_so_that_every_value_is_in_sight(site):
    others = [f"Test {letter}" for letter in "ABCDEFGHIJ"]
    save(Data=[[*NAMES[:3], *others, *NAMES[3:]], [*VALUES[:3], *["ok"] * 10, *VALUES[3:]]])
    source = opened(site.drop(a=Path("in.xlsx")))
    rows = source.texts('//div[@class="shown"]//tr[td/@class="taken"]')
    assert (rows[0], rows[-1]) == ("B aromatics 12.5 1", "Q sulfur 0.1 6")
    assert "Test E" not in " ".join(source.texts('//div[@class="shown"]'))


def test_a_table_with_no_sheet_shows_its_rows(site):
    source = opened(site.drop(a='[{"sample": "<b>", "aniline_point": 58.5, "density": 795.5}]'))
    assert taken(source) == ["58.5 1", "795.5 2"]
    assert "<b>" in source.text
