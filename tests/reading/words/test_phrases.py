import re
import tomllib
from pathlib import Path

import polars as pl
import pytest

from netheat._reading import words
from netheat._reading.words.details import DETAIL_ROLES
from netheat._reading.words.phrases import (
    Lexicon,
    as_pattern,
    phrases,
    says,
    says_only,
    starts_with,
    without,
)
from netheat._reading.words.tokens import tokens


def sections(language):
    path = Path(words.__file__).with_name(f"{language}.toml")
    return tomllib.loads(path.read_text(encoding="utf-8"))


@pytest.mark.parametrize("language", ["en", "ru", "kk"])
def test_a_list_is_for_a_quantity_or_a_detail_that_exists(language):
    for section, lists in sections(language).items():
        if section in ("quantity", "symbol", "code", "beside", "other"):
            assert lists.keys() <= {"any", *sections("en")["quantity"]}
        elif section.startswith("detail"):
            assert lists.keys() <= {*DETAIL_ROLES}


@pytest.mark.parametrize("language", ["en", "ru", "kk"])
def test_every_phrase_is_plain_and_is_found(language):
    for section, lists in sections(language).items():
        for name in (f"{section}.{key}".removeprefix("words.") for key in lists):
            lexicon = Lexicon([name])
            for phrase in phrases(name):
                assert not re.search(r"[\\|\[\](){}^$?+ё]|\*\w", phrase), phrase
                spelled = tokens(phrase.replace("*", ""))
                found = lexicon.longest(spelled)
                assert (bool(found.names) and found.end == len(spelled)) != ("!" in phrase), phrase


def test_a_phrase_is_made_of_whole_words_in_any_spelling():
    assert says("limit", "HOPMA по ГОСТ")  # in Latin letters
    assert says("limit", "SPEC_MAX")
    assert not says("limit", "Specimen")
    assert not says("limit", "Spec. gravity")
    assert says("method", "Standard")
    assert not says("method", "Standard density")


def test_the_ways_to_look_up():
    assert says_only("bound filler", "не более 25 при 20")
    assert not says_only("bound filler", "не более нормы")
    assert starts_with("bound", "Не менее 780")
    assert not starts_with("bound", "Плотность, не менее")
    assert without("bound", "Max 5, not less than 3").split() == ["max", "5,", "3"]


def test_polars_finds_the_same_phrases():
    texts = pl.Series(["Аннулирован", "do not use", "Отменён", "ok", "x-ray"])
    found = texts.str.contains(f"(?i)^{as_pattern('status.void')}$").to_list()
    assert found == [True, True, True, False, False]
