"""From samples and a lab's choices to the report's file or files."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal

from netheat._errors import NetheatError
from netheat._files.output import whole_file, whole_folder
from netheat._i18n import Message, joined, quoted
from netheat._methods.editions import Edition, editions
from netheat._methods.editions import edition as find_edition
from netheat._notices import Notices
from netheat._questions import Question, Setting
from netheat._reading.words.designations import BY_VOLUME, designations, is_hplc
from netheat._reading.words.vocabulary import fold
from netheat._reports.document import Wording
from netheat._reports.letterhead import Letterhead
from netheat._reports.protocol.assembly import protocol
from netheat._reports.protocol.before_signing import note_before_signing
from netheat._reports.protocol.conformity import withhold_if_unsafe
from netheat._reports.protocol.paperwork import Paperwork
from netheat._reports.protocol.statements import Choices
from netheat._reports.render.write import page_images, typesetters, write_document
from netheat._screening.collect import detail
from netheat._screening.options import Options
from netheat._screening.sample import Measured, Sample

_DEFAULT_EDITIONS = {
    "ru": ("gost-34194-2017", "gost-34240-2017"),
    "en": ("astm-d3338-09r14", "astm-d4529-17"),
}


class Publisher:
    """Completes the samples in place, and then makes their reports."""

    def __init__(self, samples: list[Sample], paperwork: Paperwork, options: Options) -> None:
        self._samples, self._paperwork, self._notices = samples, paperwork, Notices()
        self._letterhead = Letterhead(paperwork.issuer(), paperwork.number, paperwork.date)
        self._choices = Choices(
            _editions(samples, paperwork), paperwork.explain, paperwork.replaces, paperwork.supplied
        )
        given = {
            role: detail(role, text, options.reading.date_order)
            for role, text in paperwork.given_details().items()
            if text
        }
        for sample in samples:
            own_name = {"sample": given["sample"]} if "sample" in given and not sample.named else {}
            sample.details = given | sample.details | own_name
            sample.measured = [_with_method(measured, paperwork) for measured in sample.measured]
            sample.heat_unit = self._letterhead.lab.heat_unit
            if options.limits:
                withhold_if_unsafe(sample)
        note_before_signing(samples, given, self._letterhead, self._notices)
        self._form = None
        if paperwork.template:
            from netheat._reports.protocol.own_form import OwnForm

            word = Wording(typesetters(paperwork.lang))
            self._form = OwnForm(paperwork.template, samples, self._choices, word)
            for notice in self._form.notices(samples, self._letterhead):
                self._notices.add(notice)

    def notices(self) -> list[Message]:
        return [*self._notices.messages(), *filter(None, [self._letterhead.left_blank()])]

    def pages(self, kind: Literal["png", "svg"]) -> list[bytes]:
        """Pictures of the first report, in our own layout."""
        samples, letterhead = self._samples, self._letterhead
        if self._paperwork.folder_format and (usable := self._usable()):
            samples, letterhead = usable[:1], self._own_letterhead(usable[0])
        return page_images(protocol(samples, letterhead, self._choices), self._paperwork.lang, kind)

    def write(self, progress: Callable[[float], None]) -> list[Path]:
        output = self._paperwork.output
        if not self._paperwork.folder_format:
            progress(0.2)
            self._write(self._samples, self._letterhead, output)
            progress(1)
            return [output]
        usable = self._usable()
        with whole_folder(output) as folder:
            for done, sample in enumerate(usable, 1):
                self._write([sample], self._own_letterhead(sample), folder / self._name(sample))
                progress(done / len(usable))
        return [output / self._name(sample) for sample in usable]

    def _write(self, samples: Sequence[Sample], letterhead: Letterhead, path: Path) -> None:
        if self._form:
            content = self._form.filled(samples, letterhead)
            with whole_file(path) as file:
                file.write(content)
        else:
            write_document(protocol(samples, letterhead, self._choices), path, self._paperwork.lang)

    def _usable(self) -> list[Sample]:
        return [sample for sample in self._samples if sample.net_heat is not None]

    def _own_letterhead(self, sample: Sample) -> Letterhead:
        """Number 118 gives 118-1, 118-2 and so on by place, so mending a row moves none."""
        number = self._paperwork.number
        return replace(self._letterhead, number=number and f"{number}-{sample.place}")

    def _name(self, sample: Sample) -> str:
        place = str(sample.place).zfill(len(str(self._samples[-1].place)))
        name = sample.details.get("sample", "")
        stem = f"{self._paperwork.number or 'report':.40}-{place} {name!s:.60}"
        return re.sub(r"[^\w-]+", "_", stem).strip("_") + f".{self._paperwork.folder_format}"


def _with_method(measured: Measured, paperwork: Paperwork) -> Measured:
    by_hplc = measured.form == "aromatics_hplc"
    key = measured.form if by_hplc else measured.test
    given = paperwork.test_methods.get(key) or paperwork.test_methods.get(measured.test)
    method = measured.method or given or paperwork.lab.methods.get(key, "")
    names_fia = BY_VOLUME & set(designations(method))
    contradicts = names_fia if by_hplc else is_hplc(fold(method)) is not False
    if measured.test == "aromatics" and not measured.method and contradicts:
        raise NetheatError(
            Message(
                "the test method {method} does not fit the input {name}: aromatics by HPLC are "
                "aromatics_hplc, and take a factor. Correct the method, or the input's name",
                method=quoted(method),
                name=measured.form,
            )
        )
    return replace(measured, method=method)


def _editions(samples: Sequence[Sample], paperwork: Paperwork) -> dict[str, Edition]:
    names = paperwork.editions or _DEFAULT_EDITIONS[paperwork.lang.split("+")[0]]
    chosen = {each.method: each for each in map(find_edition, names)}
    used = {sample.formula.standard for sample in samples if sample.net_heat is not None}
    for method in sorted(used - chosen.keys()):
        cause = Message(
            "{edition} does not hold {method}, the method used",
            edition=joined(names),
            method=method.upper(),
        )
        fitting = (
            Setting("edition", name) for name, each in editions().items() if each.method == method
        )
        raise NetheatError(Question("edition", cause, *fitting))
    return chosen
