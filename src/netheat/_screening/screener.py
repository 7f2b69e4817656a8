"""Screens the batches of one table."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._i18n import Message, joined, located, quoted
from netheat._methods.arrays import Floats, Mask
from netheat._methods.constants import FORMULAS
from netheat._methods.flags import Flag, flag_names
from netheat._notices import Notices
from netheat._questions import Question
from netheat._reading.ragged import ragged_row
from netheat._reading.resolve.binding import find_column
from netheat._reading.resolve.obstacles import column_named
from netheat._reading.resolve.resolver import Resolved, Resolver
from netheat._reading.resolve.survey import reference_to
from netheat._reading.table import Batch, Table, as_text
from netheat._screening.audit import Audit, Auditor
from netheat._screening.columns import further_results
from netheat._screening.estimate import Estimates, estimate
from netheat._screening.input_methods import note_unlisted_methods
from netheat._screening.limit_choice import limit_positions
from netheat._screening.options import Options
from netheat._screening.problems import Problem, find_problems
from netheat._screening.repeatability import hold_against_r
from netheat._screening.sources import source_columns
from netheat._screening.suspect import Examiner
from netheat._screening.understanding import Use, uses_of
from netheat._screening.verdict import Verdicts, judge
from netheat._writing.writers import Added, Coded, Numbers

if TYPE_CHECKING:
    from netheat._screening.energy import Energy

_METHODS = dict(enumerate(formula.method for formula in FORMULAS.values()))
_UNITS = dict(enumerate(formula.unit for formula in FORMULAS.values()))
_GAP = "\0"
_TEXTS_AT_ONCE = 10_000  # polars copies each text several times while it joins the parts


@dataclass
class Screened:
    resolved: Resolved
    estimates: Estimates
    problems: list[Problem]
    notices: Notices
    uses: set[Use]
    doubts: list[Problem]  # why rows are suspect
    verdicts: Verdicts | None = None
    audit: Audit | None = None
    by_each_method: tuple[Floats, Floats] | None = None
    energy: "Energy | None" = None

    @property
    def batch(self) -> Batch:
        return self.resolved.batch

    @property
    def difference(self) -> Floats | None:
        return self.audit.difference if self.audit else None


class Screener:
    def __init__(self, table: Table, options: Options) -> None:
        self._resolver = Resolver(
            table, options.reading, options.method, every_input=options.cross_check
        )
        table = self._resolver.table
        self.table, self.options, self.binding = table, options, self._resolver.binding
        self.names = [column.name for column in table.columns]
        self._fuels = (
            find_column(table.columns, options.spec_column) if options.spec_column else None
        )
        self._auditor = Auditor(table, self.binding) if self.binding.reported else None
        self._meter = None
        if options.energy:
            from netheat._screening.energy import Meter

            self._meter = Meter(table, self.binding, options)
        self._translate = options.translate
        self._examiner = self._examiner_of_head()

    def _examiner_of_head(self) -> Examiner:
        head, options = self.table.head, self.options
        unstated = [
            part.index
            for taken in self.binding.inputs
            for part in (taken, *taken.parallels)
            if not part.unit_stated
        ]
        if not head.height:
            return Examiner(unstated)
        readings = self._resolver.head
        first = estimate(readings, head.height, options.method, options.units, options.rounding)
        return Examiner(
            unstated, first, options.reading.unit, partial(reference_to, self.table.columns)
        )

    def opening_notices(self) -> Notices:
        notices = Notices()
        notices.merge(self.table.notices)
        notices.merge(self.binding.notices)
        return notices

    def screen(self, batch: Batch) -> Screened:
        options, resolved = self.options, self._resolver.resolve(batch)
        batch, readings, remarks = resolved.batch, resolved.readings, resolved.remarks
        notices = resolved.notices
        size = len(batch.lines)
        estimates = estimate(readings, size, options.method, options.units, options.rounding)
        hold_against_r(estimates, options, None if self.table.transposed else batch.lines, notices)
        problems = find_problems(estimates, self.names, resolved.withheld)
        doubts = self._examiner.examine(estimates, resolved.doubts)
        screened = Screened(resolved, estimates, problems, notices, uses_of(estimates), doubts)
        if options.limits:
            fuels = self.binding.others.get("fuel")
            positions = limit_positions(
                options.limits, batch, self._fuels, fuels, notices, options.decision_rule
            )
            screened.verdicts = judge(estimates, options.limits, positions, options)
        if self._auditor:
            screened.audit = self._auditor.audit(estimates, batch, remarks)
        if self._meter:
            screened.energy = self._meter.measure(estimates, batch, notices)
        if options.cross_check:
            d4529 = "d4529-b" if options.method == "d4529-b" else "d4529"
            first, second = (
                estimate(readings, size, each, "si", options.rounding) for each in ("d3338", d4529)
            )
            screened.by_each_method = first.net_heat, second.net_heat
            screened.uses |= uses_of(first) | uses_of(second)
        note_unlisted_methods(estimates, batch, self.binding, notices)
        for rows, columns, remark in [
            *doubts,
            *resolved.applied,
            *((r, (at,), text) for at, text, r in remarks),
        ]:
            if rows.any():
                lines = None if self.table.transposed else batch.lines[rows]
                notices.choice(self._about(columns, remark), lines)
        for rows, _, cause in resolved.withheld:
            notices.choice(cause, None if self.table.transposed else batch.lines[rows])
        return screened

    def _about(self, columns: tuple[int, ...], remark: Message) -> Message:
        if isinstance(remark, Question) and remark.place is not None:
            return remark
        if len(columns) == 1:
            return located(column_named(self.names[columns[0]]), remark)
        if columns == tuple(taken.index for taken in self.binding.inputs):
            return remark
        names = joined(quoted(self.names[at]) for at in columns)
        return located(Message("columns {names}", names=names), remark)

    def results(self, screened: Screened) -> dict[str, Added]:
        """The added columns, by name."""
        estimates = screened.estimates
        numbers = {
            "net_heat": estimates.net_heat,
            "sulfur_free": estimates.sulfur_free,
            "volumetric": estimates.volumetric,
            "difference": screened.difference,
        }
        unusable = estimates.flagged(Flag.UNUSABLE)
        flags = np.flatnonzero(np.bincount(estimates.flags)).tolist()
        columns: dict[str, Added] = {
            "method": Coded(_METHODS, estimates.kinds),
            "unit": Coded(_UNITS, estimates.kinds + unusable * np.uint8(len(_UNITS))),
            "flags": Coded({each: flag_names(each) for each in flags if each}, estimates.flags),
            "problem": self.problem_texts(screened) if screened.problems else Coded({}, unusable),
        }
        if screened.energy:
            numbers |= screened.energy.columns
        if screened.by_each_method:
            first, second = screened.by_each_method
            gap = np.rint((first - second) * 1000) / 1000 + 0.0
            numbers |= {"net_heat_d3338": first, "net_heat_d4529": second, "method_gap": gap}
        for name, values in numbers.items():
            columns[name] = Numbers(np.full(len(unusable), np.nan) if values is None else values)
        if self.options.with_sources:
            columns |= source_columns(
                screened.resolved, estimates, self.table.places, self._translate
            )
        return columns | further_results(self.options, estimates, screened.verdicts)

    def problem_texts(self, screened: Screened) -> pl.Series:
        """Null in the usable rows."""
        if not screened.problems:
            return pl.repeat(None, len(screened.batch.lines), dtype=pl.String, eager=True)
        unusable = screened.estimates.flagged(Flag.UNUSABLE)
        rows = np.flatnonzero(unusable)
        parts = [
            self._problem_texts(screened, rows[start : start + _TEXTS_AT_ONCE])
            for start in range(0, len(rows), _TEXTS_AT_ONCE)
        ]
        texts = pl.concat([pl.Series([None], dtype=pl.String), *parts], rechunk=True)
        return texts.gather(unusable.cumsum() * unusable)

    def _problem_texts(self, screened: Screened, rows: NDArray[np.intp]) -> pl.Series:
        """Each message is rendered once with gaps, and polars fills in the rows' values."""
        batch = screened.batch
        parts, unusable = [], batch.take(rows)
        for problem in screened.problems:
            values = [
                as_text(unusable.column(column)).fill_null("").str.head(80)
                for column in problem.columns
            ]
            message = problem.message(self.names, [_GAP] * len(values))
            parts.append(self._filled(message, values, problem.rows[rows]))
        text = pl.concat_str(parts, separator=". ", ignore_nulls=True)
        if batch.ragged is not None and batch.surplus is not None:
            counts, surplus = batch.ragged[rows], batch.surplus.gather(rows)
            text = pl.coalesce(
                self._filled(
                    self.ragged(_GAP, _GAP),
                    [pl.Series(counts), surplus],
                    (counts != 0) & (surplus != "").to_numpy(),
                ),
                self._filled(self.ragged(_GAP, ""), [pl.Series(counts)], counts != 0),
                text,
            )
        return pl.select(text).to_series()

    def ragged(self, count: object, surplus: str) -> Message:
        message = ragged_row(count, self.table.width or len(self.names))
        return (
            joined([message, Message("Left over: {text}", text=surplus)], ". ")
            if surplus
            else message
        )

    def _filled(self, message: Message, values: Sequence[pl.Series], rows: Mask) -> pl.Expr:
        first, *rest = self._translate(message).split(_GAP)
        pieces = [pl.lit(first)]
        for value, piece in zip(values, rest, strict=False):
            pieces += [pl.lit(value), pl.lit(piece)]
        return pl.when(pl.lit(pl.Series(rows))).then(pl.concat_str(pieces))
