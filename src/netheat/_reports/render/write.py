"""Writes a document in the format that its file name asks for."""

import datetime
from pathlib import Path
from typing import Any, Literal

from netheat._files.output import whole_file
from netheat._i18n import Translator
from netheat._reports.document import Document, in_words
from netheat._writing.formats import format_of

DOCUMENT_FORMATS = ("pdf", "docx")


def write_document(document: Document, path: Path, lang: str) -> None:
    if format_of(path, DOCUMENT_FORMATS) == "pdf":
        from netheat._reports.render.as_pdf import render_pdf as render
    else:
        from netheat._reports.render.as_docx import render_docx as render
    content = render(_typeset(document, lang), document.date or datetime.date.today())
    with whole_file(path) as file:
        file.write(content)


def page_images(document: Document, lang: str, kind: Literal["png", "svg"]) -> list[bytes]:
    from netheat._reports.render.as_pdf import render_pages

    return render_pages(_typeset(document, lang), kind)


def _typeset(document: Document, lang: str) -> dict[str, Any]:
    return in_words(document, *(Translator(each, typeset=True) for each in lang.split("+")))
