import ctypes
import os
import sys
import time
from pathlib import Path

import dask.dataframe as dd
import distributed
import pandas as pd
import polars as pl
import pytest
from given import CLEAN, HEADER, ROW

import netheat
from netheat._jobs import cluster

LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
starts_a_cluster = pytest.mark.skipif(
    sys.platform == "win32" and hasattr(ctypes.cdll.ntdll, "wine_get_version"),
    reason="Dask waits for a clock as coarse as that of Windows, and Wine's is finer",
)


def test_files_with_different_columns_go_to_one_output(cli):
    Path("a.csv").write_text(CLEAN)
    Path("b.csv").write_text("aniline_point;density;reported\n58,5;795,5;43,312\n")
    outcome = cli("screen", "*.csv")
    assert outcome.column("source") == ["a.csv", "a.csv", "b.csv"]
    assert outcome.column() == ["43.378", "42.851", "43.312"]
    assert outcome.column("difference") == ["", "", "0.000"]


def test_used_inputs_unite_different_headings(cli):
    Path("a.csv").write_text(HEADER + ROW)
    Path("b.csv").write_text(
        "Анилиновая точка;Плотность при 20 °C, г/см3;Сера, мг/кг\n58,5;0,780;250\nнет;0,780;\n",
        encoding="utf-8",
    )
    Path("c.csv").write_text("aromatics,api_gravity,volatility_f\n12.5,44.2,448\n")
    cli("screen", "a.csv", "b.csv", "c.csv", "--with-inputs", "-o", "all.parquet")
    used = pl.read_parquet("all.parquet").select("^used_.*$")
    assert set(used.dtypes) == {pl.Float64}
    assert [
        {name[5:]: value for name, value in row.items() if value is not None}
        for row in used.to_dicts()
    ] == [
        {"aromatics": 12.5, "density": 805, "sulfur": 0.1, "t10": 203, "t50": 233, "t90": 245},
        {"aniline_point": 58.5, "density": 783.9, "sulfur": 0.025},
        {"density": 783.9},
        {"aromatics": 12.5, "api_gravity": 44.2, "volatility_f": 448},
    ]


def test_a_dask_frame_stays_lazy_and_equals_pandas():
    frame = pd.DataFrame({"aniline_point": [58.5, 60, None, 61], "density": 795.5}, list("abcd"))
    lazy = netheat.screen(dd.from_pandas(frame, npartitions=4), spec=43.32)
    whole, result = netheat.screen(frame, spec=43.32), lazy.compute()
    assert (result.dtypes == lazy.dtypes).all()
    assert result.to_csv() == whole.to_csv()
    assert result["verdict"].fillna("").tolist() == ["fail", "pass", "", "pass"]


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


@starts_a_cluster
def test_a_local_cluster_equals_one_process(cli, fleet):
    assert outputs(cli, fleet, "spread", "--scheduler", "local") == outputs(cli, fleet, "alone")


@starts_a_cluster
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
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **LOOPBACK) as workers:
        spread = outputs(cli, fleet, "spread", "--scheduler", workers.scheduler_address)
        assert Path(marker).exists()
        monkeypatch.setattr(cluster, "_attempt", attempt)
        assert cli(*fleet[:2], "-o", "each/", "--scheduler", workers.scheduler_address).status == 1
    alone = outputs(cli, fleet, "alone")
    assert (spread[0], *spread[2:]) == (alone[0], *alone[2:])
    assert len(list(Path("each").iterdir())) == 4
    assert not list(Path().glob(".netheat*"))


@pytest.fixture
def one_worker():
    """With no nanny, a worker that is closed stays dead."""
    with distributed.LocalCluster(
        n_workers=1, processes=False, protocol="tcp://", **LOOPBACK
    ) as it:
        yield it


@starts_a_cluster
def test_the_last_worker_dies(cli, fleet, one_worker, monkeypatch):
    distribute = cluster._distribute

    def with_no_worker(client, tasks):
        client.retire_workers(list(client.nthreads()), close_workers=True)
        return distribute(client, tasks)

    monkeypatch.setattr(cluster, "_distribute", with_no_worker)
    monkeypatch.setattr(cluster, "_SECONDS_FOR_A_RESTART", 1.5)
    before, address = set(Path().iterdir()), one_worker.scheduler_address
    outcome = cli(*fleet, "-o", "all.csv", "--summary", "s.json", "--scheduler", address)
    assert outcome.refused("last worker has died")
    assert set(Path().iterdir()) == before


@starts_a_cluster
@pytest.mark.parametrize("joins_late", [False, True])
def test_a_worker_with_another_version(cli, fleet, monkeypatch, joins_late):
    if joins_late:
        monkeypatch.setattr(cluster, "_check_workers", lambda client: None)
    with distributed.LocalCluster(n_workers=1, **LOOPBACK) as workers:
        with distributed.Client(workers) as client:
            client.run(lambda: setattr(__import__("netheat"), "__version__", "0.9"))
        outcome = cli(*fleet, "-o", "all.csv", "--scheduler", workers.scheduler_address)
    assert outcome.refused("another version", "0.9")
    assert not [*Path().glob("all.csv"), *Path().glob(".netheat*")]


@pytest.mark.parametrize("output", ["out.csv", "out/"])
def test_worker_processes_give_what_one_process_gives(cli, monkeypatch, output):
    Path("in").mkdir()
    for number in range(9):
        text = f"sample,aniline_point,density,own {number % 4}\nK{number},{55 + number},795.5,x\n"
        Path(f"in/{number}.csv").write_text("no fuel\n" if number == 3 else text, encoding="utf-8")

    def screened():
        outcome = cli("screen", "in", "-o", output, "--keep-going")
        paths = [*Path().glob("out.csv"), *sorted(Path().glob("out/*.csv"))]
        return outcome, [path.read_bytes() for path in paths]

    alone = screened()
    monkeypatch.setattr("netheat._jobs.plan._FILES_PER_WORKER", 1)
    monkeypatch.setattr("netheat._jobs.plan.usable_cores", lambda: 2)
    assert screened() == alone
    assert "3.csv" in alone[0].err
