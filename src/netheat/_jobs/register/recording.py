"""Makes one test report and enters it in the register."""

import datetime
import json
import re
from collections.abc import Callable, Sequence
from functools import cache
from itertools import count
from pathlib import Path
from typing import Any

from netheat._errors import NetheatError, message_of
from netheat._files.os_errors import explained
from netheat._files.output import scratch_folder
from netheat._i18n import Message
from netheat._jobs.register.rows import Candidate
from netheat._jobs.report import ReportRequest
from netheat._reports.document import Wording, in_words
from netheat._reports.protocol.publish import Publisher
from netheat._reports.register import changes
from netheat._reports.register.dossier import dossier
from netheat._reports.register.record import Record, numbered
from netheat._reports.register.sealing import check_code, sealed, sealed_docx
from netheat._reports.render.write import typesetters
from netheat._store.register.book import Book, Protocol
from netheat._store.register.entries import canonical, file_hash
from netheat._store.register.new_files import write_new

_SEARCHED = ("fuel", "batch", "tank")


class UnprintableError(NetheatError):
    """One sample's document cannot be made. The register is as it was."""


class Recorder:
    def __init__(self, due: Sequence[Candidate], request: ReportRequest, kind: str | None) -> None:
        self._request, self._paperwork = request, request.paperwork
        self.kind = kind or self._paperwork.folder_format or "pdf"
        self.publisher = Publisher(
            [each.sample for each in due], request.paperwork, request.options
        )
        self._file_hash: Callable[[Path], str] = cache(file_hash)

    def dossier(self, candidate: Candidate) -> Record:
        sample, request = candidate.sample, self._request
        kept = dossier(sample, self.publisher, self._paperwork, request.options)
        files = (each for each in request.sources if each.name == sample.source)
        source = next((each for each in files if each.frame is None), None)
        return kept | {
            "date_role": candidate.date_role,
            "source": source
            and {
                "name": Path(source.name).name.encode(errors="replace").decode(),
                "sha256": self._file_hash(source.path),
                "place": sample.place,
            },
        }

    def enter(
        self,
        book: Book,
        candidate: Candidate,
        number: str,
        date: datetime.date,
        amendment: changes.Amendment | None = None,
    ) -> Protocol:
        """Inside a transaction, which keeps the number and the document together or not at all."""
        kept, form = self.dossier(candidate), self._paperwork.template
        record = kept["record"] = numbered(kept["record"], number, date)
        try:
            wording, documents = self._made(candidate, record, amendment)
        except NetheatError as error:
            raise UnprintableError(message_of(error)) from None
        for content in filter(
            None, [self._paperwork.lab.logo, form.read_bytes() if form else None]
        ):
            book.entries.keep(content)
        kept["wording"] = book.entries.keep(canonical(_with_logo(wording, b"")).encode())
        protocol = book.add(
            kept,
            [candidate.details.get(role, "") for role in _SEARCHED],
            number=number,
            date=date.isoformat(),
            sample=candidate.name,
            sample_date=candidate.date,
            customer=candidate.details.get("customer", ""),
            inputs_hash=candidate.inputs_hash,
            net_heat=record["result"]["net_heat"],
            unit=record["unit"],
            verdict=candidate.sample.verdict.code if candidate.sample.verdict else None,
            check_code=check_code(record),
            concerns=amendment.replaced.id if amendment else None,
            replaces=record.get("replaces"),
            reason=amendment.reason if amendment else None,
        )
        for kind, content in documents.items():
            book.add_document(protocol, kind, content)
        return protocol

    def _made(
        self, candidate: Candidate, record: Record, amendment: changes.Amendment | None
    ) -> tuple[dict[str, Any], dict[str, bytes]]:
        """The wording, and the documents by format. A lab's own form is the report's Word file."""
        lang, day = self._paperwork.lang, datetime.date.fromisoformat(record["date"])
        heading = candidate.sample, record["number"], day
        document = self.publisher.document(*heading, amendment.blocks() if amendment else ())
        wording = in_words(document, *typesetters(lang))
        form, documents = self.publisher.filled_form(*heading), {}
        if self.kind == "pdf" or form is None:
            documents[self.kind] = sealed(wording, record, self.kind, lang)
        if form is not None:
            said = amendment.sentences() if amendment else []
            if "replaces" in record and "replaces" not in self.publisher.form_fields:
                said = [
                    Message("Replaces test report No. {number}", number=record["replaces"]),
                    *said,
                ]
            lines = list(map(Wording(typesetters(lang)), said))
            documents["docx"] = sealed_docx(form, record, lang, lines)
        return wording, documents

    def make_folder(self) -> None:
        """Before any number is spent on a report whose copy could not be written."""
        folder = self._paperwork.output
        with explained(folder):
            folder.mkdir(parents=True, exist_ok=True)
        with scratch_folder(folder):
            pass

    def write_copy(self, book: Book, protocol: Protocol) -> Path:
        content = book.document(protocol, self.kind)
        assert content is not None
        return copy_into(self._paperwork.output, protocol, self.kind, content)


def _with_logo(wording: dict[str, Any], logo: bytes) -> dict[str, Any]:
    blocks = [each | {"logo": logo or []} if "logo" in each else each for each in wording["blocks"]]
    return wording | {"blocks": blocks}


def other_format(book: Book, protocol: Protocol, kind: str) -> bytes:
    """The very words that were issued, whatever has become of the profile or the program."""
    kept = protocol.dossier
    logo = book.entries.file(kept["logo"]) if kept["logo"] else b""
    wording = _with_logo(json.loads(book.entries.file(kept["wording"])), logo)
    return sealed(wording, kept["record"], kind, kept["choices"]["lang"])


def file_stem(protocol: Protocol) -> str:
    return re.sub(r"[^\w-]+", "_", f"{protocol.number:.40} {protocol.sample:.50}").strip("_")


def copy_into(folder: Path, protocol: Protocol, kind: str, content: bytes) -> Path:
    """Under a name that no other file has."""
    stem = file_stem(protocol)
    paths = (folder / f"{stem}{f' ({at})' * (at > 1)}.{kind}" for at in count(1))
    return next(path for path in paths if is_written(path, content))


def is_written(path: Path, content: bytes) -> bool:
    """False if the name is that of another file."""
    with explained(path):
        return write_new(path, content) or (path.is_file() and path.read_bytes() == content)
