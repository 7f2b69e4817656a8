"""Whole commands beside what a user would run instead."""

import subprocess
import sys
from pathlib import Path

import polars as pl
import pytest
from fuels import write_fleet

PYTHON, NETHEAT = [sys.executable], [sys.executable, "-m", "netheat"]
SCRIPTS = [*PYTHON, Path(__file__).with_name("scripts.py")]
FOR_OLD_PROCESSORS = ["env", "POLARS_FORCE_PKG=compat", *NETHEAT]
ECHO = "import sys\nfor line in sys.stdin: print(line, end='', flush=True)"
GROUPS = {
    "screen, 5 million rows": {
        "netheat": [*NETHEAT, "screen", "5m.csv", "-o", "out.csv"],
        "cp1251": [*NETHEAT, "screen", "5m-ru.csv", "-o", "out.csv"],
        "compat": [*FOR_OLD_PROCESSORS, "screen", "5m.csv", "-o", "out.csv"],
        "polars": [*SCRIPTS, "polars", "5m.csv", "out.csv"],
        "pandas": [*SCRIPTS, "pandas", "5m.csv", "out.csv"],
    },
    "screen, 4 rows": {
        "netheat": [*NETHEAT, "screen", "4.csv", "-o", "out.csv"],
        "imports": [*PYTHON, "-c", "import numpy, polars"],
    },
    "screen, a million records": {
        "netheat": [*NETHEAT, "screen", "array.json", "-o", "out.csv"],
        "lines": [*NETHEAT, "screen", "lines.jsonl", "-o", "out.csv"],
    },
    "help": {
        "netheat": [*NETHEAT, "--help"],
        "imports": [*PYTHON, "-c", "import numpy"],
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
            for rows in (1000, 4000)
        },
    },
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")
    for name, rows in {"5m": 5_000_000, "1": 1, "4": 4, "1000": 1000, "4000": 4000}.items():
        write_fleet(folder / f"{name}.csv", rows)
    write_fleet(folder / "5m-ru.csv", 5_000_000, russian=True)
    records = pl.read_csv(folder / "5m.csv", n_rows=1_000_000)
    records.write_json(folder / "array.json")
    records.write_ndjson(folder / "lines.jsonl")
    yield folder
    for path in folder.iterdir():
        path.unlink()


@pytest.mark.parametrize(
    ("group", "peer"), [(group, peer) for group in GROUPS for peer in GROUPS[group]]
)
@pytest.mark.parametrize("turn", range(3))
def test_time(benchmark, folder, turn, group, peer):
    benchmark.group, benchmark.extra_info["peer"] = group, peer
    is_long = peer == "pandas" or peer[0].isdigit()
    benchmark.pedantic(
        lambda: subprocess.run(GROUPS[group][peer], cwd=folder, check=True, capture_output=True),
        setup=lambda: (folder / "out.csv").unlink(missing_ok=True),
        rounds=1 if is_long else 3,
        warmup_rounds=0 if is_long else 1,  # or it pays for the memory that the last peer gave back
    )


@pytest.mark.parametrize("peer", ["netheat", "echo"])
def test_a_line_of_a_batch(benchmark, peer):
    command = [*NETHEAT, "calc", "--batch"] if peer == "netheat" else [*PYTHON, "-c", ECHO]
    benchmark.group, benchmark.extra_info["peer"] = "calc --batch, one line", peer
    densities = iter(range(7_700_000, 8_400_000))
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:

        def round_trip():
            density = next(densities) / 1e4
            process.stdin.write(b'{"aniline_point": 58.5, "density": %.4f}\n' % density)
            process.stdin.flush()
            return process.stdout.readline()

        assert benchmark.pedantic(round_trip, rounds=3000, warmup_rounds=10)
