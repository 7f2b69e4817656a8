"""Reads the rows of a long table, each made whole with what is written only above it."""

from collections.abc import Callable, Iterator

import numpy as np
import polars as pl

from netheat._errors import NetheatError
from netheat._i18n import located
from netheat._notices import Notices, line
from netheat._reading.fields import Note
from netheat._reading.formats.grid import STROKE
from netheat._reading.layout.long.columns import DESCRIBING, VALUES, LongColumns
from netheat._reading.layout.roles import Role
from netheat._reading.ragged import ragged_row
from netheat._reading.table import Table, as_text
from netheat._reading.words.headers import is_bare
from netheat._tables.batch import Batch

_MOST_NOTES = 100
CHECK = "check"  # the column that voids struck rows, blanks and spikes
SEPARATOR = "\x1f"
_UNREAD = (Role.OTHER, Role.LIMIT, Role.TYPICAL)


def cells(index: int) -> pl.Expr:
    return pl.col(str(index))


def where(texts: pl.Series, test: Callable[[str], object]) -> pl.Expr:
    """The rows of a column whose text passes. Each text is tried once."""
    passing = [text for text in texts.drop_nulls().unique() if test(text)]
    return pl.col(texts.name).is_in(passing).fill_null(False) if passing else pl.lit(False)


def filled_down(texts: pl.Expr, starts: pl.Expr) -> pl.Expr:
    """Each empty cell as the one above it, as far as the next start."""
    filled = pl.when(texts.is_not_null() | starts).then(texts.fill_null("")).forward_fill()
    return pl.when(filled != "").then(filled)


def measurements(
    table: Table, columns: LongColumns, notices: Notices, notes: dict[int, Note]
) -> Iterator[pl.DataFrame]:
    """Columns are named by position. `what` joins those that describe the property.

    Other rows go to `notices`, and those that are a line of text to `notes` too, by line.
    """
    above, named_once = None, False
    for load in table.batches():
        batch = load()
        rows = _texts(batch, columns)
        # In a typed file there are no footers, so a name with no test is a sample with none.
        untested = (
            cells(columns.sample).is_not_null() & ~pl.col("valued") & (not table.typed_by_hand)
        )
        kept = rows.select(untested | pl.col("measured")).to_series()
        _account_for_others(batch, kept, table, notices, notes)
        if above is None:
            names = rows[str(columns.sample)].filter(rows["measured"])
            named_once, above = names.count() * 2 <= len(names) + 1, rows.clear()
        rows = _made_whole(pl.concat([above, rows]), columns, named_once=named_once)
        rows, above = rows[len(above) :], rows.tail(1)
        named, what = cells(columns.sample).is_not_null(), pl.col("what")
        if not table.typed_by_hand:
            other = what.forward_fill().backward_fill()
            rows = rows.with_columns(what.fill_null(pl.when(untested).then(other)))
        yield rows.filter(what.is_not_null() & (named | pl.col("valued"))).drop(
            "measured", "heading", *map(str, columns.all(*DESCRIBING))
        )


def _texts(batch: Batch, columns: LongColumns) -> pl.DataFrame:
    read = [at for at, role in enumerate(columns.roles) if role not in _UNREAD]
    typed = map(batch.column, read)
    rows = pl.DataFrame(
        [as_text(each.fill_nan(None) if each.dtype.is_float() else each) for each in typed],
        schema=list(map(str, read)),
    ).select(pl.all().str.strip_chars())
    rows = rows.select(pl.when(pl.col(name) != "").then(name) for name in rows.columns)
    # A struck row is a cancelled measurement of its sample.
    struck = rows.select(cells(columns.label).str.contains(STROKE, literal=True)).to_series()
    if struck.any():
        rows = rows.select(pl.all().str.replace_all(STROKE, "", literal=True))
    # Beside "ND", a value may be left out.
    valued = (cells(at).is_not_null() for at in columns.all(*VALUES, Role.SIGN))
    labelled = (cells(at) != columns.titles[at] for at in columns.all(Role.PROPERTY))
    return rows.with_columns(
        line=pl.Series(batch.lines, dtype=pl.Int64),
        valued=pl.any_horizontal(valued),
        measured=pl.any_horizontal(labelled).fill_null(False),
        check=pl.when(struck).then(pl.lit("cancelled")),
        heading=pl.lit(None, pl.String),
        what=pl.lit(None, pl.String),
    )


def _made_whole(rows: pl.DataFrame, columns: LongColumns, *, named_once: bool) -> pl.DataFrame:
    name, valued, labels = cells(columns.sample), pl.col("valued"), rows[str(columns.label)]
    label, measured = cells(columns.label), pl.col("measured")
    if rows["heading"].count() or labels.str.ends_with(":").any():
        # Rows may keep a паспорт's form: «Массовая доля серы:», and under it «общей».
        heads = (label.str.ends_with(":") & ~valued).fill_null(False)
        goes_on = where(labels, lambda text: text[0].islower() or is_bare(text))
        own = pl.coalesce(pl.when(heads).then(label), "heading")
        rows = rows.with_columns(heading=filled_down(own, ~goes_on), measured=measured & ~heads)
        label = pl.concat_str("heading", label, separator=" ", ignore_nulls=True)
    parts = (label if at == columns.label else cells(at) for at in columns.all(*DESCRIBING))
    joined = pl.concat_str([each.fill_null("") for each in parts], separator=SEPARATOR)
    what = pl.when(measured).then(joined).otherwise("what")
    for at in columns.all(Role.MARK):  # a second determination may leave its property unsaid
        what = filled_down(what, cells(at).is_null() | ~valued)
    starts = name.is_not_null() if named_once else (name != name.shift()).fill_null(True)
    details = [*columns.all(Role.IDENTITY), *[columns.sample] * named_once]
    return rows.with_columns(
        (
            filled_down(cells(at), starts).alias(str(at))
            for at in details
            if rows[str(at)].has_nulls()
        ),
        what=what,
    )


def _account_for_others(
    batch: Batch, measured: pl.Series, table: Table, notices: Notices, notes: dict[int, Note]
) -> None:
    """A ragged row may hold a result of any sample, so none could be trusted."""
    rows = measured.to_numpy()
    if batch.ragged is not None and len(broken := np.flatnonzero(rows & (batch.ragged > 0))):
        cause = ragged_row(int(batch.ragged[broken[0]]), table.width)
        raise NetheatError(located(line(int(batch.lines[broken[0]])), cause))
    if not rows.all():
        others = batch.keep(~rows)
        for texts, number in zip(
            zip(*map(as_text, others.frame), strict=True), others.lines, strict=True
        ):
            notices.skipped(texts, number)
            if len(given := list(filter(None, texts))) == 1 and len(notes) < _MOST_NOTES:
                notes[int(number)] = Note(given[0].strip(), int(number))
