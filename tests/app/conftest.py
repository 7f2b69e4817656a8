"""The site through Flask's client, used as a person uses it: by its forms and buttons."""

import io
import re
from pathlib import Path
from urllib.parse import urljoin

import flask
import jinja2
import lxml.html
import pytest
from werkzeug.datastructures import MultiDict
from werkzeug.test import Client

from netheat._app.site import make_site
from netheat._app.state import State
from netheat._store.settings import Store

HOST, ROOT = "127.0.0.1:8000", "/token"


class Page:
    """One tab. It keeps what it showed, however the site has changed since."""

    def __init__(self, site, response):
        self.site, self.response, self.status = site, response, response.status_code
        self.path = response.request.script_root + response.request.path
        self.html = response.text
        self.tree = lxml.html.document_fromstring(self.html.strip() or "<p></p>")
        self.text = " ".join(self.tree.text_content().split())

    def all(self, path):
        return self.tree.xpath(path)

    def texts(self, path):
        return [" ".join(each.text_content().split()) for each in self.all(path)]

    def value(self, name):
        return self.all(f'//*[@name="{name}"]')[0].value or ""

    @property
    def results(self):
        return self.texts('//table[@class="results"]//td[@class="r"]/b')

    def press(self, button, fields=None, at=0):
        """`button` is its text or its element. A field that is None is unticked."""
        if isinstance(button, str):
            named = [e for e in self.all("//button") if e.text_content().strip() == button]
            assert named, f"no button {button!r} in: {self.text}"
            button = named[at]
        forms = self.all(f'//form[@id="{button.get("form")}"]') or button.iterancestors("form")
        form = next(iter(forms))
        data = MultiDict(form.form_values())
        for name, value in (fields or {}).items():
            assert name in form.inputs, f"no field {name!r}"
            data.setlist(name, value if isinstance(value, list) else [value] * (value is not None))
        if button.get("name"):
            data.add(button.get("name"), button.get("value", ""))
        action = urljoin(self.path, button.get("formaction") or form.get("action", ""))
        return self.site.post(action, data)

    def download(self, at=0):
        links = self.all("//a[@data-download]") or self.all("//a")
        return self.site.ask(links[at].get("href")).data


class Site:
    def __init__(self, folder, lang="en"):
        (folder / "scratch").mkdir(exist_ok=True)
        self.store = Store(folder / "settings")
        self.state = State(self.store, folder / "scratch", lang)
        self._client = Client(make_site(self.state, HOST, ROOT[1:]))

    def ask(self, path, data=None, **more):
        """The bare response. `path` is whole, with the token."""
        method = self._client.get if data is None else self._client.post
        return method(path, base_url=f"http://{HOST}", data=data, follow_redirects=True, **more)

    def post(self, path, data):
        """Waits for any work that it starts."""
        page = Page(self, self.ask(path if path.startswith(ROOT) else ROOT + path, data))
        while working := re.search(r'data-poll="([^"]+)"', page.html):
            page = Page(self, self.ask(page.path if page.all("//main") else working[1]))
        return page

    def get(self, path):
        return self.post(path, None)

    def drop(self, **files):
        """Each is a path, or the text of a CSV file of that name."""
        uploads = [
            (io.BytesIO(each.read_bytes()), each.name)
            if isinstance(each, Path)
            else (io.BytesIO(each.encode()), f"{name}.csv")
            for name, each in files.items()
        ]
        return self.post("/files", {"files": uploads})


@pytest.fixture
def site(restart):
    return restart()


@pytest.fixture(scope="session")
def compiled_templates(tmp_path_factory):
    return jinja2.FileSystemBytecodeCache(tmp_path_factory.mktemp("templates"))


@pytest.fixture
def restart(tmp_path, monkeypatch, compiled_templates):
    """Another run of the server, on the same settings."""
    monkeypatch.setattr(flask.Flask, "jinja_options", {"bytecode_cache": compiled_templates})
    monkeypatch.setenv("NETHEAT_SETTINGS", str(tmp_path / "settings"))
    return lambda lang="en": Site(tmp_path, lang)
