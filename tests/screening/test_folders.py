from pathlib import Path

import polars as pl
import pytest
from given import CLEAN, CLEAN_RESULTS, HEADER, ROW


def write(name, text=CLEAN):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)


def test_a_folder_is_every_file_below_it(cli):
    for name in ("in/b.csv", "in/march/a.csv"):
        write(name)
    for name in ("in/~$b.xlsx", "in/.hidden", "in/Thumbs.db", "in/_SUCCESS"):
        write(name, "\1")
    for _ in range(2):  # the second run does not read the output of the first
        assert cli("screen", "in", "-o", "in/all.csv").status == 0
    sources = pl.read_csv("in/all.csv")["source"].unique(maintain_order=True)
    assert list(map(Path, sources)) == [Path("in/b.csv"), Path("in/march/a.csv")]


def test_partitions_become_columns(cli):
    frame = pl.DataFrame({"supplier": ["A/1", "Б", None], "aniline_point": 58.5, "density": 795.5})
    for name, row in zip(("A%2F1", "Б", "__HIVE_DEFAULT_PARTITION__"), range(3), strict=True):
        Path(f"in/supplier={name}").mkdir(parents=True)
        frame[row].drop("supplier").write_parquet(f"in/supplier={name}/0.parquet")
    outcome = cli("screen", "in")
    assert sorted(outcome.column("supplier")) == ["", "A/1", "Б"]
    assert outcome.column() == ["43.312"] * 3
    assert cli("screen", "in", "-o", "each/").status == 0
    assert len(list(Path("each").iterdir())) == 3


@pytest.mark.parametrize("output", ["all.csv", "each/"])
def test_keep_going_leaves_out_whole_files(cli, output):
    write("in/a.csv")
    write("in/b.csv", "name,colour\nA,red\n")
    write(
        "in/c.csv", HEADER + ROW * 200_000 + "aniline_point,density,t10,t50,t90,sulfur,aromatics\n"
    )
    write("in/d.csv")
    assert cli("screen", "in", "-o", output).refused("b.csv", "--keep-going")
    outcome = cli("screen", "in", "-o", output, "--keep-going")
    left_out = [line for line in outcome.err.splitlines() if line.startswith("Left out")]
    assert (outcome.status, len(left_out)) == (1, 2)
    assert ("b.csv" in left_out[0], "c.csv" in left_out[1]) == (True, True)
    written = pl.read_csv(output.replace("/", "/*.csv"), infer_schema=False)
    assert written["net_heat"].to_list() == CLEAN_RESULTS * 2


def test_nothing_to_read(cli):
    Path("empty").mkdir()
    assert cli("screen", "empty").refused("no files")
    assert cli("screen", "absent.csv", "--keep-going").refused("absent.csv")


def test_brackets_are_plain_characters(cli):
    write("Журнал [2026]/a.csv")
    write("journal1.csv")
    assert cli("screen", "Журнал [2026]/*.csv").column() == CLEAN_RESULTS
    assert cli("screen", "journal[1].csv").refused("no such file")
    assert cli("screen", "journal[0-9]*.csv").column() == CLEAN_RESULTS


def test_a_tilde_is_the_home_folder(cli, monkeypatch, tmp_path):
    write("home/a.csv")
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path / "home"))
    assert cli("screen", "~/a.csv").column() == CLEAN_RESULTS
