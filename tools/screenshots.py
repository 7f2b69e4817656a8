"""Makes the pictures of the guides in docs/images/, by doing their tasks on the page.

Each is cropped so that no version number shows.
"""

import contextlib
import io
import sys
import tempfile
from pathlib import Path

import pypdfium2
from PIL import Image

ROOT = Path(__file__).parent.parent
sys.path.insert(0, str(ROOT / "tests"))

WINDOW = {"width": 1440, "height": 2000}
MARGIN = 6
ISSUED = "05.03.2026"
WORDS = {
    "en": {
        "small print": "The results relate",
        "customer": "Customer A",
        "amended": "customer left out",
        "cancelled": "contaminated sample",
    },
    "ru": {
        "small print": "Результаты относятся",
        "customer": "Заказчик А",
        "amended": "не указан заказчик",
        "cancelled": "проба загрязнена",
    },
}
PROFILE = """name = "Испытательная лаборатория"
[en]
name = "Test laboratory"
"""


def between(page, across, first, last):
    """By selectors: as wide as `across`, from the top of `first` to the foot of `last`."""
    wide, top, foot = (page.locator(each).first.bounding_box() for each in (across, first, last))
    clip = {
        "x": max(wide["x"] - MARGIN, 0),
        "y": top["y"] - MARGIN,
        "width": wide["width"] + 2 * MARGIN,
        "height": foot["y"] + foot["height"] - top["y"] + 2 * MARGIN,
    }
    return Image.open(io.BytesIO(page.screenshot(clip=clip)))


def report_above(path, words):
    """The first page, down to the line that begins with these words."""
    with contextlib.closing(pypdfium2.PdfDocument(path)) as document:
        page, scale = document[0], 1.25
        text = page.get_textpage()
        line_top = text.get_charbox(text.search(words).get_next()[0])[3]
        image = page.render(scale=scale).to_pil()
        return image.crop((0, 30, image.width, (page.get_height() - line_top - 2) * scale))


def pictures(page, address, words):
    """Yields each picture with its name."""
    from browsing import download, drop

    def opened(name):
        page.goto(address)
        with page.expect_navigation():
            drop(page, ROOT / "examples" / name)
        page.wait_for_selector(".results")

    def choose(name, value):
        with page.expect_navigation():
            page.locator(f"select[name={name}]").first.select_option(value, force=True)
        page.wait_for_selector(".results, .summary")

    opened("journal.xlsx")
    choose("limit", "jet-a1")
    yield "journal", between(page, "main", "main h1", ".results")
    page.fill("#paper [name=date]", ISSUED)
    reports = [download(page.locator(f'[name=row][value="{row}"]')) for row in (1, 2, 3)]
    yield "protocol", report_above(reports[0], words["small print"])
    for number, form, fields in (
        (1, "amend", {"details.customer": words["customer"], "reason": words["amended"]}),
        (2, "cancel", {"cancel_reason": words["cancelled"]}),
    ):
        page.goto(address + "register")
        page.locator(".register td:first-child a", has_text=str(number)).click()
        for name, text in fields.items():
            page.fill(f'#{form} [name="{name}"]', text)
        with page.expect_navigation():
            page.click(f"#{form} button")
    page.goto(address + "register")
    yield "register", between(page, "main", "main h1", "#backup button")
    page.goto(address + "quality")
    yield "validation", between(page, "main", "main h1", "#diff")
    opened("deliveries.csv")
    page.goto(f"{page.url}?view=summary")
    for name, value in {
        "limit": "jet-a1",
        "group_by": "supplier",
        "quantity": "litres",
        "cost": "cost",
    }.items():
        choose(name, value)
    yield "summary", between(page, ".summary", ".summary h2", ".summary svg")


def main():
    from browsing import chromium, new_tab, serving

    for lang in WORDS:
        folder = ROOT / "docs/images" / lang
        folder.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
            Path("lab.toml").write_text(PROFILE, encoding="utf-8")
            with serving(scratch, "--lang", lang) as (_, address), chromium() as browser:
                page = new_tab(browser)
                page.set_viewport_size(WINDOW)
                page.on("dialog", lambda dialog: dialog.accept())
                for name, image in pictures(page, address, WORDS[lang]):
                    few_colours = image.convert("RGB").quantize(128, Image.Quantize.FASTOCTREE)
                    few_colours.save(folder / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main()
