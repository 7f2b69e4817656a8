import ast
import re
from string import Formatter

import jinja2
import pytest
from babel.messages.pofile import read_po
from oracle import ROOT

from netheat._i18n import LANGUAGES, Message, Translator


def catalog(path):
    with (ROOT / "locale" / path).open("rb") as file:
        return [message for message in read_po(file) if message.id]


def keys_in_the_source():
    trees = (ast.parse(path.read_text(encoding="utf-8")) for path in (ROOT / "src").rglob("*.py"))
    calls = (node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call))
    firsts = (call.args[0] for call in calls if getattr(call.func, "id", "") == "Message")
    keys = {first.value for first in firsts if isinstance(first, ast.Constant)}
    for path in (ROOT / "src").rglob("*.html"):
        calls = (
            jinja2.Environment().parse(path.read_text(encoding="utf-8")).find_all(jinja2.nodes.Call)
        )
        keys |= {
            call.args[0].value for call in calls if getattr(call.node, "name", "") == "Message"
        }
    return keys - {""}


def fields(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name}


def test_the_template_is_current():
    assert {message.id for message in catalog("netheat.pot")} == keys_in_the_source()


@pytest.mark.parametrize("lang", [lang for lang in LANGUAGES if lang != "en"])
def test_every_message_is_translated_and_compiled(lang):
    messages = catalog(f"{lang}/LC_MESSAGES/netheat.po")
    assert {message.id for message in messages} == keys_in_the_source()
    for message in messages:
        assert message.string, message.id
        assert not message.fuzzy, message.id
        assert fields(message.string) == fields(message.id)
        assert set(re.findall(r"--[a-z-]+", message.string)) == set(
            re.findall(r"--[a-z-]+", message.id)
        )
        values = {name: f"{{{name}}}" for name in fields(message.id)}
        assert Translator(lang)(Message(message.id, **values)) == message.string
