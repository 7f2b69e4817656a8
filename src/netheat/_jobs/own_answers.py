"""Reads a lab's own samples, with its calculator's answers, as screening reads any file."""

from contextlib import suppress
from dataclasses import replace

from netheat._conformance.answers import AnswerSheet
from netheat._conformance.cases import OUTPUTS
from netheat._conformance.own_samples import add_sample
from netheat._errors import NetheatError
from netheat._files.os_errors import blamed_on
from netheat._i18n import Message, quoted
from netheat._jobs.inputs import Source
from netheat._jobs.outcome import Outcome
from netheat._jobs.stream import FileTask
from netheat._notices import Notices
from netheat._questions import Question, Setting
from netheat._reading.resolve.survey import find_column
from netheat._screening.collect import samples_at
from netheat._screening.options import Options
from netheat._screening.screener import Screener
from netheat._tables.typed_columns import as_text


def read_own(source: Source, options: Options, answer: str, outcome: Outcome) -> AnswerSheet:
    """`answer` heads the net heat. It is graded, so it is not also audited as a certificate's."""
    reading = options.reading
    reading = replace(reading, columns={**reading.columns, "reported": ""}, headers=(answer,))
    task = FileTask(source, replace(options, reading=reading))
    sheet, count = AnswerSheet(Notices(), own=[]), 0
    for name, screener in task.open():
        with blamed_on(name):
            columns = _answer_columns(screener, answer)
        for screened, _ in task.each_batch(name, screener, lambda each: each, outcome):
            batch = screened.batch
            cells = {key: as_text(batch.column(at)).fill_null("") for key, at in columns.items()}
            mark = screener.table.decimal_hint or ","
            samples = samples_at(screener, screened, list(range(batch.height)), count, False)
            for row, sample in enumerate(samples):
                add_sample(sheet, sample, {key: cells[key][row] for key in cells}, mark)
            count += batch.height
    return sheet


def _answer_columns(screener: Screener, answer: str) -> dict[str, int]:
    found = {}
    for header, output in OUTPUTS.items():
        with suppress(NetheatError):
            wanted = answer if output == "net_heat" else header
            found[output] = find_column(screener.table.columns, wanted)
    if list(found.values()).count(found.get("net_heat", -1)) != 1:
        cause = Message("there is no column {name} with your results", name=quoted(answer))
        by_hand = Message("head that column {name}", name=quoted("answer"))
        raise NetheatError(Question("no-answers", cause, Setting("answer"), by_hand=by_hand))
    return found
