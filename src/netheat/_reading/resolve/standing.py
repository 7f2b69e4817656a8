"""What statuses do: those of single results, and those of a sample's whole row."""

from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl

from netheat._errors import NetheatError
from netheat._i18n import Message, quoted
from netheat._methods.arrays import Mask
from netheat._notices import Notices, line
from netheat._questions import Question, Setting
from netheat._reading.cells.numbers import distinct
from netheat._reading.cells.statuses import Standing, asks_yes_or_no, standing, voids
from netheat._reading.fields import Aspect, Field
from netheat._reading.options import ReadOptions
from netheat._reading.resolve.counting import dropped
from netheat._reading.resolve.problem import Problem
from netheat._reading.resolve.survey import Survey
from netheat._reading.resolve.texts import cells_beside, column_text, lines_of, with_words_of
from netheat._reading.words.phrases import says
from netheat._tables.batch import Batch

_CODE = 5  # so short a status, such as N, says little without its heading
_MOST_QUOTED = 50  # different texts in a batch


def status_question(status: str, kind: Standing, place: object = None) -> Question:
    name = quoted(status)
    cause = {
        Standing.VOID: Message("the row is marked {status}, so it has no result", status=name),
        Standing.BLANK: Message("{status} is a check of the method, not a fuel", status=name),
        Standing.HELD: Message("the status {status} is not final", status=name),
        Standing.REJECTED: Message(
            "the status {status} may be that of the fuel or of its results", status=name
        ),
    }.get(kind, Message("the status {status} is not known", status=name))
    answers = [Setting("status", "keep", status, Message("if such results count"))]
    if kind not in (Standing.VOID, Standing.BLANK):
        answers.append(Setting("status", "drop", status, Message("if they do not")))
    return Question("status", cause, *answers, place=place)


def ask_of_results(
    batch: Batch, field: Field, given: Mask, options: ReadOptions, *, only_held: bool
) -> None:
    """A result that may or may not count leaves the others of its property in doubt too."""
    for beside in field.about(Aspect.STATUS):
        texts, which = distinct(cells_beside(batch, beside))
        for code, text in enumerate(texts):
            kind = standing(text, beside.title, options.status)
            if kind == Standing.HELD or (kind == Standing.UNKNOWN and not only_held):
                rows = (which == code) & given & ~dropped(batch, field, options)
                if rows.any():
                    place = line(int(lines_of(batch, field)[rows].min()))
                    raise NetheatError(status_question(text, kind, place))


def tell_of_dropped(
    batch: Batch, fields: Sequence[Field], options: ReadOptions, notices: Notices
) -> None:
    lines = [lines_of(batch, each)[dropped(batch, each, options)] for each in fields]
    if lines:
        message = Message("cancelled or rejected, and dropped")
        notices.choice(message, np.unique(np.concatenate(lines)))


class RowStatuses:
    """The columns that may void a sample: its status or kind, and any that holds remarks."""

    def __init__(self, survey: Survey, free: Sequence[int], remarks: Sequence[int]) -> None:
        self._chosen, self._titles = survey.options.status, survey.headers
        self._headed = [
            at
            for at in free
            if says("status.title status.kind_of_row", self._titles[at])
            or asks_yes_or_no(self._titles[at])
            if not says("status.of_other", self._titles[at])
        ]
        others = [at for at in free if at not in self._headed]
        chosen = set(map(str.lower, self._chosen))
        self._others = [
            at
            for at in others[:1000]
            if survey.table.head.dtypes[at] == pl.String
            if at in remarks
            or any(
                text.lower() in chosen or (text[:1].isalpha() and voids(text))
                for text in survey.texts(at)
            )
        ]
        # Among statuses that we know, one that we do not may well be another way to say "void".
        self._mostly_known = {
            at
            for at in self._headed
            if says("status.plainly", self._titles[at])
            and (kinds := [self._standing(text, at) for text in survey.texts(at)])
            and kinds.count(Standing.UNKNOWN) * 2 <= len(kinds)
        }

    def _standing(self, text: str, column: int) -> Standing:
        return standing(text, self._titles[column], self._chosen)

    def judge(self, batch: Batch, inputs: tuple[int, ...]) -> Iterator[tuple[bool, Problem]]:
        """Whether it leaves the rows without a result, or only in doubt; and each problem."""
        for at in (*self._headed, *self._others):
            if not batch.filled(at).any():
                continue
            cells = column_text(batch, at)
            if at in self._others and not self._chosen:
                cells = with_words_of("status.void", cells)
            texts, which = distinct(cells)
            found = [
                (code, kind)
                for code, text in enumerate(texts)
                if (kind := self._standing(text, at)) == Standing.VOID
                or (at in self._headed and self._matters(kind, at))
            ]
            groups = [(texts[code], kind, [code]) for code, kind in found[:_MOST_QUOTED]]
            for kind in {kind for _, kind in found[_MOST_QUOTED:]}:
                groups.append(
                    ("…", kind, [code for code, own in found[_MOST_QUOTED:] if own == kind])
                )
            for text, kind, codes in groups:
                doubt = kind in (Standing.REJECTED, Standing.UNKNOWN)
                yield (
                    not doubt,
                    Problem(
                        np.isin(which, codes),
                        inputs if doubt else (at,) * (len(text) <= _CODE),
                        status_question(text, kind),
                    ),
                )

    def _matters(self, kind: Standing, column: int) -> bool:
        if says("status.kind_of_row", self._titles[column]):
            return kind == Standing.BLANK
        if kind == Standing.UNKNOWN:
            return column in self._mostly_known
        return kind not in (Standing.LIVE, Standing.CONTROL)
