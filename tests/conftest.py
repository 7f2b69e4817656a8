import csv
import io
import signal
from dataclasses import dataclass

import pytest
from hypothesis import settings

from netheat._cli.main import run
from netheat._kernel.core import PATHS
from netheat._methods import evaluate

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=150
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _english_in_an_empty_folder(monkeypatch, tmp_path, tmp_path_factory):
    settings = tmp_path_factory.getbasetemp() / f"settings of {tmp_path.name}"
    monkeypatch.setenv("NETHEAT_SETTINGS", str(settings))
    monkeypatch.setenv("LANGUAGE", "en")
    monkeypatch.setenv("NETHEAT_DEBUG", "1")
    monkeypatch.chdir(tmp_path)


@pytest.fixture(params=PATHS)
def every_path(request, monkeypatch):
    """Runs a test on each instruction set that this machine has."""
    monkeypatch.setattr(evaluate, "PATH", PATHS[request.param])


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def rows(self):
        return list(csv.DictReader(io.StringIO(self.out, newline="")))

    def column(self, name="net_heat"):
        return [row[name] for row in self.rows]

    def refused(self, *words):
        """The job was not done, and the last line says why."""
        last = self.err.splitlines()[-1]
        return self.status == 2 and all(word in last for word in words)


@pytest.fixture
def cli(capsysbinary):
    def call(*args):
        status = run([str(arg) for arg in args])
        out, err = capsysbinary.readouterr()
        return Outcome(status, out.decode(), err.decode())

    return call


@pytest.fixture
def screen(cli, tmp_path):
    """Screens a text, or bytes, as a file."""

    def call(content, *args):
        (tmp_path / "in.csv").write_bytes(
            content if isinstance(content, bytes) else content.encode()
        )
        return cli("screen", "in.csv", *args)

    return call


def pytest_configure():
    # Under nohup the commands that the tests start would inherit, and obey, "ignore SIGHUP".
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) == signal.SIG_IGN:
        signal.signal(signal.SIGHUP, signal.SIG_DFL)
