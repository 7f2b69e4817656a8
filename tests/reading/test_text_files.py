import subprocess
from itertools import accumulate

import pytest
from given import CLEAN, CLEAN_RESULTS, HEADER, NETHEAT, ROW, TIE_ROW

from netheat._files.encoding import settings_text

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
        ("kz1048", "Нұрлан"),
        ("cp1251", "Т-1"),
        ("cp1251", "Магілёў"),
        ("cp866", "Проба из резервуара"),
    ],
)
def test_code_pages(screen, name, sample):
    assert screen((HEADER + sample + ROW[1:]).encode(name)).column("sample") == [sample]


@pytest.mark.parametrize(("name", "text"), [("cp1251", "Тўраев"), ("kz1048", "Құрман")])
def test_the_letters_of_a_settings_file(name, text):
    assert settings_text(text.encode(name)) == text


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


ROWS = [f"K-{number}" + ROW[1:-1] for number in range(4)]
NAMES = [row.split(",")[0] for row in ROWS]


def with_tanks(*tanks):
    rows = "".join(f"{row},{tank}\n" for row, tank in zip(ROWS, tanks, strict=True))
    return HEADER.strip() + ",tank\n" + rows


@pytest.mark.parametrize("delimiter", ",\t;")
@pytest.mark.parametrize(
    "tanks",
    [
        ("R-4", '"', '"', "R-5"),
        ("R-4", '"', '"', '"'),
        ("R-4", '"', "R-5", "R-6"),
        ("R-4", "R-5", "R-6", '"'),
        ('"North', "R-5", 'pipe 6"', "R-7"),
        ('"North', "R-5", "R-6", "R-7"),
    ],
)
def test_stray_quotes_swallow_no_row(screen, tanks, delimiter):
    outcome = screen(with_tanks(*tanks).replace(",", delimiter))
    meant = list(accumulate(tanks, lambda above, tank: above if tank == '"' else tank))
    assert (outcome.column("sample"), outcome.column("tank")) == (NAMES, meant)
    assert outcome.column() == ["43.378"] * 4


def test_dittos_side_by_side(screen):
    text = "".join(
        f"{fuel},{line}\n"
        for fuel, line in zip(["a,b", '","'], [HEADER[:-1], ROWS[0]], strict=True)
    )
    row = screen(text + f"x,y,{ROWS[1]}\n").rows[0]
    assert (row["a"], row["b"], row["net_heat"]) == ('"', '"', "43.378")


@pytest.mark.parametrize(
    "remark",
    ["one\ntwo", "\nretest, 12,5 and 13,5\n", "seen:\nred, wet, hot, old, odd, dim, big, low"],
)
def test_a_remark_may_have_several_lines(screen, remark):
    outcome = screen(with_tanks("", f'"{remark}"', "", ""))
    assert (outcome.column("tank"), outcome.status) == (["", remark, "", ""], 0)


@pytest.mark.parametrize("wrapped", [range(5), [2]])
def test_lines_quoted_whole(screen, wrapped):
    lines = with_tanks("a", '"b, c"', "d", "e").splitlines()
    for index in wrapped:
        lines[index] = '"' + lines[index].replace('"', '""') + '"'
    outcome = screen("\r\n".join(lines))
    assert (outcome.column("tank"), outcome.column()) == (["a", "b, c", "d", "e"], ["43.378"] * 4)


@pytest.mark.parametrize(
    "text",
    [
        CLEAN + "\0" * 100_000,
        CLEAN + "\x1a",
        CLEAN.replace(",", "\0\0,"),
        CLEAN.replace("\n", "\x03\n\x02"),
        CLEAN.replace("A,", '\0"A\0"\0,'),
    ],
    ids=range(5),
)
def test_padding_is_dropped(screen, text):
    outcome = screen(text)
    assert (outcome.column("sample"), outcome.column()) == (["A", "B"], CLEAN_RESULTS)


def test_a_hole_in_a_number_is_not_closed(screen):
    outcome = screen(CLEAN.replace("12.5", "1\0.5"))
    assert outcome.column() == ["", CLEAN_RESULTS[1]]
    assert "1\ufffd.5" in outcome.rows[0]["problem"]


def test_rows_may_omit_an_empty_remark(screen):
    outcome = screen(with_tanks("retest", "", "", "").replace(",\n", "\n"))
    assert (outcome.status, outcome.column()) == (0, ["43.378"] * 4)


def test_a_lost_cell_is_not_taken_for_an_omitted_remark(screen):
    shifted = "C,12.5,805,203,233,245,\n"
    outcome = screen(with_tanks("retest", "", "", "").replace(",\n", "\n") + shifted)
    assert outcome.column() == ["43.378"] * 4 + [""]
    cut = screen(with_tanks("a", "b", "c", "d")[: -len("0,d\n")])
    assert cut.column() == ["43.378"] * 3 + [""]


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
        (b"Rar!\x1a\x07", "not a table"),
        (b"PK\x03\x04 cut", "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"PAR1\x15\x00\x15", "damaged"),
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
