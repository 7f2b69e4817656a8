"""The screen job: every row of some files, to an output and a summary."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from netheat._errors import NetheatError
from netheat._files.os_errors import blamed_on
from netheat._files.output import refuse_to_replace, whole_file
from netheat._i18n import Message
from netheat._jobs.delivery import Destination, Planned, deliver
from netheat._jobs.inputs import Source
from netheat._jobs.outcome import Progress, Status, unobserved
from netheat._jobs.stream import FileTask, Opened, ScreenOutcome
from netheat._questions import Question, Setting
from netheat._reading.ceilings import check_excel_rows
from netheat._screening.options import Options
from netheat._screening.output_columns import OutputColumns
from netheat._writing.formats import format_of

_ROWS_THAT_MAY_BE_SKIPPED = 100  # the writer has the exact count


@dataclass(frozen=True)
class ScreenRequest:
    sources: Sequence[Source]
    options: Options
    destination: Destination
    summary: Path | None = None
    group_by: str | None = None
    scheduler: str | None = None


def screen(request: ScreenRequest, progress: Progress = unobserved) -> ScreenOutcome:
    _check(request)
    outcome = ScreenOutcome()
    with ExitStack() as stack:
        page = stack.enter_context(whole_file(request.summary)) if request.summary else None
        distribute = None
        if request.scheduler:
            from netheat._jobs.cluster import connect

            distribute = stack.enter_context(connect(request.scheduler))
        plan = _plan(request)
        for done, part in enumerate(deliver(plan, request.destination, progress, distribute), 1):
            outcome.totals.merge(part.totals)
            outcome.notices += part.notices
            for each in part.understood:
                outcome.add_understanding(each)
            progress(done / len(plan))
        if page:
            from netheat._reports.summary.page import summary_page

            names = [source.name for source in request.sources]
            text = summary_page(outcome.totals, request.options, names, request.group_by)
            page.write(text.encode(errors="replace"))
    outcome.status = Status.of(outcome.totals.tally.counts)
    outcome.written = [path for path in (request.destination.path, request.summary) if path]
    return outcome


def _check(request: ScreenRequest) -> None:
    output, inputs = request.destination, [source.path for source in request.sources]
    inputs += request.options.files
    if output.path and not output.is_folder:
        refuse_to_replace(output.path, inputs)
    if request.summary:
        format_of(request.summary, ("html", "htm"))
        refuse_to_replace(request.summary, [*inputs, output.path])
    elif request.group_by:
        cause = Message("groups are shown on the summary page")
        raise NetheatError(Question("no-summary", cause, Setting("summary", "fleet.html")))


def _plan(request: ScreenRequest) -> list[Planned]:
    """Every file's header is read before anything is written, so most refusals come at once."""
    options, to, many = request.options, request.destination, len(request.sources) > 1
    united, plan, rows = OutputColumns(options, to.format), [], 0
    for source in request.sources:
        task = FileTask(source, options, many, bool(request.summary), request.group_by)
        layout, opened = OutputColumns(options, to.format) if to.is_folder else united, task.open()
        if to.format == "xlsx":
            rows = _count_for_excel(opened, 0 if to.is_folder else rows)
        for _, screener in opened:
            layout.include(screener)
        # A workbook stays in memory while it is open.
        plan.append(Planned(task, layout, () if many or request.scheduler else opened))
    return plan


def _count_for_excel(opened: Opened, rows: int) -> int:
    """A full sheet takes minutes to write, so too many rows are refused beforehand."""
    for name, screener in opened:
        with blamed_on(name):
            for load in screener.table.batches():
                frame = load().frame
                rows += frame.height - min(column.null_count() for column in frame)
                check_excel_rows(rows - _ROWS_THAT_MAY_BE_SKIPPED)
    return rows
