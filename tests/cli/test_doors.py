"""Every door gives the same answers, and advises only what it has."""

import re
import subprocess
import sys
from pathlib import Path

import docx
import openpyxl
import polars as pl
import pytest
from commands import COMMANDS
from given import CLEAN, HEADER, NETHEAT, ROW
from oracle import ROOT

import netheat

NO_TEMPERATURE = "Анилиновая точка;Плотность\n58,5;791,8\n"


def texts(path):
    document = docx.Document(path)
    cells = [cell.text for table in document.tables for row in table.rows for cell in row.cells]
    return [text.replace("\xa0", " ") for text in [*(p.text for p in document.paragraphs), *cells]]


def test_no_text_below_the_doors_names_an_option():
    sources = set(ROOT.glob("src/netheat/**/*.py")) - set(ROOT.glob("src/netheat/_cli/**/*.py"))
    names = {name for each in COMMANDS.values() for p in each.params for name in p.opts}
    for path in sources:
        text = re.sub(r"`netheat [^`]*`", "", path.read_text(encoding="utf-8"))
        assert not names & set(re.findall(r"--[a-z][a-z-]+", text)), path


def test_one_question_in_each_doors_words(screen):
    assert screen(NO_TEMPERATURE).refused("--density-at 15", "--density-at 20")
    with pytest.raises(netheat.NetheatError, match=r"density_at=15.*density_at=20"):
        netheat.screen("in.csv")
    assert netheat.screen("in.csv", density_at=20)["net_heat"].to_list() == [43.312]


def test_a_door_without_the_setting_gives_the_remedy_by_hand(cli):
    outcome = cli("calc", "--aniline-point", "58", "--density", "795", "--sulfur", "1,000 ppm")
    assert outcome.refused("retype the number")
    assert "--decimal" not in outcome.err


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_python_has_the_reading_options():
    Path("in.csv").write_bytes("Анилиновая точка;P;Сера\n58,5;795,5;1.200\n".encode("koi8-r"))
    Path("map.toml").write_text('[columns]\ndensity = "P"\n')
    choices = {"encoding": "koi8-r", "column_map": "map.toml", "unit": {"sulfur": "ppm"}}
    assert netheat.screen("in.csv", decimal="comma", **choices)["net_heat"][0] == 43.298
    netheat.write_report("in.csv", "r.docx", decimal="comma", **choices)
    assert "43.298" in texts("r.docx")


def test_a_folder_of_reports_is_numbered_by_place(cli):
    Path("in.csv").write_text(HEADER + ROW + "bad,12.5,,203,233,245,\n" + "C" + ROW[1:])
    assert cli("report", "in.csv", "-o", "out/", "--number", "120").status == 1
    assert sorted(path.name for path in Path("out").iterdir()) == ["120-1_A.pdf", "120-3_C.pdf"]


@pytest.mark.parametrize(
    "typed", ["02.03.2026 - 05.03.2026", "2026-03-02/2026-03-05", "02.03.26, 05.03.26"]
)
def test_a_span_of_dates_is_printed_whole(cli, typed):
    Path("in.csv").write_text(f'{HEADER.strip()},tested\n{ROW.strip()},"{typed}"\n')
    cli("report", "in.csv", "-o", "r.docx")
    assert f"Date of test: {typed}" in " ".join(texts("r.docx"))


def test_a_place_is_not_a_name(cli):
    Path("in.csv").write_text("aniline_point,density\n50,800\n58.5,795.5\n")
    cli("report", "in.csv", "-o", "r.docx", "--sample", "#2")
    assert "43.312" in texts("r.docx")
    assert "#2" not in " ".join(texts("r.docx"))


@pytest.mark.parametrize("wanted", ["101.2", "101,2"])
def test_a_numeric_name_keeps_its_point_in_russian(cli, wanted):
    book = openpyxl.Workbook()
    for row in (["sample", "aniline_point", "density"], [101.1, 50, 800], [101.2, 58.5, 795.5]):
        book.active.append(row)
    book.save("in.xlsx")
    assert cli("report", "in.xlsx", "-o", "r.docx", "--sample", wanted, "--lang", "ru").status == 0
    assert "101.2" in " ".join(texts("r.docx"))
    assert "\n101.2;58,5;795,5;d4529;43,312;" in cli("screen", "in.xlsx", "--lang", "ru").out


@pytest.mark.parametrize("density", ["7.955e+0002", "795.5000", "+795.5", "0.7955", "79550E-2"])
def test_what_screens_can_be_reported(cli, density):
    Path("in.csv").write_text(f"aniline_point,density\n58.5,{density}\n")
    assert cli("screen", "in.csv").column() == ["43.312"]
    assert cli("report", "in.csv", "-o", "r.docx").status == 0
    assert "43.312" in texts("r.docx")


def test_inputs_are_printed_as_measured(cli):
    sulfur = ["0.1", "0.0012", "0.10", "1200 ppm", "0.00"]
    Path("in.csv").write_text(HEADER + "".join(ROW.replace("0.10", each) for each in sulfur))
    cli("report", "in.csv", "-o", "r.docx")
    printed = [text for text in texts("r.docx") if re.fullmatch(r"0\.\d+", text)]
    assert printed == ["0.1", "0.0012", "0.10", "0.1200", "0.00"]


def test_what_was_understood_is_what_was_computed(screen):
    header = "aromatics,density,api_gravity,t10_f,t50_f,t90_f,sulfur\n"
    in_btu = screen(header + "12.5,,44.2,398,451,473,1000 ppm\n")
    assert in_btu.column() == ["18649"]
    assert re.search(r"density +kg/m³ +used in no row", in_btu.err)
    assert re.search(r"sulfur +mg/kg +to % by mass", in_btu.err)
    assert "to °C" not in in_btu.err
    mixed = screen(header + "12.5,,44.2,398,451,473,\n12.5,805,,398,451,473,\n")
    assert "to °C, in some rows" in mixed.err


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize("more", [[], ["--summary", "s.html"], ["--format", "parquet"]])
def test_a_full_standard_output_is_named(more):
    Path("in.csv").write_text(CLEAN)
    with Path("/dev/full").open("wb") as full:
        done = subprocess.run(
            [*NETHEAT, "screen", "in.csv", *more], stdout=full, stderr=subprocess.PIPE
        )
    assert (done.returncode, done.stderr[:23]) == (2, b"Error: standard output:")


def test_a_deeply_nested_settings_file(screen):
    Path("deep.toml").write_text("a = " + "[" * 5000)
    assert screen(CLEAN, "--spec", "deep.toml").refused("deep.toml", "nested too deeply")


def test_a_path_gives_a_polars_frame():
    Path("in.csv").write_text(CLEAN)
    frame = netheat.screen(Path("in.csv"), spec="jet-a")
    assert isinstance(frame, pl.DataFrame)
    assert frame["margin"].to_list() == [0.578, 0.051]
