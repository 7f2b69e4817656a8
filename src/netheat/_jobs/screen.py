"""The screen job: every row of some files, to an output and a summary."""

from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from netheat._files.output import refuse_to_replace, whole_file
from netheat._i18n import Message
from netheat._jobs.delivery import Destination, deliver
from netheat._jobs.inputs import Source
from netheat._jobs.outcome import Progress, Status, unobserved
from netheat._jobs.plan import planned
from netheat._jobs.stream import FileTask, ScreenOutcome
from netheat._questions import questions_in
from netheat._screening.options import Options
from netheat._writing.formats import format_of

if TYPE_CHECKING:  # a run with no summary does not load it
    from netheat._reports.summary.summary import Summary


GroupBy = str | Sequence[str] | None


def headers_of(group_by: GroupBy) -> tuple[str, ...]:
    headers = [group_by] if isinstance(group_by, str) else group_by or ()
    return tuple(dict.fromkeys(filter(None, headers)))


@dataclass(frozen=True)
class ScreenRequest:
    sources: Sequence[Source]
    options: Options
    destination: Destination
    summary: Path | None = None
    group_by: GroupBy = None
    scheduler: str | None = None
    keep_going: bool = False  # a refused file is listed, and the rest are done
    summarize: bool = False  # for the outcome, with no file
    spread: bool = False  # many files may be shared among processes

    @property
    def wants_summary(self) -> bool:
        return bool(self.summarize or self.summary or headers_of(self.group_by))


@dataclass(kw_only=True)
class SummedOutcome(ScreenOutcome):
    summary: "Summary | None" = None  # unless the run had no use for one


def screen(request: ScreenRequest, progress: Progress = unobserved) -> SummedOutcome:
    _check(request)
    if request.destination.format == "xlsx":
        request = replace(request, options=_for_a_workbook(request.options))
    outcome = SummedOutcome()
    with ExitStack() as stack:
        page = stack.enter_context(whole_file(request.summary)) if request.summary else None
        to = replace(request.destination, from_afar=bool(request.scheduler))
        refused = outcome.refused if request.keep_going else None
        plan, distribute = stack.enter_context(
            planned(_tasks(request), to, refused, request.scheduler, request.spread)
        )
        if plan[0].task.aggregated:
            outcome.summary = _summary_of(request, outcome)
        parts = deliver(plan, to, outcome.summary, progress, distribute)
        for done, part in enumerate(parts, 1):
            outcome.merge(part)
            progress(done / len(plan))
        if page and request.summary and outcome.summary:
            for piece in _text_of(outcome.summary, request.summary):
                page.write(piece.encode(errors="replace"))
    if not (request.wants_summary or (outcome.summary and outcome.summary.findings)):
        outcome.notices = [each for each in outcome.notices if not _concerns_dates(each)]
    counts = outcome.totals.tally.counts.copy()
    if request.options.limits:  # such a row gets no verdict
        counts["unjudged"] += counts["beyond_repeatability"]
    outcome.status = Status.of({**counts, "refused": len(outcome.refused)})
    outcome.written = [path for path in (request.destination.path, request.summary) if path]
    return outcome


def _summary_of(request: ScreenRequest, outcome: ScreenOutcome) -> "Summary":
    """It sees what is added to `outcome` from now on."""
    from netheat._reports.summary.summary import Summary

    names, headers = [source.name for source in request.sources], headers_of(request.group_by)
    return Summary(
        outcome.totals, request.options, names, headers, outcome.notices, outcome.refused
    )


def _concerns_dates(notice: Message) -> bool:
    """Only a summary has a use for dates, so without one such a notice is noise."""
    return any(each.code in ("date-order", "date-column") for each in questions_in(notice))


def _for_a_workbook(options: Options) -> Options:
    """People read it, so no verdict stands bare against a limit in doubt."""
    limits = options.limits
    doubted = limits and (options.spec_column or (limits.default and limits.default.caveats()))
    return replace(options, with_caveats=bool(doubted))


def _text_of(summary: "Summary", path: Path) -> Iterable[str]:
    if path.suffix.lower() == ".json":
        from netheat._reports.summary.data import json_pieces

        return json_pieces(summary)
    from netheat._reports.summary.page import summary_page

    return [summary_page(summary)]


def _check(request: ScreenRequest) -> None:
    output, inputs = request.destination, [source.path for source in request.sources]
    inputs += request.options.files
    if output.path and not output.is_folder:
        refuse_to_replace(output.path, inputs)
    if request.summary:
        format_of(request.summary, ("html", "htm", "json"))
        refuse_to_replace(request.summary, [*inputs, output.path])


def _tasks(request: ScreenRequest) -> list[FileTask]:
    many, headers = len(request.sources) > 1, headers_of(request.group_by)
    return [
        FileTask(source, request.options, many, request.wants_summary, headers)
        for source in request.sources
    ]
