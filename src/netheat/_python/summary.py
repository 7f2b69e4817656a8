"""A fleet's summary from Python."""

import html
import inspect
import os
import sys
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import polars as pl

from netheat._jobs.frames import is_dask_frame
from netheat._jobs.inputs import open_sources
from netheat._jobs.screen import GroupBy
from netheat._jobs.survey import survey, survey_frame
from netheat._methods.containers import is_instance
from netheat._python.door import options_of, warn
from netheat._python.screen import screen
from netheat._reports.summary.data import calorimeter_data, finding_data, groups_data, months_data
from netheat._reports.summary.summary import Summary


class FleetSummary:
    """What `summary` returns. Its names and columns are those of a summary in JSON."""

    def __init__(self, found: Summary, *, as_pandas: bool = False) -> None:
        self._found, self._as_pandas = found, as_pandas

    @cached_property
    def groups(self) -> Any:
        """The scorecard: a row for each group, in the order of the ranking."""
        rows = pl.DataFrame([*groups_data(self._found)], infer_schema_length=None)
        # A column's type does not hang on whether any group has a value in it.
        types: dict[str, Any] = {**self._found.worth.schema, "findings": pl.List(pl.String)}
        types |= {name: pl.Float64 for each in self._found.scores[:1] for name in each.figures}
        types |= dict.fromkeys(("group", "quantity_unit"), pl.String)
        rows = rows.cast({name: types[name] for name in types.keys() & rows.columns})
        return self._frame(
            rows.sort("rank", nulls_last=True, maintain_order=True) if len(rows) else rows
        )

    @cached_property
    def months(self) -> Any:
        """A row for each group and month, with the changes from the month before."""
        return self._frame(pl.concat(months_data(self._found)))

    @property
    def findings(self) -> list[dict[str, Any]]:
        """The worst first."""
        return [finding_data(self._found, each) for each in self._found.findings]

    @property
    def counts(self) -> dict[str, int]:
        """The rows in all, and those that failed, were unusable and so on."""
        return dict(self._found.totals.tally.counts)

    @property
    def calorimeter(self) -> dict[str, Any] | None:
        """Our results minus the measured ones; None if none was measured."""
        return calorimeter_data(self._found)

    def to_html(self) -> str:
        """The summary page, which needs no other file."""
        from netheat._reports.summary.page import summary_page

        return summary_page(self._found)

    def _repr_html_(self) -> str:
        """In a frame of its own, the page keeps its style and leaves the notebook's alone."""
        page = html.escape(self.to_html())
        return f'<iframe srcdoc="{page}" width="100%" height="900" style="border: 0"></iframe>'

    def __repr__(self) -> str:
        found = self._found
        lines = [*found.sentences(20), *found.closing(), *found.calorimeter()]
        return "\n".join(map(found.options.translate, lines))

    def _frame(self, rows: pl.DataFrame) -> Any:
        """Each of several columns of groups becomes a column again, unless its name is taken."""
        if "keys" in rows.columns:
            keys, rest = rows["keys"].struct.unnest(), rows.drop("keys")
            keys = keys.rename(lambda name: f"input_{name}" if name in rest.columns else name)
            rows = rest[:, :1].hstack(keys).hstack(rest[:, 1:])
        if not self._as_pandas:
            return rows
        return sys.modules["pandas"].DataFrame({each.name: each.to_numpy() for each in rows})


def summary(
    data: Any, *, group_by: str | Sequence[str] | None = None, **choices: Any
) -> FleetSummary:
    """Sum up a fleet: `.groups` and `.months` as frames, `.findings`, and the page in a notebook.

    `data` is a path, a pandas, polars or Dask frame, or several paths or frames, such as the
    batches of a query. Only totals are kept, so it may be larger than memory. `group_by` is a
    column, such as the supplier's, or several. The further arguments are those of `screen`.
    Frames come back as pandas for a pandas or Dask frame, and otherwise as polars.

    >>> import polars as pl
    >>> rows = pl.DataFrame({"aniline_point": [58.5], "density": [795.5], "kg": [2000]})
    >>> summary(rows, quantity="kg").groups.select("energy_gj", "energy_density").row(0)
    (86.624, 34.455)
    """
    found = surveyed(data, group_by, choices)
    warn(found.options, *found.notices)
    as_pandas = is_instance(data, "pandas", "DataFrame") or is_dask_frame(data)
    return FleetSummary(found, as_pandas=as_pandas)


def surveyed(data: Any, group_by: GroupBy, choices: Mapping[str, Any]) -> Summary:
    arguments = inspect.signature(screen).bind(data, **choices)
    arguments.apply_defaults()
    options = options_of({**arguments.arguments, "group_by": group_by})
    paths = data if isinstance(data, list | tuple) else [data]
    if not all(isinstance(each, str | os.PathLike) for each in paths):
        return survey_frame(data, options, group_by)
    with open_sources(list(map(os.fspath, paths)), options.reading.sheet) as sources:
        return survey(sources, options, group_by)
