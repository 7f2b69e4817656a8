"""The main path in a second browser, driven by its own protocol, Marionette."""

import json
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import pypdf
import pytest
from browsing import serving
from oracle import ROOT

FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
pytestmark = pytest.mark.skipif(not FIREFOX, reason="needs Firefox")

PREFERENCES = {
    "marionette.port": 0,
    "browser.download.folderList": 2,
    "browser.download.open_pdf_attachments_inline": False,
    "browser.download.alwaysOpenPanel": False,
    "pdfjs.disabled": True,
    # It is to reach nothing but our server.
    "network.dns.disabled": True,
    "network.proxy.type": 0,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
}


def awaited(look):
    for _ in range(600):
        if found := look():
            return found
        time.sleep(0.1)
    pytest.fail("a minute has passed")


class Firefox:
    def __init__(self, stream):
        self._stream = stream
        self._answer()
        self.call("NewSession", timeouts={"implicit": 60_000})

    def _answer(self):
        length = b"".join(iter(lambda: self._stream.read(1) or b":", b":"))
        return json.loads(self._stream.read(int(length)))

    def call(self, command, **arguments):
        message = json.dumps([0, 0, f"WebDriver:{command}", arguments]).encode()
        self._stream.write(b"%d:%b" % (len(message), message))
        self._stream.flush()
        _, _, error, result = self._answer()
        assert not error, error["message"]
        return result.get("value")

    def on(self, selector, command, **arguments):
        (element,) = self.call("FindElement", using="css selector", value=selector).values()
        return self.call(command, id=element, **arguments)


@contextmanager
def firefox(folder):
    (profile := folder / "profile").mkdir()
    preferences = PREFERENCES | {"browser.download.dir": str(folder)}
    lines = (f'user_pref("{name}", {json.dumps(value)});\n' for name, value in preferences.items())
    (profile / "user.js").write_text("".join(lines))
    command = [FIREFOX, "--headless", "--marionette", "--no-remote", "--profile", profile]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            announced = profile / "MarionetteActivePort"
            port = awaited(lambda: announced.exists() and announced.read_text())
            connection = socket.create_connection(("127.0.0.1", int(port)), 90)
            with connection, connection.makefile("rwb") as stream:
                yield Firefox(stream)
        finally:
            process.terminate()


def downloaded(pattern):
    path = awaited(lambda: next((p for p in Path().glob(pattern) if p.stat().st_size), None))
    return pypdf.PdfReader(path).pages[0].extract_text()


def test_a_sample_and_a_journal_to_their_reports(tmp_path, cli):
    journal = ROOT / "examples/journal.xlsx"
    with serving("settings", "--lang=en") as (_, address), firefox(tmp_path) as browser:
        browser.call("Navigate", url=address)
        typed = {"aromatics": "12,5", "density": "805", "t10": "203", "t50": "233", "t90": "245"}
        for name, text in (typed | {"sulfur": "0,10"}).items():
            browser.on(f"[name={name}]", "ElementSendKeys", text=text)
        browser.call("Refresh")
        assert browser.on("output", "GetElementText") == "43.378"
        browser.on("[value=pdf]", "ElementClick")
        assert "43.378" in downloaded("Test report 1*.pdf")

        browser.on("[name=files]", "ElementSendKeys", text=str(journal))
        browser.on("[data-tick='1']", "ElementClick")
        browser.on("[name=row][value='3']", "ElementClick")
        assert cli("screen", journal).column()[2] in downloaded("Test report 2*.pdf")
        assert browser.on("td.last a", "GetElementText") == "No. 2"
