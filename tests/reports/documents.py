"""Reads back the documents that the tests write."""

from pathlib import Path

import docx
import pypdf
import pytest
from books import converted

STORED = Path(__file__).parent.parent / "stored/format-1"
NEWER = STORED.with_name("format-2")
SIGNED = ["--lab", STORED / "lab.toml", "--number", "118", "--date", "2026-03-05"]
FULL = ["--lab", NEWER / "lab.toml", *SIGNED[2:]]
both_formats = pytest.mark.parametrize("name", ["out.pdf", "out.docx"])


def text_of(path):
    if str(path).endswith(".pdf"):
        text = " ".join(page.extract_text() for page in pypdf.PdfReader(path).pages)
    else:
        file = docx.Document(path)
        parts = [file.element.body, file.sections[0].footer._element]
        text = " ".join(each.text for part in parts for each in part.xpath(".//w:p"))
    return " ".join(text.split())


def pages_of(path):
    """A DOCX as LibreOffice lays it out."""
    return pypdf.PdfReader(converted(path, "pdf") if path.endswith(".docx") else path).pages
