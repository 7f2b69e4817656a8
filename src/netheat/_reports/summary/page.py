"""The fleet summary in HTML: a fragment with no inline style or script, and a page of its own."""

import base64
import hashlib
from pathlib import Path

import jinja2

from netheat._i18n import Message, Spelling, Translator
from netheat._reports.document import DASH
from netheat._reports.summary.scorecard import causes
from netheat._reports.summary.sections import sections
from netheat._reports.summary.summary import Summary
from netheat._screening.findings.finding import TITLES, group_words

STYLE, SCRIPT = (Path(__file__).with_name(f"summary.{kind}") for kind in ("css", "js"))


def summary_body(summary: Summary, lang: str, spell: Spelling) -> str:
    """It needs STYLE and SCRIPT."""
    translate = Translator(lang, typeset=True, spell=spell)
    lines = [summary.origin(), *summary.caveats(), *summary.left_out()]
    names = {"Message": Message, "titles": TITLES, "causes": causes, "group_words": group_words}
    parts = sections(summary, translate)
    return _render("body.html", translate, lines=lines, sections=parts, **names)


def summary_page(summary: Summary) -> str:
    translate, script = summary.options.translate, SCRIPT.read_text(encoding="utf-8")
    return _render(
        "page.html",
        translate,
        lang=translate.lang,
        title=Message("Net heat of combustion: fleet summary"),
        body=summary_body(summary, translate.lang, translate.spell),
        style=STYLE.read_text(encoding="utf-8"),
        script=script,
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _render(name: str, translate: Translator, **values: object) -> str:
    def in_words(value: object) -> str:
        return value if isinstance(value, str) else DASH if value is None else translate(value)

    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, finalize=in_words, trim_blocks=True
    )
    text = Path(__file__).with_name(name).read_text(encoding="utf-8")
    return environment.from_string(text).render(values, translate=translate)
