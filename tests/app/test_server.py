"""Who may reach the server, what it stores, and how it starts and stops."""

import datetime
import http.client
import io
import re
import shutil
import sys
import tomllib
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from browsing import serving
from given import CLEAN
from oracle import ROOT
from werkzeug.test import Client

from netheat._app.site import make_site
from netheat._app.state import MOST_UPLOAD, State
from netheat._store.settings import Store

HOST = "127.0.0.1:8000"


@pytest.fixture
def store():
    return Store(Path("settings"))


@pytest.fixture
def ask(store, tmp_path):
    (tmp_path / "scratch").mkdir()
    client = Client(make_site(State(store, tmp_path / "scratch", "en"), HOST, "token"))

    def call(path, data=None, **more):
        method = client.get if data is None else client.post
        return method(path, base_url=f"http://{HOST}", data=data, follow_redirects=True, **more)

    return call


def upload(ask, text, name="a.csv"):
    page = ask("/token/files", {"files": (io.BytesIO(text.encode()), name)})
    while "data-poll" in page.text:
        page = ask(page.request.script_root + page.request.path)
    return page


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
        ("/token/files/0", {}, 404),
    ],
)
def test_who_is_refused(ask, path, headers, status):
    answer = ask(path, headers=headers)
    assert answer.status_code == status
    assert answer.headers["Content-Security-Policy"].startswith("default-src 'none'")
    assert "unsafe" not in answer.headers["Content-Security-Policy"]


def test_an_upload_past_the_limit(ask):
    length = {"CONTENT_LENGTH": str(MOST_UPLOAD + 1)}
    answer = ask("/token/files", {"files": (io.BytesIO(b"a"), "a")}, environ_overrides=length)
    assert (answer.status_code, "512 MB" in answer.text) == (413, True)


def test_a_files_name_stays_text(ask, tmp_path):
    page = upload(ask, CLEAN, "../../<b>Журнал;\x07.csv")
    assert "&lt;b&gt;Журнал" in page.text
    assert [path.name for path in tmp_path.rglob("*.csv")] == []
    piece = ask(re.search(r'action="([^"]+/workbook)"', page.text)[1], {}).text
    while "data-poll" in piece:
        piece = ask(piece.split('"')[3]).text
    header = ask(piece.split('href="')[1].partition('"')[0]).headers["Content-Disposition"]
    assert header.isascii()
    assert header.isprintable()
    assert "UTF-8''_b_%D0%96" in header


def test_saving_keeps_comments_and_unknown_keys(ask, store):
    store.write("lab.toml", b'# ours\nname = "A"  # short\ncolour = "red"\n[methods]\nx = "y"\n')
    store.write("page.toml", b"later = 1\n")
    assert "data-saved" in ask("/token/lab", {"name": "B", "methods.sulfur": "D4294"}).text
    ask("/token/language", {"lang": "ru", "back": "/token/"})
    text = Path("settings/lab.toml").read_text()
    assert "# ours" in text
    assert "# short" in text
    methods = {"x": "y", "sulfur": "D4294"}
    assert tomllib.loads(text).items() >= {"name": "B", "colour": "red", "methods": methods}.items()
    assert store.read("page.toml") == {"later": 1, "format": 1, "lang": "ru"}


@pytest.mark.parametrize("text", ["format = 99\n", "name = \n"])
def test_a_file_that_is_not_understood_is_not_saved_over(ask, store, text):
    store.write("lab.toml", text.encode())
    assert ask("/token/lab", {"name": "B"}).status_code == 422
    assert Path("settings/lab.toml").read_text() == text


def test_the_pages_settings_of_format_1(ask, store):
    shutil.copytree(ROOT / "tests/stored/page-1", store.folder, copy_function=shutil.copy)
    page = upload(ask, "Проба;АТ1;Плотность\nK-1;58,5;791,8\n").text
    assert "<b>43,312</b>" in page
    assert store.used_numbers()["041/26"] == datetime.date(2026, 3, 5)


@pytest.mark.parametrize(
    ("used", "offered"),
    [
        ([], "1"),
        (["118"], "119"),
        (["8", "7"], "9"),
        (["041/YY"], "042/YY"),
        (["П-20YY-99"], "П-20YY-100"),
        (["A"], "A-2"),
    ],
)
def test_the_next_number(store, used, offered):
    year = f"{datetime.date.today():%y}"
    for number in used:
        store.use_number(number.replace("YY", year))
    assert store.next_number() == offered.replace("YY", year)


def fetch(address, method="GET"):
    parts = urlsplit(address)
    connection = http.client.HTTPConnection(parts.hostname, parts.port, timeout=60)
    connection.request(method, parts.path)
    text = connection.getresponse().read().decode()
    connection.close()
    return text


@pytest.mark.parametrize("ending", ["page", "signal"])
def test_a_second_start_and_a_stop(tmp_path, ending):
    if ending == "signal" and sys.platform == "win32":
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
            first.terminate()
        assert first.wait(60) == 0
    assert list(scratch.iterdir()) == list(Path("settings").iterdir()) == []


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
