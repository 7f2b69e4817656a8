import json
from pathlib import Path

import pytest
from register.journals import JOURNAL


class Lab:
    """The register in the settings folder, through the commands."""

    def __init__(self, cli, settings):
        self.cli, self.settings, self.path = cli, settings, settings / "register.sqlite"

    def issue(self, journal=JOURNAL, *args):
        Path("in.csv").write_text(journal, encoding="utf-8")
        return self.cli("register", "issue", "in.csv", "-o", "out/", *args)

    def amend(self, number, journal, *args, reason="mistyped"):
        Path("in.csv").write_text(journal, encoding="utf-8")
        command = ["register", "amend", number, "in.csv", "-o", "out/", "--reason", reason]
        return self.cli(*command, *args)

    def listed(self, *keys, args=()):
        entries = json.loads(self.cli("register", "list", "--json", *args).out)
        return [tuple(each[key] for key in keys) if keys[1:] else each[keys[0]] for each in entries]

    def verify(self, path, *args):
        outcome = self.cli("verify", path, "--json", *args)
        found = json.loads(outcome.out)
        return found["status"], found["recomputed"], outcome.status

    def keep(self, name, text):
        (self.settings / name).write_text(text, encoding="utf-8")


@pytest.fixture
def lab(cli, tmp_path, monkeypatch):
    (settings := tmp_path / "settings").mkdir(exist_ok=True)
    monkeypatch.setenv("NETHEAT_SETTINGS", str(settings))
    return Lab(cli, settings)
