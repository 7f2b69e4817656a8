"""The columns of an output that one file or several go to."""

from dataclasses import dataclass, field, replace

import polars as pl

from netheat._i18n import Message
from netheat._reading.meaning.dates import DATES
from netheat._screening.columns import SOURCE, added_fields, kept_names
from netheat._screening.options import Options
from netheat._screening.screener import Screener
from netheat._writing.writers import Field


@dataclass
class OutputColumns:
    """The columns of an output: its files' own, united by name, and then the results."""

    options: Options
    with_source: bool = False
    audited: bool = False
    own: dict[str, tuple[Field, pl.DataType]] = field(default_factory=dict)

    def include(self, screener: Screener) -> None:
        self.audited |= screener.binding.reported is not None
        kinds = _kinds(screener)
        for index, (name, dtype) in enumerate(
            zip(screener.names, screener.table.head.dtypes, strict=True)
        ):
            brief = Message("Sample") if index == screener.binding.others.get("sample") else None
            own = Field(name, kinds.get(index, "text"), brief=brief)
            first, first_type = self.own.get(name, (own, dtype))
            self.own[name] = first, first_type if first_type == dtype else pl.String()

    @property
    def added(self) -> list[Field]:
        return added_fields(self.options, self.audited)

    @property
    def fields(self) -> list[Field]:
        source = [SOURCE] if self.with_source else []
        names = kept_names(list(self.own), self.added + source)
        own = [
            replace(each, name=name)
            for (each, _), name in zip(self.own.values(), names, strict=True)
        ]
        return source + own + self.added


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
