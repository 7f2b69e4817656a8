"""Replacing and cancelling."""

from pathlib import Path

import docx
import pytest
from register.journals import A_AS_B, DATED, HEADER, JOURNAL, A, B, C
from reports.documents import text_of

PROFILE = 'name = "{0} lab"\ntested_by = "{0} tester"\n[[equipment]]\nname = "{0} hydrometer"\n'


def test_a_replacement_says_what_changed_and_why(lab):
    lab.issue(JOURNAL, "--spec", "43", *DATED)
    outcome = lab.amend("№ 01", HEADER + A_AS_B + B, reason="another sample's figures")
    assert outcome.status == 1  # it now fails its limit
    assert "Density at 15 °C, kg/m³: was 805.0, now 837.3" in outcome.out
    text = text_of("out/3_A.pdf")
    for said in (
        "Replaces test report No. 1",
        "No. 1 of 2026-03-05: another sample's figures",
        "805.0 837.3",
        "43.378 MJ/kg 42.851 MJ/kg",
        "conforms does not conform",
    ):
        assert said in text
    assert lab.listed("number", "status", "replaces") == [
        ("1", "replaced", None),
        ("2", "issued", None),
        ("3", "issued", "1"),
    ]
    assert lab.verify("out/1_A.pdf") == ("replaced", True, 1)
    assert lab.issue(HEADER + A_AS_B + B).status == 0
    assert lab.amend("1", JOURNAL).refused("replaced on", "by No. 3")


def test_what_is_not_chosen_anew_stays(lab):
    lab.keep("lab.toml", PROFILE.format("Old"))
    chosen = ["--lang", "ru", "--batch", "77", "--detail", "Пломба=цела", "--format", "docx"]
    chosen += ["--uncertainty", "R", "--test-method", "density=D4052", "--heat-unit", "kJ/kg"]
    lab.issue(HEADER + A, *chosen)
    lab.keep("lab.toml", PROFILE.format("New"))
    outcome = lab.amend("1", HEADER + A, "--tank", "5")
    assert outcome.out.count("was ") == 2  # the tank, and the lab's name
    text = text_of("out/2_A.docx")
    for said in ("Партия: 77", "Пломба: цела", "43378 ± 33", "D4052", "Old tester", "Old hydro"):
        assert said in text
    lab.amend("2", HEADER + A, "--lab", lab.settings / "lab.toml")
    assert "Old hydrometer New hydrometer" in text_of("out/3_A.docx")


def test_an_own_number_for_a_replacement_does_not_lead_the_count_astray(lab):
    lab.issue(HEADER + A, "--number", "600")
    lab.amend("600", HEADER + A_AS_B, "--number", "600-1")
    lab.issue(HEADER + B)
    assert lab.listed("number") == ["600", "600-1", "601"]


def test_a_retest_below_the_first_test_settles_for_good(lab):
    lab.issue(HEADER + A)
    assert lab.issue(HEADER + A + A_AS_B).status == 1
    lab.amend("1", HEADER + A + A_AS_B)
    assert lab.issue(HEADER + A + A_AS_B).status == 0
    assert lab.listed("net_heat") == [43.378, 42.851]


def test_a_corrected_name_gives_the_old_row_no_second_report(lab):
    lab.issue(HEADER + A)
    assert lab.amend("1", HEADER + C + B).refused("does not have the sample", '--sample "#1"')
    lab.amend("1", HEADER + C + B, "--sample", "#1")
    assert "needs an amendment, No. 2" in lab.issue(HEADER + A).out
    assert lab.listed("sample") == ["A", "C"]


def test_refusals_leave_the_register_as_it_was(lab):
    lab.issue(JOURNAL, *DATED)
    before, changed = lab.path.read_bytes(), HEADER + A_AS_B + B
    for outcome, said in (
        (lab.amend("1", JOURNAL), "nothing differs"),
        (lab.amend("9", changed), "no test report No."),
        (lab.amend("1", changed, reason=" "), "give the reason"),
        (lab.amend("1", changed, "--number", "01"), "was used"),
        (lab.amend("1", changed, "--date", "2026-03-04"), "would be older"),
        (lab.amend("1", changed, "--sample", "B"), "a test report of its own, No. 2"),
        (lab.amend("1", JOURNAL.replace("805.0", "")), "there is no result"),
        (lab.issue(HEADER + C, "--replaces", "1"), "amend it"),
        (lab.cli("register", "cancel", "1"), "--reason"),
    ):
        assert outcome.refused(said)
    assert lab.path.read_bytes() == before


def test_a_cancelled_number_stays_used(lab):
    lab.issue(JOURNAL)
    assert lab.cli("register", "cancel", "2", "--reason", "spilt").status == 0
    assert lab.cli("register", "cancel", "2", "--reason", "again").refused("cancelled on", "spilt")
    assert lab.verify("out/2_B.pdf") == ("cancelled", True, 1)
    assert "--sample B" in lab.issue(JOURNAL).out
    assert lab.issue(JOURNAL, "--sample", "B", "--number", "2").refused("was used")
    lab.issue(JOURNAL, "--sample", "B")
    assert lab.listed("number", "status")[1:] == [("2", "cancelled"), ("3", "issued")]


@pytest.mark.parametrize("first_page", [False, True])
def test_the_labs_own_form_is_registered_and_amended(lab, first_page):
    form = docx.Document()
    form.add_paragraph("{{ number }}: {{ sample }} has {{ net_heat }}")
    form.sections[0].different_first_page_header_footer = first_page
    form.save("form.docx")
    lab.issue(HEADER + A, "--template", "form.docx", "--spec", "43.5")
    Path("form.docx").unlink()
    lab.amend("1", HEADER + A_AS_B)
    text = text_of("out/2_A.docx")
    for said in ("2: A has 42.851", "Replaces test report No. 1", "mistyped", "now 837.3"):
        assert said in text
    section = docx.Document("out/2_A.docx").sections[0]
    footer = section.first_page_footer if first_page else section.footer
    assert footer.paragraphs[-1].text == f"Check code: {lab.listed('check_code')[1]}"
    assert lab.verify("out/2_A.docx") == ("genuine", True, 0)
