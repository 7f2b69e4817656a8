"""The columns of an output that one file or several go to."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache

import polars as pl

from netheat._i18n import Message
from netheat._methods.flags import Flag
from netheat._reading.cells.dates import DATES
from netheat._screening.columns import SOURCE, added_fields, kept_names
from netheat._screening.options import Options
from netheat._screening.screener import Screened, Screener
from netheat._tables.batch import Batch
from netheat._tables.text_cells import TextCells
from netheat._tables.typed_columns import as_text, has_far_dates
from netheat._writing.writers import Column, Field, Rows, ScannedColumn


@dataclass
class OutputColumns:
    """The columns of an output: its files' own, united by name, and then the results."""

    options: Options
    format: str
    tables: int = 0
    audited: bool = False
    own: dict[str, tuple[Field, pl.DataType]] = field(default_factory=dict)

    def include(self, screener: Screener) -> None:
        self.tables += 1
        self.audited |= screener.binding.reported is not None
        kinds = _kinds(screener)
        for index, (name, dtype) in enumerate(
            zip(screener.names, screener.table.head.dtypes, strict=True)
        ):
            brief = Message("Sample") if index == screener.binding.others.get("sample") else None
            order = self.options.reading.date_order
            own = Field(name, kinds.get(index, "text"), brief=brief, date_order=order)
            self._add(own, dtype)

    def merge(self, other: "OutputColumns") -> None:
        self.tables += other.tables
        self.audited |= other.audited
        for each in other.own.values():
            self._add(*each)

    def _add(self, own: Field, dtype: pl.DataType) -> None:
        first, first_type = self.own.get(own.name, (own, dtype))
        self.own[own.name] = first, first_type if first_type == dtype else pl.String()

    @property
    def added(self) -> list[Field]:
        return added_fields(self.options, self.audited)

    @property
    def fields(self) -> list[Field]:
        source = [SOURCE] if self.tables > 1 else []
        names = kept_names(list(self.own), self.added + source)
        own = [
            replace(each, name=name)
            for (each, _), name in zip(self.own.values(), names, strict=True)
        ]
        return source + own + self.added

    def rows(
        self, name: str, screener: Screener, screened: Screened, results: Mapping[str, Column]
    ) -> Rows:
        """One batch of the table called `name`, in these columns."""
        batch, estimates = screened.batch, screened.estimates
        given = dict(zip(screener.names, self._own_cells(screener, batch), strict=True))
        columns: list[Column] = []
        if self.tables > 1:
            columns.append(pl.repeat(name, batch.height, eager=True))
        for title, (_, dtype) in self.own.items():
            column = given.get(title)
            if column is None:
                column = pl.repeat(None, batch.height, dtype=dtype, eager=True)
            elif isinstance(column, pl.Series) and (
                column.dtype != dtype or (self.format != "parquet" and has_far_dates(column))
            ):
                column = as_text(column)
            columns.append(column)
        columns += [results[each.name] for each in self.added]
        return Rows(columns, estimates.in_btu, estimates.flagged(Flag.UNUSABLE))

    def _own_cells(self, screener: Screener, batch: Batch) -> Iterator[pl.Series | ScannedColumn]:
        """As text for people, a workbook's numbers take their decimal mark. Names do not."""
        if isinstance(batch.cells, TextCells):
            yield from (ScannedColumn(batch.cells, index) for index in range(batch.width))
            return
        mark, numbers = self.options.translate.decimal_mark, screener.table.literal
        localised = numbers and mark != "." and self.format in ("csv", "tsv", "table")
        for index, column in enumerate(batch.frame):
            if localised and index not in screener.binding.others.values():
                is_number = column.is_in(_as_list(numbers)).fill_null(False)
                column = column.str.replace(".", mark, literal=True).zip_with(is_number, column)
            yield column


@lru_cache(maxsize=1)
def _as_list(texts: frozenset[str]) -> pl.Series:
    return pl.Series(list(texts)).implode()


def _kinds(screener: Screener) -> dict[int, str]:
    """Which of a file's own columns a workbook may show as numbers or dates."""
    binding = screener.binding
    kinds = dict.fromkeys(screener.table.number_columns, "input")
    kinds |= {index: "date" if role in DATES else "text" for role, index in binding.others.items()}
    for taken in binding.inputs:
        kinds[taken.index] = "input_in_thousands" if taken.unit == "mg/kg" else "input"
    if reported := binding.reported:
        kinds[reported.index] = "reported"
    return kinds
