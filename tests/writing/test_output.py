import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import polars as pl
import pytest
from given import CLEAN, CLEAN_RESULTS, HEADER, NETHEAT, ROW

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals and limits")


def test_csv_in_english(screen):
    assert screen(HEADER + "007,12.5,805.0,203,233,245,\n").out == (
        HEADER.strip() + ",method,net_heat,sulfur_free,volumetric,unit,flags,problem\n"
        "007,12.5,805.0,203,233,245,,d3338,43.411,43.411,,MJ/kg,sulfur_unknown,\n"
    )


def test_csv_in_russian(screen):
    text = screen(CLEAN, "--lang", "ru", "--rounding", "half-even").out
    assert text.startswith("\ufeffsample;aromatics;")
    assert ";d3338;42,850;42,916;;MJ/kg;" in text


def test_json_lines(screen):
    screen(CLEAN, "-o", "out.jsonl")
    first = json.loads(Path("out.jsonl").read_text().splitlines()[0])
    assert (first["density"], first["net_heat"], first["volumetric"]) == ("805.0", 43.378, None)


@pytest.mark.parametrize("name", ["csv", "jsonl", "parquet", "xlsx"])
def test_a_header_alone_gives_an_empty_output(screen, name):
    assert screen(HEADER, "-o", f"out.{name}").status == 0
    assert Path(f"out.{name}").exists()


@pytest.mark.parametrize("typed", [False, True])
def test_formulas_stay_text_and_numbers_stay_numbers(cli, typed):
    texts = ["=1+1", "+7 900", "-x", "@a", " =2", "-54.1", "-1e3"]
    frame = pl.DataFrame({"=h": texts, "aniline_point": "-5", "density": "800"})
    (frame.write_parquet if typed else frame.write_csv)("in")
    outcome = cli("screen", "in")
    assert outcome.column("'=h") == [f"'{text}" for text in texts[:5]] + texts[5:]
    assert set(outcome.column("aniline_point")) == {"-5"}


def test_own_columns_with_our_names_are_kept(screen):
    row = screen("aniline_point,density,flags,input_flags,^.*$\n58.5,795.5,a,b,c\n").rows[0]
    assert (row["input_input_flags"], row["input_flags"], row["^.*$"], row["flags"]) == (
        "a",
        "b",
        "c",
        "sulfur_unknown",
    )


def test_an_output_can_be_screened_again(screen):
    outcome = screen(screen(CLEAN).out)
    assert (outcome.status, outcome.column(), outcome.column("input_net_heat")) == (
        0,
        CLEAN_RESULTS,
        CLEAN_RESULTS,
    )


def test_the_terminal_table(screen):
    lines = screen(
        CLEAN.replace("A,", "\x1b[31mA,") + "C,1,,,,,\n", "--format", "table"
    ).out.splitlines()
    assert lines[2].split() == ["1", "[31mA", "D3338", "43.378", "MJ/kg"]
    assert "density: no value" in " ".join(lines[4:])


def test_an_input_is_never_replaced(screen):
    Path("in.csv").touch()
    os.link("in.csv", "alias.csv")
    for arguments in (["-o", "./in.csv"], ["-o", "alias.csv"], ["-o", "./"]):
        assert screen(CLEAN, *arguments).refused("choose another name")
    assert Path("in.csv").read_text() == CLEAN


def test_a_late_refusal_leaves_the_earlier_output(screen):
    Path("out.csv").write_text("earlier")
    assert screen(HEADER + ROW * 2000 + '"', "-o", "out.csv").refused("line 2002")
    assert sorted(path.name for path in Path().iterdir()) == ["in.csv", "out.csv"]
    assert Path("out.csv").read_text() == "earlier"


@pytest.fixture
def long_run():
    Path("in.csv").write_text(HEADER + ROW * 300_000)
    Path("out.xlsx").write_text("earlier")


@posix_only
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP", "SIGKILL"])
def test_signals(long_run, name):
    with subprocess.Popen(
        [*NETHEAT, "screen", "in.csv", "-o", "out.xlsx"],
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | {"TMPDIR": str(Path.cwd())},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while not list(Path().glob("*netheat-*")) and process.poll() is None:
            time.sleep(0.02)
        process.send_signal(getattr(signal, name))
        errors = process.stderr.read()
    assert Path("out.xlsx").read_text() == "earlier"
    if name != "SIGKILL":
        assert (process.returncode, errors.splitlines()[-1]) == (
            2,
            "Error: interrupted; no unfinished file was left",
        )
        assert len(list(Path().iterdir())) == 2


@posix_only
@pytest.mark.parametrize("name", ["out.csv", "out.parquet", "out.xlsx"])
def test_no_room(long_run, name):
    import resource

    Path(name).write_text("earlier")
    done = subprocess.run(
        [*NETHEAT, "screen", "in.csv", "-o", name],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)),
    )
    assert (done.returncode, Path(name).read_text()) == (2, "earlier")
    assert "no room" in done.stderr.splitlines()[-1]
    assert not list(Path().glob(".netheat*"))


def test_a_closed_pipe_is_quiet(long_run):
    with subprocess.Popen(
        [*NETHEAT, "screen", "in.csv"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        process.stdout.readline()
        process.stdout.close()
        errors = process.stderr.read()
    assert process.returncode == 2
    assert b"Error" not in errors
