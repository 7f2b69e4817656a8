"""Checks of the zip as a user gets it. They run on Linux, and call the folder through Wine."""

import shutil

import pytest
import wine
from paths import ROOT


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    """Unzipped to an awkward path. It may be a read-only share, so no check may change it."""

    def state():
        return {path: path.stat().st_mtime_ns for path in folder.rglob("*")}

    with wine.session():
        folder = wine.unzip(tmp_path_factory.mktemp("windows") / "Лаборатория ГСМ & 100% (2)")
        before = state()
        yield folder
    assert state() == before
    shutil.rmtree(folder)


@pytest.fixture(autouse=True)
def journal(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return shutil.copy(ROOT / "examples/journal.xlsx", tmp_path / "Журнал & март [2026].xlsx")


@pytest.fixture
def netheat(folder):
    def call(*arguments, **options):
        done = wine.run(folder / "netheat.exe", *arguments, **options)
        assert done.returncode == 0, done.stderr.decode(errors="replace")
        return done

    return call
