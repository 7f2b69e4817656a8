"""The register of test reports, from Python."""

import datetime
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

from netheat._errors import check_choice
from netheat._i18n import Message, Translator
from netheat._jobs import register as job
from netheat._jobs import verify as verifying
from netheat._jobs.report import ReportRequest
from netheat._python.door import StrPath, warn
from netheat._python.report import requested
from netheat._reports.letterhead import Letterhead
from netheat._reports.register.listing import plain
from netheat._reports.render.write import DOCUMENT_FORMATS
from netheat._store.lab import load_lab
from netheat._store.settings import Store

Entry = dict[str, Any]
Format = Literal["pdf", "docx"] | None
Language = Literal["en", "ru", "ru+en"]


class Register:
    """A lab's register of test reports: the jobs of `netheat register` and `netheat verify`.

    `path` is by default the register in the settings folder, which the page uses too. A report
    comes back as a dict with the keys of `netheat register list --json`. `year` tells apart
    reports of one number. Notices are issued as `UserWarning`; a refusal raises `NetheatError`.
    """

    def __init__(self, path: StrPath | None = None) -> None:
        self.path = job.register_path(path).absolute()

    def __repr__(self) -> str:
        return f"Register({str(self.path)!r})"

    def issue(
        self, source: Any, output: StrPath, *, format: Format = None, **options: Any
    ) -> list[Entry]:
        """Issue a report for each sample that has none, with copies in the folder `output`.

        `source` and `options` are those of `write_report`. Each sample gets a dict: `sample`,
        `state` (issued, same, changed, cancelled, void or refused), `why`, and its report's keys
        if it has a report.
        """
        with _requested(source, output, format, options) as request:
            outcome = job.issue(self.path, job.with_stored_settings(request))
        words = request.options.translate
        troubles = [row.told() for row in outcome.rows if row.state not in ("issued", "same")]
        warn(request.options, *outcome.notices, *troubles)
        return [
            (plain(row.protocol) if row.protocol else {"number": None})
            | {"sample": row.name or None, "state": row.state, "why": row.why and words(row.why)}
            for row in outcome.rows
        ]

    def amend(
        self,
        number: str | int,
        source: Any,
        output: StrPath,
        *,
        reason: str,
        year: int | None = None,
        format: Format = None,
        **options: Any,
    ) -> Entry:
        """Replace a report by a new one. What `options` do not choose stays as it was."""
        kind = format or ("docx" if options.get("template") else None)
        with _requested(source, output, format, options) as request:
            outcome = job.amend(
                self.path,
                str(number),
                reason,
                request,
                kind,
                year=year,
                same_language="lang" not in options,
                whole_profile=bool(options.get("lab")),
            )
        warn(request.options, *outcome.notices)
        (new,) = (row.protocol for row in outcome.rows if row.protocol)
        return plain(new)

    def cancel(self, number: str | int, *, reason: str, year: int | None = None) -> Entry:
        """Withdraw a report. Its number stays used."""
        return plain(job.cancel(self.path, str(number), reason, year))

    def get(
        self,
        number: str | int,
        output: StrPath | None = None,
        *,
        format: Format = None,
        year: int | None = None,
    ) -> bytes:
        """The very bytes that were issued; also written to `output`, if that is given."""
        check_choice("format", format, (*DOCUMENT_FORMATS, None))
        if output is None:
            return job.document(self.path, str(number), format, year)[2]
        outcome = job.copy_of(self.path, str(number), str(output), year, format)
        _warn("en", outcome.notices)
        return outcome.written[0].read_bytes()

    def backup(self, output: StrPath) -> None:
        """Copy the whole register to one new file."""
        job.backup(self.path, Path(output))

    def verify(self, path: StrPath, *, lang: Literal["en", "ru"] = "en") -> Entry:
        """As `netheat.verify`, against this register."""
        return verifying.verify(self.path, Path(path)).plain(Translator(lang))

    def verify_all(
        self,
        output: StrPath | None = None,
        *,
        lab: StrPath | None = None,
        number: str | None = None,
        date: datetime.date | None = None,
        lang: Language = "en",
    ) -> Entry:
        """As `netheat verify --all --json`. `output` gets a record of the check to sign."""
        letterhead = Letterhead(load_lab(lab) if lab else Store().lab(), number, date)
        outcome = verifying.verify_all(
            self.path, output=Path(output) if output else None, letterhead=letterhead, lang=lang
        )
        _warn(lang, outcome.notices)
        return outcome.plain(Translator(lang[:2]))

    def list(
        self,
        output: StrPath | None = None,
        *,
        find: str = "",
        since: datetime.date | None = None,
        until: datetime.date | None = None,
        lang: Language = "en",
    ) -> list[Entry]:
        """The reports in the order of issue; also written to `output`: .xlsx, .pdf or .docx."""
        outcome = job.listing(self.path, Path(output) if output else None, lang, find, since, until)
        _warn(lang, outcome.notices if self.path.exists() else [])
        return [plain(each) for each in outcome.protocols]


def verify(
    path: StrPath, *, register: StrPath | None = None, lang: Literal["en", "ru"] = "en"
) -> Entry:
    """Whether a file is the test report that was issued, still stands, and recomputes.

    The keys are those of `netheat verify --json`: `status` is "genuine", "replaced",
    "cancelled", "altered" or "unregistered", and `recomputed` is true or false.
    """
    return Register(register).verify(path, lang=lang)


@contextmanager
def _requested(
    source: Any, output: StrPath, kind: Format, options: dict[str, Any]
) -> Iterator[ReportRequest]:
    check_choice("format", kind, (*DOCUMENT_FORMATS, None))
    kind = kind or ("docx" if options.get("template") else "pdf")
    if own := job.stored_limit(options.get("spec")):
        options = options | {"spec": None}
    with requested(source, job.folder_named(output), kind, **options) as request:
        yield job.with_limit(request, own)


def _warn(lang: str, notices: Iterable[Message]) -> None:
    for notice in notices:
        warnings.warn(Translator(lang[:2])(notice), stacklevel=3)
