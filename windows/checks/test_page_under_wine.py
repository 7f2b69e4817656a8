"""What a double-click and a dropped journal start, driven from this machine's Chromium."""

import json
import os
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

import browsing
import pytest
import wine
from paths import STARTER


@contextmanager
def started(folder, *dropped):
    """Yields the address given to the default browser, for which Wine calls xdg-open."""
    opener, opened = Path("xdg-open").absolute(), Path("opened").absolute()
    opener.write_text(f'#!/bin/sh\necho "$1" > "{opened}.part"\nmv "{opened}.part" "{opened}"\n')
    opener.chmod(0o755)
    environment = {"PATH": f"{opener.parent}:{os.environ['PATH']}", "LANGUAGE": "ru"}
    with wine.start(folder / STARTER, *dropped, env=environment) as process:
        try:
            address = process.stdout.readline().decode().strip()
            assert address, process.stderr.read().decode(errors="replace")
            wait_until(opened.exists)
            assert opened.read_text().strip() == address
            yield address
        finally:
            process.kill()
    wait_until(lambda: not answers(address))  # closing the window ends Python too


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.2)


def answers(address):
    try:
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address):
            return True
    except OSError:
        return False


@pytest.fixture
def page():
    with browsing.chromium() as browser:
        page = browsing.new_tab(browser)
        page.set_default_timeout(300_000)
        yield page


def check_first_protocol(page):
    """What the register issued there recomputes here."""
    protocol = browsing.download(page.locator("button[name=row]").first)
    line = [sys.executable, "-m", "netheat", "verify", protocol, "--json", "--register=none.sqlite"]
    found = json.loads(subprocess.run(line, capture_output=True, check=False).stdout)
    assert (found["status"], found["recomputed"]) == ("unregistered", True)


def test_a_journal_dropped_on_the_program(folder, page, journal):
    with started(folder, wine.windows_path(journal)) as address:
        page.goto(address)
        check_first_protocol(page)
    assert list(wine.PREFIX.glob("drive_c/users/*/AppData/*/netheat/*"))


def test_a_double_click_and_a_journal_dropped_on_the_page(folder, page, journal):
    with started(folder) as address:
        page.goto(address)
        with page.expect_navigation():
            browsing.drop(page, journal)
        check_first_protocol(page)


def test_a_dropped_file_that_is_gone(folder):
    done = wine.run(folder / STARTER, "нет.xlsx", "--no-browser")
    assert (done.returncode, "нет.xlsx: no such file" in done.stderr.decode()) == (2, True)
