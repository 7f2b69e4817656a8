"""Which samples get a test report, and under which number."""

import json
from pathlib import Path

import pytest
from register.journals import A_AS_B, DATED, HEADER, JOURNAL, A, B, C
from reports.documents import text_of

import netheat

LIMITS = "".join(
    f'[[limit]]\nid = "{name}"\ndocument = "TU {name}"\nminimum = {least}\nnames = ["{name}"]\n'
    for name, least in (("RT", 43.4), ("TS-1", 42.8))
)


def copies():
    return {path.name: path.read_bytes() for path in Path("out").iterdir()}


def test_a_growing_journal_gets_only_the_new_reports(lab):
    assert lab.issue(JOURNAL, *DATED).status == 0
    before, register = copies(), lab.path.read_bytes()
    assert lab.issue(JOURNAL.replace("805.0", "805.00"), "--date", "2026-03-06").status == 0
    assert (copies(), lab.path.read_bytes()) == (before, register)
    assert lab.issue(HEADER + C + B, "--date", "2026-03-06").status == 0  # and a row is deleted
    assert lab.listed("number", "date", "sample", "net_heat", "status", "replaces") == [
        ("1", "2026-03-05", "A", 43.378, "issued", None),
        ("2", "2026-03-05", "B", 42.851, "issued", None),
        ("3", "2026-03-06", "C", 43.378, "issued", None),
    ]
    assert before.items() < copies().items()
    assert "No. 3 of 2026-03-06" in text_of("out/3_C.pdf")


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [("805.0", "805.1", "was 805.0, now 805.1"), ("Aero", "Avia", "was Aero, now Avia")],
)
def test_a_changed_row_needs_an_amendment(lab, old, new, told):
    lab.issue(HEADER + A)
    outcome = lab.issue(HEADER + A.replace(old, new))
    assert outcome.status == 1
    assert "needs an amendment, No. 1" in outcome.out
    assert told in outcome.out
    assert lab.listed("number") == ["1"]


def test_a_sample_is_its_name_and_its_date(lab):
    lab.issue(HEADER + A + A.replace("03-02", "03-09") + A)
    assert lab.listed("sample_date") == ["2026-03-02", "2026-03-09"]


def test_a_date_that_comes_later_makes_no_new_sample(lab):
    undated = HEADER + A.replace("2026-03-02", "") + B.replace("2026-03-03", "")
    lab.issue(undated, "--tested", "2026-03-04")
    assert lab.issue(undated, "--tested", "2026-03-05").status == 0
    assert lab.issue(JOURNAL).status == 0
    assert lab.listed("number") == ["1", "2"]


def test_rows_that_cannot_be_told_apart_are_asked_about(lab):
    outcome = lab.issue(HEADER + A + A_AS_B + B.replace("B,", ",", 1))
    assert (outcome.status, lab.listed("number")) == (1, [])
    assert '--sample "#2"' in outcome.out
    assert "it has no name" in outcome.out
    lab.issue(HEADER + A + A_AS_B, "--sample", "#2")
    assert lab.listed("net_heat") == [42.851]


def test_unusable_void_and_suspect_samples_are_listed_and_spend_no_number(lab):
    journal = (
        "sample,aniline point,density,status\n"
        "gap,,790,\nzero,0,790,\nvoid,57,790,cancelled\n漢,58,790,\ngood,58,790,\n"
    )
    outcome = lab.issue(journal)
    assert outcome.status == 1
    assert lab.listed("number", "sample") == [("1", "good")]
    for name in ("gap", "zero", "void", "漢"):
        assert f"sample “{name}”" in outcome.out


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("ТС-1/25", "ТС-1/26"),
        ("009/26", "010/26"),
        ("№ 118", "119"),
        ("2026030500019", "2026030500020"),
    ],
)
def test_a_run_counts_on_from_its_first_number(lab, first, second):
    lab.issue(JOURNAL, "--number", first, *DATED)
    assert lab.listed("number") == [first.removeprefix("№ "), second]


@pytest.mark.parametrize("number", ["№ 02", "02", "2", "1"])
def test_a_used_number_is_refused_before_anything_is_issued(lab, number):
    lab.issue(HEADER + A, "--number", "2", *DATED)
    outcome = lab.issue(JOURNAL + C, "--number", number, *DATED)
    assert outcome.refused("was used on 2026-03-05", "next: 3")
    assert lab.listed("number") == ["2"]


def test_the_pattern_counts_within_a_year(lab):
    lab.keep("lab.toml", 'numbering = "{n:03}/{yy}"')
    lab.issue(HEADER + A, "--number", "099/25", "--date", "2025-12-30")
    lab.issue(HEADER + B, "--date", "2025-12-31")
    lab.issue(HEADER + C, *DATED)
    assert lab.listed("number") == ["099/25", "100/25", "001/26"]


def test_a_number_of_several_years_is_asked_about(lab):
    lab.issue(HEADER + A, "--date", "2025-12-30")
    lab.issue(HEADER + B, *DATED)
    assert lab.cli("register", "cancel", "1", "--reason", "x").refused("--year 2025", "--year 2026")
    lab.cli("register", "cancel", "1", "--reason", "x", "--year", "2025")
    assert lab.listed("number", "status") == [("1", "cancelled"), ("1", "issued")]


@pytest.mark.parametrize(
    ("earlier", "following"),
    [(["040/26", "041/26"], "042/26"), (["ТС-1/25"], "ТС-1/26"), (["600", "600-1"], "601")],
)
def test_the_numbers_of_a_released_page_are_carried_on(lab, earlier, following):
    lines = "".join(f'"{number}" = 2026-03-04\n' for number in earlier)
    lab.keep("page.toml", f"format = 1\n[numbers]\n{lines}")
    assert lab.issue(HEADER + A, "--number", earlier[0], *DATED).refused("was used on 2026-03-04")
    (lab.settings / "page.toml").unlink()
    lab.issue(HEADER + A, *DATED)
    assert lab.listed("number") == [following]


def test_the_journal_gives_the_number_the_date_and_the_tester(lab):
    lab.keep("lab.toml", 'tested_by = "Profile"')
    header = HEADER.replace("\n", ",№ протокола,Дата протокола,Исполнитель\n")
    rows = [A[:-1] + ",,,\n", B[:-1] + ",1,04.03.2026,Journal\n", C[:-1] + ",01,04.03.2026,\n"]
    outcome = lab.issue(header + "".join(rows), *DATED)
    assert lab.listed("number", "sample", "date", "tested_by") == [
        ("1", "B", "2026-03-04", "Journal"),
        ("2", "A", "2026-03-05", "Profile"),
    ]
    assert outcome.status == 1
    assert "gives it No. 01, which was used" in outcome.out


def test_each_sample_is_held_to_the_stored_limit_of_its_fuel(lab):
    lab.keep("limits.toml", LIMITS)
    header = HEADER.replace("\n", ",fuel\n")
    outcome = lab.issue(f"{header}{A[:-1]},RT\n{B[:-1]},TS-1\n{C[:-1]},Jet B\n")
    assert (outcome.status, lab.listed("verdict")) == (1, ["fail", "pass", None])
    lab.issue(HEADER + A.replace("A,", "D,", 1), "--spec", "TS-1")
    assert "TU TS-1" in text_of("out/4_D.pdf")


def test_a_copy_never_replaces_a_file(lab):
    Path("out").mkdir()
    Path("out/1_A.pdf").write_bytes(b"mine")
    lab.issue(HEADER + A)
    assert lab.cli("register", "get", "01", "-o", "out/1_A.pdf").refused("never replaced")
    lab.cli("register", "get", "01", "-o", "again.pdf")
    assert copies() == {"1_A.pdf": b"mine", "1_A (2).pdf": Path("again.pdf").read_bytes()}


def test_the_other_format_has_the_words_that_were_issued(lab):
    lab.keep("lab.toml", 'name = "Old name"')
    lab.issue(HEADER + A)
    lab.keep("lab.toml", 'name = "New name"')
    lab.cli("register", "get", "1", "-o", "1.docx")
    assert "Old name" in text_of("1.docx")
    assert lab.verify("1.docx") == ("genuine", True, 0)
    assert lab.listed("number") == ["1"]


def test_search(lab):
    lab.issue(JOURNAL, *DATED)
    lab.issue(HEADER + C, "--date", "2026-03-06")
    for args, found in (
        (["--find", "№ 02"], ["2"]),
        (["--find", lab.listed("check_code")[1].lower()], ["2"]),
        (["--find", "fuel"], ["2"]),
        (["--find", "aer c"], ["3"]),
        (["--find", "02.03.2026"], ["1", "3"]),
        (["--find", "aero 2026-03-06"], ["3"]),
        (["--since", "06.03.2026"], ["3"]),
        (["--until", "05.03.2026", "--find", "nobody"], []),
    ):
        assert lab.listed("number", args=args) == found


def test_the_printed_register_ends_with_the_last_hash(lab):
    import openpyxl

    lab.issue(JOURNAL.replace("Aero", "=1+1"))
    lab.cli("register", "cancel", "2", "--reason", "spilt")
    last = json.loads(lab.cli("verify", "--all", "--json").out)["last_hash"]
    for name in ("r.pdf", "r.xlsx"):
        assert lab.cli("register", "list", "-o", name).status == 0
    assert "spilt" in text_of("r.pdf")
    assert last in text_of("r.pdf").replace(" ", "")
    rows = list(openpyxl.load_workbook("r.xlsx").active.iter_rows())
    assert (rows[1][4].value, rows[1][4].data_type, rows[1][5].value) == ("=1+1", "s", 43.378)
    assert rows[-1][0].value.endswith(last)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_python_has_the_same_jobs(lab):
    register, inputs = netheat.Register("own.sqlite"), {"aniline_point": 58.5, "density": 795.2}
    for state in ("issued", "same"):
        (row,) = register.issue(inputs, "out", sample_name="S", number=7)
        assert (row["number"], row["state"]) == ("7", state)
    new = register.amend(7, inputs | {"density": 795.0}, "out", reason="mistyped")
    assert (new["number"], new["sample"], new["replaces"]) == ("8", "S", "7")
    assert register.get(8) == Path("out/8_S.pdf").read_bytes()
    assert netheat.verify("out/8_S.pdf", register="own.sqlite")["status"] == "genuine"
    assert netheat.verify("out/8_S.pdf")["status"] == "unregistered"
    register.cancel(8, reason="spilt")
    register.backup("copy.sqlite")
    assert [each["status"] for each in netheat.Register("copy.sqlite").list()] == [
        "replaced",
        "cancelled",
    ]
    assert register.verify_all()["recomputed"]
    assert not lab.path.exists()


def test_a_mean_that_the_report_does_not_accept_is_listed_as_no_result(lab):
    outcome = lab.issue("sample,aniline point 1,aniline point 2,density\nS,58.0,59.5,795\n")
    assert (outcome.status, lab.listed("net_heat", "verdict")) == (1, [(None, None)])
    for told in (outcome, lab.cli("register", "list"), lab.cli("verify", "out/1_S.pdf")):
        assert "differ by more than r" in told.out
        assert "43." not in told.out
    assert lab.verify("out/1_S.pdf") == ("genuine", True, 0)
