"""Starts `netheat app` and drives it with the system's Chromium."""

import os
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

from given import NETHEAT

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")


@contextmanager
def serving(settings, *arguments, command=NETHEAT, environment=None):
    """Yields the process, and the address that it prints."""
    environment = {**os.environ, "NETHEAT_SETTINGS": str(settings), **(environment or {})}
    line = [*command, "app", "--no-browser", *map(str, arguments)]
    with subprocess.Popen(
        line, env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE
    ) as process:
        try:
            yield process, process.stdout.readline().decode().strip()
        finally:
            process.terminate()


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=CHROMIUM, args=["--disable-background-networking", "--disable-quic"]
        )
        yield browser
        browser.close()


def new_tab(browser):
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    context.set_default_timeout(60_000)
    return context.new_page()


def drop(page, *paths):
    """As from the file manager."""
    files = [[Path(path).name, list(Path(path).read_bytes())] for path in paths]
    transfer = page.evaluate_handle(
        """files => {
            const transfer = new DataTransfer();
            for (const [name, bytes] of files)
                transfer.items.add(new File([new Uint8Array(bytes)], name));
            return transfer;
        }""",
        files,
    )
    page.dispatch_event("main", "drop", {"dataTransfer": transfer})


def download(button):
    """Presses it, and returns the file under its own name, in the current folder."""
    with button.page.expect_download() as waiting:
        button.click()
    path = Path(waiting.value.suggested_filename)
    waiting.value.save_as(path)
    return path
