"""Whole commands beside what a user would run instead."""

import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
from fuels import write_fleet

PYTHON, NETHEAT = [sys.executable], [sys.executable, "-m", "netheat"]
SCRIPTS = [*PYTHON, Path(__file__).with_name("scripts.py")]
FOR_OLD_PROCESSORS = ["env", "POLARS_FORCE_PKG=compat", *NETHEAT]
GROUPS = {
    "screen, 5 million rows": {
        "netheat": [*NETHEAT, "screen", "5m.csv", "-o", "out.csv"],
        "cp1251": [*NETHEAT, "screen", "5m-ru.csv", "-o", "out.csv"],
        "compat": [*FOR_OLD_PROCESSORS, "screen", "5m.csv", "-o", "out.csv"],
        "polars": [*SCRIPTS, "polars", "5m.csv", "out.csv"],
        "pandas": [*SCRIPTS, "pandas", "5m.csv", "out.csv"],
    },
    "screen, 1000 rows": {
        "netheat": [*NETHEAT, "screen", "1000.csv", "-o", "out.csv"],
        "polars": [*SCRIPTS, "polars", "1000.csv", "out.csv"],
    },
    "calc": {
        "netheat": [*NETHEAT, "calc", "--aniline-point=58,5", "--density=795,5", "--lang=ru"],
        "imports": [*PYTHON, "-c", "import numpy"],
    },
    "report": {
        "netheat": [*NETHEAT, "report", "1.csv", "-o", "out.pdf", "--lang=ru"],
        "imports": [*PYTHON, "-c", "import numpy, polars, typst"],
        **{
            f"{rows} {kind}": [*NETHEAT, "report", f"{rows}.csv", "-o", f"out.{kind}", "--lang=ru"]
            for kind in ("pdf", "docx")
            for rows in (1000, 2000, 4000)
        },
    },
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")
    for name, rows in {"5m": 5_000_000, "1": 1, "1000": 1000, "2000": 2000, "4000": 4000}.items():
        write_fleet(folder / f"{name}.csv", rows)
    write_fleet(folder / "5m-ru.csv", 5_000_000, russian=True)
    yield folder
    for path in folder.iterdir():
        path.unlink()


@pytest.mark.parametrize(
    ("group", "peer"), [(group, peer) for group in GROUPS for peer in GROUPS[group]]
)
@pytest.mark.parametrize("turn", range(3))
def test_time(benchmark, folder, turn, group, peer):
    benchmark.group, benchmark.extra_info["peer"] = group, peer
    benchmark.pedantic(
        lambda: subprocess.run(GROUPS[group][peer], cwd=folder, check=True, capture_output=True),
        setup=lambda: (folder / "out.csv").unlink(missing_ok=True),
        rounds=1 if peer == "pandas" or peer[0].isdigit() else 3,
    )


@pytest.mark.parametrize(("kind", "usable"), [("csv", True), ("csv", False), ("parquet", True)])
@pytest.mark.parametrize("millions", [2, 20])
def test_memory(benchmark, folder, millions, kind, usable):
    """Private memory is resident minus shared, so without mapped files; sampled every 5 ms."""
    source = write_fleet(folder / "memory.csv", millions * 10**6, usable=usable)

    def peak():
        process = psutil.Popen(
            [*NETHEAT, "screen", source, "-o", f"out.{kind}"], cwd=folder, stderr=subprocess.DEVNULL
        )
        most = 0
        while process.poll() is None:
            memory = process.memory_info()
            most = max(most, memory.rss - memory.shared)
            time.sleep(0.005)
        assert process.returncode == (0 if usable else 1)
        return most

    megabytes = benchmark.pedantic(peak) / 1e6
    rows = "rows" if usable else "unusable rows"
    benchmark.extra_info["note"] = (
        f"screen, {millions} million {rows} to {kind}: {megabytes:.0f} MB"
    )
