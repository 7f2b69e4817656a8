"""Who may reach the server, what it stores, and how it starts and stops."""

import http.client
import io
import mimetypes
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Barrier
from urllib.parse import urlsplit

import pytest
from browsing import serving
from given import CLEAN

from netheat._app.server import open_page
from netheat._app.state import MOST_UPLOAD

HOST = "127.0.0.1:8000"


@pytest.mark.parametrize(
    ("path", "headers", "status"),
    [
        ("/token/", {}, 200),
        ("/token/", {"Origin": f"http://{HOST}"}, 200),
        ("/", {}, 403),
        ("/static/page.js", {}, 403),
        ("/toke/", {}, 403),
        ("/токен/", {}, 403),
        ("/token/", {"Host": "example.invalid:8000"}, 403),
        ("/token/", {"Origin": "http://127.0.0.1:8001"}, 403),
        ("/token/", {"Origin": "null"}, 403),
        ("/token/static/../site.py", {}, 404),
        ("/token/download/lab.toml", {}, 404),
        ("/token/help/../_app/site.py", {}, 404),
        ("/token/files/0", {}, 404),
    ],
)
def test_who_is_refused(site, path, headers, status):
    answer = site.ask(path, headers=headers)
    assert answer.status_code == status
    assert answer.headers["Content-Security-Policy"].startswith("default-src 'none'")
    assert "unsafe" not in answer.headers["Content-Security-Policy"]


def test_an_upload_past_the_limit(site):
    length = {"CONTENT_LENGTH": str(MOST_UPLOAD + 1)}
    answer = site.ask("/token/files", {"files": (io.BytesIO(b"a"), "a")}, environ_overrides=length)
    assert (answer.status_code, "512 MB" in answer.text) == (413, True)


def test_a_files_name_stays_text(site, tmp_path):
    page = site.post("/files", {"files": (io.BytesIO(CLEAN.encode()), "../../<b>Журнал;\x07.csv")})
    assert "&lt;b&gt;Журнал" in page.html
    assert [path.name for path in tmp_path.rglob("*.csv")] == []
    (address,) = page.press("Download as xlsx").all("//a/@href")
    header = site.ask(address, buffered=True).headers["Content-Disposition"]
    assert header.isascii()
    assert header.isprintable()
    assert "UTF-8''_b_%D0%96" in header


@pytest.mark.parametrize(
    ("name", "kind"), [("page.js", "text/javascript"), ("page.css", "text/css")]
)
def test_types_are_not_taken_from_the_system(site, monkeypatch, name, kind):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *_: ("text/plain", None))
    assert site.ask(f"/token/static/{name}", buffered=True).mimetype == kind


def test_help_opens_the_guide_for_the_page_in_its_language(restart):
    site = restart("ru")
    links = [site.get(path).all('//a[@class="help"]/@href')[0] for path in ("/lab", "/quality")]
    assert links == ["/token/help/lab.ru.html", "/token/help/quality.ru.html"]
    assert all("<h1" in site.ask(each, buffered=True).text for each in links)


def fetch(address, method="GET"):
    parts = urlsplit(address)
    connection = http.client.HTTPConnection(parts.hostname, parts.port, timeout=60)
    connection.request(method, parts.path)
    text = connection.getresponse().read().decode()
    connection.close()
    return text


@pytest.mark.parametrize("ending", ["page", "SIGTERM", "SIGHUP"])
def test_a_second_start_and_a_stop(tmp_path, ending):
    if ending != "page" and sys.platform == "win32":
        pytest.skip("Windows has no polite kill")
    Path("журнал.csv").write_text(CLEAN)
    (scratch := tmp_path / "temporary").mkdir()
    with serving("settings", "--port=0", environment={"TMPDIR": str(scratch)}) as (first, address):
        assert address.startswith("http://127.0.0.1:")
        with serving("settings", "журнал.csv") as (second, again):
            assert (second.wait(60), again.startswith(f"{address}files/")) == (0, True)
        assert "журнал.csv" in fetch(again)
        assert list(scratch.rglob("upload"))
        if ending == "page":
            assert "stopped" in fetch(f"{address}stop", "POST")
        else:
            first.send_signal(getattr(signal, ending))
        assert first.wait(60) == 0
    assert list(scratch.iterdir()) == list(Path("settings").iterdir()) == []


def test_starts_at_once_give_one_server(monkeypatch):
    monkeypatch.setenv("NETHEAT_SETTINGS", "settings")
    shown, together = [], Barrier(4, timeout=60)

    def show(address, is_new):
        shown.append((is_new, address))
        together.wait()
        if is_new:
            fetch(f"{address}stop", "POST")

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda _: open_page([], 0, "en", show), range(4)))
    assert sorted(shown) == [(is_new, shown[0][1]) for is_new in (False, False, False, True)]


def test_uploads_of_a_killed_server_go_at_the_next_start(tmp_path):
    Path("a.csv").write_text(CLEAN)
    (scratch := tmp_path / "temporary").mkdir()
    with serving("settings", "a.csv", environment={"TMPDIR": str(scratch)}) as (process, _):
        process.kill()
    assert list(scratch.rglob("upload"))
    with serving("settings", environment={"TMPDIR": str(scratch)}):
        assert not list(scratch.rglob("upload"))


def test_a_bad_port_or_file(cli, monkeypatch):
    monkeypatch.setenv("NETHEAT_SETTINGS", "settings")
    assert cli("app", "--port", "x").refused("--port")
    assert cli("app", "absent.csv", "--no-browser").refused("absent.csv", "no such file")
