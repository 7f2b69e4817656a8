"""Renders docs/ as HTML, which ships in the package: the page's help, and the Windows manual."""

import re
import shutil
from html import escape
from pathlib import Path

from markdown_it import MarkdownIt

_PAGE = """<!doctype html><html lang="{lang}"><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1"><title>{title}</title>
<link rel="stylesheet" href="{up}manual.css">
{body}</html>
"""
_STYLE = """body { font: 16px/1.5 sans-serif; max-width: 56em; margin: 2em auto; padding: 0 1em }
table { border-collapse: collapse; display: block; overflow: auto }
td, th { border: 1px solid #ccc; padding: .3em .6em }
pre { background: #f3f3f3; padding: .7em; overflow: auto }
img { max-width: 100%; border: 1px solid #ccc }
"""


def render(docs: Path, target: Path) -> None:
    shutil.rmtree(target, ignore_errors=True)
    shutil.copytree(docs, target, ignore=shutil.ignore_patterns("*.md"))
    (target / "manual.css").write_text(_STYLE, encoding="utf-8")
    for page in docs.rglob("*.md"):
        name = page.relative_to(docs)
        html = _html(page.read_text(encoding="utf-8"), name)
        (target / name).with_suffix(".html").write_text(html, encoding="utf-8")


def _html(text: str, name: Path) -> str:
    up = "../" * (len(name.parts) - 1)
    body = MarkdownIt().enable("table").render(text)
    # What lies outside docs/ does not ship.
    body = re.sub(rf'(?s)<a href="{re.escape(up)}\.\./[^"]*">(.*?)</a>', r"\1", body)
    body = re.sub(r'(href="[^":]+)\.md(?=[#"])', r"\1.html", body)
    body = re.sub(r"<(h\d)>(.*?)(?=</h)", _with_anchor, body)
    title = escape(text.partition("\n")[0].lstrip("# "))
    return _PAGE.format(lang="ru" if ".ru." in name.name else "en", title=title, up=up, body=body)


def _with_anchor(heading: re.Match[str]) -> str:
    anchor = re.sub(r"<.*?>|[^\w -]", "", heading[2]).lower().replace(" ", "-")
    return f'<{heading[1]} id="{anchor}">{heading[2]}'
