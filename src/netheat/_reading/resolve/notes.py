"""Finds which rows each remark may touch: those of its cell, its mark, its sample or its place."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import polars as pl

from netheat._errors import NetheatError
from netheat._i18n import Message, located, quoted
from netheat._methods.arrays import Floats, Mask
from netheat._notices import line
from netheat._questions import Question, Setting
from netheat._reading.cells.numbers import distinct
from netheat._reading.cells.statuses import voids
from netheat._reading.fields import Aspect, Field, Note
from netheat._reading.options import ReadOptions
from netheat._reading.resolve.remarks import Effect, Tie, effect_of
from netheat._reading.resolve.survey import InputColumn
from netheat._reading.resolve.texts import cells_beside, column_text
from netheat._reading.table import Column, Table
from netheat._reading.words.headers import Heading
from netheat._reading.words.mentions import mentions
from netheat._reading.words.phrases import says
from netheat._reading.words.tokens import tokens
from netheat._tables.batch import Batch

_MARK = re.compile(r"\s*(\*+|[†‡]|⁽?[¹²³⁴-⁹]+)[)⁾]?")
_MOST_QUOTED = 100  # different remarks on one input in a batch
_LONGEST_KEY = 40
# By what factor a figure may differ from a value, and still be meant in its place.
_NEAR = {"density": 1.05, "sulfur": 4, "aromatics": 2.5}


class Remarked(NamedTuple):
    text: str
    effect: Effect
    rows: Mask

    def doubted(self, name: str, values: Floats) -> Mask:
        """The rows that it leaves in doubt. A figure that is the value itself bears it out."""
        if self.effect.doubtful:
            return self.rows
        figures, factor = np.array(self.effect.figures)[:, None], _NEAR.get(name, 1.25)
        factor = 20 if self.effect.retested else factor
        near = (figures < values * factor) & (figures > values / factor)
        rows: Mask = near.any(axis=0) & ~np.isclose(figures, values).all(axis=0, where=near)
        return self.rows & (rows | np.isin(values, self.effect.quoted))

    @property
    def applied(self) -> Message:
        return applied(self.text)

    @property
    def question(self) -> Question:
        cause = Message("the remark {text} may change this value", text=quoted(self.text, 200))
        # A setting takes the first words of a remark, up to any "=".
        key = self.text.split("=")[0]
        key = key if len(key) <= _LONGEST_KEY else key[:_LONGEST_KEY].rsplit(" ", 1)[0]
        answer = Setting("status", "keep", key.strip(), Message("if the value stands as it is"))
        by_hand = Message("correct the value")
        return Question("remark", cause, *[answer] * bool(tokens(key)), by_hand=by_hand)


def applied(text: str) -> Message:
    return Message("read as the remark {text} says", text=quoted(text, 200))


def _is_settled(text: str, options: ReadOptions) -> bool:
    keys = (tokens(key) for key, action in options.status.items() if action == "keep")
    return any(key and tokens(text)[: len(key)] == key for key in keys)


def _mark_of(note: Note) -> str:
    return match[1] if (match := _MARK.match(note.text)) else ""


def _ending_in(mark: str) -> str:
    """Not the ³ of m³, and not one star of two."""
    return rf"[^*mм¹²³⁴-⁹⁽]⁽?{re.escape(mark)}[)⁾]?(?:\s|,|$)"


def _has_mark(column: Column, mark: str) -> bool:
    return bool(mark and re.search(_ending_in(mark), column.name))


def _names(text: str, sample: str) -> bool:
    """A bare figure names a sample only after a word for one, and a note is not its own sample."""
    if not re.search(r"\d", sample) or mentions(sample).inputs or mentions(sample).temperatures:
        return False
    alone = rf"(?<![\w.,/-]){re.escape(sample)}(?![\w/°%-]|[.,]\d| [°%])"
    return any(
        not sample.isdigit() or says("sample numbered", text[: match.start()][-14:])
        for match in re.finditer(alone, text)
    )


class Notes:
    """A table's remarks. Those that plainly complete a heading do so before anything is asked."""

    def __init__(
        self, table: Table, fields: Mapping[int, Sequence[Field]], options: ReadOptions
    ) -> None:
        self._table, self._options = table, options
        self._head = Batch(table.head, np.arange(table.head.height))
        tied = {
            at: [each.cells for each in own[0].about(Aspect.REMARK) if isinstance(each.cells, str)]
            for at, own in fields.items()
        }
        known = {text for texts in tied.values() for text in texts}
        self._notes = [
            note
            for note in table.notes
            if note.text not in known and not _is_settled(note.text, options)
        ]
        # A stamp or a status line voids a certificate. In a journal it may be about any row.
        alone = table.transposed or table.head.height == 1
        stamps = (note.text for note in self._notes if alone and voids(note.text))
        self.voided = next(stamps, "")
        self.completed: dict[int, str] = {}  # by column, the remark that completes its heading
        self.columns = [
            self._completed(at, column, tied.get(at, [])) if column.heading.input else column
            for at, column in enumerate(table.columns)
        ]

    def _completed(self, at: int, column: Column, tied: Sequence[str]) -> Column:
        heading = column.heading
        remarks = [(text, Tie.VALUE) for text in tied if not _is_settled(text, self._options)]
        remarks += [
            (note.text, tie)
            for note in self._notes
            if not note.among_rows and (tie := self._tie_to_column(note, column))
        ]
        for text, tie in remarks:
            meant = effect_of(text, heading, tie).heading
            if meant and (heading.timeless or (heading.input != "density" and not heading.unit)):
                self.completed[at] = text
                # A temperature beside the density, or the user's word, still comes first.
                return replace(column, heading=replace(meant, timeless=heading.timeless))
        return column

    def _tie_to_column(self, note: Note, column: Column) -> Tie | None:
        """None if the note is about some rows only, or about another column."""
        if mark := _mark_of(note):
            if _has_mark(column, mark):
                return Tie.VALUE
            cells = (column_text(self._head, at) for at in range(self._head.width))
            if any(_has_mark(each, mark) for each in self._table.columns) or any(
                each.str.contains(_ending_in(mark)).any() for each in cells
            ):
                return None
        return Tie.TABLE

    def on(
        self,
        batch: Batch,
        field: Field,
        taken: InputColumn,
        remarks: Sequence[pl.Series],
        named: int | None,
    ) -> list[Remarked]:
        """`remarks` are those of whole rows, and `named` is the column of the samples' names."""
        heading = (
            replace(taken.heading, timeless=False)
            if taken.index in self.completed
            else taken.heading
        )
        if self._options.density_at is not None:
            heading = replace(heading, timeless=False)
        found = [
            *self._in_cells(batch, field, heading, remarks),
            *self._in_notes(batch, field, heading, named),
        ]
        return [
            each
            for each in found
            if each.effect != Effect() and each.text != self.completed.get(taken.index)
        ]

    def _in_cells(
        self, batch: Batch, field: Field, heading: Heading, remarks: Sequence[pl.Series]
    ) -> Iterator[Remarked]:
        columns = [(cells_beside(batch, each), Tie.VALUE) for each in field.about(Aspect.REMARK)]
        columns += [(cells, Tie.ROW) for cells in remarks]
        for cells, tie in columns:
            texts, which = distinct(cells)
            effects = {
                code: effect
                for code, text in enumerate(texts)
                if text and (effect := effect_of(text, heading, tie)) != Effect()
                if not _is_settled(text, self._options)
            }
            codes = list(effects)
            for code in codes[:_MOST_QUOTED]:
                yield Remarked(texts[code], effects[code], which == code)
            for effect in {effects[code] for code in codes[_MOST_QUOTED:] if effects[code].heading}:
                alike = [code for code in codes[_MOST_QUOTED:] if effects[code] == effect]
                yield Remarked("…", effect, np.isin(which, alike))
            if rest := [code for code in codes[_MOST_QUOTED:] if not effects[code].heading]:
                yield Remarked("…", Effect(doubtful=True), np.isin(which, rest))

    def _in_notes(
        self, batch: Batch, field: Field, heading: Heading, named: int | None
    ) -> Iterator[Remarked]:
        everywhere = np.ones(batch.height, bool)
        for note in self._notes:
            text, mark = note.text, _mark_of(note)
            if note.among_rows and says("other_product", text):
                until = min((x.line for x in self._notes if x.line > note.line), default=np.inf)
                under = (batch.lines > note.line) & (batch.lines < until)
                yield Remarked(text, Effect(doubtful=True), under)
            if effect_of(text, heading, Tie.VALUE) == Effect():
                continue
            if tie := self._tie_to_column(note, self._table.columns[field.shown]):
                rows = everywhere
            else:
                for at, tie in ((field.cells, Tie.VALUE), (named, Tie.ROW)):
                    if at is not None:
                        marked = column_text(batch, at).str.contains(_ending_in(mark))
                        rows = marked.fill_null(False).to_numpy()
                        yield Remarked(text, effect_of(text, heading, tie), rows)
                continue
            if named is not None and (names := self._samples_in(text, named)):
                rest = re.sub("|".join(map(re.escape, names)), " ", text)
                rows = column_text(batch, named).is_in(names).fill_null(False).to_numpy()
                yield Remarked(text, effect_of(rest, heading, Tie.ROW), rows)
            elif note.among_rows:
                yield self._among_rows(batch, note, heading)
            else:
                yield Remarked(text, effect_of(text, heading, tie), rows)

    def _samples_in(self, text: str, named: int) -> list[str]:
        """Those of the table's first rows that a note names, the longest first."""
        names = [name for name in distinct(self._head.column(named))[0] if name != text]
        found = [name for name in names if len(names) > 1 and name in text and _names(text, name)]
        return sorted(found, key=len, reverse=True)

    def _among_rows(self, batch: Batch, note: Note, heading: Heading) -> Remarked:
        """Unless it says "from here on", it may as well be about the row above it."""
        effect, below = effect_of(note.text, heading, Tie.ROW), batch.lines > note.line
        if note.line == note.above:  # a comment on a cell of the row
            return Remarked(note.text, effect, batch.lines == note.line)
        if effect.heading and (says("remark.onward", note.text) or not note.above):
            until = min(
                (
                    each.line
                    for each in self._notes
                    if each.among_rows and each.line > note.line
                    if effect_of(each.text, effect.heading, Tie.ROW).heading
                ),
                default=np.inf,
            )
            return Remarked(note.text, effect, below & (batch.lines < until))
        above, wide = batch.lines == note.above, effect_of(note.text, heading, Tie.TABLE)
        if not effect.heading and wide == Effect():
            return Remarked(note.text, effect, above)
        return Remarked(note.text, Effect(doubtful=True) if effect.heading else wide, below | above)

    def refuse_late(self, skipped: Sequence[Note], inputs: Sequence[InputColumn]) -> None:
        """A long file is read in parts at once, so a line far down it cannot reach other rows."""
        known = {note.line for note in self._table.notes}
        for note in skipped:
            if note.line in known or _is_settled(note.text, self._options):
                continue
            if any(
                effect_of(note.text, each.heading, Tie.ROW).heading
                or effect_of(note.text, each.heading, Tie.TABLE).doubtful
                for each in inputs
            ):
                remark = Remarked(note.text, Effect(), np.zeros(0, bool)).question
                by_hand = Message("put the rows that it is about in a file of their own")
                question = Question("remark", remark.cause, *remark.answers, by_hand=by_hand)
                raise NetheatError(located(line(note.line), question))
