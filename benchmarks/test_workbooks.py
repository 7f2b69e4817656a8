"""A journal of 100,000 rows and 12 columns, beside fastexcel reading and xlsxturbo writing."""

import datetime
import subprocess
import sys
from pathlib import Path

import numpy as np
import polars as pl
import pytest
from fuels import fuels

ROWS = 100_000
SCRIPT = Path(__file__).with_name("workbook_scripts.py")
ROUTES = [("xlsx", "xlsx"), ("xlsx", "csv"), ("csv", "xlsx")]


def write_journal(folder):
    """The workbook has shared strings, dates and number formats, as one saved by Excel does."""
    random = np.random.default_rng(0)
    frame = pl.DataFrame(fuels("si", ROWS)).select(
        pl.format("B-{}", pl.int_range(ROWS)).alias("sample"),
        pl.Series("supplier", random.choice(["North", "South", "East", "West"], ROWS)),
        pl.Series("fuel", random.choice(["Jet A-1", "ТС-1"], ROWS)),
        (pl.lit(datetime.date(2024, 1, 1)) + pl.duration(days=pl.int_range(ROWS) // 100)).alias(
            "sampled"
        ),
        pl.Series("flash_point", random.uniform(38, 60, ROWS).round(1)),
        pl.Series("viscosity", random.uniform(3, 6, ROWS).round(3)),
        pl.all(),
    )
    frame.write_csv(folder / "in.csv")
    formats = {"aromatics": "0.0", "density": "0.0", "sulfur": "0.00"}
    frame.write_excel(folder / "in.xlsx", column_formats=formats, dtype_formats={pl.Float64: ""})


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbooks")
    write_journal(folder)
    return folder


@pytest.mark.parametrize("peer", ["netheat", "libraries"])
@pytest.mark.parametrize(("source", "target"), ROUTES)
@pytest.mark.parametrize("turn", range(3))
def test_time(benchmark, folder, turn, source, target, peer):
    benchmark.group = f"screen, 100,000 rows, {source} to {target}"
    benchmark.extra_info["peer"] = peer
    words = {
        "netheat": ["-m", "netheat", "screen", f"in.{source}", "-o", f"out.{target}"],
        "libraries": [SCRIPT, f"in.{source}", f"out.{target}"],
    }[peer]
    benchmark.pedantic(
        lambda: subprocess.run(
            [sys.executable, *words], cwd=folder, check=True, capture_output=True
        ),
        setup=lambda: (folder / f"out.{target}").unlink(missing_ok=True),
        rounds=2,
    )
