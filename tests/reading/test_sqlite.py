import gzip
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from netheat._reading.formats import records

JOURNAL = """create table "журнал ""2026" (sample, aniline_point, density real, sulfur, id);
    insert into "журнал ""2026" values
        ('007', 58.5, 795.5, 0.12, 9007199254740993),
        (8, 58.5, 795.5, null, 1.5),
        ('б', '58,5', 795.5, '<0.12', 2);
    create table suppliers (name, city);"""
RESULTS = ["43.298", "43.312", "43.298"]


def database(script, name="lims #1%20.db"):
    path = Path(name)
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)
    return path


@pytest.mark.parametrize("cells", [20, 800_000])
def test_a_table_is_read_as_a_sheet_and_left_as_it_was(cli, monkeypatch, cells):
    monkeypatch.setattr(records, "_CELLS_PER_BATCH", cells)
    path = database(JOURNAL)
    before = path.read_bytes()
    outcome = cli("screen", path)
    assert (outcome.column(), outcome.column("sample")) == (RESULTS, ["007", "8", "б"])
    assert outcome.column("id") == ["9007199254740993", "1.5", "2"]
    assert "sheets not read: “suppliers”" in outcome.err
    assert (path.read_bytes(), list(Path().iterdir())) == (before, [path])


def test_numbers_stay_numbers(cli):
    cli("screen", database(JOURNAL), "-o", "out.jsonl")
    first = Path("out.jsonl").read_text(encoding="utf-8").splitlines()[0]
    assert json.loads(first)["density"] == 795.5


def test_views_are_sheets_too(cli):
    views = """create view first as select * from "журнал ""2026" limit 1;
        create view own as select own_function(name) from suppliers;"""
    path = database(JOURNAL + views)
    outcome = cli("screen", path)
    assert outcome.column() == [*RESULTS, RESULTS[0]]
    assert "the view “first” may repeat the rows of a table; use --sheet" in outcome.err
    assert "“own”: the database cannot be read" in outcome.err
    assert cli("screen", path, "--sheet", "FIRST").column() == RESULTS[:1]
    assert cli("screen", path, "--sheet", "x; drop table suppliers").refused("there is no sheet")


def test_a_long_table(cli):
    script = """create table other (a); create table results (sample, test, value, unit);
        insert into results values ('A', 'Aniline point', 58.5, '°C'),
            ('A', 'Density at 15 °C', 795.5, 'kg/m3'), ('A', 'Sulfur', 0.12, '% m/m');"""
    assert cli("screen", database(script)).column() == RESULTS[:1]


def test_a_packed_database(screen):
    assert screen(gzip.compress(database(JOURNAL).read_bytes())).column() == RESULTS


def test_a_damaged_database(screen):
    assert screen(database(JOURNAL).read_bytes()[:150]).refused("in.csv", "damaged")
