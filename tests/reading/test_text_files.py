import csv
import io
import json
import subprocess

import polars as pl
import pytest
from given import CLEAN, CLEAN_RESULTS, HEADER, NETHEAT, ROW, TIE_ROW
from hypothesis import given
from hypothesis import strategies as st

from netheat._files import encoding
from netheat._reading.formats.text.scanner import Scanner

RUSSIAN = (
    "№ пробы;Ароматика, % об.;Плотность при 15 °С, кг/м3;10 %;50 %;90 %;Сера, %\n"
    "007;12,5;805,0;203;233;245;0,10\nПроба «Б»;19.0;837,3;175;213;258;0,20\n"
)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "name", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251"]
)
def test_encodings_and_line_ends(screen, name, ending):
    outcome = screen(RUSSIAN.replace("\n", ending).encode(name))
    assert outcome.column() == CLEAN_RESULTS
    assert outcome.column("№ пробы") == ["007", "Проба «Б»"]


@pytest.mark.parametrize(
    ("name", "sample"),
    [
        ("kz1048", "Үлгі Қазақ"),
        ("cp1252", "Müller é"),
        ("cp1251", "Т-1"),
        ("cp866", "Проба из резервуара"),
    ],
)
def test_code_pages(screen, name, sample):
    assert screen((HEADER + sample + ROW[1:]).encode(name)).column("sample") == [sample]


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ", "),
        CLEAN.replace("\n", ",\n"),
        HEADER + (ROW + TIE_ROW).replace("\n", ",\n"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.rstrip(),
        CLEAN.replace("\n", "\n\n"),
        CLEAN.replace("A,", '"A,\n""1""",').replace("12.5", '"12,5"'),
        CLEAN.replace("A,", 'ООО "А",').replace("B,", '"Б" 5",'),
        CLEAN.replace("A,", '"A,').replace("B,", '"B",'),
    ],
)
def test_dialects(screen, text):
    outcome = screen(text)
    assert (outcome.status, outcome.column()) == (0, CLEAN_RESULTS)


@pytest.mark.parametrize("block", [131, 200, 257])
@pytest.mark.parametrize("name", ["utf-8", "utf-16", "cp1251"])
def test_blocks_may_end_anywhere(screen, monkeypatch, name, block):
    monkeypatch.setattr(encoding, "BLOCK", block * 2)
    names = [f"ascii {n}" if n < 30 else f'Проба "{n}"\r\nещё' for n in range(90)]
    rows = "".join('"' + each.replace('"', '""') + '"' + ROW[1:-1] + "\r\n" for each in names)
    outcome = screen((HEADER + rows).encode(name))
    assert outcome.column("sample") == names
    assert set(outcome.column()) == {"43.378"}


@given(
    st.lists(st.lists(st.text('ab" ,\n\rя'), min_size=2, max_size=4), min_size=1),
    st.integers(0, 60),
)
def test_the_scanner_reads_what_the_csv_module_writes(rows, cut):
    buffer = io.StringIO()
    csv.writer(buffer).writerows(rows)
    data, scanner = buffer.getvalue().encode(), Scanner(ord(","), None, 1000)
    first = scanner.scan(data[:cut], 0, False, 100)
    text = (first[0] + scanner.scan(data[first[-1] :], 0, True, 100)[0]).decode()
    assert [record.split("\x1f") for record in text.split("\x1e")[:-1]] == rows


def test_ragged_rows_are_reported_and_never_shifted(screen):
    outcome = screen(
        HEADER
        + "long,12,5,805,203,233,245,0.1\nshort,12.5,805,203,233,245\nblank,1,805,203,233,245,0,1\n"
        + ROW
    )
    assert (outcome.status, outcome.column()) == (1, ["", "", "", "43.378"])
    assert "row: 8, in the header: 7" in outcome.rows[0]["problem"]
    assert "Left over: 0.1" in outcome.rows[0]["problem"]
    assert "row: 6" in outcome.rows[1]["problem"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \n\n", "empty"),
        (bytes(range(256)) * 9, "not a table"),
        (b"%PDF-1.7", "not a table"),
        (b"PK\x03\x04 cut", "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"PAR1\x15\x00\x15", "damaged"),
        (b"<html><table>", "web page"),
        (CLEAN + '"C,1', "line 4: a quote is never closed"),
        (CLEAN + "x" * 70_000, "line 4: a cell is longer"),
        ("a," * 20_000, "16384 columns"),
        ((RUSSIAN + "x\n").encode() + b"\xff\n", "line 5: the text is not valid utf-8"),
        (RUSSIAN.encode("utf-16")[:-1], "not valid utf-16"),
        ('{"density": 800}\n{"density": ', "line 2: not a JSON object"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) and value.isascii() else "file",
)
def test_refusals_are_one_line(screen, content, words):
    outcome = screen(content)
    assert outcome.refused("in.csv", words)
    assert len(outcome.err.splitlines()) == 1


def test_standard_input():
    done = subprocess.run(
        [*NETHEAT, "screen", "-"], input=RUSSIAN.encode("cp1251"), capture_output=True, check=True
    )
    assert b"42.851" in done.stdout


def test_json_lines_with_mixed_types_and_late_keys(screen):
    rows = [{"sample": "007", "aniline_point": 58.5, "density": "795,5"}] * 300
    rows += [
        {"aniline_point": 58.5, "density": 795.5, "sulfur": value}
        for value in (0.12, "<0.12", float("nan"))
    ]
    outcome = screen("\n".join(map(json.dumps, rows)))
    assert outcome.column()[-4:] == ["43.312", "43.298", "43.298", "43.312"]
    assert outcome.rows[0]["sample"] == "007"


def test_parquet_keeps_types_and_float32_decimals(cli):
    frame = pl.read_csv(CLEAN.encode()).with_columns(
        pl.col(pl.Float64).cast(pl.Float32), tags=pl.lit([1, 2])
    )
    frame.write_parquet("in[1].parquet")
    assert cli("screen", "in[1].parquet").column() == CLEAN_RESULTS
    assert cli("screen", "in[1].parquet", "-o", "out.parquet").status == 0
    written = pl.read_parquet("out.parquet")
    assert written[:, : frame.width].equals(frame)
    assert written["net_heat"].to_list() == [43.378, 42.851]
