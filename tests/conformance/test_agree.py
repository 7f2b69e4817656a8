import json

import pytest


@pytest.mark.parametrize(
    ("first", "second", "method", "difference", "within"),
    [
        ("43.378", "43.399", "d3338", 0.021, (True, True)),
        ("43,400", "43,378", "d3338", 0.022, (False, True)),
        ("43.378", "43.424", "d3338", 0.046, (False, True)),
        ("43.378", "43.425", "d3338", 0.047, (False, False)),
        ("43378", "43.4241", "d3338", 0.0461, (False, False)),
        ("18649", "18 658", "d3338", 9, (True, True)),
        ("18,649", "18670 Btu/lb", "d3338", 21, (False, False)),
        ("43.298", "43.310", "d4529", 0.012, (True, True)),
        ("43.298", "43.334", "d4529-b", 0.036, (False, False)),
    ],
)
def test_against_both_limits(cli, first, second, method, difference, within):
    outcome = cli("agree", first, second, "--method", method, "--json")
    found = json.loads(outcome.out)
    assert found["difference"] == difference
    assert (found["within_repeatability"], found["within_reproducibility"]) == within
    assert outcome.status == (not within[1])
    repeats = cli("agree", first, second, "--method", method, "--same-operator")
    assert repeats.status == (not within[0])


def test_in_words(cli):
    lines = cli("agree", "43,3", "43,32", "--method", "d4529", "--lang", "ru").out.splitlines()
    assert lines[1].endswith(": 0,020 МДж/кг")
    assert ["не превышен" in line for line in lines[2:]] == [False, True]
    assert "no precision" in cli("agree", "44.80", "44.81", "--method", "d3338").err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("43.378 18649 --method d3338", "one unit system"),
        ("18649 18650 --method d4529", "no inch-pound"),
        ("43.378 nan --method d3338", "not a net heat"),
        ("4.3378 4.3379 --method d3338", "not a net heat"),
        ("43.378 43.379", "--method is required"),
    ],
)
def test_refusals(cli, line, words):
    assert cli("agree", *line.split()).refused(words)
