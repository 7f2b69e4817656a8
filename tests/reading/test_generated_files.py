"""The right value, or a question whose true answers give it; never another number or a lost row."""

from collections import Counter

import pytest
from lab_documents import Document
from lab_files import Lab, details_verdict, trial, verdict


@pytest.mark.parametrize("first", range(0, 200, 100))
def test_no_file_is_misread_or_asked_about_needlessly(first):
    trials = {seed: trial(seed) for seed in range(first, first + 100)}
    assert {seed: each for seed, each in trials.items() if each[0] not in ("read", "asked")} == {}
    assert Counter(each[0] for each in trials.values())["read"] >= 60


def test_the_judge_sees_a_wrong_number_and_a_lost_row():
    lab = next(Lab(seed) for seed in range(1, 10) if trial(seed)[0] == "read")
    path = lab.write("file")
    lab.fuel.expected[0] += 0.001
    assert verdict(lab, path)[0] == "misread"
    lab.fuel.names.append("absent")
    assert "rows for" in verdict(lab, path)[1]


def test_the_judge_sees_a_wrong_detail_and_a_trusted_look_alike():
    document = next(Document(seed) for seed in range(0, 100, 10) if trial(seed)[0] == "read")
    path = document.write("file")
    document.methods["density"] = "0,6"
    assert details_verdict(document, path)[0] == "misread"
    document.fuel.lacks = "density"
    assert "look-alike is trusted" in verdict(document, path)[1]
