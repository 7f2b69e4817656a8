"""Renders a document as PDF/A, with the fonts that come inside typst."""

import datetime
import json
import re
from functools import cache
from pathlib import Path
from typing import Any, Literal

import typst

from netheat._errors import NetheatError
from netheat._i18n import Message, quoted

_PREVIEW_PPI = 130


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False)


def _compiler(content: dict[str, Any]) -> typst.Compiler:
    template = Path(__file__).with_name("as_pdf.typ").read_bytes()
    return typst.Compiler(
        template,
        font_paths=_fonts(),
        ignore_system_fonts=True,
        sys_inputs={"document": json.dumps(content, default=list)},
    )


def render_pdf(content: dict[str, Any], date: datetime.date) -> bytes:
    """PDF/A-2b, or 3b if the content has an `attachment`: its name, text and description."""
    standard: Literal["a-2b", "a-3b"] = "a-3b" if "attachment" in content else "a-2b"
    stamp = datetime.datetime.combine(date, datetime.time(), datetime.UTC)
    try:
        pdf = _compiler(content).compile(
            format="pdf", pdf_standards=standard, timestamp=stamp, pdf_tags=False
        )
    except typst.TypstError as error:
        missing = re.search(r'"(.+?)"`? could not be displayed', error.message)
        if not missing:
            raise
        raise NetheatError(
            Message(
                "the PDF font has no character {text}; replace it, or write a DOCX",
                text=quoted(missing[1]),
            )
        ) from None
    assert isinstance(pdf, bytes)
    return pdf


def render_pages(content: dict[str, Any], kind: Literal["png", "svg"]) -> list[bytes]:
    """A picture of each page of the PDF."""
    pages = _compiler(content).compile(format=kind, ppi=_PREVIEW_PPI)
    assert pages is not None
    return pages if isinstance(pages, list) else [pages]


def fitting_size(content: dict[str, Any], fill: float, stretch: float) -> float:
    """The type size, in points, for a renderer whose page holds `fill` to `stretch` of ours."""
    compiler = _compiler(content | {"fill": fill, "stretch": stretch})
    return float(json.loads(compiler.query("<size>", field="value", one=True)))
