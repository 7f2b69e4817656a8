"""Nothing that a user gives a report is lost, and what looks wrong is told before signing."""

import datetime
from pathlib import Path

import docx
import pytest
from given import CLEAN, EXAMPLE, HEADER, ROW
from reports.documents import FULL, text_of

import netheat
from netheat._i18n import Translator
from netheat._reports.protocol.own_form import check_form
from netheat._reports.protocol.paperwork import typed_lines

ONE = HEADER + ROW
JOURNAL = (
    "№ пробы;№ протокола;Дата протокола;Исполнитель;Анилиновая точка;Плотность при 15 °С\n"
    "A;№ 17;04.03.2026;Первый;58,5;795,5\n"
    "B;18;05.03.2026;;60;795,5\n"
)
PROFILE = FULL[:2]


@pytest.fixture
def word(report):
    return lambda content, *args: report(content, *args, name="out.docx")


def test_an_edition_leaves_the_other_methods_default(word):
    both = "aromatics,volatility,aniline_point,density\n12.5,227,,805\n,,58.5,795.5\n"
    outcome = word(both, "--edition", "st-rk-astm-d4529-2011", "--lang", "ru")
    assert "ГОСТ 34194-2017" in outcome.text
    assert "СТ РК АСТМ Д 4529" in outcome.text
    twice = word(ONE, "--edition", "gost-34194-2017", "--edition", "astm-d3338-09r14")
    assert "and not GOST 34194-2017" in twice.err


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_several_samples_are_chosen(word):
    text = word(CLEAN + "C,15,800,203,233,245,0\n", "--sample", "A", "--sample", "#2").text
    assert "43.378" in text
    assert "42.851" in text
    netheat.write_report("in.csv", "r.docx", sample=["A", "B"])
    assert text_of("r.docx") == text


def test_a_key_given_twice_is_named(word):
    outcome = word(ONE, "--test-method", "density=D4052", "--test-method", "density=D1298")
    assert "“D1298” is used, and not “D4052”" in outcome.err


@pytest.mark.parametrize(("number", "replaced"), [("41", "41"), ("№ 041", "41"), ("ТС-1", "tc-1")])
def test_a_report_cannot_replace_itself(word, number, replaced):
    assert word(ONE, "--number", number, "--replaces", replaced).refused("cannot replace itself")
    assert not Path("out.docx").exists()


def test_nor_can_one_of_a_folder(report):
    assert report(CLEAN, "--number", "7", "--replaces", "7-2", name="out/").refused("No. 7-2")
    assert not list(Path("out").iterdir())


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("sampled", "received"),
        ("received", "tested"),
        ("sampled", "tested"),
        ("tested", "date"),
        ("sampled", "date"),
    ],
)
def test_dates_out_of_order(word, first, second):
    told = word(ONE, f"--{first}=05.03.2026", f"--{second}=04.03.2026").err
    line = next(line for line in told.splitlines() if "out of order" in line)
    assert "2026-03-05" in line
    assert "2026-03-04" in line
    assert "out of order" not in word(ONE, f"--{first}=05.03.2026", f"--{second}=05.03.2026").err


@pytest.mark.parametrize("option", ["--sampled", "--received", "--tested", "--date"])
def test_a_date_in_the_future(word, option):
    later = datetime.date.today() + datetime.timedelta(2)
    assert f"{later} is in the future" in word(ONE, option, later).err
    assert "future" not in word(ONE, option, datetime.date.today()).err


def test_an_instruments_dates(word):
    Path("lab.toml").write_text(
        '[[equipment]]\nname = "H"\nverified = 2026-01-09\nvalid_until = 2025-01-08\n'
    )
    told = word(ONE, "--lab", "lab.toml").err
    assert (
        "“H”: the dates are out of order. Verified on: 2026-01-09; Valid until: 2025-01-08" in told
    )


def test_a_rerun_names_what_it_replaced_and_left(report):
    folder = ("--number", "7", "--format", "docx")
    assert "earlier" not in report(CLEAN, *folder, name="out/").err
    Path("out/notes.docx").touch()
    told = report(ONE, *folder, name="out/").err
    assert "replaced (1): 7-1_A.docx" in told
    assert "not of this run (1): 7-2_B.docx" in told


def test_typed_lines():
    text = (
        "Seal: intact\n\nTaken at 12:30\nTime: 12:30\nTank 2: full\nSee http://a.b\nSeal:new\nNo.:5"
    )
    assert typed_lines(text) == [
        ("Seal", "intact"),
        ("", "Taken at 12:30"),
        ("Time", "12:30"),
        ("Tank 2", "full"),
        ("", "See http://a.b"),
        ("Seal", "new"),
        ("No.", "5"),
    ]


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_own_lines_are_all_printed(word):
    lines = ["Seal=one", "Seal=two", "Taken at 12:30", "Customer=first", "Customer=second"]
    given = [f"--detail={line}" for line in lines]
    text = word(ONE, *given).text
    for line in lines:
        assert line.replace("=", ": ") in text
    details = {"Seal": ["one", "two"], "": "Taken at 12:30", "customer": ["first", "second"]}
    netheat.write_report({"sample": "A", **EXAMPLE, "sulfur": "0.10"}, "r.docx", details=details)
    assert text_of("r.docx") == text
    save_form("{{ Seal }}")
    outcome = word(ONE, *given, "--template", "form.docx")
    assert outcome.text == "one two"
    assert "no place for this: Taken at 12:30" in outcome.err


def save_form(text):
    form = docx.Document()
    form.add_paragraph(text)
    form.save("form.docx")
    return Path("form.docx")


def test_a_form_is_checked_without_a_journal():
    for text in ("no fields", "{{ net_haet }}", "{{ Net_heat }}", "{{ nonsense }}"):
        with pytest.raises(netheat.NetheatError, match="field"):
            check_form(save_form(text))
    assert check_form(save_form("{{ net_heat }} {{ column:viscosity }}")) == []
    (notice,) = check_form(save_form("{{ net_heat }} {{ Вязкость }}"))
    assert "“Вязкость”" in Translator("en")(notice)


def test_a_journals_own_columns_come_before_the_profile(report):
    report(JOURNAL, *PROFILE, "--format", "docx", name="out/")
    first, second = (text_of(path) for path in sorted(Path("out").iterdir()))
    assert "TEST REPORT No. 17 of 2026-03-04" in first
    assert "Первый" in first
    for absent in ("Исполнитель", "лаборант", "Certificate number"):
        assert absent not in first
    for present in ("No. 18 of 2026-03-05", "Исполнитель", "лаборант"):
        assert present in second


def test_options_come_before_the_journal(word):
    outcome = word(JOURNAL, *FULL, "--sample", "A", "--tested-by", "Второй")
    assert "No. 118 of 2026-03-05" in outcome.text
    assert "Второй" in outcome.text
    assert "Первый" not in outcome.text
    assert "Tested by: the report does not follow the journal's column" in outcome.err


def test_one_report_on_samples_that_the_journal_keeps_apart(word):
    outcome = word(JOURNAL, *PROFILE)
    assert "TEST REPORT No. ____" in outcome.text
    assert "Первый, Исполнитель" in outcome.text
    assert "Report number: the report does not follow" in outcome.err


def test_two_reports_with_one_number(report):
    told = report(JOURNAL.replace(";18;", ";017;"), "--format", "docx", name="out/").err
    assert "reports on “A”, “B” have one number, 17" in told


def test_a_void_row_is_in_no_report(word):
    content = "sample,status,aniline_point,density\nV-1,аннулирован,58.5,795.5\nB,,60,795.5\n"
    assert word(content, "--sample", "V-1").refused("no report is made", "аннулирован")
    assert not Path("out.docx").exists()
    outcome = word(content)
    assert "V-1" not in outcome.text
    assert "“V-1”: its row does not count" in outcome.err
    assert outcome.status == 1


@pytest.mark.parametrize(
    ("cell", "printed"),
    [
        ("ГОСТ 3900", True),
        ("МВИ 12-2020", True),
        ("DIN 51757", True),
        ("0,6", False),
        ("не более 5", False),
    ],
)
def test_only_a_designation_is_cited_as_a_test_method(word, cell, printed):
    outcome = word(f"aniline_point;density;density_method\n58;795;{cell}\n")
    assert (cell in outcome.text) == printed
    assert ("does not list" in outcome.text) == printed


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_moment_serves_as_the_date_of_issue():
    moment = datetime.datetime(2026, 3, 5, 12, 30)
    netheat.write_report(EXAMPLE, "r.docx", number=1, date=moment, details={"tested": "04.03.2026"})
    assert "No. 1 of 2026-03-05" in text_of("r.docx")


def test_the_working_says_where_each_input_stands(word):
    outcome = word(CLEAN, "--explain", "--sample", "B")
    for shown in (outcome.text, " ".join(outcome.out.split())):
        assert "line 3" in shown
        assert "line 2" not in shown
    assert word(CLEAN).out == ""
