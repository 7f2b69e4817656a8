import pytest

from netheat import NetheatError
from netheat._store.register.keys import number_key
from netheat._store.register.numbers import Pattern


@pytest.mark.parametrize(
    "spellings",
    [
        ["№ 02", "02", "2", "No. 2", "N 2", "#2", " 2 "],
        ["ТС-1/25", "тс–1/025", "TC-1 / 25", "№ТС-1\\25"],
    ],
)
def test_spellings_of_one_number(spellings):
    assert len(set(map(number_key, spellings))) == 1


def test_different_numbers_stay_apart():
    numbers = ["2", "20", "2-0", "2/0", "2a", "N-2", "1 2", "12", "0"]
    assert len(set(map(number_key, numbers))) == len(numbers)


@pytest.mark.parametrize(
    ("pattern", "number"),
    [
        ("", "7"),
        ("ТС-1/{n}", "ТС-1/7"),
        ("{n:03}/{yy}", "007/26"),
        ("№ {yyyy}-{n}", "2026-7"),
        ("{yy}{n:04}", "260007"),
    ],
)
def test_a_pattern_writes_and_reads_its_numbers(pattern, number):
    assert Pattern(pattern).number(7, 2026) == number
    assert Pattern(pattern).counter(number, 2026) == 7
    assert Pattern(pattern).counter(f"{number}-1", 2026) is None


@pytest.mark.parametrize(
    "text",
    ["ТС-1", "{n}/{n}", "{n", "{x}{n}", "{n:x}", "{n!r}", "{n.real}", "{}", "{n}" + "x" * 99],
)
def test_a_bad_pattern_is_refused(text):
    with pytest.raises(NetheatError):
        Pattern(text)


@pytest.mark.parametrize(
    ("number", "others", "pattern"),
    [
        ("118", [], "{n}"),
        ("26", [], "{n}"),
        ("041/26", [], "{n:03}/{yy}"),
        ("26/26", [], "{n}/{yy}"),
        ("ТС-1/25", [], "ТС-1/{n}"),
        ("ТС-1/26", [], "ТС-1/{n}"),
        ("П-15/2026", [], "П-{n}/{yyyy}"),
        ("15/3", ["13/3", "14/3"], "{n}/3"),
        ("600-1", ["599", "600"], "600-{n}"),
    ],
)
def test_the_pattern_behind_a_number(number, others, pattern):
    assert Pattern.behind(number, 2026, others).text == pattern
