"""From samples and a lab's choices to the report's file or files."""

import datetime
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Literal

from netheat._errors import NetheatError
from netheat._files.output import whole_file, whole_folder
from netheat._i18n import Message, quoted
from netheat._methods.catalog import TEST_LABELS
from netheat._methods.editions import edition as find_edition
from netheat._notices import Notices
from netheat._reports.document import Block, Document, Wording
from netheat._reports.letterhead import Letterhead
from netheat._reports.protocol.assembly import protocol
from netheat._reports.protocol.before_signing import Signing, note_before_signing
from netheat._reports.protocol.cited import cited_editions, uncited
from netheat._reports.protocol.completion import complete, given_details, is_designation
from netheat._reports.protocol.folder import earlier_reports, file_name, rerun_notices
from netheat._reports.protocol.journal_columns import listed_date, listed_number, with_people
from netheat._reports.protocol.paperwork import Paperwork
from netheat._reports.protocol.statements import Choices
from netheat._reports.render.write import page_images, typesetters, write_document
from netheat._screening.options import Options
from netheat._screening.sample import Sample
from netheat._store.lab import Lab
from netheat._store.register.keys import number_key


class Publisher:
    """Completes the samples in place, and then makes their reports."""

    def __init__(self, samples: list[Sample], paperwork: Paperwork, options: Options) -> None:
        self._samples, self._paperwork, self._notices = samples, paperwork, Notices()
        self._given = given_details(paperwork, options)
        self._signings: list[Signing] = []
        self._blanks: dict[Message, None] = {}
        cited = cited_editions(paperwork.editions, paperwork.lang)
        used = {sample.formula.standard for sample in self._usable()}
        for notice in uncited(paperwork.editions, cited, used):
            self._notices.add(notice)
        self.choices = Choices(
            {method: find_edition(name) for method, name in cited.items()},
            paperwork.explain,
            paperwork.replaces,
            paperwork.supplied,
            paperwork.own_lines(),
        )
        for sample in samples:
            self._note_stray_methods(sample)
            complete(sample, paperwork, options)
        self._form = None
        if paperwork.template:
            from netheat._reports.protocol.own_form import OwnForm

            word = Wording(typesetters(paperwork.lang))
            self._form = OwnForm(paperwork.template, samples, self.choices, word)
            for notice in self._form.notices(samples, Letterhead(paperwork.issuer())):
                self._notices.add(notice)

    @property
    def form_fields(self) -> set[str]:
        """Those that the lab's own form has a place for."""
        return self._form.placed if self._form else set()

    def notices(self) -> list[Message]:
        """Of all the samples, and of the reports made so far."""
        notices = Notices()
        note_before_signing(self._samples, self._signings, self._given, notices)
        notices.merge(self._notices)
        return [*notices.messages(), *filter(None, [Letterhead(blanks=self._blanks).left_blank()])]

    def document(
        self,
        sample: Sample,
        number: str | None,
        date: datetime.date | None,
        amendment: Sequence[Block] = (),
    ) -> Document:
        """One sample's report in our own layout. `amendment` says what changed in a replacement."""
        return protocol([sample], self._letterhead([sample], number, date), self.choices, amendment)

    def filled_form(
        self, sample: Sample, number: str | None, date: datetime.date | None
    ) -> bytes | None:
        if self._form is None:
            return None
        return self._form.filled([sample], self._letterhead([sample], number, date))

    def issuer(self, *samples: Sample) -> Lab:
        """The profile, with the people who sign for these samples."""
        return with_people(self._paperwork, samples)

    def pages(self, kind: Literal["png", "svg"]) -> list[bytes]:
        """Pictures of the first report, in our own layout."""
        samples = self._usable()[:1] if self._paperwork.folder_format else []
        samples = samples or self._standing()
        document = protocol(samples, self._own_letterhead(samples), self.choices)
        return page_images(document, self._paperwork.lang, kind)

    def write(self, progress: Callable[[float], None]) -> list[Path]:
        output = self._paperwork.output
        if not self._paperwork.folder_format:
            progress(0.2)
            self._write(self._standing(), output)
            progress(1)
            return [output]
        last, earlier = self._samples[-1].place, earlier_reports(output)
        named = {file_name(each, last, self._paperwork): each for each in self._usable()}
        with whole_folder(output) as folder:
            for done, (name, sample) in enumerate(named.items(), 1):
                self._write([sample], folder / name)
                progress(done / len(named))
        for notice in rerun_notices(earlier, named):
            self._notices.choice(notice)
        return [output / name for name in named]

    def _write(self, samples: Sequence[Sample], path: Path) -> None:
        letterhead = self._own_letterhead(samples)
        if self._form:
            content = self._form.filled(samples, letterhead)
            with whole_file(path) as file:
                file.write(content)
        else:
            write_document(protocol(samples, letterhead, self.choices), path, self._paperwork.lang)

    def _standing(self) -> list[Sample]:
        """A void row is the lab's own affair, and is not even listed for the customer."""
        if standing := [sample for sample in self._samples if not sample.void]:
            return standing
        raise NetheatError(Message("no report is made: {text}", text=self._samples[0].problem))

    def _usable(self) -> list[Sample]:
        return [sample for sample in self._samples if sample.net_heat is not None]

    def _own_letterhead(self, samples: Sequence[Sample]) -> Letterhead:
        """In a folder, 118 gives 118-1, 118-2 and so on by place, so mending a row moves none."""
        number, date = self._paperwork.number, self._paperwork.date
        if number and self._paperwork.folder_format:
            number = f"{number}-{samples[0].place}"
        return self._letterhead(
            samples, number or listed_number(samples), date or listed_date(samples)
        )

    def _letterhead(
        self, samples: Sequence[Sample], number: str | None, date: datetime.date | None
    ) -> Letterhead:
        replaces = self._paperwork.replaces
        if number and replaces and number_key(number) == number_key(replaces):
            raise NetheatError(
                Message(
                    "report No. {number} cannot replace itself; give the replacement a number of "
                    "its own",
                    number=number,
                )
            )
        letterhead = Letterhead(self.issuer(*samples), number, date, self._blanks)
        self._signings.append(Signing(samples, letterhead))
        return letterhead

    def _note_stray_methods(self, sample: Sample) -> None:
        for measured in sample.measured:
            if measured.method and not is_designation(measured.method):
                self._notices.add(
                    Message(
                        "{label}: {text} does not read as a test method's designation, and is not"
                        " printed",
                        label=TEST_LABELS[measured.test],
                        text=quoted(measured.method),
                    )
                )
