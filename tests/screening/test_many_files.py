import os
import time
from pathlib import Path

import distributed
import pytest
from given import CLEAN, HEADER, ROW

from netheat._jobs import cluster


def test_files_with_different_columns_go_to_one_output(cli):
    Path("a.csv").write_text(CLEAN)
    Path("b.csv").write_text("aniline_point;density;reported\n58,5;795,5;43,312\n")
    outcome = cli("screen", "*.csv")
    assert outcome.column("source") == ["a.csv", "a.csv", "b.csv"]
    assert outcome.column() == ["43.378", "42.851", "43.312"]
    assert outcome.column("difference") == ["", "", "0.000"]


def test_a_folder_gets_one_output_an_input(cli):
    for name in ("a.csv", "b.csv", "b.txt"):
        Path(name).write_text(CLEAN)
    assert cli("screen", "a.csv", "b.csv", "-o", "out/", "--format", "jsonl").status == 0
    assert sorted(path.name for path in Path("out").iterdir()) == ["a.jsonl", "b.jsonl"]
    assert cli("screen", "b.csv", "b.txt", "-o", "out").refused("b.csv", "rename")
    assert cli("screen", "a.csv", "missing.csv", "-o", "all.csv").refused(
        "missing.csv", "no such file"
    )
    assert not Path("all.csv").exists()


@pytest.fixture
def fleet():
    for number in range(4):
        rows = (
            f"S{row % 3},2026-0{1 + number}-1{row % 9},{ROW.replace('805', str(780 + row % 70))}"
            for row in range(2000)
        )
        Path(f"{number}.csv").write_text(f"supplier,date,{HEADER}{''.join(rows)}x,,bad,1,,,,,\n")
    return ["screen", "?.csv", "--spec", "ts-1", "--group-by", "supplier"]


def outputs(cli, command, name, *more):
    outcome = cli(*command, "-o", f"{name}.csv", "--summary", f"{name}.html", *more)
    return (
        outcome.status,
        outcome.err,
        Path(f"{name}.csv").read_bytes(),
        Path(f"{name}.html").read_bytes(),
    )


def test_a_local_cluster_equals_one_process(cli, fleet):
    assert outputs(cli, fleet, "spread", "--scheduler", "local") == outputs(cli, fleet, "alone")


def test_a_worker_killed_midway(cli, fleet, monkeypatch):
    marker, attempt = str(Path("killed").absolute()), cluster._attempt

    def dies_once_while_writing(task):
        from netheat._jobs import delivery as run

        try:
            os.close(os.open(marker, os.O_CREAT | os.O_EXCL))
            run.pickle = type("Dying", (), {"dump": lambda *_: (time.sleep(0.1), os._exit(9))})
        except FileExistsError:
            pass
        try:
            return task()
        finally:
            run.pickle = __import__("pickle")

    monkeypatch.setattr(cluster, "_attempt", dies_once_while_writing)
    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **settings) as workers:
        spread = outputs(cli, fleet, "spread", "--scheduler", workers.scheduler_address)
        assert Path(marker).exists()
        monkeypatch.setattr(cluster, "_attempt", attempt)
        assert cli(*fleet[:2], "-o", "each/", "--scheduler", workers.scheduler_address).status == 1
    alone = outputs(cli, fleet, "alone")
    assert (spread[0], *spread[2:]) == (alone[0], *alone[2:])
    assert len(list(Path("each").iterdir())) == 4
    assert not list(Path().glob(".netheat*"))
