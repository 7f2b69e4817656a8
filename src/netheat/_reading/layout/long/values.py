"""One row's value and status, from the several cells that may give them."""

from collections.abc import Callable, Mapping, Sequence

import polars as pl

from netheat._i18n import Message
from netheat._reading.cells.cell import is_empty
from netheat._reading.layout.parallels import settle
from netheat._reading.layout.value_columns import split_mark
from netheat._reading.words.vocabulary import fold, pattern

DROPPED = "\0"  # sorts before any status that is not understood
DROPPED_NOTICE = Message("cancelled or rejected, and dropped")


def _mapped(column: pl.Series, function: Callable[[str], str | None]) -> pl.Series:
    texts = column.drop_nulls().unique()
    results = pl.Series([function(text) for text in texts], dtype=pl.String)
    return column.replace_strict(texts, results, default=None, return_dtype=pl.String)


def is_final(header: str) -> bool:
    """Whether a column holds the result as reported, and not as it was entered."""
    return pattern("long", "final").search(fold(header)) is not None


def is_dropped(text: str) -> bool:
    """A word such as "Cancelled", which needs no header to explain it."""
    return (
        len(text) > 3 and pattern("long", "dropped").fullmatch(fold(text).rstrip(".")) is not None
    )


def value_of(columns: Sequence[tuple[str, pl.Series]]) -> pl.Series:
    """The reported value before the raw one. Others that differ stay side by side, unusable."""
    final = [cells for name, cells in columns if is_final(name)]
    others = [(name, cells) for name, cells in columns if not is_final(name)]
    if len(others) > 1:
        marks = [split_mark([name])[0] for name, _ in others]
        rows = pl.select(
            pl.concat_str([cells.fill_null("") for _, cells in others], separator="\0")
        )
        others = [
            (
                "",
                _mapped(
                    rows.to_series(),
                    lambda row: settle(zip(marks, row.split("\0"), strict=True)) or None,
                ),
            )
        ]
    return pl.select(pl.coalesce(*final, *(cells for _, cells in others))).to_series()


def qualified(values: pl.Series, qualifiers: pl.Series) -> pl.Series:
    """A qualifier that is not understood stays in front of its value, which is then unusable."""

    def sign(text: str) -> str | None:
        if is_empty(text) or pattern("long", "exact").fullmatch(fold(text)):
            return None
        return "<" if pattern("long", "below").fullmatch(fold(text)) else f"{text} "

    signs, value = _mapped(qualifiers, sign), pl.lit(values)
    return pl.select(
        pl.when(signs.is_null() | value.str.starts_with(pl.lit(signs.str.strip_chars())))
        .then(value)
        .otherwise(pl.coalesce(signs + values, qualifiers))
    ).to_series()


def status_of(header: str | None, cells: pl.Series, chosen: Mapping[str, str]) -> pl.Series:
    """Empty for a live result, DROPPED, or else the text. A column of remarks has no `header`."""
    actions = {fold(text): action for text, action in chosen.items()}

    def fits(word: str, text: str) -> bool:
        return pattern("long", word).fullmatch(fold(text).rstrip(".")) is not None

    def status(text: str) -> str | None:
        if header is None:
            return DROPPED if is_dropped(text) else None
        if fold(text) in actions:
            return DROPPED if actions[fold(text)] == "drop" else None
        for word, drops in (("if_live", "no"), ("if_dropped", "yes")):
            if fits(word, header) and (fits("yes", text) or fits("no", text)):
                return DROPPED if fits(drops, text) else None
        if fits("dropped", text):
            return DROPPED
        return None if is_empty(text) or fits("live", text) else text

    return _mapped(cells, status)
