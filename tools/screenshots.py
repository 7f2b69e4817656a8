"""Pictures of the page in each of its states: screenshots.py FOLDER LANG [NAME...]."""

import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parent.parent
sys.path.insert(0, str(ROOT / "tests"))


def states(page, address, scratch):
    """Yields the name of each state once the page is in it."""
    from browsing import download, drop

    def opened(path):
        page.goto(address)
        with page.expect_navigation():
            drop(page, path)
        page.wait_for_selector(".own, .question", state="attached")

    def typed(**texts):
        for name, text in texts.items():
            page.fill(f'[name="{name}"]', text)

    page.goto(address)
    page.wait_for_selector(".figure")
    yield "empty"
    typed(aromatics="12,5", density="8050", t10="2o3")
    page.wait_for_selector("#fault-t10:not(:empty)")
    yield "faults"
    typed(density="805,0", t10="203", t50="233", t90="245", sulfur="0,10")
    page.select_option("[name=limit]", "jet-a1")
    page.wait_for_selector(".badge")
    yield "sample"
    page.click("[value=preview]")
    page.wait_for_function("() => document.querySelector('dialog img')?.complete")
    yield "preview"
    opened(ROOT / "examples/journal.xlsx")
    yield "journal"
    download(page.locator("[name=row]").first).unlink()
    yield "issued"
    (scratch / "журнал.csv").write_text(
        "Проба;Анилиновая точка, °С;Плотность, кг/м3\n041;58,5;791,8\n042;60,1;788,4\n", "utf-8"
    )
    opened(scratch / "журнал.csv")
    yield "question"
    (scratch / "scan.pdf").write_bytes(b"%PDF-")
    opened(scratch / "scan.pdf")
    yield "refused"
    opened(ROOT / "examples/fleet.csv")
    page.goto(f"{page.url}?view=summary")
    with page.expect_navigation():
        page.select_option("[name=group_by]", "supplier")
    page.wait_for_selector(".summary")
    yield "summary"
    for name in ("lab", "limits", "quality"):
        page.goto(address + name)
        yield name
    page.click("#run button")
    page.wait_for_selector("#run table")
    yield "validation"


def main(folder, lang, *names):
    from browsing import chromium, new_tab, serving

    with (
        tempfile.TemporaryDirectory() as scratch,
        serving(Path(scratch, "settings"), "--lang", lang) as (_, address),
        chromium() as browser,
    ):
        page = new_tab(browser)
        for name in states(page, address, Path(scratch)):
            if name in names or not names:
                page.screenshot(path=Path(folder, f"app-{name}.png"))


if __name__ == "__main__":
    main(*sys.argv[1:])
