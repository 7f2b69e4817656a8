"""The right value, or a question whose true answers give it; never another number or a lost row."""

from collections import Counter

import pytest
from lab_files import Lab, trial, verdict


@pytest.mark.parametrize("first", range(0, 400, 100))
def test_no_file_is_misread(first):
    trials = {seed: trial(seed) for seed in range(first, first + 100)}
    assert {seed: each for seed, each in trials.items() if each[0] == "misread"} == {}
    assert Counter(each[0] for each in trials.values())["read"] >= 70


def test_the_judge_sees_a_wrong_number_and_a_lost_row():
    lab = next(Lab(seed) for seed in range(100) if trial(seed)[0] == "read")
    path = lab.write("file")
    lab.fuel.expected[0] += 0.001
    assert verdict(lab, path)[0] == "misread"
    lab.fuel.names.append("absent")
    assert "rows for" in verdict(lab, path)[1]
