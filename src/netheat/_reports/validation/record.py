"""The validation record: its conclusion and what was tested first, and the rest in an annex."""

import hashlib
import platform
import re
from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import NamedTuple

from netheat._i18n import Message, joined
from netheat._kernel.core import PATHS
from netheat._methods.editions import editions
from netheat._reports.document import DASH, Block, Details, Document, Paragraph
from netheat._reports.letterhead import Letterhead
from netheat._version import __version__

_PACKAGE = Path(__file__).parents[2]


class Findings(NamedTuple):
    conclusion: Block
    body: Sequence[Block]
    annex: Sequence[Block]


def number_or_text(text: str | None) -> object:
    return DASH if text is None else Decimal(text) if re.fullmatch(r"-?\d+(\.\d+)?", text) else text


def environment() -> dict[str, str]:
    return {
        "version": __version__,
        "build": _build(),
        "platform": f"{platform.system()} {platform.machine()}",
        "python": platform.python_version(),
        "instruction_set": list(PATHS)[-1],
    }


@cache
def _build() -> str:
    """The SHA-256 of the installed files: two programs with the same one are the same."""
    files = {path.relative_to(_PACKAGE).as_posix(): path for path in _PACKAGE.rglob("*")}
    digest = hashlib.sha256()
    for name, path in sorted(files.items()):
        if path.is_file() and "__pycache__" not in name:
            digest.update(name.encode() + hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()


def validation_record(
    subject: Sequence[tuple[Message, object]],
    edition_ids: Sequence[str],
    findings: Findings,
    letterhead: Letterhead,
) -> Document:
    about = environment()
    cited = dict.fromkeys(editions()[name].designation for name in edition_ids)
    details = Details(
        [
            *subject,
            (Message("Version of netheat"), about["version"]),
            (Message("SHA-256 of the build"), about["build"]),
            (Message("Platform"), "{platform}, Python {python}, {instruction_set}".format(**about)),
            (Message("Editions"), joined(cited, "; ")),
        ]
    )
    basis = Message(
        "The calculation was checked (ISO/IEC 17025 §7.11) on values that the editions print, and "
        "on cases derived from their formulas in exact arithmetic. The ASTM "
        "editions are known only "
        "through their identical adoptions."
    )
    numbered = letterhead.numbered()
    return Document(
        Message("Validation record No. {number} of {date}", **numbered),
        [
            letterhead.masthead(),
            Paragraph(Message("VALIDATION RECORD No. {number} of {date}", **numbered), "title"),
            findings.conclusion,
            details,
            Paragraph(basis),
            *findings.body,
            letterhead.signatures("checked_by"),
            Paragraph(Message("Annex"), "title"),
            *findings.annex,
            Paragraph(Message("End of the record"), "centred"),
        ],
        letterhead.date,
    )
