"""The peak of private memory: resident minus shared, sampled every 5 ms."""

import json
import subprocess
import sys
import time
from functools import partial

import numpy as np
import polars as pl
import psutil
import pytest
from fuels import fuels, write_fleet

import netheat

TESTS = {
    "aromatics": "Aromatics",
    "density": "Density at 15 °C",
    **{f"t{share}": f"{share} % recovered" for share in (10, 50, 90)},
    "sulfur": "Sulfur",
}


def samples(count):
    return pl.DataFrame(fuels("si", count)).select(
        pl.format("B-{}", pl.int_range(count)).alias("sample"), pl.all()
    )


def write_long(path, shuffled):
    rows = samples(10**6).rename(TESTS).unpivot(index="sample", variable_name="test")
    order = np.arange(rows.height).reshape(len(TESTS), -1).T.ravel()
    rows[np.random.default_rng(0).permutation(order) if shuffled else order].write_csv(path)


def write_sparse(path):
    rows = enumerate(samples(25_000).iter_rows(named=True))
    path.write_text("\n".join(json.dumps(row | {f"key {at % 2000}": 1}) for at, row in rows))


def write_workbook(path):
    samples(300_000).with_columns(
        **{f"other {at}": pl.col("density") + at for at in range(5)}
    ).write_excel(path.with_suffix(".xlsx"))
    path.with_suffix(".xlsx").rename(path)


def write_groups(path):
    """Three years in no order, a few groups far larger than the rest, and a second lab's noise."""
    rows, random = 2 * 10**6, np.random.default_rng(0)
    inputs = samples(rows)
    heat = netheat.screen(inputs)["net_heat"]
    inputs.with_columns(
        supplier=(10_000 * random.random(rows) ** 3).astype(int),
        date=np.datetime64("2023-01-01") + random.integers(0, 1095, rows),
        reported=(heat + pl.Series(random.normal(0, 0.005, rows))).round(3),
        litres=random.integers(2000, 90_000, rows),
        cost=random.integers(2000, 90_000, rows),
    ).write_csv(path)


BY_GROUP = ["--group-by=supplier", "--quantity=litres", "--cost=cost", "--summary=summary.json"]
JOBS = {
    f"{millions} million {rows} to {kind}": (
        partial(write_fleet, rows=millions * 10**6, usable=rows == "rows"),
        kind,
    )
    for millions in (2, 20)
    for rows, kind in (("rows", "csv"), ("unusable rows", "csv"), ("rows", "parquet"))
} | {
    "a long table of a million samples, grouped": (partial(write_long, shuffled=False), "csv"),
    "a long table of a million samples, shuffled": (partial(write_long, shuffled=True), "csv"),
    "3 MB of JSON Lines with 2,000 sparse keys": (write_sparse, "csv"),
    "a workbook of 300,000 rows to xlsx": (write_workbook, "xlsx"),
    "2 million rows in 10,000 groups, with a summary": (write_groups, "csv", *BY_GROUP),
}


@pytest.mark.parametrize("job", JOBS)
def test_memory(benchmark, tmp_path, job):
    write, kind, *options = JOBS[job]
    source, target = tmp_path / "in", tmp_path / f"out.{kind}"
    write(source)

    def peak():
        command = [sys.executable, "-m", "netheat", "screen", source, "-o", target, *options]
        process, most = psutil.Popen(command, stderr=subprocess.DEVNULL, cwd=tmp_path), 0
        while process.poll() is None:
            memory = process.memory_info()
            most = max(most, memory.rss - memory.shared)
            time.sleep(0.005)
        assert process.returncode == ("unusable" in job)
        return most

    megabytes = benchmark.pedantic(peak) / 1e6
    benchmark.extra_info["note"] = f"screen, {job}: {megabytes:.0f} MB"
    source.unlink()
    target.unlink()
