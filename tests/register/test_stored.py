"""A register of the first format, and the documents in it, serve in every later release."""

import shutil
from pathlib import Path

import pytest
from reports.documents import text_of

FROZEN = Path(__file__).parent.parent / "stored/register-1"
ISSUED = [
    ("ТС-1/1", "301", 43.378, "pass", "replaced", None, "3250-19D8-C4C3"),
    ("ТС-1/2", "302", 42.851, "fail", "cancelled", None, "D3DA-6F3D-B3FB"),
    ("ТС-1/3", "303", 43.307, "pass", "issued", None, "5E66-CC1A-D1EC"),
    ("ТС-1/4", "304", 18649, None, "issued", None, "C814-3294-F832"),
    ("ТС-1/5", "301", 43.378, "pass", "issued", "ТС-1/1", "23E9-18FB-6B53"),
]


@pytest.fixture(autouse=True)
def _restored(lab):
    shutil.copyfile(FROZEN / "register.sqlite", lab.path)


def test_it_opens_whole_and_recomputes(lab):
    keys = ("number", "sample", "net_heat", "verdict", "status", "replaces", "check_code")
    assert lab.listed(*keys) == ISSUED
    assert lab.listed("number", args=["--find", "заказ 2 03.03.2026"]) == ["ТС-1/2"]
    assert lab.cli("verify", "--all").status == 0


@pytest.mark.parametrize("number", [each[0] for each in ISSUED])
def test_a_customers_copy_still_agrees_with_itself(lab, number):
    lab.cli("register", "get", number, "-o", "copy")
    assert lab.verify("copy", "--register", "none") == ("unregistered", True, 1)


def test_the_other_format_can_still_be_made(lab):
    for number, name, said in (("ТС-1/3", "3.pdf", "43307 ± 25"), ("ТС-1/5", "5.docx", "± 0,040")):
        lab.cli("register", "get", number, "-o", name)
        assert said in text_of(name)
        assert lab.verify(name) == ("genuine", True, 0)


def test_its_samples_and_numbers_are_still_known(lab):
    for name in ("journal.csv", "parallels.csv", "us.csv"):
        assert lab.cli("register", "issue", FROZEN / name, "-o", "out/").status == 0
    assert len(lab.listed("number")) == 5
    new = "sample,aniline point,density\n305,58,795\n"
    for used in ("тс-1/05", "41/26"):
        assert lab.issue(new, "--number", used, "--date", "2026-04-01").refused("was used")


def test_its_reports_can_still_be_amended(lab):
    journal = (FROZEN / "journal.csv").read_text(encoding="utf-8")
    assert lab.amend("ТС-1/5", journal).refused("nothing differs")
    outcome = lab.amend("ТС-1/5", journal, "--batch", "7", "--date", "2026-04-01")
    assert outcome.out.count("was ") == 1
    for said in ("Взамен протокола испытаний № ТС-1/5", "Ареометр", "Пломба: цела", "ТУ 00.00"):
        assert said in text_of("out/ТС-1_6_301.pdf")
