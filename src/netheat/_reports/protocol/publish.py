"""From a table and a lab's choices to the report's file or files."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from netheat._errors import NetheatError
from netheat._files.output import whole_folder
from netheat._i18n import Message, joined, located, quoted
from netheat._methods.editions import Edition, editions
from netheat._methods.editions import edition as find_edition
from netheat._methods.flags import Flag
from netheat._notices import Notices
from netheat._questions import Question, Setting
from netheat._reading.meaning.designations import BY_VOLUME, designations, is_hplc
from netheat._reading.meaning.vocabulary import fold
from netheat._reports.letterhead import Letterhead
from netheat._reports.protocol.assembly import Choices, protocol
from netheat._reports.protocol.paperwork import Paperwork
from netheat._reports.render.write import write_document
from netheat._screening.collect import detail
from netheat._screening.sample import Measured, Sample

_DEFAULT_EDITIONS = {
    "ru": ("gost-34194-2017", "gost-34240-2017"),
    "en": ("astm-d3338-09r14", "astm-d4529-17"),
}


def publish(
    samples: list[Sample],
    paperwork: Paperwork,
    judged: bool,
    notices: Notices,
    progress: Callable[[float], None] = lambda share: None,
) -> list[Path]:
    """Completes the samples in place, writes the reports, and returns their paths."""
    for sample in samples:
        _complete(sample, paperwork)
    choices = Choices(
        _editions(samples, paperwork),
        paperwork.explain,
        paperwork.replaces,
        paperwork.supplied,
        judged,
    )
    letterhead = Letterhead(paperwork.issuer(), paperwork.number, paperwork.date)
    if paperwork.folder_format:
        written = _one_each(samples, paperwork, letterhead, choices, progress)
    else:
        progress(0.2)
        document = protocol(samples, letterhead, choices)
        progress(0.5)
        write_document(document, paperwork.output, paperwork.lang)
        written = [paperwork.output]
    progress(1)
    for sample in samples:
        if sample.problem:
            name = quoted(str(sample.details.get("sample", f"#{sample.place}")))
            notices.add(located(Message("sample {name} has no result", name=name), sample.problem))
    if blanks := letterhead.left_blank():
        notices.add(blanks)
    return written


def _complete(sample: Sample, paperwork: Paperwork) -> None:
    """Options and the profile fill what the file leaves out."""
    sample.details = {
        role: detail(role, text) for role, text in paperwork.given_details().items() if text
    } | sample.details
    sample.measured = [_with_method(measured, paperwork) for measured in sample.measured]
    if sample.limit and sample.limit.standing == "unconfirmed":
        sample.verdict, sample.flags = None, sample.flags & ~Flag.BORDERLINE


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


def _one_each(
    samples: Sequence[Sample],
    paperwork: Paperwork,
    letterhead: Letterhead,
    choices: Choices,
    progress: Callable[[float], None],
) -> list[Path]:
    """Number 118 gives 118-1, 118-2 and so on by place in the file, so mending a row moves none."""
    usable = [sample for sample in samples if sample.net_heat is not None]
    names = []
    with whole_folder(paperwork.output) as folder:
        for done, sample in enumerate(usable, 1):
            place = sample.place
            number = paperwork.number and f"{paperwork.number}-{place}"
            padded, name = (
                str(place).zfill(len(str(samples[-1].place))),
                sample.details.get("sample", ""),
            )
            stem = f"{paperwork.number or 'report':.40}-{padded} {name!s:.60}"
            names.append(re.sub(r"[^\w-]+", "_", stem).strip("_") + f".{paperwork.folder_format}")
            write_document(
                protocol([sample], replace(letterhead, number=number), choices),
                folder / names[-1],
                paperwork.lang,
            )
            progress(done / len(usable))
    return [paperwork.output / name for name in names]
