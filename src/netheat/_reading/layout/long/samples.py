"""Decides which rows of a long table are one sample. When in doubt, they are not."""

from collections.abc import Collection, Iterator, Sequence

import polars as pl

from netheat._errors import NetheatError
from netheat._i18n import Message, quoted
from netheat._questions import Question, Setting
from netheat._reading.cells.dates import read_date
from netheat._reading.layout.long.columns import LongColumns
from netheat._reading.layout.long.measurements import cells, filled_down
from netheat._reading.layout.roles import Role
from netheat._reading.words.details import detail_role

_TIME = r"[ T]\d\d?:\d\d.*$"
# The live results of inputs, in a column `counts`, are the only evidence of what one sample is.
_COUNTS = pl.col("counts")


def _name(columns: LongColumns) -> pl.Expr:
    """A row with no name is a sample of its own."""
    return cells(columns.sample).fill_null("\0" + pl.col("line").cast(pl.String))


def _date(columns: LongColumns, index: int) -> pl.Expr:
    """The time of each test tells no samples apart."""
    of_test = index in columns.serial or detail_role(columns.titles[index]) == "tested"
    return cells(index).str.replace(_TIME, "") if of_test else cells(index)


def _numbered(rows: pl.DataFrame, *key: pl.Expr | str) -> pl.DataFrame:
    """With columns `first`, each key's first row, and `sample`, which counts those rows."""
    by = [pl.col(each) if isinstance(each, str) else each for each in key]
    row = pl.int_range(pl.len(), dtype=pl.UInt32)
    keys = rows.select(*(each.alias(str(at)) for at, each in enumerate(by)), row=row)
    first = keys.select(pl.col("row").first().over(keys.columns[:-1])).to_series()
    return rows.with_columns(first=first).with_columns(
        sample=(row == pl.col("first")).cum_sum().gather("first") - 1
    )


def _changing(rows: pl.DataFrame, texts: pl.Expr, within: str = "sample") -> pl.DataFrame:
    """The rows whose text is not that of the first of their group."""
    given = rows.with_columns(text=texts).drop_nulls("text")
    return given.filter(pl.col("text") != pl.col("text").first().over(within))


def _differs(rows: pl.DataFrame, texts: pl.Expr) -> bool:
    """Whether some sample has two texts here, or a text and an empty cell."""
    return bool(rows.select(texts.ne_missing(texts.gather("first")).any()).item())


def _changes(rows: pl.DataFrame, texts: pl.Expr) -> bool:
    return _differs(rows, texts) and not _changing(rows, texts).is_empty()


def with_samples(rows: pl.DataFrame, columns: LongColumns, key: Sequence[pl.Expr]) -> pl.DataFrame:
    """Numbers the samples in a column `sample`. `key` is known to tell some of them apart."""
    identity = columns.all(Role.IDENTITY)
    rows = _numbered(rows, *key or [_name(columns)])
    # A detail that a name has in some rows holds for its others, if it has only that one.
    rows = rows.with_columns(
        cells(at).fill_null(pl.when(cells(at).min() == cells(at).max()).then(cells(at).max()))
        .over("sample")
        for at in identity
        if rows[str(at)].has_nulls() and _differs(rows, cells(at))
    )  # fmt: skip
    if differing := [cells(at) for at in identity if _differs(rows, cells(at))]:
        rows = _numbered(rows, "sample", *differing)
    for date in _dates_of_visits(rows, columns):
        rows = _numbered(rows, "sample", date)
    return rows


def sample_key(first: pl.DataFrame, columns: LongColumns) -> list[pl.Expr]:
    """The name, and whatever else tells samples apart in the first rows."""
    rows = _numbered(first, _name(columns))
    differing = [cells(at) for at in columns.all(Role.IDENTITY) if _changes(rows, cells(at))]
    dates = _dates_of_visits(_numbered(rows, "sample", *differing), columns, fill=False)
    return [_name(columns), *differing, *dates]


def _dates_of_visits(
    rows: pl.DataFrame, columns: LongColumns, *, fill: bool = True
) -> Iterator[pl.Expr]:
    """A tank on another day is another sample. A sample's tests may well take several days."""
    by_tank = detail_role(columns.titles[columns.sample]) == "tank"
    for index in columns.all(Role.DATE):
        role, date = detail_role(columns.titles[index]), _date(columns, index)
        if rows[str(index)].has_nulls():
            if not fill:
                continue
            date = filled_down(date, pl.col("sample") != pl.col("sample").shift())
        if role == "date" and by_tank:
            yield date.str.replace(_TIME, "")
        may_tell = role != "tested" and _differs(rows, date)
        if may_tell and _tells_visits_apart(rows.with_columns(date=date).filter(_COUNTS)):
            yield date


def _tells_visits_apart(rows: pl.DataFrame) -> bool:
    """Whether a name such as "Tank 5" comes again on other dates, with most of its tests.

    A retest repeats one or two of them.
    """
    tests = rows.select("sample", "date", "sense").unique()
    visits = tests.group_by("sample", "date").len("tests")
    visits = visits.join(tests.unique(["sample", "sense"]).group_by("sample").len(), on="sample")
    full = visits.filter(pl.col("tests") > 1, pl.col("tests") * 3 >= pl.col("len") * 2)
    return bool(full["sample"].is_duplicated().any())


def check_unknown(rows: pl.DataFrame, columns: LongColumns, index: int) -> None:
    """A column that changes within a sample's inputs may tell two samples apart."""
    rows = rows.filter(_COUNTS)
    changing = _changing(rows, cells(index))
    serial = rows[str(index)].drop_nulls().is_unique().all()
    # The same for every sample's density, say: then it is about the test.
    if changing.is_empty() or serial or _changing(rows, cells(index), "what").is_empty():
        return
    title, name = columns.titles[index], changing[str(columns.sample)][0] or ""
    cause = Message(
        "column {name} changes between the results of sample {sample}",
        name=quoted(title),
        sample=quoted(name),
    )
    answers = (
        Setting("columns", title, "sample", Message("if it tells samples apart")),
        Setting("columns", columns.titles[columns.sample], "sample", Message("if it does not")),
    )
    raise NetheatError(Question("varying-column", cause, *answers))


def changing_details(rows: pl.DataFrame, columns: LongColumns) -> Iterator[int]:
    for index in columns.all(Role.DATE, Role.UNKNOWN):
        if _changes(rows, _detail(columns, index)):
            yield index


def _detail(columns: LongColumns, index: int) -> pl.Expr:
    return _date(columns, index) if columns.roles[index] == Role.DATE else cells(index)


def details_of_samples(
    rows: pl.DataFrame,
    columns: LongColumns,
    kept: Collection[int],
    changing: Collection[int],
    date_order: str | None,
) -> pl.DataFrame:
    """A row for each sample, with its first line. Tests over several days give a span."""
    spans = {}
    for index in set(kept) & set(changing):
        days = rows[str(index)].str.replace(_TIME, "")
        known = days.drop_nulls().unique().to_list()
        known.sort(key=lambda text: str(read_date(text, date_order) or text))
        rows = rows.with_columns(days.cast(pl.Enum(known)))
        first, last = (each.cast(pl.String) for each in (cells(index).min(), cells(index).max()))
        spans[index] = pl.when(first == last).then(first).otherwise(first + " – " + last)
    details = (spans.get(at, _detail(columns, at).drop_nulls().first()) for at in kept)
    return rows.group_by("sample").agg(*details, pl.col("line").first()).sort("sample")
