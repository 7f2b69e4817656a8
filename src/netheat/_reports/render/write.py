"""Writes a document in the format that its file name asks for."""

import datetime
from pathlib import Path
from typing import Literal

from netheat._files.output import whole_file
from netheat._i18n import Translator
from netheat._reports.document import Document, in_words
from netheat._writing.formats import format_of

DOCUMENT_FORMATS = ("pdf", "docx")


def write_document(document: Document, path: Path, lang: str) -> None:
    content = document_bytes(document, format_of(path, DOCUMENT_FORMATS), lang)
    with whole_file(path) as file:
        file.write(content)


def document_bytes(document: Document, kind: str, lang: str) -> bytes:
    if kind == "pdf":
        from netheat._reports.render.as_pdf import render_pdf as render
    else:
        from netheat._reports.render.as_docx import render_docx as render
    return render(in_words(document, *typesetters(lang)), document.date or datetime.date.today())


def page_images(document: Document, lang: str, kind: Literal["png", "svg"]) -> list[bytes]:
    from netheat._reports.render.as_pdf import render_pages

    return render_pages(in_words(document, *typesetters(lang)), kind)


def typesetters(lang: str) -> list[Translator]:
    return [Translator(each, typeset=True) for each in lang.split("+")]
