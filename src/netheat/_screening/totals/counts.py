"""The kinds of rows that a run counts. Each is defined once, by the columns of the output."""

from typing import NamedTuple

import numpy as np
import polars as pl

from netheat._i18n import Message
from netheat._methods.arrays import Mask
from netheat._methods.flags import Flag
from netheat._methods.has_flag import has_flag
from netheat._screening.screener import Screened
from netheat._screening.verdict import VERDICTS

_NO_VERDICT = ""


class Count(NamedTuple):
    label: Message
    flags: Flag = Flag(0)  # the row has one of these
    without: Flag = Flag(0)  # and none of these
    verdicts: tuple[str, ...] = ()
    empty: str | None = None  # a column of energy
    needs: str | None = None  # the part of `Screened` without which it is not counted
    rare: bool = False  # not worth a word when there are none


COUNTS = {
    "rows": Count(Message("Rows")),
    "unusable": Count(Message("Unusable"), Flag.UNUSABLE),
    "failed": Count(Message("Failed"), verdicts=("fail", "conditional-fail"), needs="verdicts"),
    "conditional_fail": Count(
        Message("Of those, conditionally"),
        verdicts=("conditional-fail",),
        needs="verdicts",
        rare=True,
    ),
    "conditional_pass": Count(
        Message("Passed conditionally"), verdicts=("conditional-pass",), needs="verdicts", rare=True
    ),
    "borderline": Count(Message("Borderline"), Flag.BORDERLINE, needs="verdicts"),
    "unjudged": Count(
        Message("Without a limit"),
        without=Flag.UNUSABLE | Flag.BEYOND_REPEATABILITY,
        verdicts=(_NO_VERDICT,),
        needs="verdicts",
        rare=True,
    ),
    "beyond_repeatability": Count(
        Message("Determinations differ by more than r"), Flag.BEYOND_REPEATABILITY, rare=True
    ),
    "disagree": Count(Message("Disagree with the certificate"), Flag.DISAGREES, needs="audit"),
    "warnings": Count(Message("With warnings"), Flag.WARNINGS),
    "no_energy": Count(
        Message("Without a quantity"), without=Flag.UNUSABLE, empty="energy_gj", rare=True
    ),
    "no_cost": Count(
        Message("Without a cost per GJ"), without=Flag.UNUSABLE, empty="cost_per_gj", rare=True
    ),
}


def marked(name: str, screened: Screened) -> Mask | None:
    """A batch's rows of this kind; None if the run does not look for them."""
    count, estimates = COUNTS[name], screened.estimates
    if count.needs and not getattr(screened, count.needs):
        return None
    rows = estimates.flagged(count.flags) if count.flags else np.ones(len(estimates.flags), bool)
    if count.without:
        rows &= ~estimates.flagged(count.without)
    if count.verdicts and screened.verdicts:
        wanted = np.array([each in count.verdicts for each in (*VERDICTS, _NO_VERDICT)])
        rows &= wanted.take(screened.verdicts.codes, mode="clip")
    if count.empty:
        if not (screened.energy and count.empty in screened.energy.columns):
            return None
        rows &= np.isnan(screened.energy.columns[count.empty])
    return rows


def rows_counted(name: str) -> pl.Expr:
    """The same rows, in a table of results."""
    count, rows = COUNTS[name], pl.lit(value=True)
    if count.flags:
        rows &= has_flag(pl.col("flags"), count.flags)
    if count.without:
        rows &= ~has_flag(pl.col("flags"), count.without)
    if count.verdicts:
        rows &= pl.col("verdict").fill_null(_NO_VERDICT).is_in(count.verdicts)
    return rows & pl.col(count.empty).is_null() if count.empty else rows
