"""Runs the `sh`, `pycon` and `toml` blocks of every page, and follows its links."""

import doctest
import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest
from commands import COMMANDS
from oracle import ROOT

import netheat
from netheat._reading.options import load_column_map
from netheat._screening.limits import load_limits
from netheat._store.lab import load_lab

PAGES = [*ROOT.glob("README*.md"), *ROOT.glob("docs/**/*.md")]


def blocks(page, kind):
    return re.findall(rf"^```{kind}\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


def pages_with(kind):
    pages = [page for page in PAGES if blocks(page, kind)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture(autouse=True)
def _examples(tmp_path):
    # The default, copy2, calls what Wine 8 lacks.
    shutil.copytree(ROOT / "examples", tmp_path / "examples", copy_function=shutil.copy)


@pages_with("sh")
def test_commands(cli, page):
    for line in "".join(blocks(page, "sh")).splitlines():
        program, *arguments = shlex.split(line)
        assert (program, cli(*arguments).status) == ("netheat", 0), line


@pages_with("pycon")
@pytest.mark.filterwarnings("ignore:left blank", "ignore:оставлено")
def test_sessions(page):
    session = doctest.DocTestParser().get_doctest(
        "".join(blocks(page, "pycon")), {}, page.name, None, 0
    )
    assert not doctest.DocTestRunner().run(session).failed


@pages_with("toml")
def test_settings(page):
    for text in blocks(page, "toml"):
        Path("example.toml").write_text(text, encoding="utf-8")
        load = load_lab if "[methods]" in text else load_column_map
        assert (load_limits if "[[limit]]" in text else load)(Path("example.toml"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(
        r'(?:\]\(|src=")([^)#"]+)#?([^)"]*)', page.read_text(encoding="utf-8")
    ):
        assert (page.parent / target).exists()
        if anchor:
            assert (
                f"# {anchor.replace('-', ' ')}\n"
                in (page.parent / target).read_text(encoding="utf-8").lower()
            )


def test_the_accuracy_table_is_current():
    tool = runpy.run_path(str(ROOT / "tools/accuracy.py"))
    assert tool["table"](tool["comparisons"]()) in (ROOT / "docs/reference/accuracy.md").read_text(
        encoding="utf-8"
    )


def test_the_public_names_are_the_documented_ones():
    page = (ROOT / "docs/reference/python-api.md").read_text(encoding="utf-8")
    documented = set(re.findall(r"`(\w+)`", " ".join(re.findall(r"^\| (`.*?) \|", page, re.M))))
    assert documented == {name for name in dir(netheat) if not name.startswith("_")}
    assert documented == set(netheat.__all__) - {"__version__"}


@pytest.mark.parametrize("command", COMMANDS)
def test_every_option_is_in_the_docs(command):
    text = " ".join(page.read_text(encoding="utf-8") for page in PAGES)
    documented = set(re.findall(r"(?<![\w-])--?[\w-]+", text))
    spellings = [each.opts for each in COMMANDS[command].params if each.opts[0][0] == "-"]
    assert [names for names in spellings if documented.isdisjoint(names)] == []
