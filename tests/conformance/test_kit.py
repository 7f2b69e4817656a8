"""Each part of the kit in its real engine, against arithmetic that shares no code with it."""

import csv
import io
import random
import re
import sqlite3
import zipfile
from contextlib import closing
from fractions import Fraction as F
from functools import cache
from html import escape
from pathlib import Path

import openpyxl
import oracle
import polars as pl
import pytest
from books import converted, pack
from calculators import ANSWERS, cases, graded, inputs
from postgres import postgres
from python_calamine import CalamineWorkbook

import netheat
from netheat._cli.main import run
from netheat._conformance.kit import workbook
from netheat._methods.catalog import GLOSSARY
from netheat._screening.columns import FLAG_WORDS

OUTPUTS = ("net_heat", "sulfur_free", "volumetric")
COLUMNS = ("id", "method", *GLOSSARY)
IN_JOURNAL = {"d3338": "D3338", "d4529": "D4529 A", "d4529-b": "D4529 B"}
JOURNAL = "xl/worksheets/sheet2.xml"
EXPORTED = cases(stored="cases-3")


def sample(rng, method):
    def number(low, high, places):
        return f"{rng.uniform(low, high):.{places}f}"

    row = {rng.choice(["density", "density_20"]): number(660, 880, 1)}
    if method == "d3338":
        points = sorted(rng.randrange(60, 300) for _ in range(3))
        row |= dict(zip(("t10", "t50", "t90"), map(str, points), strict=True))
        row[rng.choice(["aromatics", "aromatics_hplc"])] = number(0, 45, 1)
    else:
        row["aniline_point"] = str(rng.randrange(400, 1601) / 20)
    return row | ({"sulfur": number(0, 0.6, 2)} if rng.random() < 0.9 else {})


def tie(rng, method):
    """Sulfur in D3338, and half units in table 1, give exact ties at lab precision."""
    while True:
        row = {"density": str(rng.randrange(1320, 1760) / 2), "sulfur": "0"}
        row["aniline_point"] = str(rng.randrange(8, 32) * 2.5)
        if method == "d3338":
            row = sample(rng, method) | {"sulfur": rng.choice(["0.20", "0.40", "0.50"])}
            qp = netheat.d3338(**{x: float(y) for x, y in with_density(row).items()}).sulfur_free
            if (round(qp * 1000) - 10166) * round(float(row["sulfur"]) * 100) % 5000:
                continue
        if oracle.tie_distance(method, row, "net_heat") == 0:
            return row


def with_density(row):
    given = dict(row)
    if "density_20" in given:
        given["density"] = float(oracle.exact({"density_20": given.pop("density_20")})["density"])
    return given


@cache
def samples():
    """20,000 at lab precision, and 300 ties. Each has its method, inputs and exact results."""
    rng = random.Random(0)
    rows = [(method, sample(rng, method)) for method in rng.choices(list(IN_JOURNAL), k=20_000)]
    rows += [(method, tie(rng, method)) for method in ["d3338"] * 50 + ["d4529-b"] * 250]
    return [(method, row, oracle.results(method, row)) for method, row in rows]


@cache
def flags():
    found = [None] * len(samples())
    for method in IN_JOURNAL:
        rows = {at: row for at, (own, row, _) in enumerate(samples()) if own == method}
        names = sorted({name for row in rows.values() for name in row})
        frame = pl.DataFrame({x: [row.get(x) for row in rows.values()] for x in names})
        for at, words in zip(rows, netheat.screen(frame, method=method)["flags"], strict=True):
            found[at] = set((words or "").split()) - {"suspect_input"}
    return found


@pytest.fixture(scope="module")
def kit(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kit")
    assert run(["conformance", "kit", "-o", str(folder), "--lang", "ru"]) == 0
    return folder


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def database(request, kit):
    """Gives the view's rows, as texts, for these samples."""
    script = (kit / f"{request.param}.sql").read_text(encoding="utf-8")

    def in_sqlite(rows):
        with closing(sqlite3.connect(":memory:")) as connection:
            connection.executescript(script)
            connection.executemany(
                f"insert into netheat_samples ({','.join(COLUMNS)}) "
                f"values ({','.join('?' * len(COLUMNS))})",
                [[at, *map(row.get, COLUMNS[1:])] for at, row in enumerate(rows)],
            )
            connection.row_factory = sqlite3.Row
            found = connection.execute("select * from netheat_results order by id").fetchall()
        return [{x: "" if row[x] is None else str(row[x]) for x in row.keys()} for row in found]  # noqa: SIM118

    def in_postgresql(rows):
        lines = (
            ",".join([str(at), *(row.get(x, "") for x in COLUMNS[1:])])
            for at, row in enumerate(rows)
        )
        copy = f"copy netheat_samples ({','.join(COLUMNS)}) from stdin csv;\n" + "\n".join(lines)
        query = "select * from netheat_results order by id::int;"
        return list(
            csv.DictReader(
                io.StringIO(server.psql(f"truncate netheat_samples;\n{copy}\n\\.\n{query}"))
            )
        )

    if request.param == "sqlite":
        yield in_sqlite
    else:
        with postgres() as server:
            server.psql(script)
            yield in_postgresql


def typed(case):
    return {"method": case["method"], **{name: case[name] for name in inputs(case)}}


def passes_strictly(cli, exported, results):
    rows = [
        case | dict(zip(ANSWERS, (result[name] for name in OUTPUTS), strict=True))
        for case, result in zip(exported, results, strict=True)
    ]
    grade = graded(cli, rows, "--strict")
    return (grade["conclusion"], grade["right"]) == ("pass", len(exported))


def test_sql_passes_the_grader(cli, database):
    assert passes_strictly(cli, EXPORTED, database(list(map(typed, EXPORTED))))


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_sql_gives_the_exact_digits_and_the_flags(database):
    results = database([row | {"method": method} for method, row, _ in samples()])
    for (_, row, exact), words, found in zip(samples(), flags(), results, strict=True):
        assert {name: F(found[name]) for name in exact} == exact, row
        assert set(found["flags"].split()) == words, row


D3338 = {"aromatics": "12.5", "t10": "203", "t50": "233", "t90": "245", "sulfur": "0.10"}
IN_F = {"aromatics": "12.5", "t10_f": "398", "t50_f": "451", "t90_f": "473", "sulfur": "0.10"}
ROUTES = [
    (D3338 | {"density": "805.0", "aniline_point": "58.5"}, "d3338 43.378"),
    (D3338 | {"api_gravity": "44.2"}, "d3338 43.378"),
    (D3338 | {"density_60f": "804.6"}, "d3338 43.378"),
    (D3338 | {"relative_density": "0.8054"}, "d3338 43.378"),
    (IN_F | {"api_gravity": "44.2"}, "d3338 18649"),
    ({"aromatics": "12.5", "volatility_f": "440.6", "density": "805"}, "d3338 43.411"),
    ({"aromatics": "12.5", "aniline_point_f": "137.3", "density": "795.5"}, "d4529 43.312"),
    (
        {"aniline_point": "58.5", "density_observed": "791.8", "density_temperature": "20"},
        "d4529 43.312",
    ),
    ({"aniline_point": "58.5", "density_observed": "791.8"}, "d4529 missing_input"),
    ({"aniline_point": "58.5", "density": "0"}, "d4529 impossible_input"),
    ({"aniline_point": "58.5", "density_20": "1200"}, "d4529 impossible_input"),
    ({"aniline_point": "58.5", "density": "800", "sulfur": "1200"}, "d4529 impossible_input"),
    ({"aniline_point": "90", "density": "800", "method": "d4529-b"}, "d4529-b outside_table"),
    (D3338 | {"density": "805.0", "t10": "240"}, "d3338 impossible_input"),
    (D3338 | {"density": "805.0", "method": "D4529"}, "d3338 impossible_input"),
    (D3338, "d3338 missing_input"),
    ({}, "d3338 missing_input"),
]


def test_sql_takes_every_form_and_gives_no_number_for_bad_input(database):
    results = database([row for row, _ in ROUTES])
    said = [f"{x['method']} {x['net_heat'].removesuffix('.0') or x['flags']}" for x in results]
    assert said == [expected for _, expected in ROUTES]


def test_a_text_in_sqlite_is_no_number(kit):
    with closing(sqlite3.connect(":memory:")) as connection:
        connection.executescript((kit / "sqlite.sql").read_text(encoding="utf-8"))
        connection.execute(
            "insert into netheat_samples (aniline_point, density) values (58, '795,5')"
        )
        found = connection.execute("select net_heat, flags from netheat_results").fetchall()
    assert found == [(None, "impossible_input")]


def calculated(book):
    book.save("filled.xlsx")
    saved = CalamineWorkbook.from_path(str(converted("filled.xlsx", "xlsx", into="saved")))
    return [saved.get_sheet_by_name(name).to_python(False) for name in saved.sheet_names]


def in_journal(path, rows):
    """Fills the journal's first row down, types the rows in, and gives each one's results."""
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    first, names = workbook.FIRST_ROW + 1, ("method", *workbook._TYPED)
    head, row, tail = re.match(
        rf'(?s)(.*?)(<row r="{first}".*?</row>).*(</sheetData>.*)', parts[JOURNAL]
    ).groups()
    formulas = re.findall(r'<c r="([A-Z]+)\d+"[^>/]*><f>(.*?)</f>', row)

    def cells(at, given):
        for column, name in zip("BCDEFGHIJKL", names, strict=True):
            value = given.get(name)
            if isinstance(value, str) and value[0] == "=":
                yield f'<c r="{column}{at}"><f>{value[1:]}</f></c>'
            elif isinstance(value, str):
                yield f'<c r="{column}{at}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
            elif value is not None:
                yield f'<c r="{column}{at}"><v>{value}</v></c>'
        for number, (column, formula) in enumerate(formulas):
            own = f' ref="{column}{at}:{column}{at + len(rows) - 1}">{formula}' * (at == first)
            yield f'<c r="{column}{at}"><f t="shared" si="{number}"{own or ">"}</f></c>'

    typed = (f'<row r="{at}">{"".join(cells(at, x))}</row>' for at, x in enumerate(rows, first))
    pack("filled.xlsx", parts | {JOURNAL: head + "".join(typed) + tail})
    converted("filled.xlsx", "csv", ":Text - txt - csv (StarCalc):44,34,76,1,,1033,,,false,,,2")
    with next(Path().glob("filled-*.csv")).open(encoding="utf-8", newline="") as file:
        found = list(csv.reader(file))[workbook.FIRST_ROW :]
    keys = ("kind", *OUTPUTS, "warnings")
    return [dict(zip(keys, row[len(names) + 1 :], strict=False)) for row in found]


def as_numbers(method, row):
    return {"method": IN_JOURNAL[method], **{name: float(value) for name, value in row.items()}}


def test_the_workbook_passes_the_grader(cli, kit):
    exported = [case for case in EXPORTED if case["unit"] == "MJ/kg"]
    bad = [
        {"aniline_point": 58.5, "density": "795,5"},
        {"aniline_point": 58.5, "density": 0.7955},
        {"aniline_point": 58.5, "density": 795.5, "sulfur": "<0.1"},
        {"aniline_point": 58.5, "density": 795.5, "sulfur": "=1/0"},
        {"aniline_point": 58.5, "density": 795.5, "density_20": 780},
        {"aniline_point": 58.5, "density": 795.5, "method": "D4529 C"},
        {"aniline_point": 90, "density": 795.5, "method": "D4529 B"},
        {"aromatics": 12.5, "density": 805, "t10": 203, "t90": 245},
        {"aromatics": 12.5, "density": 805, "t10": 243, "t50": 233, "t90": 245},
        {"density": 805},
    ]
    rows = [as_numbers(case["method"], inputs(case)) for case in exported]
    *results, empty = in_journal(kit / "netheat.xlsx", [*rows, *bad, {}])
    assert passes_strictly(cli, exported, results[: len(rows)])
    for row, found in zip(bad, results[len(rows) :], strict=True):
        assert found["net_heat"] == "нет результата", row
        assert re.search("(?i)введите|выберите|вне таблицы|убывать", found["warnings"]), row
        assert found["sulfur_free"] == found["volumetric"] == ""
    assert set(empty.values()) == {""}


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_workbook_gives_the_exact_digits_and_the_warnings(cli):
    cli("conformance", "kit", "-o", "kit")
    results = in_journal("kit/netheat.xlsx", [as_numbers(*each[:2]) for each in samples()])
    said = {flag.name.lower(): message.key for flag, message in FLAG_WORDS.items()}
    for (_, row, exact), names, found in zip(samples(), flags(), results, strict=True):
        assert {name: F(str(found[name])) for name in exact} == exact, row
        assert set(filter(None, found["warnings"].split("; "))) == set(map(said.get, names)), row


def test_one_sample_by_its_names_and_the_self_check(kit):
    book = openpyxl.load_workbook(kit / "netheat.xlsx")
    cells = {name: next(each.destinations)[1] for name, each in book.defined_names.items()}
    given = {f"d3338_{name}": float(value) for name, value in D3338.items()}
    given |= {"d3338_density": 805, "d4529_aniline_point": 58.5, "d4529_density_20": 791.8}
    for name, value in (given | {"d4529_b_sulfur": 0.12}).items():
        assert not book.active[cells[name]].protection.locked
        book.active[cells[name]] = value
    sheet, _, check, _ = calculated(book)
    expected = {"d3338_net_heat": 43.378, "d3338_sulfur_free": 43.411, "d4529_net_heat": 43.298}
    expected |= {"d4529_volumetric": 34.455, "d4529_b_net_heat": 43.297}
    assert {x: sheet[book.active[cells[x]].row - 1][1] for x in expected} == expected
    assert check[0][0].startswith("ПРОЙДЕНА")
    book.worksheets[3]["F19"] = 43.4
    assert calculated(book)[2][0][0].startswith("НЕ ПРОЙДЕНА")


def test_the_workbook_is_plain_locked_and_on_a4(kit):
    book = openpyxl.load_workbook(kit / "netheat.xlsx")
    cells = [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    called = {
        x for cell in cells for x in re.findall(r"(\w+)\(", re.sub('"[^"]*"', "", cell.value))
    }
    assert called <= {
        *("IF", "AND", "OR", "NOT", "IFERROR", "ISNUMBER", "N", "COUNT", "COUNTA", "SUM"),
        *("SUMPRODUCT", "ABS", "EXP", "ROUND", "MID"),
    }
    assert all(cell.protection.locked and len(cell.value) < 8192 for cell in cells)
    for sheet in book:
        assert (sheet.protection.sheet, sheet.protection.password) == (True, None)
        assert sheet.page_setup.paperSize == 9
