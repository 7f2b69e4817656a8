"""The report job: test reports on samples from files, from a frame, or typed in."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from netheat._errors import NetheatError, unknown
from netheat._files.output import refuse_to_replace
from netheat._i18n import Message, quoted
from netheat._jobs.inputs import Source
from netheat._jobs.outcome import Outcome, Progress, Status, unobserved
from netheat._jobs.stream import FileTask
from netheat._methods.flags import Flag
from netheat._questions import Question, Setting
from netheat._reading.table import as_text
from netheat._reports.protocol.paperwork import Paperwork
from netheat._reports.protocol.publish import Publisher
from netheat._screening.collect import samples_at, sources_at
from netheat._screening.options import Options
from netheat._screening.sample import Sample
from netheat._screening.screener import Screened, Screener

_MOST_SAMPLES = 10_000


@dataclass(frozen=True)
class ReportRequest:
    options: Options
    paperwork: Paperwork
    sources: Sequence[Source] = ()
    wanted: Collection[str] = ()  # names, or places such as #3; by default every sample
    typed: Sample | None = None  # from the calc job, instead of sources


@dataclass(kw_only=True)
class ReportOutcome(Outcome):
    samples: list[Sample] = field(default_factory=list)
    pages: list[bytes] = field(default_factory=list)  # of a preview


def report(request: ReportRequest, progress: Progress = unobserved) -> ReportOutcome:
    paperwork = request.paperwork
    inputs = [*(source.path for source in request.sources), *request.options.files]
    refuse_to_replace(paperwork.output, [*inputs, paperwork.lab.path, paperwork.template])
    outcome, publisher = _prepare(request)
    outcome.written = publisher.write(progress)
    outcome.notices += publisher.notices()
    return outcome


def preview(request: ReportRequest, kind: Literal["png", "svg"] = "png") -> ReportOutcome:
    """Writes nothing. The pages are those of the PDF, or of the first PDF of a folder."""
    outcome, publisher = _prepare(request)
    outcome.pages = publisher.pages(kind)
    outcome.notices += publisher.notices()
    return outcome


def _prepare(request: ReportRequest) -> tuple[ReportOutcome, Publisher]:
    outcome = ReportOutcome()
    outcome.samples = [replace(request.typed)] if request.typed else collect(request, outcome)
    publisher = Publisher(outcome.samples, request.paperwork, request.options)
    outcome.status = Status.of_samples(outcome.samples)
    if request.options.limits and any(
        each.flags & Flag.BEYOND_REPEATABILITY for each in outcome.samples
    ):
        outcome.status = Status.ATTENTION  # as for a row of a table that gets no verdict
    return outcome, publisher


def collect(request: ReportRequest, outcome: Outcome) -> list[Sample]:
    """The wanted samples of the request's files, with the profile's U."""
    options = request.options.for_lab(request.paperwork.lab)
    picker = _Picker(request.wanted, request.paperwork)
    for source in request.sources:
        task = FileTask(source, options, len(request.sources) > 1)
        for name, screener in task.open():
            for screened, _ in task.each_batch(name, screener, lambda each: each, outcome):
                picker.offer(source, screener, screened)
    return picker.picked()


def _key(name: str) -> str:
    """A Russian Excel shows the number 101.2 as 101,2."""
    return name.strip().replace(",", ".")


class _Picker:
    def __init__(self, wanted: Collection[str], paperwork: Paperwork) -> None:
        self._with_columns, self._explain = paperwork.template is not None, paperwork.explain
        self._places: dict[str, list[int]] = {_key(name): [] for name in wanted}
        self._samples: list[Sample] = []
        self._names: list[str] = []  # the first few, to suggest one
        self._count = 0

    def offer(self, source: Source, screener: Screener, screened: Screened) -> None:
        batch, column = screened.batch, screener.binding.others.get("sample")
        names = [""] * batch.height
        if column is not None:
            names = as_text(batch.column(column)).fill_null("").to_list()
        rows = [row for row, name in enumerate(names) if self._takes(name, self._count + row + 1)]
        if len(self._samples) + len(rows) > _MOST_SAMPLES:
            cause = Message("a report holds at most {most} samples", most=_MOST_SAMPLES)
            by_hand = Message("split the file")
            raise NetheatError(
                Question("too-many-samples", cause, Setting("sample"), by_hand=by_hand)
            )
        samples = list(samples_at(screener, screened, rows, self._count, self._with_columns))
        if rows and self._explain and source.frame is None:
            for sample, used in zip(samples, sources_at(screener, screened, rows), strict=True):
                sample.sources = used
        self._samples += (replace(sample, source=source.name) for sample in samples)
        self._names += filter(None, names[: max(1000 - len(self._names), 0)])
        self._count += batch.height

    def _takes(self, name: str, place: int) -> bool:
        matches = self._places.keys() & {_key(name), f"#{place}"}
        for key in matches:
            self._places[key].append(place)
        return bool(matches) or not self._places

    def picked(self) -> list[Sample]:
        for name, places in self._places.items():
            if not places:
                what = Message("there is no sample {name}", name=quoted(name))
                raise NetheatError(unknown(what, name, self._names or ["#1"]))
            if len(places) > 1:
                cause = Message("several samples are named {name}", name=quoted(name))
                answers = (Setting("sample", f"#{place}") for place in places[:5])
                raise NetheatError(Question("several-samples", cause, *answers))
        if not self._samples:
            raise NetheatError(Message("there are no samples below the header"))
        return self._samples
