"""The guides are there offline, and name only what the page shows."""

import re

import pytest
from app.conftest import Site
from oracle import ROOT

from netheat._app.pages.manual import GUIDES
from netheat._i18n import Message, Translator

every_guide = pytest.mark.parametrize("name", GUIDES)
both_languages = pytest.mark.parametrize("lang", ["en", "ru"])


def stem(name, lang):
    return name if lang == "en" else f"{name}.{lang}"


def text_of(name, lang):
    return (ROOT / f"docs/{stem(name, lang)}.md").read_text(encoding="utf-8")


@every_guide
@both_languages
def test_the_page_serves_it_with_its_pictures(tmp_path, name, lang):
    site = Site(tmp_path, lang)
    served = site.ask(f"/token/help/{stem(name, lang)}.html", buffered=True)
    assert text_of(name, lang).splitlines()[0].removeprefix("# ") in served.text
    pictures = re.findall(r'<img src="([^"]+)"', served.text)
    assert pictures
    for picture in pictures:
        assert picture.startswith(f"images/{lang}/")
        assert site.ask(f"/token/help/{picture}", buffered=True).data.startswith(b"\x89PNG")


@every_guide
def test_both_languages_name_the_same_buttons_and_the_page_has_them(name):
    """Bold words that are no sentence or file are labels on the page."""
    english, russian = (
        re.findall(r"\*\*(?!Start netheat)([^*\s][^*]*[^*.\s])\*\*(?!\w)", text_of(name, lang))
        for lang in ("en", "ru")
    )
    templates = " ".join(
        path.read_text(encoding="utf-8") for path in ROOT.glob("src/netheat/_app/templates/*.html")
    )
    keys = {key.partition(":")[0]: key for key in re.findall(r'Message\("([^"]+)"', templates)}
    keys["PDF"] = "PDF"
    assert english
    said = [Translator("ru")(Message(keys[label], count=0)).partition(":")[0] for label in english]
    assert sorted(said) == sorted(russian)


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    pages = [page.relative_to(ROOT).as_posix() for page in ROOT.glob("docs/**/*.md")]
    assert [page for page in pages if f"({page})" not in readme] == []
