"""The screen job: every row of some files, to an output and a summary."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from netheat._errors import NetheatError, message_of
from netheat._files.output import refuse_to_replace, whole_file
from netheat._i18n import Message, joined
from netheat._jobs.delivery import Destination, Planned, deliver
from netheat._jobs.inputs import Source
from netheat._jobs.outcome import Progress, Status, unobserved
from netheat._jobs.stream import FileTask, ScreenOutcome
from netheat._questions import Question, Setting
from netheat._screening.options import Options
from netheat._screening.output_columns import OutputColumns
from netheat._writing.formats import format_of


@dataclass(frozen=True)
class ScreenRequest:
    sources: Sequence[Source]
    options: Options
    destination: Destination
    summary: Path | None = None
    group_by: str | None = None
    scheduler: str | None = None
    keep_going: bool = False  # a refused file is listed, and the rest are done


def screen(request: ScreenRequest, progress: Progress = unobserved) -> ScreenOutcome:
    _check(request)
    outcome = ScreenOutcome()
    with ExitStack() as stack:
        page = stack.enter_context(whole_file(request.summary)) if request.summary else None
        distribute = None
        if request.scheduler:
            from netheat._jobs.cluster import connect

            distribute = stack.enter_context(connect(request.scheduler))
        plan = _plan(request, outcome.refused)
        for done, part in enumerate(deliver(plan, request.destination, progress, distribute), 1):
            outcome.merge(part)
            progress(done / len(plan))
        if page:
            from netheat._reports.summary.page import summary_page

            names = [source.name for source in request.sources]
            text = summary_page(outcome.totals, request.options, names, request.group_by)
            page.write(text.encode(errors="replace"))
    outcome.status = Status.of({**outcome.totals.tally.counts, "refused": len(outcome.refused)})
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


def _plan(request: ScreenRequest, refused: list[Message]) -> list[Planned]:
    """Every file's header is read before anything is written, so most refusals come at once."""
    options, to, many = request.options, request.destination, len(request.sources) > 1
    united, plan = OutputColumns(options, to.format), []
    for source in request.sources:
        task = FileTask(source, options, many, bool(request.summary), request.group_by)
        try:
            opened = task.open()
        except NetheatError as error:
            if not request.keep_going:
                raise _with_offer(error) if many else error from None
            refused.append(message_of(error))
            continue
        layout = OutputColumns(options, to.format) if to.is_folder else united
        for _, screener in opened:
            layout.include(screener)
        # A workbook stays in memory while it is open.
        kept = () if many or request.scheduler else opened
        plan.append(Planned(task, layout, kept, request.keep_going))
    united.tables += len(refused)  # a program can count on the column `source`
    if not plan:
        raise NetheatError(joined(refused[:20], "\n"))
    return plan


def _with_offer(error: NetheatError) -> NetheatError:
    offer = Question(
        "refused-file",
        Message("Nothing was written"),
        Setting("keep_going", True, meaning=Message("to do the other files")),
    )
    return NetheatError(joined([message_of(error), offer], ". "))
