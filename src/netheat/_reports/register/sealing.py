"""Documents that carry their own record, and the reading of it back.

A seal is JSON: the `record`, its `check_code`, which the footer prints, and the `text_hash` of
the document. Anyone can make one, so it shows only that a document agrees with itself.
"""

import datetime
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from netheat._i18n import Message
from netheat._reports.document import Document, Wording, in_words
from netheat._reports.render.write import typesetters
from netheat._store.register.entries import canonical, sha256

CHECK_CODE = re.compile(r"[0-9A-F]{4}-[0-9A-F]{4}-[0-9A-F]{4}")
_PRINTED_CODE = re.compile(rf": ?({CHECK_CODE.pattern})")
_DRAFT = Message("DRAFT: this test report has not been issued")


def check_code(record: Mapping[str, Any]) -> str:
    digits = sha256(canonical(record)).upper()
    return "-".join(digits[at : at + 4] for at in (0, 4, 8))


def _seal(record: Mapping[str, Any], text: str) -> str:
    seal = {"record": record, "check_code": check_code(record), "text_hash": sha256(text)}
    return json.dumps(seal, ensure_ascii=False, indent=1)


def _footnote(record: Mapping[str, Any], lang: str) -> str:
    return f"{Wording(typesetters(lang))(Message('Check code'))}: {check_code(record)}"


def sealed(wording: dict[str, Any], record: Mapping[str, Any], kind: str, lang: str) -> bytes:
    """Our own layout, from a document `in_words`."""
    date = datetime.date.fromisoformat(record["date"])
    if kind == "docx":
        from netheat._reports.render.as_docx import render_docx

        return sealed_docx(render_docx(wording, date), record, lang)
    from netheat._reports.register import in_pdf
    from netheat._reports.render.as_pdf import render_pdf

    wording = wording | {"footnote": _footnote(record, lang)}
    text = in_pdf.read(render_pdf(wording, date))[1]
    about = Wording(typesetters(lang))(Message("The data of this test report"))
    return render_pdf(
        wording | {"attachment": [in_pdf.ATTACHMENT, _seal(record, text), about]}, date
    )


def sealed_docx(
    content: bytes, record: Mapping[str, Any], lang: str, closing: Sequence[str] = ()
) -> bytes:
    """`closing` are lines that must be said, and that a lab's form has no place for."""
    from netheat._reports.register import in_docx

    return in_docx.marked(content, _footnote(record, lang), closing, partial(_seal, record))


def draft_pages(document: Document, lang: str) -> list[bytes]:
    from netheat._reports.render.as_pdf import render_pages

    words = typesetters(lang)
    marks = {"watermark": words[0](Message("DRAFT")), "footnote": Wording(words)(_DRAFT)}
    return render_pages(in_words(document, *words) | marks, "png")


def draft_docx(content: bytes, lang: str) -> bytes:
    from netheat._reports.register import in_docx

    return in_docx.drafted(content, Wording(typesetters(lang))(_DRAFT))


@dataclass(frozen=True)
class Carried:
    """What a file that may be a test report says."""

    kind: str
    text: str
    sealed: bool
    record: dict[str, Any] | None  # None also where the seal cannot be read
    code: str | None  # as the seal gives it
    text_hash: str | None

    @property
    def printed_codes(self) -> list[str]:
        return list(dict.fromkeys(_PRINTED_CODE.findall(self.text)))

    @property
    def record_is_whole(self) -> bool:
        return self.record is not None and check_code(self.record) == self.code

    @property
    def text_is_whole(self) -> bool:
        return sha256(self.text) == self.text_hash and self.code in self.printed_codes


def carried_by(content: bytes) -> Carried | None:
    """None for a file that is neither a whole PDF nor a whole DOCX."""
    from netheat._reports.register import in_docx, in_pdf

    kind, read = ("docx", in_docx.read) if content.startswith(b"PK") else ("pdf", in_pdf.read)
    try:
        attached, text = read(content)
    except (ValueError, RecursionError):
        return None
    try:
        seal = json.loads(attached or b"")
        record, code, text_hash = dict(seal["record"]), seal["check_code"], seal["text_hash"]
        check_code(record)
    except (ValueError, TypeError, KeyError, RecursionError):
        return Carried(kind, text, attached is not None, None, None, None)
    return Carried(kind, text, True, record, str(code), str(text_hash))


def change_of_looks(carried: Carried, content: bytes, original: bytes | None) -> Message | None:
    """What was done to a PDF's pages, that its text does not tell. With no `original`, it is
    held against what it was before anything was appended to it."""
    from netheat._reports.register import in_pdf

    if carried.kind != "pdf":
        return None
    try:
        return in_pdf.change_of_looks(content, original or in_pdf.first_revision(content))
    except ValueError:
        return Message("its pages cannot be drawn")
