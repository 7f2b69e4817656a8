"""The register under rivals, crashes, a full disk and careless hands."""

import json
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from given import NETHEAT
from register.journals import HEADER, JOURNAL, A, C

from netheat._store.register import database


def test_four_processes_get_distinct_numbers_with_no_gap(lab):
    """Each has four samples of its own, and all have the same two."""
    for run in range(4):
        names = ["shared-1", *(f"{run}-{at}" for at in range(4)), "shared-2"]
        Path(f"{run}.csv").write_text(HEADER + "".join(name + A[1:] for name in names), "utf-8")
    commands = ([*NETHEAT, "register", "issue", f"{run}.csv", "-o", "out/"] for run in range(4))
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    processes = [subprocess.Popen(command, **quiet) for command in commands]
    assert [process.wait() for process in processes] == [0] * 4
    assert lab.listed("number") == [str(number) for number in range(1, 19)]
    assert len(set(lab.listed("sample"))) == len(list(Path("out").iterdir())) == 18
    assert lab.cli("verify", "--all").status == 0


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork and a limit on a file's size")
@pytest.mark.parametrize(
    ("how", "ends"),
    [("statements", {-9}), ("moments", {-9}), ("mid-write", {-25}), ("full", {2})],
)
def test_a_crash_or_a_full_disk_leaves_each_report_whole_or_absent(lab, how, ends):
    command = [sys.executable, Path(__file__).with_name("crashes.py"), how]
    attempts = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert all(each["sound"] for each in attempts)
    assert {each["status"] for each in attempts} == {0, *ends}
    assert how == "moments" or {each["kept"] for each in attempts} == {0, 1, 2}


def edit(lab, *statements):
    with closing(sqlite3.connect(lab.path)) as connection, connection:
        triggers = connection.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'")
        for statement in [*(f"DROP TRIGGER {name}" for (name,) in triggers), *statements]:
            connection.execute(statement)


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda lab: lab.path.write_bytes(b""), "is empty"),
        (lambda lab: lab.path.write_bytes(b"sample,density\n" * 99), "damaged"),
        (lambda lab: lab.path.write_bytes(lab.path.read_bytes()[:70_000]), "damaged"),
        (lambda lab: edit(lab, "UPDATE entries SET body = '{}'"), "damaged"),
        (lambda lab: edit(lab, "PRAGMA application_id = 0"), "not a register"),
        (lambda lab: edit(lab, "PRAGMA user_version = 2"), "upgrade netheat"),
    ],
)
def test_a_file_that_cannot_be_used_is_left_as_it_is(lab, spoil, said):
    lab.issue(HEADER + A)
    spoil(lab)
    before = lab.path.read_bytes()
    for outcome in (
        lab.issue(HEADER + C),
        lab.cli("register", "cancel", "1", "--reason", "x"),
        lab.cli("register", "list"),
        lab.cli("verify", "out/1_A.pdf"),
        lab.cli("verify", "--all"),
    ):
        assert outcome.refused("register.sqlite", said)
    assert lab.path.read_bytes() == before
    assert [path.name for path in lab.settings.iterdir()] == ["register.sqlite"]


def test_a_read_only_register_can_be_read(lab):
    lab.issue(HEADER + A)
    lab.path.chmod(0o444)
    assert lab.issue(HEADER + C).refused("read-only")
    assert lab.verify("out/1_A.pdf") == ("genuine", True, 0)
    assert lab.listed("number") == ["1"]
    lab.path.chmod(0o644)


@pytest.mark.parametrize("lock", ["IMMEDIATE", "EXCLUSIVE"])
def test_a_locked_register_is_waited_for_and_then_named(lab, monkeypatch, lock):
    monkeypatch.setattr(database, "PATIENCE", 0.1)
    lab.issue(HEADER + A)
    with closing(sqlite3.connect(lab.path, isolation_level=None)) as other:
        other.execute(f"BEGIN {lock}")
        assert lab.issue(HEADER + C).refused("another program holds the register")
    lab.issue(HEADER + C)
    assert lab.listed("number") == ["1", "2"]


@pytest.mark.parametrize(
    ("statement", "said"),
    [
        ("UPDATE entries SET net_heat = '43.478' WHERE number = '1'", "(№ 1) of the register was"),
        ("DELETE FROM entries WHERE id < 3", "what stood before entry 3"),
        ("DELETE FROM entries WHERE id > 2", "the last entries"),
        ("UPDATE files SET content = x'00'", "the document of entry 2"),
    ],
)
def test_a_careless_edit_shows(lab, statement, said):
    lab.issue(JOURNAL)
    with closing(sqlite3.connect(lab.path)) as connection, pytest.raises(sqlite3.IntegrityError):
        connection.execute(statement)
    edit(lab, statement)
    outcome = lab.cli("verify", "--all")
    assert outcome.status == 1
    assert said in outcome.out


def test_no_number_is_given_again_after_the_last_rows_are_deleted(lab):
    lab.issue(JOURNAL)
    edit(lab, "DELETE FROM entries WHERE id > 2")
    assert lab.issue(HEADER + C).refused("damaged")
