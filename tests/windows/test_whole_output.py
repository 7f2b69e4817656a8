"""Outputs appear whole or not at all, under the locks and marks that Windows has."""

import os
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from given import CLEAN, HEADER, NETHEAT, ROW

from netheat import NetheatError
from netheat._files.output import whole_file, whole_folder

OLD = {"a.pdf": b"old a", "c.pdf": b"old c", "notes.txt": b"mine"}
on_windows = pytest.mark.skipif(sys.platform != "win32", reason="only Windows behaves so")


@pytest.fixture
def folder():
    Path("reports").mkdir()
    for name, content in OLD.items():
        Path("reports", name).write_bytes(content)
    return Path("reports")


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def publish(folder):
    with whole_folder(folder) as scratch:
        for name in ("a.pdf", "b.pdf", "c.pdf"):
            (scratch / name).write_bytes(b"new")


def test_a_folder_takes_every_new_file_and_keeps_the_others(folder):
    publish(folder)
    assert contents(folder) == OLD | dict.fromkeys(("a.pdf", "b.pdf", "c.pdf"), b"new")


@pytest.mark.parametrize("fault", [PermissionError(13, "in use"), KeyboardInterrupt()])
@pytest.mark.parametrize("failing", range(6))
def test_a_failure_at_any_move_leaves_the_old_folder(folder, monkeypatch, failing, fault):
    moves, replace = iter(range(99)), Path.replace

    def move(source, target):
        if next(moves) == failing:
            raise fault
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", move)
    with pytest.raises((NetheatError, KeyboardInterrupt)):
        publish(folder)
    assert contents(folder) == OLD


@pytest.mark.parametrize("code", [5, 32])
def test_a_file_that_a_virus_scanner_holds_is_waited_for(folder, monkeypatch, code):
    tries, replace = Counter(), Path.replace

    def move(source, target):
        tries[source] += 1
        if tries[source] == 1:
            held = PermissionError(13, "in use")
            held.winerror = code
            raise held
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", move)
    publish(folder)
    with whole_file(folder / "d.pdf") as file:
        file.write(b"new")
    assert contents(folder) == OLD | dict.fromkeys(("a.pdf", "b.pdf", "c.pdf", "d.pdf"), b"new")


@on_windows
def test_a_report_open_in_a_viewer_leaves_the_old_folder(folder):
    with (folder / "c.pdf").open("rb"), pytest.raises(NetheatError, match=r"c\.pdf: access"):
        publish(folder)
    assert contents(folder) == OLD


def test_a_folder_in_the_way_is_kept(folder):
    (folder / "b.pdf").mkdir()
    with pytest.raises(NetheatError, match="this is a folder"):
        publish(folder)
    assert contents(folder) == OLD | {"b.pdf": False}


def test_a_read_only_file_is_kept(folder, cli):
    (folder / "c.pdf").chmod(0o444)
    with pytest.raises(NetheatError, match=r"c\.pdf: the file is read-only"):
        publish(folder)
    Path("in.csv").write_text(CLEAN, encoding="utf-8")
    assert cli("report", "in.csv", "-o", folder / "c.pdf").refused("read-only")
    assert contents(folder) == OLD


def test_a_file_reaches_the_disk_before_it_takes_its_name(monkeypatch):
    seen = []
    monkeypatch.setattr(
        os, "fsync", lambda file: seen.append((os.fstat(file).st_size, Path("r.pdf").exists()))
    )
    with whole_file(Path("r.pdf")) as file:
        file.write(b"whole")
    assert seen == [(5, False)]


@on_windows
def test_a_name_that_windows_forbids(screen):
    assert screen(CLEAN, "-o", "what?.csv").refused("choose another name")


def test_a_folder_is_no_file(screen, folder):
    assert screen(CLEAN, "--column-map", folder).refused("this is a folder")


@pytest.mark.parametrize("table", ["csv", "table"])
def test_a_reader_that_leaves_gets_no_message(table):
    Path("in.csv").write_text(HEADER + ROW * 50_000, encoding="utf-8")
    command = [*NETHEAT, "screen", "in.csv", "--format", table]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert b"Error" not in process.stderr.read()
    assert process.returncode == 2
